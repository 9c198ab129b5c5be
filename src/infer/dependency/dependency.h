/* SPDX-License-Identifier: MIT */
/* Values that depend on each other: a start and an end, a sum and its terms, a count, a length, a
 * checksum. No tree automaton can say that. Left alone, each value would get the bound, or the one
 * literal, that its partners happen to allow in one context.
 *
 * So such values are *pinned*: in a query, each is replaced by what it was in one accepted
 * document, adjusted for how many items the query has. The rules are then those of the documents
 * that some choice of values makes valid, and a caveat says so. docs/evidence.md has the method. */
#ifndef HR_INFER_DEPENDENCY_DEPENDENCY_H
#define HR_INFER_DEPENDENCY_DEPENDENCY_H

#include "infer/identity/identity.h"
#include "infer/job/corpus_index.h"
#include "xml/shrink.h"

typedef struct hr_dependencies hr_dependencies;

/* No dependency is looked for in a document with more nodes. */
#define HR_LARGEST_DEPENDENT 80

/* Knows none yet. `repaired` says whether the teacher accepts a document once it has had all the
 * repairs that queries get, this one included. `shown` gets accepted documents that may refute a
 * key. */
hr_dependencies *hr_dependencies_new(hr_pool *pool, hr_oracle *oracle,
                                     const hr_corpus_index *corpus, hr_node_test *repaired,
                                     void (*shown)(void *user, const hr_node *root), void *user);

/* An accepted document that shows a new dependency, or NULL. It is `root` or, if that is rejected,
 * differs from it in one number. `focus` is the key (hr_value_key) of the value or child that has a
 * limit, or 0 to try every number. Any thread may call it. */
const hr_node *hr_dependency_find(const hr_dependencies *all, hr_pool *pool, const hr_node *root,
                                  uint64_t focus);
/* Pins what that document shows. Returns whether anything is new. */
bool hr_dependency_learn(hr_dependencies *all, const hr_node *root, uint64_t focus);

/* The document with its dependent values pinned. A value that is not of its kind stays, and so does
 * the way that a number is spelled, so that value classes can be learned through the repair. */
const hr_node *hr_dependencies_pin(const hr_dependencies *all, hr_pool *pool, const hr_node *root);
/* The same with its keys repaired too. If the teacher rejects that, the values are left as they
 * were, so that a pin never spoils a valid document. `all` may be NULL. */
const hr_node *hr_dependencies_repair(const hr_dependencies *all, const hr_identity *identity,
                                      hr_pool *pool, const hr_node *root);
/* Whether one dependency has both of these keys (hr_value_key). `all` may be NULL. */
bool hr_dependencies_relate(const hr_dependencies *all, uint64_t first, uint64_t second);
/* Adds a caveat for each dependency. */
void hr_dependencies_export(const hr_dependencies *all, hr_model *model);

#endif
