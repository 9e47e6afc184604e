/* Elements that nothing names are alike, so a value that fails for one of them fails for all.
 *
 * This is the least number heuristic (Zhang and Zhang, "SEM: a system for enumerating models", 1995) as a propagator,
 * so that learnt clauses stay true. With a·a = b given, say a·b = c has failed. Then so does a·b = d.
 */
#ifndef CDCL_SYMMETRY_H
#define CDCL_SYMMETRY_H

#include "analyze.h"

static inline void strike_elements_of(const Solver *s, Word *alike, int place) {
    strike(alike, place % s->n);
    if (is_cell(s, place))
        strike(alike, place / s->n);
}

static inline void strike_names(const Solver *s, Word *alike, Literal literal) {
    strike_elements_of(s, alike, place_of(literal));
    strike(alike, value_of(literal));
}

/* The elements that neither the problem, an assumption nor a decision names. */
static void find_alike(const Solver *s, Word *alike) {
    memcpy(alike, s->unnamed, sizeof s->unnamed);
    for (int number = s->assumption_level + 1; number <= level(s) && least_in(s, alike) >= 0; number++)
        strike_names(s, alike, s->trail.at[start_of_level(s, number)].literal);
}

/* Rule out at this place the values that are like one that is ruled out. Returns whether there were any. */
static bool propagate_symmetry(Solver *s, int place) {
    assert(!s->found); /* A flipped decision would tell elements apart. */
    const Word *values = domain(s, place);
    Word alike[MOST_WORDS];
    find_alike(s, alike);
    strike_elements_of(s, alike, place);
    Word lost[MOST_WORDS];
    Word kept[MOST_WORDS];
    for (int w = 0; w < s->words; w++) {
        lost[w] = alike[w] & ~values[w];
        kept[w] = alike[w] & values[w];
    }
    if (least_in(s, lost) < 0 || least_in(s, kept) < 0)
        return false;

    /* The decisions and assumptions from which that value's failure follows are the antecedents for the others. */
    Ints *causes = &s->clause;
    causes->size = 0;
    mark(s, *position_of(s, holds(place, least_in(s, lost))), SEEN);
    mark_ancestors(s);
    for (int k = 0; k < s->marked.size; k++)
        if (is_decision(s, s->marked.at[k]) || s->trail.at[s->marked.at[k]].assumed)
            PUSH(s, *causes, s->marked.at[k]);
    unmark_all(s);
    s->origin = BY_SYMMETRY;
    EACH(s, value, kept[w]) {
        for (int k = 0; k < causes->size; k++)
            PUSH(s, s->antecedents, causes->at[k]);
        imply(s, lacks(place, value));
    }
    return true;
}

#endif
