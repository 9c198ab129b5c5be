/* SPDX-License-Identifier: MIT */
/* The words in a program's files, as strings(1) would find them: its own file, those that its
 * command line names, and the libraries and files that any of these names in turn.
 *
 * No format is parsed but that of a jar. What is not a word of the format stands far from those
 * that are, and the host goes by that. */
#define _GNU_SOURCE /* dladdr */
#include "command.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

enum {
    LONGEST_WORD = 48,
    MOST_FILES = 64,
    MOST_BYTES = 64 << 20, /* of all the files, and as many again once inflated */
    MOST_WORDS = 1000000,
    ZIP_HEADER = 30,
    LARGEST_ENTRY = 1 << 20
};

struct reader {
    command *self;
    const hr_hint_sink *sink;
    string_list files;
    size_t bytes, inflated, words;
    bool follows; /* the file being read was named by the user */
};

static bool is_letter(unsigned char byte)
{
    return ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || byte == '_';
}

static bool is_word_byte(unsigned char byte)
{
    return is_letter(byte) || (byte >= '0' && byte <= '9') || (byte && strchr("-.+/", byte));
}

static bool add_file(struct reader *reader, const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return false;
    for (size_t i = 0; i < reader->files.count; i++)
        if (strcmp(reader->files.at[i], path) == 0)
            return true;
    if (reader->files.count < MOST_FILES)
        APPEND(&reader->self->scratch, &reader->files, path);
    return true;
}

static const char *folder_of(arena *memory, const char *path)
{
    const char *slash = path ? strrchr(path, '/') : NULL;
    return slash ? arena_text(memory, path, (size_t)(slash - path)) : ".";
}

/* Where the dynamic linker is likely to find it. */
static void add_library(struct reader *reader, const char *name)
{
    arena *scratch = &reader->self->scratch;
    const char *chosen = getenv("LD_LIBRARY_PATH"),
               *own = folder_of(scratch, reader->self->program);
    Dl_info system = {0};
    dladdr(zlibVersion(), &system);
    const char *folders =
        arena_format(scratch, "%s:%s:%s/../lib:/usr/local/lib:%s:/usr/lib", chosen ? chosen : "",
                     own, own, folder_of(scratch, system.dli_fname));
    for (const char *at = folders; *(at += strspn(at, ":")); at += strcspn(at, ":"))
        if (add_file(reader, arena_format(scratch, "%.*s/%s", (int)strcspn(at, ":"), at, name)))
            return;
}

static void take_word(struct reader *reader, const char *start, size_t length, bool in_text)
{
    arena *scratch = &reader->self->scratch;
    char word[LONGEST_WORD + 1];
    if (reader->follows && in_text && *start == '/')
        add_file(reader, arena_text(scratch, start, length));
    if (length > LONGEST_WORD || !is_letter((unsigned char)*start))
        return;
    memcpy(word, start, length);
    word[length] = '\0';
    if (reader->follows && !in_text && strncmp(word, "lib", 3) == 0 && strstr(word, ".so"))
        add_library(reader, arena_text(scratch, word, length));
    else if (reader->words++ < MOST_WORDS)
        reader->sink->word(reader->sink->self, word);
}

/* In compiled code a name is a whole string, or the end of one that the linker has merged it with,
 * or is quoted in a message. In a script it may be anywhere. */
static void read_words(struct reader *reader, const unsigned char *bytes, size_t length)
{
    bool text = !memchr(bytes, '\0', length);
    for (size_t at = 0, end; at < length; at = end + 1) {
        for (end = at; end < length && is_word_byte(bytes[end]);)
            end++;
        if (end > at && (text || end == length || bytes[end] < '\t' || strchr("'\">", bytes[end])))
            take_word(reader, (const char *)bytes + at, end - at, text);
    }
}

static size_t two_bytes(const unsigned char *at)
{
    return at[0] | (size_t)at[1] << 8;
}

/* Reads each deflated entry that a local header announces (APPNOTE.TXT, 4.3.7). */
static void read_jar(struct reader *reader, const unsigned char *bytes, size_t length)
{
    unsigned char *entry = arena_take(&reader->self->scratch, LARGEST_ENTRY);
    for (size_t at = 0; at + ZIP_HEADER < length && reader->inflated < MOST_BYTES; at++) {
        if (memcmp(bytes + at, "PK\3\4", 4) != 0 || two_bytes(bytes + at + 8) != Z_DEFLATED)
            continue;
        size_t data = at + ZIP_HEADER + two_bytes(bytes + at + 26) + two_bytes(bytes + at + 28);
        z_stream stream = {.next_out = entry, .avail_out = LARGEST_ENTRY};
        if (data >= length || inflateInit2(&stream, -MAX_WBITS) != Z_OK)
            return;
        stream.next_in = bytes + data;
        stream.avail_in = (unsigned)(length - data);
        inflate(&stream, Z_FINISH);
        inflateEnd(&stream);
        reader->inflated += stream.total_out;
        read_words(reader, entry, stream.total_out);
        at = data + stream.total_in - 1;
    }
}

static void read_file(struct reader *reader, const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0 || (size_t)about.st_size > MOST_BYTES - reader->bytes)
        return;
    size_t size = (size_t)about.st_size, length = 0;
    unsigned char *bytes = arena_take(&reader->self->scratch, size + 1);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return;
    for (ssize_t got; length < size && (got = read(file, bytes + length, size - length)) > 0;)
        length += (size_t)got;
    close(file);
    reader->bytes += length;
    if (length > ZIP_HEADER && memcmp(bytes, "PK\3\4", 4) == 0)
        read_jar(reader, bytes, length);
    else
        read_words(reader, bytes, length);
}

/* As in --schema=FILE, a class path, a line for a shell, or the name of a class. */
static void add_named_files(struct reader *reader, const char *word)
{
    static const char separators[] = " \t\n'\"=:,;@<()|&";
    arena *scratch = &reader->self->scratch;
    if (add_file(reader, word))
        return;
    for (const char *at = word; *(at += strspn(at, separators)); at += strcspn(at, separators)) {
        const char *piece = arena_text(scratch, at, strcspn(at, separators));
        if (!add_file(reader, piece) && !add_file(reader, arena_format(scratch, "%s.class", piece)))
            add_file(reader, command_search_path(scratch, piece));
    }
}

void list_strings(command *self, const hr_hint_sink *sink)
{
    struct reader reader = {.self = self, .sink = sink};
    for (size_t i = 1; i < self->words.count; i++)
        add_named_files(&reader, self->words.at[i]);
    add_file(&reader, self->program);
    for (size_t i = 0, named = reader.files.count; i < reader.files.count; i++) {
        reader.follows = i < named;
        read_file(&reader, reader.files.at[i]);
    }
    arena_free(&self->scratch);
}
