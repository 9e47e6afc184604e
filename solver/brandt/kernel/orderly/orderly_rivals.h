/* Is the partial table still the least of its class?
 *
 * Tables are compared cell by cell, in a fixed order. A rival is a relabelling under which the table equals itself in
 * all cells so far. Its comparison waits at a cell that is unknown, and goes on when that cell is entered. If the
 * relabelled table turns out smaller, no completion is the least of its class; if greater, the rival is dropped. The
 * rivals that last to the end are the automorphisms.
 *
 * A rival says which element takes a label only when the comparison comes to that label, so that one rival stands for
 * many relabellings. For example, let the first cell be 0·0 = 1. The one rival of the empty table then splits into n,
 * by the element x that takes the label 0. If x·x = x the relabelled table starts with 0, and is smaller. Otherwise the
 * best that it can do is to give x·x the label 1, and it stays a rival with two labels settled.
 */
#ifndef ORDERLY_RIVALS_H
#define ORDERLY_RIVALS_H

#include "orderly_table.h"

typedef struct {
    uint8_t element[MOST]; /* [x]: the element that takes the label x */
    uint8_t label[MOST];   /* the inverse of that */
    Set open;              /* labels that may still be exchanged with parallel ones */
    bool reverses;         /* it relabels the opposite table */
    uint16_t position;     /* in the order of cells: where its comparison stands */
    uint16_t awaited;      /* the place at which it waits */
    int32_t next;          /* the rival that came to wait there before it, or NOBODY */
} Rival;

typedef struct {
    Partial *table;
    const Cell *order;
    int cells;
    Set parallel[MOST];       /* [x]: the elements with the source and target of x, other than an identity */
    Rival *stack;             /* a rival that goes on is copied, so cutting the stack back undoes all since */
    int32_t count, capacity;
    int32_t last[MOST_PLACES]; /* [place]: the last rival that came to wait there */
    int64_t lasted[2];        /* [reverses]: the relabellings that have lasted to the end */
    int64_t steps;
} Rivals;

static inline bool wait_at(Rivals *all, const Rival *rival, int place) {
    if (all->count == all->capacity && !grow(all->table, (void **)&all->stack, &all->capacity, sizeof(Rival)))
        return false;
    Rival *copy = &all->stack[all->count];
    *copy = *rival;
    copy->awaited = (uint16_t)place;
    copy->next = all->last[place];
    all->last[place] = all->count++;
    return true;
}

static inline void dismiss_since(Rivals *all, int32_t count) {
    while (all->count > count) {
        const Rival *rival = &all->stack[--all->count];
        all->last[rival->awaited] = rival->next;
    }
}

/* The element that has the open label `other` takes the label x, for good. */
static inline void settle(Rival *rival, int x, int other) {
    uint8_t taker = rival->element[other], displaced = rival->element[x];
    rival->element[x] = taker, rival->label[taker] = (uint8_t)x;
    rival->element[other] = displaced, rival->label[displaced] = (uint8_t)other;
    rival->open &= ~only(x);
}

/* The ways to settle the labels that are still open. */
static inline int64_t relabellings(const Rivals *all, const Rival *rival) {
    int64_t ways = 1;
    for (Set open = rival->open; open; open = without_least(open))
        ways *= __builtin_popcount(open & all->parallel[least_of(open)]);
    return ways;
}

/* Go on with the comparison, as far as the table is known. False if the rival makes the table smaller. */
static bool compare(Rivals *all, Rival *rival) {
    const Partial *t = all->table;
    for (; rival->position < all->cells; rival->position++) {
        all->steps++;
        int x = all->order[rival->position].x, y = all->order[rival->position].y;
        int ours = product(t, x, y);
        Set needed = rival->open & (only(x) | only(y));
        if (needed) {
            if (ours == UNKNOWN) return wait_at(all, rival, place_of(t, x, y));
            int label = least_of(needed);
            for (Set others = rival->open & all->parallel[label]; others; others = without_least(others)) {
                Rival branch = *rival;
                settle(&branch, label, least_of(others));
                if (!compare(all, &branch)) return false;
            }
            return true;
        }
        int a = rival->element[x], b = rival->element[y];
        int place = rival->reverses ? place_of(t, b, a) : place_of(t, a, b);
        if (t->lines[place] == UNKNOWN) return wait_at(all, rival, place);
        if (ours == UNKNOWN) return wait_at(all, rival, place_of(t, x, y));
        int theirs = rival->label[t->lines[place]];
        if (rival->open & only(theirs)) {
            int best = least_of(rival->open & all->parallel[theirs]);
            settle(rival, best, theirs);
            theirs = best;
        }
        if (theirs != ours) return theirs > ours;
    }
    all->lasted[rival->reverses] += relabellings(all, rival);
    return true;
}

/* Wake the rivals that wait for the cells on the trail from `since` on. False if one makes the table smaller. */
static inline bool stays_least(Rivals *all, int since) {
    const Partial *t = all->table;
    all->lasted[false] = all->lasted[true] = 0;
    for (int k = since; k < t->entered; k++)
        for (int32_t at = all->last[place_of(t, t->trail[k].x, t->trail[k].y)]; at != NOBODY;) {
            Rival rival = all->stack[at];
            at = rival.next;
            if (!compare(all, &rival)) return false;
        }
    return true;
}

/* What becomes of the hom-set from u to v when unit image[u] takes the place of each unit u. */
static inline Set moved_hom(const Partial *t, const uint8_t *image, bool reverses, int u, int v) {
    return reverses ? t->hom[image[v]][image[u]] : t->hom[image[u]][image[v]];
}

static inline bool keeps_size(const Partial *t, const uint8_t *image, bool reverses, int u, int v) {
    return __builtin_popcount(t->hom[u][v]) == __builtin_popcount(moved_hom(t, image, reverses, u, v));
}

/* Start a rival for each permutation of the m units that keeps the sizes of the hom-sets, and begins as `image` does
 * on the units before u. False if one makes the table smaller. */
static bool start_rivals(Rivals *all, int m, bool reverses, uint8_t *image, int u, Set unused) {
    const Partial *t = all->table;
    if (u == m) {
        Rival rival = {.reverses = reverses, .open = only(t->n) - only(t->identities)};
        Set taken = 0;
        for (int x = 0; x < t->n; x++) { /* an identity is the least of its hom-set, so it goes to an identity */
            int taker = least_of(moved_hom(t, image, reverses, source_of(t, x), target_of(t, x)) & ~taken);
            rival.element[x] = (uint8_t)taker, rival.label[taker] = (uint8_t)x;
            taken |= only(taker);
        }
        return compare(all, &rival);
    }
    for (Set options = unused; options; options = without_least(options)) {
        image[u] = (uint8_t)least_of(options);
        bool fits = true;
        for (int v = 0; v <= u && fits; v++)
            fits = keeps_size(t, image, reverses, u, v) && keeps_size(t, image, reverses, v, u);
        if (fits && !start_rivals(all, m, reverses, image, u + 1, unused & ~only(image[u]))) return false;
    }
    return true;
}

#endif
