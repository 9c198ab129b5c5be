/* SPDX-License-Identifier: MIT */
/* Splitting a content by its xsi:type. An element with xsi:type="T" matches a pattern just if the
 * rest of it matches the pattern's derivative by that attribute, which is T's own content. So each
 * type is compared once, with its counterpart alone, however many elements may name it. */
#include "compare/comparison.h"
#include "model/rewrite.h"
#include "pattern/derive.h"

#include <string.h>

struct splitter {
    hr_side *side;
    const hr_name *name; /* xsi:type */
    const char *type;
};

static const hr_attribute *attribute_of(const struct splitter *splitter, const hr_pattern *leaf)
{
    return &splitter->side->model->attributes.at[leaf->index];
}

static bool takes_xsi_type(const struct splitter *splitter, const hr_pattern *leaf)
{
    if (leaf->kind != HR_ATTRIBUTE)
        return false;
    const hr_name_class *names = &attribute_of(splitter, leaf)->names;
    return names->name ? hr_name_equal(names->name, splitter->name)
                       : hr_name_class_has(names, splitter->name->uri, splitter->name->local);
}

static bool takes_the_type(void *user, const hr_pattern *leaf)
{
    const struct splitter *splitter = user;
    return takes_xsi_type(splitter, leaf) &&
           hr_value_has(splitter->side->values.at[attribute_of(splitter, leaf)->value],
                        splitter->type);
}

/* The pattern for elements that have no xsi:type, or no further one. */
static const hr_pattern *untyped(const struct splitter *splitter, const hr_pattern *pattern)
{
    hr_patterns *store = splitter->side->source;
    if (!pattern->has_attributes)
        return pattern;
    if (pattern->kind == HR_ATTRIBUTE)
        return hr_name_equal(attribute_of(splitter, pattern)->names.name, splitter->name)
                   ? hr_nothing(store)
                   : pattern;
    if (pattern->kind == HR_REPEAT)
        return hr_repeat(store, untyped(splitter, pattern->parts[0]), pattern->min, pattern->max);
    size_t height = hr_patterns_height(store);
    HR_EACH (i, pattern)
        hr_patterns_push(store, untyped(splitter, pattern->parts[i]));
    return hr_patterns_join_above(store, pattern->kind, height, false);
}

/* The types that the body can name, if they can be listed; otherwise none. */
static hr_strings types_in(const struct splitter *splitter, hr_body body)
{
    hr_side *side = splitter->side;
    const hr_pattern_list *leaves = hr_side_leaves(side, body.pattern);
    hr_strings types = {0};
    hr_map seen = {0};
    HR_EACH (i, leaves) {
        if (!takes_xsi_type(splitter, leaves->at[i]))
            continue;
        const hr_attribute *attribute = attribute_of(splitter, leaves->at[i]);
        const hr_value *value = side->values.at[attribute->value];
        if (!attribute->names.name || !hr_value_is_enumeration(value))
            return (hr_strings){0};
        HR_EACH (j, value) {
            const hr_form *form = &value->forms[j];
            if (form->any_case || form->item ||
                (strcmp(form->type, "string") != 0 && strcmp(form->type, "token") != 0))
                return (hr_strings){0};
            HR_EACH (k, &form->literals)
                if (hr_map_add(side->pool, &seen, hr_hash_string(form->literals.at[k])))
                    HR_PUSH(side->pool, &types, form->literals.at[k]);
        }
    }
    return types;
}

/* The branches of a choice, by the hash of each type that they name; under 0, those that list none.
 */
static const hr_map *branches_by_type(const struct splitter *splitter, const hr_pattern *choice)
{
    hr_side *side = splitter->side;
    hr_map *index = hr_map_get(&side->branches, choice->id);
    if (index)
        return index;
    index = HR_NEW(side->pool, hr_map);
    HR_EACH (i, choice) {
        hr_strings types = types_in(splitter, (hr_body){choice->parts[i], 0});
        HR_EACH (j, &types)
            hr_file_pattern(side->pool, index, hr_hash_string(types.at[j]), choice->parts[i]);
        if (!types.count)
            hr_file_pattern(side->pool, index, 0, choice->parts[i]);
    }
    return hr_map_slot(side->pool, &side->branches, choice->id)->pointer = index;
}

