/* SPDX-License-Identifier: MIT */
/* B's xs:unique, xs:key and xs:keyref. Wherever B puts one on an element of A's documents, it must
 * select nothing there, or follow from one that A puts on the same element. Equal paths are not
 * enough for that: a field's datatype and default say which values are equal, so they are compared
 * too. Otherwise a document is sought that breaks it. */
#include "compare/comparison.h"
#include "value/datatype.h"

#include <string.h>

/* What is known of the values that a field reaches in the documents of A. */
struct reach {
    bool any;
    bool differ;  /* somewhere the models read one text as different values */
    bool coarser; /* somewhere B may find two texts equal that A does not */
    bool mixed;   /* A reads them in several ways */
    uint64_t way; /* the last of those */
};

static bool covers_part(const char *wide, const char *narrow)
{
    return !wide || (narrow && strcmp(wide, narrow) == 0);
}

static bool covers_path(const hr_path *wide, const hr_path *narrow)
{
    size_t count = wide->steps.count;
    if (wide->to_attribute != narrow->to_attribute || count > narrow->steps.count ||
        (!wide->deep && (narrow->deep || count != narrow->steps.count)))
        return false;
    const hr_step *last = count ? narrow->steps.at + (narrow->steps.count - count) : NULL;
    for (size_t i = 0; i < count; i++)
        if (!covers_part(wide->steps.at[i].uri, last[i].uri) ||
            !covers_part(wide->steps.at[i].local, last[i].local))
            return false;
    return true;
}

static bool has_path(const hr_paths *wide, const hr_path *narrow)
{
    HR_EACH (i, wide)
        if (covers_path(&wide->at[i], narrow))
            return true;
    return false;
}

static bool covers(const hr_paths *wide, const hr_paths *narrow)
{
    HR_EACH (i, narrow)
        if (!has_path(wide, &narrow->at[i]))
            return false;
    return true;
}

static bool are_the_same(const hr_paths *one, const hr_paths *other)
{
    return covers(one, other) && covers(other, one);
}

bool hr_step_may_pass(const hr_step *step, const hr_name_class *names)
{
    if (names->name)
        return hr_step_passes(step, names->name);
    if (step->uri && step->local)
        return hr_name_class_has(names, step->uri, step->local);
    return !step->uri || hr_strings_contain(&names->uris, step->uri) != names->others;
}

/* Appends the children of the pairs from `from` on that pass the step, unless they are `seen`. With
 * `children` as `parents`, those are all the descendants. */
static void add_children(hr_comparison *comparison, const hr_counterparts_list *parents,
                         const hr_step *step, hr_counterparts_list *children)
{
    hr_map seen = {0}, cases_seen = {0};
    hr_counterparts_list found = {0};
    HR_EACH (i, parents) {
        const hr_cases *cases = hr_counterpart_cases(comparison, parents->at[i]);
        found.count = 0;
        HR_EACH (j, cases)
            if (hr_map_add(comparison->pool, &cases_seen, cases->at[j].hash))
                hr_add_child_counterparts(comparison, &cases->at[j], &found);
        HR_EACH (j, &found) {
            const size_t *rules = found.at[j].rules;
            if (hr_step_may_pass(step, &comparison->a.model->rules.at[rules[0]].names) &&
                hr_map_add(comparison->pool, &seen, (uint64_t)rules[0] << 32 | rules[1]))
                HR_PUSH(comparison->pool, children, found.at[j]);
        }
    }
}

/* The elements at the end of the path, or those that hold its attribute. */
static hr_counterparts_list follow(hr_comparison *comparison, const hr_counterparts_list *from,
                                   const hr_path *path)
{
    hr_counterparts_list here = {0};
    HR_EACH (i, from)
        HR_PUSH(comparison->pool, &here, from->at[i]);
    if (path->deep)
        add_children(comparison, &here, &(hr_step){NULL, NULL}, &here);
    for (size_t i = 0; i + path->to_attribute < path->steps.count; i++) {
        hr_counterparts_list next = {0};
        add_children(comparison, &here, &path->steps.at[i], &next);
        here = next;
    }
    return here;
}

