/* SPDX-License-Identifier: MIT */
/* The inside of the XML Schema export.
 *
 * Each namespace has a file, with its types and its global elements. Only the roots, and the
 * elements that a wildcard checks, are global, so that nothing else can be a root. Any other name
 * from another namespace is declared in that namespace's file, inside a group of its own. */
#ifndef HR_EXPORT_XSD_XSD_H
#define HR_EXPORT_XSD_XSD_H

#include "export/remarks.h"

typedef struct hr_xsd_file {
    const char *uri, *name;
    hr_text body;
    hr_printer xml;
    hr_strings imported, prefixed; /* namespaces */
    hr_labels types, groups, keys;
} hr_xsd_file;

/* What a rule needs beside its content, which is flat attributes and then children or a value. */
typedef struct hr_xsd_rule {
    const hr_pattern *content; /* all of it, where the rule's own is only what a derivation says */
    const char *uri;           /* of the file that has its type */
    const hr_type *base;       /* of a carrier whose type is written as derived */
    bool mixed, nillable;
    bool untyped;                 /* its element is declared without a type */
    bool lax;                     /* a wildcard, inside which the global elements are checked */
    bool wide_attributes;         /* its wildcard for attributes allows more than the model's */
    const char *attribute_checks; /* that wildcard's processContents; NULL for "skip" */
    const char *block;
    hr_names aliases; /* the types that xsi:type may name, in a model that has no types */
} hr_xsd_rule;

/* Fields of a key that one identity constraint can select. */
typedef struct hr_xsd_constraint {
    const hr_key *key;
    hr_fields fields;
    bool refers; /* to the constraint before it that does not */
} hr_xsd_constraint;

typedef enum hr_xsd_kind {
    HR_XSD_TYPE,
    HR_XSD_VALUE,
    HR_XSD_GROUP,
    HR_XSD_LONE_ELEMENT, /* a group of one declaration */
    HR_XSD_LONE_ATTRIBUTE,
    HR_XSD_ALIASES
} hr_xsd_kind;

/* A definition that has a name and is yet to be written. */
typedef struct hr_xsd_task {
    hr_xsd_kind kind;
    hr_xsd_file *file;
    const char *name;
    size_t index; /* of a rule or a value class */
    const hr_piece *piece;
    const hr_pattern *attribute;
} hr_xsd_task;

typedef struct hr_xsd {
    hr_pool *pool;
    hr_export_tree *tree;
    const char *uri; /* the main file's */
    HR_VEC(hr_xsd_rule) rules;
    HR_VEC(hr_xsd_constraint) constraints;
    hr_name *key_names; /* by path key */
    hr_map written_keys;
    HR_VEC(hr_attribute) attributes; /* the global ones */
    hr_map attribute_index;          /* by name: the place in `attributes`, plus one */
    hr_map simple_types;             /* by value class: the named type that is just that class */
    hr_map members;     /* by the hash of a union: the named types that it begins with */
    hr_map value_homes; /* by value class: the namespace, if it must have one name */
    bool prefixes_only; /* a file's own namespace cannot be its default one */
    HR_VEC(hr_xsd_file *) files;
    hr_map named; /* what has been given a name or been written, by kind and number */
    HR_VEC(hr_xsd_task) tasks;
} hr_xsd;

/* xsd_fit.c: fills in all but the files and the tasks. */
void hr_xsd_fit(hr_xsd *xsd, hr_export *job);
/* Whether xs:all can say it, in the file for that namespace. */
bool hr_xsd_is_all(const hr_xsd *xsd, const hr_pattern *children, const char *uri);
/* The children or the value of a content, and in `attributes`, if given, the rest. */
const hr_pattern *hr_xsd_halves(const hr_xsd *xsd, const hr_pattern *content,
                                hr_pattern_list *attributes);

/* xsd_instance.c: xsi:nil and xsi:type in rules that are not typed. */
void hr_xsd_fit_nil(hr_export_tree *tree);
/* In a model with types, only a typed rule can have xsi:type. */
void hr_xsd_drop_xsi_type(hr_export_tree *tree);
/* Gives one content to the rules that share a type's name. Returns whether that changed any. */
bool hr_xsd_share_aliases(hr_export_tree *tree);
/* Takes the xsi attributes out of the list, and sets what they mean in `rule`. */
void hr_xsd_take_instance_attributes(hr_export_tree *tree, hr_pattern_list *attributes,
                                     hr_xsd_rule *rule);
/* Lets the current rule, with its final content, take the built-in types among its aliases. */
void hr_xsd_fit_builtin_aliases(hr_xsd *xsd);
void hr_xsd_write_aliases(hr_xsd *xsd, const hr_xsd_task *task);

