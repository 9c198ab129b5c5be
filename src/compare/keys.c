/* SPDX-License-Identifier: MIT */
/* B's keys. Each must follow from one of A's, or a document is sought that breaks only it. */
#include "compare/comparison.h"
#include "testgen/identity.h"

#include <string.h>

enum {
    MOST_EXAMPLES_TRIED = 300
};

/* Whether the pattern has a child of the rule, or for HR_NO_RULE, an attribute of the name. */
static bool mentions(const hr_model *model, const hr_pattern *pattern, size_t rule,
                     const hr_name *attribute)
{
    if (rule == HR_NO_RULE && !pattern->has_attributes)
        return false;
    HR_EACH (i, pattern)
        if (mentions(model, pattern->parts[i], rule, attribute))
            return true;
    if (rule != HR_NO_RULE)
        return pattern->kind == HR_SYMBOL && pattern->index == rule;
    return pattern->kind == HR_ATTRIBUTE &&
           hr_may_be_named(&model->attributes.at[pattern->index].names, attribute);
}

/* Whether one of the fields takes in the whole of the place, in which NULL is any name. */
static bool takes_in(const hr_fields *fields, hr_field place)
{
    HR_EACH (i, fields) {
        const hr_field *field = &fields->at[i];
        if (hr_name_equal(field->attribute, place.attribute) && field->list == place.list &&
            (!field->type || (place.type && strcmp(field->type, place.type) == 0)) &&
            (!field->element || hr_name_equal(field->element, place.element)) &&
            (!field->parent || hr_name_equal(field->parent, place.parent)))
            return true;
    }
    return false;
}

static bool rule_is_covered(const hr_model *model, size_t rule, hr_field place,
                            const hr_fields *cover)
{
    place.element = place.element ? place.element : model->rules.at[rule].names.name;
    if (takes_in(cover, place))
        return true;
    if (!place.parent && mentions(model, model->start, rule, NULL))
        return false;
    HR_EACH (i, &model->rules) {
        const hr_rule *parent = &model->rules.at[i];
        hr_field below = place;
        below.parent = place.parent ? place.parent : parent->names.name;
        if (hr_may_be_named(&parent->names, place.parent) && !takes_in(cover, below) &&
            mentions(model, parent->content, rule, NULL))
            return false;
    }
    return true;
}

/* Whether each place of the field in the model's documents is a place of `cover` too. */
static bool is_covered(const hr_model *model, const hr_field *field, const hr_fields *cover)
{
    for (size_t i = 0; i < model->rules.count && !takes_in(cover, *field); i++) {
        const hr_rule *rule = &model->rules.at[i];
        if (hr_may_be_named(&rule->names, field->element) &&
            (!field->attribute || hr_is_ignored(model, field->attribute) ||
             mentions(model, rule->content, HR_NO_RULE, field->attribute)) &&
            !rule_is_covered(model, i, *field, cover))
            return false;
    }
    return true;
}

static bool are_covered(const hr_model *model, const hr_fields *fields, const hr_fields *cover)
{
    HR_EACH (i, fields)
        if (!is_covered(model, &fields->at[i], cover))
            return false;
    return true;
}

static bool same_scope(const hr_key *a, const hr_key *b)
{
    return a->scope == b->scope &&
           (a->scope != HR_SCOPE_ELEMENT || hr_name_equal(a->within, b->within));
}

static bool has_form(const hr_value *value, const char *type)
{
    HR_EACH (i, value)
        if (strcmp(value->forms[i].type, type) == 0)
            return true;
    return false;
}

/* A bit for whether the body has the field's attribute or text with its type, and one for without.
 */
