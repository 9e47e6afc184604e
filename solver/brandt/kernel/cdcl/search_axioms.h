/* What the axioms make of one event. Each function returns false if it meets a contradiction.
 *
 * Axioms that take few clauses, such as `identity`, are given as clauses instead: see search.py.
 */
#ifndef SEARCH_AXIOMS_H
#define SEARCH_AXIOMS_H

#include "search_trail.h"

static inline bool implies(Search *s, Literal a, Literal conclusion) {
    return is_true(s, conclusion) || (because(s, a), conclude(s, conclusion));
}
static inline bool imply(Search *s, Literal a, Literal b, Literal conclusion) {
    return is_true(s, conclusion) || (because(s, a), because(s, b), conclude(s, conclusion));
}

/* A line of the cube of all x·y = v: two of x, y and v are fixed, and k stands for the third. */
typedef struct {
    const Word *possible;
    Literal first, step; /* the literal at k is first + k·step */
    int known;           /* the k at which it is true, if there can be only one; else negative */
} Line;

static inline Line any_value(const Search *s, int x, int y) {
    int place = x * s->n + y;
    return (Line){values_at(s, place), holds(place, 0), holds(0, 1), s->lines[place]};
}
static inline Line any_column(const Search *s, int x, int v) {
    return (Line){columns_for(s, x, v), holds(x * s->n, v), holds(1, 0), s->right[x * s->n + v]};
}
static inline Line any_row(const Search *s, int y, int v) {
    return (Line){rows_for(s, y, v), holds(y, v), holds(s->n, 0), s->left[y * s->n + v]};
}
static inline Literal on(Line line, int k) { return line.first + k * line.step; }

/* One of the first `length` literals of the line is true, by the premises that were named. */
static inline bool one_is_true(Search *s, Line line, int length) {
    int count = 0, last = 0;
    for (int w = 0; w < s->words; w++)
        if (line.possible[w]) {
            count += line.possible[w] & (line.possible[w] - 1) ? 2 : 1;
            last = 64 * w + __builtin_ctzll(line.possible[w]);
        }
    if (line.known >= 0 || count > 1 || (count && is_true(s, on(line, last))))
        return s->premises.size = s->first_premise, true;
    for (int k = 0; k < length; k++)
        if (!has(line.possible, k)) because(s, denial(on(line, k)));
    return count ? conclude(s, on(line, last)) : fail(s);
}

/* ---- associativity ----
 *
 * An instance is four cells:  x·y = u,  y·z = v,  u·z = w,  x·v = w.
 * Two known cells leave one element open, and each of the other two cells is then a line. The last two cells follow
 * from any three. The first two do so only under division; without it, they can still be ruled out.
 */

static inline Literal stating(const Search *s, Cell cell) { return holds(cell.x * s->n + cell.y, cell.value); }

static inline bool three_imply(Search *s, Cell a, Cell b, Literal c, Literal conclusion) {
    because(s, stating(s, a)), because(s, stating(s, b)), because(s, c);
    return conclude(s, conclusion);
}

/* Given the cells a and b, each literal of `from` implies that of `to`. */
static inline bool carry(Search *s, Cell a, Cell b, Line from, Line to, bool narrowing) {
    if (from.known >= 0)
        return narrowing || is_true(s, on(to, from.known)) || three_imply(s, a, b, on(from, from.known), on(to, from.known));
    if (narrowing)
        EACH(s, k, from.possible[w] & ~to.possible[w])
            if (k < s->n && !three_imply(s, a, b, denial(on(to, k)), denial(on(from, k)))) return false;
    return true;
}

static inline __attribute__((always_inline))
bool link(Search *s, Cell a, Cell b, Line from, Line to, bool both_ways, bool narrowing) {
    if (from.known >= 0 && from.known == to.known) return true;
    if (both_ways && to.known >= 0) return carry(s, a, b, to, from, narrowing);
    return carry(s, a, b, from, to, narrowing) && (!both_ways || from.known >= 0 || carry(s, a, b, to, from, narrowing));
}

#define WITH(other, cells) \
    for (int k_ = 0, size_ = (s->work += (cells).size, (cells).size); k_ < size_ && (other = (cells).at[k_], true); k_++)

