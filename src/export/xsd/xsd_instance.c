/* SPDX-License-Identifier: MIT */
/* To a rule that is not typed, xsi:nil and xsi:type are attributes like any other. A schema cannot
 * declare them: it allows the one with `nillable`, and the other with types that extend the
 * element's own. */
#include "export/xsd/xsd.h"
#include "pattern/derive.h"

#include "base/hash.h"

#include <string.h>

static const hr_value *value_if_named(const hr_model *model, const hr_pattern *leaf,
                                      const char *local)
{
    if (leaf->kind != HR_ATTRIBUTE)
        return NULL;
    const hr_attribute *attribute = &model->attributes.at[leaf->index];
    return hr_name_is(attribute->names.name, HR_XSI_URI, local) ? model->values.at[attribute->value]
                                                                : NULL;
}

static bool accepts_either(const hr_value *value, const char *a, const char *b)
{
    return value && (hr_value_has(value, a) || hr_value_has(value, b));
}

static bool says_nil(void *user, const hr_pattern *leaf)
{
    return accepts_either(value_if_named(user, leaf, "nil"), "true", "1");
}

static bool denies_nil(void *user, const hr_pattern *leaf)
{
    return accepts_either(value_if_named(user, leaf, "nil"), "false", "0");
}

static const hr_pattern *unless_nil(void *user, const hr_pattern *leaf)
{
    hr_model *model = user;
    if (!value_if_named(model, leaf, "nil"))
        return leaf;
    return denies_nil(model, leaf) ? hr_empty(model->patterns) : hr_nothing(model->patterns);
}

void hr_xsd_fit_nil(hr_export_tree *tree)
{
    hr_model *model = tree->model;
    hr_patterns *store = model->patterns;
    hr_rule *rule = &model->rules.at[tree->rule];
    const hr_pattern *plain = hr_pattern_map(store, rule->content, unless_nil, model);
    if (plain == rule->content)
        return;
    const hr_pattern *nilled = hr_derive_attribute(store, rule->content, says_nil, model);
    const hr_pattern *children = hr_export_tree_replace(tree, plain, HR_ATTRIBUTE, hr_empty(store));
    if (hr_pattern_has(nilled, HR_SYMBOL) || hr_pattern_has(nilled, HR_TEXT))
        hr_export_tree_note(tree, "narrower than the model: with xsi:nil an element must be empty");
    /* A nilled element has the attributes of its type, so those must cover it. */
    hr_pattern_list parts = hr_export_tree_flat_attributes(tree, nilled), both = {0};
    HR_PUSH(tree->pool, &parts, plain->kind == HR_NOTHING ? hr_empty(store) : children);
    HR_PUSH(tree->pool, &both,
            hr_export_tree_rewrite(tree, plain, hr_simple_rebuild, &tree->simplifier));
    if (nilled->kind != HR_NOTHING)
        HR_PUSH(tree->pool, &both, hr_simple_join(&tree->simplifier, HR_SEQUENCE, &parts));
    if (plain->kind == HR_NOTHING || nilled->kind == HR_NOTHING ||
        hr_derive_attribute(store, rule->content, denies_nil, model)->kind == HR_NOTHING)
        hr_export_tree_note(tree, "xsi:nil may be true, false or absent");
    hr_attribute nil = {.names.name = hr_name_new(tree->pool, HR_XSI_URI, "nil")};
    const hr_pattern *mark = hr_export_tree_attribute(tree, &nil, hr_value_any(tree->pool));
    rule->content = hr_pattern_pair(store, HR_SEQUENCE, hr_repeat(store, mark, 0, 1),
                                    hr_factor_choice(&tree->simplifier, &both));
}

void hr_xsd_drop_xsi_type(hr_export_tree *tree)
{
    hr_rule *rule = &tree->model->rules.at[tree->rule];
    const hr_pattern *plain = tree->model->types.count
                                  ? hr_without_xsi_type(tree->pool, tree->model, rule->content)
                                  : rule->content;
    if (plain == rule->content || plain->kind == HR_NOTHING)
        return;
    rule->content = plain;
    hr_export_tree_note(tree,
                        "narrower than the model: it has a type of its own, and so no xsi:type");
}

/* The names that xsi:type may have. False if they cannot be listed. */
static bool add_aliases(hr_export_tree *tree, const hr_pattern *pattern, hr_names *aliases)
{
    hr_pattern_list leaves = hr_pattern_distinct(tree->pool, pattern, HR_ATTRIBUTE);
    HR_EACH (i, &leaves) {
        const hr_value *value = value_if_named(tree->model, leaves.at[i], "type");
        if (value && !hr_value_is_enumeration(value))
            return false;
        for (size_t j = 0; value && j < value->count; j++) {
            HR_EACH (k, &value->forms[j].literals) {
                hr_name name = hr_type_name(tree->pool, value->forms[j].literals.at[k]);
                if (!name.local)
                    return false;
                HR_PUSH(tree->pool, aliases, hr_name_new(tree->pool, name.uri, name.local));
            }
        }
    }
    return true;
}

