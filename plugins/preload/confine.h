/* SPDX-License-Identifier: MIT */
/* Keeping a preloaded library to the one process that the user named. It follows that process
 * through an exec, as after `env`, and reaches none of the processes that it starts.
 *
 * These libraries live in someone else's program, where hooks can be called before any constructor
 * and have no argument to carry state. So unlike the rest of Hedgerow they use globals. */
#ifndef PLUGINS_PRELOAD_CONFINE_H
#define PLUGINS_PRELOAD_CONFINE_H

#include "protocol.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): types and parameter lists take none */

/* Begins the definition of hook_NAME, which the program calls in place of NAME. The label keeps
 * clear of the C library's declarations, which rename and wrap these functions. */
#define HOOK(type, name, parameters)                                                               \
    __attribute__((visibility("default"))) type hook_##name parameters __asm__(#name);             \
    type hook_##name parameters

/* Declares `next` as the function that hook_NAME stands in for. */
#define NEXT(name)                                                                                 \
    static __typeof__(hook_##name) *next;                                                          \
    if (!next)                                                                                     \
    next = (__typeof__(hook_##name) *)confine_next(#name)

/* NOLINTEND(bugprone-macro-parentheses) */

void (*confine_next(const char *name))(void);
/* Gives the program the environment that it would have had without the library. What getenv has
 * returned stays valid. For a constructor. */
void confine_environment(void);

#endif
