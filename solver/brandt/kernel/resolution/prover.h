/* The state of the prover: its assignment, its clauses, and the chain of resolutions that gave each. */
#ifndef RESOLUTION_PROVER_H
#define RESOLUTION_PROVER_H

#include "../kernel.h"
#include "../vector.h"

typedef int32_t Literal; /* as in DIMACS: a variable, which is 1 or more, or its negative */

enum { MOST_GROUPS = 3, NO_CLAUSE = -1 };

/* A clause of the proof. An input has no chain. */
typedef struct {
    int32_t literals; /* where they start in `literals` */
    int32_t size;     /* 0 if they were not kept, since the search has no use for them */
    int32_t chain;    /* where it starts in `chains` */
    int32_t length;
} Clause;

/* A clause; or else the two variables of a group that cannot both be true. */
typedef struct {
    int32_t clause;
    int32_t rival; /* if there is no clause. 0 for a decision */
} Reason;

typedef struct {
    int32_t clause;
    Literal blocker; /* while this is true, the clause need not be read */
} Watch;

typedef VECTOR(Watch) Watches;

typedef struct {
    int8_t value; /* 1, -1, or 0 if it has none */
    bool seen;
    int8_t groups;
    int32_t group[MOST_GROUPS]; /* where each starts in `members` */
    int32_t level;
    Reason reason;    /* at level 0 this is a unit clause */
    int32_t position; /* in the heap, or -1 */
    double activity;
    Watches watches[2]; /* of the positive and of the negative literal */
} Variable;

typedef struct {
    jmp_buf no_memory;
    VECTOR(Variable) variables; /* item 0 is not used */
    VECTOR(Clause) clauses;
    Ints literals;
    Ints chains;  /* a link is a clause, or two negative literals: the clause that a group gives */
    Ints members; /* of the groups, each followed by 0 */
    Ints trail;
    Ints levels; /* where each starts on the trail */
    int propagated;
    Ints heap; /* of variables, the most active first */
    double bump;
    int64_t work;
    int64_t conflicts;
    int64_t restarts;
    int64_t restart_at;
    int32_t empty;  /* the empty clause, once there is one */
    int32_t result; /* the clause that denies the last assumptions */
    /* analysis */
    Ints learnt;
    Ints seen;
    int open; /* the seen variables of the present level that are not resolved */
    int chain_start;
} Prover;

static inline Variable *variable_of(const Prover *p, Literal literal) {
    assert(literal != 0 && abs(literal) < p->variables.size);
    return p->variables.at + abs(literal);
}

static inline int value_of(const Prover *p, Literal literal) {
    return literal > 0 ? variable_of(p, literal)->value : -variable_of(p, literal)->value;
}

static inline Literal *literals_of(const Prover *p, int clause) {
    return p->literals.at + p->clauses.at[clause].literals;
}

/* ---- the heap of variables ---- */

static inline double activity_at(const Prover *p, int position) {
    return p->variables.at[p->heap.at[position]].activity;
}

static inline void exchange(Prover *p, int a, int b) {
    int variable = p->heap.at[a];
    p->heap.at[a] = p->heap.at[b];
    p->heap.at[b] = variable;
    p->variables.at[p->heap.at[a]].position = a;
    p->variables.at[variable].position = b;
}

static void rise(Prover *p, int position) {
    while (position > 0 && activity_at(p, position) > activity_at(p, (position - 1) / 2)) {
        exchange(p, position, (position - 1) / 2);
        position = (position - 1) / 2;
    }
}

static void enter_heap(Prover *p, int variable) {
    if (p->variables.at[variable].position >= 0)
        return;
    p->variables.at[variable].position = p->heap.size;
    PUSH(p, p->heap, variable);
    rise(p, p->heap.size - 1);
}

static int take_most_active(Prover *p) {
    exchange(p, 0, p->heap.size - 1);
    int variable = POP(p->heap);
    p->variables.at[variable].position = -1;
    int position = 0;
    for (int child = 1; child < p->heap.size; child = 2 * position + 1) {
        if (child + 1 < p->heap.size && activity_at(p, child + 1) > activity_at(p, child))
            child++;
        if (activity_at(p, child) <= activity_at(p, position))
            break;
        exchange(p, position, child);
        position = child;
    }
    return variable;
}

static void raise_activity(Prover *p, Variable *variable, double amount) {
    variable->activity += amount;
    if (variable->position >= 0)
        rise(p, variable->position);
}

static void decay_activities(Prover *p) {
    const double rescale = 1e100; /* well before a double overflows */
    p->bump /= RESOLUTION_DECAY;
    if (p->bump < rescale)
        return;
    for (int k = 0; k < p->variables.size; k++)
        p->variables.at[k].activity /= rescale;
    p->bump /= rescale;
}

#endif
