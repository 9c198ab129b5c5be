/* SPDX-License-Identifier: MIT */
#include "xml/read.h"

#include <string.h>

struct open_element {
    const hr_name *name;
    size_t first_item;
};

struct tree_builder {
    hr_pool *pool, *scratch;
    bool literal_names;
    hr_xml_parser *parser;
    HR_VEC(struct open_element) open;
    hr_nodes items; /* of all the open elements */
};

static const hr_name *keep_name(struct tree_builder *builder, hr_xml_name *name)
{
    if (!name->data)
        name->data = (void *)hr_name_new(builder->pool, name->name.uri, name->name.local);
    return name->data;
}

static size_t name_length(const char *text)
{
    const char *at = text;
    while (((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z') || (*at & 0x80) ||
           (*at && strchr("0123456789_-.", *at)))
        at++;
    return (size_t)(at - text);
}

/* Which values are QNames is not known yet, so a value keeps each prefix in scope that it names:
 * before a colon or, as in an attribute that lists prefixes, by itself. */
static const hr_namespace *named_prefixes(const struct tree_builder *builder, const char *text,
                                          bool alone)
{
    hr_prefix_scope scope = hr_xml_scope(builder->parser);
    const hr_namespace *found = NULL;
    for (size_t length; *text; text += length ? length : 1) {
        length = name_length(text);
        const char *uri = length && (alone || text[length] == ':')
                              ? scope.uri_of(scope.self, text, length)
                              : NULL;
        if (uri && !hr_namespaces_find(found, text, length)) {
            hr_namespace more = {hr_strndup(builder->pool, text, length),
                                 hr_strdup(builder->pool, uri), found};
            found = hr_copy(builder->pool, &more, 1, sizeof more);
        }
    }
    return found;
}

static void add_leaf(struct tree_builder *builder, hr_node_kind kind, const hr_name *name,
                     const char *bytes, size_t length)
{
    const char *text = hr_strndup(builder->pool, bytes, length);
    bool attribute = kind == HR_NODE_ATTRIBUTE;
    bool scoped =
        !builder->literal_names &&
        (attribute ? !hr_name_is_xsi(name, "type") : kind == HR_NODE_TEXT || kind == HR_NODE_CDATA);
    const hr_namespace *namespaces = scoped ? named_prefixes(builder, text, attribute) : NULL;
    HR_PUSH(builder->scratch, &builder->items,
            hr_leaf_in(builder->pool, kind, name, text, namespaces));
}

static void add_text(struct tree_builder *builder, const hr_xml_text *text)
{
    hr_xml_need_whole(builder->parser, text);
    if (text->length)
        add_leaf(builder, HR_NODE_TEXT, NULL, text->bytes, text->length);
}

static void build_start(void *user, const hr_xml_text *before, const hr_xml_tag *tag)
{
    struct tree_builder *builder = user;
    if (builder->open.count == HR_MAX_TREE_DEPTH) {
        hr_place place = tag->place;
        const char *label = hr_xml_locate_place(builder->parser, &place);
        hr_raise_at(HR_ERR_LIMIT, label, place.line, place.column,
                    "elements are nested deeper than the limit of %d", HR_MAX_TREE_DEPTH);
    }
    add_text(builder, before);
    struct open_element element = {keep_name(builder, tag->name), builder->items.count};
    HR_PUSH(builder->scratch, &builder->open, element);
    HR_EACH (i, tag)
        add_leaf(builder, HR_NODE_ATTRIBUTE, keep_name(builder, tag->at[i].name), tag->at[i].value,
                 tag->at[i].length);
}

static void build_end(void *user, const hr_xml_text *before)
{
    struct tree_builder *builder = user;
    add_text(builder, before);
    struct open_element open = builder->open.at[--builder->open.count];
    size_t count = builder->items.count - open.first_item;
    const hr_node *element = hr_element(builder->pool, open.name,
                                        count ? builder->items.at + open.first_item : NULL, count);
    builder->items.count = open.first_item;
    HR_PUSH(builder->scratch, &builder->items, element);
}

static void build_markup(void *user, const hr_xml_text *before, hr_node_kind kind,
                         const char *target, const char *content, size_t length)
{
    struct tree_builder *builder = user;
    if (!before)
        return;
    add_text(builder, before);
    add_leaf(builder, kind, target ? hr_name_new(builder->pool, "", target) : NULL, content,
             length);
}

/* Reads the file `label` if there are no `bytes`. */
static const hr_node *build_tree(hr_pool *pool, const char *label, const char *bytes, size_t length,
                                 const hr_read_options *options)
{
    static const hr_xml_handler handler = {build_start, build_end, build_markup, NULL, NULL};
    struct tree_builder builder = {.pool = pool,
                                   .scratch = hr_pool_new(NULL),
                                   .literal_names = options && options->literal_names};
    builder.parser = hr_xml_parser_new(builder.scratch, options, &handler, &builder);
    if (bytes)
        hr_xml_stream_memory(builder.parser, label, bytes, length);
    else
        hr_xml_stream_file(builder.parser, label);
    const hr_node *root = builder.items.at[0];
    hr_pool_free(builder.scratch);
    return root;
}

const hr_node *hr_xml_parse(hr_pool *pool, const char *label, const char *bytes, size_t length,
                            const hr_read_options *options)
{
    return build_tree(pool, label, length ? bytes : "", length, options);
}

const hr_node *hr_xml_read(hr_pool *pool, const char *path, const hr_read_options *options)
{
    return build_tree(pool, path, NULL, 0, options);
}
