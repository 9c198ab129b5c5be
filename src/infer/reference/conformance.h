/* SPDX-License-Identifier: MIT */
/* The state of a conformance test: a model that began as a reference, and is changed in place
 * wherever the validator departs from it. */
#ifndef HR_INFER_REFERENCE_CONFORMANCE_H
#define HR_INFER_REFERENCE_CONFORMANCE_H

#include "infer/job/chain.h"
#include "testgen/generator.h"

/* The content that an element has: its rule's own or, unless that is NULL, a type's. */
typedef struct hr_subject_content {
    size_t rule;
    const hr_type *type;
} hr_subject_content;

/* The places where the validator departs in one way. */
typedef struct hr_departure {
    hr_caveat first;
    hr_strings datatypes; /* whose values it concerns */
    size_t places;
} hr_departure;

typedef struct hr_conformance {
    hr_job *job; /* whose oracle is the reference's teacher alone */
    hr_pool *pool;
    hr_model *model;
    hr_pool *round;          /* lasts until the model changes */
    hr_generator *generator; /* of the model as it stands */

    const hr_pattern **departed; /* by type: what the validator takes for its content, or NULL */
    bool *overridden;            /* by rule: its content no longer follows from its types */

    hr_nodes misjudged;   /* documents that await their analysis */
    hr_map revisions;     /* by hr_subject_key */
    hr_map doubted;       /* the same: those with a caveat */
    hr_map limits_tested; /* rules, with the contents that they then had */
    hr_map stalling;      /* the ids of contents and of their children: see examine.c */
    hr_values learned;    /* classes that were relearned */
    HR_VEC(hr_departure) departures;
    bool untrusted;  /* see hr_confirm_reference */
    uint64_t passed; /* tests, since the model last changed */
} hr_conformance;

/* Has the teacher judge the documents, and keeps those that the model misjudges. Unless they
 * are `given` by the user, it may leave out some that would take very long. */
void hr_conformance_examine(hr_conformance *self, const hr_nodes *documents, bool given);
/* Analyses those, and changes the model or adds caveats. Returns the number of changes. */
size_t hr_conformance_refine(hr_conformance *self);
/* Whether the teacher gives a verdict on the document, and the model another. */
bool hr_conformance_misjudges(hr_conformance *self, const hr_node *document);
/* Makes the typed rules and the generator current, after changes to the model. */
void hr_conformance_refresh(hr_conformance *self);

/* What an element of the rule has as content, given its xsi:type. */
hr_subject_content hr_subject_of(const hr_conformance *self, size_t rule, const hr_node *element);
const hr_pattern *hr_subject_pattern(const hr_conformance *self, hr_subject_content subject);
/* The same for rules that share their type. `leaf` is NULL for the content as a whole. */
uint64_t hr_subject_key(hr_subject_content subject, const hr_pattern *leaf);
/* An element of the subject's rule with these items, and with xsi:type if it needs that. */
const hr_node *hr_subject_element(const hr_conformance *self, hr_pool *pool,
                                  hr_subject_content subject, const hr_nodes *items);
/* The smallest such element, or with a `route`, the smallest that has the leaf at its end. */
const hr_node *hr_subject_smallest(const hr_conformance *self, hr_pool *pool,
                                   hr_subject_content subject, const hr_route *route);
/* Visits each content that a document can have, first where it is an element's own. A visit that
 * returns false is made again for the next rule with that content. */
void hr_each_subject(hr_conformance *self, bool (*visit)(void *user, hr_subject_content subject),
                     void *user);
/* These change the model. hr_conformance_refresh must follow. */
void hr_subject_set_leaf(hr_conformance *self, hr_subject_content subject, const hr_pattern *old,
                         const hr_pattern *leaf);
void hr_subject_set_pattern(hr_conformance *self, hr_subject_content subject,
                            const hr_pattern *pattern);

/* An attribute or a text in the smallest element that can have it. */
typedef struct hr_value_site {
    hr_conformance *conformance;
    hr_subject_content subject;
    const hr_pattern *leaf;
    const hr_value *value;
    const hr_name *name;    /* NULL for text */
    const hr_node *element; /* without it */
    size_t at;
} hr_value_site;

hr_value_site hr_value_site_new(hr_conformance *self, hr_pool *pool, hr_subject_content subject,
                                const hr_pattern *leaf, const hr_route *route);
const hr_node *hr_value_site_document(const hr_value_site *site, hr_pool *pool, const char *text);
/* Whether the validator allows the string there. Where its verdict on the document is the model's,
 * which may be for other reasons, that is taken to be `expected`. */
bool hr_value_site_allows(const hr_value_site *site, const char *text, bool expected);
/* A string with which both accept the site's document, or NULL. */
const char *hr_value_site_member(const hr_value_site *site);

typedef struct hr_site_survey {
    /* The class that the site should have, which must outlast the survey; NULL to leave it. */
    const hr_value *(*study)(void *user, const hr_value_site *site);
    void *user;
    /* Visit the sites of this class, in every content. For NULL, those of all classes, and an
     * attribute that several contents share only in the first. */
    const hr_value *only;
} hr_site_survey;

/* Returns how many sites have changed. hr_conformance_refresh must then follow. */
size_t hr_survey_sites(hr_conformance *self, const hr_site_survey *survey);

/* A strategy that tries, on each value of the model, the ways in which validators are known to
 * read datatypes. It has no use for a budget. */
hr_strategy_fn hr_test_datatypes;
/* The same for what each content refuses. */
hr_strategy_fn hr_test_markup;
/* A strategy that changes nothing, and gives a caveat for each class of which the model misjudges
 * a spelling. */
hr_strategy_fn hr_test_spellings;
/* A class for the site that agrees with the teacher on `text`, which its own does not. `exact` gets
 * whether it has passed all its tests. */
const hr_value *hr_relearn_value(const hr_value_site *site, const char *member, const char *text,
                                 bool *exact);
/* Takes the strings of `other` out of the form. */
void hr_form_exclude(hr_pool *pool, hr_form *form, hr_form other);
/* The class with just that string added or taken out. */
const hr_value *hr_value_toggled(hr_pool *pool, const hr_value *value, const char *text);
/* The same for the elements that a strict wildcard admits without a declaration. */
hr_strategy_fn hr_test_wildcards;
/* A better content for the subject, which misjudges the element; NULL if none is found. */
const hr_pattern *hr_relearn_content(hr_conformance *self, hr_subject_content subject,
                                     const hr_node *element);

/* A misjudged document, the teacher's verdict on it, and where the fault lies. `leaf` may be NULL.
 */
typedef struct hr_finding {
    hr_subject_content subject;
    const hr_pattern *leaf;
    const hr_node *document;
    bool accepted;
} hr_finding;

/* A strategy that tries whether each field of each key is enforced. It has no use for a budget. */
hr_strategy_fn hr_test_keys;
/* Whether the document may be misjudged for white space around a value that a key looks at. */
bool hr_has_padded_key(hr_conformance *self, hr_pool *pool, const hr_node *document);
/* For a document that is misjudged because of a key. `given` says that it stems from a sample.
 * Returns whether the model has changed. */
bool hr_revise_keys(hr_conformance *self, const hr_finding *finding, bool given);

/* The model follows a departure. Those with the same `what` are listed as one. */
void hr_note_departure(hr_conformance *self, const hr_finding *finding, const char *what,
                       const char *datatype);
/* The model does not follow the teacher here, or not everywhere. */
void hr_note_doubt(hr_conformance *self, const hr_finding *finding, const char *what);
/* Puts the departures into the model. */
void hr_list_departures(hr_conformance *self);

#endif
