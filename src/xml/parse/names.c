/* SPDX-License-Identifier: MIT */
/* The tables of names. Each is checked and split once, and is afterwards known by its address. */
#include "xml/parse/scan.h"

#include "base/hash.h"

/* Tables with more are not kept for the next document. */
#define NAMES_WORTH_KEEPING 4096

/* Productions 4 and 4a of XML 1.0. */
static bool is_name_character(uint32_t code, bool first)
{
    static const uint32_t starts[][2] = {{0xc0, 0xd6},     {0xd8, 0xf6},     {0xf8, 0x2ff},
                                         {0x370, 0x37d},   {0x37f, 0x1fff},  {0x200c, 0x200d},
                                         {0x2070, 0x218f}, {0x2c00, 0x2fef}, {0x3001, 0xd7ff},
                                         {0xf900, 0xfdcf}, {0xfdf0, 0xfffd}, {0x10000, 0xeffff}};
    if (code < 0x80)
        return ((code | 0x20) >= 'a' && (code | 0x20) <= 'z') || code == '_' || code == ':' ||
               (!first && ((code >= '0' && code <= '9') || code == '-' || code == '.'));
    for (size_t i = 0; i < HR_COUNT(starts); i++)
        if (code >= starts[i][0] && code <= starts[i][1])
            return true;
    return !first &&
           (code == 0xb7 || (code >= 0x300 && code <= 0x36f) || code == 0x203f || code == 0x2040);
}

const char *hr_xml_name_end(const char *at)
{
    for (const char *start = at, *next;; at = next) {
        uint32_t code = (unsigned char)*at;
        next = code < 0x80 ? at + 1 : hr_get_utf8(at, &code);
        if (!is_name_character(code, at == start))
            return at;
    }
}

static void limit_names(const hr_xml_parser *parser)
{
    const hr_xml_names *names = &parser->names;
    if (names->written.count + names->uris.count > names->written_before + HR_MAX_NAMES ||
        names->known.count > names->known_before + HR_MAX_NAMES || names->bytes > HR_MAX_VALUE_SIZE)
        hr_xml_fail(
            parser, HR_ERR_LIMIT, parser->mark,
            "the document has more different names than the limit of %d, or %zu MiB of them",
            HR_MAX_NAMES, HR_MAX_VALUE_SIZE >> 20);
}

static uint32_t hash_written(const hr_xml_names *names, const char *bytes, size_t length)
{
    uint64_t hash = names->seed;
    for (; length >= HR_BLOCK_SIZE; bytes += HR_BLOCK_SIZE, length -= HR_BLOCK_SIZE)
        hash = hr_hash_block(hash, hr_block_at(bytes));
    hr_block last = {0};
    memcpy(&last, bytes, length);
    return (uint32_t)(hr_hash_block(hash, last) >> 32);
}

static void link_written(hr_written_names *table, hr_written_name *name)
{
    hr_written_name **bucket = &table->buckets[name->hash & table->mask];
    name->next = *bucket;
    *bucket = name;
}

static void enlarge_written(hr_pool *pool, hr_written_names *table)
{
    hr_written_names old = *table;
    table->mask = old.buckets ? 4 * old.mask + 3 : 15;
    table->buckets = HR_ARRAY(pool, hr_written_name *, table->mask + 1);
    for (size_t i = 0; old.buckets && i <= old.mask; i++) {
        for (hr_written_name *name = old.buckets[i], *next; name; name = next) {
            next = name->next;
            link_written(table, name);
        }
    }
}

static hr_written_name *find_written(const hr_xml_names *names, const hr_written_names *table,
                                     const char *bytes, size_t length)
{
    hr_written_name *name = table->buckets[hash_written(names, bytes, length) & table->mask];
    while (name && (name->length != length || memcmp(name->bytes, bytes, length) != 0))
        name = name->next;
    return name;
}

static hr_written_name *add_written(hr_xml_parser *parser, hr_written_names *table,
                                    const char *bytes, size_t length)
{
    hr_xml_names *names = &parser->names;
    names->bytes += length;
    limit_names(parser);
    if (4 * table->count > table->mask)
        enlarge_written(names->pool, table);
    size_t room = length - length % HR_BLOCK_SIZE + HR_BLOCK_SIZE;
    hr_written_name *name = hr_alloc(names->pool, sizeof *name + room, 1);
    memcpy(name->bytes, bytes, length);
    name->length = (uint32_t)length;
    name->unused_bits = length < HR_BLOCK_SIZE ? HR_BLOCK_ALL >> length << length : 0;
    name->next_attribute = name->first_child = name->next_sibling = names->root;
    name->hash = hash_written(names, bytes, length);
    for (size_t i = 0; i < length; i++)
        name->extra_bytes += (bytes[i] & 0xc0) == 0x80;
    name->expanded_in = name; /* which no prefix is bound to */
    name->scope = names->no_uri;
    link_written(table, name);
    table->count++;
    return name;
}

