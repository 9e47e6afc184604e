/* The partial table of the orderly search, and its trail.
 *
 * Source and target are known from the start, and so are the products with an identity. Each further product is
 * assigned on the trail, so that it can be propagated in its turn, and unassigned on backtracking.
 */
#ifndef ORDERLY_TRAIL_H
#define ORDERLY_TRAIL_H

#include <stdlib.h>

#include "../kernel.h"

enum { MOST = ORDERLY_MOST_ELEMENTS };
enum { MOST_PLACES = (MOST + 3) * MOST };
enum { END_OF_LIST = -1 };

typedef uint32_t Set; /* of elements: x is in it if bit x is 1 */
static_assert(MOST < 32, "a set, and the element after the last, fit in a word");

static inline Set only(int x) {
    assert(0 <= x && x <= MOST);
    return (Set)1 << x;
}

static inline int least_of(Set set) {
    assert(set);
    return __builtin_ctz(set);
}

static inline Set without_least(Set set) {
    return set & (set - 1);
}

static inline int size_of(Set set) {
    return __builtin_popcount(set);
}

typedef struct {
    uint8_t x; /* on the trail, n + INVERSE stands for the inverse of y */
    uint8_t y;
} Cell;

typedef struct {
    int n;
    int identities; /* the elements 0 to identities - 1 */
    bool associative;
    bool latin;
    Entry lines[MOST_PLACES];
    Set hom[MOST][MOST]; /* [u][v]: the elements from unit u to unit v */
    Set in_row[MOST];    /* the values that are taken; kept for Latin squares alone */
    Set in_column[MOST];
    Cell trail[MOST_PLACES];
    int assigned;                        /* the length of the trail */
    int propagated;                      /* how much of it the axioms have seen */
    Cell occurrences[MOST][MOST_PLACES]; /* [z]: the cells on the trail that hold z */
    int occurrence_count[MOST];
    bool out_of_memory; /* the search then fails everywhere, and its results count for nothing */
} Partial;

static inline int place_of(const Partial *t, int x, int y) {
    assert(0 <= x && x < t->n + 3);
    assert(0 <= y && y < t->n);
    return x * t->n + y;
}

static inline int product(const Partial *t, int x, int y) {
    assert(x < t->n);
    return t->lines[place_of(t, x, y)];
}

static inline int source_of(const Partial *t, int x) {
    return t->lines[place_of(t, t->n + SOURCE, x)];
}

static inline int target_of(const Partial *t, int x) {
    return t->lines[place_of(t, t->n + TARGET, x)];
}

/* The values that an unknown x·y may take. */
static inline Set domain(const Partial *t, int x, int y) {
    assert(product(t, x, y) == UNKNOWN);
    return t->hom[source_of(t, x)][target_of(t, y)] & ~(t->in_row[x] | t->in_column[y]);
}

/* The unknown x·y is z. False on a conflict. */
static inline bool assign(Partial *t, int x, int y, int z) {
    assert(product(t, x, y) == UNKNOWN);
    assert(t->hom[source_of(t, x)][target_of(t, y)] & only(z));
    if (t->latin) {
        if ((t->in_row[x] | t->in_column[y]) & only(z))
            return false;
        t->in_row[x] |= only(z);
        t->in_column[y] |= only(z);
    }
    Cell cell = {x, y};
    t->lines[place_of(t, x, y)] = (Entry)z;
    t->occurrences[z][t->occurrence_count[z]++] = cell;
    t->trail[t->assigned++] = cell;
    return true;
}

/* Cut the trail back to this length. */
static inline void backtrack(Partial *t, int assigned) {
    assert(assigned <= t->propagated);
    while (t->assigned > assigned) {
        Cell cell = t->trail[--t->assigned];
        int place = place_of(t, cell.x, cell.y);
        int z = t->lines[place];
        t->lines[place] = UNKNOWN;
        if (cell.x == t->n + INVERSE)
            continue;
        assert(t->occurrence_count[z] > 0);
        t->occurrence_count[z]--;
        t->in_row[cell.x] &= ~only(z);
        t->in_column[cell.y] &= ~only(z);
    }
    t->propagated = assigned;
}

/* A full stack, whose items have this size, with more room. NULL if there is none; the old stack then stays. */
static void *grown(Partial *t, void *stack, int32_t *capacity, size_t size) {
    void *larger = NULL;
    if (*capacity < INT32_MAX / 4)
        larger = realloc(stack, (2 * *capacity + ORDERLY_FIRST_STACK) * size);
    if (larger)
        *capacity = 2 * *capacity + ORDERLY_FIRST_STACK;
    else
        t->out_of_memory = true;
    return larger;
}

#endif
