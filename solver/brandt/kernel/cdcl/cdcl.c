/* Completing a partial table by conflict-driven clause learning (CDCL).
 *
 * The axioms would take far too many clauses. So each has a propagator, which gives a reason clause for what it implies
 * (Ohrimenko, Stuckey and Codish, "Propagation via lazy clause generation", 2009).
 *
 *   the state      literal.h, solver.h, trail.h
 *   the question   encode.h, assume.h
 *   propagators    propagate.h calls clauses.h, structure.h, associativity.h, division.h, inverse.h and instances.h;
 *                  stability.h has its turn before a decision
 *   a conflict     conflict.h calls analyze.h and reduce.h
 *   a decision     decide.h or lookahead.h; restart.h, symmetry.h
 *   the answer     enumerate.h, advice.h
 *
 * They are one translation unit, so that the compiler can inline across them. This file has the main loop, and the
 * functions that __init__.py calls.
 */
#include "encode.h"
#include "lookahead.h"
#include "stability.h"

enum { PAUSED, EXHAUSTED, NO_MEMORY };

static inline int status(const Solver *s) {
    return s->exhausted ? EXHAUSTED : PAUSED;
}

/* ---- the main loop ---- */

static bool has_open_cell(const Solver *s) {
    for (int place = 0; place < s->n * s->n; place++)
        if (s->lines[place] == UNKNOWN)
            return true;
    return false;
}

/* Take a step with a table that is propagated. Returns false if it is full. */
static bool branch(Solver *s) {
    bool is_first_search = !s->found && !s->target;
    if (s->rules.lookahead && is_first_search && has_open_cell(s)) {
        int place = look_ahead(s);
        if (place != NO_PLACE)
            decide(s, holds(place, least_in(s, domain(s, place))));
        return true;
    }
    if (is_struggling(s) && propagate_stability(s))
        return true;
    if (!s->rules.lookahead && is_restart_due(s))
        restart(s);
    int place = choose_place(s);
    if (place == NO_PLACE)
        return false;
    if (!is_first_search || !propagate_symmetry(s, place))
        decide(s, holds(place, choose_value(s, place)));
    return true;
}

static void search(Solver *s, int64_t work, Entry *products, int64_t room) {
    int64_t until = s->work + work;
    int64_t first = s->found;
    int cells = s->n * s->n;
    while (!s->exhausted && s->work < until && s->found < first + room) {
        if (!propagate(s, until)) {
            if (s->conflict)
                handle_conflict(s);
        } else if (s->assuming) {
            assign_assumptions(s);
        } else if (s->path.size) {
            follow_path(s);
        } else if (!branch(s)) {
            if (products)
                memcpy(products + (s->found - first) * cells, s->lines, cells * sizeof *products);
            note_completion(s);
            s->found++;
            s->target = NULL;
            flip(s, level(s));
        }
    }
}

/* ---- making and freeing a solver ---- */

EXPORT void cdcl_free(Solver *s) {
    for (int place = 0; s->watches && place < s->places; place++) {
        for (int block = 0; s->watches[place] && block < blocks_of_a_place(s); block++) {
            for (int k = 0; s->watches[place][block] && k < BLOCK; k++)
                free(s->watches[place][block][k].at);
            free(s->watches[place][block]);
        }
        free(s->watches[place]);
    }
    for (int place = 0; s->waiting && place < s->places; place++)
        free(s->waiting[place].at);
    for (int v = 0; s->with_value && v < s->n; v++)
        free(s->with_value[v].at);
    void *owned[] = {
        s->lines,       s->domains,         s->domain_size, s->columns,        s->rows,           s->right_factor,
        s->left_factor, s->in_row,          s->in_column,   s->with_value,     s->cells,          s->trail.at,
        s->levels.at,   s->old_domains.at,  s->positions,   s->antecedents.at, s->log.at,         s->first_instance,
        s->waiting,     s->waited_for.at,   s->arena.at,    s->watches,        s->clause.at,      s->marked.at,
        s->activity,    s->learnt_units.at, s->phase,       s->core.at,        s->assumptions.at, s->path.at,
        s->relevant,    s->triples.at,      s->scratch,
    };
    for (size_t k = 0; k < sizeof owned / sizeof *owned; k++)
        free(owned[k]);
    free(s);
}

#define ALLOCATE(field, count) s->field = zeros(s, count, sizeof *s->field)

static void allocate(Solver *s) {
    int n = s->n;
    ALLOCATE(lines, (n + 3) * n);
    ALLOCATE(domains, s->places * s->words);
    ALLOCATE(domain_size, s->places);
    ALLOCATE(columns, n * (n + 1) * s->words);
    ALLOCATE(rows, n * (n + 1) * s->words);
    ALLOCATE(right_factor, n * n);
    ALLOCATE(left_factor, n * n);
    ALLOCATE(in_row, n);
    ALLOCATE(in_column, n);
    ALLOCATE(with_value, n);
    ALLOCATE(cells, 2 * n * n);
    ALLOCATE(positions, s->places * (n + 1));
    ALLOCATE(first_instance, law_clauses(s->program) + 1);
    ALLOCATE(waiting, s->places);
    ALLOCATE(watches, s->places);
    ALLOCATE(activity, s->places);
    ALLOCATE(phase, s->places);
    ALLOCATE(relevant, s->rules.advising ? (n + 3) * n * (n + 1) : 1);
    ALLOCATE(scratch, (n + 3) * n);
}

/* An empty set gets the members below `count`. */
static void fill_set(Word *set, int count) {
    for (int w = 0; 64 * w < count; w++)
        set[w] = count - 64 * w < 64 ? ((Word)1 << count % 64) - 1 : ~(Word)0;
}

