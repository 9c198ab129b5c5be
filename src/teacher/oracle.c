/* SPDX-License-Identifier: MIT */
#define _GNU_SOURCE /* sched_getaffinity */
#include "teacher/assertions.h"
#include "teacher/model_teacher.h"
#include "teacher/vote.h"
#include "teacher/watch.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    FAST_BATCH = 16,
    ENGINE_BATCH = 64,
    LARGEST_BATCH = 1000,
    MOST_QUEUEING_WORKERS = 256
};

static size_t count_processors(void)
{
    long count = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        count = CPU_COUNT(&allowed);
#endif
    return count < 1 ? 1 : count > HR_MAX_JOBS ? HR_MAX_JOBS : (size_t)count;
}

/* Fast teachers go first, so that the slow ones see only what those accept. */
static void order_members(hr_oracle *oracle, hr_pool *pool)
{
    const hr_teacher *teacher = oracle->session.teacher;
    hr_member *chosen = hr_copy(pool, teacher->members.at, teacher->members.count, sizeof *chosen);
    HR_EACH (i, &teacher->members) {
        const hr_plugin *plugin = chosen[i].plugin;
        const hr_plugin *other =
            plugin->version >= 2 && plugin->choose ? plugin->choose(chosen[i].argument) : NULL;
        chosen[i].plugin = other ? other : plugin;
    }
    for (int slow = 0; slow <= 1; slow++) {
        oracle->fast = oracle->members.count == teacher->members.count;
        HR_EACH (i, &teacher->members) {
            hr_member member = chosen[i];
            if (((member.plugin->flags & HR_PLUGIN_FAST) == 0) != slow)
                continue;
            member.settings.capacity = member.settings.count; /* so that a push makes a copy */
            HR_EACH (root, &teacher->roots)
                HR_PUSH(pool, &member.settings, (hr_setting){"root", teacher->roots.at[root]});
            HR_PUSH(pool, &oracle->members, member);
        }
    }
}

/* The largest batch that a teacher was told to take. */
static size_t wanted_batch(const hr_oracle *oracle)
{
    size_t largest = 1;
    HR_EACH (i, &oracle->members) {
        const char *setting = hr_member_setting(&oracle->members.at[i], "batch");
        size_t batch = setting ? strtoul(setting, NULL, 10) : 1;
        largest = batch > largest ? batch : largest;
    }
    return largest < LARGEST_BATCH ? largest : LARGEST_BATCH;
}

static size_t natural_batch(const hr_oracle *oracle)
{
    HR_EACH (i, &oracle->members)
        if (!(oracle->members.at[i].plugin->flags & (HR_PLUGIN_FAST | HR_PLUGIN_ENGINE)))
            return 1;
    return oracle->fast ? FAST_BATCH : ENGINE_BATCH;
}

/* Returns the number of workers. Tasks mostly ask one question at a time, so to fill batches there
 * must be many more of them under way than there are conjunctions. */
static size_t open_conjunctions(hr_oracle *oracle, hr_pool *pool)
{
    size_t jobs =
        oracle->session.teacher->jobs ? oracle->session.teacher->jobs : count_processors();
    pthread_mutex_t *opening = hr_mutex_new(pool);
    for (size_t i = 0; i < jobs; i++)
        HR_PUSH(pool, &oracle->conjunctions,
                hr_conjunction_new(pool, &oracle->session, oracle->members.at,
                                   oracle->members.count, opening,
                                   i == 0 && !oracle->session.outer));
    size_t batch = wanted_batch(oracle);
    oracle->batch = batch == 1 ? natural_batch(oracle) : batch;
    if (batch == 1)
        return jobs;
    oracle->queue = hr_queue_new(pool, oracle->conjunctions.at, jobs, batch);
    size_t workers = (jobs + 1) * batch;
    return workers < MOST_QUEUEING_WORKERS ? workers : MOST_QUEUEING_WORKERS;
}

