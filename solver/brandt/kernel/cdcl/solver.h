/* The state of the solver, and how to read it. */
#ifndef CDCL_SOLVER_H
#define CDCL_SOLVER_H

#include <string.h>

#include "../vector.h"
#include "literal.h"

typedef uint64_t Word; /* a set of values is `words` of these, with a bit for each */
enum { MOST_WORDS = MOST_ELEMENTS / 64 + 1 };

/* Run the statement that follows for each member k of a set. `word` gives the set's word number w. */
#define EACH(s, k, word)                                                                                               \
    for (int w = 0, k; w < (s)->words; w++)                                                                            \
        for (Word left_ = (word); left_ && (k = 64 * w + __builtin_ctzll(left_), true); left_ &= left_ - 1)

static inline bool has(const Word *set, int k) {
    return set[k >> 6] >> (k & 63) & 1;
}

static inline void toggle(Word *set, int k) {
    set[k >> 6] ^= (Word)1 << (k & 63);
}

static inline void include(Word *set, int k) {
    set[k >> 6] |= (Word)1 << (k & 63);
}

static inline void strike(Word *set, int k) {
    set[k >> 6] &= ~((Word)1 << (k & 63));
}

/* ---- the state ---- */

/* The question. The binding, __init__.py, has the same fields. */
typedef struct {
    int32_t n;
    int32_t units; /* their number, or 0 if it is open */
    int32_t associative;
    int32_t identities;
    int32_t division;
    int32_t inverse_row; /* is it to be worked out? */
    int32_t lookahead;   /* are decisions made by lookahead.h? */
    int32_t advising;    /* is a refutation to be advice for z3? See advice.h */
    int32_t logging;     /* is each reason clause to be written down? */
    int32_t patience;    /* conflicts, for `is_struggling` */
} Rules;

/* An item of the trail. */
typedef struct {
    Literal literal;
    int32_t level;
    int32_t reason; /* where its antecedents start; they end where those of the next assignment start */
    uint8_t mark;   /* for conflict analysis */
    bool flipped;   /* it is the negation of a decision under which all has been enumerated */
    bool assumed;
    bool needed; /* the refutation rests on it */
} Assignment;

/* A decision level: the heights of the stacks at its start. */
typedef struct {
    int32_t trail;
    int32_t old_domains;
    int32_t waited_for;
} Level;

/* x·y = value */
typedef struct {
    Entry x;
    Entry y;
    Entry value;
} Cell;

typedef VECTOR(Cell) Cells;

typedef struct {
    int32_t clause;
    Literal blocker; /* another literal of the clause. While that is true, the clause need not be read */
} Watch;

typedef VECTOR(Watch) Watches;

/* Instances of laws, by number. */
typedef struct {
    int32_t first;
    int32_t end;
} Range;

typedef VECTOR(Range) Ranges;

/* What gave a reason. */
typedef enum {
    BY_CLAUSE,
    BY_DOMAIN,
    BY_STRUCTURE,
    BY_UNIT_COUNT,
    BY_ASSOCIATIVITY,
    BY_DIVISION,
    BY_ARROW_COUNT,
    BY_INVERSE,
    BY_LAW,
    BY_SYMMETRY,
    BY_STABILITY,
} Origin;

