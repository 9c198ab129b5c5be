/* SPDX-License-Identifier: MIT */
#include "infer/seeds/seed_repair.h"

#include "base/random.h"
#include "infer/job/corpus_index.h"
#include "xml/preorder.h"

enum {

    MOST_TRIES_EACH = 1500,
    MOST_CHANGES = 8
};

struct repairer {
    const hr_job *job;
    const hr_corpus_index *corpus;
    HR_VEC(const hr_hinted_type *) unshown; /* attributes that no accepted document has */
    size_t tries;
    hr_pool **pools; /* by attempt */
    const hr_node **repaired;
};

/* The first item from `from` on that has the kind and name of `like`; the count if none. */
static size_t find_like(const hr_node *element, size_t from, const hr_node *like)
{
    while (from < element->count && (element->items[from]->kind != like->kind ||
                                     !hr_name_equal(element->items[from]->name, like->name)))
        from++;
    return from;
}

/* The element with the items that only `donor` has, each somewhere between the same neighbours. */
static const hr_node *overlay(hr_pool *pool, hr_random *random, const hr_node *element,
                              const hr_node *donor)
{
    for (size_t i = 0; i < donor->attributes; i++)
        if (!hr_node_attribute(element, donor->items[i]->name))
            element = hr_node_splice(pool, element, 0, 0, donor->items[i]);
    for (size_t i = donor->attributes, low = element->attributes; i < donor->count; i++) {
        size_t at = find_like(element, low, donor->items[i]);
        if (at == element->count) {
            size_t high = i + 1 < donor->count ? find_like(element, low, donor->items[i + 1])
                                               : element->count;
            at = low + hr_random_below(random, high - low + 1);
            element = hr_node_splice(pool, element, at, 0, donor->items[i]);
        }
        low = at + 1;
    }
    return element;
}

static const char *random_value(const struct repairer *repairer, hr_pool *pool, hr_random *random)
{
    static const char *const plain[] = {"0", "1", "2", "3", "10", "100", "x", "true", "false"};
    static const char *const shapes[][2] = {{"", ""},  {"", ""},  {"", "x"},
                                            {"", "1"}, {"x", ""}, {"x", "x"}};
    const hr_strings *words = &repairer->job->hints.words;
    if (!words->count || hr_random_percent(random, 40))
        return plain[hr_random_below(random, HR_COUNT(plain))];
    const char *const *shape = shapes[hr_random_below(random, HR_COUNT(shapes))];
    return hr_format(pool, "%s%s%s", shape[0], words->at[hr_random_below(random, words->count)],
                     shape[1]);
}

static const hr_node *enrich(const struct repairer *repairer, hr_pool *pool, hr_random *random,
                             const hr_node *root, bool revalue)
{
    hr_preorder preorder = hr_preorder_of(pool, root);
    size_t position = hr_random_below(random, preorder.count);
    const hr_node *node = preorder.at[position].node;
    if (node->text && revalue && hr_random_percent(random, 60))
        return hr_preorder_replace(
            pool, &preorder, position,
            hr_leaf(pool, node->kind, node->name, random_value(repairer, pool, random)));
    position = node->text ? preorder.at[position].parent : position;
    node = preorder.at[position].node;
    if (position > 0 && hr_random_percent(random, 8))
        return hr_preorder_insert(pool, &preorder, preorder.at[position].parent,
                                  preorder.at[position].at, node);
    hr_nodes donors = hr_corpus_instances(repairer->corpus, node->name);
    return hr_preorder_replace(
        pool, &preorder, position,
        overlay(pool, random, node, donors.at[hr_random_below(random, donors.count)]));
}

/* Each document has two attempts. The first keeps its values, which may be what it was to show. */
static void repair_seed(void *user, size_t index)
{
    const struct repairer *repairer = user;
    const hr_node *declined = repairer->job->declined.at[index / 2];
    hr_random random = {hr_hash_mix(repairer->job->seed, declined->hash), 0};
    hr_pool *pool = hr_pool_new(NULL);
    for (size_t i = 0; i < repairer->tries && !repairer->repaired[index]; i++) {
        const hr_node *root = declined;
        for (size_t changes = 1 + hr_random_below(&random, 1 + i * MOST_CHANGES / repairer->tries);
             changes > 0; changes--)
            root = enrich(repairer, pool, &random, root, index % 2);

        if (hr_oracle_accepts(repairer->job->oracle, root))
            repairer->repaired[index] = hr_node_copy(repairer->pools[index], root);
        hr_pool_clear(pool);
    }
}

