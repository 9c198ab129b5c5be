/* SPDX-License-Identifier: MIT */
/* Sorting paths into groups, each of which becomes one key. */
#include "infer/identity/pass.h"

#include <assert.h>

enum {
    ANCHORS_OF_A_NAME = 4
};

struct joiner {
    hr_identity *identity;
    hr_pool *pool, *scratch;
    /* The groups that others are tested against: the unique ones, and the first few of each name,
     * since paths that never repeat may still clash with each other. */
    HR_VEC(hr_id_group *) anchors;
    hr_map anchored; /* how many there are of each name */
    hr_map doubted;  /* names of attributes that some path showed to be no key, or another key */
};

static uint64_t pair_hash(const hr_id_group *a, const hr_id_group *b)
{
    return a->number < b->number ? hr_hash_mix(a->number, b->number)
                                 : hr_hash_mix(b->number, a->number);
}

static bool are_apart(const hr_identity *identity, const hr_id_group *a, const hr_id_group *b)
{
    return hr_map_find(&identity->apart, pair_hash(a, b)) != NULL;
}

static void widen_reach(hr_id_reach *reach, const hr_id_reach *more)
{
    reach->mixed |= more->mixed ||
                    (reach->narrow && more->narrow && !hr_name_equal(reach->narrow, more->narrow));
    reach->spread |= more->spread;
    if (!reach->narrow)
        reach->narrow = more->narrow;
    if (!reach->wide)
        reach->wide = more->wide;
}

static hr_id_group *start_group(hr_identity *identity, hr_id_path *path)
{
    hr_id_group *group = HR_NEW(identity->pool, hr_id_group);
    group->number = identity->groups.count;
    group->unique = path->unique;
    group->reach = path->reach;
    HR_PUSH(identity->pool, &group->members, path);
    HR_PUSH(identity->pool, &identity->groups, group);
    return path->group = group;
}

static void merge_groups(struct joiner *joiner, hr_id_group *gone, hr_id_group *kept)
{
    assert(gone != kept);
    hr_identity *identity = joiner->identity;
    HR_EACH (i, &gone->members) {
        gone->members.at[i]->group = kept;
        HR_PUSH(identity->pool, &kept->members, gone->members.at[i]);
    }
    gone->members.count = 0;
    kept->unique = true;
    widen_reach(&kept->reach, &gone->reach);
    HR_EACH (i, &joiner->anchors)
        if (are_apart(identity, gone, joiner->anchors.at[i]))
            hr_map_add(identity->pool, &identity->apart, pair_hash(kept, joiner->anchors.at[i]));
}

static bool has_namesake(const hr_id_group *group, const hr_id_path *path)
{
    HR_EACH (i, &group->members) {
        const hr_id_path *member = group->members.at[i];
        if (path->field.attribute ? hr_name_equal(member->field.attribute, path->field.attribute)
                                  : member->tail == path->tail)
            return true;
    }
    return false;
}

static uint64_t name_hash(const hr_id_path *path)
{
    const hr_field *field = &path->field;
    return hr_id_field_hash(NULL, field->attribute ? NULL : field->element, field->attribute);
}

static bool can_join(const hr_id_path *path)
{
    return path->witness && !path->repeats && !path->joint && (path->unique || !path->link);
}

static bool is_worth_meeting(const struct joiner *joiner, const hr_id_path *path,
                             const hr_id_group *group)
{
    const hr_id_group *own = path->group;
    if (group == own || are_apart(joiner->identity, own, group))
        return false;
    if (!hr_name_equal(own->reach.wide, group->reach.wide) &&
        !(own->reach.narrow && hr_name_equal(own->reach.narrow, group->reach.narrow)))
        return false;
    if (group->unique && (own->unique || path->named || joiner->identity->effort->undecided_keys))
        return true;
    return path->field.attribute && has_namesake(group, path) &&
           (group->unique || (joiner->identity->effort->undecided_keys &&
                              !hr_map_find(&joiner->doubted, name_hash(path))));
}

static bool is_among_siblings(const hr_id_group *group)
{
    return group->unique && group->reach.wide && !group->reach.spread;
}

