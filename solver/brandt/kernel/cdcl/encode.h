/* The given entries, and the axioms that take few clauses. The other axioms have propagators. */
#ifndef CDCL_ENCODE_H
#define CDCL_ENCODE_H

#include "clauses.h"
#include "structure.h"

static void add_unit_clause(Solver *s, Literal literal) {
    add_clause(s, &literal, 1);
}

static void add_implication(Solver *s, Literal premise, Literal conclusion) {
    add_clause(s, (Literal[]){negation(premise), conclusion}, 2);
}

static inline Literal source_is(const Solver *s, int x, int u) {
    return holds(in_line(s, SOURCE, x), u);
}

static inline Literal target_is(const Solver *s, int x, int u) {
    return holds(in_line(s, TARGET, x), u);
}

#define EACH_PAIR(s, x, u)                                                                                             \
    for (int x = 0; x < (s)->n; x++)                                                                                   \
        for (int u = 0; u < (s)->n; u++)

/* Without identities the rows are left to `encode_equal_ends`. */
static void encode_entries(Solver *s, const Entry *lines) {
    int places = s->rules.identities ? s->places : s->n * s->n;
    for (int place = 0; place < places; place++)
        if (lines[place] != UNKNOWN)
            add_unit_clause(s, holds(place, as_value(s, lines[place])));
}

/* Each source and each target is a unit. A sole unit is the source and the target of every element. */
static void encode_ends(Solver *s) {
    EACH_PAIR(s, x, u) {
        add_implication(s, source_is(s, x, u), is_unit(s, u));
    }
    EACH_PAIR(s, x, u) {
        if (x != u)
            add_implication(s, target_is(s, x, u), is_unit(s, u));
    }
    if (s->rules.units != 1)
        return;
    EACH_PAIR(s, x, u) {
        add_implication(s, is_unit(s, u), source_is(s, x, u));
    }
    EACH_PAIR(s, x, u) {
        if (x != u)
            add_implication(s, is_unit(s, u), target_is(s, x, u));
    }
}

static void encode_identities(Solver *s, const int32_t *named_units, int count) {
    for (int k = 0; k < count; k++)
        add_unit_clause(s, is_unit(s, named_units[k]));
    for (int u = 0; u < s->n; u++)
        add_implication(s, is_unit(s, u), source_is(s, u, u));
    EACH_PAIR(s, x, u) {
        add_implication(s, source_is(s, x, u), holds(u * s->n + x, x));
    }
    EACH_PAIR(s, x, u) {
        add_implication(s, target_is(s, x, u), holds(x * s->n + u, x));
    }
}

/* Without identities any element can stand for a unit. So that each product is found once, a unit is named after the
 * first element that has it as its target. It is also the source of some element. */
static void encode_names_of_units(Solver *s) {
    EACH_PAIR(s, x, u) {
        if (u > x)
            add_unit_clause(s, negation(target_is(s, x, u)));
    }
    for (int u = 0; u < s->n; u++) {
        Literal clause[1 + MOST_ELEMENTS];
        clause[0] = negation(is_unit(s, u));
        for (int x = 0; x < s->n; x++)
            clause[1 + x] = source_is(s, x, u);
        add_clause(s, clause, 1 + s->n);
    }
}

/* Under those names, all that counts of the sources and targets that are given is which of them are equal. */
static void encode_equal_ends(Solver *s, const Entry *lines) {
    int leaders[MOST_ELEMENTS]; /* the first place with each of the given names */
    int count = 0;
    for (int place = in_line(s, SOURCE, 0); place < in_line(s, INVERSE, 0); place++) {
        if (lines[place] == UNKNOWN)
            continue;
        assert(0 <= lines[place] && lines[place] < s->n); /* so there are at most n leaders */
        int equal = 0;
        while (equal < count && lines[leaders[equal]] != lines[place])
            equal++;
        for (int u = 0; u < s->n; u++) {
            if (equal < count) {
                add_implication(s, holds(place, u), holds(leaders[equal], u));
                add_implication(s, holds(leaders[equal], u), holds(place, u));
            } else {
                for (int k = 0; k < count; k++)
                    add_implication(s, holds(leaders[k], u), lacks(place, u));
            }
        }
        if (equal == count)
            leaders[count++] = place;
    }
}

/* In an associative table with division, each element has an inverse. */
static void encode_inverses(Solver *s) {
    for (int x = 0; x < s->n; x++)
        add_unit_clause(s, lacks(in_line(s, INVERSE, x), s->n));
}

static void encode_axioms(Solver *s, const Entry *lines, const int32_t *named_units, int count) {
    encode_ends(s);
    if (s->rules.identities) {
        encode_identities(s, named_units, count);
    } else {
        encode_names_of_units(s);
        encode_equal_ends(s, lines);
    }
    if (s->rules.inverse_row && s->rules.associative && s->rules.division)
        encode_inverses(s);
}

#endif
