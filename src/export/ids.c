/* SPDX-License-Identifier: MIT */
/* Stating a key with the types ID, IDREF and IDREFS. A document has one space of IDs, so that
 * works for one key at most. */
#include "export/export_tree.h"

#include "export/words.h"

#include <string.h>

struct search {
    hr_export_tree *tree;
    const hr_value *word, *words;
    hr_pattern_list *attributes; /* by rule */
    hr_map verdicts;             /* by value and whether it is a list: 1 for no, 2 for yes */
};

static bool has_id_syntax(struct search *search, size_t value, bool list)
{
    hr_slot *verdict = hr_map_slot(search->tree->pool, &search->verdicts, 2 * value + list);
    const char *witness;
    const hr_value *given = search->tree->model->values.at[value];
    if (!verdict->number)
        verdict->number =
            1U + (given->count == 1 && !given->forms[0].literals.count &&
                  hr_value_within(search->tree->pool, given, list ? search->words : search->word,
                                  &witness) == HR_INCLUDED);
    return verdict->number == 2;
}

static bool is_at(const struct search *search, size_t rule, const hr_field *field)
{
    const hr_name_class *names = &search->tree->model->rules.at[rule].names;
    return !search->tree->rules.at[rule].carries &&
           (!field->element ||
            hr_name_class_has(names, field->element->uri, field->element->local));
}

/* Whether the field is just where values have the built-in type, or are lists of it. */
static bool has_type(const struct search *search, const hr_field *field, const char *type)
{
    const hr_model *model = search->tree->model;
    for (size_t i = 0; i < model->rules.count && !field->type; i++) {
        if (!is_at(search, i, field))
            continue;
        hr_pattern_list leaves =
            field->attribute
                ? search->attributes[i]
                : hr_pattern_distinct(search->tree->pool, model->rules.at[i].content, HR_VALUE);
        HR_EACH (j, &leaves) {
            const hr_attribute *attribute =
                field->attribute ? hr_attribute_in(model, leaves.at[j]) : NULL;
            const hr_value *value =
                model->values.at[attribute ? attribute->value : leaves.at[j]->index];
            if (attribute ? !hr_name_equal(attribute->names.name, field->attribute)
                          : hr_value_is_enumeration(value) && !*value->forms[0].literals.at[0])
                continue;
            value = value->forms[0].item ? value->forms[0].item : value;
            if (value->count != 1 || strncmp(value->forms[0].type, type, strlen(type)) != 0)
                return false;
        }
    }
    return !field->parent;
}

/* Whether the key is what the types ID and IDREF in the model's own classes mean. */
static bool is_declared(const struct search *search, const hr_key *key)
{
    bool declared = key->scope == HR_SCOPE_DOCUMENT && key->unique && !key->declared_first;
    HR_EACH (i, &key->fields)
        declared = declared && has_type(search, &key->fields.at[i], "ID");
    HR_EACH (i, &key->references)
        declared = declared && has_type(search, &key->references.at[i], "IDREF");
    return declared;
}

/* Whether every attribute that the field stands for can take the type, and no wildcard competes. */
static bool field_fits(struct search *search, const hr_field *field)
{
    const hr_model *model = search->tree->model;
    const hr_name *name = field->attribute;
    if (field->parent || !name)
        return false;
    HR_EACH (i, &model->rules) {
        const hr_name_class *names = &model->rules.at[i].names;
        if (!is_at(search, i, field))
            continue;
        HR_EACH (j, &search->attributes[i]) {
            const hr_attribute *attribute =
                &model->attributes.at[search->attributes[i].at[j]->index];
            if (hr_name_class_has(&attribute->names, name->uri, name->local) &&
                (!names->name || !attribute->names.name ||
                 !has_id_syntax(search, attribute->value, field->list)))
                return false;
        }
    }
    return true;
}

static const hr_field *find_field(const hr_fields *fields, const hr_name *element,
                                  const hr_name *attribute)
{
    HR_EACH (i, fields)
        if (hr_name_equal(fields->at[i].attribute, attribute) &&
            (!fields->at[i].element || hr_name_equal(fields->at[i].element, element)))
            return &fields->at[i];
    return NULL;
}

