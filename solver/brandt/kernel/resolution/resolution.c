/* Refuting plain clauses by conflict-driven clause learning, with a resolution proof.
 *
 * It knows nothing of tables. Beside clauses it takes groups of variables of which at most one is true, since their
 * pairs would be too many to list. It forgets no clause, as the proof needs them all. It always tries "true" first:
 * that fills a cell, where "false" would only rule out one value.
 */
#include "analyze.h"

enum { PAUSED, SATISFIED, REFUTED, NO_MEMORY };

/* Inside a function that calls setjmp, its variables would be kept out of registers. */
#define NOT_INLINED static __attribute__((noinline))

/* A false clause: the `reason`, which would have implied the false `literal`. */
typedef struct {
    Reason reason;
    Literal literal;
} Conflict;

static const Conflict NO_CONFLICT = {{NO_CLAUSE, 0}, 0};

/* ---- propagating ---- */

static inline void watch(Prover *p, Literal literal, int clause, Literal blocker) {
    PUSH(p, variable_of(p, literal)->watches[literal < 0], (Watch){clause, blocker});
}

static void watch_first_two(Prover *p, int clause) {
    const Literal *literals = literals_of(p, clause);
    watch(p, literals[0], clause, literals[1]);
    watch(p, literals[1], clause, literals[0]);
}

static Conflict propagate_groups(Prover *p, int winner) {
    const Variable *variable = variable_of(p, winner);
    Reason reason = {NO_CLAUSE, winner};
    for (int k = 0; k < variable->groups; k++) {
        for (const int32_t *other = p->members.at + variable->group[k]; *other; other++) {
            p->work++;
            if (value_of(p, *other) == 0)
                assign(p, -*other, reason);
            else if (value_of(p, *other) > 0 && *other != winner)
                return (Conflict){reason, -*other};
        }
    }
    return NO_CONFLICT;
}

/* The second literal of the clause is false. Is there another to watch in its place? */
static inline bool moves_watch(Prover *p, int clause) {
    Literal *literals = literals_of(p, clause);
    for (int k = 2; k < p->clauses.at[clause].size; k++) {
        Literal other = literals[k];
        if (value_of(p, other) < 0)
            continue;
        literals[k] = literals[1];
        literals[1] = other;
        watch(p, other, clause, literals[0]);
        return true;
    }
    return false;
}

static Conflict propagate_clauses(Prover *p, Literal falsified) {
    Watches *watches = variable_of(p, falsified)->watches + (falsified < 0);
    Conflict conflict = NO_CONFLICT;
    int kept = 0;
    p->work += 1 + watches->size;
    for (int k = 0; k < watches->size; k++) {
        Watch each = watches->at[k];
        if (conflict.literal || value_of(p, each.blocker) > 0) {
            watches->at[kept++] = each;
            continue;
        }
        Literal *literals = literals_of(p, each.clause);
        Literal first = literals[0] == falsified ? literals[1] : literals[0];
        literals[0] = first;
        literals[1] = falsified;
        if (value_of(p, first) <= 0 && moves_watch(p, each.clause))
            continue;
        watches->at[kept++] = (Watch){each.clause, first};
        if (value_of(p, first) == 0)
            assign(p, first, (Reason){each.clause, 0});
        else if (value_of(p, first) < 0)
            conflict = (Conflict){{each.clause, 0}, first};
    }
    watches->size = kept;
    return conflict;
}

static Conflict propagate(Prover *p) {
    Conflict conflict = NO_CONFLICT;
    while (!conflict.literal && p->propagated < p->trail.size) {
        Literal literal = p->trail.at[p->propagated++];
        if (literal > 0)
            conflict = propagate_groups(p, literal);
        if (!conflict.literal)
            conflict = propagate_clauses(p, -literal);
    }
    return conflict;
}

/* ---- searching ---- */

