/* SPDX-License-Identifier: MIT */
/* Sequence and interleave distribute over choice, so every step here keeps the language. */
#include "model/simplify.h"

#include "base/hash.h"

#include <string.h>

enum {
    MAX_DEPTH = 24,       /* of choices made inside one another, which keeps patterns shallow */
    WORTHWHILE_LEAVES = 8 /* what a step must save if it makes the choice harder to read */
};

/* The ways to see a branch as pieces, one of which can be taken out. */
enum view {
    ATTRIBUTES,
    INTERLEAVED,
    PREFIX,
    SUFFIX,
    VIEWS
};

struct branch {
    hr_pattern_list attributes;
    const hr_pattern *children;
};

typedef HR_VEC(struct branch) branch_list;

static struct branch open_branch(hr_simplifier *simplifier, const hr_pattern *pattern)
{
    struct branch branch = {0};
    branch.children = hr_pattern_split(simplifier->pool, simplifier->model->patterns, pattern,
                                       &branch.attributes);
    return branch;
}

static const hr_pattern *close_branch(hr_simplifier *simplifier, struct branch *branch)
{
    HR_PUSH(simplifier->pool, &branch->attributes, branch->children);
    return hr_simple_join(simplifier, HR_SEQUENCE, &branch->attributes);
}

static hr_pattern_list pieces(hr_pool *pool, const struct branch *branch, enum view view)
{
    hr_pattern_list list = {0};
    if (view == ATTRIBUTES)
        return branch->attributes;
    hr_pattern_parts(pool, branch->children, view == INTERLEAVED ? HR_INTERLEAVE : HR_SEQUENCE,
                     &list);
    if (view != INTERLEAVED && list.count) {
        list.at[0] = list.at[view == PREFIX ? 0 : list.count - 1];
        list.count = 1;
    }
    return list;
}

static bool remove_part(hr_pattern_list *list, const hr_pattern *part)
{
    HR_EACH (i, list) {
        if (list->at[i] == part) {
            memmove(&list->at[i], &list->at[i + 1], (--list->count - i) * sizeof *list->at);
            return true;
        }
    }
    return false;
}

static bool has_piece(hr_pool *pool, const struct branch *branch, enum view view,
                      const hr_pattern *piece)
{
    hr_pattern_list list = pieces(pool, branch, view);
    HR_EACH (i, &list)
        if (list.at[i] == piece)
            return true;
    return false;
}

static void take_piece(hr_simplifier *simplifier, struct branch *branch, enum view view,
                       const hr_pattern *piece)
{
    if (view == ATTRIBUTES) {
        remove_part(&branch->attributes, piece);
        return;
    }
    hr_pattern_kind kind = view == INTERLEAVED ? HR_INTERLEAVE : HR_SEQUENCE;
    hr_pattern_list list = {0};
    hr_pattern_parts(simplifier->pool, branch->children, kind, &list);
    if (view == SUFFIX)
        list.count--;
    else
        remove_part(&list, piece);
    branch->children = hr_pattern_join(simplifier->model->patterns, kind, list.at, list.count);
}

/* Takes a piece out of all the branches if they all have it, and returns it. */
static const hr_pattern *take_common(hr_simplifier *simplifier, branch_list *branches,
                                     enum view view)
{
    if (branches->count < 2)
        return NULL;
    hr_pattern_list candidates = pieces(simplifier->pool, &branches->at[0], view);
    HR_EACH (i, &candidates) {
        const hr_pattern *piece = candidates.at[i];
        size_t have = 1;
        while (have < branches->count &&
               has_piece(simplifier->pool, &branches->at[have], view, piece))
            have++;
        if (have < branches->count)
            continue;
        HR_EACH (j, branches)
            take_piece(simplifier, &branches->at[j], view, piece);
        return piece;
    }
    return NULL;
}

/* The choice with everything that all its branches share taken out, or NULL if that is nothing. */
static const hr_pattern *factor_all(hr_simplifier *simplifier, const hr_pattern_list *patterns)
{
    hr_pool *pool = simplifier->pool;
    branch_list branches = {0};
    HR_EACH (i, patterns)
        HR_PUSH(pool, &branches, open_branch(simplifier, patterns->at[i]));
    hr_pattern_list common[VIEWS] = {{0}}, rests = {0};
    size_t taken = 0;
    for (enum view view = 0; view < VIEWS; view++)
        for (const hr_pattern *piece; (piece = take_common(simplifier, &branches, view)); taken++)
            HR_PUSH(pool, &common[view], piece);
    if (!taken)
        return NULL;
    HR_EACH (i, &branches)
        HR_PUSH(pool, &rests, close_branch(simplifier, &branches.at[i]));
    HR_PUSH(pool, &common[PREFIX], hr_factor_choice(simplifier, &rests));
    for (size_t i = common[SUFFIX].count; i-- > 0;)
        HR_PUSH(pool, &common[PREFIX], common[SUFFIX].at[i]);
    HR_PUSH(pool, &common[INTERLEAVED], hr_simple_join(simplifier, HR_SEQUENCE, &common[PREFIX]));
    HR_PUSH(pool, &common[ATTRIBUTES],
            hr_simple_join(simplifier, HR_INTERLEAVE, &common[INTERLEAVED]));
    return hr_simple_join(simplifier, HR_SEQUENCE, &common[ATTRIBUTES]);
}

