/* SPDX-License-Identifier: MIT */
/* Reading an XML Schema that libxml2 has compiled, and so is correct. libxml2 keeps the particles
 * of its own reading private. */
#ifndef PLUGINS_XSD_ROUGH_H
#define PLUGINS_XSD_ROUGH_H

#include "../../common/grammar.h"
#include "../../common/markup.h"

void rough_read(grammar *into, const char *uri);

/* A declaration or definition, global or not. It hangs on its node's _private. */
typedef struct component {
    xmlNode *node;
    label *name;                 /* if it is global */
    struct component *redefined; /* what it replaces */
    LIST(struct component *) substitutes;
    /* Each is read once, on demand. */
    xmlNode *own;           /* where a complex type's own particles and attributes are */
    struct component *base; /* NULL if that is built in */
    bool extends;
    datatype *simple;
    struct complex_type *complex;
    pattern *term;        /* an element with its substitutes, or a group */
    pattern *declaration; /* the element alone */
    constraint *identity;
} component;

typedef LIST(component *) component_list;

typedef struct rough_reader {
    grammar *rules;
    arena *memory;
    xmlHashTable *globals;  /* by local name, namespace and kind */
    xmlHashTable *files;    /* those loaded, with the namespace that they were loaded into */
    xmlHashTable *alike;    /* definitions and contents that elements can share */
    component_list all;     /* the globals, in the order of the files */
    component_list pending; /* elements whose content is yet to be read */
    pattern *anything;      /* the content of xs:anyType */
    unsigned depth;
} rough_reader;

/* components.c */

/* Loads the file with all that it includes, imports and redefines. */
void rough_load(rough_reader *self, const char *uri);
component *rough_component(rough_reader *self, xmlNode *node);
/* The global that a QName refers to, or NULL. `kind` is "type", "key", or its element's name. */
component *rough_find(rough_reader *self, xmlNode *from, const char *qname, const char *kind);
/* The same for the QName in an attribute, which may be absent. */
component *rough_follow(rough_reader *self, xmlNode *from, const char *attribute, const char *kind);
/* The local name of a QName in XML Schema's own namespace, or NULL. */
const char *rough_builtin(rough_reader *self, xmlNode *from, const char *qname);
const char *rough_target(const xmlNode *node);
/* The name of an <element> or <attribute> that declares one. */
label *rough_declared_name(rough_reader *self, xmlNode *node);
bool rough_flag(rough_reader *self, xmlNode *node, const char *name);

/* simple.c */

/* The type that the node's attribute names, or else its <simpleType> child, or else any string. */
datatype *rough_simple_type(rough_reader *self, xmlNode *node, const char *attribute);
/* The base with the facets of a <restriction>. */
datatype *rough_restrict(rough_reader *self, datatype *base, xmlNode *restriction);
/* The type with its one value, if the node fixes that. */
datatype *rough_fix(rough_reader *self, datatype *type, xmlNode *node);

/* complex.c */

typedef struct attribute_use {
    const label *name;
    pattern *use;
} attribute_use;

typedef struct complex_type {
    LIST(attribute_use) uses;
    pattern_list wildcards;
    pattern *attributes; /* all of the above */
    pattern *children;
    datatype *text; /* for simple content */
    bool mixed;
} complex_type;

/* Sets `own`, `base` and `extends`. */
void rough_find_base(rough_reader *self, component *type);
const complex_type *rough_complex_type(rough_reader *self, component *type);

/* wildcard.c */

/* A choice of names for an <any> or <anyAttribute>. */
pattern *rough_wildcard(rough_reader *self, xmlNode *node);

/* read.c */

/* What may stand for an <element>, whether it declares one or refers to one. */
pattern *rough_element(rough_reader *self, xmlNode *node);

/* identity.c */

/* Gives the element the identity constraints of its declaration. */
void rough_add_constraints(rough_reader *self, pattern *element, xmlNode *node);

#endif
