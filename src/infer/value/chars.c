/* SPDX-License-Identifier: MIT */
#include "infer/value/chars.h"

#include "value/regex/char_set.h"
#include "value/regex/regex.h"
#include "value/regex/regex_sample.h"

#include <string.h>

enum {
    ASCII_CHARS = 98
};

/* Letters in lower, upper and no case, a digit, a symbol, a quotation mark, a space, and a mark
 * that names may hold. The editions of XML and of Unicode agree on all of them. */
static const uint32_t foreign[] = {0xE9, 0xC9, 0x4E2D, 0x663, 0xD7, 0xAB, 0xA0, 0xB7};

/* Escapes, each with the foreign test characters and the ASCII ranges that it has. */
static const struct escape {
    const char *text;
    unsigned foreign;
    const char *ranges;
} escapes[] = {
    {"", 0x00, ""},
    {"\\d", 0x08, "09"},
    {"\\w", 0x1F, "09azAZ$$++<>^^``||~~"},
    {"\\i", 0x07, "azAZ__::"},
    {"\\c", 0x8F, "09azAZ__::-."},
    {"\\p{L}", 0x07, "azAZ"},
    {"\\p{L}\\d", 0x0F, "09azAZ"},
    {"\\p{Ll}", 0x01, "az"},
    {"\\p{Lu}", 0x02, "AZ"},
    {"\\p{Ll}\\d", 0x09, "09az"},
    {"\\p{Lu}\\d", 0x0A, "09AZ"},
    {"\\p{Z}", 0x40, "  "},
};

uint32_t hr_test_char(size_t number)
{
    return number < ASCII_CHARS ? (uint32_t)hr_ascii_chars[number] : foreign[number - ASCII_CHARS];
}

size_t hr_test_char_number(uint32_t c)
{
    const char *found = c < 0x7F ? memchr(hr_ascii_chars, (int)c, ASCII_CHARS) : NULL;
    if (found)
        return (size_t)(found - hr_ascii_chars);
    for (size_t i = 0; i < HR_COUNT(foreign); i++)
        if (foreign[i] == c)
            return ASCII_CHARS + i;
    return ASCII_CHARS + (!hr_char_in_names(c, false) ? 4 : c < 0x590 ? 0 : 2);
}

void hr_chars_add_range(hr_chars *chars, uint32_t first, uint32_t last)
{
    for (uint32_t c = first; c <= last; c++)
        hr_chars_add(chars, hr_test_char_number(c));
}

size_t hr_chars_count(hr_chars chars)
{
    return (size_t)__builtin_popcountll(chars.bits[0]) +
           (size_t)__builtin_popcountll(chars.bits[1]);
}

static hr_chars without(hr_chars a, hr_chars b)
{
    return (hr_chars){{a.bits[0] & ~b.bits[0], a.bits[1] & ~b.bits[1]}};
}

static bool has_char(hr_chars chars, uint32_t c)
{
    return hr_chars_have(chars, hr_test_char_number(c));
}

/* What goes between the brackets: ranges of digits and letters, then the rest one by one. */
static void write_members(hr_text *out, hr_chars chars)
{
    for (const char *ends = "09azAZ"; *ends; ends += 2) {
        for (char c = ends[0]; c <= ends[1]; c++) {
            char first = c;
            if (!has_char(chars, (uint32_t)c))
                continue;
            while (c < ends[1] && has_char(chars, (uint32_t)c + 1))
                c++;
            hr_text_char(out, first);
            if (c > first)
                hr_text_printf(out, c > first + 1 ? "-%c" : "%c", c);
        }
    }
    bool spaces = has_char(chars, ' ') && has_char(chars, '\t') && has_char(chars, '\n') &&
                  has_char(chars, '\r');
    for (size_t i = 62; i < HR_TEST_CHARS; i++)
        if (hr_chars_have(chars, i) && !(spaces && hr_char_is_space(hr_test_char(i))))
            hr_regex_quote_in_class(out, hr_test_char(i));
    hr_text_add(out, spaces ? "\\s" : "");
}

static hr_chars chars_of_escape(const struct escape *escape)
{
    hr_chars chars = {{0}};
    for (const char *range = escape->ranges; *range; range += 2)
        hr_chars_add_range(&chars, (uint32_t)range[0], (uint32_t)range[1]);
    for (size_t i = 0; i < HR_COUNT(foreign); i++)
        if (escape->foreign >> i & 1)
            hr_chars_add(&chars, ASCII_CHARS + i);
    return chars;
}

/* The set, or with `negated` its complement, as the escape with additions and subtractions. */
static const char *class_around(hr_pool *pool, hr_chars chars, const struct escape *escape,
                                bool negated)
{
    hr_chars base = chars_of_escape(escape);
    hr_chars added = without(chars, base), removed = without(base, chars);
    if (negated && hr_chars_count(removed))
        return NULL;
    if (!negated && *escape->text && !strchr(escape->text + 1, '\\') && hr_chars_equal(base, chars))
        return escape->text;
    hr_text text = {.pool = pool};
    hr_text_printf(&text, "[%s%s", negated ? "^" : "", escape->text);
    write_members(&text, added);
    if (hr_chars_count(removed)) {
        hr_text_add(&text, "-[");
        write_members(&text, removed);
        hr_text_char(&text, ']');
    }
    hr_text_char(&text, ']');
    return text.bytes;
}

static unsigned foreign_part(hr_chars chars)
{
    return (unsigned)(chars.bits[1] >> (ASCII_CHARS - 64));
}

const char *hr_chars_atom(hr_pool *pool, hr_chars chars)
{
    static const char *const plainer[][2] = {
        {"[^]", "[\\s\\S]"}, {"[^\\n\\r]", "."}, {"[^\\s]", "\\S"}, {"[\\s]", "\\s"}};
    hr_chars all = {{UINT64_MAX, ((uint64_t)1 << (HR_TEST_CHARS - 64)) - 1}};
    for (size_t i = 0; hr_chars_count(chars) == 1 && i < ASCII_CHARS; i++) {
        if (hr_chars_have(chars, i)) {
            hr_text text = {.pool = pool};
            hr_regex_quote(&text, (char[]){hr_ascii_chars[i], 0});
            return text.bytes;
        }
    }
    const char *best = NULL;
    for (size_t i = 0; i < 2 * HR_COUNT(escapes); i++) {
        hr_chars listed = i % 2 ? without(all, chars) : chars;
        const char *atom = foreign_part(listed) == escapes[i / 2].foreign
                               ? class_around(pool, listed, &escapes[i / 2], i % 2)
                               : NULL;
        best = atom && (!best || strlen(atom) < strlen(best)) ? atom : best;
    }
    bool most = __builtin_popcount(foreign_part(chars)) > 4;
    best = best ? best : class_around(pool, most ? without(all, chars) : chars, escapes, most);
    for (size_t i = 0; i < HR_COUNT(plainer); i++)
        if (strcmp(best, plainer[i][0]) == 0)
            return plainer[i][1];
    return best;
}

void hr_write_counted(hr_text *out, const char *atom, size_t min, size_t max)
{
    hr_text_add(out, atom);
    if (max == SIZE_MAX)
        min < 2 ? hr_text_char(out, min ? '+' : '*') : hr_text_printf(out, "{%zu,}", min);
    else if (max == 1)
        hr_text_add(out, min ? "" : "?");
    else if (min != max)
        hr_text_printf(out, "{%zu,%zu}", min, max);
    else if (min == 2 && !atom[1])
        hr_text_add(out, atom);
    else
        hr_text_printf(out, "{%zu}", min);
}
