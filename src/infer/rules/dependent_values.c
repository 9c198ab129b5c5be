/* SPDX-License-Identifier: MIT */
/* Asking whether the limits of the rules move with other values: see infer/dependency. The places
 * to ask are each site that may have a limit, and each rejected word of evidence with several
 * numbers. This comes before a number's class is learned, which would otherwise be costly and
 * wrong.
 */
#include "infer/dependency/numeral.h"
#include "infer/rules/learner.h"
#include "xml/preorder.h"

enum {
    TRIES = 2 /* for one limit among the same numbers */
};

struct suspect {
    const hr_node *root;
    uint64_t focus;
    hr_pool *pool;
    const hr_node *shown;
};

struct inquiry {
    hr_learner *learner;
    hr_pool *pool;
    HR_VEC(struct suspect) suspects;
};

/* How many values begin with a number. `places` gets a hash of the set of their keys. */
static size_t count_numerals(hr_pool *pool, const hr_node *element, hr_map *met, uint64_t *places)
{
    size_t count = 0;
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        uint64_t key = hr_value_key(element->name, item->name);
        if (item->kind == HR_NODE_ELEMENT) {
            count += count_numerals(pool, item, met, places);
        } else if (hr_numeral_read(item->text).found) {
            *places += hr_map_add(pool, met, key) ? key : 0;
            count++;
        }
    }
    return count;
}

static bool suspect_document(struct inquiry *inquiry, const hr_node *root, uint64_t focus,
                             size_t tries)
{
    hr_learner *learner = inquiry->learner;
    uint64_t places = 0;
    if (!root || root->size > HR_LARGEST_DEPENDENT)
        return false;
    count_numerals(inquiry->pool, root, &(hr_map){0}, &places);
    uint64_t *tried =
        &hr_map_slot(learner->pool, &learner->suspected, hr_hash_mix(places, focus))->number;
    if (*tried >= tries)
        return false;
    ++*tried;
    HR_PUSH(inquiry->pool, &inquiry->suspects,
            (struct suspect){root, focus, hr_pool_new(inquiry->pool), NULL});
    return true;
}

static bool suspect(struct inquiry *inquiry, const hr_hypothesis_rule *rule, const hr_node *element,
                    uint64_t focus)
{
    hr_learner *learner = inquiry->learner;
    return hr_map_add(learner->pool, &learner->suspected,
                      hr_hash_mix(hr_hash_mix(element->hash, focus), rule->index)) &&
           suspect_document(inquiry, hr_plug(learner, inquiry->pool, rule->context, element), focus,
                            TRIES);
}

static bool may_have_limit(hr_pool *pool, const hr_site *site)
{
    const hr_tree_context *context = &site->binding->context;
    const char *text = context->element->items[context->at]->text;
    const hr_value *value = site->binding->value;
    return !text || hr_numeral_read(text).found ||
           (value && !hr_value_has(value, hr_format(pool, "%s%064d", text, 0)));
}

static void suspect_rule(struct inquiry *inquiry, const hr_hypothesis_rule *rule)
{
    const hr_learner *learner = inquiry->learner;
    HR_EACH (i, &rule->sites) {
        const hr_site *site = &rule->sites.at[i];
        if (site->binding && !hr_is_unknown(hr_site_item(rule, site)->name) &&
            may_have_limit(inquiry->pool, site))
            suspect(inquiry, rule, site->binding->context.element,
                    hr_value_key(rule->name, site->names.name));
    }
    size_t words = learner->effort->dependent_words;
    for (size_t i = rule->suspected; i < rule->evidence.count && words > 0; i++) {
        const hr_node *element =
            hr_hypothesis_element(rule, inquiry->pool, &rule->evidence.at[i], NULL);
        if (count_numerals(inquiry->pool, element, &(hr_map){0}, &(uint64_t){0}) > 1 &&
            !hr_accepted_in(learner, rule->context, element))
            words -= suspect(inquiry, rule, element, 0);
    }
}

static void examine(void *user, size_t index)
{
    const struct inquiry *inquiry = user;
    struct suspect *suspect = &inquiry->suspects.at[index];
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node *shown = hr_dependency_find(inquiry->learner->job->dependencies, pool,
                                              suspect->root, suspect->focus);
    suspect->shown = shown ? hr_node_copy(suspect->pool, shown) : NULL;
}

/* Returns whether any dependency is new. */
static bool conclude(struct inquiry *inquiry)
{
    const hr_job *job = inquiry->learner->job;
    bool found = false;
    hr_oracle_run(job->oracle, inquiry->suspects.count, examine, inquiry);
    HR_EACH (i, &inquiry->suspects) {
        const struct suspect *suspect = &inquiry->suspects.at[i];
        if (suspect->shown)
            found |= hr_dependency_learn(job->dependencies, suspect->shown, suspect->focus);
    }
    hr_pool_free(inquiry->pool);
    return found;
}

bool hr_find_dependencies(hr_learner *learner)
{
    if (learner->restarts >= learner->effort->revisions)
        return false;
    struct inquiry inquiry = {learner, hr_pool_new(NULL), {0}};
    for (size_t i = 1; i < learner->live.count; i++) {
        hr_hypothesis_rule *rule = learner->live.at[i];
        suspect_rule(&inquiry, rule);
        rule->suspected = rule->evidence.count;
    }
    learner->outdated = conclude(&inquiry);
    learner->restarts += learner->outdated;
    return learner->outdated;
}

/* Whether the item is a number, or some number of the document may be its length, or count or add
 * up its like. */
static bool may_be_measured(const hr_preorder *nodes, size_t position)
{
    const hr_node *item = nodes->at[position].node;
    const hr_node *parent = nodes->at[nodes->at[position].parent].node;
    hr_amount measure = item->text ? (hr_amount)strlen(item->text) : 0;
    for (size_t i = 0; !item->text && i < parent->count; i++)
        measure += hr_name_equal(parent->items[i]->name, item->name);
    HR_EACH (i, nodes) {
        hr_numeral numeral = hr_numeral_read(nodes->at[i].node->text);
        if (numeral.found && ((i >= position && i < position + item->size) ||
                              (numeral.amount == measure * HR_UNIT && !numeral.decimals)))
            return true;
    }
    return false;
}

void hr_find_seed_dependencies(hr_learner *learner)
{
    struct inquiry inquiry = {learner, hr_pool_new(NULL), {0}};
    hr_nodes seeds = {0};
    HR_EACH (i, &learner->keyed)
        if (learner->keyed.at[i]->size <= HR_LARGEST_DEPENDENT)
            HR_PUSH(inquiry.pool, &seeds, learner->keyed.at[i]);
    hr_nodes_sort(&seeds);
    hr_job_report(learner->job, "dependencies");
    HR_EACH (i, &seeds) {
        hr_preorder nodes = hr_preorder_of(inquiry.pool, seeds.at[i]);
        for (size_t at = 1; at < nodes.count; at++)
            if (inquiry.suspects.count < learner->effort->dependent_seeds &&
                may_be_measured(&nodes, at))
                suspect_document(
                    &inquiry, seeds.at[i],
                    hr_value_key(nodes.at[nodes.at[at].parent].node->name, nodes.at[at].node->name),
                    1);
    }
    conclude(&inquiry);
}
