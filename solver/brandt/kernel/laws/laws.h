/* Judging one instance of a law on a partial table.
 *
 * laws.py splits the laws into clauses. An instance is a clause and a value for each of its variables. It holds if one
 * of the clause's terms is undefined, or one of its alternatives is true.
 *
 * The program is an array of words: the number of clauses, where each starts, and then
 *   a clause      variables, steps, that many LawSteps
 *   an atom       NODE_EQUAL or NODE_DIFFERENT, register, register
 *   a connective  NODE_NOT .. NODE_IFF, parts, where each starts
 *   a quantifier  NODE_ALL or NODE_EXISTS, its first register, variables, where its body starts, steps, its LawSteps
 * A register holds the value of a term. The first ones are the clause's variables.
 */
#ifndef LAWS_H
#define LAWS_H

#include "../kernel.h"

enum { NOWHERE = -1 };

typedef enum { LAW_HOLDS, LAW_FAILS, LAW_WAITS, LAW_FORCES } LawAnswer;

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
} LawVerdict;

static inline int law_clauses(const int32_t *program) { return program[0]; }
static inline int law_variables(const int32_t *program, int clause) { return program[program[1 + clause]]; }

/* Step to the next values of `count` variables. After the last they are all 0 again, and the result is false. */
static inline bool law_next_assignment(Entry *values, int count, int n) {
    while (count--) {
        if (++values[count] < n) return true;
        values[count] = 0;
    }
    return false;
}

enum { STEP_PRODUCT, STEP_ROW, STEP_ELEMENT, STEP_IDENTITY, STEP_EQUAL, STEP_DIFFERENT, STEP_NESTED };
enum { NODE_EQUAL, NODE_DIFFERENT, NODE_NOT, NODE_AND, NODE_OR, NODE_IMPLIES, NODE_IFF, NODE_ALL, NODE_EXISTS };
enum { TERM_SURE = 1 /* it cannot be undefined */, TERM_NEEDED = 2 /* nothing follows until it is known */ };
typedef enum { LAW_FALSE, LAW_TRUE, LAW_OPEN } LawTruth;

typedef struct { int32_t kind, a, b, result, flags; } LawStep;

typedef struct {
    const int32_t *program;
    const Entry *lines;
    int n;
    Entry *registers;
    int32_t unknown; /* the first unknown place that left the last answer open */
    int32_t *reason;
    int reasons;
} LawReader;

/* The place that a term's step reads, if its arguments are elements. */
static inline int32_t law_place(const LawStep *step, const Entry *registers, int n) {
    if (step->kind == STEP_PRODUCT) return registers[step->a] * n + registers[step->b];
    return step->kind == STEP_ROW ? (n + step->a) * n + registers[step->b] : (n + SOURCE) * n;
}

static inline void law_cite(LawReader *reader, int32_t place) {
    for (int k = 0; k < reader->reasons; k++)
        if (reader->reason[k] == place) return;
    reader->reason[reader->reasons++] = place;
}

/* Work out a quantifier's terms. Are they all defined? With `citing`, the known places go to the reason. */
static inline LawTruth law_terms(LawReader *reader, const LawStep *step, int count, bool citing) {
    Entry *registers = reader->registers;
    LawTruth defined = LAW_TRUE;
    for (; count--; step++) {
        Entry value = UNKNOWN;
        bool a_open = step->kind == STEP_PRODUCT && registers[step->a] == UNKNOWN;
        if (step->kind == STEP_ELEMENT) {
            value = (Entry)step->a;
        } else if (step->kind == STEP_IDENTITY || !(a_open || registers[step->b] == UNKNOWN)) {
            int32_t place = law_place(step, registers, reader->n);
            value = reader->lines[place];
            if (value != UNKNOWN && citing) law_cite(reader, place);
            if (value == UNKNOWN && reader->unknown == NOWHERE) reader->unknown = place;
        }
        if (value == UNDEFINED) return LAW_FALSE;
        if (value == UNKNOWN && !(step->flags & TERM_SURE)) defined = LAW_OPEN;
        registers[step->result] = value;
    }
    return defined;
}

