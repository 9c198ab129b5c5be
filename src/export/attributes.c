/* SPDX-License-Identifier: MIT */
/* Attributes as a table, which is all that XML Schema and DTDs know. */
#include "export/export_tree.h"

#include "export/words.h"

enum {
    FEWEST_HOLDERS = 4 /* of an attribute that is said once for them all */
};

static const hr_attribute *declaration(const hr_export_tree *tree, const hr_pattern *leaf)
{
    return &tree->model->attributes.at[leaf->index];
}

static bool is_required(const hr_export_tree *tree, const hr_pattern *pattern, const hr_name *name)
{
    if (pattern->kind == HR_ATTRIBUTE)
        return hr_name_equal(declaration(tree, pattern)->names.name, name);
    if (pattern->nullable || !pattern->has_attributes)
        return false;
    bool choice = pattern->kind == HR_CHOICE;
    HR_EACH (i, pattern)
        if (is_required(tree, pattern->parts[i], name) != choice)
            return !choice;
    return choice;
}

static bool covers_uri(const hr_name_class *wildcard, const char *uri)
{
    return hr_strings_contain(&wildcard->uris, uri) != wildcard->others;
}

hr_name_class hr_either_wildcard(hr_pool *pool, const hr_name_class *a, const hr_name_class *b)
{
    hr_name_class both = {.others = a->others || b->others};
    for (int side = 0; side < 2; side++) {
        const hr_name_class *one = side ? b : a, *other = side ? a : b;
        HR_EACH (i, &one->uris) {
            const char *uri = one->uris.at[i];
            if ((covers_uri(a, uri) || covers_uri(b, uri)) != both.others &&
                !hr_strings_contain(&both.uris, uri))
                HR_PUSH(pool, &both.uris, uri);
        }
        HR_EACH (i, &one->except) {
            const hr_name *name = one->except.at[i];
            if (!hr_name_class_has(other, name->uri, name->local) &&
                hr_name_class_has(&both, name->uri, name->local))
                HR_PUSH(pool, &both.except, name);
        }
    }
    return both;
}

/* All that the leaves allow for the name, or with NULL for their wildcards. */
static const hr_value *allowed_values(hr_export_tree *tree, const hr_pattern_list *leaves,
                                      const hr_name *name)
{
    const hr_value *all = NULL;
    HR_EACH (i, leaves) {
        const hr_attribute *attribute = declaration(tree, leaves->at[i]);
        const hr_value *value = tree->model->values.at[attribute->value];
        if (name ? hr_name_class_has(&attribute->names, name->uri, name->local)
                 : !attribute->names.name)
            all = all ? hr_values_united(tree->pool, all, value) : value;
    }
    return all;
}

hr_pattern_list hr_export_tree_flat_attributes(hr_export_tree *tree, const hr_pattern *content)
{
    hr_pool *pool = tree->pool;
    hr_patterns *store = tree->model->patterns;
    hr_pattern_list leaves = hr_pattern_distinct(pool, content, HR_ATTRIBUTE), flat = {0};
    hr_name_class wildcard = {0};
    HR_EACH (i, &leaves)
        if (!declaration(tree, leaves.at[i])->names.name)
            wildcard = hr_either_wildcard(pool, &wildcard, &declaration(tree, leaves.at[i])->names);
    hr_map seen = {0};
    HR_EACH (i, &leaves) {
        hr_attribute first = *declaration(tree, leaves.at[i]);
        hr_name_class names = first.names;
        if (!names.name || !hr_map_add(pool, &seen, names.name->hash))
            continue;
        const hr_value *value = allowed_values(tree, &leaves, names.name);
        HR_PUSH(pool, &flat,
                hr_repeat(store, hr_export_tree_attribute(tree, &first, value),
                          is_required(tree, content, names.name), 1));
        if (hr_names_overlap(&names, &wildcard))
            HR_PUSH(pool, &wildcard.except, names.name);
    }
    if (wildcard.others || wildcard.uris.count) {
        const hr_pattern *leaf = hr_export_tree_attribute(tree, &(hr_attribute){.names = wildcard},
                                                          allowed_values(tree, &leaves, NULL));
        HR_PUSH(pool, &flat, hr_repeat(store, leaf, 0, HR_UNBOUNDED));
    }
    return flat;
}

