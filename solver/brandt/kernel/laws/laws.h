/* The propagator of laws: what one instance of a law says of a partial table, and the reason.
 *
 * __init__.py splits the laws into clauses (program.h). An instance is a clause and a value for each of its variables.
 * It holds if one of the clause's terms is undefined, or one of its alternatives is true.
 */
#ifndef LAWS_H
#define LAWS_H

#include "formulas.h"

typedef enum {
    LAW_HOLDS,  /* satisfied */
    LAW_FAILS,  /* a conflict */
    LAW_WAITS,  /* open: there are places to watch */
    LAW_FORCES, /* a unit */
} LawAnswer;

typedef struct {
    LawAnswer answer;
    /* WAITS: an unknown place. To look again only when it is filled misses no failure of a full table.
     * FORCES: the unknown place that must take `value`. */
    int32_t place;
    /* WAITS: NOWHERE, or a second unknown place, whose filling may force the first. */
    int32_t also;
    /* WAITS: UNKNOWN, or a value that `place` must not take. */
    Entry value;
    /* WAITS: there is a quantifier inside, and filling other places may make it fail before `place` is filled. */
    bool several;
    /* Every instance that agrees with this one on its first `read` variables gets the same verdict. */
    int16_t read;
    /* The assignments of inner quantifiers that it took to judge. */
    int32_t tried;
} LawVerdict;

/* Is the product at this place defined, as far as the rows tell? */
static inline bool law_composable(const Entry *lines, int n, int32_t place) {
    assert(0 <= place && place < n * n);
    Entry end = lines[(n + TARGET) * n + place / n];
    return end >= 0 && end == lines[(n + SOURCE) * n + place % n];
}

static inline void law_load(Entry *registers, const LawClause *clause, const Entry *values) {
    assert(clause->variables <= LAW_REGISTERS);
    for (int k = clause->variables; k--;)
        registers[k] = values[k];
}

/* Judge the instance. HOLDS and FAILS stay true however the table is filled; a full table gets one of the two. */
static inline LawVerdict law_judge(const int32_t *program, int clause, const Entry *values, const Entry *lines, int n) {
    const LawClause *code = law_clause(program, clause);
    Entry registers[LAW_REGISTERS];
    law_load(registers, code, values);

    LawVerdict verdict = {.answer = LAW_WAITS, .place = NOWHERE, .also = NOWHERE, .value = UNKNOWN};
    const LawStep *missing = 0; /* the one term so far that is unknown */
    const LawStep *open = 0;    /* the last atom that has it as a side */
    int open_atoms = 0;
    const LawStep *end = code->steps + code->step_count;
    for (const LawStep *step = code->steps; step < end; step++) {
        verdict.read = step->read;
        if (step->kind == STEP_ELEMENT) {
            registers[step->result] = (Entry)step->a;
        } else if (law_is_term(step)) {
            int32_t place = law_place(step, registers, n);
            Entry value = lines[place];
            registers[step->result] = value;
            if (value >= 0)
                continue;
            if (value == UNDEFINED)
                return (LawVerdict){.answer = LAW_HOLDS, .read = verdict.read};
            if (missing && !(step->flags & TERM_NEEDED)) {
                verdict.also = place == verdict.place ? NOWHERE : place;
                return verdict;
            }
            verdict.place = place;
            if (step->flags & TERM_NEEDED)
                return verdict;
            missing = step;
        } else if (step->kind == STEP_NESTED) {
            assert(!missing); /* beside a nested formula, every term is needed */
            LawReader reader = {.program = program, .lines = lines, .n = n, .registers = registers, .unknown = NOWHERE};
            LawTruth truth = law_truth(&reader, step->a);
            verdict.tried += reader.tried;
            if (truth == LAW_TRUE)
                return (LawVerdict){.answer = LAW_HOLDS, .read = verdict.read, .tried = verdict.tried};
            if (truth == LAW_OPEN && !verdict.several) {
                assert(reader.unknown != NOWHERE);
                verdict.place = reader.unknown;
                verdict.several = true;
            }
        } else if (registers[step->a] == UNKNOWN || registers[step->b] == UNKNOWN) {
            open = step;
            open_atoms++;
        } else if ((registers[step->a] == registers[step->b]) == (step->kind == STEP_EQUAL)) {
            return (LawVerdict){.answer = LAW_HOLDS, .read = verdict.read};
        }
    }
    if (verdict.place == NOWHERE)
        verdict.answer = LAW_FAILS;
    if (open_atoms != 1 || open->a == open->b)
        return verdict;

    /* All alternatives are false but one, which compares the missing term with a known one. */
    assert(missing && (open->a == missing->result || open->b == missing->result));
    assert(lines[verdict.place] == UNKNOWN);
    Entry other = registers[open->a == missing->result ? open->b : open->a];
    if (open->kind == STEP_DIFFERENT) {
        verdict.value = other;
    } else if (missing->flags & TERM_SURE ||
               (missing->kind == STEP_PRODUCT && law_composable(lines, n, verdict.place))) {
        verdict.answer = LAW_FORCES;
        verdict.value = other;
    }
    return verdict;
}

/* The known places from which it follows that the instance FAILS, FORCES, or forbids a value, on the table as it stood
 * when it was judged. Each is written once to `reason`, which has room for all places. Returns how many there are. */
static inline int law_reason(const int32_t *program, int clause, const Entry *values, const Entry *lines, int n,
                             int32_t *reason) {
    const LawClause *code = law_clause(program, clause);
    Entry registers[LAW_REGISTERS];
    law_load(registers, code, values);

    LawReader reader = {
        .program = program, .lines = lines, .n = n, .registers = registers, .unknown = NOWHERE, .reason = reason};
    const LawStep *end = code->steps + code->step_count;
    for (const LawStep *step = code->steps; step < end; step++) {
        if (step->kind == STEP_NESTED)
            law_explain(&reader, step->a);
        if (!law_is_term(step))
            continue;
        LawTruth defined = law_terms(&reader, step, 1, true);
        assert(defined != LAW_FALSE);
        if (defined == LAW_TRUE || step->kind != STEP_PRODUCT)
            continue;
        /* An unknown product is forced only because the rows say that it is defined. */
        int32_t place = law_place(step, registers, n);
        if (law_composable(lines, n, place)) {
            law_cite(&reader, (n + TARGET) * n + place / n);
            law_cite(&reader, (n + SOURCE) * n + place % n);
        }
    }
    return reader.reason_size;
}

#endif
