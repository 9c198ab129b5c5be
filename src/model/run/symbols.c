/* SPDX-License-Identifier: MIT */
#include "model/run/symbols.h"

static hr_name_symbol *find_symbol(const hr_symbols *symbols, const hr_name *name)
{
    hr_name_symbol *symbol = hr_map_get(&symbols->by_hash, name->hash);
    while (symbol && !hr_name_equal(&symbol->name, name))
        symbol = symbol->next;
    return symbol;
}

static hr_name_symbol *add_symbol(hr_symbols *symbols, const hr_name *name)
{
    hr_name_symbol *symbol = find_symbol(symbols, name);
    if (symbol)
        return symbol;
    hr_slot *slot = hr_map_slot(symbols->pool, &symbols->by_hash, name->hash);
    symbol = HR_NEW(symbols->pool, hr_name_symbol);
    *symbol = (hr_name_symbol){.name = *name,
                               .id = symbols->count++,
                               .in_key = symbols->all_in_key,
                               .next = slot->pointer};
    return slot->pointer = symbol;
}

static hr_name shared_name(const char *uri)
{
    return (hr_name){uri, "", hr_name_hash(uri, "")};
}

static hr_name_symbol *add_class(hr_symbols *symbols, const hr_name_class *names)
{
    if (names->name)
        return add_symbol(symbols, names->name);
    HR_EACH (i, &names->except)
        add_symbol(symbols, names->except.at[i]);
    HR_EACH (i, &names->uris) {
        hr_name name = shared_name(names->uris.at[i]);
        add_symbol(symbols, &name);
    }
    return NULL;
}

static void add_fields(hr_symbols *symbols, const hr_fields *fields)
{
    HR_EACH (i, fields) {
        const hr_field *field = &fields->at[i];
        symbols->typed_keys |= field->type != NULL;
        if (field->parent)
            add_symbol(symbols, field->parent);
        if (field->element && !field->attribute) {
            hr_name_symbol *element = add_symbol(symbols, field->element);
            element->text_in_key = element->keyed = true;
        } else if (field->element) {
            add_symbol(symbols, field->element);
        }
        symbols->all_keyed |= !field->element && !field->attribute;
        if (field->attribute)
            add_symbol(symbols, field->attribute)->in_key = true;
    }
}

static void want_attribute(hr_symbols *symbols, const char *uri, const char *local)
{
    add_symbol(symbols, &(hr_name){uri, local, hr_name_hash(uri, local)})->in_key = true;
}

static void add_path_fields(hr_symbols *symbols, const hr_paths *paths)
{
    HR_EACH (i, paths) {
        const hr_path *path = &paths->at[i];
        const hr_step *step = path->to_attribute ? &path->steps.at[path->steps.count - 1] : NULL;
        if (step && step->local)
            want_attribute(symbols, step->uri, step->local);
        symbols->all_in_key |= step && !step->local;
    }
}

/* Marks the elements at which the paths end, or whose attributes they end at. */
static void add_path_ends(hr_symbols *symbols, const hr_paths *paths)
{
    HR_EACH (i, paths) {
        const hr_path *path = &paths->at[i];
        size_t count = path->steps.count - path->to_attribute;
        const hr_step *step = count ? &path->steps.at[count - 1] : NULL;
        if (step && step->local)
            add_symbol(symbols,
                       &(hr_name){step->uri, step->local, hr_name_hash(step->uri, step->local)})
                ->keyed = true;
        symbols->all_keyed |= step ? !step->local : path->deep;
    }
}

static void add_path_elements(hr_symbols *symbols)
{
    const hr_model *model = symbols->model;
    HR_EACH (i, &model->path_keys) {
        add_path_ends(symbols, &model->path_keys.at[i].selector);
        HR_EACH (j, &model->path_keys.at[i].fields)
            add_path_ends(symbols, &model->path_keys.at[i].fields.at[j]);
    }
    HR_EACH (i, &model->rules) {
        bool *keyed = symbols->of_rule[i] ? &symbols->of_rule[i]->keyed : &symbols->all_keyed;
        *keyed |= model->rules.at[i].path_keys.count > 0;
    }
}

