/* Cyclic extensions of prime index p: the pairs (φ, a) of classes/groups.py, one from each orbit of equivalent ones.
 *
 * For one a from each orbit of the automorphisms, a backtrack search lists the φ. A pair that has not been seen is
 * given out, and then its whole orbit is seen, breadth first.
 */
#ifndef GROUPS_EXTENSIONS_H
#define GROUPS_EXTENSIONS_H

#include <stdlib.h>

#include "automorphisms.h"

/* A pair is known by the images of the base and by a, a byte each. The group has at most 128 elements, so the byte of a
 * has room for a mark, which keeps a pair from being 0. */
typedef uint64_t Pair;
enum { PAIR_MARK = 128 };

/* ---- The pairs that have been seen ---- */

typedef struct {
    Pair *queue; /* in the order in which they were seen */
    size_t count;
    size_t expanded; /* so many have had their neighbours seen */
    Pair *table;     /* the same pairs, hashed with linear probing; 0 marks a free slot */
    size_t slots;
    size_t hashed; /* so many are in the table: all, unless it has just grown */
} Seen;

static Pair *slot_for(const Seen *seen, Pair pair) {
    assert(pair != 0);
    size_t at = mixed(pair, 0) & (seen->slots - 1);
    while (seen->table[at] && seen->table[at] != pair)
        at = (at + 1) & (seen->slots - 1);
    return &seen->table[at];
}

/* Double the room, and leave the table empty. False if there is no memory. */
static bool grow(Seen *seen) {
    free(seen->table);
    seen->slots = seen->slots ? 2 * seen->slots : GROUPS_FIRST_SLOTS;
    assert((seen->slots & (seen->slots - 1)) == 0);
    seen->table = calloc(seen->slots, sizeof(Pair));
    seen->hashed = 0;
    Pair *queue = realloc(seen->queue, seen->slots / 2 * sizeof(Pair));
    if (queue)
        seen->queue = queue;
    return queue && seen->table;
}

/* Hash as many of the pairs that the table lacks as the budget allows. */
static void rehash(Seen *seen, int64_t *budget) {
    while (*budget > 0 && seen->hashed < seen->count) {
        Pair pair = seen->queue[seen->hashed++];
        *slot_for(seen, pair) = pair;
        --*budget;
    }
}

/* Is the pair new? */
static bool insert(Seen *seen, Pair pair) {
    assert(seen->hashed == seen->count);
    assert(seen->count < seen->slots / 2);
    Pair *slot = slot_for(seen, pair);
    if (*slot)
        return false;
    *slot = pair;
    seen->queue[seen->count++] = pair;
    seen->hashed++;
    return true;
}

/* ---- Equivalent pairs ---- */

typedef struct {
    const Group *group;
    int p;
    bool splits; /* p does not divide the order, so a = 1 will do (Schur and Zassenhaus) */
    uint8_t inverse[MOST_ELEMENTS];
    Automorphisms automorphisms;
    int a;                        /* n when all have been tried */
    bool is_tried[MOST_ELEMENTS]; /* [a] */
    Backtrack search;             /* for φ */
    Seen seen;
    Map unpacked; /* the φ of the pair that was last expanded */
} Extensions;

static inline int conjugate(const Extensions *e, int by, int x) {
    return times(e->group, times(e->group, by, x), e->inverse[by]);
}

static Pair packed(const Extensions *e, const Entry *phi, int a) {
    Pair pair = PAIR_MARK + a;
    for (int k = e->automorphisms.rank - 1; k >= 0; k--)
        pair = pair << 8 | phi[e->automorphisms.base[k]];
    return pair;
}

/* Writes φ to the map, and returns a. */
static int unpack(const Extensions *e, Pair pair, Map *phi) {
    backtrack(phi, 0);
    for (int k = 0; k < e->automorphisms.rank; k++) {
        extend(phi, e->automorphisms.base[k], pair & 0xFF);
        pair >>= 8;
    }
    assert(is_total(phi));
    return (int)pair - PAIR_MARK;
}