static bool one_id_each(const struct search *search, const hr_key *key)
{
    const hr_model *model = search->tree->model;
    HR_EACH (i, &model->rules) {
        const hr_name *found = NULL;
        HR_EACH (j, &search->attributes[i]) {
            const hr_name *name =
                model->attributes.at[search->attributes[i].at[j]->index].names.name;
            if (!find_field(&key->fields, model->rules.at[i].names.name, name))
                continue;
            if (found && !hr_name_equal(found, name))
                return false;
            found = name;
        }
    }
    return true;
}

static hr_id_plan try_key(struct search *search, const hr_key *key, const char *type)
{
    hr_pool *pool = search->tree->pool;
    hr_whitespace space =
        key->collapse || search->tree->reading ? HR_SPACE_COLLAPSE : HR_SPACE_KEEP;
    search->word = hr_word_class(pool, type, space, false);
    search->words = hr_word_class(pool, type, space, true);
    search->verdicts = (hr_map){0};
    hr_id_plan ids = {0};
    if (search->tree->target != HR_TO_DTD && !search->tree->job->model->literal_names &&
        is_declared(search, key))
        return (hr_id_plan){key, key->references, true, true};
    /* A type cannot give an attribute a role that depends on the name of the element. */
    if (key->scope != HR_SCOPE_DOCUMENT || !key->unique || search->tree->model->types.count)
        return ids;
    HR_EACH (i, &key->fields)
        if (key->fields.at[i].list || !field_fits(search, &key->fields.at[i]))
            return ids;
    if (!one_id_each(search, key))
        return ids;
    ids.key = key;
    HR_EACH (i, &key->references)
        if (field_fits(search, &key->references.at[i]))
            HR_PUSH(pool, &ids.references, key->references.at[i]);
    ids.whole = ids.references.count == key->references.count &&
                !(key->declared_first && key->references.count);
    return ids;
}

hr_id_plan hr_export_tree_find_ids(hr_export_tree *tree, const char *type)
{
    const hr_model *model = tree->model;
    hr_id_plan ids = {0};
    if (!model->keys.count)
        return ids;
    struct search search = {
        .tree = tree, .attributes = HR_ARRAY(tree->pool, hr_pattern_list, model->rules.count)};
    HR_EACH (i, &model->rules)
        search.attributes[i] =
            hr_pattern_distinct(tree->pool, model->rules.at[i].content, HR_ATTRIBUTE);
    for (size_t i = 0; i < model->keys.count && !ids.key; i++)
        ids = try_key(&search, &model->keys.at[i], type);
    return ids;
}

hr_id_role hr_id_role_of(const hr_id_plan *ids, const hr_name *element, const hr_name *attribute)
{
    if (!ids->key || ids->declared || !attribute)
        return HR_NO_ID;
    if (find_field(&ids->key->fields, element, attribute))
        return HR_ID;
    const hr_field *reference = find_field(&ids->references, element, attribute);
    return !reference ? HR_NO_ID : reference->list ? HR_IDREFS : HR_IDREF;
}

void hr_export_tree_note_key(hr_export_tree *tree, const hr_key *key, bool partly)
{
    const hr_fields *fields = key->fields.count ? &key->fields : &key->references;
    if (!tree->reading && fields->count)
        hr_export_tree_note_at(tree, hr_words_field(tree->pool, &fields->at[0]),
                               partly ? "the key is checked only in part"
                                      : "the key is not checked");
}

void hr_export_tree_note_keys(hr_export_tree *tree, const hr_id_plan *ids)
{
    HR_EACH (i, &tree->model->keys) {
        const hr_key *key = &tree->model->keys.at[i];
        if (key != ids->key || !ids->whole)
            hr_export_tree_note_key(tree, key, key == ids->key);
    }
    for (tree->rule = 0; tree->rule < tree->rules.count && !tree->reading; tree->rule++)
        if (tree->model->rules.at[tree->rule].path_keys.count)
            hr_export_tree_note(tree, "the keys within it are not checked");
}
