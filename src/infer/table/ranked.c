/* SPDX-License-Identifier: MIT */
/* Documents as ranked trees. An element is built in steps, with a binary symbol for each child:
 *
 *     <f k="v"><a/>text</f>   is   </f>("text"(+(k="v"(<f>), </a>(<a>))))
 *
 * Attributes come first, in the order of their fields. Each name has step symbols of its own, so
 * that the learner knows without asking which steps can follow which. */
#include "infer/table/rule_maker.h"

#include "infer/table/shuffle.h"

static bool ranked_nests(const hr_table_alphabet *alphabet, const hr_table_meaning *parent,
                         uint32_t at, const hr_table_meaning *child)
{
    if (child->role == HR_ROLE_ELEMENT)
        return parent->role == HR_ROLE_APPEND && at != 0 &&
               hr_vocabulary_nests(alphabet->vocabulary, parent->element, child->element);
    if (at == 1 || child->element != parent->element)
        return false;
    if (parent->role != HR_ROLE_VALUE || child->role == HR_ROLE_OPEN)
        return true;
    if (!parent->field->attribute)
        return child->field != parent->field;
    return child->field && child->field->attribute && child->field->index < parent->field->index;
}

static hr_tree ranked_join(hr_forest *forest, const hr_table_element *element, const hr_node *node,
                           uint32_t *items)
{
    hr_ids_sort(items, node->attributes);
    hr_tree tree = hr_forest_add(forest, (hr_layer){element->symbol + HR_ROLE_OPEN, 0, NULL});
    HR_EACH (i, node) {
        hr_tree children[] = {tree, items[i]};
        tree = hr_forest_add(forest, node->items[i]->kind == HR_NODE_ELEMENT
                                         ? (hr_layer){element->symbol + HR_ROLE_APPEND, 2, children}
                                         : (hr_layer){items[i], 1, children});
    }
    return hr_forest_add(forest, (hr_layer){element->symbol + HR_ROLE_ELEMENT, 1, &tree});
}

static bool ranked_split(const hr_table_alphabet *alphabet, const hr_forest *forest, hr_tree tree,
                         hr_pool *pool, hr_ids *items)
{
    (void)alphabet;
    tree = hr_forest_layer(forest, tree).children[0];
    for (hr_layer step; (step = hr_forest_layer(forest, tree)).count > 0; tree = step.children[0])
        hr_ids_push(pool, items, step.count == 2 ? step.children[1] : tree);
    hr_ids_reverse(items->at, items->count);
    return true;
}

static void ranked_states(hr_rule_maker *maker, const hr_table_element *element, hr_ids *states)
{
    HR_EACH (open, &maker->automaton->outputs) {
        hr_layer close = {element->symbol + HR_ROLE_ELEMENT, 1, &(hr_state){(hr_state)open}};
        hr_ids_push(maker->pool, states, hr_ta_step(maker->automaton, close));
    }
}

/* Makes the content of one rule. */
typedef struct content_maker {
    hr_rule_maker *maker;
    hr_pool *pool;
    const hr_table_element *element;
    hr_state goal;
    const hr_table_field *text; /* NULL if it has none */
    hr_child_states children;
    hr_map patterns; /* by state and field: the rest of the content */
} content_maker;

static hr_state step_from(const content_maker *self, hr_state state, size_t symbol)
{
    return hr_ta_step(self->maker->automaton, (hr_layer){(uint32_t)symbol, 1, &state});
}

/* The children and text from some state on, as a word automaton. Its letters are the children's
 * states, then the letters of text. Its states also remember whether text came last. */
typedef struct child_words {
    hr_ids states; /* twice the tree automaton's, plus one after text; or HR_DEAD */
    hr_map numbers;
    hr_ids next;
} child_words;

static uint32_t number_word_state(const content_maker *self, child_words *words, hr_state state,
                                  bool after_text)
{
    uint32_t key = state == HR_DEAD ? HR_DEAD : 2 * state + after_text;
    hr_slot *slot = hr_map_slot(self->pool, &words->numbers, key);
    if (!slot->number) {
        hr_ids_push(self->pool, &words->states, key);
        slot->number = words->states.count;
    }
    return (uint32_t)slot->number - 1;
}

