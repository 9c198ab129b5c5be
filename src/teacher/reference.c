/* SPDX-License-Identifier: MIT */
/* A teacher's own statement of what it accepts. */
#include "model/file/file.h"
#include "teacher/model_teacher.h"
#include "teacher/state.h"

size_t hr_oracle_member_count(const hr_oracle *oracle)
{
    return oracle->members.count;
}

const hr_model *hr_oracle_reference(hr_oracle *oracle, hr_pool *pool, size_t member)
{
    if (!oracle->session.teacher->hints)
        return NULL;
    hr_instance *instance = hr_conjunction_instance(oracle->conjunctions.at[0], member);
    if (instance->member->plugin == hr_model_teacher())
        return hr_model_teacher_model(instance->state);
    size_t length = 0;
    const char *text = hr_instance_reference(instance, &length);
    if (!text)
        return NULL;
    const char *label =
        hr_format(pool, "the reference of '%s'", hr_member_describe(instance->member, pool));
    return hr_model_parse(pool, label, text, length);
}
