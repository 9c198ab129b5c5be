/* SPDX-License-Identifier: MIT */
/* The bytes of a document: from memory, a file or standard input, unpacked if they are gzip's. */
#ifndef HR_XML_PARSE_INPUT_H
#define HR_XML_PARSE_INPUT_H

#include "base/pool.h"

#include <stdbool.h>

/* Zero one before its first use. It can be opened again after it is closed. */
typedef struct hr_input {
    const char *next, *end; /* the bytes that are at hand */
    int descriptor;         /* -1 for memory */
    int error_number;       /* why reading failed, as errno has it; or else */
    const char *damage;     /* what is wrong with the compressed data */
    bool finished;
    bool can_rewind;
    bool begun, one_byte_ascii; /* whether anything was read, and what its encoding is like */
    const char *start;          /* of memory */
    long long origin;           /* where in the file reading began */
    char *buffer;
    struct hr_inflater *inflater;
} hr_input;

void hr_input_from_memory(hr_input *input, const char *bytes, size_t length);
/* "-" is standard input. Afterwards the first four bytes, if there are so many, are at hand. The
 * buffer is made once, in `pool`. */
void hr_input_open(hr_input *input, hr_pool *pool, const char *path);
/* Copies up to `room` bytes, and returns 0 at the end or on failure. A carriage return that ends a
 * line by itself becomes a line feed, so that lines are counted. Never raises. */
size_t hr_input_read(hr_input *input, char *out, size_t room);
/* Goes back to the start, if `can_rewind`. Never raises. */
void hr_input_rewind(hr_input *input);
/* Never raises. */
void hr_input_close(hr_input *input);

#endif
