/* The search for the completions of a partial table: decide, deduce, and learn from each conflict.
 *
 * Until it finds a completion, the search restarts now and then. From there on it lists, as in Gebser, Kaufmann,
 * Neumann and Schaub, "Conflict-driven answer set enumeration" (2007): the last decision is turned round, and no jump
 * goes back past it. That level is the `floor`. So nothing is found twice, and no completion need be remembered.
 */
#include "search_axioms.h"
#include "search_choices.h"
#include "search_clauses.h"
#include "search_laws.h"
#include "search_symmetry.h"

enum { PAUSED, EXHAUSTED, NO_MEMORY }; /* what the exported functions return */

#define EASY 2 /* with so many completions to a conflict, a lesson costs more to watch than it saves */

/* ---- deducing ---- */

static bool lose_value(Search *s, int place, int value) {
    int n = s->n;
    if (s->watches[place] && !visit_clauses(s, holds(place, value))) return false;
    if (is_cell(s, place)) {
        int x = place / n, y = place % n;
        if (value == n) return s->rules.units == 1 || ends_from_cell(s, lacks(place, n), x, y);
        return !s->rules.division || (stands_somewhere(s, SOURCE, x, value) && stands_somewhere(s, TARGET, y, value));
    }
    int side = place / n - n, x = place % n;
    if (side == TARGET && x == value && s->rules.units && !count_units(s)) return false;
    return side == INVERSE || s->rules.units == 1 || from_end(s, lacks(place, value), side, x);
}

/* The quick consequences of an event: those that fill a place. */
static bool force(Search *s, Literal literal) {
    int n = s->n, place = place_of(literal), value = value_of(literal), x = place / n, y = place % n;
    if (denies(literal))
        return s->choices[place] > 1 || s->lines[place] != UNKNOWN ||
               one_is_true(s, (Line){values_at(s, place), holds(place, 0), holds(0, 1), UNKNOWN}, n + 1);
    if (s->watches[place] && !visit_clauses(s, denial(literal))) return false;
    if (!visit_laws(s, place)) return false;
    if (s->rules.inverse_row && !(invert(s, y) && (x >= n || invert(s, x)))) return false;
    if (x < n) {
        if (s->rules.units != 1 && !ends_from_cell(s, literal, x, y)) return false;
        return value == n || !s->rules.associative || associate(s, (Cell){x, y, value}, false);
    }
    if (x - n == TARGET && y == value && s->rules.units && !count_units(s)) return false;
    if (x - n == INVERSE || s->rules.units == 1) return true;
    return from_end(s, literal, x - n, y) && (!s->rules.division || s->rules.plain || room_for_components(s));
}

/* Its other consequences: those that rule values out. */
static bool narrow(Search *s, Literal literal) {
    int n = s->n, place = place_of(literal), value = value_of(literal);
    if (denies(literal)) return lose_value(s, place, value);
    int held = s->sets_narrowed;
    s->sets_narrowed += s->words;
    if (s->watches[place] || s->rules.division || !is_cell(s, place))
        EACH(s, other, s->sets.at[held + w])
            if (other != value && !lose_value(s, place, other)) return false;
    if (!is_cell(s, place) || value == n) return true;
    Cell cell = {place / n, place % n, value};
    if (s->rules.division && !stands_once(s, cell)) return false;
    return !s->rules.associative || s->sets.size == s->places * s->words || associate(s, cell, true);
}

/* Draw consequences until there are no more, one fails, or the work is spent. Returns whether there are no more. */
static bool deduce(Search *s, int64_t until) {
    while (!s->failed && s->work < until) {
        s->attempted = -1;
        if (s->forced < s->events.size) force(s, s->events.at[s->forced++].literal);
        else if (s->narrowed < s->events.size) narrow(s, s->events.at[s->narrowed++].literal);
        else if (!start_law(s)) return true;
    }
    return false;
}

/* ---- backtracking ---- */

/* All that lies under the first `count` decisions has been seen: turn the last of them round. */
static void turn_round(Search *s, int count) {
    if ((s->exhausted = count <= s->base)) return;
    Literal decision = s->events.at[s->decisions.at[count - 1].events].literal;
    backtrack(s, s->floor = count - 1);
    s->path.size = 0;
    conclude(s, denial(decision));
    s->events.at[s->events.size - 1].turned = true;
}

/* Take the next step of the path on which another search stopped: a decision, or one that was turned round. */
static void follow_path(Search *s) {
    bool turned = s->path.at[--s->path.size];
    Literal literal = s->path.at[--s->path.size];
    if (is_true(s, literal)) return;
    if (is_false(s, literal)) {
        s->path.size = 0;
        if (turned) turn_round(s, level(s));
        return;
    }
    if (!turned) open_level(s), s->floor = level(s);
    conclude(s, literal);
    s->events.at[s->events.size - 1].turned = turned;
}

