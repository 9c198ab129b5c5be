/* SPDX-License-Identifier: MIT */
#include "teacher/word_list.h"

#include "base/decode.h"
#include "base/file.h"
#include "value/regex/char_set.h"

#include <string.h>

enum {
    LARGEST_LIST = 16 << 20
};

static void add_line(hr_pool *pool, const char *at, hr_strings *words)
{
    for (;;) {
        at += strspn(at, " \t,;");
        if (!*at || *at == '\r' || *at == '\n')
            return;
        size_t quoted = *at == '"' ? strcspn(at + 1, "\"\r\n") : 0;
        bool closed = quoted && at[quoted + 1] == '"';
        size_t length = closed ? quoted : strcspn(at, " \t,;\r\n");
        HR_PUSH(pool, words, hr_strndup(pool, at + closed, length));
        at += length + (closed ? 2 : 0);
    }
}

const char *hr_text_file_read(hr_pool *pool, const char *path)
{
    hr_text file = hr_file_read(pool, path, LARGEST_LIST);
    hr_text text = hr_text_decode(pool, path, hr_text_string(&file), file.length);
    unsigned long line = 1;
    for (const char *at = text.bytes, *end = at + text.length; at < end;) {
        const char *start = at;
        uint32_t c = hr_char_next(&at, end);
        bool stray = c >= 0x80 && at == start + 1;
        if (stray || (c < ' ' && !hr_char_is_space(c)))
            hr_raise_at(HR_ERR_SYNTAX, path, line, 0,
                        "this is not text in UTF-8: save the file as UTF-8");
        line += c == '\n';
    }
    return text.bytes;
}

void hr_word_list_read(hr_pool *pool, const char *path, hr_strings *words)
{
    hr_pool *scratch = hr_pool_new(NULL);
    const char *line = hr_text_file_read(scratch, path);
    while (*line) {
        if (line[0] != '#' || !strchr(" \t\r\n", line[1]))
            add_line(pool, line, words);
        line += strcspn(line, "\r\n");
        line += strspn(line, "\r\n");
    }
    hr_pool_free(scratch);
}
