/* The propagators of the axioms. Each function that returns a bool returns false on a conflict.
 *
 * A part of the search names values by decision level, and no cells. So to propagate more, or less, changes what a
 * checkpoint's tasks mean: see `Pieces.version`.
 */
#ifndef ORDERLY_PROPAGATE_H
#define ORDERLY_PROPAGATE_H

#include "trail.h"

/* ---- Associativity ---- */

/* a·b = c·d. */
static inline bool equate(Partial *t, int a, int b, int c, int d) {
    int left = product(t, a, b);
    int right = product(t, c, d);
    assert(left != UNDEFINED && right != UNDEFINED);
    if (left == right)
        return true;
    if (left == UNKNOWN)
        return assign(t, a, b, right);
    return right == UNKNOWN && assign(t, c, d, left);
}

/* The four parts that x·y can play in (a·b)·c = a·(b·c). A triple with an identity in it holds anyway. */
static inline bool propagate_associativity(Partial *t, int x, int y) {
    int xy = product(t, x, y);
    for (int w = t->identities; w < t->n; w++) {
        int yw = product(t, y, w);
        int wx = product(t, w, x);
        if (yw >= 0 && !equate(t, xy, w, x, yw))
            return false;
        if (wx >= 0 && !equate(t, wx, y, w, xy))
            return false;
    }
    for (int k = 0; k < t->occurrence_count[x]; k++) {
        int a = t->occurrences[x][k].x; /* x = a·b */
        int b = t->occurrences[x][k].y;
        int by = product(t, b, y);
        if (by >= 0 && !equate(t, x, y, a, by))
            return false;
    }
    for (int k = 0; k < t->occurrence_count[y]; k++) {
        int a = t->occurrences[y][k].x; /* y = a·b */
        int b = t->occurrences[y][k].y;
        int xa = product(t, x, a);
        if (xa >= 0 && !equate(t, x, y, xa, b))
            return false;
    }
    return true;
}

/* ---- Latin squares: forward checking of all-different ---- */

/* An unknown x·y with one value in its domain takes that value. */
static inline bool propagate_domain(Partial *t, int x, int y) {
    if (product(t, x, y) != UNKNOWN)
        return true;
    Set values = domain(t, x, y);
    if (!values)
        return false;
    return without_least(values) || assign(t, x, y, least_of(values));
}

/* The other cells in the row and the column of x·y have lost a value. */
static inline bool propagate_latin(Partial *t, int x, int y) {
    for (int w = t->identities; w < t->n; w++)
        if (!propagate_domain(t, x, w) || !propagate_domain(t, w, y))
            return false;
    return true;
}

/* Propagate the trail to a fixed point. */
static inline bool propagate_axioms(Partial *t) {
    while (t->propagated < t->assigned) {
        Cell cell = t->trail[t->propagated++];
        if (cell.x == t->n + INVERSE)
            continue;
        if (t->associative && !propagate_associativity(t, cell.x, cell.y))
            return false;
        if (t->latin && !propagate_latin(t, cell.x, cell.y))
            return false;
    }
    return true;
}

/* ---- Inverses, which only a law needs ---- */

/* The inverse of x; UNDEFINED if it can have none, and UNKNOWN if the products do not tell yet. */
static inline int inverse_of(const Partial *t, int x) {
    int start = source_of(t, x);
    int end = target_of(t, x);
    int inverse = UNDEFINED;
    for (Set back = t->hom[end][start]; back; back = without_least(back)) {
        int y = least_of(back);
        int xy = product(t, x, y);
        int yx = product(t, y, x);
        if (xy == start && yx == end)
            return y;
        if ((xy == start || xy == UNKNOWN) && (yx == end || yx == UNKNOWN))
            inverse = UNKNOWN;
    }
    return inverse;
}

/* Assign the inverses that have become known. */
static inline void propagate_inverses(Partial *t) {
    Entry *inverses = t->lines + place_of(t, t->n + INVERSE, 0);
    for (int x = 0; x < t->n; x++) {
        if (inverses[x] != UNKNOWN)
            continue;
        inverses[x] = (Entry)inverse_of(t, x);
        if (inverses[x] != UNKNOWN)
            t->trail[t->assigned++] = (Cell){t->n + INVERSE, x};
    }
}

#endif
