/* Todd and Coxeter's enumeration, for categories: scanning, lookahead and compaction. __init__.py drives it. */
#include "graph.h"

enum { FINISHED, PAUSED, FULL };

/* What is left to be traced of one side of a relation: the letters from `at` up to `end`, starting at `node`. */
typedef struct {
    Node node;
    const int32_t *at;
    const int32_t *end;
} Trace;

static int64_t letters_left(const Trace *side) {
    return side->end - side->at;
}

static void trace_forwards(Enumeration *e, Trace *side) {
    while (letters_left(side)) {
        Node next = follow(e, side->node, *side->at);
        if (next == NONE)
            return;
        side->node = next;
        side->at++;
    }
}

/* The side is to end at this node. Take letters off its end, by their inverses, and return where the rest is to end. */
static Node trace_backwards(Enumeration *e, Trace *side, Node last) {
    while (letters_left(side) && e->inverse[side->end[-1]] != NONE) {
        Node back = follow(e, last, e->inverse[side->end[-1]]);
        if (back == NONE)
            break;
        last = back;
        side->end--;
    }
    return last;
}

/* Make both sides of relation r lead from x to one node. With `filling` it defines the nodes that it needs, and is
 * false if there is no room for one. Without, as in a lookahead, it is false if it needs any. */
static bool scan(Enumeration *e, Node x, int32_t r, bool filling) {
    const int32_t *cut = e->cuts + 2 * r;
    Trace longer = {x, e->text + cut[0], e->text + cut[1]};
    Trace shorter = {x, e->text + cut[1], e->text + cut[2]};
    for (;;) {
        trace_forwards(e, &longer);
        trace_forwards(e, &shorter);
        if (letters_left(&longer) < letters_left(&shorter)) {
            Trace swapped = shorter;
            shorter = longer;
            longer = swapped;
        }
        if (!letters_left(&shorter)) {
            shorter.node = trace_backwards(e, &longer, shorter.node);
            if (letters_left(&longer) == 0) {
                coincidence(e, longer.node, shorter.node);
                return true;
            }
            if (letters_left(&longer) == 1) {
                deduce(e, longer.node, *longer.at, shorter.node);
                return true;
            }
        }
        Trace stuck = letters_left(&shorter) ? shorter : longer;
        if (!filling || !define(e, stuck.node, *stuck.at))
            return false;
    }
}

/* Define the edges that a live node still lacks. False if there is no room. */
static bool fill_row(Enumeration *e, Node x) {
    assert(is_live(e, x));
    for (int32_t letter = 0; letter < e->letters; letter++)
        if (e->source[letter] == e->object[x] && *edge(e, x, letter) == NONE && !define(e, x, letter))
            return false;
    return true;
}

/* Scan each relation at each node from the cursor on, until `work` passes the budget.
 * With `filling` a scanned node also has all its edges, so FINISHED means that the enumeration has closed. */
EXPORT int cosets_scan(Enumeration *e, bool filling, int64_t budget) {
    for (; e->cursor < e->nodes; e->cursor++) {
        Node x = (Node)e->cursor;
        int32_t object = e->object[x];
        if (e->work++ > budget)
            return PAUSED;
        for (int32_t r = e->first[object]; r < e->first[object + 1] && is_live(e, x); r++)
            if (!scan(e, x, r, filling) && filling)
                return FULL;
        if (filling && is_live(e, x) && !fill_row(e, x))
            return FULL;
    }
    return FINISHED;
}

/* Drop the dead nodes, and number the others afresh in their order. The cursor moves with its node. */
EXPORT void cosets_compact(Enumeration *e) {
    Node *number = e->below; /* the stack is empty between coincidences */
    Node count = 0;
    Node cursor = 0;
    for (Node x = 0; x < e->nodes; x++) {
        assert(e->parent[x] <= x);
        if (is_live(e, x))
            number[x] = count++;
        else
            number[x] = number[e->parent[x]];
        if (x < e->cursor)
            cursor = count;
    }
    for (Node x = 0; x < e->nodes; x++) {
        if (!is_live(e, x))
            continue;
        e->object[number[x]] = e->object[x];
        for (int32_t letter = 0; letter < e->letters; letter++) {
            Node next = *edge(e, x, letter);
            *edge(e, number[x], letter) = next == NONE ? NONE : number[next];
        }
    }
    for (Node x = 0; x < count; x++)
        e->parent[x] = x;
    e->work += e->nodes * e->letters;
    e->nodes = count;
    e->cursor = cursor;
}
