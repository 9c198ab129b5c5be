/* SPDX-License-Identifier: MIT */
#include "value/regex/regex_pcre.h"

#include <stdint.h>
#include <stdlib.h>

#ifndef PCRE2_CODE_UNIT_WIDTH
#define PCRE2_CODE_UNIT_WIDTH 8
#endif
#include <pcre2.h>

struct hr_pcre {
    pcre2_code *code;
    pcre2_match_context *limits;
};

/* Room on the caller's stack for PCRE2's match data, which threads cannot share. */
struct match_room {
    max_align_t cells[32];
    size_t used;
};

static void *take_match_room(size_t size, void *user)
{
    struct match_room *room = user;
    size_t cells = size / sizeof(max_align_t) + 1;
    if (cells > HR_COUNT(room->cells) - room->used)
        return malloc(size);
    room->used += cells;
    return room->cells + room->used - cells;
}

static void return_match_room(void *block, void *user)
{
    if ((uintptr_t)block - (uintptr_t)user >= sizeof(struct match_room))
        free(block);
}

static void free_pcre(void *argument)
{
    hr_pcre *pcre = argument;
    pcre2_code_free(pcre->code);
    pcre2_match_context_free(pcre->limits);
}

const hr_pcre *hr_pcre_new(hr_pool *pool, const char *source, bool jit)
{
    hr_pcre *pcre = HR_NEW(pool, hr_pcre);
    hr_pool_defer(pool, free_pcre, pcre);
    int error;
    PCRE2_SIZE offset;
    pcre->code = pcre2_compile((PCRE2_SPTR)source, PCRE2_ZERO_TERMINATED,
                               PCRE2_UTF | PCRE2_ANCHORED, &error, &offset, NULL);
    pcre->limits = pcre2_match_context_create(NULL);
    if (!pcre->code || !pcre->limits)
        return NULL;
    pcre2_set_match_limit(pcre->limits, HR_BACKTRACK_LIMIT);
    pcre2_set_heap_limit(pcre->limits, 1024); /* KiB, for the interpreter */
    if (jit)
        pcre2_jit_compile(pcre->code, PCRE2_JIT_COMPLETE);
    return pcre;
}

hr_pcre_result hr_pcre_match(const hr_pcre *pcre, const char *text, size_t length)
{
    struct match_room room;
    room.used = 0;
    pcre2_general_context *memory =
        pcre2_general_context_create(take_match_room, return_match_room, &room);
    pcre2_match_data *data = pcre2_match_data_create(1, memory);
    int result = pcre2_match(pcre->code, (PCRE2_SPTR)text, length, 0, 0, data, pcre->limits);
    pcre2_match_data_free(data);
    pcre2_general_context_free(memory);
    if (result >= 0)
        return HR_PCRE_MATCH;
    return result == PCRE2_ERROR_NOMATCH ? HR_PCRE_NO_MATCH : HR_PCRE_GAVE_UP;
}
