/* Assigning literals, and backtracking.
 *
 * A propagator explains each implication as it makes it: it names the antecedents with `because`, and then calls
 * `imply` or `conflict`. The reason clause is the implied literal and the negations of the antecedents.
 * All propagators return false at a conflict.
 *
 * When a place is filled, the literals of its other values become false at the same position of the trail.
 */
#ifndef CDCL_TRAIL_H
#define CDCL_TRAIL_H

#include "solver.h"

/* ---- the partial table ---- */

/* Does any propagator read `columns` and `rows` at this place? */
static inline bool has_views(const Solver *s, int place) {
    return is_cell(s, place) && (s->rules.associative || s->rules.division || s->rules.units != 1);
}

static inline void toggle_in_views(Solver *s, int x, int y, int value) {
    toggle(columns_for(s, x, value), y);
    toggle(rows_for(s, y, value), x);
}

/* Take a value from the domain of a place, or give it back. */
static inline void toggle_value(Solver *s, int place, int value) {
    s->domain_size[place] += has(domain(s, place), value) ? -1 : 1;
    toggle(domain(s, place), value);
    if (has_views(s, place))
        toggle_in_views(s, place / s->n, place % s->n, value);
}

static void fill(Solver *s, int place, int value, int position) {
    int n = s->n;
    int x = place / n;
    int y = place % n;
    Word *values = domain(s, place);
    int32_t *positions = position_of(s, holds(place, 0));
    assert(s->lines[place] == UNKNOWN && has(values, value));
    bool in_views = has_views(s, place);
    EACH(s, other, values[w]) {
        positions[other] = position;
        if (in_views && other != value)
            toggle_in_views(s, x, y, other);
    }
    for (int w = 0; w < s->words; w++) {
        PUSH(s, s->old_domains, values[w]);
        values[w] = 0;
    }
    toggle(values, value);
    s->lines[place] = as_entry(s, value);
    if (x >= n || value == n)
        return;
    Cell cell = {x, y, value};
    assert(s->in_row[x].size < n && s->in_column[y].size < n);
    s->in_row[x].at[s->in_row[x].size++] = cell;
    s->in_column[y].at[s->in_column[y].size++] = cell;
    PUSH(s, s->with_value[value], cell);
    if (s->rules.division) {
        s->right_factor[x * n + value] = y;
        s->left_factor[y * n + value] = x;
    }
}

static void unfill(Solver *s, int place, int value) {
    int n = s->n;
    int x = place / n;
    int y = place % n;
    assert(s->lines[place] == as_entry(s, value));
    Word *values = domain(s, place);
    for (int w = s->words - 1; w >= 0; w--)
        values[w] = POP(s->old_domains);
    if (has_views(s, place)) {
        EACH(s, other, values[w]) {
            if (other != value)
                toggle_in_views(s, x, y, other);
        }
    }
    s->lines[place] = UNKNOWN;
    if (x >= n || value == n)
        return;
    s->in_row[x].size--;
    s->in_column[y].size--;
    s->with_value[value].size--;
    assert(s->in_row[x].at[s->in_row[x].size].y == y);
    if (s->rules.division) {
        s->right_factor[x * n + value] = UNKNOWN;
        s->left_factor[y * n + value] = UNKNOWN;
    }
}

/* ---- reasons ---- */

static inline void because(Solver *s, Literal antecedent) {
    assert(is_true(s, antecedent));
    int position = *position_of(s, antecedent);
    assert(position < s->trail.size);
    if (position)
        PUSH(s, s->antecedents, position);
}

/* The antecedents that were named are not needed after all. */
static inline bool drop_reason(Solver *s) {
    s->antecedents.size = s->reason;
    return true;
}

static void log_reason(Solver *s, Literal implied) {
    PUSH(s, s->log, s->origin);
    PUSH(s, s->log, s->antecedents.size - s->reason + (implied != NO_LITERAL));
    if (implied != NO_LITERAL)
        PUSH(s, s->log, implied);
    for (int k = s->reason; k < s->antecedents.size; k++)
        PUSH(s, s->log, negation(s->trail.at[s->antecedents.at[k]].literal));
}

