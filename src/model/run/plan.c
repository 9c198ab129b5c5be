/* SPDX-License-Identifier: MIT */
#include "model/run/plan.h"

/* A smaller interleave has few enough states as it is, and a state is quicker than a count. */
#define FEWEST_COUNTED 4

struct planner {
    hr_pool *pool;
    hr_patterns *store;
    hr_symbols *symbols;
    const hr_pattern *content;
    hr_plan plan;
    bool tallied;
    hr_pattern_list wildcards;
};

/* What lies between the content and one of its parts. */
enum {
    IN_CROWD = 1 << 0,  /* a large interleave */
    IN_OPTION = 1 << 1, /* a choice or a repeat, so the part may be left out */
    IN_LOOP = 1 << 2    /* a repeat of more than one */
};

static void tally_leaves(struct planner *planner, const hr_pattern *pattern)
{
    HR_EACH (i, pattern)
        tally_leaves(planner, pattern->parts[i]);
    if (pattern->kind != HR_SYMBOL)
        return;
    hr_name_symbol *symbol = hr_leaf_symbol(planner->symbols, pattern);
    if (!symbol) {
        HR_PUSH(planner->pool, &planner->wildcards, pattern);
        return;
    }
    symbol->tally = symbol->tallied_in == planner->symbols->plans ? symbol->tally + 1 : 1;
    symbol->tallied_in = planner->symbols->plans;
}

/* Only if no other leaf takes the name is a count of the name a count of the leaf. */
static bool has_one_leaf(struct planner *planner, const hr_name_symbol *symbol)
{
    if (!planner->tallied) {
        planner->symbols->plans++;
        tally_leaves(planner, planner->content);
        planner->tallied = true;
    }
    HR_EACH (i, &planner->wildcards)
        if (hr_leaf_takes(planner->symbols, planner->wildcards.at[i], HR_SYMBOL, symbol))
            return false;
    return symbol->tally == 1;
}

/* Whether the leaf, wanted `min` to `max` times, can repeat freely; if so, notes what to count. */
static bool set_free(struct planner *planner, const hr_pattern *leaf, uint32_t min, uint32_t max,
                     unsigned where)
{
    if (leaf->kind != HR_ATTRIBUTE && leaf->kind != HR_SYMBOL)
        return false;
    const hr_name_symbol *symbol = hr_leaf_symbol(planner->symbols, leaf);
    if (!symbol || leaf->kind == HR_ATTRIBUTE)
        return symbol && min == 0;
    if ((where & (IN_CROWD | IN_LOOP)) != IN_CROWD || min > !(where & IN_OPTION) ||
        (max != 1 && max != HR_UNBOUNDED) || !has_one_leaf(planner, symbol))
        return false;
    if (min == 1)
        HR_PUSH(planner->pool, &planner->plan.required, symbol);
    if (max == 1)
        HR_PUSH(planner->pool, &planner->plan.once, symbol);
    return true;
}

static const hr_pattern *plan_part(struct planner *planner, const hr_pattern *pattern,
                                   unsigned where)
{
    hr_patterns *store = planner->store;
    bool repeats = pattern->kind == HR_REPEAT;
    const hr_pattern *part = repeats ? pattern->parts[0] : pattern;
    uint32_t min = repeats ? pattern->min : 1, max = repeats ? pattern->max : 1;
    if (part->count == 0) {
        bool freed = set_free(planner, part, min, max, where);
        return hr_repeat(store, hr_pattern_leaf(store, part->kind, part->index), freed ? 0 : min,
                         freed ? HR_UNBOUNDED : max);
    }
    planner->plan.attributes_decide |=
        pattern->has_attributes && (repeats || pattern->kind == HR_CHOICE);
    if (repeats)
        return hr_repeat(
            store, plan_part(planner, part, where | IN_OPTION | (max > 1 ? IN_LOOP : 0)), min, max);
    if (pattern->kind == HR_CHOICE)
        where |= IN_OPTION;
    if (pattern->kind == HR_INTERLEAVE && pattern->count >= FEWEST_COUNTED)
        where |= IN_CROWD;
    size_t height = hr_patterns_height(store);
    HR_EACH (i, pattern)
        hr_patterns_push(store, plan_part(planner, pattern->parts[i], where));
    return hr_patterns_join_above(store, pattern->kind, height, false);
}

hr_plan hr_plan_make(hr_pool *pool, hr_patterns *store, hr_symbols *symbols,
                     const hr_pattern *content)
{
    struct planner planner = {.pool = pool, .store = store, .symbols = symbols, .content = content};
    planner.plan.content = plan_part(&planner, content, 0);
    return planner.plan;
}

bool hr_symbol_list_has(const hr_symbol_list *list, const hr_name_symbol *symbol)
{
    HR_EACH (i, list)
        if (list->at[i] == symbol)
            return true;
    return false;
}
