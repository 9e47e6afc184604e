/* The word graph of an enumeration, which is the coset table of the literature, and its coincidences.
 *
 * A node stands for a path, and `edges` says which node follows it by each letter. Two nodes that prove equal are
 * merged into the older one, by union-find. Edges into the other are not redirected, but resolved when followed.
 */
#ifndef COSETS_GRAPH_H
#define COSETS_GRAPH_H

#include "../kernel.h"

typedef int32_t Node;
enum { NONE = -1 };

/* `_Enumeration` in __init__.py has the same fields, and owns the arrays. */
typedef struct {
    const int32_t *source;  /* [letter] */
    const int32_t *target;  /* [letter] */
    const int32_t *inverse; /* [letter]: a letter, or NONE */
    const int32_t *text;    /* the letters of all sides of all relations */
    const int32_t *cuts;    /* relation r has its sides between cuts 2r, 2r + 1 and 2r + 2 */
    const int32_t *first;   /* relations first[o] to first[o + 1] - 1 start at the object o */
    Node *edges;            /* [node][letter] */
    int32_t *object;        /* [node]: where its path ends */
    Node *parent;           /* [node]: the node that it was merged into, or itself if it is live */
    Node *below;            /* [node]: links the stack of dead nodes whose edges have yet to move */
    int64_t letters;
    int64_t nodes;
    int64_t room;   /* for nodes */
    int64_t cursor; /* the node to be scanned next */
    int64_t work;
} Enumeration;

static Node *edge(Enumeration *e, Node x, int32_t letter) {
    assert(0 <= x && x < e->nodes);
    assert(0 <= letter && letter < e->letters);
    return &e->edges[x * e->letters + letter];
}

static bool is_live(const Enumeration *e, Node x) {
    return e->parent[x] == x;
}

/* The live node that x has been merged into. It halves the path on the way. */
static Node representative(Enumeration *e, Node x) {
    while (!is_live(e, x)) {
        assert(e->parent[x] < x);
        e->parent[x] = e->parent[e->parent[x]];
        x = e->parent[x];
    }
    return x;
}

/* The live node at the end of an edge, or NONE if the edge is missing. */
static Node follow(Enumeration *e, Node x, int32_t letter) {
    assert(is_live(e, x));
    assert(e->object[x] == e->source[letter]);
    Node *y = edge(e, x, letter);
    e->work++;
    if (*y != NONE)
        *y = representative(e, *y);
    return *y;
}

/* The younger of the two nodes dies, and goes on the stack. */
static void merge(Enumeration *e, Node x, Node y, Node *top) {
    x = representative(e, x);
    y = representative(e, y);
    assert(e->object[x] == e->object[y]);
    if (x == y)
        return;
    Node older = x < y ? x : y;
    Node younger = x < y ? y : x;
    e->parent[younger] = older;
    e->below[younger] = *top;
    *top = younger;
}

/* Merge two nodes, and then all that follow them by the same letters. */
static void coincidence(Enumeration *e, Node x, Node y) {
    Node top = NONE;
    merge(e, x, y, &top);
    while (top != NONE) {
        Node dead = top;
        top = e->below[dead];
        e->work += e->letters;
        for (int32_t letter = 0; letter < e->letters; letter++) {
            Node next = *edge(e, dead, letter);
            if (next == NONE)
                continue;
            Node *kept = edge(e, representative(e, dead), letter);
            if (*kept == NONE)
                *kept = next;
            else
                merge(e, *kept, next, &top);
        }
    }
}

/* Give x its missing edge to y, and y the edge back. */
static void deduce(Enumeration *e, Node x, int32_t letter, Node y) {
    assert(is_live(e, x) && is_live(e, y));
    assert(e->object[x] == e->source[letter] && e->object[y] == e->target[letter]);
    assert(*edge(e, x, letter) == NONE);
    *edge(e, x, letter) = y;
    if (e->inverse[letter] == NONE)
        return;
    Node *back = edge(e, y, e->inverse[letter]);
    if (*back == NONE)
        *back = x;
    else
        coincidence(e, *back, x);
}

/* Put a new node at the end of a missing edge. False if there is no room. */
static bool define(Enumeration *e, Node x, int32_t letter) {
    if (e->nodes >= e->room)
        return false;
    Node y = (Node)e->nodes++;
    for (int32_t each = 0; each < e->letters; each++)
        *edge(e, y, each) = NONE;
    e->work += e->letters;
    e->parent[y] = y;
    e->object[y] = e->target[letter];
    deduce(e, x, letter, y);
    return true;
}

#endif
