/* SPDX-License-Identifier: MIT */
/* Shapes: what one level of a tree looks like.
 *
 * A shape is a functor F on finite sets. F(X) is the set of normalised layers with children in X,
 * and F(f) applies f to each child and normalises again. Forests, automata and both learners know
 * trees through this interface alone, so a new shape is one file that fills in an hr_shape_kind. */
#ifndef HR_AUTOMATON_SHAPE_H
#define HR_AUTOMATON_SHAPE_H

#include "automaton/layers.h"
#include "base/text.h"

#include <hedgerow/automaton.h>

typedef struct hr_shape_kind {
    /* Applies the shape's equations in place, and returns the new count; NULL if it has none. */
    size_t (*normalise)(const hr_shape *shape, uint32_t *children, size_t count);
    /* Lists F({0 .. n-1}) without F({0 .. n-2}): the symbol's normalised layers that have the child
     * n - 1, for n > 0. An empty `children` asks for the first. Returns false after the last. */
    bool (*advance)(const hr_shape *shape, uint32_t symbol, uint32_t n, hr_pool *pool,
                    hr_ids *children);
    /* Writes a tree or context for people, cut short after about `room` bytes. */
    void (*print)(hr_text *out, const hr_forest *forest, hr_tree tree, size_t room);
    bool unordered; /* the order of children never matters */
} hr_shape_kind;

struct hr_shape {
    hr_pool *pool;
    const hr_shape_kind *kind;
    const hr_symbol *symbols; /* a name may be NULL */
    size_t count;
    size_t bound; /* a parameter of the kind */
};

/* These copy the symbols. */
hr_shape *hr_shape_make(hr_pool *pool, const hr_shape_kind *kind, const hr_symbol *symbols,
                        size_t count, size_t bound);
hr_shape *hr_shape_copy(hr_pool *pool, const hr_shape *shape);
/* Each symbol has its fixed number of ordered children. */
hr_shape *hr_ranked_shape(hr_pool *pool, const hr_symbol *symbols, size_t count);
/* A symbol is a leaf or has HR_ANY_ARITY. Children have no order, and equal ones are counted up to
 * `bound`, so a bound of 1 gives finite sets. */
hr_shape *hr_unordered_shape(hr_pool *pool, const hr_symbol *symbols, size_t count, size_t bound);
/* Symbol n < count appends letter n to its one child, and symbol `count` is the empty word.
 * `letters` may be NULL. */
hr_shape *hr_word_shape(hr_pool *pool, const char *const *letters, size_t count);

bool hr_shape_is_ranked(const hr_shape *shape);
bool hr_shape_equal(const hr_shape *a, const hr_shape *b);
/* Whether the symbol may have that many children. */
bool hr_shape_admits(const hr_shape *shape, uint32_t symbol, size_t count);
/* Appends the symbol's name, or its number if it has none. */
void hr_shape_print_symbol(hr_text *out, const hr_shape *shape, uint32_t symbol);

/* The layer of `children`, which are normalised in place. */
static inline hr_layer hr_shape_layer(const hr_shape *shape, uint32_t symbol, hr_ids *children)
{
    if (shape->kind->normalise && children->count > 1)
        children->count = shape->kind->normalise(shape, children->at, children->count);
    return (hr_layer){symbol, (uint32_t)children->count, children->at};
}

/* F(map): the layer with each child c replaced by map[c], held in `buffer`. */
hr_layer hr_shape_map(const hr_shape *shape, hr_layer layer, const uint32_t *map, hr_pool *pool,
                      hr_ids *buffer);

/* Visits the layers that appear when a set grows to `n` members: those with the child n - 1, or
 * for n = 0 those without children. Start one as (hr_layer_walk){.shape = shape, .pool = pool}.
 *
 *     for (hr_walk_layers(&walk, n); hr_next_layer(&walk);)
 *         use(walk.layer); */
typedef struct hr_layer_walk {
    const hr_shape *shape;
    hr_pool *pool;
    hr_layer layer;
    uint32_t n, symbol, end;
    hr_ids children;
} hr_layer_walk;

void hr_walk_layers(hr_layer_walk *walk, size_t n);
/* The same for one symbol. */
void hr_walk_symbol(hr_layer_walk *walk, size_t n, size_t symbol);
bool hr_next_layer(hr_layer_walk *walk);

/* The `advance` of shapes whose symbols have a fixed number of ordered children. */
bool hr_advance_tuple(const hr_shape *shape, uint32_t symbol, uint32_t n, hr_pool *pool,
                      hr_ids *children);

#endif
