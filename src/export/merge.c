/* SPDX-License-Identifier: MIT */
/* XML Schema allows one type for each name in a content model, and a DTD one in all. */
#include "export/export_tree.h"

#include "base/hash.h"

struct merger {
    hr_export_tree *tree;
    HR_VEC(const hr_pattern *) contents; /* by given rule, as they were */
    HR_VEC(hr_rule_list) members;        /* by rule: the given ones that it unites, sorted */
    hr_map unions;                       /* by the hash of the members */
    hr_map targets;                      /* by rule, for the pattern at hand */
};

static int compare_rules(const void *a, const void *b)
{
    size_t x = *(const size_t *)a, y = *(const size_t *)b;
    return (x > y) - (x < y);
}

static const hr_name *name_of(const hr_export_tree *tree, size_t rule)
{
    return tree->rules.at[rule].carries ? NULL : tree->model->rules.at[rule].names.name;
}

static hr_rule_list members_of(struct merger *merger, const hr_rule_list *rules)
{
    hr_export_tree *tree = merger->tree;
    hr_rule_list members = {0};
    /* Subsets can be exponentially many; all the namesakes together are just one. */
    if (merger->members.count > 3 * merger->contents.count + 200) {
        HR_EACH (i, &merger->contents)
            if (hr_name_equal(name_of(tree, i), name_of(tree, rules->at[0])))
                HR_PUSH(tree->pool, &members, i);
        hr_export_tree_note(tree, "children of one name share their rule with all their namesakes");
        return members;
    }
    hr_map seen = {0};
    HR_EACH (i, rules) {
        const hr_rule_list *own = &merger->members.at[rules->at[i]];
        HR_EACH (j, own)
            if (hr_map_add(tree->pool, &seen, own->at[j]))
                HR_PUSH(tree->pool, &members, own->at[j]);
    }
    hr_sort(members.at, members.count, sizeof *members.at, compare_rules);
    return members;
}

static size_t union_of(struct merger *merger, const hr_rule_list *rules)
{
    hr_export_tree *tree = merger->tree;
    hr_rule_list members = members_of(merger, rules);
    uint64_t hash = 0;
    HR_EACH (i, &members)
        hash = hr_hash_mix(hash, members.at[i]);
    hr_slot *known = hr_map_slot(tree->pool, &merger->unions, hash);
    if (known->number)
        return known->number;
    size_t rule =
        hr_export_tree_add_rule(tree, &(hr_name_class){.name = name_of(tree, rules->at[0])});
    size_t current = tree->rule;
    known->number = tree->rule = rule;
    HR_PUSH(tree->pool, &merger->members, members);
    hr_pattern_list contents = {0};
    HR_EACH (i, &members) {
        HR_PUSH(tree->pool, &contents, merger->contents.at[members.at[i]]);
        HR_EACH (j, &tree->rules.at[members.at[i]].notes)
            hr_export_tree_note(tree, tree->rules.at[members.at[i]].notes.at[j]);
        const char **documentation = &tree->model->rules.at[rule].about.documentation;
        if (!*documentation)
            *documentation = tree->model->rules.at[members.at[i]].about.documentation;
    }
    tree->rule = current;
    tree->model->rules.at[rule].content = hr_factor_choice(&tree->simplifier, &contents);
    return rule;
}

static const hr_pattern *redirect(void *user, const hr_pattern *pattern,
                                  const hr_pattern *const *parts)
{
    struct merger *merger = user;
    const hr_slot *target =
        pattern->kind == HR_SYMBOL ? hr_map_find(&merger->targets, pattern->index) : NULL;
    hr_patterns *store = merger->tree->model->patterns;
    return target ? hr_pattern_leaf(store, HR_SYMBOL, target->number)
                  : hr_pattern_with(store, pattern, parts);
}

/* Whether the `count` rules of that name only ever stand together, as alternatives. */
static bool always_together(const hr_export_tree *tree, const hr_pattern *pattern,
                            const hr_name *name, size_t count)
{
    size_t here = 0;
    HR_EACH (i, pattern) {
        const hr_pattern *part = pattern->parts[i];
        here += part->kind == HR_SYMBOL && hr_name_equal(name_of(tree, part->index), name);
        if (!always_together(tree, part, name, count))
            return false;
    }
    return here == 0 || (pattern->kind == HR_CHOICE && here == count);
}

static bool have_one_type(const hr_export_tree *tree, const hr_rule_list *rules)
{
    HR_EACH (i, rules)
        if (hr_export_tree_body(tree, rules->at[i]) != hr_export_tree_body(tree, rules->at[0]))
            return false;
    return true;
}