/* Put the latest of the other literals second, where it will be watched. Returns its level. */
static int level_to_jump_to(Prover *p) {
    Literal *literals = p->learnt.at;
    for (int k = 2; k < p->learnt.size; k++) {
        Literal literal = literals[k];
        if (variable_of(p, literal)->level <= variable_of(p, literals[1])->level)
            continue;
        literals[k] = literals[1];
        literals[1] = literal;
    }
    return p->learnt.size > 1 ? variable_of(p, literals[1])->level : 0;
}

static void learn(Prover *p, Conflict conflict) {
    start_chain(p);
    link_reason(p, conflict.reason, conflict.literal);
    see(p, conflict.literal);
    if (p->levels.size == 0) {
        p->empty = end_chain(p);
        return;
    }
    resolve_this_level(p);
    resolve_groups(p);
    int level = level_to_jump_to(p);
    int clause = end_chain(p);
    backtrack(p, level);
    if (p->clauses.at[clause].size > 1)
        watch_first_two(p, clause);
    assign(p, literals_of(p, clause)[0], (Reason){clause, 0});
    decay_activities(p);
    p->conflicts++;
}

/* The most active variable without a value, or 0. */
static Literal choose(Prover *p) {
    while (p->heap.size) {
        int variable = take_most_active(p);
        if (value_of(p, variable) == 0)
            return variable;
    }
    return 0;
}

NOT_INLINED int search(Prover *p, const Literal *assumptions, int count, int64_t until) {
    while (p->empty == NO_CLAUSE) {
        Conflict conflict = propagate(p);
        if (conflict.literal) {
            learn(p, conflict);
            continue;
        }
        bool is_assuming = p->levels.size < count;
        if (!is_assuming && p->work >= until)
            return PAUSED;
        if (!is_assuming && p->conflicts > p->restart_at) {
            backtrack(p, count);
            p->restart_at = p->conflicts + RESOLUTION_RESTART * luby(++p->restarts);
        }
        Literal next = is_assuming ? assumptions[p->levels.size] : choose(p);
        if (!next)
            return SATISFIED;
        if (value_of(p, next) < 0) {
            p->result = deny_assumptions(p, next);
            return REFUTED;
        }
        PUSH(p, p->levels, p->trail.size);
        if (value_of(p, next) == 0)
            assign(p, next, (Reason){NO_CLAUSE, 0});
    }
    p->result = p->empty;
    return REFUTED;
}

/* ---- taking clauses ---- */

/* Put a new clause's literals, each once, at the end of `literals`, those that are not false first. Returns how many
 * those are, or -1 if the clause is of no use. */
static int copy_literals(Prover *p, const Literal *literals, int size) {
    int start = p->literals.size;
    int open = 0;
    for (int k = 0; k < size; k++) {
        bool is_repeated = false;
        for (int earlier = 0; earlier < k && variable_of(p, literals[k])->seen; earlier++) {
            if (literals[earlier] == -literals[k])
                return -1;
            is_repeated |= literals[earlier] == literals[k];
        }
        if (value_of(p, literals[k]) > 0)
            return -1;
        if (is_repeated)
            continue;
        variable_of(p, literals[k])->seen = true;
        PUSH(p, p->literals, literals[k]);
        if (value_of(p, literals[k]) == 0) {
            p->literals.at[p->literals.size - 1] = p->literals.at[start + open];
            p->literals.at[start + open++] = literals[k];
        }
    }
    return open;
}

NOT_INLINED void add_clause(Prover *p, const Literal *literals, int size, double activity) {
    Clause clause = {.literals = p->literals.size};
    int open = p->empty == NO_CLAUSE ? copy_literals(p, literals, size) : -1;
    for (int k = 0; k < size; k++)
        variable_of(p, literals[k])->seen = false;
    if (open < 0)
        p->literals.size = clause.literals;
    clause.size = p->literals.size - clause.literals;
    PUSH(p, p->clauses, clause);
    Reason reason = {p->clauses.size - 1, 0};
    for (int k = 0; k < open && activity > 0; k++)
        raise_activity(p, variable_of(p, literals_of(p, reason.clause)[k]), activity);
    if (open > 1) {
        watch_first_two(p, reason.clause);
    } else if (open == 1) {
        assign(p, literals_of(p, reason.clause)[0], reason);
    } else if (open == 0 && size == 0) {
        p->empty = reason.clause;
    } else if (open == 0) {
        start_chain(p);
        link_reason(p, reason, 0);
        p->empty = end_chain(p);
    }
}

