/* SPDX-License-Identifier: MIT */
/* Ranked trees: F(X) is the sum of X^arity over the symbols. */
#include "automaton/forest.h"

bool hr_advance_tuple(const hr_shape *shape, uint32_t symbol, uint32_t n, hr_pool *pool,
                      hr_ids *children)
{
    size_t arity = shape->symbols[symbol].arity;
    if (children->count == 0) {
        while (children->count < arity)
            hr_ids_push(pool, children, 0);
    } else {
        size_t at = arity;
        while (at > 0 && children->at[at - 1] == n - 1)
            children->at[--at] = 0;
        if (at == 0)
            return false;
        children->at[at - 1]++;
    }
    /* An odometer that skips the tuples without n - 1. */
    HR_EACH (i, children)
        if (children->at[i] == n - 1)
            return true;
    children->at[arity - 1] = n - 1;
    return true;
}

static const hr_shape_kind ranked_kind = {.advance = hr_advance_tuple, .print = hr_print_term};

hr_shape *hr_ranked_shape(hr_pool *pool, const hr_symbol *symbols, size_t count)
{
    return hr_shape_make(pool, &ranked_kind, symbols, count, 0);
}

bool hr_shape_is_ranked(const hr_shape *shape)
{
    return shape->kind == &ranked_kind;
}
