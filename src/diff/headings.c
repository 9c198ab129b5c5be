/* SPDX-License-Identifier: MIT */
/* Which part of a schema a change was made in, and what people call that part. */
#include "base/hash.h"
#include "diff/study.h"
#include "model/rewrite.h"

#include <string.h>

static bool is_called(const hr_type *type, const char *cast)
{
    const char *local = hr_type_local(cast);
    size_t length = local == cast ? 0 : (size_t)(local - cast) - 2;
    return strcmp(type->name->local, local) == 0 && strlen(type->name->uri) == length &&
           strncmp(type->name->uri, cast + (length > 0), length) == 0;
}

hr_holder hr_holder_of(const hr_model *model, size_t rule, const char *cast)
{
    const hr_rule *own = &model->rules.at[rule];
    const hr_dispatch *dispatch = own->typing.dispatch;
    const hr_type *type = own->typing.type;
    for (size_t i = 0; cast && dispatch && i < dispatch->cases.count; i++)
        if (is_called(dispatch->cases.at[i], cast))
            type = dispatch->cases.at[i];
    return (hr_holder){rule, type, type ? type->content : own->content};
}

hr_locus hr_locus_of(const hr_study *study, hr_diff_side first, hr_counterparts use)
{
    return (hr_locus){{hr_holder_of(study->models[0], use.rules[first], use.type),
                       hr_holder_of(study->models[1], use.rules[!first], use.type)},
                      use.type};
}

const hr_pattern_list *hr_study_leaves(hr_study *study, hr_diff_side side,
                                       const hr_pattern *content)
{
    return hr_pattern_cached_leaves(study->pool, &study->leaves[side], content);
}

const hr_name_class *hr_names_of_leaf(const hr_model *model, const hr_pattern *leaf)
{
    return leaf->kind == HR_SYMBOL      ? &model->rules.at[leaf->index].names
           : leaf->kind == HR_ATTRIBUTE ? &model->attributes.at[leaf->index].names
                                        : NULL;
}

static bool is_item(const hr_model *model, const hr_pattern *leaf, const hr_item *item)
{
    return item->name && leaf->kind == (item->kind == HR_NODE_ELEMENT ? HR_SYMBOL : HR_ATTRIBUTE) &&
           hr_name_equal(hr_names_of_leaf(model, leaf)->name, item->name);
}

const hr_pattern *hr_find_item(hr_study *study, hr_diff_side side, const hr_pattern *content,
                               const hr_item *item)
{
    const hr_pattern_list *leaves = hr_study_leaves(study, side, content);
    HR_EACH (i, leaves)
        if (is_item(study->models[side], leaves->at[i], item))
            return leaves->at[i];
    return NULL;
}

unsigned hr_leaf_kinds(hr_study *study, hr_diff_side side, const hr_pattern *content)
{
    const hr_pattern_list *leaves = hr_study_leaves(study, side, content);
    unsigned kinds = 0;
    HR_EACH (i, leaves)
        kinds |= 1U << leaves->at[i]->kind;
    return kinds;
}

bool hr_is_required(hr_study *study, hr_diff_side side, const hr_pattern *content,
                    const hr_item *item)
{
    if (content->nullable || !content->count)
        return is_item(study->models[side], content, item);
    bool choice = content->kind == HR_CHOICE;
    HR_EACH (i, content)
        if (hr_is_required(study, side, content->parts[i], item) != choice)
            return !choice;
    return choice;
}

bool hr_is_own_label(const char *label)
{
    return label && strncmp(label, "xs:", 3) != 0;
}

static const char *label_of(const hr_holder *holder)
{
    return holder->type && hr_is_own_label(holder->type->about.label) ? holder->type->about.label
                                                                      : NULL;
}

const char *hr_element_in_words(hr_study *study, hr_diff_side side, size_t rule)
{
    const hr_name *name = study->models[side]->rules.at[rule].names.name;
    return name ? hr_format(study->pool, "<%s>", name->local) : "any element";
}

