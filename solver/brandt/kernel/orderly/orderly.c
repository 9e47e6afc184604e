/* Orderly generation: of each isomorphism class, the one table that is least.
 *
 * The method is that of R. C. Read, "Every one a winner" (1978), and I. A. Faradzev (1978). Take the first unknown
 * cell, try each value, draw the consequences (orderly_table.h, orderly_laws.h), and turn back if a relabelling makes
 * the table smaller (orderly_rivals.h). No table is ever compared with one that was found before.
 *
 * A call searches until its budget is spent. It then writes down the values that are untried at each depth, which is
 * all that a later call needs to go on, and estimates the work that they hold.
 */
#include <string.h>

#include "orderly_laws.h"
#include "orderly_rivals.h"

/* A call's arguments and results. `_Call` in orderly.py has the same fields, and says what they mean. */
typedef struct {
    int32_t n, m, identities, associative, latin, up_to_opposite;
    const Entry *lines;
    const Cell *order;
    int32_t cells;
    const int32_t *program;
    const Entry *instances;
    int32_t instance_count, instance_width, with_inverses, judgement_cost;
    int32_t depth;
    Set *untried;
    double *remaining;
    int64_t budget, spent;
    int32_t room, found;
    Entry *tables;
    int64_t *lasted;
} Call;

typedef struct {
    Call *call;
    Partial table;
    Laws laws;
    Rivals rivals;
    int given, replayed;  /* the depths for which the call lists values, and how many of them have been reached */
    int64_t tries, start; /* values tried, and the work that does not count: all before the present phase */
    bool probing;         /* the budget is spent, and the rest of the tree is only sampled */
    double estimate;      /* of the work in the part that has been sampled */
    double weight_seen[MOST_PLACES]; /* [position]: the weights of the sampled nodes that branch there */
    uint64_t random;
} Search;

static int64_t work(const Search *s) {
    return s->tries + (s->rivals.steps + s->laws.judgements * s->call->judgement_cost) / ORDERLY_STEPS_PER_TRY - s->start;
}

static void write_down(Search *s) {
    Call *call = s->call;
    size_t size = (size_t)(call->n + 3) * call->n;
    if (call->tables) memcpy(call->tables + call->found * size, s->table.lines, size * sizeof(Entry));
    memcpy(call->lasted + 2 * call->found++, s->rivals.lasted, sizeof s->rivals.lasted);
}

/* Estimating the size of a tree by a sample (Knuth, 1975; Purdom, 1978). A node of weight w stands for w nodes. One
 * that is light beside those seen at its cell is dropped by lot, and the winners are made heavier so that the sum stays
 * fair. Returns the node's new weight, which is 0 if it is dropped. */
static double draw_lots(Search *s, int position, double weight) {
    double budget = (double)s->call->budget, wanted = (s->weight_seen[position] += weight) / ORDERLY_SAMPLE;
    if (work(s) > 2 * budget || work(s) > (budget + s->estimate) / ORDERLY_WORK_PER_PROBE) return 0;
    if (weight >= wanted) return weight;
    return (double)next_random(&s->random) * 0x1p-53 * wanted < weight ? wanted : 0;
}

/* Search all completions of the table, whose cells before `position` are known. `weight` matters only in a sample. */
static void descend(Search *s, int depth, int position, double weight) {
    Call *call = s->call;
    Partial *t = &s->table;
    const Cell *order = call->order;
    while (position < call->cells && product(t, order[position].x, order[position].y) != UNKNOWN) position++;
    if (position == call->cells) {
        if (!s->probing) write_down(s);
        return;
    }
    if (s->probing && !(weight = draw_lots(s, position, weight))) return;

    int x = order[position].x, y = order[position].y;
    Set values = candidates(t, x, y);
    if (s->replayed < s->given) {
        values &= call->untried[s->replayed++];
        s->start += work(s);
    }
    bool on_path = !s->probing;
    for (; values && !t->out_of_memory; values = without_least(values)) {
        if (!s->probing) {
            call->untried[depth] = values;
            if (s->replayed == s->given && (work(s) > call->budget || call->found == call->room)) {
                s->probing = true;
                s->start += call->spent = work(s);
                call->depth = depth + 1;
            }
        }
        int entered = t->entered;
        int32_t rivals = s->rivals.count, watches = s->laws.watches;
        int64_t before = work(s);
        s->tries++;
        bool viable = enter(t, x, y, least_of(values)) && deduce(&s->laws, entered) && stays_least(&s->rivals, entered);
        if (s->probing) s->estimate += weight * (double)(work(s) - before);
        if (viable) descend(s, depth + 1, position + 1, weight);
        dismiss_since(&s->rivals, rivals);
        unwatch_since(&s->laws, watches);
        take_back(t, entered);
    }
    if (on_path && s->probing) call->remaining[depth] = s->estimate;
}

static void lay_out(Partial *t, const Call *call) {
    t->n = call->n, t->identities = call->identities, t->associative = call->associative, t->latin = call->latin;
    memcpy(t->lines, call->lines, (size_t)(t->n + 3) * t->n * sizeof(Entry));
    for (int x = 0; x < t->n; x++) {
        t->hom[source_of(t, x)][target_of(t, x)] |= only(x);
        if (t->latin) t->in_row[x] = t->in_column[x] = t->identities ? only(x) : 0;
    }
}

static bool set_up_laws(Laws *laws, Partial *t, const Call *call) {
    laws->table = t, laws->program = call->program, laws->with_inverses = call->with_inverses;
    laws->instances = call->instances, laws->count = call->instance_count, laws->width = call->instance_width;
    t->out_of_memory = !(laws->latest = calloc(laws->count + 1, sizeof *laws->latest));
    return !t->out_of_memory && start_laws(laws);
}

static bool set_up_rivals(Rivals *all, Partial *t, const Call *call) {
    all->table = t, all->order = call->order, all->cells = call->cells;
    for (int x = t->identities; x < t->n; x++)
        all->parallel[x] = t->hom[source_of(t, x)][target_of(t, x)] & ~(only(t->identities) - 1);
    for (int place = 0; place < MOST_PLACES; place++) all->last[place] = NOBODY;
    uint8_t image[MOST] = {0};
    Set units = only(call->m) - 1;
    return start_rivals(all, call->m, false, image, 0, units) &&
           (!call->up_to_opposite || start_rivals(all, call->m, true, image, 0, units));
}

/* False if memory ran out. */
EXPORT int orderly_search(Call *call) {
    Search *s = calloc(1, sizeof(Search));
    if (!s) return false;
    s->call = call, s->given = call->depth, s->random = random_seed(0);
    call->spent = call->depth = call->found = 0;
    lay_out(&s->table, call);
    if (set_up_laws(&s->laws, &s->table, call) && set_up_rivals(&s->rivals, &s->table, call)) {
        s->start = work(s);
        descend(s, 0, 0, 1);
        if (!s->probing) call->spent = work(s);
    }
    bool enough_memory = !s->table.out_of_memory;
    free(s->laws.latest);
    free(s->laws.stack);
    free(s->rivals.stack);
    free(s);
    return enough_memory;
}
