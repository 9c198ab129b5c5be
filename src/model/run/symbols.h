/* SPDX-License-Identifier: MIT */
/* A model's alphabet. Each name that the model mentions is a symbol. The others, which only
 * wildcards can match, share one symbol for each namespace that it mentions and one for the rest.
 */
#ifndef HR_MODEL_RUN_SYMBOLS_H
#define HR_MODEL_RUN_SYMBOLS_H

#include "model/model.h"
#include "value/value_tester.h"

typedef struct hr_name_symbol {
    hr_name name; /* a shared symbol has "" for a local name */
    uint32_t id;
    bool ignored;        /* as an attribute */
    bool in_key;         /* a key has a field in an attribute of this name */
    bool text_in_key;    /* a key has a field in the text of an element of this name */
    bool bounds_key;     /* an element of this name is a key's scope */
    bool keyed;          /* an element of this name matters to a key, its attributes aside */
    uint64_t seen_in;    /* for run.h: the innermost open element that counted such a child */
    uint64_t tallied_in; /* for plan.c: the plan that `tally` belongs to */
    uint32_t tally;      /* for plan.c: the leaves of this name */
    struct hr_name_symbol *next; /* of the same hash */
} hr_name_symbol;

typedef struct hr_symbols {
    hr_pool *pool;
    const hr_model *model;
    hr_map by_hash;
    uint32_t count;
    hr_name_symbol *unknown;
    hr_name_symbol **of_rule, **of_attribute; /* NULL for a wildcard */
    uint64_t plans;
    bool all_in_key;              /* a field is any attribute */
    bool all_keyed;               /* any element may matter to a key */
    bool typed_keys;              /* some key needs the types of values */
    const hr_prefix_scope *scope; /* of the value at hand, for QNames: the run's user sets it */
    hr_value_tester **testers;    /* by value class; NULL until needed */
    hr_tester_budget tester_budget;
} hr_symbols;

hr_symbols *hr_symbols_new(hr_pool *pool, const hr_model *model);
hr_name_symbol *hr_symbol_of(const hr_symbols *symbols, const hr_name *name);
hr_value_tester *hr_tester_of(hr_symbols *symbols, uint32_t value);
/* The names of an HR_SYMBOL or HR_ATTRIBUTE leaf. */
const hr_name_class *hr_leaf_names(const hr_model *model, const hr_pattern *leaf);
/* The value class of an HR_VALUE or HR_ATTRIBUTE leaf, as its index and itself. */
uint32_t hr_leaf_class_index(const hr_model *model, const hr_pattern *leaf);
const hr_value *hr_leaf_class(const hr_model *model, const hr_pattern *leaf);
/* The symbol of an HR_SYMBOL or HR_ATTRIBUTE leaf, or NULL for a wildcard. */
hr_name_symbol *hr_leaf_symbol(const hr_symbols *symbols, const hr_pattern *leaf);
/* Whether the leaf is of that kind and has the symbol among its names. */
bool hr_leaf_takes(const hr_symbols *symbols, const hr_pattern *leaf, hr_pattern_kind kind,
                   const hr_name_symbol *symbol);

#endif
