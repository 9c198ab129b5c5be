/* SPDX-License-Identifier: MIT */
/* From an automaton to a model: one rule for each name and each state that its elements can have.
 *
 * Trees that stand for no document, such as those with an attribute twice, are never given as
 * counterexamples. So the automaton may say anything of them, and the rules leave them out. */
#ifndef HR_INFER_TABLE_RULE_MAKER_H
#define HR_INFER_TABLE_RULE_MAKER_H

#include "infer/table/alphabet.h"

/* The most leaves in one rule. */
#define HR_TABLE_MAX_LEAVES 20000

/* The rules of one state that may stand in an element. */
typedef struct hr_child_state {
    hr_state state;
    const hr_pattern *rules;
} hr_child_state;

typedef HR_VEC(hr_child_state) hr_child_states;

struct hr_rule_maker {
    hr_pool *pool;
    const hr_table_alphabet *alphabet;
    const hr_automaton *automaton;
    hr_model *model;
    hr_patterns *store;
    hr_ids *states, *rules; /* by element: its states, and their rules */
    hr_map weights;         /* by pattern: its leaves */
};

/* A model below `parent`, not yet tidy. Raises HR_ERR_LIMIT if a rule would be too long. */
hr_model *hr_table_model(hr_pool *parent, const hr_table_alphabet *alphabet,
                         const hr_automaton *automaton);

hr_child_states hr_rule_maker_children(hr_rule_maker *maker, const hr_table_element *element);
/* The class of the field's letters for which chosen[letter] holds. */
const hr_value *hr_rule_maker_class(hr_rule_maker *maker, const hr_table_field *field,
                                    const bool *chosen);
/* An attribute or text that may be absent, joined by `kind` to what comes after: rests[n] after
 * letter n, and `absent` after none. With `mixed`, text may come in several runs. */
const hr_pattern *hr_rule_maker_value(hr_rule_maker *maker, const hr_table_field *field,
                                      hr_pattern_kind kind, const hr_pattern *const *rests,
                                      const hr_pattern *absent, bool mixed);
/* Returns the pattern, unless it is NULL or has more than HR_TABLE_MAX_LEAVES: then raises. */
const hr_pattern *hr_rule_maker_weigh(hr_rule_maker *maker, const hr_table_element *element,
                                      const hr_pattern *pattern);

#endif
