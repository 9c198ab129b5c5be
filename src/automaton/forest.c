/* SPDX-License-Identifier: MIT */
#include "automaton/forest.h"

#include "base/hash.h"

enum {
    PRINTED_BYTES = 160,
    PRINTED_DEPTH = 1000
};

static hr_tree_facts facts_of(const hr_forest *forest, hr_layer layer)
{
    bool unordered = forest->shape->kind->unordered;
    uint64_t children = 0, size = 1;
    HR_EACH (i, &layer) {
        const hr_tree_facts *child = &forest->facts.at[layer.children[i]];
        children = (unordered || i == 0 ? children : hr_hash_mix(children, i)) + child->hash;
        size += child->size;
    }
    return (hr_tree_facts){.hash = hr_hash_mix(children, layer.symbol),
                           .size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX};
}

static hr_tree add_normalised(hr_forest *forest, hr_layer layer)
{
    /* Room first, so that running out of memory leaves no tree without its facts. */
    if (forest->facts.count == forest->facts.capacity)
        forest->facts.at = hr_grow(forest->pool, forest->facts.at, forest->facts.count,
                                   &forest->facts.capacity, sizeof *forest->facts.at);
    hr_tree tree = hr_layers_add(&forest->layers, layer);
    if (tree == forest->facts.count)
        forest->facts.at[forest->facts.count++] = facts_of(forest, layer);
    return tree;
}

hr_forest *hr_forest_make(hr_pool *pool, const hr_shape *shape)
{
    hr_forest *forest = HR_NEW(pool, hr_forest);
    *forest = (hr_forest){.pool = pool, .shape = shape, .layers = {.pool = pool}};
    add_normalised(forest, (hr_layer){HR_HOLE_SYMBOL, 0, NULL});
    return forest;
}

hr_tree hr_forest_add(hr_forest *forest, hr_layer layer)
{
    forest->buffer.count = 0;
    HR_EACH (i, &layer)
        hr_ids_push(forest->pool, &forest->buffer, layer.children[i]);
    return add_normalised(forest, hr_shape_layer(forest->shape, layer.symbol, &forest->buffer));
}

hr_tree hr_forest_add_over(hr_forest *forest, hr_layer layer, const hr_tree *trees)
{
    return add_normalised(forest,
                          hr_shape_map(forest->shape, layer, trees, forest->pool, &forest->buffer));
}

void hr_forest_cut(hr_forest *forest, size_t count)
{
    hr_layers_cut(&forest->layers, count);
    forest->facts.count = forest->layers.count;
}

/* `place` needs no clearing between lists: it counts only if the list confirms it. */
static void list_subtree(hr_forest *forest, hr_pool *pool, hr_ids *list, hr_tree tree)
{
    uint32_t *place = &forest->facts.at[tree].place;
    if (*place < list->count && list->at[*place] == tree)
        return;
    *place = (uint32_t)list->count;
    hr_ids_push(pool, list, tree);
}

hr_subtrees hr_forest_subtrees(hr_forest *forest, hr_pool *pool, hr_tree tree)
{
    hr_ids list = {0};
    list_subtree(forest, pool, &list, tree);
    HR_EACH (i, &list) {
        hr_layer layer = hr_forest_layer(forest, list.at[i]);
        HR_EACH (j, &layer)
            list_subtree(forest, pool, &list, layer.children[j]);
    }
    hr_ids_sort(list.at, list.count);

    hr_layer *layers = HR_ARRAY(pool, hr_layer, list.count);
    HR_EACH (i, &list) {
        forest->facts.at[list.at[i]].place = (uint32_t)i;
        hr_layer layer = hr_forest_layer(forest, list.at[i]);
        uint32_t *children = HR_ARRAY(pool, uint32_t, layer.count);
        HR_EACH (j, &layer)
            children[j] = forest->facts.at[layer.children[j]].place;
        layers[i] = (hr_layer){layer.symbol, layer.count, children};
    }
    return (hr_subtrees){list.count, list.at, layers};
}

static void print_term_until(hr_text *out, const hr_forest *forest, hr_tree tree, size_t end,
                             size_t depth)
{
    if (tree == HR_HOLE) {
        hr_text_add(out, "□");
        return;
    }
    hr_layer layer = hr_forest_layer(forest, tree);
    hr_shape_print_symbol(out, forest->shape, layer.symbol);
    if (forest->shape->symbols[layer.symbol].arity == 0)
        return;
    const char *brackets = forest->shape->kind->unordered ? "{}" : "()";
    hr_text_char(out, brackets[0]);
    HR_EACH (i, &layer) {
        if (i > 0)
            hr_text_char(out, ',');
        if (out->length > end || depth == PRINTED_DEPTH) {
            hr_text_add(out, "...");
            break;
        }
        print_term_until(out, forest, layer.children[i], end, depth + 1);
    }
    hr_text_char(out, brackets[1]);
}

void hr_print_term(hr_text *out, const hr_forest *forest, hr_tree tree, size_t room)
{
    print_term_until(out, forest, tree, out->length + room, 0);
}

const char *hr_forest_string(const hr_forest *forest, hr_pool *pool, hr_tree tree)
{
    hr_text text = {.pool = pool};
    forest->shape->kind->print(&text, forest, tree, PRINTED_BYTES);
    return hr_text_string(&text);
}
