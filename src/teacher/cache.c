/* SPDX-License-Identifier: MIT */
#include "teacher/cache.h"

#include "teacher/cache_read.h"
#include "teacher/diagnostics.h"
#include "teacher/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

enum {
    MOST_FILES = 900
};

_Static_assert(HR_MOST_WORD_BYTES + 64 < HR_CACHE_LONGEST_LINE, "an answer must fit on a line");
_Static_assert(17 * MOST_FILES + 64 < HR_CACHE_LONGEST_LINE, "a teacher must fit on a line");

struct hr_cache {
    hr_context *context;
    const char *path;
    const hr_fingerprint *fingerprint;
    hr_map words, messages;
    int descriptor;
    pthread_mutex_t *lock; /* for what follows */
    bool introduced;       /* the teacher's line has been written */
    bool broken;
    uint64_t section;
    size_t used;
    char buffer[4 * HR_CACHE_LONGEST_LINE];
};

static void give_up_writing(hr_cache *cache)
{
    char cause[256] = "";
    strerror_r(errno, cause, sizeof cause);
    cache->broken = true;
    hr_log(cache->context, HR_LOG_WARNING,
           "%s: cannot write to the cache: %s; the answers in it are safe, but the run goes on "
           "without keeping new ones",
           cache->path, cause);
}

static void write_buffer(hr_cache *cache)
{
    for (size_t done = 0; done < cache->used && !cache->broken;) {
        ssize_t put = write(cache->descriptor, cache->buffer + done, cache->used - done);
        if (put >= 0)
            done += (size_t)put;
        else if (errno != EINTR)
            give_up_writing(cache);
    }
    cache->used = 0;
}

static void put_text(hr_cache *cache, const char *text)
{
    size_t length = strlen(text);
    memcpy(cache->buffer + cache->used, text, length);
    cache->used += length;
}

static void put_field(hr_cache *cache, uint64_t number, unsigned digits)
{
    cache->buffer[cache->used++] = ' ';
    while (digits--)
        cache->buffer[cache->used++] = "0123456789abcdef"[number >> 4 * digits & 15];
}

static size_t begin_line(hr_cache *cache, char letter, uint64_t key)
{
    if (sizeof cache->buffer - cache->used < HR_CACHE_LONGEST_LINE)
        write_buffer(cache);
    size_t start = cache->used;
    cache->buffer[cache->used++] = letter;
    put_field(cache, key, 16);
    return start;
}

static uint64_t end_line(hr_cache *cache, size_t start)
{
    uint64_t hash = hr_cache_line_hash(cache->section, cache->buffer + start, cache->used - start);
    put_field(cache, hash, 8);
    put_text(cache, "\n");
    return hash;
}

/* Not before the first answer: by then a log or an output file that the command line names has
 * been written to, and can be left out. */
static void introduce_teacher(hr_cache *cache)
{
    const hr_fingerprint *fingerprint = cache->fingerprint;
    size_t start = begin_line(cache, 'T', fingerprint->teachers);
    for (size_t i = 0; i < fingerprint->files.count && i < MOST_FILES; i++)
        if (hr_named_file_is_untouched(&fingerprint->files.at[i]))
            put_field(cache, fingerprint->files.at[i].hash, 16);
    cache->section = end_line(cache, start);
    cache->introduced = true;
}

static size_t lock_for_line(hr_cache *cache, char letter, uint64_t key)
{
    pthread_mutex_lock(cache->lock);
    if (!cache->introduced)
        introduce_teacher(cache);
    return begin_line(cache, letter, key);
}

void hr_cache_add(hr_cache *cache, uint64_t key, hr_verdict verdict, const char *words)
{
    size_t start = lock_for_line(cache, HR_CACHE_LETTERS[verdict], key);
    if (verdict == HR_FAILED) {
        put_field(cache, cache->fingerprint->patience, 16);
    } else if (words) {
        put_text(cache, " ");
        put_text(cache, words);
    }
    end_line(cache, start);
    pthread_mutex_unlock(cache->lock);
}

