/* SPDX-License-Identifier: MIT */
/* What to call shared groups and value classes. */
#include "model/outline/outline.h"

#include "base/hash.h"
#include "model/rewrite.h"
#include "value/value.h"

#include <string.h>

struct survey {
    hr_pool *pool;
    hr_outline *outline;
    size_t *owner;             /* by piece: the first rule that uses it, plus one */
    const char **value_users;  /* by value: the name that it most often goes with */
    const char **value_owners; /* by value: the first rule that uses it */
    size_t *value_votes;       /* by value: how often */
    hr_map votes;              /* by value and name */
    hr_strings *value_names;   /* by value: the distinct names that it goes with */
    hr_strings *holders;       /* by piece: the elements whose children it is all of */
};

static void vote(struct survey *survey, size_t value, const char *name, size_t rule)
{
    survey->outline->value_uses[value]++;
    size_t votes =
        ++hr_map_slot(survey->pool, &survey->votes, hr_hash_mix(value, hr_hash_string(name)))
              ->number;
    if (votes == 1)
        HR_PUSH(survey->pool, &survey->value_names[value], name);
    if (!survey->value_users[value])
        HR_PUSH(survey->pool, &survey->outline->values, value);
    if (!survey->value_owners[value])
        survey->value_owners[value] = survey->outline->rule_labels[rule];
    if (votes > survey->value_votes[value] || (votes == survey->value_votes[value] &&
                                               strlen(name) < strlen(survey->value_users[value]))) {
        survey->value_votes[value] = votes;
        survey->value_users[value] = name;
    }
}

/* Visits the pieces as they will be written: a group once, anything else at each use. */
static void visit(struct survey *survey, const hr_piece *piece, size_t rule)
{
    const hr_model *model = survey->outline->model;
    if (survey->owner[piece->id] && piece->label)
        return;
    survey->owner[piece->id] = rule + 1;
    if (piece->pattern->kind == HR_VALUE) {
        vote(survey, piece->pattern->index, survey->outline->body_names[rule], rule);
    } else if (piece->pattern->kind == HR_ATTRIBUTE) {
        const hr_attribute *attribute = &model->attributes.at[piece->pattern->index];
        vote(survey, attribute->value, hr_label_base(&attribute->names), rule);
    }
    HR_EACH (i, &piece->parts)
        visit(survey, piece->parts.at[i], rule);
}

/* The names of the attributes or children that the piece writes out itself. */
static void member_names(const struct survey *survey, const hr_piece *piece, hr_strings *names)
{
    const hr_model *model = survey->outline->model;
    const hr_pattern *pattern = piece->pattern;
    const char *name = NULL;
    if (pattern->kind == HR_ATTRIBUTE)
        name = hr_label_base(&model->attributes.at[pattern->index].names);
    else if (pattern->kind == HR_SYMBOL)
        name = hr_label_base(&model->rules.at[pattern->index].names);
    if (name && (!names->count || strcmp(names->at[names->count - 1], name) != 0))
        HR_PUSH(survey->pool, names, name);
    HR_EACH (i, &piece->parts)
        if (!piece->parts.at[i]->label)
            member_names(survey, piece->parts.at[i], names);
}

