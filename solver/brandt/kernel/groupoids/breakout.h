/* Local search over the ends and the labels, by the breakout method (Morris, "The breakout method for escaping from
 * local minima", 1993). This suits many small hom-sets.
 *
 * A defect is a constraint that is broken, or an arrow that too many elements share. A step takes one at random, and
 * makes the best change of one of its variables. If each would make things worse, the defect weighs more from then on.
 */
#ifndef GROUPOIDS_BREAKOUT_H
#define GROUPOIDS_BREAKOUT_H

#include "piece.h"

enum { WEIGHT = 16 }; /* of a defect at first, and what it gains; it has room to decay */

/* An arrow or a constraint. The arrows come first. */
typedef struct {
    int32_t weight;
    int32_t position; /* in the list of defects, or NONE */
    int32_t next[3];  /* of a constraint: the next that has its x, its y and its z, each as in `first_use` */
} Rule;

typedef struct {
    Piece piece;
    int arrows;
    Rule *rules;
    int32_t *defects;
    int defect_count;
    int32_t first_use[MOST_VARIABLES]; /* 4 times a constraint that has the variable, plus its place there; or NONE */
    int32_t first_end[MOST_VARIABLES]; /* of an object: twice an element that has it, plus the side; or NONE */
    int32_t next_end[2 * MOST_ELEMENTS];
    int32_t size[MOST_VARIABLES];                      /* of an object: how many elements have it */
    int32_t crowd[MOST_ARROWS];                        /* [arrow]: how many elements are there */
    uint64_t sharing[MOST_ARROWS][MOST_ELEMENTS / 64]; /* [arrow]: a bit for each of those */
    int changed;                                       /* the variable of the last step, which is tabu */
    int64_t bumps;
    uint64_t random;
    int64_t work_left;
} Breakout;

typedef struct {
    int variable;
    int value;
    int gain;
    int ties;
} Move;

#define EACH_USE(s, use, variable)                                                                                     \
    for (int use = (s)->first_use[variable]; use != NONE; use = (s)->rules[(s)->arrows + use / 4].next[use % 4])
#define EACH_END(s, end, variable) for (int end = (s)->first_end[variable]; end != NONE; end = (s)->next_end[end])

static inline bool is_label(int variable) {
    return variable <= IDENTITY;
}

/* A number below the bound. */
static inline int draw(Breakout *s, int bound) {
    return (uint64_t)(uint32_t)next_random(&s->random) * bound >> 32;
}

/* ---- the defects ---- */

static inline void set_defect(Breakout *s, int rule, bool is_defect) {
    int32_t *position = &s->rules[rule].position;
    if (is_defect && *position == NONE) {
        *position = s->defect_count;
        s->defects[s->defect_count++] = rule;
    } else if (!is_defect && *position != NONE) {
        int last = s->defects[--s->defect_count];
        s->defects[*position] = last;
        s->rules[last].position = *position;
        *position = NONE;
    }
}

static inline bool is_broken(const Piece *p, Constraint c) {
    if (c.z == NONE)
        return p->values[c.x] == p->values[c.y];
    return times(p, p->values[c.x], p->values[c.y]) != p->values[c.z];
}

/* The element comes to its arrow (1), or leaves it (-1). */
static inline void visit(Breakout *s, int element, int change) {
    int arrow = arrow_of(&s->piece, element);
    s->crowd[arrow] += change;
    s->sharing[arrow][element / 64] ^= (uint64_t)1 << element % 64;
    set_defect(s, arrow, s->crowd[arrow] > s->piece.capacities[arrow]);
}

static inline void visit_all(Breakout *s, int variable, int change) {
    if (is_label(variable))
        visit(s, variable, change);
    EACH_END(s, end, variable) {
        visit(s, end / 2, change);
    }
}

static void make(Breakout *s, Move move) {
    visit_all(s, move.variable, -1);
    s->piece.values[move.variable] = move.value;
    visit_all(s, move.variable, 1);
    EACH_USE(s, use, move.variable) {
        set_defect(s, s->arrows + use / 4, is_broken(&s->piece, s->piece.constraints[use / 4]));
    }
    s->changed = move.variable;
}

