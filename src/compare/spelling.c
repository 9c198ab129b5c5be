/* SPDX-License-Identifier: MIT */
/* Writing a witness with the prefixes and declarations that a model of literal names wants. */
#include "compare/comparison.h"

#include <string.h>

enum manner {
    WHERE_NEEDED, /* each declaration on the element that needs it */
    AT_THE_ROOT,  /* all that the model fixes, on the root */
    EVERYWHERE,   /* each on every element that uses it */
    NOWHERE,      /* the reader is left to take them from the DTD */
    MANNERS
};

struct speller {
    hr_pool *pool;
    const hr_model *model;
    enum manner manner;
};

/* The one namespace that the declaration may name, or NULL. */
static const char *fixed_uri(const hr_model *model, const hr_attribute *attribute)
{
    const hr_name *name = attribute->names.name;
    const hr_value *value = model->values.at[attribute->value];
    bool declares = name && strncmp(name->local, "xmlns:", 6) == 0;
    return declares && value->count && hr_value_is_enumeration(value)
               ? value->forms[0].literals.at[0]
               : NULL;
}

/* The prefix for the name, or NULL to write it without one. */
static const char *prefix_of(const struct speller *speller, const hr_node *node)
{
    const hr_model *model = speller->model;
    const hr_name *name = node->name;
    if (!*name->uri)
        return NULL;
    if (strcmp(name->uri, HR_XML_URI) == 0)
        return "xml";
    HR_EACH (i, &model->attributes) {
        const char *uri = fixed_uri(model, &model->attributes.at[i]);
        if (uri && strcmp(uri, name->uri) == 0)
            return model->attributes.at[i].names.name->local + 6;
    }
    bool attribute = node->kind == HR_NODE_ATTRIBUTE;
    for (size_t i = 0; i < (attribute ? model->attributes.count : model->rules.count); i++) {
        const hr_name *known =
            attribute ? model->attributes.at[i].names.name : model->rules.at[i].names.name;
        const char *colon = known ? strchr(known->local, ':') : NULL;
        if (colon && strcmp(colon + 1, name->local) == 0 && strncmp(known->local, "xml", 3) != 0)
            return hr_strndup(speller->pool, known->local, (size_t)(colon - known->local));
    }
    return attribute ? "ns" : NULL;
}

static void declare(const struct speller *speller, hr_nodes *items, const char *local,
                    const char *uri)
{
    HR_EACH (i, items)
        if (items->at[i]->kind == HR_NODE_ATTRIBUTE &&
            strcmp(items->at[i]->name->local, local) == 0)
            return;
    if (speller->manner != NOWHERE)
        HR_PUSH(
            speller->pool, items,
            hr_leaf(speller->pool, HR_NODE_ATTRIBUTE, hr_name_new(speller->pool, "", local), uri));
}

static const hr_name *spell_name(const struct speller *speller, const hr_node *node,
                                 const char *prefix, hr_nodes *items)
{
    hr_pool *pool = speller->pool;
    if (prefix && strcmp(prefix, "xml") != 0 && speller->manner != AT_THE_ROOT)
        declare(speller, items, hr_format(pool, "xmlns:%s", prefix), node->name->uri);
    return hr_name_new(
        pool, "", prefix ? hr_format(pool, "%s:%s", prefix, node->name->local) : node->name->local);
}

/* `inherited` is the default namespace, or NULL at the root. */
static const hr_node *spell_element(const struct speller *speller, const hr_node *element,
                                    const char *inherited)
{
    const hr_model *model = speller->model;
    hr_nodes items = {0};
    for (size_t i = 0; !inherited && speller->manner == AT_THE_ROOT && i < model->attributes.count;
         i++)
        if (fixed_uri(model, &model->attributes.at[i]))
            declare(speller, &items, model->attributes.at[i].names.name->local,
                    fixed_uri(model, &model->attributes.at[i]));
    const char *prefix = prefix_of(speller, element), *uri = inherited ? inherited : "";
    if (!prefix &&
        (strcmp(uri, element->name->uri) != 0 || (speller->manner == EVERYWHERE && *uri)))
        declare(speller, &items, "xmlns", uri = element->name->uri);
    const hr_name *name = spell_name(speller, element, prefix, &items);
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        if (item->kind == HR_NODE_ELEMENT)
            item = spell_element(speller, item, uri);
        else if (item->kind == HR_NODE_ATTRIBUTE)
            item = hr_leaf(speller->pool, item->kind,
                           spell_name(speller, item, prefix_of(speller, item), &items), item->text);
        HR_PUSH(speller->pool, &items, item);
    }
    return hr_element(speller->pool, name, items.at, items.count);
}

hr_nodes hr_literal_spellings(hr_pool *pool, const hr_model *literal, const hr_node *root)
{
    hr_nodes spellings = {0};
    for (struct speller speller = {pool, literal, WHERE_NEEDED}; speller.manner < MANNERS;
         speller.manner++)
        HR_PUSH(pool, &spellings, spell_element(&speller, root, NULL));
    return spellings;
}
