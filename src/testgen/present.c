/* SPDX-License-Identifier: MIT */
/* A document as a person would write it: indented, and with the schema's prefixes, declared once.
 */
#include "model/namespaces.h"
#include "testgen/generator.h"
#include "xml/write.h"

#include <string.h>

struct presenter {
    const hr_model *model;
    hr_pool *pool;
    hr_prefixes known, used;
    const char *root_uri;
};

static const hr_node *attribute(hr_pool *pool, const char *name, const char *text)
{
    return hr_leaf(pool, HR_NODE_ATTRIBUTE, hr_name_new(pool, "", name), text);
}

static bool refuses_space(const hr_model *model, const hr_name *name)
{
    HR_EACH (i, &model->rules)
        if (model->rules.at[i].refuses & HR_REFUSES_SPACE &&
            hr_name_class_has(&model->rules.at[i].names, name->uri, name->local))
            return true;
    return false;
}

/* White space would become a part of any text, so nothing is indented beside or below one. */
static const hr_node *indented(hr_pool *pool, const hr_model *model, const hr_node *element,
                               int level)
{
    for (size_t i = element->attributes; i < element->count; i++)
        if (element->items[i]->kind != HR_NODE_ELEMENT)
            return element;
    if (element->count == element->attributes || refuses_space(model, element->name))
        return element;
    const hr_node *inner =
        hr_leaf(pool, HR_NODE_TEXT, NULL, hr_format(pool, "\n%*s", 2 * level + 2, ""));
    hr_nodes items = {0};
    HR_EACH (i, element) {
        if (i >= element->attributes)
            HR_PUSH(pool, &items, inner);
        const hr_node *item = i < element->attributes
                                  ? element->items[i]
                                  : indented(pool, model, element->items[i], level + 1);
        HR_PUSH(pool, &items, item);
    }
    HR_PUSH(pool, &items,
            hr_leaf(pool, HR_NODE_TEXT, NULL, hr_format(pool, "\n%*s", 2 * level, "")));
    return hr_element(pool, element->name, items.at, items.count);
}

static const char *prefixed(struct presenter *self, const char *uri, const char *local)
{
    if (strcmp(uri, HR_XML_URI) == 0)
        return hr_format(self->pool, "xml:%s", local);
    const char *prefix = hr_prefix_for(self->pool, &self->known, uri);
    size_t at = 0;
    while (at < self->used.count && strcmp(self->used.at[at].uri, uri) != 0)
        at++;
    if (at == self->used.count)
        HR_PUSH(self->pool, &self->used, (hr_prefix){prefix, uri});
    return hr_format(self->pool, "%s:%s", prefix, local);
}

static const hr_node *literal_attribute(struct presenter *self, const hr_node *item)
{
    const char *text = item->text, *brace = *text == '{' ? strrchr(text, '}') : NULL;
    if (brace && brace > text + 1 && hr_name_is_xsi(item->name, "type"))
        text =
            prefixed(self, hr_strndup(self->pool, text + 1, (size_t)(brace - text) - 1), brace + 1);
    const hr_name *name = item->name;
    return attribute(self->pool, *name->uri ? prefixed(self, name->uri, name->local) : name->local,
                     text);
}

/* `outer` is the default namespace around the element. */
static const hr_node *literal(struct presenter *self, const hr_node *element, const char *outer)
{
    hr_pool *pool = self->pool;
    const char *uri = element->name->uri, *needed = hr_node_default_uri(element);
    const char *usual = strcmp(needed, uri) != 0 ? needed : *uri ? self->root_uri : "";
    hr_nodes items = {0};
    hr_map declared = {0};
    if (strcmp(usual, outer) != 0)
        HR_PUSH(pool, &items, attribute(pool, "xmlns", usual));
    const char *name =
        strcmp(usual, uri) == 0 ? element->name->local : prefixed(self, uri, element->name->local);
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        for (const hr_namespace *at = item->namespaces; at; at = at->next)
            if (*at->prefix && hr_map_add(pool, &declared, hr_hash_string(at->prefix)))
                HR_PUSH(pool, &items,
                        attribute(pool, hr_format(pool, "xmlns:%s", at->prefix), at->uri));
        item = item->kind == HR_NODE_ELEMENT ? literal(self, item, usual)
               : item->kind == HR_NODE_ATTRIBUTE
                   ? literal_attribute(self, item)
                   : hr_leaf(pool, item->kind, item->name, item->text);
        HR_PUSH(pool, &items, item);
    }
    return hr_element(pool, hr_name_new(pool, "", name), items.at, items.count);
}

/* A value with no prefix takes the default namespace, and a key may compare it with another. */
static bool may_move_prefixes(const hr_model *model)
{
    bool qnames = false;
    HR_EACH (i, &model->values)
        qnames |= model->path_keys.count && hr_value_has_qnames(model->values.at[i]);
    return !model->literal_names && !qnames;
}

const char *hr_present(hr_generator *generator, hr_pool *pool, const hr_node *root)
{
    const hr_model *model = generator->model;
    const hr_node *spaced = indented(pool, model, root, 0);
    if (hr_matcher_accepts(generator->matcher, spaced) ==
        hr_matcher_accepts(generator->matcher, root))
        root = spaced;
    if (!may_move_prefixes(model))
        return hr_xml_string(pool, root);
    struct presenter self = {model, pool, model->prefixes, {0}, root->name->uri};
    self.known.capacity = self.known.count;
    root = literal(&self, root, "");
    size_t at = root->attributes && strcmp(root->items[0]->name->local, "xmlns") == 0;
    HR_EACH (i, &self.used)
        root = hr_node_splice(pool, root, at + i, 0,
                              attribute(pool, hr_format(pool, "xmlns:%s", self.used.at[i].prefix),
                                        self.used.at[i].uri));
    return hr_xml_string(pool, root);
}
