/* SPDX-License-Identifier: MIT */
/* One run of the program with plugins/preload/comparisons.c in it. */
#include "../preload/protocol.h"
#include "command.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void read_log(const char *path, const hr_hint_sink *sink)
{
    FILE *log = fopen(path, "re");
    if (!log)
        return;
    for (char line[1024]; fgets(line, sizeof line, log);) {
        line[strcspn(line, "\n")] = '\0';
        sink->word(sink->self, line);
    }
    fclose(log);
}

void watch_comparisons(command *self, const hr_node *root, const char *marker,
                       const hr_hint_sink *sink)
{
    arena *scratch = &self->scratch;
    const char *path = arena_format(scratch, "%s/compared", self->space.path);
    const char *variables[] = {arena_format(scratch, PRELOAD_MARKER "=%s", marker),
                               arena_format(scratch, PRELOAD_LOG "=%s", path), NULL};
    char **environment = preload_environment(self, "preload-watch", variables);
    int log = environment ? open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600) : -1;
    if (log < 0)
        return;
    close(log);
    /* A program that is kept alive is started for this one document. */
    server_dismiss(self);
    self->watching = environment;
    command_judge(self, &(hr_query){root, HR_FAILED}, 1);
    server_dismiss(self);
    self->watching = NULL;
    read_log(path, sink);
}
