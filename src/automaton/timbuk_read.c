/* SPDX-License-Identifier: MIT */
/* The format has no specification, so this follows its main reader, libVATA: the transitions alone
 * decide which symbols and states there are, and a name may have several arities. */
#include "automaton/timbuk.h"

#include "base/decode.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/map.h"

#include <string.h>

enum {
    QUOTED_BYTES = 60
};

/* A name, a punctuation mark or "->"; empty at the end of the file. */
typedef struct timbuk_token {
    const char *start;
    size_t length;
    bool is_name;
} timbuk_token;

typedef struct name_table {
    HR_VEC(hr_symbol) entries; /* a state has arity 0 */
    hr_map numbers;
} name_table;

typedef enum timbuk_section {
    SECTION_NONE,
    SECTION_OPS,
    SECTION_AUTOMATON,
    SECTION_STATES,
    SECTION_FINAL,
    SECTION_TRANSITIONS
} timbuk_section;

typedef struct timbuk_reader {
    hr_pool *pool;
    const char *label;
    const char *text, *end;
    timbuk_token token, ahead;
    name_table symbols, states;
    unsigned sections; /* a bit for each that has begun */
    hr_ids children;
    hr_nta *nta;
} timbuk_reader;

static _Noreturn void fail_at(const timbuk_reader *reader, timbuk_token token, hr_status status,
                              const char *message)
{
    unsigned long line = 1, column = 1;
    for (const char *at = reader->text; at < token.start; at++) {
        if (*at == '\n' || (*at == '\r' && at[1] != '\n')) {
            line++;
            column = 1;
        } else {
            column += (*at & 0xc0) != 0x80;
        }
    }
    hr_raise_at(status, reader->label, line, column, "%s", message);
}

static const char *quote_token(const timbuk_reader *reader, timbuk_token token)
{
    if (token.length == 0)
        return "the end of the file";
    if (!token.is_name && (unsigned char)*token.start < ' ')
        return hr_format(reader->pool, "the byte 0x%02x", (unsigned)*token.start);
    size_t length = token.length < QUOTED_BYTES ? token.length : QUOTED_BYTES;
    while (length < token.length && length > 0 && (token.start[length] & 0xc0) == 0x80)
        length--;
    return hr_format(reader->pool, "\"%.*s%s\"", (int)length, token.start,
                     length < token.length ? "..." : "");
}

static _Noreturn void fail_expecting(const timbuk_reader *reader, const char *expected)
{
    fail_at(reader, reader->token, HR_ERR_SYNTAX,
            hr_format(reader->pool, "expected %s, but found %s", expected,
                      quote_token(reader, reader->token)));
}

bool hr_timbuk_is_name_byte(char byte)
{
    return (unsigned char)byte > ' ' && !strchr("(),:#", byte);
}

/* The text ends in a NUL, so looking one byte ahead is safe. */
static timbuk_token scan_token(const char *at, const char *end)
{
    for (at += strspn(at, " \t\r\n\f"); *at == '#'; at += strspn(at, " \t\r\n\f"))
        at += strcspn(at, "\r\n");
    size_t length = 0;
    while (hr_timbuk_is_name_byte(at[length]) && strncmp(at + length, "->", 2) != 0)
        length++;
    if (length > 0 || at == end)
        return (timbuk_token){at, length, length > 0};
    return (timbuk_token){at, *at == '-' ? 2 : 1, false};
}

static timbuk_token take_token(timbuk_reader *reader)
{
    timbuk_token taken = reader->token;
    reader->token = reader->ahead;
    reader->ahead = scan_token(reader->ahead.start + reader->ahead.length, reader->end);
    return taken;
}

static bool token_is(timbuk_token token, const char *text)
{
    return token.length == strlen(text) && memcmp(token.start, text, token.length) == 0;
}

static bool take_if(timbuk_reader *reader, const char *text)
{
    if (!token_is(reader->token, text))
        return false;
    take_token(reader);
    return true;
}

static void take_word(timbuk_reader *reader, const char *text, const char *expected)
{
    if (!take_if(reader, text))
        fail_expecting(reader, expected);
}

static timbuk_token take_name(timbuk_reader *reader, const char *expected)
{
    if (!reader->token.is_name)
        fail_expecting(reader, expected);
    return take_token(reader);
}

/* Adds the name if it is new with that arity. */
static uint32_t number_name(hr_pool *pool, name_table *table, timbuk_token name, uint32_t arity)
{
    uint64_t key = hr_hash_mix(hr_hash_bytes(name.start, name.length), arity);
    for (const hr_slot *slot; table->entries.at && (slot = hr_map_find(&table->numbers, key));
         key++) {
        const hr_symbol *entry = &table->entries.at[slot->number];
        if (entry->arity == arity && token_is(name, entry->name))
            return (uint32_t)slot->number;
    }
    hr_map_slot(pool, &table->numbers, key)->number = table->entries.count;
    const char *copy = hr_strndup(pool, name.start, name.length);
    HR_PUSH(pool, &table->entries, (hr_symbol){copy, arity});
    return (uint32_t)table->entries.count - 1;
}

static uint32_t number_symbol(timbuk_reader *reader, timbuk_token name, size_t arity)
{
    if (arity > HR_MAX_ARITY)
        fail_at(reader, name, HR_ERR_LIMIT,
                hr_format(reader->pool, "a symbol may have %d children at most", HR_MAX_ARITY));
    return number_name(reader->pool, &reader->symbols, name, (uint32_t)arity);
}

