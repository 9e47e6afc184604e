/* The propagator of associativity, which stands for n⁶ clauses.
 *
 * An instance is four cells:  x·y = u,  y·z = v,  u·z = w,  x·v = w.
 * Two known cells leave one element open, and each of the other two cells is then a line. The last two cells follow
 * from any three. The first two do so only under division; without it, they can still be ruled out.
 *
 * `narrowing` tells the two passes of propagate.h apart: the first only fills cells, and the second rules values out.
 */
#ifndef CDCL_ASSOCIATIVITY_H
#define CDCL_ASSOCIATIVITY_H

#include "line.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* advice.h relies on the two cells coming first. */
static inline bool three_imply(Solver *s, Cell a, Cell b, Literal c, Literal implied) {
    assert(s->antecedents.size == s->reason && is_negative(c) == is_negative(implied));
    because(s, stating(s, a));
    because(s, stating(s, b));
    because(s, c);
    return imply(s, implied);
}

/* Given the cells a and b, each literal of `from` implies that of `to`. */
static inline bool carry(Solver *s, Cell a, Cell b, Line from, Line to, bool narrowing) {
    if (from.known >= 0) {
        if (narrowing || is_true(s, on(to, from.known)))
            return true;
        return three_imply(s, a, b, on(from, from.known), on(to, from.known));
    }
    if (!narrowing)
        return true;
    EACH(s, k, from.possible[w] & ~to.possible[w]) {
        if (k < s->n && !three_imply(s, a, b, negation(on(to, k)), negation(on(from, k))))
            return false;
    }
    return true;
}

/* The same, and if it holds `both_ways`, its converse. */
ALWAYS_INLINE bool link_lines(Solver *s, Cell a, Cell b, Line from, Line to, bool both_ways, bool narrowing) {
    if (from.known >= 0 && from.known == to.known)
        return true;
    if (both_ways && to.known >= 0)
        return carry(s, a, b, to, from, narrowing);
    if (!carry(s, a, b, from, to, narrowing))
        return false;
    return !both_ways || from.known >= 0 || carry(s, a, b, to, from, narrowing);
}

/* The instances in which a is one of the last two cells, and the first two are known. Without division, nothing else
 * fills a cell. */
static inline bool equate_sides(Solver *s, Cell a) {
    int n = s->n;
    Cell b;
    EACH_CELL(s, b, s->with_value[a.x]) { /* a is u·z, and b is x·y */
        int v = s->lines[b.y * n + a.y];
        if (v < 0 || s->lines[b.x * n + v] == a.value)
            continue;
        if (!three_imply(s, a, b, holds(b.y * n + a.y, v), holds(b.x * n + v, a.value)))
            return false;
    }
    EACH_CELL(s, b, s->with_value[a.y]) { /* a is x·v, and b is y·z */
        int u = s->lines[a.x * n + b.x];
        if (u < 0 || s->lines[u * n + b.y] == a.value)
            continue;
        if (!three_imply(s, a, b, holds(a.x * n + b.x, u), holds(u * n + b.y, a.value)))
            return false;
    }
    return true;
}

#define LINK(from, to, both_ways)                                                                                      \
    do {                                                                                                               \
        if (!link_lines(s, a, b, from, to, both_ways, narrowing))                                                      \
            return false;                                                                                              \
    } while (0)

/* All instances in which the cell a and one more, b, are known. Each comment names the parts that a and b play. */
ALWAYS_INLINE bool propagate_associativity(Solver *s, Cell a, bool narrowing) {
    bool division = s->rules.division;
    Cell b;
    assert(s->rules.associative && a.value < s->n && is_true(s, stating(s, a)));
    s->origin = BY_ASSOCIATIVITY;
    EACH_CELL(s, b, s->in_row[a.y]) { /* x·y, y·z */
        LINK(any_value(s, a.value, b.y), any_value(s, a.x, b.value), true);
    }
    EACH_CELL(s, b, s->in_column[a.x]) { /* y·z, x·y */
        LINK(any_value(s, b.value, a.y), any_value(s, b.x, a.value), true);
    }
    if (!division && !narrowing)
        return equate_sides(s, a);
    EACH_CELL(s, b, s->with_value[a.x]) { /* u·z, x·y */
        LINK(any_value(s, b.y, a.y), any_column(s, b.x, a.value), division);
    }
    EACH_CELL(s, b, s->with_value[a.y]) { /* x·v, y·z */
        LINK(any_value(s, a.x, b.x), any_row(s, b.y, a.value), division);
    }
    EACH_CELL(s, b, s->in_row[a.value]) { /* x·y, u·z */
        LINK(any_value(s, a.y, b.y), any_column(s, a.x, b.value), division);
    }
    EACH_CELL(s, b, s->in_column[a.value]) { /* y·z, x·v */
        LINK(any_value(s, b.x, a.x), any_row(s, a.y, b.value), division);
    }
    if (!narrowing)
        return true;
    EACH_CELL(s, b, s->in_column[a.y]) {
        LINK(any_row(s, a.x, b.x), any_row(s, a.value, b.value), division); /* y·z, u·z */
        LINK(any_row(s, b.x, a.x), any_row(s, b.value, a.value), division); /* u·z, y·z */
    }
    EACH_CELL(s, b, s->in_row[a.x]) {
        LINK(any_column(s, a.y, b.y), any_column(s, a.value, b.value), division); /* x·y, x·v */
        LINK(any_column(s, b.y, a.y), any_column(s, b.value, a.value), division); /* x·v, x·y */
    }
    if (!division)
        return true;
    EACH_CELL(s, b, s->with_value[a.value]) {
        LINK(any_column(s, b.x, a.x), any_row(s, a.y, b.y), true); /* u·z, x·v */
        LINK(any_column(s, a.x, b.x), any_row(s, b.y, a.y), true); /* x·v, u·z */
    }
    return true;
}

#undef LINK

#endif
