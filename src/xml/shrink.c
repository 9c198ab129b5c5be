/* SPDX-License-Identifier: MIT */
#include "xml/shrink.h"

struct shrinker {
    hr_pool *pool, *scratch;
    hr_node_test *keeps;
    void *user;
};

/* Where an element stands: as item `at` of `parent`, which stands at `outer`. */
struct place {
    const struct place *outer;
    const hr_node *parent;
    size_t at;
};

static bool can_drop(struct shrinker *shrinker, const struct place *place, const hr_node *element,
                     size_t at, size_t count)
{
    hr_pool_clear(shrinker->scratch);
    const hr_node *tree = hr_node_splice(shrinker->scratch, element, at, count, NULL);
    for (; place; place = place->outer)
        tree = hr_node_splice(shrinker->scratch, place->parent, place->at, 1, tree);
    return shrinker->keeps(shrinker->user, tree);
}

/* From the back, because later items tend to depend on earlier ones. */
static const hr_node *drop_runs(struct shrinker *shrinker, const struct place *place,
                                const hr_node *element, size_t run)
{
    for (size_t end = element->count; end > 0;) {
        size_t count = run < end ? run : end;
        end -= count;
        if (can_drop(shrinker, place, element, end, count))
            element = hr_node_splice(shrinker->pool, element, end, count, NULL);
    }
    return element;
}

static const hr_node *shrink_once(struct shrinker *shrinker, const struct place *place,
                                  const hr_node *element)
{
    for (size_t run = element->count; run > 0; run = run > 1 ? (run + 1) / 2 : 0)
        element = drop_runs(shrinker, place, element, run);
    for (size_t at = element->count; at-- > element->attributes;) {
        struct place inner = {place, element, at};
        const hr_node *smaller = shrink_once(shrinker, &inner, element->items[at]);
        if (smaller != element->items[at])
            element = hr_node_splice(shrinker->pool, element, at, 1, smaller);
    }
    return element;
}

const hr_node *hr_shrink(hr_pool *pool, const hr_node *element, hr_node_test *keeps, void *user)
{
    struct shrinker shrinker = {pool, hr_pool_new(NULL), keeps, user};
    for (const hr_node *before = NULL; element != before;) {
        before = element;
        element = shrink_once(&shrinker, NULL, element);
    }
    hr_pool_free(shrinker.scratch);
    return element;
}
