/* SPDX-License-Identifier: MIT */
/* Datatypes and values (6.2.8). The built-in library's two types, and the three for compatibility
 * with DTDs, mean what XML Schema's types of those names do. */
#include "reader.h"

#include <libxml/xmlschemastypes.h>
#include <string.h>

static value_class *value_of_type(reading *out, xmlNode *node)
{
    const char *type = markup_token(out->memory, node, "type");
    type = type ? type : "token";
    if (!xmlSchemaGetPredefinedType(BAD_CAST type, BAD_CAST XSD_URI) || !strcmp(type, "anyType"))
        type = NULL;
    value_class *value = value_of(out->memory, form_of(type ? type : "string"));
    annotation place = relaxng_about(out, node);
    place.label = markup_token(out->memory, node, "type");
    if (!type)
        reading_approximate(out, &value->head, place, "an unknown datatype is taken for a string");
    else if (strncmp(type, "ENTIT", 5) == 0 || strcmp(type, "NOTATION") == 0)
        reading_approximate(out, &value->head, place,
                            "any name passes for one that the document's own DTD declares");
    return value;
}

value_class *relaxng_value(reading *out, xmlNode *node)
{
    arena *memory = out->memory;
    value_class *value = value_of_type(out, node);
    form *only = &value->forms.at[0];
    bool kept = strcmp(only->space, "collapse") != 0;
    const char *text = kept ? markup_value(memory, node, NULL) : markup_token(memory, node, NULL);
    text = text ? text : "";
    if (strcmp(only->type, "QName") == 0 || strcmp(only->type, "NOTATION") == 0) {
        const char *uri = relaxng_namespace(memory, node);
        const char *local = markup_resolve(memory, node, text, &uri);
        text = arena_format(memory, "{%s}%s", uri, local);
    } else if (!form_is_text(only) && !form_type_reads(only, text)) {
        return NEW(memory, value_class);
    }
    /* Being a value says nothing of being an ID, and must not make a key of the attribute. */
    if (strcmp(only->type, "ID") == 0 || strcmp(only->type, "IDREF") == 0)
        only->type = "NCName";
    APPEND(memory, &only->literals, text);
    const char *documentation = relaxng_about(out, node).documentation;
    if (documentation)
        APPEND(memory, &value->keywords, (hr_setting){text, documentation});
    return value;
}

static bool is_enumeration(const form *one)
{
    return one->literals.count && form_is_bare(one);
}

static void exclude(arena *memory, value_class *value, value_class *except)
{
    form *only = &value->forms.at[0];
    const form *first = except->forms.at;
    heading_inherit(memory, &value->head, &except->head);
    bool comparable = except->forms.count == 1 && is_enumeration(first) &&
                      strcmp(first->space, only->space) == 0 &&
                      (strcmp(first->type, only->type) == 0 ||
                       (form_is_text(only) && strcmp(first->type, "token") == 0));
    if (comparable)
        only->except = first->literals;
    else if (except->forms.count)
        only->excluded = except;
}

/* Parameters come in no order, so a second bound on one side may be the looser one. */
static bool add_parameter(arena *memory, form *only, const char *facet, const char *text)
{
    if (strcmp(facet, "whiteSpace") == 0 || !form_fits(only, facet, text))
        return false;
    bool lower = strncmp(facet, "min", 3) == 0;
    const char *earlier = !strstr(facet, "clusive") ? NULL : lower ? only->min : only->max;
    int order = earlier ? form_compare(only, text, earlier) : 0;
    if (order == UNORDERED)
        return false;
    bool looser = earlier && (order ? (order < 0) == lower : facet[3] == 'I');
    return looser || form_restrict(memory, only, facet, text);
}

value_class *relaxng_data(reading *out, xmlNode *node, value_class *except)
{
    arena *memory = out->memory;
    value_class *value = value_of_type(out, node);
    form *only = &value->forms.at[0];
    for (xmlNode *child = markup_first(node); child; child = markup_next(child)) {
        const char *facet = markup_token(memory, child, "name");
        const char *text = markup_value(memory, child, NULL);
        if (!facet || !markup_is(child, "param") ||
            add_parameter(memory, only, facet, text ? text : ""))
            continue;
        annotation place = relaxng_about(out, child);
        place.label = only->type;
        reading_approximate(out, &value->head, place,
                            arena_format(memory, "the parameter %s is left out", facet));
    }
    if (except)
        exclude(memory, value, except);
    return value;
}

/* Adds the literals to the form of their type. `id` is the class's own in the table of those seen.
 */
static void add_literals(reading *out, value_class *into, const char *id, const form *from)
{
    size_t at = 0;
    while (at < into->forms.count && strcmp(into->forms.at[at].type, from->type) != 0)
        at++;
    if (at == into->forms.count)
        APPEND(out->memory, &into->forms, form_of(from->type));
    for (size_t i = 0; i < from->literals.count; i++)
        if (table_add(out->memory, out->seen, from->literals.at[i], id, from->type))
            APPEND(out->memory, &into->forms.at[at].literals, from->literals.at[i]);
}

value_class *relaxng_union(reading *out, const term_list *data)
{
    arena *memory = out->memory;
    value_class *all = NEW(memory, value_class), others = {0};
    const char *id = arena_format(memory, "%p", (void *)all);
    for (size_t i = 0; i < data->count; i++) {
        const value_class *part = data->at[i]->value;
        value_class rest = {.head = part->head};
        for (size_t k = 0; k < part->forms.count; k++)
            if (is_enumeration(&part->forms.at[k]))
                add_literals(out, all, id, &part->forms.at[k]);
            else
                APPEND(memory, &rest.forms, part->forms.at[k]);
        value_add(memory, &others, &rest);
        for (size_t k = 0; k < part->keywords.count; k++)
            if (table_add(memory, out->seen, part->keywords.at[k].name, id, "keyword"))
                APPEND(memory, &all->keywords, part->keywords.at[k]);
    }
    value_add(memory, all, &others);
    return all;
}

static value_class *blank(reading *out)
{
    form only = form_of("token");
    APPEND(out->memory, &only.literals, "");
    return value_of(out->memory, only);
}

/* Here a group or interleave has only text and empty in it (7.2), and a repeat of data is an
 * option. */
static value_class *work_out_strings(reading *out, term *pattern)
{
    term_list data = {0};
    if (pattern->kind == TERM_TEXT)
        return out->any_string;
    if (pattern->kind == TERM_EMPTY || (pattern->kind == TERM_REPEAT && pattern->min == 0))
        APPEND(out->memory, &data, term_data(out, blank(out)));
    for (size_t i = 0; i < pattern->parts.count; i++) {
        value_class *part = relaxng_strings_of(out, pattern->parts.at[i]);
        if (part == out->any_string && pattern->kind != TERM_GROUP)
            return part;
        APPEND(out->memory, &data, term_data(out, part));
    }
    value_class *value = relaxng_union(out, &data);
    value->head.about = pattern->head.about;
    return value;
}

value_class *relaxng_strings_of(reading *out, term *pattern)
{
    if (pattern->kind == TERM_DATA)
        return pattern->value;
    const char *key = arena_format(out->memory, "%p", (void *)pattern);
    value_class *value = table_get(out->seen, key, "strings", NULL);
    if (!value) {
        value = work_out_strings(out, pattern);
        table_put(out->memory, out->seen, key, "strings", NULL, value);
    }
    return value;
}
