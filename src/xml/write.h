/* SPDX-License-Identifier: MIT */
/* From trees to XML text. */
#ifndef HR_XML_WRITE_H
#define HR_XML_WRITE_H

#include "base/text.h"
#include "xml/tree.h"

/* Appends the element in UTF-8, adding no white space and no XML declaration. Reading the text
 * back gives the same tree. */
void hr_xml_write(hr_text *out, const hr_node *root);
/* The same, as a string. */
const char *hr_xml_string(hr_pool *pool, const hr_node *root);
/* Appends text so that it reads back unchanged, as content or between double quotes. */
void hr_xml_escape(hr_text *out, const char *text, bool in_attribute);

#endif
