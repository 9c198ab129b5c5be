/* SPDX-License-Identifier: MIT */
#define _DEFAULT_SOURCE /* for d_type, which saves a system call on each file */
#include "base/walk.h"

#include "base/hash.h"
#include "base/map.h"

#include <dirent.h>
#include <fnmatch.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <zlib.h>

/* How many files of one suffix are opened to decide for all of them. */
#define SUFFIX_SAMPLE 16

typedef enum standing {
    NOT_XML,
    COMPANION, /* markup that usually lies beside the documents: taken if there is nothing else */
    DOCUMENT
} standing;

struct found {
    const char *path;
    const char *suffix; /* "" for none */
    standing standing;
};

struct walk {
    hr_pool *pool;
    const hr_walk_options *options;
    size_t top_length;
    hr_map visited;
    hr_strings folders;
    HR_VEC(struct found) found;
};

static const char *last_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool matches_any(const hr_strings *patterns, const char *path, size_t top_length)
{
    HR_EACH (i, patterns) {
        const char *pattern = patterns->at[i];
        if (strchr(pattern, '/')
                ? fnmatch(pattern, path, 0) == 0 || fnmatch(pattern, path + top_length, 0) == 0
                : fnmatch(pattern, last_name(path), 0) == 0)
            return true;
    }
    return false;
}

/* What follows the name's last dot, looking through ".gz". */
static const char *suffix_of(hr_pool *pool, const char *name)
{
    size_t length = strlen(name);
    if (length > 3 && strcmp(name + length - 3, ".gz") == 0)
        name = hr_strndup(pool, name, length - 3);
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : "";
}

static bool is_listed(const char *word, const char *const *list)
{
    while (*list && strcasecmp(word, *list) != 0)
        list++;
    return *list != NULL;
}

static standing standing_by_name(const char *name, const char *suffix)
{
    static const char *const never[] = {"md",  "markdown", "rst", "dtd", "ent", "mod", "php",
                                        "bak", "orig",     "rej", "tmp", "log", NULL};
    static const char *const companions[] = {"hrm",  "xsd", "rng", "sch", "xsl", "xslt",
                                             "html", "htm", "svg", "txt", NULL};
    if (strcasecmp(suffix, "xml") == 0)
        return DOCUMENT;
    if (is_listed(suffix, never) || name[strlen(name) - 1] == '~' ||
        strncasecmp(name, "README", 6) == 0)
        return NOT_XML;
    return is_listed(suffix, companions) ? COMPANION : DOCUMENT;
}

/* Whether the first thing in the file, in any Unicode encoding, is "<". True if it is unreadable.
 */
static bool starts_like_xml(const char *path)
{
    gzFile file = gzopen(path, "rbe");
    if (!file)
        return true;
    unsigned char head[512];
    int length = gzread(file, head, sizeof head), at = 0;
    gzclose(file);
    while (at < length && at < 4 && strchr("\xef\xbb\xbf\xfe\xff", head[at]))
        at++;
    while (at < length && strchr(" \t\r\n", head[at]))
        at++;
    return length < 0 || (at < length && head[at] == '<');
}

static void add_entry(struct walk *walk, const char *path, unsigned char type)
{
    const hr_walk_options *options = walk->options;
    if (matches_any(&options->exclude, path, walk->top_length))
        return;
    struct stat about;
    if ((type == DT_LNK || type == DT_UNKNOWN) && stat(path, &about) == 0)
        type = S_ISDIR(about.st_mode) ? DT_DIR : S_ISREG(about.st_mode) ? DT_REG : DT_FIFO;
    const char *name = last_name(path);
    if (type == DT_DIR) {
        if (*name != '.')
            HR_PUSH(walk->pool, &walk->folders, path);
    } else if (type != DT_REG && type != DT_LNK && type != DT_UNKNOWN) {
        return;
    } else if (options->include.count) {
        if (matches_any(&options->include, path, walk->top_length))
            HR_PUSH(walk->pool, &walk->found, (struct found){path, "xml", DOCUMENT});
    } else if (*name != '.') {
        const char *suffix = suffix_of(walk->pool, name);
        /* A link that leads nowhere is worth a complaint only if it has a suffix. */
        standing rank = type != DT_REG && !*suffix ? NOT_XML : standing_by_name(name, suffix);
        HR_PUSH(walk->pool, &walk->found, (struct found){path, suffix, rank});
    }
}

