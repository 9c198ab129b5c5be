/* SPDX-License-Identifier: MIT */
/* From XML text to trees. Both functions raise an error that names the file, place and cause. */
#ifndef HR_XML_READ_H
#define HR_XML_READ_H

#include "base/text.h"
#include "xml/parse/sax.h"
#include "xml/tree.h"

/* The root element. Neighbouring text is joined, and blank text is kept. `label` names the input
 * in errors. `options` may be NULL. */
const hr_node *hr_xml_parse(hr_pool *pool, const char *label, const char *bytes, size_t length,
                            const hr_read_options *options);
const hr_node *hr_xml_read(hr_pool *pool, const char *path, const hr_read_options *options);

#endif
