/* SPDX-License-Identifier: MIT */
/* Turning a network into a model, for the files that do it. */
#ifndef HR_INFER_CONSTRAINTS_COMPILE_H
#define HR_INFER_CONSTRAINTS_COMPILE_H

#include "infer/constraints/network.h"

/* The states that an attribute is known to be in. */
typedef struct hr_net_fact {
    const hr_net_slot *attribute;
    hr_states states;
} hr_net_fact;

typedef HR_VEC(hr_net_fact) hr_net_facts;

/* A rule to be made: for the children of one slot, given these facts of them and of their
 * ancestors. */
typedef struct hr_net_request {
    size_t rule;
    const hr_net_type *type;
    hr_net_facts facts;
} hr_net_request;

typedef struct hr_net_compiler {
    const hr_network *net;
    hr_pool *pool;
    hr_model *model;
    hr_net_slots *needs; /* by type: the attributes above it on which its rule depends */
    hr_map rules;
    HR_VEC(hr_net_request) requests;
} hr_net_compiler;

/* The last that is said of the attribute, or `otherwise`. */
hr_states hr_facts_about(const hr_net_facts *facts, const hr_net_slot *attribute,
                         hr_states otherwise);
/* Whether the pattern for the slot's items differs with the attribute's state. */
bool hr_slot_needs(const hr_net_compiler *compiler, const hr_net_slot *slot,
                   const hr_net_slot *attribute);
/* If the wildcards of all namespaces are alike, the one that stands for them; or NULL. */
const hr_net_slot *hr_universal_wildcard(const hr_network *net, const hr_net_type *type,
                                         hr_node_kind kind);
/* One child of the slot, of which `own` holds, where `around` holds above it. */
const hr_pattern *hr_child_pattern(hr_net_compiler *compiler, const hr_net_slot *slot,
                                   const hr_net_facts *own, const hr_net_facts *around);
/* The attribute in one of the states, none of which is HR_ABSENT; or the text. */
const hr_pattern *hr_leaf_pattern(hr_net_compiler *compiler, const hr_net_slot *slot,
                                  hr_states states, const hr_net_facts *around);
/* The interleave of the parts, as a person would write it. */
const hr_pattern *hr_side_by_side(hr_model *model, hr_pool *pool, const hr_pattern_list *parts);
const hr_pattern *hr_content_pattern(hr_net_compiler *compiler, const hr_net_request *request);

#endif
