/* SPDX-License-Identifier: MIT */
#include "model/namespaces.h"

#include "model/rewrite.h"
#include "model/tidy.h"
#include "value/value.h"

#include <string.h>

enum {
    MAX_DEFAULTS = 8 /* the grammar is copied for each default namespace */
};

static const hr_prefix customary[] = {{"xml", HR_XML_URI},
                                      {"xsi", HR_XSI_URI},
                                      {"xlink", "http://www.w3.org/1999/xlink"},
                                      {"xi", "http://www.w3.org/2001/XInclude"},
                                      {"xs", "http://www.w3.org/2001/XMLSchema"},
                                      {"local", ""}};

static bool is_free_prefix(const hr_prefixes *known, const char *prefix)
{
    HR_EACH (i, known)
        if (strcmp(known->at[i].prefix, prefix) == 0)
            return false;
    for (size_t i = 0; i < HR_COUNT(customary); i++)
        if (strcmp(customary[i].prefix, prefix) == 0)
            return false;
    return strncmp(prefix, "xml", 3) != 0 && strcmp(prefix, "xsd") != 0;
}

/* The last word of the address, in lower case. */
static const char *last_word(hr_pool *pool, const char *uri)
{
    char *word = hr_strdup(pool, "ns");
    for (const char *at = uri; *at; at++) {
        size_t length = 0;
        while ((at[length] | 0x20) >= 'a' && (at[length] | 0x20) <= 'z')
            length++;
        if (length > 1 && length <= 12)
            word = hr_strndup(pool, at, length);
        at += length - (length > 0);
    }
    for (char *at = word; *at; at++)
        *at |= 0x20;
    return strncmp(word, "xml", 3) == 0 || strcmp(word, "urn") == 0 ? "ns" : word;
}

const char *hr_prefix_for(hr_pool *pool, hr_prefixes *known, const char *uri)
{
    HR_EACH (i, known)
        if (strcmp(known->at[i].uri, uri) == 0)
            return known->at[i].prefix;
    const char *word = last_word(pool, uri), *prefix = word;
    for (size_t number = 2; !is_free_prefix(known, prefix); number++)
        prefix = hr_format(pool, "%s%zu", word, number);
    for (size_t i = 0; i < HR_COUNT(customary); i++)
        if (strcmp(customary[i].uri, uri) == 0)
            prefix = customary[i].prefix;
    HR_PUSH(pool, known, (hr_prefix){prefix, hr_strdup(pool, uri)});
    return prefix;
}

struct mapping {
    hr_pool *pool;
    hr_model *model;
    hr_namespacing *report;
    size_t rules;        /* of the literal model; their copies follow them */
    hr_strings defaults; /* the default namespaces, "" first */
    unsigned *declares;  /* by rule: a bit for each that it may declare */
    bool *must_declare;  /* by rule */
    size_t inherited;    /* while a copy is being written */
};

static void doubt(const struct mapping *mapping, const char *place, const char *what)
{
    HR_PUSH(mapping->pool, &mapping->report->doubts, (hr_setting){place, what});
}

static bool is_called(const hr_name *name, const char *local)
{
    return name && strcmp(name->local, local) == 0;
}

static bool is_declaration(const hr_name *name)
{
    return name && (strcmp(name->local, "xmlns") == 0 || strncmp(name->local, "xmlns:", 6) == 0);
}

/* The namespace that the model fixes for the prefix, or its customary one, or NULL. */
static const char *bound_uri(const struct mapping *mapping, const char *prefix)
{
    const hr_model *model = mapping->model;
    const char *uri = NULL, *declaration = hr_format(mapping->pool, "xmlns:%s", prefix);
    HR_EACH (i, &model->attributes) {
        const hr_value *value = model->values.at[model->attributes.at[i].value];
        if (!is_called(model->attributes.at[i].names.name, declaration) ||
            !hr_value_is_enumeration(value))
            continue;
        const hr_strings *literals = &value->forms[0].literals;
        if (value->count > 1 || literals->count > 1 || (uri && strcmp(uri, literals->at[0]) != 0))
            return NULL;
        uri = literals->at[0];
    }
    if (uri && *uri && is_free_prefix(&mapping->report->prefixes, prefix))
        HR_PUSH(mapping->pool, &mapping->report->prefixes, (hr_prefix){prefix, uri});
    for (size_t i = 0; !uri && i < HR_COUNT(customary); i++)
        if (strcmp(customary[i].prefix, prefix) == 0)
            uri = customary[i].uri;
    return uri && *uri ? uri : NULL;
}

