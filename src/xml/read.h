/* SPDX-License-Identifier: MIT */
/* From XML text to trees. Both functions raise an error that names the file, place and cause. */
#ifndef HR_XML_READ_H
#define HR_XML_READ_H

#include "base/text.h"
#include "xml/tree.h"

typedef struct hr_read_options {
    bool literal_names;       /* make a literal document: see hr_name */
    bool keep_markup;         /* keep comments, PIs and CDATA sections, as nodes of their own */
    const char *entities_dtd; /* a local DTD that defines entities, or NULL */
} hr_read_options;

/* The root element. Neighbouring text is joined, and blank text is kept. `label` names the input
 * in errors. */
const hr_node *hr_xml_parse(hr_pool *pool, const char *label, const char *bytes, size_t length,
                            const hr_read_options *options);
const hr_node *hr_xml_read(hr_pool *pool, const char *path, const hr_read_options *options);

#endif
