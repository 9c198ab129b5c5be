/* SPDX-License-Identifier: MIT */
/* Memory for the schema teachers, which link against nothing of the library's. Allocation never
 * returns NULL: it jumps to `escape`, so it must not happen in a callback from libxml2. */
#ifndef PLUGINS_ARENA_H
#define PLUGINS_ARENA_H

#include <setjmp.h>
#include <stddef.h>

/* Empty when zeroed, but for `escape`. */
typedef struct arena {
    jmp_buf *escape;
    struct arena_block *block;
    struct arena_debt *debts;
    size_t left;
} arena;

/* Zeroed room. */
void *arena_take(arena *memory, size_t size) __attribute__((returns_nonnull));
/* Returns `object` and has it released with the arena. NULL counts as running out of memory. */
void *arena_own(arena *memory, void *object, void (*release)(void *))
    __attribute__((returns_nonnull));
/* A second arena that is freed with this one. */
arena *arena_within(arena *memory);
char *arena_text(arena *memory, const char *text, size_t length);
char *arena_format(arena *memory, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Releases everything, but keeps a block for reuse. */
void arena_rewind(arena *memory);
void arena_free(arena *memory);
_Noreturn void arena_give_up(const arena *memory);

#define NEW(memory, type) ((type *)arena_take(memory, sizeof(type)))
#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A growable array, empty when zeroed. The value given to APPEND must not append to it as well. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot be put in parentheses */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count;                                                                              \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
#define APPEND(memory, list, ...)                                                                  \
    ((list)->at = arena_widen(memory, (list)->at, (list)->count, sizeof *(list)->at),              \
     (list)->at[(list)->count] = (__VA_ARGS__), (void)(list)->count++)

/* An array with room for one more. Its capacity is implied: `count`, up to a power of two. */
void *arena_widen(arena *memory, void *array, size_t count, size_t size)
    __attribute__((returns_nonnull));

typedef LIST(const char *) string_list;

/* A string under construction; start one as (buffer){.memory = memory}. */
typedef struct buffer {
    arena *memory;
    char *bytes;
    size_t length, room;
} buffer;

void buffer_put(buffer *out, const char *bytes, size_t length);
void buffer_add(buffer *out, const char *text);
/* Never NULL. */
const char *buffer_text(const buffer *out);

#endif
