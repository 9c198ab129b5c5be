/* SPDX-License-Identifier: MIT */
/* A wildcard of XML Schema chooses by namespace alone, and either skips what it matches or, if it
 * is lax, checks the global elements in it. */
#include "export/xsd/xsd.h"

#include <string.h>

static bool can_be_listed(const char *uri)
{
    return *uri != '#' && !strpbrk(uri, " \t\r\n");
}

/* The least class of a wildcard that holds these names, in the file for `uri`. It has no
 * exceptions. */
static hr_name_class widened_in(const hr_xsd *xsd, const hr_name_class *names, const char *uri)
{
    hr_name_class wider = {.others = names->others};
    if (names->others && hr_strings_contain(&names->uris, "") &&
        hr_strings_contain(&names->uris, uri)) {
        HR_PUSH(xsd->pool, &wider.uris, "");
        if (*uri)
            HR_PUSH(xsd->pool, &wider.uris, uri);
    }
    for (size_t i = 0; !names->others && i < names->uris.count; i++) {
        if (!can_be_listed(names->uris.at[i]))
            return (hr_name_class){.others = true};
        HR_PUSH(xsd->pool, &wider.uris, names->uris.at[i]);
    }
    return wider;
}

/* The same in the current rule. */
static hr_name_class widened(const hr_xsd *xsd, const hr_name_class *names)
{
    return widened_in(xsd, names, xsd->rules.at[xsd->tree->rule].uri);
}

const char *hr_xsd_namespaces(const hr_xsd *xsd, const hr_name_class *names, const char *uri)
{
    hr_name_class wider = widened_in(xsd, names, uri);
    if (wider.others)
        return wider.uris.count ? "##other" : "##any";
    hr_text list = {.pool = xsd->pool};
    HR_EACH (i, &wider.uris)
        hr_text_printf(&list, "%s%s", i ? " " : "",
                       *wider.uris.at[i] ? wider.uris.at[i] : "##local");
    return list.bytes;
}

static const hr_name_class *names_of(const hr_xsd *xsd, const hr_pattern *leaf)
{
    const hr_model *model = xsd->tree->model;
    leaf = leaf->kind == HR_REPEAT ? leaf->parts[0] : leaf;
    return leaf->kind == HR_SYMBOL ? &model->rules.at[leaf->index].names
                                   : &model->attributes.at[leaf->index].names;
}

static bool has_name(const hr_xsd *xsd, const hr_pattern_list *leaves, const hr_name *name)
{
    HR_EACH (i, leaves)
        if (hr_name_class_has(names_of(xsd, leaves->at[i]), name->uri, name->local))
            return true;
    return false;
}

bool hr_xsd_is_wider(const hr_xsd *xsd, const hr_name_class *names, const hr_pattern_list *declared)
{
    hr_name_class wider = widened(xsd, names);
    bool exact = wider.others == names->others && wider.uris.count == names->uris.count;
    HR_EACH (i, &names->except)
        exact &= strcmp(names->except.at[i]->uri, HR_XSI_URI) == 0 ||
                 has_name(xsd, declared, names->except.at[i]);
    return !exact;
}

void hr_xsd_note_wider(hr_xsd *xsd)
{
    hr_export_tree_note(xsd->tree, "a wildcard allows names that the model leaves out");
}

static bool is_global(const hr_xsd *xsd, const hr_pattern *leaf)
{
    return xsd->tree->rules.at[leaf->index].global;
}

/* The leaf and the rules at any depth below it, without the global ones and what is below those. */
static hr_pattern_list descendants(const hr_xsd *xsd, const hr_pattern *leaf)
{
    hr_pattern_list all = {0};
    hr_map seen = {0};
    hr_map_add(xsd->pool, &seen, leaf->index);
    HR_PUSH(xsd->pool, &all, leaf);
    HR_EACH (i, &all) {
        hr_pattern_list children = hr_pattern_distinct(
            xsd->pool, xsd->tree->model->rules.at[all.at[i]->index].content, HR_SYMBOL);
        HR_EACH (j, &children)
            if (!is_global(xsd, children.at[j]) &&
                hr_map_add(xsd->pool, &seen, children.at[j]->index))
                HR_PUSH(xsd->pool, &all, children.at[j]);
    }
    return all;
}

