/* SPDX-License-Identifier: MIT */
/* Unordered trees: below an inner symbol, F(X) is the multisets over X that count up to a bound.
 * With a bound of 1 that is the finite powerset. A multiset is a sorted list. */
#include "automaton/forest.h"

#include <string.h>

static size_t normalise_multiset(const hr_shape *shape, uint32_t *children, size_t count)
{
    hr_ids_sort(children, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept < shape->bound || children[kept - shape->bound] != children[i])
            children[kept++] = children[i];
    return kept;
}

/* An odometer whose digits are the multiplicities, with that of member 0 turning fastest. */
static bool advance_multiset(const hr_shape *shape, uint32_t symbol, uint32_t n, hr_pool *pool,
                             hr_ids *children)
{
    (void)symbol;
    if (children->count == 0) {
        hr_ids_push(pool, children, n - 1);
        return true;
    }
    uint32_t member = 0;
    size_t full = 0;
    for (; full + shape->bound <= children->count; full += shape->bound, member++)
        if (children->at[full + shape->bound - 1] != member)
            break;
    if (member == n)
        return false;
    size_t rest = children->count - full;
    hr_ids_push(pool, children, 0);
    memmove(children->at + 1, children->at + full, rest * sizeof *children->at);
    children->at[0] = member;
    children->count = rest + 1;
    return true;
}

static const hr_shape_kind unordered_kind = {.normalise = normalise_multiset,
                                             .advance = advance_multiset,
                                             .print = hr_print_term,
                                             .unordered = true};

hr_shape *hr_unordered_shape(hr_pool *pool, const hr_symbol *symbols, size_t count, size_t bound)
{
    return hr_shape_make(pool, &unordered_kind, symbols, count, bound);
}
