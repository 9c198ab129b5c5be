/* SPDX-License-Identifier: MIT */
/* Counted repeats, for the languages that must write each round out. */
#include "export/export_tree.h"
#include "export/words.h"

enum {
    MOST_ROUNDS = 120, /* parsers stop at 256 levels, and each optional round is one */
    MOST_LEAVES = 2000
};

uint64_t hr_written_leaves(const hr_pattern *pattern, uint64_t limit)
{
    uint64_t count = pattern->count == 0;
    for (size_t i = 0; i < pattern->count && count <= limit; i++)
        count += hr_written_leaves(pattern->parts[i], limit);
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

const hr_pattern *hr_export_tree_fit_counts(hr_export_tree *tree, const hr_pattern *repeat)
{
    bool bounded = repeat->max != HR_UNBOUNDED;
    uint32_t copies = bounded ? repeat->max : repeat->min;
    uint32_t most = has_counts(repeat->parts[0]) ? MOST_ROUNDS / 8 : MOST_ROUNDS;
    if (copies <= 1 || (copies <= most && hr_written_leaves(repeat, MOST_LEAVES) <= MOST_LEAVES))
        return repeat;
    hr_pattern_list leaves = hr_pattern_distinct(tree->pool, repeat, HR_SYMBOL);
    hr_export_tree_note(
        tree,
        hr_format(tree->pool, "%s%s must come %s times", leaves.count > 1 ? "the repeat with " : "",
                  leaves.count ? hr_label_base(&tree->model->rules.at[leaves.at[0]->index].names)
                               : "text",
                  hr_words_counts(tree->pool, repeat->min, repeat->max)));
    const hr_pattern *wider =
        hr_repeat(tree->model->patterns, repeat->parts[0], repeat->min, HR_UNBOUNDED);
    if (repeat->min <= most && hr_written_leaves(wider, MOST_LEAVES) <= MOST_LEAVES)
        return wider;
    return hr_repeat(tree->model->patterns, repeat->parts[0], repeat->min > 0, HR_UNBOUNDED);
}
