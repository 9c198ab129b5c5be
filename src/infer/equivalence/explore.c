/* SPDX-License-Identifier: MIT */
/* Trying, in each rule, the names that it has not been seen with. */
#include "infer/equivalence/items.h"
#include "infer/rules/exam.h"

/* Where a candidate goes: before item `at` of `element`, or in its place. */
struct gap {
    const hr_node *element;
    size_t at, removed;
    bool for_attributes;
};

struct explorer {
    hr_exam *exam;
    hr_draft *draft;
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
    const hr_node *element = hr_draft_element(explorer->draft, explorer->pool, word, NULL);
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
    const hr_draft *draft = explorer->draft;
    if (hr_pattern_is_leaf(pattern) && telling) {
        size_t at = 0;
        hr_word word = hr_spell_shortest(explorer->pool, draft->shape, leaf, &at);
        const hr_node *element = hr_draft_element(draft, explorer->pool, &word, &at);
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
    const hr_learner *learner = explorer->exam->learner;
    const hr_unfolded *shape = explorer->draft->shape;
    hr_word base = hr_spell_shortest(explorer->pool, shape, HR_ANY_LEAF, NULL);
    explorer->most_gaps = learner->effort.lavish ? 32 : 3;
    add_all_gaps(explorer, &base);
    hr_random random = {shape->hash, 0};
    hr_word rich = hr_spell_random(explorer->pool, shape, HR_ANY_LEAF, NULL, &random, 100, false);
    const hr_node *element = hr_draft_element(explorer->draft, explorer->pool, &rich, NULL);
    if (learner->effort.lavish) {
        add_gap(explorer, (struct gap){element, 0, 0, true});
        add_gap(explorer, (struct gap){element, element->count, 0, false});
        add_leaf_gaps(explorer, shape, 0, true);
    }
}

/* Puts the item into every gap of its kind. Returns false once the model misjudges the result. */
static bool try_item(struct explorer *explorer, const hr_node *item)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_nodes trials = {0};
    bool attribute = item->kind == HR_NODE_ATTRIBUTE, agreed = true;
    HR_EACH (i, &explorer->gaps) {
        const struct gap *gap = &explorer->gaps.at[i];
        if (gap->for_attributes != attribute ||
            (attribute && hr_node_attribute(gap->element, item->name)) ||
            (item->kind == HR_NODE_TEXT && *hr_node_text(pool, gap->element)))
            continue;
        HR_PUSH(pool, &trials, hr_node_splice(pool, gap->element, gap->at, 0, item));
    }
    hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, trials.count);
    hr_hole_judge(explorer->exam->learner, explorer->draft->place, trials.at, trials.count,
                  verdicts);
    bool covered = item->name && hr_draft_has_wildcard(explorer->draft, item->kind, NULL);
    for (size_t i = 0; agreed && i < trials.count; i++)
        if (verdicts[i] == HR_ACCEPT || covered)
            agreed = hr_exam_check(explorer->exam, explorer->draft, trials.at[i], verdicts[i]);
    hr_pool_free(pool);
    return agreed;
}

/* Tries the items, but only until one of each name has been news. */
static void try_items(struct explorer *explorer, const hr_nodes *items, size_t from)
{
    const hr_draft *draft = explorer->draft;
    bool lavish = explorer->exam->learner->effort.lavish;
    hr_map news = {0};
    for (size_t i = from; i < items->count; i++) {
        const hr_node *item = items->at[i];
        uint64_t key = hr_hash_mix(item->kind, item->name ? item->name->hash : 0);
        /* A known name is worth trying again only where the content has alternatives. */
        bool known = hr_draft_slot(draft, item) && !hr_is_unknown(item->name);
        if (hr_draft_letter(draft, item) == HR_NO_LETTER && !hr_map_find(&news, key) &&
            (!known || lavish) && !try_item(explorer, item))
            hr_map_add(explorer->pool, &news, key);
    }
}

/* A name that a wildcard seems to cover may be excepted from it, or have a rule of its own. */
static void try_exceptions(struct explorer *explorer, const hr_site *site, const hr_names *names)
{
    const hr_hole *place = &site->binding->place;
    HR_EACH (i, names) {
        const hr_name *name = names->at[i];
        if (!hr_name_class_has(&site->names, name->uri, name->local))
            continue;
        hr_nodes probes = hr_wildcard_probes(explorer->pool, place->element, place->at, name);
        hr_verdict verdicts[2];
        hr_hole_judge(explorer->exam->learner, explorer->draft->place, probes.at, 2, verdicts);
        (void)(hr_exam_check(explorer->exam, explorer->draft, probes.at[0], verdicts[0]) &&
               hr_exam_check(explorer->exam, explorer->draft, probes.at[1], verdicts[1]));
    }
}

/* What the corpus has under this name in other places, or as a root that is not wanted, may be
 * right here too. Returns false if the model misjudges any of it. */
static bool try_instances(hr_exam *exam, hr_draft *draft)
{
    enum {
        MOST_INSTANCES = 1500,
        LARGEST_INSTANCE = 200,
        MOST_FAULTS = 8
    };
    hr_nodes instances = hr_archive_instances(exam->learner->corpus, draft->name);
    size_t faults = 0;
    for (size_t i = draft->instances_tried; i < instances.count && i < MOST_INSTANCES; i++) {
        if (instances.at[i]->size > LARGEST_INSTANCE || faults == MOST_FAULTS)
            break;
        faults += !hr_exam_ask(exam, draft, instances.at[i]);
        draft->instances_tried = i + 1;
    }
    return faults == 0;
}

static void explore_draft(hr_exam *exam, size_t index, void *user)
{
    const hr_learner *learner = exam->learner;
    hr_draft *draft = learner->live.at[index];
    struct explorer explorer = {.exam = exam, .draft = draft, .pool = exam->scratch};
    (void)user;
    if (learner->effort.lavish && !try_instances(exam, draft))
        return;
    find_gaps(&explorer);
    explorer.hash = hr_hash_mix(explorer.hash, draft->slots.count);
    size_t from = explorer.hash == draft->explored ? draft->items_tried : 0;
    if (explorer.hash == draft->explored && from == learner->items.count)
        return;
    draft->explored = explorer.hash;
    draft->items_tried = learner->items.count;

    /* Wildcards first: with one, every other name would be news. */
    size_t findings = exam->findings.count;
    hr_nodes unknown = hr_unknown_items(learner, draft, explorer.pool);
    try_items(&explorer, &unknown, 0);
    if (exam->findings.count > findings) {
        draft->explored = 0;
        return;
    }
    HR_EACH (i, &draft->sites) {
        const hr_site *site = &draft->sites.at[i];
        if (hr_is_unknown(hr_site_item(draft, site)->name)) {
            hr_names names =
                hr_known_names(learner, draft, explorer.pool, hr_site_item(draft, site)->kind);
            try_exceptions(&explorer, site, &names);
        }
    }
    hr_nodes local = hr_local_items(exam, draft, explorer.pool);
    try_items(&explorer, &local, 0);
    try_items(&explorer, &learner->items, from);
}

bool hr_explore(hr_learner *learner)
{
    hr_gather_items(learner);
    return hr_examine(learner, learner->live.count, explore_draft, NULL, true).changed;
}
