/* SPDX-License-Identifier: MIT */
#include "xml/album.h"

#include "base/file.h"
#include "base/hash.h"

#include <dirent.h>
#include <string.h>

hr_album hr_album_open(hr_pool *pool, const char *folder)
{
    if (folder)
        hr_file_make_folder(folder);
    return (hr_album){.pool = pool, .folder = folder};
}

const char *hr_album_save(hr_album *album, hr_pool *pool, const char *name, const char *xml)
{
    if (!album->folder)
        return NULL;
    size_t length = strlen(album->folder);
    const char *file = hr_format(pool, "%s.xml", name);
    const char *path = hr_format(pool, "%s%s%s", album->folder,
                                 length && album->folder[length - 1] == '/' ? "" : "/", file);
    const char *text = hr_format(pool, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n%s\n", xml);
    hr_file_write(path, text, strlen(text));
    hr_map_add(album->pool, &album->names, hr_hash_string(file));
    return path;
}

void hr_album_close(const hr_album *album, hr_context *context)
{
    DIR *listing = album->folder ? opendir(album->folder) : NULL;
    if (!listing)
        return;
    size_t others = 0;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        const char *dot = strrchr(entry->d_name, '.');
        others += dot && strcmp(dot, ".xml") == 0 &&
                  !hr_map_find(&album->names, hr_hash_string(entry->d_name));
    }
    closedir(listing);
    if (others)
        hr_log(context, HR_LOG_WARNING, "%s also holds %zu XML file%s that this run did not write",
               album->folder, others, others == 1 ? "" : "s");
}
