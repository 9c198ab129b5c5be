/* SPDX-License-Identifier: MIT */
#include "regex_sample.h"

#include <libxml/parserInternals.h>
#include <libxml/xmlregexp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_GROUP_DEPTH = 100,
    MAX_SAMPLE_BYTES = 1 << 16,
    ENOUGH_CHARACTERS = 16
};

/* With neither parts nor characters it matches the empty string. */
struct regex_node {
    bool choice; /* otherwise the parts are in sequence */
    LIST(regex_node *) parts;
    string_list characters; /* some members of a class, plainest first */
    size_t min, max;
};

static size_t character_bytes(const char *at)
{
    size_t bytes = *at ? 1 : 0;
    while (bytes && (at[bytes] & 0xc0) == 0x80)
        bytes++;
    return bytes;
}

static const char *after_escape(const char *at)
{
    const char *close = (at[1] == 'p' || at[1] == 'P') ? strchr(at, '}') : NULL;
    return close ? close + 1 : at + 1 + character_bytes(at + 1);
}

static const char *after_class(const char *at)
{
    size_t open = 0;
    do {
        if (*at == '[' && (!open || at[-1] == '-'))
            open++;
        open -= *at == ']';
        at = *at == '\\' ? after_escape(at) : at + 1;
    } while (*at && open);
    return at;
}

static void release_class(void *regexp)
{
    xmlRegFreeRegexp(regexp);
}

static void try_characters(arena *memory, regex_node *node, xmlRegexp *class, const char *pool)
{
    for (size_t bytes; (bytes = character_bytes(pool)); pool += bytes) {
        char one[8] = "";
        memcpy(one, pool, bytes < sizeof one ? bytes : 0);
        if (node->characters.count < ENOUGH_CHARACTERS && xmlRegexpExec(class, BAD_CAST one) == 1)
            APPEND(memory, &node->characters, arena_text(memory, pool, bytes));
    }
}

/* libxml2 says what the class holds, so its escapes and categories need no second reading. */
static void find_members(arena *memory, regex_node *node, const char *source)
{
    xmlRegexp *class = xmlRegexpCompile(BAD_CAST source);
    if (!class)
        return;
    arena_own(memory, class, release_class);
    const char *pools[] = {"abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ",
                           "_-.:/+,;=@#%*!?~^$|()[]{}\\`'\"<>&", " ", source, "\t\n\r"};
    for (size_t i = 0; i < LENGTH_OF(pools) && !node->characters.count; i++)
        try_characters(memory, node, class, pools[i]);
    for (int code = 0xa1; code < 0xd800 && !node->characters.count; code++) {
        xmlChar one[8] = "";
        xmlCopyCharMultiByte(one, code);
        try_characters(memory, node, class, (const char *)one);
    }
}

static void parse_quantifier(regex_node *node, const char **at)
{
    node->min = node->max = 1;
    char *end;
    if (**at == '?' || **at == '*' || **at == '+') {
        node->min = **at == '+';
        node->max = **at == '?' ? 1 : SIZE_MAX;
        ++*at;
    } else if (**at == '{') {
        node->min = node->max = strtoul(*at + 1, &end, 10);
        if (*end == ',')
            node->max = *++end == '}' ? SIZE_MAX : strtoul(end, &end, 10);
        *at = end + (*end == '}');
    }
}

static regex_node *parse_choice(arena *memory, const char **at, unsigned depth);

static regex_node *parse_atom(arena *memory, const char **at, unsigned depth)
{
    const char *start = *at;
    if (*start == '(' && depth < MAX_GROUP_DEPTH) {
        ++*at;
        regex_node *group = parse_choice(memory, at, depth + 1);
        *at += **at == ')';
        return group;
    }
    *at = *start == '['    ? after_class(start)
          : *start == '\\' ? after_escape(start)
                           : start + character_bytes(start);
    regex_node *node = NEW(memory, regex_node);
    const char *source = arena_text(memory, start, (size_t)(*at - start));
    if (strchr("[\\.", *start))
        find_members(memory, node, source);
    else
        APPEND(memory, &node->characters, source);
    return node;
}

static regex_node *parse_choice(arena *memory, const char **at, unsigned depth)
{
    regex_node *choice = NEW(memory, regex_node);
    *choice = (regex_node){.choice = true, .min = 1, .max = 1};
    for (;; ++*at) {
        regex_node *branch = NEW(memory, regex_node);
        branch->min = branch->max = 1;
        while (**at && **at != '|' && **at != ')') {
            regex_node *piece = parse_atom(memory, at, depth);
            parse_quantifier(piece, at);
            APPEND(memory, &branch->parts, piece);
        }
        APPEND(memory, &choice->parts, branch);
        if (**at != '|')
            return choice;
    }
}

const regex_node *regex_parse(arena *memory, const char *expression)
{
    return parse_choice(memory, &expression, 0);
}

typedef struct sampler {
    buffer out;
    unsigned variant;
    uint64_t state;
    size_t lacking; /* characters that repeats should still add */
    size_t effort;  /* left; nested repeats of nothing would otherwise never end */
} sampler;

static size_t pick(sampler *self, size_t count)
{
    self->state = self->state * 6364136223846793005U + 1442695040888963407U;
    return self->variant ? (size_t)(self->state >> 33) % count : 0;
}

static void sample_node(sampler *self, const regex_node *node);

static void sample_once(sampler *self, const regex_node *node)
{
    if (node->characters.count)
        buffer_add(&self->out, node->characters.at[pick(self, node->characters.count)]);
    else if (node->choice)
        sample_node(self, node->parts.at[pick(self, node->parts.count)]);
    else
        for (size_t i = 0; i < node->parts.count; i++)
            sample_node(self, node->parts.at[i]);
}

static void sample_node(sampler *self, const regex_node *node)
{
    size_t wanted = node->min + pick(self, 1 + self->variant / 16);
    for (size_t done = 0; done < node->max && (done < wanted || self->lacking) && self->effort;
         done++) {
        self->effort--;
        size_t before = self->out.length, lacking = self->lacking;
        if (done >= wanted)
            self->lacking = 0;
        sample_once(self, node);
        size_t added = self->out.length - before;
        if (done >= wanted)
            self->lacking = lacking > added ? lacking - added : 0;
        if (!added)
            break;
    }
}

const char *regex_sample(arena *memory, const regex_node *regex, unsigned variant, size_t length)
{
    sampler self = {{.memory = memory}, variant, variant, 0, MAX_SAMPLE_BYTES};
    sample_node(&self, regex);
    size_t reached = (size_t)xmlUTF8Strlen(BAD_CAST buffer_text(&self.out));
    if (reached < length) {
        self = (sampler){{.memory = memory}, variant, variant, length - reached, MAX_SAMPLE_BYTES};
        sample_node(&self, regex);
    }
    return buffer_text(&self.out);
}
