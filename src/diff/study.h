/* SPDX-License-Identifier: MIT */
/* What the files that make a changelog share. Comparing gives *evidence*, each piece of which is
 * put into words as one *clause* for each part of the schema that it is about. Clauses that say
 * like things are joined into entries. An array of two holds the old version's, then the new's. */
#ifndef HR_DIFF_STUDY_H
#define HR_DIFF_STUDY_H

#include "compare/compare.h"
#include "diff/changelog.h"
#include "diff/namespace_swap.h"
#include "diff/operand.h"

typedef struct hr_evidence {
    hr_diff_side side;
    hr_difference difference; /* its arrays of two begin with `side` */
    const hr_node *document;  /* the witness, as its own version reads it; NULL if there is none */
    bool proved;
    const hr_swap *swap; /* if that is what the document shows; then there is no `difference` */
} hr_evidence;

/* What gives an element its content. */
typedef struct hr_holder {
    size_t rule;
    const hr_type *type; /* NULL if the rule has content of its own */
    const hr_pattern *content;
} hr_holder;

/* Elements that both versions have a rule for. */
typedef struct hr_locus {
    hr_holder holders[2];
    const char *cast; /* their xsi:type, or NULL */
} hr_locus;

/* The part of the schema that a clause is about. */
typedef struct hr_heading {
    const char *name;
    const char *former;  /* the old version's name for it, if that is another */
    hr_annotation about; /* in the new version */
    bool ambiguous;      /* other parts may have the same name */
} hr_heading;

/* A clause reads: `lead`, its items, and the words for one item or for many. */
typedef struct hr_phrase {
    const char *kind, *lead, *one;
    const char *many; /* NULL if the items of several clauses cannot be joined */
} hr_phrase;

typedef struct hr_occurrence {
    const hr_evidence *evidence;
    const hr_locus *locus; /* NULL for a key or a root */
} hr_occurrence;

typedef struct hr_clause {
    hr_impact impact;
    hr_diff_side side;
    hr_heading heading;
    hr_phrase phrase;
    hr_strings items;
    size_t position; /* of its item in the content */
    /* Of its words and of `detail`, which holds what they leave out. It stays the same from one run
     * to the next as long as the change does. */
    uint64_t id, detail;
    hr_strings uses;
    HR_VEC(hr_occurrence) occurrences;
    hr_strings hits;
    bool accepted;
    bool both_ways;      /* a doubt holds for either side */
    hr_strings versions; /* the names of those that a doubt is about */
} hr_clause;

typedef struct hr_study {
    hr_pool *pool;
    hr_context *context;
    hr_changelog *changelog;
    hr_operand operands[2];
    hr_swaps swaps;
    const hr_model *models[2]; /* as compared: see hr_inclusion_result; the old one is swapped */
    HR_VEC(hr_evidence *) evidence;
    HR_VEC(hr_clause *) clauses;
    hr_map by_id, covered, used;
    hr_map lost_entities; /* their clauses, by the hash of a reference */
    hr_map leaves[2];     /* by pattern */
} hr_study;

/* changelog.c */
/* Raises HR_ERR_BUDGET if the run is to end, and otherwise returns false. */
bool hr_study_check(void *study);
void hr_study_note(hr_study *study, const char *format, ...) HR_PRINTF(2, 3);

/* evidence.c */
/* Compares the operands' models, in the directions that are asked about. */
void hr_gather_evidence(hr_study *study);
/* A version's verdict on a document that is literal if either version reads names so. */
hr_verdict hr_study_judge(hr_study *study, hr_pool *pool, hr_diff_side side, const hr_node *root);
bool hr_only_accepts(hr_study *study, hr_pool *pool, hr_diff_side side, const hr_node *root);
/* Of a value that only `side` accepts, for the white space around it. */
void hr_note_padding(hr_study *study, hr_diff_side side, const char *value);
/* Adds a clause for such a document, which only `side` accepts for no reason that is known. */
hr_clause *hr_add_unexplained(hr_study *study, hr_diff_side side, const hr_node *root);

