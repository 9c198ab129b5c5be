/* SPDX-License-Identifier: MIT */
#include "xml/tree.h"

#include "base/hash.h"
#include "base/text.h"

#include <string.h>

uint64_t hr_name_hash(const char *uri, const char *local)
{
    return hr_hash_mix(hr_hash_string(uri), hr_hash_string(local));
}

const hr_name *hr_name_new(hr_pool *pool, const char *uri, const char *local)
{
    hr_name *name = HR_NEW(pool, hr_name);
    name->uri = *uri ? hr_strdup(pool, uri) : "";
    name->local = hr_strdup(pool, local);
    name->hash = hr_name_hash(uri, local);
    return name;
}

const hr_name *hr_name_copy(hr_pool *pool, const hr_name *name)
{
    return name ? hr_name_new(pool, name->uri, name->local) : NULL;
}

bool hr_name_equal(const hr_name *a, const hr_name *b)
{
    return a == b || (a && b && a->hash == b->hash && hr_name_compare(a, b) == 0);
}

int hr_name_compare(const hr_name *a, const hr_name *b)
{
    int order = strcmp(a->uri, b->uri);
    return order ? order : strcmp(a->local, b->local);
}

const char *hr_name_string(hr_pool *pool, const hr_name *name)
{
    return *name->uri ? hr_format(pool, "{%s}%s", name->uri, name->local) : name->local;
}

const hr_node *hr_element(hr_pool *pool, const hr_name *name, const hr_node *const *items,
                          size_t count)
{
    hr_node *node = HR_NEW(pool, hr_node);
    const hr_node **sorted = HR_ARRAY(pool, const hr_node *, count);
    uint32_t attributes = 0;
    for (size_t i = 0; i < count; i++)
        attributes += items[i]->kind == HR_NODE_ATTRIBUTE;
    for (size_t i = 0, front = 0, back = attributes; i < count; i++)
        sorted[items[i]->kind == HR_NODE_ATTRIBUTE ? front++ : back++] = items[i];

    uint64_t hash = hr_hash_mix(HR_NODE_ELEMENT, name->hash), size = 1;
    for (size_t i = 0; i < count; i++) {
        hash = hr_hash_mix(hash, sorted[i]->hash);
        size += sorted[i]->size;
    }
    *node = (hr_node){.kind = HR_NODE_ELEMENT,
                      .count = (uint32_t)count,
                      .attributes = attributes,
                      .size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX,
                      .name = name,
                      .items = sorted,
                      .hash = hash};
    return node;
}

const hr_node *hr_leaf_in(hr_pool *pool, hr_node_kind kind, const hr_name *name, const char *text,
                          const hr_namespace *namespaces)
{
    hr_node *node = HR_NEW(pool, hr_node);
    uint64_t hash = hr_hash_mix(hr_hash_mix(kind, name ? name->hash : 0), hr_hash_string(text));
    for (const hr_namespace *at = namespaces; at; at = at->next)
        hash = hr_hash_mix(hash, hr_name_hash(at->uri, at->prefix));
    *node = (hr_node){.kind = kind,
                      .size = 1,
                      .name = name,
                      .text = text,
                      .hash = hash,
                      .namespaces = namespaces};
    return node;
}

const hr_node *hr_leaf(hr_pool *pool, hr_node_kind kind, const hr_name *name, const char *text)
{
    return hr_leaf_in(pool, kind, name, text, NULL);
}

const hr_node *hr_node_copy(hr_pool *pool, const hr_node *node)
{
    hr_node *copy = hr_copy(pool, node, 1, sizeof *node);
    const hr_node **items = HR_ARRAY(pool, const hr_node *, node->count);
    HR_EACH (i, node)
        items[i] = hr_node_copy(pool, node->items[i]);
    copy->items = items;
    copy->name = hr_name_copy(pool, node->name);
    copy->text = node->text ? hr_strdup(pool, node->text) : NULL;
    for (const hr_namespace **link = &copy->namespaces; *link;) {
        hr_namespace *own = HR_NEW(pool, hr_namespace);
        *own = (hr_namespace){hr_strdup(pool, (*link)->prefix), hr_strdup(pool, (*link)->uri),
                              (*link)->next};
        *link = own;
        link = &own->next;
    }
    return copy;
}

const hr_node *hr_node_splice(hr_pool *pool, const hr_node *element, size_t at, size_t removed,
                              const hr_node *item)
{
    const hr_node **items = HR_ARRAY(pool, const hr_node *, (size_t)element->count + 1);
    size_t count = 0;
    for (size_t i = 0; i < at; i++)
        items[count++] = element->items[i];
    if (item)
        items[count++] = item;
    for (size_t i = at + removed; i < element->count; i++)
        items[count++] = element->items[i];
    return hr_element(pool, element->name, items, count);
}

const hr_node *hr_node_attribute(const hr_node *element, const hr_name *name)
{
    for (size_t i = 0; i < element->attributes; i++)
        if (hr_name_equal(element->items[i]->name, name))
            return element->items[i];
    return NULL;
}

