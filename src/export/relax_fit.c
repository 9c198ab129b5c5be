/* SPDX-License-Identifier: MIT */
/* The restrictions are those of section 7 of the RELAX NG specification. */
#include "export/relax.h"
#include "export/words.h"

enum {
    READABLE_COPIES = 5, /* of one child, for a counted repeat */
    MOST_ROUNDS = 120,   /* parsers stop at 256 levels, and each optional round is one */
    MOST_LEAVES = 2000
};

static const hr_name_class *names_of(const hr_draft *draft, const hr_pattern *leaf)
{
    return leaf->kind == HR_SYMBOL ? &draft->model->rules.at[leaf->index].names
                                   : &draft->model->attributes.at[leaf->index].names;
}

/* The names that some operands of a group have used. */
struct claimed {
    hr_map names; /* by hash: the operand, plus one */
    HR_VEC(struct claim {
        const hr_name_class *names;
        size_t operand;
    })
    all;
    bool wildcards;
};

/* Claims the operand's names, and marks it and each earlier operand that has one of them. */
static void claim(hr_draft *draft, struct claimed *claimed, const hr_pattern *pattern,
                  hr_pattern_kind kind, size_t operand, bool *clashing)
{
    hr_pattern_list leaves = hr_pattern_distinct(draft->pool, pattern, kind);
    HR_EACH (i, &leaves) {
        const hr_name_class *names = names_of(draft, leaves.at[i]);
        bool seen = !names->name || !hr_map_add(draft->pool, &claimed->names, names->name->hash);
        for (size_t j = 0; (seen || claimed->wildcards) && j < claimed->all.count; j++) {
            const struct claim *other = &claimed->all.at[j];
            if (other->operand != operand && hr_names_overlap(names, other->names))
                clashing[operand] = clashing[other->operand] = true;
        }
        claimed->wildcards |= !names->name;
        HR_PUSH(draft->pool, &claimed->all, (struct claim){names, operand});
    }
}

/* By part: whether it shares a name of that kind with another. */
static bool *find_clashes(hr_draft *draft, const hr_pattern *whole, hr_pattern_kind kind)
{
    bool *clashing = HR_ARRAY(draft->pool, bool, whole->count);
    struct claimed claimed = {0};
    HR_EACH (i, whole)
        claim(draft, &claimed, whole->parts[i], kind, i, clashing);
    return clashing;
}

static bool attributes_fit(hr_draft *draft, const hr_pattern *pattern, bool repeated)
{
    if (!pattern->has_attributes)
        return true;
    if (pattern->kind == HR_ATTRIBUTE)
        return repeated || names_of(draft, pattern)->name;
    if (pattern->kind == HR_REPEAT && pattern->max > 1)
        return pattern->min <= 1 && pattern->max == HR_UNBOUNDED &&
               attributes_fit(draft, pattern->parts[0], true);
    if (pattern->kind == HR_SEQUENCE || pattern->kind == HR_INTERLEAVE) {
        const bool *clashing = find_clashes(draft, pattern, HR_ATTRIBUTE);
        HR_EACH (i, pattern)
            if (repeated || clashing[i])
                return false;
    }
    HR_EACH (i, pattern)
        if (!attributes_fit(draft, pattern->parts[i], repeated))
            return false;
    return true;
}

/* A typed value may be chosen, but neither grouped with other content nor repeated. */
static const hr_pattern *fit_values(hr_draft *draft, const hr_pattern *whole)
{
    size_t filled = whole->kind == HR_REPEAT && whole->max > 1;
    HR_EACH (i, whole)
        filled += !hr_pattern_only_attributes(whole->parts[i]);
    if (whole->kind == HR_CHOICE || filled < 2 || !hr_pattern_has(whole, HR_VALUE))
        return whole;
    hr_draft_note(draft,
                  "any text is allowed, since a typed value cannot stand beside other content");
    return hr_draft_replace(draft, whole, HR_VALUE,
                            hr_pattern_leaf(draft->model->patterns, HR_TEXT, 0));
}

static const hr_pattern *values_fitted(void *user, const hr_pattern *pattern,
                                       const hr_pattern *const *parts)
{
    hr_draft *draft = user;
    return fit_values(draft, hr_pattern_with(draft->model->patterns, pattern, parts));
}

