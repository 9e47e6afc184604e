/* The propagator of stability: what follows from associativity because the table is finite.
 *
 * Let a·b = c, where c is also a factor of b: b = p·c·q. Then c has as many right multiples as b, so c·s = c·t only if
 * b·s = b·t. Likewise on the left. This is Green's lemma, in a semigroup that is stable, as each finite one is.
 * No instance of associativity says so, and without this propagator the search would count pigeons one by one.
 */
#ifndef CDCL_STABILITY_H
#define CDCL_STABILITY_H

#include "line.h"

typedef Word Multiples[MOST_WORDS];

/* For each element, those of which the known cells make it a factor. Warshall's algorithm closes that. */
static void find_multiples(Solver *s, Multiples *multiples) {
    int n = s->n;
    memset(multiples, 0, n * sizeof *multiples);
    for (int v = 0; v < n; v++) {
        for (int k = 0; k < s->with_value[v].size; k++) {
            include(multiples[s->with_value[v].at[k].x], v);
            include(multiples[s->with_value[v].at[k].y], v);
        }
    }
    for (int between = 0; between < n; between++)
        for (int x = 0; x < n; x++)
            for (int w = 0; w < s->words && has(multiples[x], between); w++)
                multiples[x][w] |= multiples[between][w];
    s->work += n * n / CDCL_PAIRS_A_WORK;
}

/* Name a shortest chain of cells in which each product is a factor of the next. */
static void because_of_chain(Solver *s, int factor, int multiple) {
    Cell link[MOST_ELEMENTS];
    int before[MOST_ELEMENTS];
    int queue[MOST_ELEMENTS];
    int size = 0;
    for (int x = 0; x < s->n; x++)
        before[x] = UNKNOWN;
    before[factor] = factor;
    queue[size++] = factor;
    for (int next = 0; before[multiple] == UNKNOWN; next++) {
        assert(next < size);
        int x = queue[next];
        for (int side = SOURCE; side <= TARGET; side++) {
            Cell cell;
            EACH_CELL(s, cell, (side == SOURCE ? s->in_row : s->in_column)[x]) {
                if (before[cell.value] != UNKNOWN)
                    continue;
                before[cell.value] = x;
                link[cell.value] = cell;
                queue[size++] = cell.value;
            }
        }
    }
    for (int x = multiple; x != factor; x = before[x])
        because(s, stating(s, link[x]));
}

/* In the rest, `cell` is a·b = c and rows are compared if `side` is SOURCE. If it is TARGET, b·a = c and columns. */

static inline int near_factor(Cell cell, int side) {
    return side == SOURCE ? cell.y : cell.x;
}

static inline Line places_of(const Solver *s, int side, int x, int v) {
    return side == SOURCE ? any_column(s, x, v) : any_row(s, x, v);
}

/* Since c·r = v and b·r = u, each c·t = v implies b·t = u. Where r is UNKNOWN, it is left out: v is c, and u is b. */
static bool repeat_alike(Solver *s, Cell cell, int side, int r, int v, int u) {
    int b = near_factor(cell, side);
    Line from = places_of(s, side, cell.value, v);
    Line to = places_of(s, side, b, u);
    EACH(s, t, from.possible[w]) {
        bool is_forward = is_true(s, on(from, t));
        if (is_forward ? is_true(s, on(to, t)) : has(to.possible, t))
            continue;
        because(s, stating(s, cell));
        because_of_chain(s, cell.value, b);
        if (r != UNKNOWN) {
            because(s, on(from, r));
            because(s, on(to, r));
        }
        because(s, is_forward ? on(from, t) : negation(on(to, t)));
        if (!imply(s, is_forward ? on(to, t) : negation(on(from, t))))
            return false;
    }
    return true;
}

/* Where the line of c repeats a value, so does that of b. */
static bool repeat_all_alike(Solver *s, Cell cell, int side) {
    int b = near_factor(cell, side);
    int c = cell.value;
    Word done[MOST_WORDS] = {0};
    include(done, c);
    if (!repeat_alike(s, cell, side, UNKNOWN, c, b))
        return false;
    Cell known;
    EACH_CELL(s, known, (side == SOURCE ? s->in_row : s->in_column)[c]) {
        int r = near_factor(known, side);
        int u = s->lines[side == SOURCE ? b * s->n + r : r * s->n + b];
        if (u < 0 || has(done, known.value))
            continue;
        include(done, known.value);
        if (!repeat_alike(s, cell, side, r, known.value, u))
            return false;
    }
    return true;
}

/* For a table that is propagated, all of which it reads. Returns whether anything followed, or there is a conflict. */
static bool propagate_stability(Solver *s) {
    Multiples multiples[MOST_ELEMENTS];
    find_multiples(s, multiples);
    int before = s->trail.size;
    s->origin = BY_STABILITY;
    for (int c = 0; c < s->n; c++) {
        for (int side = SOURCE; side <= TARGET && has(multiples[c], c); side++) {
            Word done[MOST_WORDS] = {0};
            include(done, c);
            for (int k = 0; k < s->with_value[c].size; k++) {
                Cell cell = s->with_value[c].at[k];
                int b = near_factor(cell, side);
                if (has(done, b) || !has(multiples[c], b))
                    continue;
                include(done, b);
                if (!repeat_all_alike(s, cell, side) || s->trail.size > before)
                    return true;
            }
        }
    }
    return false;
}

#endif