typedef struct {
    Rules rules;
    int n;
    int words;  /* in a set of values */
    int places; /* the product, source and target, and perhaps the inverse row */

    /* trail.h: the partial table, in the forms that the propagators read */
    Entry *lines;
    Word *domains;        /* [place]: the values that it may hold */
    int16_t *domain_size; /* [place]: while it is open, how many they are */
    Word *columns;        /* [x, v]: the y for which x·y may be v */
    Word *rows;           /* [y, v]: the x for which x·y may be v */
    Entry *right_factor;  /* under division, [x, v]: the y with x·y = v */
    Entry *left_factor;   /* under division, [y, v]: the x with x·y = v */
    Cells *in_row;        /* [x]: the cells that are known and defined */
    Cells *in_column;     /* [y] */
    Cells *with_value;    /* [v] */
    Cell *cells;          /* the memory of `in_row` and `in_column` */

    /* trail.h: how it came about */
    VECTOR(Assignment) trail; /* item 0 stands for all of level 0, unless the solver is advising */
    VECTOR(Level) levels;
    VECTOR(Word) old_domains; /* of each filled place, as it was before */
    int32_t *positions;       /* [place, value]: where on the trail the variable was assigned */
    Ints antecedents;         /* positions on the trail */
    int reason;               /* where those of the next implication, or of the conflict, start */
    Literal attempted;        /* the literal that the conflict would have implied, or NO_LITERAL */
    bool conflict;
    Origin origin;
    Ints log; /* each reason clause as its origin, its size and its literals */

    /* propagate.h */
    int forced;           /* the trail up to here has filled the places that follow from it */
    int narrowed;         /* and up to here it has ruled out values as well */
    int narrowed_domains; /* the part of `old_domains` that belongs to that */
    int64_t work;

    /* instances.h */
    const int32_t *program;
    int32_t *first_instance; /* [clause of a law] */
    int32_t started;         /* the instances before this one have been judged at least once */
    Ranges *waiting;         /* [place]: the instances that wait for it */
    Ints waited_for;         /* the places whose lists have grown, in order */

    /* clauses.h, analyze.h and reduce.h */
    Ints arena;
    Watches ***watches; /* [place][block][literal]. A place or a block that no clause has is NULL */
    Ints clause;        /* the one that is being built */
    Ints marked;
    Ints learnt_units; /* those that wait for the solver to return to level 0 */
    int reducible;     /* the learnt clauses that may be deleted */
    int reduce_at;

    /* decide.h and restart.h */
    float *activity; /* [place] */
    float bump;
    Entry *phase;                     /* [place]: what it held last */
    const Entry *target;              /* the product of a completion that is to be found first, or NULL */
    const bool *wanted;               /* [place, value]: is it to be tried first? Or NULL */
    int32_t zero_rank[MOST_ELEMENTS]; /* 0 for the element that is most like a zero */
    int32_t unit_rank[MOST_ELEMENTS]; /* and like a unit */
    int64_t conflicts;
    int conflict_level; /* of the last */
    int64_t restarts;
    int64_t restart_at;

    /* symmetry.h */
    Word unnamed_by_problem[MOST_WORDS];
    Word unnamed[MOST_WORDS]; /* by the assumptions too */

    /* assume.h */
    Ints assumptions;
    bool assuming;        /* they are still to be assigned */
    int assumption_level; /* 1 once they are, and 0 if there have never been any */
    Ints core;
    bool inconsistent; /* there is no completion, whatever is assumed */

    /* enumerate.h */
    int backtrack_level; /* no backjump or restart goes below this */
    Ints path;           /* the steps of the guiding path that are still to be taken, the next one last */
    int64_t found;
    bool exhausted;

    /* advice.h */
    uint8_t *relevant; /* [place][value]: does the search speak of it? */
    Ints triples;      /* three cells of each instance of associativity that it uses */

    int32_t *scratch; /* an item for each place, and all zero between uses */
    jmp_buf no_memory;
} Solver;

/* ---- memory ---- */

static void *zeros(Solver *s, size_t count, size_t size) {
    void *items = calloc(count, size);
    if (!items)
        longjmp(s->no_memory, 1);
    return items;
}

/* ---- reading the state ---- */

/* The least member of a set of values, or -1 if it is empty. */
static inline int least_in(const Solver *s, const Word *set) {
    for (int w = 0; w < s->words; w++)
        if (set[w])
            return 64 * w + __builtin_ctzll(set[w]);
    return -1;
}

/* The place of x in the line of SOURCE, TARGET or INVERSE. */
static inline int in_line(const Solver *s, int line, int x) {
    return (s->n + line) * s->n + x;
}

static inline bool is_cell(const Solver *s, int place) {
    return place < s->n * s->n;
}

static inline Literal stating(const Solver *s, Cell cell) {
    return holds(cell.x * s->n + cell.y, cell.value);
}

/* The value that stands for an entry which is known. */
static inline int as_value(const Solver *s, Entry entry) {
    assert(entry >= UNDEFINED);
    return entry == UNDEFINED ? s->n : entry;
}

static inline Entry as_entry(const Solver *s, int value) {
    return value == s->n ? UNDEFINED : value;
}

static inline Word *domain(const Solver *s, int place) {
    assert(0 <= place && place < s->places);
    return s->domains + place * s->words;
}

static inline Word *columns_for(const Solver *s, int x, int v) {
    return s->columns + (x * (s->n + 1) + v) * s->words;
}

static inline Word *rows_for(const Solver *s, int y, int v) {
    return s->rows + (y * (s->n + 1) + v) * s->words;
}

static inline bool is_false(const Solver *s, Literal literal) {
    int place = place_of(literal);
    int value = value_of(literal);
    assert(value <= s->n);
    if (is_negative(literal))
        return s->lines[place] == as_entry(s, value);
    return !has(domain(s, place), value);
}

static inline bool is_true(const Solver *s, Literal literal) {
    return is_false(s, negation(literal));
}

static inline int32_t *position_of(const Solver *s, Literal literal) {
    return s->positions + place_of(literal) * (s->n + 1) + value_of(literal);
}

static inline int level(const Solver *s) {
    return s->levels.size;
}

/* The first assignment of a level, from level 1 on. */
static inline int start_of_level(const Solver *s, int number) {
    assert(1 <= number && number <= level(s));
    return s->levels.at[number - 1].trail;
}

static inline bool is_decision(const Solver *s, int position) {
    int number = s->trail.at[position].level;
    return number > s->assumption_level && start_of_level(s, number) == position;
}

/* Is the first completion slow to come, of a table that is associative and need not cancel? Then stability.h takes
 * part, and decide.h keeps to the places with few values. Not so for advice, since z3 is not told of stability. */
static inline bool is_struggling(const Solver *s) {
    const Rules *rules = &s->rules;
    return rules->associative && !rules->division && !rules->advising && !s->found && !s->target &&
           s->conflicts >= rules->patience;
}

static inline int reason_end(const Solver *s, int position) {
    return position + 1 < s->trail.size ? s->trail.at[position + 1].reason : s->reason;
}

#endif
