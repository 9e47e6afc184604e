/* The propagators of division: a row holds each element with its source once, and a column each with its target. */
#ifndef CDCL_DIVISION_H
#define CDCL_DIVISION_H

#include "line.h"

/* No other cell of this one's row or column has its value. */
static bool stands_once(Solver *s, Cell cell) {
    Line lines[] = {any_column(s, cell.x, cell.value), any_row(s, cell.y, cell.value)};
    s->origin = BY_DIVISION;
    for (int side = 0; side < 2; side++) {
        assert(lines[side].known >= 0);
        EACH(s, k, lines[side].possible[w]) {
            if (k != lines[side].known && !one_implies(s, stating(s, cell), negation(on(lines[side], k))))
                return false;
        }
    }
    return true;
}

/* Where their ends agree, v stands in row x if `side` is SOURCE, and in column x if it is TARGET. */
static inline bool stands_somewhere(Solver *s, int side, int x, int v) {
    Line line = side == SOURCE ? any_column(s, x, v) : any_row(s, x, v);
    if (line.known >= 0)
        return true;
    if (s->rules.units != 1) {
        int ours = in_line(s, side, x);
        int theirs = in_line(s, side, v);
        int u = s->lines[ours];
        if (u < 0 || s->lines[theirs] != u)
            return true;
        because(s, holds(ours, u));
        because(s, holds(theirs, u));
    }
    s->origin = BY_DIVISION;
    return at_least_one(s, line, s->n);
}

/* ---- counting arrows ----
 *
 * A connected groupoid with m units has m² hom-sets of one size (Brandt, 1926). So the arrows whose ends are known call
 * for a least number of elements. Without this propagator the search would count pigeons one by one.
 */

typedef struct {
    int leader; /* the unit that stands for this one's component */
    int starting;
    int ending; /* the arrows so far that have this unit as their source, and as their target */
    /* Of a leader: */
    int units;
    int size; /* the least number of elements */
    int source;
    int target; /* of the arrows that show it, or UNKNOWN where any will do */
} Unit;

/* Find the components, and note which arrows join two. */
static void find_components(const Solver *s, Unit *unit, bool *joins) {
    const Entry *source = s->lines + in_line(s, SOURCE, 0);
    const Entry *target = s->lines + in_line(s, TARGET, 0);
    for (int u = 0; u < s->n; u++)
        unit[u] = (Unit){.leader = u, .units = 1};
    for (int x = 0; x < s->n; x++) {
        joins[x] = source[x] >= 0 && target[x] >= 0 && unit[source[x]].leader != unit[target[x]].leader;
        if (!joins[x])
            continue;
        int kept = unit[source[x]].leader;
        int merged = unit[target[x]].leader;
        unit[kept].units += unit[merged].units;
        for (int u = 0; u < s->n; u++)
            if (unit[u].leader == merged)
                unit[u].leader = kept;
    }
}

/* The arrows with these ends show that their component has so many elements. Returns how many more that is. */
static inline int raise_size(Unit *leader, int size, int source, int target) {
    int more = size - leader->size;
    if (more <= 0)
        return 0;
    leader->size = size;
    leader->source = source;
    leader->target = target;
    return more;
}

/* Each component is as large as the fullest of its hom-sets, or of its sets with one source or one target, says. */
static int elements_needed(Solver *s, Unit *unit) {
    const Entry *source = s->lines + in_line(s, SOURCE, 0);
    const Entry *target = s->lines + in_line(s, TARGET, 0);
    int32_t *hom_set = s->scratch;
    int n = s->n;
    int needed = 0;
    for (int x = 0; x < n; x++) {
        int u = source[x];
        int v = target[x];
        if (u < 0 && v < 0)
            continue;
        Unit *leader = unit + unit[u < 0 ? v : u].leader;
        int m = leader->units;
        if (u >= 0)
            needed += raise_size(leader, m * ++unit[u].starting, u, UNKNOWN);
        if (v >= 0)
            needed += raise_size(leader, m * ++unit[v].ending, UNKNOWN, v);
        if (u >= 0 && v >= 0)
            needed += raise_size(leader, m * m * ++hom_set[u * n + v], u, v);
    }
    for (int x = 0; x < n; x++)
        if (source[x] >= 0 && target[x] >= 0)
            hom_set[source[x] * n + target[x]] = 0;
    return needed;
}

static bool room_for_components(Solver *s) {
    const Entry *source = s->lines + in_line(s, SOURCE, 0);
    const Entry *target = s->lines + in_line(s, TARGET, 0);
    Unit unit[MOST_ELEMENTS];
    bool joins[MOST_ELEMENTS];
    s->work += CDCL_COUNTING_WORK * s->n;
    find_components(s, unit, joins);
    if (elements_needed(s, unit) <= s->n)
        return true;
    for (int x = 0; x < s->n; x++) {
        if (source[x] < 0 && target[x] < 0)
            continue;
        const Unit *leader = unit + unit[source[x] < 0 ? target[x] : source[x]].leader;
        int u = leader->source;
        int v = leader->target;
        bool counted = (u < 0 || source[x] == u) && (v < 0 || target[x] == v);
        if (joins[x] || (counted && u >= 0))
            because(s, holds(in_line(s, SOURCE, x), source[x]));
        if (joins[x] || (counted && v >= 0))
            because(s, holds(in_line(s, TARGET, x), target[x]));
    }
    s->origin = BY_ARROW_COUNT;
    return conflict(s);
}

#endif
