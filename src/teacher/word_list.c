/* SPDX-License-Identifier: MIT */
#include "teacher/word_list.h"

#include "base/file.h"

#include <iconv.h>
#include <string.h>

enum {
    LARGEST_LIST = 16 << 20
};

static const char *encoding_of(const hr_text *file)
{
    const unsigned char *bytes = (const unsigned char *)file->bytes;
    if (file->length < 2)
        return "UTF-8";
    if (file->length >= 4 && memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (file->length >= 4 && memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if ((bytes[0] == 0xff && bytes[1] == 0xfe) || bytes[1] == 0)
        return "UTF-16LE";
    return (bytes[0] == 0xfe && bytes[1] == 0xff) || bytes[0] == 0 ? "UTF-16BE" : "UTF-8";
}

static const char *decode(hr_pool *pool, const char *path, hr_text file)
{
    size_t room = 2 * file.length;
    char *text = hr_alloc(pool, room + 1, 1), *end = text;
    const char *encoding = encoding_of(&file);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (converter == (iconv_t)-1) /* NOLINT(performance-no-int-to-ptr): POSIX says so */
        hr_raise_errno(path, "decode");
    iconv(converter, &file.bytes, &file.length, &end, &room);
    iconv_close(converter);

    unsigned long line = 1;
    const char *at = text;
    for (; at < end && ((unsigned char)*at >= ' ' || (*at && strchr("\t\r\n", *at))); at++)
        line += *at == '\n';
    if (at < end || file.length)
        hr_raise_at(HR_ERR_SYNTAX, path, line, 0, "this is not text in %s: save the file as UTF-8",
                    encoding);
    return strncmp(text, "\xef\xbb\xbf", 3) == 0 ? text + 3 : text;
}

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
    return decode(pool, path, hr_file_read(pool, path, LARGEST_LIST));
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