static unsigned typings_in(hr_side *side, hr_body body, const hr_field *field)
{
    const hr_pattern_list *leaves = hr_side_leaves(side, body.pattern);
    unsigned typings = 0;
    HR_EACH (i, leaves) {
        const hr_pattern *leaf = leaves->at[i];
        if (!field->attribute && leaf->kind == HR_TEXT)
            typings |= 2;
        else if (field->attribute
                     ? leaf->kind == HR_ATTRIBUTE &&
                           hr_may_be_named(&side->model->attributes.at[leaf->index].names,
                                           field->attribute)
                     : leaf->kind == HR_VALUE)
            typings |=
                has_form(side->values.at[hr_leaf_value(side->model, leaf)], field->type) ? 1 : 2;
    }
    return typings;
}

/* A field with a type counts only where the value has that type. This is whether, wherever one of
 * the fields counts for the `first` side, it does for the other too. */
static bool count_in_both(hr_comparison *comparison, const hr_fields *fields, size_t first)
{
    HR_EACH (i, fields) {
        const hr_field *field = &fields->at[i];
        const hr_counterparts_list *pairs = field->type ? hr_all_counterparts(comparison) : NULL;
        for (size_t j = 0; pairs && j < pairs->count; j++) {
            if (!hr_may_be_named(&comparison->a.model->rules.at[pairs->at[j].rules[0]].names,
                                 field->element))
                continue;
            const hr_cases *cases = hr_counterpart_cases(comparison, pairs->at[j]);
            HR_EACH (k, cases) {
                const hr_case *one = &cases->at[k];
                if (!one->others.count || hr_case_is_settled(comparison, one))
                    continue;
                unsigned typings[] = {typings_in(&comparison->a, one->own, field),
                                      typings_in(&comparison->b, one->others.at[0], field)};
                if (typings[first] & 1 && typings[!first] == 2)
                    return false;
            }
        }
    }
    return true;
}

static bool implies_uniqueness(hr_comparison *comparison, const hr_key *key)
{
    const hr_model *a = comparison->a.model;
    HR_EACH (i, &a->keys) {
        const hr_key *own = &a->keys.at[i];
        if (own->unique && own->collapse >= key->collapse &&
            (own->scope == HR_SCOPE_DOCUMENT || same_scope(own, key)) &&
            are_covered(a, &key->fields, &own->fields) &&
            count_in_both(comparison, &key->fields, 1))
            return true;
    }
    return are_covered(a, &key->fields, &(hr_fields){0});
}

/* With `unchecked`, it is enough that A's schema has the reference. */
static bool implies_reference(hr_comparison *comparison, const hr_key *key, bool unchecked)
{
    const hr_model *a = comparison->a.model;
    const hr_field *reference = key->references.at;
    HR_EACH (i, &a->keys) {
        const hr_key *own = &a->keys.at[i];
        if (same_scope(own, key) && own->collapse <= key->collapse &&
            own->declared_first >= key->declared_first &&
            (is_covered(a, reference, &own->references) ||
             (unchecked && is_covered(a, reference, &own->unchecked))) &&
            are_covered(a, &own->fields, &key->fields) &&
            count_in_both(comparison, &own->fields, 0) &&
            count_in_both(comparison, &key->references, 1))
            return true;
    }
    return is_covered(a, reference, &(hr_fields){0});
}

struct hunt {
    hr_comparison *comparison;
    hr_pool *pool;
    const hr_key *key;
    bool duplicate;
    const hr_node *witness;
};

static const hr_use *first_breach(const struct hunt *hunt, const hr_keyed *keyed)
{
    return (hunt->duplicate ? hr_first_duplicate : hr_first_dangling)(hunt->pool, keyed);
}

static bool is_witness(void *user, const hr_node *root)
{
    struct hunt *hunt = user;
    root = hr_mend_keys(hr_side_generator(&hunt->comparison->a), hunt->pool, root);
    if (!root)
        return false;
    hr_keyed keyed = hr_find_uses(hunt->pool, root, hunt->key);
    bool breaks = first_breach(hunt, &keyed) &&
                  !hr_matcher_accepts(hr_side_generator(&hunt->comparison->b)->matcher, root);
    hunt->witness = breaks ? root : NULL;
    return hunt->witness != NULL;
}

