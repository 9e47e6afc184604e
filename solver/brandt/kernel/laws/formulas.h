/* Nested formulas on a partial table: their truth in Kleene's three-valued logic, and the reason for it. */
#ifndef LAWS_FORMULAS_H
#define LAWS_FORMULAS_H

#include "program.h"

typedef enum { LAW_FALSE, LAW_TRUE, LAW_OPEN } LawTruth;

typedef struct {
    const int32_t *program;
    const Entry *lines;
    int n;
    Entry *registers;
    int32_t unknown; /* the first unknown place that left the last answer open, or NOWHERE */
    int32_t *reason; /* the places that have been cited */
    int reason_size;
    int32_t tried; /* assignments of quantifiers */
} LawReader;

static inline LawTruth law_not(LawTruth truth) {
    return truth == LAW_OPEN ? LAW_OPEN : truth == LAW_FALSE;
}

/* Add a place to the reason, unless it is there. */
static inline void law_cite(LawReader *reader, int32_t place) {
    assert(reader->lines[place] != UNKNOWN);
    for (int k = 0; k < reader->reason_size; k++)
        if (reader->reason[k] == place)
            return;
    reader->reason[reader->reason_size++] = place;
}

static inline bool law_has_unknown_argument(const LawStep *step, const Entry *registers) {
    if (step->kind == STEP_PRODUCT && registers[step->a] == UNKNOWN)
        return true;
    return step->kind != STEP_IDENTITY && registers[step->b] == UNKNOWN;
}

/* Evaluate some terms. Are they all defined? With `citing`, the known places that they read go to the reason. */
static inline LawTruth law_terms(LawReader *reader, const LawStep *step, int count, bool citing) {
    Entry *registers = reader->registers;
    LawTruth defined = LAW_TRUE;
    for (const LawStep *end = step + count; step < end; step++) {
        assert(law_is_term(step));
        Entry value = UNKNOWN;
        if (step->kind == STEP_ELEMENT) {
            value = (Entry)step->a;
        } else if (!law_has_unknown_argument(step, registers)) {
            int32_t place = law_place(step, registers, reader->n);
            value = reader->lines[place];
            if (value != UNKNOWN && citing)
                law_cite(reader, place);
            if (value == UNKNOWN && reader->unknown == NOWHERE)
                reader->unknown = place;
        }
        if (value == UNDEFINED)
            return LAW_FALSE;
        if (value == UNKNOWN && !(step->flags & TERM_SURE))
            defined = LAW_OPEN;
        registers[step->result] = value;
    }
    return defined;
}

/* ---- Truth ---- */

static LawTruth law_truth(LawReader *reader, int32_t at);

static inline LawTruth law_atom_truth(const LawReader *reader, const LawAtom *atom) {
    Entry left = reader->registers[atom->left];
    Entry right = reader->registers[atom->right];
    if (left == UNKNOWN || right == UNKNOWN)
        return LAW_OPEN;
    return (left == right) == (atom->kind == NODE_EQUAL);
}

static inline LawTruth law_connective_truth(LawReader *reader, const LawConnective *node) {
    if (node->kind == NODE_NOT)
        return law_not(law_truth(reader, node->parts[0]));
    if (node->kind == NODE_IFF) {
        LawTruth left = law_truth(reader, node->parts[0]);
        LawTruth right = law_truth(reader, node->parts[1]);
        return left == LAW_OPEN || right == LAW_OPEN ? LAW_OPEN : left == right;
    }
    assert(node->kind == NODE_AND || node->kind == NODE_OR || node->kind == NODE_IMPLIES);
    LawTruth decided = LAW_FALSE; /* is there a part that decides the whole? */
    for (int k = 0; k < node->part_count && decided != LAW_TRUE; k++) {
        LawTruth part = law_truth(reader, node->parts[k]);
        if (node->kind == NODE_AND || (node->kind == NODE_IMPLIES && k == 0))
            part = law_not(part);
        if (part != LAW_FALSE)
            decided = part;
    }
    return node->kind == NODE_AND ? law_not(decided) : decided;
}

/* Do the present values of a quantifier's variables decide it: break an `all`, or bear out an `exists`? */
static inline LawTruth law_decides(LawReader *reader, const LawQuantifier *node) {
    int32_t unknown_before = reader->unknown;
    reader->tried++;
    LawTruth defined = law_terms(reader, node->steps, node->step_count, false);
    LawTruth decides = LAW_FALSE;
    if (defined != LAW_FALSE) {
        LawTruth body = law_truth(reader, node->body);
        decides = node->kind == NODE_ALL ? law_not(body) : body;
        if (decides == LAW_TRUE)
            decides = defined;
    }
    if (decides != LAW_OPEN)
        reader->unknown = unknown_before;
    return decides;
}

/* A quantifier that one assignment decides leaves that assignment in its registers. Any other leaves zeros. */
static inline LawTruth law_quantifier_truth(LawReader *reader, const LawQuantifier *node) {
    assert(node->first + node->variables <= LAW_REGISTERS);
    Entry *variables = reader->registers + node->first;
    for (int k = 0; k < node->variables; k++)
        variables[k] = 0;
    LawTruth decided = LAW_FALSE;
    do {
        LawTruth decides = law_decides(reader, node);
        if (decides != LAW_FALSE)
            decided = decides;
    } while (decided != LAW_TRUE && law_next_assignment(variables, node->variables, reader->n));
    return node->kind == NODE_ALL ? law_not(decided) : decided;
}

/* Of the formula that starts at this word of the program. */
static LawTruth law_truth(LawReader *reader, int32_t at) {
    const int32_t *node = reader->program + at;
    switch (*node) {
    case NODE_EQUAL:
    case NODE_DIFFERENT:
        return law_atom_truth(reader, (const LawAtom *)node);
    case NODE_ALL:
    case NODE_EXISTS:
        return law_quantifier_truth(reader, (const LawQuantifier *)node);
    default:
        return law_connective_truth(reader, (const LawConnective *)node);
    }
}

/* ---- Reasons ---- */

/* Cite the places that settle a formula which is not open. */
static inline void law_explain(LawReader *reader, int32_t at) {
    const int32_t *node = reader->program + at;
    if (*node == NODE_EQUAL || *node == NODE_DIFFERENT)
        return; /* its terms are cited by the quantifiers that they belong to */
    LawTruth truth = law_truth(reader, at);
    assert(truth != LAW_OPEN);
    if (*node == NODE_ALL || *node == NODE_EXISTS) {
        const LawQuantifier *quantifier = (const LawQuantifier *)node;
        Entry *variables = reader->registers + quantifier->first;
        bool has_witness = (truth == LAW_TRUE) == (quantifier->kind == NODE_EXISTS);
        do {
            bool undefined = law_terms(reader, quantifier->steps, quantifier->step_count, true) == LAW_FALSE;
            if (!undefined)
                law_explain(reader, quantifier->body);
        } while (!has_witness && law_next_assignment(variables, quantifier->variables, reader->n));
        return;
    }
    const LawConnective *connective = (const LawConnective *)node;
    for (int k = 0; k < connective->part_count; k++)
        if (law_truth(reader, connective->parts[k]) != LAW_OPEN)
            law_explain(reader, connective->parts[k]);
}

#endif
