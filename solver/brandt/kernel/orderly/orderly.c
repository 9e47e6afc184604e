/* Orderly generation: of each isomorphism class, the one table that is least, its lex-leader.
 *
 * The method is that of R. C. Read, "Every one a winner" (1978), and I. A. Faradzev (1978). Decide the first unknown
 * cell, propagate (propagate.h, watches.h), and backtrack if a relabelling makes the table smaller (symmetry.h). No
 * table is ever compared with one that was found before, and nothing is learnt.
 *
 * A call searches until its budget is spent. It then writes down its guiding path: the values that are untried at each
 * decision level, which is all that a later call needs to go on. estimate.h guesses the work that they hold.
 */
#include <string.h>

#include "estimate.h"
#include "symmetry.h"
#include "watches.h"

/* A call's arguments and results. `_Call` in __init__.py has the same fields. */
typedef struct {
    /* The problem. */
    int32_t n;
    int32_t m;          /* units */
    int32_t identities; /* m, or 0 */
    int32_t associative;
    int32_t latin;
    int32_t up_to_opposite;
    const Entry *lines;
    const Cell *order; /* the unknown cells, in the order of decision and of comparison */
    int32_t cells;

    /* Its laws, as in `Laws`. */
    const int32_t *program;
    const Entry *instances;
    int32_t instance_count;
    int32_t instance_width;
    int32_t with_inverses;
    int32_t judgement_cost; /* in steps of a comparison */

    /* The guiding path, in and out. A length of 0 goes in for the whole search, and comes out when nothing is left. */
    int32_t levels;
    Set *untried;      /* [level] */
    double *remaining; /* out, [level]: the estimated work that is left there and deeper */
    int64_t budget;
    int64_t spent;    /* of the budget */
    int64_t all_work; /* with replaying and sampling */

    /* The lex-leaders that come out. */
    int32_t room;
    int32_t found;
    Entry *tables;          /* null if they are only counted */
    int64_t *automorphisms; /* two for each: its automorphisms, and its isomorphisms to its opposite */
} Call;

typedef struct {
    Call *call;
    Partial table;
    Laws laws;
    Symmetries symmetries;
    int given_levels;    /* of the guiding path that came in */
    int replayed_levels; /* how many of them have been reached */
    int64_t decisions;
    int64_t earlier_work; /* all before the present phase: replaying, searching or sampling */
    bool sampling;        /* the budget is spent, and the rest of the tree is only estimated */
    Estimate estimate;
} Search;

/* In the present phase, as a number of decisions. */
static int64_t work(const Search *s) {
    int64_t steps = s->symmetries.steps + s->laws.judgements * s->call->judgement_cost;
    return s->decisions + steps / ORDERLY_STEPS_PER_TRY - s->earlier_work;
}

static void record_leader(Search *s) {
    Call *call = s->call;
    const int64_t *automorphisms = s->symmetries.automorphisms;
    assert(call->found < call->room);
    assert(automorphisms[false] >= 1);
    assert(automorphisms[true] == 0 || automorphisms[true] == automorphisms[false]);
    size_t size = (size_t)(call->n + 3) * call->n;
    if (call->tables)
        memcpy(call->tables + call->found * size, s->table.lines, size * sizeof(Entry));
    memcpy(call->automorphisms + 2 * call->found, automorphisms, 2 * sizeof *automorphisms);
    call->found++;
}

/* Keep the guiding path up to date. If the call is to end here, the path stays as it is now, and sampling starts. */
static inline void mark_path(Search *s, int level, Set untried) {
    Call *call = s->call;
    assert(level < call->cells);
    call->untried[level] = untried;
    if (s->replayed_levels == s->given_levels && (work(s) > call->budget || call->found == call->room)) {
        s->sampling = true;
        call->levels = level + 1;
        call->spent = work(s);
        s->earlier_work += call->spent;
    }
}

