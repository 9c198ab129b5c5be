/* SPDX-License-Identifier: MIT */
#include "infer/vocabulary/complaints.h"

#include "base/hash.h"
#include "xml/preorder.h"
#include "xml/write.h"

#include <string.h>

enum {
    SHORTEST_ECHO = 8
};

static bool is_word_byte(char byte)
{
    return ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || (byte >= '0' && byte <= '9') ||
           byte == '_' || byte == '-';
}

/* The first place, from `at` on, where the word stands by itself in the line; or NULL. */
static const char *find_word(const char *line, const char *at, const char *word)
{
    size_t length = strlen(word);
    for (; length && (at = strstr(at, word)); at++)
        if ((at == line || !is_word_byte(at[-1])) && !is_word_byte(at[length]))
            return at;
    return NULL;
}

static const char *replace_word(hr_pool *pool, const char *line, const char *from, const char *to)
{
    hr_text out = {.pool = pool};
    const char *at = line;
    for (const char *found; (found = find_word(line, at, from)); at = found + strlen(from)) {
        hr_text_append(&out, at, (size_t)(found - at));
        hr_text_add(&out, to);
    }
    hr_text_add(&out, at);
    return out.bytes;
}

/* Keeps the words that begin with a letter, with one blank between them. */
static const char *words_of(hr_pool *pool, const char *line)
{
    hr_text out = {.pool = pool};
    while (*line) {
        size_t length = 0;
        while (is_word_byte(line[length]))
            length++;
        if (length && !strchr("0123456789-", *line))
            hr_text_printf(&out, "%s%.*s", out.length ? " " : "", (int)length, line);
        line += length ? length : 1;
    }
    return hr_text_string(&out);
}

hr_strings hr_values_in(hr_pool *pool, const hr_node *document)
{
    hr_preorder nodes = hr_preorder_of(pool, document);
    hr_strings values = {0};
    hr_map met = {0};
    HR_EACH (i, &nodes) {
        const char *text = nodes.at[i].node->text;
        if (text && *text && hr_map_add(pool, &met, hr_hash_string(text)))
            HR_PUSH(pool, &values, text);
    }
    return values;
}

static hr_complaints as_set(hr_strings lines)
{
    hr_complaints complaints = {.lines = {lines.at, 0, 0}};
    hr_sort(lines.at, lines.count, sizeof *lines.at, hr_compare_strings);
    HR_EACH (i, &lines) {
        size_t kept = complaints.lines.count;
        if (!*lines.at[i] || (kept && strcmp(lines.at[kept - 1], lines.at[i]) == 0))
            continue;
        complaints.hash = hr_hash_mix(complaints.hash, hr_hash_string(lines.at[i]));
        lines.at[complaints.lines.count++] = lines.at[i];
    }
    return complaints;
}

static int longest_first(const void *first, const void *second)
{
    size_t a = strlen(*(const char *const *)first), b = strlen(*(const char *const *)second);
    return a != b ? (a < b ? 1 : -1) : hr_compare_strings(first, second);
}

hr_complaints hr_complaints_about(hr_oracle *oracle, hr_pool *pool, const hr_node *document)
{
    const char *said = hr_oracle_complaints(oracle, pool, document);
    if (!*said)
        return (hr_complaints){.accepted = hr_oracle_accepts(oracle, document)};
    const char *text = hr_xml_string(pool, document);
    hr_strings values = hr_values_in(pool, document), lines = {0};
    hr_sort(values.at, values.count, sizeof *values.at, longest_first);
    for (size_t length; *(said += strspn(said, " \t\r\n")); said += length) {
        length = strcspn(said, "\r\n");
        const char *line = hr_strndup(pool, said, length);
        if (length >= SHORTEST_ECHO && strstr(text, line))
            continue;
        HR_EACH (i, &values)
            line = replace_word(pool, line, values.at[i], " ");
        HR_PUSH(pool, &lines, words_of(pool, line));
    }
    return as_set(lines);
}

static bool is_joint(char byte)
{
    return byte == '-' || byte == '_' || byte == ' ';
}

static bool begins_with_word(const char *at, const char *word)
{
    for (; *word && (*at == *word || (is_joint(*at) && is_joint(*word))); word++)
        at++;
    return !*word && (!*at || is_joint(*at));
}

bool hr_complaints_mention(const hr_complaints *complaints, const char *word)
{
    const char *colon = strrchr(word, ':');
    HR_EACH (i, &complaints->lines)
        for (const char *line = complaints->lines.at[i], *at = line; *at; at++)
            if ((at == line || is_joint(at[-1])) && begins_with_word(at, colon ? colon + 1 : word))
                return true;
    return false;
}

bool hr_complaints_repeat(hr_pool *pool, const hr_complaints *complaints,
                          const hr_complaints *other)
{
    HR_EACH (i, &other->lines)
        for (const char *at = other->lines.at[i]; *(at += strspn(at, " ")); at += strcspn(at, " "))
            if (!hr_complaints_mention(complaints, hr_strndup(pool, at, strcspn(at, " "))))
                return false;
    return true;
}

hr_complaints hr_complaints_without(hr_pool *pool, const hr_complaints *complaints,
                                    const hr_complaints *other)
{
    hr_strings lines = {0};
    HR_EACH (i, &complaints->lines)
        if (!hr_strings_contain(&other->lines, complaints->lines.at[i]))
            HR_PUSH(pool, &lines, complaints->lines.at[i]);
    return as_set(lines);
}

hr_complaints hr_complaints_renamed(hr_pool *pool, const hr_complaints *complaints,
                                    const char *from, const char *to)
{
    hr_strings lines = {0};
    HR_EACH (i, &complaints->lines)
        HR_PUSH(pool, &lines,
                words_of(pool, replace_word(pool, complaints->lines.at[i], from, to)));
    hr_complaints renamed = as_set(lines);
    renamed.accepted = complaints->accepted;
    return renamed;
}
