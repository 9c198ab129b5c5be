/* SPDX-License-Identifier: MIT */
#include "teacher/transcript.h"

#include "teacher/assertions.h"
#include "teacher/state.h"

#include <string.h>

enum {
    BLOCK_BYTES = 1 << 15
};

/* A node is written as its kind, or as one of these. */
enum {
    AGAIN = HR_NODE_PI + 1, /* the same as the item before */
    END,                    /* of an element */
    PREFIX                  /* that the next leaf uses, and its namespace */
};

/* What one worker has written. Each block can be read by itself. */
struct shard {
    hr_pool *pool;
    hr_names names;
    hr_map numbers; /* of the names, from 1, by hash */
    HR_VEC(hr_text) blocks;
    hr_text block, last, next;
};

struct hr_transcript {
    struct shard *at;
    size_t count;
};

hr_transcript *hr_transcript_new(hr_pool *pool, size_t workers)
{
    hr_transcript *transcript = HR_NEW(pool, hr_transcript);
    *transcript = (hr_transcript){HR_ARRAY(pool, struct shard, workers), workers};
    HR_EACH (i, transcript) {
        struct shard *shard = &transcript->at[i];
        shard->pool = shard->block.pool = shard->last.pool = shard->next.pool = hr_pool_new(pool);
    }
    return transcript;
}

static void put_number(hr_text *out, size_t number)
{
    for (; number > 127; number >>= 7)
        hr_text_char(out, (char)(number | 128));
    hr_text_char(out, (char)number);
}

static size_t get_number(const char **at)
{
    size_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        unsigned char byte = (unsigned char)*(*at)++;
        number |= (size_t)(byte & 127) << shift;
        if (byte < 128)
            return number;
    }
}

static void put_string(hr_text *out, const char *string)
{
    hr_text_append(out, string, strlen(string) + 1);
}

static const char *get_string(const char **at)
{
    const char *string = *at;
    *at += strlen(string) + 1;
    return string;
}

static size_t number_of(struct shard *shard, const hr_name *name)
{
    hr_slot *slot = hr_map_slot(shard->pool, &shard->numbers, name->hash);
    if (!slot->number) {
        HR_PUSH(shard->pool, &shard->names, hr_name_copy(shard->pool, name));
        slot->number = shard->names.count;
    }
    return (size_t)slot->number;
}

static void put_node(struct shard *shard, const hr_node *node)
{
    hr_text *out = &shard->next;
    for (const hr_namespace *at = node->namespaces; at; at = at->next) {
        hr_text_char(out, PREFIX);
        put_string(out, at->prefix);
        put_string(out, at->uri);
    }
    hr_text_char(out, (char)node->kind);
    put_number(out, node->name ? number_of(shard, node->name) : 0);
    if (node->kind != HR_NODE_ELEMENT) {
        put_string(out, node->text);
        return;
    }
    HR_EACH (i, node) {
        if (i && node->items[i]->hash == node->items[i - 1]->hash)
            hr_text_char(out, AGAIN);
        else
            put_node(shard, node->items[i]);
    }
    hr_text_char(out, END);
}

static void add_record(struct shard *shard, const hr_node *document, bool accepted)
{
    hr_text *block = &shard->block;
    if (block->length >= BLOCK_BYTES) {
        hr_text full = {.bytes = hr_copy(shard->pool, block->bytes, block->length, 1),
                        .length = block->length};
        HR_PUSH(shard->pool, &shard->blocks, full);
        hr_text_cut(block, 0);
        hr_text_cut(&shard->last, 0);
    }
    hr_text_cut(&shard->next, 0);
    put_node(shard, document);
    hr_text last = shard->last, next = shard->next;
    size_t shared = last.length < next.length ? last.length : next.length, front = 0, back = 0;
    while (front < shared && last.bytes[front] == next.bytes[front])
        front++;
    while (front + back < shared &&
           last.bytes[last.length - 1 - back] == next.bytes[next.length - 1 - back])
        back++;
    put_number(block, 2 * front + accepted);
    put_number(block, back);
    put_number(block, next.length - front - back);
    hr_text_append(block, next.bytes + front, next.length - front - back);
    shard->last = next;
    shard->next = last;
}

void hr_transcript_add(hr_oracle *oracle, const hr_node *document, hr_verdict verdict)
{
    size_t member, assertion;
    if (verdict == HR_FAILED || hr_envelope_read(document, &member, &assertion))
        return;
    size_t worker = hr_workers_enter(oracle->workers);
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        add_record(&oracle->transcript->at[worker], document, verdict == HR_ACCEPT);
    hr_workers_leave(oracle->workers, worker);
    if (hr_guard_end(&guard) != HR_OK)
        hr_raise_again(&error);
}

struct reader {
    const struct shard *shard;
    hr_pool *pool, *tree;
    hr_nodes items; /* of all the open elements */
    hr_text last, next;
    hr_verdict_visit *visit;
    void *user;
};

static const hr_node *get_node(struct reader *reader, const char **at)
{
    const hr_namespace *namespaces = NULL, **end = &namespaces;
    while (**at == PREFIX) {
        ++*at;
        hr_namespace *more = HR_NEW(reader->tree, hr_namespace);
        more->prefix = get_string(at);
        more->uri = get_string(at);
        *end = more;
        end = &more->next;
    }
    hr_node_kind kind = (hr_node_kind)get_number(at);
    size_t number = get_number(at), first = reader->items.count;
    const hr_name *name = number ? reader->shard->names.at[number - 1] : NULL;
    if (kind != HR_NODE_ELEMENT)
        return hr_leaf_in(reader->tree, kind, name, get_string(at), namespaces);
    while (**at != END) {
        bool again = **at == AGAIN && reader->items.count > first;
        *at += again;
        const hr_node *item =
            again ? reader->items.at[reader->items.count - 1] : get_node(reader, at);
        HR_PUSH(reader->pool, &reader->items, item);
    }
    ++*at;
    size_t count = reader->items.count - first;
    reader->items.count = first;
    return hr_element(reader->tree, name, count ? reader->items.at + first : NULL, count);
}

static void read_block(struct reader *reader, const hr_text *block)
{
    for (const char *at = block->bytes; block->length && at < block->bytes + block->length;) {
        size_t head = get_number(&at), back = get_number(&at), middle = get_number(&at);
        hr_text last = reader->last, next = reader->next;
        hr_text_cut(&next, 0);
        hr_text_append(&next, hr_text_string(&last), head / 2);
        hr_text_append(&next, at, middle);
        hr_text_append(&next, hr_text_string(&last) + last.length - back, back);
        at += middle;
        reader->last = next;
        reader->next = last;
        const char *bytes = next.bytes;
        reader->visit(reader->user, get_node(reader, &bytes), head % 2);
        hr_pool_clear(reader->tree);
    }
}

void hr_transcript_read(const hr_oracle *oracle, size_t share, size_t shares,
                        hr_verdict_visit *visit, void *user)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct reader reader = {.pool = pool,
                            .tree = hr_pool_new(pool),
                            .last.pool = pool,
                            .next.pool = pool,
                            .visit = visit,
                            .user = user};
    size_t turn = 0;
    HR_EACH (i, oracle->transcript) {
        const struct shard *shard = reader.shard = &oracle->transcript->at[i];
        for (size_t j = 0; j <= shard->blocks.count; j++)
            if (turn++ % shares == share)
                read_block(&reader, j < shard->blocks.count ? &shard->blocks.at[j] : &shard->block);
    }
    hr_pool_free(pool);
}
