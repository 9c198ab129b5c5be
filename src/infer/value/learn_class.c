/* SPDX-License-Identifier: MIT */
/* Nearly every context repeats a class that is hinted or known, so those are tried first. */
#include "infer/value/class_tests.h"
#include "infer/value/forms.h"
#include "infer/value/keywords.h"
#include "value/value_quirk.h"

#include <string.h>

struct candidate {
    const hr_value *value;
    hr_standing standing;
};

typedef HR_VEC(struct candidate) candidates;

static void add_candidate(hr_probe *probe, candidates *all, const hr_value *value,
                          hr_standing standing)
{
    if (!hr_probe_agrees(probe, value))
        return;
    HR_EACH (i, all)
        if (all->at[i].value->hash == value->hash)
            return;
    /* Where hints name every keyword, there is no need to search the format's words for more. */
    bool named = probe->task->hinted.count && hr_keywords_hinted(probe, value);
    HR_PUSH(probe->pool, all, (struct candidate){value, named ? HR_HINTED : standing});
}

static void add_candidates(hr_probe *probe, candidates *all, const hr_values *values,
                           hr_standing standing)
{
    HR_EACH (i, values)
        add_candidate(probe, all, values->at[i], standing);
}

static void add_difference(hr_probe *probe, const hr_value *a, const hr_value *b, hr_strings *texts)
{
    const char *witness;
    if (hr_value_within(probe->pool, a, b, &witness) == HR_NOT_INCLUDED)
        HR_PUSH(probe->pool, texts, witness);
}

/* Asks about what sets the candidate apart from each other one that the answers still allow. */
static bool beats_rivals(hr_probe *probe, const candidates *all, const hr_value *value)
{
    size_t searches = 0;
    HR_EACH (i, all) {
        const hr_value *rival = all->at[i].value;
        if (rival == value || !hr_probe_agrees(probe, rival))
            continue;
        hr_strings edges = {0}, texts = {0};
        hr_value_edges(probe->pool, rival, &edges);
        for (size_t k = 0; k < edges.count && texts.count < probe->effort->rival_edges; k++)
            if (hr_value_accepts(value, edges.at[k], strlen(edges.at[k])) !=
                hr_value_accepts(rival, edges.at[k], strlen(edges.at[k])))
                HR_PUSH(probe->pool, &texts, edges.at[k]);
        if (!texts.count && searches++ < 2) {
            add_difference(probe, value, rival, &texts);
            add_difference(probe, rival, value, &texts);
        }
        if (!hr_probe_test(probe, value, &texts))
            return false;
    }
    return true;
}

static bool is_borne_out(hr_probe *probe, const candidates *all, size_t index)
{
    return hr_test_class(probe, all->at[index].value, all->at[index].standing) &&
           beats_rivals(probe, all, all->at[index].value);
}

/* A validator's quirk in one of these patterns should not count against the pattern. */
static bool waive_overruns(hr_probe *probe, const hr_values *values)
{
    bool found = false;
    HR_EACH (i, &probe->answers) {
        hr_answer *answer = &probe->answers.at[i];
        for (size_t k = 0; answer->accepted && !answer->waived && k < values->count; k++)
            answer->waived = answer->overrun =
                hr_value_overrun(values->at[k], answer->text, answer->length);
        found |= answer->waived;
    }
    return found;
}

const hr_value *hr_value_choose(hr_probe *probe)
{
    const hr_value_task *task = probe->task;
    candidates all = {0};
    bool waived = waive_overruns(probe, task->hinted.count ? &task->hinted : &task->likely);
    add_candidates(probe, &all, &task->hinted, HR_HINTED);
    add_candidates(probe, &all, &task->likely, HR_LIKELY);
    add_candidate(probe, &all, hr_value_any(probe->pool), HR_KNOWN);
    add_candidates(probe, &all, &task->known, HR_KNOWN);
    /* Half of the queries are kept for a new class. */
    for (size_t i = 0; i < all.count && probe->asked < probe->limit / 2; i++) {
        if (all.at[i].standing == HR_KNOWN && !hr_value_is_any(all.at[i].value))
            hr_test_common_texts(probe);
        if (is_borne_out(probe, &all, i))
            return waived ? hr_value_honour(probe, all.at[i].value)
                          : hr_keywords_spell_out(probe, all.at[i].value);
    }
    return hr_value_cover(probe);
}

static const hr_value *find_class(const hr_values *values, uint64_t hash)
{
    HR_EACH (i, values)
        if (values->at[i]->hash == hash)
            return values->at[i];
    return NULL;
}

/* The accepted text that starts most like the rejected one. */
static hr_value_caveat caveat_for(hr_pool *pool, const hr_probe *probe, const char *rejected)
{
    const char *accepted = NULL;
    size_t most = 0;
    for (size_t i = 0; rejected && i < probe->answers.count; i++) {
        const hr_answer *answer = &probe->answers.at[i];
        size_t shared = 0;
        while (rejected[shared] && rejected[shared] == answer->text[shared])
            shared++;
        if (answer->accepted && (!accepted || (shared > most && answer->given))) {
            accepted = answer->text;
            most = shared;
        }
    }
    return (hr_value_caveat){hr_strdup_or_null(pool, accepted), hr_strdup_or_null(pool, rejected)};
}

const hr_value *hr_value_learn(hr_pool *pool, const hr_value_task *task)
{
    hr_pool *scratch = hr_pool_new(pool);
    hr_probe *probe = hr_probe_new(scratch, task);
    const hr_value *value = hr_value_choose(probe);
    if (task->caveat)
        *task->caveat = caveat_for(pool, probe, hr_probe_overshoot(probe, value));
    const hr_values *lists[] = {&task->likely, &task->known, &task->hinted};
    const hr_value *kept = NULL;
    for (size_t i = 0; i < HR_COUNT(lists) && !kept; i++)
        kept = find_class(lists[i], value->hash);
    kept = kept ? kept : hr_value_copy(pool, value);
    hr_pool_free(scratch);
    return kept;
}
