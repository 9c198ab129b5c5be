/* SPDX-License-Identifier: MIT */
/* A language of documents: a regular tree grammar, read bottom-up, with identity constraints beside
 * it.
 *
 * An element matches a rule if its name is in the rule's class and its content matches the rule's
 * pattern; the set of rules that it matches is its state. Rules may overlap, and patterns may be
 * ambiguous. A document is valid if its root matches a rule of `start` and the keys hold.
 *
 * Text is read as in RELAX NG. Comments and processing instructions are dropped, and neighbouring
 * text and CDATA sections join into one run. Beside child elements, a blank run is dropped. An
 * element without child elements has exactly one run, perhaps empty: if blank, it may be either
 * matched or dropped. A rule's `refuses` makes exceptions.
 *
 * `start`, the rules' `names`, `content` and `refuses`, and the keys decide what is valid. The rest
 * says where that came from and what people call it, and code that only judges can pass it by. */
#ifndef HR_MODEL_MODEL_H
#define HR_MODEL_MODEL_H

#include "base/annotation.h"
#include "base/map.h"
#include "model/key.h"
#include "model/name_class.h"
#include "pattern/pattern.h"

typedef struct hr_value hr_value;

/* What most elements may hold without it counting as content, and a rule may refuse. */
enum {
    HR_REFUSES_SPACE = 1 << 0,   /* a blank run that is not empty cannot be dropped */
    HR_REFUSES_COMMENT = 1 << 1, /* no comment as a child */
    HR_REFUSES_PI = 1 << 2,      /* no processing instruction as a child */
    HR_REFUSES_CDATA = 1 << 3    /* no CDATA section as a child, even a blank one */
};

/* Content under a name of its own, which elements of any name can share. */
typedef struct hr_type {
    const hr_name *name; /* by which xsi:type calls it; NULL if it has none */
    hr_annotation about;
    const hr_pattern *content; /* without xsi:type and xsi:nil, which its wildcards leave out too */
    unsigned refuses;
    const struct hr_type *base; /* what the schema derives it from, or NULL */
    bool extends;               /* by extension, not by restriction */
    bool abstract;              /* an element of this type must name another with xsi:type */
    size_t index;               /* in the model's list */
} hr_type;

typedef HR_VEC(const hr_type *) hr_type_list;

/* The types that xsi:type may name on an element. Elements with the same choice share one. */
typedef struct hr_dispatch {
    hr_type_list cases; /* each has a name, and none is abstract */
    size_t index;       /* in the model's list */
} hr_dispatch;

/* How an element's declaration gives it content: see hr_model_set_typing. */
typedef struct hr_typing {
    const hr_type *type;         /* NULL if the rule has content of its own */
    const hr_dispatch *dispatch; /* NULL if it may not have xsi:type */
    bool nillable;               /* with xsi:nil="true" it holds its attributes and nothing else */
    bool undeclared; /* a lax wildcard admits it, so xsi:nil is allowed and means nothing */
    const char *default_value; /* what an empty element stands for, or NULL */
    bool fixed;                /* and no other value is allowed */
} hr_typing;

typedef enum hr_source {
    HR_SOURCE_VERDICTS, /* learned */
    HR_SOURCE_SCHEMA,   /* read from a reference */
    HR_SOURCE_ASSERTION /* read from a reference, and narrowed by what assertions reject */
} hr_source;

/* How well the teacher's verdicts bear a rule out. */
typedef enum hr_support {
    HR_SUPPORT_UNKNOWN, /* not recorded */
    HR_SUPPORT_NONE,    /* no document with the rule was judged */
    HR_SUPPORT_WEAK,    /* some limit lacks an acceptance inside it, or a rejection outside */
    HR_SUPPORT_FULL
} hr_support;

/* That a rule demands or refuses an item because of an assertion. */
typedef struct hr_enforcement {
    size_t assertion;
    hr_node_kind kind;   /* an element, an attribute, or text */
    const hr_name *name; /* of the child or attribute; NULL for text, or for the whole element */
} hr_enforcement;

typedef struct hr_rule {
    hr_name_class names;
    const hr_pattern *content;
    unsigned refuses;
    HR_VEC(size_t) path_keys; /* those whose scope is each element of this rule */

    hr_annotation about;
    hr_typing typing;
    /* The content that the schema states; NULL if the rule has no type and does not depart. Where
     * `content` differs from it, the validator `departs`, or else other teachers narrow the rule.
     */
    const hr_pattern *declared;
    bool departs;
    hr_source source;
    hr_support support;
    HR_VEC(hr_enforcement) enforces;
} hr_rule;

/* An attribute with a wildcard name stands inside a repeat. The values of xsi:type are compared
 * as "{uri}local", or "local" in no namespace. A fixed attribute has a default, and a class of just
 * that value. */
typedef struct hr_attribute {
    hr_name_class names;
    uint32_t value;
    const char *documentation, *default_value; /* either may be NULL */
} hr_attribute;

/* The schema's name for a piece of content. It lapses if rewriting takes the pattern apart. */
typedef struct hr_group {
    hr_annotation about;
    const hr_pattern *pattern;
} hr_group;

