/* SPDX-License-Identifier: MIT */
/* Giving each attribute and text site its value class. */
#include "infer/rules/learner.h"
#include "infer/value/learn.h"

struct class_job {
    const hr_learner *learner;
    hr_hypothesis_rule *rule;
    const hr_site *site;
    hr_pool *pool;
    const hr_value *value;
    hr_value_caveat caveat;
};

static void ask_strings(void *user, const char *const *texts, size_t count, bool *accepted)
{
    const struct class_job *class_job = user;
    const hr_tree_context *context = &class_job->site->binding->context;
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node **items = HR_ARRAY(pool, const hr_node *, count);
    hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, count);
    for (size_t i = 0; i < count; i++)
        items[i] = hr_revalued(pool, context->element->items[context->at], texts[i]);
    hr_judge_in(class_job->learner, context, items, count, verdicts);
    for (size_t i = 0; i < count; i++)
        accepted[i] = verdicts[i] == HR_ACCEPT;
    hr_pool_free(pool);
}

static void add_strings(hr_pool *pool, hr_strings *list, const hr_strings *more, size_t most)
{
    for (size_t i = 0; i < more->count && i < most; i++)
        if (!hr_strings_contain(list, more->at[i]))
            HR_PUSH(pool, list, more->at[i]);
}

static void add_classes(hr_pool *pool, hr_values *list, const hr_values *more)
{
    for (size_t i = 0; more && i < more->count; i++) {
        bool listed = false;
        HR_EACH (j, list)
            listed |= list->at[j]->hash == more->at[i]->hash;
        if (!listed)
            HR_PUSH(pool, list, more->at[i]);
    }
}

/* Under which a class is filed: for this attribute of this element, and of any element. */
static uint64_t filing_key(const hr_hypothesis_rule *rule, const hr_site *site, bool anywhere)
{
    const hr_name *attribute = hr_site_item(rule, site)->name;
    return hr_value_key(anywhere && attribute ? NULL : rule->name, attribute);
}

static bool agrees_on(struct class_job *class_job, hr_pool *pool, const hr_strings *strings)
{
    bool *accepted = HR_ARRAY(pool, bool, strings->count);
    ask_strings(class_job, strings->at, strings->count, accepted);
    HR_EACH (i, strings)
        if (hr_value_has(class_job->site->binding->value, strings->at[i]) != accepted[i])
            return false;
    return true;
}

/* Sorts the strings that matter most here into the accepted and the rejected. */
static void ask_first(struct class_job *class_job, hr_pool *pool, hr_value_task *task)
{
    const hr_hypothesis_rule *rule = class_job->rule;
    const hr_site *site = class_job->site;
    const hr_tree_context *context = &site->binding->context;
    const hr_slot_info *slot = hr_hypothesis_slot(rule, hr_site_item(rule, site));
    hr_strings seen = hr_corpus_strings(class_job->learner->corpus, filing_key(rule, site, false));
    hr_strings strings = {0};
    HR_PUSH(pool, &strings, context->element->items[context->at]->text);
    HR_EACH (i, &slot->letters)
        if (!hr_strings_contain(&strings, rule->alphabet.at[slot->letters.at[i]].node->text))
            HR_PUSH(pool, &strings, rule->alphabet.at[slot->letters.at[i]].node->text);
    add_strings(pool, &strings, &site->binding->doubts, SIZE_MAX);
    add_strings(pool, &strings, &slot->strings, SIZE_MAX);
    add_strings(pool, &strings, &seen, task->effort->corpus_strings);
    bool *accepted = HR_ARRAY(pool, bool, strings.count);
    ask_strings(class_job, strings.at, strings.count, accepted);
    HR_EACH (i, &strings) {
        hr_strings *list = accepted[i] ? &task->accepted : &task->rejected;
        HR_PUSH(pool, list, strings.at[i]);
    }
}

static void run_class_job(void *user, size_t index)
{
    enum {
        NEAR_STRINGS = 200
    };
    struct class_job *class_job = (struct class_job *)user + index;
    const hr_learner *learner = class_job->learner;
    const hr_site_binding *binding = class_job->site->binding;
    hr_pool *pool = hr_pool_new(NULL);
    if (binding->value && agrees_on(class_job, pool, &binding->doubts)) {
        class_job->value = binding->value;
        return;
    }
    hr_value_task task = {.ask = ask_strings,
                          .user = class_job,
                          .known = learner->classes,
                          .words = learner->words,
                          .user_words = learner->job->hints.user_words,
                          .catalogue = learner->job->catalogue,
                          .caveat = &class_job->caveat,
                          .effort = learner->effort,
                          .seed = learner->job->seed};
    for (int anywhere = 0; anywhere < 2; anywhere++) {
        uint64_t key = filing_key(class_job->rule, class_job->site, anywhere);
        hr_values hinted = hr_corpus_hinted(learner->corpus, key);
        hr_strings seen = hr_corpus_strings(learner->corpus, key);
        task.hinted = task.hinted.count ? task.hinted : hinted;
        add_classes(pool, &task.likely, hr_map_get(&learner->classes_named, key));
        add_strings(pool, &task.near, &seen, NEAR_STRINGS);
    }
    ask_first(class_job, pool, &task);
    /* A shape that is only an approximation can give a context that accepts nothing. */
    class_job->value = task.accepted.count
                           ? hr_value_learn(class_job->pool, &task)
                           : hr_value_enumeration(class_job->pool, &task.rejected, HR_SPACE_KEEP);
}

