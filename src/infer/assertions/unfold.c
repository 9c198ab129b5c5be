/* SPDX-License-Identifier: MIT */
/* The automaton is made by the subset construction, as far as the grammar reaches. */
#include "infer/assertions/unfold.h"

#include "base/hash.h"
#include "model/copy.h"

enum {
    MOST_RULES = 60000
};

/* That the steps of an alternative before `next` are matched. */
struct item {
    const hr_alternative *alternative;
    size_t next;
};

struct path_state {
    HR_VEC(struct item) items;
    hr_alternatives matched;
    uint64_t key;
};

struct unfolder {
    hr_pool *pool;
    hr_unfolding result;
    hr_map states, moves, rules;
    HR_VEC(const struct path_state *) state_of; /* by rule, from the product's first */
    const struct path_state *state;             /* of the parent whose content is being mapped */
    size_t parent;                              /* SIZE_MAX for the document */
};

size_t hr_add_rule_like(hr_model *model, size_t rule)
{
    hr_rule like = model->rules.at[rule];
    size_t index = hr_model_add_rule(model, &like.names);
    like.enforces.capacity = like.enforces.count; /* so that a push makes a copy */
    model->rules.at[index] = like;
    return index;
}

static void add_item(hr_pool *pool, struct path_state *state, struct item item)
{
    const struct item *last = state->items.count ? &state->items.at[state->items.count - 1] : NULL;
    if (last && last->alternative == item.alternative && last->next == item.next)
        return;
    HR_PUSH(pool, &state->items, item);
    state->key = hr_hash_mix(hr_hash_mix(state->key, (uintptr_t)item.alternative), item.next);
    if (item.next == item.alternative->steps.count)
        HR_PUSH(pool, &state->matched, item.alternative);
}

static const struct path_state *move(struct unfolder *unfolder, const hr_name *name)
{
    const struct path_state *from = unfolder->state;
    uint64_t key = hr_hash_mix(from->key, name->hash);
    const struct path_state *known = hr_map_get(&unfolder->moves, key);
    if (known)
        return known;
    hr_pool *scratch = hr_pool_new(NULL);
    struct path_state to = {.key = unfolder->parent == SIZE_MAX ? 2 : 3};
    HR_EACH (i, &from->items) {
        struct item item = from->items.at[i];
        if (item.next == item.alternative->steps.count)
            continue;
        const hr_pattern_step *step = &item.alternative->steps.at[item.next];
        if (step->deep)
            add_item(scratch, &to, item);
        if (hr_location_takes(step->test, name))
            add_item(scratch, &to, (struct item){item.alternative, item.next + 1});
    }
    hr_pool *pool = unfolder->pool;
    if (!(known = hr_map_get(&unfolder->states, to.key))) {
        to.items.at = hr_copy(pool, to.items.at, to.items.count, sizeof *to.items.at);
        to.matched.at = hr_copy(pool, to.matched.at, to.matched.count, sizeof *to.matched.at);
        known = hr_copy(pool, &to, 1, sizeof to);
        hr_map_slot(pool, &unfolder->states, to.key)->constant = known;
    }
    hr_pool_free(scratch);
    hr_map_slot(pool, &unfolder->moves, key)->constant = known;
    return known;
}

/* The child keeps the grammar's rule. */
static const hr_pattern *leave_open(struct unfolder *unfolder, const hr_pattern *leaf)
{
    if (unfolder->parent != SIZE_MAX)
        unfolder->result.placements.at[unfolder->parent].is_open = true;
    HR_EACH (i, &unfolder->state->items) {
        struct item item = unfolder->state->items.at[i];
        if (item.next < item.alternative->steps.count)
            hr_map_add(unfolder->pool, &unfolder->result.unseen, (uintptr_t)item.alternative);
    }
    return leaf;
}

