/* SPDX-License-Identifier: MIT */
/* Elements with every optional part that fits beside the others. */
#include "model/rewrite.h"
#include "testgen/generator.h"

enum {
    MOST_NODES = 20000, /* of a document in which a rule is spelled out wherever it stands */
    DETOUR = 1,         /* levels below its smallest surroundings, in a larger one */
    LARGEST_PART = 2000 /* nodes that an optional part may need */
};

struct filling {
    hr_generator *generator;
    hr_pool *pool;
    bool once;  /* a rule is spelled out only once, near the root */
    bool *open; /* by rule: it is not to be spelled out again; NULL if that does not matter */
    size_t nodes, level;
};

/* Whether a person would think of the leaf as a part of the format. */
static bool is_wanted(const hr_model *model, const hr_pattern *leaf)
{
    if (leaf->kind == HR_SYMBOL)
        return model->rules.at[leaf->index].names.name != NULL;
    return leaf->kind != HR_ATTRIBUTE ||
           (model->attributes.at[leaf->index].names.name && !hr_leaf_is_xsi(model, leaf));
}

/* A wildcard admits the declared elements too, in a choice beside itself. */
static bool is_wildcard(const hr_model *model, const hr_pattern *pattern)
{
    for (size_t i = 0; pattern->kind == HR_CHOICE && i < pattern->count; i++) {
        const hr_pattern *part = pattern->parts[i];
        if (part->kind == HR_SYMBOL && model->rules.at[part->index].typing.undeclared)
            return true;
    }
    return false;
}

/* How many wanted leaves one word can have. */
static size_t wealth(hr_generator *generator, const hr_pattern *pattern)
{
    if (hr_cost(&generator->costing, pattern) > LARGEST_PART)
        return 0;
    if (is_wildcard(generator->model, pattern))
        return hr_pattern_has(pattern, HR_TEXT);
    if (hr_pattern_is_leaf(pattern))
        return is_wanted(generator->model, pattern);
    size_t total = 0;
    HR_EACH (i, pattern) {
        size_t own = wealth(generator, pattern->parts[i]);
        total = pattern->kind != HR_CHOICE ? total + own : own > total ? own : total;
    }
    return total;
}

static void fill(struct filling *filling, const hr_pattern *pattern, hr_pattern_list *word);

static void fill_repeat(struct filling *filling, const hr_pattern *repeat, hr_pattern_list *word)
{
    const hr_pattern *body = repeat->parts[0];
    size_t rounds = 0;
    bool each =
        body->kind == HR_CHOICE && repeat->max > 1 && !is_wildcard(filling->generator->model, body);
    for (size_t i = 0; i < (each ? body->count : 1) && rounds < repeat->max; i++) {
        const hr_pattern *part = each ? body->parts[i] : body;
        if (wealth(filling->generator, part)) {
            fill(filling, part, word);
            rounds++;
        }
    }
    for (; rounds < repeat->min; rounds++)
        hr_cheapest(&filling->generator->costing, filling->pool, body, NULL, word);
}

static void fill(struct filling *filling, const hr_pattern *pattern, hr_pattern_list *word)
{
    hr_generator *generator = filling->generator;
    size_t most = wealth(generator, pattern);
    if (!most) {
        hr_cheapest(&generator->costing, filling->pool, pattern, NULL, word);
    } else if (hr_pattern_is_leaf(pattern)) {
        HR_PUSH(filling->pool, word, pattern);
    } else if (is_wildcard(generator->model, pattern)) {
        hr_pattern_list texts = hr_pattern_distinct(filling->pool, pattern, HR_TEXT);
        HR_PUSH(filling->pool, word, texts.at[0]);
    } else if (pattern->kind == HR_REPEAT) {
        fill_repeat(filling, pattern, word);
    } else if (pattern->kind == HR_CHOICE) {
        size_t best = 0;
        while (wealth(generator, pattern->parts[best]) < most)
            best++;
        fill(filling, pattern->parts[best], word);
    } else {
        HR_EACH (i, pattern)
            fill(filling, pattern->parts[i], word);
    }
}

