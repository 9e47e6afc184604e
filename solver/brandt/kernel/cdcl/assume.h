/* Incremental solving: entries are assumed and dropped again, and the learnt clauses stay.
 *
 * All assumptions share level 1. A refutation yields a core: those among them that it rests on.
 */
#ifndef CDCL_ASSUME_H
#define CDCL_ASSUME_H

#include "decide.h"
#include "restart.h"
#include "symmetry.h"

/* Return to level 0. The new assumptions are assigned as soon as all that follows there is known. */
static void set_assumptions(Solver *s, const Literal *literals, int count) {
    assert(s->assumption_level || !s->found); /* Clauses that were learnt under a flip at level 0 depend on it. */
    assert(!s->path.size && !s->rules.advising);
    s->found = 0;
    s->target = NULL;
    s->core.size = 0;
    s->exhausted = s->inconsistent;
    if (s->conflict && level(s) == 0)
        return;
    backtrack(s, 0);
    s->backtrack_level = 0;
    s->origin = BY_CLAUSE;
    while (s->learnt_units.size && !s->conflict)
        imply(s, POP(s->learnt_units));
    s->assumptions.size = 0;
    for (int k = 0; k < count; k++)
        PUSH(s, s->assumptions, literals[k]);
    s->assuming = true;
}

/* Add to the core the assumptions that the marked assignments follow from. */
static void add_to_core(Solver *s) {
    mark_ancestors(s);
    for (int k = 0; k < s->marked.size; k++)
        if (s->trail.at[s->marked.at[k]].assumed)
            PUSH(s, s->core, s->trail.at[s->marked.at[k]].literal);
    unmark_all(s);
}

/* The conflict needs no decision. */
static void analyze_final(Solver *s, int conflict_level) {
    assert(s->conflict && conflict_level <= s->assumption_level);
    s->exhausted = true;
    s->inconsistent = conflict_level == 0;
    for (int k = s->reason; k < s->antecedents.size && !s->inconsistent; k++)
        mark(s, s->antecedents.at[k], SEEN);
    add_to_core(s);
}

/* Each set of assumptions is a new table to the heuristics. Only the saved phases stay, since the last completion is
 * often close to the next. */
static void start_heuristics(Solver *s) {
    rank_elements(s);
    start_activities(s);
    s->conflicts = 0;
    s->conflict_level = 0;
    s->restarts = 0;
    s->restart_at = CDCL_RESTART_INTERVAL;
}

static void assign_assumptions(Solver *s) {
    assert(level(s) == 0);
    open_level(s);
    s->assuming = false;
    s->assumption_level = 1;
    s->backtrack_level = 1;
    memcpy(s->unnamed, s->unnamed_by_problem, sizeof s->unnamed);
    for (int k = 0; k < s->assumptions.size; k++) {
        Literal literal = s->assumptions.at[k];
        if (is_true(s, literal))
            continue;
        Literal rival = rival_of(s, literal);
        if (rival != NO_LITERAL) {
            s->exhausted = true;
            PUSH(s, s->core, literal);
            mark(s, *position_of(s, rival), SEEN);
            add_to_core(s);
            return;
        }
        assign(s, literal);
        last_assignment(s)->assumed = true;
        strike_names(s, s->unnamed, literal);
    }
    start_heuristics(s);
}

#endif
