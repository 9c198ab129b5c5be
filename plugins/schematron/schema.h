/* SPDX-License-Identifier: MIT */
/* An ISO Schematron schema, with its includes, abstract rules and abstract patterns written out,
 * only the patterns of one phase left, and its expressions compiled unless they are for Saxon. */
#ifndef PLUGINS_SCHEMATRON_H
#define PLUGINS_SCHEMATRON_H

#include "../common/listener.h"
#include "tokens.h"

#include <hedgerow/plugin.h>
#include <libxml/xpath.h>

#define ISO_URI "http://purl.oclc.org/dsdl/schematron"
#define EARLIER_URI "http://www.ascc.net/xml/schematron"
#define XSLT_URI "http://www.w3.org/1999/XSL/Transform"
#define SCHEMA_URI "http://www.w3.org/2001/XMLSchema"

typedef LIST(xmlNode *) element_list;

typedef struct expression {
    const char *text;
    const xmlNode *source; /* the element that holds it */
    token_list tokens;
    xmlXPathCompExpr *code;
} expression;

typedef struct variable {
    const char *name;
    const expression *value; /* or NULL, and then it is `content` */
    const char *content;
    xmlNode *source;
} variable;

/* Each comes after those that it uses. */
typedef LIST(variable) variable_list;

typedef struct assertion {
    const expression *test;
    bool is_report; /* the document is invalid if the test holds, not if it fails */
    const char *id, *message;
    const char *complaint; /* the id, the message and the test */
    size_t number;
    bool is_conjunct; /* of the last assertion that is none; it counts only when asked for */
} assertion;

typedef struct rule {
    const expression *context; /* selects, from the document, every node that matches */
    variable_list variables;
    LIST(assertion) assertions;
} rule;

typedef struct rule_set {
    variable_list variables;
    LIST(rule) rules;
} rule_set;

/* xsl:key */
typedef struct key {
    const char *name;
    const expression *match, *use;
} key;

/* A file that document() names. */
typedef struct companion {
    const char *reference;
    xmlDoc *document;
} companion;

typedef struct binding {
    const struct binding *outer;
    const char *name;
    xmlXPathObject *value;
} binding;

typedef struct schematron {
    const hr_host *host;
    const char *path;
    arena *memory;
    const listener *heard;
    bool for_saxon, ignore_warnings;
    unsigned includes;
    jmp_buf *refusal; /* where to go once the host has been told what is wrong */
    xmlXPathContext *xpath, *key_xpath;
    variable_list variables;
    LIST(rule_set) patterns;
    LIST(const assertion *) assertions; /* by number */
    const hr_namespace *namespaces;
    const hr_namespace *spelled; /* those whose prefixes the rules compare */
    element_list declarations;   /* in XSLT, such as xsl:key and xsl:function */
    LIST(key) keys;
    LIST(companion) companions;
    LIST(expression *) expressions;

    /* While a document is judged. */
    const binding *bindings; /* innermost first */
    xmlNode *current;
    const assertion *only;
    size_t depth; /* of the nodes at which `only` counts, or HR_ANY_DEPTH */
} schematron;

/* Tells the host what is wrong at that place of the schema, and jumps to `refusal`. */
_Noreturn void schematron_refuse(const schematron *self, const xmlNode *place, const char *format,
                                 ...) __attribute__((format(printf, 3, 4)));

/* "FILE:LINE", or for NULL the schema's path. */
const char *schematron_place(const schematron *self, arena *memory, const xmlNode *place);

bool in_namespace(const xmlNode *element, const char *uri);
bool is_schematron(const xmlNode *element);
/* Whether it is an element of RELAX NG or of XML Schema. */
bool is_grammar(const xmlNode *element);
/* Whether the schema's query binding is one with XPath 2 or 3. */
bool schematron_wants_saxon(arena *memory, xmlNode *schema);

/* Reads the schema, under a listener. `phase` may be NULL. */
void schematron_read(schematron *self, const char *uri, const char *phase);
/* The root element of a file that `from` refers to, or with a NULL `from` of the file at that URI.
 * A fragment names an element by its id. */
xmlNode *schematron_load(schematron *self, xmlNode *from, const char *reference);
/* The element's children, with include, and extends with href, replaced by what they refer to. */
element_list schematron_children(schematron *self, xmlNode *parent);
/* Appends what one child of an element named `parent` comes to. Refuses what cannot stand there. */
void schematron_take(schematron *self, const char *parent, xmlNode *child, element_list *children);
/* The Schematron elements in a grammar, as the children of a schema; rules may stand among them. */
element_list schematron_embedded(schematron *self, xmlNode *root);
/* Sets `spelled`, and warns of each. */
void schematron_find_prefixes(schematron *self);
/* The query with those prefixes written out. */
const hr_node *schematron_spell(const schematron *self, arena *memory, const hr_node *node);
/* An entry for each of `assertions`. */
const hr_plugin_assertion *schematron_list(const schematron *self);

/* Makes the XPath contexts, with the functions that XSLT adds. */
void schematron_prepare_xpath(schematron *self);
const expression *expression_compile(schematron *self, xmlNode *source, const char *text);
/* An XSLT pattern, as an expression that selects its matches. */
const expression *expression_compile_pattern(schematron *self, xmlNode *source, const char *text);
/* The value at that node, for the caller to free; NULL on an error. */
xmlXPathObject *expression_evaluate(xmlXPathContext *context, const expression *what,
                                    xmlNode *node);
bool variables_define(const variable_list *variables, const char *name);
/* Makes a pattern's variables global, as the standard has them, unless their names clash. */
void variables_hoist(schematron *self);
/* Puts the variables in an order in which they can be evaluated. */
void variables_sort(const schematron *self, variable_list *variables);
/* Refuses a schema that uses an undefined variable. */
void variables_check(const schematron *self);

/* The first assertion that the document violates, or NULL. Unless `only` is NULL, no other counts,
 * and it only at that depth. `scratch` must be rewound afterwards. */
const assertion *schematron_validate(schematron *self, arena *scratch, xmlDoc *document,
                                     const assertion *only, size_t depth);
void schematron_hints(const schematron *self, arena *scratch, const string_list *roots,
                      const hr_hint_sink *sink);

#endif