static void meet_conflict(Search *s) {
    int last_level = 0;
    for (int k = s->first_premise; k < s->premises.size; k++)
        if (s->events.at[s->premises.at[k]].level > last_level) last_level = s->events.at[s->premises.at[k]].level;
    trace(s, s->first_premise, s->premises.size, s->attempted);
    if (last_level <= s->floor) return turn_round(s, last_level);
    if (s->found > EASY * s->conflicts) turn_round(s, last_level);
    else learn(s, last_level);
    count_conflict(s);
    if (s->learnt > s->most_learnt) forget(s), s->most_learnt += MORE_LEARNT;
}

/* ---- what Python calls ---- */

EXPORT void search_free(Search *s) {
    for (int place = 0; s->watches && place < s->places; place++) {
        for (int k = 0; s->watches[place] && k < 2 * (s->n + 1); k++) free(s->watches[place][k].at);
        free(s->watches[place]);
    }
    for (int place = 0; s->waiting && place < s->places; place++) free(s->waiting[place].at);
    for (int v = 0; s->with_value && v < s->n; v++) free(s->with_value[v].at);
    void *owned[] = {s->lines, s->choices, s->values, s->columns, s->rows, s->right, s->left, s->in_row, s->in_column,
                     s->with_value, s->cells, s->events.at, s->premises.at, s->event_of, s->sets.at, s->decisions.at,
                     s->clauses.at, s->facts.at, s->watches, s->activity, s->phase, s->lesson.at, s->marked.at,
                     s->relevant, s->triples.at, s->waiting, s->waited_for.at, s->first_instance, s->scratch,
                     s->path.at, s};
    for (size_t k = 0; k < sizeof owned / sizeof *owned; k++) free(owned[k]);
}

#define ZEROS(field, count) s->field = zeros(s, count, sizeof *s->field)

/* A search in which each place may hold anything. NULL if there is no memory. */
EXPORT Search *search_new(const Rules *rules, const int32_t *program, const bool *unnamed, const int32_t *ranks,
                          const float *activity) {
    int n = rules->n;
    Search *const s = calloc(1, sizeof *s);
    if (!s) return NULL;
    if (setjmp(s->no_memory)) return search_free(s), NULL;
    s->n = n, s->rules = *rules, s->words = n / 64 + 1, s->places = (n + 2 + rules->inverse_row) * n;
    s->program = program, s->zero_rank = ranks, s->unit_rank = ranks + n;
    int sets = n * (n + 1) * s->words;
    ZEROS(lines, (n + 3) * n), ZEROS(choices, s->places), ZEROS(values, s->places * s->words);
    ZEROS(columns, sets), ZEROS(rows, sets), ZEROS(right, n * n), ZEROS(left, n * n);
    ZEROS(in_row, n), ZEROS(in_column, n), ZEROS(with_value, n), ZEROS(cells, 2 * n * n);
    ZEROS(event_of, s->places * (n + 1)), ZEROS(watches, s->places);
    ZEROS(activity, s->places), ZEROS(phase, s->places), ZEROS(relevant, (n + 3) * n);
    ZEROS(waiting, s->places), ZEROS(first_instance, law_clauses(program) + 1), ZEROS(scratch, (n + 3) * n);
    number_instances(s);
    for (int place = 0; place < (n + 3) * n; place++) s->lines[place] = UNKNOWN;
    for (int place = 0; place < n * n; place++) s->right[place] = s->left[place] = UNKNOWN;
    for (int x = 0; x < n; x++) s->in_row[x].at = s->cells + x * n, s->in_column[x].at = s->cells + (n + x) * n;
    for (int place = 0; place < s->places; place++) {
        bool may_be_undefined = is_cell(s, place) ? rules->units != 1 : place >= in_line(s, INVERSE, 0);
        for (int v = 0; v < n + may_be_undefined; v++) toggle_value(s, place, place / n, place % n, v);
        s->phase[place] = UNKNOWN, s->activity[place] = activity[place];
    }
    PUSH(s, s->events, (Event){0});
    s->forced = s->narrowed = 1, s->most_learnt = FIRST_LEARNT;
    for (int place = 0; place < s->places; place++)
        if (s->choices[place] == 1) conclude(s, holds(place, 0)); /* there is only one element */
    for (int x = 0; x < n; x++)
        if (unnamed[x]) toggle(s->unnamed, x);
    s->bump = 1, s->restart_at = RESTART;
    return s;
}

