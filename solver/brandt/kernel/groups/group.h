/* A group by its table, and colour refinement on its elements. The identity is element 0. */
#ifndef GROUPS_GROUP_H
#define GROUPS_GROUP_H

#include <string.h>

#include "../kernel.h"

enum { MOST_RANK = 8 }; /* generators, when each at least doubles the subgroup */
static_assert(MOST_ELEMENTS <= 1 << MOST_RANK, "an element fits in a byte, and the generators in their arrays");

/* `_Group` in __init__.py has the same fields. */
typedef struct {
    int32_t n;
    const Entry *product;
    uint64_t *colour; /* [x]: a hash that any isomorphism keeps */
} Group;

static inline int times(const Group *g, int x, int y) {
    assert(0 <= x && x < g->n);
    assert(0 <= y && y < g->n);
    return g->product[x * g->n + y];
}

static void find_inverses(const Group *g, uint8_t *inverse) {
    for (int x = 0; x < g->n; x++)
        for (int y = 0; y < g->n; y++)
            if (times(g, x, y) == 0)
                inverse[x] = (uint8_t)y;
}

static inline uint64_t mixed(uint64_t a, uint64_t b) {
    uint64_t sum = (a * 0x9E3779B97F4A7C15u + b) * 0xC2B2AE3D27D4EB4Fu;
    return sum ^ sum >> 31;
}

static void colour_by_order(Group *g) {
    for (int x = 0; x < g->n; x++) {
        assert(times(g, 0, x) == x);
        g->colour[x] = 1;
        for (int power = x; power; power = times(g, power, x))
            g->colour[x]++;
    }
}

/* One round: mix into each colour those of the squares, products and commutators that the element has a part in. */
static void refine_colours(Group *g, const uint8_t *inverse) {
    uint64_t *colour = g->colour;
    uint64_t next[MOST_ELEMENTS];
    for (int x = 0; x < g->n; x++)
        next[x] = mixed(colour[x], colour[times(g, x, x)]);
    for (int x = 0; x < g->n; x++) {
        int square = times(g, x, x);
        next[square] += mixed(1, colour[x]);
        for (int y = 0; y < g->n; y++) {
            int xy = times(g, x, y);
            int commutator = times(g, xy, inverse[times(g, y, x)]);
            int equations = 0; /* which of these three hold */
            if (square == times(g, y, y))
                equations += 1;
            if (square == commutator)
                equations += 2;
            if (square == times(g, xy, xy))
                equations += 4;
            uint64_t pair = mixed(mixed(colour[y] + equations, colour[xy]), colour[commutator]);
            next[x] += pair;
            next[commutator] += mixed(pair, colour[x]);
        }
    }
    memcpy(colour, next, g->n * sizeof *colour);
}

/* The elements, those with the rarest colours first. Such a one has few images, so it is a good first decision. */
static void sort_by_rarity(const Group *g, uint8_t *elements) {
    int alike[MOST_ELEMENTS] = {0};
    for (int x = 0; x < g->n; x++)
        for (int y = 0; y < g->n; y++)
            alike[x] += g->colour[x] == g->colour[y];
    int count = 0;
    for (int wanted = 1; count < g->n; wanted++)
        for (int x = 0; x < g->n; x++)
            if (alike[x] == wanted)
                elements[count++] = (uint8_t)x;
}

#endif
