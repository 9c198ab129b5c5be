/* SPDX-License-Identifier: MIT */
/* The restrictions are those of section 7 of the RELAX NG specification. */
#include "export/relax.h"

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

static const hr_pattern *children_fitted(void *user, const hr_pattern *pattern,
                                         const hr_pattern *const *parts)
{
    hr_draft *draft = user;
    const hr_pattern *whole = hr_pattern_with(draft->model->patterns, pattern, parts);
    if (whole->kind == HR_INTERLEAVE)
        return fit_interleave(draft, whole);
    return whole->kind == HR_REPEAT ? hr_draft_fit_counts(draft, whole) : whole;
}

void hr_draft_fit_relax(hr_draft *draft)
{
    hr_model *model = draft->model;
    HR_EACH (i, &model->rules) {
        draft->rule = i;
        hr_draft_aside_markup(draft, draft->model->rules.at[i].refuses);
        hr_draft_state_blanks(draft);
        if (!attributes_fit(draft, model->rules.at[i].content, false))
            hr_draft_separate_attributes(draft);
    }
    hr_draft_rewrite_all(draft, values_fitted, draft);
    hr_draft_rewrite_all(draft, children_fitted, draft);
}
