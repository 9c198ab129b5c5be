/* SPDX-License-Identifier: MIT */
#include "arena.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_BYTES = 32 * 1024
};

struct arena_block {
    struct arena_block *older;
    size_t size;
    alignas(max_align_t) char bytes[];
};

struct arena_debt {
    struct arena_debt *older;
    void *object;
    void (*release)(void *);
};

void arena_give_up(const arena *memory)
{
    longjmp(*memory->escape, 1);
}

static void *try_to_take(arena *memory, size_t size)
{
    size = (size + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (!memory->block || size > memory->left) {
        size_t room = size > BLOCK_BYTES ? size : BLOCK_BYTES;
        struct arena_block *block = malloc(sizeof *block + room);
        if (!block)
            return NULL;
        block->older = memory->block;
        block->size = memory->left = room;
        memory->block = block;
    }
    memory->left -= size;
    return memset(memory->block->bytes + memory->left, 0, size);
}

void *arena_take(arena *memory, size_t size)
{
    void *room = try_to_take(memory, size);
    if (!room)
        arena_give_up(memory);
    return room;
}

void *arena_own(arena *memory, void *object, void (*release)(void *))
{
    struct arena_debt *debt = object ? try_to_take(memory, sizeof *debt) : NULL;
    if (!debt) {
        if (object)
            release(object);
        arena_give_up(memory);
    }
    *debt = (struct arena_debt){memory->debts, object, release};
    memory->debts = debt;
    return object;
}

static void release_arena(void *memory)
{
    arena_free(memory);
}

arena *arena_within(arena *memory)
{
    arena *inner = NEW(memory, arena);
    inner->escape = memory->escape;
    return arena_own(memory, inner, release_arena);
}

char *arena_text(arena *memory, const char *text, size_t length)
{
    return memcpy(arena_take(memory, length + 1), text, length);
}

char *arena_format(arena *memory, const char *format, ...)
{
    va_list first, second;
    va_start(first, format);
    va_copy(second, first);
    int length = vsnprintf(NULL, 0, format, first);
    char *text = length < 0 ? NULL : try_to_take(memory, (size_t)length + 1);
    if (text)
        vsnprintf(text, (size_t)length + 1, format, second);
    va_end(second);
    va_end(first);
    if (!text)
        arena_give_up(memory);
    return text;
}

void arena_rewind(arena *memory)
{
    for (; memory->debts; memory->debts = memory->debts->older)
        memory->debts->release(memory->debts->object);
    while (memory->block && memory->block->older) {
        struct arena_block *newest = memory->block;
        memory->block = newest->older;
        free(newest);
    }
    memory->left = memory->block ? memory->block->size : 0;
}

void arena_free(arena *memory)
{
    arena_rewind(memory);
    free(memory->block);
    memory->block = NULL;
}

void *arena_widen(arena *memory, void *array, size_t count, size_t size)
{
    if (array && (count & (count - 1)) != 0)
        return array;
    void *wider = arena_take(memory, (count ? 2 * count : 1) * size);
    return array ? memcpy(wider, array, count * size) : wider;
}

void buffer_put(buffer *out, const char *bytes, size_t length)
{
    if (!out->bytes || out->length + length >= out->room) {
        out->room = 2 * (out->length + length) + 32;
        out->bytes = memcpy(arena_take(out->memory, out->room), buffer_text(out), out->length);
    }
    memcpy(out->bytes + out->length, bytes, length);
    out->length += length;
    out->bytes[out->length] = '\0';
}

void buffer_add(buffer *out, const char *text)
{
    buffer_put(out, text, strlen(text));
}

const char *buffer_text(const buffer *out)
{
    return out->bytes ? out->bytes : "";
}