/* Two values, or two attributes of one name, as one leaf. */
static const hr_pattern *unite_leaves(hr_simplifier *simplifier, const hr_pattern *a,
                                      const hr_pattern *b)
{
    hr_model *model = simplifier->model;
    if (a->kind == HR_VALUE) {
        const hr_value *value = hr_values_united(simplifier->pool, model->values.at[a->index],
                                                 model->values.at[b->index]);
        return hr_pattern_leaf(model->patterns, HR_VALUE, hr_model_add_value(model, value));
    }
    hr_attribute x = model->attributes.at[a->index], y = model->attributes.at[b->index];
    const hr_value *value =
        hr_values_united(simplifier->pool, model->values.at[x.value], model->values.at[y.value]);
    return hr_pattern_leaf(model->patterns, HR_ATTRIBUTE,
                           hr_model_add_attribute_like(model, &x, value));
}

static hr_pattern_list merge_leaves(hr_simplifier *simplifier, const hr_pattern *choice)
{
    hr_pattern_list merged = {HR_ARRAY(simplifier->pool, const hr_pattern *, choice->count), 0,
                              choice->count};
    hr_map places = {0};
    HR_EACH (i, choice) {
        const hr_pattern *part = choice->parts[i];
        if (part->kind == HR_VALUE || part->kind == HR_ATTRIBUTE) {
            uint64_t key =
                part->kind == HR_VALUE
                    ? 0
                    : hr_hash_mix(1, hr_name_class_hash(
                                         &simplifier->model->attributes.at[part->index].names));
            hr_slot *place = hr_map_slot(simplifier->pool, &places, key);
            if (place->number) {
                const hr_pattern **known = &merged.at[place->number - 1];
                *known = unite_leaves(simplifier, *known, part);
                continue;
            }
            place->number = merged.count + 1;
        }
        HR_PUSH(simplifier->pool, &merged, part);
    }
    return merged;
}

static size_t leaf_count(const hr_pattern *pattern)
{
    size_t count = pattern->count == 0;
    HR_EACH (i, pattern)
        count += leaf_count(pattern->parts[i]);
    return count;
}

/* Branches that could be factored together, and what that would save. */
struct team {
    HR_VEC(size_t) members;
    size_t saving;
};

struct teams {
    hr_pool *pool;
    hr_map by_key;
    hr_map wholes; /* the hash of each branch */
    HR_VEC(struct team *) all;
};

static void enlist(struct teams *teams, uint64_t key, size_t branch, size_t saving)
{
    struct team *team = hr_map_get(&teams->by_key, key);
    if (!team) {
        team = HR_NEW(teams->pool, struct team);
        hr_map_slot(teams->pool, &teams->by_key, key)->pointer = team;
        HR_PUSH(teams->pool, &teams->all, team);
    } else if (team->members.at[team->members.count - 1] == branch) {
        return;
    } else {
        team->saving += saving;
    }
    HR_PUSH(teams->pool, &team->members, branch);
}

/* A sum, so that one attribute can be taken out of it. */
static uint64_t branch_hash(const struct branch *branch)
{
    uint64_t hash = hr_hash_mix(1, branch->children->id);
    HR_EACH (i, &branch->attributes)
        hash += hr_hash_mix(2, branch->attributes.at[i]->id);
    return hash;
}

/* Teams of branches that differ only in one attribute's value or presence. */
static void enlist_twins(hr_simplifier *simplifier, struct teams *teams,
                         const struct branch *branch, size_t index)
{
    uint64_t whole = branch_hash(branch);
    enlist(teams, whole, index, WORTHWHILE_LEAVES);
    if (branch->attributes.count + (branch->children->kind != HR_EMPTY) < 2)
        return;
    HR_EACH (i, &branch->attributes) {
        const hr_pattern *part = branch->attributes.at[i];
        uint64_t rest = whole - hr_hash_mix(2, part->id);
        const hr_pattern *leaf = part->kind == HR_REPEAT ? part->parts[0] : part;
        if (leaf->kind != HR_ATTRIBUTE)
            continue;
        const hr_name_class *names = &simplifier->model->attributes.at[leaf->index].names;
        enlist(teams, hr_hash_mix(rest, hr_name_class_hash(names)), index, WORTHWHILE_LEAVES + 1);
        if (hr_map_find(&teams->wholes, rest))
            enlist(teams, rest, index, WORTHWHILE_LEAVES);
    }
}

