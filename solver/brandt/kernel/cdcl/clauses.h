/* Clauses with two watched literals: those of encode.h, and those that are learnt.
 *
 * In the arena a clause is its size, its LBD, and its literals, of which the first two are watched.
 */
#ifndef CDCL_CLAUSES_H
#define CDCL_CLAUSES_H

#include "trail.h"

enum { SIZE, LBD, LITERALS }; /* offsets in a clause */
enum { BLOCK = 16 };          /* literals whose lists are made together; few of a large table's are ever watched */
enum { IRREDUNDANT = 0 };     /* the LBD of a clause that was not learnt */

static inline int blocks_of_a_place(const Solver *s) {
    return 2 * s->n / BLOCK + 1;
}

/* NULL if no clause has watched a literal of its block. */
static inline Watches *watches_of(const Solver *s, Literal literal) {
    Watches **blocks = s->watches[place_of(literal)];
    Watches *block = blocks ? blocks[within_place(literal) / BLOCK] : NULL;
    return block ? block + within_place(literal) % BLOCK : NULL;
}

static void watch(Solver *s, Literal literal, int clause, Literal blocker) {
    int place = place_of(literal);
    if (!s->watches[place])
        s->watches[place] = zeros(s, blocks_of_a_place(s), sizeof(Watches *));
    Watches **block = s->watches[place] + within_place(literal) / BLOCK;
    if (!*block)
        *block = zeros(s, BLOCK, sizeof(Watches));
    PUSH(s, (*block)[within_place(literal) % BLOCK], (Watch){clause, blocker});
}

static void store_clause(Solver *s, const Literal *literals, int size, int lbd) {
    assert(size >= 2);
    int clause = s->arena.size;
    PUSH(s, s->arena, size);
    PUSH(s, s->arena, lbd);
    for (int k = 0; k < size; k++)
        PUSH(s, s->arena, literals[k]);
    const Literal *stored = s->arena.at + clause + LITERALS;
    watch(s, stored[0], clause, stored[1]);
    watch(s, stored[1], clause, stored[0]);
}

/* All literals of the clause but the first are false. */
static bool imply_first(Solver *s, const Literal *literals, int size) {
    s->origin = BY_CLAUSE;
    for (int k = 1; k < size; k++)
        because(s, negation(literals[k]));
    return imply(s, literals[0]);
}

/* Add a clause before the search starts. */
static void add_clause(Solver *s, const Literal *literals, int size) {
    assert(level(s) == 0 && s->forced == 1);
    if (s->conflict)
        return;
    Ints *clause = &s->clause;
    clause->size = 0;
    for (int k = 0; k < size; k++) {
        if (is_true(s, literals[k]))
            return;
        if (!is_false(s, literals[k]))
            PUSH(s, *clause, literals[k]);
    }
    int open = clause->size;
    for (int k = 0; k < size; k++)
        if (is_false(s, literals[k]))
            PUSH(s, *clause, literals[k]);
    if (open < 2)
        imply_first(s, clause->at, size);
    else
        store_clause(s, clause->at, size, IRREDUNDANT);
}

/* The watched literal has become false. Returns whether the clause goes on watching it, for want of another. */
static inline bool visit_clause(Solver *s, Watch *visit, Literal falsified) {
    int size = s->arena.at[visit->clause + SIZE];
    Literal *literals = s->arena.at + visit->clause + LITERALS;
    if (literals[0] == falsified) {
        literals[0] = literals[1];
        literals[1] = falsified;
    }
    assert(literals[1] == falsified);
    visit->blocker = literals[0];
    if (is_true(s, literals[0]))
        return true;
    int next = 2;
    while (next < size && is_false(s, literals[next]))
        next++;
    s->work += next;
    if (next == size) {
        imply_first(s, literals, size);
        return true;
    }
    literals[1] = literals[next];
    literals[next] = falsified;
    watch(s, literals[1], visit->clause, literals[0]);
    return false;
}

static inline bool propagate_clauses(Solver *s, Literal falsified) {
    assert(is_false(s, falsified));
    Watches *watches = watches_of(s, falsified);
    if (!watches)
        return true;
    int kept = 0;
    s->work += watches->size;
    for (int k = 0; k < watches->size; k++) {
        Watch visit = watches->at[k];
        if (s->conflict || is_true(s, visit.blocker) || visit_clause(s, &visit, falsified))
            watches->at[kept++] = visit;
    }
    watches->size = kept;
    return !s->conflict;
}

#endif
