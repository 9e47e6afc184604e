/* Restarts, after a number of conflicts that follows Luby's sequence. */
#ifndef CDCL_RESTART_H
#define CDCL_RESTART_H

#include "trail.h"

/* Term k of 1 1 2 1 1 2 4 … (Luby, Sinclair and Zuckerman, "Optimal speedup of Las Vegas algorithms", 1993). */
static int64_t luby(int64_t k) {
    assert(k >= 1);
    int64_t length = 1;
    while (length < k)
        length = 2 * length + 1;
    return length == k ? (length + 1) / 2 : luby(k - length / 2);
}

static inline bool is_restart_due(const Solver *s) {
    return s->conflicts > s->restart_at && level(s) > s->backtrack_level;
}

static void reset_phases(Solver *s) {
    for (int place = 0; place < s->places; place++)
        s->phase[place] = UNKNOWN;
}

/* The saved phases go too, since each run chooses its values by another rule. */
static void restart(Solver *s) {
    backtrack(s, s->backtrack_level);
    s->restarts++;
    s->restart_at = s->conflicts + CDCL_RESTART_INTERVAL * luby(s->restarts);
    reset_phases(s);
}

#endif
