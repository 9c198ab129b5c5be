/* SPDX-License-Identifier: MIT */
#include "automaton/shape.h"

#include <string.h>

hr_shape *hr_shape_make(hr_pool *pool, const hr_shape_kind *kind, const hr_symbol *symbols,
                        size_t count, size_t bound)
{
    hr_symbol *copies = hr_copy(pool, symbols, count, sizeof *symbols);
    for (size_t i = 0; i < count; i++)
        if (copies[i].name)
            copies[i].name = hr_strdup(pool, copies[i].name);
    hr_shape *shape = HR_NEW(pool, hr_shape);
    *shape = (hr_shape){pool, kind, copies, count, bound};
    return shape;
}

hr_shape *hr_shape_copy(hr_pool *pool, const hr_shape *shape)
{
    return hr_shape_make(pool, shape->kind, shape->symbols, shape->count, shape->bound);
}

static bool same_symbol(const hr_symbol *a, const hr_symbol *b)
{
    return a->arity == b->arity &&
           (a->name && b->name ? strcmp(a->name, b->name) == 0 : a->name == b->name);
}

bool hr_shape_equal(const hr_shape *a, const hr_shape *b)
{
    if (a == b)
        return true;
    if (a->kind != b->kind || a->count != b->count || a->bound != b->bound)
        return false;
    HR_EACH (i, a)
        if (!same_symbol(&a->symbols[i], &b->symbols[i]))
            return false;
    return true;
}

bool hr_shape_admits(const hr_shape *shape, uint32_t symbol, size_t count)
{
    return symbol < shape->count &&
           (shape->symbols[symbol].arity == count || shape->symbols[symbol].arity == HR_ANY_ARITY);
}

void hr_shape_print_symbol(hr_text *out, const hr_shape *shape, uint32_t symbol)
{
    if (shape->symbols[symbol].name)
        hr_text_add(out, shape->symbols[symbol].name);
    else
        hr_text_printf(out, "%u", (unsigned)symbol);
}

hr_layer hr_shape_map(const hr_shape *shape, hr_layer layer, const uint32_t *map, hr_pool *pool,
                      hr_ids *buffer)
{
    buffer->count = 0;
    HR_EACH (i, &layer)
        hr_ids_push(pool, buffer, map[layer.children[i]]);
    return hr_shape_layer(shape, layer.symbol, buffer);
}

void hr_walk_symbol(hr_layer_walk *walk, size_t n, size_t symbol)
{
    walk->n = (uint32_t)n;
    walk->symbol = (uint32_t)symbol;
    walk->end = walk->symbol + 1;
    walk->children.count = 0;
}

void hr_walk_layers(hr_layer_walk *walk, size_t n)
{
    hr_walk_symbol(walk, n, 0);
    walk->end = (uint32_t)walk->shape->count;
}

bool hr_next_layer(hr_layer_walk *walk)
{
    const hr_shape *shape = walk->shape;
    while (walk->symbol < walk->end) {
        uint32_t symbol = walk->symbol;
        if (walk->n > 0 && shape->symbols[symbol].arity > 0 &&
            shape->kind->advance(shape, symbol, walk->n, walk->pool, &walk->children)) {
            walk->layer = (hr_layer){symbol, (uint32_t)walk->children.count, walk->children.at};
            return true;
        }
        walk->symbol++;
        walk->children.count = 0;
        if (walk->n == 0 && hr_shape_admits(shape, symbol, 0)) {
            walk->layer = (hr_layer){symbol, 0, NULL};
            return true;
        }
    }
    return false;
}
