/* SPDX-License-Identifier: MIT */
#include "export/export_tree.h"
#include "export/machine.h"
#include "export/words.h"

enum {
    MAX_STATES = 100,
    MAX_LEAVES = 200 /* of a rewritten pattern: four children in any order take 64 */
};

/* The letters that can begin a match, and those that can go on after a whole one. */
struct outlook {
    uint64_t *first, *follow;
    bool deterministic;
};

struct survey {
    hr_pool *pool;
    const hr_map *letters;
    hr_map bits;   /* by letter */
    hr_map places; /* by letter: how many leaves have it; empty if that makes no difference */
    size_t words;
};

static bool meet(const struct survey *survey, const uint64_t *a, const uint64_t *b)
{
    for (size_t i = 0; i < survey->words; i++)
        if (a[i] & b[i])
            return true;
    return false;
}

static void add_all(const struct survey *survey, uint64_t *into, const uint64_t *from)
{
    for (size_t i = 0; i < survey->words; i++)
        into[i] |= from[i];
}

static uint64_t letter_of(const struct survey *survey, size_t rule)
{
    const hr_slot *shared = survey->letters ? hr_map_find(survey->letters, rule) : NULL;
    return shared ? shared->number : rule;
}

static bool can_compete(const struct survey *survey, size_t rule)
{
    const hr_slot *places = hr_map_find(&survey->places, letter_of(survey, rule));
    return !places || places->number > 1;
}

static size_t bit_of(struct survey *survey, size_t rule)
{
    hr_slot *bit = hr_map_slot(survey->pool, &survey->bits, letter_of(survey, rule));
    if (!bit->number)
        bit->number = survey->bits.count + survey->bits.has_zero;
    return bit->number;
}

static struct outlook look_at(struct survey *survey, const hr_pattern *pattern)
{
    struct outlook whole = {HR_ARRAY(survey->pool, uint64_t, survey->words),
                            HR_ARRAY(survey->pool, uint64_t, survey->words),
                            pattern->kind != HR_INTERLEAVE};
    if (pattern->kind == HR_SYMBOL && can_compete(survey, pattern->index)) {
        size_t bit = bit_of(survey, pattern->index);
        whole.first[bit / 64] = (uint64_t)1 << bit % 64;
    }
    bool at_start = true;
    for (size_t i = 0; i < pattern->count && whole.deterministic; i++) {
        struct outlook part = look_at(survey, pattern->parts[i]);
        whole.deterministic =
            part.deterministic && !(at_start && meet(survey, whole.first, part.first));
        if (at_start)
            add_all(survey, whole.first, part.first);
        if (pattern->kind == HR_SEQUENCE) {
            whole.deterministic &= !meet(survey, whole.follow, part.first);
            at_start &= pattern->parts[i]->nullable;
            if (!pattern->parts[i]->nullable)
                whole.follow = part.follow;
            else if (i > 0)
                add_all(survey, whole.follow, part.first);
        }
        add_all(survey, whole.follow, part.follow);
    }
    if (pattern->kind == HR_REPEAT && pattern->max > 1) {
        whole.deterministic &= !meet(survey, whole.follow, whole.first);
        add_all(survey, whole.follow, whole.first);
    }
    return whole;
}

bool hr_is_deterministic(const hr_export_tree *tree, const hr_pattern *pattern,
                         const hr_map *letters)
{
    hr_pool *pool = hr_pool_new(tree->pool);
    struct survey survey = {.pool = pool, .letters = letters};
    survey.words = (hr_pattern_distinct(pool, pattern, HR_SYMBOL).count + 1) / 64 + 1;
    /* XML Schema asks only which particle a child belongs to, and not which round of a repeat. So a
     * schema's own type may be ambiguous in that way, and is best left as it was written. */
    hr_pattern_list leaves = {0};
    if (tree->target == HR_TO_XSD && tree->rules.at[tree->rule].carries)
        hr_pattern_leaves(pool, pattern, &leaves);
    HR_EACH (i, &leaves)
        hr_map_slot(pool, &survey.places, letter_of(&survey, leaves.at[i]->index))->number++;
    bool deterministic = look_at(&survey, pattern).deterministic;
    hr_pool_free(pool);
    return deterministic;
}