/* The parts of an interleave may share neither an element's name nor text. */
static const hr_pattern *fit_interleave(hr_draft *draft, const hr_pattern *whole)
{
    hr_patterns *store = draft->model->patterns;
    bool *clashing = find_clashes(draft, whole, HR_SYMBOL);
    size_t texts = 0;
    HR_EACH (i, whole)
        texts += hr_pattern_has(whole->parts[i], HR_TEXT);
    hr_pattern_list kept = {0}, mixed = {0};
    HR_EACH (i, whole) {
        bool clashes = clashing[i] || (texts > 1 && hr_pattern_has(whole->parts[i], HR_TEXT));
        hr_pattern_list *list = clashes ? &mixed : &kept;
        HR_PUSH(draft->pool, list, whole->parts[i]);
    }
    if (!mixed.count)
        return whole;
    hr_draft_note(draft, "children that share a name across an interleave may come in any order "
                         "and number");
    const hr_pattern *both = hr_pattern_join(store, HR_INTERLEAVE, mixed.at, mixed.count);
    HR_PUSH(draft->pool, &kept, hr_draft_any_order(draft, both));
    hr_pattern_list attributes = hr_draft_flat_attributes(draft, both);
    HR_EACH (i, &attributes)
        HR_PUSH(draft->pool, &kept, attributes.at[i]);
    return hr_pattern_arrange(draft->pool, draft->model, store, HR_INTERLEAVE, &kept);
}

/* With counted repeats written out; it stops counting past `limit`. */
static uint64_t written_leaves(const hr_pattern *pattern, uint64_t limit)
{
    uint64_t count = pattern->count == 0;
    for (size_t i = 0; i < pattern->count && count <= limit; i++)
        count += written_leaves(pattern->parts[i], limit);
    if (pattern->kind == HR_REPEAT)
        count *= pattern->max != HR_UNBOUNDED ? pattern->max : pattern->min ? pattern->min : 1;
    return count <= limit ? count : limit + 1;
}

static bool has_counts(const hr_pattern *pattern)
{
    HR_EACH (i, pattern)
        if (has_counts(pattern->parts[i]))
            return true;
    return pattern->kind == HR_REPEAT && pattern->max > 1 && pattern->max != HR_UNBOUNDED;
}

static const hr_pattern *fit_counts(hr_draft *draft, const hr_pattern *repeat)
{
    bool bounded = repeat->max != HR_UNBOUNDED;
    uint32_t copies = bounded ? repeat->max : repeat->min;
    uint64_t limit = draft->reading ? 4 * READABLE_COPIES : MOST_LEAVES;
    uint32_t most = draft->reading                 ? READABLE_COPIES
                    : has_counts(repeat->parts[0]) ? MOST_ROUNDS / 8
                                                   : MOST_ROUNDS;
    if (copies <= 1 || (copies <= most && written_leaves(repeat, limit) <= limit))
        return repeat;
    hr_pattern_list leaves = hr_pattern_distinct(draft->pool, repeat, HR_SYMBOL);
    hr_draft_note(draft,
                  hr_format(draft->pool, "%s%s must come %s",
                            leaves.count > 1 ? "the repeat with " : "",
                            leaves.count ? hr_label_base(names_of(draft, leaves.at[0])) : "text",
                            hr_words_counts(draft->pool, repeat->min, repeat->max)));
    const hr_pattern *wider =
        hr_repeat(draft->model->patterns, repeat->parts[0], repeat->min, HR_UNBOUNDED);
    if (repeat->min <= most && written_leaves(wider, limit) <= limit)
        return wider;
    return hr_repeat(draft->model->patterns, repeat->parts[0], repeat->min > 0, HR_UNBOUNDED);
}

static const hr_pattern *children_fitted(void *user, const hr_pattern *pattern,
                                         const hr_pattern *const *parts)
{
    hr_draft *draft = user;
    const hr_pattern *whole = hr_pattern_with(draft->model->patterns, pattern, parts);
    if (whole->kind == HR_INTERLEAVE)
        return fit_interleave(draft, whole);
    return whole->kind == HR_REPEAT ? fit_counts(draft, whole) : whole;
}

void hr_draft_fit_relax(hr_draft *draft)
{
    hr_model *model = draft->model;
    HR_EACH (i, &model->rules) {
        draft->rule = i;
        hr_draft_state_blanks(draft);
        if (!attributes_fit(draft, model->rules.at[i].content, false))
            hr_draft_separate_attributes(draft);
    }
    hr_draft_rewrite_all(draft, values_fitted, draft);
    hr_draft_rewrite_all(draft, children_fitted, draft);
}
