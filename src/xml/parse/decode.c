/* SPDX-License-Identifier: MIT */
/* One loop serves every encoding: it copies blocks while they hold only ordinary ASCII, and takes
 * anything else a character at a time. The compiler makes a copy of it for each. */
#include "xml/parse/decode.h"

#include "xml/parse/block.h"

#include <errno.h>

char *hr_put_utf8(char *out, uint32_t code)
{
    if (code < 0x80) {
        *out++ = (char)code;
        return out;
    }
    int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    *out++ = (char)(0xff80U >> more | code >> 6 * more);
    while (more--)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    return out;
}

/* Each of these sets `code`, perhaps to HR_NO_CHARACTER, and returns how many of the `left` bytes
 * it takes; 0 if they are too few to tell. */

static inline size_t next_in_utf8(const unsigned char *at, size_t left, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = *at < 0x80 ? *at : HR_NO_CHARACTER;
    if (*at < 0xc2 || *at > 0xf4)
        return 1;
    size_t length = *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : 4;
    if (left < length)
        return 0;
    uint32_t sum = *at & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return 1;
        sum = sum << 6 | (at[i] & 0x3fU);
    }
    *code = sum < least[length] ? HR_NO_CHARACTER : sum;
    return length;
}

static inline uint32_t unit_at(const unsigned char *at, bool big_endian)
{
    return (uint32_t)at[big_endian] | (uint32_t)at[!big_endian] << 8;
}

static inline size_t next_in_utf16(const unsigned char *at, size_t left, bool big_endian,
                                   uint32_t *code)
{
    if (left < 2)
        return 0;
    *code = unit_at(at, big_endian);
    if ((*code & 0xfc00) != 0xd800)
        return 2;
    if (left < 4)
        return 0;
    uint32_t low = unit_at(at + 2, big_endian);
    *code = (low & 0xfc00) == 0xdc00 ? 0x10000 + ((*code & 0x3ff) << 10 | (low & 0x3ff))
                                     : HR_NO_CHARACTER;
    return 4;
}

static inline __attribute__((always_inline)) size_t next_character(const hr_decoder *decoder,
                                                                   hr_encoding encoding,
                                                                   const char *bytes,
                                                                   const char *end, uint32_t *code)
{
    const unsigned char *at = (const unsigned char *)bytes;
    size_t left = (size_t)(end - bytes);
    bool big = decoder->big_endian;
    *code = HR_NO_CHARACTER;
    if (!left)
        return 0;
    if (encoding == HR_ENCODING_UTF8)
        return next_in_utf8(at, left, code);
    if (encoding == HR_ENCODING_UTF16)
        return next_in_utf16(at, left, big, code);
    if (encoding == HR_ENCODING_TABLE) {
        *code = *at < 0x80 ? *at : decoder->table[*at - 0x80];
        return 1;
    }
    if (left < 4)
        return 0;
    *code = unit_at(big ? at + 2 : at, big) | unit_at(big ? at : at + 2, big) << 16;
    return 4;
}

const char *hr_get_utf8(const char *at, uint32_t *code)
{
    return at + next_in_utf8((const unsigned char *)at, 4, code);
}

static inline unsigned unusual_bytes(hr_block block)
{
    return hr_block_bits((block < ' ') & ~hr_block_between(block, '\t', '\n'));
}

/* Copies up to two blocks, and returns how many of their characters stand for themselves. */
static inline __attribute__((always_inline)) size_t
copy_plain(hr_encoding encoding, bool big_endian, const char *at, char *out)
{
    bool wide = encoding == HR_ENCODING_UTF16;
    hr_block first = wide ? hr_block_narrow(at, big_endian) : hr_block_at(at);
    hr_block second =
        wide ? hr_block_narrow(at + 2 * sizeof first, big_endian) : hr_block_at(at + sizeof first);
    memcpy(out, &first, sizeof first);
    memcpy(out + sizeof first, &second, sizeof second);
    unsigned unusual = unusual_bytes(first) | unusual_bytes(second) << HR_BLOCK_SIZE;
    return __builtin_expect(unusual != 0, 0) ? hr_first_bit(unusual) : 2 * sizeof first;
}

