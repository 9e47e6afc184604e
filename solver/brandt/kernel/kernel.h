/* What all of the kernel shares.
 *
 * A partial table is an array of (n + 3) lines of n entries, as `Problem.lines` is in Python: the rows of the product,
 * then source, target and inverse. A "place" is a position in that array. An entry is an element or one of two codes.
 *
 * No function here runs for long, and none calls back into Python. A search takes a budget of work and can be called
 * again, so that Python hears the clock and Ctrl-C in between.
 */
#ifndef KERNEL_H
#define KERNEL_H

#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

#include "options.h"

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

typedef int16_t Entry;
enum { UNDEFINED = -1, UNKNOWN = -2 };
enum { SOURCE, TARGET, INVERSE }; /* the line of each is n more */

/* Marsaglia's xorshift. The same seed gives the same search on every machine. */
static inline uint64_t random_seed(int number) {
    return 0x9E3779B97F4A7C15u * (2 * (uint64_t)number + 1);
}

/* 53 random bits. */
static inline uint64_t next_random(uint64_t *state) {
    assert(*state != 0);
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    return *state >> 11;
}

/* Term k of 1 1 2 1 1 2 4 … (Luby, Sinclair and Zuckerman, "Optimal speedup of Las Vegas algorithms", 1993). */
static inline int64_t luby(int64_t k) {
    assert(k >= 1);
    int64_t length = 1;
    while (length < k)
        length = 2 * length + 1;
    return length == k ? (length + 1) / 2 : luby(k - length / 2);
}

#endif
