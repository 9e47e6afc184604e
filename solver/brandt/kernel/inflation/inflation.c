/* Fitting some entries into a known table: the model.
 *
 * Each element gets an image in the model, so that the entries hold there. That is a search with n variables, where
 * filling a table has n². Several elements may share an image and act alike, if one of them stands for all wherever it
 * is the product. The table is then an inflation of the model, and is associative if that is.
 *
 * This can only say yes, and numpy checks what it gives.
 */
#include <string.h>

#include "../kernel.h"

typedef uint64_t Set; /* of elements, of images, or of entries. The element n is "undefined", and its own image */
enum { MOST = INFLATION_MOST_ELEMENTS + 1, ENTRY_WORDS = INFLATION_MOST_ENTRIES / 64 };
enum { UNDECIDED, FITS, CANNOT_FIT };

_Static_assert(MOST <= 64 && INFLATION_MOST_ENTRIES % 64 == 0, "a set is made of whole words");

/* Run the statement that follows for each member k of a set. */
#define EACH(k, set) for (Set left_ = (set), k; left_ && (k = least(left_), true); left_ &= left_ - 1)

/* x·y = value */
typedef struct {
    int32_t x;
    int32_t y;
    int32_t value;
} Cell;

typedef struct {
    int n;
    Set all;

    /* the model */
    uint8_t product[MOST][MOST];
    Set columns[MOST][MOST]; /* [x][v]: the y with x·y = v */
    Set units;
    Set products; /* of factors that are no units */
    Set unshared; /* the images that only one element may have */

    /* the entries */
    const Cell *entries;
    Set naming[MOST][ENTRY_WORDS]; /* [x]: those that name it */
    Set values;                    /* the elements that are their products, and so stand for their images */

    int weight[MOST]; /* of an element: its entries, and their failures */
    int64_t steps;
    int64_t most_steps;
    uint64_t random;
} Search;

typedef struct {
    Set images[MOST]; /* [x]: those that it may have */
    Set placed;       /* the elements whose one image has been taken from their rivals */
} Node;

static inline Set just(int k) {
    return (Set)1 << k;
}

static inline int least(Set set) {
    return __builtin_ctzll(set);
}

static inline int size(Set set) {
    return __builtin_popcountll(set);
}

static inline bool is_single(Set set) {
    return !(set & (set - 1));
}

/* ---- the question ---- */

static void read_model(Search *s, const Entry *model, bool identities, bool division) {
    int n = s->n;
    s->units = identities ? s->all : 0;
    for (int x = 0; x < n; x++) {
        memset(s->columns[x], 0, (n + 1) * sizeof(Set));
        for (int y = 0; y < n; y++) {
            int v = model[x * n + y] == UNDEFINED ? n : model[x * n + y];
            assert(0 <= v && v <= n);
            s->product[x][y] = v;
            s->columns[x][v] |= just(y);
            if (v < n)
                s->units &= ~((Set)(v != y) << x | (Set)(v != x) << y);
        }
    }
    s->products = 0;
    EACH(x, s->all & ~s->units) {
        EACH(y, s->all & ~s->units) {
            s->products |= just(s->product[x][y]) & s->all;
        }
    }
    /* If a·b is a unit, then a·(b·x) has to be x itself, and not what stands for x. */
    s->unshared = division ? s->all : s->units;
    EACH(u, s->units & s->products) {
        for (int x = 0; x < n; x++)
            s->unshared |= (Set)(s->product[u][x] < n || s->product[x][u] < n) << x;
    }
    s->steps += n * n;
}

/* Also rule out the images against which one entry speaks by its form alone. */
static void read_entries(Search *s, const Cell *entries, int count, Node *root) {
    int n = s->n;
    s->entries = entries;
    s->values = 0;
    memset(s->naming, 0, sizeof s->naming);
    memset(s->weight, 0, sizeof s->weight);
    for (int k = 0; k < count; k++) {
        Cell entry = entries[k];
        int named[] = {entry.x, entry.y, entry.value};
        for (int j = 0; j < 3; j++) {
            s->naming[named[j]][k / 64] |= just(k % 64);
            s->weight[named[j]]++;
        }
        if (entry.value == n)
            continue;
        s->values |= just(entry.value);
        if (entry.value != entry.y)
            root->images[entry.x] &= ~s->units;
        if (entry.value != entry.x)
            root->images[entry.y] &= ~s->units;
        if (entry.value != entry.x && entry.value != entry.y)
            root->images[entry.value] &= s->products;
    }
}

/* ---- propagation. Each returns false if an element is left without an image ---- */

static inline bool restrict_to(Node *node, int x, Set images, Set *changed) {
    if (node->images[x] & ~images)
        *changed |= just(x);
    return (node->images[x] &= images) != 0;
}

/* Arc consistency, as soon as one of the entry's three elements has its image. */
static inline bool revise(Search *s, Node *node, Cell entry, Set *changed) {
    Set xs = node->images[entry.x];
    Set ys = node->images[entry.y];
    Set values = node->images[entry.value];
    Set kept_xs = 0;
    Set kept_ys = 0;
    Set kept_values = 0;
    s->steps++;
    if (is_single(values)) {
        kept_values = values;
        EACH(x, xs) {
            Set fitting = s->columns[x][least(values)] & ys;
            kept_xs |= (Set)(fitting != 0) << x;
            kept_ys |= fitting;
            s->steps++;
        }
    } else if (is_single(xs) || is_single(ys)) {
        EACH(x, xs) {
            EACH(y, ys) {
                Set fitting = just(s->product[x][y]) & values;
                kept_xs |= (Set)(fitting != 0) << x;
                kept_ys |= (Set)(fitting != 0) << y;
                kept_values |= fitting;
                s->steps++;
            }
        }
    } else {
        return true;
    }
    if (restrict_to(node, entry.x, kept_xs, changed) && restrict_to(node, entry.y, kept_ys, changed) &&
        restrict_to(node, entry.value, kept_values, changed))
        return true;
    s->weight[entry.x]++;
    s->weight[entry.y]++;
    s->weight[entry.value]++;
    return false;
}

