/* SPDX-License-Identifier: MIT */
/* Stands between libxml2 and the listener's hook for opening files. */
#include "../../common/listener.h"
#include "compact.h"
#include "syntax.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

/* libxml2 2.15 deprecates the only ways that 2.9 has of reading and filling an input buffer. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

/* The hook takes no argument of ours. */
static _Thread_local xmlParserInputBufferCreateFilenameFunc outer_open;
static _Thread_local bool met_compact;

static xmlParserInputBuffer *translate(arena *memory, const char *uri, const xmlBuf *text)
{
    compact_file file = {.memory = memory, .uri = uri};
    compact_scan(&file, xmlBufContent(text), xmlBufUse((xmlBuf *)text));
    buffer xml = compact_print(&file, compact_parse(&file));
    if (xml.length > INT_MAX)
        compact_fail(&file, 0, "it is too large");
    xmlParserInputBuffer *made = xmlAllocParserInputBuffer(XML_CHAR_ENCODING_NONE);
    if (made && xmlParserInputBufferPush(made, (int)xml.length, xml.bytes) >= 0)
        return made;
    xmlFreeParserInputBuffer(made);
    arena_give_up(memory);
}

/* A faulty file becomes one that is no grammar, since NULL would say that it is missing. */
static xmlParserInputBuffer *try_to_translate(arena *memory, const char *uri, const xmlBuf *text)
{
    static const char faulty[] = "<faulty/>";
    if (setjmp(*memory->escape) == 0)
        return translate(memory, uri, text);
    listener_object(uri, 0, "out of memory");
    return xmlParserInputBufferCreateMem(faulty, sizeof faulty - 1, XML_CHAR_ENCODING_NONE);
}

static bool begins_as_xml(const xmlBuf *text)
{
    const unsigned char *bytes = xmlBufContent(text);
    for (size_t i = 0; i < xmlBufUse((xmlBuf *)text); i++)
        if (bytes[i] > ' ' && bytes[i] < 0xfe)
            return bytes[i] == '<';
    return false;
}

static xmlParserInputBuffer *open_file(const char *uri, xmlCharEncoding encoding)
{
    xmlParserInputBuffer *input = outer_open(uri, encoding);
    const char *suffix = strrchr(uri, '.');
    if (!input || !(met_compact || (suffix && strcasecmp(suffix, ".rnc") == 0)))
        return input;
    while (xmlParserInputBufferGrow(input, 1 << 16) > 0)
        continue;
    if (begins_as_xml(input->buffer))
        return input;
    met_compact = true;
    jmp_buf escape;
    arena memory = {.escape = &escape};
    xmlParserInputBuffer *made = try_to_translate(&memory, uri, input->buffer);
    arena_free(&memory);
    xmlFreeParserInputBuffer(input);
    return made;
}

void compact_start(void)
{
    met_compact = false;
    outer_open = xmlParserInputBufferCreateFilenameDefault(open_file);
}

void compact_stop(void)
{
    xmlParserInputBufferCreateFilenameDefault(outer_open);
}
