/* Which place is decided next, and with which value. None of this bears on what is found, only on how soon.
 *
 * No one rule suits all tables, so the rules change from one restart to the next.
 */
#ifndef CDCL_DECIDE_H
#define CDCL_DECIDE_H

#include "structure.h"

enum { NO_PLACE = -1 };

/* ---- what the given cells suggest ---- */

/* Number the elements by their keys, from the least on. */
static void rank_by(const Solver *s, const int64_t *keys, int32_t *ranks) {
    for (int x = 0; x < s->n; x++) {
        ranks[x] = 0;
        for (int y = 0; y < s->n; y++)
            ranks[x] += keys[y] < keys[x] || (keys[y] == keys[x] && y < x);
    }
}

/* A zero is the product whenever it is a factor. An identity is best taken from what no entry names. */
static void rank_elements(Solver *s) {
    int64_t unlike_zero[MOST_ELEMENTS];
    int64_t unlike_unit[MOST_ELEMENTS];
    for (int x = 0; x < s->n; x++) {
        int64_t moves = 0;
        for (int k = 0; k < s->in_row[x].size; k++)
            moves += s->in_row[x].at[k].value != x;
        for (int k = 0; k < s->in_column[x].size; k++)
            moves += s->in_column[x].at[k].value != x;
        unlike_zero[x] = moves * (s->n * s->n + 1) - s->with_value[x].size;
        unlike_unit[x] = moves + s->in_row[x].size + s->in_column[x].size + s->with_value[x].size;
    }
    rank_by(s, unlike_zero, s->zero_rank);
    rank_by(s, unlike_unit, s->unit_rank);
}

/* Given x·y = u and u·z, the cell y·z matters. Likewise x·y, given y·z = v and x·v. */
static void start_activities(Solver *s) {
    int n = s->n;
    int32_t *instances = s->scratch;
    for (int u = 0; u < n; u++) {
        for (int k = 0; k < s->with_value[u].size; k++) {
            Cell cell = s->with_value[u].at[k];
            for (int j = 0; j < s->in_row[u].size; j++)
                instances[cell.y * n + s->in_row[u].at[j].y]++;
            for (int j = 0; j < s->in_column[u].size; j++)
                instances[s->in_column[u].at[j].x * n + cell.x]++;
        }
    }
    for (int place = 0; place < s->places; place++) {
        s->activity[place] = (1 + instances[place]) * (float)CDCL_FIRST_ACTIVITY;
        instances[place] = 0;
    }
    s->bump = 1;
}

/* ---- activity, as in VSIDS: conflict analysis bumps a place, and later bumps weigh more ---- */

static void decay_activities(Solver *s) {
    const float rescale = 1e20f; /* well before a float overflows */
    s->bump /= (float)CDCL_DECAY;
    if (s->bump < rescale)
        return;
    for (int place = 0; place < s->places; place++)
        s->activity[place] = (s->activity[place] + 1) / rescale;
    s->bump /= rescale;
}

/* ---- the place ---- */

/* Is the element not yet in use? An identity gives each element twice as a product, and that is no use. */
static inline bool is_idle(const Solver *s, int x) {
    return has(s->unnamed, x) && s->with_value[x].size <= (s->rules.identities ? 2 : 0);
}

/* Until the first completion, the places of an idle element can wait. */
static inline float weight_of(const Solver *s, int x) {
    return !s->found && x < s->n && is_idle(s, x) ? (float)CDCL_IDLE_WEIGHT : 1;
}

/* The most active place for the values it has left: dom/wdeg, of Boussemart, Hemery, Lecoutre and Sais, "Boosting
 * systematic search by weighting constraints" (2004). NO_PLACE if the table is full. */
static int choose_place(Solver *s) {
    int n = s->n;
    float weight[MOST_ELEMENTS + 2];
    for (int x = 0; x < n + 2; x++)
        weight[x] = weight_of(s, x);
    /* Sources and targets go first in a list and in some runs. They go last on the way to a target. */
    bool ends_first = s->found || s->restarts % CDCL_ENDS_FIRST_PERIOD == 0;
    bool any_will_do = s->target || level(s) > s->conflict_level + CDCL_CALM_DECISIONS;
    bool is_cubed = is_struggling(s); /* the number of values */
    int best = NO_PLACE;
    float most = -1;
    s->work += s->places / CDCL_PLACES_A_WORK;
    for (int k = 0; k < n + 2; k++) {
        int line = s->target ? k : (k + n) % (n + 2);
        if (best != NO_PLACE && (any_will_do || (ends_first && line == 0)))
            break;
        for (int at = 0; at < n; at++) {
            int place = line * n + at;
            if (s->lines[place] != UNKNOWN)
                continue;
            assert(s->domain_size[place] > 1);
            float score = s->activity[place] * weight[line] * weight[at] / s->domain_size[place];
            if (is_cubed)
                score /= s->domain_size[place] * s->domain_size[place];
            if (score > most) {
                most = score;
                best = place;
            }
        }
    }
    return best;
}

/* ---- the value ---- */

/* How promising u is as the source or the target of x. Few units leave room for products, except in a groupoid, where
 * many units keep the groups small. Some runs do the opposite. */
static int promise_as_end(const Solver *s, int x, int u) {
    bool wants_many = s->rules.division != (s->restarts % CDCL_OTHER_UNITS_PERIOD == CDCL_OTHER_UNITS_PERIOD / 2);
    bool suits = is_true(s, is_unit(s, u)) != wants_many;
    bool is_own = wants_many && u == x;
    return (2 * suits + is_own) * s->n - s->unit_rank[u]; /* in this order of importance */
}

/* And v as a product. The easy completions have a zero in most cells, so this is what is most like a zero: in the table
 * so far, or in some runs, among the given entries. Undefined is best of all. */
static int promise_as_product(const Solver *s, int v) {
    if (v == s->n)
        return INT32_MAX;
    int uses = s->restarts % CDCL_GIVEN_ZERO_PERIOD == 0 ? 0 : s->with_value[v].size;
    return uses * s->n - s->zero_rank[v];
}

/* One of the place's values that is wanted, or -1. Each place starts at another, so that they do not all want the same.
 */
static int wanted_value(const Solver *s, int place) {
    int values = s->n + 1;
    for (int k = 0; k < values; k++) {
        int v = (place + place / s->n + k) % values;
        if (s->wanted[place * values + v] && has(domain(s, place), v))
            return v;
    }
    return -1;
}

static int choose_value(const Solver *s, int place) {
    if (s->target && is_cell(s, place))
        return as_value(s, s->target[place]);
    int wanted = s->wanted && is_cell(s, place) && !s->restarts ? wanted_value(s, place) : -1;
    if (wanted >= 0)
        return wanted;
    const Word *values = domain(s, place);
    if (s->phase[place] >= 0 && has(values, s->phase[place]))
        return s->phase[place];
    int best = -1;
    int most = INT32_MIN;
    EACH(s, v, values[w]) {
        int promise = is_cell(s, place) ? promise_as_product(s, v) : promise_as_end(s, place % s->n, v);
        if (promise > most) {
            most = promise;
            best = v;
        }
    }
    assert(best >= 0);
    return best;
}

#endif