static bool has_leaf(hr_study *study, hr_diff_side side, const hr_pattern *content,
                     hr_pattern_kind kind, size_t index)
{
    const hr_pattern_list *leaves = hr_study_leaves(study, side, content);
    HR_EACH (i, leaves)
        if (leaves->at[i]->kind == kind && leaves->at[i]->index == index)
            return true;
    return false;
}

static bool has_child(hr_study *study, hr_diff_side side, const hr_pattern *content,
                      const hr_locus *locus)
{
    return has_leaf(study, side, content, HR_SYMBOL, locus->holders[side].rule);
}

/* The new version's types or elements in which it stands, as it did in the old. */
static hr_strings parents_of(hr_study *study, const hr_locus *locus)
{
    const hr_model *old = study->models[HR_DIFF_A], *new = study->models[HR_DIFF_B];
    hr_strings parents = {0};
    hr_map names = {0};
    HR_EACH (i, &old->rules)
        if (old->rules.at[i].names.name &&
            has_child(study, HR_DIFF_A, hr_holder_of(old, i, NULL).content, locus))
            hr_map_add(study->pool, &names, old->rules.at[i].names.name->hash);
    HR_EACH (i, &new->rules) {
        const hr_name *name = new->rules.at[i].names.name;
        hr_holder holder = hr_holder_of(new, i, NULL);
        if (!name || !hr_map_find(&names, name->hash) ||
            !has_child(study, HR_DIFF_B, holder.content, locus))
            continue;
        while (holder.type && holder.type->base &&
               hr_is_own_label(holder.type->base->about.label) &&
               has_child(study, HR_DIFF_B, holder.type->base->content, locus))
            holder.type = holder.type->base;
        const char *words =
            label_of(&holder) ? label_of(&holder) : hr_element_in_words(study, HR_DIFF_B, i);
        if (!hr_strings_contain(&parents, words))
            HR_PUSH(study->pool, &parents, words);
    }
    hr_sort(parents.at, parents.count, sizeof *parents.at, hr_compare_strings);
    return parents;
}

hr_heading hr_element_heading(hr_study *study, const hr_locus *locus)
{
    const hr_model *model = study->models[HR_DIFF_B];
    size_t rule = locus->holders[HR_DIFF_B].rule;
    const hr_rule *own = &model->rules.at[rule];
    hr_heading heading = {.name = hr_element_in_words(study, HR_DIFF_B, rule), .about = own->about};
    HR_EACH (i, &model->rules)
        heading.ambiguous |=
            i != rule && hr_name_equal(model->rules.at[i].names.name, own->names.name);
    hr_strings parents = heading.ambiguous ? parents_of(study, locus) : (hr_strings){0};
    if (parents.count)
        heading.name = hr_format(study->pool, "%s in %s", heading.name,
                                 hr_list_words(study->pool, parents.at, parents.count, 2));
    return heading;
}

static uint64_t most_of(const hr_model *model, const hr_pattern *content, const hr_item *item)
{
    uint64_t most = is_item(model, content, item);
    HR_EACH (i, content) {
        uint64_t part = most_of(model, content->parts[i], item);
        most = content->kind != HR_CHOICE ? most + part : part > most ? part : most;
    }
    most = most > HR_UNBOUNDED ? HR_UNBOUNDED : most;
    most *= content->kind == HR_REPEAT ? content->max : 1;
    return most > HR_UNBOUNDED ? HR_UNBOUNDED : most;
}

/* The one thing about the item, in a content, that a change with this cause is a change of. A
 * changed default has HR_CAUSE_OTHER. */
static uint64_t trait_of(hr_study *study, hr_diff_side side, const hr_pattern *content,
                         const hr_item *item, hr_cause cause)
{
    const hr_model *model = study->models[side];
    const hr_pattern *leaf = hr_find_item(study, side, content, item);
    if (!leaf)
        return 0;
    if (cause == HR_CAUSE_VALUE && leaf->kind == HR_ATTRIBUTE)
        return model->values.at[model->attributes.at[leaf->index].value]->hash;
    if (cause == HR_CAUSE_OTHER && leaf->kind == HR_ATTRIBUTE)
        return 1 + hr_hash_or_zero(model->attributes.at[leaf->index].default_value);
    return cause == HR_CAUSE_ABSENCE ? 1U + hr_is_required(study, side, content, item)
           : cause == HR_CAUSE_MORE  ? 1 + most_of(model, content, item)
                                     : 1;
}

