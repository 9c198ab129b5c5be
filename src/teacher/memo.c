/* SPDX-License-Identifier: MIT */
#include "teacher/memo.h"

#include "base/error.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

/* A key's top bits choose its shard, which leaves room for a state below its other bits. */
enum {
    SHARD_BITS = 6,
    SHARD_COUNT = 1 << SHARD_BITS,
    STATE_MASK = SHARD_COUNT - 1,
    FIRST_CAPACITY = 16
};

/* A verdict is added to SETTLED and PRELOADED. */
enum {
    VERDICT_MASK = 3,
    UNCLAIMED = 1,
    PENDING = 2,
    SETTLED = 4,
    PRELOADED = 8
};

struct shard {
    pthread_mutex_t lock;
    uint64_t *entries; /* 0 where free */
    size_t count, capacity;
    unsigned waiting;
    _Atomic uint64_t verdicts[HR_FAILED + 1];
    pthread_cond_t changed;
};

struct hr_memo {
    struct shard shards[SHARD_COUNT];
};

static void free_memo(void *argument)
{
    hr_memo *memo = argument;
    for (size_t i = 0; i < SHARD_COUNT; i++) {
        free(memo->shards[i].entries);
        pthread_mutex_destroy(&memo->shards[i].lock);
        pthread_cond_destroy(&memo->shards[i].changed);
    }
}

hr_memo *hr_memo_new(hr_pool *pool)
{
    hr_memo *memo = HR_NEW(pool, hr_memo);
    for (size_t i = 0; i < SHARD_COUNT; i++) {
        pthread_mutex_init(&memo->shards[i].lock, NULL);
        pthread_cond_init(&memo->shards[i].changed, NULL);
    }
    hr_pool_defer(pool, free_memo, memo);
    return memo;
}

static struct shard *lock_shard(hr_memo *memo, uint64_t key)
{
    struct shard *shard = &memo->shards[key >> (64 - SHARD_BITS)];
    pthread_mutex_lock(&shard->lock);
    return shard;
}

/* The key's entry, or the free one where it belongs. */
static uint64_t *find_entry(const struct shard *shard, uint64_t key)
{
    size_t mask = shard->capacity - 1, at = (size_t)key & mask;
    while (shard->entries[at] && (shard->entries[at] ^ (key << SHARD_BITS)) > STATE_MASK)
        at = (at + 1) & mask;
    return &shard->entries[at];
}

static void enlarge_shard(struct shard *shard)
{
    uint64_t *old = shard->entries;
    size_t old_capacity = shard->capacity, capacity = old ? 2 * old_capacity : FIRST_CAPACITY;
    uint64_t *entries = calloc(capacity, sizeof *entries);
    if (!entries) {
        pthread_mutex_unlock(&shard->lock);
        hr_raise(HR_ERR_MEMORY, "out of memory");
    }
    shard->entries = entries;
    shard->capacity = capacity;
    for (size_t i = 0; old && i < old_capacity; i++)
        if (old[i])
            *find_entry(shard, old[i] >> SHARD_BITS) = old[i];
    free(old);
}

static uint64_t *make_entry(struct shard *shard, uint64_t key)
{
    if (4 * shard->count >= 3 * shard->capacity)
        enlarge_shard(shard);
    uint64_t *entry = find_entry(shard, key);
    if (!*entry) {
        *entry = key << SHARD_BITS | UNCLAIMED;
        shard->count++;
    }
    return entry;
}

static void set_state(uint64_t *entry, unsigned state)
{
    *entry = (*entry & ~(uint64_t)STATE_MASK) | state;
}

static void settle_entry(struct shard *shard, uint64_t *entry, hr_verdict verdict)
{
    set_state(entry, SETTLED + verdict);
    /* The lock orders the writers, so this need not be the costlier atomic addition. */
    uint64_t count = atomic_load_explicit(&shard->verdicts[verdict], memory_order_relaxed);
    atomic_store_explicit(&shard->verdicts[verdict], count + 1, memory_order_relaxed);
}

static void unlock_changed(struct shard *shard)
{
    if (shard->waiting)
        pthread_cond_broadcast(&shard->changed);
    pthread_mutex_unlock(&shard->lock);
}

void hr_memo_preload(hr_memo *memo, uint64_t key, hr_verdict verdict)
{
    struct shard *shard = lock_shard(memo, key);
    set_state(make_entry(shard, key), PRELOADED + verdict);
    pthread_mutex_unlock(&shard->lock);
}

hr_memo_state hr_memo_look_up(hr_memo *memo, uint64_t key, bool claim, hr_verdict *verdict)
{
    struct shard *shard = lock_shard(memo, key);
    uint64_t *entry = make_entry(shard, key);
    unsigned state = *entry & STATE_MASK;
    hr_memo_state result = state & SETTLED     ? HR_MEMO_KNOWN
                           : state & PRELOADED ? HR_MEMO_RECALLED
                           : state == PENDING  ? HR_MEMO_PENDING
                           : claim             ? HR_MEMO_CLAIMED
                                               : HR_MEMO_ABSENT;
    if (state & (SETTLED | PRELOADED))
        *verdict = (hr_verdict)(state & VERDICT_MASK);
    if (result == HR_MEMO_RECALLED)
        settle_entry(shard, entry, *verdict);
    else if (result == HR_MEMO_CLAIMED)
        set_state(entry, PENDING);
    pthread_mutex_unlock(&shard->lock);
    return result;
}

void hr_memo_settle(hr_memo *memo, uint64_t key, hr_verdict verdict)
{
    struct shard *shard = lock_shard(memo, key);
    settle_entry(shard, find_entry(shard, key), verdict);
    unlock_changed(shard);
}

void hr_memo_release(hr_memo *memo, uint64_t key)
{
    struct shard *shard = lock_shard(memo, key);
    set_state(find_entry(shard, key), UNCLAIMED);
    unlock_changed(shard);
}

void hr_memo_await(hr_memo *memo, uint64_t key)
{
    struct shard *shard = lock_shard(memo, key);
    shard->waiting++;
    while ((*find_entry(shard, key) & STATE_MASK) == PENDING)
        pthread_cond_wait(&shard->changed, &shard->lock);
    shard->waiting--;
    pthread_mutex_unlock(&shard->lock);
}

uint64_t hr_memo_count(const hr_memo *memo, hr_verdict verdict)
{
    uint64_t count = 0;
    for (size_t i = 0; i < SHARD_COUNT; i++)
        count += atomic_load_explicit(&memo->shards[i].verdicts[verdict], memory_order_relaxed);
    return count;
}
