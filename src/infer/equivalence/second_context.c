/* SPDX-License-Identifier: MIT */
/* Each limit is learned in a smallest element. Here it is confirmed, from both sides, in one that
 * has as much else as it may.
 *
 * So is the lack of a limit. Where a class is open, no keyword has become a letter, and yet one
 * word may demand or forbid a sibling: of the value itself, or of the element that holds it. */
#include "infer/equivalence/strategies.h"

enum {
    DIAGNOSES = 3,
    FEW_WORDS = 12, /* if the samples have no more at a place, each may be a keyword */
    LARGEST_COUNT = 300
};

struct confirmer {
    hr_tester *tester;
    hr_hypothesis_rule *rule;
    hr_pool *pool;
    hr_random random;
    size_t left; /* of the budget for open classes */
    size_t diagnoses;
};

/* A leaf of the rule's content, with an element that has it at `at` and much else. */
struct company {
    const hr_site *site;
    const hr_node *element;
    size_t at;
};

static void test(struct confirmer *self, const hr_node *element)
{
    if (self->diagnoses < DIAGNOSES)
        self->diagnoses += !hr_tester_ask(self->tester, self->rule, element);
}

static const hr_node *placed(struct confirmer *self, const hr_node *element, size_t at,
                             const hr_node *item)
{
    return hr_node_splice(self->pool, element, at, 1, item);
}

static struct company company_of(struct confirmer *self, const hr_site *site, size_t leaf)
{
    const hr_hypothesis_rule *rule = self->rule;
    size_t at = 0;
    hr_word word = hr_spell_random(self->pool, rule->content, leaf, &at, &self->random, 100, false);
    HR_EACH (i, &word) {
        const hr_word *letters = &rule->sites.at[word.at[i]].letters;
        word.at[i] = letters->at[letters->count - 1];
    }
    const hr_node *element = hr_hypothesis_element(rule, self->pool, &word, &at);
    return (struct company){site, element, at};
}

static void confirm_edges(struct confirmer *self, const struct company *company)
{
    const hr_value *value = company->site->binding->value;
    hr_strings edges = {0};
    size_t most = self->tester->learner->effort->second_edges, tried[2] = {0};
    if (!hr_value_is_any(value))
        hr_value_edges(self->pool, value, &edges);
    HR_EACH (i, &edges) {
        if (strlen(edges.at[i]) > self->tester->learner->effort->longest_edge ||
            tried[hr_value_has(value, edges.at[i])]++ >= most)
            continue;
        const hr_node *item = company->element->items[company->at];
        test(self, placed(self, company->element, company->at,
                          hr_revalued(self->pool, item, edges.at[i])));
    }
}

/* Adds copies of the child until the model rejects the element. */
static void confirm_count(struct confirmer *self, const struct company *company, size_t most)
{
    const hr_node *element = company->element, *child = element->items[company->at];
    for (size_t count = 0; count <= most; count++) {
        const hr_node *more = hr_node_splice(self->pool, element, company->at, 0, child);
        if (!hr_matcher_fits(self->tester->matcher, more, self->rule->index)) {
            test(self, element);
            test(self, more);
            return;
        }
        element = more;
    }
}

/* The largest finite count in the pattern. */
static size_t largest_count(const hr_pattern *pattern)
{
    size_t most = pattern->kind == HR_REPEAT && pattern->max <= LARGEST_COUNT ? pattern->max : 1;
    HR_EACH (i, pattern) {
        size_t inner = largest_count(pattern->parts[i]);
        most = inner > most ? inner : most;
    }
    return most;
}

/* An item that the smallest element refuses may need just one of the other sites beside it. */
static void try_beside_each(struct confirmer *self, const hr_site *site, const hr_node *item)
{
    const hr_tree_context *own = &site->binding->context;
    HR_EACH (i, &self->rule->sites) {
        const hr_site *other = &self->rule->sites.at[i];
        const hr_node *element = other->binding ? other->binding->context.element : own->element;
        if (element->hash != own->element->hash) {
            size_t at = 0;
            while (at < element->count && hr_slot_key(element->items[at]) != hr_slot_key(item))
                at++;
            if (at < element->count)
                test(self, placed(self, element, at, item));
            else if (item->kind != HR_NODE_ELEMENT)
                test(self, hr_with_item(self->pool, element, element->attributes, item));
            for (size_t gap = element->attributes;
                 at == element->count && item->kind == HR_NODE_ELEMENT && gap <= at; gap++)
                test(self, hr_node_splice(self->pool, element, gap, 0, item));
        }
    }
}