/* NULL if the name's prefix could stand for anything. */
static const hr_name *resolve(const struct mapping *mapping, const hr_name *name,
                              const char *unprefixed)
{
    const char *colon = strrchr(name->local, ':');
    if (!colon)
        return hr_name_new(mapping->pool, unprefixed, name->local);
    const char *prefix = hr_strndup(mapping->pool, name->local, (size_t)(colon - name->local));
    const char *uri =
        *prefix && !strchr(prefix, ':') && colon[1] && !strchr("-.0123456789", colon[1])
            ? bound_uri(mapping, prefix)
            : NULL;
    return uri ? hr_name_new(mapping->pool, uri, colon + 1) : NULL;
}

static hr_name_class resolve_class(const struct mapping *mapping, const hr_name_class *names,
                                   const char *unprefixed)
{
    if (!names->name) {
        hr_name_class any = {.others = true};
        HR_EACH (i, &names->except) {
            const hr_name *name = resolve(mapping, names->except.at[i], unprefixed);
            if (name)
                HR_PUSH(mapping->pool, &any.except, name);
        }
        return any;
    }
    hr_name_class resolved = {.name = resolve(mapping, names->name, unprefixed), .others = true};
    if (!resolved.name) {
        HR_PUSH(mapping->pool, &resolved.uris, "");
        doubt(mapping, names->name->local,
              "no namespace is fixed for the prefix, so any name in a namespace passes");
    }
    return resolved;
}

static const hr_pattern *copies_of(const struct mapping *mapping, size_t rule)
{
    hr_patterns *store = mapping->model->patterns;
    unsigned options = mapping->declares[rule];
    if (!options || (!mapping->must_declare[rule] && !mapping->report->as_declared))
        options |= 1U << mapping->inherited;
    size_t height = hr_patterns_height(store);
    HR_EACH (i, &mapping->defaults)
        if (options >> i & 1)
            hr_patterns_push(store,
                             hr_pattern_leaf(store, HR_SYMBOL, (i + 1) * mapping->rules + rule));
    return hr_patterns_join_above(store, HR_CHOICE, height, false);
}

static const hr_pattern *map_leaf(void *user, const hr_pattern *pattern,
                                  const hr_pattern *const *parts)
{
    const struct mapping *mapping = user;
    hr_model *model = mapping->model;
    if (pattern->kind == HR_SYMBOL)
        return copies_of(mapping, pattern->index);
    if (pattern->kind != HR_ATTRIBUTE)
        return hr_pattern_with(model->patterns, pattern, parts);
    hr_attribute attribute = model->attributes.at[pattern->index];
    if (is_declaration(attribute.names.name))
        return hr_empty(model->patterns);
    bool named = attribute.names.name != NULL;
    attribute.names = resolve_class(mapping, &attribute.names, "");
    const hr_pattern *leaf = hr_pattern_leaf(
        model->patterns, HR_ATTRIBUTE,
        hr_model_add_attribute_like(model, &attribute, model->values.at[attribute.value]));
    return attribute.names.name || !named ? leaf
                                          : hr_repeat(model->patterns, leaf, 1, HR_UNBOUNDED);
}

static bool needs_default(const hr_model *model, const hr_pattern *pattern)
{
    if (pattern->kind == HR_ATTRIBUTE)
        return is_called(model->attributes.at[pattern->index].names.name, "xmlns");
    if (pattern->nullable || !pattern->has_attributes)
        return false;
    bool choice = pattern->kind == HR_CHOICE;
    HR_EACH (i, pattern)
        if (needs_default(model, pattern->parts[i]) != choice)
            return !choice;
    return choice;
}

static void add_defaults(struct mapping *mapping, size_t rule, const hr_value *value)
{
    bool listed = hr_value_is_enumeration(value);
    for (size_t i = 0; listed && i < value->count; i++) {
        HR_EACH (j, &value->forms[i].literals) {
            const char *uri = value->forms[i].literals.at[j];
            if (hr_strings_contain(&mapping->defaults, uri))
                continue;
            listed &= mapping->defaults.count < MAX_DEFAULTS;
            if (listed)
                HR_PUSH(mapping->pool, &mapping->defaults, uri);
        }
    }
    HR_EACH (i, &mapping->defaults)
        if (hr_value_has(value, mapping->defaults.at[i]))
            mapping->declares[rule] |= 1U << i;
    if (!listed)
        doubt(mapping, "xmlns",
              "narrower than the model, which allows any default namespace; no schema "
              "with namespaces can say that");
}