/* All instances in which this cell and one more are known. Unless `narrowing`, only cells are filled. */
static inline __attribute__((always_inline)) bool associate(Search *s, Cell a, bool narrowing) {
    bool division = s->rules.division;
    int n = s->n;
    Cell b;
#define LINK(from, to, both_ways) if (!link(s, a, b, from, to, both_ways, narrowing)) return false
    WITH(b, s->in_row[a.y]) LINK(any_value(s, a.value, b.y), any_value(s, a.x, b.value), true);    /* x·y, y·z */
    WITH(b, s->in_column[a.x]) LINK(any_value(s, b.value, a.y), any_value(s, b.x, a.value), true); /* y·z, x·y */
    if (!division && !narrowing) {
        WITH(b, s->with_value[a.x]) {
            int v = s->lines[b.y * n + a.y];
            if (v >= 0 && s->lines[b.x * n + v] != a.value && !three_imply(s, a, b, holds(b.y * n + a.y, v), holds(b.x * n + v, a.value))) return false;
        }
        WITH(b, s->with_value[a.y]) {
            int u = s->lines[a.x * n + b.x];
            if (u >= 0 && s->lines[u * n + b.y] != a.value && !three_imply(s, a, b, holds(a.x * n + b.x, u), holds(u * n + b.y, a.value))) return false;
        }
        return true;
    }
    WITH(b, s->with_value[a.x]) LINK(any_value(s, b.y, a.y), any_column(s, b.x, a.value), division); /* u·z, x·y */
    WITH(b, s->with_value[a.y]) LINK(any_value(s, a.x, b.x), any_row(s, b.y, a.value), division);    /* x·v, y·z */
    WITH(b, s->in_row[a.value]) LINK(any_value(s, a.y, b.y), any_column(s, a.x, b.value), division); /* x·y, u·z */
    WITH(b, s->in_column[a.value]) LINK(any_value(s, b.x, a.x), any_row(s, a.y, b.value), division); /* y·z, x·v */
    if (!narrowing) return true;
    WITH(b, s->in_column[a.y]) {
        LINK(any_row(s, a.x, b.x), any_row(s, a.value, b.value), division); /* y·z, u·z */
        LINK(any_row(s, b.x, a.x), any_row(s, b.value, a.value), division); /* u·z, y·z */
    }
    WITH(b, s->in_row[a.x]) {
        LINK(any_column(s, a.y, b.y), any_column(s, a.value, b.value), division); /* x·y, x·v */
        LINK(any_column(s, b.y, a.y), any_column(s, b.value, a.value), division); /* x·v, x·y */
    }
    if (division)
        WITH(b, s->with_value[a.value]) {
            LINK(any_column(s, b.x, a.x), any_row(s, a.y, b.y), true); /* u·z, x·v */
            LINK(any_column(s, a.x, b.x), any_row(s, b.y, a.y), true); /* x·v, u·z */
        }
    return true;
#undef LINK
}

/* ---- division: a row holds each element with its source once, and a column each with its target ---- */

static bool stands_once(Search *s, Cell cell) {
    Line lines[] = {any_column(s, cell.x, cell.value), any_row(s, cell.y, cell.value)};
    for (int side = 0; side < 2; side++)
        EACH(s, k, lines[side].possible[w])
            if (k != lines[side].known && !implies(s, stating(s, cell), denial(on(lines[side], k)))) return false;
    return true;
}

/* The element v stands in row x, if `side` is SOURCE, or else in column x; where their ends agree. */
static inline bool stands_somewhere(Search *s, int side, int x, int v) {
    Line line = side == SOURCE ? any_column(s, x, v) : any_row(s, x, v);
    if (line.known >= 0) return true;
    if (s->rules.units != 1) {
        int ours = in_line(s, side, x), theirs = in_line(s, side, v), u = s->lines[ours];
        if (u < 0 || s->lines[theirs] != u) return true;
        because(s, holds(ours, u)), because(s, holds(theirs, u));
    }
    return one_is_true(s, line, s->n);
}

/* ---- structure: x·y is defined exactly if target(x) = source(y). It then has the source of x and the target of y ---- */

