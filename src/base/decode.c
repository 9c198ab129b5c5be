/* SPDX-License-Identifier: MIT */
#include "base/decode.h"

#include <iconv.h>
#include <string.h>

/* Text has no NUL, so a zero byte gives UTF-16 away as well as a byte-order mark does. */
static const char *wide_encoding(const char *bytes, size_t length)
{
    if (length < 2)
        return NULL;
    if (length >= 4 && memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (length >= 4 && memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

static hr_text convert(hr_pool *pool, const char *label, const char *encoding, const char *bytes,
                       size_t length)
{
    size_t room = length / 2 * 3 + 1, unused = room;
    char *in = hr_copy(pool, bytes, length, 1), *start = hr_alloc(pool, room, 1), *out = start;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        hr_raise_errno(label, "decode");
    size_t result = iconv(converter, &in, &length, &out, &unused);
    iconv_close(converter);
    if (result == (size_t)-1) {
        unsigned long line = 1;
        for (const char *at = start; at < out; at++)
            line += *at == '\n';
        hr_raise_at(HR_ERR_SYNTAX, label, line, 0, "this is not text in %s: save the file as UTF-8",
                    encoding);
    }
    return (hr_text){pool, start, room - unused, room};
}

hr_text hr_text_decode(hr_pool *pool, const char *label, const char *bytes, size_t length)
{
    const char *encoding = wide_encoding(bytes, length);
    hr_text text = encoding ? convert(pool, label, encoding, bytes, length)
                            : (hr_text){pool, hr_strndup(pool, bytes, length), length, length + 1};
    if (strncmp(text.bytes, "\xef\xbb\xbf", 3) == 0)
        text = (hr_text){pool, text.bytes + 3, text.length - 3, text.capacity - 3};
    return text;
}
