/* SPDX-License-Identifier: MIT */
/* A draft as XML text, with the namespace declarations that it needs. */
#include "draft.h"
#include "query.h"

#include <string.h>

static void write_escaped(buffer *out, const char *text)
{
    static const char special[] = "&<>\"\t\n\r";
    static const char *const escapes[] = {"&amp;", "&lt;",  "&gt;", "&quot;",
                                          "&#9;",  "&#10;", "&#13;"};
    while (*text) {
        size_t plain = strcspn(text, special);
        buffer_put(out, text, plain);
        text += plain;
        if (*text)
            buffer_add(out, escapes[strchr(special, *text++) - special]);
    }
}

static void write_pair(buffer *out, const char *name, const char *value)
{
    buffer_add(out, " ");
    buffer_add(out, name);
    buffer_add(out, "=\"");
    write_escaped(out, value);
    buffer_add(out, "\"");
}

/* "PREFIX:local", once the prefix is declared in the start tag that is being written. */
static const char *qualify(buffer *out, const char *uri, const char *local, unsigned *prefixes)
{
    if (!uri[0])
        return local;
    if (strcmp(uri, (const char *)XML_XML_NAMESPACE) == 0)
        return arena_format(out->memory, "xml:%s", local);
    const char *name = arena_format(out->memory, "xmlns:n%u", ++*prefixes);
    write_pair(out, name, uri);
    return arena_format(out->memory, "%s:%s", name + strlen("xmlns:"), local);
}

static bool is_xsi_type(const item *at)
{
    return at->kind == PATTERN_ATTRIBUTE && strcmp(at->label->name.uri, XSI_URI) == 0 &&
           strcmp(at->label->name.local, "type") == 0;
}

static void write_attribute(buffer *out, const item *attribute, unsigned *prefixes)
{
    const char *value = attribute->value;
    const char *close = value[0] == '{' && is_xsi_type(attribute) ? strrchr(value, '}') : NULL;
    if (close)
        value = qualify(out, arena_text(out->memory, value + 1, (size_t)(close - value) - 1),
                        close + 1, prefixes);
    const hr_name *name = &attribute->label->name;
    write_pair(out, qualify(out, name->uri, name->local, prefixes), value);
}

static void write_element(buffer *out, const item *element, const char *outer_default)
{
    const hr_name *name = &element->label->name;
    const char *tag = name->local, *inner_default = name->uri;
    bool has_content = false;
    for (const item *at = element->first; at; at = at->next) {
        has_content |= at->kind != PATTERN_ATTRIBUTE;
        /* A type in no namespace can only be named where there is no default one. */
        if (name->uri[0] && is_xsi_type(at) && at->value[0] != '{') {
            tag = arena_format(out->memory, "e:%s", name->local);
            inner_default = "";
        }
    }
    buffer_add(out, "<");
    buffer_add(out, tag);
    if (tag != name->local)
        write_pair(out, "xmlns:e", name->uri);
    if (strcmp(inner_default, outer_default) != 0)
        write_pair(out, "xmlns", inner_default);
    unsigned prefixes = 0;
    for (const item *at = element->first; at; at = at->next)
        if (at->kind == PATTERN_ATTRIBUTE)
            write_attribute(out, at, &prefixes);
    buffer_add(out, has_content ? ">" : "/>");
    for (const item *at = element->first; at; at = at->next)
        if (at->kind == PATTERN_ELEMENT)
            write_element(out, at, inner_default);
        else if (at->kind == PATTERN_DATA)
            write_escaped(out, at->value);
    if (has_content) {
        buffer_add(out, "</");
        buffer_add(out, tag);
        buffer_add(out, ">");
    }
}

static bool uses_prefix(const item *at, const char *prefix, size_t length)
{
    const char *name = at->label ? at->label->name.local : "";
    bool used = strncmp(name, prefix, length) == 0 && name[length] == ':';
    for (at = at->first; at && !used; at = at->next)
        used = uses_prefix(at, prefix, length);
    return used;
}

static bool is_wanted(const item *element, const declaration *wanted)
{
    const char *colon = strchr(wanted->attribute->name.local, ':');
    for (const item *at = element; at; at = at->parent) {
        const item *bound = draft_attribute(at, wanted->attribute);
        if (bound)
            return at != element && !colon && wanted->fixed &&
                   strcmp(bound->value, wanted->uri) != 0;
    }
    return colon ? uses_prefix(element, colon + 1, strlen(colon + 1)) : wanted->fixed;
}

/* To a DTD a declaration is an attribute, which may stand only where the DTD allows it. */
static void declare_literally(draft *self)
{
    for (size_t i = 0, count = self->items.count; i < count; i++) {
        item *element = self->items.at[i];
        const pattern *rule = element->route->at;
        for (size_t k = 0; k < rule->declarations.count; k++) {
            const declaration *allowed = &rule->declarations.at[k];
            if (is_wanted(element, allowed))
                draft_add(self, element, PATTERN_ATTRIBUTE, allowed->attribute, allowed->uri);
        }
    }
}

buffer draft_write(draft *self)
{
    buffer out = {.memory = self->memory};
    declare_literally(self);
    write_element(&out, self->items.at[0], "");
    return out;
}
