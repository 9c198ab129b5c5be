/* SPDX-License-Identifier: MIT */
/* The reader's steps that are too frequent for a call. */
#ifndef HR_XML_PARSE_SCAN_H
#define HR_XML_PARSE_SCAN_H

#include "xml/parse/block.h"
#include "xml/parse/parser.h"

static inline hr_place hr_place_at(const hr_xml_source *source, const char *at)
{
    if (__builtin_expect(source->entity != NULL, 0))
        return source->reference;
    return (hr_place){source->line, (uint32_t)((uintptr_t)at - source->column_zero)};
}

/* Notes the line feeds that the bits mark in the block at `at`. */
static inline void hr_pass_lines(hr_xml_source *source, const char *at, unsigned feeds)
{
    if (!feeds)
        return;
    source->column_zero = (uintptr_t)at + hr_last_bit(feeds);
    do
        source->line++;
    while (feeds &= feeds - 1);
}

/* In clean text, these are all the bytes up to the space, the NUL aside. */
static inline bool hr_is_space_byte(char byte)
{
    return (unsigned char)(byte - 1) < ' ';
}

static inline char *hr_pass_spaces(hr_xml_source *source, char *at)
{
    if (!hr_is_space_byte(*at))
        return at;
    for (;; at += HR_BLOCK_SIZE) {
        hr_block block = hr_block_at(at);
        unsigned solid = hr_block_bits(hr_block_between(block, 1, ' ')) ^ HR_BLOCK_ALL;
        hr_pass_lines(source, at, hr_block_bits(block == '\n') & hr_bits_before(solid));
        if (solid)
            return at + hr_first_bit(solid);
    }
}

/* Passes printable ASCII other than "<", "&" and `stop`. */
static inline char *hr_pass_plain(char *at, char stop)
{
    for (;; at += HR_BLOCK_SIZE) {
        hr_block block = hr_block_at(at);
        unsigned stops = hr_block_bits((block < ' ') | (block == '<') | (block == '&') |
                                       (block == (signed char)stop));
        if (stops)
            return at + hr_first_bit(stops);
    }
}

/* The block with zeros from the byte `count` on. */
static inline hr_block hr_block_cut(hr_block block, size_t count)
{
    static const char masks[2 * HR_BLOCK_SIZE] =
        "\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff";
    return block & hr_block_at(masks + HR_BLOCK_SIZE - count);
}

/* A name's hash is the top half of this, folded from the seed over its blocks. The last block is
 * the one that has a NUL. */
static inline uint64_t hr_hash_block(uint64_t hash, hr_block block)
{
    uint64_t words[2];
    memcpy(words, &block, sizeof words);
    hash = (hash ^ words[0]) * 0x9e3779b97f4a7c15U;
    return (hash ^ hash >> 32 ^ words[1]) * 0xd6e8feb86659fd93U;
}

/* Whether the text begins with the name. */
static inline bool hr_begins_with_name(const char *at, const hr_written_name *name)
{
    unsigned same = hr_block_bits(hr_block_at(at) == hr_block_at(name->bytes));
    if ((same | name->unused_bits) != HR_BLOCK_ALL)
        return false;
    /* The last block overlaps the one before. Only a match so far keeps each within the window. */
    for (size_t done = HR_BLOCK_SIZE; done < name->length; done += HR_BLOCK_SIZE) {
        size_t start = name->length - done < HR_BLOCK_SIZE ? name->length - HR_BLOCK_SIZE : done;
        if (hr_block_bits(hr_block_at(at + start) == hr_block_at(name->bytes + start)) !=
            HR_BLOCK_ALL)
            return false;
    }
    return true;
}

/* The name at `at` if it has been met before, or NULL. It ends at any byte that may follow a name
 * in a tag, so its characters need checking only the first time. */
static inline hr_written_name *hr_familiar_name(const hr_xml_names *names, const char *at)
{
    uint64_t hash = names->seed;
    size_t length = 0;
    for (;; length += HR_BLOCK_SIZE) {
        hr_block block = hr_block_at(at + length);
        unsigned stops = hr_block_bits(hr_block_between(block, 0, ' ') | (block == '/') |
                                       hr_block_between(block, '<', '>'));
        if (stops) {
            hash = hr_hash_block(hash, hr_block_cut(block, hr_first_bit(stops)));
            length += hr_first_bit(stops);
            break;
        }
        hash = hr_hash_block(hash, block);
    }
    hr_written_name *name = names->written.buckets[hash >> 32 & names->written.mask];
    while (name && (name->length != length || !hr_begins_with_name(at, name)))
        name = name->next;
    return name;
}

static inline bool hr_begins_with_word(const char *at, const char *word)
{
    return strncmp(at, word, strlen(word)) == 0;
}

#endif
