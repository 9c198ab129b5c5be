/* SPDX-License-Identifier: MIT */
/* The phrases of which messages are made, and the list of faults. Strings are in the validator's
 * scratch pool. */
#ifndef HR_CHECK_WORDING_H
#define HR_CHECK_WORDING_H

#include "check/validator.h"

/* "<name>", with its prefix or namespace if that is not the current element's. */
const char *hr_say_element(hr_validator *validator, const hr_name *name);
/* The current element, as "<name>". */
const char *hr_say_current(hr_validator *validator);
/* An attribute's name, with the customary or the document's prefix, or else its whole namespace. */
const char *hr_say_attribute(hr_validator *validator, const hr_name *name);
/* 'namespace "URI"' or "no namespace". */
const char *hr_say_namespace(hr_validator *validator, const char *uri);
/* "line 7", and "of FILE" unless the fault that it is said in is in the same file. */
const char *hr_say_line(hr_validator *validator, uint32_t line, uint32_t fault_line);
/* The same for a fault at the current tag. */
const char *hr_say_earlier_line(hr_validator *validator, uint32_t line);
/* Between double quotes, on one line, and shortened if it is long. */
const char *hr_say_value(hr_validator *validator, const char *value, size_t length);
/* What the leaves match, each once: "<a>, <b> or text". `extra`, unless NULL, comes last. */
const char *hr_say_leaves(hr_validator *validator, const hr_pattern_list *leaves,
                          const char *conjunction, const char *extra);
/* The whole message for a value that is in none of the leaves' classes. */
const char *hr_say_bad_value(hr_validator *validator, const char *subject, const char *reason,
                             const hr_pattern_list *leaves, const char *value, size_t length);
/* An assertion's message, or else its test. */
const char *hr_say_assertion(hr_pool *pool, const hr_assertion *assertion);
/* What could come next in the current element. */
const char *hr_say_expected(hr_validator *validator);

/* A copy with line ends and control characters escaped, shortened if it is very long. */
const char *hr_one_line(hr_pool *pool, const char *text);

/* Adds a fault, and returns it; NULL if there are too many, or it only echoes a wrong name. */
hr_fault *hr_fault_add(hr_validator *validator, hr_place place, const char *kind, const char *cause,
                       const char *message);
/* Replaces a fault's words. */
void hr_fault_word(hr_validator *validator, hr_fault *fault, const char *kind, const char *cause,
                   const char *message);
/* Each adds to a fault, which may be NULL, the assertions that bear on such an item of the current
 * element. Text has no name. */
void hr_fault_quote_item(hr_validator *validator, hr_fault *fault, hr_node_kind kind,
                         const hr_name *name);
void hr_fault_quote_leaves(hr_validator *validator, hr_fault *fault, const hr_pattern_list *leaves);
/* In place of a fault for one missing child: adds that to the fault of a stray, if there is one. */
bool hr_fault_blame_stray(hr_validator *validator, const char *missing);
/* Adds the error that ended the parse as a fault. */
void hr_fault_from_error(hr_validator *validator, const hr_error *error);

/* A string in the scratch pool. */
#define HR_SAY(validator, ...) hr_format((validator)->scratch, __VA_ARGS__)

#endif
