/* Laws in the completion search. Each instance waits for an unknown place, and is judged again when that is filled.
 *
 * The instances are numbered clause by clause, and within a clause by their variables' values as digits in base n.
 */
#ifndef SEARCH_LAWS_H
#define SEARCH_LAWS_H

#include "../laws/laws.h"
#include "search_trail.h"

static void number_instances(Search *s) {
    for (int clause = 0; clause < law_clauses(s->program); clause++) {
        int count = 1;
        for (int k = law_variables(s->program, clause); k; k--) count *= s->n;
        s->first_instance[clause + 1] = s->first_instance[clause] + count;
    }
}

static void wait_for(Search *s, int place, int instance) {
    PUSH(s, s->waiting[place], instance);
    PUSH(s, s->waited_for, place);
}

static bool judge(Search *s, int instance) {
    int clause = 0, n = s->n;
    Entry variables[LAW_REGISTERS];
    while (instance >= s->first_instance[clause + 1]) clause++;
    for (int k = law_variables(s->program, clause), digits = instance - s->first_instance[clause]; k--; digits /= n)
        variables[k] = digits % n;
    LawVerdict verdict = law_judge(s->program, clause, variables, s->lines, n);
    s->work += verdict.several ? 4 * n : 4;
    if (verdict.answer == LAW_HOLDS) return true;
    if (verdict.answer == LAW_WAITS) {
        wait_for(s, verdict.place, instance);
        if (verdict.also != NOWHERE) wait_for(s, verdict.also, instance);
        if (verdict.value < 0 || is_false(s, holds(verdict.place, verdict.value))) return true;
    }
    for (int k = law_reason(s->program, clause, variables, s->lines, n, s->scratch); k--; s->scratch[k] = 0) {
        int place = s->scratch[k];
        because(s, holds(place, s->lines[place] == UNDEFINED ? n : s->lines[place]));
    }
    if (verdict.answer == LAW_FAILS) return fail(s);
    return conclude(s, (verdict.answer == LAW_FORCES ? holds : lacks)(verdict.place, verdict.value));
}

/* Judge the next instance that has never been judged. Returns whether there was one. */
static bool start_law(Search *s) {
    if (s->started == s->first_instance[law_clauses(s->program)]) return false;
    judge(s, s->started++);
    return true;
}

static inline bool visit_laws(Search *s, int place) {
    for (int k = 0; k < s->waiting[place].size; k++)
        if (!judge(s, s->waiting[place].at[k])) return false;
    return true;
}

#endif