/* No document has two runs of text in a row, so `loops` may choose what they do: nothing at all,
 * or lead to the dead state. */
static hr_dfa *children_automaton(const content_maker *self, hr_state start, bool loops)
{
    const hr_table_element *element = self->element;
    size_t texts = self->text ? self->text->letters.count : 0;
    child_words words = {0};
    number_word_state(self, &words, start, false);
    HR_VEC(bool) accepting = {0};
    HR_EACH (i, &words.states) {
        uint32_t key = words.states.at[i];
        hr_state state = key == HR_DEAD ? HR_DEAD : key / 2;
        HR_PUSH(self->pool, &accepting, step_from(self, state, element->symbol) == self->goal);
        HR_EACH (j, &self->children) {
            hr_layer append = {element->symbol + HR_ROLE_APPEND, 2,
                               (hr_state[]){state, self->children.at[j].state}};
            hr_state next = hr_ta_step(self->maker->automaton, append);
            hr_ids_push(self->pool, &words.next, number_word_state(self, &words, next, false));
        }
        for (size_t j = 0; j < texts; j++) {
            hr_state next = key % 2 == 0 ? step_from(self, state, self->text->symbol + j)
                            : loops      ? state
                                         : HR_DEAD;
            hr_ids_push(self->pool, &words.next, number_word_state(self, &words, next, true));
        }
    }
    return hr_dfa_minimise(self->pool, &(hr_dfa){words.states.count, self->children.count + texts,
                                                 words.next.at, accepting.at});
}

/* Whether any text may stand anywhere, without changing what may follow. */
static bool ignores_text(const content_maker *self, const hr_dfa *dfa)
{
    for (size_t state = 0; state < dfa->states; state++)
        for (size_t letter = self->children.count; letter < dfa->letters; letter++)
            if (dfa->next[state * dfa->letters + letter] != state)
                return false;
    HR_EACH (i, &self->text->classes)
        if (hr_value_is_any(self->text->classes.at[i]))
            return true;
    return false;
}

/* Gives each set of text letters that lead the same way a letter of its own, with its class. */
static hr_dfa *group_text(const content_maker *self, const hr_dfa *dfa, hr_pattern_list *leaves)
{
    hr_rule_maker *maker = self->maker;
    size_t first = self->children.count, texts = dfa->letters - first, dead = dfa->states;
    hr_dfa *grouped = hr_dfa_new(self->pool, dead + 1, first + dfa->states * texts);
    for (size_t i = 0; i < grouped->states * grouped->letters; i++)
        grouped->next[i] = (uint32_t)dead;
    const hr_word **completions = hr_dfa_completions(self->pool, dfa);
    bool *chosen = HR_ARRAY(self->pool, bool, texts);
    for (size_t state = 0; state < dfa->states; state++) {
        const uint32_t *from = &dfa->next[state * dfa->letters];
        uint32_t *to = &grouped->next[state * grouped->letters];
        grouped->accepting[state] = dfa->accepting[state];
        for (size_t letter = 0; letter < dfa->letters; letter++) {
            size_t group = letter;
            if (letter >= first && completions[from[letter]]) {
                for (size_t i = 0; i < texts; i++)
                    chosen[i] = from[first + i] == from[letter];
                const hr_value *class = hr_rule_maker_class(maker, self->text, chosen);
                const hr_pattern *leaf = hr_pattern_leaf(maker->store, HR_VALUE,
                                                         hr_model_add_value(maker->model, class));
                for (group = first; group < leaves->count && leaves->at[group] != leaf;)
                    group++;
                if (group == leaves->count)
                    HR_PUSH(self->pool, leaves, leaf);
            }
            if (completions[from[letter]])
                to[group] = from[letter];
        }
    }
    return hr_dfa_minimise(self->pool, grouped);
}

