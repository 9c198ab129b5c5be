/* SPDX-License-Identifier: MIT */
/* From an export tree to a grammar: what gets a definition, and what is written in place.
 * Definitions are made as they are first referred to, so a grammar has only what its start needs.
 */
#include "export/relaxng/relax.h"

#include "base/hash.h"
#include "export/words.h"

#include <string.h>

enum {
    CHOICE_RUN = 32
};

static uint64_t key_of(hr_rng_section section, uint64_t key)
{
    return hr_hash_mix(section, key);
}

static const char *take_name(hr_grammar *grammar, const hr_rng_define *define)
{
    static const char *const endings[] = {"element", "typed", "group", "value"};
    const char *ending = endings[define->section];
    if (define->group && hr_pattern_only_attributes(define->group->pattern))
        ending = "attributes";
    if (define->section == HR_RNG_ELEMENTS && grammar->tree->rules.at[define->index].carries)
        ending = "content";
    return hr_label_take(&grammar->labels,
                         hr_label_is_free(&grammar->labels, define->name)
                             ? define->name
                             : hr_format(grammar->pool, "%s.%s", define->name, ending));
}

static const char *name_for(hr_grammar *grammar, uint64_t key, const hr_rng_define *define)
{
    hr_slot *slot = hr_map_slot(grammar->pool, &grammar->named, key_of(define->section, key));
    if (!slot->constant)
        slot->constant = take_name(grammar, define);
    return slot->constant;
}

const hr_rng *hr_grammar_refer(hr_grammar *grammar, uint64_t key, hr_rng_define define)
{
    hr_rng *ref = hr_rng_new(grammar->pool, HR_RNG_REF, NULL);
    ref->text = define.name = name_for(grammar, key, &define);
    if (hr_map_add(grammar->pool, &grammar->defined, key_of(define.section, key)))
        HR_PUSH(grammar->pool, &grammar->defines,
                hr_copy(grammar->pool, &define, 1, sizeof define));
    return ref;
}

static hr_rng_define rule_define(const hr_grammar *grammar, size_t rule)
{
    return (hr_rng_define){
        .name = grammar->tree->rules.at[rule].label, .section = HR_RNG_ELEMENTS, .index = rule};
}

static hr_rng_define group_define(const hr_piece *group)
{
    return (hr_rng_define){.name = group->label,
                           .section = HR_RNG_GROUPS,
                           .group = group,
                           .documentation =
                               group->named ? group->named->about.documentation : NULL};
}

static hr_rng_define value_define(const hr_grammar *grammar, size_t index)
{
    return (hr_rng_define){.name = grammar->tree->outline->value_labels[index],
                           .section = HR_RNG_VALUES,
                           .index = index};
}

/* Roughly, in characters. */
static size_t value_width(const hr_rng *node)
{
    size_t width = node->text ? strlen(node->text) + 5 : node->type ? strlen(node->type) + 4 : 4;
    HR_EACH (i, &node->params)
        width += strlen(node->params.at[i].name) + strlen(node->params.at[i].value) + 8;
    HR_EACH (i, &node->parts)
        width += value_width(node->parts.at[i]);
    return width;
}

/* The schema's words or, for people, its facets in words if no pattern or keyword is among them. */
static const char *value_documentation(const hr_grammar *grammar, const hr_value *value,
                                       const hr_rng *body)
{
    if (value->notes.about.documentation || !grammar->tree->reading || body->kind != HR_RNG_DATA ||
        !body->params.count || body->parts.count || value->forms[0].pattern)
        return value->notes.about.documentation;
    return hr_words_value(grammar->pool, value);
}

static const hr_rng *value_of(hr_grammar *grammar, size_t index)
{
    if (grammar->values[index])
        return grammar->values[index];
    const hr_value *value = grammar->tree->model->values.at[index];
    hr_rng_define define = value_define(grammar, index);
    define.body = hr_rng_value(grammar->pool, value, grammar->tree->reading);
    define.documentation = value_documentation(grammar, value, define.body);
    size_t uses = grammar->tree->outline->value_uses[index], width = value_width(define.body);
    bool named = hr_value_has_label(value) || value->notes.about.documentation ||
                 (width > strlen(define.name) + 8 && (uses - 1) * width > 30);
    return grammar->values[index] = named ? hr_grammar_refer(grammar, index, define) : define.body;
}

