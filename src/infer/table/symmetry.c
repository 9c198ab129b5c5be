/* SPDX-License-Identifier: MIT */
/* Sets cannot see the order of children, nor how often one comes. A teacher that can is found here,
 * before its answers fill a table with nonsense. */
#include "infer/table/run.h"

#include "base/hash.h"
#include "infer/table/documents.h"
#include "xml/shrink.h"
#include "xml/write.h"

void hr_table_refuse_pair(hr_table_run *run, const hr_node *accepted, const hr_node *rejected)
{
    const hr_identity *identity = run->vocabulary->identity;
    hr_raise(HR_ERR_INEXACT,
             "as unordered trees these documents are the same, but the teacher tells them apart; "
             "use --trees ranked, or the default learner (--algorithm auto)\n"
             "  accepted: %.1800s\n  rejected: %.1800s",
             hr_xml_string(run->pool, hr_identity_repair(identity, run->pool, accepted)),
             hr_xml_string(run->pool, hr_identity_repair(identity, run->pool, rejected)));
}

typedef struct twin_list {
    hr_table_run *run;
    hr_pool *pool, *seen_pool;
    hr_map *seen;
    hr_preorder preorder;
    hr_nodes twins;
} twin_list;

/* Each kind of change is tried once for each element name and pair of child names. */
static bool is_new_change(twin_list *list, uint64_t kind, const hr_node *element, const hr_node *a,
                          const hr_node *b)
{
    uint64_t key = hr_hash_mix(hr_hash_mix(kind, element->name->hash), a->name ? a->name->hash : 0);
    return hr_map_add(list->seen_pool, list->seen, hr_hash_mix(key, b->name ? b->name->hash : 0));
}

static void add_twin(twin_list *list, size_t position, const hr_node *element)
{
    HR_PUSH(list->pool, &list->twins,
            hr_preorder_replace(list->pool, &list->preorder, position, element));
}

static bool is_text_at(const hr_node *element, size_t at)
{
    return at < element->count && element->items[at]->kind == HR_NODE_TEXT;
}

/* Runs of text that came together would be another text, so no change brings them together. */
static void add_twins_of(twin_list *list, size_t position, const hr_node *element)
{
    hr_pool *pool = list->pool;
    for (size_t at = element->attributes; at < element->count; at++) {
        const hr_node *child = element->items[at];
        if (child->kind == HR_NODE_ELEMENT && is_new_change(list, 0, element, child, child))
            add_twin(list, position, hr_node_splice(pool, element, at, 0, child));
        if (at + 1 == element->count)
            break;
        const hr_node *next = element->items[at + 1];
        bool joins_text = (is_text_at(element, at) && is_text_at(element, at + 2)) ||
                          (is_text_at(element, at + 1) && is_text_at(element, at - 1));
        if (joins_text ||
            !is_new_change(list, 1 + (next->hash == child->hash), element, child, next))
            continue;
        const hr_node *without = hr_node_splice(pool, element, at, 1, NULL);
        add_twin(list, position,
                 next->hash == child->hash ? without
                                           : hr_node_splice(pool, without, at + 1, 0, child));
    }
}

/* A rejected document with the same sets of children, or NULL. */
static const hr_node *rejected_twin(twin_list list)
{
    HR_EACH (i, &list.preorder)
        if (list.preorder.at[i].node->kind == HR_NODE_ELEMENT)
            add_twins_of(&list, i, list.preorder.at[i].node);
    hr_verdict *verdicts = HR_ARRAY(list.pool, hr_verdict, list.twins.count);
    hr_vocabulary_ask(list.run->vocabulary, list.twins.at, list.twins.count, verdicts);
    HR_EACH (i, &list.twins)
        if (verdicts[i] == HR_REJECT)
            return list.twins.at[i];
    return NULL;
}

static const hr_node *any_rejected_twin(hr_table_run *run, hr_pool *pool, const hr_node *document)
{
    return rejected_twin(
        (twin_list){run, pool, pool, &(hr_map){0}, hr_preorder_of(pool, document), {0}});
}

static bool has_rejected_twin(void *user, const hr_node *document)
{
    hr_table_run *run = user;
    hr_pool *pool = hr_pool_new(run->pool);
    bool found = hr_vocabulary_accepts(run->vocabulary, document) &&
                 any_rejected_twin(run, pool, hr_table_plain(pool, document, true));
    hr_pool_free(pool);
    return found;
}

void hr_table_check_symmetry(hr_table_run *run, const hr_node *document)
{
    if (run->encoding != &hr_unordered_encoding)
        return;
    hr_pool *pool = hr_pool_new(run->pool);
    const hr_node *twin = rejected_twin(
        (twin_list){run, pool, run->pool, &run->symmetries, hr_preorder_of(pool, document), {0}});
    if (twin) {
        const hr_node *small =
            hr_table_plain(pool, hr_shrink(pool, document, has_rejected_twin, run), true);
        const hr_node *small_twin = any_rejected_twin(run, pool, small);
        hr_table_refuse_pair(run, small_twin ? small : document, small_twin ? small_twin : twin);
    }
    hr_pool_free(pool);
}
