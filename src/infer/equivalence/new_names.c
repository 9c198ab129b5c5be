/* SPDX-License-Identifier: MIT */
/* Trying, in each rule, the names that it has not been seen with. */
#include "infer/equivalence/items.h"
#include "infer/equivalence/strategies.h"

/* Where a candidate goes: before item `at` of `element`, or in its place. */
struct gap {
    const hr_node *element;
    size_t at, removed;
    bool for_attributes;
};

struct explorer {
    hr_tester *tester;
    hr_hypothesis_rule *rule;
    hr_pool *pool;
    HR_VEC(struct gap) gaps;
    size_t attribute_gaps, child_gaps, most_gaps;
    hr_map met;
    uint64_t hash; /* of the gaps */
};

static void add_gap(struct explorer *explorer, struct gap gap)
{
    size_t *count = gap.for_attributes ? &explorer->attribute_gaps : &explorer->child_gaps;
    const hr_node *rest = hr_node_splice(explorer->pool, gap.element, gap.at, gap.removed, NULL);
    gap = (struct gap){rest, gap.for_attributes ? 0 : gap.at, 0, gap.for_attributes};
    uint64_t hash = hr_hash_mix(rest->hash, gap.at * 2 + gap.for_attributes);
    if (*count >= explorer->most_gaps || !hr_map_add(explorer->pool, &explorer->met, hash))
        return;
    ++*count;
    explorer->hash = hr_hash_mix(explorer->hash, hash);
    HR_PUSH(explorer->pool, &explorer->gaps, gap);
}

/* Every gap of the word, and the place of each of its letters. */
static void add_all_gaps(struct explorer *explorer, const hr_word *word)
{
    const hr_node *element = hr_hypothesis_element(explorer->rule, explorer->pool, word, NULL);
    add_gap(explorer, (struct gap){element, 0, 0, true});
    for (size_t at = element->count + 1; at-- > element->attributes;)
        add_gap(explorer, (struct gap){element, at, 0, false});
    HR_EACH (at, element)
        add_gap(explorer, (struct gap){element, at, 1, at < element->attributes});
}

/* The gaps around the leaves that stand for a different state of affairs each: a branch, a keyword,
 * a step in a sequence. Children in any order, or in one choice, all have the same surroundings. */
static void add_leaf_gaps(struct explorer *explorer, const hr_unfolded *outline, size_t leaf,
                          bool telling)
{
    const hr_pattern *pattern = outline->pattern;
    const hr_hypothesis_rule *rule = explorer->rule;
    if (hr_pattern_is_leaf(pattern) && telling) {
        size_t at = 0;
        hr_word word = hr_spell_shortest(explorer->pool, rule->shape, leaf, &at);
        const hr_node *element = hr_hypothesis_element(rule, explorer->pool, &word, &at);
        bool attribute = at < element->attributes;
        add_gap(explorer, (struct gap){element, 0, 0, true});
        add_gap(explorer, (struct gap){element, attribute ? element->count : at + 1, 0, false});
        add_gap(explorer, (struct gap){element, attribute ? element->attributes : at, 0, false});
        add_gap(explorer, (struct gap){element, at, 1, attribute});
    }
    HR_EACH (i, pattern) {
        const hr_pattern *part = pattern->parts[i];
        bool inner =
            pattern->kind == HR_REPEAT ? telling
            : pattern->kind == HR_CHOICE
                ? part->kind != HR_SYMBOL || (i == 0 && telling)
                : !part->nullable || (pattern->kind == HR_SEQUENCE && !part->has_attributes);
        add_leaf_gaps(explorer, &outline->parts[i], leaf, inner);
        leaf += outline->parts[i].leaves;
    }
}

static void find_gaps(struct explorer *explorer)
{
    const hr_learner *learner = explorer->tester->learner;
    const hr_unfolded *shape = explorer->rule->shape;
    hr_word base = hr_spell_shortest(explorer->pool, shape, HR_ANY_LEAF, NULL);

    add_all_gaps(explorer, &base);
    hr_random random = {shape->hash, 0};
    hr_word rich = hr_spell_random(explorer->pool, shape, HR_ANY_LEAF, NULL, &random, 100, false);
    const hr_node *element = hr_hypothesis_element(explorer->rule, explorer->pool, &rich, NULL);
    if (learner->effort->branch_gaps) {
        add_gap(explorer, (struct gap){element, 0, 0, true});
        add_gap(explorer, (struct gap){element, element->count, 0, false});
        add_leaf_gaps(explorer, shape, 0, true);
    }
}

