/* SPDX-License-Identifier: MIT */
/* Under a strict wildcard, XML Schema admits an element without a declaration if it names its type.
 * Not every validator does. */
#include "infer/reference/conformance.h"

enum {
    TRIES = 6
};

/* A document with the rule, if the validator refuses all that are tried; otherwise NULL. */
static const hr_node *always_refused(hr_conformance *self, hr_pool *pool, size_t rule)
{
    hr_generator *generator = self->generator;
    hr_random random = {rule, 0};
    const hr_node *first = NULL;
    for (size_t i = 0; i < TRIES; i++) {
        const hr_node *element = i ? hr_random_element(generator, pool, rule, &random)
                                   : hr_smallest_element(generator, rule);
        const hr_node *document = hr_test_document(generator, pool, rule, element, NULL);
        if (hr_oracle_accepts(self->job->oracle, document))
            return NULL;
        first = first ? first : document;
    }
    return first;
}

hr_refutation hr_test_wildcards(void *hypothesis, size_t budget)
{
    (void)budget;
    hr_conformance *self = hypothesis;
    hr_pool *pool = hr_pool_new(NULL);
    HR_VEC(size_t) refused = {0};
    HR_EACH (i, &self->generator->reached) {
        size_t index = self->generator->reached.at[i];
        const hr_typing *typing = &self->model->rules.at[index].typing;
        const hr_node *document =
            typing->undeclared && typing->type->abstract ? always_refused(self, pool, index) : NULL;
        if (!document)
            continue;
        HR_PUSH(pool, &refused, index);
        hr_note_departure(self, &(hr_finding){{index, NULL}, NULL, document, false},
                          "refuses an undeclared element that names its type", NULL);
    }
    HR_EACH (i, &refused) {
        hr_subject_set_pattern(self, (hr_subject_content){refused.at[i], NULL},
                               hr_nothing(self->model->patterns));
        self->model->rules.at[refused.at[i]].support = HR_SUPPORT_FULL;
    }
    if (refused.count)
        hr_conformance_refresh(self);
    return (hr_refutation){.counterexamples = refused.count};
}
