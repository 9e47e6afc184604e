/* The program into which __init__.py compiles laws, and how its terms are evaluated.
 *
 * The program is an array of words: the number of clauses, where each starts, and then the structs below. A register
 * holds the value of a term. The first ones are the clause's variables.
 */
#ifndef LAWS_PROGRAM_H
#define LAWS_PROGRAM_H

#include "../kernel.h"

enum { NOWHERE = -1 };

enum {
    STEP_PRODUCT,   /* the result is register a times register b */
    STEP_ROW,       /* the result is the entry of the row a for register b */
    STEP_ELEMENT,   /* the result is the element a */
    STEP_IDENTITY,  /* the result is the identity */
    STEP_EQUAL,     /* an alternative: registers a and b are equal */
    STEP_DIFFERENT, /* an alternative: they differ */
    STEP_NESTED,    /* an alternative: the formula that starts at the word a */
};

enum {
    TERM_SURE = 1,   /* it cannot be undefined */
    TERM_NEEDED = 2, /* nothing follows until it is known */
};

typedef struct {
    int32_t kind;
    int32_t a;
    int32_t b;
    int32_t result; /* a register */
    int32_t flags;
    int32_t read; /* of a clause's step: it and those before it read only so many of the variables, the first ones */
} LawStep;

typedef struct {
    int32_t variables;
    int32_t step_count;
    LawStep steps[];
} LawClause;

/* The first word of a nested formula says which of the three structs below it is. */
enum { NODE_EQUAL, NODE_DIFFERENT, NODE_NOT, NODE_AND, NODE_OR, NODE_IMPLIES, NODE_IFF, NODE_ALL, NODE_EXISTS };

typedef struct {
    int32_t kind; /* NODE_EQUAL or NODE_DIFFERENT */
    int32_t left; /* a register */
    int32_t right;
} LawAtom;

typedef struct {
    int32_t kind; /* NODE_NOT to NODE_IFF */
    int32_t part_count;
    int32_t parts[]; /* where each starts */
} LawConnective;

typedef struct {
    int32_t kind;  /* NODE_ALL or NODE_EXISTS */
    int32_t first; /* the register of its first variable */
    int32_t variables;
    int32_t body; /* where it starts */
    int32_t step_count;
    LawStep steps[]; /* of the terms that belong to it */
} LawQuantifier;

static inline int law_clauses(const int32_t *program) {
    return program[0];
}

static inline const LawClause *law_clause(const int32_t *program, int clause) {
    assert(0 <= clause && clause < law_clauses(program));
    return (const LawClause *)(program + program[1 + clause]);
}

static inline int law_variables(const int32_t *program, int clause) {
    return law_clause(program, clause)->variables;
}

/* Step to the next values of `count` variables. After the last they are all 0 again, and the result is false. */
static inline bool law_next_assignment(Entry *values, int count, int n) {
    while (count--) {
        values[count]++;
        if (values[count] < n)
            return true;
        values[count] = 0;
    }
    return false;
}

static inline bool law_is_term(const LawStep *step) {
    return step->kind <= STEP_IDENTITY;
}

/* The place that a term's step reads. Its arguments are elements. */
static inline int32_t law_place(const LawStep *step, const Entry *registers, int n) {
    assert(0 <= step->result && step->result < LAW_REGISTERS);
    if (step->kind == STEP_PRODUCT) {
        assert(0 <= registers[step->a] && registers[step->a] < n);
        assert(0 <= registers[step->b] && registers[step->b] < n);
        return registers[step->a] * n + registers[step->b];
    }
    if (step->kind == STEP_ROW) {
        assert(0 <= registers[step->b] && registers[step->b] < n);
        return (n + step->a) * n + registers[step->b];
    }
    assert(step->kind == STEP_IDENTITY);
    return (n + SOURCE) * n;
}

#endif