static bool is_text_type(const hr_datatype *type)
{
    return type->family <= HR_TYPE_NCNAME && strcmp(type->name, "anyURI") != 0;
}

/* Equal for classes that make the same texts equal. NULL is text without a datatype. */
static uint64_t way_of_reading(const hr_value *value)
{
    uint64_t way = 0, last = 0;
    for (size_t i = 0; i < (value ? hr_value_declared(value)->count : 1); i++) {
        const hr_form *form =
            value ? &hr_value_declared(value)->forms[i] : &(hr_form){.type = "string"};
        const hr_datatype *type = hr_datatype_find(form->type);
        uint64_t own = form->item ? hr_hash_mix(way_of_reading(form->item), 1)
                       : is_text_type(type)
                           ? hr_hash_mix(form->space, 2)
                           : hr_hash_string(hr_datatype_is_decimal(type) ? "decimal" : type->name);
        way = own == last ? way : hr_hash_mix(way, own);
        last = own;
    }
    return way;
}

static bool is_text(const hr_value *value)
{
    for (size_t i = 0; value && i < value->count; i++)
        if (value->forms[i].item || !is_text_type(hr_datatype_find(value->forms[i].type)))
            return false;
    return true;
}

/* Whether no rule for white space changes any of the class's strings. */
static bool is_collapsed(hr_pool *pool, const hr_value *value)
{
    hr_form collapsed = {.type = "string", .pattern = "(\\S+( \\S+)*)?"};
    return value &&
           hr_value_within(pool, value, hr_value_new(pool, &collapsed, 1), NULL) == HR_INCLUDED;
}

/* How one side reads an attribute or the text. Several leaves that disagree make a way of its own.
 */
struct reading {
    bool present;
    uint64_t way;
    const char *default_value;
    const hr_value *value; /* of the last leaf */
    size_t leaves;
};

static struct reading reading_in(hr_side *side, size_t rule, hr_body body, const hr_step *attribute)
{
    const hr_model *model = side->model;
    const hr_pattern_list *leaves = hr_side_leaves(side, body.pattern);
    struct reading reading = {.present = !attribute,
                              .default_value =
                                  attribute ? NULL : model->rules.at[rule].typing.default_value};
    HR_EACH (i, leaves) {
        const hr_pattern *leaf = leaves->at[i];
        if (attribute ? leaf->kind != HR_ATTRIBUTE ||
                            !hr_step_may_pass(attribute, &model->attributes.at[leaf->index].names)
                      : leaf->kind != HR_VALUE && leaf->kind != HR_TEXT)
            continue;
        const hr_value *value =
            leaf->kind == HR_TEXT ? NULL : side->values.at[hr_leaf_value(model, leaf)];
        /* The empty text of a nil or a default has no type of its own. */
        if (!attribute && value && value->count == 1 && value->forms[0].literals.count == 1 &&
            !*value->forms[0].literals.at[0])
            continue;
        uint64_t way = way_of_reading(value);
        reading.way = !reading.way || reading.way == way ? way : hr_hash_mix(reading.way, way);
        reading.present = true;
        reading.value = value;
        reading.leaves++;
        if (attribute && model->attributes.at[leaf->index].default_value)
            reading.default_value = model->attributes.at[leaf->index].default_value;
    }
    return reading;
}

static void compare_readings(hr_pool *pool, struct reach *reach, struct reading own,
                             struct reading other)
{
    if (!own.present && !other.default_value)
        return;
    if (own.way != other.way && own.leaves == 1 && other.leaves == 1 && is_text(own.value) &&
        is_text(other.value) && is_collapsed(pool, own.value))
        other.way = own.way;
    bool same_default = own.default_value && other.default_value
                            ? strcmp(own.default_value, other.default_value) == 0
                            : own.default_value == other.default_value;
    reach->mixed |= reach->any && reach->way != own.way;
    reach->any = true;
    reach->way = own.way;
    reach->differ |= own.way != other.way || !same_default;
    reach->coarser |= (own.way != other.way && other.way != way_of_reading(NULL)) ||
                      (other.default_value && !same_default);
}