static void open_cache(hr_oracle *oracle, hr_pool *pool)
{
    const hr_teacher *teacher = oracle->session.teacher;
    hr_fingerprint *fingerprint = HR_NEW(pool, hr_fingerprint);
    fingerprint->teachers = teacher->votes;
    HR_EACH (i, &oracle->members)
        hr_fingerprint_add(fingerprint, pool,
                           hr_conjunction_instance(oracle->conjunctions.at[0], i));
    oracle->cache =
        hr_cache_open(pool, oracle->session.context, teacher->cache, fingerprint, oracle->memo);
}

static hr_oracle *open_oracle(hr_pool *pool, hr_context *context, const hr_teacher *teacher,
                              const hr_session *outer)
{
    if (!teacher || !teacher->members.count)
        hr_raise(HR_ERR_USAGE, "no teacher was given");
    double started = hr_now();
    hr_pool *own = hr_pool_new(pool);
    hr_oracle *oracle = HR_NEW(own, hr_oracle);
    oracle->session.context = context;
    oracle->session.teacher = teacher;
    oracle->session.outer = outer;
    oracle->session.deadline = teacher->max_time > 0 ? started + teacher->max_time : 0;
    oracle->memo = hr_memo_new(own);
    oracle->heard.lock = hr_mutex_new(own);
    oracle->heard.pool = hr_pool_new(own);
    oracle->shown.lock = hr_mutex_new(own);
    oracle->shown.pool = hr_pool_new(own);
    oracle->failures.lock = hr_mutex_new(own);
    oracle->failures.pool = hr_pool_new(own);
    order_members(oracle, own);
    size_t workers = open_conjunctions(oracle, own);
    if (teacher->cache)
        open_cache(oracle, own);
    oracle->transcript = hr_transcript_new(own, workers);
    oracle->scratch = HR_ARRAY(own, hr_pool *, workers);
    for (size_t i = 0; i < workers; i++)
        oracle->scratch[i] = hr_pool_new(own);
    /* The newest child of a pool is freed first: the threads end before what they use. */
    hr_pool *threads = hr_pool_new(own);
    oracle->workers = hr_workers_new(threads, workers);
    hr_watch_start(threads, oracle, started);
    return oracle;
}

hr_oracle *hr_oracle_open(hr_pool *pool, hr_context *context, const hr_teacher *teacher)
{
    return open_oracle(pool, context, teacher, NULL);
}

hr_oracle *hr_oracle_alone(hr_pool *pool, const hr_oracle *oracle, size_t member)
{
    const hr_teacher *all = oracle->session.teacher;
    hr_teacher *one = HR_NEW(pool, hr_teacher);
    one->failure_folder = all->failure_folder;
    one->jobs = all->jobs;
    one->votes = 1;
    hr_member alone = oracle->members.at[member];
    alone.settings.capacity = alone.settings.count; /* so that a push makes a copy */
    if (hr_oracle_has_assertions(oracle, member) && alone.plugin->reference)
        HR_PUSH(pool, &alone.settings, (hr_setting){"reference-only", "yes"});
    HR_PUSH(pool, &one->members, alone);
    return open_oracle(pool, oracle->session.context, one, &oracle->session);
}

void hr_oracle_check(const hr_oracle *oracle)
{
    if (hr_session_over(&oracle->session))
        hr_session_check(&oracle->session);
}

void hr_oracle_consult(hr_oracle *oracle, hr_question *const *questions, size_t count)
{
    hr_oracle_check(oracle);
    size_t worker = hr_workers_enter(oracle->workers);
    const hr_error *error =
        oracle->queue ? hr_queue_judge(oracle->queue, questions, count)
                      : hr_conjunction_judge(oracle->conjunctions.at[worker], questions, count);
    hr_workers_leave(oracle->workers, worker);
    if (error)
        hr_raise_again(error);
}

hr_question hr_oracle_consult_one(hr_oracle *oracle, hr_pool *pool, const hr_node *document)
{
    hr_question question = {.document = document, .pool = pool, .explain = true};
    hr_oracle_consult(oracle, &(hr_question *){&question}, 1);
    return question;
}

