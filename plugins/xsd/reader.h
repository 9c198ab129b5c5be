/* SPDX-License-Identifier: MIT */
/* Reading an XML Schema by its specification. Section numbers are those of XML Schema 1.0 part 1.
 *
 * The schema has been compiled, and so is correct; libxml2 keeps its own reading private. */
#ifndef PLUGINS_XSD_READER_H
#define PLUGINS_XSD_READER_H

#include "../common/reading.h"
#include "set.h"

typedef enum xsd_version {
    XSD_1_0,
    XSD_1_1
} xsd_version;

/* Reads the main files with all that they refer to. */
void xsd_read(reading *into, const xsd_set *files, xsd_version version);

/* The sets that `block` lists. */
enum {
    BY_EXTENSION = 1 << 0,
    BY_RESTRICTION = 1 << 1,
    BY_SUBSTITUTION = 1 << 2
};

typedef struct wildcard {
    name_set names;
    const char *process; /* "strict", "lax" or "skip" */
} wildcard;

typedef struct attribute_use {
    hr_name name;
    term *use;
} attribute_use;

/* The attributes of a complex type or of an attribute group. */
typedef struct attribute_set {
    LIST(attribute_use) uses;
    term *all; /* the uses as one term */
    const wildcard *open;
} attribute_set;

/* A type definition: built in, named or anonymous. */
typedef struct definition {
    content_type out;
    xmlNode *node;       /* NULL if it is built in */
    xmlNode *derivation; /* the element that holds its facets, or its particles and attributes */
    struct definition *base; /* NULL for anyType */
    bool simple;
    unsigned method;  /* by which it derives from its base */
    unsigned blocked; /* methods by which no other may stand in for it */
    LIST(struct definition *) derived, members;
    dispatch *dispatches[(BY_EXTENSION | BY_RESTRICTION) + 1]; /* by what is blocked */
    unsigned visited; /* the number of the last search that came by */

    /* Once it is read: */
    bool read;
    value_class *value; /* of a simple type, or of simple content */
    term *particle;     /* NULL for empty or simple content */
    bool mixed;
    attribute_set attributes;
    const wildcard *open; /* its open content, or NULL */
    bool open_at_end;
} definition;

/* What is known of a declaration or definition. It hangs on its node's _private. */
typedef struct component {
    xmlNode *node;
    hr_name name;                /* if it is global */
    struct component *redefined; /* what it replaces */
    bool replaced;
    LIST(struct component *) substitutes;
    unsigned visited;
    /* Each is made once, on demand. */
    definition *type;
    term *alone; /* an element without its substitutes, an attribute, or a group */
    term *with_substitutes;
    attribute_set *attributes;
    path_key *key;
} component;

typedef LIST(component *) component_list;

typedef struct xsd_reader {
    reading *out;
    arena *memory;
    xmlHashTable *globals; /* by local name, namespace and kind */
    xmlHashTable *made;    /* what several places share, by a description and a kind */
    component_list elements, attributes, types, notations; /* the globals, in the files' order */
    component_list pending; /* elements whose type is yet to be read */
    definition *any_type, *any_simple_type;
    unsigned searches;
    xsd_version version;
    bool inheritance; /* some attribute is inheritable */
} xsd_reader;

/* files.c */

/* Loads the files with all that they include, import and redefine. */
void xsd_load(xsd_reader *self, const xsd_set *files);
component *xsd_component(xsd_reader *self, xmlNode *node);
/* The namespace that the node's file defines. */
const char *xsd_target(const xmlNode *node);
/* The <schema> whose defaults hold for the node. What overrides takes those of what it replaces. */
xmlNode *xsd_schema_of(const xmlNode *node);
/* The expanded name that a QName in the node's attribute refers to. */
hr_name xsd_resolve(xsd_reader *self, xmlNode *from, const char *qname);
/* The global that a QName refers to, or NULL. `kind` is "type", "key", or its element's name. */
component *xsd_find(xsd_reader *self, xmlNode *from, const char *qname, const char *kind);
/* The same for the QName in an attribute, which may be absent. */
component *xsd_follow(xsd_reader *self, xmlNode *from, const char *attribute, const char *kind);

/* nodes.c */

