/* SPDX-License-Identifier: MIT */
/* Name classes. The parser bounds their depth. */
#include "read.h"

#include <string.h>

const char *rough_namespace(arena *memory, xmlNode *node)
{
    const char *inherited = node->doc->_private;
    for (; node->type == XML_ELEMENT_NODE; node = node->parent) {
        const char *uri = markup_value(memory, node, "ns");
        if (uri)
            return uri;
    }
    return inherited ? inherited : "";
}

static label *resolved(grammar *rules, xmlNode *node, const char *qname, const char *uri)
{
    const char *local = markup_resolve(rules->memory, node, qname ? qname : "", &uri);
    return label_of(rules, uri, local);
}

/* Whether a class holds an invented name, which no <name> spells out. */
static bool holds(grammar *rules, xmlNode *class, const label *name)
{
    bool within = false;
    for (xmlNode *child = markup_first(class); child; child = markup_next(child))
        within |= holds(rules, child, name);
    if (markup_is(class, "nsName"))
        return !within && strcmp(rough_namespace(rules->memory, class), name->name.uri) == 0;
    return markup_is(class, "anyName") ? !within : within;
}

static void add_names(grammar *rules, xmlNode *class, label_list *names)
{
    arena *memory = rules->memory;
    const char *uri = rough_namespace(memory, class);
    if (markup_is(class, "name")) {
        APPEND(memory, names, resolved(rules, class, markup_token(memory, class, NULL), uri));
    } else if (markup_is(class, "choice")) {
        for (xmlNode *child = markup_first(class); child; child = markup_next(child))
            add_names(rules, child, names);
    } else {
        label *name = label_invented(rules, markup_is(class, "nsName") ? uri : NULL);
        if (holds(rules, class, name))
            APPEND(memory, names, name);
    }
}

static void note_edges(grammar *rules, xmlNode *class, bool element)
{
    const char *uri = rough_namespace(rules->memory, class);
    if (markup_is(class, "name"))
        label_note_edge(
            rules, resolved(rules, class, markup_token(rules->memory, class, NULL), uri), element);
    else if (markup_is(class, "nsName"))
        label_note_edge(rules, label_invented(rules, uri), element);
    for (xmlNode *child = markup_first(class); child; child = markup_next(child))
        note_edges(rules, child, element);
}

label_list rough_names(grammar *rules, xmlNode *node, xmlNode **content)
{
    arena *memory = rules->memory;
    label_list names = {0};
    const char *qname = markup_token(memory, node, "name");
    *content = markup_first(node);
    if (qname) {
        const char *uri = markup_is(node, "element") ? rough_namespace(memory, node)
                                                     : markup_value(memory, node, "ns");
        APPEND(memory, &names, resolved(rules, node, qname, uri ? uri : ""));
    } else if (*content) {
        add_names(rules, *content, &names);
        note_edges(rules, *content, markup_is(node, "element"));
        *content = markup_next(*content);
    }
    return names;
}