/* xsd_wildcard.c */
/* The value of the `namespace` attribute of a wildcard that holds these names. */
const char *hr_xsd_namespaces(const hr_xsd *xsd, const hr_name_class *names, const char *uri);
/* Whether the current rule's wildcard allows more; `declared` are excepted for free. */
bool hr_xsd_is_wider(const hr_xsd *xsd, const hr_name_class *names,
                     const hr_pattern_list *declared);
void hr_xsd_note_wider(hr_xsd *xsd);
/* The children, with wildcards in place of whatever a validator could not tell from them. */
const hr_pattern *hr_xsd_fit_wildcards(hr_xsd *xsd, const hr_pattern *children);

/* xsd_derive.c */
/* Decides which types are written as derived, and what the elements block. */
void hr_xsd_plan_derivations(hr_xsd *xsd);
/* The class of a type with simple content; otherwise NULL. */
const hr_value *hr_xsd_value_of(const hr_xsd *xsd, const hr_type *type);
bool hr_xsd_is_simple(const hr_xsd *xsd, const hr_type *type);

/* xsd_attribute.c */
/* Chooses the global attributes, and leaves to lax wildcards those that they can stand for. */
void hr_xsd_plan_attributes(hr_xsd *xsd);
void hr_xsd_write_global_attributes(hr_xsd *xsd);
/* One attribute, which may be optional. `inherited` is the one that it restricts, or NULL. */
void hr_xsd_write_attribute(hr_xsd *xsd, hr_xsd_file *file, const hr_pattern *part,
                            const hr_pattern *inherited);
/* All but a wildcard, which must come last. With `open`, a group is written out. */
void hr_xsd_write_attributes(hr_xsd *xsd, hr_xsd_file *file, const hr_piece *piece, bool open);
/* The part for the attribute of that name, or for NULL the wildcard; NULL if there is none. */
const hr_pattern *hr_xsd_find_attribute(const hr_xsd *xsd, const hr_pattern_list *parts,
                                        const hr_name *name);
/* What a restriction changes of the attributes of its base. */
void hr_xsd_restrict_attributes(hr_xsd *xsd, hr_xsd_file *file, const hr_pattern *content,
                                const hr_pattern *base);

/* xsd_keys.c */
void hr_xsd_plan_keys(hr_xsd *xsd, const hr_id_plan *ids);
/* Writes the constraints that belong in a declaration of the rule's element. */
void hr_xsd_write_keys(hr_xsd *xsd, hr_xsd_file *file, size_t rule, bool root);

/* xsd_value.c */
/* The built-in type that is just this class, such as "xs:int", or NULL. */
const char *hr_xsd_builtin(hr_pool *pool, const hr_value *value);
/* The name of a simple type for the class. With `once` it is NULL if the type is better written in
 * place. */
const char *hr_xsd_value_type(hr_xsd *xsd, hr_xsd_file *file, size_t index, bool once);
/* Whether facets alone make `value` out of `base`. */
bool hr_xsd_restricts(hr_pool *pool, const hr_value *value, const hr_value *base);
void hr_xsd_write_facets(hr_xsd *xsd, hr_xsd_file *file, const hr_value *value,
                         const hr_value *base);
/* What an xs:simpleType holds. */
void hr_xsd_write_value(hr_xsd *xsd, hr_xsd_file *file, const hr_value *value);
/* A default as the file must write it, or NULL if the class cannot have it. */
const char *hr_xsd_literal(hr_xsd *xsd, hr_xsd_file *file, const hr_value *value, const char *text);

/* xsd_files.c */
hr_xsd_file *hr_xsd_file_for(hr_xsd *xsd, const char *uri);
/* The name as a path needs it: "prefix:local", or "local" in no namespace. */
const char *hr_xsd_qualified(hr_xsd *xsd, hr_xsd_file *file, const char *uri, const char *local);
/* How the file refers to a component, whose namespace it then imports. */
const char *hr_xsd_refer(hr_xsd *xsd, hr_xsd_file *file, const char *uri, const char *local);
/* Refers to the definition that `key` stands for. If it has none yet, `task` will write it, and
 * suggests its name. */
const char *hr_xsd_define(hr_xsd *xsd, hr_xsd_file *from, uint64_t key, hr_xsd_task task);
/* Accepts NULL. */
void hr_xsd_document(hr_printer *xml, const char *documentation);
/* Puts the files into the job. */
void hr_xsd_write_files(hr_xsd *xsd);

/* xsd.c */
/* The name of the type of a carrier, or of a rule with content of its own. */
const char *hr_xsd_type_name(hr_xsd *xsd, hr_xsd_file *file, size_t body);

#endif