static const char *default_remark(hr_pool *pool, const char *value, bool fixed)
{
    return value ? hr_format(pool, "%s \"%s\"", fixed ? "always" : "default", value) : NULL;
}

static const hr_rng *attribute_of(hr_grammar *grammar, size_t index)
{
    const hr_model *model = grammar->tree->model;
    const hr_attribute *attribute = &model->attributes.at[index];
    const hr_value *value = model->values.at[attribute->value];
    hr_rng *node = hr_rng_new(grammar->pool, HR_RNG_ATTRIBUTE,
                              hr_name_is(attribute->names.name, HR_XSI_URI, "type")
                                  ? hr_rng_type_names(grammar->pool, value)
                                  : value_of(grammar, attribute->value));
    node->names = &attribute->names;
    node->documentation = attribute->documentation;
    if (!grammar->tree->reading)
        node->default_value = attribute->default_value;
    else if (!hr_value_is_single(value))
        node->remark = default_remark(grammar->pool, attribute->default_value, false);
    return node;
}

/* The content of a rule that is not typed. */
static const hr_rng *own_content(hr_grammar *grammar, size_t rule)
{
    const hr_export_rule *own = &grammar->tree->rules.at[rule];
    const hr_rng *content = hr_grammar_piece(grammar, own->content);
    if (own->adds)
        return hr_rng_pair(
            grammar->pool, HR_RNG_GROUP,
            hr_grammar_type(grammar, hr_export_tree_carrier(grammar->tree, own->carries->base)),
            content);
    return own->carries || grammar->open[rule]
               ? content
               : hr_rng_pair(grammar->pool, HR_RNG_GROUP, grammar->anywhere, content);
}

/* Whether the type's value class, which has the same name or is built in, says it all. */
static bool is_just_value(const hr_grammar *grammar, size_t carrier)
{
    const hr_export_rule *own = &grammar->tree->rules.at[carrier];
    const hr_pattern *content = own->content->pattern;
    if (content->kind != HR_VALUE || own->adds || own->notes.count)
        return false;
    const char *label = grammar->tree->model->values.at[content->index]->notes.about.label;
    return !own->carries->name || hr_type_is_builtin(own->carries) ||
           (label && strcmp(label, own->carries->name->local) == 0);
}

static bool is_named_type(const hr_grammar *grammar, size_t carrier)
{
    const hr_export_rule *own = &grammar->tree->rules.at[carrier];
    return !is_just_value(grammar, carrier) &&
           (own->carries->name || own->uses != 1 || own->notes.count);
}

const hr_rng *hr_grammar_type(hr_grammar *grammar, size_t carrier)
{
    return is_named_type(grammar, carrier)
               ? hr_grammar_refer(grammar, carrier, rule_define(grammar, carrier))
               : own_content(grammar, carrier);
}

static const hr_rng *element_of(hr_grammar *grammar, size_t index)
{
    hr_pool *pool = grammar->pool;
    const hr_export_tree *tree = grammar->tree;
    const hr_rule *rule = &tree->model->rules.at[index];
    const hr_typing *typing = &rule->typing;
    hr_rng *element =
        hr_rng_new(pool, HR_RNG_ELEMENT,
                   typing->type ? hr_grammar_typing(grammar, index) : own_content(grammar, index));
    element->names = &rule->names;
    element->documentation = rule->about.documentation;
    if (!element->documentation && typing->type &&
        !is_named_type(grammar, hr_export_tree_body(tree, index)) && !typing->type->name)
        element->documentation = typing->type->about.documentation;
    element->remark = default_remark(pool, typing->default_value, typing->fixed);
    if (!tree->reading)
        return element;
    if (typing->type && typing->undeclared)
        return hr_rng_remark(pool, element,
                             typing->type->abstract ? "must be declared, or name its type"
                                                    : "checked if it is declared");
    return hr_rng_remark(pool, hr_rng_remark(pool, element, typing->nillable ? "may be nil" : NULL),
                         grammar->remarks[index].support);
}

