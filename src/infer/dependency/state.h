/* SPDX-License-Identifier: MIT */
/* The inside of hr_dependencies, and experiments on one document. */
#ifndef HR_INFER_DEPENDENCY_STATE_H
#define HR_INFER_DEPENDENCY_STATE_H

#include "infer/dependency/dependency.h"
#include "infer/dependency/numeral.h"
#include "xml/preorder.h"

/* For each item with that key beyond `count`, a value grows by `amount`. */
typedef struct hr_term {
    uint64_t key;
    hr_node_kind kind;
    size_t count;
    hr_amount amount;
    bool local; /* only the first element that has such items counts, as the first row of a table */
} hr_term;

/* An attribute, or the text, of the elements of one name. */
typedef struct hr_dependent {
    uint64_t key;
    const char *label;
    hr_strings pins; /* by occurrence within the scope */
    hr_amount step;  /* from the last of those to each further occurrence */
    HR_VEC(hr_term) terms;
    bool opaque;          /* any text is pinned, and not only a number */
    const hr_value *kind; /* unless NULL, only its members are */
    hr_amount least, most;
} hr_dependent;

typedef struct hr_dependency {
    const hr_name *scope; /* of the element that holds all the members */
    HR_VEC(hr_dependent) members;
    bool ordered; /* they are only compared, so each may have real bounds as well */
    hr_caveat caveat;
} hr_dependency;

struct hr_dependencies {
    hr_pool *pool;
    hr_oracle *oracle;
    const hr_corpus_index *corpus;
    hr_node_test *repaired;
    void (*shown)(void *user, const hr_node *root);
    void *user;
    HR_VEC(hr_dependency) known;
};

typedef HR_VEC(size_t) hr_positions;

typedef struct hr_trial {
    const hr_dependencies *all;
    hr_pool *pool;
    hr_preorder nodes;
    hr_positions numerals; /* values that begin with a number: the first and last of each key */
} hr_trial;

/* What one experiment has shown. */
typedef struct hr_finding {
    hr_positions values; /* that depend on each other */
    size_t counted;      /* the element on whose number they depend, or 0 */
    size_t measured;     /* the value on whose length they depend, or 0 */
    bool opaque, ordered;
    bool tight; /* only `accepted`, which is at the limit, will do for pins */
    const hr_node *accepted, *rejected; /* which differ in one of the values */
} hr_finding;

/* trial.c */

hr_trial hr_trial_of(const hr_dependencies *all, hr_pool *pool, const hr_node *root);
uint64_t hr_trial_key(const hr_trial *trial, size_t position);
/* Whether the teacher accepts the document, as it is or repaired. */
bool hr_trial_accepts(const hr_trial *trial, const hr_node *root);
/* The document with the text at each position for which `texts` has one. */
const hr_node *hr_trial_with(const hr_trial *trial, const char *const *texts);
const char **hr_trial_texts(const hr_trial *trial);
const hr_node *hr_trial_set(const hr_trial *trial, size_t position, const char *text);
/* The document with those numbers raised by the amount. */
const hr_node *hr_trial_shift(const hr_trial *trial, const hr_positions *numbers, hr_amount by);
/* The document with that many more of the item after it, or with -1 without it. */
const hr_node *hr_trial_repeat(const hr_trial *trial, size_t position, long long more);
size_t hr_trial_common_ancestor(const hr_trial *trial, size_t a, size_t b);
bool hr_trial_within(const hr_trial *trial, size_t outer, size_t inner);

/* A change to some numbers that makes a rejected document accepted. */
typedef struct hr_compensation {
    hr_positions numbers;
    hr_amount by;
    const hr_node *root; /* NULL if none is found */
} hr_compensation;

/* Tries each of the `candidates`, alone and with its fellows, and never the value at `fixed`.
 * `likely` is an amount to try first, or 0. */
hr_compensation hr_compensate(const hr_trial *trial, const hr_positions *candidates, size_t fixed,
                              hr_amount likely);

/* staircase.c: whether the limit on the value, or on the number of such elements, moves with other
 * numbers. The trial's document is accepted. */
bool hr_find_staircase(const hr_trial *trial, size_t position, hr_finding *finding);
/* crossover.c: whether the samples show the value to be a function of others. */
bool hr_find_crossover(const hr_trial *trial, size_t position, hr_finding *finding);

/* pin.c */

hr_dependent *hr_dependent_of(const hr_dependency *dependency, uint64_t key);
/* How many of the term's items there are below the element. */
size_t hr_count_items(const hr_node *element, const hr_term *term);

/* calibrate.c: finds the members' terms, steps and bounds. The dependency is among the known ones,
 * and is pinned to the trial's document, in which `scope` is the position of its scope. */
void hr_calibrate(hr_dependencies *all, hr_dependency *dependency, const hr_trial *trial,
                  size_t scope);

#endif
