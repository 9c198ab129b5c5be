/* SPDX-License-Identifier: MIT */
/* What an XPath expression looks at. Nothing is evaluated: the result only says where to ask a
 * teacher, and with which words. It must not miss a node on which the outcome can depend, so
 * whatever is not understood is an obstacle. */
#ifndef HR_INFER_ASSERTIONS_XPATH_H
#define HR_INFER_ASSERTIONS_XPATH_H

#include "base/text.h"
#include "xml/tree.h"

typedef enum hr_axis {
    HR_AXIS_CONTEXT, /* the node that the assertion is about */
    HR_AXIS_DOCUMENT,
    HR_AXIS_ELSEWHERE, /* any node of another file */
    HR_AXIS_SELF,
    HR_AXIS_CHILD,
    HR_AXIS_ATTRIBUTE,
    HR_AXIS_TEXT,
    HR_AXIS_DESCENDANT,
    HR_AXIS_PARENT,
    HR_AXIS_ANCESTOR
} hr_axis;

/* A location path, by its last step. */
typedef struct hr_location {
    const struct hr_location *from;
    hr_axis axis;
    const char *uri, *local;   /* NULL for any */
    const char *starts, *ends; /* what a predicate demands of the local name, or NULL */
    bool given;                /* a step of a pattern: that it matches is known */
} hr_location;

/* What is done with the nodes of a path. With none of these, only their presence counts. */
enum {
    HR_READS_POSITION = 1 << 0,
    HR_READS_COUNT = 1 << 1,
    HR_READS_NAME = 1 << 2,
    HR_READS_PREFIX = 1 << 3, /* with the name */
    HR_READS_VALUE = 1 << 4,
    /* With the value: */
    HR_READS_COLLAPSED = 1 << 5,
    HR_READS_ANY_CASE = 1 << 6,
    HR_READS_LENGTH = 1 << 7,
    HR_READS_AFFIX = 1 << 8,  /* whether it starts with, ends with or contains a string */
    HR_READS_START = 1 << 9,  /* its first so many characters */
    HR_READS_PIECE = 1 << 10, /* what comes before or after a character */
    HR_READS_REGEX = 1 << 11,
    HR_READS_TRUTH = 1 << 12,
    HR_READS_PADDED = 1 << 13 /* with literals around it */
};

typedef struct hr_access {
    const hr_location *location;
    unsigned reads;
    hr_strings strings, numbers; /* the literals that it meets */
    const char *type;            /* a built-in type to which it is cast, or NULL */
} hr_access;

typedef struct hr_reach {
    HR_VEC(hr_access) accesses;
    bool equates;         /* it asks whether values in two places are equal */
    bool reads_names;     /* it may tell apart the nodes that one `*` has found */
    const char *obstacle; /* NULL, or why it cannot be studied, such as "it compares two values" */
    bool beyond;          /* the obstacle is one for any tree automaton */
} hr_reach;

typedef struct hr_pattern_step {
    const hr_location *test; /* for its names; NULL takes none */
    bool deep;               /* other elements may come between it and the step before */
} hr_pattern_step;

/* One alternative of a pattern. Without steps it matches the document itself. */
typedef struct hr_alternative {
    HR_VEC(hr_pattern_step) steps; /* elements, from the top down */
    const hr_location *tail;       /* the attribute or text that it ends in, or NULL */
    bool has_predicates;
    hr_reach reach; /* of its predicates */
} hr_alternative;

typedef struct hr_match {
    HR_VEC(hr_alternative) alternatives;
    const char *obstacle; /* NULL, or why it is not known where it matches */
} hr_match;

hr_reach hr_reach_of_test(hr_pool *pool, const hr_plugin_assertion *assertion);
/* `assertion` gives the prefixes and the variables. */
hr_match hr_match_of_pattern(hr_pool *pool, const hr_plugin_assertion *assertion,
                             const char *pattern);
bool hr_location_takes(const hr_location *step, const hr_name *name);

#endif
