/* SPDX-License-Identifier: MIT */
/* The table learner as a mode of its own. docs/table.md describes it. */
#include "infer/table/run.h"

#include "base/file.h"
#include "model/copy.h"
#include "model/file/from_timbuk.h"

bool hr_table_has_wildcards(const hr_model *model)
{
    bool wild = false;
    HR_EACH (i, &model->rules)
        wild |= !model->rules.at[i].names.name;
    HR_EACH (i, &model->attributes)
        wild |= !model->attributes.at[i].names.name;
    return wild;
}

static const hr_value *with_notes(void *reference, const hr_value *value)
{
    const hr_model *model = reference;
    HR_EACH (i, &model->values)
        if (model->values.at[i]->hash == value->hash && model->values.at[i]->notes.declared)
            return model->values.at[i];
    return value;
}

/* The table has learned the validator, and the reference knows where that leaves the schema. */
static void note_departures(hr_job *job)
{
    const hr_model *reference = job->reference;
    hr_model *model =
        hr_model_copy(job->pool, job->model,
                      &(hr_copy_options){.map_value = with_notes, .user = (void *)reference});
    HR_EACH (i, &reference->departures)
        hr_model_add_caveat(model, &model->departures, &reference->departures.at[i]);
    HR_EACH (i, &reference->approximations)
        hr_model_add_caveat(model, &model->approximations, &reference->approximations.at[i]);
    if (model->origin.reference == HR_REFERENCE_APPROXIMATE && !model->approximations.count)
        hr_model_add_caveat(
            model, &model->approximations,
            &(hr_caveat){.place = "/",
                         .what = hr_table_has_wildcards(reference)
                                     ? "the schema has wildcards, which a table cannot hold"
                                     : "the table could not be shown to equal the schema"});
    job->model = model;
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
    if (hr_oracle_model(job->oracle) && hr_table_has_wildcards(hr_oracle_model(job->oracle)))
        hr_raise(HR_ERR_INEXACT, "the teacher's model has wildcards, and a table needs a finite "
                                 "set of names; use the default learner (--algorithm auto)");
    hr_table_learn_documents(job, unordered ? &hr_unordered_encoding : &hr_ranked_encoding);
    if (job->reference)
        note_departures(job);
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
