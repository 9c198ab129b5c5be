/* SPDX-License-Identifier: MIT */
/* The state of the factored learner, which docs/architecture.md describes.
 *
 * Work runs in steps. Within a step, tasks run in parallel, read anything, and write only to their
 * own rule or result; between steps one thread applies the results in a fixed order. So the model
 * does not depend on the number of workers. */
#ifndef HR_INFER_RULES_LEARNER_H
#define HR_INFER_RULES_LEARNER_H

#include "infer/dependency/dependency.h"
#include "infer/identity/identity.h"
#include "infer/job/corpus_index.h"
#include "infer/job/job.h"
#include "infer/rules/hypothesis.h"

/* The rules for one name, or for the wildcards. */
typedef struct hr_namesakes {
    hr_hypothesis_rules rules;
    hr_nodes probes; /* each element is accepted in one of their contexts and not in another */
    size_t contexts; /* how many have been compared with them */
} hr_namesakes;

/* How far the speculative tests have gone: see speculate.c. */
typedef struct hr_speculation {
    size_t level, tries;
    size_t found_by; /* the number of levels up to the last that found anything */
} hr_speculation;

/* A wildcard's rule: another rule's content under the names of one site. */
typedef struct hr_alias {
    size_t rule, original;
} hr_alias;

typedef struct hr_learner {
    hr_job *job;
    hr_pool *pool;
    const hr_effort *effort;
    hr_identity *identity;
    hr_corpus_index *corpus;

    hr_hypothesis_rules rules; /* the first is the document, whose one child is the root */
    hr_hypothesis_rules live;  /* those that the document reaches, nearest first */
    hr_map namesakes;          /* by the hash of the name class */
    bool polymorphic;          /* some name has several rules */

    hr_values classes;     /* every value class verified so far */
    hr_map classes_named;  /* hr_values, by hr_value_key */
    hr_nodes items;        /* attributes, texts and children to try in other rules */
    hr_map items_met;      /* by their hash, and how many there are of each name */
    hr_strings name_words; /* the words that may be names too */
    hr_strings words;      /* strings that may be keywords */
    hr_speculation search;
    hr_nodes pending; /* the corpus's documents that were misjudged when last tested */
    size_t random_passes;
    uint64_t fresh_tests; /* random ones that the rules have passed since they last changed */

    hr_nodes contradicting; /* the same for the recorded verdicts */
    size_t replays;         /* of those */

    hr_nodes keyed;   /* the accepted documents that the keys are learned from */
    hr_map suspected; /* see dependent_values.c */
    bool outdated;    /* a dependency has changed the verdicts that the rules rest on */
    size_t restarts;

    hr_model *model;          /* the rules as they were last assembled, with the same numbers */
    HR_VEC(hr_alias) aliases; /* among its rules */
    HR_VEC(hr_caveat) caveats;
    uint64_t step;
} hr_learner;

/* The document that has `node`, or nothing if that is NULL, in the context; NULL if that is no
 * document. Its keys hold. If the context stands for several documents, it is one that the teacher
 * rejects, if any is. */
const hr_node *hr_plug(const hr_learner *learner, hr_pool *pool, const hr_tree_context *context,
                       const hr_node *node);
/* The verdicts on each node in the context. */
void hr_judge_in(const hr_learner *learner, const hr_tree_context *context,
                 const hr_node *const *nodes, size_t count, hr_verdict *verdicts);
bool hr_accepted_in(const hr_learner *learner, const hr_tree_context *context, const hr_node *node);

/* The steps that bring the rules up to date with their evidence. Each says if it did anything. */
bool hr_learn_shapes(hr_learner *learner);
bool hr_find_dependencies(hr_learner *learner);
bool hr_bind_values(hr_learner *learner);
bool hr_bind_elements(hr_learner *learner);

/* Looks for dependencies in the small documents that learning starts from. It needs no rules. */
void hr_find_seed_dependencies(hr_learner *learner);

hr_namesakes *hr_namesakes_of(const hr_learner *learner, const hr_site *site);
/* Keeps a copy of the element as a probe, unless the namesakes have it. */
void hr_namesakes_add_probe(hr_pool *pool, hr_namesakes *namesakes, const hr_node *element);

/* The element, which has the verdict in the rule's context, with every item that can be replaced by
 * a letter so replaced. `alike`, unless NULL, says which letters may stand for an item. */
typedef bool hr_alike(void *user, const hr_node *item, const hr_node *letter);
const hr_node *hr_respell(const hr_learner *learner, const hr_hypothesis_rule *rule, hr_pool *pool,
                          const hr_node *element, bool verdict, hr_alike *alike, void *user);
/* The element with the unknown name in place of each that the teacher treats as unknown. */
const hr_node *hr_anonymise(const hr_learner *learner, const hr_hypothesis_rule *rule,
                            hr_pool *pool, const hr_node *element, bool verdict);
/* Elements that differ from item `at` of `element` in its name, content or number in ways that a
 * wildcard would not mind. */
hr_nodes hr_wildcard_probes(hr_pool *pool, const hr_node *element, size_t at, const hr_name *name);

/* Whether the element has both text and children; and text anywhere but before them all. */
bool hr_is_mixed(const hr_node *element);
bool hr_has_late_text(const hr_node *element);
/* Has the rule allow for text beside children, if the element has that. The context accepts the
 * element. Returns it, or a like one that is accepted too, as letters can spell it; NULL if none.
 */
const hr_node *hr_take_mixing(const hr_learner *learner, hr_hypothesis_rule *rule, hr_pool *pool,
                              const hr_node *element);

/* Rebuilds the rule's sites and content from its shape. */
void hr_find_sites(const hr_learner *learner, hr_hypothesis_rule *rule);
/* Adds to the elements by which other contexts are compared with the rule's. */
void hr_extend_suite(const hr_learner *learner, hr_hypothesis_rule *rule);

/* Makes learner->live and learner->model current. */
void hr_find_live(hr_learner *learner);
void hr_assemble(hr_learner *learner);
/* Records in learner->model, just assembled, how well each rule is tested, and widens those that
 * were given up. */
void hr_rate_rules(hr_learner *learner);
/* learner->model, finished, below the job's pool. It accepts what the teacher has accepted. Asks
 * nothing. */
hr_model *hr_finish_model(hr_learner *learner, const hr_origin *origin);
/* Widens learner->model until it accepts the documents. Asks nothing. */
void hr_widen(hr_learner *learner, const hr_nodes *documents);
/* Lets every kind of that item stand wherever one does in the rule, and any number for a number. */
void hr_widen_item(hr_learner *learner, size_t rule, const hr_node *item);
/* The index of a rule that allows an element what any of its name has in the corpus. `made` keeps
 * track of those that the model has. */
size_t hr_loose_rule(const hr_corpus_index *corpus, hr_model *model, hr_map *made,
                     const hr_name *name);

/* Records two like elements in the rule's context, of which the model cannot accept just one. */
void hr_add_caveat(hr_learner *learner, const hr_hypothesis_rule *rule, const hr_node *accepted,
                   const hr_node *rejected);
/* Records that the rule misjudges the element and will go on doing so. */
void hr_note_caveat(hr_learner *learner, hr_hypothesis_rule *rule, const hr_node *element);

#endif
