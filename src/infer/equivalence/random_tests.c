/* SPDX-License-Identifier: MIT */
/* Random tests of each rule in its context: elements that the model accepts, elements cut from the
 * corpus, and both with one mutation. */
#include "infer/equivalence/strategies.h"

enum {
    DEPTH = 3,
    ROOM = 60 /* nodes, after which an element is finished with as few as possible */
};

struct grower {
    hr_pool *pool;
    hr_random *random;
    size_t nodes;
};

static const hr_node *grow(struct grower *grower, const hr_hypothesis_rule *rule, size_t through,
                           int depth);

static const hr_node *grow_item(struct grower *grower, const hr_hypothesis_rule *rule,
                                const hr_site *site, int depth)
{
    uint32_t letter = site->letters.at[hr_random_below(grower->random, site->letters.count)];
    const hr_node *item = rule->alphabet.at[letter].node;
    grower->nodes++;
    if (site->kind == HR_SYMBOL && depth > 0 && grower->nodes < ROOM) {
        const hr_hypothesis_rule *target = site->binding->target;
        size_t through = target->content->leaves
                             ? hr_random_below(grower->random, target->content->leaves)
                             : HR_ANY_LEAF;
        return hr_renamed(grower->pool, grow(grower, target, through, depth - 1), item->name);
    }
    if (site->kind == HR_SYMBOL || site->kind == HR_TEXT || hr_random_percent(grower->random, 40))
        return item;
    const char *text = hr_value_sample(grower->pool, site->binding->value, grower->random);
    return text ? hr_revalued(grower->pool, item, text) : item;
}

/* An element of the rule. The child at `through` gets `depth` more levels, and a few others one. */
static const hr_node *grow(struct grower *grower, const hr_hypothesis_rule *rule, size_t through,
                           int depth)
{
    static const unsigned percents[] = {10, 30, 60, 90};
    size_t at = SIZE_MAX;
    unsigned percent = percents[hr_random_below(grower->random, HR_COUNT(percents))];
    if (rule->content->pattern->kind == HR_NOTHING)
        return hr_element(grower->pool, rule->name, NULL, 0);
    hr_word word = hr_spell_random(grower->pool, rule->content, through, &at, grower->random,
                                   percent, !rule->erratic);
    hr_nodes items = {0};
    HR_EACH (i, &word) {
        int inner = i == at ? depth : depth > 0 && hr_random_percent(grower->random, 25);
        const hr_node *item = grow_item(grower, rule, &rule->sites.at[word.at[i]], inner);
        if (item && (item->name || !items.count || items.at[items.count - 1]->name))
            HR_PUSH(grower->pool, &items, item);
    }
    return hr_element(grower->pool, rule->name, items.at, items.count);
}

/* The element with about two children of each name, at every level. */
static const hr_node *thin(struct grower *grower, const hr_node *element)
{
    hr_map counts = {0};
    hr_nodes items = {0};
    HR_EACH (i, element)
        hr_map_slot(grower->pool, &counts, hr_slot_key(element->items[i]))->number += 1 << 2;
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        /* The low bits count those kept, and the others those still to come. */
        uint64_t *count = &hr_map_find(&counts, hr_slot_key(item))->number;
        size_t wanted = grower->nodes < ROOM ? 2 : 1, kept = *count & 3;
        bool keep = kept < wanted && hr_random_below(grower->random, *count >> 2) < wanted - kept;
        *count = *count + keep - (1 << 2);
        if (!keep)
            continue;
        grower->nodes++;
        item = item->kind == HR_NODE_ELEMENT ? thin(grower, item) : item;
        HR_PUSH(grower->pool, &items, item);
    }
    return hr_element(grower->pool, element->name, items.at, items.count);
}

