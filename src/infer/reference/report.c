/* SPDX-License-Identifier: MIT */
/* Telling the user how the model stands to the schema. */
#include "infer/reference/reference.h"

enum {
    MOST_LINES = 12 /* of each list; the model file has the rest */
};

static const char *line_for(hr_pool *pool, const hr_caveat *note)
{
    const char *source =
        !note->file  ? ""
        : note->line ? hr_format(pool, "%s:%llu: ", note->file, (unsigned long long)note->line)
                     : hr_format(pool, "%s: ", note->file);
    return hr_format(pool, "%sat %s %s", source, note->place,
                     note->what ? note->what : "the model is not exact");
}

static void list(const hr_job *job, hr_log_level level, const char *label, const hr_caveats *notes)
{
    hr_pool *pool = hr_pool_new(NULL);
    for (size_t i = 0; i < notes->count && i < MOST_LINES; i++)
        hr_log(job->context, level, "%s%s", label, line_for(pool, &notes->at[i]));
    if (notes->count > MOST_LINES)
        hr_log(job->context, level, "%sand %zu more, which the model file lists", label,
               notes->count - MOST_LINES);
    hr_pool_free(pool);
}

void hr_report_reference(const hr_job *job)
{
    list(job, HR_LOG_INFO, "departure: ", &job->model->departures);
    list(job, HR_LOG_WARNING, "approximate: ", &job->model->approximations);
}