/* See the neighbours of a pair. They give the same group: by renaming the elements, or by taking g·t for t. */
static void expand(Extensions *e, Pair pair) {
    const Group *g = e->group;
    const Automorphisms *all = &e->automorphisms;
    int a = unpack(e, pair, &e->unpacked);
    const Entry *phi = e->unpacked.image;
    Entry moved[MOST_ELEMENTS];
    for (int k = 0; k < all->count; k++) {
        const uint8_t *psi = all->generators[k];
        for (int x = 0; x < g->n; x++)
            moved[psi[x]] = psi[phi[x]];
        insert(&e->seen, packed(e, moved, psi[a]));
    }
    if (e->splits)
        return;
    for (int k = 0; k < all->rank; k++) {
        int by = all->base[k];
        int power = 0; /* (g·t)ᵖ = g·φ(g)·…·φᵖ⁻¹(g)·a */
        int factor = by;
        for (int i = 0; i < e->p; i++) {
            power = times(g, power, factor);
            factor = phi[factor];
        }
        for (int x = 0; x < g->n; x++)
            moved[x] = (Entry)conjugate(e, by, phi[x]);
        insert(&e->seen, packed(e, moved, times(g, power, a)));
    }
}

/* ---- The search for the φ that fix a, and whose p-th power is conjugation by a ---- */

static void start_extensions(Extensions *e, const Group *g, int p) {
    assert(g->n <= PAIR_MARK && p >= 2);
    e->group = g;
    e->p = p;
    e->splits = g->n % p != 0;
    find_inverses(g, e->inverse);
    start_automorphisms(&e->automorphisms, g);
    e->a = 0;
    memset(e->is_tried, false, sizeof e->is_tried);
    start_backtrack(&e->search, g, g);
    e->seen = (Seen){0};
    start_map(&e->unpacked, g, g);
}

/* Go to the root of the search for the next a. */
static void next_a(Extensions *e) {
    int n = e->group->n;
    e->is_tried[e->a] = true;
    close_orbit(&e->automorphisms, e->is_tried);
    while (e->a < n && (e->splits || e->is_tried[e->a]))
        e->a++;
    backtrack(&e->search.map, 0);
    if (e->a < n)
        extend(&e->search.map, e->a, e->a);
}

/* Prune the present node, or branch on it. True if it is a leaf, and φ will do. */
static bool visit(Extensions *e) {
    Backtrack *b = &e->search;
    const Map *phi = &b->map;
    int x = UNKNOWN;
    int forced = UNKNOWN;
    /* Follow each generator g to φ(g), φ(φ(g)), … and branch where it leaves the subgroup. Step p is forced. */
    for (int k = 0; k < phi->rank; k++) {
        int at = phi->generators[k];
        int end = conjugate(e, e->a, at);
        int steps = 0;
        for (; steps < e->p && phi->image[at] != UNKNOWN; steps++)
            at = phi->image[at];
        if (steps == e->p && at != end)
            return false;
        if (steps < e->p && forced == UNKNOWN) {
            x = at;
            forced = steps == e->p - 1 ? end : UNKNOWN;
        }
    }
    if (is_total(phi))
        return true;
    if (forced != UNKNOWN)
        branch(b, x, forced, forced + 1);
    else
        branch(b, x != UNKNOWN ? x : first_unassigned(b), 1, e->group->n);
    return false;
}

/* Search on, once the automorphisms are known. If it has FOUND a pair, `found` holds the n images of φ, and then a. */
static Status find_extension(Extensions *e, int64_t *found) {
    Backtrack *b = &e->search;
    Seen *seen = &e->seen;
    int n = e->group->n;
    size_t most_neighbours = e->automorphisms.count + e->automorphisms.rank;
    assert(e->automorphisms.fixed < 0);
    while (e->a < n) {
        if (b->budget <= 0)
            return PAUSED;
        if (seen->count + most_neighbours >= seen->slots / 2) {
            if (!grow(seen))
                return OUT_OF_MEMORY;
        } else if (seen->hashed < seen->count) {
            rehash(seen, &b->budget);
        } else if (seen->expanded < seen->count) {
            expand(e, seen->queue[seen->expanded++]);
            b->budget--;
        } else {
            bool is_new = visit(e) && insert(seen, packed(e, b->map.image, e->a));
            if (is_new) {
                for (int x = 0; x < n; x++)
                    found[x] = b->map.image[x];
                found[n] = e->a;
            }
            if (!next_node(b))
                next_a(e);
            if (is_new)
                return FOUND;
        }
    }
    return EXHAUSTED;
}

#endif
