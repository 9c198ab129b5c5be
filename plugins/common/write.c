/* SPDX-License-Identifier: MIT */
/* A reading as the text of a model file. Ids are numbers: the host works out better ones. */
#include "markup.h"
#include "reach.h"

#include <stdio.h>
#include <string.h>

static void put_flag(buffer *out, const char *name, bool set)
{
    buffer_add_attribute(out, name, set ? "true" : NULL);
}

/* Writes nothing for 0. */
static void put_number(buffer *out, const char *name, size_t number)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%zu", number);
    buffer_add_attribute(out, name, number ? digits : NULL);
}

static void put_name(buffer *out, const char *attribute, hr_name name)
{
    buffer_add_attribute(out, attribute, name.local ? name_string(out->memory, name) : NULL);
}

/* An element with one attribute for each string. `opening` is like "<pattern". */
static void put_each(buffer *out, const char *opening, const char *name, const string_list *values,
                     size_t first)
{
    for (size_t i = first; i < values->count; i++) {
        buffer_add(out, opening);
        buffer_add_attribute(out, name, values->at[i]);
        buffer_add(out, "/>\n");
    }
}

static void put_documentation(buffer *out, const char *text)
{
    if (!text)
        return;
    buffer_add(out, "<documentation>");
    buffer_add_escaped(out, text);
    buffer_add(out, "</documentation>\n");
}

/* Ends a start tag. */
static void put_annotation(buffer *out, const annotation *about)
{
    buffer_add_attribute(out, "label", about->label);
    buffer_add_attribute(out, "file", about->file);
    put_number(out, "line", about->file ? (size_t)about->line : 0);
    buffer_add(out, ">\n");
    put_documentation(out, about->documentation);
}

static void open_part(buffer *out, const char *opening, const heading *head)
{
    buffer_add(out, opening);
    put_number(out, "id", head->id);
}

static void put_wildcard(buffer *out, const name_set *names)
{
    if (names->name.local)
        return;
    buffer_add(out, "<wildcard");
    put_flag(out, "others", names->others);
    buffer_add(out, ">\n");
    put_each(out, "<namespace", "uri", &names->uris, 0);
    for (size_t i = 0; i < names->except.count; i++) {
        buffer_add(out, "<except");
        put_name(out, "name", names->except.at[i]);
        buffer_add(out, "/>\n");
    }
    buffer_add(out, "</wildcard>\n");
}

static void put_term(buffer *out, const term *at);

static void put_parts(buffer *out, const term *at)
{
    for (size_t i = 0; i < at->parts.count; i++)
        put_term(out, at->parts.at[i]);
}

/* The term itself, even if it is a group's. */
static void put_in_full(buffer *out, const term *at, const char *occurs)
{
    static const char *const tags[] = {[TERM_NOTHING] = "nothing",
                                       [TERM_EMPTY] = "empty",
                                       [TERM_TEXT] = "text",
                                       [TERM_DATA] = "data",
                                       [TERM_ATTRIBUTE] = "attribute",
                                       [TERM_ELEMENT] = "element",
                                       [TERM_SEQUENCE] = "sequence",
                                       [TERM_CHOICE] = "choice",
                                       [TERM_INTERLEAVE] = "interleave"};
    buffer_add(out, "<");
    buffer_add(out, tags[at->kind]);
    put_name(out, "name", at->names.name);
    put_number(out, "rule", at->rule ? at->rule->head.id : 0);
    put_number(out, "value", at->value ? at->value->head.id : 0);
    buffer_add_attribute(out, "default", at->default_value);
    buffer_add_attribute(out, "occurs", occurs);
    if (at->kind != TERM_ATTRIBUTE && !at->parts.count) {
        buffer_add(out, "/>\n");
        return;
    }
    buffer_add(out, ">");
    if (at->kind == TERM_ATTRIBUTE) {
        put_wildcard(out, &at->names);
        put_documentation(out, at->head.about.documentation);
    }
    put_parts(out, at);
    buffer_add(out, "</");
    buffer_add(out, tags[at->kind]);
    buffer_add(out, ">\n");
}

static void put_term(buffer *out, const term *at)
{
    char counts[24];
    const char *occurs = NULL;
    if (at->kind == TERM_REPEAT) {
        snprintf(counts, sizeof counts, "%lu..%lu", (unsigned long)at->min, (unsigned long)at->max);
        if (at->max == NO_LIMIT)
            strrchr(counts, '.')[1] = '\0';
        occurs = counts;
        at = at->parts.at[0];
    }
    if (at->kind == TERM_REPEAT) {
        buffer_add(out, "<sequence");
        buffer_add_attribute(out, "occurs", occurs);
        buffer_add(out, ">");
        put_term(out, at);
        buffer_add(out, "</sequence>\n");
    } else if (at->head.id) {
        buffer_add(out, "<use");
        put_number(out, "group", at->head.id);
        buffer_add_attribute(out, "occurs", occurs);
        buffer_add(out, "/>\n");
    } else {
        put_in_full(out, at, occurs);
    }
}