static const hr_pattern *own_content(hr_generator *generator, const hr_rule *rule)
{
    const hr_type *type = rule->typing.type;
    bool own = type && (rule->content == rule->declared || rule->departs) && !type->abstract &&
               !rule->typing.fixed &&
               hr_cost(&generator->costing, type->content) <= HR_MOST_GENERATED_NODES;
    return own ? type->content : rule->content;
}

static const hr_node *full_element(struct filling *filling, size_t rule, size_t depth)
{
    hr_generator *generator = filling->generator;
    const hr_node *smallest = generator->rules[rule].smallest;
    if (!depth ||
        (filling->open && (filling->open[rule] || (!filling->once && filling->nodes > MOST_NODES))))
        return smallest;
    hr_pattern_list word = {0};
    hr_nodes items = {0};
    hr_map spelled = {0};
    fill(filling, own_content(generator, &generator->model->rules.at[rule]), &word);
    filling->nodes += word.count;
    if (filling->open)
        filling->open[rule] = true;
    filling->level++;
    HR_EACH (i, &word) {
        const hr_pattern *leaf = word.at[i];
        bool deeper =
            leaf->kind == HR_SYMBOL && is_wanted(generator->model, leaf) &&
            (!filling->once || filling->level <= generator->rules[leaf->index].depth + DETOUR) &&
            hr_map_add(filling->pool, &spelled, leaf->id);
        hr_add_item(generator, filling->pool, &items, leaf,
                    deeper ? full_element(filling, leaf->index, depth - 1)
                           : hr_leaf_node(generator, filling->pool, leaf, NULL));
    }
    filling->level--;
    if (filling->open)
        filling->open[rule] = filling->once;
    const hr_node *element = hr_element(filling->pool, smallest->name, items.at, items.count);
    return hr_matcher_fits(generator->matcher, element, rule) ? element : smallest;
}

const hr_node *hr_full_element(hr_generator *generator, hr_pool *pool, size_t rule, size_t depth)
{
    if (!generator->rules[rule].smallest)
        return NULL;
    const hr_node *element =
        full_element(&(struct filling){.generator = generator, .pool = pool}, rule, depth);
    const hr_node *plausible = hr_make_plausible(generator, pool, element);
    return hr_matcher_fits(generator->matcher, plausible, rule) ? plausible : element;
}

/* A root's fullest document of that depth, or NULL if its keys cannot be mended. */
static const hr_node *full_document(hr_generator *generator, hr_pool *pool, size_t rule,
                                    size_t depth)
{
    struct filling filling = {
        generator, pool, false, HR_ARRAY(pool, bool, generator->model->rules.count), 0, 0};
    const hr_node *root = full_element(&filling, rule, depth);
    filling.once = filling.nodes > MOST_NODES;
    return hr_finish_document(generator, pool,
                              filling.once ? full_element(&filling, rule, depth) : root);
}

const hr_node *hr_full_document(hr_generator *generator, hr_pool *pool, bool *whole)
{
    /* Of several roots, the one below which the most rules lie, or failing that the richest. */
    size_t *below = HR_ARRAY(pool, size_t, generator->model->rules.count), best = HR_NO_RULE;
    for (size_t i = generator->reached.count; i-- > 0;) {
        size_t rule = generator->reached.at[i], parent = generator->rules[rule].parent;
        below[rule] += 1 + wealth(generator, generator->model->rules.at[rule].content);
        if (parent != HR_NO_RULE)
            below[parent] += below[rule];
        else if (best == HR_NO_RULE || below[rule] >= below[best])
            best = rule;
    }
    static const size_t depths[] = {HR_MOST_GENERATED_DEPTH / 2, 6, 4, 3, 2, 1, 0};
    const hr_node *root = NULL;
    for (size_t i = 0; i < HR_COUNT(depths) && best != HR_NO_RULE && !root; i++) {
        root = full_document(generator, pool, best, depths[i]);
        *whole = i == 0;
    }
    return root;
}
