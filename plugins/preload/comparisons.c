/* SPDX-License-Identifier: MIT */
/* Logs what a made-up word is compared with, as AFL++'s libtokencap and CmpLog do for a fuzzer. A
 * program that meets a name that it does not know compares it with all those that it does.
 *
 * The comparisons are written out here rather than passed on, because libxml2 and GLib may be
 * loaded where dlsym cannot see them. No verdict is ever taken from a run with this library. */
#include "confine.h"

#include <errno.h>
#include <fcntl.h>
#include <libxml/tree.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_WORD = 128,
    MOST_LINES = 20000
};

static const char *marker, *log_path;
static size_t marker_length;
static atomic_uint lines;

__attribute__((constructor)) static void begin(void)
{
    const char *word = getenv(PRELOAD_MARKER);
    log_path = getenv(PRELOAD_LOG);
    confine_environment();
    marker_length = word ? strlen(word) : 0;
    marker = log_path && marker_length ? word : NULL;
}

static int fold(char byte)
{
    return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : (unsigned char)byte;
}

static int compare(const char *a, const char *b, size_t most, bool folding)
{
    for (size_t i = 0; i < most; i++) {
        int difference =
            folding ? fold(a[i]) - fold(b[i]) : (unsigned char)a[i] - (unsigned char)b[i];
        if (difference || !a[i])
            return difference;
    }
    return 0;
}

/* Where the marker stands in a short text, or NULL. */
static const char *find_marker(const char *text, size_t most)
{
    for (size_t i = 0; i + marker_length <= most && i < LONGEST_WORD && text[i]; i++)
        if (compare(text + i, marker, marker_length, true) == 0)
            return text + i;
    return NULL;
}

/* The file is opened each time, since the program may close descriptors that it does not know. */
static void write_line(const char *before, const char *word, size_t most, const char *after)
{
    char line[3 * LONGEST_WORD + 1];
    size_t length = strnlen(word, most < LONGEST_WORD ? most : LONGEST_WORD), used = 0;
    if (!length || length == LONGEST_WORD || memchr(word, '\n', length) ||
        marker_length >= LONGEST_WORD || lines++ >= MOST_LINES)
        return;
    while (*before)
        line[used++] = *before++;
    memcpy(line + used, word, length);
    for (used += length; *after;)
        line[used++] = *after++;
    line[used++] = '\n';
    int error = errno, log = open(log_path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (log >= 0) {
        if (write(log, line, used) < 0)
            lines = MOST_LINES;
        close(log);
    }
    errno = error;
}

/* Whether the first `most` bytes are those of the marker, or hold it. A single byte says nothing.
 */
static bool is_marked(const char *text, size_t most)
{
    return most < marker_length ? most > 1 && compare(text, marker, most, true) == 0
                                : find_marker(text, most) != NULL;
}

/* A comparison of a limited length may be a test for a prefix, so the word is also logged with the
 * marker after it. */
static void note(const char *a, const char *b, size_t most)
{
    if (!marker || !a || !b)
        return;
    bool first = is_marked(a, most);
    if (first == is_marked(b, most))
        return;
    const char *word = first ? b : a;
    write_line("", word, most, "");
    if (most <= LONGEST_WORD && strnlen(word, most) == most)
        write_line("", word, most, marker);
}

static int compare_strings(const char *a, const char *b, size_t most, bool folding)
{
    note(a, b, most);
    return a && b ? compare(a, b, most, folding) : (a != NULL) - (b != NULL);
}

static int compare_bytes(const char *a, const char *b, size_t length)
{
    note(a, b, length);
    for (size_t i = 0; i < length; i++)
        if (a[i] != b[i])
            return (unsigned char)a[i] - (unsigned char)b[i];
    return 0;
}

static size_t at_least_zero(int length)
{
    return length > 0 ? (size_t)length : 0;
}

#define PAIR const char *a, const char *b
#define COMPARISON(name, parameters, result)                                                       \
    HOOK(int, name, parameters)                                                                    \
    {                                                                                              \
        return result;                                                                             \
    }

COMPARISON(strcmp, (PAIR), compare_strings(a, b, SIZE_MAX, false))
COMPARISON(strcasecmp, (PAIR), compare_strings(a, b, SIZE_MAX, true))
COMPARISON(strncmp, (PAIR, size_t most), compare_strings(a, b, most, false))
COMPARISON(strncasecmp, (PAIR, size_t most), compare_strings(a, b, most, true))
COMPARISON(memcmp, (PAIR, size_t length), compare_bytes(a, b, length))
COMPARISON(bcmp, (PAIR, size_t length), compare_bytes(a, b, length))

COMPARISON(xmlStrEqual, (PAIR), compare_strings(a, b, SIZE_MAX, false) == 0)
COMPARISON(xmlStrcmp, (PAIR), compare_strings(a, b, SIZE_MAX, false))
COMPARISON(xmlStrcasecmp, (PAIR), compare_strings(a, b, SIZE_MAX, true))
COMPARISON(xmlStrncmp, (PAIR, int most), compare_strings(a, b, at_least_zero(most), false))
COMPARISON(xmlStrncasecmp, (PAIR, int most), compare_strings(a, b, at_least_zero(most), true))

/* GLib's other comparisons end in strcmp. */
COMPARISON(g_ascii_strcasecmp, (PAIR), compare_strings(a, b, SIZE_MAX, true))
COMPARISON(g_ascii_strncasecmp, (PAIR, size_t most), compare_strings(a, b, most, true))

HOOK(int, g_str_has_prefix, (const char *text, const char *prefix))
{
    if (!text || !prefix)
        return false;
    if (marker && is_marked(text, SIZE_MAX) && !is_marked(prefix, SIZE_MAX)) {
        write_line("", prefix, SIZE_MAX, "");
        write_line("", prefix, SIZE_MAX, marker);
    }
    return compare(text, prefix, strlen(prefix), false) == 0;
}

HOOK(int, g_str_has_suffix, (const char *text, const char *suffix))
{
    if (!text || !suffix)
        return false;
    if (marker && is_marked(text, SIZE_MAX) && !is_marked(suffix, SIZE_MAX))
        write_line(marker, suffix, SIZE_MAX, "");
    size_t length = strlen(text), wanted = strlen(suffix);
    return length >= wanted && compare(text + length - wanted, suffix, wanted, false) == 0;
}

/* libxml2 looks for an attribute without a call that can be hooked, so the search itself is. */
static void note_attributes(const xmlNode *element, const char *name)
{
    if (element && element->type == XML_ELEMENT_NODE)
        for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next)
            note((const char *)attribute->name, name, SIZE_MAX);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): parameter lists take none */
#define LOOKUP(function, parameters, arguments)                                                    \
    HOOK(void *, function, parameters)                                                             \
    {                                                                                              \
        NEXT(function);                                                                            \
        note_attributes(element, name);                                                            \
        return next ? next arguments : NULL;                                                       \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
#define NAMED const xmlNode *element, const char *name

LOOKUP(xmlGetProp, (NAMED), (element, name))
LOOKUP(xmlHasProp, (NAMED), (element, name))
LOOKUP(xmlGetNoNsProp, (NAMED), (element, name))
LOOKUP(xmlGetNsProp, (NAMED, const char *uri), (element, name, uri))
LOOKUP(xmlHasNsProp, (NAMED, const char *uri), (element, name, uri))
