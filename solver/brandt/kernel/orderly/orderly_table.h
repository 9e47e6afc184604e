/* The partial table of the orderly search, and what the axioms force in it.
 *
 * Source and target are known from the start, and so are the products with an identity. Each further product is
 * entered on a trail, so that its consequences can be drawn in turn and it can be taken back.
 */
#ifndef ORDERLY_TABLE_H
#define ORDERLY_TABLE_H

#include <stdlib.h>

#include "../kernel.h"

enum { MOST = ORDERLY_MOST_ELEMENTS };
enum { MOST_PLACES = (MOST + 3) * MOST };
enum { NOBODY = -1 }; /* the end of a list */

typedef uint32_t Set; /* of elements: x is in it if bit x is 1 */
static inline Set only(int x) { return (Set)1 << x; }
static inline int least_of(Set set) { return __builtin_ctz(set); }
static inline Set without_least(Set set) { return set & (set - 1); }

typedef struct { uint8_t x, y; } Cell;

typedef struct {
    int n;
    int identities; /* elements 0 to identities - 1 */
    bool associative, latin;
    Entry lines[MOST_PLACES];
    Set hom[MOST][MOST];              /* [u][v]: the elements from unit u to unit v */
    Set in_row[MOST], in_column[MOST]; /* kept for Latin squares alone */
    Cell trail[MOST_PLACES];
    int entered, propagated; /* the length of the trail, and how much of it has had its consequences drawn */
    Cell factors[MOST][MOST_PLACES]; /* [z]: the cells on the trail that hold z */
    int factor_count[MOST];
    bool out_of_memory; /* the search then fails everywhere, and its results count for nothing */
} Partial;

static inline int place_of(const Partial *t, int x, int y) { return x * t->n + y; }
static inline int product(const Partial *t, int x, int y) { return t->lines[place_of(t, x, y)]; }
static inline int source_of(const Partial *t, int x) { return t->lines[place_of(t, t->n + SOURCE, x)]; }
static inline int target_of(const Partial *t, int x) { return t->lines[place_of(t, t->n + TARGET, x)]; }

/* The values that an unknown x·y may take. */
static inline Set candidates(const Partial *t, int x, int y) {
    return t->hom[source_of(t, x)][target_of(t, y)] & ~(t->in_row[x] | t->in_column[y]);
}

/* Make room on a full stack, whose items have this size. False if there is none. */
static bool grow(Partial *t, void **stack, int32_t *capacity, size_t size) {
    void *grown = *capacity < INT32_MAX / 4 ? realloc(*stack, (2 * *capacity + 1024) * size) : NULL;
    if (grown) *stack = grown, *capacity = 2 * *capacity + 1024;
    else t->out_of_memory = true;
    return grown;
}

/* Each function below that returns a bool returns false on a contradiction. */

/* The unknown x·y is z. */
static inline bool enter(Partial *t, int x, int y, int z) {
    if (t->latin) {
        if ((t->in_row[x] | t->in_column[y]) & only(z)) return false;
        t->in_row[x] |= only(z);
        t->in_column[y] |= only(z);
    }
    t->lines[place_of(t, x, y)] = (Entry)z;
    t->trail[t->entered++] = t->factors[z][t->factor_count[z]++] = (Cell){x, y};
    return true;
}

static inline void take_back(Partial *t, int entered) {
    while (t->entered > entered) {
        Cell cell = t->trail[--t->entered];
        int z = product(t, cell.x, cell.y);
        t->lines[place_of(t, cell.x, cell.y)] = UNKNOWN;
        if (cell.x == t->n + INVERSE) continue;
        t->factor_count[z]--;
        t->in_row[cell.x] &= ~only(z);
        t->in_column[cell.y] &= ~only(z);
    }
    t->propagated = entered;
}

/* a·b = c·d. */
static inline bool equate(Partial *t, int a, int b, int c, int d) {
    int left = product(t, a, b), right = product(t, c, d);
    if (left == right) return true;
    if (left == UNKNOWN) return enter(t, a, b, right);
    return right == UNKNOWN && enter(t, c, d, left);
}

/* The four parts that x·y can play in (a·b)·c = a·(b·c). A triple with an identity in it holds anyway. */
static inline bool associate(Partial *t, int x, int y) {
    int xy = product(t, x, y);
    for (int w = t->identities; w < t->n; w++) {
        int yw = product(t, y, w), wx = product(t, w, x);
        if (yw >= 0 && !equate(t, xy, w, x, yw)) return false;
        if (wx >= 0 && !equate(t, wx, y, w, xy)) return false;
    }
    for (int k = 0; k < t->factor_count[x]; k++) {
        int a = t->factors[x][k].x, by = product(t, t->factors[x][k].y, y); /* x = a·b */
        if (by >= 0 && !equate(t, x, y, a, by)) return false;
    }
    for (int k = 0; k < t->factor_count[y]; k++) {
        int xa = product(t, x, t->factors[y][k].x), b = t->factors[y][k].y; /* y = a·b */
        if (xa >= 0 && !equate(t, x, y, xa, b)) return false;
    }
    return true;
}

/* An unknown x·y with one candidate is that candidate. */
static inline bool narrow(Partial *t, int x, int y) {
    if (product(t, x, y) != UNKNOWN) return true;
    Set left = candidates(t, x, y);
    return left && (without_least(left) || enter(t, x, y, least_of(left)));
}

/* In a Latin square, the row and the column of x·y have lost a candidate. */
static inline bool cancel(Partial *t, int x, int y) {
    for (int w = t->identities; w < t->n; w++)
        if (!narrow(t, x, w) || !narrow(t, w, y)) return false;
    return true;
}

/* Draw the consequences of the axioms, until there are no more. */
static inline bool propagate(Partial *t) {
    while (t->propagated < t->entered) {
        Cell cell = t->trail[t->propagated++];
        if (cell.x == t->n + INVERSE) continue;
        if (t->associative && !associate(t, cell.x, cell.y)) return false;
        if (t->latin && !cancel(t, cell.x, cell.y)) return false;
    }
    return true;
}

/* The inverse of x; UNDEFINED if it can have none, and UNKNOWN if the products do not tell yet. */
static inline int inverse_of(const Partial *t, int x) {
    int start = source_of(t, x), end = target_of(t, x), inverse = UNDEFINED;
    for (Set back = t->hom[end][start]; back; back = without_least(back)) {
        int y = least_of(back), xy = product(t, x, y), yx = product(t, y, x);
        if (xy == start && yx == end) return y;
        if ((xy == start || xy == UNKNOWN) && (yx == end || yx == UNKNOWN)) inverse = UNKNOWN;
    }
    return inverse;
}

/* Enter the inverses that have become known. Only a law needs them. */
static inline void find_inverses(Partial *t) {
    Entry *inverses = t->lines + place_of(t, t->n + INVERSE, 0);
    for (int x = 0; x < t->n; x++)
        if (inverses[x] == UNKNOWN && (inverses[x] = (Entry)inverse_of(t, x)) != UNKNOWN)
            t->trail[t->entered++] = (Cell){t->n + INVERSE, x};
}

#endif
