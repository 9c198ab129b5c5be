/* SPDX-License-Identifier: MIT */
#define _GNU_SOURCE /* RTLD_NEXT, environ */
#include "confine.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_HIDDEN = 8
};

static const char preload_variable[] = "LD_PRELOAD=";

static pid_t owner;
static char *hidden[MOST_HIDDEN];
static size_t hidden_count;

void (*confine_next(const char *name))(void)
{
    void *symbol = dlsym(RTLD_NEXT, name);
    void (*function)(void);
    memcpy(&function, &symbol, sizeof function);
    return function;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* The plugin puts its library last, after any of the user's. NULL if there were none. */
static char *without_library(const char *variable)
{
    const char *colon = strrchr(variable, ':');
    return colon ? strndup(variable, (size_t)(colon - variable)) : NULL;
}

/* In place, since main() gets the same array, and a shell brings an unsetenv of its own. */
void confine_environment(void)
{
    bool binds = getenv(PRELOAD_BINDS) != NULL;
    char **kept = environ;
    owner = getpid();
    for (char **at = environ; *at; at++) {
        char *variable = *at;
        bool preload = starts_with(variable, preload_variable);
        if (hidden_count < MOST_HIDDEN && (preload || starts_with(variable, PRELOAD_PREFIX) ||
                                           (binds && starts_with(variable, "LD_BIND_NOW=")))) {
            hidden[hidden_count++] = variable;
            variable = preload ? without_library(variable) : NULL;
        }
        if (variable)
            *kept++ = variable;
    }
    *kept = NULL;
}

typedef int exec_function(const char *file, char *const *arguments, char *const *environment);

static int exec_with_library(exec_function *exec, const char *file, char *const *arguments,
                             char *const *environment)
{
    size_t count = 0, used = 0;
    while (environment && environment[count])
        count++;
    char **all = getpid() == owner ? calloc(count + hidden_count + 1, sizeof *all) : NULL;
    if (!all)
        return exec(file, arguments, environment);
    /* A wrapper that preloads something else keeps its way, and ours ends here. */
    bool own_way = false;
    for (size_t i = 0; i < count; i++) {
        own_way |= starts_with(environment[i], preload_variable);
        all[used++] = environment[i];
    }
    for (size_t i = 0; !own_way && i < hidden_count; i++)
        all[used++] = hidden[i];
    int result = exec(file, arguments, all);
    free(all);
    return result;
}

HOOK(int, execve, (const char *path, char *const *arguments, char *const *environment))
{
    NEXT(execve);
    return exec_with_library(next, path, arguments, environment);
}

HOOK(int, execv, (const char *path, char *const *arguments))
{
    return hook_execve(path, arguments, environ);
}

HOOK(int, execvp, (const char *file, char *const *arguments))
{
    return exec_with_library(execvpe, file, arguments, environ);
}
