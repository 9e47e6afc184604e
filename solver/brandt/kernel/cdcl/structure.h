/* The propagators of `structure`, for tables that may have several units.
 *
 * x·y is defined exactly if target(x) = source(y). It then has the source of x and the target of y.
 */
#ifndef CDCL_STRUCTURE_H
#define CDCL_STRUCTURE_H

#include "division.h"

/* By the literal `cause`, the places a and b hold the same. */
static bool same(Solver *s, Literal cause, int a, int b) {
    if (s->lines[a] >= 0)
        return two_imply(s, cause, holds(a, s->lines[a]), holds(b, s->lines[a]));
    if (s->lines[b] >= 0)
        return two_imply(s, cause, holds(b, s->lines[b]), holds(a, s->lines[b]));
    EACH(s, u, domain(s, a)[w] ^ domain(s, b)[w]) {
        bool in_a = has(domain(s, a), u);
        if (!two_imply(s, cause, lacks(in_a ? b : a, u), lacks(in_a ? a : b, u)))
            return false;
    }
    return true;
}

static bool differ(Solver *s, Literal cause, int a, int b) {
    if (s->lines[a] >= 0)
        return two_imply(s, cause, holds(a, s->lines[a]), lacks(b, s->lines[a]));
    if (s->lines[b] >= 0)
        return two_imply(s, cause, holds(b, s->lines[b]), lacks(a, s->lines[b]));
    return true;
}

/* What a true literal of the cell x·y says of the ends. */
static bool propagate_to_ends(Solver *s, Literal literal, int x, int y) {
    int v = value_of(literal);
    int end = in_line(s, TARGET, x);
    int start = in_line(s, SOURCE, y);
    Literal defined = lacks(place_of(literal), s->n);
    s->origin = BY_STRUCTURE;
    if (literal == defined)
        return same(s, literal, end, start);
    if (literal == negation(defined))
        return differ(s, literal, end, start);
    assert(!is_negative(literal));
    return same(s, defined, end, start) && same(s, literal, in_line(s, SOURCE, x), in_line(s, SOURCE, v)) &&
           same(s, literal, in_line(s, TARGET, y), in_line(s, TARGET, v));
}

/* In the rest, the true literal `end` says that u is the source or the target of x, or that it is not. */

/* The same literal about y. */
static inline Literal likewise(const Solver *s, Literal end, int side, int y) {
    return negated_if(is_negative(end), holds(in_line(s, side, y), value_of(end)));
}

/* Whether x and y can be composed, with y on that side. */
static inline bool propagate_meeting(Solver *s, Literal end, int side, int x, int y) {
    int other_side = side == SOURCE ? TARGET : SOURCE;
    Literal undefined = holds(side == TARGET ? x * s->n + y : y * s->n + x, s->n);
    Literal meets = holds(in_line(s, other_side, y), value_of(end));
    if (is_false(s, undefined))
        return two_imply(s, end, negation(undefined), likewise(s, end, other_side, y));
    if (is_true(s, meets))
        return two_imply(s, end, meets, negated_if(!is_negative(end), undefined));
    if (is_negative(end))
        return true;
    if (is_true(s, undefined))
        return two_imply(s, end, undefined, negation(meets));
    if (is_false(s, meets))
        return two_imply(s, end, negation(meets), undefined);
    return true;
}

/* A known product shares that end with its factor on that side. */
static inline bool propagate_along_products(Solver *s, Literal end, int side, int x) {
    const Cells *as_factor = side == SOURCE ? s->in_row + x : s->in_column + x;
    Cell cell;
    EACH_CELL(s, cell, *as_factor) {
        if (!two_imply(s, end, stating(s, cell), likewise(s, end, side, cell.value)))
            return false;
    }
    EACH_CELL(s, cell, s->with_value[x]) {
        if (!two_imply(s, end, stating(s, cell), likewise(s, end, side, side == SOURCE ? cell.x : cell.y)))
            return false;
    }
    return true;
}

/* Whether `product` stands in the row or column of `factor`. One of the two is x, and `agrees` speaks of the other. */
static inline bool propagate_standing(Solver *s, Literal end, Literal agrees, int side, int factor, int product) {
    if (!is_false(s, agrees))
        return !s->rules.division || is_negative(end) || stands_somewhere(s, side, factor, product);
    Line line = side == SOURCE ? any_column(s, factor, product) : any_row(s, factor, product);
    s->origin = BY_STRUCTURE;
    EACH(s, k, line.possible[w]) {
        if (!two_imply(s, end, negation(agrees), negation(on(line, k))))
            return false;
    }
    return true;
}

static bool propagate_from_end(Solver *s, Literal end, int side, int x) {
    s->work += s->n;
    s->origin = BY_STRUCTURE;
    for (int y = 0; y < s->n; y++)
        if (!propagate_meeting(s, end, side, x, y))
            return false;
    if (!propagate_along_products(s, end, side, x))
        return false;
    for (int v = 0; v < s->n; v++) {
        Literal agrees = likewise(s, end, side, v);
        if (!propagate_standing(s, end, agrees, side, v, x) || !propagate_standing(s, end, agrees, side, x, v))
            return false;
    }
    return true;
}

/* ---- the number of units, where it is given ---- */

/* A unit is its own target. */
static inline Literal is_unit(const Solver *s, int u) {
    return holds(in_line(s, TARGET, u), u);
}

static void because_of_all(Solver *s, bool others) {
    for (int u = 0; u < s->n; u++)
        if (is_true(s, negated_if(others, is_unit(s, u))))
            because(s, negated_if(others, is_unit(s, u)));
}

/* At most so many elements are units, or at most so many are `others`. */
static bool at_most(Solver *s, int bound, bool others) {
    int count = 0;
    for (int u = 0; u < s->n; u++)
        count += is_true(s, negated_if(others, is_unit(s, u)));
    if (count > bound) {
        because_of_all(s, others);
        return conflict(s);
    }
    for (int v = 0; v < s->n && count == bound; v++) {
        Literal one_more = negated_if(others, is_unit(s, v));
        if (is_true(s, one_more) || is_false(s, one_more))
            continue;
        because_of_all(s, others);
        if (!imply(s, negation(one_more)))
            return false;
    }
    return true;
}

static bool count_units(Solver *s) {
    s->origin = BY_UNIT_COUNT;
    return at_most(s, s->rules.units, false) && at_most(s, s->n - s->rules.units, true);
}

#endif
