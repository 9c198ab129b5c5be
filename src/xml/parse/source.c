/* SPDX-License-Identifier: MIT */
/* The window on the text that is being read, and going from one source to another. */
#include "xml/parse/scan.h"

#include "base/hash.h"

#include <stdlib.h>

void hr_xml_reserve(hr_xml_buffer *buffer, size_t size)
{
    if (size <= buffer->capacity)
        return;
    char *larger = realloc(buffer->bytes, size + size / 2);
    if (!larger)
        hr_raise(HR_ERR_MEMORY, "out of memory");
    *buffer = (hr_xml_buffer){larger, size + size / 2};
}

void hr_xml_limit_markup(const hr_xml_parser *parser, size_t length)
{
    if (length > HR_MAX_VALUE_SIZE)
        hr_xml_fail(parser, HR_ERR_LIMIT, parser->mark,
                    "a tag, comment, processing instruction or DOCTYPE is larger than the limit of "
                    "%zu MiB",
                    HR_MAX_VALUE_SIZE >> 20);
}

/* The last "<" in the whole blocks before `end`, or else `start`. */
static const char *find_last_open(const char *start, const char *end)
{
    for (; end - start >= HR_BLOCK_SIZE; end -= HR_BLOCK_SIZE) {
        unsigned opens = hr_block_bits(hr_block_at(end - HR_BLOCK_SIZE) == '<');
        if (opens)
            return end - HR_BLOCK_SIZE + hr_last_bit(opens);
    }
    return start;
}

char *hr_xml_refill(hr_xml_parser *parser, char *keep)
{
    hr_xml_source *source = &parser->source;
    hr_xml_file *file = source->file;
    hr_decoder *decoder = &file->decoder;
    size_t kept = (size_t)(source->end - keep), length = kept;
    hr_xml_limit_markup(parser, kept);
    source->column_zero -= (uintptr_t)keep;
    if (keep != file->window.bytes)
        memmove(file->window.bytes, keep, kept);
    /* What is at hand goes first, so that a pipe is waited for only when it must be. */
    for (bool last = false;; last = !hr_input_more(&decoder->input)) {
        hr_xml_reserve(&file->window, length + hr_decode_room(decoder) + HR_WINDOW_PADDING);
        char *window = file->window.bytes;
        length = (size_t)(hr_decode(decoder, last, window + length) - window);
        if (length > kept || last || decoder->trouble)
            break;
    }
    keep = file->window.bytes;
    source->column_zero += (uintptr_t)keep;
    source->end = memset(keep + length, 0, HR_WINDOW_PADDING);
    source->ended = length == kept;
    const char *open = find_last_open(keep + kept, source->end);
    source->last_open = source->ended ? source->end : *open == '<' ? open : keep;
    parser->bytes_read += file->is_repeat ? 0 : length - kept;
    return keep;
}

char *hr_xml_look_ahead(hr_xml_parser *parser, char *at, size_t count)
{
    while ((size_t)(parser->source.end - at) < count && !parser->source.ended)
        at = hr_xml_refill(parser, at);
    return at;
}

char *hr_xml_need_tag(hr_xml_parser *parser, char *at)
{
    size_t length = 1;
    for (char quote = '\0';; length++) {
        length += strcspn(at + length, "<>\"'");
        if (!at[length] && !parser->source.ended) {
            at = hr_xml_refill(parser, at);
            length--;
        } else if (at[length] == '"' || at[length] == '\'') {
            quote = (char)(!quote ? at[length] : quote == at[length] ? '\0' : quote);
        } else if (at[length] != '>' || !quote) {
            break;
        }
    }
    hr_xml_limit_markup(parser, length + 1);
    return at;
}

char *hr_xml_begin_file(hr_xml_parser *parser, hr_xml_file *file, const char *encoding)
{
    hr_decoder_begin(&file->decoder, encoding);
    hr_xml_reserve(&file->window, HR_WINDOW_PADDING);
    char *start = file->window.bytes;
    parser->source = (hr_xml_source){.end = start,
                                     .line = parser->last_line + 1,
                                     .column_zero = (uintptr_t)start - 1,
                                     .floor = parser->open.count,
                                     .file = file};
    parser->mark = hr_place_at(&parser->source, start);
    return hr_xml_refill(parser, start);
}

