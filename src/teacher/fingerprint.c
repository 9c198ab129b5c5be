/* SPDX-License-Identifier: MIT */
#define _GNU_SOURCE /* dladdr, dlinfo */
#include "teacher/fingerprint.h"

#include "base/hash.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <string.h>
#include <unistd.h>

/* False unless it is a regular file that can be read. */
static bool hash_file(hr_named_file *file)
{
    if (stat(file->path, &file->about) != 0 || !S_ISREG(file->about.st_mode))
        return false;
    int descriptor = open(file->path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    char block[1 << 16];
    ssize_t got;
    while ((got = read(descriptor, block, sizeof block)) > 0)
        file->hash = hr_hash_mix(file->hash, hr_hash_bytes(block, (size_t)got));
    close(descriptor);
    return got == 0;
}

static void add_file(hr_fingerprint *fingerprint, hr_pool *pool, const char *name, size_t length,
                     uint64_t place)
{
    hr_named_file file = {.path = hr_strndup(pool, name, length), .hash = place};
    HR_EACH (i, &fingerprint->files)
        if (strcmp(fingerprint->files.at[i].path, file.path) == 0)
            return;
    if (hash_file(&file))
        HR_PUSH(pool, &fingerprint->files, file);
}

/* The argument's syntax is the plugin's own, so every part that could be a path is tried: the
 * whole, what stands between quotes, and the pieces, as in --schema=FILE, a class path or a script.
 */
static void add_named_files(hr_fingerprint *fingerprint, hr_pool *pool, const char *argument)
{
    static const char *const separators[] = {"", "'", "\"", " \t\n", " \t\n'\"=:,;@<()|&"};
    uint64_t place = fingerprint->teachers;
    for (size_t i = 0; i < HR_COUNT(separators); i++) {
        for (const char *at = argument; *at; at += *at != '\0') {
            hr_text piece = {.pool = pool};
            for (; *at && !strchr(separators[i], *at); at++) {
                at += *at == '\\' && at[1] == ' ';
                hr_text_char(&piece, *at);
            }
            place = hr_hash_mix(place, 0);
            add_file(fingerprint, pool, piece.bytes, piece.length, place);
        }
    }
}

/* The C library and the sanitizers have no say in a verdict. */
static bool bears_on_verdicts(const char *library)
{
    static const char *const bystanders[] = {"libc.",    "libm.",     "libdl.",    "libpthread.",
                                             "libasan.", "libubsan.", "libgcc_s.", "ld-"};
    for (size_t i = 0; i < HR_COUNT(bystanders); i++)
        if (strncmp(library, bystanders[i], strlen(bystanders[i])) == 0)
            return false;
    return true;
}

/* The loader's record of a shared object that is loaded, or NULL. With a `symbol`, it must define
 * that. */
static const struct link_map *find_loaded(const char *name, const char *symbol)
{
    struct link_map *map = NULL;
    void *handle = dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
    if (handle && (!symbol || dlsym(handle, symbol)))
        dlinfo(handle, RTLD_DI_LINKMAP, &map);
    if (handle)
        dlclose(handle);
    return map;
}

/* The plugin's shared object, and the libraries that it names. They count as files, so that a
 * teacher's line that was written without them still applies. */
static void add_code(hr_fingerprint *fingerprint, hr_pool *pool, const hr_plugin *plugin)
{
    Dl_info about;
    const struct link_map *map =
        dladdr(plugin, &about) ? find_loaded(about.dli_fname, "hr_plugin_entry") : NULL;
    if (!map)
        return;
    add_file(fingerprint, pool, map->l_name, strlen(map->l_name), 0);
    uintptr_t strings = 0;
    for (const ElfW(Dyn) *entry = map->l_ld; entry->d_tag != DT_NULL; entry++)
        if (entry->d_tag == DT_STRTAB)
            strings = entry->d_un.d_ptr;
    strings += strings < map->l_addr ? map->l_addr : 0; /* some loaders leave it relative */
    for (const ElfW(Dyn) *entry = map->l_ld; entry->d_tag != DT_NULL; entry++) {
        if (entry->d_tag != DT_NEEDED)
            continue;
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): ELF gives addresses as numbers */
        const char *name = (const char *)(strings + entry->d_un.d_val);
        const struct link_map *needed = bears_on_verdicts(name) ? find_loaded(name, NULL) : NULL;
        if (needed)
            add_file(fingerprint, pool, needed->l_name, strlen(needed->l_name), 0);
    }
}

static uint64_t mix_string(uint64_t hash, const char *text)
{
    return hr_hash_mix(hash, hr_hash_string(text));
}

void hr_fingerprint_add(hr_fingerprint *fingerprint, hr_pool *pool, const hr_instance *instance)
{
    const hr_member *member = instance->member;
    uint64_t hash = mix_string(fingerprint->teachers, member->plugin->name);
    hash = instance->fingerprint ? hr_hash_mix(hash, instance->fingerprint)
                                 : mix_string(hash, member->argument);
    HR_EACH (i, &member->settings) {
        hr_setting setting = member->settings.at[i];
        if (strcmp(setting.name, "timeout") == 0)
            fingerprint->patience = mix_string(fingerprint->patience, setting.value);
        else if (strcmp(setting.name, "batch") != 0 && strcmp(setting.name, "no-preload") != 0)
            hash = mix_string(mix_string(hash, setting.name), setting.value);
    }
    hr_named_file library = {.path = member->library, .hash = hash};
    fingerprint->teachers = library.path && hash_file(&library) ? library.hash : hash;
    add_named_files(fingerprint, pool, member->argument);
    add_code(fingerprint, pool, member->plugin);
}

bool hr_named_file_is_untouched(const hr_named_file *file)
{
    struct stat now;
    const struct stat *then = &file->about;
    return stat(file->path, &now) == 0 && now.st_ino == then->st_ino &&
           now.st_size == then->st_size && now.st_mtim.tv_sec == then->st_mtim.tv_sec &&
           now.st_mtim.tv_nsec == then->st_mtim.tv_nsec;
}
