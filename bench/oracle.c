/* SPDX-License-Identifier: MIT */
/* What the oracle itself costs: ten million questions, one at a time, to a teacher that does no
 * work, and then the same questions again. */
#include "teacher/oracle.h"

#include "base/hash.h"

#include <hedgerow/teacher.h>
#include <stdio.h>
#include <sys/resource.h>
#include <time.h>

enum {
    TASKS = 1000,
    QUESTIONS_PER_TASK = 10000
};

static void *open_idle(const hr_host *host, const char *argument, const hr_setting *settings,
                       size_t count)
{
    (void)argument, (void)settings, (void)count;
    return host->self;
}

static bool judge_idle(void *instance, hr_query *queries, size_t count)
{
    (void)instance;
    for (size_t i = 0; i < count; i++)
        queries[i].verdict = queries[i].root->hash % 2 ? HR_ACCEPT : HR_REJECT;
    return true;
}

static void close_idle(void *instance)
{
    (void)instance;
}

static void ask_many(void *oracle, size_t task)
{
    for (size_t i = 0; i < QUESTIONS_PER_TASK; i++)
        hr_oracle_accepts(oracle, &(hr_node){.hash = hr_hash_mix(task, i)});
}

static double nanoseconds_per_question(hr_oracle *oracle)
{
    clock_t start = clock();
    hr_oracle_run(oracle, TASKS, ask_many, oracle);
    return (double)(clock() - start) / CLOCKS_PER_SEC * 1e9 / TASKS / QUESTIONS_PER_TASK;
}

static void measure(hr_context *context, const hr_teacher *teacher)
{
    hr_oracle *oracle = hr_oracle_open(hr_pool_new(NULL), context, teacher);
    double fresh = nanoseconds_per_question(oracle), known = nanoseconds_per_question(oracle);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("| questions | CPU time, new | CPU time, known | peak memory |\n|---|---|---|---|\n"
           "| %llu | %.0f ns | %.0f ns | %ld MB |\n",
           (unsigned long long)hr_oracle_count(oracle).asked, fresh, known, usage.ru_maxrss / 1024);
}

int main(void)
{
    static const hr_plugin idle = {.version = HR_PLUGIN_VERSION,
                                   .flags = HR_PLUGIN_FAST,
                                   .name = "idle",
                                   .open = open_idle,
                                   .judge = judge_idle,
                                   .close = close_idle};
    hr_context *context = hr_context_new();
    hr_teacher *teacher;
    if (!context || hr_teacher_new(context, &teacher) ||
        hr_teacher_add_plugin(context, teacher, &idle, NULL))
        return 1;
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        measure(context, teacher);
    hr_status status = hr_guard_end(&guard);
    if (status != HR_OK)
        fprintf(stderr, "%s\n", hr_error_message(context));
    hr_teacher_free(teacher);
    hr_context_free(context);
    return status != HR_OK;
}
