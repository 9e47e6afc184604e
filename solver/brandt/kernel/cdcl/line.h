/* The variables x·y = v form a cube. A line of it fixes two of x, y and v, and lets k stand for the third. */
#ifndef CDCL_LINE_H
#define CDCL_LINE_H

#include "trail.h"

typedef struct {
    const Word *possible; /* the k at which the literal is not false */
    Literal first;
    Literal step; /* the literal at k is first + k·step */
    int known;    /* the k at which it is true, if there can be only one; else negative */
} Line;

static inline Literal on(Line line, int k) {
    return line.first + k * line.step;
}

/* The values of any place. */
static inline Line values_of(const Solver *s, int place) {
    return (Line){domain(s, place), holds(place, 0), holds(0, 1), s->lines[place]};
}

/* x·y = k */
static inline Line any_value(const Solver *s, int x, int y) {
    return values_of(s, x * s->n + y);
}

/* x·k = v */
static inline Line any_column(const Solver *s, int x, int v) {
    return (Line){columns_for(s, x, v), holds(x * s->n, v), holds(1, 0), s->right_factor[x * s->n + v]};
}

/* k·y = v */
static inline Line any_row(const Solver *s, int y, int v) {
    return (Line){rows_for(s, y, v), holds(y, v), holds(s->n, 0), s->left_factor[y * s->n + v]};
}

/* The antecedents imply that one of the first `length` literals of the line is true. */
static inline bool at_least_one(Solver *s, Line line, int length) {
    assert(line.known < 0 || has(line.possible, line.known));
    int count = 0; /* of the literals that are not false; 2 stands for more as well */
    int last = 0;
    for (int w = 0; w < s->words; w++) {
        Word possible = line.possible[w];
        if (!possible)
            continue;
        count += possible & (possible - 1) ? 2 : 1;
        last = 64 * w + __builtin_ctzll(possible);
    }
    if (line.known >= 0 || count > 1 || (count && is_true(s, on(line, last))))
        return drop_reason(s);
    for (int k = 0; k < length; k++)
        if (!has(line.possible, k))
            because(s, negation(on(line, k)));
    return count ? imply(s, on(line, last)) : conflict(s);
}

/* Run the statement that follows for each of the cells that are there now. Each is a unit of work. */
#define EACH_CELL(s, cell, cells)                                                                                      \
    for (int k_ = 0, size_ = ((s)->work += (cells).size, (cells).size); k_ < size_ && (cell = (cells).at[k_], true);   \
         k_++)

#endif
