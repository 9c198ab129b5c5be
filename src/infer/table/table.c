/* SPDX-License-Identifier: MIT */
/* The table learner as a mode of its own. docs/table.md describes it. */
#include "infer/table/run.h"

#include "base/file.h"
#include "model/file/from_timbuk.h"

static void refuse_wildcards(const hr_model *target)
{
    bool wild = false;
    HR_EACH (i, &target->rules)
        wild |= !target->rules.at[i].names.name;
    HR_EACH (i, &target->attributes)
        wild |= !target->attributes.at[i].names.name;
    if (wild)
        hr_raise(HR_ERR_INEXACT, "the teacher's model has wildcards, and a table needs a finite "
                                 "set of names; use the default learner (--algorithm auto)");
}

static void learn_with_table(hr_job *job, bool unordered)
{
    const char *path = hr_oracle_model_file(job->oracle);
    if (path && !unordered) {
        hr_text file = hr_file_read(hr_pool_new(NULL), path, SIZE_MAX / 2);
        if (hr_is_timbuk(hr_text_string(&file), file.length)) {
            hr_table_learn_terms(job, path, &file);
            return;
        }
    }
    if (hr_oracle_model(job->oracle))
        refuse_wildcards(hr_oracle_model(job->oracle));
    hr_table_learn_documents(job, unordered ? &hr_unordered_encoding : &hr_ranked_encoding);
}

void hr_infer_table(hr_job *job, bool unordered)
{
    job->model = hr_model_new(job->pool);
    job->model->origin.claim = HR_CLAIM_INCOMPLETE;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        learn_with_table(job, unordered);
    hr_status status = hr_guard_end(&guard);
    if (status == HR_ERR_LIMIT)
        hr_raise(status, "%s; use the default learner (--algorithm auto)", error.message);
    if (status != HR_OK)
        hr_raise_again(&error);
}
