/* Elements that nothing names are alike, so a value that fails for one of them fails for all.
 *
 * This is the least number heuristic (Zhang and Zhang, "SEM: a system for enumerating models", 1995), drawn as a
 * deduction so that lessons stay true. With a·a = b given, say a·b = c has failed. Then so does a·b = d.
 */
#ifndef SEARCH_SYMMETRY_H
#define SEARCH_SYMMETRY_H

#include "search_clauses.h"

static inline void strike(Word *set, int k) { set[k >> 6] &= ~((Word)1 << (k & 63)); }

static inline void strike_names(const Search *s, Word *alike, Literal literal) {
    int place = place_of(literal);
    strike(alike, place % s->n), strike(alike, value_of(literal));
    if (is_cell(s, place)) strike(alike, place / s->n);
}

/* Rule out at this place the values that are like one that is ruled out. Returns whether there were any. */
static bool rule_out_alike(Search *s, int place) {
    Word alike[MOST_ELEMENTS / 64 + 1], lost = 0, kept = 0;
    const Word *values = values_at(s, place);
    memcpy(alike, s->unnamed, sizeof alike);
    strike_names(s, alike, holds(place, s->n));
    for (int k = 0; k < level(s); k++) strike_names(s, alike, s->events.at[s->decisions.at[k].events].literal);
    for (int w = 0; w < s->words; w++) lost |= alike[w] & ~values[w], kept |= alike[w] & values[w];
    if (!lost || !kept) return false;

    /* Find the decisions from which that value's failure follows. They are the premises for the others. */
    Numbers *causes = &s->lesson;
    causes->size = 0;
    EACH(s, value, alike[w] & ~values[w])
        if (!s->marked.size) mark(s, *event_of(s, holds(place, value)), IN_CONFLICT);
    for (int k = 0; k < s->marked.size; k++) {
        int event = s->marked.at[k], end = event ? premises_end(s, event) : 0;
        const Event *e = s->events.at + event;
        s->work += end - e->premises;
        if (!e->level || s->decisions.at[e->level - 1].events == event) {
            if (event) PUSH(s, *causes, event);
        } else
            for (int premise = e->premises; premise < end; premise++) mark(s, s->premises.at[premise], IN_CONFLICT);
        if (e->level) trace_event(s, event);
    }
    unmark(s);
    EACH(s, value, alike[w] & values[w]) {
        for (int k = 0; k < causes->size; k++) PUSH(s, s->premises, causes->at[k]);
        conclude(s, lacks(place, value));
    }
    return true;
}

#endif
