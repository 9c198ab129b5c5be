/* SPDX-License-Identifier: MIT */
/* The public interface to shapes and forests. */
#include "automaton/public.h"

#include <string.h>

enum {
    MAX_SYMBOLS = 1 << 24
};

void hr_require_layer(const hr_shape *shape, size_t symbol, size_t count)
{
    if (symbol >= shape->count)
        hr_raise(HR_ERR_USAGE, "the shape has no symbol %zu", symbol);
    if (count >= UINT32_MAX || !hr_shape_admits(shape, (uint32_t)symbol, count))
        hr_raise(HR_ERR_USAGE, "the symbol \"%s\" cannot have %zu %s", shape->symbols[symbol].name,
                 count, count == 1 ? "child" : "children");
}

void hr_require_tree(const hr_forest *forest, hr_tree tree)
{
    if (tree == HR_HOLE || tree >= forest->layers.count)
        hr_raise(HR_ERR_USAGE, "the forest has no tree %lu", (unsigned long)tree);
}

void hr_require_shape(const hr_shape *a, const hr_shape *b)
{
    if (!hr_shape_equal(a, b))
        hr_raise(HR_ERR_USAGE, "the arguments have different shapes or symbols");
}

static hr_shape *publish_shape(hr_shape *shape)
{
    if (shape->count > MAX_SYMBOLS)
        hr_raise(HR_ERR_LIMIT, "a shape may have %d symbols at most", MAX_SYMBOLS);
    HR_EACH (i, shape) {
        const hr_symbol *symbol = &shape->symbols[i];
        if (!symbol->name)
            hr_raise(HR_ERR_USAGE, "symbol %zu has no name", i);
        if (shape->kind->unordered && symbol->arity != 0 && symbol->arity != HR_ANY_ARITY)
            hr_raise(HR_ERR_USAGE, "the arity of \"%s\" must be 0 or HR_ANY_ARITY", symbol->name);
        if (!shape->kind->unordered && symbol->arity > HR_MAX_ARITY)
            hr_raise(HR_ERR_USAGE, "the arity of \"%s\" must be %d at most", symbol->name,
                     HR_MAX_ARITY);
    }
    if (shape->kind->unordered && (shape->bound == 0 || shape->bound > HR_MAX_ARITY))
        hr_raise(HR_ERR_USAGE, "the bound must be from 1 to %d", HR_MAX_ARITY);
    hr_pool_move(shape->pool, NULL);
    return shape;
}

hr_status hr_shape_new_ranked(hr_context *context, const hr_symbol *symbols, size_t count,
                              hr_shape **shape)
{
    HR_RETURN_GUARDED(context,
                      *shape = publish_shape(hr_ranked_shape(hr_pool_new(NULL), symbols, count)));
}

hr_status hr_shape_new_counting(hr_context *context, const hr_symbol *symbols, size_t count,
                                size_t bound, hr_shape **shape)
{
    HR_RETURN_GUARDED(context, *shape = publish_shape(
                                   hr_unordered_shape(hr_pool_new(NULL), symbols, count, bound)));
}

hr_status hr_shape_new_sets(hr_context *context, const hr_symbol *symbols, size_t count,
                            hr_shape **shape)
{
    return hr_shape_new_counting(context, symbols, count, 1, shape);
}

hr_status hr_shape_new_words(hr_context *context, const char *const *letters, size_t count,
                             hr_shape **shape)
{
    HR_RETURN_GUARDED(context,
                      *shape = publish_shape(hr_word_shape(hr_pool_new(NULL), letters, count)));
}

void hr_shape_free(hr_shape *shape)
{
    if (shape)
        hr_pool_free(shape->pool);
}

size_t hr_shape_symbol_count(const hr_shape *shape)
{
    return shape->count;
}

const hr_symbol *hr_shape_symbol(const hr_shape *shape, size_t symbol)
{
    return symbol < shape->count ? &shape->symbols[symbol] : NULL;
}

static hr_forest *publish_forest(const hr_shape *shape)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_forest *forest = hr_forest_make(pool, hr_shape_copy(pool, shape));
    hr_pool_move(pool, NULL);
    return forest;
}

hr_status hr_forest_new(hr_context *context, const hr_shape *shape, hr_forest **forest)
{
    HR_RETURN_GUARDED(context, *forest = publish_forest(shape));
}

void hr_forest_free(hr_forest *forest)
{
    if (forest)
        hr_pool_free(forest->pool);
}

static hr_tree add_checked_tree(hr_forest *forest, size_t symbol, const hr_tree *children,
                                size_t count)
{
    hr_require_layer(forest->shape, symbol, count);
    for (size_t i = 0; i < count; i++)
        hr_require_tree(forest, children[i]);
    return hr_forest_add(forest, (hr_layer){(uint32_t)symbol, (uint32_t)count, children});
}

hr_status hr_tree_new(hr_context *context, hr_forest *forest, size_t symbol,
                      const hr_tree *children, size_t count, hr_tree *tree)
{
    HR_RETURN_GUARDED(context, *tree = add_checked_tree(forest, symbol, children, count));
}

size_t hr_tree_symbol(const hr_forest *forest, hr_tree tree)
{
    return forest->layers.at[tree].symbol;
}

size_t hr_tree_child_count(const hr_forest *forest, hr_tree tree)
{
    return forest->layers.at[tree].count;
}

hr_tree hr_tree_child(const hr_forest *forest, hr_tree tree, size_t index)
{
    return forest->layers.children.at[forest->layers.at[tree].first + index];
}

size_t hr_tree_size(const hr_forest *forest, hr_tree tree)
{
    return forest->facts.at[tree].size;
}

static void format_tree(const hr_forest *forest, hr_tree tree, char *buffer, size_t size)
{
    hr_require_tree(forest, tree);
    if (size == 0)
        return;
    hr_text text = {.pool = hr_pool_new(NULL)};
    forest->shape->kind->print(&text, forest, tree, size);
    const char *string = hr_text_string(&text);
    size_t length = text.length < size ? text.length : size - 1;
    while (length > 0 && (string[length] & 0xc0) == 0x80)
        length--;
    memcpy(buffer, string, length);
    buffer[length] = '\0';
}

hr_status hr_tree_format(hr_context *context, const hr_forest *forest, hr_tree tree, char *buffer,
                         size_t size)
{
    HR_RETURN_GUARDED(context, format_tree(forest, tree, buffer, size));
}
