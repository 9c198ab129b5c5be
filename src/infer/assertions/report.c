/* SPDX-License-Identifier: MIT */
/* Telling the user what became of each assertion. Those with the same fate share a paragraph. */
#include "infer/assertions/assertions.h"

#include <string.h>

enum {
    LINE_WIDTH = 100
};

static const char *name_of(hr_pool *pool, const hr_assertion *assertion)
{
    const hr_annotation *about = &assertion->about;
    return about->label ? about->label
                        : hr_format(pool, "%s:%llu", about->file ? about->file : "line",
                                    (unsigned long long)about->line);
}

static bool same_fate(const hr_assertion *a, const hr_assertion *b)
{
    return a->capture == b->capture &&
           strcmp(a->reason ? a->reason : "", b->reason ? b->reason : "") == 0;
}

static void log_paragraph(const hr_job *job, hr_pool *pool, size_t first, bool *done)
{
    static const char *const headings[] = {"Not studied", "Captured", "Partly captured",
                                           "Not captured", "Beyond a tree automaton"};
    const hr_assertion *all = job->model->assertions.at, *like = &all[first];
    hr_text text = {.pool = pool};
    hr_text_printf(&text, "%s%s%s:", headings[like->capture], like->reason ? ", as " : "",
                   like->reason ? like->reason : "");
    size_t column = LINE_WIDTH;
    for (size_t i = first; i < job->model->assertions.count; i++) {
        if (!same_fate(like, &all[i]))
            continue;
        const char *name = name_of(pool, &all[i]);
        bool wraps = column + 1 + strlen(name) > LINE_WIDTH;
        hr_text_printf(&text, "%s %s", wraps ? "\n " : "", name);
        column = (wraps ? 1 : column) + 1 + strlen(name);
        done[i] = true;
    }
    for (const char *line = text.bytes, *end; line; line = end ? end + 1 : NULL) {
        end = strchr(line, '\n');
        hr_log(job->context, HR_LOG_INFO, "%.*s", (int)(end ? (size_t)(end - line) : strlen(line)),
               line);
    }
}

void hr_report_assertions(const hr_job *job)
{
    static const hr_capture order[] = {HR_CAPTURE_WHOLE, HR_CAPTURE_PARTLY, HR_CAPTURE_NONE,
                                       HR_CAPTURE_BEYOND, HR_CAPTURE_UNKNOWN};
    const hr_model *model = job->model;
    hr_pool *pool = hr_pool_new(NULL);
    bool *done = HR_ARRAY(pool, bool, model->assertions.count);
    size_t unenforced = 0;
    for (size_t k = 0; k < HR_COUNT(order); k++)
        HR_EACH (i, &model->assertions)
            if (!done[i] && model->assertions.at[i].capture == order[k])
                log_paragraph(job, pool, i, done);
    HR_EACH (i, &model->assertions)
        unenforced += model->assertions.at[i].capture != HR_CAPTURE_WHOLE;
    if (unenforced)
        hr_log(job->context, HR_LOG_WARNING,
               "the model accepts some documents that break %zu of the %zu assertions; 'hedgerow "
               "check --assertions' lists them",
               unenforced, model->assertions.count);
    hr_pool_free(pool);
}
