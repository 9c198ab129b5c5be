/* SPDX-License-Identifier: MIT */
/* The quick reader's names and tags. */
#include "xml/parse/quick.h"

#include <string.h>

/* Documents with more are left to libxml2, where the limits of sax.h are watched. */
#define MOST_SPELLINGS 2048
#define LONGEST_SPELLING 256
#define MOST_BINDINGS 128

static bool starts_name(char byte)
{
    return byte == '_' || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

static const xmlChar *in_dictionary(const hr_quick *quick, const char *bytes, size_t length)
{
    const xmlChar *string =
        xmlDictLookup(quick->parser->context->dict, (const xmlChar *)bytes, (int)length);
    if (!string)
        hr_raise(HR_ERR_MEMORY, "out of memory");
    return string;
}

static bool is_word(const xmlChar *string, const char *word)
{
    return string && strcmp((const char *)string, word) == 0;
}

static hr_written_name *add_spelling(hr_quick *quick, hr_written_name **bucket, const char *bytes,
                                     size_t length)
{
    const char *colon = memchr(bytes, ':', length), *local = colon ? colon + 1 : bytes;
    size_t local_length = length - (size_t)(local - bytes);
    if (!starts_name(*bytes) || !starts_name(*local) || memchr(local, ':', local_length) ||
        length > LONGEST_SPELLING || quick->spelling_count == MOST_SPELLINGS)
        return NULL;
    hr_written_name *name = hr_alloc(quick->parser->name_pool, sizeof *name + length + 1, 1);
    name->prefix = colon ? in_dictionary(quick, bytes, (size_t)(colon - bytes)) : NULL;
    name->local = in_dictionary(quick, local, local_length);
    name->declares = is_word(colon ? name->prefix : name->local, "xmlns");
    if (is_word(name->prefix, "xml")) {
        quick->xml_prefix = name->prefix;
        quick->xml_uri = in_dictionary(quick, HR_XML_URI, strlen(HR_XML_URI));
    }
    name->length = length;
    memcpy(name->bytes, bytes, length);
    size_t head = length < sizeof name->head ? length : sizeof name->head;
    memcpy(name->head, bytes, head);
    memset(name->mask, 0xff, head);
    name->next = *bucket;
    quick->spelling_count++;
    return *bucket = name;
}

static inline bool begins_with_name(const char *at, const hr_written_name *name)
{
    uint64_t words[2];
    memcpy(words, at, sizeof words);
    return (words[0] & name->mask[0]) == name->head[0] &&
           (words[1] & name->mask[1]) == name->head[1] &&
           (name->length <= sizeof words || strncmp(at, name->bytes, name->length) == 0);
}

char *hr_quick_name(hr_quick *quick, char *at, hr_written_name **name)
{
    const char *start = at;
    size_t hash = 0;
    for (; hr_byte_class(*at) & HR_BYTE_NAME; at++)
        hash = 9 * hash + (unsigned char)*at;
    size_t length = (size_t)(at - start);
    hr_written_name **bucket = &quick->spellings[hash % HR_QUICK_BUCKETS], *known = *bucket;
    while (known && (known->length != length || memcmp(known->bytes, start, length) != 0))
        known = known->next;
    *name = known ? known : add_spelling(quick, bucket, start, length);
    return *name ? at : NULL;
}

/* Names tend to come in the same order again and again. */
static inline char *scan_name(hr_quick *quick, char *at, hr_written_name **name)
{
    hr_written_name *latest = quick->latest, *guess = latest ? latest->follower : NULL;
    if (guess && begins_with_name(at, guess) &&
        !(hr_byte_class(at[guess->length]) & HR_BYTE_NAME)) {
        *name = quick->latest = guess;
        return at + guess->length;
    }
    at = hr_quick_name(quick, at, name);
    if (latest)
        latest->follower = *name;
    quick->latest = *name;
    return at;
}

/* The rest of a value that must be rewritten, which is done where it lies. */
__attribute__((noinline)) static char *rewrite_value(hr_quick *quick, char *at, char quote,
                                                     char **end)
{
    char *out = at;
    while (at && *at != quote) {
        if (*at == '&') {
            at = hr_quick_reference(at, &out);
        } else if (*at == '\r') {
            at = at[1] == '\n' ? at + 1 : NULL;
        } else if (*at == '\n' || *at == '\t') {
            if (*at++ == '\n')
                hr_quick_new_line(quick, at);
            *out++ = ' ';
        } else {
            char *next = hr_byte_class(*at) ? at + 1 : hr_quick_wide(quick, at);
            while (next && at < next)
                *out++ = *at++;
            at = next;
        }
    }
    *end = out;
    return at;
}

/* From the end of an attribute's name to the end of its value. */
static inline char *scan_value(hr_quick *quick, char *at, char **value, char **end)
{
    if (*at != '=' && *(at = hr_quick_spaces(quick, at)) != '=')
        return NULL;
    if (*++at != '"' && *(at = hr_quick_spaces(quick, at)) != '"' && *at != '\'')
        return NULL;
    char quote = *at++;
    *value = at;
    while (hr_byte_class(*at) & HR_BYTE_VALUE)
        at++;
    *end = at;
    if (*at != quote)
        at = rewrite_value(quick, at, quote, end);
    return at ? at + 1 : NULL;
}

/* Declarations that touch the reserved prefixes and namespaces are left to libxml2. */
__attribute__((noinline)) static bool add_declaration(hr_quick *quick, hr_raw_tag *raw,
                                                      const hr_written_name *name,
                                                      const char *value, size_t length)
{
    const xmlChar *prefix = name->prefix ? name->local : NULL;
    if (length > LONGEST_SPELLING || (prefix && !length) || is_word(prefix, "xml") ||
        is_word(prefix, "xmlns") || quick->parser->bindings.count > MOST_BINDINGS ||
        (size_t)xmlDictSize(quick->parser->context->dict) >
            quick->parser->names_before + MOST_SPELLINGS)
        return false;
    const xmlChar *uri = in_dictionary(quick, value, length);
    raw->namespaces[2 * raw->namespace_count] = prefix;
    raw->namespaces[2 * raw->namespace_count++ + 1] = uri;
    return !is_word(uri, HR_XML_URI) && !is_word(uri, "http://www.w3.org/2000/xmlns/");
}

static inline char *scan_attribute(hr_quick *quick, char *at, hr_raw_tag *raw)
{
    size_t count = raw->attribute_count + raw->namespace_count;
    hr_place place = hr_quick_place(quick, at);
    hr_written_name *name;
    char *value, *end;
    if (count == HR_QUICK_ATTRIBUTES || !(at = scan_name(quick, at, &name)) ||
        name->tag == quick->tags || !(at = scan_value(quick, at, &value, &end)))
        return NULL;
    name->tag = quick->tags;
    /* Declarations are the first attributes of a literal document, and otherwise none. */
    bool literal = quick->parser->options.literal_names;
    if (name->declares && literal) {
        hr_place *slot = &quick->places[raw->namespace_count];
        memmove(slot + 1, slot, raw->attribute_count * sizeof *slot);
        *slot = place;
    }
    if (name->declares)
        return add_declaration(quick, raw, name, value, (size_t)(end - value)) ? at : NULL;
    quick->places[literal ? count : raw->attribute_count] = place;
    const xmlChar **parts = raw->attributes + 5 * raw->attribute_count++;
    parts[0] = name->local;
    parts[1] = name->prefix;
    parts[2] = NULL;
    parts[3] = (const xmlChar *)value;
    parts[4] = (const xmlChar *)end;
    return at;
}

/* NULL for no namespace, which for a prefix means that it is not declared. */
static inline const xmlChar *find_namespace(const hr_quick *quick, const hr_raw_tag *raw,
                                            const xmlChar *prefix)
{
    for (size_t i = 0; i < raw->namespace_count; i++)
        if (raw->namespaces[2 * i] == prefix)
            return *raw->namespaces[2 * i + 1] ? raw->namespaces[2 * i + 1] : NULL;
    for (size_t i = quick->parser->bindings.count; i--;) {
        const hr_xmlns *binding = &quick->parser->bindings.at[i];
        if (binding->prefix == prefix)
            return *binding->uri ? binding->uri : NULL;
    }
    return prefix && prefix == quick->xml_prefix ? quick->xml_uri : NULL;
}

static inline bool resolve_names(const hr_quick *quick, hr_raw_tag *raw,
                                 const hr_written_name *name)
{
    const xmlChar *uri = find_namespace(quick, raw, name->prefix);
    raw->local = name->local;
    raw->qualifier = quick->parser->options.literal_names ? name->prefix : uri;
    for (size_t i = 0; i < raw->attribute_count; i++) {
        const xmlChar **parts = raw->attributes + 5 * i;
        if (parts[1] && !(parts[2] = find_namespace(quick, raw, parts[1])))
            return false;
        for (size_t j = 0; parts[1] && j < i; j++)
            if (raw->attributes[5 * j] == parts[0] && raw->attributes[5 * j + 2] == parts[2])
                return false;
    }
    return uri || !name->prefix;
}

char *hr_quick_start_tag(hr_quick *quick, char *at)
{
    hr_xml_parser *parser = quick->parser;
    hr_raw_tag raw = {.namespaces = quick->namespaces, .attributes = quick->attributes};
    hr_written_name *name;
    at = scan_name(quick, at, &name);
    quick->tags++;
    while (at && *at != '>' && *at != '/') {
        char *next = hr_quick_spaces(quick, at);
        at = next == at                     ? NULL
             : *next == '>' || *next == '/' ? next
                                            : scan_attribute(quick, next, &raw);
    }
    if (!at || (*at == '/' && at[1] != '>') || !resolve_names(quick, &raw, name))
        return NULL;
    hr_xml_emit_start(parser, &raw);
    if (*at == '/') {
        hr_xml_emit_end(parser);
        return at + 2;
    }
    if (parser->depth > quick->open.count)
        HR_PUSH(parser->name_pool, &quick->open, name);
    quick->open.at[parser->depth - 1] = name;
    return at + 1;
}

char *hr_quick_end_tag(hr_quick *quick, char *at)
{
    const hr_written_name *name = quick->open.at[quick->parser->depth - 1];
    if (!begins_with_name(++at, name))
        return NULL;
    at += name->length;
    if (*at != '>' && *(at = hr_quick_spaces(quick, at)) != '>')
        return NULL;
    hr_xml_emit_end(quick->parser);
    return at + 1;
}
