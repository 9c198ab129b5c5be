/* SPDX-License-Identifier: MIT */
#include "teacher/opening.h"

#include "teacher/thread.h"

#include <stdlib.h>
#include <time.h>

enum {
    TICK_NANOSECONDS = 20000000,
    /* A time-out is meant for one verdict, and a short one should not cut off a large schema. */
    LEAST_SECONDS = 3
};

/* The thread may outlive the run, so it sees nothing of the run's but these copies. */
struct opening {
    hr_pool *pool;
    hr_context context;
    hr_teacher teacher;
    hr_session session;
    hr_member member;
    hr_instance_role role;

    hr_instance *instance;
    hr_strings warnings;
    hr_error error;

    pthread_t thread;
    pthread_mutex_t *lock; /* for what follows */
    pthread_cond_t ended;
    bool done, abandoned;
};

static void keep_warning(void *user, hr_log_level level, const char *message)
{
    struct opening *opening = user;
    hr_error ignored;
    hr_guard guard;
    (void)level;
    if (HR_TRY(&guard, &ignored))
        HR_PUSH(opening->pool, &opening->warnings, hr_strdup(opening->pool, message));
    hr_guard_end(&guard);
}

static void *open_plugin(void *argument)
{
    struct opening *opening = argument;
    hr_guard guard;
    if (HR_TRY(&guard, &opening->error))
        opening->instance =
            hr_instance_open(opening->pool, &opening->session, &opening->member, opening->role);
    hr_guard_end(&guard);
    pthread_mutex_lock(opening->lock);
    opening->done = true;
    bool abandoned = opening->abandoned;
    pthread_cond_signal(&opening->ended);
    pthread_mutex_unlock(opening->lock);
    if (abandoned)
        hr_pool_free(opening->pool);
    return NULL;
}

static void destroy_locks(void *argument)
{
    struct opening *opening = argument;
    pthread_cond_destroy(&opening->ended);
    pthread_mutex_destroy(&opening->context.log_lock);
}

static struct opening *prepare(hr_pool *pool, const hr_session *session, const hr_member *member,
                               hr_instance_role role)
{
    struct opening *opening = HR_NEW(pool, struct opening);
    opening->pool = pool;
    opening->role = role;
    opening->context.log = keep_warning;
    opening->context.log_user = opening;
    opening->context.log_level = HR_LOG_WARNING;
    opening->session.context = &opening->context;
    opening->session.teacher = &opening->teacher;
    opening->member = *member;
    opening->member.settings = (hr_settings){0};
    opening->member.argument = hr_strdup(pool, member->argument);
    HR_EACH (i, &member->settings) {
        hr_setting given = member->settings.at[i];
        hr_setting copy = {hr_strdup(pool, given.name), hr_strdup(pool, given.value)};
        HR_PUSH(pool, &opening->member.settings, copy);
    }
    const hr_teacher *teacher = (session->outer ? session->outer : session)->teacher;
    HR_EACH (i, &teacher->members) {
        hr_member other = {.plugin = teacher->members.at[i].plugin,
                           .argument = hr_strdup(pool, teacher->members.at[i].argument)};
        HR_PUSH(pool, &opening->teacher.members, other);
    }
    opening->lock = hr_mutex_new(pool);
    pthread_cond_init(&opening->ended, NULL);
    pthread_mutex_init(&opening->context.log_lock, NULL);
    hr_pool_defer(pool, destroy_locks, opening);
    return opening;
}

/* False if the thread was abandoned, and so owns the opening. */
static bool await(struct opening *opening, const hr_session *session, double seconds)
{
    double deadline = hr_now() + seconds;
    pthread_t thread = opening->thread;
    pthread_mutex_lock(opening->lock);
    while (!opening->done && !hr_session_over(session) && !(seconds > 0 && hr_now() > deadline)) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += TICK_NANOSECONDS;
        until.tv_sec += until.tv_nsec / 1000000000;
        until.tv_nsec %= 1000000000;
        pthread_cond_timedwait(&opening->ended, opening->lock, &until);
    }
    bool done = opening->done;
    if (!done) {
        opening->teacher.stopped = true;
        opening->abandoned = true;
        hr_pool_move(opening->pool, NULL);
    }
    pthread_mutex_unlock(opening->lock);
    if (done)
        pthread_join(thread, NULL);
    else
        pthread_detach(thread);
    return done;
}

hr_instance *hr_open_watched(hr_pool *pool, const hr_session *session, const hr_member *member,
                             hr_instance_role role)
{
    const char *setting = hr_member_setting(member, "timeout");
    double timeout = setting ? strtod(setting, NULL) : 0, budget = session->teacher->max_time;
    timeout = timeout > 0 && timeout < LEAST_SECONDS ? LEAST_SECONDS : timeout;
    bool budget_first = budget > 0 && !(timeout > 0 && timeout < budget);
    struct opening *opening = prepare(hr_pool_new(pool), session, member, role);
    if (!hr_thread_start(&opening->thread, open_plugin, opening))
        return hr_instance_open(pool, session, member, role);
    if (!await(opening, session, budget_first ? budget : timeout)) {
        const char *teacher = hr_member_describe(member, pool);
        hr_session_check(session);
        if (budget_first)
            hr_raise(HR_ERR_BUDGET, "the time limit of %g s ran out while '%s' was starting",
                     budget, teacher);
        hr_raise(HR_ERR_TEACHER,
                 "the teacher '%s' did not start within %g s; some schemas take libxml2 very long "
                 "to compile: raise --timeout, or give another validator as --command",
                 teacher, timeout);
    }
    for (size_t i = 0; !session->outer && i < opening->warnings.count; i++)
        hr_log(session->context, HR_LOG_WARNING, "%s", opening->warnings.at[i]);
    if (!opening->instance)
        hr_raise_again(&opening->error);
    opening->instance->session = session;
    opening->instance->member = member;
    return opening->instance;
}
