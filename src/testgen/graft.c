/* SPDX-License-Identifier: MIT */
/* Giving a document one more place of a key's field. */
#include "testgen/identity.h"
#include "testgen/mutate.h"

enum {
    MOST_EXAMPLES = 6,
    MOST_GRAFTS = 400
};

static const hr_node *renamed(hr_pool *pool, const hr_node *node, const hr_name *name)
{
    return node && name ? hr_renamed(pool, node, name) : node;
}

struct placing {
    hr_generator *generator;
    const hr_field *field;
    size_t rule;          /* the one that is being searched */
    size_t child_rule;    /* the one to place in it, or HR_NO_RULE for the field's own leaf */
    const hr_node *child; /* an element of that rule */
    const hr_node *found;
};

static bool is_field(const hr_model *model, const hr_field *field, const hr_pattern *leaf)
{
    if (field->attribute
            ? leaf->kind != HR_ATTRIBUTE ||
                  !hr_may_be_named(&model->attributes.at[leaf->index].names, field->attribute)
            : leaf->kind != HR_VALUE && leaf->kind != HR_TEXT)
        return false;
    return !field->type ||
           (leaf->kind != HR_TEXT &&
            hr_value_has_type(model->values.at[hr_leaf_value(model, leaf)], field->type));
}

static void place_item(void *user, const hr_pattern *leaf, const hr_route *route, uint64_t rest)
{
    struct placing *placing = user;
    hr_generator *generator = placing->generator;
    hr_pool *pool = generator->pool;
    const hr_name *attribute = placing->field->attribute;
    const hr_node *item = NULL;
    if (rest > HR_MOST_GENERATED_NODES || (placing->found && placing->found->size <= rest + 2))
        return;
    if (placing->child)
        item =
            leaf->kind == HR_SYMBOL && leaf->index == placing->child_rule ? placing->child : NULL;
    else if (is_field(generator->model, placing->field, leaf))
        item = renamed(pool, hr_leaf_node(generator, pool, leaf, NULL), attribute);
    const hr_node *element =
        item ? hr_element_via(generator, pool, placing->rule, route, item) : NULL;
    if (element && (!placing->found || element->size < placing->found->size))
        placing->found = element;
}

/* The smallest element of the placing's rule with the item, if the rule may have the name. */
static const hr_node *place(struct placing placing, const hr_name *name)
{
    const hr_rule *rule = &placing.generator->model->rules.at[placing.rule];
    if (hr_may_be_named(&rule->names, name))
        hr_each_route(&placing.generator->costing, rule->content, place_item, &placing);
    return renamed(placing.generator->pool, placing.found, name);
}

const hr_nodes *hr_field_examples(hr_generator *generator, const hr_field *field)
{
    hr_pool *pool = generator->pool;
    hr_nodes *examples = hr_map_get(&generator->field_examples, (uintptr_t)field);
    if (examples)
        return examples;
    examples = HR_NEW(pool, hr_nodes);
    hr_map_slot(pool, &generator->field_examples, (uintptr_t)field)->pointer = examples;
    for (size_t i = 0; i < generator->reached.count && examples->count < MOST_EXAMPLES; i++) {
        size_t rule = generator->reached.at[i];
        const hr_node *element =
            place((struct placing){generator, field, rule, HR_NO_RULE, NULL, NULL}, field->element);
        if (element && !field->parent)
            HR_PUSH(pool, examples, hr_surround(generator, pool, rule, element));
        /* Other parents too: the nearest may be in another scope, or hold only one of these. */
        for (size_t j = 0; element && field->element && j < generator->reached.count; j++) {
            size_t parent = generator->reached.at[j];
            if (examples->count >= MOST_EXAMPLES ||
                (!field->parent && parent == generator->rules[rule].parent))
                continue;
            const hr_node *holder = place(
                (struct placing){generator, field, parent, rule, element, NULL}, field->parent);
            if (holder)
                HR_PUSH(pool, examples, hr_surround(generator, pool, parent, holder));
        }
    }
    return examples;
}

struct grafting {
    hr_generator *generator;
    hr_pool *pool;
    hr_preorder preorder;
    hr_node_test *wanted;
    void *user;
    size_t tries;
};

/* No match can vouch for an addition to the element in focus, but the names can for an attribute.
 */
static bool may_take(const struct grafting *grafting, size_t position, const hr_node *item)
{
    if (!hr_in_focus(grafting->generator, &grafting->preorder, position))
        return true;
    const hr_name *element = grafting->preorder.at[position].node->name;
    const hr_values *classes = item->kind == HR_NODE_ATTRIBUTE
                                   ? hr_classes_at(grafting->generator, element, item->name)
                                   : NULL;
    return classes && classes->count == 1 && hr_value_accepts_leaf(classes->at[0], item, element);
}

/* Tries the item at each position in each element of that name, or of any for NULL. */
static const hr_node *graft(struct grafting *grafting, const hr_name *name, const hr_node *item)
{
    HR_EACH (position, &grafting->preorder) {
        const hr_node *element = grafting->preorder.at[position].node;
        bool attribute = item->kind == HR_NODE_ATTRIBUTE;
        if (element->kind != HR_NODE_ELEMENT || (name && !hr_name_equal(element->name, name)) ||
            (attribute && hr_node_attribute(element, item->name)) ||
            !may_take(grafting, position, item))
            continue;
        for (size_t at = element->attributes;
             at <= (attribute ? element->attributes : element->count); at++) {
            if (grafting->tries++ >= MOST_GRAFTS)
                return NULL;
            const hr_node *root =
                hr_preorder_insert(grafting->pool, &grafting->preorder, position, at, item);
            if (hr_shape_holds(grafting->generator, grafting->pool, root) &&
                grafting->wanted(grafting->user, root))
                return root;
        }
    }
    return NULL;
}

const hr_node *hr_graft(hr_generator *generator, hr_pool *pool, const hr_node *root,
                        const hr_preorder *donor, size_t position, hr_node_test *wanted, void *user)
{
    struct grafting grafting = {generator, pool, hr_preorder_of(pool, root), wanted, user, 0};
    const hr_node *result = NULL;
    for (; position != 0 && !result; position = donor->at[position].parent) {
        const hr_preorder_entry *scion = &donor->at[position];
        /* Many kinds of element can have the same attribute. */
        bool anywhere = scion->node->kind == HR_NODE_ATTRIBUTE;
        result =
            graft(&grafting, anywhere ? NULL : donor->at[scion->parent].node->name, scion->node);
    }
    return result;
}

const hr_node *hr_add_field(hr_generator *generator, hr_pool *pool, const hr_node *root,
                            const hr_field *field, hr_node_test *wanted, void *user)
{
    const hr_nodes *examples = hr_field_examples(generator, field);
    hr_key key = {.fields = {hr_copy(pool, field, 1, sizeof *field), 1, 1}};
    const hr_node *result = NULL;
    for (size_t i = 0; i < examples->count && !result; i++) {
        hr_keyed donor = hr_find_uses(pool, examples->at[i], &key);
        if (donor.values.count)
            result = hr_graft(generator, pool, root, &donor.preorder,
                              donor.values.at[donor.values.count - 1].position, wanted, user);
    }
    return result;
}
