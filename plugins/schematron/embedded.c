/* SPDX-License-Identifier: MIT */
/* Schematron that stands as annotations in a RELAX NG grammar or an XML Schema, and in the files
 * that it includes. */
#include "../common/markup.h"
#include "schema.h"

#include <libxml/uri.h>
#include <string.h>

#define RELAX_NG_URI "http://relaxng.org/ns/structure/1.0"

enum {
    MOST_FILES = 2000
};

struct search {
    schematron *self;
    element_list roots, parts;
    string_list files;
};

bool is_grammar(const xmlNode *element)
{
    return in_namespace(element, RELAX_NG_URI) || in_namespace(element, SCHEMA_URI);
}

static const char *file_named_by(arena *memory, xmlNode *element)
{
    if (in_namespace(element, RELAX_NG_URI))
        return markup_token(memory, element, "href");
    return in_namespace(element, SCHEMA_URI) && !markup_is(element, "schema")
               ? markup_token(memory, element, "schemaLocation")
               : NULL;
}

static void follow(struct search *search, xmlNode *element, const char *reference)
{
    schematron *self = search->self;
    xmlChar *base = xmlNodeGetBase(element->doc, element);
    xmlChar *built = xmlBuildURI(BAD_CAST reference, base);
    xmlFree(base);
    const char *uri = built ? arena_own(self->memory, built, xmlFree) : reference;
    for (size_t i = 0; i < search->files.count; i++)
        if (strcmp(search->files.at[i], uri) == 0)
            return;
    if (search->files.count == MOST_FILES)
        schematron_refuse(self, element, "the schema has more than %d files", MOST_FILES);
    APPEND(self->memory, &search->files, uri);
    /* By its specification, an XML Schema may do without a file that it imports. */
    xmlNode *root = markup_is(element, "import") ? markup_load(self->memory, element, reference)
                                                 : schematron_load(self, element, reference);
    if (root)
        APPEND(self->memory, &search->roots, root);
}

/* The parser bounds the depth. */
static void search_in(struct search *search, xmlNode *element)
{
    schematron *self = search->self;
    const char *reference = file_named_by(self->memory, element);
    if (reference)
        follow(search, element, reference);
    for (xmlNode *child = xmlFirstElementChild(element); child;
         child = xmlNextElementSibling(child)) {
        if (is_schematron(child) && markup_is(child, "rule"))
            APPEND(self->memory, &search->parts, child);
        else if (is_schematron(child) || in_namespace(child, XSLT_URI))
            schematron_take(self, "schema", child, &search->parts);
        else if (is_grammar(child) && !markup_is(child, "documentation"))
            search_in(search, child);
    }
}

element_list schematron_embedded(schematron *self, xmlNode *root)
{
    struct search search = {.self = self};
    APPEND(self->memory, &search.roots, root);
    APPEND(self->memory, &search.files, (const char *)root->doc->URL);
    for (size_t i = 0; i < search.roots.count; i++)
        search_in(&search, search.roots.at[i]);
    return search.parts;
}
