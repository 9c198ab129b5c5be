/* SPDX-License-Identifier: MIT */
/* The product at a leaf, where it goes on in a value class or in the content of a child. */
#include "infer/assertions/product.h"

#include "base/hash.h"
#include "model/rewrite.h"
#include "model/simplify.h"

static const hr_stage *stage_of(const hr_product *product, const hr_spot *spot)
{
    return &product->monitor->stages[spot->number];
}

bool hr_product_begin(hr_product *product)
{
    const hr_spots *spots = &product->monitor->footprint->spots;
    product->weights = HR_ARRAY(product->pool, uint64_t, spots->count);
    HR_EACH (s, spots) {
        uint64_t weight = 1;
        HR_EACH (i, &spots->at[s]->children) {
            const hr_spot *child = spots->at[s]->children.at[i];
            if (weight > UINT64_MAX / (HR_MOST_LIST_STATES + 1))
                return false;
            product->weights[child->number] = weight;
            weight *= stage_of(product, child)->lists + 1;
        }
    }
    return true;
}

/* The number of list states stands for an unknown list. */
static size_t digit_of(const hr_product *product, const hr_spot *spot, uint64_t tuple)
{
    return tuple / product->weights[spot->number] % (stage_of(product, spot)->lists + 1);
}

static uint64_t with_digit(const hr_product *product, const hr_spot *spot, uint64_t tuple,
                           size_t digit)
{
    return tuple + (digit - digit_of(product, spot, tuple)) * product->weights[spot->number];
}

static uint64_t with_unknown(const hr_product *product, const hr_spot *spot, uint64_t tuple)
{
    size_t lists = stage_of(product, spot)->lists;
    return lists > 1 ? with_digit(product, spot, tuple, lists) : tuple;
}

static uint64_t with_item(const hr_product *product, const hr_spot *spot, uint64_t tuple,
                          size_t item)
{
    const hr_stage *stage = stage_of(product, spot);
    size_t list = digit_of(product, spot, tuple);
    return list == stage->lists
               ? tuple
               : with_digit(product, spot, tuple, stage->append[list * stage->items + item]);
}

/* The tuple with the lists unknown to which the leaf may add, though it is not at their spots. */
static uint64_t blur(const hr_product *product, const hr_spot *spot, const hr_pattern *leaf,
                     uint64_t tuple)
{
    const hr_spot *own = hr_spot_of_leaf(product->model, spot, leaf);
    bool may_hide = leaf->kind == HR_SYMBOL && (!own || own->scope != HR_SPOT_NAMED);
    HR_EACH (i, &spot->children) {
        const hr_spot *child = spot->children.at[i];
        bool covered = hr_leaf_covers(product->model, leaf, child);
        if (covered ||
            (child->distances && may_hide &&
             child->distances[product->narrowing->placement.at[leaf->index]] != HR_UNREACHABLE))
            tuple = with_unknown(product, child, tuple);
        if (covered && own)
            tuple = with_unknown(product, own, tuple);
    }
    return tuple;
}

bool hr_product_sees(const hr_product *product, const hr_spot *spot, const hr_pattern *leaf)
{
    const hr_spot *own = hr_spot_of_leaf(product->model, spot, leaf);
    return (own && stage_of(product, own)->lists > 1) || blur(product, spot, leaf, 0);
}

/* The states that an element may have whose content has led to the tuple. */
static hr_state_bits states_of_tuple(const hr_product *product, const hr_spot *spot, uint64_t tuple)
{
    hr_state_bits prefixes = 1;
    HR_EACH (i, &spot->children) {
        const hr_stage *stage = stage_of(product, spot->children.at[i]);
        size_t digit = digit_of(product, spot->children.at[i], tuple);
        size_t first = digit == stage->lists ? 0 : digit,
               end = digit == stage->lists ? digit : digit + 1;
        hr_state_bits next = 0;
        for (size_t prefix = 0; prefix < HR_MOST_STATE_BITS && prefixes >> prefix; prefix++)
            for (size_t list = first; (prefixes >> prefix & 1) && list < end; list++)
                next |= (hr_state_bits)1 << stage->extend[prefix * stage->lists + list];
        prefixes = next;
    }
    return prefixes;
}

static const hr_pattern *text_as_value(void *user, const hr_pattern *leaf)
{
    hr_product *product = user;
    return leaf->kind != HR_TEXT
               ? leaf
               : hr_pattern_leaf(product->model->patterns, HR_VALUE,
                                 hr_model_add_value(product->model, hr_value_any(product->pool)));
}

