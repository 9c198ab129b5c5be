/* SPDX-License-Identifier: MIT */
/* Making value classes from XML Schema's datatypes and facets, which RELAX NG borrows. */
#include "reading.h"

#include <libxml/xmlschemastypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_among(const char *word, const char *const *words, size_t count)
{
    return strings_have(&(string_list){(const char **)words, count}, word);
}

form form_of(const char *type)
{
    bool plain = strcmp(type, "string") == 0 || strcmp(type, "anySimpleType") == 0;
    bool replaced = strcmp(type, "normalizedString") == 0;
    return (form){.type = type, .space = plain ? "keep" : replaced ? "replace" : "collapse"};
}

static const char *trimmed(arena *memory, const char *text)
{
    text += strspn(text, " \t\r\n");
    return arena_text(memory, text, strcspn(text, " \t\r\n"));
}

static void tighten(const char **limit, const char *value, bool upper)
{
    if (!*limit || (strtoull(value, NULL, 10) < strtoull(*limit, NULL, 10)) == upper)
        *limit = value;
}

static bool restrict_length(form *self, const char *facet, const char *value)
{
    bool exact = strcmp(facet, "length") == 0;
    bool lower = exact || strcmp(facet, "minLength") == 0;
    bool upper = exact || strcmp(facet, "maxLength") == 0;
    /* Every qualified name passes these (XML Schema 1.0 part 2, 4.3.1.3). */
    if (strcmp(self->type, "QName") == 0 || strcmp(self->type, "NOTATION") == 0)
        return lower || upper;
    if (lower)
        tighten(&self->min_length, value, false);
    if (upper)
        tighten(&self->max_length, value, true);
    return lower || upper;
}

static void add_pattern(arena *memory, form *self, const char *pattern)
{
    string_list shared = self->patterns;
    self->patterns = (string_list){0};
    for (size_t i = 0; i < shared.count; i++)
        APPEND(memory, &self->patterns, shared.at[i]);
    if (!strings_have(&shared, pattern))
        APPEND(memory, &self->patterns, pattern);
}

bool form_restrict(arena *memory, form *self, const char *facet, const char *value)
{
    const char *word = trimmed(memory, value);
    if (strcmp(facet, "pattern") == 0) {
        add_pattern(memory, self, value);
    } else if (strcmp(facet, "whiteSpace") == 0) {
        self->space = *word == 'c' ? "collapse" : *word == 'r' ? "replace" : "keep";
    } else if (strcmp(facet, "minInclusive") == 0 || strcmp(facet, "minExclusive") == 0) {
        self->min = word;
        self->min_open = facet[3] == 'E';
    } else if (strcmp(facet, "maxInclusive") == 0 || strcmp(facet, "maxExclusive") == 0) {
        self->max = word;
        self->max_open = facet[3] == 'E';
    } else if (strcmp(facet, "totalDigits") == 0) {
        tighten(&self->total_digits, word, true);
    } else if (strcmp(facet, "fractionDigits") == 0) {
        tighten(&self->fraction_digits, word, true);
    } else {
        return restrict_length(self, facet, word);
    }
    return true;
}

bool form_is_bare(const form *self)
{
    return !self->except.count && !self->patterns.count && !self->min && !self->max &&
           !self->min_length && !self->max_length && !self->total_digits &&
           !self->fraction_digits && !self->item && !self->excluded;
}

bool form_is_text(const form *self)
{
    static const char *const types[] = {
        "string",   "anySimpleType", "normalizedString", "token", "language", "anyURI",
        "NMTOKEN",  "Name",          "NCName",           "ID",    "IDREF",    "ENTITY",
        "NMTOKENS", "IDREFS",        "ENTITIES"};
    return is_among(self->type, types, LENGTH_OF(types));
}

bool form_is_decimal(const form *self)
{
    static const char *const types[] = {"decimal", "integer", "long", "int", "short", "byte"};
    return is_among(self->type, types, LENGTH_OF(types)) || strstr(self->type, "Integer") ||
           strstr(self->type, "unsigned");
}

bool form_type_reads(const form *self, const char *text)
{
    /* Without a document, libxml2 refuses the types that refer to one. */
    if (strcmp(self->type, "QName") == 0 || strcmp(self->type, "NOTATION") == 0)
        return xmlValidateQName(BAD_CAST text, 1) == 0;
    const char *name = strcmp(self->type, "ENTITY") == 0     ? "NCName"
                       : strcmp(self->type, "ENTITIES") == 0 ? "NMTOKENS"
                                                             : self->type;
    xmlSchemaType *type = xmlSchemaGetPredefinedType(BAD_CAST name, BAD_CAST XSD_URI);
    xmlChar *collapsed = xmlSchemaCollapseString(BAD_CAST text);
    bool reads = type && xmlSchemaValidatePredefinedType(
                             type, collapsed ? collapsed : BAD_CAST text, NULL) == 0;
    xmlFree(collapsed);
    return reads;
}

