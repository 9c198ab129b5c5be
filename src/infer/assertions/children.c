/* SPDX-License-Identifier: MIT */
/* Dividing a pattern's words by whether they have a child element. */
#include "infer/assertions/product.h"

#include "model/rewrite.h"

static const hr_pattern *drop_child(void *store, const hr_pattern *leaf)
{
    return leaf->kind == HR_SYMBOL ? hr_nothing(store) : leaf;
}

const hr_pattern *hr_pattern_childless(hr_patterns *store, const hr_pattern *pattern)
{
    return hr_pattern_map(store, pattern, drop_child, store);
}

/* The first child is in the first round of a repeat, or else in a later one. */
static const hr_pattern *repeat_with_child(hr_patterns *store, const hr_pattern *repeat)
{
    const hr_pattern *part = repeat->parts[0],
                     *before = hr_repeat(store, hr_pattern_childless(store, part), 0, HR_UNBOUNDED);
    bool is_star = repeat->max == HR_UNBOUNDED && repeat->min <= 1;
    if (!is_star && repeat->max > 1 && before->kind != HR_EMPTY)
        return repeat;
    const hr_pattern *rest = hr_repeat(store, part, repeat->min - (repeat->min > 0),
                                       repeat->max - (repeat->max != HR_UNBOUNDED));
    const hr_pattern *parts[] = {is_star ? before : hr_empty(store),
                                 hr_pattern_with_child(store, part), rest};
    return hr_pattern_join(store, HR_SEQUENCE, parts, HR_COUNT(parts));
}

/* A counted repeat of both text and children is kept whole, which only adds words of the pattern.
 */
const hr_pattern *hr_pattern_with_child(hr_patterns *store, const hr_pattern *pattern)
{
    if (!hr_pattern_has(pattern, HR_SYMBOL))
        return hr_nothing(store);
    if (hr_pattern_childless(store, pattern)->kind == HR_NOTHING)
        return pattern;
    if (pattern->kind == HR_REPEAT)
        return repeat_with_child(store, pattern);
    const hr_pattern *all = hr_nothing(store), *before = hr_empty(store);
    HR_EACH (i, pattern) {
        const hr_pattern *way = hr_pattern_with_child(store, pattern->parts[i]);
        if (pattern->kind != HR_CHOICE) {
            const hr_pattern *parts[] = {before, way,
                                         hr_pattern_join(store, pattern->kind,
                                                         pattern->parts + i + 1,
                                                         pattern->count - i - 1)};
            way = hr_pattern_join(store, pattern->kind, parts, HR_COUNT(parts));
            before = hr_pattern_pair(store, pattern->kind, before,
                                     hr_pattern_childless(store, pattern->parts[i]));
        }
        all = hr_pattern_pair(store, HR_CHOICE, all, way);
    }
    return all;
}