static inline __attribute__((always_inline)) char *clean_text(hr_decoder *decoder,
                                                              hr_encoding encoding,
                                                              const char **from, const char *end,
                                                              bool last, char *out)
{
    const size_t unit = encoding == HR_ENCODING_UTF16 ? 2 : 1, stride = 2 * sizeof(hr_block);
    const bool big_endian = decoder->big_endian;
    const char *at = *from;
    for (uint32_t code = 0, next;;) {
        /* A character beyond ASCII is likely to be followed by another. */
        while (encoding != HR_ENCODING_UTF32 && code < 0x80 &&
               (size_t)(end - at) >= stride * unit) {
            size_t count = copy_plain(encoding, big_endian, at, out);
            if (count < stride) {
                at += count * unit;
                out += count;
                break;
            }
            at += stride * unit;
            out += stride;
        }
        size_t length = next_character(decoder, encoding, at, end, &code);
        if (!length && (!last || at == end))
            break;
        if (!length || !hr_xml_allows(code)) {
            bool is_character = length && code <= 0xffff && (code & 0xf800) != 0xd800;
            decoder->trouble = is_character ? HR_BAD_CHARACTER : HR_BAD_BYTES;
            decoder->bad_character = code;
            break;
        }
        if (code == '\r') {
            size_t more = next_character(decoder, encoding, at + length, end, &next);
            if (!more && !last)
                break;
            length += next == '\n' ? more : 0;
            code = '\n';
        }
        at += length;
        out = hr_put_utf8(out, code);
    }
    *from = at;
    return out;
}

static char *clean_utf8(hr_decoder *decoder, const char **from, const char *end, bool last,
                        char *out)
{
    return clean_text(decoder, HR_ENCODING_UTF8, from, end, last, out);
}

/* Converts what fits in the staging buffer, where at most a carriage return is left over. */
static char *convert_and_clean(hr_decoder *decoder, bool last, char *out)
{
    hr_input *input = &decoder->input;
    char *from = (char *)input->next, *staged = decoder->staged + decoder->staged_length;
    size_t left = (size_t)(input->end - input->next);
    size_t room = 4 * HR_INPUT_SIZE - decoder->staged_length;
    bool bad = iconv(decoder->converter, &from, &left, &staged, &room) == (size_t)-1 &&
               (errno == EILSEQ || (errno == EINVAL && last));
    input->next = from;
    const char *next = decoder->staged;
    out = clean_utf8(decoder, &next, staged, bad || (last && !left), out);
    decoder->staged_length = (size_t)(staged - next);
    memmove(decoder->staged, next, decoder->staged_length);
    if (bad && !decoder->trouble)
        decoder->trouble = HR_BAD_BYTES;
    return out;
}

size_t hr_decode_room(const hr_decoder *decoder)
{
    size_t count = (size_t)(decoder->input.end - decoder->input.next);
    return decoder->encoding == HR_ENCODING_ICONV  ? 4 * HR_INPUT_SIZE
           : decoder->encoding == HR_ENCODING_UTF8 ? count
                                                   : 4 * count;
}

char *hr_decode(hr_decoder *decoder, bool last, char *out)
{
    const char **next = &decoder->input.next, *end = decoder->input.end;
    if (decoder->trouble)
        return out;
    switch (decoder->encoding) {
    case HR_ENCODING_UTF8:
        return clean_utf8(decoder, next, end, last, out);
    case HR_ENCODING_TABLE:
        return clean_text(decoder, HR_ENCODING_TABLE, next, end, last, out);
    case HR_ENCODING_UTF16:
        return clean_text(decoder, HR_ENCODING_UTF16, next, end, last, out);
    case HR_ENCODING_UTF32:
        return clean_text(decoder, HR_ENCODING_UTF32, next, end, last, out);
    default:
        return convert_and_clean(decoder, last, out);
    }
}