/* cross_test.c */
/* Where no difference is known, seeks one by asking the validators. */
void hr_test_inclusion(hr_study *study, hr_diff_side side);

/* doubts.c */
void hr_add_doubts(hr_study *study);

/* entities.c */
void hr_add_entity_changes(hr_study *study);
/* Whether the version gives the type ENTITY to some value that the other gives another type. */
bool hr_newly_names_entities(hr_study *study, hr_diff_side side);

/* headings.c */
hr_holder hr_holder_of(const hr_model *model, size_t rule, const char *cast);
hr_locus hr_locus_of(const hr_study *study, hr_diff_side first, hr_counterparts use);
const hr_pattern_list *hr_study_leaves(hr_study *study, hr_diff_side side,
                                       const hr_pattern *content);
/* NULL for text. */
const hr_name_class *hr_names_of_leaf(const hr_model *model, const hr_pattern *leaf);
/* The content's first leaf of just that name, or NULL. */
const hr_pattern *hr_find_item(hr_study *study, hr_diff_side side, const hr_pattern *content,
                               const hr_item *item);
/* A bit for each kind of leaf in the content. */
unsigned hr_leaf_kinds(hr_study *study, hr_diff_side side, const hr_pattern *content);
bool hr_is_required(hr_study *study, hr_diff_side side, const hr_pattern *content,
                    const hr_item *item);
/* Whether the label is a schema's own, and not that of a built-in type. */
bool hr_is_own_label(const char *label);
const char *hr_element_in_words(hr_study *study, hr_diff_side side, size_t rule);
hr_heading hr_element_heading(hr_study *study, const hr_locus *locus);
/* With an item, the base type or the group in which that changed, if there is one. */
hr_heading hr_heading_of(hr_study *study, const hr_locus *locus, const hr_item *item,
                         hr_cause cause);

/* fates.c */
typedef struct hr_fate {
    const char *kind, *words;  /* such as "renamed" and " was renamed to <b>" */
    const hr_pattern *content; /* of the new version, that has `heir`; NULL if it was removed */
    hr_item heir;
} hr_fate;

/* What became of an item that only the old version has there. */
hr_fate hr_fate_of(hr_study *study, const hr_locus *locus, const hr_item *item, const char *place);

/* value_change.c */
/* Gives the clause its phrase, items and detail. `values` are the old and the new class, and
 * `example`, which may be NULL, is in that of the clause's side only. */
void hr_describe_value_change(hr_pool *pool, hr_clause *clause, const hr_value *const *values,
                              const char *example);

/* phrases.c */
/* One piece of evidence at one locus. */
typedef struct hr_clause_draft {
    hr_study *study;
    const hr_evidence *evidence;
    const hr_difference *difference;
    const hr_locus *locus;

    hr_clause clause;
    const hr_item *item; /* the one that the heading is sought for, or NULL */
    const char *use;
} hr_clause_draft;

/* Gives the clause its phrase and items, and a heading if the change has one of its own. False if
 * another clause says it. */
bool hr_put_into_words(hr_clause_draft *draft);
/* Whether the locus has an xsi:type that names the type which that version declares anyway. */
bool hr_repeats_its_type(const hr_study *study, const hr_locus *locus, hr_diff_side side);

/* clauses.c */
/* The study's clause with these words, which is added if it is new. */
hr_clause *hr_add_clause(hr_study *study, hr_clause clause);
const char *hr_statement(hr_pool *pool, const hr_phrase *phrase, const hr_strings *items,
                         size_t most);
void hr_add_clauses(hr_study *study);

/* accepted.c */
void hr_mark_accepted(hr_study *study);
const char *hr_clause_id(hr_pool *pool, const hr_clause *clause);

/* corpus.c */
void hr_count_hits(hr_study *study, const hr_strings *files);

/* entries.c */
/* Saves their witnesses too, but over none of the `inputs`. */
void hr_make_entries(hr_study *study, const hr_strings *inputs);

#endif
