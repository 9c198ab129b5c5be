/* SPDX-License-Identifier: MIT */
/* A model laid out for writing: its patterns in canonical order, with the parts that many of them
 * share set apart under a name. The layout depends on neither the order of the model's choices nor
 * the numbers of its values and attributes. */
#ifndef HR_MODEL_OUTLINE_OUTLINE_H
#define HR_MODEL_OUTLINE_OUTLINE_H

#include "model/outline/labels.h"

typedef struct hr_piece hr_piece;
typedef HR_VEC(hr_piece *) hr_pieces;

/* A pattern whose parts may be nested in groups of its own kind. */
struct hr_piece {
    const hr_pattern *pattern; /* with every group written out; its kind, index and counts hold */
    hr_pieces parts;
    const char *label;     /* of a shared group; NULL for a piece that is written in place */
    size_t id;             /* dense */
    size_t uses;           /* how many places write it or refer to it */
    const hr_group *named; /* the schema's group with just this pattern, or NULL */
    size_t weight;         /* roughly, the room that it takes */
    bool settled;
};

typedef struct hr_outline {
    const hr_model *model;
    hr_patterns *store;
    hr_labels labels;
    hr_piece *start;
    /* The patterns that are written as definitions, each with its label: first one for each rule.
     */
    size_t bodies;
    hr_piece **contents;
    const char **rule_labels;
    const char **body_names; /* what the values in each are named after */
    hr_pieces groups;        /* each after the groups that it uses */
    size_t piece_count;
    HR_VEC(size_t) values;     /* those in use, sorted by label */
    const char **value_labels; /* by value */
    size_t *value_uses;        /* by value: how many places write it */

    /* Places among the bodies. */
    size_t first_type;  /* the types follow in their order */
    size_t *overrides;  /* by rule: its `content` if that is not what it declares; otherwise 0 */
    size_t first_group; /* from here on, the groups of `schema_groups` */
    const hr_group **schema_groups;
} hr_outline;

/* A rule's body is what it declares, or empty if it has a type. Rules, types, groups and values
 * have labels of their own kind, so one label may stand for one of each. */
hr_outline *hr_outline_new(hr_pool *pool, const hr_model *model);

/* Appends the pieces of a content that are only attributes to one list, and the rest, in order, to
 * the other. A group that has both is opened. */
void hr_outline_halves(hr_pool *pool, hr_piece *content, hr_pieces *attributes,
                       hr_pieces *children);

/* The steps of hr_outline_new. */

/* Puts each of `groups`, the largest first, in place of its parts in each of `wholes`. */
void hr_outline_find_groups(hr_pool *parent, const hr_pieces *groups, const hr_pieces *wholes);
/* Makes groups of the parts that several of `sets`, all of one kind, have in common. */
void hr_outline_share(hr_pool *pool, hr_outline *outline, const hr_pieces *sets);
/* Labels the groups and the values, as if nothing else had a label. */
void hr_outline_label(hr_pool *pool, hr_outline *outline);

#endif
