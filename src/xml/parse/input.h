/* SPDX-License-Identifier: MIT */
/* The bytes of a document: from memory, a file or standard input, unpacked if they are gzip's. */
#ifndef HR_XML_PARSE_INPUT_H
#define HR_XML_PARSE_INPUT_H

#include "base/pool.h"

#include <stdbool.h>

/* At most so many bytes are at hand. */
#define HR_INPUT_SIZE ((size_t)64 << 10)

/* Before its first use, zero one and set `piece`. It can be opened again after it is closed. */
typedef struct hr_input {
    const char *next, *end; /* the bytes that are at hand */
    size_t piece;           /* how many to add at a time, at most */
    const char *memory_end; /* NULL for a file */
    int descriptor;
    bool is_open, finished; /* the descriptor */
    int error_number;       /* why reading failed, as errno has it; or else */
    const char *damage;     /* what is wrong with the compressed data */
    char *buffer;
    struct hr_inflater *inflater;
} hr_input;

void hr_input_from_memory(hr_input *input, const char *bytes, size_t length);
/* "-" is standard input. The buffer is made once, in `pool`. */
void hr_input_open(hr_input *input, hr_pool *pool, const char *path);
/* Adds to the bytes at hand, which may move them. Returns false at the end or on failure. */
bool hr_input_more(hr_input *input);
/* Never raises. */
void hr_input_close(hr_input *input);

#endif
