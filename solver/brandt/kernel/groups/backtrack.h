/* Backtrack search for isomorphisms between coloured groups.
 *
 * A decision sends one more generator somewhere, and propagation closes the map under the product. An element may only
 * go to one of the same colour. The decisions lie on an explicit stack, so the search can pause at any node.
 */
#ifndef GROUPS_BACKTRACK_H
#define GROUPS_BACKTRACK_H

#include "group.h"

/* How a call of a search ends. __init__.py has the same list. */
typedef enum { PAUSED, FOUND, EXHAUSTED, OUT_OF_MEMORY } Status;

/* ---- An injective homomorphism from a subgroup of one group into another ---- */

typedef struct {
    const Group *from;
    const Group *to;
    int size;                       /* of the subgroup */
    int rank;                       /* the number of its generators */
    uint8_t members[MOST_ELEMENTS]; /* the trail */
    uint8_t generators[MOST_RANK];
    int size_before[MOST_RANK]; /* [k]: the length of the trail when generator k was added */
    Entry image[MOST_ELEMENTS]; /* UNKNOWN outside the subgroup */
    bool taken[MOST_ELEMENTS];
} Map;

/* The map on the trivial subgroup. */
static void start_map(Map *f, const Group *from, const Group *to) {
    assert(from->n == to->n && from->n <= MOST_ELEMENTS);
    *f = (Map){.from = from, .to = to, .size = 1, .taken = {true}};
    for (int x = 1; x < from->n; x++)
        f->image[x] = UNKNOWN;
}

static inline bool is_total(const Map *f) {
    return f->size == f->from->n;
}

/* x goes to y. False on a conflict. */
static inline bool assign(Map *f, int x, int y) {
    if (f->image[x] != UNKNOWN)
        return f->image[x] == y;
    if (f->taken[y] || f->from->colour[x] != f->to->colour[y])
        return false;
    f->image[x] = (Entry)y;
    f->taken[y] = true;
    f->members[f->size++] = (uint8_t)x;
    return true;
}

/* Restrict the map to its first generators. */
static inline void backtrack(Map *f, int rank) {
    assert(rank <= f->rank);
    if (rank == f->rank)
        return;
    int size = f->size_before[rank];
    f->rank = rank;
    while (f->size > size) {
        int x = f->members[--f->size];
        assert(f->taken[f->image[x]]);
        f->taken[f->image[x]] = false;
        f->image[x] = UNKNOWN;
    }
}

/* The new generator x goes to y. On a conflict it returns false, and the map is as it was. */
static bool extend(Map *f, int x, int y) {
    assert(f->image[x] == UNKNOWN);
    assert(f->rank < MOST_RANK);
    if (f->taken[y] || f->from->colour[x] != f->to->colour[y])
        return false;
    int size = f->size;
    int rank = f->rank;
    f->generators[rank] = (uint8_t)x;
    f->size_before[rank] = size;
    f->rank++;
    assign(f, x, y);
    for (int i = 1; i < f->size; i++) {
        int a = f->members[i];
        int first = i < size ? rank : 0; /* the old subgroup is closed under the old generators */
        for (int k = first; k <= rank; k++) {
            int b = f->generators[k];
            if (!assign(f, times(f->from, a, b), times(f->to, f->image[a], f->image[b]))) {
                backtrack(f, rank);
                return false;
            }
        }
    }
    assert(f->size % size == 0 && f->from->n % f->size == 0); /* Lagrange */
    return true;
}

/* ---- The search ---- */

typedef struct {
    int rank; /* of the map before it */
    int x;
    int next; /* the images of x that are still to be tried: from `next` up to `end` */
    int end;
} Decision;

typedef struct {
    Map map;
    uint8_t order[MOST_ELEMENTS]; /* in which elements are taken as generators */
    Decision decisions[MOST_RANK];
    int level;      /* the number of decisions */
    int64_t budget; /* the steps that are left to the present call */
} Backtrack;

static void start_backtrack(Backtrack *b, const Group *from, const Group *to) {
    start_map(&b->map, from, to);
    sort_by_rarity(from, b->order);
    b->level = 0;
}

static int first_unassigned(const Backtrack *b) {
    assert(!is_total(&b->map));
    const uint8_t *x = b->order;
    while (b->map.image[*x] != UNKNOWN)
        x++;
    return *x;
}

/* Give the present node children: x goes to one of the elements from `first` up to `end`. */
static void branch(Backtrack *b, int x, int first, int end) {
    assert(b->level < MOST_RANK);
    b->decisions[b->level++] = (Decision){.rank = b->map.rank, .x = x, .next = first, .end = end};
}

/* Go to the next node without a conflict, depth first. False if there is none. */
static bool next_node(Backtrack *b) {
    for (; b->level; b->level--) {
        Decision *decision = &b->decisions[b->level - 1];
        backtrack(&b->map, decision->rank);
        while (decision->next < decision->end) {
            b->budget--;
            if (extend(&b->map, decision->x, decision->next++))
                return true;
        }
    }
    return false;
}

/* Search from the present node on, until the map is an isomorphism. */
static Status find_isomorphism(Backtrack *b) {
    while (!is_total(&b->map)) {
        if (b->budget <= 0)
            return PAUSED;
        branch(b, first_unassigned(b), 1, b->map.to->n);
        if (!next_node(b))
            return EXHAUSTED;
    }
    return FOUND;
}

#endif
