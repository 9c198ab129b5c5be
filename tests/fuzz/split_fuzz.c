/* SPDX-License-Identifier: MIT */
/* Any line is refused, or gives words that survive being quoted and split again. */
/* NOLINTBEGIN(bugprone-suspicious-include): a plugin is no part of the library that is linked */
#include "../../plugins/command/split.c"
#include "../../plugins/common/arena.c"
/* NOLINTEND(bugprone-suspicious-include) */

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static const char *quote_words(arena *memory, const string_list *words)
{
    buffer line = {.memory = memory};
    for (size_t i = 0; i < words->count; i++) {
        buffer_add(&line, " '");
        for (const char *at = words->at[i]; *at; at++)
            buffer_put(&line, *at == '\'' ? "'\\''" : at, *at == '\'' ? 4 : 1);
        buffer_add(&line, "'");
    }
    return buffer_text(&line);
}

static bool survives(arena *memory, const char *line)
{
    string_list words = {0}, again = {0};
    if (split_words(memory, line, &words))
        return true;
    bool same =
        !split_words(memory, quote_words(memory, &words), &again) && again.count == words.count;
    for (size_t i = 0; same && i < words.count; i++)
        same = strcmp(words.at[i], again.at[i]) == 0;
    return same;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    jmp_buf escape;
    if (setjmp(escape))
        abort();
    arena memory = {.escape = &escape};
    /* Outside the arena, where reading past its end is noticed. */
    char *line = strndup(length ? (const char *)bytes : "", length);
    bool fine = !line || survives(&memory, line);
    free(line);
    arena_free(&memory);
    if (!fine)
        abort();
    return 0;
}
