/* SPDX-License-Identifier: MIT */
#define _GNU_SOURCE /* dladdr */
#include "teacher/load.h"

#include "base/text.h"
#include "teacher/model_teacher.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char entry_name[] = "hr_plugin_entry";

static bool ends_with(const char *text, const char *end)
{
    size_t length = strlen(text), wanted = strlen(end);
    return length >= wanted && strcmp(text + length - wanted, end) == 0;
}

bool hr_plugin_is_path(const char *name)
{
    return strchr(name, '/') || ends_with(name, ".so");
}

static void add_folder_beside_library(hr_pool *pool, hr_strings *folders)
{
    Dl_info library;
    char *file = dladdr(entry_name, &library) ? realpath(library.dli_fname, NULL) : NULL;
    if (!file)
        return;
    hr_pool_defer(pool, free, file);
    *strrchr(file, '/') = '\0';
    /* Until it is installed, libtool keeps a library in a folder named .libs. */
    const char *below = ends_with(file, "/.libs") ? "../plugins/.libs" : "hedgerow";
    HR_PUSH(pool, folders, hr_format(pool, "%s/%s", file, below));
}

static const char *find_plugin(hr_pool *pool, const char *name)
{
    hr_strings folders = {0};
    for (const char *at = getenv("HEDGEROW_PLUGIN_PATH"); at && *at;) {
        size_t length = strcspn(at, ":");
        if (length)
            HR_PUSH(pool, &folders, hr_strndup(pool, at, length));
        at += length + (at[length] == ':');
    }
    add_folder_beside_library(pool, &folders);
    if (!hr_strings_contain(&folders, HR_PLUGIN_DIR))
        HR_PUSH(pool, &folders, HR_PLUGIN_DIR);

    hr_text tried = {.pool = pool};
    HR_EACH (i, &folders) {
        const char *path = hr_format(pool, "%s/%s.so", folders.at[i], name);
        if (access(path, F_OK) == 0)
            return path;
        hr_text_printf(&tried, "%s%s", i ? ", " : "", folders.at[i]);
    }
    hr_raise(HR_ERR_TEACHER,
             "no plugin '%s': %s.so is not in %s; give its path, or add its folder to "
             "HEDGEROW_PLUGIN_PATH",
             name, name, tried.bytes);
}

static void unload(void *library)
{
    dlclose(library);
}

const hr_plugin *hr_plugin_load(hr_pool *pool, const char *name)
{
    if (strcmp(name, "model") == 0)
        return hr_model_teacher();
    const char *path = !hr_plugin_is_path(name) ? find_plugin(pool, name)
                       : strchr(name, '/')      ? name
                                                : hr_format(pool, "./%s", name);
    /* The code stays mapped, because a plugin may have given libxml2 a process-wide callback. */
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (!library)
        hr_raise(HR_ERR_TEACHER, "cannot load the plugin: %s", dlerror());
    hr_pool_defer(pool, unload, library);
    void *symbol = dlsym(library, entry_name);
    if (!symbol)
        hr_raise_at(HR_ERR_TEACHER, path, 0, 0, "not a Hedgerow plugin: it does not define %s",
                    entry_name);
    const hr_plugin *(*entry)(void);
    memcpy(&entry, &symbol, sizeof entry);
    return entry();
}

void hr_plugin_check(const hr_plugin *plugin, const char *label)
{
    if (plugin && plugin->version > HR_PLUGIN_VERSION)
        hr_raise(HR_ERR_VERSION,
                 "%s needs version %u of the plugin interface, and this Hedgerow has version %d: "
                 "upgrade Hedgerow, or rebuild the plugin against it",
                 label, plugin->version, HR_PLUGIN_VERSION);
    if (!plugin || !plugin->version || !plugin->name || !plugin->open || !plugin->judge ||
        !plugin->close)
        hr_raise(HR_ERR_TEACHER,
                 "%s is incomplete: it must set version, name, open, judge and close", label);
}
