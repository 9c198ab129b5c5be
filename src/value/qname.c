/* SPDX-License-Identifier: MIT */
/* Qualified names as values: in a document with a prefix, and outside one as "{uri}local". */
#include "base/hash.h"
#include "value/value_code.h"

#include <stdio.h>
#include <string.h>

enum {
    PREFIX_SIZE = 8
};

static bool is_of_type(hr_family family, const char *text, size_t length)
{
    hr_datum unused;
    return hr_datatype_read(&(hr_datatype){.family = family}, text, length, &unused);
}

static bool read_expanded(const char *text, size_t length, hr_qname *name)
{
    size_t local = length;
    while (local && text[local - 1] != '}')
        local--;
    if (!local)
        return false;
    *name = (hr_qname){text + 1, text + local, local - 2, length - local};
    return is_of_type(HR_TYPE_NCNAME, name->local, name->local_length);
}

bool hr_qname_read(const char *text, size_t length, const hr_prefix_scope *scope, hr_qname *name)
{
    if (!scope && length && *text == '{')
        return read_expanded(text, length, name);
    if (!is_of_type(HR_TYPE_QNAME, text, length))
        return false;
    const char *colon = memchr(text, ':', length), *uri = colon ? NULL : "";
    size_t prefix = colon ? (size_t)(colon - text) : 0, local = colon ? prefix + 1 : 0;
    if (prefix == 3 && memcmp(text, "xml", 3) == 0)
        uri = HR_XML_URI;
    else if (scope)
        uri = scope->uri_of(scope->self, text, prefix);
    if (uri)
        *name = (hr_qname){uri, text + local, strlen(uri), length - local};
    return uri != NULL;
}

/* The prefix depends on the namespace alone, so that the values of one element agree on it. */
static void choose_prefix(const hr_qname *name, char prefix[PREFIX_SIZE])
{
    if (name->uri_length == strlen(HR_XML_URI) && !memcmp(name->uri, HR_XML_URI, name->uri_length))
        snprintf(prefix, PREFIX_SIZE, "xml");
    else if (name->uri_length)
        snprintf(prefix, PREFIX_SIZE, "q%u",
                 (unsigned)(hr_hash_bytes(name->uri, name->uri_length) % 10000));
    else
        *prefix = '\0';
}

size_t hr_qname_spell(const hr_qname *name, char *out, size_t size)
{
    char prefix[PREFIX_SIZE];
    choose_prefix(name, prefix);
    return (size_t)snprintf(out, size, "%s%s%.*s", prefix, *prefix ? ":" : "",
                            (int)name->local_length, name->local);
}

static const hr_namespace *add_prefixed(hr_pool *pool, hr_text *out, const hr_qname *name,
                                        const hr_namespace *namespaces)
{
    char prefix[PREFIX_SIZE];
    choose_prefix(name, prefix);
    hr_text_printf(out, "%s%s%.*s", prefix, *prefix ? ":" : "", (int)name->local_length,
                   name->local);
    if (strcmp(prefix, "xml") == 0 || hr_namespaces_find(namespaces, prefix, strlen(prefix)))
        return namespaces;
    hr_namespace added = {hr_strdup(pool, prefix), hr_strndup(pool, name->uri, name->uri_length),
                          namespaces};
    return hr_copy(pool, &added, 1, sizeof added);
}

const hr_node *hr_value_leaf(hr_pool *pool, const hr_value *value, const hr_name *name,
                             const char *text)
{
    hr_node_kind kind = name ? HR_NODE_ATTRIBUTE : HR_NODE_TEXT;
    if (!hr_value_has_qnames(value) || !strchr(text, '{'))
        return hr_leaf(pool, kind, name, text);
    hr_text written = {.pool = pool};
    const hr_namespace *namespaces = NULL;
    for (size_t length; *text; text += length) {
        length = strcspn(text, " \t\r\n");
        length += !length;
        hr_qname word;
        if (*text == '{' && read_expanded(text, length, &word))
            namespaces = add_prefixed(pool, &written, &word, namespaces);
        else
            hr_text_append(&written, text, length);
    }
    return hr_leaf_in(pool, kind, name, hr_text_string(&written), namespaces);
}

bool hr_value_accepts_leaf(const hr_value *value, const hr_node *leaf, const hr_name *element)
{
    hr_node holder = {
        .count = 1, .attributes = leaf->kind == HR_NODE_ATTRIBUTE, .name = element, .items = &leaf};
    hr_prefix_scope scope = hr_node_scope(&holder);
    return hr_value_accepts_in(value, leaf->text, strlen(leaf->text), &scope);
}