/* Each place may hold any value. */
static void start_blank(Solver *s) {
    int n = s->n;
    for (int place = 0; place < (n + 3) * n; place++)
        s->lines[place] = UNKNOWN;
    for (int place = 0; place < n * n; place++) {
        s->right_factor[place] = UNKNOWN;
        s->left_factor[place] = UNKNOWN;
    }
    for (int x = 0; x < n; x++) {
        s->in_row[x].at = s->cells + x * n;
        s->in_column[x].at = s->cells + (n + x) * n;
    }
    PUSH(s, s->trail, (Assignment){0});
    s->forced = 1;
    s->narrowed = 1;
    for (int x = 0; x < n && has_views(s, 0); x++) {
        for (int value = 0; value < n + (s->rules.units != 1); value++) {
            fill_set(columns_for(s, x, value), n);
            fill_set(rows_for(s, x, value), n);
        }
    }
    for (int place = 0; place < s->places; place++) {
        bool may_be_undefined = is_cell(s, place) ? s->rules.units != 1 : place >= in_line(s, INVERSE, 0);
        s->domain_size[place] = n + may_be_undefined;
        fill_set(domain(s, place), s->domain_size[place]);
        if (s->domain_size[place] == 1) /* there is only one element */
            assign(s, holds(place, 0));
    }
}

/* The program of the laws stays the caller's. `unnamed` marks the elements that are alike. NULL without memory. */
EXPORT Solver *cdcl_new(const Rules *rules, const int32_t *program, const Entry *lines, const bool *unnamed,
                        const int32_t *named_units, int count) {
    assert(1 <= rules->n && rules->n <= MOST_ELEMENTS);
    Solver *volatile s = calloc(1, sizeof *s);
    if (!s)
        return NULL;
    if (setjmp(s->no_memory)) {
        cdcl_free(s);
        return NULL;
    }
    s->rules = *rules;
    s->n = rules->n;
    s->words = s->n / 64 + 1;
    s->places = (s->n + 2 + rules->inverse_row) * s->n;
    s->program = program;
    s->reduce_at = CDCL_REDUCE_FIRST;
    allocate(s);
    number_instances(s);
    start_blank(s);
    /* The names that encode.h gives to several units without identities tell all elements apart. */
    bool has_symmetry = !rules->advising && (rules->identities || rules->units == 1);
    for (int x = 0; x < s->n; x++)
        if (has_symmetry && unnamed[x])
            toggle(s->unnamed_by_problem, x);
    memcpy(s->unnamed, s->unnamed_by_problem, sizeof s->unnamed);
    reset_phases(s);
    encode_entries(s, lines);
    start_heuristics(s);
    encode_axioms(s, lines, named_units, count);
    return s;
}

/* ---- driving it. Each returns PAUSED, EXHAUSTED or NO_MEMORY ---- */

/* Go on for so much work, or until `room` more completions are found. They go to `products`, unless that is NULL. */
EXPORT int cdcl_solve(Solver *s, int64_t work, Entry *products, int64_t room) {
    if (setjmp(s->no_memory))
        return NO_MEMORY;
    search(s, work, products, room);
    return status(s);
}

/* Start again, and look only for the completions in which these literals are true. */
EXPORT int cdcl_assume(Solver *s, const Literal *literals, int count) {
    if (setjmp(s->no_memory))
        return NO_MEMORY;
    set_assumptions(s, literals, count);
    return status(s);
}

/* Start where another solver stopped. */
EXPORT int cdcl_resume(Solver *s, const int32_t *steps, int length) {
    if (setjmp(s->no_memory))
        return NO_MEMORY;
    set_path(s, steps, length);
    return status(s);
}

/* Go straight to the completion with this product, which stays the caller's. Nothing may have been found yet. */
EXPORT int cdcl_aim(Solver *s, const Entry *product) {
    assert(!s->found && !s->exhausted && s->backtrack_level <= s->assumption_level);
    if (level(s) > s->backtrack_level)
        backtrack(s, s->backtrack_level);
    s->target = product;
    return status(s);
}

/* Until its first restart, let each search try these values of the cells first. They stay the caller's, and may change.
 */
EXPORT int cdcl_steer(Solver *s, const bool *wanted) {
    s->wanted = wanted;
    return status(s);
}

/* When it is exhausted: complete `relevant` and `triples`. */
EXPORT int cdcl_advise(Solver *s) {
    if (setjmp(s->no_memory))
        return NO_MEMORY;
    note_level_zero(s);
    return status(s);
}

/* ---- reading it ---- */

EXPORT int64_t cdcl_found(const Solver *s) {
    return s->found;
}

EXPORT int64_t cdcl_work(const Solver *s) {
    return s->work;
}

EXPORT int64_t cdcl_conflicts(const Solver *s) {
    return s->conflicts;
}

EXPORT const uint8_t *cdcl_relevant(const Solver *s) {
    return s->relevant;
}

/* Each of the rest writes its numbers, unless it is given NULL, and returns how many there are. */

static int copy_out(const Ints *vector, int32_t *numbers) {
    if (numbers && vector->size)
        memcpy(numbers, vector->at, vector->size * sizeof *numbers);
    return vector->size;
}

EXPORT int cdcl_path(const Solver *s, int32_t *numbers) {
    return 2 * write_path(s, numbers);
}

EXPORT int cdcl_core(const Solver *s, int32_t *numbers) {
    return copy_out(&s->core, numbers);
}

EXPORT int cdcl_triples(const Solver *s, int32_t *numbers) {
    return copy_out(&s->triples, numbers);
}

EXPORT int cdcl_log(const Solver *s, int32_t *numbers) {
    return copy_out(&s->log, numbers);
}
