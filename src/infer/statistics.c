/* SPDX-License-Identifier: MIT */
#include "infer/statistics.h"

#include "base/file.h"

#include <inttypes.h>

void hr_statistics_start(hr_statistics *statistics, hr_pool *pool)
{
    *statistics = (hr_statistics){.started = hr_microseconds(), .tallies.pool = pool};
}

void hr_statistics_update(hr_statistics *statistics, const hr_job *job)
{
    uint64_t *figures = statistics->figures;
    hr_oracle_counts counts = hr_oracle_count(job->oracle);
    figures[HR_FIGURE_QUERIES] = counts.judged;
    figures[HR_FIGURE_QUESTIONS] = counts.asked;
    figures[HR_FIGURE_FAILURES] = counts.failed;
    figures[HR_FIGURE_ROUNDS] = job->rounds;
    figures[HR_FIGURE_STATES] = job->states;
    figures[HR_FIGURE_RULES] = job->model ? job->model->rules.count : job->states;
    figures[HR_FIGURE_MICROSECONDS] = hr_microseconds() - statistics->started;
    figures[HR_FIGURE_TEACHER_MICROSECONDS] = (uint64_t)(counts.teacher_seconds * 1e6);
    if (job->model) {
        figures[HR_FIGURE_KEYS] = job->model->keys.count + job->model->path_keys.count;
        figures[HR_FIGURE_CAVEATS] = job->model->caveats.count;
        figures[HR_FIGURE_REFERENCE] = job->model->origin.reference;
        figures[HR_FIGURE_DEPARTURES] = job->model->departures.count;
        figures[HR_FIGURE_ASSERTIONS] = job->model->assertions.count;
        figures[HR_FIGURE_CAPTURED] = 0;
        HR_EACH (i, &job->model->assertions)
            figures[HR_FIGURE_CAPTURED] += job->model->assertions.at[i].capture == HR_CAPTURE_WHOLE;
        figures[HR_FIGURE_TESTS] = job->model->origin.tests;
        figures[HR_FIGURE_EXACT] = job->model->origin.claim == HR_CLAIM_EXACT;
    }
}

/* Written as integers, so that no locale turns the point into a comma. */
static const char *seconds(hr_pool *pool, uint64_t microseconds)
{
    return hr_format(pool, "%" PRIu64 ".%06" PRIu64, microseconds / 1000000,
                     microseconds % 1000000);
}

void hr_statistics_save(const hr_statistics *statistics, const char *path)
{
    static const char *const names[] = {"queries", "questions", "failures", "rounds",
                                        "states",  "rules",     "keys",     "caveats",
                                        "tests",   NULL,        "seconds",  "teacher_seconds"};
    const uint64_t *figures = statistics->figures;
    hr_text json = {.pool = hr_pool_new(NULL)};
    hr_text_add(&json, "{\n");
    for (size_t i = 0; i < HR_COUNT(names); i++) {
        if (i >= HR_FIGURE_MICROSECONDS)
            hr_text_printf(&json, "  \"%s\": %s,\n", names[i], seconds(json.pool, figures[i]));
        else if (names[i])
            hr_text_printf(&json, "  \"%s\": %" PRIu64 ",\n", names[i], figures[i]);
    }
    static const char *const standings[] = {"none", "equal", "approximate"};
    hr_text_printf(&json, "  \"reference\": \"%s\",\n  \"departures\": %" PRIu64 ",\n",
                   standings[figures[HR_FIGURE_REFERENCE]], figures[HR_FIGURE_DEPARTURES]);
    hr_text_printf(&json, "  \"assertions\": %" PRIu64 ",\n  \"captured\": %" PRIu64 ",\n",
                   figures[HR_FIGURE_ASSERTIONS], figures[HR_FIGURE_CAPTURED]);
    hr_text_printf(&json, "  \"claim\": \"%s\",\n  \"strategies\": {",
                   !statistics->complete      ? "incomplete"
                   : figures[HR_FIGURE_EXACT] ? "exact"
                                              : "tested");
    HR_EACH (i, &statistics->tallies) {
        const hr_strategy_tally *tally = &statistics->tallies.at[i];
        hr_text_printf(&json,
                       "%s\n    \"%s\": {\"queries\": %" PRIu64
                       ", \"seconds\": %s, \"counterexamples\": %" PRIu64 "}",
                       i ? "," : "", tally->name, tally->queries,
                       seconds(json.pool, tally->microseconds), tally->counterexamples);
    }
    hr_text_add(&json, "\n  }\n}\n");
    hr_file_write(path, json.bytes, json.length);
}
