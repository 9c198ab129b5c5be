/* SPDX-License-Identifier: MIT */
/* The inside of the HTML export. Every string that these functions return is HTML.
 *
 * Each element has a section. A type, a group or a value class gets one when something links to it,
 * which happens only where showing it in place would bury the rest. */
#ifndef HR_EXPORT_HTML_HTML_H
#define HR_EXPORT_HTML_HTML_H

#include "export/remarks.h"
#include "testgen/generate.h"

/* The page has its sections in this order. */
typedef enum hr_section_kind {
    HR_SECTION_ELEMENT,
    HR_SECTION_TYPE,
    HR_SECTION_GROUP,
    HR_SECTION_VALUE,
    HR_SECTION_KINDS
} hr_section_kind;

typedef struct hr_section {
    hr_section_kind kind;
    const char *name, *anchor;
    size_t index;    /* of the rule, the carrier or the value class */
    hr_piece *group; /* or else this */
    hr_text body;
    bool leads; /* the only root, which comes before the alphabet */
} hr_section;

/* How a rule, or a carrier, stands to the others. */
typedef struct hr_page_rule {
    hr_rule_list parents;  /* the bodies that hold it */
    hr_rule_list elements; /* those whose body it is */
    bool root;
    bool namesake; /* other rules have its name, and no named type tells it from them */
    size_t source; /* its rule in the job's model */
} hr_page_rule;

typedef struct hr_page {
    hr_pool *pool;
    hr_text *out;
    hr_export_tree *tree;
    const hr_model *model;
    const char *uri; /* of the elements that are written without a prefix */
    const hr_rule_remarks *remarks;
    hr_page_rule *rules;
    hr_generator *generator; /* on the job's model */
    bool indents;            /* white space between children never matters */
    hr_strings throughout;   /* plain sentences on what holds everywhere */
    HR_VEC(hr_section *) sections;
    hr_map section_index; /* by anchor */
} hr_page;

extern const char hr_page_style[], hr_page_script[];

/* html_text.c */
/* For content, or for between double quotes. */
const char *hr_page_escaped(const hr_page *page, const char *text);
/* A name as a document would write it, or a wildcard in words. */
const char *hr_page_names(const hr_page *page, const hr_name_class *names, bool attribute);
/* The section for what `wanted` describes, which is added if it is new. Its `anchor` is a label. */
hr_section *hr_page_section(hr_page *page, hr_section wanted);
/* A link to an element, or to where a type is shown. A type that is shown nowhere is just named. */
const char *hr_page_link(hr_page *page, size_t rule);
/* The same for an element, by its id if its name would not tell which is meant. */
const char *hr_page_exact_link(hr_page *page, size_t rule);
const char *hr_page_group_link(hr_page *page, hr_piece *group);
/* Whether the body is a type with a section of its own, to which its elements leave their content.
 */
bool hr_page_stands_apart(const hr_page *page, size_t body);
/* The element's own documentation, or else its type's; NULL if it has neither. This is plain text.
 */
const char *hr_page_documentation_of(const hr_page *page, size_t rule);
/* The first sentence of the documentation, which may be NULL. */
const char *hr_page_summary(const hr_page *page, const char *documentation);
/* Writes the paragraphs, and folds those that begin after about `room` bytes. Accepts NULL. */
void hr_page_paragraphs(const hr_page *page, const char *documentation, size_t room);
/* Writes the links in order, each once, and folds a long list. */
void hr_page_links(const hr_page *page, hr_strings links, const char *noun);
void hr_page_caveat(const hr_page *page, const hr_caveat *caveat, const char *lead);

/* html_value.c */
/* The class in a line of words, with a link if there is more to say. */
const char *hr_page_value(hr_page *page, size_t index);
/* Writes all about the class. */
void hr_page_value_in_full(hr_page *page, size_t index);
/* What the keys ask of the attribute, or for NULL of the text, to follow its value; perhaps "". */
const char *hr_page_key_role(const hr_page *page, size_t value, const hr_name *element,
                             const hr_name *attribute);

/* html_content.c */
/* Writes the attributes and the children. `element` may be NULL. With `open`, the piece is shown
 * even if it is a large group. */
void hr_page_content(hr_page *page, hr_piece *content, const hr_name *element, bool open);

/* html_example.c */
void hr_page_example(hr_page *page, size_t rule);
/* Writes XML text as it is. */
void hr_page_document(const hr_page *page, const char *text);

/* html_section.c */
void hr_page_write_section(hr_page *page, const hr_section *section);

/* html_overview.c. These come after the sections, which choose the prefixes. */
void hr_page_overview(hr_page *page);
void hr_page_evidence(hr_page *page);

#endif
