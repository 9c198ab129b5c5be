/* SPDX-License-Identifier: MIT */
#include "split.h"

#include <stdbool.h>
#include <string.h>

static const char blanks[] = " \t\r\n";

/* Passing one of these to the program as an argument is never what was meant. */
static bool is_shell_operator(const char *word)
{
    return strchr("|&;<>", *word) || (*word >= '0' && *word <= '9' && word[1] == '>');
}

/* Returns the end of the quoted part, or NULL if it has none. */
static const char *read_quoted(buffer *word, const char *at)
{
    char quote = *at++;
    for (; *at && *at != quote; at++) {
        bool escaped = quote == '"' && *at == '\\' && at[1] && strchr("\"\\$`\n", at[1]);
        at += escaped;
        if (!escaped || *at != '\n')
            buffer_put(word, at, 1);
    }
    return *at ? at + 1 : NULL;
}

static const char *read_word(buffer *word, const char *at)
{
    while (at && *at && !strchr(blanks, *at)) {
        if (*at == '\'' || *at == '"') {
            at = read_quoted(word, at);
            continue;
        }
        at += *at == '\\' && at[1];
        if (*at != '\n')
            buffer_put(word, at, 1);
        at++;
    }
    return at;
}

const char *split_words(arena *memory, const char *line, string_list *words)
{
    for (const char *at = line; *(at += strspn(at, blanks));) {
        if (at[0] == '\\' && at[1] == '\n') {
            at += 2;
            continue;
        }
        if (is_shell_operator(at))
            return arena_format(memory,
                                "'%.*s' needs a shell, and none is used: quote it, or write "
                                "sh -c 'SCRIPT' {} and call the file \"$0\" in the script",
                                (int)strcspn(at, blanks), at);
        buffer word = {.memory = memory};
        if (!(at = read_word(&word, at)))
            return "a quote is not closed";
        APPEND(memory, words, buffer_text(&word));
    }
    return words->count && *words->at[0] ? NULL : "it names no program";
}