/* By the literal `cause`, the places a and b hold the same. */
static bool same(Search *s, Literal cause, int a, int b) {
    for (int turn = 0; turn < 2; turn++) {
        int ours = turn ? a : b, theirs = turn ? b : a, u = s->lines[theirs];
        if (u >= 0) return imply(s, cause, holds(theirs, u), holds(ours, u));
    }
    EACH(s, u, values_at(s, a)[w] ^ values_at(s, b)[w]) {
        bool in_a = has(values_at(s, a), u);
        if (!imply(s, cause, lacks(in_a ? b : a, u), lacks(in_a ? a : b, u))) return false;
    }
    return true;
}

static bool differ(Search *s, Literal cause, int a, int b) {
    if (s->lines[a] >= 0) return imply(s, cause, holds(a, s->lines[a]), lacks(b, s->lines[a]));
    return s->lines[b] < 0 || imply(s, cause, holds(b, s->lines[b]), lacks(a, s->lines[b]));
}

/* What an event in the cell x·y says of the ends. */
static bool ends_from_cell(Search *s, Literal literal, int x, int y) {
    int v = value_of(literal), meeting[] = {in_line(s, TARGET, x), in_line(s, SOURCE, y)};
    if (v == s->n) return (denies(literal) ? same : differ)(s, literal, meeting[0], meeting[1]);
    return denies(literal) || (same(s, lacks(place_of(literal), s->n), meeting[0], meeting[1])
                               && same(s, literal, in_line(s, SOURCE, x), in_line(s, SOURCE, v))
                               && same(s, literal, in_line(s, TARGET, y), in_line(s, TARGET, v)));
}

/* What an event at the source or the target of x says of the cells and the other ends. */
static bool from_end(Search *s, Literal literal, int side, int x) {
    int n = s->n, u = value_of(literal), sign = denies(literal);
    s->work += n;
    for (int y = 0; y < n; y++) {
        Literal gap = holds(side == TARGET ? x * n + y : y * n + x, n), meets = holds(in_line(s, TARGET - side, y), u);
        bool fine = is_false(s, gap)  ? imply(s, literal, denial(gap), meets ^ sign)
                  : is_true(s, meets) ? imply(s, literal, meets, sign ? gap : denial(gap))
                  : sign              ? true
                  : is_true(s, gap)   ? imply(s, literal, gap, denial(meets))
                  : is_false(s, meets) ? imply(s, literal, denial(meets), gap) : true;
        if (!fine) return false;
    }
    Cell c;
    WITH(c, (side == SOURCE ? s->in_row : s->in_column)[x])
        if (!imply(s, literal, stating(s, c), holds(in_line(s, side, c.value), u) ^ sign)) return false;
    WITH(c, s->with_value[x])
        if (!imply(s, literal, stating(s, c), holds(in_line(s, side, side == SOURCE ? c.x : c.y), u) ^ sign)) return false;
    for (int v = 0; v < n; v++) {
        Literal agrees = holds(in_line(s, side, v), u) ^ sign;
        for (int turn = 0; turn < 2; turn++) {
            int factor = turn ? x : v, product = turn ? v : x;
            if (is_false(s, agrees)) {
                Line line = side == SOURCE ? any_column(s, factor, product) : any_row(s, factor, product);
                EACH(s, k, line.possible[w])
                    if (!imply(s, literal, denial(agrees), denial(on(line, k)))) return false;
            } else if (s->rules.division && !sign && !stands_somewhere(s, side, factor, product)) return false;
        }
    }
    return true;
}

/* There are so many units. A unit is its own target. */
static bool count_units(Search *s) {
    int n = s->n, bound[] = {s->rules.units, n - s->rules.units};
    for (int sign = 0; sign < 2; sign++) { /* at most so many are units, and at most so many are not */
        int count = 0;
        for (int u = 0; u < n; u++) count += is_true(s, holds(in_line(s, TARGET, u), u) ^ sign);
        for (int v = 0; v < n && count >= bound[sign]; v++) {
            Literal one_more = holds(in_line(s, TARGET, v), v) ^ sign;
            if (count == bound[sign] && (is_true(s, one_more) || is_false(s, one_more))) continue;
            for (int u = 0; u < n; u++)
                if (is_true(s, holds(in_line(s, TARGET, u), u) ^ sign)) because(s, holds(in_line(s, TARGET, u), u) ^ sign);
            if (count > bound[sign]) return fail(s);
            if (!conclude(s, denial(one_more))) return false;
        }
    }
    return true;
}