/* The element x has one image left. Take that from those with which it cannot be shared. */
static bool place(Search *s, Node *node, int x, Set *changed) {
    Set image = node->images[x];
    Set rivals = image & s->unshared ? s->all : s->values & just(x) ? s->values : 0;
    Set narrowed = 0;
    node->placed |= just(x);
    s->steps += size(rivals);
    EACH(rival, rivals & ~just(x)) {
        if (!restrict_to(node, rival, ~image, &narrowed))
            return false;
        if (is_single(node->images[rival]))
            *changed |= narrowed & just(rival);
    }
    return true;
}

/* The images that some element has to have, and that none has yet. */
static Set uncovered(const Search *s, const Node *node) {
    Set images = s->units | s->products;
    EACH(x, node->placed & s->all) {
        images &= ~node->images[x];
    }
    return images;
}

static bool can_cover(Search *s, const Node *node) {
    Set open = s->all & ~node->placed;
    Set within_reach = 0;
    EACH(x, open) {
        within_reach |= node->images[x];
    }
    s->steps += s->n;
    Set images = uncovered(s, node);
    return !(images & ~within_reach) && size(images) <= size(open);
}

static bool propagate(Search *s, Node *node, Set changed) {
    while (changed) {
        int x = least(changed);
        changed &= ~just(x);
        if (is_single(node->images[x]) && !(node->placed & just(x)) && !place(s, node, x, &changed))
            return false;
        for (int w = 0; w < ENTRY_WORDS; w++) {
            EACH(k, s->naming[x][w]) {
                if (!revise(s, node, s->entries[64 * w + k], &changed))
                    return false;
            }
        }
    }
    return can_cover(s, node);
}

/* ---- the search ---- */

/* By dom/wdeg. */
static int choose_element(const Search *s, const Node *node) {
    int best = UNKNOWN;
    float most = -1;
    EACH(x, s->all & ~node->placed) {
        float score = (float)s->weight[x] / size(node->images[x]);
        if (score > most) {
            most = score;
            best = x;
        }
    }
    return best;
}

static int any_of(Search *s, Set set) {
    for (int skipped = next_random(&s->random) % size(set); skipped; skipped--)
        set &= set - 1;
    return least(set);
}

/* Give each element its image, and leave them in the node, which is propagated. */
static bool extend(Search *s, Node *node) {
    int x = choose_element(s, node);
    if (x == UNKNOWN)
        return true;
    Set preferred = uncovered(s, node);
    for (Set untried = node->images[x]; untried && s->steps < s->most_steps;) {
        Node child = *node;
        child.images[x] = just(any_of(s, untried & preferred ? untried & preferred : untried));
        untried &= ~child.images[x];
        if (propagate(s, &child, just(x)) && extend(s, &child)) {
            *node = child;
            return true;
        }
    }
    return false;
}

static void write_product(const Search *s, const Node *node, Entry *product) {
    int n = s->n;
    Entry standing_for[MOST];
    for (int x = 0; x < n; x++)
        standing_for[least(node->images[x])] = x;
    EACH(x, s->values) {
        standing_for[least(node->images[x])] = x;
    }
    standing_for[n] = UNDEFINED;
    for (int x = 0; x < n; x++) {
        for (int y = 0; y < n; y++) {
            int v = s->product[least(node->images[x])][least(node->images[y])];
            if (v < n && (node->images[x] | node->images[y]) & s->units)
                product[x * n + y] = node->images[x] & s->units ? y : x;
            else
                product[x * n + y] = standing_for[v];
        }
    }
}

/* One try, of about so many `steps`, which then says how many it took. The value n of an entry is "undefined". The
 * elements in `units` are to be units. */
EXPORT int inflation_fit(int n, bool identities, bool division, const Entry *model, const Cell *entries, int count,
                         Set units, int seed, int64_t *steps, Entry *product) {
    assert(1 <= n && n <= INFLATION_MOST_ELEMENTS && count <= INFLATION_MOST_ENTRIES);
    Search s;
    s.n = n;
    s.all = just(n) - 1;
    s.steps = 0;
    s.most_steps = *steps;
    s.random = random_seed(seed);
    Node root = {.placed = just(n)};
    read_model(&s, model, identities, division);
    for (int x = 0; x < n; x++)
        root.images[x] = units & just(x) ? s.units : s.all;
    root.images[n] = just(n);
    read_entries(&s, entries, count, &root);
    bool fits = true;
    for (int x = 0; x < n; x++)
        fits &= root.images[x] != 0;
    fits = fits && propagate(&s, &root, s.all) && extend(&s, &root);
    *steps = s.steps;
    if (fits)
        write_product(&s, &root, product);
    return fits ? FITS : s.steps < s.most_steps ? CANNOT_FIT : UNDECIDED;
}
