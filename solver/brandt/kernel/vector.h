/* Arrays that grow. Without memory the search is abandoned, by a jump to the function that Python called: the owner `s`
 * of a vector has a `no_memory` for that. */
#ifndef VECTOR_H
#define VECTOR_H

#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>

#define VECTOR(Item)                                                                                                   \
    struct {                                                                                                           \
        Item *at;                                                                                                      \
        int size;                                                                                                      \
        int capacity;                                                                                                  \
    }

#define PUSH(s, vector, ...)                                                                                           \
    do {                                                                                                               \
        if ((vector).size == (vector).capacity)                                                                        \
            (vector).at = enlarged((s)->no_memory, (vector).at, &(vector).capacity, sizeof *(vector).at);              \
        (vector).at[(vector).size] = __VA_ARGS__;                                                                      \
        (vector).size++;                                                                                               \
    } while (0)

#define POP(vector) ((vector).at[--(vector).size])

typedef VECTOR(int32_t) Ints;

static inline void *enlarged(jmp_buf no_memory, void *items, int *capacity, size_t size) {
    if (*capacity >= INT32_MAX / 4)
        longjmp(no_memory, 1);
    int more = 2 * *capacity + 4;
    void *moved = realloc(items, more * size);
    if (!moved)
        longjmp(no_memory, 1);
    *capacity = more;
    return moved;
}

#endif
