/* SPDX-License-Identifier: MIT */
#include "model/run/declarations.h"

#include "base/hash.h"

struct gathering {
    hr_declaration_index *index;
    const char *type;
    size_t length;
    hr_declarations *found;
    bool text, children;
};

/* The branch's leaf for xsi:type, or the option of one; NULL if it has neither. */
static const hr_pattern *type_attribute(const hr_model *model, const hr_pattern *branch)
{
    bool many = branch->kind == HR_SEQUENCE;
    for (size_t i = 0; branch->has_attributes && i < (many ? branch->count : 1); i++) {
        const hr_pattern *part = many ? branch->parts[i] : branch;
        const hr_pattern *leaf = part->kind == HR_REPEAT ? part->parts[0] : part;
        const hr_name *name = leaf->kind == HR_ATTRIBUTE ? hr_leaf_names(model, leaf)->name : NULL;
        if (name && hr_name_is_xsi(name, "type"))
            return part;
    }
    return NULL;
}

static bool takes_type(const struct gathering *gathering, const hr_pattern *branch)
{
    const hr_model *model = gathering->index->model;
    const hr_pattern *part = gathering->type ? type_attribute(model, branch) : NULL;
    return part && hr_value_accepts(hr_leaf_class(model, part->count ? part->parts[0] : part),
                                    gathering->type, gathering->length);
}

static void gather_declarations(struct gathering *gathering, const hr_pattern *pattern)
{
    hr_declarations *found = gathering->found;
    if (pattern->kind == HR_ATTRIBUTE)
        HR_PUSH(gathering->index->pool, &found->attributes, pattern);
    if (pattern->kind == HR_VALUE)
        HR_PUSH(gathering->index->pool, &found->values, pattern);
    gathering->text |= pattern->kind == HR_VALUE || pattern->kind == HR_TEXT;
    gathering->children |= pattern->kind == HR_SYMBOL;
    bool choice = pattern->kind == HR_CHOICE && pattern->has_attributes, named = false;
    for (size_t i = 0; choice && !named && i < pattern->count; i++)
        named = takes_type(gathering, pattern->parts[i]);
    HR_EACH (i, pattern) {
        const hr_pattern *part = pattern->parts[i];
        const hr_pattern *naming = choice ? type_attribute(gathering->index->model, part) : NULL;
        if (named ? takes_type(gathering, part) : !naming || naming->nullable)
            gather_declarations(gathering, part);
    }
}

/* Whether xsi:type with this value chooses among branches of the pattern. */
static bool chooses(const struct gathering *gathering, const hr_pattern *pattern)
{
    for (size_t i = 0; pattern->has_attributes && i < pattern->count; i++)
        if ((pattern->kind == HR_CHOICE && takes_type(gathering, pattern->parts[i])) ||
            chooses(gathering, pattern->parts[i]))
            return true;
    return false;
}

const hr_declarations *hr_declarations_of(hr_declaration_index *index, size_t rule,
                                          const char *type, size_t length)
{
    uint64_t key = hr_hash_mix(type ? hr_hash_bytes(type, length) : 0, rule);
    const hr_declarations *known = hr_map_get(&index->known, key);
    if (known)
        return known;
    struct gathering gathering = {.index = index, .type = type, .length = length};
    const hr_rule *own = &index->model->rules.at[rule];
    /* Only the model's own names get an entry, so that no document can fill the index. */
    if (type && !chooses(&gathering, own->content))
        return hr_declarations_of(index, rule, NULL, 0);
    gathering.found = HR_NEW(index->pool, hr_declarations);
    gathering.found->rule = own;
    gather_declarations(&gathering, own->content);
    gathering.found->simple = gathering.text && !gathering.children;
    return hr_map_slot(index->pool, &index->known, key)->pointer = gathering.found;
}

const hr_value *hr_declared_class(const hr_symbols *symbols, const hr_declarations *declarations,
                                  const hr_name *attribute, const char *text, size_t length)
{
    const hr_pattern_list *leaves = attribute ? &declarations->attributes : &declarations->values;
    const hr_name_symbol *symbol = attribute ? hr_symbol_of(symbols, attribute) : NULL;
    HR_EACH (i, leaves) {
        const hr_value *value = hr_leaf_class(symbols->model, leaves->at[i]);
        if ((!symbol || hr_leaf_takes(symbols, leaves->at[i], HR_ATTRIBUTE, symbol)) &&
            hr_value_accepts_in(value, text, length, symbols->scope))
            return value;
    }
    return NULL;
}
