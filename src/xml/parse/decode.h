/* SPDX-License-Identifier: MIT */
/* From a file's bytes to clean text: UTF-8 of whole characters that XML allows, with every line
 * ending in a line feed. So the reader knows one encoding, and never meets half a character. */
#ifndef HR_XML_PARSE_DECODE_H
#define HR_XML_PARSE_DECODE_H

#include "xml/parse/input.h"

#include <iconv.h>
#include <stdint.h>

typedef enum hr_encoding {
    HR_ENCODING_UTF8,
    HR_ENCODING_TABLE, /* ASCII, and one character for each other byte */
    HR_ENCODING_UTF16,
    HR_ENCODING_UTF32,
    HR_ENCODING_ICONV
} hr_encoding;

/* Why the text has ended before the bytes did. */
typedef enum hr_decoding_trouble {
    HR_DECODED,
    HR_BAD_BYTES,
    HR_BAD_CHARACTER,
    HR_UNKNOWN_ENCODING,
    HR_WRONG_ENCODING /* the declaration itself is not written in the encoding that it names */
} hr_decoding_trouble;

#define HR_NO_CHARACTER UINT32_MAX

/* Zero one before its first use. It serves one file after another, and keeps its table. */
typedef struct hr_decoder {
    hr_input input;
    hr_encoding encoding;
    bool big_endian;
    bool is_marked; /* by a byte-order mark */
    char name[48];  /* of the encoding, in capitals; empty if the file does not say */
    hr_decoding_trouble trouble;
    /* Trouble with the declared name waits until the declaration's syntax has been checked. */
    hr_decoding_trouble name_trouble;
    uint32_t bad_character;

    uint32_t table[128]; /* for the bytes beyond ASCII */
    char table_name[48]; /* the encoding that `table` holds */
    iconv_t converter;   /* if `staged` is set */
    char *staged;        /* its output, as UTF-8 that is not clean yet */
    size_t staged_length;
} hr_decoder;

/* encoding.c */
/* Finds the encoding of the input, which has just been opened. A byte-order mark decides; then
 * `name`, unless that is NULL; then the XML declaration. */
void hr_decoder_begin(hr_decoder *decoder, const char *name);
/* Closes the input too. Never raises. */
void hr_decoder_end(hr_decoder *decoder);

/* decode.c */
/* The room that hr_decode needs for the bytes at hand. */
size_t hr_decode_room(const hr_decoder *decoder);
/* Writes the text of the bytes at hand and returns its end. Unless they are the `last`, it leaves
 * those whose meaning depends on the next. It stops for good at `trouble`. */
char *hr_decode(hr_decoder *decoder, bool last, char *out);
/* Writes the character in UTF-8 and returns its end. */
char *hr_put_utf8(char *out, uint32_t code);
/* Reads a character of clean text and returns its end. */
const char *hr_get_utf8(const char *at, uint32_t *code);

static inline bool hr_xml_allows(uint32_t code)
{
    return code < 0x20 ? code == '\t' || code == '\n' || code == '\r'
                       : code < 0xd800 || (code >= 0xe000 && code < 0xfffe) ||
                             (code >= 0x10000 && code <= 0x10ffff);
}

#endif