/* Adds the names of the attributes whose demands a table cannot keep. */
static void find_entangled(hr_export_tree *tree, const hr_pattern *content, hr_strings *names)
{
    hr_pattern_list parts = {0};
    hr_pattern_parts(tree->pool, content, HR_SEQUENCE, &parts);
    hr_map seen = {0};
    size_t wildcards = 0;
    HR_EACH (i, &parts) {
        const hr_pattern *part = parts.at[i];
        const hr_pattern *inner = part->kind == HR_REPEAT ? part->parts[0] : part;
        if (inner->kind == HR_ATTRIBUTE) {
            const hr_name *name = declaration(tree, inner)->names.name;
            if (name
                    ? (inner == part || part->min <= 1) && hr_map_add(tree->pool, &seen, name->hash)
                    : part->nullable && part->max == HR_UNBOUNDED && !wildcards++)
                continue;
        }
        hr_pattern_list leaves = hr_pattern_distinct(tree->pool, part, HR_ATTRIBUTE);
        HR_EACH (j, &leaves) {
            const char *name = hr_label_base(&declaration(tree, leaves.at[j])->names);
            if (!hr_strings_contain(names, name))
                HR_PUSH(tree->pool, names, name);
        }
    }
}

void hr_export_tree_separate_attributes(hr_export_tree *tree)
{
    hr_rule *rule = &tree->model->rules.at[tree->rule];
    hr_patterns *store = tree->model->patterns;
    hr_strings entangled = {0};
    find_entangled(tree, rule->content, &entangled);
    if (entangled.count)
        hr_export_tree_note(tree, hr_format(tree->pool,
                                            "what depends on the attribute%s %s is not checked",
                                            entangled.count > 1 ? "s" : "",
                                            hr_words_list(tree->pool, &entangled, 4)));
    hr_pattern_list parts = hr_export_tree_flat_attributes(tree, rule->content);
    HR_PUSH(tree->pool, &parts,
            hr_export_tree_replace(tree, rule->content, HR_ATTRIBUTE, hr_empty(store)));
    rule->content = hr_pattern_arrange(tree->pool, tree->model, store, HR_SEQUENCE, &parts);
}

struct exclusion {
    hr_export_tree *tree;
    hr_names names;
    bool only_wildcards;
};

static const hr_pattern *without_names(void *user, const hr_pattern *pattern,
                                       const hr_pattern *const *parts)
{
    const struct exclusion *exclusion = user;
    hr_export_tree *tree = exclusion->tree;
    hr_model *model = tree->model;
    if (pattern->kind != HR_ATTRIBUTE ||
        (exclusion->only_wildcards && declaration(tree, pattern)->names.name))
        return hr_pattern_with(model->patterns, pattern, parts);
    hr_attribute attribute = *declaration(tree, pattern);
    hr_name_class names = hr_name_class_copy(tree->pool, &attribute.names);
    HR_EACH (i, &exclusion->names) {
        const hr_name *name = exclusion->names.at[i];
        if (!hr_name_class_has(&names, name->uri, name->local))
            continue;
        if (names.name)
            return hr_empty(model->patterns);
        HR_PUSH(tree->pool, &names.except, name);
    }
    attribute.names = names;
    return hr_export_tree_attribute(tree, &attribute, model->values.at[attribute.value]);
}

bool hr_export_tree_allows_ignored(const hr_export_tree *tree, const hr_pattern *content)
{
    const hr_model *model = tree->model;
    bool many = content->kind == HR_SEQUENCE;
    for (size_t i = 0; i < (many ? content->count : 1); i++) {
        const hr_pattern *part = many ? content->parts[i] : content;
        if (part->kind != HR_REPEAT || part->min > 0 || part->max != HR_UNBOUNDED ||
            part->parts[0]->kind != HR_ATTRIBUTE)
            continue;
        const hr_attribute *wildcard = declaration(tree, part->parts[0]);
        bool all = hr_value_is_any(model->values.at[wildcard->value]);
        HR_EACH (j, &model->ignored)
            all &= hr_name_class_has(&wildcard->names, model->ignored.at[j]->uri,
                                     model->ignored.at[j]->local);
        if (all)
            return true;
    }
    return false;
}

