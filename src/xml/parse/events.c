/* SPDX-License-Identifier: MIT */
/* The events of sax.h, from either reader. This runs for every node, so it allocates only when it
 * meets a new name or a longer text than before. */
#include "xml/parse/parser.h"

#include <stdlib.h>
#include <string.h>

static inline size_t name_bucket(const hr_xml_parser *parser, const xmlChar *local,
                                 const xmlChar *qualifier)
{
    uint64_t key = (uint64_t)(uintptr_t)local + 31 * (uint64_t)(uintptr_t)qualifier;
    return (size_t)(key * 0x9e3779b97f4a7c15U >> 40) & parser->name_mask;
}

static void link_name(hr_xml_parser *parser, hr_known_name *name)
{
    hr_known_name **bucket = &parser->names[name_bucket(parser, name->local, name->qualifier)];
    name->next = *bucket;
    *bucket = name;
}

static void enlarge_names(hr_xml_parser *parser)
{
    hr_known_name **old = parser->names;
    size_t count = parser->name_mask + 1;
    parser->names = HR_ARRAY(parser->name_pool, hr_known_name *, 4 * count);
    parser->name_mask = 4 * count - 1;
    for (size_t i = 0; i < count; i++) {
        for (hr_known_name *name = old[i], *next; name; name = next) {
            next = name->next;
            link_name(parser, name);
        }
    }
}

__attribute__((noinline)) static hr_known_name *
add_name(hr_xml_parser *parser, const xmlChar *local, const xmlChar *qualifier)
{
    if (2 * parser->name_count > parser->name_mask)
        enlarge_names(parser);
    hr_known_name *known = HR_NEW(parser->name_pool, hr_known_name);
    hr_name *name = &known->public.name;
    *name = (hr_name){"", (const char *)local, 0};
    if (qualifier && parser->options.literal_names)
        name->local = hr_format(parser->name_pool, "%s:%s", qualifier, local);
    else if (qualifier)
        name->uri = (const char *)qualifier;
    name->hash = hr_name_hash(name->uri, name->local);
    known->local = local;
    known->qualifier = qualifier;
    known->is_xsi_type = strcmp(name->local, "type") == 0 && strcmp(name->uri, HR_XSI_URI) == 0;
    link_name(parser, known);
    parser->name_count++;
    return known;
}

/* `qualifier` is the prefix in a literal document, and otherwise the namespace. */
static inline hr_known_name *find_name(hr_xml_parser *parser, const xmlChar *local,
                                       const xmlChar *qualifier)
{
    hr_known_name *name = parser->names[name_bucket(parser, local, qualifier)];
    while (name && (name->local != local || name->qualifier != qualifier))
        name = name->next;
    return name ? name : add_name(parser, local, qualifier);
}

/* Makes room for more text, and returns how much of it fits below the limit. */
static size_t make_text_room(hr_xml_parser *parser, size_t more)
{
    size_t length = parser->text.length;
    if (more > HR_MAX_VALUE_SIZE - length) {
        more = HR_MAX_VALUE_SIZE - length;
        parser->text.cut = true;
    }
    if (length + more < parser->text_capacity)
        return more;
    size_t capacity = 2 * (length + more);
    capacity = (capacity < HR_MAX_VALUE_SIZE ? capacity : HR_MAX_VALUE_SIZE) + 1;
    char *larger = realloc(parser->text_buffer, capacity);
    if (!larger) {
        parser->error = (hr_error){.status = HR_ERR_MEMORY, .message = "out of memory"};
        parser->failed = true;
        return 0;
    }
    parser->text_buffer = larger;
    parser->text_capacity = capacity;
    return more;
}

void hr_xml_emit_text(hr_xml_parser *parser, const char *bytes, size_t length)
{
    hr_xml_text *text = &parser->text;
    if (text->blank) {
        size_t spaces = 0;
        while (spaces < length && hr_is_blank_byte(bytes[spaces]))
            spaces++;
        if (spaces < length) {
            text->blank = false;
            text->place = spaces ? hr_place_after(parser->mark, bytes, spaces) : parser->mark;
        }
    }
    if (length >= parser->text_capacity - text->length)
        length = parser->failed ? 0 : make_text_room(parser, length);
    memcpy(parser->text_buffer + text->length, bytes, length);
    text->length += length;
    text->bytes = parser->text_buffer;
    parser->text_buffer[text->length] = '\0';
}

/* Counts an event. The handler does not get one again that it had from the quick reader. */
static inline bool is_news(hr_xml_parser *parser)
{
    return ++parser->events > parser->replayed;
}

static inline void restart_text(hr_xml_parser *parser)
{
    parser->text.bytes = "";
    parser->text.length = 0;
    parser->text.blank = true;
    parser->text.cut = false;
}

static const char *uri_in_parser(const void *self, const char *prefix, size_t length)
{
    const hr_xml_parser *parser = self;
    for (size_t i = parser->bindings.count; i-- > 0;) {
        const hr_xmlns *binding = &parser->bindings.at[i];
        const char *bound = binding->prefix ? (const char *)binding->prefix : "";
        if (strncmp(bound, prefix, length) == 0 && !bound[length])
            return binding->uri ? (const char *)binding->uri : "";
    }
    return length ? NULL : "";
}

