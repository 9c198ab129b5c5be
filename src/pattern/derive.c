/* SPDX-License-Identifier: MIT */
#include "pattern/derive.h"

enum {
    MOST_COMPARED = 32 /* alternatives, each with each */
};

struct derivation {
    hr_patterns *store;
    bool attribute;
    hr_leaf_test *fits;
    void *user;
};

static const hr_pattern *derive(const struct derivation *by, const hr_pattern *pattern);

/* The sequence or interleave with the item taken by part `at`, which becomes `rest`. */
static const hr_pattern *after_part(const struct derivation *by, const hr_pattern *pattern,
                                    size_t at, const hr_pattern *rest)
{
    bool skips = pattern->kind == HR_SEQUENCE && !by->attribute;
    size_t height = hr_patterns_height(by->store);
    for (size_t i = skips ? at : 0; i < pattern->count; i++)
        hr_patterns_push(by->store, i == at ? rest : pattern->parts[i]);
    return hr_patterns_join_above(by->store, pattern->kind, height, false);
}

static const hr_pattern *derive_repeat(const struct derivation *by, const hr_pattern *pattern)
{
    const hr_pattern *rest = derive(by, pattern->parts[0]);
    if (rest->kind == HR_NOTHING)
        return rest;
    const hr_pattern *again =
        hr_repeat(by->store, pattern->parts[0], pattern->min ? pattern->min - 1 : 0,
                  pattern->max == HR_UNBOUNDED ? HR_UNBOUNDED : pattern->max - 1);
    return rest->kind == HR_EMPTY ? again : hr_pattern_pair(by->store, HR_SEQUENCE, rest, again);
}

/* Whether the two differ only in counts, and each of `outer` includes that of `inner`. */
static bool counts_include(const hr_pattern *outer, const hr_pattern *inner)
{
    if (outer == inner)
        return true;
    if (outer->kind != inner->kind || outer->count != inner->count)
        return false;
    if (outer->kind == HR_REPEAT)
        return outer->parts[0] == inner->parts[0] && outer->min <= inner->min &&
               outer->max >= inner->max;
    for (size_t i = 0; outer->kind == HR_SEQUENCE && i < outer->count; i++)
        if (!counts_include(outer->parts[i], inner->parts[i]))
            return false;
    return outer->kind == HR_SEQUENCE;
}

/* In (a+ | b){1,1000}, an `a` may go on with one round or begin the next. Each way to count would
 * be an alternative of its own, though the one with the most rounds left includes the others. */
static const hr_pattern *without_included(hr_patterns *store, const hr_pattern *choice)
{
    if (choice->kind != HR_CHOICE || choice->count > MOST_COMPARED)
        return choice;
    size_t height = hr_patterns_height(store);
    HR_EACH (i, choice) {
        size_t k = 0;
        while (k < choice->count && (k == i || !counts_include(choice->parts[k], choice->parts[i])))
            k++;
        if (k == choice->count)
            hr_patterns_push(store, choice->parts[i]);
    }
    return hr_patterns_join_above(store, HR_CHOICE, height, false);
}

static const hr_pattern *derive(const struct derivation *by, const hr_pattern *pattern)
{
    if (by->attribute && !pattern->has_attributes)
        return hr_nothing(by->store);
    if (pattern->count == 0) {
        if (!hr_pattern_is_leaf(pattern) || by->attribute != (pattern->kind == HR_ATTRIBUTE) ||
            !by->fits(by->user, pattern))
            return hr_nothing(by->store);
        return pattern->kind == HR_TEXT ? pattern : hr_empty(by->store);
    }
    if (pattern->kind == HR_REPEAT)
        return derive_repeat(by, pattern);

    size_t height = hr_patterns_height(by->store);
    HR_EACH (i, pattern) {
        const hr_pattern *rest = derive(by, pattern->parts[i]);
        if (rest->kind != HR_NOTHING)
            hr_patterns_push(by->store,
                             pattern->kind == HR_CHOICE ? rest : after_part(by, pattern, i, rest));
        if (pattern->kind == HR_SEQUENCE && !by->attribute && !pattern->parts[i]->nullable)
            break;
    }
    bool ambiguous = hr_patterns_height(by->store) > height + 1;
    const hr_pattern *all = hr_patterns_join_above(by->store, HR_CHOICE, height, true);
    return ambiguous ? without_included(by->store, all) : all;
}

const hr_pattern *hr_derive_attribute(hr_patterns *store, const hr_pattern *pattern,
                                      hr_leaf_test *fits, void *user)
{
    return derive(&(struct derivation){store, true, fits, user}, pattern);
}

const hr_pattern *hr_derive_child(hr_patterns *store, const hr_pattern *pattern, hr_leaf_test *fits,
                                  void *user)
{
    return derive(&(struct derivation){store, false, fits, user}, pattern);
}

const hr_pattern *hr_derive_close(hr_patterns *store, const hr_pattern *pattern)
{
    if (!pattern->has_attributes)
        return pattern;
    if (pattern->kind == HR_ATTRIBUTE)
        return hr_nothing(store);
    if (pattern->kind == HR_REPEAT)
        return hr_repeat(store, hr_derive_close(store, pattern->parts[0]), pattern->min,
                         pattern->max);
    size_t height = hr_patterns_height(store);
    HR_EACH (i, pattern)
        hr_patterns_push(store, hr_derive_close(store, pattern->parts[i]));
    return hr_patterns_join_above(store, pattern->kind, height, pattern->kind == HR_CHOICE);
}

void hr_pattern_first(hr_pool *pool, const hr_pattern *pattern, hr_pattern_list *leaves)
{
    if (hr_pattern_is_leaf(pattern) && pattern->kind != HR_ATTRIBUTE)
        HR_PUSH(pool, leaves, pattern);
    HR_EACH (i, pattern) {
        hr_pattern_first(pool, pattern->parts[i], leaves);
        if (pattern->kind == HR_SEQUENCE && !pattern->parts[i]->nullable)
            break;
    }
}
