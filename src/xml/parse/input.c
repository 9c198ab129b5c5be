/* SPDX-License-Identifier: MIT */
#include "xml/parse/input.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define INPUT_BUFFER_SIZE 65536

/* Reads at least `least` bytes, unless the file ends or fails. */
static size_t read_descriptor(hr_input *input, char *out, size_t least)
{
    size_t length = 0;
    while (length < least && !input->finished) {
        ssize_t got = read(input->descriptor, out + length, INPUT_BUFFER_SIZE - length);
        if (got > 0) {
            length += (size_t)got;
        } else if (got == 0 || errno != EINTR) {
            input->error_number = got ? errno : 0;
            input->finished = true;
        }
    }
    return length;
}

#if !defined(HR_EMBEDDED) || defined(HEDGEROW_ZLIB)
#include <zlib.h>

struct hr_inflater {
    z_stream stream;
    bool between_members;
    char packed[INPUT_BUFFER_SIZE];
};

static size_t inflate_more(hr_input *input)
{
    struct hr_inflater *inflater = input->inflater;
    z_stream *stream = &inflater->stream;
    stream->next_out = (Bytef *)input->buffer;
    stream->avail_out = INPUT_BUFFER_SIZE;
    while (stream->avail_out && !input->damage) {
        if (!stream->avail_in) {
            stream->next_in = (Bytef *)inflater->packed;
            stream->avail_in = (uInt)read_descriptor(input, inflater->packed, 1);
        }
        if (inflater->between_members && !stream->avail_in)
            break;
        int result = inflate(stream, Z_NO_FLUSH);
        inflater->between_members = result == Z_STREAM_END;
        if (result == Z_STREAM_END)
            inflateReset(stream);
        else if (result == Z_BUF_ERROR)
            input->damage = "the compressed data is cut short";
        else if (result != Z_OK)
            input->damage = "the compressed data is damaged";
    }
    return INPUT_BUFFER_SIZE - stream->avail_out;
}

static size_t begin_inflating(hr_input *input, size_t length)
{
    struct hr_inflater *inflater = input->inflater = calloc(1, sizeof *inflater);
    if (!inflater || inflateInit2(&inflater->stream, MAX_WBITS + 16) != Z_OK) {
        input->error_number = ENOMEM;
        return 0;
    }
    inflater->stream.next_in = memcpy(inflater->packed, input->buffer, length);
    inflater->stream.avail_in = (uInt)length;
    return inflate_more(input);
}

static void end_inflating(hr_input *input)
{
    inflateEnd(&input->inflater->stream);
    free(input->inflater);
    input->inflater = NULL;
}
#else
static size_t inflate_more(hr_input *input)
{
    input->damage = "the file is compressed; unpack it, or build with -DHEDGEROW_ZLIB and -lz";
    return 0;
}

#define begin_inflating(input, length) inflate_more(input)
#define end_inflating(input) ((void)0)
#endif

void hr_input_from_memory(hr_input *input, const char *bytes, size_t length)
{
    bytes = length ? bytes : "";
    *input = (hr_input){.next = bytes,
                        .end = bytes + length,
                        .descriptor = -1,
                        .finished = true,
                        .can_rewind = true,
                        .start = bytes,
                        .buffer = input->buffer};
}

/* A file that fits in the buffer is from then on read as memory is, even if it is a pipe. */
static void begin_reading(hr_input *input)
{
    size_t length = read_descriptor(input, input->buffer, INPUT_BUFFER_SIZE);
    bool packed = length >= 2 && memcmp(input->buffer, "\x1f\x8b", 2) == 0;
    if (input->finished && !input->error_number && !packed) {
        hr_input_close(input);
        hr_input_from_memory(input, input->buffer, length);
        return;
    }
    input->origin = (long long)lseek(input->descriptor, 0, SEEK_CUR) - (long long)length;
    input->can_rewind = input->origin >= 0 && !input->error_number;
    input->next = input->buffer;
    input->end = input->buffer + (packed ? begin_inflating(input, length) : length);
}

void hr_input_open(hr_input *input, hr_pool *pool, const char *path)
{
    char *buffer = input->buffer ? input->buffer : hr_alloc(pool, INPUT_BUFFER_SIZE, 1);
    *input = (hr_input){.buffer = buffer};
    input->descriptor = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY)
                                          : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    if (input->descriptor < 0)
        hr_raise_errno(path, "open");
    begin_reading(input);
}

void hr_input_rewind(hr_input *input)
{
    if (input->descriptor < 0) {
        input->next = input->start;
        return;
    }
    if (input->inflater)
        end_inflating(input);
    bool moved = lseek(input->descriptor, (off_t)input->origin, SEEK_SET) >= 0;
    *input = (hr_input){.descriptor = input->descriptor,
                        .error_number = moved ? 0 : errno,
                        .finished = !moved,
                        .buffer = input->buffer};
    begin_reading(input);
}

static void mend_line_ends(hr_input *input, char *bytes, size_t length)
{
    if (!input->begun && length >= 2)
        input->one_byte_ascii = bytes[0] && bytes[1] && strchr("<\xef \t\r\n", bytes[0]);
    input->begun = true;
    char *end = bytes + length;
    for (; input->one_byte_ascii && (bytes = memchr(bytes, '\r', (size_t)(end - bytes))); bytes++)
        if (bytes + 1 < end ? bytes[1] != '\n' : input->next < input->end && *input->next != '\n')
            *bytes = '\n';
}

size_t hr_input_read(hr_input *input, char *out, size_t room)
{
    if (input->next == input->end && input->descriptor >= 0 && !input->damage &&
        !input->error_number) {
        input->next = input->buffer;
        input->end = input->buffer + (input->inflater ? inflate_more(input)
                                                      : read_descriptor(input, input->buffer, 1));
    }
    size_t length = (size_t)(input->end - input->next);
    length = length < room ? length : room;
    memcpy(out, input->next, length);
    input->next += length;
    mend_line_ends(input, out, length);
    return length;
}

void hr_input_close(hr_input *input)
{
    if (input->inflater)
        end_inflating(input);
    if (input->descriptor >= 0)
        close(input->descriptor);
    input->descriptor = -1;
}