/* Add `count` clauses of `size` literals each, before the search starts. */
EXPORT int search_require(Search *s, const Literal *literals, int count, int size) {
    if (setjmp(s->no_memory)) return NO_MEMORY;
    for (const Literal *clause = literals; clause < literals + count * size && !s->failed; clause += size) {
        bool satisfied = false;
        s->lesson.size = 0;
        for (int falsity = 0; falsity < 2; falsity++) /* the false literals go last */
            for (int k = 0; k < size; k++) {
                satisfied |= is_true(s, clause[k]);
                if (is_false(s, clause[k]) == falsity) PUSH(s, s->lesson, clause[k]);
            }
        if (satisfied) continue;
        if (size == 1 || is_false(s, s->lesson.at[1])) conclude_first(s, s->lesson.at, size);
        else keep(s, s->lesson.at, size, 0);
    }
    return PAUSED;
}

/* Go on for so much work, or until `room` more completions are found. Their lines go to `tables`, unless it is NULL. */
EXPORT int search_run(Search *s, int64_t work, Entry *tables, int64_t room) {
    if (setjmp(s->no_memory)) return NO_MEMORY;
    int64_t until = s->work + work, enough = s->found + room, size = (s->n + 3) * s->n;
    while (!s->exhausted && s->work < until && s->found < enough) {
        if (!deduce(s, until)) {
            if (s->failed) meet_conflict(s);
            continue;
        }
        if (s->path.size) {
            follow_path(s);
            continue;
        }
        if (s->conflicts > s->restart_at && level(s) > s->floor) restart(s);
        int place = choose_place(s);
        if (place >= 0) {
            if (!s->found && !s->lead && rule_out_alike(s, place)) continue;
            Literal decision = holds(place, choose_value(s, place));
            open_level(s), conclude(s, decision);
        } else {
            if (tables) memcpy(tables, s->lines, size * sizeof *tables), tables += size;
            s->found++, s->lead = NULL;
            turn_round(s, level(s));
        }
    }
    return s->exhausted ? EXHAUSTED : PAUSED;
}

EXPORT int64_t search_found(const Search *s) { return s->found; }
EXPORT int64_t search_work(const Search *s) { return s->work; }

/* Start where another search stopped. The path has `length` pairs: a literal, and whether it is turned round. */
EXPORT int search_resume(Search *s, const int32_t *path, int length) {
    if (setjmp(s->no_memory)) return NO_MEMORY;
    if (length) memset(s->unnamed, 0, sizeof s->unnamed); /* the path may tell them apart */
    while (length--) {
        PUSH(s, s->path, path[2 * length]);
        PUSH(s, s->path, path[2 * length + 1]);
    }
    return PAUSED;
}

/* Write the path to what is left of this search, if `path` is not NULL. Returns its length. */
EXPORT int search_path(const Search *s, int32_t *path) {
    int length = 0, end = level(s) > s->floor ? s->decisions.at[s->floor].events : s->events.size;
    for (int k = 1; k < end; k++) {
        Event e = s->events.at[k];
        if (!e.turned && !(e.level && s->decisions.at[e.level - 1].events == k)) continue;
        if (path) path[2 * length] = e.literal, path[2 * length + 1] = e.turned;
        length++;
    }
    return length;
}

/* Start again, with all that has been learnt, and look only for completions in which the literal is true. */
EXPORT int search_suppose(Search *s, Literal literal) {
    if (setjmp(s->no_memory)) return NO_MEMORY;
    backtrack(s, s->floor = 0);
    while (s->facts.size) conclude(s, s->facts.at[--s->facts.size]);
    deduce(s, INT64_MAX);
    if ((s->exhausted = s->failed || is_false(s, literal))) return EXHAUSTED;
    s->floor = s->base = 1, s->found = 0;
    open_level(s), conclude(s, literal);
    return PAUSED;
}

/* Go straight to the completion with this product. Nothing may have been found yet. */
EXPORT int search_lead(Search *s, const Entry *product) {
    backtrack(s, 0);
    s->lead = product;
    return PAUSED;
}

/* After a traced search has found nothing: follow the refutation back to what was given. */
EXPORT int search_trace(Search *s) {
    if (setjmp(s->no_memory)) return NO_MEMORY;
    for (int k = s->events.size - 1; k; k--)
        if (s->events.at[k].needed && !s->events.at[k].level) trace_event(s, k);
    return PAUSED;
}

EXPORT const uint8_t *search_relevant(const Search *s) { return s->relevant; }
EXPORT const Literal *search_triples(const Search *s) { return s->triples.at; }
EXPORT int search_triples_size(const Search *s) { return s->triples.size; }
EXPORT int64_t search_conflicts(const Search *s) { return s->conflicts; }
