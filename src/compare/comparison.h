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

/* What an element holds, whatever its name. The pattern is in its side's `source`. */
typedef struct hr_body {
    const hr_pattern *pattern;
    unsigned refuses;
} hr_body;

/* One model, with its contents prepared so that attributes, children and runs are all there is to
 * them. Ignored attributes are optional ones, and so are comments, PIs and CDATA sections. */
typedef struct hr_side {
    hr_pool *pool;
    const hr_model *model;
    hr_generator *generator;     /* see hr_side_generator */
    hr_patterns *source, *store; /* for contents as the model has them, and as they are prepared */
    hr_body start, *bodies;      /* by rule */
    uint64_t *colours;           /* by rule: see bisimilar.c; NULL if they prove nothing */
    hr_values values;
    HR_VEC(hr_attribute) attributes; /* the model's, then the made-up ones */
    hr_indexes refusals;             /* by made-up attribute: the flag that refuses it, or 0 */
    hr_map prepared, kinds, matches, pattern_colours, outlines, leaves, branches;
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

/* The elements of a rule of A that have one xsi:type, and what B wants of them. */
typedef struct hr_case {
    const hr_node *marker; /* the attribute, which the bodies leave out; NULL for the rest */
    hr_body own;
    HR_VEC(hr_body) others; /* those that match something */
    uint64_t hash;          /* of the bodies */
} hr_case;

typedef HR_VEC(hr_case) hr_cases;
typedef HR_VEC(hr_counterparts) hr_counterparts_list;

typedef struct hr_comparison {
    hr_pool *pool;
    hr_pool *result_pool;
    hr_compare_options options;
    hr_side a, b;
    hr_map goals, answers, inclusions, leniencies, cases; /* by the hash of a question */
    HR_VEC(hr_goal *) queue;
    hr_goal *asker;                     /* the goal that is being worked on, or NULL */
    hr_counterparts_list *counterparts; /* see hr_all_counterparts */
    const char *padded;
    uint64_t work;
    bool stopped;
} hr_comparison;

/* prepare.c */
void hr_prepare_sides(hr_comparison *comparison, const hr_model *a, const hr_model *b);
/* Whether the caller has asked to stop. That uses up the limit on work. */
bool hr_comparison_is_stopped(void *comparison);
/* Made when it is first needed: models that are alike need none. */
hr_generator *hr_side_generator(hr_side *side);
/* The distinct leaves of one of the side's `source` patterns, from left to right. */
const hr_pattern_list *hr_side_leaves(hr_side *side, const hr_pattern *pattern);
/* Appends the pattern to the hr_pattern_list that the index has under the key. */
void hr_file_pattern(hr_pool *pool, hr_map *index, uint64_t key, const hr_pattern *pattern);
hr_text_mode hr_text_mode_of(hr_side *side, hr_body body);
const hr_pattern *hr_prepared_content(hr_side *side, hr_body body, hr_text_mode mode);
const hr_value *hr_side_class(const hr_side *side, size_t class);
bool hr_is_ignored(const hr_model *model, const hr_name *name);
/* The comment, PI or CDATA section that a made-up attribute stands for, or NULL. */
const hr_node *hr_markup_node(hr_pool *pool, const hr_name *name);

/* bisimilar.c */
void hr_colour_rules(hr_comparison *comparison);
/* Whether the two are written alike all the way down, and so have one language. */
bool hr_are_alike(hr_comparison *comparison, hr_body own, hr_body other);
/* Whether one of the candidates of a question about elements is like its subject. */
bool hr_has_twin(hr_comparison *comparison, const hr_inclusion_query *question);
/* Of the names, order and counts in a body, and not of what its children hold. */
uint64_t hr_outline_hash(hr_side *side, hr_body body);

/* cases.c */
/* Cases that hold all the elements of the question's subject, or for NULL the documents. */
const hr_cases *hr_cases_of(hr_comparison *comparison, const hr_inclusion_query *question);
/* Whether one of the case's other bodies is like its own. */
bool hr_case_is_settled(hr_comparison *comparison, const hr_case *one);

/* counterparts.c */
/* Appends the pairs of rules, without a `type`, that may be tried for one child of the case. */
void hr_add_child_counterparts(hr_comparison *comparison, const hr_case *one,
                               hr_counterparts_list *children);
const hr_cases *hr_counterpart_cases(hr_comparison *comparison, hr_counterparts pair);
/* Every pair of rules that may be tried for one element of a document of A, by names alone. */
const hr_counterparts_list *hr_all_counterparts(hr_comparison *comparison);
/* pairing.c */

/* A's content and the choice of B's, over one alphabet. */
typedef struct hr_pairing {
    hr_contents *contents;
    const hr_pattern *a, *b;
    hr_strictness strictness;
    HR_VEC(const hr_inclusion_query *) questions; /* by letter; NULL for a name that only B has */
} hr_pairing;

/* The profiles that become the question's letters. */
typedef hr_profiles hr_profiler(hr_comparison *comparison, const hr_inclusion_query *question);

/* With `explained`, the names that only B has get letters too. */
hr_pairing hr_pair_contents(hr_comparison *comparison, hr_pool *pool, const hr_case *one,
                            hr_profiler *profiler, bool explained);
/* Whether an element can have the word as its content. */
bool hr_is_real_word(const hr_pairing *pairing, const hr_pattern_list *word);
/* As hr_find_counterword, but every word is one that an element can have. */
hr_counterword hr_real_counterword(hr_comparison *comparison, const hr_pairing *pairing,
                                   const hr_pattern *a, bool all);
/* An element of that name with the `marker`, if any, and the word's nodes, but `item` at `at`
 * unless that is NULL. Its node is NULL if a letter has none, or if it would be too large. */
hr_profile hr_spell_element(hr_pool *pool, const hr_contents *contents, const hr_name *name,
                            const hr_node *marker, const hr_pattern_list *word, size_t at,
                            const hr_profile *item);

/* profiles.c */
uint64_t hr_question_hash(const hr_inclusion_query *question);
hr_inclusion_query hr_question_copy(hr_pool *pool, const hr_inclusion_query *question);
/* The item's profile, under the question's name. Its node is NULL if the subject lacks the item. */
hr_profile hr_profile_of(hr_comparison *comparison, const hr_inclusion_query *question,
                         const hr_node *item, size_t height);
/* The profile of an attribute or a run with this string as its value. */
hr_profile hr_profile_of_text(hr_comparison *comparison, const hr_inclusion_query *question,
                              const char *text);
/* Adds the profile unless one fits no more than it does, and drops those that fit more. */
void hr_add_profile(hr_pool *pool, const hr_inclusion_query *question, hr_profiles *profiles,
                    hr_profile profile);
bool hr_fits_nothing(const hr_inclusion_query *question, const hr_profile *profile);
/* Profiles such that each item of the subject fits all that one of them does, as long as the goals
 * that are assumed hold. Outside a goal, they have all been settled. */
hr_profiler hr_least_profiles;

/* values.c: questions about text and attributes. */
typedef struct hr_value_answer {
    hr_inclusion inclusion;
    const char *witness;   /* if not included */
    const char *described; /* if undecided: a value that shows it, which is too long to write */
    const char *padded;    /* see hr_compare_options */
    bool only_by_schema;   /* if undecided: the schemas differ, and the validators do not */
} hr_value_answer;

/* Whether each item of the subject fits one of the candidates. */
const hr_value_answer *hr_ask_values(hr_comparison *comparison, hr_inclusion_query question);
/* The union of the candidates. There must be some. */
const hr_value *hr_candidates_class(hr_comparison *comparison, const hr_inclusion_query *question);

/* goals.c */
/* The goal as it stands. The current asker is worked on again if that changes. */
const hr_goal *hr_ask_goal(hr_comparison *comparison, const hr_inclusion_query *question);
/* Works until nothing changes. Returns whether there was anything to do. */
bool hr_settle_goals(hr_comparison *comparison);

/* Whether every word of a `source` pattern has the attribute. */
bool hr_needs_attribute(const hr_side *side, const hr_pattern *pattern, const hr_name *name);

/* path_keys.c and path_witness.c */
bool hr_step_may_pass(const hr_step *step, const hr_name_class *names);
/* A document of A that B rejects only for keys, made to break this one in an element of A's rule;
 * or NULL. `what` gets how it does that, in words. */
const hr_node *hr_path_key_witness(hr_comparison *comparison, size_t rule, const hr_path_key *key,
                                   const char **what);

/* listing.c, keys.c and path_keys.c */

/* Takes a difference whose `witness` is a tree that A should accept, keys aside, and B reject; NULL
 * if none could be made. `sort` is the same for reports of one difference. Returns whether the
 * difference is proved. */
typedef bool hr_report_difference(void *user, uint64_t sort, const hr_difference *difference);

typedef struct hr_reporter {
    hr_report_difference *report;
    void *user;
    bool satisfied; /* set once no more are wanted */
} hr_reporter;

void hr_list_differences(hr_comparison *comparison, hr_reporter *reporter);
void hr_list_key_differences(hr_comparison *comparison, hr_reporter *reporter);
void hr_list_path_key_differences(hr_comparison *comparison, hr_reporter *reporter);

/* describe.c: each gives a difference its cause and items, and says what A's element may do. */
hr_item hr_item_of(hr_pool *pool, hr_item_kind kind, const hr_name *name, bool many);
hr_difference hr_describe_letter(const hr_pairing *pairing, size_t letter, bool root);
hr_difference hr_describe_absence(const hr_pairing *pairing, const hr_letters *letters);
hr_difference hr_describe_excess(const hr_pairing *pairing, const hr_excess *excess);
hr_difference hr_describe_word(const hr_pairing *pairing, const hr_pattern_list *word, bool root);
/* Of an item that fits none of the candidates. `outsider` is such an item, or NULL. */
hr_difference hr_describe_outsider(hr_comparison *comparison, const hr_inclusion_query *question,
                                   const hr_node *outsider);

/* spelling.c */
/* Ways to write a document with namespaces as a literal one for that model, the likeliest first. */
hr_nodes hr_literal_spellings(hr_pool *pool, const hr_model *literal, const hr_node *root);

#endif
