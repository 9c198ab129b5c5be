/* SPDX-License-Identifier: MIT */
/* A schema's files and its global components. A document's _private is its target namespace. */
#include "read.h"

#include <libxml/xmlschemastypes.h>
#include <string.h>

const char *rough_target(const xmlNode *node)
{
    return node->doc->_private;
}

bool rough_flag(rough_reader *self, xmlNode *node, const char *name)
{
    return markup_has(self->memory, node, name, "true") ||
           markup_has(self->memory, node, name, "1");
}

component *rough_component(rough_reader *self, xmlNode *node)
{
    if (!node->_private) {
        component *made = node->_private = NEW(self->memory, component);
        made->node = node;
    }
    return node->_private;
}

static const char *kind_of(const xmlNode *node)
{
    if (markup_is(node, "simpleType") || markup_is(node, "complexType"))
        return "type";
    return markup_is(node, "unique") ? "key" : (const char *)node->name;
}

static void add_global(rough_reader *self, xmlNode *node)
{
    const char *local = markup_token(self->memory, node, "name"), *uri = rough_target(node);
    if (!local)
        return;
    component *global = rough_component(self, node);
    global->name = label_of(self->rules, uri, local);
    global->redefined = table_get(self->globals, local, uri, kind_of(node));
    if (!global->redefined) {
        table_put(self->memory, self->globals, local, uri, kind_of(node), global);
        APPEND(self->memory, &self->all, global);
    } else if (markup_is(node->parent, "redefine")) {
        xmlHashUpdateEntry3(self->globals, BAD_CAST local, BAD_CAST uri, BAD_CAST kind_of(node),
                            global, NULL);
        for (size_t i = 0; i < self->all.count; i++)
            if (self->all.at[i] == global->redefined)
                self->all.at[i] = global;
    }
}

/* Keys have global names, wherever they stand. The parser bounds the depth. */
static void add_keys(rough_reader *self, xmlNode *parent)
{
    for (xmlNode *child = markup_first(parent); child; child = markup_next(child))
        if (strcmp(kind_of(child), "key") == 0)
            add_global(self, child);
        else if (!markup_is(child, "annotation"))
            add_keys(self, child);
}

static bool is_new_file(rough_reader *self, const char *key, const char *target, const char *kind)
{
    if (table_get(self->files, key, target, kind))
        return false;
    table_put(self->memory, self->files, key, target, kind, self);
    return true;
}

static void add_file(rough_reader *self, xmlNode *schema, const char *adopted);

static void follow_reference(rough_reader *self, xmlNode *reference)
{
    const char *location = markup_token(self->memory, reference, "schemaLocation");
    const char *imported = markup_token(self->memory, reference, "namespace");
    bool import = markup_is(reference, "import");
    /* libxml2 takes the first location that it is given for a namespace. */
    if (!location || (import && !is_new_file(self, imported ? imported : "", "", "namespace")))
        return;
    add_file(self, markup_load(self->memory, reference, location),
             import ? "" : rough_target(reference));
}

/* A file without a target namespace takes on `adopted`, that of the file that includes it. */
static void add_file(rough_reader *self, xmlNode *schema, const char *adopted)
{
    if (!schema || self->depth >= MAX_PATTERN_DEPTH)
        return;
    const char *own = markup_token(self->memory, schema, "targetNamespace");
    schema->doc->_private = (void *)(own ? own : adopted);
    if (!is_new_file(self, (const char *)schema->doc->URL, rough_target(schema), "file"))
        return;
    self->depth++;
    for (xmlNode *child = markup_first(schema); child; child = markup_next(child)) {
        follow_reference(self, child);
        add_global(self, child);
        if (markup_is(child, "redefine"))
            for (xmlNode *part = markup_first(child); part; part = markup_next(part))
                add_global(self, part);
    }
    add_keys(self, schema);
    self->depth--;
}

void rough_load(rough_reader *self, const char *uri)
{
    add_file(self, markup_load(self->memory, NULL, uri), "");
}

static const char *resolve(rough_reader *self, xmlNode *from, const char *qname, const char **uri)
{
    const xmlNs *usual = xmlSearchNs(from->doc, from, NULL);
    *uri = usual && usual->href ? (const char *)usual->href : "";
    const char *local = markup_resolve(self->memory, from, qname, uri);
    if (!**uri && !xmlHasProp(xmlDocGetRootElement(from->doc), BAD_CAST "targetNamespace"))
        *uri = rough_target(from);
    return local;
}

const char *rough_builtin(rough_reader *self, xmlNode *from, const char *qname)
{
    const char *uri, *local = resolve(self, from, qname, &uri);
    bool known = strcmp(uri, XSD_URI) == 0 &&
                 xmlSchemaGetPredefinedType(BAD_CAST local, BAD_CAST XSD_URI) != NULL;
    return known ? local : NULL;
}

/* Within a redefinition, its own name as a base or a group stands for what it replaces. */
static component *meant_from(const xmlNode *from, component *found)
{
    const xmlNode *top = from;
    for (; top->parent && top->parent->type == XML_ELEMENT_NODE; top = top->parent) {
        if (markup_is(top, "element"))
            break;
        for (component *version = found; version; version = version->redefined)
            if (version->node == top && version->redefined)
                return version->redefined;
    }
    return found;
}

component *rough_find(rough_reader *self, xmlNode *from, const char *qname, const char *kind)
{
    const char *uri, *local = resolve(self, from, qname, &uri);
    return meant_from(from, table_get(self->globals, local, uri, kind));
}

component *rough_follow(rough_reader *self, xmlNode *from, const char *attribute, const char *kind)
{
    const char *qname = markup_token(self->memory, from, attribute);
    return qname ? rough_find(self, from, qname, kind) : NULL;
}

label *rough_declared_name(rough_reader *self, xmlNode *node)
{
    arena *memory = self->memory;
    xmlNode *schema = xmlDocGetRootElement(node->doc);
    const char *form = markup_token(memory, node, "form");
    if (!form)
        form = markup_token(memory, schema,
                            markup_is(node, "element") ? "elementFormDefault"
                                                       : "attributeFormDefault");
    bool qualified = node->parent == schema || (form && strcmp(form, "qualified") == 0);
    const char *local = markup_token(memory, node, "name");
    return label_of(self->rules, qualified ? rough_target(node) : "", local ? local : "");
}
