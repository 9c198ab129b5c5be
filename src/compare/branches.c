/* SPDX-License-Identifier: MIT */
/* Choices: their branches, and what those have in common. */
#include "compare/contents.h"

void hr_branches_of(hr_contents *contents, const hr_pattern *pattern, hr_pattern_list *branches)
{
    bool option = pattern->kind == HR_REPEAT && pattern->max == 1;
    if (option)
        HR_PUSH(contents->pool, branches, hr_empty(contents->store));
    if (!option && pattern->kind != HR_CHOICE) {
        HR_PUSH(contents->pool, branches, pattern);
        return;
    }
    HR_EACH (i, pattern)
        hr_branches_of(contents, pattern->parts[i], branches);
}

static hr_pattern_list parts_as(hr_contents *contents, const hr_pattern *pattern,
                                hr_pattern_kind kind)
{
    size_t count = pattern->kind == kind ? pattern->count : 1;
    const hr_pattern *const *parts = pattern->kind == kind ? pattern->parts : &pattern;
    return (hr_pattern_list){hr_copy(contents->pool, parts, count, sizeof *parts), count, count};
}

enum side {
    FRONT,
    BACK,
    ANYWHERE
};

/* Where the part stands in the list, if it may be taken from there; otherwise the list's length. */
static size_t find_part(const hr_pattern_list *parts, const hr_pattern *part, enum side side)
{
    for (size_t i = side == BACK && parts->count ? parts->count - 1 : 0;
         i < parts->count && (side != FRONT || i == 0); i++)
        if (parts->at[i] == part)
            return i;
    return parts->count;
}

static bool take_from_all(hr_pattern_list *lists, size_t count, const hr_pattern *part,
                          enum side side)
{
    for (size_t i = 0; i < count; i++)
        if (find_part(&lists[i], part, side) == lists[i].count)
            return false;
    for (size_t i = 0; i < count; i++) {
        size_t at = find_part(&lists[i], part, side);
        for (lists[i].count--; at < lists[i].count; at++)
            lists[i].at[at] = lists[i].at[at + 1];
    }
    return true;
}

/* NULL if the branches share nothing on that side. */
static const hr_pattern *factor_side(hr_contents *contents, const hr_pattern_list *branches,
                                     enum side side)
{
    hr_pattern_kind kind = side == ANYWHERE ? HR_INTERLEAVE : HR_SEQUENCE;
    hr_pattern_list *lists = HR_ARRAY(contents->pool, hr_pattern_list, branches->count);
    HR_EACH (i, branches)
        lists[i] = parts_as(contents, branches->at[i], kind);
    hr_pattern_list first = parts_as(contents, branches->at[0], kind), rests = {0};
    const hr_pattern *shared = hr_empty(contents->store);
    HR_EACH (i, &first) {
        const hr_pattern *part = first.at[side == BACK ? first.count - 1 - i : i];
        if (take_from_all(lists, branches->count, part, side))
            shared = hr_pattern_pair(contents->store, kind, side == BACK ? part : shared,
                                     side == BACK ? shared : part);
        else if (side != ANYWHERE)
            break;
    }
    if (shared->kind == HR_EMPTY)
        return NULL;
    HR_EACH (i, branches)
        HR_PUSH(contents->pool, &rests,
                hr_contents_join(contents, kind, lists[i].at, lists[i].count));
    const hr_pattern *rest = hr_contents_join(contents, HR_CHOICE, rests.at, rests.count);
    const hr_pattern *parts[] = {side == BACK ? rest : shared, side == BACK ? shared : rest};
    return hr_contents_join(contents, kind, parts, 2);
}

const hr_pattern *hr_factor_branches(hr_contents *contents, const hr_pattern_list *branches)
{
    const hr_pattern *factored = NULL;
    for (int side = ANYWHERE; side >= FRONT && branches->count > 1 && !factored; side--)
        factored = factor_side(contents, branches, (enum side)side);
    return factored ? factored
                    : hr_contents_join(contents, HR_CHOICE, branches->at, branches->count);
}
