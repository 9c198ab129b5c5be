/* SPDX-License-Identifier: MIT */
#include "automaton/timbuk.h"

#include <iconv.h>
#include <string.h>

/* A Timbuk file starts with an ASCII character, so a zero byte gives UTF-16 away as well as a
 * byte-order mark does. */
static const char *wide_encoding(const char *bytes, size_t length)
{
    if (length < 2)
        return NULL;
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

static hr_text from_utf16(hr_pool *pool, const char *label, const char *encoding, const char *bytes,
                          size_t length)
{
    size_t room = length / 2 * 3 + 1, unused = room;
    char *in = hr_copy(pool, bytes, length, 1), *start = hr_alloc(pool, room, 1), *out = start;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        hr_raise_errno(label, "convert from UTF-16");
    size_t result = iconv(converter, &in, &length, &out, &unused);
    iconv_close(converter);
    if (result == (size_t)-1)
        hr_raise_at(HR_ERR_SYNTAX, label, 0, 0, "this is not text in UTF-8 or in valid UTF-16");
    return (hr_text){pool, start, room - unused, room};
}

hr_text hr_timbuk_decode(hr_pool *pool, const char *label, const char *bytes, size_t length)
{
    if (length > HR_TIMBUK_MAX_BYTES)
        hr_raise_at(HR_ERR_LIMIT, label, 0, 0, "a Timbuk file may have %zu MB at most",
                    HR_TIMBUK_MAX_BYTES >> 20);
    const char *encoding = wide_encoding(bytes, length);
    hr_text text = encoding ? from_utf16(pool, label, encoding, bytes, length)
                            : (hr_text){pool, hr_strndup(pool, bytes, length), length, length + 1};
    if (strncmp(text.bytes, "\xef\xbb\xbf", 3) == 0)
        text = (hr_text){pool, text.bytes + 3, text.length - 3, text.capacity - 3};
    return text;
}
