/* SPDX-License-Identifier: MIT */
#include "teacher/watch.h"

#include <time.h>

enum {
    TICK_NANOSECONDS = 2000000,
    TICKS_PER_FLUSH = 25,
    STUCK_SECONDS = 10
};

struct sighting {
    uint64_t step;
    double since;
};

struct watch {
    hr_oracle *oracle;
    double started;
    struct sighting *sightings; /* for each conjunction */
    pthread_t thread;
    atomic_bool closing;
};

/* Returns whether any conjunction is in a teacher. */
static bool look_at_conjunctions(struct watch *watch, double now, double before)
{
    bool busy = false;
    HR_EACH (i, &watch->oracle->conjunctions) {
        hr_conjunction *conjunction = watch->oracle->conjunctions.at[i];
        struct sighting *sighting = &watch->sightings[i];
        uint64_t step = hr_conjunction_step(conjunction);
        if (step != sighting->step)
            *sighting = (struct sighting){step, now};
        double due = sighting->since + STUCK_SECONDS;
        if (step % 2 && before < due && due <= now)
            hr_conjunction_report_stuck(conjunction, step, STUCK_SECONDS);
        busy |= step % 2;
    }
    return busy;
}

static void *keep_watch(void *argument)
{
    struct watch *watch = argument;
    hr_oracle *oracle = watch->oracle;
    double limit = oracle->session.teacher->max_time, before = hr_now();
    for (unsigned tick = 1; !watch->closing; tick++) {
        nanosleep(&(struct timespec){0, TICK_NANOSECONDS}, NULL);
        double now = hr_now();
        if (look_at_conjunctions(watch, now, before))
            oracle->teacher_microseconds += (uint64_t)((now - before) * 1e6);
        if (limit > 0 && now - watch->started >= limit)
            oracle->session.out_of_time = true;
        if (oracle->cache && tick % TICKS_PER_FLUSH == 0)
            hr_cache_flush(oracle->cache);
        before = now;
    }
    return NULL;
}

static void end_watch(void *argument)
{
    struct watch *watch = argument;
    watch->closing = true;
    pthread_join(watch->thread, NULL);
}

void hr_watch_start(hr_pool *pool, hr_oracle *oracle, double started)
{
    struct watch *watch = HR_NEW(pool, struct watch);
    watch->oracle = oracle;
    watch->started = started;
    watch->sightings = HR_ARRAY(pool, struct sighting, oracle->conjunctions.count);
    if (!hr_thread_start(&watch->thread, keep_watch, watch))
        hr_raise(HR_ERR_MEMORY, "cannot start a thread");
    hr_pool_defer(pool, end_watch, watch);
}