static void close_folder(void *folder)
{
    closedir(folder);
}

static void list_folder(struct walk *walk, const char *path)
{
    struct stat about;
    if (stat(path, &about) == 0 &&
        !hr_map_add(walk->pool, &walk->visited, hr_hash_mix(about.st_dev, about.st_ino)))
        return;
    hr_pool *scratch = hr_pool_new(walk->pool);
    DIR *folder = opendir(path);
    if (!folder) {
        HR_PUSH(walk->pool, &walk->found, (struct found){path, "xml", DOCUMENT});
        return;
    }
    hr_pool_defer(scratch, close_folder, folder);
    hr_text entry_path = {.pool = scratch};
    hr_text_printf(&entry_path, "%s%s", path, *last_name(path) ? "/" : "");
    size_t stem = entry_path.length, first = walk->folders.count;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        hr_text_cut(&entry_path, stem);
        hr_text_add(&entry_path, entry->d_name);
        add_entry(walk, hr_strdup(walk->pool, entry_path.bytes), entry->d_type);
    }
    /* Of two ways to one folder, the same must win on every file system. */
    hr_sort(walk->folders.at + first, walk->folders.count - first, sizeof *walk->folders.at,
            hr_compare_strings);
    hr_pool_free(scratch);
}

static int compare_suffixes(const void *a, const void *b)
{
    const struct found *x = a, *y = b;
    int order = strcmp(x->suffix, y->suffix);
    return order ? order : strcmp(x->path, y->path);
}

/* Where most files of a suffix are XML, the rest are broken documents rather than strays. */
static void sift_suffix(struct found *files, size_t count)
{
    if (strcasecmp(files->suffix, "xml") == 0)
        return;
    size_t sample = count < SUFFIX_SAMPLE ? count : SUFFIX_SAMPLE, votes = 0;
    for (size_t i = 0; i < sample; i++) {
        const struct found *file = &files[i * count / sample];
        votes += file->standing != NOT_XML && starts_like_xml(file->path);
    }
    if (*files->suffix && 2 * votes >= sample)
        return;
    for (size_t i = 0; i < count; i++)
        if (files[i].standing != NOT_XML && !starts_like_xml(files[i].path))
            files[i].standing = NOT_XML;
}

static size_t choose_files(struct walk *walk, hr_pool *pool, hr_strings *files)
{
    struct found *found = walk->found.at;
    size_t count = walk->found.count, first = files->count;
    hr_sort(found, count, sizeof *found, compare_suffixes);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && strcmp(found[end].suffix, found[start].suffix) == 0)
            end++;
        sift_suffix(found + start, end - start);
    }
    for (standing rank = DOCUMENT; rank != NOT_XML && files->count == first; rank--)
        for (size_t i = 0; i < count; i++)
            if (found[i].standing == rank)
                HR_PUSH(pool, files, hr_strdup(pool, found[i].path));
    size_t taken = files->count - first;
    if (taken)
        hr_sort(files->at + first, taken, sizeof *files->at, hr_compare_strings);
    return count - taken;
}

size_t hr_walk(hr_pool *pool, const char *path, const hr_walk_options *options, hr_strings *files)
{
    static const hr_walk_options everything;
    options = options ? options : &everything;
    struct stat about;
    if (strcmp(path, "-") == 0 || stat(path, &about) != 0 || !S_ISDIR(about.st_mode)) {
        if (!matches_any(&options->exclude, path, 0))
            HR_PUSH(pool, files, hr_strdup(pool, path));
        return 0;
    }
    struct walk walk = {.pool = hr_pool_new(NULL),
                        .options = options,
                        .top_length = strlen(path) + (*last_name(path) != '\0')};
    HR_PUSH(walk.pool, &walk.folders, path);
    HR_EACH (i, &walk.folders)
        list_folder(&walk, walk.folders.at[i]);
    size_t strays = choose_files(&walk, pool, files);
    hr_pool_free(walk.pool);
    return strays;
}
