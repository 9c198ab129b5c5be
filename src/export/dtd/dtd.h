/* SPDX-License-Identifier: MIT */
/* The inside of the DTD export. */
#ifndef HR_EXPORT_DTD_DTD_H
#define HR_EXPORT_DTD_DTD_H

#include "export/export_tree.h"

typedef enum hr_dtd_content {
    HR_DTD_EMPTY,
    HR_DTD_BLANK, /* nothing but white space and comments */
    HR_DTD_MIXED,
    HR_DTD_CHILDREN,
    HR_DTD_ANY
} hr_dtd_content;

/* Leaves one rule for each literal name, with flat attributes and then deterministic children; for
 * mixed content, the choice of those. Returns each rule's kind of content. */
const hr_dtd_content *hr_export_tree_fit_dtd(hr_export_tree *tree);
/* "ID", "IDREF" or "IDREFS" if hr_export_tree_fit_dtd made the class stand for that, and else NULL.
 */
const char *hr_dtd_id_type(const hr_value *value);

#endif
