/* SPDX-License-Identifier: MIT */
/* Finding a file's encoding, as in appendix F of XML 1.0. */
#include "xml/parse/decode.h"

#include "base/error.h"
#include "xml/tree.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The declaration is looked for in so many bytes. */
#define DECLARATION_REACH 4096

/* Names that Java, Windows and libxml2 write, and that iconv may not know. */
static const char *const encoding_aliases[][2] = {{"UTF8", "UTF-8"},
                                                  {"ISO-LATIN-1", "ISO-8859-1"},
                                                  {"ISO-LATIN-2", "ISO-8859-2"},
                                                  {"LATIN-1", "ISO-8859-1"},
                                                  {"KS_C_5601-1987", "CP949"},
                                                  {"X-SJIS", "SHIFT_JIS"},
                                                  {"X-EUC-JP", "EUC-JP"},
                                                  {"MACROMAN", "MACINTOSH"},
                                                  {"X-MAC-ROMAN", "MACINTOSH"},
                                                  {"X-MACROMAN", "MACINTOSH"},
                                                  {"ISO-8859-8-I", "ISO-8859-8"},
                                                  {"X-GBK", "GBK"},
                                                  {"WINDOWS-932", "CP932"},
                                                  {"WINDOWS-949", "CP949"},
                                                  {"WINDOWS-950", "CP950"},
                                                  {"ISO-10646-UCS-2", "UCS-2"},
                                                  {"ISO-10646-UCS-4", "UCS-4"}};

static bool begins_with_bytes(const hr_input *input, const char *bytes, size_t length)
{
    return (size_t)(input->end - input->next) >= length && memcmp(input->next, bytes, length) == 0;
}

/* Editors change a file's encoding without changing its declaration, so these signs win. */
static bool follow_signature(hr_decoder *decoder)
{
    static const struct {
        char bytes[5];
        unsigned char length, mark;
        bool big_endian;
        hr_encoding encoding;
    } signatures[] = {{"\xef\xbb\xbf", 3, 3, false, HR_ENCODING_UTF8},
                      {"\xff\xfe\0\0", 4, 4, false, HR_ENCODING_UTF32},
                      {"\0\0\xfe\xff", 4, 4, true, HR_ENCODING_UTF32},
                      {"\xff\xfe", 2, 2, false, HR_ENCODING_UTF16},
                      {"\xfe\xff", 2, 2, true, HR_ENCODING_UTF16},
                      {"<\0\0\0", 4, 0, false, HR_ENCODING_UTF32},
                      {"\0\0\0<", 4, 0, true, HR_ENCODING_UTF32},
                      {"<\0", 2, 0, false, HR_ENCODING_UTF16},
                      {"\0<", 2, 0, true, HR_ENCODING_UTF16}};
    for (size_t i = 0; i < HR_COUNT(signatures); i++) {
        if (!begins_with_bytes(&decoder->input, signatures[i].bytes, signatures[i].length))
            continue;
        decoder->input.next += signatures[i].mark;
        decoder->is_marked = signatures[i].mark > 0;
        decoder->encoding = signatures[i].encoding;
        decoder->big_endian = signatures[i].big_endian;
        snprintf(decoder->name, sizeof decoder->name, "UTF-%d",
                 decoder->encoding == HR_ENCODING_UTF8    ? 8
                 : decoder->encoding == HR_ENCODING_UTF16 ? 16
                                                          : 32);
        return true;
    }
    return false;
}

/* Takes the name at the start of the text. It has no "/", with which iconv takes options. */
static void take_encoding_name(hr_decoder *decoder, const char *at, const char *end)
{
    size_t length = 0;
    for (; at < end && length + 1 < sizeof decoder->name; at++) {
        char byte = (char)(*at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at);
        if ((byte < 'A' || byte > 'Z') && (byte < '0' || byte > '9') && byte != '-' &&
            byte != '_' && byte != '.')
            break;
        decoder->name[length++] = byte;
    }
    decoder->name[length] = '\0';
}

/* The reader checks the declaration's syntax later. */
static void find_declared_name(hr_decoder *decoder, const char *at, const char *end)
{
    if (end - at < 6 || memcmp(at, "<?xml", 5) != 0 || !hr_is_blank_byte(at[5]))
        return;
    while (at < end && *at != '>' && (end - at < 8 || memcmp(at, "encoding", 8) != 0))
        at++;
    while (at < end && *at != '>' && *at != '"' && *at != '\'')
        at++;
    if (at < end && *at != '>')
        take_encoding_name(decoder, at + 1, end);
}

static void close_converter(hr_decoder *decoder)
{
    if (decoder->staged)
        iconv_close(decoder->converter);
    free(decoder->staged);
    decoder->staged = NULL;
}

