/* Is there a magma on n elements that obeys some laws and breaks another?
 *
 * Backtracking over the cells. Each instance of a law is watched at a cell that it waits for. Before each choice, every
 * value of the nearby cells is tried with all its consequences, and the cell with the fewest values left is taken.
 * Elements that no choice has touched are alike, so only the least of them is tried: the least number heuristic of
 * Zhang and Zhang, "SEM: a system for enumerating models" (1995).
 */
#include <stdlib.h>
#include <string.h>

#include "../laws/laws.h"

enum { MOST = 16, CELLS = MOST * MOST };
enum { GOING_ON, FOUND, NONE, NO_MEMORY };
typedef uint32_t Values; /* a set of elements, as bits */

typedef struct { int32_t instance, cell, next; } Watch;
typedef struct { int32_t filled, narrowed, watches; } Mark; /* the lengths of the three trails */
typedef struct { int32_t cell; Values was; } Narrowing;
typedef struct { Mark mark; int cell, touched; Values untried; } Choice;

typedef struct {
    int n;
    const int32_t *kept, *broken; /* programs */
    int named;                    /* the elements below this one have a part of their own, as the identity has */
    Entry *lines;
    Values possible[CELLS];

    Entry *instances; /* of the kept laws: the clause, and the values of its variables */
    int width;
    Watch *watches;
    int32_t room, first_watch[CELLS];

    int clause; /* the instance that is to fail */
    Entry witness[LAW_REGISTERS];

    Mark now, start;
    int32_t filled[CELLS];
    Narrowing narrowed[CELLS * MOST];
    Choice choices[CELLS + 1];
    int depth;
    int64_t work;
    bool started, no_memory;
} Search;

static bool fill(Search *s, int cell, Entry value) {
    s->lines[cell] = value;
    s->filled[s->now.filled++] = cell;
    return s->possible[cell] >> value & 1;
}

static void strike(Search *s, int cell, Entry value) {
    if (!(s->possible[cell] >> value & 1)) return;
    s->narrowed[s->now.narrowed++] = (Narrowing){cell, s->possible[cell]};
    s->possible[cell] &= ~(1u << value);
}

static bool watch(Search *s, int32_t instance, int cell) {
    if (s->now.watches == s->room) {
        Watch *more = s->room < INT32_MAX / 2 ? realloc(s->watches, 2 * (size_t)s->room * sizeof(Watch)) : 0;
        if (!more) {
            s->no_memory = true;
            return false;
        }
        s->watches = more, s->room *= 2;
    }
    s->watches[s->now.watches] = (Watch){instance, cell, s->first_watch[cell]};
    s->first_watch[cell] = s->now.watches++;
    return true;
}

static void go_back(Search *s, Mark mark) {
    while (s->now.filled > mark.filled) s->lines[s->filled[--s->now.filled]] = UNKNOWN;
    while (s->now.narrowed > mark.narrowed) {
        Narrowing last = s->narrowed[--s->now.narrowed];
        s->possible[last.cell] = last.was;
    }
    while (s->now.watches > mark.watches) {
        Watch last = s->watches[--s->now.watches];
        s->first_watch[last.cell] = last.next;
    }
}

/* Act on what an instance says now. False if it fails. */
static bool consult(Search *s, int32_t instance) {
    const Entry *stored = s->instances + (size_t)instance * s->width;
    LawVerdict verdict = law_judge(s->kept, stored[0], stored + 1, s->lines, s->n);
    s->work += verdict.several ? s->n * s->n : 1;
    if (verdict.answer == LAW_FORCES) return fill(s, verdict.place, verdict.value);
    if (verdict.answer != LAW_WAITS) return verdict.answer == LAW_HOLDS;
    if (verdict.value >= 0) {
        strike(s, verdict.place, verdict.value);
        Values left = s->possible[verdict.place];
        return left && (left & (left - 1) || fill(s, verdict.place, (Entry)__builtin_ctz(left)));
    }
    return watch(s, instance, verdict.place) && (verdict.also == NOWHERE || watch(s, instance, verdict.also));
}

/* Draw the consequences of the cells from this one on in the trail. False if they contradict each other. */
static bool propagate(Search *s, int from) {
    for (; from < s->now.filled; from++)
        for (int32_t k = s->first_watch[s->filled[from]]; k != NOWHERE; k = s->watches[k].next)
            if (!consult(s, s->watches[k].instance)) return false;
    return true;
}

static LawVerdict judge_witness(Search *s) {
    LawVerdict verdict = law_judge(s->broken, s->clause, s->witness, s->lines, s->n);
    s->work += verdict.several ? s->n * s->n : 1;
    return verdict;
}

static bool assume(Search *s, int cell, Entry value) {
    return fill(s, cell, value) && propagate(s, s->now.filled - 1) && judge_witness(s).answer != LAW_HOLDS;
}

static int larger(int a, int b) { return a > b ? a : b; }