/* A rule that holds among siblings under two parents is one rule, with nothing to test. */
static bool is_same_rule(const hr_id_path *path, const hr_id_group *group)
{
    if (group == path->group || path->group->members.count > 1 || !is_among_siblings(path->group) ||
        !is_among_siblings(group) || path->named)
        return false;
    HR_EACH (i, &group->members)
        if (group->members.at[i]->tail != path->tail || group->members.at[i]->named)
            return false;
    return true;
}

static void meet_groups(struct joiner *joiner, hr_id_path *path, bool adopt)
{
    hr_identity *identity = joiner->identity;
    HR_EACH (i, &joiner->anchors) {
        hr_id_group *group = joiner->anchors.at[i];
        if (!group->members.count)
            continue;
        if (adopt && is_same_rule(path, group))
            merge_groups(joiner, path->group, group);
        if (!is_worth_meeting(joiner, path, group))
            continue;
        hr_pool_clear(joiner->scratch);
        hr_id_meeting meeting = hr_id_meet(identity, joiner->scratch, path, group);
        bool namesake = has_namesake(group, path);
        if (meeting.outcome == HR_ID_APART) {
            hr_map_add(identity->pool, &identity->apart, pair_hash(path->group, group));
            path->group->parted = group->parted = true;
            if (namesake)
                hr_map_add(joiner->pool, &joiner->doubted, name_hash(path));
        } else if (meeting.outcome == HR_ID_CLASH) {
            merge_groups(joiner, path->group, group);
            widen_reach(&path->group->reach, &meeting.reach);
        } else if (adopt && namesake && group->unique &&
                   hr_name_equal(path->group->reach.wide, group->reach.wide) &&
                   !hr_map_find(&joiner->doubted, name_hash(path))) {
            /* They could not be brought together, and nothing speaks against one key. */
            merge_groups(joiner, path->group, group);
        }
    }
}

static void offer_anchor(struct joiner *joiner, hr_id_group *group)
{
    if (!group->members.count || !can_join(group->members.at[0]))
        return;
    hr_slot *namesakes =
        hr_map_slot(joiner->pool, &joiner->anchored, name_hash(group->members.at[0]));
    if (group->unique || namesakes->number++ < ANCHORS_OF_A_NAME)
        HR_PUSH(joiner->pool, &joiner->anchors, group);
}

static void start_groups(struct joiner *joiner, bool unique)
{
    hr_identity *identity = joiner->identity;
    HR_EACH (i, &identity->paths) {
        hr_id_path *path = identity->paths.at[i];
        if (path->group || !path->witness || path->unique != unique ||
            !(can_join(path) || path->named || path->joint))
            continue;
        hr_id_group *own = start_group(identity, path);
        if (can_join(path))
            meet_groups(joiner, path, false);
        offer_anchor(joiner, own);
    }
}

static bool is_doubtful(const struct joiner *joiner, const hr_id_path *path)
{
    for (size_t i = 0; path->group && i < joiner->anchors.count; i++)
        if (are_apart(joiner->identity, path->group, joiner->anchors.at[i]) &&
            has_namesake(joiner->anchors.at[i], path))
            return true;
    return path->repeats;
}

void hr_id_join(hr_id_pass *pass)
{
    hr_identity *identity = pass->identity;
    struct joiner joiner = {
        .identity = identity, .pool = pass->pool, .scratch = hr_pool_new(pass->pool)};
    HR_EACH (i, &identity->groups)
        offer_anchor(&joiner, identity->groups.at[i]);
    HR_EACH (i, &identity->paths)
        if (is_doubtful(&joiner, identity->paths.at[i]))
            hr_map_add(pass->pool, &joiner.doubted, name_hash(identity->paths.at[i]));
    start_groups(&joiner, true);
    start_groups(&joiner, false);
    /* The groups have grown since the first paths met them. */
    HR_EACH (i, &identity->paths)
        if (identity->paths.at[i]->group && can_join(identity->paths.at[i]))
            meet_groups(&joiner, identity->paths.at[i], true);
    hr_pool_free(joiner.scratch);
}