/* Groups the rules by name, leaving out wildcards and names with one rule or one type. */
static hr_rule_list *namesakes(hr_export_tree *tree, const hr_rule_list *rules, size_t *count)
{
    hr_rule_list *groups = HR_ARRAY(tree->pool, hr_rule_list, rules->count);
    hr_map by_name = {0};
    HR_EACH (i, rules) {
        const hr_name *name = name_of(tree, rules->at[i]);
        if (!name)
            continue;
        hr_slot *first = hr_map_slot(tree->pool, &by_name, name->hash);
        first->number = first->number ? first->number : i + 1;
        HR_PUSH(tree->pool, &groups[first->number - 1], rules->at[i]);
    }
    *count = 0;
    HR_EACH (i, rules)
        if (!have_one_type(tree, &groups[i]))
            groups[(*count)++] = groups[i];
    return groups;
}

static void unite(struct merger *merger, const hr_rule_list *group)
{
    size_t target = union_of(merger, group);
    HR_EACH (i, group)
        hr_map_slot(merger->tree->pool, &merger->targets, group->at[i])->number = target;
}

static const hr_pattern *merge_in(struct merger *merger, const hr_pattern *pattern)
{
    hr_export_tree *tree = merger->tree;
    hr_pattern_list leaves = hr_pattern_distinct(tree->pool, pattern, HR_SYMBOL);
    hr_rule_list rules = {0};
    HR_EACH (i, &leaves)
        HR_PUSH(tree->pool, &rules, leaves.at[i]->index);
    size_t count;
    const hr_rule_list *groups = namesakes(tree, &rules, &count);
    merger->targets = (hr_map){0};
    for (size_t i = 0; i < count; i++) {
        const hr_name *name = name_of(tree, groups[i].at[0]);
        if (!always_together(tree, pattern, name, groups[i].count))
            hr_export_tree_note(
                tree,
                hr_format(tree->pool, "each %s may follow any of its rules here", name->local));
        unite(merger, &groups[i]);
    }
    return count ? hr_export_tree_rewrite(tree, pattern, redirect, merger) : pattern;
}

static struct merger new_merger(hr_export_tree *tree)
{
    struct merger merger = {.tree = tree};
    HR_EACH (i, &tree->model->rules) {
        hr_rule_list self = {0};
        HR_PUSH(tree->pool, &self, i);
        HR_PUSH(tree->pool, &merger.members, self);
        HR_PUSH(tree->pool, &merger.contents, tree->model->rules.at[i].content);
    }
    return merger;
}

void hr_export_tree_merge_siblings(hr_export_tree *tree)
{
    hr_model *model = tree->model;
    struct merger merger = new_merger(tree);
    tree->rule = 0;
    model->start = merge_in(&merger, model->start);
    HR_EACH (i, &model->rules) {
        if (hr_export_tree_is_typed(tree, i))
            continue;
        tree->rule = i;
        const hr_pattern *content = merge_in(&merger, model->rules.at[i].content);
        model->rules.at[i].content = content;
    }
    hr_export_tree_tidy(tree);
}

static const hr_pattern *merge_choice(void *user, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    struct merger *merger = user;
    hr_export_tree *tree = merger->tree;
    const hr_pattern *whole = hr_pattern_with(tree->model->patterns, pattern, parts);
    if (whole->kind != HR_CHOICE)
        return whole;
    hr_rule_list rules = {0};
    HR_EACH (i, whole)
        if (whole->parts[i]->kind == HR_SYMBOL)
            HR_PUSH(tree->pool, &rules, whole->parts[i]->index);
    size_t count;
    const hr_rule_list *groups = namesakes(tree, &rules, &count);
    merger->targets = (hr_map){0};
    for (size_t i = 0; i < count; i++)
        unite(merger, &groups[i]);
    const hr_pattern **merged = hr_copy(tree->pool, whole->parts, whole->count, sizeof *merged);
    HR_EACH (i, whole)
        merged[i] = merged[i]->count ? merged[i] : redirect(merger, merged[i], NULL);
    return hr_pattern_with(tree->model->patterns, whole, merged);
}

void hr_export_tree_merge_alternatives(hr_export_tree *tree)
{
    struct merger merger = new_merger(tree);
    tree->rule = 0;
    tree->model->start = hr_export_tree_rewrite(tree, tree->model->start, merge_choice, &merger);
    hr_export_tree_rewrite_all(tree, merge_choice, &merger);
    if (merger.unions.count)
        hr_export_tree_tidy(tree);
}

void hr_export_tree_merge_namesakes(hr_export_tree *tree)
{
    struct merger merger = new_merger(tree);
    hr_rule_list rules = {0};
    HR_EACH (i, &tree->model->rules)
        HR_PUSH(tree->pool, &rules, i);
    size_t count;
    const hr_rule_list *groups = namesakes(tree, &rules, &count);
    for (size_t i = 0; i < count; i++) {
        unite(&merger, &groups[i]);
        tree->rule = tree->model->rules.count - 1;
        hr_export_tree_note(tree,
                            "the element has several rules, and may follow any of them anywhere");
    }
    hr_export_tree_rewrite_all(tree, redirect, &merger);
    tree->model->start = hr_export_tree_rewrite(tree, tree->model->start, redirect, &merger);
    hr_export_tree_tidy(tree);
}
