/* SPDX-License-Identifier: MIT */
#include "base/pool.h"

#include "base/error.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Under AddressSanitizer, unused room and a gap after each object are poisoned. */
#if defined(__SANITIZE_ADDRESS__)
#define HR_POOL_POISONED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HR_POOL_POISONED
#endif
#endif
#ifdef HR_POOL_POISONED
#include <sanitizer/asan_interface.h>
#define POOL_GAP 16
#else
#define POOL_GAP 0
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#endif

enum {
    FIRST_BLOCK = 960,
    LARGEST_BLOCK = 64 * 1024
};

struct pool_block {
    struct pool_block *next;
    size_t size;
    max_align_t bytes[];
};

struct pool_cleanup {
    struct pool_cleanup *next;
    void (*run)(void *);
    void *argument;
};

struct hr_pool {
    hr_pool *children, *next, **link;
    struct pool_block *blocks; /* the first is being filled */
    struct pool_cleanup *cleanups;
    size_t used, total;
};

static _Noreturn void out_of_memory(void)
{
    hr_raise(HR_ERR_MEMORY, "out of memory");
}

static hr_pool *orphan_pool(void)
{
    hr_pool *pool = malloc(sizeof *pool);
    if (!pool)
        out_of_memory();
    *pool = (hr_pool){0};
    return pool;
}

hr_pool *hr_pool_new(hr_pool *parent)
{
    if (!parent) {
        hr_guard *guard = hr_guard_current();
        if (!guard->pools)
            guard->pools = orphan_pool();
        parent = guard->pools;
    }
    hr_pool *pool = orphan_pool();
    hr_pool_move(pool, parent);
    return pool;
}

void hr_pool_move(hr_pool *pool, hr_pool *parent)
{
    if (pool->link)
        *pool->link = pool->next;
    if (pool->next)
        pool->next->link = pool->link;
    pool->next = parent ? parent->children : NULL;
    pool->link = parent ? &parent->children : NULL;
    if (pool->next)
        pool->next->link = &pool->next;
    if (parent)
        parent->children = pool;
}

void hr_pool_clear(hr_pool *pool)
{
    for (hr_pool *child = pool->children, *next; child; child = next) {
        next = child->next;
        hr_pool_free(child);
    }
    for (struct pool_cleanup *cleanup = pool->cleanups; cleanup; cleanup = cleanup->next)
        cleanup->run(cleanup->argument);
    pool->cleanups = NULL;
    pool->used = 0;
    struct pool_block *kept = pool->blocks;
    if (!kept)
        return;
    for (struct pool_block *block = kept->next, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    kept->next = NULL;
    pool->total = kept->size;
    ASAN_POISON_MEMORY_REGION(kept->bytes, kept->size);
}

void hr_pool_free(hr_pool *pool)
{
    if (!pool)
        return;
    hr_pool_clear(pool);
    hr_pool_move(pool, NULL);
    free(pool->blocks);
    free(pool);
}

size_t hr_pool_size(const hr_pool *pool)
{
    return pool->total;
}

static void *take_from_new_block(hr_pool *pool, size_t size)
{
    size_t usual = pool->total < FIRST_BLOCK     ? FIRST_BLOCK
                   : pool->total < LARGEST_BLOCK ? pool->total
                                                 : LARGEST_BLOCK;
    size_t room = size > usual ? size : usual;
    struct pool_block *block = malloc(sizeof *block + room);
    if (!block)
        return NULL;
    block->size = room;
    pool->total += room;
    ASAN_POISON_MEMORY_REGION(block->bytes, room);
    /* An outsize object goes second, so that the first block can still be filled. */
    struct pool_block **slot = size > usual && pool->blocks ? &pool->blocks->next : &pool->blocks;
    block->next = *slot;
    *slot = block;
    if (slot == &pool->blocks)
        pool->used = size;
    return block->bytes;
}

/* Uninitialised room, or NULL. */
static void *take_room(hr_pool *pool, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        return NULL;
    const size_t mask = _Alignof(max_align_t) - 1;
    size_t padded = (bytes + POOL_GAP + mask) & ~mask;
    void *start;
    if (pool->blocks && padded <= pool->blocks->size - pool->used) {
        start = (char *)pool->blocks->bytes + pool->used;
        pool->used += padded;
    } else if (!(start = take_from_new_block(pool, padded))) {
        return NULL;
    }
    ASAN_UNPOISON_MEMORY_REGION(start, bytes);
    return start;
}

static void *need_room(hr_pool *pool, size_t count, size_t size)
{
    void *start = take_room(pool, count, size);
    if (!start)
        out_of_memory();
    return start;
}

void hr_pool_defer(hr_pool *pool, void (*cleanup)(void *), void *argument)
{
    struct pool_cleanup *entry = take_room(pool, 1, sizeof *entry);
    if (!entry) {
        cleanup(argument);
        out_of_memory();
    }
    *entry = (struct pool_cleanup){pool->cleanups, cleanup, argument};
    pool->cleanups = entry;
}

void *hr_alloc(hr_pool *pool, size_t count, size_t size)
{
    return memset(need_room(pool, count, size), 0, count * size);
}

void *hr_copy(hr_pool *pool, const void *from, size_t count, size_t size)
{
    void *copy = need_room(pool, count, size);
    return count ? memcpy(copy, from, count * size) : copy;
}

char *hr_strndup(hr_pool *pool, const char *text, size_t length)
{
    char *copy = need_room(pool, length + 1, 1);
    if (length)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *hr_strdup(hr_pool *pool, const char *text)
{
    return hr_strndup(pool, text, strlen(text));
}

void *hr_grow(hr_pool *pool, void *array, size_t count, size_t *capacity, size_t size)
{
    if (array && count < *capacity)
        return array;
    size_t larger = count < 2 ? 4 : 2 * count;
    void *copy = need_room(pool, larger, size);
    if (array)
        memcpy(copy, array, count * size);
    *capacity = larger;
    return copy;
}

void hr_sort(void *array, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    /* Much that is sorted here already is, and qsort would not notice. */
    size_t sorted = 1;
    for (char *at = array; sorted < count && compare(at, at + size) <= 0; at += size)
        sorted++;
    if (sorted < count)
        qsort(array, count, size, compare);
}