bool hr_node_has_elements(const hr_node *element)
{
    for (size_t i = element->attributes; i < element->count; i++)
        if (element->items[i]->kind == HR_NODE_ELEMENT)
            return true;
    return false;
}

const char *hr_node_text(hr_pool *pool, const hr_node *element)
{
    hr_text text = {.pool = pool};
    for (size_t i = element->attributes; i < element->count; i++)
        if (element->items[i]->kind == HR_NODE_TEXT || element->items[i]->kind == HR_NODE_CDATA)
            hr_text_add(&text, element->items[i]->text);
    return hr_text_string(&text);
}

bool hr_name_is_xsi(const hr_name *name, const char *local)
{
    return *name->uri && strcmp(name->local, local) == 0 && strcmp(name->uri, HR_XSI_URI) == 0;
}

const char *hr_namespaces_find(const hr_namespace *namespaces, const char *prefix, size_t length)
{
    for (; namespaces; namespaces = namespaces->next)
        if (strncmp(namespaces->prefix, prefix, length) == 0 && !namespaces->prefix[length])
            return namespaces->uri;
    return NULL;
}

/* Where two items disagree on a prefix, the first counts. */
static const char *uri_of_items(const hr_node *element, const char *prefix, size_t length)
{
    const char *uri = NULL;
    for (size_t i = 0; !uri && i < element->count; i++)
        uri = hr_namespaces_find(element->items[i]->namespaces, prefix, length);
    return uri;
}

const char *hr_node_default_uri(const hr_node *element)
{
    /* A type in no namespace can only be written where no default namespace is in force. */
    for (size_t i = 0; i < element->attributes; i++) {
        const hr_node *item = element->items[i];
        if (hr_name_is_xsi(item->name, "type") && (*item->text != '{' || item->text[1] == '}'))
            return "";
    }
    if (!*element->name->uri || strcmp(element->name->uri, HR_XML_URI) == 0)
        return "";
    const char *wanted = uri_of_items(element, "", 0);
    return wanted ? wanted : element->name->uri;
}

static const char *uri_in_element(const void *element, const char *prefix, size_t length)
{
    return length ? uri_of_items(element, prefix, length) : hr_node_default_uri(element);
}

hr_prefix_scope hr_node_scope(const hr_node *element)
{
    return (hr_prefix_scope){uri_in_element, element};
}

static const hr_node *join_texts(hr_pool *pool, const hr_node *first, const hr_node *second)
{
    const hr_namespace *namespaces = second->namespaces;
    for (const hr_namespace *at = first->namespaces; at; at = at->next)
        namespaces = hr_copy(pool, &(hr_namespace){at->prefix, at->uri, namespaces}, 1, sizeof *at);
    return hr_leaf_in(pool, HR_NODE_TEXT, NULL, hr_format(pool, "%s%s", first->text, second->text),
                      namespaces);
}

const hr_node *hr_node_plain(hr_pool *pool, const hr_node *element, const hr_names *ignored)
{
    bool parent = hr_node_has_elements(element), changed = false;
    const hr_node **items = HR_ARRAY(pool, const hr_node *, element->count);
    size_t count = 0;
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        bool text = item->kind == HR_NODE_TEXT, dropped = text && parent && hr_is_blank(item->text);
        for (size_t j = 0; ignored && i < element->attributes && j < ignored->count; j++)
            dropped |= hr_name_equal(item->name, ignored->at[j]);
        if (item->kind == HR_NODE_ELEMENT)
            item = hr_node_plain(pool, item, ignored);
        else if (text && !dropped && count && items[count - 1]->kind == HR_NODE_TEXT)
            item = join_texts(pool, items[--count], item);
        changed |= dropped || item != element->items[i];
        if (!dropped)
            items[count++] = item;
    }
    return changed ? hr_element(pool, element->name, items, count) : element;
}

int hr_compare_nodes(const void *a, const void *b)
{
    const hr_node *x = *(const hr_node *const *)a, *y = *(const hr_node *const *)b;
    if (x->size != y->size)
        return x->size < y->size ? -1 : 1;
    return (x->hash > y->hash) - (x->hash < y->hash);
}

void hr_nodes_sort(hr_nodes *nodes)
{
    hr_sort(nodes->at, nodes->count, sizeof *nodes->at, hr_compare_nodes);
    size_t kept = 0;
    HR_EACH (i, nodes)
        if (kept == 0 || nodes->at[kept - 1]->hash != nodes->at[i]->hash)
            nodes->at[kept++] = nodes->at[i];
    nodes->count = kept;
}

bool hr_is_blank(const char *text)
{
    return text[strspn(text, " \t\r\n")] == '\0';
}

const char *hr_trim_blanks(const char *text, size_t *length)
{
    while (*length && hr_is_blank_byte(text[*length - 1]))
        --*length;
    for (; *length && hr_is_blank_byte(*text); text++)
        --*length;
    return text;
}