/* An element that only names its type is as short as a reference to it would be. */
static bool stands_in_place(const hr_grammar *grammar, size_t index)
{
    const hr_export_tree *tree = grammar->tree;
    const hr_rule *rule = &tree->model->rules.at[index];
    const hr_export_rule *own = &tree->rules.at[index];
    size_t body = hr_export_tree_body(tree, index);
    if (own->notes.count || rule->path_keys.count || grammar->remarks[index].caveats.count ||
        grammar->remarks[index].assertions.count || (rule->about.label && body == index))
        return false;
    if (body != index && rule->typing.type->name && rule->names.name)
        return own->uses < 2 || !rule->about.documentation;
    return own->uses < 2 && !tree->rules.at[body].adds &&
           !hr_pattern_has(tree->rules.at[body].content->pattern, HR_SYMBOL);
}

static const hr_rng *child_of(hr_grammar *grammar, size_t rule)
{
    return stands_in_place(grammar, rule)
               ? element_of(grammar, rule)
               : hr_grammar_refer(grammar, rule, rule_define(grammar, rule));
}

/* For people, a count stands beside the repeat rather than being written out. */
static const hr_rng *repeat_of(hr_grammar *grammar, const hr_piece *piece)
{
    hr_pool *pool = grammar->pool;
    uint32_t min = piece->pattern->min, max = piece->pattern->max;
    const hr_rng *part = hr_grammar_piece(grammar, piece->parts.at[0]);
    if (!grammar->tree->reading || (min <= 1 && (max == 1 || max == HR_UNBOUNDED)))
        return hr_rng_repeat(pool, part, min, max);
    return hr_rng_remark(pool, hr_rng_repeat(pool, part, min > 0, HR_UNBOUNDED),
                         hr_words_counts(pool, min, max));
}

/* Jing makes a chain of pairs out of a choice and recurses along it, so a long one is nested. */
const hr_rng *hr_grammar_done(const hr_grammar *grammar, const hr_rng *whole)
{
    if (whole->kind != HR_RNG_CHOICE || whole->parts.count / 2 <= CHOICE_RUN ||
        grammar->tree->reading)
        return hr_rng_done(grammar->pool, whole);
    hr_rng *runs = hr_rng_new(grammar->pool, HR_RNG_CHOICE, NULL);
    for (size_t at = 0; at < whole->parts.count; at += CHOICE_RUN) {
        hr_rng *run = hr_rng_new(grammar->pool, HR_RNG_CHOICE, NULL);
        for (size_t i = at; i < at + CHOICE_RUN && i < whole->parts.count; i++)
            HR_PUSH(grammar->pool, &run->parts, whole->parts.at[i]);
        HR_PUSH(grammar->pool, &runs->parts, hr_rng_done(grammar->pool, run));
    }
    return hr_grammar_done(grammar, runs);
}

static const hr_rng *body_of(hr_grammar *grammar, const hr_piece *piece)
{
    static const hr_rng_kind kinds[] = {
        [HR_NOTHING] = HR_RNG_NOT_ALLOWED, [HR_EMPTY] = HR_RNG_EMPTY,
        [HR_TEXT] = HR_RNG_TEXT,           [HR_CHOICE] = HR_RNG_CHOICE,
        [HR_SEQUENCE] = HR_RNG_GROUP,      [HR_INTERLEAVE] = HR_RNG_INTERLEAVE};
    const hr_pattern *pattern = piece->pattern;
    switch (pattern->kind) {
    case HR_VALUE:
        return value_of(grammar, pattern->index);
    case HR_ATTRIBUTE:
        return attribute_of(grammar, pattern->index);
    case HR_SYMBOL:
        return child_of(grammar, pattern->index);
    case HR_REPEAT:
        return repeat_of(grammar, piece);
    default:
        break;
    }
    hr_rng *node = hr_rng_new(grammar->pool, kinds[pattern->kind], NULL);
    HR_EACH (i, &piece->parts)
        hr_rng_add(grammar->pool, node, hr_grammar_piece(grammar, piece->parts.at[i]));
    return piece->parts.count ? hr_grammar_done(grammar, node) : node;
}

const hr_rng *hr_grammar_piece(hr_grammar *grammar, const hr_piece *piece)
{
    return piece->label ? hr_grammar_refer(grammar, piece->id, group_define(piece))
                        : body_of(grammar, piece);
}

