/* SPDX-License-Identifier: MIT */
#include "compare/comparison.h"
#include "model/namespaces.h"
#include "xml/reread.h"

#include <string.h>

struct findings {
    hr_pool *pool; /* of the result */
    hr_comparison *comparison;
    const hr_model *a, *b; /* as they were given */
    hr_matcher *in_a, *in_b;
    hr_inclusion_result included;
    hr_map by_sort, lines;
};

static bool accepts_text_of(hr_pool *pool, const hr_model *model, hr_matcher *matcher,
                            const hr_node *literal)
{
    const hr_node *root = model->literal_names ? literal : hr_xml_reread(pool, literal, false);
    return root && hr_matcher_accepts(matcher, root);
}

/* The tree as a document that A accepts and B rejects, or NULL. */
static const hr_node *confirm(const struct findings *findings, const hr_node *root)
{
    hr_pool *pool = findings->comparison->pool;
    const hr_model *a = findings->a, *b = findings->b;
    root = hr_finish_document(findings->comparison->a.generator, pool, root);
    if (!root || a->literal_names == b->literal_names)
        return root && !hr_matcher_accepts(findings->in_b, root) ? root : NULL;
    hr_nodes spellings = hr_literal_spellings(pool, a->literal_names ? a : b, root);
    HR_PUSH(pool, &spellings, hr_xml_reread(pool, root, true));
    HR_EACH (i, &spellings)
        if (spellings.at[i] && accepts_text_of(pool, a, findings->in_a, spellings.at[i]) &&
            !accepts_text_of(pool, b, findings->in_b, spellings.at[i]))
            return spellings.at[i];
    return NULL;
}

static bool wants_more(const struct findings *findings)
{
    size_t most = findings->comparison->options.max_differences;
    return !most || findings->included.differences.count < most;
}

static bool take_report(void *user, uint64_t sort, const char *place, const char *what,
                        const hr_node *root)
{
    struct findings *findings = user;
    hr_pool *pool = findings->pool, *scratch = findings->comparison->pool;
    hr_differences *differences = &findings->included.differences;
    uint64_t line = hr_hash_mix(hr_hash_string(place), hr_hash_string(what));
    const hr_slot *known = hr_map_find(&findings->by_sort, sort);
    known = known ? known : hr_map_find(&findings->by_sort, line);
    if (known && (!root || differences->at[known->number].witness->size <= root->size))
        return true;
    const hr_node *witness = confirm(findings, root);
    hr_difference difference = {hr_strdup(pool, place), hr_strdup(pool, what),
                                witness ? hr_node_copy(pool, witness) : NULL};
    if (known && witness) {
        differences->at[known->number] = difference;
    } else if (witness) {
        hr_map_slot(scratch, &findings->by_sort, sort)->number = differences->count;
        hr_map_slot(scratch, &findings->by_sort, line)->number = differences->count;
        HR_PUSH(pool, differences, difference);
    } else if (!known && hr_map_add(scratch, &findings->lines, line)) {
        HR_PUSH(pool, &findings->included.undecided, difference);
    }
    return wants_more(findings);
}

static int smaller_first(const void *a, const void *b)
{
    const hr_difference *x = a, *y = b;
    if (x->witness->size != y->witness->size)
        return x->witness->size < y->witness->size ? -1 : 1;
    int order = strcmp(x->place, y->place);
    return order ? order : strcmp(x->what, y->what);
}

hr_inclusion_result hr_model_included(hr_pool *pool, const hr_model *a, const hr_model *b,
                                      const hr_compare_options *options)
{
    hr_comparison comparison = {.pool = hr_pool_new(pool)};
    if (options)
        comparison.options = *options;
    if (!comparison.options.other)
        comparison.options.other = "the other";
    struct findings findings = {.pool = pool,
                                .comparison = &comparison,
                                .a = a,
                                .b = b,
                                .in_a = hr_matcher_new(comparison.pool, a),
                                .in_b = hr_matcher_new(comparison.pool, b)};
    bool exact = true;
    if (a->literal_names != b->literal_names) {
        const hr_model **literal = a->literal_names ? &a : &b;
        *literal = hr_model_with_namespaces(comparison.pool, *literal, &exact);
    }
    hr_prepare_sides(&comparison, a, b);
    hr_list_differences(&comparison, take_report, &findings);
    if (wants_more(&findings))
        hr_list_key_differences(&comparison, take_report, &findings);
    if (!exact)
        take_report(&findings, 0, "/",
                    "one model reads names as they are written, and fixes no namespace for some",
                    NULL);
    hr_pool_free(comparison.pool);

    hr_inclusion_result included = findings.included;
    hr_sort(included.differences.at, included.differences.count, sizeof *included.differences.at,
            smaller_first);
    included.inclusion = included.differences.count ? HR_NOT_INCLUDED
                         : included.undecided.count ? HR_UNDECIDED
                                                    : HR_INCLUDED;
    return included;
}
