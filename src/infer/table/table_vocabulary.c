/* SPDX-License-Identifier: MIT */
#include "infer/table/table_vocabulary.h"

#include "xml/preorder.h"

enum {
    MAX_NAMES = 1000
};

hr_vocabulary *hr_vocabulary_new(hr_pool *pool, hr_job *job)
{
    hr_vocabulary *vocabulary = HR_NEW(pool, hr_vocabulary);
    *vocabulary =
        (hr_vocabulary){.job = job, .pool = pool, .identity = hr_identity_new(pool, job->oracle)};
    return vocabulary;
}

void hr_vocabulary_ask(const hr_vocabulary *vocabulary, const hr_node *const *documents,
                       size_t count, hr_verdict *verdicts)
{
    hr_pool *pool = hr_pool_new(vocabulary->pool);
    hr_nodes asked = {0};
    for (size_t i = 0; i < count; i++) {
        bool allowed = hr_may_be_root(&vocabulary->job->roots, documents[i]->name);
        verdicts[i] = allowed ? HR_ACCEPT : HR_REJECT;
        if (allowed)
            HR_PUSH(pool, &asked, hr_identity_repair(vocabulary->identity, pool, documents[i]));
    }
    hr_verdict *answers = HR_ARRAY(pool, hr_verdict, asked.count);
    hr_oracle_ask(vocabulary->job->oracle, asked.at, asked.count, answers);
    for (size_t i = 0; i < count; i++)
        if (verdicts[i] == HR_ACCEPT)
            verdicts[i] = *answers++;
    hr_pool_free(pool);
}

bool hr_vocabulary_accepts(const hr_vocabulary *vocabulary, const hr_node *document)
{
    hr_verdict verdict = HR_REJECT;
    hr_vocabulary_ask(vocabulary, &document, 1, &verdict);
    return verdict == HR_ACCEPT;
}

hr_table_element *hr_vocabulary_element(const hr_vocabulary *vocabulary, const hr_name *name)
{
    return hr_map_get(&vocabulary->by_name, name->hash);
}

hr_table_field *hr_vocabulary_field(const hr_table_element *element, const hr_name *attribute)
{
    for (size_t i = 0; element && i < element->fields.count; i++)
        if (hr_name_equal(element->fields.at[i]->attribute, attribute))
            return element->fields.at[i];
    return NULL;
}

static uint64_t nesting_key(const hr_table_element *parent, const hr_table_element *child)
{
    return (uint64_t)parent->index << 32 | child->index;
}

bool hr_vocabulary_nests(const hr_vocabulary *vocabulary, const hr_table_element *parent,
                         const hr_table_element *child)
{
    return hr_map_find(&vocabulary->nestings, nesting_key(parent, child)) != NULL;
}

static void count_name(hr_vocabulary *vocabulary)
{
    vocabulary->version++;
    if (++vocabulary->names > MAX_NAMES)
        hr_raise(HR_ERR_LIMIT, "the table would outgrow its limit of %d elements and attributes",
                 MAX_NAMES);
}

static hr_table_element *absorb_names(hr_vocabulary *vocabulary, const hr_node *node)
{
    hr_pool *pool = vocabulary->pool;
    hr_table_element *element = hr_vocabulary_element(vocabulary, node->name);
    if (!element) {
        element = HR_NEW(pool, hr_table_element);
        *element =
            (hr_table_element){.name = node->name,
                               .index = (uint32_t)vocabulary->elements.count,
                               .may_be_root = hr_may_be_root(&vocabulary->job->roots, node->name),
                               .example = node};
        HR_PUSH(pool, &vocabulary->elements, element);
        hr_map_slot(pool, &vocabulary->by_name, node->name->hash)->pointer = element;
        count_name(vocabulary);
    }
    if (node->size < element->example->size)
        element->example = node;
    HR_EACH (i, node) {
        const hr_node *item = node->items[i];
        if (item->kind == HR_NODE_ELEMENT) {
            const hr_table_element *child = absorb_names(vocabulary, item);
            if (hr_map_add(pool, &vocabulary->nestings, nesting_key(element, child))) {
                hr_ids_push(pool, &element->children, child->index);
                vocabulary->version++;
            }
        } else if (!hr_vocabulary_field(element, item->name)) {
            hr_table_field *field = HR_NEW(pool, hr_table_field);
            *field =
                (hr_table_field){.attribute = item->name, .index = (uint32_t)element->fields.count};
            HR_PUSH(pool, &element->fields, field);
            count_name(vocabulary);
        }
    }
    return element;
}

hr_table_values hr_vocabulary_values(const hr_vocabulary *vocabulary, hr_pool *pool,
                                     const hr_node *document)
{
    hr_table_values values = {0};
    hr_preorder preorder = hr_preorder_of(pool, document);
    HR_EACH (i, &preorder) {
        const hr_node *leaf = preorder.at[i].node,
                      *parent = preorder.at[preorder.at[i].parent].node;
        if (leaf->kind == HR_NODE_ELEMENT)
            continue;
        hr_table_field *field =
            hr_vocabulary_field(hr_vocabulary_element(vocabulary, parent->name), leaf->name);
        HR_PUSH(pool, &values, (hr_table_value){field, parent, leaf, i});
    }
    return values;
}

void hr_vocabulary_absorb(hr_vocabulary *vocabulary, const hr_node *const *documents, size_t count)
{
    /* Names first, so that too large a format is refused before any value is learned. */
    for (size_t i = 0; i < count; i++)
        absorb_names(vocabulary, documents[i]);
    hr_pool *pool = hr_pool_new(vocabulary->pool);
    hr_nodes asked = {0};
    for (size_t i = 0; i < count; i++)
        HR_PUSH(pool, &asked, hr_identity_repair(vocabulary->identity, pool, documents[i]));
    vocabulary->version += hr_identity_learn(vocabulary->identity, &asked);
    for (size_t i = 0; i < count; i++) {
        hr_pool_clear(pool);
        hr_table_values values = hr_vocabulary_values(vocabulary, pool, documents[i]);
        HR_EACH (j, &values)
            if (!hr_vocabulary_note_value(vocabulary, values.at[j].field, values.at[j].leaf->text))
                hr_vocabulary_learn_class(vocabulary, documents[i], &values.at[j], NULL);
    }
    hr_pool_free(pool);
}
