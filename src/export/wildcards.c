/* SPDX-License-Identifier: MIT */
/* XML Schema's lax and strict wildcards. A model spells one out as a choice of the global elements
 * that it admits and a rule for all other names. This folds such a choice up again. */
#include "export/export_tree.h"

#include <assert.h>

struct folding {
    hr_export_tree *tree;
    hr_map globals; /* by name: the rule, plus one */
    hr_map done;    /* by pattern */
};

/* A name has one global declaration. */
static bool make_global(struct folding *folding, size_t rule)
{
    hr_export_tree *tree = folding->tree;
    const hr_name *name = tree->model->rules.at[rule].names.name;
    hr_slot *slot = hr_map_slot(tree->pool, &folding->globals, name->hash);
    slot->number = slot->number ? slot->number : rule + 1;
    return tree->rules.at[rule].global = slot->number == rule + 1;
}

static const hr_pattern *fold_choice(struct folding *folding, const hr_pattern *choice)
{
    hr_export_tree *tree = folding->tree;
    const hr_model *model = tree->model;
    hr_map admitted = {0};
    assert(model->rules.at);
    HR_EACH (i, choice) {
        const hr_rule *rule =
            choice->parts[i]->kind == HR_SYMBOL ? &model->rules.at[choice->parts[i]->index] : NULL;
        for (size_t j = 0; rule && rule->typing.undeclared && j < rule->names.except.count; j++)
            hr_map_add(tree->pool, &admitted, rule->names.except.at[j]->hash);
    }
    hr_pattern_list kept = {0};
    HR_EACH (i, choice) {
        const hr_pattern *part = choice->parts[i];
        const hr_name *name =
            part->kind == HR_SYMBOL ? model->rules.at[part->index].names.name : NULL;
        if (!name || !hr_map_find(&admitted, name->hash) || !make_global(folding, part->index))
            HR_PUSH(tree->pool, &kept, part);
    }
    return hr_pattern_join(model->patterns, HR_CHOICE, kept.at, kept.count);
}

static const hr_pattern *fold(void *user, const hr_pattern *pattern, const hr_pattern *const *parts)
{
    struct folding *folding = user;
    const hr_pattern *whole = hr_pattern_with(folding->tree->model->patterns, pattern, parts);
    if (whole->kind != HR_CHOICE)
        return whole;
    const hr_pattern *folded = hr_map_get(&folding->done, whole->id);
    if (!folded) {
        folded = fold_choice(folding, whole);
        hr_map_slot(folding->tree->pool, &folding->done, whole->id)->constant = folded;
    }
    return folded;
}

void hr_export_tree_fold_wildcards(hr_export_tree *tree)
{
    hr_model *model = tree->model;
    struct folding folding = {.tree = tree};
    hr_pattern_list roots = hr_pattern_distinct(tree->pool, model->start, HR_SYMBOL);
    HR_EACH (i, &roots)
        if (model->rules.at[roots.at[i]->index].names.name)
            make_global(&folding, roots.at[i]->index);
    hr_export_tree_rewrite_all(tree, fold, &folding);
    HR_EACH (i, &model->groups)
        model->groups.at[i].pattern =
            hr_export_tree_rewrite(tree, model->groups.at[i].pattern, fold, &folding);
    HR_EACH (i, &model->rules)
        if (model->rules.at[i].typing.undeclared)
            model->rules.at[i].names.except = (hr_names){0};
}
