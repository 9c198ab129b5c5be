/* SPDX-License-Identifier: MIT */
#include "base/hash.h"
#include "teacher/reference.h"
#include "teacher/state.h"

#include <string.h>

#define MOST_COVERING_DOCUMENTS 400000

/* One call of the sink. Which members are set says which function it was. */
struct hint {
    hr_node_kind kind;
    const hr_name *name, *attribute;
    const hr_hint_type *type;
    const char *word, *document;
    size_t length;
};

struct collector {
    hr_pool *pool;
    hr_hints hints;
    hr_map seen;
    hr_error error;
};

static const hr_name *copy_name(hr_pool *pool, const hr_name *name)
{
    return name ? hr_name_new(pool, name->uri ? name->uri : "", name->local) : NULL;
}

static void add_hint(struct collector *collector, const struct hint *hint)
{
    hr_pool *pool = collector->pool;
    hr_hints *hints = &collector->hints;
    const hr_name *name = copy_name(pool, hint->name);
    if (hint->type) {
        hr_hinted_type type = {name, copy_name(pool, hint->attribute),
                               hr_value_from_hint(pool, hint->type)};
        if (type.value)
            HR_PUSH(pool, &hints->types, type);
    } else if (name) {
        hr_names *names = hint->kind == HR_NODE_ELEMENT ? &hints->elements : &hints->attributes;
        if (hr_map_add(pool, &collector->seen, hr_hash_mix(name->hash, hint->kind)))
            HR_PUSH(pool, names, name);
    } else if (hint->word) {
        if (hr_map_add(pool, &collector->seen, hr_hash_string(hint->word)))
            HR_PUSH(pool, &hints->words, hr_strdup(pool, hint->word));
    } else if (hint->document) {
        HR_PUSH(pool, &hints->documents, hr_strndup(pool, hint->document, hint->length));
    }
}

static void take_hint(struct collector *collector, const struct hint *hint)
{
    hr_guard guard;
    if (HR_TRY(&guard, &collector->error))
        add_hint(collector, hint);
    hr_guard_end(&guard);
}

static void take_name(void *self, hr_node_kind kind, const hr_name *name)
{
    take_hint(self, &(struct hint){.kind = kind, .name = name});
}

static void take_word(void *self, const char *word)
{
    take_hint(self, &(struct hint){.word = word});
}

static void take_type(void *self, const hr_name *element, const hr_name *attribute,
                      const hr_hint_type *type)
{
    if (type)
        take_hint(self, &(struct hint){.name = element, .attribute = attribute, .type = type});
}

static void take_document(void *self, const char *xml, size_t length)
{
    take_hint(self, &(struct hint){.document = xml, .length = length});
}

hr_hints hr_oracle_hints(hr_oracle *oracle, hr_pool *pool)
{
    const hr_teacher *teacher = oracle->session.teacher;
    struct collector collector = {.pool = pool};
    hr_hint_sink sink = {&collector, take_name, take_word, take_type, take_document};
    hr_pool *scratch = hr_pool_new(NULL);
    const char **words = hr_copy(scratch, teacher->words.at, teacher->words.count, sizeof *words);
    hr_sort(words, teacher->words.count, sizeof *words, hr_compare_strings);
    HR_EACH (i, &teacher->words)
        take_word(&collector, words[i]);
    hr_pool_free(scratch);
    collector.hints.user_words = hr_strings_copy(pool, &collector.hints.words);
    for (size_t i = 0; teacher->hints && i < oracle->members.count; i++) {
        scratch = hr_pool_new(NULL);
        const hr_model *reference = hr_oracle_reference(oracle, scratch, i);
        bool full = (oracle->members.at[i].plugin->flags & HR_PLUGIN_FULL_HINTS) != 0;
        if (reference)
            hr_hint_from_model(pool, &collector.hints, reference, MOST_COVERING_DOCUMENTS);
        if (!reference || !full)
            hr_instance_hints(hr_conjunction_instance(oracle->conjunctions.at[0], i), &sink);
        collector.hints.full |= full || reference;
        hr_pool_free(scratch);
    }
    if (collector.error.status != HR_OK)
        hr_raise_again(&collector.error);
    return collector.hints;
}

void hr_oracle_hear(hr_oracle *oracle, const char *words)
{
    if (!words || !oracle->session.teacher->hints)
        return;
    hr_pool *held = hr_hold(oracle->heard.lock), *pool = oracle->heard.pool;
    for (const char *at = words; *(at += strspn(at, " "));) {
        size_t length = strcspn(at, " ");
        if (hr_map_add(pool, &oracle->heard.seen, hr_hash_bytes(at, length)))
            HR_PUSH(pool, &oracle->heard.words, hr_strndup(pool, at, length));
        at += length;
    }
    hr_pool_free(held);
}

void hr_oracle_mined_words(hr_oracle *oracle, hr_pool *pool, hr_strings *words)
{
    hr_pool *held = hr_hold(oracle->heard.lock);
    hr_strings *heard = &oracle->heard.words;
    hr_sort(heard->at, heard->count, sizeof *heard->at, hr_compare_strings);
    HR_EACH (i, heard)
        HR_PUSH(pool, words, hr_strdup(pool, heard->at[i]));
    hr_pool_free(held);
}