/* Teams of branches that share a piece. */
static void enlist_sharers(hr_simplifier *simplifier, struct teams *teams,
                           const struct branch *branch, size_t index)
{
    for (enum view view = 0; view < VIEWS; view++) {
        hr_pattern_list list = pieces(simplifier->pool, branch, view);
        /* A shared beginning also makes the choice deterministic. */
        bool always = view == PREFIX && !branch->attributes.count;
        HR_EACH (i, &list)
            enlist(teams, hr_hash_mix(view, list.at[i]->id), index,
                   always ? WORTHWHILE_LEAVES : leaf_count(list.at[i]));
    }
}

static int compare_teams(const void *a, const void *b)
{
    const struct team *x = *(const struct team *const *)a, *y = *(const struct team *const *)b;
    if (x->saving != y->saving)
        return x->saving < y->saving ? 1 : -1;
    for (size_t i = 0; i < x->members.count && i < y->members.count; i++)
        if (x->members.at[i] != y->members.at[i])
            return x->members.at[i] < y->members.at[i] ? -1 : 1;
    return (x->members.count < y->members.count) - (x->members.count > y->members.count);
}

/* Replaces each worthwhile team by one branch. Returns whether there was one. */
static bool factor_teams(hr_simplifier *simplifier, hr_pattern_list *branches, bool twins)
{
    struct teams teams = {.pool = simplifier->pool};
    branch_list opened = {0};
    HR_EACH (i, branches) {
        HR_PUSH(teams.pool, &opened, open_branch(simplifier, branches->at[i]));
        hr_map_add(teams.pool, &teams.wholes, branch_hash(&opened.at[i]));
    }
    HR_EACH (i, &opened)
        (twins ? enlist_twins : enlist_sharers)(simplifier, &teams, &opened.at[i], i);
    hr_sort(teams.all.at, teams.all.count, sizeof *teams.all.at, compare_teams);
    hr_pattern_list result = {0};
    bool *used = HR_ARRAY(simplifier->pool, bool, branches->count);
    for (size_t i = 0; i < teams.all.count && teams.all.at[i]->saving >= WORTHWHILE_LEAVES; i++) {
        const struct team *team = teams.all.at[i];
        hr_pattern_list members = {0};
        HR_EACH (j, &team->members)
            if (!used[team->members.at[j]])
                HR_PUSH(simplifier->pool, &members, branches->at[team->members.at[j]]);
        const hr_pattern *joined = members.count > 1 ? factor_all(simplifier, &members) : NULL;
        if (!joined)
            continue;
        HR_PUSH(simplifier->pool, &result, joined);
        HR_EACH (j, &team->members)
            used[team->members.at[j]] = true;
    }
    if (!result.count)
        return false;
    HR_EACH (i, branches)
        if (!used[i])
            HR_PUSH(simplifier->pool, &result, branches->at[i]);
    *branches = result;
    return true;
}

static bool has_compound_part(const hr_pattern *pattern)
{
    HR_EACH (i, pattern)
        if (pattern->parts[i]->count)
            return true;
    return false;
}

static const hr_pattern *factor(hr_simplifier *simplifier, const hr_pattern *choice)
{
    hr_pattern_list branches = merge_leaves(simplifier, choice);
    if (has_compound_part(choice) && simplifier->depth < MAX_DEPTH) {
        const hr_pattern *whole = factor_all(simplifier, &branches);
        if (whole)
            return whole;
        if ((choice->has_attributes && factor_teams(simplifier, &branches, true)) ||
            factor_teams(simplifier, &branches, false))
            return hr_factor_choice(simplifier, &branches);
    }
    return hr_pattern_arrange(simplifier->pool, simplifier->model, simplifier->model->patterns,
                              HR_CHOICE, &branches);
}

const hr_pattern *hr_factor_choice(hr_simplifier *simplifier, const hr_pattern_list *branches)
{
    hr_patterns *store = simplifier->model->patterns;
    const hr_pattern *whole =
        hr_pattern_arrange(simplifier->pool, simplifier->model, store, HR_CHOICE, branches);
    bool optional = whole->kind == HR_REPEAT && whole->max == 1;
    const hr_pattern *choice = optional ? whole->parts[0] : whole;
    if (choice->kind != HR_CHOICE)
        return whole;
    simplifier->depth++;
    choice = factor(simplifier, choice);
    simplifier->depth--;
    return hr_repeat(store, choice, !optional, 1);
}
