/* Symmetry breaking: is the partial table still the lex-leader of its class?
 *
 * Tables are compared cell by cell, in a fixed order. Each relabelling gives a lex-leader constraint: the table is no
 * greater than its image. A `Symmetry` is a relabelling under which the two are equal in all cells so far. It watches
 * the unknown cell at which its comparison stands, and goes on when that cell is assigned. If the image turns out
 * smaller, that is a conflict; if greater, the constraint is satisfied and dropped. Those that last to the end are the
 * automorphisms.
 *
 * The relabellings are built lazily. A symmetry says which element takes a label only when the comparison comes to that
 * label, so that it stands for many. For example, let the first cell be 0·0 = 1. The one symmetry of the empty table
 * then splits into n, by the element x that takes the label 0. If x·x = x the image starts with 0, and is smaller.
 * Otherwise the best that it can do is to give x·x the label 1, and it goes on with two labels fixed.
 *
 * Each function that returns a bool returns false on a conflict.
 */
#ifndef ORDERLY_SYMMETRY_H
#define ORDERLY_SYMMETRY_H

#include "trail.h"

typedef struct {
    uint8_t element[MOST]; /* [x]: the element that takes the label x */
    uint8_t label[MOST];   /* the inverse of that */
    Set open;              /* labels that may still be exchanged with parallel ones */
    bool reverses;         /* it relabels the opposite table */
    uint16_t position;     /* in the order of cells: where its comparison stands */
    uint16_t place;        /* that it watches */
    int32_t next;          /* the symmetry that came to watch that place before it, or END_OF_LIST */
} Symmetry;

typedef struct {
    Partial *table;
    const Cell *order;
    int cells;
    Set parallel[MOST]; /* [x]: the elements with the source and target of x, other than an identity */
    Symmetry *stack;    /* a symmetry that goes on is copied, so cutting the stack back undoes all since */
    int32_t count;
    int32_t capacity;
    int32_t last[MOST_PLACES]; /* [place]: the last symmetry that came to watch it */
    int64_t automorphisms[2];  /* [reverses]: the relabellings that have lasted to the end */
    int64_t steps;
} Symmetries;

static inline bool watch_symmetry(Symmetries *all, const Symmetry *symmetry, int place) {
    assert(all->table->lines[place] == UNKNOWN);
    if (all->count == all->capacity) {
        Symmetry *stack = grown(all->table, all->stack, &all->capacity, sizeof(Symmetry));
        if (!stack)
            return false;
        all->stack = stack;
    }
    Symmetry *copy = &all->stack[all->count];
    *copy = *symmetry;
    copy->place = (uint16_t)place;
    copy->next = all->last[place];
    all->last[place] = all->count++;
    return true;
}

/* Cut the stack back to this height. */
static inline void backtrack_symmetries(Symmetries *all, int32_t count) {
    while (all->count > count) {
        const Symmetry *undone = &all->stack[--all->count];
        assert(all->last[undone->place] == all->count);
        all->last[undone->place] = undone->next;
    }
}

/* The element that has the open label `other` takes the open label x, for good. */
static inline void fix_label(Symmetry *symmetry, int x, int other) {
    assert(symmetry->open & only(x));
    assert(symmetry->open & only(other));
    uint8_t taker = symmetry->element[other];
    uint8_t displaced = symmetry->element[x];
    assert(symmetry->label[taker] == other && symmetry->label[displaced] == x);
    symmetry->element[x] = taker;
    symmetry->label[taker] = (uint8_t)x;
    symmetry->element[other] = displaced;
    symmetry->label[displaced] = (uint8_t)other;
    symmetry->open &= ~only(x);
}

/* The ways to fix the labels that are still open. */
static inline int64_t relabellings(const Symmetries *all, const Symmetry *symmetry) {
    int64_t ways = 1;
    for (Set open = symmetry->open; open; open = without_least(open))
        ways *= size_of(open & all->parallel[least_of(open)]);
    return ways;
}