/* Puts the item into every gap of its kind. Returns false once the model misjudges the result. */
static bool try_item(struct explorer *explorer, const hr_node *item)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_nodes candidates = {0};
    bool attribute = item->kind == HR_NODE_ATTRIBUTE, agreed = true;
    HR_EACH (i, &explorer->gaps) {
        const struct gap *gap = &explorer->gaps.at[i];
        if (gap->for_attributes != attribute ||
            (attribute && hr_node_attribute(gap->element, item->name)) ||
            (item->kind == HR_NODE_TEXT && *hr_node_text(pool, gap->element)))
            continue;
        HR_PUSH(pool, &candidates, hr_node_splice(pool, gap->element, gap->at, 0, item));
    }
    hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, candidates.count);
    hr_judge_in(explorer->tester->learner, explorer->rule->context, candidates.at, candidates.count,
                verdicts);
    bool covered = item->name && hr_hypothesis_has_wildcard(explorer->rule, item->kind, NULL);
    for (size_t i = 0; agreed && i < candidates.count; i++)
        if (verdicts[i] == HR_ACCEPT || covered)
            agreed =
                hr_tester_check(explorer->tester, explorer->rule, candidates.at[i], verdicts[i]);
    hr_pool_free(pool);
    return agreed;
}

/* Tries the items, but only until one of each name has been news. */
static void try_items(struct explorer *explorer, const hr_nodes *items, size_t from)
{
    const hr_hypothesis_rule *rule = explorer->rule;
    bool again = explorer->tester->learner->effort->branch_gaps;
    hr_map news = {0};
    for (size_t i = from; i < items->count; i++) {
        const hr_node *item = items->at[i];
        uint64_t key = hr_hash_mix(item->kind, item->name ? item->name->hash : 0);
        /* A known name is worth trying again only where the content has alternatives. */
        bool known = hr_hypothesis_slot(rule, item) && !hr_is_unknown(item->name);
        if (hr_hypothesis_letter(rule, item) == HR_NO_LETTER && !hr_map_find(&news, key) &&
            (!known || again) && !try_item(explorer, item))
            hr_map_add(explorer->pool, &news, key);
    }
}

/* A name that a wildcard seems to cover may be excepted from it, or have a rule of its own. */
static void try_exceptions(struct explorer *explorer, const hr_site *site, const hr_names *names)
{
    const hr_tree_context *context = &site->binding->context;
    HR_EACH (i, names) {
        const hr_name *name = names->at[i];
        if (!hr_name_class_has(&site->names, name->uri, name->local))
            continue;
        hr_nodes probes = hr_wildcard_probes(explorer->pool, context->element, context->at, name);
        hr_verdict verdicts[2];
        hr_judge_in(explorer->tester->learner, explorer->rule->context, probes.at, 2, verdicts);
        (void)(hr_tester_check(explorer->tester, explorer->rule, probes.at[0], verdicts[0]) &&
               hr_tester_check(explorer->tester, explorer->rule, probes.at[1], verdicts[1]));
    }
}

/* What the corpus has under this name in other contexts, or as a root that is not wanted, may be
 * right here too. Returns false if the model misjudges any of it. */
static bool try_instances(hr_tester *tester, hr_hypothesis_rule *rule)
{
    enum {

        LARGEST_INSTANCE = 200,
        MOST_FAULTS = 8
    };
    hr_nodes instances = hr_corpus_instances(tester->learner->corpus, rule->name);
    size_t faults = 0;
    for (size_t i = rule->instances_tried;
         i < instances.count && i < tester->learner->effort->instances; i++) {
        if (instances.at[i]->size > LARGEST_INSTANCE || faults == MOST_FAULTS)
            break;
        faults += !hr_tester_ask(tester, rule, instances.at[i]);
        rule->instances_tried = i + 1;
    }
    return faults == 0;
}

static void explore_rule(hr_tester *tester, size_t index, void *user)
{
    const hr_learner *learner = tester->learner;
    hr_hypothesis_rule *rule = learner->live.at[index];
    struct explorer explorer = {.tester = tester,
                                .rule = rule,
                                .pool = tester->scratch,
                                .most_gaps = *(const size_t *)user};
    if (!try_instances(tester, rule))
        return;
    find_gaps(&explorer);
    explorer.hash = hr_hash_mix(explorer.hash, rule->slots.count);
    size_t from = explorer.hash == rule->explored ? rule->items_tried : 0;
    if (explorer.hash == rule->explored && from == learner->items.count)
        return;
    rule->explored = explorer.hash;
    rule->items_tried = learner->items.count;

    /* Wildcards first: with one, every other name would be news. */
    size_t diagnoses = tester->diagnoses.count;
    hr_nodes unknown = hr_unknown_items(learner, rule, explorer.pool);
    try_items(&explorer, &unknown, 0);
    if (tester->diagnoses.count > diagnoses) {
        rule->explored = 0;
        return;
    }
    HR_EACH (i, &rule->sites) {
        const hr_site *site = &rule->sites.at[i];
        if (hr_is_unknown(hr_site_item(rule, site)->name)) {
            hr_names names =
                hr_known_names(learner, rule, explorer.pool, hr_site_item(rule, site)->kind);
            try_exceptions(&explorer, site, &names);
        }
    }
    hr_nodes local = hr_local_items(tester, rule, explorer.pool);
    try_items(&explorer, &local, 0);
    try_items(&explorer, &learner->items, from);
}

hr_refutation hr_test_new_names(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    hr_gather_items(learner);
    return hr_run_tests(learner, learner->live.count, explore_rule, &budget, true);
}