void hr_cache_add_message(hr_cache *cache, uint64_t key, const char *message)
{
    size_t start = lock_for_line(cache, 'M', key);
    put_text(cache, " ");
    for (size_t i = 0; message[i] && i < HR_MOST_WORD_BYTES; i++)
        cache->buffer[cache->used++] = (char)(message[i] == '\n' ? HR_CACHE_NEWLINE : message[i]);
    end_line(cache, start);
    pthread_mutex_unlock(cache->lock);
}

const char *hr_cache_message(const hr_cache *cache, hr_pool *pool, uint64_t key)
{
    const char *kept = hr_map_get(&cache->messages, key);
    char *message = kept ? hr_strdup(pool, kept) : NULL;
    for (char *at = message; at && (at = strchr(at, HR_CACHE_NEWLINE));)
        *at = '\n';
    return message;
}

void hr_cache_flush(hr_cache *cache)
{
    pthread_mutex_lock(cache->lock);
    write_buffer(cache);
    pthread_mutex_unlock(cache->lock);
}

const char *hr_cache_words(const hr_cache *cache, uint64_t key)
{
    return hr_map_get(&cache->words, key);
}

static void close_cache(void *argument)
{
    hr_cache *cache = argument;
    write_buffer(cache);
    if (close(cache->descriptor) != 0 && !cache->broken)
        give_up_writing(cache);
}

static void open_locked(hr_pool *pool, hr_cache *cache)
{
    struct stat about;
    if (stat(cache->path, &about) == 0 && !S_ISREG(about.st_mode))
        hr_raise_at(HR_ERR_IO, cache->path, 0, 0, "a cache must be a regular file");
    cache->descriptor = open(cache->path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (cache->descriptor < 0)
        hr_raise_errno(cache->path, "open the cache");
    hr_pool_defer(pool, close_cache, cache);
    if (flock(cache->descriptor, LOCK_EX | LOCK_NB) == 0)
        return;
    if (errno != EWOULDBLOCK)
        hr_raise_errno(cache->path, "lock the cache");
    hr_raise_at(HR_ERR_IO, cache->path, 0, 0,
                "the cache is in use by another run: wait for it to end, or give --cache another "
                "file");
}

static void report_contents(const hr_cache *cache, const hr_cache_contents *contents)
{
    if (contents->damaged)
        hr_log(cache->context, HR_LOG_WARNING, "%s: skipped %" PRIu64 " damaged line%s",
               cache->path, contents->damaged, contents->damaged == 1 ? "" : "s");
    if (contents->ours)
        hr_log(cache->context, HR_LOG_INFO, "%s: resuming from %" PRIu64 " cached answers",
               cache->path, contents->ours);
    else if (contents->foreign)
        hr_log(cache->context, HR_LOG_WARNING,
               "%s: the teacher or its options have changed, so the %" PRIu64
               " answers in the cache are not used; they stay in the file",
               cache->path, contents->foreign);
}

hr_cache *hr_cache_open(hr_pool *pool, hr_context *context, const char *path,
                        const hr_fingerprint *fingerprint, hr_memo *memo)
{
    hr_cache *cache = HR_NEW(pool, hr_cache);
    cache->context = context;
    cache->path = path;
    cache->fingerprint = fingerprint;
    cache->lock = hr_mutex_new(pool);
    open_locked(pool, cache);
    hr_cache_contents contents = hr_cache_read(pool, cache->descriptor, path, fingerprint, memo);
    cache->words = contents.words;
    cache->messages = contents.messages;
    report_contents(cache, &contents);
    /* A kill or a full disk can leave half a line. */
    if (lseek(cache->descriptor, 0, SEEK_END) != contents.end &&
        ftruncate(cache->descriptor, contents.end) != 0)
        give_up_writing(cache);
    if (contents.end == 0)
        put_text(cache, HR_CACHE_HEADER);
    write_buffer(cache);
    return cache;
}
