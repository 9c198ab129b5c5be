/* SPDX-License-Identifier: MIT */
/* A rule of the hypothesis, with the evidence that it is learned from. */
#ifndef HR_INFER_RULES_HYPOTHESIS_H
#define HR_INFER_RULES_HYPOTHESIS_H

#include "infer/content/word.h"
#include "infer/job/job.h"
#include "model/model.h"
#include "testgen/mutate.h"
#include "testgen/spell.h"
#include "value/value.h"

#include <string.h>

/* A small accepted document with a hole: item `at` of `element`, which stands in `outer`. */
typedef struct hr_tree_context {
    const struct hr_tree_context *outer;
    const hr_node *element;
    size_t at, depth;
    /* Unless NULL, another element and hole in the same `outer`, which must accept an item too. */
    const struct hr_tree_context *also;
} hr_tree_context;

/* What has been learned about one context in a rule. It outlasts changes to the rule's shape. */
typedef struct hr_site_binding {
    hr_tree_context context;
    size_t revisions;

    const hr_value *value; /* for an attribute or text */
    hr_strings doubts;     /* strings on which that class may be wrong */
    size_t rivals_met;     /* how many of the known classes it has been tested against */
    bool too_wide;         /* no class fits, and a caveat says so */

    struct hr_hypothesis_rule *target; /* for a child */
    size_t probes_done, suite_done;
    uint64_t contrasted; /* a hash of the two shapes when the target's branches were last tried */
    bool thorough;       /* compared by the whole suite, not a sample */
    bool forced;         /* the target is wrong, but the name has too many rules for another */
    hr_nodes conflicts;  /* while there is no target: what rules out each candidate */
} hr_site_binding;

/* A position in a rule's content, with the letters of one name that may stand there. */
typedef struct hr_site {
    hr_pattern_kind kind; /* HR_ATTRIBUTE, HR_VALUE, HR_TEXT or HR_SYMBOL */
    hr_name_class names;
    hr_word letters;
    hr_word extras; /* letters of other positions that the binding's context accepts too */
    hr_site_binding *binding;
} hr_site;

/* The letters that share a name. All texts share a slot, and so do all unknown attributes, and all
 * unknown children. A name with a slot of its own is thereby excepted from the wildcards. */
typedef struct hr_slot_info {
    hr_word letters;
    hr_strings strings; /* values that once showed a class to be wrong */
    size_t found;       /* letters that came from counterexamples */
    bool overflows;     /* more were needed than the effort allows */
} hr_slot_info;

typedef struct hr_hypothesis_rule {
    hr_pool *pool;
    size_t index;
    hr_name_class names;
    const hr_name *name;            /* one of `names` */
    const hr_tree_context *context; /* NULL for the document */
    hr_nodes seeds;                 /* to take in first; the context accepts the first of them */

    hr_content_alphabet alphabet;
    HR_VEC(hr_slot_info) slots;
    size_t studied_letters; /* how many the shape has seen */
    hr_map letter_index, slot_index;
    hr_words evidence;
    hr_map evidence_index, tested;
    bool erratic;     /* see hr_content_task */
    bool mixed;       /* text may stand beside children, so it is an ordered letter */
    bool checks_text; /* it may, but has a class: see mixing.c */

    hr_patterns *store;
    const hr_unfolded *shape;   /* over letters */
    const hr_unfolded *content; /* over sites; NULL until the rule is first learned */
    HR_VEC(hr_site) sites;
    hr_map bindings;
    unsigned refuses;
    const hr_node *doubt; /* an element that the shape misjudges */

    hr_nodes suite;
    hr_map suite_index;
    uint64_t explored; /* a hash of the gaps in which the first `items_tried` items were tried */
    size_t items_tried, instances_tried;
    hr_map speculated; /* the speculative searches that have found nothing */

    size_t suspected;   /* words of evidence: see dependent_values.c */
    uint64_t confirmed; /* a hash of the rule when its limits last held in a second context */
    size_t passed;      /* random tests in the last pass */
    bool dirty, suite_stale, has_caveat;
    size_t revisions;
    uint64_t revised_at;
} hr_hypothesis_rule;

typedef HR_VEC(hr_hypothesis_rule *) hr_hypothesis_rules;

/* Keeps `context` and the seeds' nodes. */
hr_hypothesis_rule *hr_hypothesis_start(hr_pool *parent, size_t index, const hr_name_class *names,
                                        const hr_tree_context *context, const hr_nodes *seeds);

bool hr_is_unknown(const hr_name *name);
/* The same for the items of one slot. */
uint64_t hr_slot_key(const hr_node *item);
/* The item's slot, or NULL. */
hr_slot_info *hr_hypothesis_slot(const hr_hypothesis_rule *rule, const hr_node *item);
/* The letter that is this very item, or HR_NO_LETTER. */
uint32_t hr_hypothesis_letter(const hr_hypothesis_rule *rule, const hr_node *item);
/* Whether the rule has a letter of unknown name, of this kind, in this namespace or with NULL in
 * any. */
bool hr_hypothesis_has_wildcard(const hr_hypothesis_rule *rule, hr_node_kind kind, const char *uri);
/* Whether the name has a slot, or a wildcard may cover it. */
bool hr_hypothesis_has_name(const hr_hypothesis_rule *rule, hr_node_kind kind, const hr_name *name);

/* Makes a letter of a copy of the item, unless there is one. */
uint32_t hr_hypothesis_add_letter(hr_hypothesis_rule *rule, const hr_node *item);
/* Adds the word to the evidence. If it is new, the rule becomes dirty. */
void hr_hypothesis_add_word(hr_hypothesis_rule *rule, const hr_word *word);
/* Adds the element's items as letters, and returns the word that they make. */
hr_word hr_hypothesis_spell(hr_hypothesis_rule *rule, hr_pool *pool, const hr_node *element);
/* Lets text stand beside children from now on. */
void hr_hypothesis_make_mixed(hr_hypothesis_rule *rule);

/* The element that a word stands for. `at`, unless NULL, goes from a letter's position to its
 * item's. */
const hr_node *hr_hypothesis_element(const hr_hypothesis_rule *rule, hr_pool *pool,
                                     const hr_word *word, size_t *at);
/* A smallest element that uses leaf `through` of the shape, or any with HR_ANY_LEAF. */
const hr_node *hr_hypothesis_smallest(const hr_hypothesis_rule *rule, hr_pool *pool,
                                      size_t through);
/* The names of the rules that a child site can be bound to. All wildcards share their rules,
 * whatever they except; the model gets a copy of such a rule for each class of names. */
hr_name_class hr_site_rule_names(const hr_site *site);
const hr_node *hr_site_item(const hr_hypothesis_rule *rule, const hr_site *site);
/* Whether other letters of the site's name have other sites, as keywords that choose a branch do.
 */
bool hr_site_decides(const hr_hypothesis_rule *rule, const hr_site *site);

#endif
