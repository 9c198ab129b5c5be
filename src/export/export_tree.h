/* SPDX-License-Identifier: MIT */
/* A copy of a model, as its schema states it, on its way to a schema language. Each pass rewrites
 * it to fit the language better, only ever accepting more, and leaves a note where it does.
 *
 * The content of each type stands in an extra rule, the type's carrier, so a pass that rewrites
 * rules rewrites each type once. A typed rule is left as it is, and a writer refers to its types.
 */
#ifndef HR_EXPORT_EXPORT_TREE_H
#define HR_EXPORT_EXPORT_TREE_H

#include "export/export.h"
#include "model/namespaces.h"
#include "model/outline/outline.h"
#include "model/simplify.h"
#include "value/value_schema.h"

typedef enum hr_export_target {
    HR_TO_PEOPLE, /* who prefer short to exact */
    HR_TO_RELAX_NG,
    HR_TO_XSD,
    HR_TO_DTD
} hr_export_target;

typedef HR_VEC(size_t) hr_rule_list;

/* What the tree keeps beside a rule of its model. */
typedef struct hr_export_rule {
    hr_strings notes;
    const hr_type *carries; /* NULL for the rule of an element */
    bool adds;              /* a carrier whose content is only what its type adds to its base */
    bool global; /* from hr_export_tree_fold_wildcards: a root, or a wildcard checks it */
    /* From hr_export_tree_outline. */
    const char *label;
    hr_piece *content; /* NULL for a typed rule */
    size_t uses;       /* how many places write the element, or declare one with the type */
} hr_export_rule;

typedef struct hr_export_tree {
    hr_export *job;
    hr_pool *pool;
    hr_model *model;
    hr_simplifier simplifier;
    hr_export_target target;
    bool reading; /* the target is HR_TO_PEOPLE */
    size_t rule;  /* the one being rewritten */
    HR_VEC(hr_export_rule) rules;
    size_t first_carrier; /* the others follow, in the order of the types */
    hr_strings comments;  /* for the top of the file, as sentences */
    hr_prefixes prefixes;
    hr_strings used_uris; /* those whose prefix was asked for, in that order */
    size_t
        *fates; /* by rule of the job's model: its rule here, until a pass tidies; or HR_DROPPED */
    bool hides_precision, hides_leniency; /* see hr_without_quirks */
    hr_outline *outline;
} hr_export_tree;

hr_export_tree *hr_export_tree_new(hr_export *job, hr_export_target target);
/* Lays the model out for writing, after the last pass. */
void hr_export_tree_outline(hr_export_tree *tree);
/* Turns a model of literal names into one of namespaces. It must come before any note. */
void hr_export_tree_use_namespaces(hr_export_tree *tree);
/* Tidies the model. The notes follow their rules. */
void hr_export_tree_tidy(hr_export_tree *tree);
size_t hr_export_tree_add_rule(hr_export_tree *tree, const hr_name_class *names);
/* Rewrites the current rule's pattern, or the content of each rule that has its own, and the leaves
 * of the schema's groups with it. `rebuild` gets `user`. */
const hr_pattern *hr_export_tree_rewrite(hr_export_tree *tree, const hr_pattern *pattern,
                                         hr_rebuild_fn *rebuild, void *user);
void hr_export_tree_rewrite_all(hr_export_tree *tree, hr_rebuild_fn *rebuild, void *user);

/* Notes that the current rule, or some other place, now accepts more. */
void hr_export_tree_note(hr_export_tree *tree, const char *what);
void hr_export_tree_note_at(hr_export_tree *tree, const char *place, const char *what);
/* Notes a difference in markup alone, which does not make an export inexact. */
void hr_export_tree_aside(hr_export_tree *tree, const char *what);
/* The same, if `refuses` has more than white space. */
void hr_export_tree_aside_markup(hr_export_tree *tree, unsigned refuses);
/* Reports the rule's notes under that label, and returns them as comments. */
hr_strings hr_export_tree_report(hr_export_tree *tree, size_t rule, const char *label);

/* The namespace of the first element with a name, or "". */
const char *hr_export_tree_main_uri(const hr_export_tree *tree);
/* Takes the prefix if neither it nor its namespace has been taken. */
void hr_export_tree_suggest_prefix(hr_export_tree *tree, hr_prefix prefix);
/* The prefix that stands for the namespace, which is chosen at the first call. */
const char *hr_export_tree_prefix(hr_export_tree *tree, const char *uri);