static void find_defaults(struct mapping *mapping)
{
    const hr_model *model = mapping->model;
    HR_PUSH(mapping->pool, &mapping->defaults, "");
    HR_EACH (i, &model->rules) {
        const hr_pattern *content = model->rules.at[i].content;
        hr_pattern_list leaves = hr_pattern_distinct(mapping->pool, content, HR_ATTRIBUTE);
        HR_EACH (j, &leaves) {
            const hr_attribute *attribute = &model->attributes.at[leaves.at[j]->index];
            if (is_called(attribute->names.name, "xmlns"))
                add_defaults(mapping, i, model->values.at[attribute->value]);
        }
        mapping->must_declare[i] = needs_default(model, content);
    }
}

static bool resolve_optional(const struct mapping *mapping, const hr_name **name,
                             const char *unprefixed)
{
    return !*name || (*name = resolve(mapping, *name, unprefixed)) != NULL;
}

/* A field whose names cannot be resolved stays as it is, and so matches nothing. */
static void resolve_fields(const struct mapping *mapping, hr_fields *fields)
{
    hr_fields resolved = {0};
    HR_EACH (i, fields) {
        for (size_t j = 0; j < mapping->defaults.count; j++) {
            hr_field field = fields->at[i];
            bool known = resolve_optional(mapping, &field.parent, mapping->defaults.at[j]) &&
                         resolve_optional(mapping, &field.element, mapping->defaults.at[j]) &&
                         resolve_optional(mapping, &field.attribute, "");
            if (j == 0 || field.parent || field.element)
                HR_PUSH(mapping->pool, &resolved, known ? field : fields->at[i]);
        }
    }
    *fields = resolved;
}

static void resolve_the_rest(const struct mapping *mapping)
{
    hr_model *model = mapping->model;
    HR_EACH (i, &model->keys) {
        resolve_fields(mapping, &model->keys.at[i].fields);
        resolve_fields(mapping, &model->keys.at[i].references);
        resolve_fields(mapping, &model->keys.at[i].unchecked);
    }
    hr_names ignored = {0};
    HR_EACH (i, &model->ignored) {
        const hr_name *name = model->ignored.at[i];
        if (!is_declaration(name) && (name = resolve(mapping, name, "")))
            HR_PUSH(mapping->pool, &ignored, name);
    }
    model->ignored = ignored;
    model->literal_names = false;
}

static void copy_rules(struct mapping *mapping)
{
    hr_model *model = mapping->model;
    HR_EACH (i, &mapping->defaults) {
        hr_rewriter rewriter = {.pool = mapping->pool, .rebuild = map_leaf, .user = mapping};
        mapping->inherited = i;
        for (size_t j = 0; j < mapping->rules; j++) {
            hr_rule rule = model->rules.at[j];
            hr_name_class names = resolve_class(mapping, &rule.names, mapping->defaults.at[i]);
            size_t copy = hr_model_add_rule(model, &names);
            model->rules.at[copy].refuses = rule.refuses;
            model->rules.at[copy].about = rule.about;
            model->rules.at[copy].source = rule.source;
            model->rules.at[copy].support = rule.support;
            model->rules.at[copy].content = hr_rewrite(&rewriter, rule.content);
        }
        if (i > 0)
            continue;
        model->start = hr_rewrite(&rewriter, model->start);
        HR_EACH (j, &model->groups) {
            const hr_pattern *pattern = hr_rewrite(&rewriter, model->groups.at[j].pattern);
            model->groups.at[j].pattern = pattern;
        }
    }
}

hr_model *hr_model_map_namespaces(hr_pool *parent, const hr_model *literal, hr_namespacing *report)
{
    hr_model *model = hr_model_tidy(parent, literal);
    size_t rules = model->rules.count;
    struct mapping mapping = {.pool = parent,
                              .model = model,
                              .report = report,
                              .rules = rules,
                              .declares = HR_ARRAY(parent, unsigned, rules),
                              .must_declare = HR_ARRAY(parent, bool, rules)};
    find_defaults(&mapping);
    copy_rules(&mapping);
    resolve_the_rest(&mapping);
    return hr_model_tidy(parent, model);
}

hr_model *hr_model_with_namespaces(hr_pool *parent, const hr_model *literal, bool *exact)
{
    hr_namespacing report = {0};
    hr_model *model = hr_model_map_namespaces(parent, literal, &report);
    *exact = report.doubts.count == 0;
    return model;
}
