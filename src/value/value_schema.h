/* SPDX-License-Identifier: MIT */
/* Rewriting a value class for a schema language. */
#ifndef HR_VALUE_VALUE_SCHEMA_H
#define HR_VALUE_VALUE_SCHEMA_H

#include "value/value.h"

#define HR_XSD_URI "http://www.w3.org/2001/XMLSchema"

typedef enum hr_dialect {
    HR_FOR_RELAX_NG,
    HR_FOR_XSD,
    HR_FOR_READING /* RELAX NG that keeps a type's name even if it then forgives white space */
} hr_dialect;

/* The class in forms that the schema language can state member by member: the same strings, or more
 * where that is impossible. Then `widened` gets the reason, in words; otherwise NULL. In the result
 * - `space` is the type's own: keep for string, replace for normalizedString, else collapse;
 * - a form with literals has no other facet, and patterns are in strict syntax;
 * - no type depends on the rest of the document, as ENTITY and NOTATION do, and unless `ids` are
 *   wanted, ID and IDREF;
 * - a list that is not built in has the type token, no literals and no exceptions, and its items
 * are no lists;
 * - for RELAX NG a list has no pattern, and lengths of at most 16; for XSD no form has `except`. */
const hr_value *hr_value_for_schema(hr_pool *pool, const hr_value *value, hr_dialect dialect,
                                    bool ids, const char **widened);

#endif
