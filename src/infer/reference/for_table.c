/* SPDX-License-Identifier: MIT */
/* A reference as the equivalence oracle of the table mode. */
#include "infer/reference/reference.h"
#include "infer/seeds/samples.h"
#include "teacher/assertions.h"
#include "teacher/reference.h"

void hr_prepare_table(hr_job *job)
{
    hr_samples_add_hints(job);
    bool alone = hr_oracle_member_count(job->oracle) == 1 && !hr_oracle_model(job->oracle) &&
                 !hr_oracle_count_assertions(job->oracle, 0);
    if (!alone || !hr_confirm_reference(job)) {
        job->reference = NULL;
        return;
    }
    bool changed = false;
    hr_model *target = hr_without_idle_casts(job->pool, job->model, &changed);
    if (changed) {
        target->origin.reference = HR_REFERENCE_APPROXIMATE;
        hr_model_add_caveat(target, &target->approximations,
                            &(hr_caveat){.place = "/",
                                         .what = "the table leaves out xsi:type where it names an "
                                                 "element's own type or a simple one"});
    }
    job->reference = target;
    job->hints.types.count = 0;
    hr_hint_types(job->pool, &job->hints, target);
}
