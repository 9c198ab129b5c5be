/* SPDX-License-Identifier: MIT */
/* What a rule declares for an element's attributes and text. A run only knows whether values pass;
 * keys also need their types and defaults. */
#ifndef HR_MODEL_RUN_DECLARATIONS_H
#define HR_MODEL_RUN_DECLARATIONS_H

#include "model/run/symbols.h"
#include "value/value.h"

typedef struct hr_declarations {
    const hr_rule *rule;
    hr_pattern_list attributes, values; /* leaves */
    bool simple;                        /* it holds text, and no children */
} hr_declarations;

/* Leave `known` zeroed. */
typedef struct hr_declaration_index {
    hr_pool *pool;
    const hr_model *model;
    hr_map known;
} hr_declaration_index;

/* Those of the rule's branch for this value of xsi:type, which is NULL if there is none. They last
 * as long as the index. */
const hr_declarations *hr_declarations_of(hr_declaration_index *index, size_t rule,
                                          const char *type, size_t length);
/* The first class that is declared for the attribute, or with NULL for the text, and has the value;
 * NULL if there is none. */
const hr_value *hr_declared_class(const hr_symbols *symbols, const hr_declarations *declarations,
                                  const hr_name *attribute, const char *text, size_t length);

#endif