static void try_switch(struct confirmer *self, const struct company *company, const hr_node *item,
                       bool excepted)
{
    const hr_tree_context *context = &company->site->binding->context;
    if (!item || (!excepted && !self->left))
        return;
    self->left -= !excepted;
    test(self, placed(self, company->element, company->at, item));
    if (excepted)
        try_beside_each(self, company->site, item);
    else
        test(self, placed(self, context->element, context->at, item));
}

/* The words to try at a value, in rounds: those that its class excepts, those of the samples, and
 * those of the teacher or the user. */
static hr_strings words_for(const struct confirmer *self, const hr_hypothesis_rule *owner,
                            const hr_site *site, int round)
{
    const hr_learner *learner = self->tester->learner;
    const hr_value *value = site->binding->value;
    hr_strings words = {0};
    if (round == 0) {
        HR_EACH (i, value)
            for (size_t j = 0; j < value->forms[i].except.count && j < FEW_WORDS; j++)
                if (*value->forms[i].except.at[j])
                    HR_PUSH(self->pool, &words, value->forms[i].except.at[j]);
    } else if (round == 1) {
        words = hr_corpus_strings(learner->corpus, hr_value_key(owner->name, site->names.name));
        words.count = words.count <= FEW_WORDS ? words.count : 2;
    } else {
        words = learner->job->hints.words;
    }
    return words;
}

/* Tries the words at a value of `owner`, which is the rule itself or that of the company's site. */
static void try_words(struct confirmer *self, const struct company *company,
                      const hr_hypothesis_rule *owner, const hr_site *site, int round)
{
    if (!site->binding || !site->binding->value || hr_value_is_enumeration(site->binding->value) ||
        hr_is_unknown(hr_site_item(owner, site)->name))
        return;
    const hr_tree_context *context = &site->binding->context;
    hr_strings words = words_for(self, owner, site, round);
    HR_EACH (i, &words) {
        if (round > 0 && (!self->left || !hr_value_has(site->binding->value, words.at[i])))
            continue;
        const hr_node *item =
            hr_revalued(self->pool, context->element->items[context->at], words.at[i]);
        try_switch(self, company,
                   site == company->site ? item : placed(self, context->element, context->at, item),
                   round == 0);
    }
}

/* A hash of all that the tests of the rule are made from. */
static uint64_t state_of(const hr_hypothesis_rule *rule, bool children)
{
    uint64_t hash = rule->shape->hash;
    HR_EACH (i, &rule->sites) {
        const hr_site_binding *binding = rule->sites.at[i].binding;
        if (binding && binding->value)
            hash = hr_hash_mix(hash, binding->value->hash);
        else if (binding && children)
            hash = hr_hash_mix(hash, state_of(binding->target, false));
    }
    return hash;
}

static void confirm_rule(hr_tester *tester, size_t index, void *user)
{
    hr_hypothesis_rule *rule = tester->learner->live.at[index];
    uint64_t state = state_of(rule, true);
    if (rule->confirmed == state || !rule->context)
        return;
    struct confirmer self = {.tester = tester,
                             .rule = rule,
                             .pool = tester->scratch,
                             .random = {hr_hash_mix(tester->learner->job->seed, rule->shape->hash)},
                             .left = *(const size_t *)user};
    tester->invents = true;
    hr_pattern_list leaves = {0};
    hr_pattern_leaves(self.pool, rule->content->pattern, &leaves);
    HR_VEC(struct company) companies = {0};
    for (size_t i = 0; leaves.count > 1 && i < leaves.count; i++)
        if (rule->sites.at[leaves.at[i]->index].binding)
            HR_PUSH(self.pool, &companies,
                    company_of(&self, &rule->sites.at[leaves.at[i]->index], i));
    size_t most = largest_count(rule->content->pattern);
    for (int round = 0; round < 3; round++) {
        HR_EACH (i, &companies) {
            const struct company *company = &companies.at[i];
            const hr_hypothesis_rule *target = company->site->binding->target;
            if (round == 0 && !target)
                confirm_edges(&self, company);
            else if (round == 0)
                confirm_count(&self, company, most);
            try_words(&self, company, rule, company->site, round);
            for (size_t j = 0; target && company->site->names.name && j < target->sites.count; j++)
                try_words(&self, company, target, &target->sites.at[j], round);
        }
    }
    rule->confirmed = self.diagnoses < DIAGNOSES ? state : 0;
}

hr_refutation hr_test_second_contexts(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    size_t each = budget / learner->live.count + 1;
    return hr_run_tests(learner, learner->live.count, confirm_rule, &each, true);
}