/* A choice at this cell, among the values that survive their consequences. `reach` counts those consequences. */
static Choice probe(Search *s, int cell, int touched, int *reach) {
    Choice choice = {.cell = cell, .touched = larger(touched, larger(cell / s->n, cell % s->n) + 1)};
    *reach = 0;
    for (Entry value = 0; value < s->n && value <= choice.touched; value++) {
        if (!(s->possible[cell] >> value & 1)) continue;
        Mark before = s->now;
        bool survives = assume(s, cell, value);
        if (survives) choice.untried |= 1u << value, *reach += s->now.filled - before.filled;
        go_back(s, before);
        if (!survives) strike(s, cell, value);
    }
    return choice;
}

/* The next choice, when the elements below `touched` have been told apart. Its cell is NOWHERE if the table is full. */
static Choice choose(Search *s, int touched) {
    Choice best = {.cell = NOWHERE};
    int fewest = MOST + 1, best_reach = 0, reach;
    for (int size = larger(touched, 1); size <= s->n && best.cell == NOWHERE; size++)
        for (int k = 0; k < size * size && fewest > 1; k++) {
            int cell = k / size * s->n + k % size;
            if (s->lines[cell] != UNKNOWN) continue;
            Choice choice = probe(s, cell, touched, &reach);
            int count = __builtin_popcount(choice.untried);
            if (count < fewest || (count == fewest && reach > best_reach))
                best = choice, fewest = count, best_reach = reach;
        }
    /* Until the witness stands, the search could wander through all the models of the kept laws. */
    LawVerdict witness = judge_witness(s);
    if (fewest > 1 && witness.answer != LAW_FAILS && !witness.several) best = probe(s, witness.place, touched, &reach);
    best.mark = s->now;
    return best;
}

static bool watch_all(Search *s) {
    int32_t count = 0;
    for (int clause = 0; clause < law_clauses(s->kept); clause++) {
        Entry values[LAW_REGISTERS] = {0};
        int variables = law_variables(s->kept, clause);
        do {
            Entry *stored = s->instances + (size_t)count * s->width;
            stored[0] = (Entry)clause;
            memcpy(stored + 1, values, variables * sizeof(Entry));
            if (!consult(s, count++)) return false;
        } while (law_next_assignment(values, variables, s->n));
    }
    return propagate(s, 0);
}

/* How many elements the witness tells apart, or NOWHERE if it skips one, and so is like an earlier witness. */
static int touched_by_witness(const Search *s) {
    int touched = s->named;
    for (int k = 0; k < law_variables(s->broken, s->clause); k++) {
        if (s->witness[k] > touched) return NOWHERE;
        touched = larger(touched, s->witness[k] + 1);
    }
    return touched;
}

static void next_witness(Search *s) {
    go_back(s, s->start);
    if (!law_next_assignment(s->witness, law_variables(s->broken, s->clause), s->n)) s->clause++;
}

/* Go on for about so many judgements of an instance. After FOUND, `lines` holds the table. */
EXPORT int laws_search_run(Search *s, int64_t budget) {
    if (!s->started) {
        s->started = true;
        if (!watch_all(s)) s->clause = law_clauses(s->broken);
        s->start = s->now;
    }
    for (s->work = 0; s->clause < law_clauses(s->broken) && !s->no_memory; s->work++) {
        if (s->work > budget) return GOING_ON;
        int touched;
        if (s->depth == 0) {
            touched = touched_by_witness(s);
            if (touched == NOWHERE || judge_witness(s).answer == LAW_HOLDS) {
                next_witness(s);
                continue;
            }
        } else {
            Choice *choice = &s->choices[s->depth - 1];
            if (!choice->untried) {
                if (--s->depth == 0) next_witness(s);
                continue;
            }
            go_back(s, choice->mark);
            Entry value = (Entry)__builtin_ctz(choice->untried);
            choice->untried &= choice->untried - 1;
            if (!assume(s, choice->cell, value)) continue;
            touched = larger(choice->touched, value + 1);
        }
        s->choices[s->depth] = choose(s, touched);
        if (s->choices[s->depth++].cell == NOWHERE) return FOUND;
    }
    return s->no_memory ? NO_MEMORY : NONE;
}

EXPORT void laws_search_free(Search *s) {
    if (s) free(s->instances), free(s->watches);
    free(s);
}

/* The programs and `lines` stay the caller's. In `lines` all products are unknown. Null if memory is short. */
EXPORT Search *laws_search_new(const int32_t *kept, int32_t instances, const int32_t *broken, Entry *lines, int n,
                               int named) {
    Search *s = calloc(1, sizeof(Search));
    if (!s) return 0;
    s->n = n, s->kept = kept, s->broken = broken, s->named = named, s->lines = lines;
    s->width = 1, s->room = instances + 1;
    for (int clause = 0; clause < law_clauses(kept); clause++) s->width = larger(s->width, 1 + law_variables(kept, clause));
    for (int cell = 0; cell < n * n; cell++) s->possible[cell] = (1u << n) - 1, s->first_watch[cell] = NOWHERE;
    s->instances = malloc((size_t)s->room * s->width * sizeof(Entry));
    s->watches = malloc((size_t)s->room * sizeof(Watch));
    if (s->instances && s->watches) return s;
    laws_search_free(s);
    return 0;
}
