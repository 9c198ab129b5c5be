/* SPDX-License-Identifier: MIT */
/* What a reader must know beside the rules: how far they can be trusted, and what they leave out.
 */
#ifndef HR_EXPORT_REMARKS_H
#define HR_EXPORT_REMARKS_H

#include "export/export_tree.h"
#include "xml/print.h"

extern const hr_capture hr_captures_worst_first[HR_CAPTURE_BEYOND + 1];

/* Sentences for the top of a file. */
hr_strings hr_remarks_on_model(hr_export_tree *tree);
/* Appends those of them that hold throughout a document. */
void hr_remarks_throughout(hr_export_tree *tree, hr_strings *lines);
/* Takes out of the rules the attributes that every element may have, and appends sentences on them.
 */
void hr_remarks_take_attributes(hr_export_tree *tree, hr_strings *lines);
/* Lines for the end of a file: the departures, caveats and approximations, and for people the
 * assertions. An empty line stands before each heading. */
hr_strings hr_remarks_at_end(hr_export_tree *tree);
/* One comment for each line that is not empty. */
void hr_write_xml_comments(hr_printer *xml, const hr_strings *lines);

/* What is said of one rule. */
typedef struct hr_rule_remarks {
    const char
        *support; /* such as "weakly tested"; NULL if it is well tested, or that is unknown */
    hr_caveats caveats;
    HR_VEC(size_t) assertions; /* that narrow it */
} hr_rule_remarks;

/* By rule. A caveat is at the rules that its path leads to, or at the type that it names. */
const hr_rule_remarks *hr_remarks_on_rules(hr_export_tree *tree);
/* Appends comments on the rule's keys and caveats, and for people on its assertions. */
void hr_remarks_add_comments(hr_export_tree *tree, const hr_rule_remarks *remarks, size_t rule,
                             hr_strings *comments);
/* How many rules are weakly tested or untested, as a sentence; NULL if none is. */
const char *hr_remark_on_support(hr_export_tree *tree);

#endif