/* ---- what each value of a variable would cost, apart from a constant ---- */

static inline int cost_of_joining(const Breakout *s, int arrow, int others) {
    return others >= s->piece.capacities[arrow] ? s->rules[arrow].weight : 0;
}

static void cost_labels(Breakout *s, int element, int32_t *costs) {
    const Piece *p = &s->piece;
    int32_t *values = p->values;
    int now = values[element];
    int first = hom_set_of(p, element);
    for (int label = 0; label < p->order; label++)
        costs[label] = cost_of_joining(s, first + label, s->crowd[first + label] - (label == now));
    s->work_left -= p->order / 2;
    EACH_USE(s, use, element) {
        Constraint c = p->constraints[use / 4];
        int weight = s->rules[s->arrows + use / 4].weight;
        s->work_left -= 2;
        if (c.x == c.y || c.x == c.z || c.y == c.z) {
            for (values[element] = 0; values[element] < p->order; values[element]++)
                costs[values[element]] -= is_broken(p, c) ? 0 : weight;
            values[element] = now;
        } else if (element == c.x) {
            costs[left_factor(p, values[c.y], values[c.z])] -= weight;
        } else if (element == c.y) {
            costs[right_factor(p, values[c.x], values[c.z])] -= weight;
        } else {
            costs[times(p, values[c.x], values[c.y])] -= weight;
        }
    }
}

static void cost_objects(Breakout *s, int variable, int32_t *costs) {
    const Piece *p = &s->piece;
    int first[MOST_ELEMENTS]; /* for each element that moves: its arrow if the object is 0, and how that grows */
    int stride[MOST_ELEMENTS];
    int count = 0;
    EACH_END(s, end, variable) {
        const int32_t *ends = p->ends[end / 2];
        int arrow = arrow_of(p, end / 2);
        stride[count] = ((ends[SOURCE] == variable) * p->units + (ends[TARGET] == variable)) * p->order;
        first[count] = arrow - p->values[variable] * stride[count];
        s->crowd[arrow]--;
        count++;
    }
    for (int object = 0; object < p->units; object++) {
        costs[object] = 0;
        for (int k = 0; k < count; k++) {
            int arrow = first[k] + object * stride[k];
            costs[object] += cost_of_joining(s, arrow, s->crowd[arrow]++);
        }
        for (int k = 0; k < count; k++)
            s->crowd[first[k] + object * stride[k]]--;
    }
    for (int k = 0; k < count; k++)
        s->crowd[first[k] + p->values[variable] * stride[k]]++;
    s->work_left -= count * (2 + p->units);
    EACH_USE(s, use, variable) {
        Constraint c = p->constraints[use / 4];
        costs[p->values[c.x == variable ? c.y : c.x]] += s->rules[s->arrows + use / 4].weight;
        s->work_left--;
    }
}

/* ---- a step ---- */

/* Keep the best change of the variable, if it is no worse than the move. It must mend the constraint, if there is one.
 */
static void consider(Breakout *s, int variable, const Constraint *constraint, Move *move) {
    if (variable == s->changed || variable == IDENTITY || variable == NONE)
        return;
    int32_t costs[MOST_ELEMENTS];
    int32_t *value = s->piece.values + variable;
    int now = *value;
    int count = is_label(variable) ? s->piece.order : s->piece.units;
    if (is_label(variable))
        cost_labels(s, variable, costs);
    else
        cost_objects(s, variable, costs);
    for (*value = 0; *value < count; ++*value) {
        int gain = costs[now] - costs[*value];
        if (gain < move->gain || *value == now || (constraint && is_broken(&s->piece, *constraint)))
            continue;
        int ties = gain > move->gain ? 1 : move->ties + 1;
        if (ties == 1 || !draw(s, ties))
            *move = (Move){variable, *value, gain, ties};
        move->ties = ties;
    }
    *value = now;
    s->work_left -= count / 2;
}

