/* SPDX-License-Identifier: MIT */
/* Name classes (6.1), as unions of names and wildcards. The parser bounds their depth. */
#include "reader.h"

const char *relaxng_namespace(arena *memory, xmlNode *node)
{
    const char *inherited = node->doc->_private;
    for (; node->type == XML_ELEMENT_NODE; node = node->parent) {
        const char *uri = markup_value(memory, node, "ns");
        if (uri)
            return uri;
    }
    return inherited ? inherited : "";
}

static name_set one_name(arena *memory, xmlNode *node, const char *qname, const char *uri)
{
    const char *local = markup_resolve(memory, node, qname ? qname : "", &uri);
    return (name_set){.name = {.uri = uri, .local = local}};
}

static void add_names(arena *memory, xmlNode *class, name_sets *names);

static bool any_has(const name_sets *sets, hr_name name)
{
    for (size_t i = 0; i < sets->count; i++)
        if (name_set_has(&sets->at[i], name))
            return true;
    return false;
}

/* An exception holds names and, under anyName, whole namespaces (4.16). What those except in turn
 * comes back as single names. */
static void add_wildcard(arena *memory, xmlNode *class, name_sets *names)
{
    name_set wild = {.others = markup_is(class, "anyName")};
    name_sets excepted = {0};
    if (!wild.others)
        APPEND(memory, &wild.uris, relaxng_namespace(memory, class));
    for (xmlNode *at = markup_first(markup_child(class, "except")); at; at = markup_next(at))
        add_names(memory, at, &excepted);
    for (size_t i = 0; wild.others && i < excepted.count; i++) {
        const name_set *space = &excepted.at[i];
        if (space->uris.count && !strings_have(&wild.uris, space->uris.at[0]))
            APPEND(memory, &wild.uris, space->uris.at[0]);
        for (size_t k = 0; k < space->except.count; k++)
            if (!any_has(&excepted, space->except.at[k]))
                APPEND(memory, names, (name_set){.name = space->except.at[k]});
    }
    for (size_t i = 0; i < excepted.count; i++)
        if (excepted.at[i].name.local && name_set_has(&wild, excepted.at[i].name))
            APPEND(memory, &wild.except, excepted.at[i].name);
    APPEND(memory, names, wild);
}

static void add_names(arena *memory, xmlNode *class, name_sets *names)
{
    if (markup_is(class, "name"))
        APPEND(memory, names,
               one_name(memory, class, markup_token(memory, class, NULL),
                        relaxng_namespace(memory, class)));
    else if (!markup_is(class, "choice"))
        add_wildcard(memory, class, names);
    else
        for (xmlNode *child = markup_first(class); child; child = markup_next(child))
            add_names(memory, child, names);
}

name_sets relaxng_names(arena *memory, xmlNode *node, xmlNode **content)
{
    name_sets names = {0};
    const char *qname = markup_token(memory, node, "name");
    *content = markup_first(node);
    if (qname) {
        const char *uri = markup_is(node, "element") ? relaxng_namespace(memory, node)
                                                     : markup_value(memory, node, "ns");
        APPEND(memory, &names, one_name(memory, node, qname, uri ? uri : ""));
    } else if (*content) {
        add_names(memory, *content, &names);
        *content = markup_next(*content);
    }
    return names;
}
