/* SPDX-License-Identifier: MIT */
/* Finding the common subsets of a family of sets, greedily: the two members that meet most often
 * become a group, together with all that are there whenever those two are. A group is a member
 * like any other, so groups nest. */
#include "model/outline/outline.h"

#include "model/rewrite.h"

enum {
    MAX_NESTING = 48 /* of groups, since writers recurse on them */
};

struct member {
    hr_piece *piece;
    HR_VEC(size_t) sets; /* that hold it */
    size_t bound;        /* no other member shares more sets with it */
    size_t nesting;
    size_t tally, tallied; /* a count, and the round in which it was begun */
    bool leaving;
};

typedef HR_VEC(struct member *) member_list;

struct family {
    hr_pool *pool;
    hr_outline *outline;
    hr_pattern_kind kind;
    member_list members;
    member_list *sets;
    bool *chosen; /* by set */
    size_t round;
};

static void count_member(const struct family *family, struct member *member)
{
    member->tally = member->tallied == family->round ? member->tally + 1 : 1;
    member->tallied = family->round;
}

/* The member that shares most sets with this one, with their number as its tally; or NULL. */
static struct member *best_partner(struct family *family, const struct member *member)
{
    struct member *best = NULL;
    family->round++;
    HR_EACH (i, &member->sets) {
        const member_list *set = &family->sets[member->sets.at[i]];
        HR_EACH (j, set) {
            struct member *other = set->at[j];
            if (other == member || other->nesting >= MAX_NESTING)
                continue;
            count_member(family, other);
            if (!best || other->tally > best->tally)
                best = other;
        }
    }
    return best;
}

/* Marks the sets that hold both members as chosen, and lists them in `group`. */
static void choose_sets(struct family *family, const struct member *a, const struct member *b,
                        struct member *group)
{
    family->round++;
    for (size_t i = 0, j = 0; i < a->sets.count; i++) {
        size_t index = a->sets.at[i];
        while (j < b->sets.count && b->sets.at[j] < index)
            j++;
        if (j == b->sets.count || b->sets.at[j] != index)
            continue;
        family->chosen[index] = true;
        HR_PUSH(family->pool, &group->sets, index);
        HR_EACH (k, &family->sets[index])
            count_member(family, family->sets[index].at[k]);
    }
}

static void leave_chosen_sets(const struct family *family, struct member *member)
{
    size_t kept = 0;
    HR_EACH (i, &member->sets)
        if (!family->chosen[member->sets.at[i]])
            member->sets.at[kept++] = member->sets.at[i];
    member->sets.count = kept;
    member->bound = member->bound < kept ? member->bound : kept;
}

static void make_group(struct family *family, const struct member *a, const struct member *b)
{
    hr_pool *pool = family->pool;
    struct member *group = HR_NEW(pool, struct member);
    choose_sets(family, a, b, group);
    group->piece = HR_NEW(pool, hr_piece);
    group->piece->id = family->outline->piece_count++;
    group->bound = group->sets.count;

    hr_pattern_list patterns = {0};
    const member_list *first = &family->sets[group->sets.at[0]];
    HR_EACH (i, first) {
        struct member *member = first->at[i];
        member->leaving = member->tally == group->sets.count && member->nesting < MAX_NESTING;
        if (!member->leaving)
            continue;
        HR_PUSH(pool, &group->piece->parts, member->piece);
        HR_PUSH(pool, &patterns, member->piece->pattern);
        group->nesting = member->nesting < group->nesting ? group->nesting : member->nesting + 1;
        leave_chosen_sets(family, member);
    }
    group->piece->pattern = hr_pattern_arrange(pool, family->outline->model, family->outline->store,
                                               family->kind, &patterns);
    for (size_t i = group->sets.count; i-- > 0;) {
        member_list *set = &family->sets[group->sets.at[i]];
        size_t kept = 0;
        HR_EACH (j, set)
            if (!set->at[j]->leaving || set->at[j]->tally != group->sets.count)
                set->at[kept++] = set->at[j];
        set->at[kept] = group;
        set->count = kept + 1;
        family->chosen[group->sets.at[i]] = false;
    }
    HR_PUSH(pool, &family->members, group);
}

/* Groups every pair that meets in `level` sets. Returns the next level at which one might. */
static size_t group_level(struct family *family, size_t level)
{
    size_t next = 0;
    HR_EACH (i, &family->members) {
        struct member *member = family->members.at[i];
        while (member->bound >= level && member->nesting < MAX_NESTING) {
            const struct member *partner = best_partner(family, member);
            member->bound = partner ? partner->tally : 0;
            if (member->bound >= level)
                make_group(family, member, partner);
        }
        if (member->bound < level && member->bound > next)
            next = member->bound;
    }
    return next;
}

void hr_outline_share(hr_pool *pool, hr_outline *outline, const hr_pieces *sets)
{
    if (sets->count < 2)
        return;
    struct family family = {.pool = pool,
                            .outline = outline,
                            .kind = sets->at[0]->pattern->kind,
                            .sets = HR_ARRAY(pool, member_list, sets->count),
                            .chosen = HR_ARRAY(pool, bool, sets->count)};
    struct member **by_piece = HR_ARRAY(pool, struct member *, outline->piece_count);
    HR_EACH (i, sets) {
        HR_EACH (j, &sets->at[i]->parts) {
            hr_piece *part = sets->at[i]->parts.at[j];
            if (!by_piece[part->id]) {
                by_piece[part->id] = HR_NEW(pool, struct member);
                by_piece[part->id]->piece = part;
                HR_PUSH(pool, &family.members, by_piece[part->id]);
            }
            by_piece[part->id]->bound++;
            HR_PUSH(pool, &by_piece[part->id]->sets, i);
            HR_PUSH(pool, &family.sets[i], by_piece[part->id]);
        }
    }
    for (size_t level = sets->count; level >= 2;)
        level = group_level(&family, level);
    HR_EACH (i, sets) {
        sets->at[i]->parts.count = family.sets[i].count;
        HR_EACH (j, &family.sets[i])
            sets->at[i]->parts.at[j] = family.sets[i].at[j]->piece;
    }
}
