/* What the classification of groups needs in bulk: isomorphisms, automorphisms and cyclic extensions.
 *
 * All three are one search. A map is built generator by generator, each time closed under the product, and it may only
 * take an element to one of the same colour. The identity is element 0.
 */
#include <stdlib.h>
#include <string.h>

#include "../kernel.h"

enum { ORDER = 256, RANK = 8 }; /* the most elements, and so the most generators when each doubles the subgroup */
enum { STOPPED = -1, OUT_OF_MEMORY = -2 };

typedef struct {
    int32_t n;
    const Entry *product;
    uint64_t *colour;
} Group;

/* These searches cannot be resumed, so they ask whether to stop. */
typedef struct {
    int (*is_over)(void);
    unsigned steps;
    int failure; /* 0, STOPPED or OUT_OF_MEMORY */
} Clock;

static bool goes_on(Clock *clock) {
    if (++clock->steps % GROUPS_BUDGET == 0 && !clock->failure && clock->is_over()) clock->failure = STOPPED;
    return !clock->failure;
}

static inline int times(const Group *g, int x, int y) { return g->product[x * g->n + y]; }

static void invert(const Group *g, uint8_t *inverse) {
    for (int x = 0; x < g->n; x++)
        for (int y = 0; y < g->n; y++)
            if (times(g, x, y) == 0) inverse[x] = (uint8_t)y;
}

static inline uint64_t mixed(uint64_t a, uint64_t b) {
    uint64_t sum = (a * 0x9E3779B97F4A7C15u + b) * 0xC2B2AE3D27D4EB4Fu;
    return sum ^ sum >> 31;
}

/* Give each element a hash of what the product says about it. An isomorphism keeps these colours. */
EXPORT void group_colour(Group *g) {
    uint8_t inverse[ORDER];
    uint64_t next[ORDER], *colour = g->colour;
    invert(g, inverse);
    for (int x = 0; x < g->n; x++) {
        colour[x] = 1;
        for (int power = x; power; power = times(g, power, x)) colour[x]++;
    }
    for (int round = 0; round < GROUPS_ROUNDS; round++) {
        for (int x = 0; x < g->n; x++) next[x] = mixed(colour[x], colour[times(g, x, x)]);
        for (int x = 0; x < g->n; x++) {
            int square = times(g, x, x);
            next[square] += mixed(1, colour[x]);
            for (int y = 0; y < g->n; y++) {
                int xy = times(g, x, y), commutator = times(g, xy, inverse[times(g, y, x)]);
                int equations = 0; /* which of these three hold */
                if (square == times(g, y, y)) equations += 1;
                if (square == commutator) equations += 2;
                if (square == times(g, xy, xy)) equations += 4;
                uint64_t pair = mixed(mixed(colour[y] + equations, colour[xy]), colour[commutator]);
                next[x] += pair;
                next[commutator] += mixed(pair, colour[x]);
            }
        }
        memcpy(colour, next, g->n * sizeof *colour);
    }
}

/* ---- Maps ---- */

/* An injective homomorphism from a subgroup of one group into another. */
typedef struct {
    const Group *from, *to;
    int size, rank;
    uint8_t members[ORDER], generators[RANK];
    Entry image[ORDER]; /* UNKNOWN outside the subgroup */
    bool taken[ORDER];
} Map;

static Map trivial_map(const Group *from, const Group *to) {
    Map f = {.from = from, .to = to, .size = 1, .taken = {true}};
    for (int x = 1; x < from->n; x++) f.image[x] = UNKNOWN;
    return f;
}

static inline bool send(Map *f, int x, int y) {
    if (f->image[x] != UNKNOWN) return f->image[x] == y;
    if (f->taken[y] || f->from->colour[x] != f->to->colour[y]) return false;
    f->image[x] = (Entry)y, f->taken[y] = true, f->members[f->size++] = (uint8_t)x;
    return true;
}

static void shrink(Map *f, int size, int rank) {
    for (f->rank = rank; f->size > size;) {
        int x = f->members[--f->size];
        f->taken[f->image[x]] = false, f->image[x] = UNKNOWN;
    }
}

/* Let the new generator x go to y. If that gives no such map, return false and change nothing. */
static bool extend(Map *f, int x, int y) {
    int size = f->size, rank = f->rank;
    f->generators[f->rank++] = (uint8_t)x;
    for (int i = 0; i < f->size; i++)
        for (int k = i < size ? rank : 0; k <= rank; k++) {
            int a = f->members[i], b = f->generators[k];
            if (!send(f, times(f->from, a, b), times(f->to, f->image[a], k == rank ? y : f->image[b]))) {
                shrink(f, size, rank);
                return false;
            }
        }
    return true;
}

/* The elements in the order in which they are taken as generators. One whose colour is rare has few places to go. */
static void by_rarity(const Group *g, uint8_t *elements) {
    int alike[ORDER] = {0}, count = 0;
    for (int x = 0; x < g->n; x++)
        for (int y = 0; y < g->n; y++) alike[x] += g->colour[x] == g->colour[y];
    for (int wanted = 1; count < g->n; wanted++)
        for (int x = 0; x < g->n; x++)
            if (alike[x] == wanted) elements[count++] = (uint8_t)x;
}