static size_t take_arity(timbuk_reader *reader)
{
    timbuk_token token = reader->token;
    if (!token.is_name || strspn(token.start, "0123456789") < token.length)
        fail_expecting(reader, "an arity, such as 2");
    size_t arity = 0;
    for (size_t i = 0; i < token.length && arity <= HR_MAX_ARITY; i++)
        arity = arity * 10 + (size_t)(token.start[i] - '0');
    take_token(reader);
    return arity;
}

static hr_state take_state(timbuk_reader *reader, const char *expected)
{
    hr_state state = number_name(reader->pool, &reader->states, take_name(reader, expected), 0);
    if (state == reader->nta->final.count)
        HR_PUSH(reader->pool, &reader->nta->final, false);
    if (take_if(reader, ":"))
        take_arity(reader);
    return state;
}

/* The section that begins here. A keyword is a name like any other once it has had its turn. */
static timbuk_section section_at(const timbuk_reader *reader)
{
    static const char *const keywords[] = {"",       "Ops",   "Automaton",
                                           "States", "Final", "Transitions"};
    for (timbuk_section section = SECTION_OPS; section <= SECTION_TRANSITIONS; section++)
        if (token_is(reader->token, keywords[section]) && !(reader->sections >> section & 1) &&
            (section == SECTION_FINAL ? token_is(reader->ahead, "States")
                                      : !token_is(reader->ahead, ":")))
            return section;
    return SECTION_NONE;
}

static void read_section_item(timbuk_reader *reader, timbuk_section section)
{
    if (section == SECTION_OPS) {
        timbuk_token name = take_name(reader, "a symbol, such as f:2, or \"Transitions\"");
        if (take_if(reader, ":"))
            number_symbol(reader, name, take_arity(reader));
    } else if (section == SECTION_STATES || section == SECTION_FINAL) {
        hr_state state = take_state(reader, "a state or \"Transitions\"");
        reader->nta->final.at[state] |= section == SECTION_FINAL;
    } else {
        fail_expecting(reader, section ? "\"States\", \"Final States\" or \"Transitions\""
                                       : "\"Ops\", with which a Timbuk file starts");
    }
}

/* The sections before the transitions come in any order, and each may be left out. */
static void read_head(timbuk_reader *reader)
{
    for (timbuk_section section = SECTION_NONE; section != SECTION_TRANSITIONS;) {
        timbuk_section next = section_at(reader);
        if (!next) {
            read_section_item(reader, section);
            continue;
        }
        section = next;
        reader->sections |= 1U << section;
        take_token(reader);
        bool named_states = token_is(reader->token, "States") && token_is(reader->ahead, "States");
        if (section == SECTION_FINAL)
            take_token(reader);
        else if (section == SECTION_AUTOMATON && (!section_at(reader) || named_states))
            take_name(reader, "the automaton's name");
    }
}

static void read_transition(timbuk_reader *reader)
{
    if (token_is(reader->token, "Automaton") && reader->ahead.is_name)
        fail_at(reader, reader->token, HR_ERR_SYNTAX, "a file may hold only one automaton");
    timbuk_token name = take_name(reader, "a transition, such as f(q0,q1) -> q2");
    hr_ids *children = &reader->children;
    children->count = 0;
    if (take_if(reader, "(") && !take_if(reader, ")")) {
        do
            hr_ids_push(reader->pool, children, take_state(reader, "a state"));
        while (take_if(reader, ","));
        take_word(reader, ")", "\",\" or \")\"");
    }
    hr_layer layer = {number_symbol(reader, name, children->count), (uint32_t)children->count,
                      hr_copy(reader->pool, children->at, children->count, sizeof(hr_state))};
    take_word(reader, "->", "\"->\"");
    hr_state target = take_state(reader, "a state");
    HR_PUSH(reader->pool, &reader->nta->transitions, (hr_nta_transition){layer, target});
}

hr_nta *hr_timbuk_parse(hr_pool *pool, const char *label, const char *bytes, size_t length)
{
    if (length > HR_TIMBUK_MAX_BYTES)
        hr_raise_at(HR_ERR_LIMIT, label, 0, 0, "a Timbuk file may have %zu MB at most",
                    HR_TIMBUK_MAX_BYTES >> 20);
    hr_text text = hr_text_decode(pool, label, bytes, length);
    timbuk_reader reader = {.pool = pool,
                            .label = label,
                            .text = text.bytes,
                            .end = text.bytes + text.length,
                            .ahead = scan_token(text.bytes, text.bytes + text.length),
                            .nta = HR_NEW(pool, hr_nta)};
    take_token(&reader);
    read_head(&reader);
    while (reader.token.length > 0)
        read_transition(&reader);
    reader.nta->shape =
        hr_ranked_shape(pool, reader.symbols.entries.at, reader.symbols.entries.count);
    return reader.nta;
}

hr_nta *hr_timbuk_read(hr_pool *pool, const char *path)
{
    hr_text text = hr_file_read(pool, path, HR_TIMBUK_MAX_BYTES);
    return hr_timbuk_parse(pool, path, hr_text_string(&text), text.length);
}