hr_written_name *hr_xml_written_uri(hr_xml_parser *parser, const char *bytes, size_t length)
{
    hr_written_name *uri = find_written(&parser->names, &parser->names.uris, bytes, length);
    return uri ? uri : add_written(parser, &parser->names.uris, bytes, length);
}

hr_written_name *hr_xml_written_name(hr_xml_parser *parser, const char *bytes, size_t length)
{
    hr_xml_names *names = &parser->names;
    hr_written_name *name = find_written(names, &names->written, bytes, length);
    if (name)
        return name;
    name = add_written(parser, &names->written, bytes, length);
    const char *colon = strchr(name->bytes, ':'), *local = colon ? colon + 1 : name->bytes;
    if (!colon) {
        name->prefix = names->no_prefix;
        name->local = name;
    } else if (colon > name->bytes && hr_xml_name_end(local) > local && !strchr(local, ':')) {
        name->prefix = hr_xml_written_name(parser, name->bytes, (size_t)(colon - name->bytes));
        name->local = hr_xml_written_name(parser, local, strlen(local));
    }
    name->is_simple = name->prefix && !name->extra_bytes;
    if (name->prefix && !parser->options.literal_names)
        name->scope = name->prefix;
    return name;
}

char *hr_xml_pass_name(hr_xml_parser *parser, char *at, const char *what, hr_written_name **name)
{
    size_t length = (size_t)(hr_xml_name_end(at) - at);
    if (!length)
        hr_xml_expected(parser, at, what);
    *name = hr_xml_written_name(parser, at, length);
    parser->source.column_zero += (*name)->extra_bytes;
    return at + length;
}

hr_known_name *hr_xml_known_name(hr_xml_parser *parser, const hr_written_name *uri,
                                 const hr_written_name *local)
{
    hr_xml_names *names = &parser->names;
    limit_names(parser);
    hr_slot *slot =
        hr_map_slot(names->pool, &names->known, hr_hash_mix((uintptr_t)uri, (uintptr_t)local));
    hr_known_name *known = slot->pointer;
    while (known &&
           (known->public.name.uri != uri->bytes || known->public.name.local != local->bytes))
        known = known->next;
    if (known)
        return known;
    known = HR_NEW(names->pool, hr_known_name);
    known->public.name =
        (hr_name){uri->bytes, local->bytes, hr_name_hash(uri->bytes, local->bytes)};
    known->is_xsi_type = strcmp(local->bytes, "type") == 0 && strcmp(uri->bytes, HR_XSI_URI) == 0;
    known->next = slot->pointer;
    return slot->pointer = known;
}

static const char *uri_in_parser(const void *parser, const char *prefix, size_t length)
{
    const hr_xml_names *names = &((const hr_xml_parser *)parser)->names;
    const hr_written_name *name =
        length ? find_written(names, &names->written, prefix, length) : names->no_prefix;
    bool declared = name && name->bound && strcmp(name->bytes, "xml") != 0;
    return declared ? name->bound->bytes : NULL;
}

hr_prefix_scope hr_xml_scope(const hr_xml_parser *parser)
{
    return (hr_prefix_scope){uri_in_parser, parser};
}

static void make_name_tables(hr_xml_parser *parser)
{
    hr_xml_names *names = &parser->names;
    hr_pool_clear(names->pool);
    /* An address differs from run to run, so a document cannot aim its names at one bucket. */
    *names = (hr_xml_names){.pool = names->pool, .seed = hr_hash_mix(0, (uintptr_t)parser)};
    enlarge_written(names->pool, &names->written);
    enlarge_written(names->pool, &names->uris);
    names->no_uri = hr_xml_written_uri(parser, "", 0);
    names->no_uri->bound = names->no_uri;
    names->no_prefix = hr_alloc(names->pool, sizeof *names->no_prefix + 1, 1);
    names->no_prefix->bound = names->no_uri;
    const hr_written_name *uri = hr_xml_written_uri(parser, HR_XML_URI, strlen(HR_XML_URI));
    hr_written_name *xml = hr_xml_written_name(parser, "xml", 3);
    xml->bound = uri;
    names->root = xml->next_attribute = xml->first_child = xml->next_sibling = xml;
    names->xmlns = hr_xml_written_name(parser, "xmlns", 5);
}

void hr_xml_names_begin(hr_xml_parser *parser)
{
    hr_xml_names *names = &parser->names;
    hr_xml_unbind(parser, 0);
    if (!names->xmlns || names->written.count + names->uris.count > NAMES_WORTH_KEEPING ||
        names->known.count > NAMES_WORTH_KEEPING || names->bytes > HR_MAX_VALUE_SIZE / 16)
        make_name_tables(parser);
    names->written_before = names->written.count + names->uris.count;
    names->known_before = names->known.count;
}
