/* The state of the completion search: what each place may still hold, and the trail of events that led there.
 *
 * A literal says "this place holds this value", or denies it. Values run from 0 to n, and n is "undefined".
 * An event makes a literal true. It keeps its premises, which are earlier events, so every deduction can be traced.
 * To deduce something, name the premises with `because`, and then `conclude` it, or `fail`.
 */
#ifndef SEARCH_TRAIL_H
#define SEARCH_TRAIL_H

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include "../kernel.h"

typedef uint64_t Word; /* a set of values is `words` of these, a bit for each */
typedef int32_t Literal;

static inline Literal holds(int place, int value) { return place << 10 | value << 1; }
static inline Literal denial(Literal literal) { return literal ^ 1; }
static inline Literal lacks(int place, int value) { return denial(holds(place, value)); }
static inline int place_of(Literal literal) { return literal >> 10; }
static inline int value_of(Literal literal) { return literal >> 1 & 511; }
static inline bool denies(Literal literal) { return literal & 1; }

#define LIST(Item) struct { Item *at; int size, room; }
typedef LIST(int32_t) Numbers;

/* Append to a list. Without memory the search is abandoned, by a jump to the function that Python called. */
#define PUSH(s, list, ...) do { \
        if ((list).size == (list).room) (list).at = enlarged(s, (list).at, &(list).room, sizeof *(list).at); \
        (list).at[(list).size] = __VA_ARGS__; \
        (list).size++; \
    } while (0)

/* Run the statement that follows for each member k of a set, whose word number w is given by `word`. */
#define EACH(s, k, word) \
    for (int w = 0, k; w < (s)->words; w++) \
        for (Word left_ = (word); left_ && (k = 64 * w + __builtin_ctzll(left_), true); left_ &= left_ - 1)

typedef struct {
    Literal literal;
    int32_t level;    /* how many decisions stood when it happened */
    int32_t premises; /* where they start in `premises`; they end where those of the next event start */
    uint8_t mark;     /* for the analysis of a conflict */
    bool turned;      /* it is a decision that has been turned round */
    bool needed;      /* a refutation rests on it */
} Event;

typedef struct { Entry x, y, value; } Cell;
typedef struct { Cell *at; int size; } Cells;
typedef struct { int32_t clause; Literal other; } Watch;
typedef LIST(Watch) Watches;
typedef struct { int32_t events, sets, waited_for; } Height; /* of the stacks that a decision makes grow */

/* The question, as search.py fills it in. */
typedef struct {
    int32_t n, associative, identities, division;
    int32_t units;       /* their number, or 0 if it is open */
    int32_t inverse_row; /* is it to be worked out? */
    int32_t traced;      /* is a refutation to say what it rests on? */
    int32_t plain;       /* is it to do without counting and symmetry, which z3 could not follow? */
} Rules;

typedef struct {
    int n, words, places;
    Rules rules;

    /* the table */
    Entry *lines;
    Word *values;              /* [place]: what it may hold */
    int16_t *choices;          /* [place]: how many values that is */
    Word *columns, *rows;      /* [x, v]: the y for which x·y may be v; [y, v]: the x for which it may */
    Entry *right, *left;       /* under division, [x, v]: the y with x·y = v; [y, v]: the x with x·y = v */
    Cells *in_row, *in_column; /* the cells that are known and defined, in the memory of `cells` */
    Cell *cells;
    LIST(Cell) *with_value;

    /* the trail */
    LIST(Event) events;  /* event 0 stands for all that needs no decision, unless the search is traced */
    int32_t *event_of;   /* [place, value]: the event that settled this, one way or the other */
    Numbers premises;
    int first_premise;   /* of the deduction that is being made, or of the conflict */
    Literal attempted;   /* the conclusion of that deduction, if it has one */
    bool failed;
    LIST(Word) sets;     /* what each filled place might have held before */
    LIST(Height) decisions;
    int forced;          /* the events before this have had their quick consequences */
    int narrowed, sets_narrowed; /* and those before this, with their sets, have had all */
    int64_t work;

    /* search_laws.h */
    const int32_t *program;
    Numbers *waiting;    /* [place]: the instances of laws that wait for it */
    Numbers waited_for;  /* the places whose lists have grown, in order */
    int32_t *first_instance, started, *scratch;

    /* search_clauses.h */
    Numbers clauses, facts, lesson, marked;
    Watches **watches;
    int learnt, most_learnt;
    uint8_t *relevant;   /* when traced, [place]: does the refutation speak of it? */
    Numbers triples;     /* and three cells of each instance of associativity that it uses */

    /* search_symmetry.h */
    Word unnamed[MOST_ELEMENTS / 64 + 1];

    /* search_choices.h */
    float *activity, bump;
    Entry *phase;        /* [place]: what it held last */
    const Entry *lead;   /* the product of a completion that the search is to find first, or NULL */
    const int32_t *zero_rank, *unit_rank; /* [element]: 0 for the one that is most like a zero, or a unit */
    int64_t conflicts, restarts, restart_at;
    int conflict_level;

    /* search.c */
    int floor, base;
    Numbers path;
    bool exhausted;
    int64_t found;
    jmp_buf no_memory;
} Search;

static void *enlarged(Search *s, void *items, int *room, size_t size) {
    void *more = *room < 1 << 29 ? realloc(items, (2 * (size_t)*room + 4) * size) : NULL;
    if (!more) longjmp(s->no_memory, 1);
    *room = 2 * *room + 4;
    return more;
}

static void *zeros(Search *s, size_t count, size_t size) {
    void *items = calloc(count, size);
    if (!items) longjmp(s->no_memory, 1);
    return items;
}

