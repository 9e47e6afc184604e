/* What the solver does at a conflict. */
#ifndef CDCL_CONFLICT_H
#define CDCL_CONFLICT_H

#include "assume.h"
#include "enumerate.h"
#include "reduce.h"

/* Learn nothing but that this level's decision fails under the earlier ones, as DPLL does. */
static void refute_decision(Solver *s, int number) {
    assert(!s->found && !s->assumption_level && !s->backtrack_level);
    Literal decision = s->trail.at[start_of_level(s, number)].literal;
    backtrack(s, number - 1);
    for (int earlier = 1; earlier < number; earlier++)
        PUSH(s, s->antecedents, start_of_level(s, earlier));
    s->origin = BY_CLAUSE;
    imply(s, negation(decision));
    /* Of two values that are alike, propagation would take the second as soon as the first has failed. */
    propagate_symmetry(s, place_of(decision));
}

static void flip_at_conflict(Solver *s, int number) {
    note_conflict(s);
    flip(s, number);
}

static void handle_conflict(Solver *s) {
    int conflict_level = level_of_conflict(s);
    note_reason(s, s->reason, s->antecedents.size, s->attempted);
    if (conflict_level <= s->assumption_level) {
        analyze_final(s, conflict_level);
        return;
    }
    if (conflict_level <= s->backtrack_level) {
        flip_at_conflict(s, conflict_level);
        return;
    }
    if (s->found > CDCL_DENSE_COMPLETIONS * s->conflicts)
        flip_at_conflict(s, conflict_level);
    else if (s->rules.lookahead && !s->found)
        refute_decision(s, conflict_level);
    else
        learn(s, conflict_level);
    s->conflicts++;
    s->conflict_level = level(s);
    decay_activities(s);
    if (s->reducible > s->reduce_at)
        reduce(s);
}

#endif