/* The name as a document would write it: with its prefix, unless it is in `usual_uri` or in none.
 */
const char *hr_export_tree_name(hr_export_tree *tree, const hr_name *name, const char *usual_uri);
/* The rules that a user means by an id, or by the name of an element or a type. */
hr_rule_list hr_export_tree_find(hr_export_tree *tree, const char *name);

/* Leaves for the tree's model. An attribute keeps the documentation and the default of `like`. */
const hr_pattern *hr_export_tree_value(hr_export_tree *tree, const hr_value *value);
const hr_pattern *hr_export_tree_attribute(hr_export_tree *tree, const hr_attribute *like,
                                           const hr_value *value);
/* The declaration of an attribute that stands alone or in a repeat. It lasts until one is added. */
const hr_attribute *hr_attribute_in(const hr_model *model, const hr_pattern *part);
/* The class of just the empty string, or with `blank` of all white space. */
const hr_value *hr_export_tree_void(hr_export_tree *tree, bool blank);

/* The pattern with each leaf of that kind replaced. */
const hr_pattern *hr_export_tree_replace(hr_export_tree *tree, const hr_pattern *pattern,
                                         hr_pattern_kind kind, const hr_pattern *replacement);
/* Any number of the pattern's children and texts, in any order. */
const hr_pattern *hr_export_tree_any_order(hr_export_tree *tree, const hr_pattern *pattern);
bool hr_names_overlap(const hr_name_class *a, const hr_name_class *b);
bool hr_name_is(const hr_name *name, const char *uri, const char *local);

/* carriers.c */
/* Gives content of their own to the rules whose typing the target cannot state. */
void hr_untype_rules(hr_pool *pool, hr_model *model, hr_export_target target);
/* The content without the branches that have xsi:type. */
const hr_pattern *hr_without_xsi_type(hr_pool *pool, hr_model *model, const hr_pattern *content);
void hr_export_tree_add_carriers(hr_export_tree *tree);
size_t hr_export_tree_carrier(const hr_export_tree *tree, const hr_type *type);
/* Whether the rule leaves its content to its types. */
bool hr_export_tree_is_typed(const hr_export_tree *tree, size_t rule);
/* The carrier of a typed rule's type, and otherwise the rule itself. */
size_t hr_export_tree_body(const hr_export_tree *tree, size_t rule);
bool hr_type_is_builtin(const hr_type *type);
/* Whether `type` is `base` or is derived from it. `extended` and `restricted` tell by which steps.
 */
bool hr_type_derives(const hr_type *type, const hr_type *base, bool *extended, bool *restricted);
/* The types that xsi:type may name and that allow something that the declared type does not. */
hr_type_list hr_typing_variants(hr_pool *pool, const hr_typing *typing);
/* The attributes and children that `whole` has after those of `base`, or NULL if it does not have
 * those. With `any_wildcard`, it may have another wildcard for attributes. */
const hr_pattern *hr_export_tree_addition(hr_export_tree *tree, const hr_pattern *whole,
                                          const hr_pattern *base, bool any_wildcard);

/* wildcards.c */
/* Lets each rule for undeclared elements stand for the declared ones beside it too. No tidying may
 * follow. */
void hr_export_tree_fold_wildcards(hr_export_tree *tree);

/* attributes.c */
/* Independent attributes, each once: the nearest to what the pattern demands of them.
 * No wildcard among them covers a named one. */
hr_pattern_list hr_export_tree_flat_attributes(hr_export_tree *tree, const hr_pattern *content);
/* Gives the current rule independent attributes, followed by children without any. */
void hr_export_tree_separate_attributes(hr_export_tree *tree);
/* Whether a wildcard of the content already allows all the model's ignored attributes. */
bool hr_export_tree_allows_ignored(const hr_export_tree *tree, const hr_pattern *content);
/* Takes the ignored attributes out of every other rule's own. */
void hr_export_tree_exclude_ignored(hr_export_tree *tree);
/* Takes those, xsi:type and xsi:nil out of the wildcards of types, which never match them. */
void hr_export_tree_exclude_xsi(hr_export_tree *tree);
/* Takes out and returns the optional attributes with any value that every named element has, unless
 * a schema has its own way to share them. */
hr_pattern_list hr_export_tree_take_universal(hr_export_tree *tree);
/* A wildcard for the names of both, and perhaps more. The first may be zeroed. */
hr_name_class hr_either_wildcard(hr_pool *pool, const hr_name_class *a, const hr_name_class *b);
/* Whether the attribute only tells a validator where to find a schema. */
bool hr_is_schema_hint(const hr_name *name);

