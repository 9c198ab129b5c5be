/* SPDX-License-Identifier: MIT */
/* Finding values of a type: guess from its base, bounds, lengths and patterns, then check. */
#include "datatype.h"
#include "regex_sample.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    ENOUGH_VALUES = 8,
    GUESSES = 12,
    PATTERN_GUESSES = 200,
    MAX_VALUE_LENGTH = 1 << 14
};

static const char *const bound_names[] = {"minInclusive", "maxInclusive", "minExclusive",
                                          "maxExclusive"};

static bool is_known(const datatype *type, const char *value)
{
    for (size_t i = 0; i < type->values.count; i++)
        if (strcmp(type->values.at[i], value) == 0)
            return true;
    return false;
}

static void offer(arena *memory, datatype *type, const char *value)
{
    if (value && !is_known(type, value) && datatype_accepts(memory, type, value))
        APPEND(memory, &type->values, value);
}

static bool has_enough(const datatype *type)
{
    return type->values.count >= type->kinds + ENOUGH_VALUES;
}

/* One unit if that is allowed, since an empty value shows nothing. */
static size_t least_length(const datatype *type)
{
    size_t length = datatype_count(type, "length", datatype_count(type, "minLength", 1));
    if (length == 0)
        length = datatype_count(type, "length", 1);
    if (datatype_count(type, "maxLength", 1) == 0)
        length = 0;
    return length < MAX_VALUE_LENGTH ? length : MAX_VALUE_LENGTH;
}

/* The number in bijective base 26, padded to the length. */
static char *letters(arena *memory, size_t number, size_t length)
{
    char *text = arena_take(memory, length + 16);
    size_t used = 0;
    for (number++; number && length; number = (number - 1) / 26)
        text[used++] = (char)('a' + (number - 1) % 26);
    for (; used < length; used++)
        text[used] = 'x';
    return text;
}

static bool is_one_of(const char *base, const char *names)
{
    const char *found = strstr(names, base);
    while (found && (found[-1] != ' ' || found[strlen(base)] != ' '))
        found = strstr(found + 1, base);
    return found != NULL;
}

static bool is_numeric(const char *base)
{
    return is_one_of(base, " decimal float double integer long int short byte unsignedLong "
                           "unsignedInt unsignedShort unsignedByte positiveInteger "
                           "negativeInteger nonNegativeInteger nonPositiveInteger ");
}

static const char *calendar_guess(arena *memory, const char *base, size_t number)
{
    static const struct {
        const char *base, *before, *after;
    } forms[] = {{"date", "2001-02-", ""},    {"dateTime", "2001-02-", "T04:05:06"},
                 {"time", "04:05:", ""},      {"gYear", "20", ""},
                 {"gYearMonth", "20", "-02"}, {"gMonth", "--", ""},
                 {"gMonthDay", "--02-", ""},  {"gDay", "---", ""},
                 {"duration", "P", "D"}};
    for (size_t i = 0; i < LENGTH_OF(forms); i++)
        if (strcmp(base, forms[i].base) == 0)
            return arena_format(memory, "%s%0*zu%s", forms[i].before,
                                *base == 'd' && base[1] == 'u' ? 1 : 2, number + 1, forms[i].after);
    return NULL;
}

static const char *binary_guess(arena *memory, bool hex, size_t number, size_t octets)
{
    size_t digits = hex ? 2 * octets : (4 * octets + 2) / 3;
    char *text = arena_take(memory, digits + 4);
    memset(text, hex ? '0' : 'A', digits);
    if (digits)
        text[0] = "123456789abcdef"[number % 15];
    for (; !hex && digits % 4; digits++)
        text[digits] = '=';
    return text;
}

static const char *list_guess(arena *memory, const datatype *type, size_t number)
{
    size_t count = type->sequence.count ? type->sequence.count : least_length(type);
    buffer out = {.memory = memory};
    for (size_t i = 0; i < count; i++) {
        datatype *item = type->sequence.count ? type->sequence.at[i] : type->item;
        const char *word =
            item ? datatype_value(memory, item, number + i) : letters(memory, number + i, 1);
        buffer_add(&out, i ? " " : "");
        buffer_add(&out, word ? word : "");
    }
    return buffer_text(&out);
}

/* The number'th value that the base and the lengths suggest. */
static const char *plain_guess(arena *memory, const datatype *type, size_t number)
{
    const char *base = type->base;
    if (type->members.count)
        return datatype_value(memory, type->members.at[0], number);
    if (type->item || is_one_of(base, " NMTOKENS IDREFS "))
        return list_guess(memory, type, number);
    if (is_numeric(base)) {
        bool negative = is_one_of(base, " negativeInteger nonPositiveInteger ");
        return arena_format(memory, "%s%zu", negative ? "-" : "", number + 1);
    }
    if (strcmp(base, "boolean") == 0)
        return number % 2 ? "false" : "true";
    if (strcmp(base, "language") == 0 && number < 2 && least_length(type) <= 2)
        return number ? "de" : "en";
    if (is_one_of(base, " hexBinary base64Binary "))
        return binary_guess(memory, *base == 'h', number, least_length(type));
    const char *date = calendar_guess(memory, base, number);
    return date ? date : letters(memory, number, least_length(type));
}

