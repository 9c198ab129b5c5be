/* SPDX-License-Identifier: MIT */
/* Memory pools and growable arrays. Allocation never returns NULL: it raises HR_ERR_MEMORY.
 * One thread uses a pool at a time; making or freeing a child counts as using the parent. */
#ifndef HR_BASE_POOL_H
#define HR_BASE_POOL_H

#include <stddef.h>

typedef struct hr_pool hr_pool;

/* A pool that is freed with `parent`, or, if that is NULL, when the innermost guard ends. */
hr_pool *hr_pool_new(hr_pool *parent);
/* Gives the pool to a new parent or, with NULL, to the caller, who must then free it. */
void hr_pool_move(hr_pool *pool, hr_pool *parent);
/* Frees the children, runs the cleanups, newest first, and releases the memory. Accepts NULL. */
void hr_pool_free(hr_pool *pool);
/* As hr_pool_free, but the pool and its newest block stay for reuse. */
void hr_pool_clear(hr_pool *pool);
/* Has `cleanup`, which must not raise, called when the pool is freed or cleared. If that cannot be
 * recorded, calls it at once and raises. */
void hr_pool_defer(hr_pool *pool, void (*cleanup)(void *), void *argument);
/* The bytes that the pool itself holds, without its children. */
size_t hr_pool_size(const hr_pool *pool);

/* Zeroed room for `count` objects of `size` bytes. */
void *hr_alloc(hr_pool *pool, size_t count, size_t size) __attribute__((returns_nonnull));
void *hr_copy(hr_pool *pool, const void *from, size_t count, size_t size)
    __attribute__((returns_nonnull));
char *hr_strdup(hr_pool *pool, const char *text);
char *hr_strndup(hr_pool *pool, const char *text, size_t length);

#define HR_NEW(pool, type) ((type *)hr_alloc(pool, 1, sizeof(type)))
#define HR_ARRAY(pool, type, count) ((type *)hr_alloc(pool, count, sizeof(type)))
#define HR_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* A growable array, empty when zeroed. Growing moves the elements, so the value given to HR_PUSH
 * must not itself push to the same array. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot be put in parentheses */
#define HR_VEC(type)                                                                               \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
#define HR_PUSH(pool, vec, ...)                                                                    \
    ((vec)->at = hr_grow(pool, (vec)->at, (vec)->count, &(vec)->capacity, sizeof *(vec)->at),      \
     (vec)->at[(vec)->count] = (__VA_ARGS__), (void)(vec)->count++)
/* Counts `index` through anything that has a `count`. */
#define HR_EACH(index, vec) for (size_t(index) = 0; (index) < (vec)->count; (index)++)

/* Returns `array`, or a larger copy of its `count` elements, with room for one more. */
void *hr_grow(hr_pool *pool, void *array, size_t count, size_t *capacity, size_t size)
    __attribute__((returns_nonnull));

/* qsort that accepts an empty array at NULL. */
void hr_sort(void *array, size_t count, size_t size, int (*compare)(const void *, const void *));

#endif
