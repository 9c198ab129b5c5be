/* SPDX-License-Identifier: MIT */
#include "infer/job/corpus_index.h"

#include "base/hash.h"

#include <string.h>
#include <strings.h>

enum {
    LONGEST_KEYWORD = 40
};

struct tally {
    const char *string;
    size_t times;
};

/* The strings of one key, counted while the corpus is read and ranked afterwards. */
struct ranking {
    HR_VEC(struct tally *) tallies;
    hr_strings ranked;
};

struct indexer {
    hr_pool *pool, *scratch;
    hr_corpus_index *corpus;
    hr_map met, tallies;
    HR_VEC(struct ranking *) rankings;
};

uint64_t hr_value_key(const hr_name *element, const hr_name *attribute)
{
    return hr_hash_mix(element ? element->hash : 0, attribute ? attribute->hash : 0);
}

static void count_string(struct indexer *indexer, uint64_t key, const char *string)
{
    hr_slot *slot =
        hr_map_slot(indexer->scratch, &indexer->tallies, hr_hash_mix(key, hr_hash_string(string)));
    if (!slot->pointer) {
        hr_slot *list = hr_map_slot(indexer->pool, &indexer->corpus->strings, key);
        if (!list->pointer) {
            list->pointer = HR_NEW(indexer->pool, struct ranking);
            HR_PUSH(indexer->scratch, &indexer->rankings, list->pointer);
        }
        slot->pointer =
            hr_copy(indexer->scratch, &(struct tally){string, 0}, 1, sizeof(struct tally));
        HR_PUSH(indexer->scratch, &((struct ranking *)list->pointer)->tallies, slot->pointer);
    }
    ((struct tally *)slot->pointer)->times++;
}

static void note_uri(hr_pool *pool, hr_corpus_index *corpus, const char *uri)
{
    if (!hr_strings_contain(&corpus->uris, uri) && strcmp(uri, HR_UNKNOWN_URI) != 0)
        HR_PUSH(pool, &corpus->uris, uri);
}

static uint64_t qualified_key(const hr_node *element, const hr_node *item)
{
    return hr_value_key(item->name ? NULL : element->name, item->name);
}

static void index_element(struct indexer *indexer, const hr_node *element)
{
    hr_corpus_index *corpus = indexer->corpus;
    if (!hr_map_add(indexer->scratch, &indexer->met, element->hash))
        return;
    hr_slot *slot = hr_map_slot(indexer->pool, &corpus->instances, element->name->hash);
    if (!slot->pointer) {
        slot->pointer = HR_NEW(indexer->pool, hr_nodes);
        HR_PUSH(indexer->pool, &corpus->names, element->name);
    }
    HR_PUSH(indexer->pool, (hr_nodes *)slot->pointer, element);
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        if (item->kind != HR_NODE_TEXT)
            note_uri(indexer->pool, corpus, item->name->uri);
        if (item->kind == HR_NODE_ELEMENT) {
            index_element(indexer, item);
            continue;
        }
        count_string(indexer, hr_value_key(element->name, item->name), item->text);
        for (const hr_namespace *at = item->namespaces; at; at = at->next) {
            hr_map_add(indexer->pool, &corpus->qualified, qualified_key(element, item));
            hr_map_slot(indexer->pool, &corpus->prefixes, hr_hash_string(at->prefix))->constant =
                at->uri;
        }
        if (item->name)
            count_string(indexer, hr_value_key(NULL, item->name), item->text);
        if (*item->text && strlen(item->text) <= LONGEST_KEYWORD && !strpbrk(item->text, "\t\n"))
            count_string(indexer, hr_value_key(NULL, NULL), item->text);
    }
}

static int compare_tallies(const void *first, const void *second)
{
    const struct tally *a = *(struct tally *const *)first, *b = *(struct tally *const *)second;
    return a->times != b->times ? (a->times < b->times ? 1 : -1) : strcmp(a->string, b->string);
}

bool hr_file_value(hr_pool *pool, hr_map *map, uint64_t key, const hr_value *value)
{
    hr_slot *slot = hr_map_slot(pool, map, key);
    if (!slot->pointer)
        slot->pointer = HR_NEW(pool, hr_values);
    hr_values *values = slot->pointer;
    HR_EACH (i, values)
        if (values->at[i]->hash == value->hash)
            return false;
    HR_PUSH(pool, values, value);
    return true;
}

static void add_documents(struct indexer *indexer, const hr_nodes *documents)
{
    HR_EACH (i, documents) {
        const hr_node *top = hr_element(indexer->pool, indexer->corpus->top, &documents->at[i], 1);
        HR_PUSH(indexer->pool, &indexer->corpus->documents, top);
        index_element(indexer, top);
    }
}

