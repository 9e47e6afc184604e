/* Reducing the learnt clauses: the half with the higher LBD is deleted.
 *
 * A reason is a copy of its antecedents, and does not point to a clause. So any clause may go at any time.
 */
#ifndef CDCL_REDUCE_H
#define CDCL_REDUCE_H

#include "clauses.h"

static inline int next_clause(const Solver *s, int clause) {
    return clause + LITERALS + s->arena.at[clause + SIZE];
}

/* The highest LBD that is kept. */
static int median_lbd(const Solver *s) {
    enum { HIGHEST = 255 }; /* stands for all that are higher */
    int counts[HIGHEST + 1] = {0};
    for (int clause = 0; clause < s->arena.size; clause = next_clause(s, clause)) {
        int lbd = s->arena.at[clause + LBD];
        counts[lbd < HIGHEST ? lbd : HIGHEST]++;
    }
    int lbd = 0;
    int up_to_next = counts[1];
    while (lbd < HIGHEST - 1 && up_to_next <= s->reducible / 2) {
        lbd++;
        up_to_next += counts[lbd + 1];
    }
    return lbd > CDCL_KEPT_LBD ? lbd : CDCL_KEPT_LBD;
}

static void clear_watches(Solver *s) {
    for (int place = 0; place < s->places; place++)
        for (int block = 0; s->watches[place] && block < blocks_of_a_place(s); block++)
            for (int k = 0; s->watches[place][block] && k < BLOCK; k++)
                s->watches[place][block][k].size = 0;
}

static void reduce(Solver *s) {
    int highest = median_lbd(s);
    int end = s->arena.size;
    clear_watches(s);
    s->arena.size = 0;
    s->reducible = 0;
    int clause = 0;
    while (clause < end) { /* each moves towards the front, so nothing unread is overwritten */
        const int32_t *old = s->arena.at + clause;
        int lbd = old[LBD];
        assert(s->arena.size <= clause);
        clause = next_clause(s, clause);
        if (lbd > highest)
            continue;
        store_clause(s, old + LITERALS, old[SIZE], lbd);
        s->reducible += lbd > CDCL_KEPT_LBD;
    }
    s->reduce_at += CDCL_REDUCE_STEP;
}

#endif
