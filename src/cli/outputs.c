/* SPDX-License-Identifier: MIT */
#include "cli/outputs.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A file that exists, or else its folder and its name there. */
struct place {
    struct stat about;
    char name[PATH_MAX];
};

static bool find_place(const char *path, size_t length, struct place *place)
{
    char copy[PATH_MAX];
    if (length >= sizeof copy)
        return false;
    memcpy(copy, path, length);
    copy[length] = place->name[0] = '\0';
    if (stat(copy, &place->about) == 0)
        return S_ISREG(place->about.st_mode);
    const char *slash = strrchr(copy, '/');
    snprintf(place->name, sizeof place->name, "%s", slash ? slash + 1 : copy);
    return stat(dirname(copy), &place->about) == 0;
}

static bool is_place(const char *word, size_t length, const struct place *output)
{
    struct place place;
    return length && find_place(word, length, &place) &&
           place.about.st_dev == output->about.st_dev &&
           place.about.st_ino == output->about.st_ino && strcmp(place.name, output->name) == 0;
}

/* Whether the argument belongs to one of the options, each of which stands between blanks. */
static bool is_for(const char *options, const char *before, const char *argument)
{
    char option[32];
    const char *word = strncmp(argument, "--", 2) == 0 ? argument : before;
    snprintf(option, sizeof option, " %.*s ", (int)strcspn(word, word == argument ? "=" : ""),
             word);
    return strstr(options, option) != NULL;
}

static bool names_output(const char *before, const char *argument, const struct place *output)
{
    /* A file that does not exist yet can only be lost if it is written twice. */
    if (*output->name
            ? !is_for(" --cache --stats ", before, argument)
            : is_for(" --root --file-name --phase -f --format --prefix --rule ", before, argument))
        return false;
    const char *equals = strchr(argument, '=');
    if (is_place(argument, strlen(argument), output) ||
        (equals && is_place(equals + 1, strlen(equals + 1), output)))
        return true;
    for (size_t length; *argument; argument += length + (argument[length] != '\0'))
        if (is_place(argument, length = strcspn(argument, " \t\"'="), output))
            return true;
    return false;
}

static bool points_into(const char *pointer, const char *argument)
{
    return pointer && (uintptr_t)pointer - (uintptr_t)argument <= strlen(argument);
}

static bool has_room(const char *path)
{
    struct stat about;
    char copy[PATH_MAX];
    bool exists = stat(path, &about) == 0;
    int cause = exists && S_ISDIR(about.st_mode) ? EISDIR
                : strlen(path) >= sizeof copy    ? ENAMETOOLONG
                                                 : 0;
    snprintf(copy, sizeof copy, "%s", path);
    if (!cause && access(exists && !S_ISREG(about.st_mode) ? path : dirname(copy), W_OK) != 0)
        cause = errno;
    if (cause)
        cli_error("%s: cannot write: %s", path, strerror(cause));
    return !cause;
}

bool cli_may_write(const char *path, const char *updated, int argc, char **argv)
{
    struct place output;
    if (!path || strcmp(path, "-") == 0)
        return true;
    if (!has_room(path))
        return false;
    if (!find_place(path, strlen(path), &output))
        return true;
    for (int i = 1; i < argc; i++) {
        if (!points_into(path, argv[i]) && !points_into(updated, argv[i]) &&
            names_output(argv[i - 1], argv[i], &output)) {
            cli_error("%s: this output would replace a file that '%s' names too; name another",
                      path, argv[i]);
            return false;
        }
    }
    return true;
}
