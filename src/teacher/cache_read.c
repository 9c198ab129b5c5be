/* SPDX-License-Identifier: MIT */
#include "teacher/cache_read.h"

#include "base/hash.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    KEY_FIELD = 17, /* a blank and 16 digits */
    CHECK_FIELD = 9,
    BUFFER_BYTES = 4 * HR_CACHE_LONGEST_LINE
};

struct reader {
    hr_pool *pool;
    const hr_fingerprint *fingerprint;
    hr_memo *memo;
    hr_cache_contents contents;
    uint64_t section;
    bool ours; /* whether the section is */
};

uint64_t hr_cache_line_hash(uint64_t section, const char *line, size_t length)
{
    return hr_hash_mix(section, hr_hash_bytes(line, length));
}

static bool read_field(const char *field, size_t width, uint64_t *number)
{
    *number = 0;
    for (size_t i = 1; i < width; i++) {
        unsigned digit = (unsigned)(field[i] - '0'), letter = (unsigned)(field[i] - 'a');
        if (digit > 9 && letter > 5)
            return false;
        *number = *number << 4 | (digit > 9 ? letter + 10 : digit);
    }
    return *field == ' ';
}

static bool has_files(const hr_fingerprint *fingerprint, const char *fields, size_t length)
{
    for (size_t at = 0; at < length; at += KEY_FIELD) {
        uint64_t hash;
        if (length - at < KEY_FIELD || !read_field(fields + at, KEY_FIELD, &hash))
            return false;
        size_t i = 0;
        while (i < fingerprint->files.count && fingerprint->files.at[i].hash != hash)
            i++;
        if (i == fingerprint->files.count)
            return false;
    }
    return true;
}

/* `field` starts with its blank. */
static void keep_text(struct reader *reader, hr_map *texts, uint64_t key, const char *field,
                      size_t length)
{
    const char *text = hr_strndup(reader->pool, field + 1, length - 1);
    hr_map_slot(reader->pool, texts, key)->constant = text;
}

static void take_answer(struct reader *reader, hr_verdict verdict, uint64_t key, const char *rest,
                        size_t length)
{
    uint64_t patience;
    reader->contents.ours++;
    if (verdict == HR_FAILED && (length != KEY_FIELD || !read_field(rest, KEY_FIELD, &patience) ||
                                 patience != reader->fingerprint->patience))
        return;
    hr_memo_preload(reader->memo, key, verdict);
    if (verdict != HR_FAILED && length)
        keep_text(reader, &reader->contents.words, key, rest, length);
}

/* False if the line is damaged. */
static bool take_line(struct reader *reader, const char *line, size_t length)
{
    uint64_t key, check;
    if (length < 1 + KEY_FIELD + CHECK_FIELD || !read_field(line + 1, KEY_FIELD, &key) ||
        !read_field(line + length - CHECK_FIELD, CHECK_FIELD, &check))
        return false;
    length -= CHECK_FIELD;
    uint64_t hash = hr_cache_line_hash(*line == 'T' ? 0 : reader->section, line, length);
    const char *letter = memchr(HR_CACHE_LETTERS, *line, HR_FAILED + 1);
    if ((uint32_t)hash != check || !(letter || *line == 'T' || *line == 'M'))
        return false;
    const char *rest = line + 1 + KEY_FIELD;
    length -= 1 + KEY_FIELD;
    if (*line == 'T') {
        reader->section = hash;
        reader->ours =
            key == reader->fingerprint->teachers && has_files(reader->fingerprint, rest, length);
    } else if (*line == 'M') {
        if (reader->ours && length)
            keep_text(reader, &reader->contents.messages, key, rest, length);
    } else if (reader->ours) {
        hr_verdict verdict = *letter == 'A' ? HR_ACCEPT : *letter == 'R' ? HR_REJECT : HR_FAILED;
        take_answer(reader, verdict, key, rest, length);
    } else {
        reader->contents.foreign++;
    }
    return true;
}

static size_t read_at(int descriptor, const char *path, char *buffer, size_t size, off_t offset)
{
    ssize_t got;
    while ((got = pread(descriptor, buffer, size, offset)) < 0)
        if (errno != EINTR)
            hr_raise_errno(path, "read");
    return (size_t)got;
}

/* The header's length, or 0 if the file ends within it. */
static off_t read_header(int descriptor, const char *path)
{
    const size_t length = strlen(HR_CACHE_HEADER), magic = strlen(HR_CACHE_MAGIC);
    char header[32] = "";
    size_t got = read_at(descriptor, path, header, sizeof header - 1, 0);
    if (memcmp(header, HR_CACHE_HEADER, got < length ? got : length) == 0)
        return got < length ? 0 : (off_t)length;
    size_t digits = strspn(header + magic, "0123456789");
    if (memcmp(header, HR_CACHE_MAGIC, magic) == 0 && digits && header[magic + digits] == '\n')
        hr_raise_at(HR_ERR_VERSION, path, 0, 0,
                    "this cache has version %.*s, and this Hedgerow reads version 1: upgrade "
                    "Hedgerow, or give --cache another file",
                    (int)digits, header + magic);
    hr_raise_at(HR_ERR_SYNTAX, path, 0, 0,
                "this is not a Hedgerow cache, or another program has rewritten it; it was left "
                "alone: give --cache another file");
}

hr_cache_contents hr_cache_read(hr_pool *pool, int descriptor, const char *path,
                                const hr_fingerprint *fingerprint, hr_memo *memo)
{
    struct reader reader = {.pool = pool, .fingerprint = fingerprint, .memo = memo};
    char buffer[BUFFER_BYTES];
    off_t offset = reader.contents.end = read_header(descriptor, path);
    for (size_t got; offset && (got = read_at(descriptor, path, buffer, sizeof buffer, offset));) {
        const char *line = buffer;
        for (const char *end; (end = memchr(line, '\n', got - (size_t)(line - buffer)));) {
            reader.contents.damaged += !take_line(&reader, line, (size_t)(end - line));
            line = end + 1;
            reader.contents.end = offset + (line - buffer);
        }
        offset += line > buffer ? line - buffer : (off_t)got;
    }
    return reader.contents;
}
