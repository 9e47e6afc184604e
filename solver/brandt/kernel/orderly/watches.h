/* Propagating the laws, with watches.
 *
 * Each instance of a law watches one or two unknown places, and is judged again (laws.h) when one of them is assigned.
 * The watches lie on a stack, which backtracking cuts. An instance's older watches stay there, and are passed over.
 * Each function that returns a bool returns false on a conflict.
 */
#ifndef ORDERLY_WATCHES_H
#define ORDERLY_WATCHES_H

#include "../laws/laws.h"
#include "propagate.h"

typedef struct {
    int32_t instance;
    int32_t place;
    int32_t next;    /* the watch that was set at this place before it, or END_OF_LIST */
    int32_t earlier; /* the instance's `latest` before this watch was set */
} Watch;

typedef struct {
    Partial *table;
    const int32_t *program;
    bool with_inverses;
    int instance_count;
    int instance_width;
    const Entry *instances; /* for each: a clause, and the values of its variables */
    int32_t *latest;        /* [instance]: where on the stack the watches of its last judgement start */
    Watch *stack;
    int32_t watches;
    int32_t capacity;
    int32_t last[MOST_PLACES]; /* [place]: the last watch that was set there */
    int64_t judgements;        /* of instances, and of the assignments of their inner quantifiers */
} Laws;

static inline bool watch(Laws *laws, int instance, int place, int32_t latest) {
    assert(laws->table->lines[place] == UNKNOWN);
    if (laws->watches == laws->capacity) {
        Watch *stack = grown(laws->table, laws->stack, &laws->capacity, sizeof(Watch));
        if (!stack)
            return false;
        laws->stack = stack;
    }
    laws->stack[laws->watches] = (Watch){instance, place, laws->last[place], laws->latest[instance]};
    laws->last[place] = laws->watches++;
    laws->latest[instance] = latest;
    return true;
}

/* Cut the stack back to this height. */
static inline void backtrack_watches(Laws *laws, int32_t watches) {
    while (laws->watches > watches) {
        Watch undone = laws->stack[--laws->watches];
        assert(laws->last[undone.place] == laws->watches);
        laws->last[undone.place] = undone.next;
        laws->latest[undone.instance] = undone.earlier;
    }
}

static bool propagate_instance(Laws *laws, int instance) {
    assert(0 <= instance && instance < laws->instance_count);
    Partial *t = laws->table;
    const Entry *entries = laws->instances + (size_t)instance * laws->instance_width;
    LawVerdict verdict = law_judge(laws->program, entries[0], entries + 1, t->lines, t->n);
    laws->judgements += 1 + verdict.tried;
    if (verdict.answer == LAW_FORCES) {
        int x = verdict.place / t->n;
        int y = verdict.place % t->n;
        return (domain(t, x, y) & only(verdict.value)) && assign(t, x, y, verdict.value);
    }
    if (verdict.answer == LAW_WAITS) {
        int32_t latest = laws->watches;
        if (!watch(laws, instance, verdict.place, latest))
            return false;
        return verdict.also == NOWHERE || watch(laws, instance, verdict.also, latest);
    }
    return verdict.answer == LAW_HOLDS;
}

/* Propagate the axioms and the laws to a fixed point. The laws have seen the trail up to `seen`. */
static inline bool propagate(Laws *laws, int seen) {
    Partial *t = laws->table;
    if (!laws->instance_count)
        return propagate_axioms(t);
    for (; propagate_axioms(t); seen++) {
        if (seen == t->assigned && laws->with_inverses)
            propagate_inverses(t);
        if (seen == t->assigned)
            return true;
        int place = place_of(t, t->trail[seen].x, t->trail[seen].y);
        for (int32_t at = laws->last[place]; at != END_OF_LIST; at = laws->stack[at].next) {
            int instance = laws->stack[at].instance;
            if (at >= laws->latest[instance] && !propagate_instance(laws, instance))
                return false;
        }
    }
    return false;
}

/* Judge every instance for the first time. */
static bool start_laws(Laws *laws) {
    for (int place = 0; place < MOST_PLACES; place++)
        laws->last[place] = END_OF_LIST;
    for (int instance = 0; instance < laws->instance_count; instance++)
        if (!propagate_instance(laws, instance))
            return false;
    return propagate(laws, 0);
}

#endif