int form_compare(const form *self, const char *a, const char *b)
{
    xmlSchemaType *type = xmlSchemaGetPredefinedType(BAD_CAST self->type, BAD_CAST XSD_URI);
    xmlSchemaVal *first = NULL, *second = NULL;
    xmlSchemaValidatePredefinedType(type, BAD_CAST a, &first);
    xmlSchemaValidatePredefinedType(type, BAD_CAST b, &second);
    int order = first && second ? xmlSchemaCompareValues(first, second) : UNORDERED;
    xmlSchemaFreeValue(first);
    xmlSchemaFreeValue(second);
    return order >= -1 && order <= 1 ? order : UNORDERED;
}

bool form_fits(const form *self, const char *facet, const char *value)
{
    static const char *const measured[] = {"hexBinary", "base64Binary", "QName", "NOTATION"};
    bool has_length = form_is_text(self) || is_among(self->type, measured, LENGTH_OF(measured));
    form count = form_of("nonNegativeInteger");
    if (strstr(facet, "clusive"))
        return !has_length && strcmp(self->type, "boolean") != 0 && form_type_reads(self, value);
    if (strstr(facet, "Digits"))
        return form_is_decimal(self) && form_type_reads(&count, value);
    return !strstr(facet, "ength") || (has_length && form_type_reads(&count, value));
}

const char *pattern_of_literal(arena *memory, const char *text)
{
    buffer out = {.memory = memory};
    for (; *text; text++) {
        buffer_add(&out, strchr("\\|.?*+(){}[]", *text) ? "\\" : "");
        buffer_put(&out, text, 1);
    }
    return buffer_text(&out);
}

value_class *value_of(arena *memory, form only)
{
    value_class *made = NEW(memory, value_class);
    APPEND(memory, &made->forms, only);
    return made;
}

void heading_inherit(arena *memory, heading *into, const heading *from)
{
    for (size_t i = 0; i < from->approximations.count; i++) {
        size_t known = 0;
        while (known < into->approximations.count &&
               into->approximations.at[known] != from->approximations.at[i])
            known++;
        if (known == into->approximations.count)
            APPEND(memory, &into->approximations, from->approximations.at[i]);
    }
}

static bool is_same_text(const char *a, const char *b)
{
    return a == b || (a && b && strcmp(a, b) == 0);
}

static bool are_same_texts(const string_list *a, const string_list *b)
{
    for (size_t i = 0; a->count == b->count && a->at != b->at && i < a->count; i++)
        if (strcmp(a->at[i], b->at[i]) != 0)
            return false;
    return a->count == b->count;
}

static bool is_same_form(const form *a, const form *b)
{
    return is_same_text(a->type, b->type) && is_same_text(a->space, b->space) &&
           are_same_texts(&a->literals, &b->literals) && are_same_texts(&a->except, &b->except) &&
           are_same_texts(&a->patterns, &b->patterns) && is_same_text(a->min, b->min) &&
           is_same_text(a->max, b->max) && a->min_open == b->min_open &&
           a->max_open == b->max_open && is_same_text(a->min_length, b->min_length) &&
           is_same_text(a->max_length, b->max_length) &&
           is_same_text(a->total_digits, b->total_digits) &&
           is_same_text(a->fraction_digits, b->fraction_digits) &&
           a->fifth_edition == b->fifth_edition && value_is_same(a->item, b->item) &&
           value_is_same(a->excluded, b->excluded);
}

bool value_is_same(const value_class *a, const value_class *b)
{
    if (a == b || !a || !b || a->forms.count != b->forms.count)
        return a == b;
    for (size_t i = 0; i < a->forms.count; i++)
        if (!is_same_form(&a->forms.at[i], &b->forms.at[i]))
            return false;
    return true;
}

void value_add(arena *memory, value_class *into, const value_class *from)
{
    size_t before = into->forms.count;
    for (size_t i = 0; i < from->forms.count; i++) {
        size_t known = 0;
        while (known < before && !is_same_form(&into->forms.at[known], &from->forms.at[i]))
            known++;
        if (known == before)
            APPEND(memory, &into->forms, from->forms.at[i]);
    }
    for (size_t i = 0; into->forms.count > before && i < from->keywords.count; i++)
        APPEND(memory, &into->keywords, from->keywords.at[i]);
    heading_inherit(memory, &into->head, &from->head);
}

value_class *value_copy(arena *memory, const value_class *from)
{
    value_class *made = NEW(memory, value_class);
    value_add(memory, made, from);
    return made;
}
