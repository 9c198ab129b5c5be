/* SPDX-License-Identifier: MIT */
/* The restrictions are those of section 7 of the RELAX NG specification. */
#include "export/relaxng/relax.h"

static const hr_name_class *names_of(const hr_sketch *sketch, const hr_pattern *leaf)
{
    return leaf->kind == HR_SYMBOL ? &sketch->model->rules.at[leaf->index].names
                                   : &sketch->model->attributes.at[leaf->index].names;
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
static void claim(hr_sketch *sketch, struct claimed *claimed, const hr_pattern *pattern,
                  hr_pattern_kind kind, size_t operand, bool *clashing)
{
    hr_pattern_list leaves = hr_pattern_distinct(sketch->pool, pattern, kind);
    HR_EACH (i, &leaves) {
        const hr_name_class *names = names_of(sketch, leaves.at[i]);
        bool seen = !names->name || !hr_map_add(sketch->pool, &claimed->names, names->name->hash);
        for (size_t j = 0; (seen || claimed->wildcards) && j < claimed->all.count; j++) {
            const struct claim *other = &claimed->all.at[j];
            if (other->operand != operand && hr_names_overlap(names, other->names))
                clashing[operand] = clashing[other->operand] = true;
        }
        claimed->wildcards |= !names->name;
        HR_PUSH(sketch->pool, &claimed->all, (struct claim){names, operand});
    }
}

/* By part: whether it shares a name of that kind with another. */
static bool *find_clashes(hr_sketch *sketch, const hr_pattern *whole, hr_pattern_kind kind)
{
    bool *clashing = HR_ARRAY(sketch->pool, bool, whole->count);
    struct claimed claimed = {0};
    HR_EACH (i, whole)
        claim(sketch, &claimed, whole->parts[i], kind, i, clashing);
    return clashing;
}

static bool attributes_fit(hr_sketch *sketch, const hr_pattern *pattern, bool repeated)
{
    if (!pattern->has_attributes)
        return true;
    if (pattern->kind == HR_ATTRIBUTE)
        return repeated || names_of(sketch, pattern)->name;
    if (pattern->kind == HR_REPEAT && pattern->max > 1)
        return pattern->min <= 1 && pattern->max == HR_UNBOUNDED &&
               attributes_fit(sketch, pattern->parts[0], true);
    if (pattern->kind == HR_SEQUENCE || pattern->kind == HR_INTERLEAVE) {
        const bool *clashing = find_clashes(sketch, pattern, HR_ATTRIBUTE);
        HR_EACH (i, pattern)
            if (repeated || clashing[i])
                return false;
    }
    HR_EACH (i, pattern)
        if (!attributes_fit(sketch, pattern->parts[i], repeated))
            return false;
    return true;
}

/* A typed value may be chosen, but neither grouped with other content nor repeated. */
static const hr_pattern *fit_values(hr_sketch *sketch, const hr_pattern *whole)
{
    size_t filled = whole->kind == HR_REPEAT && whole->max > 1;
    HR_EACH (i, whole)
        filled += !hr_pattern_only_attributes(whole->parts[i]);
    if (whole->kind == HR_CHOICE || filled < 2 || !hr_pattern_has(whole, HR_VALUE))
        return whole;
    hr_sketch_note(sketch,
                   "any text is allowed, since a typed value cannot stand beside other content");
    return hr_sketch_replace(sketch, whole, HR_VALUE,
                             hr_pattern_leaf(sketch->model->patterns, HR_TEXT, 0));
}

static const hr_pattern *values_fitted(void *user, const hr_pattern *pattern,
                                       const hr_pattern *const *parts)
{
    hr_sketch *sketch = user;
    return fit_values(sketch, hr_pattern_with(sketch->model->patterns, pattern, parts));
}

/* The parts of an interleave may share neither an element's name nor text. */
static const hr_pattern *fit_interleave(hr_sketch *sketch, const hr_pattern *whole)
{
    hr_patterns *store = sketch->model->patterns;
    bool *clashing = find_clashes(sketch, whole, HR_SYMBOL);
    size_t texts = 0;
    HR_EACH (i, whole)
        texts += hr_pattern_has(whole->parts[i], HR_TEXT);
    hr_pattern_list kept = {0}, mixed = {0};
    HR_EACH (i, whole) {
        bool clashes = clashing[i] || (texts > 1 && hr_pattern_has(whole->parts[i], HR_TEXT));
        hr_pattern_list *list = clashes ? &mixed : &kept;
        HR_PUSH(sketch->pool, list, whole->parts[i]);
    }
    if (!mixed.count)
        return whole;
    hr_sketch_note(sketch, "children that share a name across an interleave may come in any order "
                           "and number");
    const hr_pattern *both = hr_pattern_join(store, HR_INTERLEAVE, mixed.at, mixed.count);
    HR_PUSH(sketch->pool, &kept, hr_sketch_any_order(sketch, both));
    hr_pattern_list attributes = hr_sketch_flat_attributes(sketch, both);
    HR_EACH (i, &attributes)
        HR_PUSH(sketch->pool, &kept, attributes.at[i]);
    return hr_pattern_arrange(sketch->pool, sketch->model, store, HR_INTERLEAVE, &kept);
}

static const hr_pattern *children_fitted(void *user, const hr_pattern *pattern,
                                         const hr_pattern *const *parts)
{
    hr_sketch *sketch = user;
    const hr_pattern *whole = hr_pattern_with(sketch->model->patterns, pattern, parts);
    if (whole->kind == HR_INTERLEAVE)
        return fit_interleave(sketch, whole);
    return whole->kind == HR_REPEAT ? hr_sketch_fit_counts(sketch, whole) : whole;
}

/* What may come after a pattern, innermost first. */
struct sequel {
    const hr_pattern *const *patterns;
    size_t count;
    const struct sequel *then;
};

static bool may_follow(hr_sketch *sketch, const hr_pattern *interleave, const struct sequel *sequel)
{
    for (; sequel; sequel = sequel->then) {
        HR_EACH (i, sequel) {
            const hr_pattern *both[] = {interleave, sequel->patterns[i]};
            if (find_clashes(sketch, &(hr_pattern){.count = 2, .parts = both}, HR_SYMBOL)[0])
                return true;
        }
    }
    return false;
}

/* libxml2 hands an interleave every next child whose name it has, and so rejects valid documents
 * if such a child belongs to what follows. It matches the same content rightly when spelt out. */
static const hr_pattern *without_greed(hr_sketch *sketch, const hr_pattern *pattern,
                                       const struct sequel *sequel)
{
    if (!hr_pattern_has(pattern, HR_INTERLEAVE))
        return pattern;
    if (pattern->kind == HR_INTERLEAVE && may_follow(sketch, pattern, sequel)) {
        const hr_pattern *exact =
            pattern->has_attributes ? NULL : hr_sketch_restate(sketch, pattern);
        if (exact)
            return exact;
        hr_sketch_aside(sketch, "libxml2 may reject valid documents where a child of an interleave "
                                "can also follow it; Jing does not");
    }
    const hr_pattern **parts = HR_ARRAY(sketch->pool, const hr_pattern *, pattern->count);
    HR_EACH (i, pattern) {
        struct sequel inner = {pattern->parts, pattern->kind == HR_REPEAT && pattern->max > 1,
                               sequel};
        if (pattern->kind == HR_SEQUENCE)
            inner = (struct sequel){pattern->parts + i + 1, pattern->count - i - 1, sequel};
        parts[i] = without_greed(sketch, pattern->parts[i], &inner);
    }
    return hr_pattern_with(sketch->model->patterns, pattern, parts);
}

/* libxml2 picks one alternative by the child's name, and misses that a wildcard fits as well. */
static void look_for_rivals(hr_sketch *sketch, const hr_pattern *content)
{
    hr_pattern_list leaves = hr_pattern_distinct(sketch->pool, content, HR_SYMBOL);
    HR_EACH (i, &leaves) {
        const hr_name_class *names = names_of(sketch, leaves.at[i]);
        for (size_t j = 0; !names->name && j < leaves.count; j++)
            if (i != j && hr_names_overlap(names, names_of(sketch, leaves.at[j])))
                hr_sketch_aside(sketch,
                                "libxml2 may reject valid documents where a child fits both a "
                                "wildcard and another rule; Jing does not");
    }
}

void hr_sketch_fit_relax(hr_sketch *sketch)
{
    HR_EACH (i, &sketch->model->rules) {
        sketch->rule = i;
        hr_sketch_aside_markup(sketch, sketch->model->rules.at[i].refuses);
        hr_sketch_state_blanks(sketch);
    }
    /* Of alternatives with one name, libxml2 may try only the first. */
    if (!sketch->reading)
        hr_sketch_merge_alternatives(sketch);
    hr_model *model = sketch->model;
    HR_EACH (i, &model->rules) {
        sketch->rule = i;
        if (!attributes_fit(sketch, model->rules.at[i].content, false))
            hr_sketch_separate_attributes(sketch);
    }
    hr_sketch_rewrite_all(sketch, values_fitted, sketch);
    hr_sketch_rewrite_all(sketch, children_fitted, sketch);
    for (size_t i = 0; i < model->rules.count && !sketch->reading; i++) {
        model->rules.at[i].content = without_greed(sketch, model->rules.at[i].content, NULL);
        look_for_rivals(sketch, model->rules.at[i].content);
    }
}
