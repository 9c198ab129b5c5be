/* SPDX-License-Identifier: MIT */
/* Random documents. An element's items are a random word of its content (spell.h), and its children
 * grow in the same way while a budget of nodes lasts. */
#include "testgen/generator.h"

enum {
    MOST_OPTIONAL_NODES = 40,
    LARGEST_PART = 400, /* nodes that a part of the content may need */
    MOST_EXTRA_ROUNDS = 4,
    MOST_LEVELS = 6,
    ATTEMPTS = 20
};

struct draw {
    hr_generator *generator;
    hr_pool *pool;
    hr_random *random;
};

/* A content's affordable part, over `leaves`. */
struct word_plan {
    const hr_unfolded *affordable;
    hr_pattern_list leaves;
};

/* The pattern without the parts that are too large or have no element, over plan->leaves. */
static const hr_pattern *affordable(hr_generator *generator, hr_patterns *store,
                                    struct word_plan *plan, const hr_pattern *pattern)
{
    if (hr_cost(&generator->costing, pattern) > LARGEST_PART)
        return hr_nothing(store);
    if (hr_pattern_is_leaf(pattern)) {
        HR_PUSH(generator->pool, &plan->leaves, pattern);
        return hr_pattern_leaf(store, pattern->kind, plan->leaves.count - 1);
    }
    if (pattern->kind == HR_REPEAT) {
        bool long_run =
            pattern->max != HR_UNBOUNDED && pattern->max - pattern->min > MOST_EXTRA_ROUNDS;
        return hr_repeat(store, affordable(generator, store, plan, pattern->parts[0]), pattern->min,
                         long_run ? pattern->min + MOST_EXTRA_ROUNDS : pattern->max);
    }
    hr_pattern_list parts = {0};
    HR_EACH (i, pattern)
        HR_PUSH(generator->pool, &parts, affordable(generator, store, plan, pattern->parts[i]));
    return parts.count ? hr_pattern_join(store, pattern->kind, parts.at, parts.count)
                       : hr_empty(store);
}

static const char *draw_text(struct draw *draw, const hr_pattern *leaf)
{
    static const char *const texts[] = {"text", "two words", "1", "x < y & z", " caf\xc3\xa9 "};
    if (leaf->kind == HR_TEXT)
        return draw->generator->plausible ? NULL
                                          : texts[hr_random_below(draw->random, HR_COUNT(texts))];
    size_t value = hr_leaf_value(draw->generator->model, leaf);
    if (draw->generator->plausible &&
        !hr_value_is_enumeration(hr_value_declared(draw->generator->model->values.at[value])))
        return NULL;
    const hr_strings *members = hr_generator_members(draw->generator, value);
    if (members->count && hr_random_percent(draw->random, 25))
        return members->at[hr_random_below(draw->random, members->count)];
    return hr_generator_sample(draw->generator, draw->pool, value, draw->random);
}

/* Most elements have their own type, however many others xsi:type could name. */
static const hr_pattern *draw_content(struct draw *draw, const hr_rule *rule)
{
    const hr_type *type = rule->typing.type;
    if (!type || rule->content->kind != HR_CHOICE)
        return rule->content;
    bool own = !type->abstract && !rule->typing.fixed &&
               (rule->content == rule->declared || rule->departs);
    if (own && hr_random_percent(draw->random, draw->generator->plausible ? 100 : 80))
        return type->content;
    return rule->content->parts[hr_random_below(draw->random, rule->content->count)];
}

static const struct word_plan *plan_words(hr_generator *generator, const hr_pattern *content)
{
    struct word_plan *plan = hr_map_get(&generator->word_plans, content->id);
    if (plan)
        return plan;
    hr_pool *pool = generator->pool;
    plan = HR_NEW(pool, struct word_plan);
    plan->affordable = hr_unfold(pool, affordable(generator, hr_patterns_new(pool), plan, content));
    hr_map_slot(pool, &generator->word_plans, content->id)->pointer = plan;
    return plan;
}

/* An element of the rule with about `budget` nodes more than it needs. */
static const hr_node *draw_element(struct draw *draw, size_t rule, size_t budget, size_t level)
{
    hr_generator *generator = draw->generator;
    const hr_node *smallest = generator->rules[rule].smallest;
    if (level == MOST_LEVELS || budget == 0 || smallest->size > LARGEST_PART)
        return smallest;
    const struct word_plan *plan =
        plan_words(generator, draw_content(draw, &generator->model->rules.at[rule]));
    if (plan->affordable->pattern->kind == HR_NOTHING)
        return smallest;

    size_t parts = plan->affordable->attributes + plan->affordable->children;
    unsigned percent = budget >= parts ? 70 : 1 + (unsigned)(70 * budget / parts);
    hr_word word = hr_spell_random(draw->pool, plan->affordable, HR_ANY_LEAF, NULL, draw->random,
                                   percent, true);
    size_t share = budget > word.count ? 2 * (budget - word.count) / (word.count + 1) : 0;
    hr_nodes items = {0};
    HR_EACH (i, &word) {
        const hr_pattern *leaf = plan->leaves.at[word.at[i]];
        const hr_node *item =
            leaf->kind == HR_SYMBOL
                ? draw_element(draw, leaf->index, share + hr_random_below(draw->random, 2),
                               level + 1)
                : hr_leaf_node(generator, draw->pool, leaf, draw_text(draw, leaf));
        hr_add_item(generator, draw->pool, &items, leaf, item);
    }
    return hr_element(draw->pool, smallest->name, items.at, items.count);
}

const hr_node *hr_random_element(hr_generator *generator, hr_pool *pool, size_t rule,
                                 hr_random *random)
{
    size_t budget = 4 + hr_random_below(random, MOST_OPTIONAL_NODES);
    return draw_element(&(struct draw){generator, pool, random}, rule, budget, 0);
}

const hr_node *hr_generate_random(hr_generator *generator, hr_pool *pool, hr_random *random)
{
    size_t rules = generator->reached.count;
    for (size_t attempt = 0; rules && attempt < ATTEMPTS; attempt++) {
        size_t rule = generator->reached.at[hr_random_below(random, rules)];
        /* Most rules are leaves, and are more telling among their siblings. */
        while (generator->rules[rule].parent != HR_NO_RULE && hr_random_percent(random, 40))
            rule = generator->rules[rule].parent;
        const hr_node *element = hr_random_element(generator, pool, rule, random);
        const hr_node *root =
            hr_finish_document(generator, pool, hr_surround(generator, pool, rule, element));
        if (root)
            return root;
    }
    const hr_node *root = NULL;
    for (size_t i = 0; i < rules && !root; i++)
        root = hr_smallest_document(generator, pool, generator->reached.at[i]);
    return root;
}