/* Whether together they have every name, but for those of xsi attributes. */
static bool covers_all(const hr_xsd *xsd, const hr_pattern_list *leaves)
{
    hr_name_class all = {0};
    HR_EACH (i, leaves)
        if (!names_of(xsd, leaves->at[i])->name)
            all = hr_either_wildcard(xsd->pool, &all, names_of(xsd, leaves->at[i]));
    bool covered = all.others && !all.uris.count;
    HR_EACH (i, &all.except)
        covered &= strcmp(all.except.at[i]->uri, HR_XSI_URI) == 0 ||
                   has_name(xsd, leaves, all.except.at[i]);
    return covered;
}

static bool is_star(const hr_pattern *pattern)
{
    return pattern->kind == HR_REPEAT && pattern->nullable && pattern->max == HR_UNBOUNDED;
}

/* Whether any attributes, any text and children of any name may stand in any order. */
static bool is_open(const hr_xsd *xsd, const hr_pattern *content)
{
    const hr_model *model = xsd->tree->model;
    hr_pattern_list attributes = {0}, parts = {0}, children = {0};
    const hr_pattern *rest = hr_pattern_split(xsd->pool, model->patterns, content, &attributes);
    HR_EACH (i, &attributes) {
        const hr_pattern *part = attributes.at[i];
        if (!is_star(part) || part->parts[0]->kind != HR_ATTRIBUTE ||
            !hr_value_is_any(model->values.at[model->attributes.at[part->parts[0]->index].value]))
            return false;
    }
    if (is_star(rest))
        hr_pattern_parts(xsd->pool, rest->parts[0], HR_CHOICE, &parts);
    bool text = false;
    HR_EACH (i, &parts) {
        text |= parts.at[i]->kind == HR_TEXT;
        if (parts.at[i]->kind == HR_SYMBOL)
            HR_PUSH(xsd->pool, &children, parts.at[i]);
    }
    return text && covers_all(xsd, &attributes) && covers_all(xsd, &children);
}

/* Decides whether the wildcard is lax, and notes what it leaves unchecked. */
static void judge(hr_xsd *xsd, const hr_pattern *leaf, const hr_pattern_list *absorbed)
{
    if (hr_xsd_is_wider(xsd, names_of(xsd, leaf), absorbed))
        hr_xsd_note_wider(xsd);
    if (hr_export_tree_is_typed(xsd->tree, leaf->index))
        return;
    hr_pattern_list below = descendants(xsd, leaf);
    bool lax = true, open = true, meets_global = false;
    HR_EACH (i, &below) {
        const hr_pattern *content = xsd->tree->model->rules.at[below.at[i]->index].content;
        hr_pattern_list children = hr_pattern_distinct(xsd->pool, content, HR_SYMBOL);
        HR_EACH (j, &children)
            meets_global |= is_global(xsd, children.at[j]);
        for (size_t j = 0; j < xsd->tree->rules.count && lax; j++)
            lax =
                !xsd->tree->rules.at[j].global ||
                !hr_names_overlap(names_of(xsd, below.at[i]), &xsd->tree->model->rules.at[j].names);
        open = open && is_open(xsd, content);
    }
    meets_global |= absorbed->count > 0;
    xsd->rules.at[leaf->index].lax = lax && meets_global;
    if (!open || (meets_global && !lax))
        hr_export_tree_note(xsd->tree, "what a wildcard's element holds is not checked");
}

/* By rule: one of the rules that, through a chain of wildcards, have a name in common with it. */
static hr_map find_rivals(const hr_xsd *xsd, const hr_pattern_list *leaves)
{
    hr_name_class *classes = HR_ARRAY(xsd->pool, hr_name_class, leaves->count);
    size_t *teams = HR_ARRAY(xsd->pool, size_t, leaves->count);
    HR_EACH (i, leaves) {
        const hr_name_class *names = names_of(xsd, leaves->at[i]);
        classes[i] = names->name ? *names : widened(xsd, names);
        teams[i] = i;
    }
    HR_EACH (i, leaves) {
        for (size_t j = 0; !classes[i].name && j < leaves->count; j++) {
            size_t from = teams[j], to = teams[i];
            if (from != to && hr_names_overlap(&classes[i], &classes[j]))
                HR_EACH (k, leaves)
                    teams[k] = teams[k] == from ? to : teams[k];
        }
    }
    hr_map rivals = {0};
    HR_EACH (i, leaves)
        hr_map_slot(xsd->pool, &rivals, leaves->at[i]->index)->number = leaves->at[teams[i]]->index;
    return rivals;
}