hr_prefix_scope hr_xml_scope(const hr_xml_parser *parser)
{
    return (hr_prefix_scope){uri_in_parser, parser};
}

/* Rewrites a qualified name as "{uri}local". One with an unknown prefix stays as it is. */
__attribute__((noinline)) static void expand_type_name(hr_xml_parser *parser,
                                                       hr_xml_attribute *attribute)
{
    size_t length = attribute->length;
    const char *start = hr_trim_blanks(attribute->value, &length), *end = start + length;
    const char *colon = memchr(start, ':', length);
    const char *uri = uri_in_parser(parser, start, colon ? (size_t)(colon - start) : 0);
    if (!uri)
        return;
    hr_text *name = &parser->type_name;
    hr_text_cut(name, 0);
    if (*uri)
        hr_text_printf(name, "{%s}", uri);
    start = colon ? colon + 1 : start;
    hr_text_append(name, start, (size_t)(end - start));
    attribute->value = name->bytes;
    attribute->length = name->length;
}

__attribute__((noinline)) static void declare_namespace(hr_xml_parser *parser,
                                                        const xmlChar *prefix, const xmlChar *uri)
{
    static const xmlChar xmlns[] = "xmlns";
    if (parser->bindings.count == HR_MAX_NAMESPACES)
        HR_XML_FAIL(parser, HR_ERR_LIMIT, parser->tag.place,
                    "more namespaces are declared at once than the limit of %d", HR_MAX_NAMESPACES);
    HR_PUSH(parser->pool, &parser->bindings, (hr_xmlns){prefix, uri, parser->depth});
    if (!parser->options.literal_names)
        return;
    hr_known_name *name =
        prefix ? find_name(parser, prefix, xmlns) : find_name(parser, xmlns, NULL);
    const char *value = uri ? (const char *)uri : "";
    parser->tag.at[parser->tag.count++] = (hr_xml_attribute){&name->public, value, strlen(value)};
}

static void make_tag_room(hr_xml_parser *parser, size_t count)
{
    if (count > HR_MAX_ATTRIBUTES)
        HR_XML_FAIL(parser, HR_ERR_LIMIT, parser->tag.place,
                    "an element has more attributes than the limit of %d", HR_MAX_ATTRIBUTES);
    size_t capacity = 2 * count < HR_MAX_ATTRIBUTES ? 2 * count : HR_MAX_ATTRIBUTES;
    parser->tag.at = HR_ARRAY(parser->pool, hr_xml_attribute, capacity);
    parser->tag_capacity = capacity;
}

void hr_xml_emit_start(hr_xml_parser *parser, const hr_raw_tag *raw)
{
    hr_xml_tag *tag = &parser->tag;
    tag->place = parser->mark;
    if (++parser->depth > HR_MAX_DEPTH)
        HR_XML_FAIL(parser, HR_ERR_LIMIT, tag->place,
                    "elements are nested deeper than the limit of %d", HR_MAX_DEPTH);
    if (raw->default_count)
        hr_xml_charge(parser, raw->default_count * raw->attribute_count / 64);
    size_t written = raw->attribute_count - raw->default_count;
    if (raw->namespace_count + written > parser->tag_capacity)
        make_tag_room(parser, raw->namespace_count + written);
    tag->name = &find_name(parser, raw->local, raw->qualifier)->public;
    tag->count = 0;
    for (size_t i = 0; i < raw->namespace_count; i++)
        declare_namespace(parser, raw->namespaces[2 * i], raw->namespaces[2 * i + 1]);
    for (size_t i = 0; i < written; i++) {
        const xmlChar **parts = raw->attributes + 5 * i;
        hr_known_name *name =
            find_name(parser, parts[0], parts[parser->options.literal_names ? 1 : 2]);
        hr_xml_attribute *attribute = &tag->at[tag->count++];
        *attribute = (hr_xml_attribute){&name->public, (const char *)parts[3],
                                        (size_t)(parts[4] - parts[3])};
        if (name->is_xsi_type)
            expand_type_name(parser, attribute);
    }
    if (is_news(parser))
        parser->handler.start(parser->user, &parser->text, tag);
    restart_text(parser);
}

void hr_xml_emit_end(hr_xml_parser *parser)
{
    if (is_news(parser))
        parser->handler.end(parser->user, &parser->text);
    while (parser->bindings.count &&
           parser->bindings.at[parser->bindings.count - 1].depth == parser->depth)
        parser->bindings.count--;
    parser->depth--;
    restart_text(parser);
}

void hr_xml_emit_markup(hr_xml_parser *parser, hr_node_kind kind, const char *target,
                        const char *content, size_t length)
{
    bool apart = parser->options.keep_markup;
    if (parser->depth && is_news(parser) && parser->handler.markup)
        parser->handler.markup(parser->user, apart ? &parser->text : NULL, kind, target, content,
                               length);
    if (apart)
        restart_text(parser);
    else if (kind == HR_NODE_CDATA)
        hr_xml_emit_text(parser, content, length);
}