/* Something to know about a place: see the three lists of hr_model. */
typedef struct hr_caveat {
    const char *place;               /* a path such as "/order/item", or a type's name */
    const char *accepted, *rejected; /* like documents, as XML text, with the teacher's word */
    const char *what;                /* in words */
    const char *file;                /* with `line`, as in hr_annotation */
    uint64_t line;
} hr_caveat;

/* Any member but `place` may be NULL. */
typedef HR_VEC(hr_caveat) hr_caveats;

typedef enum hr_capture {
    HR_CAPTURE_UNKNOWN, /* not studied */
    HR_CAPTURE_WHOLE,
    HR_CAPTURE_PARTLY,
    HR_CAPTURE_NONE,  /* not captured, though it may be regular */
    HR_CAPTURE_BEYOND /* no tree automaton can say it */
} hr_capture;

/* An assertion of a Schematron or of XML Schema 1.1. */
typedef struct hr_assertion {
    hr_annotation about;        /* its id as the label, and its message as the documentation */
    const char *context, *test; /* XPath, as the schema has it; either may be NULL */
    hr_capture capture;
    const char *reason; /* why it is not captured whole, or NULL */
} hr_assertion;

/* A value that a sample has, for making documents that look real. */
typedef struct hr_example {
    const hr_name *element, *attribute; /* `attribute` is NULL for text */
    const char *text;
} hr_example;

typedef struct hr_prefix {
    const char *prefix, *uri;
} hr_prefix;

typedef HR_VEC(hr_prefix) hr_prefixes;

typedef enum hr_claim {
    HR_CLAIM_TESTED,    /* `tests` fresh tests passed after the last change */
    HR_CLAIM_EXACT,     /* the teacher answered an equivalence query */
    HR_CLAIM_INCOMPLETE /* a budget ran out */
} hr_claim;

/* How the model stands to a schema's own reading. */
typedef enum hr_reference_state {
    HR_REFERENCE_NONE,
    HR_REFERENCE_EQUAL, /* apart from the departures */
    HR_REFERENCE_APPROXIMATE
} hr_reference_state;

/* How the model was obtained. Nothing here may depend on the machine, the time or a cache. */
typedef struct hr_origin {
    hr_strings teachers;   /* such as "xsd order.xsd" */
    const char *algorithm; /* "auto", "table ranked" or "table unordered"; NULL if not learned */
    hr_claim claim;
    uint64_t seed, queries, tests;
    hr_reference_state reference;
} hr_origin;

struct hr_model {
    hr_pool *pool; /* owns everything here, the model too */
    hr_patterns *patterns;
    const hr_pattern *start; /* a choice of HR_SYMBOL leaves */
    HR_VEC(hr_rule) rules;
    HR_VEC(hr_attribute) attributes;
    HR_VEC(const hr_value *) values;
    bool literal_names; /* documents are read as literal ones: see hr_name */
    hr_names ignored;   /* attributes that any element may have, with any value */
    HR_VEC(hr_key) keys;
    HR_VEC(hr_path_key) path_keys;

    HR_VEC(hr_type *) types;
    HR_VEC(const hr_dispatch *) dispatches;
    HR_VEC(hr_group) groups;
    hr_annotation about;  /* of the format */
    hr_prefixes prefixes; /* the schema's */
    HR_VEC(hr_example) examples;
    HR_VEC(hr_assertion) assertions;

    hr_origin origin;
    hr_caveats caveats;        /* the teacher does something that the model does not express */
    hr_caveats approximations; /* the schema says something that the reference does not */
    hr_caveats departures;     /* the validator departs from its schema, and the model follows it */

    hr_map attribute_index, value_index, dispatch_index, typing_index; /* for the functions below */
};

/* A model that accepts nothing, in a new pool below `parent` (see hr_pool_new). To hand it to a
 * caller of the public interface, hr_pool_move(model->pool, NULL). */
hr_model *hr_model_new(hr_pool *parent);
/* Adds a rule that matches nothing yet, and returns its index. Copies `names`. */
size_t hr_model_add_rule(hr_model *model, const hr_name_class *names);
/* The index of the value class, which is copied in if it is new. Classes with the same forms and
 * other notes stay apart. */
size_t hr_model_add_value(hr_model *model, const hr_value *value);
/* The index of the attribute declaration, which is copied in if it is new. */
size_t hr_model_add_attribute(hr_model *model, const hr_name_class *names, const hr_value *value);
/* The same, with the names, documentation and default of `like`, which may be another model's. */
size_t hr_model_add_attribute_like(hr_model *model, const hr_attribute *like,
                                   const hr_value *value);
/* Copies in the key. */
void hr_model_add_key(hr_model *model, const hr_key *key);
/* Copies the caveat into one of the model's three lists. */
void hr_model_add_caveat(hr_model *model, hr_caveats *list, const hr_caveat *caveat);
/* A model that shares nothing with `model` and has all of it but its start, rules, types and
 * groups. Keys and assertions keep their indexes. */
hr_model *hr_model_new_like(hr_pool *parent, const hr_model *model);

#endif
