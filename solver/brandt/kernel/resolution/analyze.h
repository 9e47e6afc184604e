/* Assigning literals, and deriving clauses. Each derived clause gets the chain whose resolution gives exactly it. */
#ifndef RESOLUTION_ANALYZE_H
#define RESOLUTION_ANALYZE_H

#include "prover.h"

/* A false literal has come into the clause that is being derived. */
static void see(Prover *p, Literal literal) {
    Variable *variable = variable_of(p, literal);
    assert(value_of(p, literal) < 0);
    if (variable->seen)
        return;
    variable->seen = true;
    PUSH(p, p->seen, abs(literal));
    if (variable->level == 0)
        return;
    raise_activity(p, variable, p->bump);
    if (variable->level == p->levels.size)
        p->open++;
    else
        PUSH(p, p->learnt, literal);
}

/* Add the reason of a literal to the chain, and see its other literals. For a conflict, see that one too. */
static void link_reason(Prover *p, Reason reason, Literal implied) {
    if (reason.clause == NO_CLAUSE) {
        assert(reason.rival > 0 && implied < 0);
        PUSH(p, p->chains, implied);
        PUSH(p, p->chains, -reason.rival);
        see(p, -reason.rival);
        return;
    }
    PUSH(p, p->chains, reason.clause);
    int size = p->clauses.at[reason.clause].size;
    p->work += size;
    for (int k = 0; k < size; k++)
        if (literals_of(p, reason.clause)[k] != implied)
            see(p, literals_of(p, reason.clause)[k]);
}

static void start_chain(Prover *p) {
    p->chain_start = p->chains.size;
    p->learnt.size = 0;
    p->open = 0;
}

/* Resolve away what is false at level 0. The new clause has the literals of `learnt`. */
static int end_chain(Prover *p) {
    while (p->seen.size) {
        Variable *variable = variable_of(p, POP(p->seen));
        variable->seen = false;
        if (variable->level == 0)
            PUSH(p, p->chains, variable->reason.clause);
    }
    Clause clause = {p->literals.size, p->learnt.size, p->chain_start, p->chains.size - p->chain_start};
    for (int k = 0; k < p->learnt.size; k++)
        PUSH(p, p->literals, p->learnt.at[k]);
    PUSH(p, p->clauses, clause);
    return p->clauses.size - 1;
}

static inline void assign(Prover *p, Literal literal, Reason reason) {
    assert(value_of(p, literal) == 0);
    if (p->levels.size == 0 && (reason.clause == NO_CLAUSE || p->clauses.at[reason.clause].size > 1)) {
        start_chain(p);
        link_reason(p, reason, literal);
        PUSH(p, p->learnt, literal);
        reason.clause = end_chain(p);
    }
    Variable *variable = variable_of(p, literal);
    variable->value = literal > 0 ? 1 : -1;
    variable->level = p->levels.size;
    variable->reason = reason;
    PUSH(p, p->trail, literal);
}

static void backtrack(Prover *p, int kept) {
    if (kept >= p->levels.size)
        return;
    while (p->trail.size > p->levels.at[kept]) {
        int variable = abs(POP(p->trail));
        p->variables.at[variable].value = 0;
        enter_heap(p, variable);
    }
    p->levels.size = kept;
    p->propagated = p->trail.size;
}

static inline bool is_decision(const Variable *variable) {
    return variable->reason.clause == NO_CLAUSE && variable->reason.rival == 0;
}

/* Resolve to the first unique implication point, which then comes first in `learnt`. */
static void resolve_this_level(Prover *p) {
    for (int position = p->trail.size - 1;; position--) {
        Literal literal = p->trail.at[position];
        if (!variable_of(p, literal)->seen)
            continue;
        if (--p->open > 0) {
            link_reason(p, variable_of(p, literal)->reason, literal);
            continue;
        }
        PUSH(p, p->learnt, -literal);
        p->learnt.at[p->learnt.size - 1] = p->learnt.at[0];
        p->learnt.at[0] = -literal;
        return;
    }
}

/* A value that a group has ruled out gives way to the one value that did so, which shortens the clause. */
static void resolve_groups(Prover *p) {
    int kept = 1;
    for (int k = 1; k < p->learnt.size; k++) {
        Literal literal = p->learnt.at[k];
        Reason reason = variable_of(p, literal)->reason;
        if (reason.clause == NO_CLAUSE && reason.rival)
            link_reason(p, reason, -literal);
        else
            p->learnt.at[kept++] = literal;
    }
    p->learnt.size = kept;
}

/* An assumption is false. Resolve until only assumptions are left. */
static int deny_assumptions(Prover *p, Literal assumption) {
    const Variable *failed = variable_of(p, assumption);
    if (failed->level == 0)
        return failed->reason.clause;
    assert(!is_decision(failed));
    start_chain(p);
    link_reason(p, failed->reason, -assumption);
    for (int position = p->trail.size - 1; position >= p->levels.at[0]; position--) {
        Literal literal = p->trail.at[position];
        if (variable_of(p, literal)->seen && !is_decision(variable_of(p, literal)))
            link_reason(p, variable_of(p, literal)->reason, literal);
    }
    p->learnt.size = 0;
    PUSH(p, p->learnt, -assumption);
    for (int k = 0; k < p->seen.size; k++) {
        const Variable *variable = variable_of(p, p->seen.at[k]);
        if (variable->level > 0 && is_decision(variable))
            PUSH(p, p->learnt, -variable->value * p->seen.at[k]);
    }
    return end_chain(p);
}

#endif