static size_t leader(size_t *leaders, size_t rule)
{
    while (leaders[rule] != rule)
        rule = leaders[rule] = leaders[leaders[rule]];
    return rule;
}

bool hr_xsd_share_aliases(hr_export_tree *tree)
{
    hr_model *model = tree->model;
    size_t *leaders = HR_ARRAY(tree->pool, size_t, model->rules.count);
    hr_pattern_list *contents = HR_ARRAY(tree->pool, hr_pattern_list, model->rules.count);
    hr_map users = {0};
    HR_EACH (i, &model->rules) {
        hr_names aliases = {0};
        leaders[i] = i;
        if (!model->rules.at[i].names.name ||
            !add_aliases(tree, model->rules.at[i].content, &aliases))
            continue;
        HR_EACH (j, &aliases) {
            if (strcmp(aliases.at[j]->uri, HR_XSD_URI) == 0)
                continue;
            hr_slot *user = hr_map_slot(tree->pool, &users, aliases.at[j]->hash);
            user->number = user->number ? user->number : i + 1;
            leaders[leader(leaders, i)] = leader(leaders, user->number - 1);
        }
    }
    HR_EACH (i, &model->rules)
        HR_PUSH(tree->pool, &contents[leader(leaders, i)], model->rules.at[i].content);
    bool changed = false;
    HR_EACH (i, &model->rules) {
        hr_pattern_list *all = &contents[leader(leaders, i)];
        if (all->count > 1)
            all->at[0] = hr_factor_choice(&tree->simplifier, all);
        all->count = 1;
        if (model->rules.at[i].content != all->at[0]) {
            tree->rule = i;
            hr_export_tree_note(tree,
                                "it has one type with all that share a value of xsi:type with it");
            model->rules.at[i].content = all->at[0];
            changed = true;
        }
    }
    return changed;
}

void hr_xsd_take_instance_attributes(hr_export_tree *tree, hr_pattern_list *attributes,
                                     hr_xsd_rule *rule)
{
    size_t kept = 0;
    HR_EACH (i, attributes) {
        const hr_pattern *part = attributes->at[i], *leaf = part->count ? part->parts[0] : part;
        const hr_name *name = tree->model->attributes.at[leaf->index].names.name;
        if (!name || strcmp(name->uri, HR_XSI_URI) != 0) {
            attributes->at[kept++] = part;
            continue;
        }
        rule->nillable |= strcmp(name->local, "nil") == 0;
        bool type = strcmp(name->local, "type") == 0;
        if (type ? !add_aliases(tree, leaf, &rule->aliases)
                 : strcmp(name->local, "nil") != 0 && !hr_is_schema_hint(name))
            hr_export_tree_note(tree,
                                hr_format(tree->pool,
                                          "narrower than the model: a schema cannot declare xsi:%s",
                                          name->local));
        if (!part->nullable)
            hr_export_tree_note(tree, hr_format(tree->pool, "xsi:%s may be left out", name->local));
    }
    attributes->count = kept;
}

void hr_xsd_fit_builtin_aliases(hr_xsd *xsd)
{
    hr_export_tree *tree = xsd->tree;
    hr_xsd_rule *rule = &xsd->rules.at[tree->rule];
    const hr_pattern *content = tree->model->rules.at[tree->rule].content;
    /* A built-in type can only stand in for another, or for none. So can a type of the model's. */
    if (content->kind == HR_VALUE && !tree->model->types.count &&
        hr_xsd_builtin(xsd->pool, tree->model->values.at[content->index]))
        return;
    HR_EACH (i, &rule->aliases)
        rule->untyped |=
            tree->model->types.count || strcmp(rule->aliases.at[i]->uri, HR_XSD_URI) == 0;
    if (rule->untyped)
        hr_export_tree_note(tree,
                            "its content is not checked, so that xsi:type can name its types");
}

void hr_xsd_write_aliases(hr_xsd *xsd, const hr_xsd_task *task)
{
    const hr_xsd_rule *rule = &xsd->rules.at[task->index];
    bool simple = hr_xsd_halves(xsd, rule->content, NULL)->kind == HR_VALUE;
    HR_EACH (i, &rule->aliases) {
        const hr_name *alias = rule->aliases.at[i];
        if (strcmp(alias->uri, HR_XSD_URI) == 0 ||
            !hr_map_add(xsd->pool, &xsd->named, hr_hash_mix(HR_XSD_ALIASES, alias->hash)))
            continue;
        hr_xsd_file *file = hr_xsd_file_for(xsd, alias->uri);
        hr_print_open(&file->xml, "xs:complexType");
        hr_print_attribute(&file->xml, "name", alias->local);
        hr_print_attribute(&file->xml, "mixed", rule->mixed ? "true" : NULL);
        hr_print_open(&file->xml, simple ? "xs:simpleContent" : "xs:complexContent");
        hr_print_empty(&file->xml, "xs:extension", "base",
                       hr_xsd_type_name(xsd, file, task->index));
        hr_print_close(&file->xml);
        hr_print_close(&file->xml);
    }
}