/* The rule's content as the monitor reads it, and the tuple that it starts from. Beside children
 * the text is unknown, and otherwise it is one value. */
static const hr_pattern *content_at(hr_product *product, const hr_spot *spot, size_t rule,
                                    uint64_t *start)
{
    const hr_pattern *content = product->model->rules.at[rule].content;
    *start = 0;
    HR_EACH (i, &spot->children) {
        const hr_spot *child = spot->children.at[i];
        bool is_text = child->kind == HR_NODE_TEXT && stage_of(product, child)->lists > 1;
        if (child->hidden || (is_text && hr_pattern_has(content, HR_SYMBOL)))
            *start = with_unknown(product, child, *start);
        else if (is_text)
            content = hr_pattern_map(product->model->patterns, content, text_as_value, product);
    }
    return content;
}

static const hr_value *restricted(const hr_product *product, const hr_value *value,
                                  const hr_cell *cell, bool inside)
{
    hr_narrowing *narrowing = product->narrowing;
    hr_slot *slot = hr_map_slot(narrowing->pool, &narrowing->classes,
                                hr_hash_mix(value->hash + inside, cell->test->hash));
    if (!slot->constant)
        slot->constant = hr_value_restrict(narrowing->pool, value, cell->test, inside);
    return slot->constant;
}

static hr_state_bits states_of_value(const hr_product *product, const hr_value *value,
                                     const hr_cell *cell)
{
    if (!value->count || !cell->test)
        return value->count ? cell->states : 0;
    return states_of_value(product, restricted(product, value, cell, false), cell->sides[0]) |
           states_of_value(product, restricted(product, value, cell, true), cell->sides[1]);
}

static const hr_value *value_of(const hr_model *model, const hr_pattern *leaf)
{
    return model->values
        .at[leaf->kind == HR_VALUE ? leaf->index : model->attributes.at[leaf->index].value];
}

/* The states that an item may have which matches the leaf and stands at the spot. */
static hr_state_bits states_of_leaf(hr_product *product, const hr_spot *spot,
                                    const hr_pattern *leaf)
{
    if (stage_of(product, spot)->items == 1)
        return 1;
    if (leaf->kind == HR_TEXT)
        return stage_of(product, spot)->cells->states;
    if (leaf->kind != HR_SYMBOL)
        return states_of_value(product, value_of(product->model, leaf),
                               stage_of(product, spot)->cells);
    uint64_t key = (uint64_t)spot->number << 32 | leaf->index, start;
    const hr_slot *known = hr_map_find(&product->images, key);
    if (known)
        return known->number;
    const hr_pattern *content = content_at(product, spot, leaf->index, &start);
    const hr_tuples *reached = hr_product_reach(product, spot, content, start);
    hr_state_bits states = 0;
    HR_EACH (i, reached)
        states |= states_of_tuple(product, spot, reached->at[i]);
    return hr_map_slot(product->pool, &product->images, key)->number = states;
}

void hr_product_reach_leaf(hr_product *product, const hr_spot *spot, const hr_pattern *leaf,
                           uint64_t from, hr_tuples *reached)
{
    const hr_spot *own = hr_spot_of_leaf(product->model, spot, leaf);
    from = blur(product, spot, leaf, from);
    if (!own || !stage_of(product, own)->items) {
        hr_tuples_add(product->pool, reached, from);
        return;
    }
    hr_state_bits states = states_of_leaf(product, own, leaf);
    for (size_t item = 0; item < stage_of(product, own)->items; item++)
        if (states >> item & 1)
            hr_tuples_add(product->pool, reached, with_item(product, own, from, item));
}

static const hr_value *restrict_value(hr_product *product, const hr_value *value,
                                      const hr_cell *cell, hr_state_bits states)
{
    hr_state_bits possible = states_of_value(product, value, cell);
    if (!(possible & states))
        return hr_value_new(product->pool, NULL, 0);
    if (!(possible & ~states))
        return value;
    if (!cell->test) {
        hr_product_note(product, HR_NARROWED_LOOSELY);
        return value;
    }
    const hr_value *inside =
        restrict_value(product, restricted(product, value, cell, true), cell->sides[1], states);
    const hr_value *outside =
        restrict_value(product, restricted(product, value, cell, false), cell->sides[0], states);
    return !inside->count    ? outside
           : !outside->count ? inside
                             : hr_values_united(product->pool, inside, outside);
}

