/* SPDX-License-Identifier: MIT */
/* The part of a document that one assertion can see from one place of a grammar, as a tree of
 * *spots*. Its top is the *anchor*: the highest element whose content has a say. */
#ifndef HR_INFER_ASSERTIONS_FOOTPRINT_H
#define HR_INFER_ASSERTIONS_FOOTPRINT_H

#include "infer/assertions/unfold.h"
#include "model/run/symbols.h"
#include "value/value.h"

typedef enum hr_spot_scope {
    HR_SPOT_NAMED,  /* the children or attributes of one name, or the text */
    HR_SPOT_OTHERS, /* those for which the parent has no named spot */
    HR_SPOT_DISTANT /* the descendants of one name to which no other spots lead */
} hr_spot_scope;

typedef struct hr_spot {
    hr_node_kind kind; /* an element, an attribute, or an element's whole text */
    hr_spot_scope scope;
    const hr_name *name; /* as test documents have it; NULL for text */
    struct hr_spot *parent;
    HR_VEC(struct hr_spot *) children;
    size_t depth;                       /* 1 for the root of the document */
    size_t number;                      /* in the footprint, where children follow their parent */
    bool repeats;                       /* one parent may have several */
    bool is_free;                       /* the grammar may say nothing of what it holds */
    hr_index_list rules;                /* of an element */
    hr_values classes;                  /* what the grammar allows an attribute or a text */
    hr_index_list counts;               /* numbers with which its count may be compared */
    HR_VEC(const hr_access *) accesses; /* of its value */
    /* For a distant spot: see hr_distances_to. It is `hidden` if some lie below other spots. */
    const uint32_t *distances;
    bool hidden;
} hr_spot;

typedef HR_VEC(hr_spot *) hr_spots;

typedef struct hr_footprint {
    hr_spots spots;       /* the anchor first */
    hr_names above;       /* the anchor's ancestors, from the root down */
    size_t depth;         /* of the node that the assertion is about; 0 for the document */
    uint64_t key;         /* equal for footprints in which the assertion means the same */
    const char *obstacle; /* NULL, or why the assertion cannot be studied here */
} hr_footprint;

typedef HR_VEC(const hr_reach *) hr_reaches;

/* What an assertion looks at in one place. */
typedef struct hr_viewpoint {
    hr_index_list chain; /* rules, from a root down to the element that its pattern matches */
    const hr_alternative *match; /* by which it does */
    const hr_match *context;     /* its whole pattern */
    hr_reaches reaches;          /* its test, and the predicates that decide whether it applies */
} hr_viewpoint;

/* It has no spots if the grammar has no node there that the assertion could be about. */
hr_footprint hr_footprint_make(hr_pool *pool, hr_unfolding *unfolding, const hr_viewpoint *view);

/* spots.c */

/* The child of `parent` at which all that the leaf matches stands, or NULL. */
hr_spot *hr_spot_of_leaf(const hr_model *model, const hr_spot *parent, const hr_pattern *leaf);
/* Whether the leaf is a wildcard that covers the name of a named spot. */
bool hr_leaf_covers(const hr_model *model, const hr_pattern *leaf, const hr_spot *spot);
/* The distinct leaves of that kind in the contents of the spot's rules. */
hr_pattern_list hr_spot_leaves(hr_pool *pool, const hr_model *model, const hr_spot *spot,
                               hr_pattern_kind kind);
/* Fills in what the rules of the spot's parent say of it. */
void hr_spot_describe(hr_pool *pool, const hr_model *model, hr_spot *spot);

typedef struct hr_bounds {
    uint32_t least, most;
} hr_bounds;

/* How often a word of the pattern has an item at the spot. */
hr_bounds hr_spot_bounds(const hr_model *model, const hr_spot *spot, const hr_pattern *pattern);
void hr_index_list_add(hr_pool *pool, hr_index_list *list, size_t index);

#endif
