/* What the laws force in the partial table.
 *
 * Each instance of a law waits at one or two unknown places, and is judged again (laws.h) when one of them is entered.
 */
#ifndef ORDERLY_LAWS_H
#define ORDERLY_LAWS_H

#include "../laws/laws.h"
#include "orderly_table.h"

typedef struct {
    int32_t instance, awaited;
    int32_t next;    /* the watch that was set at this place before it, or NOBODY */
    int32_t earlier; /* the instance's `latest` before this watch was set */
} Watch;

typedef struct {
    Partial *table;
    const int32_t *program;
    bool with_inverses;
    int count, width;
    const Entry *instances; /* `width` entries each: a clause, and the values of its variables */
    int32_t *latest;        /* [instance]: where on the stack the watches of its last judgement start */
    Watch *stack;
    int32_t watches, capacity;
    int32_t last[MOST_PLACES]; /* [place]: the last watch that was set there */
    int64_t judgements;
} Laws;

static inline bool watch(Laws *laws, int instance, int place, int32_t latest) {
    if (laws->watches == laws->capacity && !grow(laws->table, (void **)&laws->stack, &laws->capacity, sizeof(Watch)))
        return false;
    laws->stack[laws->watches] = (Watch){instance, place, laws->last[place], laws->latest[instance]};
    laws->last[place] = laws->watches++;
    laws->latest[instance] = latest;
    return true;
}

static inline void unwatch_since(Laws *laws, int32_t watches) {
    while (laws->watches > watches) {
        Watch watch = laws->stack[--laws->watches];
        laws->last[watch.awaited] = watch.next;
        laws->latest[watch.instance] = watch.earlier;
    }
}

static bool judge(Laws *laws, int instance) {
    Partial *t = laws->table;
    const Entry *entries = laws->instances + (size_t)instance * laws->width;
    LawVerdict verdict = law_judge(laws->program, entries[0], entries + 1, t->lines, t->n);
    laws->judgements++;
    if (verdict.answer == LAW_FORCES) {
        int x = verdict.place / t->n, y = verdict.place % t->n;
        return candidates(t, x, y) & only(verdict.value) && enter(t, x, y, verdict.value);
    }
    if (verdict.answer == LAW_WAITS) {
        int32_t latest = laws->watches;
        return watch(laws, instance, verdict.place, latest) &&
               (verdict.also == NOWHERE || watch(laws, instance, verdict.also, latest));
    }
    return verdict.answer == LAW_HOLDS;
}

/* Draw the consequences of the axioms and the laws for the trail from `since` on. */
static inline bool deduce(Laws *laws, int since) {
    Partial *t = laws->table;
    if (!laws->count) return propagate(t);
    for (; propagate(t); since++) {
        if (since == t->entered && laws->with_inverses) find_inverses(t);
        if (since == t->entered) return true;
        int place = place_of(t, t->trail[since].x, t->trail[since].y);
        for (int32_t at = laws->last[place]; at != NOBODY; at = laws->stack[at].next) {
            int instance = laws->stack[at].instance;
            if (at >= laws->latest[instance] && !judge(laws, instance)) return false;
        }
    }
    return false;
}

/* Judge every instance for the first time. */
static bool start_laws(Laws *laws) {
    for (int place = 0; place < MOST_PLACES; place++) laws->last[place] = NOBODY;
    for (int instance = 0; instance < laws->count; instance++)
        if (!judge(laws, instance)) return false;
    return deduce(laws, 0);
}

#endif
