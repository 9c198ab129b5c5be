/* SPDX-License-Identifier: MIT */
/* From the assembled rules, however far they have got, to the model. Nothing here asks a question.
 */
#include "infer/rules/learner.h"
#include "infer/verdicts/verdicts.h"
#include "infer/vocabulary/coupling.h"
#include "model/tidy.h"
#include "testgen/identity.h"

static hr_support support_of(const hr_learner *learner, const hr_hypothesis_rule *rule)
{
    bool full = rule->content && !rule->dirty && rule->confirmed && rule->passed &&
                rule->revisions < learner->effort->revisions;
    HR_EACH (i, &rule->sites) {
        const hr_site_binding *binding = rule->sites.at[i].binding;
        full &= !binding || (binding->target && !binding->forced) ||
                (binding->value && binding->revisions <= learner->effort->revisions);
    }
    return full ? HR_SUPPORT_FULL : HR_SUPPORT_WEAK;
}

/* Loose rules, which stand in for those not learned yet, stay weak. */
void hr_rate_rules(hr_learner *learner)
{
    hr_model *model = learner->model;
    HR_EACH (i, &model->rules)
        model->rules.at[i].support = HR_SUPPORT_WEAK;
    HR_EACH (i, &learner->live)
        model->rules.at[learner->live.at[i]->index].support =
            support_of(learner, learner->live.at[i]);
    /* Where ever more kinds of an item needed a branch, those that happen to have one mean little.
     */
    HR_EACH (i, &learner->live) {
        const hr_hypothesis_rule *rule = learner->live.at[i];
        HR_EACH (j, &rule->slots)
            if (rule->slots.at[j].overflows && rule->has_caveat)
                hr_widen_item(learner, rule->index,
                              rule->alphabet.at[rule->slots.at[j].letters.at[0]].node);
    }
    HR_EACH (i, &learner->aliases)
        model->rules.at[learner->aliases.at[i].rule].support =
            model->rules.at[learner->aliases.at[i].original].support;
}

static bool holds_in(hr_pool *pool, const hr_key *key, const hr_nodes *documents)
{
    hr_model *model = hr_model_new(pool);
    hr_pool *scratch = hr_pool_new(model->pool);
    hr_model_add_key(model, key);
    bool holds = true;
    for (size_t i = 0; holds && i < documents->count; i++) {
        holds = hr_keys_hold(scratch, model, documents->at[i]);
        hr_pool_clear(scratch);
    }
    hr_model_free(model);
    return holds;
}

/* What may be left of a key, the most first. */
enum {
    WHOLE,
    IN_ANY_ORDER,
    ONLY_REFERENCES,
    ONLY_UNIQUE,
    ONLY_AMONG_SIBLINGS,
    KEY_FORMS
};

static hr_key weaker_key(const hr_key *whole, size_t form)
{
    hr_key key = *whole;
    key.declared_first &= form == WHOLE;
    key.unique &= form != ONLY_REFERENCES;
    key.references.count = form < ONLY_UNIQUE ? key.references.count : 0;
    key.scope = form == ONLY_AMONG_SIBLINGS ? HR_SCOPE_SIBLINGS : key.scope;
    key.within = form == ONLY_AMONG_SIBLINGS ? NULL : key.within;
    return key;
}

/* Keeps what holds of each key in the documents. */
static void weaken_keys(hr_pool *pool, hr_model *model, const hr_nodes *documents)
{
    size_t kept = 0;
    HR_EACH (i, &model->keys) {
        hr_key key = model->keys.at[i];
        size_t form = 0;
        for (; form < KEY_FORMS; form++) {
            key = weaker_key(&model->keys.at[i], form);
            if ((key.unique || key.references.count) && holds_in(pool, &key, documents))
                break;
        }
        if (form < KEY_FORMS)
            model->keys.at[kept++] = key;
    }
    model->keys.count = kept;
}

/* Whether it has a made-up name or a value with blanks around it. A key by name alone cannot spare
 * those, and is not given up for them. */
static bool is_contrived(const hr_node *node)
{
    size_t whole = node->text ? strlen(node->text) : 0, length = whole;
    if (node->text)
        hr_trim_blanks(node->text, &length);
    bool contrived = hr_is_unknown(node->name) || length < whole || (node->text && !whole);
    for (size_t i = 0; !contrived && i < node->count; i++)
        contrived = is_contrived(node->items[i]);
    return contrived;
}

/* Rejecting a valid document is the worse mistake, so every accepted one is let in. */
static void admit_accepted(hr_learner *learner, hr_pool *pool, bool complete)
{
    hr_job *job = learner->job;
    hr_model *model = learner->model;
    hr_disagreements wrong = hr_replay_verdicts(job, pool, model);
    hr_matcher *matcher = hr_matcher_new(pool, model);
    hr_disagreements misshapen = {0};
    hr_nodes keyed = {0};
    HR_EACH (i, &job->accepted)
        HR_PUSH(pool, &keyed, job->accepted.at[i]);
    HR_EACH (i, &wrong.accepted) {
        const hr_node *root = wrong.accepted.at[i];
        if (!hr_matcher_accepts_shape(matcher, root))
            HR_PUSH(pool, &misshapen.accepted, root);
        if (!is_contrived(root))
            HR_PUSH(pool, &keyed, root);
    }
    if (complete)
        hr_name_disagreements(job, model->pool, model, &misshapen,
                              "no rule explains what it accepts here, so the model allows more",
                              &model->caveats);
    hr_widen(learner, &job->accepted);
    if (!complete)
        hr_widen(learner, &job->proposed);
    hr_widen(learner, &misshapen.accepted);
    weaken_keys(pool, model, &keyed);
}

hr_model *hr_finish_model(hr_learner *learner, const hr_origin *origin)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_model *model = learner->model;
    model->origin = *origin;
    if (learner->job->dependencies)
        hr_dependencies_export(learner->job->dependencies, model);
    hr_identity_export(learner->identity, model);
    HR_EACH (i, &learner->caveats)
        hr_model_add_caveat(model, &model->caveats, &learner->caveats.at[i]);
    hr_couplings_export(learner->job, model);
    admit_accepted(learner, pool, origin->claim != HR_CLAIM_INCOMPLETE);
    hr_pool_free(pool);
    return hr_model_tidy(learner->job->pool, model);
}
