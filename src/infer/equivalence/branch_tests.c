/* SPDX-License-Identifier: MIT */
/* One letter stands for all the children that a site accepts. But where the child's rule has
 * branches, the parent may tell them apart: allow one of each, or only one kind beside a sibling.
 */
#include "infer/equivalence/strategies.h"

enum {

    MOST_BRANCHES = 24,
    COMPANIES = 4, /* rich words that each branch is tried in */
    DIAGNOSES = 3
};

/* Appends the leaves that lie in one branch of a choice. */
static void find_branches(hr_pool *pool, const hr_unfolded *part, size_t leaf, bool chosen,
                          hr_word *leaves)
{
    const hr_pattern *pattern = part->pattern;
    if (hr_pattern_is_leaf(pattern) && chosen)
        HR_PUSH(pool, leaves, (uint32_t)leaf);
    /* Repeats, and the keywords of an attribute that is optional anyway, make no branches. */
    if (pattern->kind == HR_REPEAT &&
        (pattern->max > 1 || (part->attributes == 1 && !part->children)) && !chosen)
        return;
    HR_EACH (i, pattern) {
        find_branches(pool, &part->parts[i], leaf, chosen || pattern->kind == HR_CHOICE, leaves);
        leaf += part->parts[i].leaves;
    }
}

struct contrast {
    hr_tester *tester;
    hr_hypothesis_rule *rule;
    hr_pool *pool;
    hr_random random;
    size_t diagnoses;
};

static void test(struct contrast *contrast, const hr_node *element)
{
    if (contrast->diagnoses < DIAGNOSES)
        contrast->diagnoses += !hr_tester_ask(contrast->tester, contrast->rule, element);
}

static void test_branch(struct contrast *contrast, size_t leaf, const hr_site *site,
                        const hr_node *child)
{
    const hr_hypothesis_rule *rule = contrast->rule;
    const hr_tree_context *context = &site->binding->context;
    const hr_node *alone = hr_node_splice(contrast->pool, context->element, context->at, 1, child);
    test(contrast, hr_node_splice(contrast->pool, alone, context->at, 0, child));
    test(contrast, hr_node_splice(contrast->pool, context->element, context->at, 0, child));
    test(contrast, hr_node_splice(contrast->pool, context->element, context->at + 1, 0, child));
    for (int i = 0; rule->shape->leaves > 1 && i < COMPANIES; i++) {
        size_t at = 0;
        hr_word word = hr_spell_random(contrast->pool, rule->content, i % 2 ? leaf : HR_ANY_LEAF,
                                       &at, &contrast->random, 90, i == 1 && !rule->erratic);
        HR_EACH (j, &word) {
            const hr_word *letters = &rule->sites.at[word.at[j]].letters;
            word.at[j] = letters->at[hr_random_below(&contrast->random, letters->count)];
            if (i % 2 == 0 &&
                rule->alphabet.at[word.at[j]].slot == rule->alphabet.at[site->letters.at[0]].slot)
                at = j + 1;
        }
        if (i % 2 == 0 && at-- == 0)
            continue;
        const hr_node *element = hr_hypothesis_element(rule, contrast->pool, &word, &at);
        test(contrast, hr_node_splice(contrast->pool, element, at, 1, child));
    }
}

/* Tries the child in the shortest words of the rule's own branches, which may have no such child.
 */
static void test_elsewhere(struct contrast *contrast, const hr_word *branches, const hr_node *child)
{
    const hr_hypothesis_rule *rule = contrast->rule;
    size_t tries = contrast->tester->learner->effort->other_branches;
    size_t first = hr_random_below(&contrast->random, branches->count);
    for (size_t i = 0; i < branches->count && i < tries; i++) {
        size_t leaf = branches->at[(first + i * (branches->count / tries + 1)) % branches->count],
               at = 0;
        const hr_node *element = hr_hypothesis_smallest(rule, contrast->pool, leaf);
        while (at < element->count && hr_slot_key(element->items[at]) != hr_slot_key(child))
            at++;
        test(contrast, hr_node_splice(contrast->pool, element, at, at < element->count, child));
    }
}

/* What one parent refuses altogether, another may refuse beside some sibling. */
static void test_probes(struct contrast *contrast, size_t leaf, const hr_site *site, size_t most)
{
    const hr_namesakes *namesakes = hr_namesakes_of(contrast->tester->learner, site);
    for (size_t i = 0; i < namesakes->probes.count && most > 0; i++) {
        const hr_node *probe = namesakes->probes.at[i];
        if (probe->count && hr_site_takes(contrast->tester, site, probe)) {
            test_branch(contrast, leaf, site, probe);
            most--;
        }
    }
}

static void contrast_rule(hr_tester *tester, size_t index, void *user)
{
    hr_hypothesis_rule *rule = tester->learner->live.at[index];
    struct contrast contrast = {tester,
                                rule,
                                tester->scratch,
                                {hr_hash_mix(tester->learner->job->seed, rule->shape->hash), 0},
                                0};
    hr_word own = {0};
    find_branches(contrast.pool, rule->shape, 0, false, &own);
    hr_pattern_list leaves = {0};
    hr_pattern_leaves(contrast.pool, rule->content->pattern, &leaves);
    HR_EACH (i, &leaves) {
        const hr_site *site = &rule->sites.at[leaves.at[i]->index];
        if (site->kind != HR_SYMBOL || !site->names.name)
            continue;
        const hr_hypothesis_rule *target = site->binding->target;
        uint64_t pair = hr_hash_mix(rule->shape->hash, target->shape->hash);
        pair = hr_hash_mix(pair, hr_namesakes_of(tester->learner, site)->probes.count);
        if (site->binding->contrasted == pair)
            continue;
        hr_word branches = {0};
        find_branches(contrast.pool, target->shape, 0, false, &branches);
        for (size_t j = 0; j < branches.count && j < *(const size_t *)user; j++) {
            size_t pick = j + hr_random_below(&contrast.random, branches.count - j);
            const hr_node *child = hr_hypothesis_smallest(target, contrast.pool, branches.at[pick]);
            branches.at[pick] = branches.at[j];
            test_branch(&contrast, i, site, child);
            test_elsewhere(&contrast, &own, child);
        }
        test_probes(&contrast, i, site, *(const size_t *)user);
        if (contrast.diagnoses < DIAGNOSES)
            site->binding->contrasted = pair;
    }
}

hr_refutation hr_test_branches(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    size_t sites = 1;
    HR_EACH (i, &learner->live)
        sites += learner->live.at[i]->sites.count;
    size_t branches = budget / (3 + COMPANIES) / sites + 1;
    branches = branches < MOST_BRANCHES ? branches : MOST_BRANCHES;
    return hr_run_tests(learner, learner->live.count, contrast_rule, &branches, true);
}
