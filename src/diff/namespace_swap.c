/* SPDX-License-Identifier: MIT */
#include "diff/namespace_swap.h"

#include "base/hash.h"
#include "model/copy.h"
#include "model/rewrite.h"
#include "value/value.h"

#include <string.h>

/* The names of one namespace. */
struct vocabulary {
    const char *uri;
    hr_strings locals, roots;
    hr_map known;
    bool paired;
};

typedef HR_VEC(struct vocabulary) vocabularies;

static struct vocabulary *find_vocabulary(const vocabularies *all, const char *uri)
{
    HR_EACH (i, all)
        if (strcmp(all->at[i].uri, uri) == 0)
            return &all->at[i];
    return NULL;
}

static void add_name(hr_pool *pool, vocabularies *all, const hr_name *name, bool root)
{
    if (!name || strcmp(name->uri, HR_XSI_URI) == 0 || strcmp(name->uri, HR_XML_URI) == 0)
        return;
    struct vocabulary *own = find_vocabulary(all, name->uri);
    if (!own) {
        HR_PUSH(pool, all, (struct vocabulary){.uri = name->uri});
        own = &all->at[all->count - 1];
    }
    if (hr_map_add(pool, &own->known, hr_hash_string(name->local)))
        HR_PUSH(pool, &own->locals, name->local);
    if (root)
        HR_PUSH(pool, &own->roots, name->local);
}

static vocabularies vocabularies_of(hr_pool *pool, const hr_model *model)
{
    vocabularies all = {0};
    hr_pattern_list roots = hr_pattern_distinct(pool, model->start, HR_SYMBOL);
    HR_EACH (i, &roots)
        add_name(pool, &all, model->rules.at[roots.at[i]->index].names.name, true);
    HR_EACH (i, &model->rules)
        add_name(pool, &all, model->rules.at[i].names.name, false);
    HR_EACH (i, &model->attributes) {
        const hr_name *name = model->attributes.at[i].names.name;
        add_name(pool, &all, name && *name->uri ? name : NULL, false);
    }
    return all;
}

/* How many names they share; 0 unless a root is among them, or half of the fewer names are. */
static size_t likeness(const struct vocabulary *a, const struct vocabulary *b)
{
    size_t shared = 0;
    HR_EACH (i, &a->locals)
        shared += hr_map_find(&b->known, hr_hash_string(a->locals.at[i])) != NULL;
    HR_EACH (i, &a->roots)
        if (hr_strings_contain(&b->roots, a->roots.at[i]))
            return shared;
    return 2 * shared >= a->locals.count || 2 * shared >= b->locals.count ? shared : 0;
}

hr_swaps hr_find_swaps(hr_pool *pool, const hr_model *a, const hr_model *b)
{
    hr_swaps swaps = {0};
    if (a->literal_names || b->literal_names)
        return swaps;
    vocabularies old = vocabularies_of(pool, a), new = vocabularies_of(pool, b);
    for (;;) {
        struct vocabulary *best[2] = {NULL, NULL};
        size_t most = 0;
        HR_EACH (i, &old) {
            bool gone = !old.at[i].paired && !find_vocabulary(&new, old.at[i].uri);
            for (size_t j = 0; gone && j < new.count; j++) {
                bool come = !new.at[j].paired && !find_vocabulary(&old, new.at[j].uri);
                size_t shared = come ? likeness(&old.at[i], &new.at[j]) : 0;
                if (shared > most) {
                    most = shared;
                    best[0] = &old.at[i];
                    best[1] = &new.at[j];
                }
            }
        }
        if (!most)
            return swaps;
        best[0]->paired = best[1]->paired = true;
        HR_PUSH(pool, &swaps, (hr_swap){{best[0]->uri, best[1]->uri}});
    }
}

struct swapper {
    hr_pool *pool;
    const hr_swaps *swaps;
};

static const char *swap_uri(const struct swapper *swapper, const char *uri, bool attribute)
{
    for (size_t i = 0; uri && i < swapper->swaps->count; i++) {
        const char *const *uris = swapper->swaps->at[i].uris;
        for (size_t side = 0; side < 2 && (!attribute || (*uris[0] && *uris[1])); side++)
            if (strcmp(uri, uris[side]) == 0)
                return uris[!side];
    }
    return uri;
}

static const hr_name *swap_name(const struct swapper *swapper, const hr_name *name, bool attribute)
{
    const char *uri = name ? swap_uri(swapper, name->uri, attribute) : NULL;
    return name && uri != name->uri ? hr_name_new(swapper->pool, uri, name->local) : name;
}

/* "{uri}local", or in no namespace "local" if `bare` and otherwise "{}local". */
static const char *swap_expanded(const struct swapper *swapper, const char *text, bool bare)
{
    const char *brace = *text == '{' ? strrchr(text, '}') : NULL;
    const char *uri = swap_uri(
        swapper, brace ? hr_strndup(swapper->pool, text + 1, (size_t)(brace - text - 1)) : "",
        false);
    const char *local = brace ? brace + 1 : text;
    return *uri || (brace && !bare) ? hr_format(swapper->pool, "{%s}%s", uri, local) : local;
}

static void swap_class(const struct swapper *swapper, hr_name_class *names, bool attribute)
{
    names->name = swap_name(swapper, names->name, attribute);
    HR_EACH (i, &names->uris)
        names->uris.at[i] = swap_uri(swapper, names->uris.at[i], attribute);
    HR_EACH (i, &names->except)
        names->except.at[i] = swap_name(swapper, names->except.at[i], attribute);
    *names = hr_name_class_copy(swapper->pool, names);
}

