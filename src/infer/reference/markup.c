/* SPDX-License-Identifier: MIT */
/* Which elements may not hold comments, processing instructions, CDATA sections or white space.
 * Schema languages say little of these, so what the validator does is not counted as a departure.
 */
#include "infer/reference/conformance.h"
#include "model/rewrite.h"
#include "model/types.h"
#include "testgen/mutate.h"

struct survey {
    hr_conformance *self;
    hr_pool *pool;
    size_t changes;
    unsigned *by_rule, *by_type; /* the flags that are wrong */
};

/* A rule refuses only what all its types do, so a type is not asked where that would be in vain. */
static unsigned worth_asking(const struct survey *survey, hr_subject_content subject)
{
    const hr_type *own = survey->self->model->rules.at[subject.rule].typing.type;
    const hr_pattern *content = hr_subject_pattern(survey->self, subject);
    unsigned flags = HR_REFUSES_COMMENT | HR_REFUSES_PI | HR_REFUSES_CDATA;
    if (!hr_pattern_has(content, HR_VALUE))
        flags |= HR_REFUSES_SPACE;
    if (!subject.type || subject.type == own || own->abstract)
        return flags;
    return flags & (own->refuses ^ survey->by_type[own->index]);
}

static bool visit(void *user, hr_subject_content subject)
{
    struct survey *survey = user;
    hr_conformance *self = survey->self;
    hr_generator *generator = self->generator;
    unsigned flags = worth_asking(survey, subject);
    const hr_pattern *content = hr_subject_pattern(self, subject);
    if (!flags || hr_cost(&generator->costing, content) > HR_MOST_GENERATED_NODES)
        return false;
    hr_pool *pool = survey->pool;
    hr_pool_clear(pool);
    const hr_node *element = hr_subject_smallest(self, pool, subject, NULL);
    const hr_node *plain = hr_test_document(generator, pool, subject.rule, element, NULL);
    if (!hr_matcher_accepts(generator->matcher, plain) || hr_conformance_misjudges(self, plain))
        return false;
    unsigned *wrong =
        subject.type ? &survey->by_type[subject.type->index] : &survey->by_rule[subject.rule];
    for (unsigned flag = 1; flag <= flags; flag <<= 1)
        if (flags & flag && hr_conformance_misjudges(
                                self, hr_test_document(generator, pool, subject.rule,
                                                       hr_with_markup(pool, element, flag), NULL)))
            *wrong |= flag;
    survey->changes += *wrong != 0;
    return true;
}

hr_refutation hr_test_markup(void *hypothesis, size_t budget)
{
    (void)budget;
    hr_conformance *self = hypothesis;
    hr_model *model = self->model;
    hr_pool *pool = hr_pool_new(NULL);
    struct survey survey = {self, hr_pool_new(pool), 0,
                            HR_ARRAY(pool, unsigned, model->rules.count),
                            HR_ARRAY(pool, unsigned, model->types.count)};
    hr_each_subject(self, visit, &survey);
    HR_EACH (i, &model->rules)
        if (model->rules.at[i].typing.type)
            model->rules.at[i].refuses &= ~hr_typing_refuses(&model->rules.at[i].typing);
    HR_EACH (i, &model->types)
        model->types.at[i]->refuses ^= survey.by_type[i];
    HR_EACH (i, &model->rules) {
        hr_rule *rule = &model->rules.at[i];
        rule->refuses ^= survey.by_rule[i];
        rule->refuses |= rule->typing.type ? hr_typing_refuses(&rule->typing) : 0;
    }
    if (survey.changes)
        hr_conformance_refresh(self);
    return (hr_refutation){.counterexamples = survey.changes};
}