static struct reach reach_of(hr_comparison *comparison, const hr_counterparts_list *selected,
                             const hr_paths *field)
{
    struct reach reach = {0};
    HR_EACH (i, field) {
        const hr_path *path = &field->at[i];
        const hr_step *attribute =
            path->to_attribute ? &path->steps.at[path->steps.count - 1] : NULL;
        hr_counterparts_list ends = follow(comparison, selected, path);
        HR_EACH (j, &ends) {
            const size_t *rules = ends.at[j].rules;
            const hr_cases *cases = hr_counterpart_cases(comparison, ends.at[j]);
            HR_EACH (k, cases)
                if (cases->at[k].others.count)
                    compare_readings(
                        comparison->pool, &reach,
                        reading_in(&comparison->a, rules[0], cases->at[k].own, attribute),
                        reading_in(&comparison->b, rules[1], cases->at[k].others.at[0], attribute));
        }
    }
    return reach;
}

/* The attribute, if that is all that the field is. Such a field never reaches two nodes. */
static const hr_name *sole_attribute(hr_pool *pool, const hr_paths *field)
{
    const hr_path *path = field->at;
    if (field->count != 1 || path->deep || !path->to_attribute || path->steps.count != 1 ||
        !path->steps.at[0].uri || !path->steps.at[0].local)
        return NULL;
    return hr_name_new(pool, path->steps.at[0].uri, path->steps.at[0].local);
}

static bool always_have(hr_comparison *comparison, const hr_counterparts_list *selected,
                        const hr_paths *field)
{
    const hr_name *name = sole_attribute(comparison->pool, field);
    for (size_t i = 0; name && i < selected->count; i++)
        if (!hr_needs_attribute(&comparison->a,
                                comparison->a.bodies[selected->at[i].rules[0]].pattern, name))
            return false;
    return name != NULL;
}

/* One of B's keys, and what it selects in one scope. */
struct claim {
    hr_comparison *comparison;
    const hr_path_key *key;
    hr_counterparts_list selected;
};

static bool has_field(const hr_path_key *key, const hr_paths *field)
{
    HR_EACH (i, &key->fields)
        if (are_the_same(&key->fields.at[i], field))
            return true;
    return false;
}

/* What differs in some fields differs in more. */
static bool implies_uniqueness(const struct claim *claim, const hr_path_key *own)
{
    hr_comparison *comparison = claim->comparison;
    const hr_path_key *key = claim->key;
    if (own->kind == HR_PATH_KEYREF || !covers(&own->selector, &key->selector))
        return false;
    HR_EACH (i, &own->fields)
        if (!has_field(key, &own->fields.at[i]))
            return false;
    HR_EACH (i, &key->fields) {
        const hr_paths *field = &key->fields.at[i];
        bool shared = has_field(own, field);
        struct reach reach = reach_of(comparison, &claim->selected, field);
        if (shared ? reach.coarser || (reach.differ && reach.mixed)
                   : !sole_attribute(comparison->pool, field))
            return false;
        if (key->kind == HR_PATH_KEY && !(shared && own->kind == HR_PATH_KEY && !reach.differ) &&
            !always_have(comparison, &claim->selected, field))
            return false;
    }
    return true;
}

static bool read_alike(hr_comparison *comparison, const hr_counterparts_list *selected,
                       const hr_path_key *own, const hr_path_key *other)
{
    if (own->fields.count != other->fields.count)
        return false;
    HR_EACH (i, &own->fields)
        if (!are_the_same(&own->fields.at[i], &other->fields.at[i]) ||
            reach_of(comparison, selected, &own->fields.at[i]).differ)
            return false;
    return true;
}

static hr_counterparts_list select_in(hr_comparison *comparison, hr_counterparts scope,
                                      const hr_paths *selector)
{
    hr_counterparts_list all = {0};
    HR_EACH (i, selector) {
        hr_counterparts_list some =
            follow(comparison, &(hr_counterparts_list){&scope, 1, 1}, &selector->at[i]);
        HR_EACH (j, &some)
            HR_PUSH(comparison->pool, &all, some.at[j]);
    }
    return all;
}

static bool is_scope_of(const hr_rule *rule, size_t key)
{
    HR_EACH (i, &rule->path_keys)
        if (rule->path_keys.at[i] == key)
            return true;
    return false;
}