static const hr_pattern *leaf_of_letter(void *user, const hr_pattern *letter)
{
    return ((const hr_pattern_list *)user)->at[letter->index];
}

/* An element without children has a run of text even if it is empty, so V? is V if V has "". */
static const hr_pattern *without_needless_option(const hr_model *model, const hr_pattern *pattern)
{
    bool needless = pattern->kind == HR_REPEAT && pattern->max == 1 &&
                    pattern->parts[0]->kind == HR_VALUE &&
                    hr_value_accepts(model->values.at[pattern->parts[0]->index], "", 0);
    return needless ? pattern->parts[0] : pattern;
}

static const hr_pattern *children_pattern(const content_maker *self, hr_state start)
{
    hr_rule_maker *maker = self->maker;
    hr_pattern_list leaves = {0};
    HR_EACH (i, &self->children)
        HR_PUSH(self->pool, &leaves, self->children.at[i].rules);
    const hr_dfa *dfa = children_automaton(self, start, true);
    if (self->text && ignores_text(self, dfa)) {
        while (leaves.count < dfa->letters)
            HR_PUSH(self->pool, &leaves, hr_pattern_leaf(maker->store, HR_TEXT, 0));
    } else if (self->text) {
        dfa = group_text(self, children_automaton(self, start, false), &leaves);
    }
    const hr_pattern *words =
        hr_shuffle_from_dfa(self->pool, hr_patterns_new(self->pool), dfa, HR_TABLE_MAX_LEAVES);
    const hr_pattern *pattern =
        words ? hr_pattern_map(maker->store, words, leaf_of_letter, &leaves) : NULL;
    return without_needless_option(maker->model,
                                   hr_rule_maker_weigh(maker, self->element, pattern));
}

/* The content from the state on, once the fields before `index` have been passed. */
static const hr_pattern *content_from(content_maker *self, hr_state state, size_t index)
{
    hr_rule_maker *maker = self->maker;
    const hr_table_element *element = self->element;
    if (state == HR_DEAD)
        return hr_nothing(maker->store);
    uint64_t key = (uint64_t)state << 32 | index;
    const hr_slot *known = hr_map_find(&self->patterns, key);
    if (known)
        return known->constant;
    const hr_pattern *pattern;
    if (index == element->fields.count) {
        pattern = children_pattern(self, state);
    } else {
        const hr_table_field *field = element->fields.at[index];
        pattern = content_from(self, state, index + 1);
        if (field->attribute) {
            const hr_pattern **rests =
                HR_ARRAY(self->pool, const hr_pattern *, field->letters.count);
            HR_EACH (i, &field->letters)
                rests[i] = content_from(self, step_from(self, state, field->symbol + i), index + 1);
            pattern = hr_rule_maker_value(maker, field, HR_SEQUENCE, rests, pattern, false);
        }
    }
    hr_map_slot(self->pool, &self->patterns, key)->constant = pattern;
    return hr_rule_maker_weigh(maker, element, pattern);
}

static const hr_pattern *ranked_content(hr_rule_maker *maker, const hr_table_element *element,
                                        hr_state state)
{
    content_maker self = {.maker = maker,
                          .pool = hr_pool_new(maker->pool),
                          .element = element,
                          .goal = state,
                          .text = hr_vocabulary_field(element, NULL),
                          .children = hr_rule_maker_children(maker, element)};
    hr_layer open = {element->symbol + HR_ROLE_OPEN, 0, NULL};
    const hr_pattern *content = content_from(&self, hr_ta_step(maker->automaton, open), 0);
    hr_pool_free(self.pool);
    return content;
}

const hr_table_encoding hr_ranked_encoding = {
    .roles = 3,
    .arities =
        {[HR_ROLE_ELEMENT] = 1, [HR_ROLE_OPEN] = 0, [HR_ROLE_APPEND] = 2, [HR_ROLE_VALUE] = 1},
    .shape = hr_ranked_shape,
    .nests = ranked_nests,
    .join = ranked_join,
    .split = ranked_split,
    .states = ranked_states,
    .content = ranked_content};
