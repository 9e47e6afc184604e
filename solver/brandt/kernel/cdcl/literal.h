/* The variables of the search: one Boolean for each value that a place may hold.
 *
 * Values run from 0 to n, and n stands for "undefined". Checkpoints hold literals, so their numbering is fixed.
 */
#ifndef CDCL_LITERAL_H
#define CDCL_LITERAL_H

#include "../kernel.h"

typedef int32_t Literal; /* from the highest bit down: the place, the value, and whether it is negated */

enum { VALUE_SHIFT = 1, PLACE_SHIFT = 10 };
enum { NO_LITERAL = -1 };

_Static_assert(MOST_ELEMENTS < 1 << (PLACE_SHIFT - VALUE_SHIFT), "each value, and undefined, must fit a literal");

static inline Literal holds(int place, int value) {
    return place << PLACE_SHIFT | value << VALUE_SHIFT;
}

static inline Literal negation(Literal literal) {
    return literal ^ 1;
}

static inline Literal negated_if(bool negate, Literal literal) {
    return literal ^ negate;
}

static inline Literal lacks(int place, int value) {
    return negation(holds(place, value));
}

static inline int place_of(Literal literal) {
    return literal >> PLACE_SHIFT;
}

/* Its number among the literals of its place. */
static inline int within_place(Literal literal) {
    return literal & ((1 << PLACE_SHIFT) - 1);
}

static inline int value_of(Literal literal) {
    return within_place(literal) >> VALUE_SHIFT;
}

static inline bool is_negative(Literal literal) {
    return literal & 1;
}

#endif