static void define_rule(hr_grammar *grammar, hr_rng_define *define)
{
    hr_export_tree *tree = grammar->tree;
    const hr_type *type = tree->rules.at[define->index].carries;
    define->comments = hr_export_tree_report(tree, define->index, define->name);
    hr_remarks_add_comments(tree, &grammar->remarks[define->index], define->index,
                            &define->comments);
    define->documentation = type ? type->about.documentation : NULL;
    define->body = type ? own_content(grammar, define->index) : element_of(grammar, define->index);
}

/* People are told once, and a validator at each element. */
static void allow_ignored(hr_grammar *grammar)
{
    hr_pool *pool = grammar->pool;
    hr_export_tree *tree = grammar->tree;
    const hr_names *ignored = &tree->model->ignored;
    hr_rng *group = hr_rng_new(pool, HR_RNG_GROUP, NULL);
    bool all_xsi = true;
    HR_EACH (i, ignored) {
        hr_rng *attribute = hr_rng_new(pool, HR_RNG_ATTRIBUTE, hr_rng_new(pool, HR_RNG_TEXT, NULL));
        attribute->names =
            hr_copy(pool, &(hr_name_class){.name = ignored->at[i]}, 1, sizeof(hr_name_class));
        hr_rng_add(pool, group, hr_rng_new(pool, HR_RNG_OPTIONAL, attribute));

        all_xsi &= strcmp(ignored->at[i]->uri, HR_XSI_URI) == 0;
    }
    grammar->anywhere = hr_rng_new(pool, HR_RNG_EMPTY, NULL);
    if (ignored->count && !tree->reading)
        grammar->anywhere = hr_grammar_refer(grammar, UINT64_MAX,
                                             (hr_rng_define){.name = all_xsi ? "xsi" : "anywhere",
                                                             .section = HR_RNG_TYPINGS,
                                                             .body = hr_rng_done(pool, group)});
}

static void fit_tree(hr_grammar *grammar)
{
    hr_export_tree *tree = grammar->tree;
    hr_export_tree_use_namespaces(tree);
    if (tree->reading) {
        hr_remarks_take_attributes(tree, &tree->comments);
        hr_export_tree_fold_wildcards(tree);
    } else {
        hr_export_tree_exclude_ignored(tree);
        hr_export_tree_exclude_xsi(tree);
    }
    if (tree->reading && tree->model->dispatches.count)
        HR_PUSH(tree->pool, &tree->comments,
                "An xsi:type that only repeats or restricts an element's type is not shown.");
    hr_export_tree_fit_relax(tree);
    hr_id_plan ids = hr_export_tree_find_ids(tree, tree->reading ? "Name" : "NCName");
    hr_export_tree_note_keys(tree, &ids);
    grammar->has_ids = ids.declared;
    hr_export_tree_convert_values(tree, tree->reading ? HR_FOR_READING : HR_FOR_RELAX_NG, &ids);
    grammar->remarks = hr_remarks_on_rules(tree);
    grammar->open = HR_ARRAY(grammar->pool, bool, tree->rules.count);
    HR_EACH (i, &tree->rules)
        grammar->open[i] = hr_export_tree_allows_ignored(tree, tree->model->rules.at[i].content);
    hr_grammar_split_extensions(grammar);
    hr_export_tree_outline(tree);
    grammar->values = HR_ARRAY(grammar->pool, const hr_rng *, tree->model->values.count);
}

/* Definitions of all kinds share one space of names, in which the schema's come first. */
static void reserve_names(hr_grammar *grammar)
{
    const hr_export_tree *tree = grammar->tree;
    hr_rng_define define;
    HR_EACH (i, &tree->rules) {
        const hr_type *type = tree->rules.at[i].carries;
        define = rule_define(grammar, i);
        if (type ? type->name && is_named_type(grammar, i)
                 : tree->model->rules.at[i].about.label && !hr_export_tree_is_typed(tree, i))
            name_for(grammar, i, &define);
    }
    HR_EACH (i, &tree->outline->values) {
        define = value_define(grammar, tree->outline->values.at[i]);
        if (hr_value_has_label(tree->model->values.at[define.index]))
            name_for(grammar, define.index, &define);
    }
    HR_EACH (i, &tree->outline->groups) {
        define = group_define(tree->outline->groups.at[i]);
        if (define.group->named)
            name_for(grammar, define.group->id, &define);
    }
}

