/* SPDX-License-Identifier: MIT */
/* Documents of A that break a path key of B. A few small ones are grown along the key's paths: with
 * a selected element that lacks its fields, that has them, and that is there twice. */
#include "compare/comparison.h"
#include "model/rewrite.h"

enum {
    MOST_LEVELS_DOUBLED = 6,
    MOST_LEVELS_SEARCHED = 100
};

/* Another way to write a value, which some datatypes take for the same. */
struct respelling {
    const char *before, *after;
};

static const struct respelling respellings[] = {{"", ""}, {"0", ""}, {" ", ""}, {"", ".0"}};

/* What one document is to have. */
struct plan {
    size_t path;       /* of the selector */
    size_t fields;     /* how many of them the selected element gets */
    size_t doubled;    /* the level that is there twice: 1 is the selected element's; 0 none */
    size_t respelling; /* for the values of the second copy */
};

struct growth {
    hr_generator *generator;
    hr_pool *pool;
    const hr_path_key *key;
    struct plan plan;
    size_t level; /* of the element on the selector's path that was grown last */
    bool second;  /* the second copy is being grown */
};

/* What is left of a path. */
struct way {
    const hr_path *path;
    size_t step;
    bool selector;
    hr_map *visited; /* while ".//" may still go down: the rules that it has been through */
    size_t depth;    /* and how far down it is */
};

static const hr_node *grow(struct growth *growth, size_t rule, const hr_node *element,
                           struct way way);

/* The element with one more item of the leaf, wherever its rule takes that; or NULL. */
static const hr_node *with_item(const struct growth *growth, size_t rule, const hr_node *element,
                                const hr_pattern *leaf, const hr_node *item)
{
    hr_generator *generator = growth->generator;
    size_t first = item->kind == HR_NODE_ELEMENT ? element->attributes : element->count;
    for (size_t at = element->count + 1; at-- > first;) {
        const hr_node *larger = hr_node_splice(growth->pool, element, at, 0, item);
        if (hr_matcher_fits(generator->matcher, larger, rule))
            return larger;
    }
    hr_route route = {0};
    if (element != generator->rules[rule].smallest ||
        !hr_route_to(&generator->costing, growth->pool, generator->model->rules.at[rule].content,
                     leaf, &route))
        return NULL;
    return hr_element_via(generator, growth->pool, rule, &route, item);
}

/* The place of the element's first item of that kind and name, or the number of its items. */
static size_t place_of(const hr_node *element, hr_node_kind kind, const hr_name *name)
{
    size_t at = 0;
    while (at < element->count &&
           (element->items[at]->kind != kind || !hr_name_equal(element->items[at]->name, name)))
        at++;
    return at;
}

/* The element with a value for the leaf, which is an attribute's or a run's. */
static const hr_node *with_value(const struct growth *growth, size_t rule, const hr_node *element,
                                 const hr_pattern *leaf)
{
    const hr_node *item = hr_leaf_node(growth->generator, growth->pool, leaf, NULL);
    if (!item)
        return NULL;
    const struct respelling *how = &respellings[growth->second ? growth->plan.respelling : 0];
    item = hr_leaf_in(growth->pool, item->kind, item->name,
                      hr_format(growth->pool, "%s%s%s", how->before, item->text, how->after),
                      item->namespaces);
    size_t at = place_of(element, item->kind, item->name);
    return at < element->count ? hr_node_splice(growth->pool, element, at, 1, item)
                               : with_item(growth, rule, element, leaf, item);
}

static const hr_node *with_child(struct growth *growth, size_t rule, const hr_node *element,
                                 const hr_pattern *leaf, struct way way)
{
    const hr_rule_plan *plan = &growth->generator->rules[leaf->index];
    size_t at = place_of(element, HR_NODE_ELEMENT, plan->name);
    const hr_node *seed = at < element->count ? element->items[at] : plan->smallest;
    const hr_node *child = seed ? grow(growth, leaf->index, seed, way) : NULL;
    if (!child)
        return NULL;
    element = at < element->count ? hr_node_splice(growth->pool, element, at, 1, child)
                                  : with_item(growth, rule, element, leaf, child);
    if (!element || !way.selector || growth->level++ != growth->plan.doubled)
        return element;
    if (growth->plan.respelling) {
        struct growth again = *growth;
        again.second = true;
        again.plan.doubled = 0;
        way.visited = way.visited ? &(hr_map){0} : NULL;
        child = grow(&again, leaf->index, seed, way);
    }
    return child ? with_item(growth, rule, element, leaf, child) : NULL;
}

