/* SPDX-License-Identifier: MIT */
/* Running tests, and turning their diagnoses into evidence. */
#include "infer/rules/counterexample.h"

#include <assert.h>

/* Questions are dealt out to this many tasks, whatever the number of workers. */
enum {
    TASKS = 24
};

struct session {
    hr_tester testers[TASKS];
    size_t count;
    hr_test_fn *test;
    void *user;
};

static void run_task(void *user, size_t task)
{
    struct session *session = user;
    hr_tester *tester = &session->testers[task];
    tester->matcher = hr_matcher_new(hr_pool_new(NULL), tester->learner->model);
    tester->scratch = hr_pool_new(NULL);
    for (size_t i = task; i < session->count; i += TASKS) {
        session->test(tester, i, session->user);
        hr_pool_clear(tester->scratch);
    }
}

/* Counts a revision, at most one for each step. False if the rule has had its share. */
static bool may_revise(const hr_learner *learner, hr_hypothesis_rule *rule)
{
    if (rule->revised_at == learner->step)
        return true;
    if (rule->revisions >= learner->effort->revisions)
        return false;
    rule->revisions++;
    rule->revised_at = learner->step;
    return true;
}

/* A new letter is tried wherever the others of its name stand. */
static void introduce(hr_hypothesis_rule *rule, hr_pool *pool, const hr_node *item)
{
    hr_hypothesis_slot(rule, item)->found++;
    HR_EACH (i, &rule->sites) {
        const hr_site *site = &rule->sites.at[i];
        if (!site->binding || hr_slot_key(hr_site_item(rule, site)) != hr_slot_key(item))
            continue;
        const hr_tree_context *context = &site->binding->context;
        hr_word word = hr_hypothesis_spell(
            rule, pool, hr_node_splice(pool, context->element, context->at, 1, item));
        hr_hypothesis_add_word(rule, &word);
    }
}

static bool shape_agrees(const hr_hypothesis_rule *rule, hr_pool *pool, const hr_word *word,
                         bool accepted)
{
    hr_patterns *store = hr_patterns_new(pool);
    const hr_pattern *shape = hr_pattern_map(store, rule->shape->pattern, NULL, NULL);
    return hr_word_matches(store, &rule->alphabet, shape, word) == accepted;
}

static size_t most_letters(const hr_learner *learner, const hr_node *item)
{
    /* Ever more numbers that each need a branch of their own are a sign of counting. */
    enum {
        MOST_NUMBERS = 4
    };
    if (!item->text)
        return learner->effort->letters;
    return item->text[strspn(item->text, "0123456789")] ? learner->effort->values : MOST_NUMBERS;
}

static bool refine_shape(hr_learner *learner, hr_pool *pool, hr_map *similar,
                         const hr_diagnosis *diagnosis)
{
    hr_hypothesis_rule *rule = diagnosis->rule;
    const hr_node *element = diagnosis->element;
    if (diagnosis->accepted && !(element = hr_take_mixing(learner, rule, pool, element)))
        return false;
    hr_nodes fresh = {0};
    uint64_t likeness = rule->index;
    bool needs_revision = true;
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        hr_slot_info *slot = hr_hypothesis_slot(rule, item);
        uint32_t letter = hr_hypothesis_letter(rule, item);
        bool old = letter != HR_NO_LETTER && letter < rule->studied_letters;
        likeness = hr_hash_mix(likeness,
                               old || hr_is_unknown(item->name) ? item->hash : hr_slot_key(item));
        /* The names are finite, so a new one never counts against the rule. */
        needs_revision &= slot != NULL;
        if (letter != HR_NO_LETTER)
            continue;
        if (slot && slot->found >= most_letters(learner, item) && !hr_is_unknown(item->name)) {
            slot->overflows = true;
            return false;
        }
        HR_PUSH(pool, &fresh, item);
    }
    /* A shape that is known to be too wide gains nothing from hearing so again. */
    if (rule->doubt && !diagnosis->accepted && !fresh.count)
        return false;
    /* One fault often comes with many witnesses, and each would become a letter. */
    if (!hr_map_add(pool, similar, likeness) && rule->dirty)
        return true;
    if (needs_revision && !may_revise(learner, rule))
        return false;
    hr_word word = hr_hypothesis_spell(rule, pool, element);
    HR_EACH (i, &fresh)
        introduce(rule, pool, fresh.at[i]);
    if (rule->dirty || !shape_agrees(rule, pool, &word, diagnosis->accepted))
        hr_hypothesis_add_word(rule, &word);
    return rule->dirty;
}