static bool open_converter(hr_decoder *decoder, const char *name)
{
    close_converter(decoder);
    decoder->converter = iconv_open("UTF-8", name);
    if ((intptr_t)decoder->converter == -1)
        return false;
    decoder->staged_length = 0;
    if (!(decoder->staged = malloc(4 * HR_INPUT_SIZE))) {
        iconv_close(decoder->converter);
        hr_raise(HR_ERR_MEMORY, "out of memory");
    }
    return true;
}

/* Converts the bytes by themselves into the staging buffer. Returns the length, or -errno. */
static long convert_alone(hr_decoder *decoder, const char *bytes, size_t length)
{
    char *from = (char *)bytes, *out = decoder->staged;
    size_t room = HR_INPUT_SIZE;
    long failure = iconv(decoder->converter, &from, &length, &out, &room) == (size_t)-1 ? errno : 0;
    iconv(decoder->converter, NULL, NULL, NULL, NULL);
    *out = '\0';
    return out > decoder->staged ? out - decoder->staged : -failure;
}

/* Most legacy encodings are a table, which is several times as fast as iconv. */
static bool tabulate_converter(hr_decoder *decoder)
{
    *decoder->table_name = '\0';
    for (uint32_t byte = 1; byte < 0x100; byte++) {
        long length = convert_alone(decoder, &(char){(char)byte}, 1);
        uint32_t code = HR_NO_CHARACTER;
        if (length != -EILSEQ &&
            (length <= 0 || hr_get_utf8(decoder->staged, &code) != decoder->staged + length))
            return false;
        if (byte >= 0x80)
            decoder->table[byte - 0x80] = code;
        else if (code != byte)
            return false;
    }
    return true;
}

static bool make_table(hr_decoder *decoder, const char *name)
{
    if (strcmp(name, "ISO-8859-1") != 0)
        return open_converter(decoder, name) && tabulate_converter(decoder);
    for (uint32_t i = 0; i < HR_COUNT(decoder->table); i++)
        decoder->table[i] = 0x80 + i;
    return true;
}

static void use_named_encoding(hr_decoder *decoder, bool declared)
{
    const char *name = decoder->name;
    for (size_t i = 0; i < HR_COUNT(encoding_aliases); i++)
        if (strcmp(name, encoding_aliases[i][0]) == 0)
            name = encoding_aliases[i][1];
    if (!*name || strcmp(name, "UTF-8") == 0)
        return;
    if (strcmp(name, decoder->table_name) == 0 || make_table(decoder, name)) {
        snprintf(decoder->table_name, sizeof decoder->table_name, "%s", name);
        decoder->encoding = HR_ENCODING_TABLE;
    } else if (!decoder->staged) {
        decoder->trouble = HR_UNKNOWN_ENCODING;
    } else if (declared && (convert_alone(decoder, decoder->input.next, 4) != 4 ||
                            strcmp(decoder->staged, "<?xm") != 0)) {
        decoder->trouble = HR_WRONG_ENCODING;
    } else {
        decoder->encoding = HR_ENCODING_ICONV;
    }
}

void hr_decoder_begin(hr_decoder *decoder, const char *name)
{
    hr_input *input = &decoder->input;
    decoder->encoding = HR_ENCODING_UTF8;
    decoder->trouble = decoder->name_trouble = HR_DECODED;
    decoder->is_marked = false;
    *decoder->name = '\0';
    size_t length;
    do
        length = (size_t)(input->end - input->next);
    while ((length < 4 || (length < DECLARATION_REACH && !memchr(input->next, '>', length))) &&
           hr_input_more(input));
    if (follow_signature(decoder))
        return;
    if (name) {
        take_encoding_name(decoder, name, name + strlen(name));
    } else if (begins_with_bytes(input, "\x4c\x6f\xa7\x94", 4) &&
               open_converter(decoder, "IBM037")) {
        /* All kinds of EBCDIC agree on the characters of a declaration. */
        long count = convert_alone(decoder, input->next,
                                   length < DECLARATION_REACH ? length : DECLARATION_REACH);
        find_declared_name(decoder, decoder->staged, decoder->staged + (count > 0 ? count : 0));
        close_converter(decoder);
    } else {
        find_declared_name(decoder, input->next, input->end);
        use_named_encoding(decoder, true);
        decoder->name_trouble = decoder->trouble;
        decoder->trouble = HR_DECODED;
        return;
    }
    use_named_encoding(decoder, !name);
}

void hr_decoder_end(hr_decoder *decoder)
{
    close_converter(decoder);
    hr_input_close(&decoder->input);
}
