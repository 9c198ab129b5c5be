/* SPDX-License-Identifier: MIT */
#include "infer/vocabulary/foreign.h"

#include "base/hash.h"
#include "teacher/vocabulary.h"
#include "testgen/mutate.h"
#include "xml/preorder.h"

#include <string.h>

enum {
    WITNESSES = 2,
    MOST_NAMES = 1000
};

/* An element's name, or an attribute's on the elements of one name. */
struct usage {
    const hr_node *node;
    hr_nodes witnesses; /* the smallest samples that have it */
    const hr_name *alias;
};

struct finder {
    hr_job *job;
    hr_pool *pool;
    hr_nodes documents;
    HR_VEC(struct usage *) usages;
    hr_map by_key;
};

/* What becomes of a usage's nodes. */
struct change {
    const struct finder *finder;
    const struct usage *only; /* or NULL, for all that have an alias */
    const hr_name *name;      /* for `only` */
    bool junk;
};

static uint64_t key_of(const hr_node *parent, const hr_node *node)
{
    return hr_hash_mix(node->text ? parent->name->hash : 0, node->name->hash);
}

/* What a program that knew the name would be likely to refuse. */
static const hr_node *with_junk(hr_pool *pool, const hr_node *node)
{
    if (node->text)
        return hr_revalued(pool, node, "z z?");
    const hr_node *junk[] = {hr_element(pool, hr_name_new(pool, "", "zq8"), NULL, 0),
                             hr_leaf(pool, HR_NODE_TEXT, NULL, "z z?")};
    return hr_element(pool, node->name, junk, HR_COUNT(junk));
}

static const hr_node *apply(const struct change *change, hr_pool *pool, const hr_node *element)
{
    hr_nodes items = {0};
    hr_map attributes = {0};
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        const struct usage *usage = item->kind <= HR_NODE_ATTRIBUTE
                                        ? hr_map_get(&change->finder->by_key, key_of(element, item))
                                        : NULL;
        const hr_name *name = !usage                  ? NULL
                              : !change->only         ? usage->alias
                              : usage == change->only ? change->name
                                                      : NULL;
        item = item->kind == HR_NODE_ELEMENT ? apply(change, pool, item) : item;
        item = name ? hr_renamed(pool, change->junk ? with_junk(pool, item) : item, name) : item;
        if (item->kind != HR_NODE_ATTRIBUTE || hr_map_add(pool, &attributes, item->name->hash))
            HR_PUSH(pool, &items, item);
    }
    return hr_element(pool, element->name, items.at, items.count);
}

/* Whether the program treats the alias as it does the name, and never looks for the name there. */
static bool passes_for(const struct finder *finder, hr_pool *pool, const struct usage *usage,
                       const hr_name *alias)
{
    hr_oracle *oracle = finder->job->oracle;
    const hr_name *name = usage->node->name;
    HR_EACH (i, &usage->witnesses) {
        const hr_node *sample = usage->witnesses.at[i];
        const hr_node *renamed = apply(&(struct change){finder, usage, alias, false}, pool, sample);
        if (!hr_oracle_accepts(oracle, renamed))
            return false;
        hr_strings compared =
            i ? (hr_strings){0} : hr_oracle_compared(oracle, pool, renamed, HR_UNKNOWN_NAME);
        if (hr_strings_contain(&compared, name->local) ||
            hr_oracle_accepts(oracle,
                              apply(&(struct change){finder, usage, name, true}, pool, sample)) !=
                hr_oracle_accepts(
                    oracle, apply(&(struct change){finder, usage, alias, true}, pool, sample)))
            return false;
    }
    return true;
}

static void examine(void *user, size_t index)
{
    const struct finder *finder = user;
    struct usage *usage = finder->usages.at[index];
    if (!passes_for(finder, hr_pool_new(NULL), usage, usage->alias))
        usage->alias = NULL;
}

/* No namespace, and that of a root, stay. Any other becomes the unknown one. */
static const hr_name *alias_for(const struct finder *finder, const hr_name *name)
{
    bool stays = !*name->uri;
    HR_EACH (i, &finder->documents)
        stays |= strcmp(finder->documents.at[i]->name->uri, name->uri) == 0;
    return hr_name_new(finder->job->pool, stays ? name->uri : HR_UNKNOWN_URI, HR_UNKNOWN_NAME);
}

static void find_usages(struct finder *finder, hr_node_kind kind)
{
    hr_pool *pool = finder->pool;
    HR_EACH (i, &finder->documents) {
        const hr_node *sample = finder->documents.at[i];
        hr_preorder nodes = hr_preorder_of(pool, sample);
        for (size_t j = 1; j < nodes.count; j++) {
            const hr_node *node = nodes.at[j].node;
            if (node->kind != kind || strcmp(node->name->uri, HR_XML_URI) == 0)
                continue;
            uint64_t key = key_of(nodes.at[nodes.at[j].parent].node, node);
            struct usage *usage = hr_map_get(&finder->by_key, key);
            if (!usage && finder->usages.count < MOST_NAMES) {
                usage = hr_map_slot(pool, &finder->by_key, key)->pointer =
                    HR_NEW(pool, struct usage);
                *usage = (struct usage){.node = node, .alias = alias_for(finder, node->name)};
                HR_PUSH(pool, &finder->usages, usage);
            }
            hr_nodes *witnesses = usage ? &usage->witnesses : NULL;
            if (witnesses && witnesses->count < WITNESSES &&
                (!witnesses->count || witnesses->at[witnesses->count - 1] != sample))
                HR_PUSH(pool, witnesses, sample);
        }
    }
}

/* Elements come first, so that all foreign ones have their attributes examined together. */
void hr_find_foreign_names(hr_job *job)
{
    hr_nodes documents = job->accepted;
    for (hr_node_kind kind = HR_NODE_ELEMENT; !job->literal_names && kind <= HR_NODE_ATTRIBUTE;
         kind++) {
        struct finder finder = {.job = job, .pool = hr_pool_new(NULL), .documents = documents};
        find_usages(&finder, kind);
        hr_oracle_run(job->oracle, finder.usages.count, examine, &finder);
        documents = (hr_nodes){0};
        HR_EACH (i, &finder.documents) {
            const hr_node *sample = finder.documents.at[i];
            const hr_node *plain = apply(&(struct change){.finder = &finder}, job->pool, sample);
            HR_PUSH(job->pool, &documents, hr_oracle_accepts(job->oracle, plain) ? plain : sample);
        }
        hr_pool_free(finder.pool);
    }
    job->abstracted = documents;
}
