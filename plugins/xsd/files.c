/* SPDX-License-Identifier: MIT */
/* A schema's files and its global components (4.2). A document's _private is its target namespace.
 */
#include "reader.h"

#include <string.h>

const char *xsd_target(const xmlNode *node)
{
    return node->doc->_private;
}

xmlNode *xsd_schema_of(const xmlNode *node)
{
    for (const xmlNode *at = node; at->parent->type == XML_ELEMENT_NODE; at = at->parent) {
        const component *own = at->_private;
        if (own && own->redefined && markup_is(at->parent, "override"))
            return xsd_schema_of(own->redefined->node);
    }
    return xmlDocGetRootElement(node->doc);
}

component *xsd_component(xsd_reader *self, xmlNode *node)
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
    return markup_is(node, "unique") || markup_is(node, "keyref") ? "key"
                                                                  : (const char *)node->name;
}

static component_list *list_for(xsd_reader *self, const char *kind)
{
    return strcmp(kind, "element") == 0     ? &self->elements
           : strcmp(kind, "attribute") == 0 ? &self->attributes
           : strcmp(kind, "type") == 0      ? &self->types
           : strcmp(kind, "notation") == 0  ? &self->notations
                                            : NULL;
}

static void add_global(xsd_reader *self, xmlNode *node, bool replaces)
{
    const char *local = markup_token(self->memory, node, "name"), *uri = xsd_target(node);
    const char *kind = kind_of(node);
    if (!local)
        return;
    component *known = table_get(self->globals, local, uri, kind);
    if ((known != NULL) != replaces)
        return;
    component *global = xsd_component(self, node);
    global->name = (hr_name){.uri = uri, .local = local};
    if (known) {
        known->replaced = true;
        global->redefined = known;
        xmlHashRemoveEntry3(self->globals, BAD_CAST local, BAD_CAST uri, BAD_CAST kind, NULL);
    }
    table_put(self->memory, self->globals, local, uri, kind, global);
    component_list *list = list_for(self, kind);
    if (list)
        APPEND(self->memory, list, global);
}

/* Keys have global names, wherever they stand. The parser bounds the depth. */
static void add_keys(xsd_reader *self, xmlNode *parent)
{
    for (xmlNode *child = markup_first(parent); child; child = markup_next(child))
        if (strcmp(kind_of(child), "key") == 0)
            add_global(self, child, false);
        else if (!markup_is(child, "annotation"))
            add_keys(self, child);
}

static void add_file(xsd_reader *self, xmlNode *schema, const char *target);

/* A validator may use any one location for a namespace (4.2.3), and the usual choice is the first.
 */
static void follow_reference(xsd_reader *self, xmlNode *reference)
{
    arena *memory = self->memory;
    const char *uri =
        markup_locate(memory, reference, markup_token(memory, reference, "schemaLocation"));
    const char *target = xsd_target(reference);
    if (!uri)
        return;
    if (markup_is(reference, "import")) {
        target = markup_token(memory, reference, "namespace");
        target = target ? target : "";
        if (!table_add(memory, self->made, target, "namespace", NULL))
            return;
    }
    if (table_add(memory, self->made, uri, "file", target))
        add_file(self, markup_load(memory, NULL, uri), target);
}

static void add_child(xsd_reader *self, xmlNode *child)
{
    if (markup_is(child, "include") || markup_is(child, "import")) {
        follow_reference(self, child);
    } else if (markup_is(child, "redefine") || markup_is(child, "override")) {
        follow_reference(self, child);
        for (xmlNode *part = markup_first(child); part; part = markup_next(part))
            add_global(self, part, true);
    } else if (markup_value(self->memory, child, "name")) {
        add_global(self, child, false);
    } else if (!markup_is(child, "defaultOpenContent")) {
        xsd_pass_over(self, &self->out->head, child);
    }
}

static void add_prefixes(xsd_reader *self, const xmlNode *schema)
{
    for (const xmlNs *space = schema->nsDef; space; space = space->next)
        reading_add_prefix(self->out, (const char *)space->prefix, (const char *)space->href);
}

/* A file without a target namespace takes on that of the file that includes it. */
static void add_file(xsd_reader *self, xmlNode *schema, const char *target)
{
    if (!schema || !reading_enter(self->out))
        return;
    schema->doc->_private = (void *)target;
    if (self->version == XSD_1_1)
        xsd_keep_this_version(self, schema);
    add_prefixes(self, schema);
    for (xmlNode *child = markup_first(schema); child; child = markup_next(child))
        add_child(self, child);
    add_keys(self, schema);
    reading_leave(self->out);
}

static void drop_replaced(component_list *list)
{
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (!list->at[i]->replaced)
            list->at[kept++] = list->at[i];
    list->count = kept;
}

void xsd_load(xsd_reader *self, const xsd_set *files)
{
    arena *memory = self->memory;
    for (size_t i = 0; i < files->count; i++) {
        xmlNode *schema = markup_load(memory, NULL, files->at[i].value);
        const char *target = schema ? markup_token(memory, schema, "targetNamespace") : NULL;
        target = target ? target : "";
        if (!schema || !table_add(memory, self->made, target, "namespace", NULL))
            continue;
        table_add(memory, self->made, files->at[i].value, "file", target);
        self->out->head.about = xsd_about(self, schema);
        add_file(self, schema, target);
    }
    drop_replaced(&self->elements);
    drop_replaced(&self->attributes);
    drop_replaced(&self->types);
    drop_replaced(&self->notations);
}

hr_name xsd_resolve(xsd_reader *self, xmlNode *from, const char *qname)
{
    const xmlNs *usual = xmlSearchNs(from->doc, from, NULL);
    hr_name name = {.uri = usual && usual->href ? (const char *)usual->href : ""};
    name.local = markup_resolve(self->memory, from, qname, &name.uri);
    if (!name.uri[0] && !xmlHasProp(xmlDocGetRootElement(from->doc), BAD_CAST "targetNamespace"))
        name.uri = xsd_target(from);
    return name;
}

/* Within a redefinition, its own name as a base or a group stands for what it replaces. */
static component *meant_from(const xmlNode *from, component *found)
{
    const xmlNode *top = from;
    for (; top->parent->type == XML_ELEMENT_NODE && !markup_is(top, "element"); top = top->parent)
        for (component *version = found; version; version = version->redefined)
            if (version->node == top && version->redefined && markup_is(top->parent, "redefine"))
                return version->redefined;
    return found;
}

component *xsd_find(xsd_reader *self, xmlNode *from, const char *qname, const char *kind)
{
    hr_name name = xsd_resolve(self, from, qname);
    component *found = table_get(self->globals, name.local, name.uri, kind);
    if (!found)
        xsd_approximate(self, &self->out->head, from,
                        arena_format(self->memory, "it refers to %s, which was not found", qname));
    return meant_from(from, found);
}

component *xsd_follow(xsd_reader *self, xmlNode *from, const char *attribute, const char *kind)
{
    const char *qname = markup_token(self->memory, from, attribute);
    return qname ? xsd_find(self, from, qname, kind) : NULL;
}
