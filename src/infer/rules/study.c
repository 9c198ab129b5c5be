/* SPDX-License-Identifier: MIT */
/* Bringing one draft's shape up to date with its evidence. */
#include "infer/content/content.h"
#include "infer/rules/learner.h"
#include "xml/shrink.h"

struct study {
    const hr_learner *learner;
    hr_draft *draft;
    hr_pool *pool, *scratch;
    hr_map answers; /* 1 plus the verdict, by the word's hash */
    uint64_t kept;  /* while shrinking: the slot that must stay, or 0 */
};

static bool accepts(const struct study *study, const hr_node *element)
{
    return hr_hole_accepts(study->learner, study->draft->place, element);
}

static bool ask_word(void *user, const hr_word *word)
{
    struct study *study = user;
    hr_slot *answer = hr_map_slot(study->pool, &study->answers, hr_word_hash(word));
    if (!answer->number) {
        answer->number =
            1U + accepts(study, hr_draft_element(study->draft, study->scratch, word, NULL));
        hr_pool_clear(study->scratch);
    }
    return answer->number == 2;
}

static bool still_shows(void *user, const hr_node *element)
{
    const struct study *study = user;
    bool shows = study->kept == 0;
    HR_EACH (i, element)
        shows |= hr_slot_key(element->items[i]) == study->kept;
    return shows && accepts(study, element);
}

static bool is_mixed(const hr_node *element)
{
    bool text = false;
    HR_EACH (i, element)
        text |= element->items[i]->kind == HR_NODE_TEXT;
    return text && hr_node_has_elements(element);
}

/* Makes evidence of the least of an accepted element that still has an item of the slot. */
static void take_in(struct study *study, const hr_node *element, uint64_t slot)
{
    hr_draft *draft = study->draft;
    study->kept = slot;
    element = hr_shrink(study->pool, element, still_shows, study);
    element = hr_anonymise(study->learner, draft, study->pool, element, true);
    element = hr_respell(study->learner, draft, study->pool, element, true, NULL, NULL);
    if (is_mixed(element))
        hr_draft_make_mixed(draft);
    hr_word word = hr_draft_spell(draft, study->pool, element);
    hr_draft_add_word(draft, &word);
}

static bool is_news(const hr_draft *draft, const hr_node *item)
{
    if (!item->name)
        return !hr_draft_slot(draft, item) && !hr_is_blank(item->text);
    return !hr_draft_slot(draft, item) &&
           !hr_draft_has_wildcard(draft, item->kind, item->name->uri);
}

/* Takes in each name that the corpus shows in an element that this place accepts. */
static void read_instances(struct study *study)
{
    hr_draft *draft = study->draft;
    hr_nodes instances = hr_archive_instances(study->learner->corpus, draft->name);
    size_t patience = study->learner->effort.lavish ? 400 : 3;
    hr_map refusals = {0};
    HR_EACH (i, &draft->seeds)
        if (i == 0 || accepts(study, draft->seeds.at[i]))
            take_in(study, draft->seeds.at[i], 0);
    for (size_t i = 0; i < draft->seeds.count + instances.count; i++) {
        const hr_node *element =
            i < draft->seeds.count ? draft->seeds.at[i] : instances.at[i - draft->seeds.count];
        HR_EACH (j, element) {
            if (!is_news(draft, element->items[j]))
                continue;
            uint64_t slot = hr_slot_key(element->items[j]);
            if (hr_map_slot(study->pool, &refusals, slot)->number++ >= patience)
                continue;
            if (accepts(study, element))
                take_in(study, element, slot);
        }
    }
    draft->seeds.count = 0;
}

static bool has_kind(const hr_draft *draft, const hr_word *word, hr_node_kind kind)
{
    HR_EACH (i, word)
        if (draft->alphabet.at[word->at[i]].node->kind == kind)
            return true;
    return false;
}

/* The first accepted word of the evidence that has, or lacks, a letter of the kind. */
static const hr_word *find_word(struct study *study, hr_node_kind kind, bool has)
{
    const hr_draft *draft = study->draft;
    HR_EACH (i, &draft->evidence)
        if (has_kind(draft, &draft->evidence.at[i], kind) == has &&
            ask_word(study, &draft->evidence.at[i]))
            return &draft->evidence.at[i];
    return NULL;
}

