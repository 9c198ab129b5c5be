/* SPDX-License-Identifier: MIT */
/* Documents as unordered trees. An element is its name over the set of its items:
 *
 *     <f k="v"><a/>text<a/></f>   is   f{k="v", "text", a{}} */
#include "infer/table/rule_maker.h"

static hr_shape *set_shape(hr_pool *pool, const hr_symbol *symbols, size_t count)
{
    return hr_unordered_shape(pool, symbols, count, 1);
}

static bool unordered_nests(const hr_table_alphabet *alphabet, const hr_table_meaning *parent,
                            uint32_t at, const hr_table_meaning *child)
{
    (void)at;
    return child->field
               ? child->element == parent->element
               : hr_vocabulary_nests(alphabet->vocabulary, parent->element, child->element);
}

static hr_tree unordered_join(hr_forest *forest, const hr_table_element *element,
                              const hr_node *node, uint32_t *items)
{
    HR_EACH (i, node)
        if (node->items[i]->kind != HR_NODE_ELEMENT)
            items[i] = hr_forest_add(forest, (hr_layer){items[i], 0, NULL});
    return hr_forest_add(forest, (hr_layer){element->symbol, node->count, items});
}

typedef struct set_item {
    uint32_t symbol;
    uint64_t hash;
    hr_tree tree;
} set_item;

static int compare_items(const void *left, const void *right)
{
    const set_item *a = left, *b = right;
    if (a->symbol != b->symbol)
        return a->symbol < b->symbol ? -1 : 1;
    return (a->hash > b->hash) - (a->hash < b->hash);
}

/* The order does not depend on the trees' numbers, so a set is always the same document. */
static bool unordered_split(const hr_table_alphabet *alphabet, const hr_forest *forest,
                            hr_tree tree, hr_pool *pool, hr_ids *items)
{
    hr_layer set = hr_forest_layer(forest, tree);
    set_item *sorted = HR_ARRAY(pool, set_item, set.count);
    HR_EACH (i, &set) {
        hr_tree item = set.children[i];
        sorted[i] =
            (set_item){hr_forest_layer(forest, item).symbol, forest->facts.at[item].hash, item};
    }
    hr_sort(sorted, set.count, sizeof *sorted, compare_items);
    HR_EACH (i, &set) {
        const hr_table_field *field = alphabet->meanings.at[sorted[i].symbol].field;
        if (field && i > 0 && field == alphabet->meanings.at[sorted[i - 1].symbol].field)
            return false;
        hr_ids_push(pool, items, sorted[i].tree);
    }
    return true;
}

static void unordered_states(hr_rule_maker *maker, const hr_table_element *element, hr_ids *states)
{
    const hr_automaton *automaton = maker->automaton;
    HR_EACH (id, &automaton->layers)
        if (automaton->layers.at[id].symbol == element->symbol)
            hr_ids_push(maker->pool, states, automaton->targets.at[id]);
}

/* Makes the content of one rule, as a decision diagram: first each field, then each state of the
 * children, is absent or present. */
typedef struct set_maker {
    hr_rule_maker *maker;
    hr_pool *pool;
    const hr_table_element *element;
    hr_state goal;
    hr_child_states children;
    hr_layers visited;        /* a set of states so far, under the index of the next decision */
    hr_pattern_list patterns; /* by visit */
} set_maker;

static const hr_pattern *rest_of_set(set_maker *self, hr_layer set, uint32_t index);

static const hr_pattern *rest_with(set_maker *self, hr_layer set, hr_state state, uint32_t index)
{
    if (state == HR_DEAD)
        return hr_nothing(self->maker->store);
    hr_ids larger = {0};
    HR_EACH (i, &set)
        hr_ids_push(self->pool, &larger, set.children[i]);
    hr_ids_push(self->pool, &larger, state);
    return rest_of_set(self, hr_shape_layer(self->maker->alphabet->shape, set.symbol, &larger),
                       index);
}

static const hr_pattern *decide_field(set_maker *self, hr_layer set, uint32_t index)
{
    const hr_table_field *field = self->element->fields.at[index];
    const hr_pattern **rests = HR_ARRAY(self->pool, const hr_pattern *, field->letters.count);
    HR_EACH (i, &field->letters) {
        hr_layer leaf = {field->symbol + (uint32_t)i, 0, NULL};
        rests[i] = rest_with(self, set, hr_ta_step(self->maker->automaton, leaf), index + 1);
    }
    return hr_rule_maker_value(self->maker, field, HR_INTERLEAVE, rests,
                               rest_of_set(self, set, index + 1), self->children.count > 0);
}

static const hr_pattern *decide_child(set_maker *self, hr_layer set, uint32_t index)
{
    hr_patterns *store = self->maker->store;
    const hr_child_state *child = &self->children.at[index - self->element->fields.count];
    const hr_pattern *absent = rest_of_set(self, set, index + 1);
    const hr_pattern *present = rest_with(self, set, child->state, index + 1);
    const hr_pattern *some = hr_repeat(store, child->rules, present != absent, HR_UNBOUNDED);
    const hr_pattern *with = hr_pattern_pair(store, HR_INTERLEAVE, some, present);
    return present == absent ? with : hr_pattern_pair(store, HR_CHOICE, with, absent);
}

static const hr_pattern *rest_of_set(set_maker *self, hr_layer set, uint32_t index)
{
    hr_rule_maker *maker = self->maker;
    size_t fields = self->element->fields.count;
    if (index == fields + self->children.count)
        return hr_ta_step(maker->automaton, set) == self->goal ? hr_empty(maker->store)
                                                               : hr_nothing(maker->store);
    uint32_t visit = hr_layers_add(&self->visited, (hr_layer){index, set.count, set.children});
    if (visit == self->patterns.count) {
        HR_PUSH(self->pool, &self->patterns, NULL);
        const hr_pattern *pattern =
            index < fields ? decide_field(self, set, index) : decide_child(self, set, index);
        self->patterns.at[visit] = hr_rule_maker_weigh(maker, self->element, pattern);
    }
    return self->patterns.at[visit];
}

static const hr_pattern *unordered_content(hr_rule_maker *maker, const hr_table_element *element,
                                           hr_state state)
{
    hr_pool *pool = hr_pool_new(maker->pool);
    set_maker self = {.maker = maker,
                      .pool = pool,
                      .element = element,
                      .goal = state,
                      .children = hr_rule_maker_children(maker, element),
                      .visited = {.pool = pool}};
    const hr_pattern *content = rest_of_set(&self, (hr_layer){element->symbol, 0, NULL}, 0);
    hr_pool_free(pool);
    return content;
}

const hr_table_encoding hr_unordered_encoding = {.roles = 1,
                                                 .arities = {[HR_ROLE_ELEMENT] = HR_ANY_ARITY},
                                                 .shape = set_shape,
                                                 .nests = unordered_nests,
                                                 .join = unordered_join,
                                                 .split = unordered_split,
                                                 .states = unordered_states,
                                                 .content = unordered_content};