/* Go on with the comparison, as far as the table is known. */
static bool compare(Symmetries *all, Symmetry *symmetry) {
    const Partial *t = all->table;
    for (; symmetry->position < all->cells; symmetry->position++) {
        all->steps++;
        int x = all->order[symmetry->position].x;
        int y = all->order[symmetry->position].y;
        int ours = product(t, x, y);
        Set needed = symmetry->open & (only(x) | only(y));
        if (needed) {
            if (ours == UNKNOWN)
                return watch_symmetry(all, symmetry, place_of(t, x, y));
            int label = least_of(needed);
            for (Set others = symmetry->open & all->parallel[label]; others; others = without_least(others)) {
                Symmetry branch = *symmetry;
                fix_label(&branch, label, least_of(others));
                if (!compare(all, &branch))
                    return false;
            }
            return true;
        }
        int a = symmetry->element[x];
        int b = symmetry->element[y];
        int place = symmetry->reverses ? place_of(t, b, a) : place_of(t, a, b);
        if (t->lines[place] == UNKNOWN)
            return watch_symmetry(all, symmetry, place);
        if (ours == UNKNOWN)
            return watch_symmetry(all, symmetry, place_of(t, x, y));
        assert(ours >= 0 && t->lines[place] >= 0); /* a relabelling keeps what is composable */
        int theirs = symmetry->label[t->lines[place]];
        if (symmetry->open & only(theirs)) {
            int best = least_of(symmetry->open & all->parallel[theirs]);
            fix_label(symmetry, best, theirs);
            theirs = best;
        }
        if (theirs != ours)
            return theirs > ours;
    }
    all->automorphisms[symmetry->reverses] += relabellings(all, symmetry);
    return true;
}

/* Wake the symmetries that watch the cells on the trail from `seen` on. */
static inline bool propagate_symmetries(Symmetries *all, int seen) {
    const Partial *t = all->table;
    all->automorphisms[false] = 0;
    all->automorphisms[true] = 0;
    for (int k = seen; k < t->assigned; k++) {
        int32_t at = all->last[place_of(t, t->trail[k].x, t->trail[k].y)];
        while (at != END_OF_LIST) {
            Symmetry symmetry = all->stack[at];
            at = symmetry.next;
            if (!compare(all, &symmetry))
                return false;
        }
    }
    return true;
}

/* ---- The symmetries of the empty table: one for each permutation of the units that keeps the shape ---- */

typedef struct {
    int m;
    bool reverses;
    uint8_t image[MOST]; /* [u]: the unit that takes the place of the unit u */
} UnitPermutation;

/* What becomes of the hom-set from u to v. */
static inline Set moved_hom(const Partial *t, const UnitPermutation *units, int u, int v) {
    const uint8_t *image = units->image;
    return units->reverses ? t->hom[image[v]][image[u]] : t->hom[image[u]][image[v]];
}

/* Do the hom-sets between u and the units up to u keep their sizes? */
static inline bool keeps_sizes(const Partial *t, const UnitPermutation *units, int u) {
    for (int v = 0; v <= u; v++) {
        if (size_of(t->hom[u][v]) != size_of(moved_hom(t, units, u, v)))
            return false;
        if (size_of(t->hom[v][u]) != size_of(moved_hom(t, units, v, u)))
            return false;
    }
    return true;
}

static bool start_symmetry(Symmetries *all, const UnitPermutation *units) {
    const Partial *t = all->table;
    Symmetry symmetry = {.reverses = units->reverses, .open = only(t->n) - only(t->identities)};
    Set taken = 0;
    for (int x = 0; x < t->n; x++) {
        int taker = least_of(moved_hom(t, units, source_of(t, x), target_of(t, x)) & ~taken);
        assert((x < t->identities) == (taker < t->identities)); /* an identity is the least of its hom-set */
        symmetry.element[x] = (uint8_t)taker;
        symmetry.label[taker] = (uint8_t)x;
        taken |= only(taker);
    }
    return compare(all, &symmetry);
}

/* Start those whose permutation begins as this one does on the units before u. */
static bool start_symmetries(Symmetries *all, UnitPermutation *units, int u, Set unused) {
    if (u == units->m)
        return start_symmetry(all, units);
    for (Set images = unused; images; images = without_least(images)) {
        int image = least_of(images);
        units->image[u] = (uint8_t)image;
        if (keeps_sizes(all->table, units, u) && !start_symmetries(all, units, u + 1, unused & ~only(image)))
            return false;
    }
    return true;
}

#endif