static void add_hints(hr_pool *pool, hr_corpus_index *corpus, const hr_hints *hints)
{
    HR_EACH (i, &hints->elements)
        note_uri(pool, corpus, hints->elements.at[i]->uri);
    HR_EACH (i, &hints->attributes)
        note_uri(pool, corpus, hints->attributes.at[i]->uri);
    HR_EACH (i, &hints->types) {
        const hr_hinted_type *type = &hints->types.at[i];
        hr_file_value(pool, &corpus->hinted, hr_value_key(type->element, type->attribute),
                      type->value);
        if (type->attribute)
            hr_file_value(pool, &corpus->hinted, hr_value_key(NULL, type->attribute), type->value);
    }
}

hr_corpus_index *hr_corpus_index_new(hr_pool *pool, const hr_job *job)
{
    hr_corpus_index *corpus = HR_NEW(pool, hr_corpus_index);
    struct indexer indexer = {.pool = pool, .scratch = hr_pool_new(NULL), .corpus = corpus};
    corpus->top = hr_name_new(pool, "", "#document");
    note_uri(pool, corpus, "");
    add_documents(&indexer, &job->proposed);
    add_documents(&indexer, job->abstracted.count ? &job->abstracted : &job->accepted);
    corpus->accepted = corpus->documents.count;
    add_documents(&indexer, &job->rejected);
    add_documents(&indexer, &job->declined);
    add_hints(pool, corpus, &job->hints);

    HR_EACH (i, &corpus->names)
        hr_nodes_sort(hr_map_get(&corpus->instances, corpus->names.at[i]->hash));
    HR_EACH (i, &indexer.rankings) {
        struct ranking *ranking = indexer.rankings.at[i];
        hr_sort(ranking->tallies.at, ranking->tallies.count, sizeof *ranking->tallies.at,
                compare_tallies);
        HR_EACH (j, &ranking->tallies)
            HR_PUSH(pool, &ranking->ranked, ranking->tallies.at[j]->string);
    }
    corpus->keywords = hr_corpus_strings(corpus, hr_value_key(NULL, NULL));
    hr_pool_free(indexer.scratch);
    return corpus;
}

hr_nodes hr_corpus_instances(const hr_corpus_index *corpus, const hr_name *name)
{
    const hr_nodes *instances = hr_map_get(&corpus->instances, name->hash);
    return instances ? *instances : (hr_nodes){0};
}

hr_strings hr_corpus_strings(const hr_corpus_index *corpus, uint64_t key)
{
    const struct ranking *ranking = hr_map_get(&corpus->strings, key);
    return ranking ? ranking->ranked : (hr_strings){0};
}

hr_values hr_corpus_hinted(const hr_corpus_index *corpus, uint64_t key)
{
    const hr_values *values = hr_map_get(&corpus->hinted, key);
    return values ? *values : (hr_values){0};
}

static const hr_node *with_prefixes(const hr_corpus_index *corpus, hr_pool *pool,
                                    const hr_node *leaf)
{
    static const char name_bytes[] =
        "0123456789-.ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_";
    const hr_namespace *found = NULL;
    for (const char *at = leaf->text; *at;) {
        size_t length = strspn(at, name_bytes);
        const char *uri = hr_map_get(&corpus->prefixes, hr_hash_bytes(at, length));
        bool used = at[length] == ':' ? at[length + 1] != ':' : uri && leaf->name;
        if (length && used && !memchr(name_bytes, *at, 12) && strncasecmp(at, "xml", 3) != 0 &&
            !hr_namespaces_find(found, at, length))
            found = hr_copy(
                pool,
                &(hr_namespace){hr_strndup(pool, at, length), uri ? uri : HR_UNKNOWN_URI, found}, 1,
                sizeof *found);
        at += length ? length : 1;
    }
    return found ? hr_leaf_in(pool, leaf->kind, leaf->name, leaf->text, found) : leaf;
}

const hr_node *hr_corpus_declare_prefixes(const hr_corpus_index *corpus, hr_pool *pool,
                                          const hr_node *element)
{
    const hr_node **items = NULL;
    for (size_t i = 0; corpus->qualified.count && i < element->count; i++) {
        const hr_node *item = element->items[i];
        if (item->kind == HR_NODE_ELEMENT)
            item = hr_corpus_declare_prefixes(corpus, pool, item);
        else if (item->kind <= HR_NODE_TEXT && !item->namespaces &&
                 hr_map_find(&corpus->qualified, qualified_key(element, item)))
            item = with_prefixes(corpus, pool, item);
        if (item != element->items[i] && !items)
            items = hr_copy(pool, element->items, element->count, sizeof *items);
        if (items)
            items[i] = item;
    }
    return items ? hr_element(pool, element->name, items, element->count) : element;
}