/* One wildcard for the team. The global elements in it go to `globals`: a lax wildcard checks
 * those. */
static const hr_pattern *absorb(hr_xsd *xsd, const hr_pattern_list *team, hr_pattern_list *globals)
{
    hr_export_tree *tree = xsd->tree;
    hr_name_class names = {0};
    hr_pattern_list contents = {0};
    HR_EACH (i, team)
        if (!names_of(xsd, team->at[i])->name)
            names = hr_either_wildcard(xsd->pool, &names, names_of(xsd, team->at[i]));
    HR_EACH (i, team) {
        const hr_name *name = names_of(xsd, team->at[i])->name;
        if (is_global(xsd, team->at[i])) {
            HR_PUSH(xsd->pool, globals, team->at[i]);
            continue;
        }
        HR_PUSH(xsd->pool, &contents, tree->model->rules.at[team->at[i]->index].content);
        hr_names except = {0};
        HR_EACH (j, &names.except)
            if (!hr_name_equal(names.except.at[j], name))
                HR_PUSH(xsd->pool, &except, names.except.at[j]);
        names.except = except;
        if (name && !hr_name_class_has(&names, name->uri, name->local))
            names = widened(xsd, &(hr_name_class){.others = true});
    }
    size_t rule = hr_export_tree_add_rule(tree, &names);
    HR_PUSH(xsd->pool, &xsd->rules, (hr_xsd_rule){.uri = xsd->uri});
    tree->model->rules.at[rule].content =
        hr_pattern_join(tree->model->patterns, HR_CHOICE, contents.at, contents.count);
    return hr_pattern_leaf(tree->model->patterns, HR_SYMBOL, rule);
}

static const hr_pattern *replace_rival(void *user, const hr_pattern *leaf)
{
    const hr_pattern *wildcard = hr_map_get(user, leaf->index);
    return wildcard ? wildcard : leaf;
}

static bool is_plain_set(const hr_pattern *children)
{
    const hr_pattern *set = children->kind == HR_REPEAT ? children->parts[0] : children;
    HR_EACH (i, set)
        if (set->parts[i]->kind != HR_SYMBOL)
            return false;
    return set->kind == HR_CHOICE;
}

const hr_pattern *hr_xsd_fit_wildcards(hr_xsd *xsd, const hr_pattern *children)
{
    hr_pattern_list leaves = hr_pattern_distinct(xsd->pool, children, HR_SYMBOL);
    hr_map rivals = find_rivals(xsd, &leaves), replacements = {0};
    bool apart = hr_is_deterministic(xsd->tree, children, &rivals);
    HR_EACH (i, &leaves) {
        const hr_pattern *leaf = leaves.at[i];
        if (names_of(xsd, leaf)->name || hr_map_get(&replacements, leaf->index))
            continue;
        hr_pattern_list team = {0}, globals = {0};
        for (size_t j = 0; !apart && j < leaves.count; j++)
            if (hr_map_find(&rivals, leaves.at[j]->index)->number ==
                hr_map_find(&rivals, leaf->index)->number)
                HR_PUSH(xsd->pool, &team, leaves.at[j]);
        if (team.count > 1) {
            leaf = absorb(xsd, &team, &globals);
            HR_EACH (j, &team)
                hr_map_slot(xsd->pool, &replacements, team.at[j]->index)->constant = leaf;
            if (!is_plain_set(children))
                hr_export_tree_note(xsd->tree,
                                    "a wildcard stands in for the children that it overlaps");
        }
        judge(xsd, leaf, &globals);
    }
    return hr_pattern_map(xsd->tree->model->patterns, children, replace_rival, &replacements);
}