/* A reference that A resolves is resolved by B if B's key has every value that A's has. */
static bool implies_reference(const struct claim *claim, const hr_path_key *own)
{
    hr_comparison *comparison = claim->comparison;
    const hr_model *a = comparison->a.model, *b = comparison->b.model;
    if (own->kind != HR_PATH_KEYREF || !covers(&own->selector, &claim->key->selector) ||
        !read_alike(comparison, &claim->selected, own, claim->key))
        return false;
    const hr_path_key *own_target = &a->path_keys.at[own->refers];
    const hr_path_key *target = &b->path_keys.at[claim->key->refers];
    const hr_counterparts_list *pairs = hr_all_counterparts(comparison);
    HR_EACH (i, pairs) {
        if (!is_scope_of(&a->rules.at[pairs->at[i].rules[0]], own->refers))
            continue;
        hr_counterparts_list selected = select_in(comparison, pairs->at[i], &own_target->selector);
        if (!is_scope_of(&b->rules.at[pairs->at[i].rules[1]], claim->key->refers) ||
            !covers(&target->selector, &own_target->selector) ||
            !read_alike(comparison, &selected, own_target, target))
            return false;
    }
    return true;
}

/* No selected element has all the fields, and none can have one of them twice. */
static bool is_idle(const struct claim *claim)
{
    bool lacking = false;
    HR_EACH (i, &claim->key->fields) {
        const hr_paths *field = &claim->key->fields.at[i];
        if (!reach_of(claim->comparison, &claim->selected, field).any)
            lacking = true;
        else if (!sole_attribute(claim->comparison->pool, field))
            return false;
    }
    return lacking && claim->key->kind != HR_PATH_KEY;
}

static bool holds(hr_comparison *comparison, hr_counterparts scope, const hr_path_key *key)
{
    const hr_model *a = comparison->a.model;
    /* The paths that select nothing in A's documents need no cover. */
    hr_path_key live = *key;
    live.selector = (hr_paths){0};
    HR_EACH (i, &key->selector)
        if (select_in(comparison, scope, &(hr_paths){&key->selector.at[i], 1, 1}).count)
            HR_PUSH(comparison->pool, &live.selector, key->selector.at[i]);
    struct claim claim = {comparison, &live, select_in(comparison, scope, &live.selector)};
    const hr_rule *rule = &a->rules.at[scope.rules[0]];
    HR_EACH (i, &rule->path_keys)
        if ((key->kind == HR_PATH_KEYREF ? implies_reference : implies_uniqueness)(
                &claim, &a->path_keys.at[rule->path_keys.at[i]]))
            return true;
    return !claim.selected.count || is_idle(&claim);
}

static void report_breach(hr_comparison *comparison, hr_counterparts scope, const hr_path_key *key,
                          hr_reporter *reporter)
{
    const hr_name *name = comparison->b.model->rules.at[scope.rules[1]].names.name;
    hr_difference difference = {.place =
                                    hr_format(comparison->pool, "//%s", name ? name->local : "*"),
                                .cause = HR_CAUSE_KEY,
                                .path_key = key};
    difference.witness = hr_path_key_witness(comparison, scope.rules[0], key, &difference.what);
    reporter->report(reporter->user, (uintptr_t)key, &difference);
}

void hr_list_path_key_differences(hr_comparison *comparison, hr_reporter *reporter)
{
    const hr_model *b = comparison->b.model;
    if (!b->path_keys.count || reporter->satisfied)
        return;
    const hr_counterparts_list *pairs = hr_all_counterparts(comparison);
    HR_EACH (i, pairs) {
        const hr_rule *rule = &b->rules.at[pairs->at[i].rules[1]];
        for (size_t j = 0; j < rule->path_keys.count && !reporter->satisfied &&
                           !hr_comparison_is_stopped(comparison);
             j++) {
            const hr_path_key *key = &b->path_keys.at[rule->path_keys.at[j]];
            if (!holds(comparison, pairs->at[i], key))
                report_breach(comparison, pairs->at[i], key, reporter);
        }
    }
}
