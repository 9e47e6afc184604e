/* Todd and Coxeter's enumeration, for categories. cosets.py explains it and drives it.
 *
 * A node stands for a path, and `edges` says which node follows it by each letter. Two nodes that prove equal are
 * merged into the older one. Edges into the other are not redirected: they are resolved when they are followed.
 */
#include "../kernel.h"

typedef int32_t Node;
enum { NONE = -1 };
enum { FINISHED, PAUSED, FULL };

typedef struct {
    const int32_t *source, *target, *inverse; /* for each letter; the inverse may be NONE */
    const int32_t *text;                      /* the letters of all sides of all relations */
    const int32_t *cuts;                      /* relation r has its sides between cuts 2r, 2r + 1 and 2r + 2 */
    const int32_t *first;                     /* relations first[o] to first[o + 1] - 1 start at the object o */
    Node *edges;                              /* a row for each node */
    int32_t *object;                          /* where its path ends */
    Node *merged;                             /* the node that it was merged into, or itself */
    Node *below;                              /* the stack of merged nodes whose edges have yet to move */
    int64_t letters, nodes, room, cursor, work;
} Enumeration;

static Node *edge(Enumeration *e, Node x, int32_t letter) { return &e->edges[x * e->letters + letter]; }

static Node alive(Enumeration *e, Node x) {
    while (e->merged[x] != x) x = e->merged[x] = e->merged[e->merged[x]];
    return x;
}

static Node follow(Enumeration *e, Node x, int32_t letter) {
    Node *y = edge(e, x, letter);
    e->work++;
    return *y == NONE ? NONE : (*y = alive(e, *y));
}

static void join(Enumeration *e, Node x, Node y, Node *top) {
    x = alive(e, x), y = alive(e, y);
    if (x == y) return;
    Node younger = x > y ? x : y;
    e->merged[younger] = x > y ? y : x;
    e->below[younger] = *top;
    *top = younger;
}

/* Merges two nodes, and then all that follow them by the same letters. */
static void merge(Enumeration *e, Node x, Node y) {
    Node top = NONE;
    join(e, x, y, &top);
    while (top != NONE) {
        Node dead = top;
        top = e->below[dead];
        e->work += e->letters;
        for (int32_t letter = 0; letter < e->letters; letter++) {
            Node next = *edge(e, dead, letter), *kept = edge(e, alive(e, dead), letter);
            if (next == NONE) continue;
            if (*kept == NONE) *kept = next;
            else join(e, *kept, next, &top);
        }
    }
}

/* Gives x its missing edge to y, and y the edge back. */
static void connect(Enumeration *e, Node x, int32_t letter, Node y) {
    *edge(e, x, letter) = y;
    if (e->inverse[letter] == NONE) return;
    Node *back = edge(e, y, e->inverse[letter]);
    if (*back == NONE) *back = x;
    else merge(e, *back, x);
}

/* A new node at the end of a missing edge, or NONE if there is no room. */
static Node define(Enumeration *e, Node x, int32_t letter) {
    if (e->nodes >= e->room) return NONE;
    Node y = (Node)e->nodes++;
    for (int32_t each = 0; each < e->letters; each++) *edge(e, y, each) = NONE;
    e->work += e->letters;
    e->merged[y] = y;
    e->object[y] = e->target[letter];
    connect(e, x, letter, y);
    return y;
}

/* A word is the letters from `at` up to `end`, and `node` is where the part before them leads. */
typedef struct { Node node; const int32_t *at, *end; } Walk;

static void walk(Enumeration *e, Walk *w) {
    for (Node next; w->at < w->end && (next = follow(e, w->node, *w->at)) != NONE; w->at++) w->node = next;
}

/* Makes both sides of relation r lead from x to one node. False if that takes a new node, and none is to be had. */
static bool impose(Enumeration *e, Node x, int32_t r, bool defining) {
    const int32_t *cut = e->cuts + 2 * r;
    Walk a = {x, e->text + cut[0], e->text + cut[1]}, b = {x, e->text + cut[1], e->text + cut[2]};
    for (;;) {
        walk(e, &a), walk(e, &b);
        if (a.end - a.at < b.end - b.at) { Walk longer = b; b = a; a = longer; }
        if (b.at == b.end) { /* The end is known, so a can be walked backwards from it too. */
            for (Node back; a.at < a.end && e->inverse[a.end[-1]] != NONE; a.end--, b.node = back)
                if ((back = follow(e, b.node, e->inverse[a.end[-1]])) == NONE) break;
            if (a.at == a.end) return merge(e, a.node, b.node), true;
            if (a.at + 1 == a.end) return connect(e, a.node, *a.at, b.node), true;
        }
        Walk *open = b.at < b.end ? &b : &a;
        if (!defining || define(e, open->node, *open->at) == NONE) return false;
    }
}

/* Visits the nodes from the cursor on, until `work` passes the budget, and imposes each relation at each.
 * If `defining`, a visited node also has all its edges, so FINISHED means that the enumeration has closed. */
EXPORT int cosets_visit(Enumeration *e, bool defining, int64_t budget) {
    for (; e->cursor < e->nodes; e->cursor++) {
        Node x = (Node)e->cursor;
        int32_t object = e->object[x];
        if (e->work++ > budget) return PAUSED;
        for (int32_t r = e->first[object]; r < e->first[object + 1] && e->merged[x] == x; r++)
            if (!impose(e, x, r, defining) && defining) return FULL;
        for (int32_t letter = 0; defining && letter < e->letters && e->merged[x] == x; letter++)
            if (e->source[letter] == object && *edge(e, x, letter) == NONE && define(e, x, letter) == NONE) return FULL;
    }
    return FINISHED;
}

/* Drops the merged nodes, and numbers the others afresh in their order. The cursor moves with its node. */
EXPORT void cosets_compact(Enumeration *e) {
    Node *number = e->below, count = 0, cursor = 0;
    for (Node x = 0; x < e->nodes; x++) {
        number[x] = e->merged[x] == x ? count++ : number[e->merged[x]];
        if (x < e->cursor) cursor = count;
    }
    for (Node x = 0; x < e->nodes; x++) {
        if (e->merged[x] != x) continue;
        e->object[number[x]] = e->object[x];
        for (int32_t letter = 0; letter < e->letters; letter++) {
            Node next = *edge(e, x, letter);
            *edge(e, number[x], letter) = next == NONE ? NONE : number[next];
        }
    }
    for (Node x = 0; x < count; x++) e->merged[x] = x;
    e->work += e->nodes * e->letters;
    e->nodes = count, e->cursor = cursor;
}