/* The document with the attribute on one of its elements, and with a value that stands elsewhere in
 * it, as a reference needs. NULL if it has no such element or value. */
static const hr_node *with_reference(hr_pool *pool, hr_random *random, const hr_node *root,
                                     const hr_hinted_type *type)
{
    hr_preorder preorder = hr_preorder_of(pool, root);
    size_t owner = preorder.count, first = hr_random_below(random, preorder.count);
    const char *value = NULL;
    HR_EACH (i, &preorder) {
        size_t position = (first + i) % preorder.count;
        const hr_node *node = preorder.at[position].node;
        value = node->text ? node->text : value;
        if (!node->text && hr_name_equal(node->name, type->element) &&
            !hr_node_attribute(node, type->attribute))
            owner = position;
    }
    if (!value || owner == preorder.count)
        return NULL;
    return hr_preorder_insert(pool, &preorder, owner, 0,
                              hr_leaf(pool, HR_NODE_ATTRIBUTE, type->attribute, value));
}

static void show_attribute(void *user, size_t index)
{
    const struct repairer *repairer = user;
    const hr_nodes *documents = &repairer->job->proposed;
    size_t attempt = 2 * repairer->job->declined.count + index;
    hr_random random = {hr_hash_mix(repairer->job->seed, index), 0};
    hr_pool *pool = hr_pool_new(NULL);
    for (size_t i = 0; i < repairer->tries && !repairer->repaired[attempt]; i++) {
        const hr_node *root = documents->at[hr_random_below(&random, documents->count)];
        for (size_t changes = hr_random_below(&random, MOST_CHANGES); changes > 0; changes--)
            root = enrich(repairer, pool, &random, root, false);
        root = with_reference(pool, &random, root, repairer->unshown.at[index]);
        if (root && hr_oracle_accepts(repairer->job->oracle, root))
            repairer->repaired[attempt] = hr_node_copy(repairer->pools[attempt], root);
        hr_pool_clear(pool);
    }
}

static void list_unshown(struct repairer *repairer, hr_pool *pool)
{
    const hr_job *job = repairer->job;
    const hr_corpus_index *accepted =
        hr_corpus_index_new(pool, &(hr_job){.proposed = job->proposed});
    hr_map shown = {0};
    for (size_t i = 0; job->hints.full && i < job->hints.types.count; i++) {
        const hr_hinted_type *type = &job->hints.types.at[i];
        hr_nodes known = hr_corpus_instances(accepted, type->element), *instances = &known;
        if (!type->attribute || !known.count)
            continue;
        if (hr_map_add(pool, &shown, type->element->hash))
            HR_EACH (j, instances)
                for (size_t k = 0; k < instances->at[j]->attributes; k++)
                    hr_map_add(
                        pool, &shown,
                        hr_hash_mix(type->element->hash, instances->at[j]->items[k]->name->hash));
        if (hr_map_add(pool, &shown, hr_hash_mix(type->element->hash, type->attribute->hash)))
            HR_PUSH(pool, &repairer->unshown, type);
    }
}

void hr_repair_seeds(hr_job *job)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct repairer repairer = {.job = job, .corpus = hr_corpus_index_new(pool, job)};
    list_unshown(&repairer, pool);
    size_t count = 2 * job->declined.count + repairer.unshown.count;
    size_t tries = job->effort->seed_repairs / (count + 1);
    repairer.tries = tries < MOST_TRIES_EACH ? tries : MOST_TRIES_EACH;
    repairer.pools = HR_ARRAY(pool, hr_pool *, count);
    repairer.repaired = HR_ARRAY(pool, const hr_node *, count);
    for (size_t i = 0; i < count; i++)
        repairer.pools[i] = hr_pool_new(pool);
    hr_oracle_run(job->oracle, 2 * job->declined.count, repair_seed, &repairer);
    hr_oracle_run(job->oracle, repairer.unshown.count, show_attribute, &repairer);
    for (size_t i = 0; i < count; i++)
        if (repairer.repaired[i])
            HR_PUSH(job->pool, &job->proposed,
                    hr_node_plain(job->pool, hr_node_copy(job->pool, repairer.repaired[i]), NULL));
    hr_nodes_sort(&job->proposed);
    hr_pool_free(pool);
}