/* counts.c */
/* The leaves with counted repeats written out. It stops counting past `limit`. */
uint64_t hr_written_leaves(const hr_pattern *pattern, uint64_t limit);
/* The repeat, or one with laxer counts if it is too large to write out. */
const hr_pattern *hr_export_tree_fit_counts(hr_export_tree *tree, const hr_pattern *repeat);

/* merge.c: one rule for each name. */
/* Within each choice, which keeps the language. */
void hr_export_tree_merge_alternatives(hr_export_tree *tree);
/* Within each content model and the start. */
void hr_export_tree_merge_siblings(hr_export_tree *tree);
/* In the whole model. */
void hr_export_tree_merge_namesakes(hr_export_tree *tree);

/* deterministic.c. The patterns hold only children. */
/* Whether each child can be matched without looking ahead, and there is no interleave. `letters`
 * gives by rule a number that rules with a name in common share, or is NULL if none do. */
bool hr_is_deterministic(const hr_export_tree *tree, const hr_pattern *pattern,
                         const hr_map *letters);
/* A deterministic pattern for just the same children, or NULL if none of moderate size is found. */
const hr_pattern *hr_export_tree_restate(hr_export_tree *tree, const hr_pattern *pattern);
/* A deterministic pattern for the same children, or for more. */
const hr_pattern *hr_export_tree_determinise(hr_export_tree *tree, const hr_pattern *pattern);

/* ids.c */
typedef enum hr_id_role {
    HR_NO_ID,
    HR_ID,
    HR_IDREF,
    HR_IDREFS
} hr_id_role;

/* The part of one key that the types ID, IDREF and IDREFS can state. */
typedef struct hr_id_plan {
    const hr_key *key; /* NULL if there is none */
    hr_fields references;
    bool whole;    /* nothing of the key is left over */
    bool declared; /* the value classes have those types already */
} hr_id_plan;

/* `type` is what the language means by an ID: "Name" or "NCName". */
hr_id_plan hr_export_tree_find_ids(hr_export_tree *tree, const char *type);
hr_id_role hr_id_role_of(const hr_id_plan *ids, const hr_name *element, const hr_name *attribute);
/* Notes that the key is not enforced, or only in part. */
void hr_export_tree_note_key(hr_export_tree *tree, const hr_key *key, bool partly);
/* The same for every key that `ids` does not state in full. */
void hr_export_tree_note_keys(hr_export_tree *tree, const hr_id_plan *ids);

/* values.c */
typedef HR_VEC(hr_setting) hr_facets;

/* The form's bounds, lengths, digits and pattern, under their names in XML Schema. */
hr_facets hr_form_facets(hr_pool *pool, const hr_form *form);
/* Whether the schema has a name of its own for the class. */
bool hr_value_has_label(const hr_value *value);
/* A `map_value`, with the tree as its user, for classes that have learned libxml2's quirks. It
 * gives lenient Base64 its type's name in place of a pattern that overflows Jing's stack. For
 * people it drops the limit of 24 digits from each number, unless a schema may have stated that. */
const hr_value *hr_without_quirks(void *user, const hr_value *value);
/* NULL if the literal has none. */
const char *hr_keyword_documentation(const hr_value *value, const char *literal);
/* Whether it is one literal. */
bool hr_value_is_single(const hr_value *value);
/* One word of the type, or a list of one or more. A Name or NMTOKEN is a DTD's. */
const hr_value *hr_word_class(hr_pool *pool, const char *type, hr_whitespace space, bool list);
/* The class with white space around its values forgiven. */
const hr_value *hr_value_collapsed(hr_pool *pool, const hr_value *value);
/* A value of xsi:type, or a QName among a form's literals, as a name, whose `local` is NULL if it
 * is none. */
hr_name hr_type_name(hr_pool *pool, const char *value);
/* Restates each value class for the dialect, with the ID types where they apply. */
void hr_export_tree_convert_values(hr_export_tree *tree, hr_dialect dialect, const hr_id_plan *ids);
/* The children, without attributes, as just elements if there are any, and else as one leaf for
 * all their text. `mixed` tells whether text may stand among the elements. */
const hr_pattern *hr_export_tree_separate_text(hr_export_tree *tree, const hr_pattern *children,
                                               bool *mixed);
/* Says with a value what the current rule's refusal of white space means, or notes that it cannot.
 */
void hr_export_tree_state_blanks(hr_export_tree *tree);

#endif
