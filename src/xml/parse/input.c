/* SPDX-License-Identifier: MIT */
#include "xml/parse/input.h"

#include "base/error.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Returns 0 only if the file has ended or failed. */
static size_t read_descriptor(hr_input *input, char *out, size_t room)
{
    while (!input->finished) {
        ssize_t got = read(input->descriptor, out, room);
        if (got > 0)
            return (size_t)got;
        if (got == 0 || errno != EINTR) {
            input->error_number = got ? errno : 0;
            input->finished = true;
        }
    }
    return 0;
}

#if !defined(HR_EMBEDDED) || defined(HEDGEROW_ZLIB)
#include <zlib.h>

struct hr_inflater {
    z_stream stream;
    bool between_members;
    char packed[HR_INPUT_SIZE];
};

static size_t inflate_more(hr_input *input, char *out, size_t room)
{
    struct hr_inflater *inflater = input->inflater;
    z_stream *stream = &inflater->stream;
    stream->next_out = (Bytef *)out;
    stream->avail_out = (uInt)room;
    while (stream->avail_out && !input->damage) {
        if (!stream->avail_in) {
            stream->next_in = (Bytef *)inflater->packed;
            stream->avail_in = (uInt)read_descriptor(input, inflater->packed, HR_INPUT_SIZE);
        }
        if (inflater->between_members && !stream->avail_in)
            break;
        /* Tapes and block devices pad a file with zeros, which gzip passes over. */
        if (inflater->between_members && *stream->next_in == 0) {
            stream->next_in++;
            stream->avail_in--;
            continue;
        }
        int result = inflate(stream, Z_NO_FLUSH);
        inflater->between_members = result == Z_STREAM_END;
        if (result == Z_STREAM_END)
            inflateReset(stream);
        else if (result == Z_BUF_ERROR)
            input->damage = "the compressed data is cut short";
        else if (result != Z_OK)
            input->damage = "the compressed data is damaged";
    }
    return room - stream->avail_out;
}

static void begin_inflating(hr_input *input, size_t length)
{
    struct hr_inflater *inflater = input->inflater = calloc(1, sizeof *inflater);
    if (!inflater || inflateInit2(&inflater->stream, MAX_WBITS + 16) != Z_OK)
        hr_raise(HR_ERR_MEMORY, "out of memory");
    inflater->stream.next_in = memcpy(inflater->packed, input->buffer, length);
    inflater->stream.avail_in = (uInt)length;
}

static void end_inflating(hr_input *input)
{
    inflateEnd(&input->inflater->stream);
    free(input->inflater);
    input->inflater = NULL;
}
#else
static void begin_inflating(hr_input *input, size_t length)
{
    (void)length;
    input->damage = "the file is compressed; unpack it, or build with -DHEDGEROW_ZLIB and -lz";
}

#define inflate_more(input, out, room) 0
#define end_inflating(input) ((void)0)
#endif

void hr_input_from_memory(hr_input *input, const char *bytes, size_t length)
{
    bytes = length ? bytes : "";
    *input = (hr_input){.next = bytes,
                        .end = bytes,
                        .piece = input->piece,
                        .memory_end = bytes + length,
                        .buffer = input->buffer};
}

void hr_input_open(hr_input *input, hr_pool *pool, const char *path)
{
    if (!input->buffer)
        input->buffer = hr_alloc(pool, HR_INPUT_SIZE, 1);
    char *buffer = input->buffer;
    *input = (hr_input){.next = buffer, .end = buffer, .piece = input->piece, .buffer = buffer};
    input->descriptor = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY)
                                          : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    if (input->descriptor < 0)
        hr_raise_errno(path, "open");
    input->is_open = true;
    while (input->end - buffer < 2 && hr_input_more(input))
        continue;
    size_t length = (size_t)(input->end - buffer);
    if (length >= 2 && memcmp(buffer, "\x1f\x8b", 2) == 0) {
        input->end = buffer;
        begin_inflating(input, length);
    }
}

bool hr_input_more(hr_input *input)
{
    size_t kept = (size_t)(input->end - input->next), room = HR_INPUT_SIZE - kept;
    room = room < input->piece ? room : input->piece;
    if (!room || input->damage || input->error_number)
        return false;
    if (input->memory_end) {
        size_t left = (size_t)(input->memory_end - input->end);
        input->end += left < room ? left : room;
        return left > 0;
    }
    assert(input->buffer);
    input->next = memmove(input->buffer, input->next, kept);
    char *out = input->buffer + kept;
    input->end = out + (input->inflater ? inflate_more(input, out, room)
                                        : read_descriptor(input, out, room));
    return input->end > out;
}

void hr_input_close(hr_input *input)
{
    if (input->inflater)
        end_inflating(input);
    if (input->is_open)
        close(input->descriptor);
    input->is_open = false;
}