const char *hr_oracle_explain(hr_oracle *oracle, hr_pool *pool, const hr_node *document)
{
    const char *kept = oracle->cache ? hr_cache_message(oracle->cache, pool, document->hash) : NULL;
    if (kept || !hr_oracle_allowance(oracle))
        return kept ? kept : "";
    hr_question question = hr_oracle_consult_one(oracle, pool, document);
    const char *message = question.remark ? question.remark : "";
    if (oracle->cache && question.verdict != HR_FAILED)
        hr_cache_add_message(oracle->cache, document->hash, message);
    return message;
}

void hr_oracle_run(hr_oracle *oracle, size_t count, void (*task)(void *user, size_t index),
                   void *user)
{
    hr_workers_run(oracle->workers, !oracle->session.teacher->max_queries, count, task, user);
}

static uint64_t count_judged(const hr_oracle *oracle)
{
    uint64_t judged = oracle->charged;
    HR_EACH (i, &oracle->conjunctions)
        judged += hr_conjunction_judged(oracle->conjunctions.at[i]);
    return judged;
}

uint64_t hr_oracle_allowance(const hr_oracle *oracle)
{
    uint64_t limit = oracle->session.teacher->max_queries;
    if (!limit)
        return UINT64_MAX;
    uint64_t judged = count_judged(oracle);
    return judged < limit ? limit - judged : 0;
}

void hr_oracle_charge(hr_oracle *oracle, size_t count, size_t accepted, double seconds)
{
    hr_oracle_check(oracle);
    if (count > hr_oracle_allowance(oracle))
        hr_out_of_queries(oracle);
    oracle->charged += count;
    oracle->charged_accepted += accepted;
    oracle->teacher_microseconds += (uint64_t)(seconds * 1e6 + 0.5);
}

hr_oracle_counts hr_oracle_count(hr_oracle *oracle)
{
    hr_oracle_counts counts = {.accepted = hr_memo_count(oracle->memo, HR_ACCEPT),
                               .failed = hr_memo_count(oracle->memo, HR_FAILED),
                               .judged = count_judged(oracle),
                               .teacher_seconds = (double)oracle->teacher_microseconds / 1e6};
    counts.asked = counts.accepted + counts.failed + hr_memo_count(oracle->memo, HR_REJECT);
    counts.asked += oracle->charged;
    counts.accepted += oracle->charged_accepted;
    return counts;
}

const char *hr_oracle_idle_member(const hr_oracle *oracle, hr_pool *pool, size_t member)
{
    bool idle = !oracle->recalled_rejection;
    HR_EACH (i, &oracle->conjunctions)
        idle &= !hr_conjunction_has_rejected(oracle->conjunctions.at[i], member);
    return idle ? hr_member_describe(&oracle->members.at[member], pool) : NULL;
}

bool hr_oracle_is_fast(const hr_oracle *oracle)
{
    return oracle->fast;
}

const char *hr_oracle_model_file(const hr_oracle *oracle)
{
    const hr_member *first = oracle->members.at;
    bool sole_model = oracle->members.count == 1 && first->plugin == hr_model_teacher();
    return sole_model ? first->argument : NULL;
}

const hr_model *hr_oracle_model(const hr_oracle *oracle)
{
    if (!hr_oracle_model_file(oracle))
        return NULL;
    return hr_model_teacher_model(hr_conjunction_instance(oracle->conjunctions.at[0], 0)->state);
}

const hr_strings *hr_oracle_roots(const hr_oracle *oracle)
{
    return &oracle->session.teacher->roots;
}

void hr_oracle_describe(const hr_oracle *oracle, hr_pool *pool, hr_strings *lines)
{
    const hr_teacher *teacher = oracle->session.teacher;
    HR_EACH (i, &teacher->members)
        HR_PUSH(pool, lines, hr_member_describe(&teacher->members.at[i], pool));
}
