/* SPDX-License-Identifier: MIT */
/* Whether a string has a type. */
#include "datatype.h"

#include <libxml/xmlregexp.h>
#include <libxml/xmlschemastypes.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n"

struct compiled_facets {
    LIST(xmlRegexp *) patterns;
};

static void release_regexp(void *regexp)
{
    xmlRegFreeRegexp(regexp);
}

static bool matches_patterns(arena *memory, datatype *type, const char *text)
{
    if (!type->compiled) {
        type->compiled = NEW(memory, struct compiled_facets);
        for (size_t i = 0; i < type->facets.count; i++) {
            const hr_setting *facet = &type->facets.at[i];
            xmlRegexp *regexp = strcmp(facet->name, "pattern") == 0
                                    ? xmlRegexpCompile(BAD_CAST facet->value)
                                    : NULL;
            if (regexp)
                APPEND(memory, &type->compiled->patterns,
                       arena_own(memory, regexp, release_regexp));
        }
    }
    for (size_t i = 0; i < type->compiled->patterns.count; i++)
        if (xmlRegexpExec(type->compiled->patterns.at[i], BAD_CAST text) != 1)
            return false;
    return true;
}

static bool has_length(const datatype *type, size_t length)
{
    return length == datatype_count(type, "length", length) &&
           length >= datatype_count(type, "minLength", 0) &&
           length <= datatype_count(type, "maxLength", SIZE_MAX);
}

static size_t length_in_units(const char *base, const char *text)
{
    if (strcmp(base, "hexBinary") == 0)
        return strlen(text) / 2;
    if (strcmp(base, "base64Binary") == 0)
        return strcspn(text, "=") * 3 / 4;
    if (strcmp(base, "NMTOKENS") != 0 && strcmp(base, "IDREFS") != 0)
        return (size_t)xmlUTF8Strlen(BAD_CAST text);
    size_t words = 1;
    for (; *text; text++)
        words += *text == ' ';
    return words;
}

static bool has_digits(const datatype *type, const char *text)
{
    text += strspn(text, "+-0");
    size_t whole = strcspn(text, "."), fraction = text[whole] ? strlen(text + whole + 1) : 0;
    while (fraction && text[whole + fraction] == '0')
        fraction--;
    return whole + fraction <= datatype_count(type, "totalDigits", SIZE_MAX) &&
           fraction <= datatype_count(type, "fractionDigits", SIZE_MAX);
}

static bool within_bounds(const datatype *type, xmlSchemaType *builtin, xmlSchemaVal *value)
{
    static const struct {
        const char *name;
        int least, most; /* of the comparison with the bound */
    } bounds[] = {{"minInclusive", 0, 1},
                  {"minExclusive", 1, 1},
                  {"maxInclusive", -1, 0},
                  {"maxExclusive", -1, -1}};
    bool within = true;
    for (size_t i = 0; i < LENGTH_OF(bounds) && within && value; i++) {
        const char *text = datatype_facet(type, bounds[i].name);
        xmlSchemaVal *bound = NULL;
        if (text && xmlSchemaValidatePredefinedType(builtin, BAD_CAST text, &bound) == 0) {
            int order = xmlSchemaCompareValues(value, bound);
            within = order >= bounds[i].least && order <= bounds[i].most;
        }
        xmlSchemaFreeValue(bound);
    }
    return within;
}

static bool accepts_atom(const datatype *type, const char *text)
{
    xmlSchemaType *builtin = xmlSchemaGetPredefinedType(BAD_CAST type->base, BAD_CAST XSD_URI);
    if (!builtin)
        return false;
    xmlSchemaVal *value = NULL;
    bool accepted = xmlSchemaValidatePredefinedType(builtin, BAD_CAST text, &value) == 0 &&
                    within_bounds(type, builtin, value) && has_digits(type, text) &&
                    has_length(type, length_in_units(type->base, text));
    xmlSchemaFreeValue(value);
    return accepted;
}

static bool accepts_list(arena *memory, const datatype *type, const char *text)
{
    size_t items = 0;
    for (text += strspn(text, BLANKS); *text; text += strspn(text, BLANKS), items++) {
        size_t length = strcspn(text, BLANKS);
        if (!datatype_accepts(memory, type->item, arena_text(memory, text, length)))
            return false;
        text += length;
    }
    return has_length(type, items);
}

static bool is_listed(const datatype *type, const char *text)
{
    bool enumerated = false;
    for (size_t i = 0; i < type->facets.count; i++)
        if (strcmp(type->facets.at[i].name, "enumeration") == 0) {
            if (strcmp(type->facets.at[i].value, text) == 0)
                return true;
            enumerated = true;
        }
    return !enumerated;
}

bool datatype_accepts(arena *memory, datatype *type, const char *text)
{
    if (!is_listed(type, text) || !matches_patterns(memory, type, text) ||
        (type->except && datatype_accepts(memory, type->except, text)))
        return false;
    if (type->base)
        return accepts_atom(type, text);
    if (type->item)
        return accepts_list(memory, type, text);
    for (size_t i = 0; i < type->members.count; i++)
        if (datatype_accepts(memory, type->members.at[i], text))
            return true;
    return false;
}
