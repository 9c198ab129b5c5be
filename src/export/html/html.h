/* SPDX-License-Identifier: MIT */
/* The inside of the HTML export. */
#ifndef HR_EXPORT_HTML_HTML_H
#define HR_EXPORT_HTML_HTML_H

#include "export/export_tree.h"

typedef struct hr_page {
    hr_pool *pool;
    hr_text *out;
    hr_export_tree *tree;
    const hr_outline *outline;
} hr_page;

extern const char *const hr_page_style[], *const hr_page_script[]; /* lines, then NULL */

/* The text as HTML, for content or for between double quotes. */
const char *hr_page_escaped(const hr_page *page, const char *text);
/* A link to the section of a rule or group. */
const char *hr_page_link(const hr_page *page, const char *label, const char *text,
                         const char *style);
/* As HTML: a name as a document would write it, or a wildcard in words. */
const char *hr_page_names(const hr_page *page, const hr_name_class *names, bool attribute);

/* Each writes a content's attributes as a table, or all else as a diagram, if there is any. With
 * `open`, a group is shown in full rather than linked to. */
void hr_page_attributes(const hr_page *page, hr_piece *content, bool open);
void hr_page_diagram(const hr_page *page, hr_piece *content, bool open);

#endif