static int first_outside(const Map *f, const uint8_t *elements) {
    while (f->image[*elements] != UNKNOWN) elements++;
    return *elements;
}

/* Extend the map to an isomorphism. If there is none, return false and change nothing. */
static bool complete(Map *f, const uint8_t *elements, Clock *clock) {
    if (f->size == f->from->n) return true;
    int x = first_outside(f, elements), size = f->size, rank = f->rank;
    for (int y = 1; y < f->to->n && goes_on(clock); y++)
        if (extend(f, x, y)) {
            if (complete(f, elements, clock)) return true;
            shrink(f, size, rank);
        }
    return false;
}

/* 1 if two coloured groups of one order are isomorphic, 0 if not, or STOPPED. */
EXPORT int group_isomorphic(const Group *a, const Group *b, int (*is_over)(void)) {
    Clock clock = {.is_over = is_over};
    uint8_t elements[ORDER];
    by_rarity(a, elements);
    Map f = trivial_map(a, b);
    return complete(&f, elements, &clock) ? 1 : clock.failure;
}

/* ---- Automorphisms ---- */

typedef struct {
    int64_t order;
    int count;
    uint8_t generators[ORDER][ORDER];
} Automorphisms;

/* Mark all that the generators can make of the marked elements, and return how many are marked. */
static int close_orbit(const Automorphisms *all, int n, bool *marked) {
    uint8_t orbit[ORDER];
    int size = 0;
    for (int x = 0; x < n; x++)
        if (marked[x]) orbit[size++] = (uint8_t)x;
    for (int i = 0; i < size; i++)
        for (int k = 0; k < all->count; k++) {
            uint8_t y = all->generators[k][orbit[i]];
            if (!marked[y]) marked[y] = true, orbit[size++] = y;
        }
    return size;
}

/* The automorphisms that extend f, the identity on a subgroup: those that also fix one more element x, and enough
 * others to move x all round its orbit (Sims, 1970). Each new generator joins two orbits, so there are fewer than n. */
static void stabiliser(Map *f, const uint8_t *elements, Automorphisms *all, Clock *clock) {
    int n = f->from->n, size = f->size, rank = f->rank;
    if (size == n) return;
    int x = first_outside(f, elements), orbit_size = 1;
    extend(f, x, x);
    stabiliser(f, elements, all, clock);
    shrink(f, size, rank);
    bool in_orbit[ORDER] = {false};
    in_orbit[x] = true;
    for (int y = 1; y < n; y++)
        if (!in_orbit[y] && extend(f, x, y)) {
            if (complete(f, elements, clock)) {
                for (int z = 0; z < n; z++) all->generators[all->count][z] = (uint8_t)f->image[z];
                all->count++;
                orbit_size = close_orbit(all, n, in_orbit);
            }
            shrink(f, size, rank);
        }
    all->order *= orbit_size;
}

static void find_automorphisms(const Group *g, const uint8_t *elements, Automorphisms *all, Clock *clock) {
    Map f = trivial_map(g, g);
    all->order = 1, all->count = 0;
    stabiliser(&f, elements, all, clock);
}

/* The number of automorphisms of a coloured group, or STOPPED. The most, for 2⁸ elements, is below 2⁶³. */
EXPORT int64_t group_automorphisms(const Group *g, int (*is_over)(void)) {
    Clock clock = {.is_over = is_over};
    Automorphisms all;
    uint8_t elements[ORDER];
    by_rarity(g, elements);
    find_automorphisms(g, elements, &all, &clock);
    return clock.failure ? clock.failure : all.order;
}

/* ---- Cyclic extensions: the pairs (φ, a) of classes/groups.py ---- */

/* A pair is known by a and the images of the generators, a byte each. The group has at most 128 elements. */
typedef uint64_t Pair;

typedef struct {
    const Group *group;
    int p;
    bool splits; /* p does not divide the order, so a = 1 will do (Schur and Zassenhaus) */
    uint8_t inverse[ORDER], elements[ORDER];
    Map whole; /* the identity map, for its generators */
    Automorphisms automorphisms;
    Pair *seen; /* a hash table of the pairs that are equivalent to one already reported; 0 marks a free slot */
    Pair *queue; /* the same pairs, in the order in which they were seen */
    size_t slots, count;
    void (*report)(const Entry *phi, int a);
    Clock clock;
} Extensions;

static inline int conjugate(const Extensions *e, int by, int x) {
    return times(e->group, times(e->group, by, x), e->inverse[by]);
}

static Pair *slot_for(const Extensions *e, Pair pair) {
    size_t at = mixed(pair, 0) & (e->slots - 1);
    while (e->seen[at] && e->seen[at] != pair) at = (at + 1) & (e->slots - 1);
    return &e->seen[at];
}

