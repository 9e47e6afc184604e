/* Some elements and their entries, which are to be fitted into one piece pair(m) × G.
 *
 * An arrow of the piece has a source and a target among its m objects, and a label in G. There is a variable for each
 * element's label. The ends that the entries make equal share one variable, whose value is their object.
 *
 * While only the ends are sought, G is trivial and an arrow stands for a whole hom-set. Several pieces can then be
 * searched as one, in which the arrows between them have no room.
 */
#ifndef GROUPOIDS_PIECE_H
#define GROUPOIDS_PIECE_H

#include "../kernel.h"

/* The variables: the label of each element, one that is always the identity of G, and then the objects. */
enum { IDENTITY = MOST_ELEMENTS, MOST_VARIABLES = 3 * MOST_ELEMENTS + 1 };

enum { MOST_ARROWS = GROUPOIDS_MOST_OBJECTS * GROUPOIDS_MOST_OBJECTS };

enum { NONE = -1 };

/* The labels x and y have the product z. Or z is NONE, and the objects x and y differ. */
typedef struct {
    int32_t x;
    int32_t y;
    int32_t z;
} Constraint;

/* The binding, __init__.py, has the same fields. */
typedef struct {
    int32_t *values;          /* [variable] */
    const int32_t (*ends)[2]; /* [element]: the variables of its source and target */
    const int32_t *elements;  /* those that take room in the piece */
    const Constraint *constraints;
    const int32_t *capacities; /* [arrow]: the elements that may share it */
    const Entry *group;        /* the table of G, whose identity is 0, and then the inverses */
    int32_t element_count;
    int32_t constraint_count;
    int32_t units;
    int32_t order;
} Piece;

static inline int times(const Piece *p, int a, int b) {
    assert(0 <= a && a < p->order && 0 <= b && b < p->order);
    return p->group[a * p->order + b];
}

/* The b with a·b = c. */
static inline int right_factor(const Piece *p, int a, int c) {
    return times(p, p->group[p->order * p->order + a], c);
}

/* The a with a·b = c. */
static inline int left_factor(const Piece *p, int b, int c) {
    return times(p, c, p->group[p->order * p->order + b]);
}

static inline int arrow_count(const Piece *p) {
    return p->units * p->units * p->order;
}

/* The first arrow with the element's ends. */
static inline int hom_set_of(const Piece *p, int element) {
    const int32_t *ends = p->ends[element];
    return (p->values[ends[SOURCE]] * p->units + p->values[ends[TARGET]]) * p->order;
}

static inline int arrow_of(const Piece *p, int element) {
    return hom_set_of(p, element) + p->values[element];
}

#endif
