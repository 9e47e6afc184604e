/* Clauses: those that Python gives, and those learnt from conflicts.
 *
 * This is conflict-driven clause learning as in MiniSat (Eén and Sörensson, "An Extensible SAT-solver", 2003), with
 * the axioms' deductions explained as they are made (Ohrimenko, Stuckey and Codish, "Propagation via lazy clause
 * generation", 2009). A clause is stored as its size, its cost, and its literals, of which the first two are watched.
 */
#ifndef SEARCH_CLAUSES_H
#define SEARCH_CLAUSES_H

#include "search_trail.h"

enum { SIZE, COST, LITERALS }; /* the cost of a learnt clause is how many levels it spans; a given one has none */
enum { UNSEEN, IN_CONFLICT, IMPLIED, NOT_IMPLIED };

#define FIRST_LEARNT 4000 /* learnt clauses until half are forgotten: more prune better, and are slower to watch */
#define MORE_LEARNT 300   /* and how that number grows each time */
#define CHEAP 3         /* a learnt clause of this cost is kept for good: more memory, less work done twice */
#define MOST_TRIPLES (3 << 20) /* literals kept of a refutation; z3 would not be given more */
#define MOST_NESTING 30 /* how far back a literal is traced to drop it from a lesson: shorter lessons, more time */

static inline Watches *watches_of(const Search *s, Literal literal) {
    return s->watches[place_of(literal)] + (literal & 1023);
}

static void watch(Search *s, Literal literal, int clause, Literal other) {
    Watches **lists = s->watches + place_of(literal);
    if (!*lists) *lists = zeros(s, 2 * (s->n + 1), sizeof **lists);
    PUSH(s, *watches_of(s, literal), (Watch){clause, other});
}

static void keep(Search *s, const Literal *literals, int size, int cost) {
    int clause = s->clauses.size;
    PUSH(s, s->clauses, size);
    PUSH(s, s->clauses, cost);
    for (int k = 0; k < size; k++) PUSH(s, s->clauses, literals[k]);
    watch(s, literals[0], clause, literals[1]), watch(s, literals[1], clause, literals[0]);
}

/* All literals of the clause but the first are false. */
static bool conclude_first(Search *s, const Literal *literals, int size) {
    for (int k = 1; k < size; k++) because(s, denial(literals[k]));
    return conclude(s, literals[0]);
}

/* The literal has become false: each clause that watches it finds another, or has one literal left. */
static bool visit_clauses(Search *s, Literal literal) {
    Watches *list = watches_of(s, literal);
    int kept = 0;
    s->work += list->size;
    for (int k = 0; k < list->size; k++) {
        Watch seen = list->at[kept++] = list->at[k];
        if (s->failed || is_true(s, seen.other)) continue;
        int size = s->clauses.at[seen.clause + SIZE], next = 2;
        Literal *literals = s->clauses.at + seen.clause + LITERALS;
        if (literals[0] == literal) literals[0] = literals[1], literals[1] = literal;
        list->at[kept - 1].other = literals[0];
        if (is_true(s, literals[0])) continue;
        while (next < size && is_false(s, literals[next])) next++;
        s->work += next;
        if (next == size) conclude_first(s, literals, size);
        else {
            literals[1] = literals[next], literals[next] = literal;
            watch(s, literals[1], seen.clause, literals[0]);
            kept--;
        }
    }
    list->size = kept;
    return !s->failed;
}

/* Forget the dearer half of the learnt clauses. */
static void forget(Search *s) {
    enum { DEAREST = 255 };
    int counts[DEAREST + 1] = {0}, bound = 0, size = s->clauses.size, *old = s->clauses.at;
    for (int c = 0; c < size; c += LITERALS + old[c + SIZE])
        if (old[c + COST]) counts[old[c + COST] < DEAREST ? old[c + COST] : DEAREST]++;
    for (int cheaper = 0; bound < DEAREST && (cheaper += counts[bound + 1]) <= s->learnt / 2;) bound++;
    for (int place = 0; place < s->places; place++)
        for (int k = 0; s->watches[place] && k < 2 * (s->n + 1); k++) s->watches[place][k].size = 0;
    s->clauses.size = s->learnt = 0;
    for (int c = 0, next; c < size; c = next) { /* each moves towards the front, so nothing unread is overwritten */
        int cost = old[c + COST];
        next = c + LITERALS + old[c + SIZE];
        if (cost > bound && cost > CHEAP) continue;
        keep(s, old + c + LITERALS, old[c + SIZE], cost);
        s->learnt += cost > CHEAP;
    }
}