static inline LawTruth law_not(LawTruth truth) { return truth == LAW_OPEN ? LAW_OPEN : truth == LAW_FALSE; }

static LawTruth law_truth(LawReader *reader, int32_t at);

/* Do the present values of a quantifier's variables decide it: break an `all`, or bear out an `exists`? */
static inline LawTruth law_decides(LawReader *reader, const int32_t *node) {
    int32_t before = reader->unknown;
    LawTruth defined = law_terms(reader, (const LawStep *)(node + 5), node[4], false), decides = LAW_FALSE;
    if (defined != LAW_FALSE) {
        LawTruth body = law_truth(reader, node[3]);
        decides = node[0] == NODE_ALL ? law_not(body) : body;
        if (decides == LAW_TRUE) decides = defined;
    }
    if (decides != LAW_OPEN) reader->unknown = before;
    return decides;
}

/* Kleene's three-valued logic. A quantifier that one assignment decides leaves that assignment in its registers. */
static LawTruth law_truth(LawReader *reader, int32_t at) {
    const int32_t *node = reader->program + at;
    Entry *registers = reader->registers;
    LawTruth found = LAW_FALSE; /* is there a part, or an assignment, that decides the whole? */
    switch (node[0]) {
    case NODE_EQUAL:
    case NODE_DIFFERENT:
        if (registers[node[1]] == UNKNOWN || registers[node[2]] == UNKNOWN) return LAW_OPEN;
        return (registers[node[1]] == registers[node[2]]) == (node[0] == NODE_EQUAL);
    case NODE_NOT:
        return law_not(law_truth(reader, node[2]));
    case NODE_IFF: {
        LawTruth left = law_truth(reader, node[2]), right = law_truth(reader, node[3]);
        return left == LAW_OPEN || right == LAW_OPEN ? LAW_OPEN : left == right;
    }
    case NODE_ALL:
    case NODE_EXISTS:
        for (int k = 0; k < node[2]; k++) registers[node[1] + k] = 0;
        do {
            LawTruth decides = law_decides(reader, node);
            if (decides != LAW_FALSE) found = decides;
        } while (found != LAW_TRUE && law_next_assignment(registers + node[1], node[2], reader->n));
        return node[0] == NODE_ALL ? law_not(found) : found;
    default:
        for (int k = 0; k < node[1] && found != LAW_TRUE; k++) {
            LawTruth part = law_truth(reader, node[2 + k]);
            if (node[0] == NODE_AND || (node[0] == NODE_IMPLIES && k == 0)) part = law_not(part);
            if (part != LAW_FALSE) found = part;
        }
        return node[0] == NODE_AND ? law_not(found) : found;
    }
}

/* Cite the places that settle a formula which is not open. */
static void law_explain(LawReader *reader, int32_t at) {
    const int32_t *node = reader->program + at;
    if (node[0] == NODE_EQUAL || node[0] == NODE_DIFFERENT) return;
    LawTruth whole = law_truth(reader, at);
    if (node[0] == NODE_ALL || node[0] == NODE_EXISTS) {
        bool decided = (whole == LAW_TRUE) == (node[0] == NODE_EXISTS);
        do {
            if (law_terms(reader, (const LawStep *)(node + 5), node[4], true) != LAW_FALSE) law_explain(reader, node[3]);
        } while (!decided && law_next_assignment(reader->registers + node[1], node[2], reader->n));
        return;
    }
    for (int k = 0; k < node[1]; k++)
        if (law_truth(reader, node[2 + k]) != LAW_OPEN) law_explain(reader, node[2 + k]);
}

/* Is the product at this place defined, as far as the rows tell? */
static inline bool law_composable(const Entry *lines, int n, int32_t place) {
    Entry end = lines[(n + TARGET) * n + place / n];
    return end >= 0 && end == lines[(n + SOURCE) * n + place % n];
}