static const hr_node *with_fields(struct growth *growth, size_t rule, const hr_node *element)
{
    for (size_t i = 0; i < growth->plan.fields && element; i++) {
        const hr_paths *field = &growth->key->fields.at[i];
        const hr_node *grown = NULL;
        for (size_t j = 0; j < field->count && !grown; j++)
            grown = grow(
                growth, rule, element,
                (struct way){&field->at[j], 0, false, field->at[j].deep ? &(hr_map){0} : NULL, 0});
        /* A default may stand in for it. */
        element = grown ? grown : element;
    }
    growth->level = 1;
    return element;
}

static const hr_node *take_step(struct growth *growth, size_t rule, const hr_node *element,
                                struct way way)
{
    const hr_model *model = growth->generator->model;
    const hr_pattern *content = model->rules.at[rule].content;
    size_t left = way.path->steps.count - way.step;
    if (!left && way.selector)
        return with_fields(growth, rule, element);
    hr_pattern_kind kind = !left                                 ? HR_VALUE
                           : left == 1 && way.path->to_attribute ? HR_ATTRIBUTE
                                                                 : HR_SYMBOL;
    hr_pattern_list leaves = hr_pattern_distinct(growth->pool, content, kind);
    const hr_node *grown = NULL;
    for (size_t i = 0; i < leaves.count && !grown; i++) {
        size_t index = leaves.at[i]->index;
        if (left && !hr_step_may_pass(&way.path->steps.at[way.step],
                                      kind == HR_SYMBOL ? &model->rules.at[index].names
                                                        : &model->attributes.at[index].names))
            continue;
        grown = kind != HR_SYMBOL
                    ? with_value(growth, rule, element, leaves.at[i])
                    : with_child(growth, rule, element, leaves.at[i],
                                 (struct way){way.path, way.step + 1, way.selector, NULL, 0});
    }
    return grown || left ? grown : element;
}

/* The element of the rule, enlarged so that the rest of the path leads somewhere; or NULL. */
static const hr_node *grow(struct growth *growth, size_t rule, const hr_node *element,
                           struct way way)
{
    if (way.visited &&
        (way.depth++ > MOST_LEVELS_SEARCHED || !hr_map_add(growth->pool, way.visited, rule)))
        return NULL;
    const hr_node *grown = take_step(growth, rule, element, way);
    if (grown || !way.visited)
        return grown;
    hr_pattern_list leaves = hr_pattern_distinct(
        growth->pool, growth->generator->model->rules.at[rule].content, HR_SYMBOL);
    for (size_t i = 0; i < leaves.count && !grown; i++)
        grown = with_child(growth, rule, element, leaves.at[i], way);
    return grown;
}

static const hr_node *try_plan(hr_comparison *comparison, size_t rule, const hr_path_key *key,
                               struct plan plan)
{
    hr_generator *generator = hr_side_generator(&comparison->a);
    hr_matcher *in_b = hr_side_generator(&comparison->b)->matcher;
    const hr_path *path = &key->selector.at[plan.path];
    struct growth growth = {generator, comparison->pool, key, plan, 0, false};
    const hr_node *root = generator->rules[rule].smallest;
    if (root && !hr_comparison_is_stopped(comparison))
        root = grow(&growth, rule, root,
                    (struct way){path, 0, true, path->deep ? &(hr_map){0} : NULL, 0});
    if (root)
        root = hr_finish_document(generator, growth.pool,
                                  hr_surround(generator, growth.pool, rule, root));
    return root && hr_matcher_accepts_shape(in_b, root) && !hr_matcher_accepts(in_b, root) ? root
                                                                                           : NULL;
}

const hr_node *hr_path_key_witness(hr_comparison *comparison, size_t rule, const hr_path_key *key,
                                   const char **what)
{
    hr_pool *pool = comparison->pool;
    hr_strings fields = {0};
    HR_EACH (i, &key->fields)
        HR_PUSH(pool, &fields, hr_paths_string(pool, &key->fields.at[i], NULL));
    const char *selector = hr_paths_string(pool, &key->selector, NULL);
    const char *all = hr_list_briefly(pool, &fields, " and ");
    bool reference = key->kind == HR_PATH_KEYREF;
    const hr_node *root = NULL;
    HR_EACH (path, &key->selector) {
        *what = hr_format(pool, "%s may lack %s", selector, hr_list_briefly(pool, &fields, " or "));
        if (key->kind == HR_PATH_KEY &&
            (root = try_plan(comparison, rule, key, (struct plan){.path = path})))
            return root;
        *what =
            hr_format(pool, reference ? "%s may refer to nothing with %s" : "%s may repeat its %s",
                      selector, all);
        for (size_t way = 0; way < (reference ? 1 : HR_COUNT(respellings)); way++)
            for (size_t level = !reference; level <= (reference ? 0 : MOST_LEVELS_DOUBLED); level++)
                if ((root = try_plan(comparison, rule, key,
                                     (struct plan){path, key->fields.count, level, way})))
                    return root;
    }
    return NULL;
}