static const char *group_label(struct survey *survey, const hr_piece *group, size_t holders)
{
    hr_pool *pool = survey->pool;
    hr_labels *labels = &survey->outline->labels;
    size_t owner = survey->owner[group->id];
    bool attributes = hr_pattern_only_attributes(group->pattern);
    hr_strings names = {0}, wishes = {0};
    member_names(survey, group, &names);
    const char *family = hr_label_shared(pool, &names), *ending = attributes ? "attributes" : "etc";
    if (attributes && names.count > 1 && 2 * holders > survey->outline->model->rules.count)
        HR_PUSH(pool, &wishes, "common.attributes");
    const char *shared = hr_label_shared(pool, &survey->holders[group->id]);
    if (shared)
        HR_PUSH(pool, &wishes, hr_format(pool, "%s.content", shared));
    if (!attributes && owner && (survey->holders[group->id].count || !names.count))
        HR_PUSH(pool, &wishes,
                hr_format(pool, "%s.content", survey->outline->rule_labels[owner - 1]));
    if (attributes && group->parts.count < 2 && names.count == 1)
        HR_PUSH(pool, &wishes, hr_format(pool, "%s.attribute", names.at[0]));
    if (family)
        HR_PUSH(pool, &wishes, hr_format(pool, "%s.%s", family, attributes ? ending : "elements"));
    if (names.count == 2)
        HR_PUSH(pool, &wishes, hr_format(pool, "%s-%s.%s", names.at[0], names.at[1], ending));
    HR_EACH (i, &names)
        HR_PUSH(pool, &wishes, hr_format(pool, "%s.%s", names.at[i], ending));
    if (owner)
        HR_PUSH(pool, &wishes,
                hr_format(pool, "%s.%s", survey->outline->rule_labels[owner - 1],
                          attributes ? ending : "children"));
    HR_EACH (i, &wishes)
        if (hr_label_is_free(labels, wishes.at[i]))
            return hr_label_take(labels, wishes.at[i]);
    return hr_label_take(labels, wishes.count ? wishes.at[0] : "root.elements");
}

/* Counts the rules that hold each attribute group, directly or through another. */
static void count_holders(const hr_piece *piece, size_t *holders)
{
    holders[piece->id]++;
    if (piece->pattern->kind == HR_SEQUENCE && piece->pattern->has_attributes)
        HR_EACH (i, &piece->parts)
            count_holders(piece->parts.at[i], holders);
}

static void mark_whole(struct survey *survey, size_t rule)
{
    const hr_piece *content = survey->outline->contents[rule], *children = NULL;
    size_t count = 0;
    bool open = content->pattern->kind == HR_SEQUENCE && !content->label;
    for (size_t i = 0; i < (open ? content->parts.count : 1); i++) {
        const hr_piece *part = open ? content->parts.at[i] : content;
        if (!hr_pattern_only_attributes(part->pattern)) {
            children = part;
            count++;
        }
    }
    if (count != 1 || !children->label)
        return;
    if (!survey->holders[children->id].count)
        survey->owner[children->id] = rule + 1;
    HR_PUSH(survey->pool, &survey->holders[children->id], survey->outline->body_names[rule]);
}

static bool is_bare_type(const hr_value *value)
{
    const hr_form *form = value->forms;
    return value->count == 1 && !form->literals.count && hr_form_is_plain(form);
}

/* Such as "string.1-35", "decimal.from-0" or "yes-no". NULL if nothing so short describes it. */
static const char *shape_name(hr_pool *pool, const hr_value *value)
{
    const hr_form *form = value->forms;
    if (value->count != 1 || form->item || form->literals.count > 2)
        return NULL;
    if (form->literals.count) {
        const char *words =
            form->literals.count == 1
                ? form->literals.at[0]
                : hr_format(pool, "%s-%s", form->literals.at[0], form->literals.at[1]);
        return strlen(words) > 1 && strlen(words) <= 16 ? hr_format(pool, "%s.value", words) : NULL;
    }
    const char *min = form->min ? form->min : form->min_length,
               *max = form->max ? form->max : form->max_length;
    if (!form->pattern && (min || max))
        return hr_format(pool, "%s.%s-%s", form->type,
                         min && max ? min
                         : min      ? "from"
                                    : "to",
                         max ? max : min);
    bool text = strcmp(form->type, "string") == 0 || strcmp(form->type, "token") == 0;
    return text ? NULL : hr_format(pool, "%s.value", form->type);
}

/* A class that many names share is called after what they have in common, or else after itself:
 * one of those names would mislead at all the others. NULL if one name is good enough. */
static const char *value_wish(const struct survey *survey, size_t index)
{
    const hr_value *value = survey->outline->model->values.at[index];
    if (is_bare_type(value))
        return hr_format(survey->pool, "%s.type", value->forms[0].type);
    if (survey->value_names[index].count < 2)
        return NULL;
    const char *shared = hr_label_shared(survey->pool, &survey->value_names[index]);
    if (shared &&
        hr_label_is_free(&survey->outline->labels, hr_format(survey->pool, "%s.value", shared)))
        return hr_format(survey->pool, "%s.value", shared);
    return shape_name(survey->pool, value);
}

