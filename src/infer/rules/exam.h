/* SPDX-License-Identifier: MIT */
/* Looking for counterexamples to the assembled model, and learning from them. */
#ifndef HR_INFER_RULES_EXAM_H
#define HR_INFER_RULES_EXAM_H

#include "infer/rules/bounds.h"
#include "model/run/match.h"

/* The one thing that a counterexample shows to be wrong. */
typedef struct hr_finding {
    enum {
        HR_FOUND_WORD,  /* the draft's shape misjudges `element`, or lacks a letter of it */
        HR_FOUND_LIMIT, /* the same, for a reason that no shape of any use can express */
        HR_FOUND_BOUND, /* the teacher makes `comparison` between two values of `element` */
        HR_FOUND_VALUE, /* the site's class misjudges `item` */
        HR_FOUND_SPLIT  /* the site's place and its rule's place disagree on `item` */
    } kind;
    hr_draft *draft;
    const hr_site *site;
    const hr_node *element, *item;
    bool accepted; /* the teacher's verdict on `element` */
    hr_comparison comparison;
} hr_finding;

/* What one task of an examination works with. */
typedef struct hr_exam {
    const hr_learner *learner;
    hr_matcher *matcher;
    hr_pool *scratch; /* cleared after each question */
    hr_pool *results;
    HR_VEC(hr_finding) findings;
    uint64_t passed;
    bool invents; /* the values are made up, so a validator's quirks are not worth following */
} hr_exam;

typedef void hr_question(hr_exam *exam, size_t index, void *user);

typedef struct hr_outcome {
    uint64_t passed;
    size_t findings;
    bool changed; /* the drafts have new evidence */
} hr_outcome;

/* Runs questions 0 to count - 1 on the workers, and then applies their findings: as evidence, or,
 * without `mend` or past the effort's limits, as caveats. */
hr_outcome hr_examine(hr_learner *learner, size_t count, hr_question *question, void *user,
                      bool mend);

/* Compares the model with the teacher's verdict on an element in the draft's place. If they differ,
 * records why and returns false. */
bool hr_exam_check(hr_exam *exam, hr_draft *draft, const hr_node *element, hr_verdict verdict);
/* The same, but it asks the teacher. */
bool hr_exam_ask(hr_exam *exam, hr_draft *draft, const hr_node *element);
/* Whether the item has the site's kind and name, and then the model's verdict on it there. */
bool hr_site_is_for(const hr_site *site, const hr_node *item);
bool hr_site_takes(const hr_exam *exam, const hr_site *site, const hr_node *item);
/* Finds out why the draft's rule misjudges the element. */
void hr_explain(hr_exam *exam, hr_draft *draft, const hr_node *element, bool accepted);

/* Logs the finding at HR_LOG_TRACE. */
void hr_trace_finding(const hr_learner *learner, const hr_finding *finding, bool mended);

/* The sources of counterexamples, cheapest first. */

/* The documents, each inside the corpus's top element. Drops from the list those that are judged
 * rightly, and those that nothing can be done about. */
bool hr_review(hr_learner *learner, hr_nodes *documents);
/* Names and wildcards that a rule has not been seen with. */
bool hr_explore(hr_learner *learner);
/* Each branch of a child's rule, twice and beside its siblings. */
bool hr_contrast(hr_learner *learner);
/* Long shots at what needs two new things at once. */
bool hr_guess(hr_learner *learner);
/* Fresh random elements for every rule, half of them with one slip. */
hr_outcome hr_run_trials(hr_learner *learner, bool mend);

/* The element with one small random change, at any depth. */
const hr_node *hr_slip(const hr_learner *learner, hr_pool *pool, hr_random *random,
                       const hr_node *element);

#endif
