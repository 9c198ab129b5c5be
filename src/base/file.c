/* SPDX-License-Identifier: MIT */
#include "base/file.h"

#include "base/hash.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct open_file {
    int descriptor;
    const char *temporary; /* removed unless set to NULL */
};

static void release_file(void *argument)
{
    struct open_file *file = argument;
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (file->temporary)
        unlink(file->temporary);
}

static struct open_file *new_file(hr_pool *pool)
{
    struct open_file *file = HR_NEW(pool, struct open_file);
    file->descriptor = -1;
    hr_pool_defer(pool, release_file, file);
    return file;
}

static _Noreturn void too_large(const char *path, size_t limit)
{
    hr_raise_at(HR_ERR_LIMIT, path, 0, 0, "the file is larger than the limit of %zu bytes", limit);
}

hr_text hr_file_read(hr_pool *pool, const char *path, size_t limit)
{
    hr_pool *scratch = hr_pool_new(NULL);
    struct open_file *file = new_file(scratch);
    file->descriptor = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
    struct stat about;
    if (file->descriptor < 0 || fstat(file->descriptor, &about) != 0)
        hr_raise_errno(path, "open");
    size_t expected = S_ISREG(about.st_mode) ? (size_t)about.st_size : 0;
    if (expected > limit)
        too_large(path, limit);

    hr_text text = {pool, hr_alloc(pool, expected + 1, 1), 0, expected + 1};
    char chunk[16384];
    for (ssize_t got; (got = read(file->descriptor, chunk, sizeof chunk)) != 0;) {
        if (got < 0 && errno != EINTR)
            hr_raise_errno(path, "read");
        if (got > 0)
            hr_text_append(&text, chunk, (size_t)got);
        if (text.length > limit)
            too_large(path, limit);
    }
    hr_pool_free(scratch);
    return text;
}

hr_text hr_file_read_head(hr_pool *pool, const char *path, size_t length)
{
    hr_pool *scratch = hr_pool_new(NULL);
    struct open_file *file = new_file(scratch);
    hr_text text = {pool, hr_alloc(pool, length + 1, 1), 0, length + 1};
    if ((file->descriptor = open(path, O_RDONLY | O_CLOEXEC)) < 0)
        hr_raise_errno(path, "open");
    ssize_t got = read(file->descriptor, text.bytes, length);
    if (got < 0)
        hr_raise_errno(path, "read");
    text.length = (size_t)got;
    hr_pool_free(scratch);
    return text;
}

uint64_t hr_file_identity(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0 ? hr_hash_mix(about.st_dev, about.st_ino) | 1 : 0;
}

static void write_all(int descriptor, const char *path, const char *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t put = write(descriptor, bytes + done, length - done);
        if (put < 0 && errno != EINTR)
            hr_raise_errno(path, "write");
        done += put > 0 ? (size_t)put : 0;
    }
}

/* mkstemp would ignore the umask, and reading the umask is not safe among threads. */
static void create_beside(hr_pool *pool, struct open_file *file, const char *target)
{
    for (unsigned attempt = 0; file->descriptor < 0; attempt++) {
        const char *name = hr_format(pool, "%s.%ld-%u.tmp", target, (long)getpid(), attempt);
        file->descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file->descriptor >= 0)
            file->temporary = name;
        else if (errno != EEXIST)
            hr_raise_errno(target, "write");
    }
}

void hr_file_write(const char *path, const char *bytes, size_t length)
{
    if (strcmp(path, "-") == 0) {
        write_all(STDOUT_FILENO, "standard output", bytes, length);
        return;
    }
    hr_pool *scratch = hr_pool_new(NULL);
    struct open_file *file = new_file(scratch);
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        if ((file->descriptor = open(path, O_WRONLY | O_CLOEXEC)) < 0)
            hr_raise_errno(path, "write");
        write_all(file->descriptor, path, bytes, length);
    } else {
        char *resolved = exists ? realpath(path, NULL) : NULL;
        hr_pool_defer(scratch, free, resolved);
        const char *target = resolved ? resolved : path;
        create_beside(scratch, file, target);
        write_all(file->descriptor, path, bytes, length);
        /* Only a file that replaces another is worth waiting for the disk. */
        if (exists && (fchmod(file->descriptor, old.st_mode & 0777) || fsync(file->descriptor)))
            hr_raise_errno(path, "write");
        int closed = close(file->descriptor);
        file->descriptor = -1;
        if (closed != 0 || rename(file->temporary, target) != 0)
            hr_raise_errno(path, "write");
        file->temporary = NULL;
    }
    hr_pool_free(scratch);
}

void hr_file_make_folder(const char *path)
{
    hr_pool *scratch = hr_pool_new(NULL);
    size_t length = strlen(path);
    for (size_t end = 1; end <= length; end++) {
        if (end < length && path[end] != '/')
            continue;
        const char *folder = hr_strndup(scratch, path, end);
        struct stat about;
        if (mkdir(folder, 0777) == 0)
            continue;
        int cause = errno;
        if (stat(folder, &about) != 0 || !S_ISDIR(about.st_mode)) {
            errno = cause;
            hr_raise_errno(folder, "make the folder");
        }
    }
    hr_pool_free(scratch);
}