/* The result is no longer what the schema's name for the class stands for. */
static const hr_pattern *restrict_value_leaf(hr_product *product, const hr_spot *spot,
                                             const hr_pattern *leaf, hr_state_bits states)
{
    hr_model *model = product->model;
    const hr_cell *cells = stage_of(product, spot)->cells;
    const hr_value *before = value_of(model, leaf),
                   *value = restrict_value(product, before, cells, states);
    if (value->hash == before->hash)
        return leaf;
    hr_value_notes notes = {.keywords = before->notes.keywords,
                            .declared =
                                before->notes.declared
                                    ? restrict_value(product, before->notes.declared, cells, states)
                                    : NULL};
    value = hr_value_noted(product->pool, value, &notes);
    if (leaf->kind == HR_VALUE)
        return hr_pattern_leaf(model->patterns, HR_VALUE, hr_model_add_value(model, value));
    hr_attribute like = model->attributes.at[leaf->index];
    return hr_pattern_leaf(model->patterns, HR_ATTRIBUTE,
                           hr_model_add_attribute_like(model, &like, value));
}

/* Whether the two contents differ at the spot, apart from what its elements hold. */
static bool differ_at(const hr_product *product, const hr_spot *spot, const hr_pattern *before,
                      const hr_pattern *after)
{
    hr_bounds was = hr_spot_bounds(product->model, spot, before),
              is = hr_spot_bounds(product->model, spot, after);
    if (was.least != is.least || was.most != is.most || spot->kind == HR_NODE_ELEMENT)
        return was.least != is.least || was.most != is.most;
    hr_pattern_kind kind = spot->kind == HR_NODE_TEXT ? HR_VALUE : HR_ATTRIBUTE;
    hr_pattern_list old = hr_pattern_distinct(product->pool, before, kind),
                    new = hr_pattern_distinct(product->pool, after, kind);
    HR_EACH (i, &new) {
        size_t k = 0;
        while (k < old.count && old.at[k] != new.at[i])
            k++;
        if (k == old.count && hr_spot_of_leaf(product->model, spot->parent, new.at[i]) == spot)
            return true;
    }
    return false;
}

static void note_enforcement(const hr_product *product, hr_rule *rule, const hr_spot *spot)
{
    const hr_name *name = spot->scope == HR_SPOT_NAMED ? spot->name : NULL;
    hr_node_kind kind = spot->scope == HR_SPOT_NAMED ? spot->kind : HR_NODE_ELEMENT;
    HR_EACH (i, &rule->enforces) {
        const hr_enforcement *known = &rule->enforces.at[i];
        if (known->assertion == product->assertion && known->kind == kind &&
            hr_name_equal(known->name, name))
            return;
    }
    rule->enforces.capacity = rule->enforces.count; /* it may be shared, so the push must copy it */
    HR_PUSH(product->model->pool, &rule->enforces,
            (hr_enforcement){product->assertion, kind, hr_name_copy(product->model->pool, name)});
    rule->source = HR_SOURCE_ASSERTION;
}

/* Whether the patterns differ at most in their leaves. */
static bool same_outline(const hr_pattern *a, const hr_pattern *b)
{
    bool same = a->kind == b->kind && a->count == b->count && a->min == b->min && a->max == b->max;
    for (size_t i = 0; same && a != b && i < a->count; i++)
        same = same_outline(a->parts[i], b->parts[i]);
    return same;
}

/* A choice among several spots is put down to each. One among the items at a single spot shows in
 * their own rules, unless the monitor `demands` some. */
static void note_enforcements(const hr_product *product, const hr_spot *spot,
                              const hr_pattern *before, hr_rule *rule, bool demands)
{
    size_t relevant = 0;
    HR_EACH (i, &spot->children)
        relevant += spot->children.at[i]->scope != HR_SPOT_DISTANT &&
                    stage_of(product, spot->children.at[i])->lists > 1;
    bool chooses =
        product->branches && (relevant > 1 || demands) && !same_outline(before, rule->content);
    HR_EACH (i, &spot->children) {
        const hr_spot *child = spot->children.at[i];
        if (child->scope != HR_SPOT_DISTANT && stage_of(product, child)->lists > 1 &&
            (chooses || differ_at(product, child, before, rule->content)))
            note_enforcement(product, rule, child);
    }
}

