/* SPDX-License-Identifier: MIT */
/* Looking for counterexamples to the assembled model, and learning from them. */
#ifndef HR_INFER_RULES_COUNTEREXAMPLE_H
#define HR_INFER_RULES_COUNTEREXAMPLE_H

#include "infer/job/chain.h"
#include "infer/rules/learner.h"
#include "model/run/match.h"

/* The one thing that a counterexample shows to be wrong. */
typedef struct hr_diagnosis {
    enum {
        HR_WRONG_SHAPE, /* the rule's shape misjudges `element`, or lacks a letter of it */
        HR_NOT_REGULAR, /* the same, for a reason that no shape of any use can express */
        HR_WRONG_CLASS, /* the site's class misjudges `item` */
        HR_WRONG_RULE   /* the site's context and its rule's context disagree on `item` */
    } kind;
    hr_hypothesis_rule *rule;
    const hr_site *site;
    const hr_node *element, *item;
    bool accepted; /* the teacher's verdict on `element` */
} hr_diagnosis;

/* What one task of a test run works with. */
typedef struct hr_tester {
    const hr_learner *learner;
    hr_matcher *matcher;
    hr_pool *scratch; /* cleared after each question */
    hr_pool *results;
    HR_VEC(hr_diagnosis) diagnoses;
    uint64_t passed;
    bool invents; /* the values are made up, so a validator's quirks are not worth following */
} hr_tester;

typedef void hr_test_fn(hr_tester *tester, size_t index, void *user);

/* Runs tests 0 to count - 1 on the workers, and then applies their diagnoses: as evidence, or,
 * without `refine` or past the effort's limits, as caveats. Only those that become evidence count
 * as counterexamples. */
hr_refutation hr_run_tests(hr_learner *learner, size_t count, hr_test_fn *test, void *user,
                           bool refine);

/* Compares the model with the teacher's verdict on an element in the rule's context. If they
 * differ, records why and returns false. */
bool hr_tester_check(hr_tester *tester, hr_hypothesis_rule *rule, const hr_node *element,
                     hr_verdict verdict);
/* The same, but it asks the teacher. */
bool hr_tester_ask(hr_tester *tester, hr_hypothesis_rule *rule, const hr_node *element);
/* Whether the item has the site's kind and name, and then the model's verdict on it there. */
bool hr_site_is_for(const hr_site *site, const hr_node *item);
bool hr_site_takes(const hr_tester *tester, const hr_site *site, const hr_node *item);
/* Finds out why the rule misjudges the element. */
void hr_analyse_counterexample(hr_tester *tester, hr_hypothesis_rule *rule, const hr_node *element,
                               bool accepted);

/* Logs the diagnosis at HR_LOG_TRACE. */
void hr_trace_diagnosis(const hr_learner *learner, const hr_diagnosis *diagnosis, bool refined);

/* Holds the model to the documents, each inside the corpus's top element. Drops from the list those
 * that are judged rightly, and those that nothing can be done about. */
hr_refutation hr_test_documents(hr_learner *learner, hr_nodes *documents);

#endif
