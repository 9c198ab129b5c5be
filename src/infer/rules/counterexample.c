/* SPDX-License-Identifier: MIT */
/* From a misjudged element to the one value class, binding or shape that is at fault, by Shapiro's
 * contradiction backtracing: descend while some item is misjudged in its own context. Where none
 * is, the items are right and the shape that combines them must be wrong. */
#include "infer/rules/counterexample.h"
#include "infer/rules/irregular.h"
#include "value/value_quirk.h"
#include "xml/shrink.h"

struct inquiry {
    hr_tester *tester;
    hr_hypothesis_rule *rule;
    bool accepted;
};

static bool still_misjudged(void *user, const hr_node *element)
{
    const struct inquiry *inquiry = user;
    return hr_matcher_fits(inquiry->tester->matcher, element, inquiry->rule->index) !=
               inquiry->accepted &&
           hr_accepted_in(inquiry->tester->learner, inquiry->rule->context, element) ==
               inquiry->accepted;
}

bool hr_site_is_for(const hr_site *site, const hr_node *item)
{
    if (item->kind == HR_NODE_TEXT)
        return site->kind == HR_VALUE;
    return site->kind == (item->kind == HR_NODE_ELEMENT ? HR_SYMBOL : HR_ATTRIBUTE) &&
           hr_name_class_has(&site->names, item->name->uri, item->name->local);
}

bool hr_site_takes(const hr_tester *tester, const hr_site *site, const hr_node *item)
{
    return site->kind == HR_SYMBOL
               ? hr_matcher_fits(tester->matcher, item, site->binding->target->index)
               : hr_value_has(site->binding->value, item->text);
}

/* Whether the two have the same bottom-up state, as far as this rule can tell. */
static bool same_state(void *user, const hr_node *item, const hr_node *letter)
{
    const struct inquiry *inquiry = user;
    HR_EACH (i, &inquiry->rule->sites) {
        const hr_site *site = &inquiry->rule->sites.at[i];
        if (hr_site_is_for(site, item) && hr_site_takes(inquiry->tester, site, item) !=
                                              hr_site_takes(inquiry->tester, site, letter))
            return false;
    }
    return true;
}

static void record(hr_tester *tester, hr_diagnosis diagnosis)
{
    diagnosis.element = hr_node_copy(tester->results, diagnosis.element);
    diagnosis.item = diagnosis.item ? hr_node_copy(tester->results, diagnosis.item) : NULL;
    HR_PUSH(tester->results, &tester->diagnoses, diagnosis);
}

struct dispute {
    const hr_learner *learner;
    const hr_site_binding *binding;
    hr_pool *pool;
};

static bool contexts_differ(void *user, const hr_node *item)
{
    const struct dispute *dispute = user;
    const hr_hypothesis_rule *target = dispute->binding->target;
    return hr_accepted_in(dispute->learner, &dispute->binding->context, item) !=
           hr_accepted_in(dispute->learner, target->context,
                          hr_renamed(dispute->pool, item, target->name));
}

/* If the site misjudges the item in its own context, follows that up and returns true. */
static bool blame_site(const struct inquiry *inquiry, const hr_site *site, const hr_node *item)
{
    hr_tester *tester = inquiry->tester;
    const hr_tree_context *context = &site->binding->context;
    bool accepted = hr_accepted_in(tester->learner, context, item);
    if (hr_site_takes(tester, site, item) == accepted)
        return false;
    if (tester->invents && site->kind != HR_SYMBOL &&
        hr_value_quirk(site->binding->value, item->text, strlen(item->text)))
        return true;
    hr_diagnosis diagnosis = {.kind = HR_WRONG_CLASS,
                              .rule = inquiry->rule,
                              .site = site,
                              .item = item,
                              .accepted = accepted};
    if (site->kind == HR_SYMBOL) {
        struct dispute dispute = {tester->learner, site->binding, tester->scratch};
        hr_hypothesis_rule *target = site->binding->target;
        if (!contexts_differ(&dispute, item)) {
            hr_analyse_counterexample(tester, target,
                                      hr_renamed(tester->scratch, item, target->name), accepted);
            return true;
        }
        diagnosis.item = hr_shrink(tester->scratch, item, contexts_differ, &dispute);
        diagnosis.kind =
            hr_tells_apart(tester->learner, tester->scratch, context, target, diagnosis.item)
                ? HR_WRONG_RULE
                : HR_NOT_REGULAR;
    }
    diagnosis.element = hr_node_splice(tester->scratch, context->element, context->at, 1, item);
    record(tester, diagnosis);
    return true;
}