/* The children of a part are a sequence already. */
static void put_content(buffer *out, const term *content)
{
    if (content->kind == TERM_SEQUENCE && !content->head.id)
        put_parts(out, content);
    else
        put_term(out, content);
}

static void put_group(buffer *out, const term *group)
{
    open_part(out, "<group", &group->head);
    put_annotation(out, group->kind == TERM_GROUP ? &group->head.about : &(annotation){0});
    if (group->kind == TERM_GROUP)
        put_content(out, group->parts.at[0]);
    else if (group->kind == TERM_SEQUENCE)
        put_parts(out, group);
    else
        put_in_full(out, group, NULL);
    buffer_add(out, "</group>\n");
}

static void put_rule(buffer *out, const rule *element)
{
    open_part(out, "<rule", &element->head);
    put_name(out, "name", element->names.name);
    put_number(out, "type", element->type ? element->type->head.id : 0);
    put_number(out, "dispatch", element->dispatch ? element->dispatch->head.id : 0);
    put_flag(out, "nillable", element->nillable);
    put_flag(out, "undeclared", element->undeclared);
    buffer_add_attribute(out, "default", element->default_value);
    put_flag(out, "fixed", element->fixed);
    buffer_add_attribute(out, "refuses", element->refuses);
    buffer_add_attribute(out, "source", "schema");
    put_annotation(out, &element->head.about);
    put_wildcard(out, &element->names);
    for (size_t i = 0; i < element->keys.count; i++) {
        buffer_add(out, "<scope");
        put_number(out, "key", element->keys.at[i]->head.id);
        buffer_add(out, "/>\n");
    }
    if (!element->type)
        put_content(out, element->content);
    buffer_add(out, "</rule>\n");
}

static void put_type(buffer *out, const content_type *type)
{
    open_part(out, "<type", &type->head);
    put_name(out, "name", type->name);
    put_number(out, "base", type->base ? type->base->head.id : 0);
    put_flag(out, "extends", type->base && type->extends);
    put_flag(out, "abstract", type->abstract);
    buffer_add_attribute(out, "refuses", type->refuses);
    put_annotation(out, &type->head.about);
    put_content(out, type->content);
    buffer_add(out, "</type>\n");
}

static void put_dispatch(buffer *out, const dispatch *choice)
{
    open_part(out, "<dispatch", &choice->head);
    buffer_add(out, ">\n");
    for (size_t i = 0; i < choice->cases.count; i++) {
        buffer_add(out, "<case");
        put_number(out, "type", choice->cases.at[i]->head.id);
        buffer_add(out, "/>\n");
    }
    buffer_add(out, "</dispatch>\n");
}

static void put_forms(buffer *out, const value_class *value);

static void put_inner_class(buffer *out, const char *tag, const value_class *value)
{
    if (!value)
        return;
    buffer_add(out, arena_format(out->memory, "<%s>", tag));
    put_forms(out, value);
    buffer_add(out, arena_format(out->memory, "</%s>", tag));
}

static void put_forms(buffer *out, const value_class *value)
{
    for (size_t i = 0; i < value->forms.count; i++) {
        const form *one = &value->forms.at[i];
        buffer_add(out, "<form");
        buffer_add_attribute(out, "type", one->type);
        buffer_add_attribute(out, "space", one->space);
        put_flag(out, "fifth-edition", one->fifth_edition);
        buffer_add_attribute(out, "min", one->min);
        put_flag(out, "min-open", one->min_open);
        buffer_add_attribute(out, "max", one->max);
        put_flag(out, "max-open", one->max_open);
        buffer_add_attribute(out, "min-length", one->min_length);
        buffer_add_attribute(out, "max-length", one->max_length);
        buffer_add_attribute(out, "total-digits", one->total_digits);
        buffer_add_attribute(out, "fraction-digits", one->fraction_digits);
        buffer_add_attribute(out, "pattern", one->patterns.count ? one->patterns.at[0] : NULL);
        buffer_add(out, ">");
        put_each(out, "<pattern", "is", &one->patterns, 1);
        put_each(out, "<literal", "is", &one->literals, 0);
        put_each(out, "<literal", "not", &one->except, 0);
        put_inner_class(out, "item", one->item);
        put_inner_class(out, "excluded", one->excluded);
        buffer_add(out, "</form>\n");
    }
}