hr_symbols *hr_symbols_new(hr_pool *pool, const hr_model *model)
{
    hr_symbols *symbols = HR_NEW(pool, hr_symbols);
    symbols->pool = pool;
    symbols->model = model;
    symbols->testers = HR_ARRAY(pool, hr_value_tester *, model->values.count);
    symbols->tester_budget = (hr_tester_budget)HR_TESTER_BUDGET;
    symbols->typed_keys = model->path_keys.count > 0;
    HR_EACH (i, &model->path_keys)
        HR_EACH (j, &model->path_keys.at[i].fields)
            add_path_fields(symbols, &model->path_keys.at[i].fields.at[j]);
    /* No namespace can hold this character. */
    hr_name unknown = shared_name("\1");
    symbols->unknown = add_symbol(symbols, &unknown);
    symbols->of_rule = HR_ARRAY(pool, hr_name_symbol *, model->rules.count);
    HR_EACH (i, &model->rules)
        symbols->of_rule[i] = add_class(symbols, &model->rules.at[i].names);
    symbols->of_attribute = HR_ARRAY(pool, hr_name_symbol *, model->attributes.count);
    HR_EACH (i, &model->attributes)
        symbols->of_attribute[i] = add_class(symbols, &model->attributes.at[i].names);
    HR_EACH (i, &model->ignored)
        add_symbol(symbols, model->ignored.at[i])->ignored = true;
    HR_EACH (i, &model->keys) {
        const hr_key *key = &model->keys.at[i];
        if (key->scope == HR_SCOPE_ELEMENT && key->within) {
            hr_name_symbol *within = add_symbol(symbols, key->within);
            within->bounds_key = within->keyed = true;
        }
        add_fields(symbols, &key->fields);
        add_fields(symbols, &key->references);
    }
    add_path_elements(symbols);
    if (symbols->typed_keys) {
        want_attribute(symbols, HR_XSI_URI, "type");
        want_attribute(symbols, HR_XSI_URI, "nil");
    }
    return symbols;
}

hr_name_symbol *hr_symbol_of(const hr_symbols *symbols, const hr_name *name)
{
    hr_name_symbol *symbol = find_symbol(symbols, name);
    if (symbol)
        return symbol;
    hr_name shared = shared_name(name->uri);
    symbol = find_symbol(symbols, &shared);
    return symbol ? symbol : symbols->unknown;
}

hr_value_tester *hr_tester_of(hr_symbols *symbols, uint32_t value)
{
    if (!symbols->testers[value]) {
        hr_value_tester tester = {.value = symbols->model->values.at[value],
                                  .pool = symbols->pool,
                                  .budget = &symbols->tester_budget};
        symbols->testers[value] = hr_copy(symbols->pool, &tester, 1, sizeof tester);
    }
    return symbols->testers[value];
}

const hr_name_class *hr_leaf_names(const hr_model *model, const hr_pattern *leaf)
{
    return leaf->kind == HR_SYMBOL ? &model->rules.at[leaf->index].names
                                   : &model->attributes.at[leaf->index].names;
}

uint32_t hr_leaf_class_index(const hr_model *model, const hr_pattern *leaf)
{
    return leaf->kind == HR_VALUE ? leaf->index : model->attributes.at[leaf->index].value;
}

const hr_value *hr_leaf_class(const hr_model *model, const hr_pattern *leaf)
{
    return model->values.at[hr_leaf_class_index(model, leaf)];
}

hr_name_symbol *hr_leaf_symbol(const hr_symbols *symbols, const hr_pattern *leaf)
{
    return (leaf->kind == HR_SYMBOL ? symbols->of_rule : symbols->of_attribute)[leaf->index];
}

bool hr_leaf_takes(const hr_symbols *symbols, const hr_pattern *leaf, hr_pattern_kind kind,
                   const hr_name_symbol *symbol)
{
    if (leaf->kind != kind)
        return false;
    const hr_name_symbol *own = hr_leaf_symbol(symbols, leaf);
    return own ? own == symbol
               : hr_name_class_has(hr_leaf_names(symbols->model, leaf), symbol->name.uri,
                                   symbol->name.local);
}
