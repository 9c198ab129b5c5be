/* SPDX-License-Identifier: MIT */
#include "grammars.h"

/* The <include> elements being read, whose own definitions replace those of the files. */
typedef struct inclusion {
    xmlHashTable *replaced;
    const struct inclusion *outer;
} inclusion;

xmlNode *relaxng_load(reading *out, xmlNode *reference)
{
    arena *memory = out->memory;
    const char *href = reference ? markup_token(memory, reference, "href") : out->uri;
    xmlNode *root = markup_load(memory, reference, href);
    if (!root) {
        reading_approximate(out, &out->head, (annotation){.label = href}, "it could not be read");
        return NULL;
    }
    root->doc->_private = reference ? (void *)relaxng_namespace(memory, reference) : NULL;
    for (const xmlNs *space = root->nsDef; space; space = space->next)
        if (!xmlStrEqual(space->href, BAD_CAST RELAXNG_URI) &&
            !xmlStrEqual(space->href, BAD_CAST ANNOTATIONS_URI))
            reading_add_prefix(out, (const char *)space->prefix, (const char *)space->href);
    return root;
}

/* The name that a <define> or <start> defines; NULL for anything else. */
static const char *defined_name(arena *memory, xmlNode *node)
{
    if (markup_is(node, "start"))
        return "";
    return markup_is(node, "define") ? markup_token(memory, node, "name") : NULL;
}

static void list_defined(arena *memory, xmlNode *parent, xmlHashTable *names)
{
    for (xmlNode *child = markup_first(parent); child; child = markup_next(child)) {
        const char *name = defined_name(memory, child);
        if (name)
            table_add(memory, names, name, NULL, NULL);
        else
            list_defined(memory, child, names);
    }
}

static void add_definition(arena *memory, scope *into, xmlNode *node, const inclusion *includes)
{
    const char *name = defined_name(memory, node);
    for (; includes; includes = includes->outer)
        if (table_get(includes->replaced, name, NULL, NULL))
            return;
    definition *entry = table_get(into->definitions, name, NULL, NULL);
    if (!entry) {
        entry = NEW(memory, definition);
        table_put(memory, into->definitions, name, NULL, NULL, entry);
    }
    APPEND(memory, &entry->parts, node);
    entry->interleaved |= markup_has(memory, node, "combine", "interleave");
}

static void collect(reading *out, scope *into, xmlNode *parent, const inclusion *includes)
{
    if (!reading_enter(out))
        return;
    for (xmlNode *child = markup_first(parent); child; child = markup_next(child)) {
        if (markup_is(child, "include")) {
            inclusion inner = {own_table(out->memory), includes};
            list_defined(out->memory, child, inner.replaced);
            collect(out, into, relaxng_load(out, child), &inner);
        }
        if (defined_name(out->memory, child))
            add_definition(out->memory, into, child, includes);
        else
            collect(out, into, child, includes);
    }
    reading_leave(out);
}

scope *relaxng_scope(reading *out, xmlNode *grammar, scope *outer)
{
    scope *inner = NEW(out->memory, scope);
    *inner = (scope){outer, own_table(out->memory)};
    collect(out, inner, grammar, NULL);
    return inner;
}