void hr_export_tree_exclude_ignored(hr_export_tree *tree)
{
    for (size_t i = 0; i < tree->model->rules.count && tree->model->ignored.count; i++) {
        hr_rule *rule = &tree->model->rules.at[i];
        if (!hr_export_tree_is_typed(tree, i) &&
            !hr_export_tree_allows_ignored(tree, rule->content))
            rule->content =
                hr_export_tree_rewrite(tree, rule->content, without_names,
                                       &(struct exclusion){tree, tree->model->ignored, false});
    }
}

static bool names_xsi(const hr_export_tree *tree, const hr_pattern *content)
{
    hr_pattern_list leaves = hr_pattern_distinct(tree->pool, content, HR_ATTRIBUTE);
    HR_EACH (i, &leaves) {
        const hr_name *name = declaration(tree, leaves.at[i])->names.name;
        if (hr_name_is(name, HR_XSI_URI, "type") || hr_name_is(name, HR_XSI_URI, "nil"))
            return true;
    }
    return false;
}

void hr_export_tree_exclude_xsi(hr_export_tree *tree)
{
    struct exclusion exclusion = {.tree = tree, .only_wildcards = true};
    HR_PUSH(tree->pool, &exclusion.names, hr_name_new(tree->pool, HR_XSI_URI, "type"));
    HR_PUSH(tree->pool, &exclusion.names, hr_name_new(tree->pool, HR_XSI_URI, "nil"));
    HR_EACH (i, &tree->model->ignored)
        HR_PUSH(tree->pool, &exclusion.names, tree->model->ignored.at[i]);
    for (size_t i = 0; i < tree->rules.count && tree->job->model->types.count; i++) {
        hr_rule *rule = &tree->model->rules.at[i];
        if (!rule->typing.type && (tree->rules.at[i].carries || names_xsi(tree, rule->content)))
            rule->content = hr_export_tree_rewrite(tree, rule->content, without_names, &exclusion);
    }
}

/* Whether a sentence can say all about the part: an optional attribute with any value. */
static bool is_unremarkable(const hr_model *model, const hr_pattern *part)
{
    if (part->kind != HR_REPEAT || part->min > 0 || part->parts[0]->kind != HR_ATTRIBUTE)
        return false;
    const hr_attribute *attribute = hr_attribute_in(model, part);
    return hr_value_is_any(model->values.at[attribute->value]) && !attribute->documentation &&
           !attribute->default_value && (attribute->names.name || part->max == HR_UNBOUNDED);
}

hr_pattern_list hr_export_tree_take_universal(hr_export_tree *tree)
{
    hr_model *model = tree->model;
    hr_pattern_list *parts = HR_ARRAY(tree->pool, hr_pattern_list, model->rules.count), taken = {0};
    hr_map holders = {0}; /* by part */
    size_t named = 0;
    for (size_t i = 0; i < model->rules.count && !model->types.count && !model->groups.count; i++) {
        if (!model->rules.at[i].names.name)
            continue;
        named++;
        hr_pattern_parts(tree->pool, model->rules.at[i].content, HR_SEQUENCE, &parts[i]);
        HR_EACH (j, &parts[i])
            if (is_unremarkable(model, parts[i].at[j]) &&
                (!j || parts[i].at[j] != parts[i].at[j - 1]))
                hr_map_slot(tree->pool, &holders, parts[i].at[j]->id)->number++;
    }
    for (size_t i = 0; i < model->rules.count && named >= FEWEST_HOLDERS; i++) {
        hr_pattern_list kept = {0};
        bool first = !taken.count;
        HR_EACH (j, &parts[i]) {
            const hr_slot *count = hr_map_find(&holders, parts[i].at[j]->id);
            if (!count || count->number < named)
                HR_PUSH(tree->pool, &kept, parts[i].at[j]);
            else if (first)
                HR_PUSH(tree->pool, &taken, parts[i].at[j]);
        }
        if (kept.count < parts[i].count)
            model->rules.at[i].content =
                hr_pattern_join(model->patterns, HR_SEQUENCE, kept.at, kept.count);
    }
    return taken;
}

bool hr_is_schema_hint(const hr_name *name)
{
    return hr_name_is(name, HR_XSI_URI, "schemaLocation") ||
           hr_name_is(name, HR_XSI_URI, "noNamespaceSchemaLocation");
}