/* Whether text, which the draft has, may stand beside its children. */
static void try_mixing(struct study *study)
{
    hr_draft *draft = study->draft;
    const hr_slot_info *texts = hr_draft_slot(draft, &(hr_node){.kind = HR_NODE_TEXT});
    const hr_word *word = texts && !draft->mixed ? find_word(study, HR_NODE_ELEMENT, true) : NULL;
    if (!word)
        return;
    const hr_node *element = hr_draft_element(draft, study->pool, word, NULL);
    const hr_node *text = draft->alphabet.at[texts->letters.at[0]].node;
    for (size_t gap = element->attributes; gap <= element->count && !draft->mixed; gap++) {
        const hr_node *trial = hr_node_splice(study->pool, element, gap, 0, text);
        if (accepts(study, trial)) {
            hr_draft_make_mixed(draft);
            hr_word mixed = hr_draft_spell(draft, study->pool, trial);
            hr_draft_add_word(draft, &mixed);
        }
    }
}

/* The element with those kinds of markup added that `flags` names. */
static const hr_node *with_markup(hr_pool *pool, const hr_node *element, unsigned flags)
{
    size_t at = element->attributes;
    bool text = at < element->count && element->items[at]->kind == HR_NODE_TEXT;
    if (flags & HR_REFUSES_CDATA)
        element = hr_node_splice(
            pool, element, at, text,
            hr_leaf(pool, HR_NODE_CDATA, NULL, text ? element->items[at]->text : " "));
    if (flags & HR_REFUSES_SPACE)
        element = hr_node_splice(pool, element, at, 0, hr_leaf(pool, HR_NODE_TEXT, NULL, "\n "));
    if (flags & HR_REFUSES_COMMENT)
        element = hr_node_splice(pool, element, at, 0, hr_leaf(pool, HR_NODE_COMMENT, NULL, "c"));
    if (flags & HR_REFUSES_PI)
        element = hr_node_splice(pool, element, at, 0,
                                 hr_leaf(pool, HR_NODE_PI, hr_name_new(pool, "", "p"), "i"));
    return element;
}

static unsigned refused_among(struct study *study, const hr_word *word, unsigned flags)
{
    if (!word)
        return 0;
    const hr_node *element = hr_draft_element(study->draft, study->pool, word, NULL);
    unsigned refused = 0;
    if (!accepts(study, with_markup(study->pool, element, flags)))
        for (unsigned flag = 1; flag <= flags; flag <<= 1)
            if (flags & flag && !accepts(study, with_markup(study->pool, element, flag)))
                refused |= flag;
    return refused;
}

static unsigned refused_markup(struct study *study)
{
    const hr_word *textual = find_word(study, HR_NODE_TEXT, true);
    const hr_word *parent = find_word(study, HR_NODE_ELEMENT, true);
    const hr_word *plain = parent && !has_kind(study->draft, parent, HR_NODE_TEXT)
                               ? parent
                               : find_word(study, HR_NODE_TEXT, false);
    unsigned others = HR_REFUSES_COMMENT | HR_REFUSES_PI | HR_REFUSES_CDATA;
    if (!textual)
        return refused_among(study, plain, others | HR_REFUSES_SPACE);
    return refused_among(study, textual, others) | refused_among(study, plain, HR_REFUSES_SPACE);
}

static void study_draft(void *user, size_t index)
{
    const hr_learner *learner = user;
    hr_draft *draft = learner->live.at[index];
    if (!draft->dirty)
        return;
    struct study study = {learner, draft, hr_pool_new(NULL), hr_pool_new(NULL), {0}, 0};
    if (draft->seeds.count)
        read_instances(&study);
    try_mixing(&study);

    hr_content_task task = {.alphabet = &draft->alphabet,
                            .ask = ask_word,
                            .user = &study,
                            .pool = draft->pool,
                            .evidence = &draft->evidence,
                            .tested = &draft->tested,
                            .erratic = &draft->erratic,
                            .lavish = learner->effort.lavish,
                            .seed = learner->job->seed};
    const hr_word *doubt;
    const hr_pattern *shape = hr_learn_content(draft->store, &task, &doubt);
    draft->doubt = doubt ? hr_draft_element(draft, draft->pool, doubt, NULL) : NULL;
    draft->shape = hr_unfold(draft->pool, shape);
    draft->refuses = draft->place ? refused_markup(&study) : 0;
    hr_find_sites(learner, draft);
    draft->studied_letters = draft->alphabet.count;
    draft->dirty = false;
    draft->suite_stale = true;
}

bool hr_study_drafts(hr_learner *learner)
{
    bool dirty = false;
    HR_EACH (i, &learner->live)
        dirty |= learner->live.at[i]->dirty;
    if (dirty)
        hr_oracle_run(learner->job->oracle, learner->live.count, study_draft, learner);
    return dirty;
}