/* ---- what a refutation rests on ---- */

/* Note the cells that these premises and this conclusion speak of. If they are an instance of associativity, Python
 * finds that out from the premises' literals. */
static void trace(Search *s, int from, int to, Literal conclusion) {
    if (!s->rules.traced) return;
    if (conclusion >= 0) s->relevant[place_of(conclusion)] = true;
    for (int k = from; k < to; k++) {
        Event *premise = s->events.at + s->premises.at[k];
        s->relevant[place_of(premise->literal)] = true;
        premise->needed |= !premise->level;
    }
    if (s->triples.size >= MOST_TRIPLES || to - from < 3 || to - from > 4 || conclusion < 0) return;
    PUSH(s, s->triples, conclusion);
    for (int k = from; k < from + 2; k++) PUSH(s, s->triples, s->events.at[s->premises.at[k]].literal);
}

static void trace_event(Search *s, int event) {
    Event *e = s->events.at + event;
    if (s->rules.traced && (!e->needed || !e->level)) e->needed = true, trace(s, e->premises, premises_end(s, event), e->literal);
}

/* ---- learning ---- */

static inline void mark(Search *s, int event, int how) {
    if (!s->events.at[event].mark) PUSH(s, s->marked, event);
    s->events.at[event].mark = how;
}

static inline void unmark(Search *s) {
    while (s->marked.size) s->events.at[s->marked.at[--s->marked.size]].mark = UNSEEN;
}

/* Does the event follow from those in the conflict? */
static bool is_implied(Search *s, int event, int depth) {
    Event *e = s->events.at + event;
    int end = premises_end(s, event);
    if (e->premises == end || depth > MOST_NESTING) return false;
    for (int k = e->premises; k < end; k++) {
        int premise = s->premises.at[k], how = s->events.at[premise].mark;
        if (!s->events.at[premise].level || how == IN_CONFLICT || how == IMPLIED) continue;
        bool implied = how == UNSEEN && is_implied(s, premise, depth + 1);
        mark(s, premise, implied ? IMPLIED : NOT_IMPLIED);
        if (!implied) return false;
    }
    trace_event(s, event);
    return true;
}

/* Trace the conflict back until one event of its last level is left (the first unique implication point). The lesson
 * is that this event and the earlier ones cannot stand together. It has that event first, and the next latest second. */
static void analyse(Search *s, int last_level) {
    Numbers *lesson = &s->lesson;
    int from = s->first_premise, to = s->premises.size, waiting = 0, event = s->events.size;
    lesson->size = 0;
    PUSH(s, *lesson, 0);
    while (true) {
        s->work += to - from;
        for (int k = from; k < to; k++) {
            int premise = s->premises.at[k];
            Event *e = s->events.at + premise;
            if (e->mark || !e->level) continue;
            mark(s, premise, IN_CONFLICT);
            s->activity[place_of(e->literal)] += s->bump;
            if (e->level == last_level) waiting++;
            else PUSH(s, *lesson, premise);
        }
        while (!s->events.at[--event].mark) {}
        if (!--waiting) break;
        trace_event(s, event);
        from = s->events.at[event].premises, to = premises_end(s, event);
    }
    lesson->at[0] = event;
    int kept = 1;
    for (int k = 1; k < lesson->size; k++) {
        int premise = lesson->at[k];
        if (is_implied(s, premise, 0)) continue;
        lesson->at[kept] = premise;
        if (premise > lesson->at[1]) lesson->at[kept] = lesson->at[1], lesson->at[1] = premise;
        kept++;
    }
    lesson->size = kept;
    unmark(s);
}

/* Learn from the conflict, and go back to where the lesson first applies, but not below the floor. */
static void learn(Search *s, int last_level) {
    analyse(s, last_level);
    Numbers *lesson = &s->lesson;
    int back = lesson->size > 1 ? s->events.at[lesson->at[1]].level : 0, cost = 0;
    for (int k = 0; k < lesson->size; k++) {
        Event *e = s->events.at + lesson->at[k], *decision = s->events.at + s->decisions.at[e->level - 1].events;
        cost += !decision->mark;
        mark(s, decision - s->events.at, IN_CONFLICT);
        lesson->at[k] = denial(e->literal);
    }
    unmark(s);
    backtrack(s, back > s->floor ? back : s->floor);
    if (lesson->size > 1) keep(s, lesson->at, lesson->size, cost), s->learnt += cost > CHEAP;
    else if (level(s)) PUSH(s, s->facts, lesson->at[0]);
    conclude_first(s, lesson->at, lesson->size);
}

#endif