/* The text with `change` added to its `which`th run of digits, or NULL if it has no such run. */
static const char *shifted(arena *memory, const char *text, size_t which, long long change)
{
    const char *digits = "0123456789", *run = text + strcspn(text, digits);
    for (; which && *run; which--) {
        run += strspn(run, digits);
        run += strcspn(run, digits);
    }
    int width = (int)strspn(run, digits);
    if (!width || width > 18)
        return NULL;
    return arena_format(memory, "%.*s%0*lld%s", (int)(run - text), text, *run == '0' ? width : 1,
                        strtoll(run, NULL, 10) + change, run + width);
}

static void guess_near_bound(arena *memory, datatype *type, const char *bound)
{
    static const char *const tails[] = {".5", "5", ".1", "1", ".01", "01", ".001", "001"};
    offer(memory, type, bound);
    for (long long step = 1; step <= ENOUGH_VALUES && !has_enough(type); step++)
        for (size_t run = 0; run < 6; run++) {
            offer(memory, type, shifted(memory, bound, run, step));
            offer(memory, type, shifted(memory, bound, run, -step));
        }
    for (size_t i = 0; i < LENGTH_OF(tails) && !has_enough(type) && is_numeric(type->base); i++) {
        offer(memory, type, arena_format(memory, "%s%s", bound, tails[i]));
        offer(memory, type, arena_format(memory, "-%s%s", bound, tails[i]));
    }
}

static void guess_from_pattern(arena *memory, datatype *type, const char *expression)
{
    const regex_node *regex = regex_parse(memory, expression);
    size_t length = type->item ? 1 : least_length(type);
    for (unsigned variant = 0; variant < PATTERN_GUESSES && !has_enough(type); variant++)
        offer(memory, type, regex_sample(memory, regex, variant, length));
}

static void take_literals(arena *memory, datatype *type)
{
    datatype *rest = datatype_derive(memory, type);
    datatype_drop_facet(rest, "enumeration");
    for (size_t i = 0; i < type->facets.count; i++) {
        const hr_setting *facet = &type->facets.at[i];
        /* An inherited literal may break a later facet. */
        if (strcmp(facet->name, "enumeration") == 0 &&
            (!rest->facets.count || datatype_accepts(memory, rest, facet->value)))
            APPEND(memory, &type->values, facet->value);
    }
    type->kinds = type->values.count;
}

static void take_from_members(arena *memory, datatype *type)
{
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < type->members.count; i++) {
            datatype *member = type->members.at[i];
            const string_list *values = datatype_values(memory, member);
            size_t end = pass ? values->count : member->kinds;
            for (size_t k = pass ? member->kinds : 0; k < end && !(pass && has_enough(type)); k++)
                offer(memory, type, values->at[k]);
        }
        if (pass == 0)
            type->kinds = type->values.count;
    }
}

static void guess_values(arena *memory, datatype *type)
{
    offer(memory, type, type->usual);
    if (type->members.count)
        take_from_members(memory, type);
    if (type->item) {
        size_t kinds = datatype_values(memory, type->item)->count ? type->item->kinds : 0;
        for (size_t i = 0; i < kinds; i++)
            offer(memory, type, list_guess(memory, type, i));
        type->kinds = type->values.count;
    }
    for (size_t i = type->facets.count; i-- > 0;)
        if (strcmp(type->facets.at[i].name, "pattern") == 0)
            guess_from_pattern(memory, type, type->facets.at[i].value);
    for (size_t i = 0; i < GUESSES && !has_enough(type); i++)
        offer(memory, type, plain_guess(memory, type, i));
    for (size_t i = 0; i < LENGTH_OF(bound_names) && !has_enough(type) && type->base; i++)
        if (datatype_facet(type, bound_names[i]))
            guess_near_bound(memory, type, datatype_facet(type, bound_names[i]));
    if (!type->values.count)
        offer(memory, type, "");
    if (!type->kinds)
        type->kinds = type->values.count > 0;
}

const string_list *datatype_values(arena *memory, datatype *type)
{
    if (!type->explored) {
        type->explored = true;
        if (datatype_facet(type, "enumeration"))
            take_literals(memory, type);
        else
            guess_values(memory, type);
    }
    return &type->values;
}

const char *datatype_value(arena *memory, datatype *type, size_t number)
{
    const string_list *values = datatype_values(memory, type);
    if (!values->count)
        return NULL;
    /* A long run of keys needs more values than were looked for at first. */
    const char *expression = datatype_facet(type, "pattern");
    if (number >= values->count && has_enough(type) && !type->exhausted) {
        const regex_node *regex = expression ? regex_parse(memory, expression) : NULL;
        size_t wanted = 2 * number;
        for (unsigned i = 0; i < 8 * wanted && values->count <= wanted; i++)
            offer(memory, type,
                  regex ? regex_sample(memory, regex, i, least_length(type))
                        : plain_guess(memory, type, i));
        type->exhausted = values->count <= wanted;
    }
    return values->at[number % values->count];
}
