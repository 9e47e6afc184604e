/* Which place the completion search decides next, and which value it tries. None of this bears on what is found,
 * only on how soon. No one rule suits all tables, so the rules change at each restart. */
#ifndef SEARCH_CHOICES_H
#define SEARCH_CHOICES_H

#include "search_trail.h"

#define RESTART 10      /* conflicts in the shortest run: short runs escape a bad start, long ones finish a good one */
#define MEMORY 0.98f    /* how much of its weight a conflict keeps at the next one */
#define IDLE 0.01f      /* the weight of the places of an element that is not in use: they can wait until it is */
#define CALM 1000       /* decisions without a conflict, after which a large table is no longer searched for the best place */
#define RESCALE 1e20f   /* activities are divided by this before they overflow */

/* The place that has been in most conflicts for the values it has left (Boussemart, Hemery, Lecoutre and Sais,
 * "Boosting systematic search by weighting constraints", 2004). Negative if the table is full. */
static int choose_place(Search *s) {
    int n = s->n, best = -1;
    float most = -1, weight[MOST_ELEMENTS + 2];
    int by_identity = s->rules.identities ? 2 : 0; /* an identity gives each element twice as a product */
    for (int x = 0; x < n + 2; x++)
        weight[x] = !s->found && x < n && has(s->unnamed, x) && s->with_value[x].size <= by_identity ? IDLE : 1;
    /* Sources and targets go first in a list and in every other run. They go last on the way to a known table. */
    bool ends_first = s->found || s->restarts % 2 == 0;
    bool is_calm = level(s) > s->conflict_level + CALM; /* then any open place will do */
    s->work += s->places / 8;
    for (int k = 0; k < n + 2; k++) {
        int line = s->lead ? k : (k + n) % (n + 2);
        if (best >= 0 && (s->lead || is_calm || (ends_first && line == 0))) break;
        for (int at = 0, place = line * n; at < n; at++, place++) {
            if (s->choices[place] < 2) continue;
            float score = s->activity[place] * weight[line] * weight[at] / s->choices[place];
            if (score > most) most = score, best = place;
        }
    }
    return best;
}

/* How promising the value is for a source or a target. Few units leave room for products, except in a groupoid, where
 * many units keep the groups small. Every fourth run does the opposite. */
static double promise_as_end(const Search *s, int x, int u) {
    bool many = s->rules.division != (s->restarts % 4 == 2), is_unit = s->lines[in_line(s, TARGET, u)] == u;
    return (is_unit != many) * 4 * s->n + (many && u == x) * 2 * s->n - s->unit_rank[u];
}

/* And for a product. The easy completions have a zero in most cells, so this is what is most like a zero: in the table
 * so far, or in every third run, among the given entries. */
static double promise_as_product(const Search *s, int v) {
    if (v == s->n) return s->n * s->n * s->n;
    return (s->restarts % 3 == 0 ? 0 : s->n * s->with_value[v].size) - s->zero_rank[v];
}

static int choose_value(const Search *s, int place) {
    const Word *values = values_at(s, place);
    if (s->lead && is_cell(s, place)) return s->lead[place] == UNDEFINED ? s->n : s->lead[place];
    if (s->phase[place] >= 0 && has(values, s->phase[place])) return s->phase[place];
    int best = -1;
    double most = 0;
    EACH(s, v, values[w]) {
        double promise = is_cell(s, place) ? promise_as_product(s, v) : promise_as_end(s, place % s->n, v);
        if (best < 0 || promise > most) most = promise, best = v;
    }
    return best;
}

/* Term k of 1 1 2 1 1 2 4 … (Luby, Sinclair and Zuckerman, "Optimal speedup of Las Vegas algorithms", 1993). */
static int64_t luby(int64_t k) {
    int64_t length = 1;
    while (length < k) length = 2 * length + 1;
    return length == k ? (length + 1) / 2 : luby(k - length / 2);
}

/* Take back all decisions that may be, and forget which values they had. The lessons and the activities stay. */
static void restart(Search *s) {
    backtrack(s, s->floor);
    s->restart_at = s->conflicts + RESTART * luby(++s->restarts);
    for (int place = 0; place < s->places; place++) s->phase[place] = UNKNOWN;
}

static void count_conflict(Search *s) {
    s->conflicts++, s->conflict_level = level(s);
    if ((s->bump /= MEMORY) < RESCALE) return;
    for (int place = 0; place < s->places; place++) s->activity[place] = (s->activity[place] + 1) / RESCALE;
    s->bump /= RESCALE;
}

#endif