/* ---- what Python calls. Each returns PAUSED or NO_MEMORY, unless it says otherwise ---- */

EXPORT Prover *resolution_new(void) {
    Prover *p = calloc(1, sizeof *p);
    if (p)
        *p = (Prover){.bump = 1, .empty = NO_CLAUSE, .restart_at = RESOLUTION_RESTART};
    return p;
}

EXPORT void resolution_free(Prover *p) {
    for (int k = 0; k < p->variables.size; k++) {
        free(p->variables.at[k].watches[0].at);
        free(p->variables.at[k].watches[1].at);
    }
    void *owned[] = {
        p->variables.at, p->clauses.at, p->literals.at, p->chains.at, p->members.at,
        p->trail.at,     p->levels.at,  p->heap.at,     p->learnt.at, p->seen.at,
    };
    for (size_t k = 0; k < sizeof owned / sizeof *owned; k++)
        free(owned[k]);
    free(p);
}

/* Have the variables up to this one. */
EXPORT int resolution_reserve(Prover *p, int highest) {
    if (setjmp(p->no_memory))
        return NO_MEMORY;
    while (p->variables.size <= highest) {
        PUSH(p, p->variables, (Variable){.position = -1});
        if (p->variables.size > 1)
            enter_heap(p, p->variables.size - 1);
    }
    return PAUSED;
}

/* So many groups of one size. None of their variables has been propagated yet. */
EXPORT int resolution_group(Prover *p, const int32_t *variables, int count, int size) {
    if (setjmp(p->no_memory))
        return NO_MEMORY;
    for (int group = 0; group < count; group++) {
        int start = p->members.size;
        for (int k = group * size; k < (group + 1) * size; k++) {
            Variable *variable = variable_of(p, variables[k]);
            assert(variable->groups < MOST_GROUPS);
            variable->group[variable->groups++] = start;
            PUSH(p, p->members, variables[k]);
        }
        PUSH(p, p->members, 0);
    }
    return PAUSED;
}

/* So many clauses of one size, whose numbers go to `numbers`. If they `matter`, their variables are decided first. */
EXPORT int resolution_add(Prover *p, const Literal *literals, int count, int size, int matter, int32_t *numbers) {
    if (setjmp(p->no_memory))
        return NO_MEMORY;
    backtrack(p, 0);
    for (int k = 0; k < count; k++) {
        numbers[k] = p->clauses.size;
        add_clause(p, literals + (int64_t)k * size, size, matter ? RESOLUTION_FIRST_ACTIVITY * p->bump : 0);
    }
    return PAUSED;
}

/* Search under the assumptions, anew or from where it paused. It may return SATISFIED or REFUTED too. */
EXPORT int resolution_solve(Prover *p, const Literal *assumptions, int count, int anew, int64_t work) {
    if (setjmp(p->no_memory))
        return NO_MEMORY;
    if (anew)
        backtrack(p, 0);
    return search(p, assumptions, count, p->work + work);
}

/* These return numbers. */

EXPORT int64_t resolution_work(const Prover *p) {
    return p->work;
}

EXPORT int resolution_result(const Prover *p) {
    return p->result;
}

/* How many clauses, literals or links there are. */
EXPORT int resolution_size(const Prover *p, int which) {
    return (int[]){p->clauses.size, p->literals.size, p->chains.size}[which];
}

/* Where they are, until the next call that changes them. */
EXPORT const void *resolution_items(const Prover *p, int which) {
    return (const void *[]){p->clauses.at, p->literals.at, p->chains.at}[which];
}

EXPORT void resolution_values(const Prover *p, int8_t *values) {
    for (int k = 0; k < p->variables.size; k++)
        values[k] = p->variables.at[k].value;
}
