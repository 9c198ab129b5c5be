/* SPDX-License-Identifier: MIT */
#define _XOPEN_SOURCE 700 /* nftw */
#include "diff/operand.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_OPEN_FOLDERS = 16
};

const char *hr_path_beside(hr_pool *pool, const char *path, const char *name)
{
    const char *slash = *name == '/' ? NULL : strrchr(path, '/');
    return hr_format(pool, "%.*s%s", slash ? (int)(slash + 1 - path) : 0, path, name);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk)
{
    (void)about;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

static void remove_folder(void *path)
{
    nftw(path, remove_entry, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

const char *hr_temporary_folder(hr_pool *pool)
{
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent == '/' ? parent : "/tmp";
    char *path = hr_format(pool, "%s/hedgerow-XXXXXX", parent);
    if (!mkdtemp(path))
        hr_raise_errno(parent, "make a temporary folder");
    hr_pool_defer(pool, remove_folder, path);
    return path;
}