static void put_value(buffer *out, const value_class *value)
{
    open_part(out, "<value", &value->head);
    put_annotation(out, &value->head.about);
    put_forms(out, value);
    for (size_t i = 0; i < value->keywords.count; i++) {
        buffer_add(out, "<keyword");
        buffer_add_attribute(out, "is", value->keywords.at[i].name);
        buffer_add(out, ">");
        buffer_add_escaped(out, value->keywords.at[i].value);
        buffer_add(out, "</keyword>\n");
    }
    buffer_add(out, "</value>\n");
}

static void put_path_key(buffer *out, const path_key *key)
{
    open_part(out, "<path-key", &key->head);
    buffer_add_attribute(out, "kind", key->kind);
    put_number(out, "refers", key->refers ? key->refers->head.id : 0);
    buffer_add_attribute(out, "selector", key->selector);
    put_annotation(out, &key->head.about);
    put_each(out, "<field", "path", &key->fields, 0);
    buffer_add(out, "</path-key>\n");
}

static void put_ids(buffer *out, const reach *parts)
{
    if (!parts->id_fields.count)
        return;
    buffer_add(out, "<key scope=\"document\" unique=\"true\" collapse=\"true\">\n");
    for (size_t i = 0; i < parts->id_fields.count; i++) {
        const id_field *field = &parts->id_fields.at[i];
        buffer_add(out, field->reference ? "<reference" : "<field");
        put_name(out, "element", field->element);
        put_name(out, "attribute", field->attribute);
        put_flag(out, "list", field->list);
        buffer_add_attribute(out, "type", !field->typed ? NULL : field->reference ? "IDREF" : "ID");
        buffer_add(out, "/>\n");
    }
    buffer_add(out, "</key>\n");
}

static void put_remarks(buffer *out, const reading *whole, const reach *parts)
{
    for (size_t i = 0; i < whole->assertions.count; i++) {
        const assertion *one = &whole->assertions.at[i];
        open_part(out, "<assertion", &(heading){.id = i + 1});
        buffer_add_attribute(out, "context", one->context);
        buffer_add_attribute(out, "test", one->test);
        buffer_add_attribute(out, "capture", "unknown");
        put_annotation(out, &one->about);
        buffer_add(out, "</assertion>\n");
    }
    for (size_t i = 0; i < parts->approximations.count; i++) {
        const approximation *one = parts->approximations.at[i];
        buffer_add(out, "<approximation");
        buffer_add_attribute(out, "place", one->at.label ? one->at.label : "the schema");
        buffer_add_attribute(out, "what", one->what);
        buffer_add_attribute(out, "file", one->at.file);
        put_number(out, "line", one->at.file ? (size_t)one->at.line : 0);
        buffer_add(out, "/>\n");
    }
}

static void put_opening(buffer *out, const reading *whole)
{
    buffer_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<hedgerow-model version=\"2\"");
    put_flag(out, "literal-names", whole->literal);
    put_annotation(out, &whole->head.about);
    for (size_t i = 0; i < whole->prefixes.count; i++) {
        buffer_add(out, "<prefix");
        buffer_add_attribute(out, "name", whole->prefixes.at[i].name);
        buffer_add_attribute(out, "uri", whole->prefixes.at[i].value);
        buffer_add(out, "/>\n");
    }
    put_each(out, "<ignored", "attribute", &whole->ignored, 0);
    buffer_add(out, "<start>\n");
    put_term(out, whole->start);
    buffer_add(out, "</start>\n");
}

buffer reading_write(reading *self)
{
    reach parts = reach_parts(self);
    buffer out = {.memory = self->memory};
    put_opening(&out, self);
    for (size_t i = 0; i < parts.groups.count; i++)
        put_group(&out, parts.groups.at[i]);
    for (size_t i = 0; i < parts.rules.count; i++)
        put_rule(&out, parts.rules.at[i]);
    for (size_t i = 0; i < parts.types.count; i++)
        put_type(&out, parts.types.at[i]);
    for (size_t i = 0; i < parts.dispatches.count; i++)
        put_dispatch(&out, parts.dispatches.at[i]);
    for (size_t i = 0; i < parts.values.count; i++)
        put_value(&out, parts.values.at[i]);
    for (size_t i = 0; i < parts.keys.count; i++)
        put_path_key(&out, parts.keys.at[i]);
    put_ids(&out, &parts);
    put_remarks(&out, self, &parts);
    buffer_add(&out, "</hedgerow-model>\n");
    return out;
}
