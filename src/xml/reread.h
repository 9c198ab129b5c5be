/* SPDX-License-Identifier: MIT */
/* From a literal document to one with namespaces, or back: see hr_name. */
#ifndef HR_XML_REREAD_H
#define HR_XML_REREAD_H

#include "xml/tree.h"

/* The tree that the document's text gives when read, or NULL if it is not well-formed that way. */
const hr_node *hr_xml_reread(hr_pool *pool, const hr_node *root, bool literal_names);

#endif
