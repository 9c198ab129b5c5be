/* SPDX-License-Identifier: MIT */
/* Every schema language refers to a file by a quoted path. So a file is copied if its last name
 * ends a quoted string in a file that is copied, which finds all that are needed, and a few more,
 * without knowing the language. Only git's plumbing runs: no hook, filter or fetch does. */
#define _XOPEN_SOURCE 700 /* realpath */
#include "diff/git.h"

#include "base/file.h"
#include "base/hash.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

#define LARGEST_OUTPUT ((size_t)256 << 20)

struct blob {
    const char *repository, *id, *path; /* the path from the top of the work tree */
    bool link, copied;
};

struct hr_checkout {
    hr_pool *pool;
    const char *revision, *given;
    const char *folder; /* git's output, and the copy in "tree/" */
    const char *top, *file;
    HR_VEC(struct blob) blobs;
    hr_map wanted; /* last names, by hash */
};

/* A hook's variables hold only in the folder in which it starts. */
static char **git_environment(hr_pool *pool)
{
    static const char *const dropped[] = {"GIT_DIR=", "GIT_WORK_TREE=", "GIT_INDEX_FILE=",
                                          "GIT_NO_LAZY_FETCH=", "GIT_ALLOW_PROTOCOL="};
    HR_VEC(char *) kept = {0};
    for (char **variable = environ; *variable; variable++) {
        bool keep = true;
        for (size_t i = 0; i < HR_COUNT(dropped); i++)
            keep &= strncmp(*variable, dropped[i], strlen(dropped[i])) != 0;
        if (keep)
            HR_PUSH(pool, &kept, *variable);
    }
    HR_PUSH(pool, &kept, hr_strdup(pool, "GIT_NO_LAZY_FETCH=1"));
    HR_PUSH(pool, &kept, hr_strdup(pool, "GIT_ALLOW_PROTOCOL="));
    HR_PUSH(pool, &kept, NULL);
    return kept.at;
}

/* What git writes, given the `words` up to a NULL. */
static hr_text run_git(const hr_checkout *checkout, hr_pool *pool, const char *folder,
                       const char *const *words)
{
    const char *out = hr_format(pool, "%s/out", checkout->folder);
    const char *err = hr_format(pool, "%s/err", checkout->folder);
    const char *line[10] = {"git", "-C", folder};
    for (size_t i = 0; words[i]; i++)
        line[3 + i] = words[i];
    char **environment = git_environment(pool);
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int status = 0, flags = O_WRONLY | O_CREAT | O_TRUNC;
    int cause = posix_spawn_file_actions_init(&actions);
    if (!cause) {
        cause = posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out, flags, 0600);
        cause = cause ? cause
                      : posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err, flags, 0600);
        cause = cause
                    ? cause
                    : posix_spawnp(&child, "git", &actions, NULL, (char *const *)line, environment);
        posix_spawn_file_actions_destroy(&actions);
    }
    while (!cause && waitpid(child, &status, 0) < 0)
        cause = errno == EINTR ? 0 : errno;
    errno = cause;
    if (cause)
        hr_raise_errno("git", "run");
    if (status) {
        hr_text complaint = hr_file_read_head(pool, err, PATH_MAX);
        const char *text = hr_text_string(&complaint);
        hr_raise_at(HR_ERR_IO, checkout->given, 0, 0, "cannot read revision '%s': git says: %.*s",
                    checkout->revision, (int)strcspn(text, "\n"), text);
    }
    return hr_file_read(pool, out, LARGEST_OUTPUT);
}

static const char *last_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* Adds the tree's files, and those of the submodules that are checked out. */
static void list_tree(hr_checkout *checkout, const char *prefix, const char *tree)
{
    hr_pool *pool = checkout->pool;
    const char *repository = hr_format(pool, "%s/%s", checkout->top, prefix);
    hr_text listing = run_git(checkout, pool, repository,
                              (const char *[]){"ls-tree", "-r", "-z", "--full-tree", tree, NULL});
    /* Each entry is "MODE TYPE ID\tPATH". */
    for (size_t at = 0; at < listing.length; at += strlen(listing.bytes + at) + 1) {
        const char *entry = listing.bytes + at, *tab = strchr(entry, '\t'), *id = tab;
        if (!tab || strstr(hr_format(pool, "/%s/", tab + 1), "/../"))
            continue;
        while (id > entry && id[-1] != ' ')
            id--;
        struct blob blob = {repository, hr_strndup(pool, id, (size_t)(tab - id)),
                            hr_format(pool, "%s%s", prefix, tab + 1),
                            strncmp(entry, "120000", 6) == 0, false};
        if (strncmp(entry, "160000", 6) != 0)
            HR_PUSH(pool, &checkout->blobs, blob);
        else if (access(hr_format(pool, "%s/%s/.git", checkout->top, blob.path), F_OK) == 0)
            list_tree(checkout, hr_format(pool, "%s/", blob.path), blob.id);
    }
}

static void want(hr_checkout *checkout, const char *name, size_t length)
{
    char plain[NAME_MAX];
    size_t size = 0;
    name = hr_trim_blanks(name, &length);
    hr_map_add(checkout->pool, &checkout->wanted, hr_hash_bytes(name, length));
    for (size_t i = 0; i < length && size < sizeof plain; i++) {
        bool escaped = name[i] == '%' && i + 2 < length && isxdigit((unsigned char)name[i + 1]) &&
                       isxdigit((unsigned char)name[i + 2]);
        plain[size++] =
            (char)(escaped ? strtol((char[]){name[i + 1], name[i + 2], '\0'}, NULL, 16) : name[i]);
        i += escaped ? 2 : 0;
    }
    hr_map_add(checkout->pool, &checkout->wanted, hr_hash_bytes(plain, size));
}

