/* SPDX-License-Identifier: MIT */
/* The restrictions are those of section 7 of the RELAX NG specification. */
#include "export/relaxng/relax.h"

static const hr_name_class *names_of(const hr_export_tree *tree, const hr_pattern *leaf)
{
    return leaf->kind == HR_SYMBOL ? &tree->model->rules.at[leaf->index].names
                                   : &tree->model->attributes.at[leaf->index].names;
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
static void claim(hr_export_tree *tree, struct claimed *claimed, const hr_pattern *pattern,
                  hr_pattern_kind kind, size_t operand, bool *clashing)
{
    hr_pattern_list leaves = hr_pattern_distinct(tree->pool, pattern, kind);
    HR_EACH (i, &leaves) {
        const hr_name_class *names = names_of(tree, leaves.at[i]);
        bool seen = !names->name || !hr_map_add(tree->pool, &claimed->names, names->name->hash);
        for (size_t j = 0; (seen || claimed->wildcards) && j < claimed->all.count; j++) {
            const struct claim *other = &claimed->all.at[j];
            if (other->operand != operand && hr_names_overlap(names, other->names))
                clashing[operand] = clashing[other->operand] = true;
        }
        claimed->wildcards |= !names->name;
        HR_PUSH(tree->pool, &claimed->all, (struct claim){names, operand});
    }
}

/* By part: whether it shares a name of that kind with another. */
static bool *find_clashes(hr_export_tree *tree, const hr_pattern *whole, hr_pattern_kind kind)
{
    bool *clashing = HR_ARRAY(tree->pool, bool, whole->count);
    struct claimed claimed = {0};
    HR_EACH (i, whole)
        claim(tree, &claimed, whole->parts[i], kind, i, clashing);
    return clashing;
}

static bool attributes_fit(hr_export_tree *tree, const hr_pattern *pattern, bool repeated)
{
    if (!pattern->has_attributes)
        return true;
    if (pattern->kind == HR_ATTRIBUTE)
        return repeated || names_of(tree, pattern)->name;
    if (pattern->kind == HR_REPEAT && pattern->max > 1)
        return pattern->min <= 1 && pattern->max == HR_UNBOUNDED &&
               attributes_fit(tree, pattern->parts[0], true);
    if (pattern->kind == HR_SEQUENCE || pattern->kind == HR_INTERLEAVE) {
        const bool *clashing = find_clashes(tree, pattern, HR_ATTRIBUTE);
        HR_EACH (i, pattern)
            if (repeated || clashing[i])
                return false;
    }
    HR_EACH (i, pattern)
        if (!attributes_fit(tree, pattern->parts[i], repeated))
            return false;
    return true;
}

/* A typed value may be chosen, but neither grouped with other content nor repeated. */
static const hr_pattern *fit_values(hr_export_tree *tree, const hr_pattern *whole)
{
    size_t filled = whole->kind == HR_REPEAT && whole->max > 1;
    HR_EACH (i, whole)
        filled += !hr_pattern_only_attributes(whole->parts[i]);
    if (whole->kind == HR_CHOICE || filled < 2 || !hr_pattern_has(whole, HR_VALUE))
        return whole;
    hr_export_tree_note(
        tree, "any text is allowed, since a typed value cannot stand beside other content");
    return hr_export_tree_replace(tree, whole, HR_VALUE,
                                  hr_pattern_leaf(tree->model->patterns, HR_TEXT, 0));
}

static const hr_pattern *values_fitted(void *user, const hr_pattern *pattern,
                                       const hr_pattern *const *parts)
{
    hr_export_tree *tree = user;
    return fit_values(tree, hr_pattern_with(tree->model->patterns, pattern, parts));
}

/* The parts of an interleave may share neither an element's name nor text. */
static const hr_pattern *fit_interleave(hr_export_tree *tree, const hr_pattern *whole)
{
    hr_patterns *store = tree->model->patterns;
    bool *clashing = find_clashes(tree, whole, HR_SYMBOL);
    size_t texts = 0;
    HR_EACH (i, whole)
        texts += hr_pattern_has(whole->parts[i], HR_TEXT);
    hr_pattern_list kept = {0}, mixed = {0};
    HR_EACH (i, whole) {
        bool clashes = clashing[i] || (texts > 1 && hr_pattern_has(whole->parts[i], HR_TEXT));
        hr_pattern_list *list = clashes ? &mixed : &kept;
        HR_PUSH(tree->pool, list, whole->parts[i]);
    }
    if (!mixed.count)
        return whole;
    hr_export_tree_note(tree,
                        "children that share a name across an interleave may come in any order "
                        "and number");
    const hr_pattern *both = hr_pattern_join(store, HR_INTERLEAVE, mixed.at, mixed.count);
    HR_PUSH(tree->pool, &kept, hr_export_tree_any_order(tree, both));
    hr_pattern_list attributes = hr_export_tree_flat_attributes(tree, both);
    HR_EACH (i, &attributes)
        HR_PUSH(tree->pool, &kept, attributes.at[i]);
    return hr_pattern_arrange(tree->pool, tree->model, store, HR_INTERLEAVE, &kept);
}

static const hr_pattern *children_fitted(void *user, const hr_pattern *pattern,
                                         const hr_pattern *const *parts)
{
    hr_export_tree *tree = user;
    const hr_pattern *whole = hr_pattern_with(tree->model->patterns, pattern, parts);
    if (whole->kind == HR_INTERLEAVE)
        return fit_interleave(tree, whole);
    return whole->kind == HR_REPEAT && !tree->reading ? hr_export_tree_fit_counts(tree, whole)
                                                      : whole;
}

/* What may come after a pattern, innermost first. */
struct sequel {
    const hr_pattern *const *patterns;
    size_t count;
    const struct sequel *then;
};

static bool may_follow(hr_export_tree *tree, const hr_pattern *interleave,
                       const struct sequel *sequel)
{
    for (; sequel; sequel = sequel->then) {
        HR_EACH (i, sequel) {
            const hr_pattern *both[] = {interleave, sequel->patterns[i]};
            if (find_clashes(tree, &(hr_pattern){.count = 2, .parts = both}, HR_SYMBOL)[0])
                return true;
        }
    }
    return false;
}

/* libxml2 hands an interleave every next child whose name it has, and so rejects valid documents
 * if such a child belongs to what follows. It matches the same content rightly when spelt out. */
static const hr_pattern *without_greed(hr_export_tree *tree, const hr_pattern *pattern,
                                       const struct sequel *sequel)
{
    if (!hr_pattern_has(pattern, HR_INTERLEAVE))
        return pattern;
    if (pattern->kind == HR_INTERLEAVE && may_follow(tree, pattern, sequel)) {
        const hr_pattern *exact =
            pattern->has_attributes ? NULL : hr_export_tree_restate(tree, pattern);
        if (exact)
            return exact;
        hr_export_tree_aside(tree,
                             "libxml2 may reject valid documents where a child of an interleave "
                             "can also follow it; Jing does not");
    }
    const hr_pattern **parts = HR_ARRAY(tree->pool, const hr_pattern *, pattern->count);
    HR_EACH (i, pattern) {
        struct sequel inner = {pattern->parts, pattern->kind == HR_REPEAT && pattern->max > 1,
                               sequel};
        if (pattern->kind == HR_SEQUENCE)
            inner = (struct sequel){pattern->parts + i + 1, pattern->count - i - 1, sequel};
        parts[i] = without_greed(tree, pattern->parts[i], &inner);
    }
    return hr_pattern_with(tree->model->patterns, pattern, parts);
}

/* libxml2 picks one alternative by the child's name, and misses that a wildcard fits as well. */
static void look_for_rivals(hr_export_tree *tree, const hr_pattern *content)
{
    hr_pattern_list leaves = hr_pattern_distinct(tree->pool, content, HR_SYMBOL);
    HR_EACH (i, &leaves) {
        const hr_name_class *names = names_of(tree, leaves.at[i]);
        for (size_t j = 0; !names->name && j < leaves.count; j++)
            if (i != j && hr_names_overlap(names, names_of(tree, leaves.at[j])))
                hr_export_tree_aside(tree,
                                     "libxml2 may reject valid documents where a child fits both a "
                                     "wildcard and another rule; Jing does not");
    }
}

void hr_export_tree_fit_relax(hr_export_tree *tree)
{
    HR_EACH (i, &tree->model->rules) {
        tree->rule = i;
        hr_export_tree_aside_markup(tree, tree->model->rules.at[i].refuses);
        hr_export_tree_state_blanks(tree);
    }
    /* Of alternatives with one name, libxml2 may try only the first. */
    if (!tree->reading)
        hr_export_tree_merge_alternatives(tree);
    hr_model *model = tree->model;
    HR_EACH (i, &model->rules) {
        tree->rule = i;
        if (!hr_export_tree_is_typed(tree, i) &&
            !attributes_fit(tree, model->rules.at[i].content, false))
            hr_export_tree_separate_attributes(tree);
    }
    hr_export_tree_rewrite_all(tree, values_fitted, tree);
    hr_export_tree_rewrite_all(tree, children_fitted, tree);
    for (size_t i = 0; i < model->rules.count && !tree->reading; i++) {
        if (hr_export_tree_is_typed(tree, i))
            continue;
        model->rules.at[i].content = without_greed(tree, model->rules.at[i].content, NULL);
        look_for_rivals(tree, model->rules.at[i].content);
    }
}