/* A connected groupoid with m units has m² hom-sets of one size (Brandt, 1926). So the arrows whose ends are known
 * call for a least number of elements. Without this rule the search would count pigeons one by one. */
static bool room_for_components(Search *s) {
    int n = s->n, needed = 0;
    const Entry *source = s->lines + in_line(s, SOURCE, 0), *target = s->lines + in_line(s, TARGET, 0);
    struct { int leader, units, starting, ending, size, source, target; } at[MOST_ELEMENTS];
    bool joins[MOST_ELEMENTS];
    s->work += 4 * n;
    for (int u = 0; u < n; u++) at[u].leader = u, at[u].units = 1, at[u].starting = at[u].ending = at[u].size = 0;
    for (int x = 0; x < n; x++) {
        int a = source[x] < 0 ? -1 : at[source[x]].leader, b = target[x] < 0 ? -1 : at[target[x]].leader;
        if (!(joins[x] = a >= 0 && b >= 0 && a != b)) continue;
        at[a].units += at[b].units;
        for (int u = 0; u < n; u++)
            if (at[u].leader == b) at[u].leader = a;
    }
    /* Each component is as large as the fullest of its hom-sets, or of its sets with one source or one target, says. */
    for (int x = 0; x < n; x++)
        for (int sides = 1; sides < 4; sides++) {
            int u = sides & 1 ? source[x] : UNKNOWN, v = sides & 2 ? target[x] : UNKNOWN;
            if ((sides & 1 && u < 0) || (sides & 2 && v < 0)) continue;
            int leader = at[u < 0 ? v : u].leader, m = at[leader].units;
            int size = m * (v < 0 ? ++at[u].starting : u < 0 ? ++at[v].ending : m * ++s->scratch[u * n + v]);
            if (size <= at[leader].size) continue;
            needed += size - at[leader].size;
            at[leader].size = size, at[leader].source = u, at[leader].target = v;
        }
    for (int x = 0; x < n; x++)
        if (source[x] >= 0 && target[x] >= 0) s->scratch[source[x] * n + target[x]] = 0;
    if (needed <= n) return true;
    for (int x = 0; x < n; x++) {
        if (source[x] < 0 && target[x] < 0) continue;
        int leader = at[source[x] < 0 ? target[x] : source[x]].leader, u = at[leader].source, v = at[leader].target;
        bool counted = (u < 0 || source[x] == u) && (v < 0 || target[x] == v);
        if (joins[x] || (counted && u >= 0)) because(s, holds(in_line(s, SOURCE, x), source[x]));
        if (joins[x] || (counted && v >= 0)) because(s, holds(in_line(s, TARGET, x), target[x]));
    }
    return fail(s);
}

/* ---- inverse: it is the y with x·y = source(x) and y·x = target(x), or undefined if there is none ---- */

static bool invert(Search *s, int x) {
    int n = s->n, place = in_line(s, INVERSE, x);
    int u = s->lines[in_line(s, SOURCE, x)], v = s->lines[in_line(s, TARGET, x)];
    if (u < 0 || v < 0) return true;
    Literal ends[] = {holds(in_line(s, SOURCE, x), u), holds(in_line(s, TARGET, x), v)};
    s->work += n;
    for (int y = 0; y < n; y++) {
        Literal cells[] = {holds(x * n + y, u), holds(y * n + x, v)}, inverse = holds(place, y);
        for (int side = 0; side < 2; side++) {
            if (is_true(s, inverse) && !imply(s, ends[side], inverse, cells[side])) return false;
            if (is_false(s, cells[side]) && !imply(s, ends[side], denial(cells[side]), denial(inverse))) return false;
        }
        if (is_true(s, cells[0]) && is_true(s, cells[1])) {
            for (int side = 0; side < 2; side++) because(s, ends[side]), because(s, cells[side]);
            if (!conclude(s, inverse)) return false;
        }
    }
    return true;
}

#endif
