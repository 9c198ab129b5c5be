/* SPDX-License-Identifier: MIT */
/* Finding the schema's groups again. A pattern store flattens, so a group that was part of a larger
 * choice or set of attributes is a subset of it, and one that was part of a sequence is a run. */
#include "model/outline/outline.h"

#include "model/rewrite.h"

struct candidate {
    hr_piece *group;
    hr_pieces members; /* as they were before any group was found in it */
    size_t order;
};

typedef HR_VEC(const struct candidate *) candidate_list;

static bool is_ordered(const hr_piece *piece)
{
    return piece->pattern->kind == HR_SEQUENCE && !hr_pattern_only_attributes(piece->pattern);
}

static int larger_first(const void *a, const void *b)
{
    const struct candidate *x = *(const struct candidate *const *)a,
                           *y = *(const struct candidate *const *)b;
    if (x->members.count != y->members.count)
        return x->members.count > y->members.count ? -1 : 1;
    return (x->order > y->order) - (x->order < y->order);
}

/* `places` has, by piece, one more than its place in the whole. Parts that a group took are NULL.
 */
static void take_subset(hr_piece *whole, const hr_map *places, const struct candidate *candidate)
{
    HR_EACH (i, &candidate->members) {
        const hr_slot *place = hr_map_find(places, candidate->members.at[i]->id);
        if (!place || whole->parts.at[place->number - 1] != candidate->members.at[i])
            return;
    }
    HR_EACH (i, &candidate->members)
        whole->parts.at[hr_map_find(places, candidate->members.at[i]->id)->number - 1] =
            i ? NULL : candidate->group;
}

static void take_runs(hr_piece *whole, const struct candidate *candidate)
{
    size_t count = candidate->members.count;
    for (size_t at = 0; at + count <= whole->parts.count; at++) {
        size_t same = 0;
        while (same < count && whole->parts.at[at + same] == candidate->members.at[same])
            same++;
        for (size_t i = 0; same == count && i < count; i++)
            whole->parts.at[at + i] = i ? NULL : candidate->group;
    }
}

static void find_in(hr_pool *pool, const hr_map *by_first, hr_piece *whole)
{
    candidate_list candidates = {0};
    hr_map places = {0};
    bool twins = false;
    HR_EACH (i, &whole->parts) {
        const candidate_list *list = hr_map_get(by_first, whole->parts.at[i]->id);
        hr_slot *place = hr_map_slot(pool, &places, whole->parts.at[i]->id);
        twins |= place->number != 0;
        for (size_t j = 0; list && !place->number && j < list->count; j++)
            if (list->at[j]->group->pattern->kind == whole->pattern->kind &&
                list->at[j]->members.count < whole->parts.count)
                HR_PUSH(pool, &candidates, list->at[j]);
        place->number = i + 1;
    }
    hr_sort(candidates.at, candidates.count, sizeof *candidates.at, larger_first);
    HR_EACH (i, &candidates) {
        if (is_ordered(whole))
            take_runs(whole, candidates.at[i]);
        else if (!twins)
            take_subset(whole, &places, candidates.at[i]);
    }
    size_t kept = 0;
    HR_EACH (i, &whole->parts)
        if (whole->parts.at[i])
            whole->parts.at[kept++] = whole->parts.at[i];
    whole->parts.count = kept;
}

void hr_outline_find_groups(hr_pool *parent, const hr_pieces *groups, const hr_pieces *wholes)
{
    hr_pool *pool = hr_pool_new(parent);
    hr_map by_first = {0};
    HR_EACH (i, groups) {
        hr_piece *group = groups->at[i];
        if (group->parts.count < 2)
            continue;
        struct candidate *candidate = HR_NEW(pool, struct candidate);
        *candidate = (struct candidate){group, group->parts, i};
        candidate->members.at =
            hr_copy(pool, group->parts.at, group->parts.count, sizeof(hr_piece *));
        hr_slot *slot = hr_map_slot(pool, &by_first, group->parts.at[0]->id);
        candidate_list *list = slot->pointer =
            slot->pointer ? slot->pointer : HR_NEW(pool, candidate_list);
        HR_PUSH(pool, list, candidate);
    }
    for (size_t i = 0; by_first.count + by_first.has_zero > 0 && i < wholes->count; i++)
        find_in(pool, &by_first, wholes->at[i]);
    hr_pool_free(pool);
}