bool xsd_flag(xsd_reader *self, xmlNode *node, const char *name);
/* The name of an <element> or <attribute> that declares one. */
hr_name xsd_declared_name(xsd_reader *self, xmlNode *node);
/* What the node's `block`, or else its file's default, lists. */
unsigned xsd_blocked(xsd_reader *self, xmlNode *node);
/* The node's place and documentation, and its name as the label. */
annotation xsd_about(xsd_reader *self, xmlNode *node);
const char *xsd_documentation(xsd_reader *self, xmlNode *node);
void xsd_approximate(xsd_reader *self, heading *part, xmlNode *node, const char *what);
/* Notes that a child which is no annotation was left out. */
void xsd_pass_over(xsd_reader *self, heading *part, xmlNode *node);

/* hierarchy.c */

/* Defines the built-in types and the named ones, with what derives from what. */
void xsd_define_types(xsd_reader *self);
definition *xsd_definition(xsd_reader *self, xmlNode *node);
definition *xsd_named_type(xsd_reader *self, xmlNode *from, const char *qname);
/* The type that the node's attribute names, or else its anonymous one, or else `otherwise`. */
definition *xsd_type_of(xsd_reader *self, xmlNode *node, const char *attribute,
                        definition *otherwise);
/* The types that xsi:type may name in place of `declared`, or NULL if there are none. */
dispatch *xsd_dispatch(xsd_reader *self, definition *declared, unsigned blocked);
/* Whether an element of that type may stand in for one of the type `head` (3.3.6). */
bool xsd_may_substitute(const definition *type, const definition *head, unsigned blocked);

/* values.c */

value_class *xsd_built_in_value(xsd_reader *self, const char *name);
value_class *xsd_simple_value(xsd_reader *self, definition *type);
/* A new class: the base with the facets of a <restriction>. */
value_class *xsd_restrict(xsd_reader *self, const value_class *base, xmlNode *restriction);
/* The class of the one value that the node fixes. */
value_class *xsd_fix(xsd_reader *self, const value_class *value, xmlNode *node);
/* Whether it has lists whose items can be written in several ways, as numbers can. */
bool xsd_lists_typed_items(const value_class *value);
/* A default or fixed value as a model has it, with QNames expanded. `value` may be NULL. */
const char *xsd_literal(xsd_reader *self, const value_class *value, xmlNode *node,
                        const char *text);

/* content.c */

/* Gives the type its content, if it has none yet. Returns it. */
definition *xsd_read_type(xsd_reader *self, definition *type);
/* Makes its content of the parts that have been read. */
void xsd_assemble(xsd_reader *self, definition *type);

/* attributes.c */

/* A global attribute's declaration. */
term *xsd_attribute(xsd_reader *self, component *declaration);
/* Sets a complex type's `attributes`. Its base has been read. */
void xsd_read_attributes(xsd_reader *self, definition *type);

/* wildcards.c */

/* `within` is the type that it is for, or NULL for the one around it. */
const wildcard *xsd_wildcard(xsd_reader *self, xmlNode *node, const definition *within);
/* Either may be NULL, and then the other is the result. The first says how to process. */
const wildcard *xsd_wildcard_union(xsd_reader *self, const wildcard *first, const wildcard *second);
const wildcard *xsd_wildcard_intersection(xsd_reader *self, const wildcard *first,
                                          const wildcard *second);
/* One element that the wildcard lets in. */
term *xsd_any_element(xsd_reader *self, const wildcard *any);
/* All the attributes that the set's wildcard lets in beside its uses. */
term *xsd_any_attributes(xsd_reader *self, const attribute_set *set);

/* elements.c */

/* The declared element alone, or nothing if it is abstract. */
term *xsd_declaration(xsd_reader *self, component *element);
/* What may stand for an <element> in a content model, whether it declares one or refers to one. */
term *xsd_element(xsd_reader *self, xmlNode *node);

/* keys.c */

/* Gives the rule the identity constraints of its declaration. */
void xsd_add_keys(xsd_reader *self, rule *element, xmlNode *node);

/* later.c and alternatives.c: XML Schema 1.1 */

/* Drops the elements below that are meant for another version. */
void xsd_keep_this_version(xsd_reader *self, xmlNode *parent);
void xsd_note_assertion(xsd_reader *self, heading *part, xmlNode *node);
/* Takes a wildcard's notQName out of its names. */
void xsd_except_names(xsd_reader *self, name_set *names, xmlNode *node, const definition *within);
/* Adds assertions and open content to a complex type whose particle has been read. */
void xsd_read_later_type(xsd_reader *self, definition *type);
/* Turns the element's finished rule into one for each alternative. */
void xsd_read_alternatives(xsd_reader *self, component *element, definition *declared);

#endif
