/* Deciding by look-ahead, for laws. An equation says nothing until most of its cells are known, and by then activity
 * has led the search far astray.
 *
 * Each value of the nearby cells is probed with all its consequences, and a failed literal is ruled out. The cell with
 * the fewest values left is taken, and among those the one from which the most follows. There are so many conflicts
 * that learning would cost more than it saves: see `refute_decision`.
 */
#ifndef CDCL_LOOKAHEAD_H
#define CDCL_LOOKAHEAD_H

#include "conflict.h"
#include "propagate.h"

enum { FAILED = 0, LEFT_LEVEL = -1 }; /* what a probe gives, if not the number of places that it fills */

typedef struct {
    int place;
    int values; /* that survive; those that are alike count as one */
    int reach;  /* the places that they fill */
} Candidate;

static inline int filled_places(const Solver *s) {
    return s->old_domains.size / s->words;
}

static int probe(Solver *s, Literal literal) {
    int before = filled_places(s);
    int start = level(s);
    assert(s->rules.lookahead && !s->found);
    decide(s, literal);
    if (propagate(s, INT64_MAX)) {
        int reach = filled_places(s) - before;
        backtrack(s, start);
        return reach;
    }
    handle_conflict(s);
    return !s->exhausted && level(s) == start && propagate(s, INT64_MAX) ? FAILED : LEFT_LEVEL;
}

/* Probe the candidate's values until more than `most` survive. Returns false if the solver is to leave this level. */
static bool probe_place(Solver *s, const Word *alike, Candidate *candidate, int most) {
    int place = candidate->place;
    Word others[MOST_WORDS];
    memcpy(others, alike, sizeof others);
    strike_elements_of(s, others, place);
    bool has_probed_other = false;
    for (int value = 0; value <= s->n && s->lines[place] == UNKNOWN && candidate->values <= most; value++) {
        if (is_false(s, holds(place, value)) || (has_probed_other && has(others, value)))
            continue;
        has_probed_other |= has(others, value);
        int reach = probe(s, holds(place, value));
        if (reach == LEFT_LEVEL)
            return false;
        candidate->values += reach != FAILED;
        candidate->reach += reach;
    }
    return true;
}

/* The best of the open cells whose factors are not `far`. Its place is NO_PLACE if there is none.
 * Returns false if the solver is to leave this level. */
static bool find_candidate(Solver *s, const Word *alike, const Word *far, Candidate *best) {
    int64_t until = s->work + CDCL_LOOKAHEAD_WORK;
    *best = (Candidate){.place = NO_PLACE, .values = INT32_MAX};
    for (int x = 0; x < s->n; x++) {
        for (int y = 0; y < s->n && !has(far, x); y++) {
            Candidate candidate = {.place = x * s->n + y};
            if (has(far, y) || s->lines[candidate.place] != UNKNOWN)
                continue;
            if (!probe_place(s, alike, &candidate, best->values))
                return false;
            if (s->lines[candidate.place] != UNKNOWN)
                continue;
            if (candidate.values < best->values || (candidate.values == best->values && candidate.reach > best->reach))
                *best = candidate;
            if (best->values == 1 || s->work > until)
                return true;
        }
    }
    return true;
}

/* The cell to decide, or NO_PLACE if probing has changed too much for a choice. An element that is not yet in use
 * comes near only when the cells of the others are full. */
static int look_ahead(Solver *s) {
    Word alike[MOST_WORDS];
    Word far[MOST_WORDS] = {0};
    find_alike(s, alike);
    EACH(s, x, alike[w]) {
        if (is_idle(s, x))
            toggle(far, x);
    }
    int64_t conflicts = s->conflicts;
    Candidate best;
    while (find_candidate(s, alike, far, &best)) {
        if (best.place != NO_PLACE)
            return s->lines[best.place] == UNKNOWN ? best.place : NO_PLACE;
        if (s->conflicts > conflicts)
            break;
        assert(least_in(s, far) >= 0); /* since some cell is open */
        strike(far, least_in(s, far));
    }
    return NO_PLACE;
}

#endif