static const hr_rng *selection(hr_grammar *grammar, const char *name)
{
    hr_export_tree *tree = grammar->tree;
    hr_rule_list rules = hr_export_tree_find(tree, name);
    hr_rng *choice = hr_rng_new(grammar->pool, HR_RNG_CHOICE, NULL);
    HR_EACH (i, &rules)
        hr_rng_add(grammar->pool, choice,
                   (tree->rules.at[rules.at[i]].carries ? hr_grammar_type : child_of)(grammar,
                                                                                      rules.at[i]));
    for (size_t i = 0; !choice->parts.count && i < tree->outline->groups.count; i++)
        if (strcmp(tree->outline->groups.at[i]->label, name) == 0)
            return hr_grammar_piece(grammar, tree->outline->groups.at[i]);
    for (size_t i = 0; !choice->parts.count && i < tree->outline->values.count; i++)
        if (strcmp(tree->outline->value_labels[tree->outline->values.at[i]], name) == 0)
            return value_of(grammar, tree->outline->values.at[i]);
    if (!choice->parts.count)
        hr_raise(HR_ERR_USAGE, "the model has no element, type or definition called '%s'", name);
    return hr_rng_done(grammar->pool, choice);
}

/* The elements that wildcards check, where no other rule uses them. */
static void define_globals(hr_grammar *grammar)
{
    const hr_export_tree *tree = grammar->tree;
    hr_rng *choice = hr_rng_new(grammar->pool, HR_RNG_CHOICE, NULL);
    HR_EACH (i, &tree->rules)
        if (tree->rules.at[i].global && !tree->rules.at[i].uses)
            hr_rng_add(grammar->pool, choice, child_of(grammar, i));
    hr_rng_define define = {.name = "declared.elements",
                            .section = HR_RNG_GROUPS,
                            .body = hr_rng_done(grammar->pool, choice),
                            .documentation =
                                "The declared elements that can stand only where any name may."};
    if (choice->parts.count)
        hr_grammar_refer(grammar, UINT64_MAX, define);
}

static int compare_defines(const void *a, const void *b)
{
    const hr_rng_define *x = *(hr_rng_define *const *)a, *y = *(hr_rng_define *const *)b;
    if (x->section != y->section)
        return x->section < y->section ? -1 : 1;
    if (x->section == HR_RNG_ELEMENTS && x->rank != y->rank)
        return x->rank < y->rank ? -1 : 1;
    return strcmp(x->name, y->name);
}

/* Depth first, so that a definition stands soon after its first use. */
static void complete_defines(hr_grammar *grammar)
{
    HR_VEC(hr_rng_define *) stack = {0};
    for (size_t known = 0, rank = 0;; rank++) {
        for (size_t i = grammar->defines.count; i > known; i--)
            HR_PUSH(grammar->pool, &stack, grammar->defines.at[i - 1]);
        known = grammar->defines.count;
        if (!stack.count)
            break;
        hr_rng_define *define = stack.at[--stack.count];
        define->rank = rank;
        if (define->group)
            define->body = body_of(grammar, define->group);
        else if (!define->body && define->section == HR_RNG_TYPINGS)
            define->body = hr_grammar_branches(grammar, define->index);
        else if (!define->body)
            define_rule(grammar, define);
    }
}

hr_grammar *hr_grammar_new(hr_export *job, hr_export_target target, const char *only)
{
    hr_grammar *grammar = HR_NEW(job->pool, hr_grammar);
    *grammar = (hr_grammar){
        .pool = job->pool, .tree = hr_export_tree_new(job, target), .labels = {.pool = job->pool}};
    fit_tree(grammar);
    reserve_names(grammar);
    allow_ignored(grammar);
    grammar->start =
        only ? selection(grammar, only) : hr_grammar_piece(grammar, grammar->tree->outline->start);
    if (!only)
        define_globals(grammar);
    complete_defines(grammar);
    if (grammar->has_ids && target != HR_TO_PEOPLE)
        hr_grammar_fit_ids(grammar);
    hr_sort(grammar->defines.at, grammar->defines.count, sizeof *grammar->defines.at,
            compare_defines);
    return grammar;
}