/* The end of the text counts as a quote. Without its zero bytes, UTF-16 reads as ASCII. */
static void want_quoted(hr_checkout *checkout, hr_text *text)
{
    size_t length = 0;
    for (size_t i = 0; i < text->length; i++)
        if (text->bytes[i])
            text->bytes[length++] = text->bytes[i];
    for (const char *quote = "\"'"; *quote && length; quote++) {
        for (size_t at = 0, start = 0; at <= length; at++) {
            if (at == length || text->bytes[at] == *quote)
                want(checkout, text->bytes + start, at - start);
            if (at < length && (text->bytes[at] == *quote || text->bytes[at] == '/'))
                start = at + 1;
        }
    }
}

static hr_text read_blob(const hr_checkout *checkout, hr_pool *pool, const struct blob *blob)
{
    return run_git(checkout, pool, blob->repository,
                   (const char *[]){"cat-file", "blob", blob->id, NULL});
}

static const char *copy_of(const hr_checkout *checkout, const char *path)
{
    return hr_format(checkout->pool, "%s/tree/%s", checkout->folder, path);
}

/* A link may be a folder on the way to a file, so all links are copied. */
static void copy_wanted(hr_checkout *checkout)
{
    hr_pool *scratch = hr_pool_new(checkout->pool);
    HR_VEC(hr_setting) links = {0};
    for (bool more = true; more;) {
        more = false;
        HR_EACH (i, &checkout->blobs) {
            struct blob *blob = &checkout->blobs.at[i];
            const char *name = last_name(blob->path);
            bool wanted = hr_map_find(&checkout->wanted, hr_hash_bytes(name, strlen(name)));
            if (blob->copied || !(wanted || blob->link))
                continue;
            more = blob->copied = true;
            const char *copy = copy_of(checkout, blob->path);
            hr_text text = read_blob(checkout, scratch, blob);
            hr_file_make_folder(hr_path_beside(scratch, copy, "."));
            if (blob->link)
                HR_PUSH(checkout->pool, &links,
                        (hr_setting){copy, hr_strdup(checkout->pool, hr_text_string(&text))});
            else
                hr_file_write(copy, hr_text_string(&text), text.length);
            want_quoted(checkout, &text);
            hr_pool_clear(scratch);
        }
    }
    /* These come last, so that nothing is written through one. */
    HR_EACH (i, &links)
        if (symlink(links.at[i].value, links.at[i].name) != 0)
            hr_raise_errno(links.at[i].name, "make the link");
    hr_pool_free(scratch);
}

static const char *ask_line(const hr_checkout *checkout, const char *folder, const char *option)
{
    hr_text text =
        run_git(checkout, checkout->pool, folder, (const char *[]){"rev-parse", option, NULL});
    hr_text_cut(&text, text.length ? text.length - 1 : 0);
    return hr_text_string(&text);
}

hr_checkout *hr_checkout_new(hr_pool *pool, const char *revision, const char *path)
{
    if (!*revision || *revision == '-')
        hr_raise(HR_ERR_USAGE, "'%s' is no git revision", revision);
    hr_checkout *checkout = HR_NEW(pool, hr_checkout);
    *checkout = (hr_checkout){
        .pool = pool, .revision = revision, .given = path, .folder = hr_temporary_folder(pool)};
    /* The file's folder may be gone from the work tree. */
    const char *rest = path + strlen(path), *folder;
    do {
        rest -= rest > path;
        while (rest > path && rest[-1] != '/')
            rest--;
        folder = hr_format(pool, "%.*s.", (int)(rest - path), path);
    } while (rest > path && access(folder, F_OK) != 0);
    checkout->top = ask_line(checkout, folder, "--show-toplevel");
    checkout->file = copy_of(
        checkout, hr_format(pool, "%s%s", ask_line(checkout, folder, "--show-prefix"), rest));
    list_tree(checkout, "", revision);
    want(checkout, last_name(path), strlen(last_name(path)));
    copy_wanted(checkout);
    if (access(checkout->file, F_OK) != 0)
        hr_raise_at(HR_ERR_IO, path, 0, 0,
                    "revision '%s' has no such file; if it had another name there, give that "
                    "first",
                    revision);
    return checkout;
}

const char *hr_checkout_file(const hr_checkout *checkout)
{
    return checkout->file;
}

const char *hr_checkout_reword(const hr_checkout *checkout, hr_pool *pool, const char *message)
{
    const char *tree = hr_format(pool, "%s/tree/", checkout->folder);
    hr_text out = {.pool = pool};
    for (const char *at; (at = strstr(message, tree)); message = at + strlen(tree))
        hr_text_printf(&out, "%.*s%s:", (int)(at - message), message, checkout->revision);
    hr_text_add(&out, message);
    return hr_text_string(&out);
}

static const char *below(const char *folder, const char *path)
{
    char real[PATH_MAX];
    size_t length = realpath(folder, real) ? strlen(real) : 0;
    return length && strncmp(path, real, length) == 0 && path[length] == '/' ? path + length + 1
                                                                             : NULL;
}

bool hr_checkout_is_stale(hr_checkout *checkout, const char *file)
{
    char real[PATH_MAX];
    const char *path =
        realpath(file, real) && !below(checkout->folder, real) ? below(checkout->top, real) : NULL;
    for (size_t i = 0; path && i < checkout->blobs.count; i++) {
        if (strcmp(checkout->blobs.at[i].path, path) != 0)
            continue;
        hr_text then = read_blob(checkout, checkout->pool, &checkout->blobs.at[i]);
        hr_text now = hr_file_read(checkout->pool, real, LARGEST_OUTPUT);
        return then.length != now.length ||
               memcmp(hr_text_string(&then), hr_text_string(&now), now.length) != 0;
    }
    return path != NULL;
}