static bool is_deterministic(hr_export_tree *tree, const hr_pattern *pattern)
{
    return hr_is_deterministic(tree, pattern, NULL);
}

const hr_pattern *hr_export_tree_restate(hr_export_tree *tree, const hr_pattern *pattern)
{
    hr_pool *pool = hr_pool_new(tree->pool);
    hr_patterns *scratch = hr_patterns_new(pool);
    const hr_machine *machine =
        hr_machine_new(pool, scratch, hr_pattern_map(scratch, pattern, NULL, NULL), MAX_STATES);
    size_t limit = MAX_LEAVES + 2 * hr_written_leaves(pattern, MAX_LEAVES);
    const hr_pattern *found = machine ? hr_machine_pattern(pool, scratch, machine, limit) : NULL;
    found = found ? hr_pattern_map(tree->model->patterns, found, NULL, NULL) : NULL;
    hr_pool_free(pool);
    if (!found)
        return NULL;
    const hr_pattern *simpler =
        hr_export_tree_rewrite(tree, found, hr_simple_rebuild, &tree->simplifier);
    return is_deterministic(tree, simpler) ? simpler : is_deterministic(tree, found) ? found : NULL;
}

static const hr_pattern *loosened(hr_export_tree *tree, const hr_pattern *pattern)
{
    hr_pattern_list leaves = hr_pattern_distinct(tree->pool, pattern, HR_SYMBOL);
    hr_strings names = {0};
    HR_EACH (i, &leaves)
        HR_PUSH(tree->pool, &names,
                hr_label_base(&tree->model->rules.at[leaves.at[i]->index].names));
    hr_export_tree_note(tree, hr_format(tree->pool, "%s may come in any order and number",
                                        hr_words_list(tree->pool, &names, 4)));
    return hr_export_tree_any_order(tree, pattern);
}

/* Mends only the shortest run of parts that is in conflict, again and again. */
static const hr_pattern *mended_sequence(hr_export_tree *tree, const hr_pattern *sequence)
{
    hr_patterns *store = tree->model->patterns;
    hr_pattern_list kept = {0};
    HR_EACH (i, sequence) {
        HR_PUSH(tree->pool, &kept, sequence->parts[i]);
        while (!is_deterministic(tree, hr_pattern_join(store, HR_SEQUENCE, kept.at, kept.count))) {
            size_t from = kept.count - 1;
            const hr_pattern *run = kept.at[from];
            while (from > 0 && is_deterministic(tree, run)) {
                from--;
                run = hr_pattern_join(store, HR_SEQUENCE, kept.at + from, kept.count - from);
            }
            const hr_pattern *exact = hr_export_tree_restate(tree, run);
            kept.at[from] = exact ? exact : loosened(tree, run);
            kept.count = from + 1;
        }
    }
    return hr_pattern_join(store, HR_SEQUENCE, kept.at, kept.count);
}

const hr_pattern *hr_export_tree_determinise(hr_export_tree *tree, const hr_pattern *pattern)
{
    if (is_deterministic(tree, pattern))
        return pattern;
    const hr_pattern *exact = hr_export_tree_restate(tree, pattern);
    if (exact || pattern->kind == HR_INTERLEAVE)
        return exact ? exact : loosened(tree, pattern);
    const hr_pattern **parts = HR_ARRAY(tree->pool, const hr_pattern *, pattern->count);
    HR_EACH (i, pattern)
        parts[i] = hr_export_tree_determinise(tree, pattern->parts[i]);
    const hr_pattern *whole = hr_pattern_with(tree->model->patterns, pattern, parts);
    if (whole->kind == HR_SEQUENCE)
        return mended_sequence(tree, whole);
    if (is_deterministic(tree, whole))
        return whole;
    exact = whole != pattern ? hr_export_tree_restate(tree, whole) : NULL;
    return exact ? exact : loosened(tree, whole);
}
