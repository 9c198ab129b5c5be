/* SPDX-License-Identifier: MIT */
/* Bringing one rule's shape up to date with its evidence. */
#include "infer/content/content.h"
#include "infer/rules/learner.h"
#include "xml/shrink.h"

struct shape_learner {
    const hr_learner *learner;
    hr_hypothesis_rule *rule;
    hr_pool *pool, *scratch;
    hr_map answers; /* 1 plus the verdict, by the word's hash */
    uint64_t kept;  /* while shrinking: the slot that must stay, or 0 */
};

static bool accepts(const struct shape_learner *self, const hr_node *element)
{
    return hr_accepted_in(self->learner, self->rule->context, element);
}

static bool ask_word(void *user, const hr_word *word)
{
    struct shape_learner *self = user;
    hr_slot *answer = hr_map_slot(self->pool, &self->answers, hr_word_hash(word));
    if (!answer->number) {
        answer->number =
            1U + accepts(self, hr_hypothesis_element(self->rule, self->scratch, word, NULL));
        hr_pool_clear(self->scratch);
    }
    return answer->number == 2;
}

static bool still_shows(void *user, const hr_node *element)
{
    const struct shape_learner *self = user;
    bool shows = self->kept == 0;
    HR_EACH (i, element)
        shows |= hr_slot_key(element->items[i]) == self->kept;
    return shows && accepts(self, element);
}

/* Makes evidence of the least of an accepted element that still has an item of the slot. */
static void take_in(struct shape_learner *self, const hr_node *element, uint64_t slot)
{
    hr_hypothesis_rule *rule = self->rule;
    self->kept = slot;
    element = hr_shrink(self->pool, element, still_shows, self);
    element = hr_anonymise(self->learner, rule, self->pool, element, true);
    if (!(element = hr_take_mixing(self->learner, rule, self->pool, element)))
        return;
    element = hr_respell(self->learner, rule, self->pool, element, true, NULL, NULL);
    hr_word word = hr_hypothesis_spell(rule, self->pool, element);
    hr_hypothesis_add_word(rule, &word);
}

static bool is_news(const hr_hypothesis_rule *rule, const hr_node *item)
{
    if (!item->name)
        return !hr_hypothesis_slot(rule, item) && !hr_is_blank(item->text);
    return !hr_hypothesis_slot(rule, item) &&
           !hr_hypothesis_has_wildcard(rule, item->kind, item->name->uri);
}

/* Takes in each name that the corpus shows in an element that this context accepts. */
static void read_instances(struct shape_learner *self)
{
    hr_hypothesis_rule *rule = self->rule;
    hr_nodes instances = hr_corpus_instances(self->learner->corpus, rule->name);
    size_t patience = self->learner->effort->refusals;
    hr_map refusals = {0};
    HR_EACH (i, &rule->seeds)
        if (i == 0 || accepts(self, rule->seeds.at[i]))
            take_in(self, rule->seeds.at[i], 0);
    for (size_t i = 0; i < rule->seeds.count + instances.count; i++) {
        const hr_node *element =
            i < rule->seeds.count ? rule->seeds.at[i] : instances.at[i - rule->seeds.count];
        HR_EACH (j, element) {
            if (!is_news(rule, element->items[j]))
                continue;
            uint64_t slot = hr_slot_key(element->items[j]);
            if (hr_map_slot(self->pool, &refusals, slot)->number++ >= patience)
                continue;
            if (accepts(self, element))
                take_in(self, element, slot);
        }
    }
    rule->seeds.count = 0;
}

static bool has_kind(const hr_hypothesis_rule *rule, const hr_word *word, hr_node_kind kind)
{
    HR_EACH (i, word)
        if (rule->alphabet.at[word->at[i]].node->kind == kind)
            return true;
    return false;
}

/* The first accepted word of the evidence that has, or lacks, a letter of the kind. */
static const hr_word *find_word(struct shape_learner *self, hr_node_kind kind, bool has)
{
    const hr_hypothesis_rule *rule = self->rule;
    HR_EACH (i, &rule->evidence)
        if (has_kind(rule, &rule->evidence.at[i], kind) == has &&
            ask_word(self, &rule->evidence.at[i]))
            return &rule->evidence.at[i];
    return NULL;
}

