/* SPDX-License-Identifier: MIT */
/* Giving a document the elements that a path key selects, and their fields. */
#include "testgen/identity.h"
#include "testgen/mutate.h"

enum {
    MOST_DESCENT = 6 /* levels that ".//" passes over */
};

/* The search for a rule's smallest element in which the rest of a path leads somewhere. */
struct descent {
    hr_generator *generator;
    hr_pool *pool;
    const hr_path *path;
    hr_map *known; /* by rule, step and slack */
    size_t rule, step;
    size_t slack; /* levels to pass over before the next step */
    const hr_node *found;
};

static const hr_node *descend(struct descent descent);

/* The node under a name of the class that passes the step, or NULL. */
static const hr_node *named_for(hr_pool *pool, const hr_node *node, const hr_name_class *names,
                                const hr_step *step)
{
    if (!node || hr_step_passes(step, node->name))
        return node;
    if (!step->uri || !step->local || !hr_name_class_has(names, step->uri, step->local))
        return NULL;
    return hr_renamed(pool, node, hr_name_new(pool, step->uri, step->local));
}

static const hr_node *item_for(const struct descent *descent, const hr_pattern *leaf)
{
    hr_generator *generator = descent->generator;
    const hr_path *path = descent->path;
    struct descent inner = *descent;
    inner.rule = leaf->index;
    if (descent->slack) {
        inner.slack--;
        return leaf->kind == HR_SYMBOL ? descend(inner) : NULL;
    }
    const hr_step *step = &path->steps.at[inner.step++];
    bool attribute = path->to_attribute && inner.step == path->steps.count;
    if (leaf->kind != (attribute ? HR_ATTRIBUTE : HR_SYMBOL))
        return NULL;
    const hr_name_class *names = attribute ? &generator->model->attributes.at[leaf->index].names
                                           : &generator->model->rules.at[leaf->index].names;
    const hr_node *item =
        named_for(descent->pool, hr_leaf_node(generator, descent->pool, leaf, NULL), names, step);
    return item && !attribute ? named_for(descent->pool, descend(inner), names, step) : item;
}

static void try_leaf(void *user, const hr_pattern *leaf, const hr_route *route, uint64_t rest)
{
    struct descent *descent = user;
    if (rest > HR_MOST_GENERATED_NODES || (descent->found && descent->found->size <= rest + 2))
        return;
    const hr_node *item = item_for(descent, leaf);
    const hr_node *element =
        item ? hr_element_via(descent->generator, descent->pool, descent->rule, route, item) : NULL;
    if (element && (!descent->found || element->size < descent->found->size))
        descent->found = element;
}

static const hr_node *descend(struct descent descent)
{
    hr_generator *generator = descent.generator;
    const hr_node *smallest = generator->rules[descent.rule].smallest;
    if (!smallest || (descent.step == descent.path->steps.count && !descent.slack))
        return smallest;
    uint64_t key = hr_hash_mix(hr_hash_mix(descent.rule, descent.step), descent.slack);
    const hr_slot *known = hr_map_find(descent.known, key);
    if (known)
        return known->constant;
    descent.found = NULL;
    hr_each_route(&generator->costing, generator->model->rules.at[descent.rule].content, try_leaf,
                  &descent);
    return hr_map_slot(descent.pool, descent.known, key)->constant = descent.found;
}

/* A small element of the rule from which one of the paths leads somewhere, or NULL. */
static const hr_node *element_along(hr_generator *generator, hr_pool *pool, size_t rule,
                                    const hr_paths *paths)
{
    const hr_node *element = NULL;
    for (size_t i = 0; i < paths->count && !element; i++) {
        hr_map known = {0};
        for (size_t slack = 0; slack <= (paths->at[i].deep ? MOST_DESCENT : 0) && !element; slack++)
            element = descend(
                (struct descent){generator, pool, &paths->at[i], &known, rule, 0, slack, NULL});
    }
    return element;
}

const hr_node *hr_path_key_example(hr_generator *generator, const hr_path_key *key)
{
    const hr_model *model = generator->model;
    const hr_slot *known = hr_map_find(&generator->field_examples, (uintptr_t)key);
    if (known)
        return known->constant;
    const hr_node *root = NULL;
    for (size_t i = 0; i < generator->reached.count && !root; i++) {
        size_t rule = generator->reached.at[i];
        HR_EACH (j, &model->rules.at[rule].path_keys) {
            const hr_node *element =
                &model->path_keys.at[model->rules.at[rule].path_keys.at[j]] == key
                    ? element_along(generator, generator->pool, rule, &key->selector)
                    : NULL;
            root = element ? hr_surround(generator, generator->pool, rule, element) : root;
        }
    }
    return hr_map_slot(generator->pool, &generator->field_examples, (uintptr_t)key)->constant =
               root;
}

struct growth {
    hr_generator *generator;
    hr_pool *pool;
    const hr_keyed *before;
};

static hr_keyed uses_after(const struct growth *growth, const hr_node *root)
{
    hr_preorder preorder = hr_preorder_of(growth->pool, root);
    return hr_path_key_uses(growth->generator, growth->pool, &preorder, growth->before->path_key);
}

static bool selects_more(void *user, const hr_node *root)
{
    const struct growth *growth = user;
    return uses_after(growth, root).selected.count > growth->before->selected.count;
}

const hr_node *hr_add_selected(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed)
{
    struct growth growth = {generator, pool, keyed};
    const hr_node *example = hr_path_key_example(generator, keyed->path_key);
    hr_keyed donor = example ? uses_after(&growth, example) : (hr_keyed){0};
    if (!donor.selected.count)
        return NULL;
    return hr_graft(generator, pool, keyed->preorder.at[0].node, &donor.preorder,
                    donor.selected.at[0].position, selects_more, &growth);
}

static bool lacks_less(void *user, const hr_node *root)
{
    const struct growth *growth = user;
    return uses_after(growth, root).lacks.count < growth->before->lacks.count;
}

const hr_node *hr_supply_field(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                               const hr_lack *lack)
{
    struct growth growth = {generator, pool, keyed};
    const hr_paths *field = &keyed->path_key->fields.at[lack->field];
    const hr_name *name = keyed->preorder.at[lack->position].node->name;
    const hr_node *root = NULL;
    for (size_t i = 0; i < generator->reached.count && !root; i++) {
        size_t rule = generator->reached.at[i];
        const hr_node *element = hr_may_be_named(&generator->model->rules.at[rule].names, name)
                                     ? element_along(generator, pool, rule, field)
                                     : NULL;
        if (!element)
            continue;
        hr_preorder donor = hr_preorder_of(pool, element = hr_renamed(pool, element, name));
        hr_route found = {0};
        hr_follow_paths(pool, &donor, 0, field, &found);
        if (found.count)
            root = hr_graft(generator, pool, keyed->preorder.at[0].node, &donor, found.at[0],
                            lacks_less, &growth);
        if (root || hr_in_focus(generator, &keyed->preorder, lack->position))
            continue;
        /* The field may need other content around it than the element has. */
        root = hr_preorder_replace(pool, &keyed->preorder, lack->position, element);
        root = hr_shape_holds(generator, pool, root) && lacks_less(&growth, root) ? root : NULL;
    }
    return root;
}
