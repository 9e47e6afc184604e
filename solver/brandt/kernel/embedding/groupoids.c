/* Guessing a groupoid that fits the given entries.
 *
 * A groupoid is a union of pieces pair(m) × G (Brandt, 1926). The elements are put into the slots of such pieces one by
 * one, and a new piece is opened while there is room. Where an entry has two of its elements placed, it tells the slot
 * of the third. The choices are made in a random order, and each try is short: it finds a groupoid or proves nothing.
 */
#include "../kernel.h"

enum { PRODUCT, SOURCE_OF, TARGET_OF, INVERSE_OF, RIGHT_FACTOR, LEFT_FACTOR, CHOOSE }; /* as in completing/plan.py */

/* `result` is the operation on a and b, and is placed by it if the step `derives`. Or its slot is to be chosen, in a
 * piece of at least `a` elements. */
typedef struct { int32_t operation, a, b, result, derives; } Step;
typedef struct { int32_t units, order, group; } Kind; /* of piece; `group` is where G's table starts, with G's inverses behind it */
typedef struct { const Entry *group; int start, units, order, source, target, member; } Slot;

typedef struct { uint64_t words[MOST_ELEMENTS / 64]; } Taken; /* a bit for each slot */

static inline bool is_taken(const Taken *taken, int slot) { return taken->words[slot / 64] >> slot % 64 & 1; }
static inline Taken with(Taken taken, int slot) { return taken.words[slot / 64] |= (uint64_t)1 << slot % 64, taken; }

typedef struct {
    int n, units, steps, kinds;
    const Step *plan;
    const Kind *kind;
    const Entry *groups;
    uint64_t random;
    int64_t work;
    Slot slots[MOST_ELEMENTS];
    Entry slot_of[MOST_ELEMENTS];
} Try;

static inline int slot_at(const Slot *beside, int source, int target, int member) {
    return beside->start + (source * beside->units + target) * beside->order + member;
}

static inline int times(const Try *t, int a, int b) {
    const Slot *x = t->slots + a, *y = t->slots + b;
    if (x->start != y->start || x->target != y->source) return UNDEFINED;
    return slot_at(x, x->source, y->target, x->group[x->member * x->order + y->member]);
}

static inline int inverse(const Try *t, int a) {
    const Slot *x = t->slots + a;
    return slot_at(x, x->target, x->source, x->group[x->order * x->order + x->member]);
}

static inline int operate(const Try *t, int operation, int a, int b) {
    switch (operation) {
    case PRODUCT: return times(t, a, b);
    case SOURCE_OF: return times(t, a, inverse(t, a));
    case TARGET_OF: return times(t, inverse(t, a), a);
    case INVERSE_OF: return inverse(t, a);
    case RIGHT_FACTOR: return times(t, inverse(t, a), b);
    default: return times(t, b, inverse(t, a));
    }
}

static void open_piece(Try *t, int start, Kind kind) {
    Slot *slot = t->slots + start;
    for (int source = 0; source < kind.units; source++)
        for (int target = 0; target < kind.units; target++)
            for (int member = 0; member < kind.order; member++)
                *slot++ = (Slot){t->groups + kind.group, start, kind.units, kind.order, source, target, member};
    t->work -= (slot - t->slots - start) / 4;
}

static bool follow(Try *t, const Step *step, int size, int units, Taken taken);

/* Try the free slots from `from` to `size` for the step's element. */
static bool place(Try *t, const Step *step, int from, int size, int units, Taken taken) {
    for (int k = 0, first = size > from ? next_random(&t->random) % (size - from) : 0; k < size - from && t->work > 0; k++) {
        int slot = from + (first + k) % (size - from);
        if (is_taken(&taken, slot)) continue;
        t->slot_of[step->result] = slot;
        if (follow(t, step + 1, size, units, with(taken, slot))) return true;
    }
    return false;
}

/* Follow the plan from this step on. The pieces so far have `size` slots and so many units. */
static bool follow(Try *t, const Step *step, int size, int units, Taken taken) {
    if (--t->work < 0) return false;
    for (; step < t->plan + t->steps && step->operation != CHOOSE; step++) {
        int slot = operate(t, step->operation, t->slot_of[step->a], t->slot_of[step->b]);
        if (!step->derives) {
            if (slot != (step->result < 0 ? UNDEFINED : t->slot_of[step->result])) return false;
        } else if (slot < 0 || is_taken(&taken, slot)) return false;
        else t->slot_of[step->result] = slot, taken = with(taken, slot);
    }
    if (step == t->plan + t->steps) return !t->units || units == t->units;
    if (place(t, step, 0, size, units, taken)) return true;
    if (!step->a) return false;
    /* The kinds come by size. Start among the smallest that fit, as they leave the most room. */
    int low = 0, high = 0;
    for (const Kind *kind = t->kind; kind < t->kind + t->kinds; kind++, t->work--) {
        int slots = kind->units * kind->units * kind->order;
        if (slots > t->n - size) break;
        low += slots < step->a, high++;
    }
    if (low >= high) return false;
    int first = next_random(&t->random) % (1 + next_random(&t->random) % (high - low));
    for (int k = 0; k < high - low && t->work > 0; k++) {
        Kind kind = t->kind[low + (first + k) % (high - low)];
        if (t->units && units + kind.units > t->units) continue;
        open_piece(t, size, kind);
        if (place(t, step, size, size + kind.units * kind.units * kind.order, units + kind.units, taken)) return true;
    }
    return false;
}

/* Make try number `number`, with so much work. Returns whether it has found a groupoid, and then its product.
 * The plan places all n elements. `units` is their number, or 0 if it is open. */
EXPORT bool groupoid_guess(int n, int units, const Step *plan, int steps, const Kind *kind, int kinds,
                           const Entry *groups, int work, int number, Entry *product) {
    Try t = {n, units, steps, kinds, plan, kind, groups, random_seed(number), work};
    if (!follow(&t, plan, 0, 0, (Taken){{0}})) return false;
    Entry element[MOST_ELEMENTS];
    for (int x = 0; x < n; x++) element[t.slot_of[x]] = x;
    for (int x = 0; x < n; x++)
        for (int y = 0; y < n; y++) {
            int slot = times(&t, t.slot_of[x], t.slot_of[y]);
            product[x * n + y] = slot < 0 ? UNDEFINED : element[slot];
        }
    return true;
}