struct origin_search {
    hr_study *study;
    const hr_item *item;
    hr_cause cause;
    uint64_t traits[2]; /* of the whole */
};

static bool shows_trait(const struct origin_search *search, hr_diff_side side,
                        const hr_pattern *part)
{
    return trait_of(search->study, side, part, search->item, search->cause) == search->traits[side];
}

static bool is_part_of(hr_study *study, hr_diff_side side, const hr_pattern *part,
                       const hr_pattern *whole)
{
    const hr_pattern_list *leaves = hr_study_leaves(study, side, part);
    HR_EACH (i, leaves)
        if (!has_leaf(study, side, whole, leaves->at[i]->kind, leaves->at[i]->index))
            return false;
    return true;
}

static bool have_one_label(const hr_annotation *old, const hr_annotation *new)
{
    return hr_is_own_label(old->label) && new->label &&strcmp(old->label, new->label) == 0;
}

/* The new version's smallest group that both contents use, and that has the whole change. */
static const hr_group *changed_group(const struct origin_search *search, const hr_holder *holders)
{
    hr_study *study = search->study;
    const hr_model *const *models = study->models;
    hr_diff_side first = search->traits[HR_DIFF_A] ? HR_DIFF_A : HR_DIFF_B;
    const hr_group *best = NULL;
    size_t least = SIZE_MAX;
    HR_EACH (i, &models[first]->groups) {
        const hr_group *groups[2];
        groups[first] = &models[first]->groups.at[i];
        size_t size = hr_study_leaves(study, first, groups[first]->pattern)->count;
        if (size >= least || !shows_trait(search, first, groups[first]->pattern) ||
            !is_part_of(study, first, groups[first]->pattern, holders[first].content))
            continue;
        HR_EACH (j, &models[!first]->groups) {
            groups[!first] = &models[!first]->groups.at[j];
            if (have_one_label(&groups[0]->about, &groups[1]->about) &&
                shows_trait(search, !first, groups[!first]->pattern) &&
                is_part_of(study, !first, groups[!first]->pattern, holders[!first].content)) {
                best = groups[HR_DIFF_B];
                least = size;
            }
        }
    }
    return best;
}

static void climb_to_bases(const struct origin_search *search, hr_holder *holders)
{
    while (holders[0].type && holders[1].type) {
        const hr_type *bases[] = {holders[0].type->base, holders[1].type->base};
        if (!bases[0] || !bases[1] || !have_one_label(&bases[0]->about, &bases[1]->about) ||
            !shows_trait(search, HR_DIFF_A, bases[0]->content) ||
            !shows_trait(search, HR_DIFF_B, bases[1]->content))
            return;
        for (size_t side = 0; side < 2; side++)
            holders[side] = (hr_holder){holders[side].rule, bases[side], bases[side]->content};
    }
}

hr_heading hr_heading_of(hr_study *study, const hr_locus *locus, const hr_item *item,
                         hr_cause cause)
{
    hr_holder holders[] = {locus->holders[0], locus->holders[1]};
    struct origin_search search = {study, item, cause, {0, 0}};
    for (hr_diff_side side = HR_DIFF_A; item && side <= HR_DIFF_B; side++)
        search.traits[side] = trait_of(study, side, holders[side].content, item, cause);
    if (search.traits[0] != search.traits[1]) {
        climb_to_bases(&search, holders);
        const hr_group *group = changed_group(&search, holders);
        if (group)
            return (hr_heading){.name = group->about.label, .about = group->about};
    }
    const char *old = label_of(&holders[0]), *new = label_of(&holders[1]);
    hr_heading heading = new ? (hr_heading){.name = new, .about = holders[1].type->about}
                             : hr_element_heading(study, locus);
    heading.former = old && (!new || strcmp(old, new) != 0) ? old : NULL;
    /* An element that has just been given this type is not one of the type's old users. */
    if (new && !old)
        heading.former = hr_element_in_words(study, HR_DIFF_A, holders[0].rule);
    return heading;
}