static const hr_pattern *place_child(void *user, const hr_pattern *leaf)
{
    struct unfolder *unfolder = user;
    hr_unfolding *result = &unfolder->result;
    hr_model *model = result->model;
    if (leaf->kind != HR_SYMBOL)
        return leaf;
    if (!model->rules.at[leaf->index].names.name)
        return leave_open(unfolder, leaf);
    const struct path_state *state = move(unfolder, model->rules.at[leaf->index].names.name);
    hr_slot *slot =
        hr_map_slot(unfolder->pool, &unfolder->rules, hr_hash_mix(state->key, leaf->index));
    if (!slot->number && model->rules.count - result->first >= MOST_RULES) {
        result->cut_short = true;
        return leave_open(unfolder, leaf);
    }
    if (!slot->number) {
        slot->number = hr_add_rule_like(model, leaf->index);
        HR_PUSH(unfolder->pool, &unfolder->state_of, state);
        HR_PUSH(unfolder->pool, &result->placements,
                (hr_placement){.origin = leaf->index,
                               .is_root = unfolder->parent == SIZE_MAX,
                               .matched = state->matched});
    }
    hr_index_list *parents = &result->placements.at[slot->number].parents;
    if (unfolder->parent != SIZE_MAX &&
        !(parents->count && parents->at[parents->count - 1] == unfolder->parent))
        HR_PUSH(unfolder->pool, parents, unfolder->parent);
    return hr_pattern_leaf(model->patterns, HR_SYMBOL, slot->number);
}

hr_unfolding hr_unfolding_make(hr_pool *pool, const hr_model *grammar,
                               const hr_alternatives *alternatives)
{
    hr_model *model = hr_model_copy(pool, grammar, &(hr_copy_options){0});
    struct path_state start = {.key = 1};
    struct unfolder unfolder = {
        .pool = pool,
        .result = {.pool = pool, .model = model, .first = model->rules.count},
        .state = &start,
        .parent = SIZE_MAX};
    HR_EACH (i, &model->rules)
        HR_PUSH(pool, &unfolder.result.placements, (hr_placement){.origin = i});
    HR_EACH (i, alternatives)
        add_item(pool, &start, (struct item){alternatives->at[i], 0});
    model->start = hr_pattern_map(model->patterns, model->start, place_child, &unfolder);
    HR_EACH (i, &unfolder.state_of) {
        unfolder.state = unfolder.state_of.at[i];
        unfolder.parent = unfolder.result.first + i;
        const hr_pattern *content = hr_pattern_map(
            model->patterns, model->rules.at[unfolder.parent].content, place_child, &unfolder);
        model->rules.at[unfolder.parent].content = content;
    }
    return unfolder.result;
}

/* Gives the value, or one more for each level, to the ancestors of the queued rules that lack one.
 */
static void spread(const hr_unfolding *unfolding, uint32_t *distances, hr_index_list *queue)
{
    HR_EACH (i, queue) {
        uint32_t own = distances[queue->at[i]];
        const hr_index_list *parents = &unfolding->placements.at[queue->at[i]].parents;
        HR_EACH (k, parents) {
            if (distances[parents->at[k]] != HR_UNREACHABLE)
                continue;
            distances[parents->at[k]] = own + (own != HR_BEHIND_WILDCARD);
            HR_PUSH(unfolding->pool, queue, parents->at[k]);
        }
    }
    queue->count = 0;
}

const uint32_t *hr_distances_to(hr_unfolding *unfolding, const hr_name *name)
{
    uint32_t *distances = hr_map_get(&unfolding->distances, name->hash);
    if (distances)
        return distances;
    distances = HR_ARRAY(unfolding->pool, uint32_t, unfolding->placements.count);
    hr_index_list queue = {0};
    HR_EACH (i, &unfolding->placements) {
        bool found = hr_name_equal(unfolding->model->rules.at[i].names.name, name);
        distances[i] = i < unfolding->first ? HR_BEHIND_WILDCARD : found ? 0 : HR_UNREACHABLE;
        if (!distances[i])
            HR_PUSH(unfolding->pool, &queue, i);
    }
    spread(unfolding, distances, &queue);
    HR_EACH (i, &unfolding->placements) {
        if (distances[i] == HR_UNREACHABLE && unfolding->placements.at[i].is_open) {
            distances[i] = HR_BEHIND_WILDCARD;
            HR_PUSH(unfolding->pool, &queue, i);
        }
    }
    spread(unfolding, distances, &queue);
    return hr_map_slot(unfolding->pool, &unfolding->distances, name->hash)->pointer = distances;
}
