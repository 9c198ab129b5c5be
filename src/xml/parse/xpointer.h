/* SPDX-License-Identifier: MIT */
/* The XPointers that can be followed in one pass over a document: an ID, the element() scheme, and
 * in the xpointer() scheme a path of child and descendant steps. */
#ifndef HR_XML_PARSE_XPOINTER_H
#define HR_XML_PARSE_XPOINTER_H

#include "xml/parse/parser.h"

#define HR_MAX_POINTER_STEPS 16

typedef struct hr_pointer_step {
    bool descends;
    const char *uri, *local; /* NULL for any */
    const char *value;       /* that an attribute must have, or NULL */
    const char *attribute;   /* as it is written; NULL for an ID */
    size_t position;         /* among the siblings that pass the rest; 0 for any */
} hr_pointer_step;

/* An open element: the steps that its children may take, and how many have passed each. */
typedef struct hr_pointer_level {
    unsigned steps;
    size_t passed[HR_MAX_POINTER_STEPS];
} hr_pointer_level;

/* One part of a pointer, and how far it has come. */
typedef struct hr_pointer {
    hr_pool *pool;
    hr_pointer_step steps[HR_MAX_POINTER_STEPS];
    size_t count;
    bool takes_content; /* it ends in node(), and so leaves out the element's own tags */
    bool takes_first;   /* of the elements that match */
    HR_VEC(hr_pointer_level) levels;
    size_t depth; /* of the open element that it has selected, or 0 */
    bool found;
} hr_pointer;

typedef HR_VEC(hr_pointer *) hr_pointers;

/* The parts, to be tried in turn. Raises, at the mark, for a pointer that it cannot follow. */
hr_pointers hr_pointers_parse(hr_xml_parser *parser, hr_pool *pool, const char *text);
/* Each takes the parser's current tag, and returns whether that is selected. */
bool hr_pointer_start(hr_pointer *pointer, const hr_xml_parser *parser);
bool hr_pointer_end(hr_pointer *pointer);

/* The current start tag's attribute with the name as it is written, or NULL. */
const hr_xml_attribute *hr_xml_written_attribute(const hr_xml_parser *parser, const char *name);
/* Whether the current element has that name, in a literal document too. Either may be NULL. */
bool hr_xml_element_is(const hr_xml_parser *parser, const char *uri, const char *local);

#endif