/* A dispatch may have thousands of branches, and deriving them all for each would take their
 * square.
 */
static const hr_pattern *branches_for(const struct splitter *splitter, const hr_pattern *pattern)
{
    if (pattern->kind != HR_CHOICE)
        return pattern;
    hr_patterns *store = splitter->side->source;
    const hr_map *index = branches_by_type(splitter, pattern);
    const hr_pattern_list *lists[] = {hr_map_get(index, 0),
                                      hr_map_get(index, hr_hash_string(splitter->type))};
    size_t height = hr_patterns_height(store);
    for (size_t i = 0; i < HR_COUNT(lists); i++)
        for (size_t j = 0; lists[i] && j < lists[i]->count; j++)
            hr_patterns_push(store, lists[i]->at[j]);
    return hr_patterns_join_above(store, HR_CHOICE, height, false);
}

/* `type` is NULL for none. */
static hr_body body_for(struct splitter *splitter, hr_body body, const char *type)
{
    splitter->type = type;
    if (type)
        body.pattern = hr_derive_attribute(
            splitter->side->source, branches_for(splitter, body.pattern), takes_the_type, splitter);
    body.pattern = untyped(splitter, body.pattern);
    return body;
}

static uint64_t mix_body(uint64_t hash, hr_body body)
{
    return hr_hash_mix(hash, (uint64_t)body.pattern->id << 32 | body.refuses);
}

static void add_other(hr_pool *pool, hr_case *one, hr_body body)
{
    if (body.pattern->kind == HR_NOTHING)
        return;
    HR_PUSH(pool, &one->others, body);
    one->hash = mix_body(one->hash, body);
}

static void split(hr_comparison *comparison, const hr_case *whole, hr_cases *cases)
{
    hr_pool *pool = comparison->pool;
    const hr_name *name = hr_name_new(pool, HR_XSI_URI, "type");
    struct splitter a = {&comparison->a, name, NULL}, b = {&comparison->b, name, NULL};
    hr_strings types = {0};
    if (!hr_is_ignored(a.side->model, name) && !hr_is_ignored(b.side->model, name))
        types = types_in(&a, whole->own);
    for (size_t i = 0; i <= types.count; i++) {
        const char *type = i ? types.at[i - 1] : NULL;
        hr_case one = {.marker = type ? hr_leaf(pool, HR_NODE_ATTRIBUTE, name, type) : NULL,
                       .own = types.count ? body_for(&a, whole->own, type) : whole->own};
        one.hash = mix_body(0, one.own);
        HR_EACH (j, &whole->others)
            add_other(pool, &one,
                      types.count ? body_for(&b, whole->others.at[j], type) : whole->others.at[j]);
        if (one.own.pattern->kind != HR_NOTHING)
            HR_PUSH(pool, cases, one);
    }
}

const hr_cases *hr_cases_of(hr_comparison *comparison, const hr_inclusion_query *question)
{
    hr_pool *pool = comparison->pool;
    const hr_side *a = &comparison->a, *b = &comparison->b;
    hr_case whole = {.own = question ? a->bodies[question->subject] : a->start};
    uint64_t key = question ? mix_body(0, whole.own) : 0;
    for (size_t i = 0; question && i < question->candidates.count; i++)
        key = mix_body(key, b->bodies[question->candidates.at[i]]);
    hr_cases *cases = hr_map_get(&comparison->cases, key);
    if (cases)
        return cases;
    cases = HR_NEW(pool, hr_cases);
    hr_map_slot(pool, &comparison->cases, key)->pointer = cases;
    if (question) {
        HR_EACH (i, &question->candidates)
            add_other(pool, &whole, b->bodies[question->candidates.at[i]]);
        split(comparison, &whole, cases);
    } else {
        add_other(pool, &whole, b->start);
        HR_PUSH(pool, cases, whole);
    }
    return cases;
}

bool hr_case_is_settled(hr_comparison *comparison, const hr_case *one)
{
    HR_EACH (i, &one->others)
        if (hr_are_alike(comparison, one->own, one->others.at[i]))
            return true;
    return false;
}