/* Whether text, which the rule has, may stand beside its children. */
static void try_mixing(struct shape_learner *self)
{
    hr_hypothesis_rule *rule = self->rule;
    const hr_slot_info *texts = hr_hypothesis_slot(rule, &(hr_node){.kind = HR_NODE_TEXT});
    const hr_word *word =
        texts && !rule->mixed && !rule->checks_text ? find_word(self, HR_NODE_ELEMENT, true) : NULL;
    if (!word)
        return;
    const hr_node *element = hr_hypothesis_element(rule, self->pool, word, NULL);
    const hr_node *text = rule->alphabet.at[texts->letters.at[0]].node;
    for (size_t gap = element->attributes; gap <= element->count; gap++) {
        const hr_node *candidate = hr_node_splice(self->pool, element, gap, 0, text);
        if (accepts(self, candidate)) {
            hr_word mixed = hr_hypothesis_spell(
                rule, self->pool, hr_take_mixing(self->learner, rule, self->pool, candidate));
            hr_hypothesis_add_word(rule, &mixed);
            return;
        }
    }
}

static unsigned refused_among(struct shape_learner *self, const hr_word *word, unsigned flags)
{
    if (!word)
        return 0;
    const hr_node *element = hr_hypothesis_element(self->rule, self->pool, word, NULL);
    unsigned refused = 0;
    if (!accepts(self, hr_with_markup(self->pool, element, flags)))
        for (unsigned flag = 1; flag <= flags; flag <<= 1)
            if (flags & flag && !accepts(self, hr_with_markup(self->pool, element, flag)))
                refused |= flag;
    return refused;
}

static unsigned refused_markup(struct shape_learner *self)
{
    const hr_word *textual = find_word(self, HR_NODE_TEXT, true);
    const hr_word *parent = find_word(self, HR_NODE_ELEMENT, true);
    const hr_word *plain = parent && !has_kind(self->rule, parent, HR_NODE_TEXT)
                               ? parent
                               : find_word(self, HR_NODE_TEXT, false);
    unsigned others = HR_REFUSES_COMMENT | HR_REFUSES_PI | HR_REFUSES_CDATA;
    if (!textual)
        return refused_among(self, plain, others | HR_REFUSES_SPACE);
    return refused_among(self, textual, others) | refused_among(self, plain, HR_REFUSES_SPACE);
}

static void learn_shape(void *user, size_t index)
{
    const hr_learner *learner = user;
    hr_hypothesis_rule *rule = learner->live.at[index];
    if (!rule->dirty)
        return;
    struct shape_learner self = {learner, rule, hr_pool_new(NULL), hr_pool_new(NULL), {0}, 0};
    if (rule->seeds.count)
        read_instances(&self);
    try_mixing(&self);

    hr_content_task task = {.alphabet = &rule->alphabet,
                            .ask = ask_word,
                            .user = &self,
                            .pool = rule->pool,
                            .evidence = &rule->evidence,
                            .tested = &rule->tested,
                            .erratic = &rule->erratic,
                            .effort = learner->effort,
                            .seed = learner->job->seed};
    const hr_word *doubt;
    const hr_pattern *shape = hr_learn_content(rule->store, &task, &doubt);
    rule->doubt = doubt ? hr_hypothesis_element(rule, rule->pool, doubt, NULL) : NULL;
    rule->shape = hr_unfold(rule->pool, shape);
    rule->refuses = rule->context ? refused_markup(&self) : 0;
    hr_find_sites(learner, rule);
    rule->studied_letters = rule->alphabet.count;
    rule->dirty = false;
    rule->suite_stale = true;
}

bool hr_learn_shapes(hr_learner *learner)
{
    bool dirty = false;
    HR_EACH (i, &learner->live)
        dirty |= learner->live.at[i]->dirty;
    if (dirty)
        hr_oracle_run(learner->job->oracle, learner->live.count, learn_shape, learner);
    return dirty;
}
