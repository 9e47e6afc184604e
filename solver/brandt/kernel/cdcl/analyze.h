/* Conflict analysis: the first unique implication point, recursive minimisation, and the backjump.
 *
 * As in Eén and Sörensson, "An Extensible SAT-solver" (2003).
 */
#ifndef CDCL_ANALYZE_H
#define CDCL_ANALYZE_H

#include "advice.h"
#include "clauses.h"

enum { UNMARKED, SEEN, REMOVABLE, NOT_REMOVABLE };

static inline void mark(Solver *s, int position, int how) {
    if (s->trail.at[position].mark == UNMARKED)
        PUSH(s, s->marked, position);
    s->trail.at[position].mark = how;
}

static inline void unmark_all(Solver *s) {
    while (s->marked.size)
        s->trail.at[POP(s->marked)].mark = UNMARKED;
}

/* Mark all that the marked assignments follow from. Their positions are then in `marked`. */
static void mark_ancestors(Solver *s) {
    for (int k = 0; k < s->marked.size; k++) {
        int position = s->marked.at[k];
        if (position == 0)
            continue;
        int end = reason_end(s, position);
        s->work += end - s->trail.at[position].reason;
        for (int antecedent = s->trail.at[position].reason; antecedent < end; antecedent++)
            mark(s, s->antecedents.at[antecedent], SEEN);
    }
}

/* Where nothing is learnt, z3 must go the whole way from the decisions to the marked assignments. */
static void note_ancestors(Solver *s) {
    mark_ancestors(s);
    for (int k = 0; k < s->marked.size; k++) {
        Assignment *assignment = s->trail.at + s->marked.at[k];
        if (assignment->level > 0)
            note_assignment(s, s->marked.at[k]);
        assignment->needed = true;
    }
    unmark_all(s);
}

static void note_conflict(Solver *s) {
    if (!s->rules.advising)
        return;
    for (int k = s->reason; k < s->antecedents.size; k++)
        mark(s, s->antecedents.at[k], SEEN);
    note_ancestors(s);
}

static void note_completion(Solver *s) {
    if (!s->rules.advising)
        return;
    for (int position = 1; position < s->trail.size; position++)
        if (!is_negative(s->trail.at[position].literal))
            mark(s, position, SEEN);
    note_ancestors(s);
}

/* The highest level in the conflict. It may lie below the present one, as not every implication is made at once. */
static int level_of_conflict(const Solver *s) {
    assert(s->conflict);
    int highest = 0;
    for (int k = s->reason; k < s->antecedents.size; k++)
        if (s->trail.at[s->antecedents.at[k]].level > highest)
            highest = s->trail.at[s->antecedents.at[k]].level;
    return highest;
}

/* Resolve until one assignment of the conflict's level is left. `clause` gets its position, and the earlier ones. */
static void find_first_uip(Solver *s, int conflict_level) {
    int from = s->reason;
    int to = s->antecedents.size;
    int position = s->trail.size;
    int open = 0; /* the assignments of that level that are seen and not resolved */
    float bump_of_lost_value = s->bump * (is_struggling(s) ? (float)CDCL_LOST_VALUE_BUMP : 1);
    s->clause.size = 0;
    PUSH(s, s->clause, 0);
    while (true) {
        s->work += to - from;
        for (int k = from; k < to; k++) {
            int antecedent = s->antecedents.at[k];
            const Assignment *assignment = s->trail.at + antecedent;
            assert(antecedent < position && assignment->level <= conflict_level);
            if (assignment->mark || assignment->level == 0)
                continue;
            mark(s, antecedent, SEEN);
            s->activity[place_of(assignment->literal)] +=
                is_negative(assignment->literal) ? bump_of_lost_value : s->bump;
            if (assignment->level == conflict_level)
                open++;
            else
                PUSH(s, s->clause, antecedent);
        }
        do
            position--;
        while (!s->trail.at[position].mark);
        assert(open > 0 && s->trail.at[position].level == conflict_level);
        if (--open == 0)
            break;
        assert(!is_decision(s, position) && !s->trail.at[position].flipped);
        note_assignment(s, position);
        from = s->trail.at[position].reason;
        to = reason_end(s, position);
    }
    s->clause.at[0] = position;
}

/* Does the assignment follow from those that were seen? */
static bool is_removable(Solver *s, int position, int depth) {
    int start = s->trail.at[position].reason;
    int end = reason_end(s, position);
    if (start == end || depth > CDCL_MINIMIZE_DEPTH)
        return false;
    for (int k = start; k < end; k++) {
        int antecedent = s->antecedents.at[k];
        int how = s->trail.at[antecedent].mark;
        if (s->trail.at[antecedent].level == 0 || how == SEEN || how == REMOVABLE)
            continue;
        bool removable = how == UNMARKED && is_removable(s, antecedent, depth + 1);
        mark(s, antecedent, removable ? REMOVABLE : NOT_REMOVABLE);
        if (!removable)
            return false;
    }
    note_assignment(s, position);
    return true;
}

/* Drop what is removable. The latest of the rest comes second, where it will be watched. */
static void minimize(Solver *s) {
    int32_t *positions = s->clause.at;
    int kept = 1;
    for (int k = 1; k < s->clause.size; k++) {
        int position = positions[k];
        if (is_removable(s, position, 0))
            continue;
        positions[kept] = position;
        if (position > positions[1]) {
            positions[kept] = positions[1];
            positions[1] = position;
        }
        kept++;
    }
    s->clause.size = kept;
}

/* The literal block distance: how many levels the clause spans (Audemard and Simon, 2009). */
static int lbd_of_clause(Solver *s) {
    assert(s->marked.size == 0);
    for (int k = 0; k < s->clause.size; k++)
        mark(s, start_of_level(s, s->trail.at[s->clause.at[k]].level), SEEN);
    int lbd = s->marked.size;
    unmark_all(s);
    return lbd;
}

/* Learn a clause, and jump back to where it implies a literal, but not below the backtrack level. */
static void learn(Solver *s, int conflict_level) {
    Ints *clause = &s->clause;
    assert(conflict_level > s->backtrack_level);
    find_first_uip(s, conflict_level);
    minimize(s);
    unmark_all(s);
    int lbd = lbd_of_clause(s);
    int jump = clause->size > 1 ? s->trail.at[clause->at[1]].level : 0;
    assert(jump < conflict_level);
    for (int k = 0; k < clause->size; k++)
        clause->at[k] = negation(s->trail.at[clause->at[k]].literal);
    backtrack(s, jump > s->backtrack_level ? jump : s->backtrack_level);
    if (clause->size > 1) {
        store_clause(s, clause->at, clause->size, lbd);
        s->reducible += lbd > CDCL_KEPT_LBD;
    } else if (level(s) > 0) {
        PUSH(s, s->learnt_units, clause->at[0]);
    }
    imply_first(s, clause->at, clause->size);
}

#endif
