/* Restarts, after a number of conflicts that follows Luby's sequence. */
#ifndef CDCL_RESTART_H
#define CDCL_RESTART_H

#include "trail.h"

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