/* The antecedents contradict each other. */
static inline bool conflict(Solver *s) {
    if (s->rules.logging)
        log_reason(s, NO_LITERAL);
    s->conflict = true;
    return false;
}

/* ---- assigning ---- */

/* A true literal that contradicts this one, or NO_LITERAL. Division is tested here, so that factors stay unique. */
static inline Literal rival_of(const Solver *s, Literal literal) {
    if (is_false(s, literal))
        return negation(literal);
    int n = s->n;
    int place = place_of(literal);
    int value = value_of(literal);
    if (!s->rules.division || is_negative(literal) || !is_cell(s, place) || value == n)
        return NO_LITERAL;
    int x = place / n;
    int y = place % n;
    if (s->right_factor[x * n + value] >= 0)
        return holds(x * n + s->right_factor[x * n + value], value);
    if (s->left_factor[y * n + value] >= 0)
        return holds(s->left_factor[y * n + value] * n + y, value);
    return NO_LITERAL;
}

/* Put the literal on the trail, with the antecedents that were named. */
static inline void assign(Solver *s, Literal literal) {
    int place = place_of(literal);
    int value = value_of(literal);
    assert(!is_true(s, literal) && rival_of(s, literal) == NO_LITERAL);
    int position = level(s) || s->rules.advising ? s->trail.size : 0;
    PUSH(s, s->trail, (Assignment){.literal = literal, .level = level(s), .reason = s->reason});
    s->reason = s->antecedents.size;
    s->work++;
    if (is_negative(literal)) {
        toggle_value(s, place, value);
        *position_of(s, literal) = position;
    } else {
        fill(s, place, value, position);
    }
}

static inline Assignment *last_assignment(const Solver *s) {
    return s->trail.at + s->trail.size - 1;
}

/* The antecedents imply the literal. */
static bool imply(Solver *s, Literal literal) {
    assert(!s->conflict);
    if (is_true(s, literal))
        return drop_reason(s);
    s->attempted = literal;
    Literal rival = rival_of(s, literal);
    if (rival != NO_LITERAL) {
        because(s, rival);
        return conflict(s);
    }
    if (s->rules.logging)
        log_reason(s, literal);
    assign(s, literal);
    return true;
}

static inline bool one_implies(Solver *s, Literal a, Literal implied) {
    if (is_true(s, implied))
        return true;
    because(s, a);
    return imply(s, implied);
}

static inline bool two_imply(Solver *s, Literal a, Literal b, Literal implied) {
    if (is_true(s, implied))
        return true;
    because(s, a);
    because(s, b);
    return imply(s, implied);
}

/* ---- levels ---- */

static inline void open_level(Solver *s) {
    assert(!s->conflict && s->narrowed == s->trail.size);
    PUSH(s, s->levels, (Level){s->trail.size, s->old_domains.size, s->waited_for.size});
}

static inline void decide(Solver *s, Literal decision) {
    open_level(s);
    assign(s, decision);
}

/* Keep so many levels. This ends a conflict. */
static void backtrack(Solver *s, int kept) {
    assert(0 <= kept && kept <= level(s));
    s->conflict = false;
    if (kept < level(s)) {
        Level first_undone = s->levels.at[kept];
        if (first_undone.trail < s->trail.size)
            s->reason = s->trail.at[first_undone.trail].reason;
        while (s->trail.size > first_undone.trail) {
            Literal literal = POP(s->trail).literal;
            int place = place_of(literal);
            int value = value_of(literal);
            if (is_negative(literal)) {
                toggle_value(s, place, value);
            } else {
                unfill(s, place, value);
                s->phase[place] = value;
            }
        }
        assert(s->old_domains.size == first_undone.old_domains);
        while (s->waited_for.size > first_undone.waited_for)
            s->waiting[POP(s->waited_for)].size--;
        s->levels.size = kept;
        s->forced = s->trail.size;
        s->narrowed = s->trail.size;
        s->narrowed_domains = s->old_domains.size;
    }
    drop_reason(s);
}

#endif