static hr_strings swap_literals(const struct swapper *swapper, const hr_strings *literals,
                                bool bare)
{
    hr_strings swapped = {0};
    HR_EACH (i, literals)
        HR_PUSH(swapper->pool, &swapped, swap_expanded(swapper, literals->at[i], bare));
    return swapped;
}

/* With `types`, it is the class of an xsi:type. */
static const hr_value *swap_forms(const struct swapper *swapper, const hr_value *value, bool types)
{
    if (!value || !(types || hr_value_has_qnames(value)))
        return value;
    hr_form *forms = hr_copy(swapper->pool, value->forms, value->count, sizeof *forms);
    HR_EACH (i, value) {
        if (types || strcmp(forms[i].type, "QName") == 0 ||
            strcmp(forms[i].type, "NOTATION") == 0) {
            forms[i].literals = swap_literals(swapper, &forms[i].literals, types);
            forms[i].except = swap_literals(swapper, &forms[i].except, types);
        }
        forms[i].item = swap_forms(swapper, forms[i].item, false);
        forms[i].excluded = swap_forms(swapper, forms[i].excluded, false);
    }
    hr_value_notes notes = value->notes;
    notes.declared = swap_forms(swapper, notes.declared, types);
    return hr_value_new_noted(swapper->pool, forms, value->count, &notes);
}

static const hr_value *swap_value(void *swapper, const hr_value *value)
{
    return swap_forms(swapper, value, false);
}

static void swap_fields(const struct swapper *swapper, const hr_fields *fields)
{
    HR_EACH (i, fields) {
        hr_field *field = &fields->at[i];
        field->parent = swap_name(swapper, field->parent, false);
        field->element = swap_name(swapper, field->element, false);
        field->attribute = swap_name(swapper, field->attribute, true);
    }
}

static void swap_paths(const struct swapper *swapper, const hr_paths *paths)
{
    HR_EACH (i, paths) {
        const hr_path *path = &paths->at[i];
        HR_EACH (j, &path->steps)
            path->steps.at[j].uri = swap_uri(swapper, path->steps.at[j].uri,
                                             path->to_attribute && j + 1 == path->steps.count);
    }
}

static void swap_keys(const struct swapper *swapper, const hr_model *model)
{
    HR_EACH (i, &model->keys) {
        hr_key *key = &model->keys.at[i];
        key->within = swap_name(swapper, key->within, false);
        swap_fields(swapper, &key->fields);
        swap_fields(swapper, &key->references);
        swap_fields(swapper, &key->unchecked);
    }
    HR_EACH (i, &model->path_keys) {
        const hr_path_key *key = &model->path_keys.at[i];
        swap_paths(swapper, &key->selector);
        HR_EACH (j, &key->fields)
            swap_paths(swapper, &key->fields.at[j]);
    }
}

const hr_model *hr_swap_model(hr_pool *pool, const hr_swaps *swaps, const hr_model *model)
{
    if (!swaps->count)
        return model;
    struct swapper swapper = {pool, swaps};
    hr_model *copy =
        hr_model_copy(pool, model, &(hr_copy_options){.map_value = swap_value, .user = &swapper});
    HR_EACH (i, &copy->rules)
        swap_class(&swapper, &copy->rules.at[i].names, false);
    HR_EACH (i, &copy->attributes) {
        hr_attribute *attribute = &copy->attributes.at[i];
        swap_class(&swapper, &attribute->names, true);
        if (attribute->names.name && hr_name_is_xsi(attribute->names.name, "type"))
            attribute->value = (uint32_t)hr_model_add_value(
                copy, swap_forms(&swapper, copy->values.at[attribute->value], true));
    }
    HR_EACH (i, &copy->types)
        copy->types.at[i]->name = swap_name(&swapper, copy->types.at[i]->name, false);
    HR_EACH (i, &copy->ignored)
        copy->ignored.at[i] = swap_name(&swapper, copy->ignored.at[i], true);
    swap_keys(&swapper, copy);
    return copy;
}

static const hr_namespace *swap_prefixes(const struct swapper *swapper, const hr_namespace *from)
{
    const hr_namespace *swapped = NULL;
    for (; from; from = from->next) {
        const char *uri = swap_uri(swapper, from->uri, false);
        /* No prefix can stand for no namespace. */
        hr_namespace one = {from->prefix, *uri || !*from->prefix ? uri : from->uri, swapped};
        swapped = hr_copy(swapper->pool, &one, 1, sizeof one);
    }
    return swapped;
}

static const hr_node *swap_node(const struct swapper *swapper, const hr_node *node)
{
    if (node->kind == HR_NODE_ELEMENT) {
        const hr_node **items = HR_ARRAY(swapper->pool, const hr_node *, node->count);
        HR_EACH (i, node)
            items[i] = swap_node(swapper, node->items[i]);
        return hr_element(swapper->pool, swap_name(swapper, node->name, false), items, node->count);
    }
    bool attribute = node->kind == HR_NODE_ATTRIBUTE;
    return hr_leaf_in(
        swapper->pool, node->kind, attribute ? swap_name(swapper, node->name, true) : node->name,
        attribute && hr_name_is_xsi(node->name, "type") ? swap_expanded(swapper, node->text, true)
                                                        : node->text,
        swap_prefixes(swapper, node->namespaces));
}

const hr_node *hr_swap_document(hr_pool *pool, const hr_swaps *swaps, const hr_node *root)
{
    return swaps->count ? swap_node(&(struct swapper){pool, swaps}, root) : root;
}

bool hr_swap_changes(hr_pool *pool, const hr_swap *swap, const hr_node *root)
{
    hr_swap copy = *swap;
    return hr_swap_document(pool, &(hr_swaps){&copy, 1, 1}, root)->hash != root->hash;
}
