/* SPDX-License-Identifier: MIT */
/* Telling the user what the learner found, and what it could not express. */
#include "infer/rules/counterexample.h"
#include "xml/write.h"

#include <string.h>

static void add_path(hr_text *out, const hr_tree_context *context)
{
    if (!context)
        return;
    const hr_name *name = context->element->items[context->at]->name;
    add_path(out, context->outer);
    hr_text_printf(out, "/%s", hr_is_unknown(name) ? "*" : name->local);
}

static const char *path_of(hr_pool *pool, const hr_hypothesis_rule *rule)
{
    hr_text path = {.pool = pool};
    add_path(&path, rule->context);
    return rule->context ? hr_text_string(&path) : "/";
}

void hr_trace_diagnosis(const hr_learner *learner, const hr_diagnosis *diagnosis, bool refined)
{
    static const char *const faults[] = {"content", "not regular", "value class", "choice of rule"};
    if (!hr_logs(learner->job->context, HR_LOG_TRACE))
        return;
    hr_pool *pool = hr_pool_new(NULL);
    hr_log(learner->job->context, HR_LOG_TRACE, "counterexample at %s (%s%s): the teacher %s %s",
           path_of(pool, diagnosis->rule), faults[diagnosis->kind],
           refined ? "" : ", left as it is", diagnosis->accepted ? "accepts" : "rejects",
           hr_xml_string(pool, diagnosis->element));
    hr_pool_free(pool);
}

/* Appends the elements that differ from this one by one item, at any depth: replaced by another
 * that the corpus or the rule has, dropped, or repeated. */
static void add_neighbours(const hr_learner *learner, const hr_hypothesis_rule *rule, hr_pool *pool,
                           const hr_node *element, hr_nodes *out)
{
    enum {
        CHOICES = 3,
        ENOUGH = 120
    };
    for (size_t at = element->count; at-- > 0 && out->count < ENOUGH;) {
        const hr_node *item = element->items[at];
        const hr_slot_info *slot = rule ? hr_hypothesis_slot(rule, item) : NULL;
        hr_nodes others = {0};
        for (size_t i = 0; slot && i < slot->letters.count && i < CHOICES; i++)
            HR_PUSH(pool, &others, rule->alphabet.at[slot->letters.at[i]].node);
        hr_strings seen =
            hr_corpus_strings(learner->corpus, hr_value_key(element->name, item->name));
        for (size_t i = 0; item->text && i < seen.count && i < CHOICES; i++)
            HR_PUSH(pool, &others, hr_revalued(pool, item, seen.at[i]));
        if (item->kind == HR_NODE_ELEMENT)
            add_neighbours(learner, NULL, pool, item, &others);
        HR_PUSH(pool, &others, NULL);
        HR_EACH (i, &others)
            HR_PUSH(pool, out, hr_node_splice(pool, element, at, 1, others.at[i]));
        if (item->kind == HR_NODE_ELEMENT)
            HR_PUSH(pool, out, hr_node_splice(pool, element, at, 0, item));
    }
}

void hr_add_caveat(hr_learner *learner, const hr_hypothesis_rule *rule, const hr_node *accepted,
                   const hr_node *rejected)
{
    hr_pool *pool = learner->pool;
    const char *path = path_of(pool, rule);
    HR_EACH (i, &learner->caveats)
        if (strcmp(learner->caveats.at[i].place, path) == 0)
            return;
    HR_PUSH(pool, &learner->caveats,
            (hr_caveat){
                .place = path,
                .accepted = hr_xml_string(pool, hr_plug(learner, pool, rule->context, accepted)),
                .rejected = hr_xml_string(pool, hr_plug(learner, pool, rule->context, rejected))});
}

/* The teacher sees a repaired document, and a repair that adds a key can itself break the rules. */
static bool is_misjudged(const hr_learner *learner, hr_pool *pool, const hr_hypothesis_rule *rule,
                         const hr_node *element)
{
    const hr_node *document = hr_plug(learner, pool, rule->context, element);
    return document && hr_matcher_accepts_shape(hr_matcher_new(pool, learner->model), document) !=
                           hr_accepted_in(learner, rule->context, element);
}

void hr_note_caveat(hr_learner *learner, hr_hypothesis_rule *rule, const hr_node *element)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_nodes neighbours = {0};
    if (!rule->has_caveat && is_misjudged(learner, pool, rule, element)) {
        add_neighbours(learner, rule, pool, element, &neighbours);
        HR_EACH (i, &rule->evidence)
            HR_PUSH(pool, &neighbours,
                    hr_hypothesis_element(rule, pool, &rule->evidence.at[i], NULL));
    }
    for (size_t i = 0; !rule->has_caveat && i < neighbours.count; i++) {
        const hr_node *other = neighbours.at[i];
        bool accepted = hr_accepted_in(learner, rule->context, element);
        rule->has_caveat = hr_plug(learner, pool, rule->context, other) &&
                           hr_accepted_in(learner, rule->context, other) != accepted;
        if (rule->has_caveat)
            hr_add_caveat(learner, rule, accepted ? element : other, accepted ? other : element);
    }
    hr_pool_free(pool);
}
