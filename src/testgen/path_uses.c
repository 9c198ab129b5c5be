/* SPDX-License-Identifier: MIT */
/* Finding the values of a path key in a document. */
#include "testgen/identity.h"

#define PART_SEPARATOR "\t" /* which no collapsed text has */

static void follow(hr_pool *pool, const hr_preorder *preorder, size_t position, const hr_path *path,
                   size_t step, hr_route *positions)
{
    if (step == path->steps.count) {
        HR_PUSH(pool, positions, (uint32_t)position);
        return;
    }
    const hr_node *element = preorder->at[position].node;
    hr_node_kind kind =
        path->to_attribute && step + 1 == path->steps.count ? HR_NODE_ATTRIBUTE : HR_NODE_ELEMENT;
    for (size_t i = 0, at = position + 1; i < element->count; at += element->items[i++]->size)
        if (element->items[i]->kind == kind &&
            hr_step_passes(&path->steps.at[step], element->items[i]->name))
            follow(pool, preorder, at, path, step + 1, positions);
}

static int compare_positions(const void *first, const void *second)
{
    uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

void hr_follow_paths(hr_pool *pool, const hr_preorder *preorder, size_t from, const hr_paths *paths,
                     hr_route *positions)
{
    hr_route found = {0};
    HR_EACH (i, paths) {
        size_t end = from + (paths->at[i].deep ? preorder->at[from].node->size : 1);
        for (size_t start = from; start < end; start++)
            if (preorder->at[start].node->kind == HR_NODE_ELEMENT)
                follow(pool, preorder, start, &paths->at[i], 0, &found);
    }
    hr_sort(found.at, found.count, sizeof *found.at, compare_positions);
    HR_EACH (i, &found)
        if (i == 0 || found.at[i] != found.at[i - 1])
            HR_PUSH(pool, positions, found.at[i]);
}

/* The rules that list the key. */
static const hr_route *scope_rules(hr_generator *generator, const hr_path_key *key)
{
    const hr_model *model = generator->model;
    hr_route *rules = hr_map_get(&generator->scopes, (uintptr_t)key);
    if (rules)
        return rules;
    rules = HR_NEW(generator->pool, hr_route);
    HR_EACH (rule, &model->rules)
        HR_EACH (i, &model->rules.at[rule].path_keys)
            if (&model->path_keys.at[model->rules.at[rule].path_keys.at[i]] == key)
                HR_PUSH(generator->pool, rules, (uint32_t)rule);
    hr_map_slot(generator->pool, &generator->scopes, (uintptr_t)key)->pointer = rules;
    return rules;
}

static bool is_scope(const hr_model *model, const hr_route *rules, const hr_node *node)
{
    for (size_t i = 0; node->kind == HR_NODE_ELEMENT && i < rules->count; i++)
        if (hr_may_be_named(&model->rules.at[rules->at[i]].names, node->name))
            return true;
    return false;
}

/* Notes the selected element's value, or what it lacks. */
static void read_fields(hr_pool *pool, hr_keyed *keyed, size_t scope, size_t element, hr_uses *uses)
{
    const hr_path_key *key = keyed->path_key;
    size_t *parts = HR_ARRAY(pool, size_t, key->fields.count), lacking = keyed->lacks.count;
    hr_text value = {.pool = pool};
    HR_EACH (field, &key->fields) {
        hr_route found = {0};
        hr_follow_paths(pool, &keyed->preorder, element, &key->fields.at[field], &found);
        if (!found.count) {
            HR_PUSH(pool, &keyed->lacks, (hr_lack){element, field});
            continue;
        }
        parts[field] = found.at[0];
        hr_text_add(&value, field ? PART_SEPARATOR : "");
        hr_text_add(&value, hr_collapsed(pool, hr_text_at(pool, &keyed->preorder, found.at[0])));
    }
    HR_PUSH(pool, &keyed->selected, (hr_use){.position = element, .scope = scope});
    if (lacking == keyed->lacks.count && key->fields.count)
        HR_PUSH(pool, uses, (hr_use){parts[0], scope, hr_text_string(&value), parts});
}

/* A keyref sees the values of its key's scopes that lie within its own. */
static void add_targets(hr_pool *pool, hr_keyed *keyed, const hr_keyed *targets, size_t scope)
{
    size_t end = scope + keyed->preorder.at[scope].node->size;
    HR_EACH (i, &targets->values) {
        hr_use value = targets->values.at[i];
        if (value.scope < scope || value.scope >= end)
            continue;
        value.scope = scope;
        HR_PUSH(pool, &keyed->values, value);
    }
}

hr_keyed hr_path_key_uses(hr_generator *generator, hr_pool *pool, const hr_preorder *preorder,
                          const hr_path_key *key)
{
    static const hr_key unique = {.unique = true, .collapse = true}, referring = {.collapse = true};
    const hr_model *model = generator->model;
    bool refers = key->kind == HR_PATH_KEYREF;
    hr_keyed keyed = {.key = refers ? &referring : &unique, .preorder = *preorder, .path_key = key};
    hr_keyed targets = {0};
    if (refers && model->path_keys.at[key->refers].kind != HR_PATH_KEYREF)
        targets = hr_path_key_uses(generator, pool, preorder, &model->path_keys.at[key->refers]);
    const hr_route *rules = scope_rules(generator, key);
    HR_EACH (scope, preorder) {
        if (!is_scope(model, rules, preorder->at[scope].node))
            continue;
        hr_route selected = {0};
        hr_follow_paths(pool, preorder, scope, &key->selector, &selected);
        HR_EACH (i, &selected)
            read_fields(pool, &keyed, scope, selected.at[i],
                        refers ? &keyed.references : &keyed.values);
        if (selected.count)
            add_targets(pool, &keyed, &targets, scope);
    }
    return keyed;
}