/* Such as "item.size.value". An owner whose label ends in the name does not repeat it. */
static const char *owned_wish(hr_pool *pool, const char *owner, const char *name)
{
    const char *last = strrchr(owner, '.');
    return last && strcmp(last + 1, name) == 0 ? hr_format(pool, "%s.value", owner)
                                               : hr_format(pool, "%s.%s.value", owner, name);
}

struct labelled {
    const char *label;
    size_t value;
};

static void label_values(struct survey *survey)
{
    hr_outline *outline = survey->outline;
    struct labelled *sorted = HR_ARRAY(survey->pool, struct labelled, outline->values.count);
    HR_EACH (i, &outline->values) {
        const char *label = outline->model->values.at[outline->values.at[i]]->notes.about.label;
        if (label)
            outline->value_labels[outline->values.at[i]] = hr_label_take(&outline->labels, label);
    }
    HR_EACH (i, &outline->values) {
        size_t index = outline->values.at[i];
        if (outline->value_labels[index]) {
            sorted[i] = (struct labelled){outline->value_labels[index], index};
            continue;
        }
        const char *wish = value_wish(survey, index);
        if (!wish || !hr_label_is_free(&outline->labels, wish))
            wish = hr_format(survey->pool, "%s.value", survey->value_users[index]);
        if (!hr_label_is_free(&outline->labels, wish))
            wish =
                owned_wish(survey->pool, survey->value_owners[index], survey->value_users[index]);
        outline->value_labels[index] = hr_label_take(&outline->labels, wish);
        sorted[i] = (struct labelled){outline->value_labels[index], index};
    }
    hr_sort(sorted, outline->values.count, sizeof *sorted, hr_compare_strings);
    HR_EACH (i, &outline->values)
        outline->values.at[i] = sorted[i].value;
}

void hr_outline_label(hr_pool *pool, hr_outline *outline)
{
    const hr_model *model = outline->model;
    size_t values = model->values.count;
    struct survey survey = {.pool = pool,
                            .outline = outline,
                            .owner = HR_ARRAY(pool, size_t, outline->piece_count),
                            .holders = HR_ARRAY(pool, hr_strings, outline->piece_count),
                            .value_names = HR_ARRAY(pool, hr_strings, values),
                            .value_users = HR_ARRAY(pool, const char *, values),
                            .value_owners = HR_ARRAY(pool, const char *, values),
                            .value_votes = HR_ARRAY(pool, size_t, values)};
    size_t *holders = HR_ARRAY(pool, size_t, outline->piece_count);
    outline->value_labels = HR_ARRAY(pool, const char *, values);
    outline->value_uses = HR_ARRAY(pool, size_t, values);
    for (size_t i = 0; i < outline->bodies; i++) {
        visit(&survey, outline->contents[i], i);
        if (i < outline->first_group)
            count_holders(outline->contents[i], holders);
    }
    for (size_t i = 0; i < outline->first_group; i++)
        mark_whole(&survey, i);
    outline->labels = (hr_labels){.pool = pool};
    HR_EACH (i, &outline->groups) {
        hr_piece *group = outline->groups.at[i];
        if (group->named)
            group->label = hr_label_take(&outline->labels, group->named->about.label);
    }
    for (size_t i = outline->first_group; i < outline->bodies; i++) {
        const hr_piece *piece = outline->contents[i];
        bool same =
            piece->label && piece->named == outline->schema_groups[i - outline->first_group];
        outline->rule_labels[i] =
            same ? piece->label : hr_label_take(&outline->labels, outline->rule_labels[i]);
    }
    HR_EACH (i, &outline->groups) {
        hr_piece *group = outline->groups.at[i];
        if (!group->named)
            group->label = group_label(&survey, group, holders[group->id]);
    }
    hr_labels of_groups = outline->labels;
    outline->labels = (hr_labels){.pool = pool};
    label_values(&survey);
    outline->labels = of_groups;
}
