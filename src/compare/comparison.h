/* SPDX-License-Identifier: MIT */
/* What the files that compare two models share. The first model is A, and the second B. */
#ifndef HR_COMPARE_COMPARISON_H
#define HR_COMPARE_COMPARISON_H

#include "compare/compare.h"
#include "compare/contents.h"
#include "testgen/generator.h"

/* Limits on the steps spent on one pair of contents, and on all together. */
#define HR_WORK_FOR_CONTENTS 6000000
#define HR_WORK_FOR_MODELS 200000000

typedef HR_VEC(uint32_t) hr_indexes;

/* How the text of a pair of contents is modelled. */
typedef enum hr_text_mode {
    HR_TEXT_PLAIN,  /* only HR_TEXT leaves: every run is a solid one */
    HR_TEXT_SOLE,   /* contents without children are told apart, and have one sole run */
    HR_TEXT_SPACES, /* and blank runs beside children count too */
    HR_TEXT_MODES
} hr_text_mode;

/* A value leaf of a prepared content has this index. */
#define HR_RUN_INDEX(value, kind) (3 * (value) + (kind))

/* The classes that follow a model's own. */
enum {
    HR_CLASS_ANY,
    HR_CLASS_BLANK,
    HR_CLASS_EMPTY,
    HR_CLASS_NOT_SPACES, /* empty, or not blank */
    HR_CLASSES
};

/* One model, with its contents prepared so that attributes, children and runs are all there is to
 * them. Ignored attributes are optional ones, and so are comments, PIs and CDATA sections. */
typedef struct hr_side {
    hr_pool *pool;
    const hr_model *model;
    hr_generator *generator;
    hr_patterns *store;
    hr_values values;
    HR_VEC(hr_attribute) attributes; /* the model's, then the made-up ones */
    hr_indexes refusals;             /* by made-up attribute: the flag that refuses it, or 0 */
    hr_map prepared, kinds, matches;
} hr_side;

/* One leaf of A's content under one name, and the leaves of B's that an item of it might fit. */
typedef struct hr_inclusion_query {
    hr_item_kind kind;
    const hr_name *name;
    bool many;
    uint32_t subject;      /* a rule or a value class of A */
    hr_indexes candidates; /* those of B */
} hr_inclusion_query;

/* The candidates that some item fits, and no others. */
typedef struct hr_profile {
    bool *fits;
    const hr_node *node; /* such an item; NULL if there may be none */
    size_t height;
} hr_profile;

typedef HR_VEC(hr_profile) hr_profiles;

/* Whether each element of A's rule, under that name, matches one of B's rules. */
typedef struct hr_goal {
    hr_inclusion_query question;
    hr_inclusion inclusion; /* assumed, until it is shown otherwise */
    hr_profile witness;
    bool queued;
    HR_VEC(struct hr_goal *) askers;
} hr_goal;

typedef struct hr_comparison {
    hr_pool *pool;
    hr_compare_options options;
    hr_side a, b;
    hr_map goals, answers, inclusions, leniencies; /* by the hash of a question */
    HR_VEC(hr_goal *) queue;
    hr_goal *asker; /* the goal that is being worked on, or NULL */
    uint64_t work;
} hr_comparison;

/* prepare.c */
void hr_prepare_sides(hr_comparison *comparison, const hr_model *a, const hr_model *b);
hr_text_mode hr_text_mode_of(hr_side *side, size_t rule);
const hr_pattern *hr_prepared_content(hr_side *side, size_t rule, hr_text_mode mode);
const hr_value *hr_side_class(const hr_side *side, size_t class);
bool hr_is_ignored(const hr_model *model, const hr_name *name);
/* The comment, PI or CDATA section that a made-up attribute stands for, or NULL. */
const hr_node *hr_markup_node(hr_pool *pool, const hr_name *name);

/* pairing.c */

/* A's content and the choice of B's, over one alphabet. */
typedef struct hr_pairing {
    hr_contents *contents;
    const hr_pattern *a, *b;
    hr_strictness strictness;
    HR_VEC(const hr_inclusion_query *) questions; /* by letter */
} hr_pairing;

/* The profiles that become the question's letters. */
typedef hr_profiles hr_profiler(hr_comparison *comparison, const hr_inclusion_query *question);

/* `parent` is about elements, or NULL for the documents' roots. */
hr_pairing hr_pair_contents(hr_comparison *comparison, hr_pool *pool,
                            const hr_inclusion_query *parent, hr_profiler *profiler);
/* Whether an element can have the word as its content. */
bool hr_is_real_word(const hr_pairing *pairing, const hr_pattern_list *word);
/* As hr_find_counterword, but every word is one that an element can have. */
hr_counterword hr_real_counterword(hr_comparison *comparison, const hr_pairing *pairing,
                                   const hr_pattern *a, bool all);
/* An element of that name with the word's nodes, and `item` at `at` unless that is NULL. Its node
 * is NULL if a letter has none, or if it would be too large. */
hr_profile hr_spell_element(hr_pool *pool, const hr_contents *contents, const hr_name *name,
                            const hr_pattern_list *word, size_t at, const hr_profile *item);

/* profiles.c */
uint64_t hr_question_hash(const hr_inclusion_query *question);
hr_inclusion_query hr_question_copy(hr_pool *pool, const hr_inclusion_query *question);
/* The item's profile, under the question's name. Its node is NULL if the subject lacks the item. */
hr_profile hr_profile_of(hr_comparison *comparison, const hr_inclusion_query *question,
                         const hr_node *item, size_t height);
/* Adds the profile unless one fits no more than it does, and drops those that fit more. */
void hr_add_profile(hr_pool *pool, const hr_inclusion_query *question, hr_profiles *profiles,
                    hr_profile profile);
bool hr_fits_nothing(const hr_inclusion_query *question, const hr_profile *profile);
/* The union of the candidates of a question about text or an attribute. It must have some. */
const hr_value *hr_candidates_class(hr_comparison *comparison, const hr_inclusion_query *question);
/* Profiles such that each item of the subject fits all that one of them does, as long as the goals
 * that are assumed hold. Outside a goal, they have all been settled. */
hr_profiler hr_least_profiles;

/* goals.c */
/* The goal as it stands. The current asker is worked on again if that changes. */
const hr_goal *hr_ask_goal(hr_comparison *comparison, const hr_inclusion_query *question);
/* Works until nothing changes. Returns whether there was anything to do. */
bool hr_settle_goals(hr_comparison *comparison);

/* listing.c and keys.c */

/* Takes a tree that A should accept, keys aside, and B reject; NULL if none could be made. `sort`
 * is the same for reports of one difference. Returns false once no more are wanted. */
typedef bool hr_report(void *user, uint64_t sort, const char *place, const char *what,
                       const hr_node *root);

void hr_list_differences(hr_comparison *comparison, hr_report *report, void *user);
void hr_list_key_differences(hr_comparison *comparison, hr_report *report, void *user);

/* describe.c: each says what A's element may do. */
const char *hr_describe_letter(const hr_pairing *pairing, size_t letter, bool root);
const char *hr_describe_absence(const hr_pairing *pairing, size_t group);
const char *hr_describe_word(const hr_pairing *pairing, const hr_pattern_list *word, bool root);
const char *hr_describe_value(hr_comparison *comparison, const hr_inclusion_query *question,
                              const hr_node *outsider);

/* spelling.c */
/* Ways to write a document with namespaces as a literal one for that model, the likeliest first. */
hr_nodes hr_literal_spellings(hr_pool *pool, const hr_model *literal, const hr_node *root);

#endif