static inline bool has(const Word *set, int k) { return set[k >> 6] >> (k & 63) & 1; }
static inline void toggle(Word *set, int k) { set[k >> 6] ^= (Word)1 << (k & 63); }

static inline Word *values_at(const Search *s, int place) { return s->values + place * s->words; }
static inline Word *columns_for(const Search *s, int x, int v) { return s->columns + (x * (s->n + 1) + v) * s->words; }
static inline Word *rows_for(const Search *s, int y, int v) { return s->rows + (y * (s->n + 1) + v) * s->words; }
static inline int in_line(const Search *s, int row, int x) { return (s->n + row) * s->n + x; }
static inline bool is_cell(const Search *s, int place) { return place < s->n * s->n; }
static inline int level(const Search *s) { return s->decisions.size; }

static inline bool is_false(const Search *s, Literal literal) {
    int place = place_of(literal), value = value_of(literal);
    if (denies(literal)) return s->lines[place] == (value == s->n ? UNDEFINED : value);
    return !has(values_at(s, place), value);
}
static inline bool is_true(const Search *s, Literal literal) { return is_false(s, denial(literal)); }

static inline int32_t *event_of(const Search *s, Literal literal) {
    return s->event_of + place_of(literal) * (s->n + 1) + value_of(literal);
}
static inline int premises_end(const Search *s, int event) {
    return event + 1 < s->events.size ? s->events.at[event + 1].premises : s->first_premise;
}

/* Name a true literal as a premise of the next conclusion or failure. */
static inline void because(Search *s, Literal literal) {
    int event = *event_of(s, literal);
    if (event) PUSH(s, s->premises, event);
}

/* The premises contradict each other. Returns false, as all deductions do when they meet a contradiction. */
static inline bool fail(Search *s) {
    s->failed = true;
    return false;
}

/* Take a value from a place, or give it back. */
static inline void toggle_value(Search *s, int place, int x, int y, int value) {
    s->choices[place] += has(values_at(s, place), value) ? -1 : 1;
    toggle(values_at(s, place), value);
    if (x < s->n) toggle(columns_for(s, x, value), y), toggle(rows_for(s, y, value), x);
}

static void fill(Search *s, int place, int value, int event) {
    int n = s->n, x = place / n, y = place % n;
    Word *values = values_at(s, place);
    int32_t *events = event_of(s, holds(place, 0));
    events[value] = event;
    for (int w = 0; w < s->words; w++) PUSH(s, s->sets, values[w]);
    EACH(s, other, values[w]) if (other != value) toggle_value(s, place, x, y, other), events[other] = event;
    s->lines[place] = value == n ? UNDEFINED : value;
    if (x >= n || value == n) return;
    Cell cell = {x, y, value};
    s->in_row[x].at[s->in_row[x].size++] = s->in_column[y].at[s->in_column[y].size++] = cell;
    PUSH(s, s->with_value[value], cell);
    if (s->rules.division) s->right[x * n + value] = y, s->left[y * n + value] = x;
}

static void unfill(Search *s, int place, int value) {
    int n = s->n, x = place / n, y = place % n;
    s->sets.size -= s->words;
    EACH(s, other, s->sets.at[s->sets.size + w]) if (other != value) toggle_value(s, place, x, y, other);
    s->lines[place] = UNKNOWN;
    if (x >= n || value == n) return;
    s->in_row[x].size--, s->in_column[y].size--, s->with_value[value].size--;
    if (s->rules.division) s->right[x * n + value] = s->left[y * n + value] = UNKNOWN;
}

/* Make the literal true, from the premises that were named. */
static bool conclude(Search *s, Literal literal) {
    int n = s->n, place = place_of(literal), value = value_of(literal), x = place / n, y = place % n;
    if (is_true(s, literal)) return s->premises.size = s->first_premise, true;
    s->attempted = literal;
    if (is_false(s, literal)) return because(s, denial(literal)), fail(s);
    if (s->rules.division && !denies(literal) && x < n && value < n) {
        int rival_y = s->right[x * n + value], rival_x = s->left[y * n + value];
        if (rival_y >= 0 || rival_x >= 0) {
            return because(s, holds(rival_y >= 0 ? x * n + rival_y : rival_x * n + y, value)), fail(s);
        }
    }
    int event = level(s) || s->rules.traced ? s->events.size : 0;
    PUSH(s, s->events, (Event){.literal = literal, .level = level(s), .premises = s->first_premise});
    s->first_premise = s->premises.size;
    s->work++;
    if (denies(literal)) toggle_value(s, place, x, y, value), *event_of(s, literal) = event;
    else fill(s, place, value, event);
    return true;
}

static inline void open_level(Search *s) { PUSH(s, s->decisions, (Height){s->events.size, s->sets.size, s->waited_for.size}); }

/* Undo all but the first `kept` decisions. */
static void backtrack(Search *s, int kept) {
    s->failed = false;
    if (kept < level(s)) {
        int first = s->decisions.at[kept].events;
        if (first < s->events.size) s->first_premise = s->events.at[first].premises;
        while (s->events.size > first) {
            Literal literal = s->events.at[--s->events.size].literal;
            int place = place_of(literal), value = value_of(literal);
            if (denies(literal)) toggle_value(s, place, place / s->n, place % s->n, value);
            else unfill(s, place, value), s->phase[place] = value;
        }
        while (s->waited_for.size > s->decisions.at[kept].waited_for) s->waiting[s->waited_for.at[--s->waited_for.size]].size--;
        s->decisions.size = kept, s->sets_narrowed = s->sets.size;
        s->forced = s->narrowed = first;
    }
    s->premises.size = s->first_premise;
}

#endif