/* B's own documents come first: one of those breaks nothing but the key. */
static const hr_node *find_witness(struct hunt *hunt, const hr_fields *fields)
{
    hr_generator *generators[] = {hr_side_generator(&hunt->comparison->b),
                                  hr_side_generator(&hunt->comparison->a)};
    for (size_t side = 0; side < HR_COUNT(generators); side++) {
        size_t tried = 0;
        for (size_t i = 0; i < fields->count && tried < MOST_EXAMPLES_TRIED &&
                           !hr_comparison_is_stopped(hunt->comparison);
             i++) {
            const hr_nodes *examples = hr_field_examples(generators[side], &fields->at[i]);
            for (size_t j = 0; j < examples->count; j++, tried++)
                if ((hunt->duplicate ? hr_make_duplicate : hr_make_dangling)(
                        generators[side], hunt->pool, examples->at[j], hunt->key, is_witness, hunt))
                    return hunt->witness;
        }
    }
    return NULL;
}

static const char *field_name(hr_pool *pool, const hr_name *attribute)
{
    return attribute ? hr_format(pool, "attribute %s", attribute->local) : "text";
}

static void report_breach(hr_comparison *comparison, const hr_key *key, const hr_fields *fields,
                          bool duplicate, hr_reporter *reporter)
{
    hr_pool *pool = comparison->pool;
    struct hunt hunt = {comparison, pool, key, duplicate, NULL};
    const hr_node *witness = find_witness(&hunt, fields);
    const hr_name *attribute = fields->at[0].attribute;
    const char *place =
        hr_format(pool, "//%s", fields->at[0].element ? fields->at[0].element->local : "*");
    if (witness) {
        hr_keyed keyed = hr_find_uses(pool, witness, key);
        size_t position = first_breach(&hunt, &keyed)->position;
        place = hr_preorder_path(pool, &keyed.preorder, position);
        attribute = keyed.preorder.at[position].node->kind == HR_NODE_ATTRIBUTE
                        ? keyed.preorder.at[position].node->name
                        : NULL;
    }
    const char *scope = key->scope == HR_SCOPE_DOCUMENT ? "in the document"
                        : key->scope == HR_SCOPE_SIBLINGS
                            ? "among siblings"
                            : hr_format(pool, "within <%s>", key->within->local);
    const char *what = hr_format(pool,
                                 duplicate             ? "%s may repeat a value %s"
                                 : key->declared_first ? "%s may refer to nothing before it %s"
                                                       : "%s may refer to nothing %s",
                                 field_name(pool, attribute), scope);
    hr_key *broken = hr_copy(comparison->result_pool, key, 1, sizeof *key);
    broken->unique = duplicate;
    broken->references.count = !duplicate;
    reporter->report(reporter->user,
                     hr_hash_mix(duplicate ? hr_hash_string(place) : 0, hr_hash_string(what)),
                     &(hr_difference){.place = place,
                                      .what = what,
                                      .witness = witness,
                                      .cause = HR_CAUSE_KEY,
                                      .key = broken});
}

void hr_list_key_differences(hr_comparison *comparison, hr_reporter *reporter)
{
    const hr_model *b = comparison->b.model;
    bool as_declared = comparison->options.as_declared;
    for (size_t i = 0; i < b->keys.count && !reporter->satisfied && !comparison->stopped; i++) {
        const hr_key *key = &b->keys.at[i];
        if (key->unique && !implies_uniqueness(comparison, key))
            report_breach(comparison, key, &key->fields, true, reporter);
        size_t checked = key->references.count;
        for (size_t j = 0; j < checked + (as_declared ? key->unchecked.count : 0); j++) {
            /* A key with just this reference, so that the witness is about it. */
            hr_key single = *key;
            single.references = (hr_fields){
                j < checked ? &key->references.at[j] : &key->unchecked.at[j - checked], 1, 1};
            if (!reporter->satisfied && !implies_reference(comparison, &single, j >= checked))
                report_breach(comparison, &single, &single.references, false, reporter);
        }
    }
}
