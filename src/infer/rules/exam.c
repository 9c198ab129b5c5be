/* SPDX-License-Identifier: MIT */
/* Running an examination, and turning its findings into evidence. */
#include "infer/rules/exam.h"

/* Questions are dealt out to this many tasks, whatever the number of workers. */
enum {
    DESKS = 24
};

struct session {
    hr_exam exams[DESKS];
    size_t count;
    hr_question *question;
    void *user;
};

static void sit_exam(void *user, size_t desk)
{
    struct session *session = user;
    hr_exam *exam = &session->exams[desk];
    exam->matcher = hr_matcher_new(hr_pool_new(NULL), exam->learner->model);
    exam->scratch = hr_pool_new(NULL);
    for (size_t i = desk; i < session->count; i += DESKS) {
        session->question(exam, i, session->user);
        hr_pool_clear(exam->scratch);
    }
}

/* Counts a revision, at most one for each step. False if the draft has had its share. */
static bool may_revise(const hr_learner *learner, hr_draft *draft)
{
    if (draft->revised_at == learner->step)
        return true;
    if (draft->revisions >= learner->effort.revisions)
        return false;
    draft->revisions++;
    draft->revised_at = learner->step;
    return true;
}

/* A new letter is tried wherever the others of its name stand. */
static void introduce(hr_draft *draft, hr_pool *pool, const hr_node *item)
{
    hr_draft_slot(draft, item)->found++;
    HR_EACH (i, &draft->sites) {
        const hr_site *site = &draft->sites.at[i];
        if (!site->binding || hr_slot_key(hr_site_item(draft, site)) != hr_slot_key(item))
            continue;
        const hr_hole *place = &site->binding->place;
        hr_word word =
            hr_draft_spell(draft, pool, hr_node_splice(pool, place->element, place->at, 1, item));
        hr_draft_add_word(draft, &word);
    }
}

static bool shape_agrees(const hr_draft *draft, hr_pool *pool, const hr_word *word, bool accepted)
{
    hr_patterns *store = hr_patterns_new(pool);
    const hr_pattern *shape = hr_pattern_map(store, draft->shape->pattern, NULL, NULL);
    return hr_word_matches(store, &draft->alphabet, shape, word) == accepted;
}

static size_t most_letters(const hr_learner *learner, const hr_node *item)
{
    /* Ever more numbers that each need a branch of their own are a sign of counting. */
    enum {
        MOST_NUMBERS = 4
    };
    if (!item->text)
        return learner->effort.letters;
    return item->text[strspn(item->text, "0123456789")] ? learner->effort.values : MOST_NUMBERS;
}

static bool mend_shape(hr_learner *learner, hr_pool *pool, hr_map *similar,
                       const hr_finding *finding)
{
    hr_draft *draft = finding->draft;
    const hr_node *element = finding->element;
    hr_nodes fresh = {0};
    uint64_t likeness = draft->index;
    bool text = false, needs_revision = true;
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        const hr_slot_info *slot = hr_draft_slot(draft, item);
        uint32_t letter = hr_draft_letter(draft, item);
        bool old = letter != HR_NO_LETTER && letter < draft->studied_letters;
        likeness = hr_hash_mix(likeness,
                               old || hr_is_unknown(item->name) ? item->hash : hr_slot_key(item));
        text |= item->kind == HR_NODE_TEXT;
        /* The names are finite, so a new one never counts against the draft. */
        needs_revision &= slot != NULL;
        if (letter != HR_NO_LETTER)
            continue;
        if (slot && slot->found >= most_letters(learner, item) && !hr_is_unknown(item->name))
            return false;
        HR_PUSH(pool, &fresh, item);
    }
    /* One fault often comes with many witnesses, and each would become a letter. */
    if (!hr_map_add(pool, similar, likeness) && draft->dirty)
        return true;
    if (needs_revision && !may_revise(learner, draft))
        return false;
    if (text && hr_node_has_elements(element) && finding->accepted)
        hr_draft_make_mixed(draft);
    hr_word word = hr_draft_spell(draft, pool, element);
    HR_EACH (i, &fresh)
        introduce(draft, pool, fresh.at[i]);
    if (draft->dirty || !shape_agrees(draft, pool, &word, finding->accepted))
        hr_draft_add_word(draft, &word);
    return draft->dirty;
}

/* The string is put to every place that shares the class, since they may share the fault. */
static bool mend_value(hr_learner *learner, const hr_finding *finding)
{
    hr_binding *binding = finding->site->binding;
    hr_slot_info *slot = hr_draft_slot(finding->draft, finding->item);
    if (!binding->doubts.count && binding->revisions++ >= learner->effort.revisions)
        return false;
    const char *string = hr_strdup(learner->pool, finding->item->text);
    if (!hr_strings_contain(&slot->strings, string))
        HR_PUSH(learner->pool, &slot->strings, string);
    HR_EACH (i, &learner->live) {
        const hr_draft *draft = learner->live.at[i];
        HR_EACH (j, &draft->sites) {
            hr_binding *other = draft->sites.at[j].binding;
            if (other && other->value == binding->value &&
                !hr_strings_contain(&other->doubts, string) &&
                (other == binding ||
                 (learner->effort.lavish && other->revisions < learner->effort.revisions)))
                HR_PUSH(learner->pool, &other->doubts, string);
        }
    }
    return true;
}

static bool mend_binding(hr_learner *learner, const hr_finding *finding)
{
    hr_binding *binding = finding->site->binding;
    if (binding->forced || binding->revisions++ >= learner->effort.revisions * DESKS)
        return false;
    hr_kin *kin = hr_kin_of(learner, finding->site);
    /* A binding that is due for comparison has already been given a reason to move. */
    if (binding->probes_done > 0 || !kin->probes.count)
        hr_kin_add_probe(learner->pool, kin, finding->item);
    binding->probes_done = 0;
    return true;
}

static bool mend_finding(hr_learner *learner, hr_pool *pool, hr_map *similar,
                         const hr_finding *finding)
{
    if (finding->kind == HR_FOUND_BOUND)
        hr_pin(learner, finding->draft, finding->element, &finding->comparison);
    if (learner->outdated)
        return true;
    switch (finding->kind) {
    case HR_FOUND_WORD:
        return mend_shape(learner, pool, similar, finding);
    case HR_FOUND_VALUE:
        return mend_value(learner, finding);
    case HR_FOUND_SPLIT:
        return mend_binding(learner, finding);
    default:
        return false;
    }
}

hr_outcome hr_examine(hr_learner *learner, size_t count, hr_question *question, void *user,
                      bool mend)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct session session = {.count = count, .question = question, .user = user};
    size_t desks = count < DESKS ? count : DESKS;
    for (size_t i = 0; i < desks; i++)
        session.exams[i] = (hr_exam){.learner = learner, .results = hr_pool_new(pool)};
    hr_oracle_run(learner->job->oracle, desks, sit_exam, &session);

    hr_outcome outcome = {0};
    hr_map similar = {0};
    learner->step++;
    for (size_t i = 0; i < desks; i++) {
        outcome.passed += session.exams[i].passed;
        outcome.findings += session.exams[i].findings.count;
        HR_EACH (j, &session.exams[i].findings) {
            const hr_finding *finding = &session.exams[i].findings.at[j];
            bool mended = mend && mend_finding(learner, pool, &similar, finding);
            hr_trace_finding(learner, finding, mended);
            if (!mended)
                hr_note_caveat(learner, finding->draft, finding->element);
            outcome.changed |= mended;
        }
    }
    hr_pool_free(pool);
    return outcome;
}
