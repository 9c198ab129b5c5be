/* SPDX-License-Identifier: MIT */
/* Attributes go first, and a* & b* is (a | b)*. Schema languages allow no name on both sides of an
 * interleave, so a* & b is a*, b, a* if the two have one name. */
#include "infer/constraints/compile.h"

static bool has_children(hr_pool *pool, const hr_pattern *part)
{
    hr_pattern_list leaves = {0};
    hr_pattern_leaves(pool, part, &leaves);
    HR_EACH (i, &leaves)
        if (leaves.at[i]->kind != HR_ATTRIBUTE)
            return true;
    return false;
}

static bool are_namesakes(const hr_model *model, const hr_pattern *a, const hr_pattern *b)
{
    return a->kind == HR_SYMBOL && b->kind == HR_SYMBOL && model->rules.at[a->index].names.name &&
           hr_name_equal(model->rules.at[a->index].names.name,
                         model->rules.at[b->index].names.name);
}

/* The part, with those of the starred children around it that have its name. */
static const hr_pattern *among_namesakes(hr_model *model, hr_pool *pool, const hr_pattern *part,
                                         hr_pattern_list *starred)
{
    hr_patterns *store = model->patterns;
    bool repeated = part->kind == HR_REPEAT;
    const hr_pattern *child = repeated ? part->parts[0] : part;
    hr_pattern_list namesakes = {0};
    size_t kept = 0;
    HR_EACH (i, starred)
        if (are_namesakes(model, child, starred->at[i]))
            HR_PUSH(pool, &namesakes, starred->at[i]);
        else
            starred->at[kept++] = starred->at[i];
    starred->count = kept;
    if (!namesakes.count)
        return part;
    const hr_pattern *others = hr_repeat(
        store, hr_pattern_join(store, HR_CHOICE, namesakes.at, namesakes.count), 0, HR_UNBOUNDED);
    const hr_pattern *one = hr_pattern_pair(store, HR_SEQUENCE, child, others);
    return hr_pattern_pair(store, HR_SEQUENCE, others,
                           repeated ? hr_repeat(store, one, part->min, part->max) : one);
}

const hr_pattern *hr_side_by_side(hr_model *model, hr_pool *pool, const hr_pattern_list *parts)
{
    hr_patterns *store = model->patterns;
    hr_pattern_list attributes = {0}, children = {0}, starred = {0};
    HR_EACH (i, parts) {
        const hr_pattern *part = parts->at[i];
        if (part->kind == HR_REPEAT && !part->min && part->max == HR_UNBOUNDED &&
            !part->has_attributes)
            HR_PUSH(pool, &starred, part->parts[0]);
        else if (has_children(pool, part))
            HR_PUSH(pool, &children, part);
        else
            HR_PUSH(pool, &attributes, part);
    }
    HR_EACH (i, &children)
        children.at[i] = among_namesakes(model, pool, children.at[i], &starred);
    const hr_pattern *any = hr_pattern_join(store, HR_CHOICE, starred.at, starred.count);
    HR_PUSH(pool, &children, hr_repeat(store, any, 0, HR_UNBOUNDED));
    HR_PUSH(pool, &attributes, hr_pattern_join(store, HR_INTERLEAVE, children.at, children.count));
    return hr_pattern_join(store, HR_SEQUENCE, attributes.at, attributes.count);
}