/* A name that a wildcard wrongly covers is excepted by getting a letter. Best if that letter is one
 * that the teacher accepts there, so this looks in the corpus for such an element. */
static bool show_exception(hr_tester *tester, hr_hypothesis_rule *rule, const hr_node *element)
{
    enum {
        CANDIDATES = 6
    };
    HR_EACH (at, element) {
        const hr_node *item = element->items[at];
        if (item->kind != HR_NODE_ELEMENT || hr_is_unknown(item->name) ||
            hr_hypothesis_slot(rule, item))
            continue;
        hr_nodes instances = hr_corpus_instances(tester->learner->corpus, item->name);
        for (size_t i = 0; i < instances.count && i < CANDIDATES; i++) {
            const hr_node *other = hr_node_splice(tester->scratch, element, at, 1, instances.at[i]);
            if (hr_accepted_in(tester->learner, rule->context, other)) {
                other = hr_respell(tester->learner, rule, tester->scratch, other, true, NULL, NULL);
                record(tester, (hr_diagnosis){.kind = HR_WRONG_SHAPE,
                                              .rule = rule,
                                              .element = other,
                                              .accepted = true});
                return true;
            }
        }
    }
    return false;
}

void hr_analyse_counterexample(hr_tester *tester, hr_hypothesis_rule *rule, const hr_node *element,
                               bool accepted)
{
    struct inquiry inquiry = {tester, rule, accepted};
    element = hr_shrink(tester->scratch, element, still_misjudged, &inquiry);
    /* The finished model is widened to these. */
    if (rule->checks_text && hr_has_late_text(element))
        return;
    element = hr_anonymise(tester->learner, rule, tester->scratch, element, accepted);
    if (!accepted && show_exception(tester, rule, element))
        return;
    HR_EACH (at, element) {
        const hr_node *item = element->items[at];
        for (size_t i = 0; hr_hypothesis_slot(rule, item) && i < rule->sites.count; i++)
            if (hr_site_is_for(&rule->sites.at[i], item) &&
                blame_site(&inquiry, &rule->sites.at[i], item))
                return;
    }
    element =
        hr_respell(tester->learner, rule, tester->scratch, element, accepted, same_state, &inquiry);
    hr_diagnosis diagnosis = {
        .kind = HR_WRONG_SHAPE, .rule = rule, .element = element, .accepted = accepted};
    if (!accepted &&
        ((rule->erratic && hr_is_tangle(tester->learner, tester->scratch, rule, element)) ||
         hr_is_about_identity(tester->learner, tester->scratch, rule->context, element)))
        diagnosis.kind = HR_NOT_REGULAR;
    record(tester, diagnosis);
}

bool hr_tester_check(hr_tester *tester, hr_hypothesis_rule *rule, const hr_node *element,
                     hr_verdict verdict)
{
    if (verdict == HR_FAILED)
        return true;
    if (hr_matcher_fits(tester->matcher, element, rule->index) == (verdict == HR_ACCEPT)) {
        tester->passed++;
        return true;
    }
    hr_analyse_counterexample(tester, rule, element, verdict == HR_ACCEPT);
    return false;
}

bool hr_tester_ask(hr_tester *tester, hr_hypothesis_rule *rule, const hr_node *element)
{
    hr_verdict verdict;
    hr_judge_in(tester->learner, rule->context, &element, 1, &verdict);
    return hr_tester_check(tester, rule, element, verdict);
}
