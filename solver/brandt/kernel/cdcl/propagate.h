/* Propagation: which propagator hears of which assignment.
 *
 * The trail is read twice. The first pass makes the cheap implications, which fill a place. Only when it has none left
 * does the second take a step, and rule values out. A table that follows from its entries is full before that starts.
 */
#ifndef CDCL_PROPAGATE_H
#define CDCL_PROPAGATE_H

#include "associativity.h"
#include "clauses.h"
#include "division.h"
#include "instances.h"
#include "inverse.h"
#include "structure.h"

/* ---- the first pass ---- */

/* A place holds some value. */
static inline bool force_last_value(Solver *s, int place) {
    if (s->domain_size[place] > 1 || s->lines[place] != UNKNOWN)
        return true;
    s->origin = BY_DOMAIN;
    return at_least_one(s, values_of(s, place), s->n + 1);
}

static inline bool force_from_cell(Solver *s, Literal literal, int x, int y) {
    int value = value_of(literal);
    if (s->rules.units != 1 && !propagate_to_ends(s, literal, x, y))
        return false;
    if (value == s->n || !s->rules.associative)
        return true;
    return propagate_associativity(s, (Cell){x, y, value}, false);
}

static inline bool force_from_row(Solver *s, Literal literal, int line, int x) {
    if (s->rules.units && literal == is_unit(s, x) && !count_units(s))
        return false;
    if (line == INVERSE || s->rules.units == 1)
        return true;
    if (!propagate_from_end(s, literal, line, x))
        return false;
    return !s->rules.division || s->rules.advising || room_for_components(s);
}

static bool force(Solver *s, Literal literal) {
    int place = place_of(literal);
    if (is_negative(literal))
        return force_last_value(s, place);
    int x = place / s->n;
    int y = place % s->n;
    if (!propagate_clauses(s, negation(literal)) || !propagate_laws(s, place))
        return false;
    if (s->rules.inverse_row && !propagate_inverse(s, y))
        return false;
    if (!is_cell(s, place))
        return force_from_row(s, literal, x - s->n, y);
    if (s->rules.inverse_row && !propagate_inverse(s, x))
        return false;
    return force_from_cell(s, literal, x, y);
}

/* ---- the second pass ---- */

static bool narrow_from_lost_value(Solver *s, int place, int value) {
    if (!propagate_clauses(s, holds(place, value)))
        return false;
    int x = place / s->n;
    int y = place % s->n;
    if (is_cell(s, place)) {
        if (value == s->n)
            return s->rules.units == 1 || propagate_to_ends(s, lacks(place, value), x, y);
        return !s->rules.division || (stands_somewhere(s, SOURCE, x, value) && stands_somewhere(s, TARGET, y, value));
    }
    int line = x - s->n;
    if (s->rules.units && holds(place, value) == is_unit(s, y) && !count_units(s))
        return false;
    return line == INVERSE || s->rules.units == 1 || propagate_from_end(s, lacks(place, value), line, y);
}

static bool narrow(Solver *s, Literal literal) {
    int place = place_of(literal);
    int value = value_of(literal);
    if (is_negative(literal))
        return narrow_from_lost_value(s, place, value);
    int old_domain = s->narrowed_domains;
    s->narrowed_domains += s->words;
    assert(has(s->old_domains.at + old_domain, value));
    if (s->watches[place] || s->rules.division || !is_cell(s, place)) {
        EACH(s, other, s->old_domains.at[old_domain + w]) {
            if (other != value && !narrow_from_lost_value(s, place, other))
                return false;
        }
    }
    if (!is_cell(s, place) || value == s->n)
        return true;
    Cell cell = {place / s->n, place % s->n, value};
    if (s->rules.division && !stands_once(s, cell))
        return false;
    bool is_full = s->old_domains.size == s->places * s->words;
    return is_full || !s->rules.associative || propagate_associativity(s, cell, true);
}

/* Go on until nothing more follows, there is a conflict, or the work is spent. Returns whether it was the first. */
static bool propagate(Solver *s, int64_t until) {
    while (!s->conflict && s->work < until) {
        assert(s->narrowed <= s->forced && s->reason == s->antecedents.size);
        s->attempted = NO_LITERAL;
        if (s->forced < s->trail.size)
            force(s, s->trail.at[s->forced++].literal);
        else if (s->narrowed < s->trail.size)
            narrow(s, s->trail.at[s->narrowed++].literal);
        else if (has_unjudged_instance(s))
            judge_next_instance(s);
        else
            return true;
    }
    return false;
}

#endif
