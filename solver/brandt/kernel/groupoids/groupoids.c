/* Guessing a groupoid that fits the given entries.
 *
 * A groupoid is a union of pieces pair(m) × G (Brandt, 1926). The elements are put into the slots of such pieces one by
 * one, and a new piece is opened while there is room. Where an entry has two of its elements placed, it tells the slot
 * of the third. The choices are made in a random order, and each try is short: it finds a groupoid or proves nothing.
 */
#include "../kernel.h"

enum { PRODUCT, SOURCE_OF, TARGET_OF, INVERSE_OF, RIGHT_FACTOR, LEFT_FACTOR, CHOOSE }; /* as in plan.py */

/* `result` is the operation on a and b, and is placed by it if the step `derives`. Or its slot is to be chosen: then it
 * may open a piece of at least `a` elements, unless that is 0. */
typedef struct {
    int32_t operation;
    int32_t a;
    int32_t b;
    int32_t result;
    int32_t derives;
} Step;

/* A kind of piece. */
typedef struct {
    int32_t units;
    int32_t order;
    int32_t group; /* where the table of G starts, with its inverses behind it */
} Kind;

/* An arrow of a piece. */
typedef struct {
    const Entry *group;
    int start; /* the first slot of the piece */
    int units;
    int order;
    int source;
    int target;
    int member; /* of the group */
} Slot;

/* What the choices so far have made. */
typedef struct {
    int slots;
    int units;
    uint64_t taken[MOST_ELEMENTS / 64]; /* a bit for each slot */
} Pieces;

typedef struct {
    int n;
    int units; /* their number, or 0 if it is open */
    const Step *end;
    const Kind *kinds; /* by size */
    int kind_count;
    const Entry *groups;
    uint64_t random;
    int64_t work_left;
    Slot slots[MOST_ELEMENTS];
    Entry slot_of[MOST_ELEMENTS];
} Try;

/* ---- the groupoid so far ---- */

static inline bool is_taken(const Pieces *pieces, int slot) {
    return pieces->taken[slot / 64] >> slot % 64 & 1;
}

static inline void take(Try *t, Pieces *pieces, int element, int slot) {
    assert(0 <= slot && slot < pieces->slots && !is_taken(pieces, slot));
    t->slot_of[element] = slot;
    pieces->taken[slot / 64] |= (uint64_t)1 << slot % 64;
}

static inline int slot_at(const Slot *beside, int source, int target, int member) {
    return beside->start + (source * beside->units + target) * beside->order + member;
}

static inline int times(const Try *t, int a, int b) {
    const Slot *x = t->slots + a;
    const Slot *y = t->slots + b;
    if (x->start != y->start || x->target != y->source)
        return UNDEFINED;
    return slot_at(x, x->source, y->target, x->group[x->member * x->order + y->member]);
}

static inline int inverse(const Try *t, int a) {
    const Slot *x = t->slots + a;
    return slot_at(x, x->target, x->source, x->group[x->order * x->order + x->member]);
}

static inline int operate(const Try *t, int operation, int a, int b) {
    switch (operation) {
    case PRODUCT:
        return times(t, a, b);
    case SOURCE_OF:
        return times(t, a, inverse(t, a));
    case TARGET_OF:
        return times(t, inverse(t, a), a);
    case INVERSE_OF:
        return inverse(t, a);
    case RIGHT_FACTOR:
        return times(t, inverse(t, a), b);
    default:
        assert(operation == LEFT_FACTOR);
        return times(t, b, inverse(t, a));
    }
}

static inline int size_of(Kind kind) {
    return kind.units * kind.units * kind.order;
}

static Pieces with_piece(Try *t, Pieces pieces, Kind kind) {
    assert(pieces.slots + size_of(kind) <= t->n);
    int start = pieces.slots;
    for (int source = 0; source < kind.units; source++)
        for (int target = 0; target < kind.units; target++)
            for (int member = 0; member < kind.order; member++)
                t->slots[pieces.slots++] =
                    (Slot){t->groups + kind.group, start, kind.units, kind.order, source, target, member};
    pieces.units += kind.units;
    t->work_left -= size_of(kind) / 4;
    return pieces;
}

/* ---- the search ---- */

static bool follow(Try *t, const Step *step, Pieces pieces);

/* Try the free slots from `from` on for the step's element. */
static bool try_slots(Try *t, const Step *step, int from, const Pieces *pieces) {
    int count = pieces->slots - from;
    int first = count ? next_random(&t->random) % count : 0;
    for (int k = 0; k < count && t->work_left > 0; k++) {
        int slot = from + (first + k) % count;
        if (is_taken(pieces, slot))
            continue;
        Pieces more = *pieces;
        take(t, &more, step->result, slot);
        if (follow(t, step + 1, more))
            return true;
    }
    return false;
}

/* Try a new piece for it. The start is among the smallest that fit, as they leave the most room. */
static bool try_pieces(Try *t, const Step *step, const Pieces *pieces) {
    int too_small = 0;
    int fitting = 0;
    while (fitting < t->kind_count && size_of(t->kinds[fitting]) <= t->n - pieces->slots) {
        too_small += size_of(t->kinds[fitting]) < step->a;
        fitting++;
    }
    t->work_left -= fitting;
    int count = fitting - too_small;
    if (!count)
        return false;
    uint64_t draw = next_random(&t->random);
    int first = draw % (1 + next_random(&t->random) % count);
    for (int k = 0; k < count && t->work_left > 0; k++) {
        Kind kind = t->kinds[too_small + (first + k) % count];
        if (t->units && pieces->units + kind.units > t->units)
            continue;
        Pieces more = with_piece(t, *pieces, kind);
        if (try_slots(t, step, pieces->slots, &more))
            return true;
    }
    return false;
}

/* Follow the plan from this step on. */
static bool follow(Try *t, const Step *step, Pieces pieces) {
    if (--t->work_left < 0)
        return false;
    for (; step < t->end && step->operation != CHOOSE; step++) {
        int slot = operate(t, step->operation, t->slot_of[step->a], t->slot_of[step->b]);
        if (!step->derives) {
            if (slot != (step->result < 0 ? UNDEFINED : t->slot_of[step->result]))
                return false;
        } else if (slot == UNDEFINED || is_taken(&pieces, slot)) {
            return false;
        } else {
            take(t, &pieces, step->result, slot);
        }
    }
    if (step == t->end) {
        assert(pieces.slots == t->n);
        return !t->units || pieces.units == t->units;
    }
    return try_slots(t, step, 0, &pieces) || (step->a && try_pieces(t, step, &pieces));
}

/* Make try number `number`, with so much work. Returns whether it has found a groupoid, and then its product.
 * The plan places all n elements. */
EXPORT bool groupoid_guess(int n, int units, const Step *plan, int steps, const Kind *kinds, int kind_count,
                           const Entry *groups, int work, int number, Entry *product) {
    assert(n <= MOST_ELEMENTS);
    Try t = {
        .n = n,
        .units = units,
        .end = plan + steps,
        .kinds = kinds,
        .kind_count = kind_count,
        .groups = groups,
        .random = random_seed(number),
        .work_left = work,
    };
    if (!follow(&t, plan, (Pieces){0}))
        return false;
    Entry element[MOST_ELEMENTS];
    for (int x = 0; x < n; x++)
        element[t.slot_of[x]] = x;
    for (int x = 0; x < n; x++) {
        for (int y = 0; y < n; y++) {
            int slot = times(&t, t.slot_of[x], t.slot_of[y]);
            product[x * n + y] = slot == UNDEFINED ? UNDEFINED : element[slot];
        }
    }
    return true;
}