static bool make_room(Extensions *e) {
    free(e->seen);
    e->slots = e->slots ? 2 * e->slots : GROUPS_FIRST_SLOTS;
    e->seen = calloc(e->slots, sizeof(Pair));
    Pair *queue = realloc(e->queue, e->slots / 2 * sizeof(Pair));
    if (queue) e->queue = queue;
    if (!queue || !e->seen) e->clock.failure = OUT_OF_MEMORY;
    for (size_t k = 0; k < e->count && goes_on(&e->clock); k++) *slot_for(e, e->queue[k]) = e->queue[k];
    return !e->clock.failure;
}

/* Note the pair. Is it new? */
static bool see(Extensions *e, const Entry *phi, int a) {
    Pair pair = 128 + a;
    for (int k = e->whole.rank - 1; k >= 0; k--) pair = pair << 8 | phi[e->whole.generators[k]];
    if (e->clock.failure || (e->count == e->slots / 2 && !make_room(e))) return false;
    Pair *slot = slot_for(e, pair);
    if (*slot) return false;
    *slot = e->queue[e->count++] = pair;
    return true;
}

/* See all the pairs that give the same group as the last one seen: by renaming the elements, or taking g·t for t. */
static void see_equivalents(Extensions *e) {
    const Group *g = e->group;
    Map f = trivial_map(g, g);
    Entry moved[ORDER];
    for (size_t next = e->count - 1; next < e->count && goes_on(&e->clock); next++) {
        Pair pair = e->queue[next];
        shrink(&f, 1, 0);
        for (int k = 0; k < e->whole.rank; k++, pair >>= 8) extend(&f, e->whole.generators[k], pair & 255);
        int a = (int)pair - 128;
        for (int k = 0; k < e->automorphisms.count; k++) {
            const uint8_t *psi = e->automorphisms.generators[k];
            for (int x = 0; x < g->n; x++) moved[psi[x]] = psi[f.image[x]];
            see(e, moved, psi[a]);
        }
        for (int k = 0; k < e->whole.rank && !e->splits; k++) {
            int by = e->whole.generators[k], power = 0; /* (g·t)ᵖ = g·φ(g)·…·φᵖ⁻¹(g)·a */
            for (int i = 0, image = by; i < e->p; i++, image = f.image[image]) power = times(g, power, image);
            for (int x = 0; x < g->n; x++) moved[x] = (Entry)conjugate(e, by, f.image[x]);
            see(e, moved, times(g, power, a));
        }
    }
}

/* Try all the automorphisms φ that extend the map and whose p-th power is conjugation by a. */
static void try_automorphisms(Extensions *e, Map *phi, int a) {
    int x = UNKNOWN, forced = UNKNOWN;
    /* Follow each generator g to φ(g), φ(φ(g)), … and go on where that leaves the subgroup: the p-th step is forced. */
    for (int k = 0; k < phi->rank; k++) {
        int at = phi->generators[k], end = conjugate(e, a, at), steps = 0;
        for (; steps < e->p && phi->image[at] != UNKNOWN; steps++) at = phi->image[at];
        if (steps == e->p && at != end) return;
        if (steps < e->p && forced == UNKNOWN) x = at, forced = steps == e->p - 1 ? end : UNKNOWN;
    }
    int size = phi->size, rank = phi->rank;
    if (size == e->group->n) {
        if (see(e, phi->image, a)) {
            e->report(phi->image, a);
            see_equivalents(e);
        }
        return;
    }
    if (x == UNKNOWN) x = first_outside(phi, e->elements);
    for (int y = 1; y < e->group->n && goes_on(&e->clock); y++)
        if ((forced == UNKNOWN || y == forced) && extend(phi, x, y)) {
            try_automorphisms(e, phi, a);
            shrink(phi, size, rank);
        }
}

/* Report one of each set of equivalent pairs for a coloured group. Returns 0, STOPPED or OUT_OF_MEMORY. */
EXPORT int group_extensions(const Group *g, int p, void (*report)(const Entry *, int), int (*is_over)(void)) {
    Extensions e = {.group = g, .p = p, .splits = g->n % p != 0, .report = report, .clock = {is_over}};
    invert(g, e.inverse);
    by_rarity(g, e.elements);
    find_automorphisms(g, e.elements, &e.automorphisms, &e.clock);
    for (e.whole = trivial_map(g, g); e.whole.size < g->n;) {
        int x = first_outside(&e.whole, e.elements);
        extend(&e.whole, x, x);
    }
    bool is_tried[ORDER] = {false};
    for (int a = 0; a < (e.splits ? 1 : g->n); a++)
        if (!is_tried[a]) {
            Map phi = trivial_map(g, g);
            if (a) extend(&phi, a, a);
            try_automorphisms(&e, &phi, a);
            is_tried[a] = true;
            close_orbit(&e.automorphisms, g->n, is_tried);
        }
    free(e.seen);
    free(e.queue);
    return e.clock.failure;
}