/* Search all completions of the table, whose cells before `position` are known. `weight` matters only in a sample. */
static void descend(Search *s, int level, int position, double weight) {
    Call *call = s->call;
    Partial *t = &s->table;
    const Cell *order = call->order;
    assert(t->propagated == t->assigned);
    while (position < call->cells && product(t, order[position].x, order[position].y) != UNKNOWN)
        position++;
    if (position == call->cells) {
        if (!s->sampling)
            record_leader(s);
        return;
    }
    if (s->sampling) {
        weight = draw_lots(&s->estimate, position, weight, (double)work(s), (double)call->budget);
        if (weight == 0)
            return;
    }

    int x = order[position].x;
    int y = order[position].y;
    Set values = domain(t, x, y);
    if (s->replayed_levels < s->given_levels) {
        assert(s->replayed_levels == level); /* the decisions of a guiding path lead to no conflict */
        values &= call->untried[s->replayed_levels++];
        s->earlier_work += work(s);
    }
    bool is_on_path = !s->sampling;
    for (; values && !t->out_of_memory; values = without_least(values)) {
        if (!s->sampling)
            mark_path(s, level, values);
        int assigned = t->assigned;
        int32_t symmetries = s->symmetries.count;
        int32_t watches = s->laws.watches;
        int64_t work_before = work(s);
        s->decisions++;
        bool consistent = assign(t, x, y, least_of(values)) && propagate(&s->laws, assigned) &&
                          propagate_symmetries(&s->symmetries, assigned);
        if (s->sampling)
            s->estimate.work += weight * (double)(work(s) - work_before);
        if (consistent)
            descend(s, level + 1, position + 1, weight);
        backtrack_symmetries(&s->symmetries, symmetries);
        backtrack_watches(&s->laws, watches);
        backtrack(t, assigned);
    }
    if (is_on_path && s->sampling)
        call->remaining[level] = s->estimate.work;
}

static void set_up_table(Partial *t, const Call *call) {
    assert(1 <= call->m && call->m <= call->n && call->n <= MOST);
    t->n = call->n;
    t->identities = call->identities;
    t->associative = call->associative;
    t->latin = call->latin;
    memcpy(t->lines, call->lines, (size_t)(t->n + 3) * t->n * sizeof(Entry));
    for (int x = 0; x < t->n; x++) {
        t->hom[source_of(t, x)][target_of(t, x)] |= only(x);
        if (t->latin && t->identities) {
            t->in_row[x] = only(x);
            t->in_column[x] = only(x);
        }
    }
}

/* False on a conflict. */
static bool set_up_laws(Laws *laws, Partial *t, const Call *call) {
    laws->table = t;
    laws->program = call->program;
    laws->with_inverses = call->with_inverses;
    laws->instances = call->instances;
    laws->instance_count = call->instance_count;
    laws->instance_width = call->instance_width;
    laws->latest = calloc(laws->instance_count + 1, sizeof *laws->latest);
    t->out_of_memory = !laws->latest;
    return !t->out_of_memory && start_laws(laws);
}

/* False on a conflict. */
static bool set_up_symmetries(Symmetries *all, Partial *t, const Call *call) {
    all->table = t;
    all->order = call->order;
    all->cells = call->cells;
    Set identities = only(t->identities) - 1;
    for (int x = t->identities; x < t->n; x++)
        all->parallel[x] = t->hom[source_of(t, x)][target_of(t, x)] & ~identities;
    for (int place = 0; place < MOST_PLACES; place++)
        all->last[place] = END_OF_LIST;
    Set all_units = only(call->m) - 1;
    UnitPermutation units = {.m = call->m};
    if (!start_symmetries(all, &units, 0, all_units))
        return false;
    units.reverses = true;
    return !call->up_to_opposite || start_symmetries(all, &units, 0, all_units);
}

/* False if memory ran out. */
EXPORT int orderly_search(Call *call) {
    Search *s = calloc(1, sizeof(Search));
    if (!s)
        return false;
    s->call = call;
    s->given_levels = call->levels;
    s->estimate.random = random_seed(0);
    call->levels = 0;
    call->spent = 0;
    call->found = 0;
    set_up_table(&s->table, call);
    if (set_up_laws(&s->laws, &s->table, call) && set_up_symmetries(&s->symmetries, &s->table, call)) {
        s->earlier_work = work(s);
        descend(s, 0, 0, 1);
        if (!s->sampling)
            call->spent = work(s);
    }
    call->all_work = s->earlier_work + work(s);
    bool enough_memory = !s->table.out_of_memory;
    assert(!enough_memory || s->replayed_levels == s->given_levels);
    free(s->laws.latest);
    free(s->laws.stack);
    free(s->symmetries.stack);
    free(s);
    return enough_memory;
}