void hr_xml_charge(hr_xml_parser *parser, size_t bytes)
{
    parser->expanded += bytes;
    if (parser->expanded > HR_ENTITY_ALLOWANCE + HR_ENTITY_FACTOR * parser->bytes_read)
        hr_xml_fail(parser, HR_ERR_LIMIT, parser->mark,
                    "entities, inclusions and default attributes expand past the limit of %zu MiB "
                    "plus %d times the document's size",
                    HR_ENTITY_ALLOWANCE >> 20, HR_ENTITY_FACTOR);
}

static void put_source_aside(hr_xml_parser *parser, hr_nesting *nesting)
{
    if (++parser->nesting > HR_MAX_NESTING)
        hr_xml_fail(parser, HR_ERR_LIMIT, parser->mark,
                    "entities and inclusions are nested deeper than the limit of %d",
                    HR_MAX_NESTING);
    *nesting = (hr_nesting){parser->source, NULL, parser->spans.count};
    if (!parser->source.entity)
        parser->last_line = parser->source.line;
}

static void close_nested_file(void *argument)
{
    hr_xml_file *file = argument;
    hr_decoder_end(&file->decoder);
    free(file->window.bytes);
}

char *hr_xml_enter_file(hr_xml_parser *parser, hr_nesting *nesting, const char *path,
                        const char *encoding)
{
    /* For the work of opening it. */
    hr_xml_charge(parser, 2048);
    put_source_aside(parser, nesting);
    hr_pool *lasting = parser->document_pool, *pool = nesting->pool = hr_pool_new(lasting);
    hr_xml_file *file = HR_NEW(pool, hr_xml_file);
    hr_pool_defer(pool, close_nested_file, file);
    hr_slot *slot = hr_map_slot(lasting, &parser->files, hr_hash_string(path));
    file->is_repeat = slot->constant && strcmp(slot->constant, path) == 0;
    file->label = slot->constant = file->is_repeat ? slot->constant : hr_strdup(lasting, path);
    file->decoder.input.piece = parser->main.decoder.input.piece;
    hr_input_open(&file->decoder.input, pool, strcmp(path, "-") == 0 ? "./-" : path);
    HR_PUSH(lasting, &parser->spans, (hr_line_span){parser->last_line + 1, 1, file->label});
    return hr_xml_begin_file(parser, file, encoding);
}

char *hr_xml_enter_text(hr_xml_parser *parser, hr_nesting *nesting, const char *entity, char *text,
                        size_t length)
{
    put_source_aside(parser, nesting);
    parser->source = (hr_xml_source){.end = text + length,
                                     .last_open = text + length,
                                     .ended = true,
                                     .floor = parser->open.count,
                                     .file = nesting->outer.file,
                                     .entity = entity,
                                     .reference = parser->mark};
    return text;
}

void hr_xml_leave(hr_xml_parser *parser, const hr_nesting *nesting)
{
    hr_xml_source *source = &parser->source;
    if (!source->entity)
        parser->last_line = source->line;
    *source = nesting->outer;
    parser->nesting--;
    hr_pool_free(nesting->pool);
    if (source->entity || parser->spans.count == nesting->spans)
        return;
    /* Another file has used the next numbers, so this one goes on under new ones. */
    hr_place place = {source->line, 1};
    const char *label = hr_xml_locate_place(parser, &place);
    source->line = parser->last_line + 1;
    HR_PUSH(parser->document_pool, &parser->spans, (hr_line_span){source->line, place.line, label});
}

const char *hr_xml_locate_place(const hr_xml_parser *parser, hr_place *place)
{
    size_t low = 0;
    for (size_t high = parser->spans.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (parser->spans.at[middle].first <= place->line)
            low = middle + 1;
        else
            high = middle;
    }
    if (!low)
        return parser->main.label;
    const hr_line_span *span = &parser->spans.at[low - 1];
    place->line = place->line - span->first + span->line;
    return span->label;
}
