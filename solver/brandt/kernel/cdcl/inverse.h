/* The propagator of the inverse row: inverse(x) is the y with x·y = source(x) and y·x = target(x).
 * It is undefined if there is none. */
#ifndef CDCL_INVERSE_H
#define CDCL_INVERSE_H

#include "trail.h"

static bool propagate_inverse(Solver *s, int x) {
    assert(s->rules.inverse_row && s->rules.identities);
    int n = s->n;
    int u = s->lines[in_line(s, SOURCE, x)];
    int v = s->lines[in_line(s, TARGET, x)];
    if (u < 0 || v < 0)
        return true;
    Literal ends[] = {holds(in_line(s, SOURCE, x), u), holds(in_line(s, TARGET, x), v)};
    s->work += n;
    s->origin = BY_INVERSE;
    for (int y = 0; y < n; y++) {
        Literal cells[] = {holds(x * n + y, u), holds(y * n + x, v)};
        Literal inverse = holds(in_line(s, INVERSE, x), y);
        for (int side = 0; side < 2; side++) {
            if (is_true(s, inverse) && !two_imply(s, ends[side], inverse, cells[side]))
                return false;
            if (is_false(s, cells[side]) && !two_imply(s, ends[side], negation(cells[side]), negation(inverse)))
                return false;
        }
        if (!is_true(s, cells[0]) || !is_true(s, cells[1]))
            continue;
        for (int side = 0; side < 2; side++) {
            because(s, ends[side]);
            because(s, cells[side]);
        }
        if (!imply(s, inverse))
            return false;
    }
    return true;
}

#endif
