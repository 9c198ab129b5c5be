/* SPDX-License-Identifier: MIT */
#include "xml/numbered_files.h"

#include "base/file.h"
#include "base/hash.h"

#include <dirent.h>
#include <string.h>

hr_numbered_files hr_numbered_files_open(hr_pool *pool, const char *folder)
{
    if (folder)
        hr_file_make_folder(folder);
    return (hr_numbered_files){.pool = pool, .folder = folder};
}

void hr_numbered_files_spare(hr_numbered_files *saved, const char *input)
{
    uint64_t identity = saved->folder ? hr_file_identity(input) : 0;
    if (identity)
        hr_map_add(saved->pool, &saved->inputs, identity);
}

const char *hr_numbered_files_save(hr_numbered_files *saved, hr_pool *pool, const char *name,
                                   const char *xml)
{
    if (!saved->folder)
        return NULL;
    size_t length = strlen(saved->folder);
    const char *slash = length && saved->folder[length - 1] == '/' ? "" : "/";
    const char *file = hr_format(pool, "%s.xml", name), *path;
    for (size_t other = 2;; other++) {
        path = hr_format(pool, "%s%s%s", saved->folder, slash, file);
        if (!saved->inputs.count || !hr_map_find(&saved->inputs, hr_file_identity(path)))
            break;
        file = hr_format(pool, "%s-%zu.xml", name, other);
    }
    const char *text = hr_format(pool, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n%s\n", xml);
    hr_file_write(path, text, strlen(text));
    hr_map_add(saved->pool, &saved->names, hr_hash_string(file));
    return path;
}

void hr_numbered_files_close(const hr_numbered_files *saved, hr_context *context)
{
    DIR *listing = saved->folder ? opendir(saved->folder) : NULL;
    if (!listing)
        return;
    size_t others = 0;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        const char *dot = strrchr(entry->d_name, '.');
        others += dot && strcmp(dot, ".xml") == 0 &&
                  !hr_map_find(&saved->names, hr_hash_string(entry->d_name));
    }
    closedir(listing);
    if (others)
        hr_log(context, HR_LOG_WARNING, "%s also holds %zu XML file%s that this run did not write",
               saved->folder, others, others == 1 ? "" : "s");
}
