/* SPDX-License-Identifier: MIT */
/* Trees and contexts over a shape.
 *
 * A forest keeps one copy of each tree, so equal numbers mean equal trees, and a child has a lower
 * number than its parent. A context is a tree with any number of HR_HOLE leaves. Nothing here
 * recurses on a tree's depth, and the work grows with the number of *distinct* subtrees. */
#ifndef HR_AUTOMATON_FOREST_H
#define HR_AUTOMATON_FOREST_H

#include "automaton/shape.h"

#define HR_HOLE ((hr_tree)0)
#define HR_HOLE_SYMBOL UINT32_MAX

typedef struct hr_tree_facts {
    uint64_t hash;  /* of the whole tree, whatever the numbers of its parts */
    uint32_t size;  /* nodes, counting repeats, up to UINT32_MAX */
    uint32_t place; /* scratch: the tree's index in the latest list of subtrees */
} hr_tree_facts;

struct hr_forest {
    hr_pool *pool;
    const hr_shape *shape;
    hr_layers layers;
    HR_VEC(hr_tree_facts) facts;
    hr_ids buffer;
};

/* The shape must outlive the forest. */
hr_forest *hr_forest_make(hr_pool *pool, const hr_shape *shape);
/* The tree with this root layer, which need not be normalised. */
hr_tree hr_forest_add(hr_forest *forest, hr_layer layer);
/* The tree whose root layer is `layer` with each child c replaced by trees[c]. */
hr_tree hr_forest_add_over(hr_forest *forest, hr_layer layer, const hr_tree *trees);
/* Forgets all but the first `count` trees. */
void hr_forest_cut(hr_forest *forest, size_t count);

static inline hr_layer hr_forest_layer(const hr_forest *forest, hr_tree tree)
{
    return hr_layers_get(&forest->layers, tree);
}

/* A subtree-closed set as a recursive coalgebra: children come before their parents, and a layer's
 * children are indices into the set. */
typedef struct hr_subtrees {
    size_t count;
    const hr_tree *trees;
    const hr_layer *layers;
} hr_subtrees;

/* The distinct subtrees of `tree`, which comes last. */
hr_subtrees hr_forest_subtrees(hr_forest *forest, hr_pool *pool, hr_tree tree);

/* A context, prepared for plugging. */
typedef struct hr_column {
    hr_tree context;
    uint32_t above, at; /* the symbol above one hole, or HR_NO_ID, and the hole's index there */
    size_t count;       /* of steps */
    hr_layer *steps;    /* the nodes above the holes, over indices into `operands` */
    hr_tree *operands;  /* the plugged tree, the result of each step, then the fixed subtrees */
} hr_column;

/* The context must have a hole. */
hr_column *hr_column_new(hr_forest *forest, hr_pool *pool, hr_tree context);
/* The context with the tree, or another context, in every hole. */
hr_tree hr_column_plug(hr_forest *forest, hr_column *column, hr_tree tree);

/* The tree for people, cut short if it is long. */
const char *hr_forest_string(const hr_forest *forest, hr_pool *pool, hr_tree tree);
/* A shape's `print` that writes f(a,b), or f{a,b} if it is unordered. */
void hr_print_term(hr_text *out, const hr_forest *forest, hr_tree tree, size_t room);

/* For the word shape: appends a tree's letters, and makes the tree of some letters. */
void hr_forest_word(const hr_forest *forest, hr_tree tree, hr_pool *pool, hr_ids *letters);
hr_tree hr_forest_add_word(hr_forest *forest, const uint32_t *letters, size_t count);

#endif
