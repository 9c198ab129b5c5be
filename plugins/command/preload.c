/* SPDX-License-Identifier: MIT */
/* Finding the libraries of plugins/preload, and naming one in a program's environment. */
#define _GNU_SOURCE /* dladdr */
#include "../preload/protocol.h"
#include "command.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char preload_variable[] = "LD_PRELOAD=";

/* They lie beside this plugin, in a build tree as in an installation that has been moved. */
static const char *find_library(command *self, const char *name)
{
    arena *scratch = &self->scratch;
    Dl_info plugin;
    char *folder = dladdr(preload_variable, &plugin) ? realpath(plugin.dli_fname, NULL) : NULL;
    if (!folder)
        return NULL;
    *strrchr(arena_own(scratch, folder, free), '/') = '\0';
    const char *path = arena_format(scratch, "%s/%s.so", folder, name);
    /* The dynamic linker splits its list at blanks and colons, and expands dollar signs. */
    if (strpbrk(path, " :$")) {
        const char *link = arena_format(scratch, "%s/%s.so", self->space.path, name);
        if (access(link, F_OK) == 0 || symlink(path, link) == 0)
            path = link;
    }
    return !strpbrk(path, " :$") && access(path, R_OK) == 0 ? path : NULL;
}

char **preload_environment(command *self, const char *library, const char *const *variables)
{
    arena *scratch = &self->scratch;
    const char *path = self->preloads ? find_library(self, library) : NULL, *others = "";
    if (!path)
        return NULL;
    LIST(char *) all = {0};
    for (char **variable = self->space.environment; *variable; variable++) {
        if (strncmp(*variable, preload_variable, strlen(preload_variable)) == 0)
            others = *variable + strlen(preload_variable);
        else if (strncmp(*variable, PRELOAD_PREFIX, strlen(PRELOAD_PREFIX)) != 0)
            APPEND(scratch, &all, *variable);
    }
    APPEND(scratch, &all,
           arena_format(scratch, "%s%s%s%s", preload_variable, others, *others ? ":" : "", path));
    for (; *variables; variables++)
        APPEND(scratch, &all, arena_text(scratch, *variables, strlen(*variables)));
    APPEND(scratch, &all, NULL);
    return all.at;
}
