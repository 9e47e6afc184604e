/* Listing all completions without blocking clauses, and handing on the rest of a search.
 *
 * When all under a decision has been seen, the decision is flipped, and no backjump goes back past it (Gebser,
 * Kaufmann, Neumann and Schaub, "Conflict-driven answer set enumeration", 2007). So nothing is found twice.
 *
 * The decisions and flips up to the backtrack level say what is left: a guiding path (Zhang, Bonacina and Hsiang,
 * "PSATO", 1996). Each of its steps is a literal, and whether it is flipped.
 */
#ifndef CDCL_ENUMERATE_H
#define CDCL_ENUMERATE_H

#include "trail.h"

/* All that lies under the decision of this level has been seen. */
static void flip(Solver *s, int number) {
    if (number <= s->assumption_level) {
        s->exhausted = true;
        return;
    }
    Literal decision = s->trail.at[start_of_level(s, number)].literal;
    s->backtrack_level = number - 1;
    backtrack(s, s->backtrack_level);
    s->path.size = 0;
    assign(s, negation(decision));
    last_assignment(s)->flipped = true;
}

static void set_path(Solver *s, const int32_t *steps, int length) {
    assert(level(s) == 0 && !s->found);
    for (int k = length - 1; k >= 0; k--) {
        PUSH(s, s->path, steps[2 * k]);
        PUSH(s, s->path, steps[2 * k + 1]);
    }
    if (length)
        memset(s->unnamed, 0, sizeof s->unnamed); /* the path may tell them apart */
}

static void follow_path(Solver *s) {
    bool flipped = POP(s->path);
    Literal literal = POP(s->path);
    if (is_true(s, literal))
        return;
    if (is_false(s, literal)) { /* Nothing lies under this step, so the rest of the path is void. */
        s->path.size = 0;
        if (flipped)
            flip(s, level(s));
        return;
    }
    if (flipped) {
        assign(s, literal);
        last_assignment(s)->flipped = true;
    } else {
        decide(s, literal);
        s->backtrack_level = level(s);
    }
}

/* Write the guiding path to `steps`, unless that is NULL. Returns its length. */
static int write_path(const Solver *s, int32_t *steps) {
    assert(!s->assumption_level && !s->path.size);
    int end = level(s) > s->backtrack_level ? start_of_level(s, s->backtrack_level + 1) : s->trail.size;
    int length = 0;
    for (int position = 1; position < end; position++) {
        const Assignment *assignment = s->trail.at + position;
        if (!assignment->flipped && !is_decision(s, position))
            continue;
        if (steps) {
            steps[2 * length] = assignment->literal;
            steps[2 * length + 1] = assignment->flipped;
        }
        length++;
    }
    return length;
}

#endif
