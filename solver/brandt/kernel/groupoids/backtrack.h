/* Labelling the elements by backtracking, while their ends stay. Any two labels of an entry give the third, so a plan
 * says which few are to be chosen. This suits a large group, in which most choices soon fail.
 */
#ifndef GROUPOIDS_BACKTRACK_H
#define GROUPOIDS_BACKTRACK_H

#include <string.h>

#include "piece.h"

enum { PRODUCT, RIGHT_FACTOR = 4, LEFT_FACTOR, CHOOSE }; /* as in plan.py */

/* The label of `result` is chosen. Or it is the operation on a and b: that `derives` it, or else tests it. */
typedef struct {
    int32_t operation;
    int32_t a;
    int32_t b;
    int32_t result;
    int32_t derives;
} Step;

typedef struct {
    uint64_t bits[MOST_ELEMENTS / 64];
} Arrows;

typedef struct {
    const Piece *piece;
    const Step *end;
    const Step *deepest; /* the furthest choice so far. The piece's values keep the labels that led to it */
    uint64_t random;
    int64_t work_left;
    int32_t hom_set[MOST_ELEMENTS];
    int32_t labels[IDENTITY + 1];
} Backtrack;

/* Give the element its label, unless that arrow is taken. */
static inline bool take(Backtrack *b, Arrows *taken, int element, int label) {
    int arrow = b->hom_set[element] + label;
    uint64_t bit = (uint64_t)1 << arrow % 64;
    if (taken->bits[arrow / 64] & bit)
        return false;
    taken->bits[arrow / 64] |= bit;
    b->labels[element] = label;
    return true;
}

static inline int operate(const Backtrack *b, const Step *step) {
    int first = b->labels[step->a];
    int second = b->labels[step->b];
    if (step->operation == PRODUCT)
        return times(b->piece, first, second);
    if (step->operation == RIGHT_FACTOR)
        return right_factor(b->piece, first, second);
    assert(step->operation == LEFT_FACTOR);
    return left_factor(b->piece, first, second);
}

/* Follow the plan from this step on. The labels of a choice are tried from a random one on. */
static bool follow(Backtrack *b, const Step *step, Arrows taken) {
    for (; step < b->end && step->operation != CHOOSE; step++) {
        b->work_left--;
        int label = operate(b, step);
        if (step->derives ? !take(b, &taken, step->result, label) : label != b->labels[step->result])
            return false;
    }
    if (step > b->deepest) {
        b->deepest = step;
        memcpy(b->piece->values, b->labels, sizeof b->labels);
    }
    if (step == b->end)
        return true;
    int order = b->piece->order;
    int label = next_random(&b->random) % order;
    for (int k = 0; k < order && --b->work_left > 0; k++) {
        Arrows more = taken;
        if (take(b, &more, step->result, label) && follow(b, step + 1, more))
            return true;
        label = label + 1 < order ? label + 1 : 0;
    }
    return false;
}

/* Restart after Luby's sequence, until the work is spent or a run has been through all labels. */
static bool backtrack(const Piece *piece, const Step *plan, int steps, uint64_t random, int64_t *work_left) {
    Backtrack b = {.piece = piece, .end = plan + steps, .deepest = plan, .random = random};
    memcpy(b.labels, piece->values, sizeof b.labels);
    for (int k = 0; k < piece->element_count; k++)
        b.hom_set[piece->elements[k]] = hom_set_of(piece, piece->elements[k]);
    bool is_found = false;
    for (int run = 1; !is_found && b.work_left <= 0 && *work_left > 0; run++) {
        int64_t work = GROUPOIDS_SHORTEST_RUN * luby(run);
        b.work_left = work;
        is_found = follow(&b, plan, (Arrows){0});
        *work_left -= work - b.work_left;
    }
    return is_found;
}

#endif