/* Any keyword may decide what else the element has, so each becomes a letter. */
static void add_keywords(const hr_learner *learner, hr_hypothesis_rule *rule, const hr_site *site)
{
    const hr_tree_context *context = &site->binding->context;
    const hr_node *item = context->element->items[context->at];
    const hr_value *value = site->binding->value;
    hr_pool *pool = hr_pool_new(NULL);
    HR_EACH (i, value) {
        const hr_strings *literals = &value->forms[i].literals;
        HR_EACH (j, literals) {
            const hr_node *other = hr_revalued(pool, item, literals->at[j]);
            if (!other || hr_hypothesis_letter(rule, other) != HR_NO_LETTER ||
                hr_hypothesis_slot(rule, item)->letters.count >= learner->effort->keywords)
                continue;
            hr_word word = hr_hypothesis_spell(
                rule, pool, hr_node_splice(pool, context->element, context->at, 1, other));
            hr_hypothesis_add_word(rule, &word);
        }
    }
    hr_pool_free(pool);
}

static const hr_node *with_text(hr_pool *pool, const hr_tree_context *context, const char *text)
{
    return hr_node_splice(pool, context->element, context->at, 1,
                          hr_revalued(pool, context->element->items[context->at], text));
}

static void note_width(hr_learner *learner, const struct class_job *class_job)
{
    hr_site_binding *binding = class_job->site->binding;
    if (!class_job->caveat.rejected)
        return;
    binding->too_wide = true;
    hr_add_caveat(learner, class_job->rule,
                  with_text(class_job->pool, &binding->context, class_job->caveat.accepted),
                  with_text(class_job->pool, &binding->context, class_job->caveat.rejected));
}

static void settle_class_job(hr_learner *learner, const struct class_job *class_job)
{
    const hr_value *value = NULL;
    HR_EACH (i, &learner->classes)
        if (learner->classes.at[i]->hash == class_job->value->hash)
            value = learner->classes.at[i];
    if (!value) {
        value = hr_value_copy(learner->pool, class_job->value);
        HR_PUSH(learner->pool, &learner->classes, value);
    }
    bool is_new = hr_file_value(learner->pool, &learner->classes_named,
                                filing_key(class_job->rule, class_job->site, false), value);
    hr_file_value(learner->pool, &learner->classes_named,
                  filing_key(class_job->rule, class_job->site, true), value);
    class_job->site->binding->value = value;
    class_job->site->binding->doubts.count = 0;
    note_width(learner, class_job);
    /* The class is a rival to those that the name's other rules have. */
    const hr_namesakes *namesakes =
        hr_map_get(&learner->namesakes, hr_name_class_hash(&class_job->rule->names));
    for (size_t i = 0; namesakes && i < namesakes->rules.count; i++)
        namesakes->rules.at[i]->suite_stale |= namesakes->rules.at[i] == class_job->rule || is_new;
    add_keywords(learner, class_job->rule, class_job->site);
}

/* Learns some of the missing classes. A name without a class yet has one site in the wave, so that
 * the others can start from its result. */
static bool run_wave(hr_learner *learner, hr_pool *pool, size_t *first)
{
    size_t most = learner->effort->value_wave, count = 0;
    struct class_job *class_jobs = HR_ARRAY(pool, struct class_job, most);
    hr_map enlisted = {0};
    for (size_t i = *first; i < learner->live.count && count < most; i++) {
        hr_hypothesis_rule *rule = learner->live.at[i];
        for (size_t j = 0; j < rule->sites.count && count < most; j++) {
            const hr_site *site = &rule->sites.at[j];
            if ((site->kind != HR_ATTRIBUTE && site->kind != HR_VALUE) ||
                (site->binding->value && !site->binding->doubts.count))
                continue;
            uint64_t key = filing_key(rule, site, true);
            if (hr_map_add(pool, &enlisted, (uintptr_t)site->binding) &&
                (hr_map_get(&learner->classes_named, key) || hr_map_add(pool, &enlisted, key)))
                class_jobs[count++] =
                    (struct class_job){learner, rule, site, hr_pool_new(pool), NULL, {0}};
        }
        *first += count == 0;
    }
    hr_oracle_run(learner->job->oracle, count, run_class_job, class_jobs);
    for (size_t i = 0; i < count; i++)
        settle_class_job(learner, &class_jobs[i]);
    return count > 0;
}

bool hr_bind_values(hr_learner *learner)
{
    hr_pool *pool = hr_pool_new(NULL);
    bool any = false;
    for (size_t first = 0; run_wave(learner, pool, &first); any = true) {
        hr_pool_clear(pool);
        learner->job->progress(learner->job, "values");
    }
    hr_pool_free(pool);
    return any;
}