static const hr_pattern *restrict_content(hr_product *product, const hr_spot *spot,
                                          const hr_pattern *content, uint64_t start,
                                          hr_state_bits states)
{
    const hr_tuples *reached = hr_product_reach(product, spot, content, start);
    hr_tuples goal = {0};
    HR_EACH (i, reached) {
        hr_state_bits possible = states_of_tuple(product, spot, reached->at[i]);
        if (possible & states)
            hr_tuples_add(product->pool, &goal, reached->at[i]);
        if ((possible & states) && (possible & ~states))
            hr_product_note(product, HR_NARROWED_LOOSELY);
    }
    return hr_product_restrict(product, spot, content, start, &goal);
}

/* Mixed content is its words with children, whose text is unknown, and those without. */
static const hr_pattern *restrict_bare_text(hr_product *product, const hr_spot *spot,
                                            const hr_pattern *content, uint64_t start,
                                            hr_state_bits states)
{
    hr_patterns *store = product->model->patterns;
    HR_EACH (i, &spot->children) {
        const hr_spot *text = spot->children.at[i];
        if (text->kind != HR_NODE_TEXT || !digit_of(product, text, start))
            continue;
        const hr_pattern *bare =
            hr_pattern_map(store, hr_pattern_childless(store, content), text_as_value, product);
        if (hr_spot_bounds(product->model, text, bare).most > 1)
            break;
        const hr_pattern *narrowed =
            restrict_content(product, spot, bare, with_digit(product, text, start, 0), states);
        if (narrowed == bare)
            break;
        hr_product_branch(product);
        return hr_pattern_pair(store, HR_CHOICE, narrowed, hr_pattern_with_child(store, content));
    }
    return content;
}

hr_rule hr_product_restrict_rule(hr_product *product, const hr_spot *spot, size_t rule,
                                 hr_state_bits states)
{
    uint64_t start;
    const hr_pattern *content = content_at(product, spot, rule, &start);
    const hr_pattern *narrowed = restrict_bare_text(
        product, spot, restrict_content(product, spot, content, start, states), start, states);
    hr_rule result = product->model->rules.at[rule];
    if (narrowed == content || hr_product_failed(product))
        return result;
    result.content = narrowed;
    note_enforcements(product, spot, content, &result,
                      !(states_of_tuple(product, spot, 0) & states));
    return result;
}

static const hr_pattern *restrict_child(hr_product *product, const hr_spot *spot,
                                        const hr_pattern *leaf, hr_state_bits states)
{
    uint64_t key = hr_hash_mix((uint64_t)spot->number << 32 | leaf->index, states);
    const hr_pattern *known = hr_map_get(&product->variants, key);
    if (known)
        return known;
    hr_model *model = product->model;
    hr_rule rule = hr_product_restrict_rule(product, spot, leaf->index, states);
    if (rule.content->kind == HR_NOTHING) {
        leaf = rule.content;
    } else if (rule.content != model->rules.at[leaf->index].content) {
        hr_narrowing *narrowing = product->narrowing;
        size_t variant = hr_add_rule_like(model, leaf->index),
               placement = narrowing->placement.at[leaf->index];
        model->rules.at[variant] = rule;
        HR_PUSH(narrowing->pool, &narrowing->placement, placement);
        HR_PUSH(narrowing->pool, &narrowing->variants[placement], variant);
        leaf = hr_pattern_leaf(model->patterns, HR_SYMBOL, variant);
    }
    return hr_map_slot(product->pool, &product->variants, key)->constant = leaf;
}

const hr_pattern *hr_product_restrict_leaf(hr_product *product, const hr_spot *spot,
                                           const hr_pattern *leaf, uint64_t from,
                                           const hr_tuples *goal)
{
    const hr_spot *own = hr_spot_of_leaf(product->model, spot, leaf);
    hr_state_bits states = 0;
    from = blur(product, spot, leaf, from);
    for (size_t item = 0; item < stage_of(product, own)->items; item++)
        states |= (hr_state_bits)hr_tuples_have(goal, with_item(product, own, from, item)) << item;
    states &= states_of_leaf(product, own, leaf);
    return leaf->kind == HR_SYMBOL ? restrict_child(product, own, leaf, states)
                                   : restrict_value_leaf(product, own, leaf, states);
}
