/* SPDX-License-Identifier: MIT */
/* The elements by which another place is compared with a draft's: if the teacher gives them all the
 * same verdicts in both, the two places share the rule until a test says otherwise. */
#include "infer/rules/learner.h"

enum {
    LARGEST_SUITE = 400,
    LARGEST_FRUGAL_SUITE = 16
};

struct builder {
    hr_draft *draft;
    hr_pool *pool;
    hr_random random;
    size_t most;
};

static void add_element(struct builder *builder, const hr_node *element)
{
    hr_draft *draft = builder->draft;
    if (draft->suite.count < builder->most &&
        hr_map_add(draft->pool, &draft->suite_index, element->hash))
        HR_PUSH(draft->pool, &draft->suite,
                hr_element(draft->pool, draft->name, element->items, element->count));
}

static void add_word(struct builder *builder, hr_word word)
{
    if (hr_word_normalise(&builder->draft->alphabet, &word))
        add_element(builder, hr_draft_element(builder->draft, builder->pool, &word, NULL));
}

static void add_value(struct builder *builder, const hr_hole *place, const char *text)
{
    hr_pool *lasting = builder->draft->pool;
    const hr_node *item =
        hr_revalued(lasting, place->element->items[place->at], hr_strdup(lasting, text));
    add_element(builder, hr_node_splice(builder->pool, place->element, place->at, 1, item));
}

/* Adds up to `count` of the edges of `value`, at random: those on which `rival`, if any, differs.
 */
static void add_edges(struct builder *builder, const hr_hole *place, const hr_value *value,
                      const hr_value *rival, size_t count)
{
    hr_strings edges = {0};
    hr_value_edges(builder->pool, value, &edges);
    for (size_t i = 0; count > 0 && i < edges.count; i++) {
        size_t pick = i + hr_random_below(&builder->random, edges.count - i);
        const char *edge = edges.at[pick];
        edges.at[pick] = edges.at[i];
        if (!rival || hr_value_has(value, edge) != hr_value_has(rival, edge)) {
            add_value(builder, place, edge);
            count--;
        }
    }
}

/* Another place of the name may have any class that is known for this attribute or text. */
static void add_values(struct builder *builder, const hr_learner *learner,
                       const hr_binding *binding)
{
    const hr_hole *place = &binding->place;
    uint64_t key = hr_value_key(builder->draft->name, place->element->items[place->at]->name);
    const hr_values *named = hr_map_get(&learner->classes_named, key);
    hr_values rivals = hr_archive_hinted(learner->corpus, key);
    if (!rivals.count && named)
        rivals = *named;
    if (learner->effort.lavish)
        add_edges(builder, place, binding->value, NULL, builder->draft->sites.count < 8 ? 8 : 3);
    for (size_t i = 0; rivals.count > 1 && i < rivals.count; i++) {
        add_edges(builder, place, rivals.at[i], binding->value, 2);
        add_edges(builder, place, binding->value, rivals.at[i], 1);
    }
}

void hr_extend_suite(const hr_learner *learner, hr_draft *draft)
{
    const hr_unfolded *shape = draft->shape;
    bool lavish = learner->effort.lavish;
    size_t most = lavish ? LARGEST_SUITE : LARGEST_FRUGAL_SUITE;
    /* A full suite still takes some of what a revision has to say. */
    struct builder builder = {draft,
                              hr_pool_new(NULL),
                              {hr_hash_mix(learner->job->seed, shape->hash), 0},
                              draft->suite.count + (draft->suite.count < most ? most : most / 4)};
    hr_pool *pool = builder.pool;
    for (int i = 0; i < (lavish ? 4 : 2); i++)
        add_word(&builder, hr_spell_random(pool, shape, HR_ANY_LEAF, NULL, &builder.random, 90,
                                           !draft->erratic));
    hr_word base = hr_spell_shortest(pool, shape, HR_ANY_LEAF, NULL);
    add_word(&builder, base);
    HR_EACH (i, &base)
        add_word(&builder, hr_word_edit(pool, &base, i, 1, HR_NO_LETTER));
    for (size_t leaf = shape->leaves, at = 0; leaf-- > 0;) {
        if (hr_random_below(&builder.random, shape->leaves) >= most / 3)
            continue;
        hr_word word = hr_spell_shortest(pool, shape, leaf, &at);
        add_word(&builder, word);
        if (lavish)
            add_word(&builder, hr_word_edit(pool, &word, at, 0, word.at[at]));
    }
    builder.most += most / 2;
    HR_EACH (i, &draft->sites) {
        const hr_binding *binding = draft->sites.at[i].binding;
        if (binding && binding->value)
            add_values(&builder, learner, binding);
    }
    draft->suite_stale = false;
    hr_pool_free(pool);
}