/* `registers` has room for LAW_REGISTERS, and starts with the values of the clause's variables. */
static inline LawVerdict law_run(const int32_t *program, int clause, Entry *registers, const Entry *lines, int n) {
    const int32_t *start = program + program[1 + clause];
    const LawStep *step = (const LawStep *)(start + 2), *end = step + start[1], *missing = 0, *open = 0;
    LawVerdict verdict = {LAW_WAITS, NOWHERE, NOWHERE, UNKNOWN, false};
    int open_atoms = 0;
    for (; step < end; step++) {
        if (step->kind == STEP_ELEMENT) {
            registers[step->result] = (Entry)step->a;
        } else if (step->kind <= STEP_IDENTITY) {
            int32_t place = law_place(step, registers, n);
            Entry value = registers[step->result] = lines[place];
            if (value >= 0) continue;
            if (value == UNDEFINED) return (LawVerdict){.answer = LAW_HOLDS};
            if (missing && !(step->flags & TERM_NEEDED)) {
                verdict.also = place == verdict.place ? NOWHERE : place;
                return verdict;
            }
            verdict.place = place;
            if (step->flags & TERM_NEEDED) return verdict;
            missing = step;
        } else if (step->kind == STEP_NESTED) {
            LawReader reader = {program, lines, n, registers, NOWHERE, 0, 0};
            LawTruth truth = law_truth(&reader, step->a);
            if (truth == LAW_TRUE) return (LawVerdict){.answer = LAW_HOLDS};
            if (truth == LAW_OPEN && !verdict.several) verdict.place = reader.unknown, verdict.several = true;
        } else if (registers[step->a] == UNKNOWN || registers[step->b] == UNKNOWN) {
            open = step, open_atoms++;
        } else if ((registers[step->a] == registers[step->b]) == (step->kind == STEP_EQUAL)) {
            return (LawVerdict){.answer = LAW_HOLDS};
        }
    }
    if (verdict.place == NOWHERE) verdict.answer = LAW_FAILS;
    if (open_atoms != 1 || open->a == open->b) return verdict;
    Entry other = registers[open->a == missing->result ? open->b : open->a];
    if (open->kind == STEP_DIFFERENT) {
        verdict.value = other;
    } else if (missing->flags & TERM_SURE || (missing->kind == STEP_PRODUCT && law_composable(lines, n, verdict.place))) {
        verdict.answer = LAW_FORCES, verdict.value = other;
    }
    return verdict;
}

/* Judge the instance. HOLDS and FAILS stay true however the table is filled; a full table gets one of the two. */
static inline LawVerdict law_judge(const int32_t *program, int clause, const Entry *values, const Entry *lines, int n) {
    Entry registers[LAW_REGISTERS];
    for (int k = law_variables(program, clause); k--;) registers[k] = values[k];
    return law_run(program, clause, registers, lines, n);
}

/* The known places from which it follows that the instance FAILS, FORCES, or forbids a value, on the table as it stood
 * when it was judged. Each is written once to `reason`, which has room for all places. Returns how many there are. */
static inline int law_reason(const int32_t *program, int clause, const Entry *values, const Entry *lines, int n,
                             int32_t *reason) {
    Entry registers[LAW_REGISTERS];
    const int32_t *start = program + program[1 + clause];
    for (int k = start[0]; k--;) registers[k] = values[k];
    LawReader reader = {program, lines, n, registers, NOWHERE, reason, 0};
    for (const LawStep *step = (const LawStep *)(start + 2), *end = step + start[1]; step < end; step++) {
        if (step->kind == STEP_NESTED) law_explain(&reader, step->a);
        if (step->kind > STEP_IDENTITY) continue;
        if (law_terms(&reader, step, 1, true) == LAW_OPEN && step->kind == STEP_PRODUCT) {
            int32_t place = law_place(step, registers, n);
            if (!law_composable(lines, n, place)) continue;
            law_cite(&reader, (n + TARGET) * n + place / n);
            law_cite(&reader, (n + SOURCE) * n + place % n);
        }
    }
    return reader.reasons;
}

#endif
