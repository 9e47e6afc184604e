/* Advice for z3: the literals and the instances of associativity that an exhausted search rests on.
 *
 * z3 then looks for a proof of its own among those. So an advising solver does without the two propagators whose
 * reasoning z3 could not follow: symmetry, and counting arrows.
 */
#ifndef CDCL_ADVICE_H
#define CDCL_ADVICE_H

#include "trail.h"

static inline void note_variable(Solver *s, int place, int value) {
    s->relevant[place * (s->n + 1) + value] = true;
}

/* A long reason may say that a value has no other cell left in a line. A cell that is filled stands for its lack of
 * that value, which is then relevant there too. */
static void note_line(Solver *s, int from, int to, Literal implied) {
    Literal subject = implied;
    for (int k = from; k < to && subject == NO_LITERAL; k++)
        if (is_negative(s->trail.at[s->antecedents.at[k]].literal))
            subject = s->trail.at[s->antecedents.at[k]].literal;
    for (int k = from; k < to && subject != NO_LITERAL; k++)
        note_variable(s, place_of(s->trail.at[s->antecedents.at[k]].literal), value_of(subject));
}

/* Note these antecedents and what they imply. Whether they are an instance of associativity, Python works out from
 * three of the literals. */
static void note_reason(Solver *s, int from, int to, Literal implied) {
    if (!s->rules.advising)
        return;
    for (int k = from; k < to; k++) {
        Assignment *antecedent = s->trail.at + s->antecedents.at[k];
        note_variable(s, place_of(antecedent->literal), value_of(antecedent->literal));
        antecedent->needed |= antecedent->level == 0;
    }
    if (to - from > 4)
        note_line(s, from, to, implied);
    if (implied == NO_LITERAL)
        return;
    note_variable(s, place_of(implied), value_of(implied));
    bool may_be_instance = to - from == 3 || to - from == 4; /* in a conflict the rival is a fourth */
    if (!may_be_instance || s->triples.size >= 3 * CDCL_ADVICE_INSTANCES)
        return;
    PUSH(s, s->triples, implied);
    PUSH(s, s->triples, s->trail.at[s->antecedents.at[from]].literal);
    PUSH(s, s->triples, s->trail.at[s->antecedents.at[from + 1]].literal);
}

static void note_assignment(Solver *s, int position) {
    Assignment *assignment = s->trail.at + position;
    if (!s->rules.advising || (assignment->needed && assignment->level > 0))
        return;
    assignment->needed = true;
    note_reason(s, assignment->reason, reason_end(s, position), assignment->literal);
}

/* Conflict analysis stops short of level 0. At the end, follow that part back to the given entries. */
static void note_level_zero(Solver *s) {
    assert(s->rules.advising && s->exhausted);
    for (int position = s->trail.size - 1; position > 0; position--)
        if (s->trail.at[position].needed && s->trail.at[position].level == 0)
            note_assignment(s, position);
}

#endif