/* An end that many elements have is seldom worth a look. */
static void consider_leaving(Breakout *s, int element, Move *move) {
    if (s->piece.order > 1)
        consider(s, element, 0, move);
    for (int side = SOURCE; side <= TARGET; side++) {
        int object = s->piece.ends[element][side];
        if (draw(s, s->size[object] * s->size[object]) < GROUPOIDS_MOBILITY)
            consider(s, object, 0, move);
    }
}

static void bump(Breakout *s, int defect) {
    s->rules[defect].weight += WEIGHT;
    s->changed = NONE;
    if (++s->bumps % GROUPOIDS_DECAY_PERIOD)
        return;
    int count = s->arrows + s->piece.constraint_count;
    for (int k = 0; k < count; k++)
        s->rules[k].weight = WEIGHT + (s->rules[k].weight - WEIGHT) * 3 / 4;
    s->work_left -= count / 4;
}

static void step(Breakout *s) {
    int defect = s->defects[draw(s, s->defect_count)];
    Move move = {.variable = NONE};
    s->work_left -= 10;
    if (defect >= s->arrows) {
        const Constraint *c = s->piece.constraints + defect - s->arrows;
        consider(s, c->x, c, &move);
        consider(s, c->y, c, &move);
        consider(s, c->z, c, &move);
    } else {
        for (int w = 0; w < MOST_ELEMENTS / 64; w++)
            for (uint64_t left = s->sharing[defect][w]; left; left &= left - 1)
                consider_leaving(s, 64 * w + __builtin_ctzll(left), &move);
    }
    if (move.variable == NONE)
        bump(s, defect);
    else
        make(s, move);
}

/* ---- the search ---- */

static void add_constraint(Breakout *s, int number) {
    Constraint c = s->piece.constraints[number];
    int variables[] = {c.x, c.y == c.x ? NONE : c.y, c.z == c.x || c.z == c.y ? NONE : c.z};
    for (int k = 0; k < 3; k++) {
        if (variables[k] == NONE)
            continue;
        s->rules[s->arrows + number].next[k] = s->first_use[variables[k]];
        s->first_use[variables[k]] = 4 * number + k;
    }
    set_defect(s, s->arrows + number, is_broken(&s->piece, c));
}

static void add_element(Breakout *s, int element) {
    const int32_t *ends = s->piece.ends[element];
    for (int side = SOURCE; side <= (ends[SOURCE] == ends[TARGET] ? SOURCE : TARGET); side++) {
        s->next_end[2 * element + side] = s->first_end[ends[side]];
        s->first_end[ends[side]] = 2 * element + side;
        s->size[ends[side]]++;
    }
    visit(s, element, 1);
}

/* Go on from the piece's values. `memory` has 6 numbers for each arrow and each constraint. */
static bool break_out(const Piece *piece, int32_t *memory, uint64_t random, int64_t *work_left) {
    int count = arrow_count(piece) + piece->constraint_count;
    Breakout s = {
        .piece = *piece,
        .arrows = arrow_count(piece),
        .defects = memory,
        .rules = (Rule *)(memory + count),
        .changed = NONE,
        .random = random,
        .work_left = *work_left - count,
    };
    assert(s.arrows <= MOST_ARROWS);
    for (int variable = 0; variable < MOST_VARIABLES; variable++) {
        s.first_use[variable] = NONE;
        s.first_end[variable] = NONE;
    }
    for (int k = 0; k < count; k++)
        s.rules[k] = (Rule){.weight = WEIGHT, .position = NONE};
    for (int k = 0; k < piece->constraint_count; k++)
        add_constraint(&s, k);
    for (int k = 0; k < piece->element_count; k++)
        add_element(&s, piece->elements[k]);
    while (s.defect_count && s.work_left > 0)
        step(&s);
    *work_left = s.work_left;
    return !s.defect_count;
}

#endif