/* The string is put to every context that shares the class, since they may share the fault. */
static bool refine_value(hr_learner *learner, const hr_diagnosis *diagnosis)
{
    hr_site_binding *binding = diagnosis->site->binding;
    hr_slot_info *slot = hr_hypothesis_slot(diagnosis->rule, diagnosis->item);
    if ((binding->too_wide && !diagnosis->accepted) ||
        (!binding->doubts.count && binding->revisions++ >= learner->effort->revisions))
        return false;
    const char *string = hr_strdup(learner->pool, diagnosis->item->text);
    if (!hr_strings_contain(&slot->strings, string))
        HR_PUSH(learner->pool, &slot->strings, string);
    HR_EACH (i, &learner->live) {
        const hr_hypothesis_rule *rule = learner->live.at[i];
        HR_EACH (j, &rule->sites) {
            hr_site_binding *other = rule->sites.at[j].binding;
            if (other && other->value == binding->value &&
                !hr_strings_contain(&other->doubts, string) &&
                (other == binding ||
                 (learner->effort->shared_doubts && other->revisions < learner->effort->revisions)))
                HR_PUSH(learner->pool, &other->doubts, string);
        }
    }
    return true;
}

static bool refine_binding(hr_learner *learner, const hr_diagnosis *diagnosis)
{
    hr_site_binding *binding = diagnosis->site->binding;
    if (binding->forced || binding->revisions++ >= learner->effort->revisions * TASKS)
        return false;
    hr_namesakes *namesakes = hr_namesakes_of(learner, diagnosis->site);
    /* A binding that is due for comparison has already been given a reason to move. */
    if (binding->probes_done > 0 || !namesakes->probes.count)
        hr_namesakes_add_probe(learner->pool, namesakes, diagnosis->item);
    binding->probes_done = 0;
    return true;
}

static bool apply_diagnosis(hr_learner *learner, hr_pool *pool, hr_map *similar,
                            const hr_diagnosis *diagnosis)
{
    switch (diagnosis->kind) {
    case HR_WRONG_SHAPE:
        return refine_shape(learner, pool, similar, diagnosis);
    case HR_WRONG_CLASS:
        return refine_value(learner, diagnosis);
    case HR_WRONG_RULE:
        return refine_binding(learner, diagnosis);
    default:
        return false;
    }
}

hr_refutation hr_run_tests(hr_learner *learner, size_t count, hr_test_fn *test, void *user,
                           bool refine)
{
    /* Tests match against the model by the rules' own numbers. */
    assert(learner->model && learner->model->rules.count >= learner->rules.count);
    hr_pool *pool = hr_pool_new(NULL);
    struct session session = {.count = count, .test = test, .user = user};
    size_t tasks = count < TASKS ? count : TASKS;
    for (size_t i = 0; i < tasks; i++)
        session.testers[i] = (hr_tester){.learner = learner, .results = hr_pool_new(pool)};
    hr_oracle_run(learner->job->oracle, tasks, run_task, &session);

    hr_refutation results = {0};
    hr_map similar = {0};
    learner->step++;
    for (size_t i = 0; i < tasks; i++) {
        results.passed += session.testers[i].passed;
        HR_EACH (j, &session.testers[i].diagnoses) {
            const hr_diagnosis *diagnosis = &session.testers[i].diagnoses.at[j];
            bool refined = refine && apply_diagnosis(learner, pool, &similar, diagnosis);
            hr_trace_diagnosis(learner, diagnosis, refined);
            if (!refined)
                hr_note_caveat(learner, diagnosis->rule, diagnosis->element);
            results.counterexamples += refined;
        }
    }
    hr_pool_free(pool);
    return results;
}