/* An item from an element of the same name, or from any rule. */
static const hr_node *pick_item(const hr_mutator *mutator, const hr_node *element)
{
    const hr_learner *learner = mutator->user;
    hr_random *random = mutator->random;
    const hr_namesakes *namesakes = hr_map_get(&learner->namesakes, element->name->hash);
    const hr_hypothesis_rules *rules =
        namesakes && namesakes->rules.count && hr_random_below(random, 3) ? &namesakes->rules
                                                                          : &learner->live;
    const hr_content_alphabet *letters =
        &rules->at[hr_random_below(random, rules->count)]->alphabet;
    return letters->count ? letters->at[hr_random_below(random, letters->count)].node : NULL;
}

/* A value that the corpus shows under the name, the frequent ones more often; or any known word. */
static const char *pick_text(const hr_mutator *mutator, const hr_node *element, const hr_node *item)
{
    const hr_learner *learner = mutator->user;
    hr_random *random = mutator->random;
    if (hr_random_percent(random, 25))
        return learner->words.count
                   ? learner->words.at[hr_random_below(random, learner->words.count)]
                   : NULL;
    const hr_name *owner = item->name && hr_random_percent(random, 50) ? NULL : element->name;
    hr_strings seen = hr_corpus_strings(learner->corpus, hr_value_key(owner, item->name));
    return seen.count ? seen.at[hr_random_below(random, 1 + hr_random_below(random, seen.count))]
                      : NULL;
}

static const hr_node *make_test(const hr_learner *learner, const hr_hypothesis_rule *rule,
                                hr_pool *pool, hr_random *random, size_t through)
{
    struct grower grower = {pool, random, 0};
    hr_nodes instances = hr_corpus_instances(learner->corpus, rule->name);
    const hr_node *element;
    if (instances.count && hr_random_percent(random, 25))
        element = thin(&grower, instances.at[hr_random_below(random, instances.count)]);
    else
        element = grow(&grower, rule, through, (int)hr_random_below(random, DEPTH + 1));
    hr_mutator mutator = {pool, random, pick_item, pick_text, learner, 0};
    for (unsigned percent = 60; hr_random_percent(random, percent); percent = 25)
        element = hr_mutate(&mutator, element);
    return element;
}

static void try_rule(hr_tester *tester, size_t index, void *user)
{
    const hr_learner *learner = tester->learner;
    hr_hypothesis_rule *rule = learner->live.at[index];
    size_t leaves = rule->content->leaves, diagnoses = tester->diagnoses.count;
    size_t count = *(const size_t *)user * (leaves + 2);
    hr_random random = {hr_hash_mix(hr_hash_mix(learner->job->seed, learner->step), index), 0};
    size_t first = hr_random_below(&random, leaves);
    tester->invents = true;
    uint64_t passed = tester->passed;
    hr_pool *pool = hr_pool_new(tester->scratch);
    for (size_t i = 0;
         i < count && tester->diagnoses.count < diagnoses + learner->effort->random_diagnoses;
         i++) {
        const hr_node *element =
            make_test(learner, rule, pool, &random, leaves ? (first + i) % leaves : HR_ANY_LEAF);
        if (hr_plug(learner, pool, rule->context, element))
            hr_tester_ask(tester, rule, element);
        hr_pool_clear(pool);
    }
    rule->passed = (size_t)(tester->passed - passed);
}

hr_refutation hr_test_at_random(void *hypothesis, size_t budget)
{
    enum {
        MOST_PER_LEAF = 100
    };
    hr_learner *learner = hypothesis;
    size_t leaves = 1;
    HR_EACH (i, &learner->live)
        leaves += learner->live.at[i]->content->leaves + 2;
    size_t per_leaf = budget / leaves + 1;
    per_leaf = per_leaf < MOST_PER_LEAF ? per_leaf : MOST_PER_LEAF;
    uint64_t asked = hr_oracle_count(learner->job->oracle).asked;
    hr_refutation found = hr_run_tests(learner, learner->live.count, try_rule, &per_leaf,
                                       ++learner->random_passes < learner->effort->random_passes);
    /* A test that was asked before is not a fresh one. */
    asked = hr_oracle_count(learner->job->oracle).asked - asked;
    learner->fresh_tests = asked < found.passed ? asked : found.passed;
    return found;
}
