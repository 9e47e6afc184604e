/* What the classification of groups needs in bulk: isomorphisms, automorphisms and cyclic extensions.
 *
 * Each of the three searches has `_new`, which is null if there is no memory, `_run` and `_free`. A run goes on from
 * where the last one ended, for about a budget of steps, and writes what it has FOUND. The groups are coloured, and
 * outlive the search.
 */
#include "extensions.h"

EXPORT void group_colour(Group *g) {
    assert(1 <= g->n && g->n <= MOST_ELEMENTS);
    uint8_t inverse[MOST_ELEMENTS];
    find_inverses(g, inverse);
    colour_by_order(g);
    for (int round = 0; round < GROUPS_ROUNDS; round++)
        refine_colours(g, inverse);
}

/* ---- One isomorphism between two groups of the same order, as its n images ---- */

EXPORT Backtrack *group_isomorphism_new(const Group *from, const Group *to) {
    Backtrack *b = malloc(sizeof *b);
    if (b)
        start_backtrack(b, from, to);
    return b;
}

EXPORT int group_isomorphism_run(Backtrack *b, int64_t budget, int64_t *found) {
    b->budget = budget;
    Status status = find_isomorphism(b);
    if (status == FOUND)
        for (int x = 0; x < b->map.size; x++)
            found[x] = b->map.image[x];
    return status;
}

EXPORT void group_isomorphism_free(Backtrack *b) {
    free(b);
}

/* ---- The number of automorphisms ---- */

EXPORT Automorphisms *group_automorphisms_new(const Group *g) {
    Automorphisms *all = malloc(sizeof *all);
    if (all)
        start_automorphisms(all, g);
    return all;
}

EXPORT int group_automorphisms_run(Automorphisms *all, int64_t budget, int64_t *found) {
    all->search.budget = budget;
    Status status = find_automorphisms(all);
    if (status == FOUND)
        *found = all->order;
    return status;
}

EXPORT void group_automorphisms_free(Automorphisms *all) {
    free(all);
}

/* ---- The cyclic extensions, one after another ---- */

EXPORT Extensions *group_extensions_new(const Group *g, int p) {
    Extensions *e = malloc(sizeof *e);
    if (e)
        start_extensions(e, g, p);
    return e;
}

EXPORT int group_extensions_run(Extensions *e, int64_t budget, int64_t *found) {
    e->automorphisms.search.budget = budget;
    if (find_automorphisms(&e->automorphisms) == PAUSED)
        return PAUSED;
    e->search.budget = budget;
    return find_extension(e, found);
}

EXPORT void group_extensions_free(Extensions *e) {
    free(e->seen.table);
    free(e->seen.queue);
    free(e);
}
