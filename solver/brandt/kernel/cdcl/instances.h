/* The propagator of laws. Each instance of a law waits for an unknown place, and is judged again when that is filled.
 *
 * The instances are numbered clause by clause, and within a clause by their variables' values as digits in base n.
 * Those that differ only in variables which the verdict did not read are judged, and wait, as one range.
 */
#ifndef CDCL_INSTANCES_H
#define CDCL_INSTANCES_H

#include "../laws/laws.h"
#include "trail.h"

static void number_instances(Solver *s) {
    for (int clause = 0; clause < law_clauses(s->program); clause++) {
        int count = 1;
        for (int k = 0; k < law_variables(s->program, clause); k++)
            count *= s->n;
        s->first_instance[clause + 1] = s->first_instance[clause] + count;
    }
}

static void wait_for(Solver *s, int place, Range range) {
    assert(s->lines[place] == UNKNOWN);
    PUSH(s, s->waiting[place], range);
    PUSH(s, s->waited_for, place);
}

static void because_of_instance(Solver *s, int clause, const Entry *variables) {
    int32_t *places = s->scratch;
    int count = law_reason(s->program, clause, variables, s->lines, s->n, places);
    while (count--) {
        because(s, holds(places[count], as_value(s, s->lines[places[count]])));
        places[count] = 0;
    }
}

/* How many instances from this one on agree with it on the first `read` variables. */
static inline int agreeing(const Solver *s, const Entry *variables, int count, int read) {
    int all = 1;
    int before = 0;
    for (int k = count - 1; k >= read; k--) {
        before += variables[k] * all;
        all *= s->n;
    }
    return all - before;
}

/* Judge the first instance of the range. Returns where those with the same verdict end. There may be a conflict. */
static int judge(Solver *s, Range range) {
    int clause = 0;
    while (range.first >= s->first_instance[clause + 1])
        clause++;
    Entry variables[LAW_REGISTERS];
    int count = law_variables(s->program, clause);
    unsigned digits = range.first - s->first_instance[clause];
    for (int k = count - 1; k >= 0; k--) {
        variables[k] = digits % (unsigned)s->n;
        digits /= (unsigned)s->n;
    }
    LawVerdict verdict = law_judge(s->program, clause, variables, s->lines, s->n);
    s->work += CDCL_JUDGEMENT_WORK + verdict.tried;
    int end = range.first + agreeing(s, variables, count, verdict.read);
    if (end < range.end)
        range.end = end;
    if (verdict.answer == LAW_HOLDS)
        return range.end;
    if (verdict.answer == LAW_WAITS) {
        wait_for(s, verdict.place, range);
        if (verdict.also != NOWHERE)
            wait_for(s, verdict.also, range);
        if (verdict.value < 0 || is_false(s, holds(verdict.place, verdict.value)))
            return range.end;
    }
    s->origin = BY_LAW;
    because_of_instance(s, clause, variables);
    if (verdict.answer == LAW_FAILS)
        conflict(s);
    else
        imply(s, negated_if(verdict.answer == LAW_WAITS, holds(verdict.place, verdict.value)));
    return range.end;
}

static inline Range unjudged(const Solver *s) {
    return (Range){s->started, s->first_instance[law_clauses(s->program)]};
}

static inline bool has_unjudged_instance(const Solver *s) {
    return unjudged(s).first < unjudged(s).end;
}

/* What it then waits for is never taken back, so this happens before the first decision. */
static void judge_next_instance(Solver *s) {
    assert(level(s) == 0);
    s->started = judge(s, unjudged(s));
}

static inline bool propagate_laws(Solver *s, int place) {
    for (int k = 0; k < s->waiting[place].size; k++) {
        Range range = s->waiting[place].at[k];
        while (range.first < range.end) {
            range.first = judge(s, range);
            if (s->conflict)
                return false;
        }
    }
    return true;
}

#endif
