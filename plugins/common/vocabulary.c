/* SPDX-License-Identifier: MIT */
#include "hints.h"
#include "route.h"

#include <string.h>

typedef struct miner {
    grammar *rules;
    const hr_hint_sink *sink;
    xmlHashTable *told;
    arena *scratch; /* rewound for each element */
} miner;

static bool is_news(miner *self, const char *key, const char *second, const char *kind)
{
    if (table_get(self->told, key, second, kind))
        return false;
    table_put(self->rules->memory, self->told, key, second, kind, self);
    return true;
}

static void tell_name(miner *self, hr_node_kind kind, const label *name)
{
    const char *table = kind == HR_NODE_ELEMENT ? "element" : "attribute";
    if (is_news(self, name->name.local, name->name.uri, table))
        self->sink->name(self->sink->self, kind, &name->name);
}

static void tell_words(miner *self, const hr_hint_type *type)
{
    for (size_t i = 0; i < type->facet_count; i++) {
        const hr_setting *facet = &type->facets[i];
        if ((strcmp(facet->name, "enumeration") == 0 || strcmp(facet->name, "except") == 0) &&
            is_news(self, facet->value, "", "word"))
            self->sink->word(self->sink->self, facet->value);
    }
    if (type->item)
        tell_words(self, type->item);
    for (size_t i = 0; i < type->member_count; i++)
        tell_words(self, type->members[i]);
}

static void tell_type(miner *self, const label *element, const label *attribute,
                      const hr_hint_type *hint)
{
    tell_words(self, hint);
    self->sink->type(self->sink->self, &element->name, attribute ? &attribute->name : NULL, hint);
}

static bool is_valued(const pattern *leaf)
{
    return leaf->kind == PATTERN_ATTRIBUTE || leaf->kind == PATTERN_DATA;
}

/* The types under the name of leaves.at[first], which are then struck out. Where a choice gives the
 * name several, the branches may turn out not to matter, so their union is a candidate too. */
static void tell_types(miner *self, const label *element, route_list *leaves, size_t first)
{
    arena *memory = self->scratch;
    const label *attribute = leaves->at[first]->at->label;
    datatype_list types = {0};
    for (size_t i = first; i < leaves->count; i++) {
        const pattern *leaf = leaves->at[i] ? leaves->at[i]->at : NULL;
        if (leaf && is_valued(leaf) && leaf->label == attribute) {
            tell_type(self, element, attribute, datatype_hint(self->rules->memory, leaf->type));
            APPEND(memory, &types, leaf->type);
            leaves->at[i] = NULL;
        }
    }
    if (types.count > 1)
        tell_type(self, element, attribute, datatype_hint(memory, datatype_union(memory, &types)));
    if (attribute && !attribute->invented)
        tell_name(self, HR_NODE_ATTRIBUTE, attribute);
}

void hint_vocabulary(grammar *rules, const hr_hint_sink *sink)
{
    miner self = {rules, sink, own_table(rules->memory), arena_within(rules->memory)};
    for (size_t i = 0; i < rules->elements.count; i++) {
        const pattern *element = rules->elements.at[i];
        if (!element->label->invented)
            tell_name(&self, HR_NODE_ELEMENT, element->label);
        route_list leaves = route_leaves(rules, self.scratch, NULL, element->parts.at[0], false);
        for (size_t k = 0; k < leaves.count; k++)
            if (leaves.at[k] && is_valued(leaves.at[k]->at))
                tell_types(&self, element->label, &leaves, k);
        arena_rewind(self.scratch);
    }
    for (size_t i = 0; i < rules->edge_elements.count; i++)
        tell_name(&self, HR_NODE_ELEMENT, rules->edge_elements.at[i]);
    for (size_t i = 0; i < rules->edge_attributes.count; i++)
        tell_name(&self, HR_NODE_ATTRIBUTE, rules->edge_attributes.at[i]);
}
