/* SPDX-License-Identifier: MIT */
/* The inside of the XML Schema export.
 *
 * Named types live in the main file. Only the roots are global elements, so nothing else can be
 * one. A name from another namespace is declared in that namespace's file, inside a group of its
 * own. */
#ifndef HR_EXPORT_XSD_XSD_H
#define HR_EXPORT_XSD_XSD_H

#include "export/export_tree.h"
#include "xml/print.h"

#define HR_XSD_URI "http://www.w3.org/2001/XMLSchema"

typedef struct hr_xsd_file {
    const char *uri, *name;
    hr_text body;
    hr_printer xml;
} hr_xsd_file;

/* What a rule needs beside its content, which is flat attributes and then children or a value. */
typedef struct hr_xsd_rule {
    const hr_pattern *content; /* until it replaces the rule's own */
    bool mixed, nillable;
    bool untyped;     /* its element is declared without a type */
    bool lax;         /* a wildcard, inside which the roots are checked */
    hr_names aliases; /* the types that xsi:type may name */
} hr_xsd_rule;

/* Fields of a key that one identity constraint can select. */
typedef struct hr_xsd_constraint {
    const hr_key *key;
    hr_fields fields;
    bool refers; /* to the constraint before it that does not */
} hr_xsd_constraint;

typedef struct hr_xsd {
    hr_pool *pool;
    hr_export_tree *tree;
    const char *uri; /* the main file's */
    HR_VEC(hr_xsd_rule) rules;
    HR_VEC(hr_xsd_constraint) constraints;
    hr_outline *outline;
    HR_VEC(hr_xsd_file *) files;
    hr_labels types, groups, keys;
    hr_map named; /* what has been given a name, by kind and number */
    HR_VEC(struct hr_xsd_task) tasks;
    hr_strings prefixed; /* the namespaces whose prefixes were written */
} hr_xsd;

/* xsd_fit.c: makes `tree`, `uri`, `rules` and `constraints`. */
void hr_xsd_fit(hr_xsd *xsd, hr_export *job);
/* Whether xs:all can say it. */
bool hr_xsd_is_all(const hr_xsd *xsd, const hr_pattern *children);

/* xsd_instance.c: xsi:nil and xsi:type. Each rewrites the current rule, or all. */
void hr_xsd_fit_nil(hr_export_tree *tree);
/* Gives one content to the rules that share a type's name. Returns whether that changed any. */
bool hr_xsd_share_aliases(hr_export_tree *tree);
/* Takes the xsi attributes out of the list, and sets what they mean in `rule`. */
void hr_xsd_take_instance_attributes(hr_export_tree *tree, hr_pattern_list *attributes,
                                     hr_xsd_rule *rule);
/* Lets the current rule, with its final content, take the built-in types among its aliases. */
void hr_xsd_fit_builtin_aliases(hr_xsd *xsd);

/* xsd_wildcard.c */
/* The least class of a wildcard that holds these names. It has no exceptions. */
hr_name_class hr_xsd_wildcard(const hr_xsd *xsd, const hr_name_class *names);
/* The value of its `namespace` attribute. */
const char *hr_xsd_namespaces(const hr_xsd *xsd, const hr_name_class *names);
/* Notes where the current rule's wildcard allows more; `declared` are excepted for free. */
void hr_xsd_note_wildcard(hr_xsd *xsd, const hr_name_class *names, const hr_pattern_list *declared);
/* The children, with wildcards in place of whatever a validator could not tell from them. */
const hr_pattern *hr_xsd_fit_wildcards(hr_xsd *xsd, const hr_pattern *children);

/* xsd_keys.c */
void hr_xsd_plan_keys(hr_xsd *xsd, const hr_id_plan *ids);
/* Writes the constraints that belong in a declaration of the rule's element. */
void hr_xsd_write_keys(hr_xsd *xsd, hr_printer *xml, size_t rule, bool root);

/* xsd_value.c */
/* The built-in type that is just this class, such as "xs:int", or NULL. */
const char *hr_xsd_builtin(hr_pool *pool, const hr_value *value);
/* `name` is NULL for an anonymous type. */
void hr_xsd_write_value(hr_printer *xml, const char *name, const hr_value *value);

/* xsd_files.c: puts the files into the job. */
void hr_xsd_write_files(hr_xsd *xsd);

/* xsd.c */
/* "prefix:local", or "local" in no namespace, as paths need it. */
const char *hr_xsd_qualified(hr_xsd *xsd, const hr_name *name);

#endif
