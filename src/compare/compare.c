/* SPDX-License-Identifier: MIT */
#include "compare/comparison.h"
#include "model/file/file.h"
#include "model/file/from_timbuk.h"
#include "model/namespaces.h"
#include "xml/reread.h"

#include <string.h>

struct findings {
    hr_pool *pool; /* of the result */
    hr_comparison *comparison;
    const hr_model *a, *b; /* as they were given */
    hr_matcher *in_a, *in_b;
    hr_reporter reporter;
    hr_inclusion_result included;
    hr_map by_sort, lines, values;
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
    root = hr_finish_document(hr_side_generator(&findings->comparison->a), pool, root);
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

static void copy_items(hr_pool *pool, hr_items *items)
{
    items->at = hr_copy(pool, items->at, items->capacity = items->count, sizeof *items->at);
    HR_EACH (i, items) {
        hr_item *item = &items->at[i];
        item->name = item->name ? hr_name_new(pool, item->name->uri, item->name->local) : NULL;
        item->words = hr_strdup(pool, item->words);
    }
}

static hr_difference copy_difference(struct findings *findings, hr_difference difference)
{
    hr_pool *pool = findings->pool;
    const char **texts[] = {&difference.place, &difference.what, &difference.described,
                            &difference.value};
    for (size_t i = 0; i < HR_COUNT(texts); i++)
        *texts[i] = *texts[i] ? hr_strdup(pool, *texts[i]) : NULL;
    difference.witness = difference.witness ? hr_node_copy(pool, difference.witness) : NULL;
    copy_items(pool, &difference.items);
    copy_items(pool, &difference.lacking);
    for (size_t i = 0; i < 2 && difference.values[i]; i++) {
        hr_slot *slot = hr_map_slot(findings->comparison->pool, &findings->values,
                                    (uintptr_t)difference.values[i]);
        if (!slot->constant)
            slot->constant = hr_value_copy(pool, difference.values[i]);
        difference.values[i] = slot->constant;
    }
    return difference;
}

static bool take_report(void *user, uint64_t sort, const hr_difference *report)
{
    struct findings *findings = user;
    hr_pool *pool = findings->pool, *scratch = findings->comparison->pool;
    hr_differences *differences = &findings->included.differences;
    uint64_t line = hr_hash_mix(hr_hash_string(report->place), hr_hash_string(report->what));
    const hr_slot *known = hr_map_find(&findings->by_sort, sort);
    known = known ? known : hr_map_find(&findings->by_sort, line);
    if (known &&
        (!report->witness || differences->at[known->number].witness->size <= report->witness->size))
        return true;
    hr_difference difference = *report;
    difference.witness = report->witness ? confirm(findings, report->witness) : NULL;
    if (known && difference.witness) {
        differences->at[known->number] = copy_difference(findings, difference);
    } else if (difference.witness) {
        hr_map_slot(scratch, &findings->by_sort, sort)->number = differences->count;
        hr_map_slot(scratch, &findings->by_sort, line)->number = differences->count;
        HR_PUSH(pool, differences, copy_difference(findings, difference));
    } else if (!known && hr_map_add(scratch, &findings->lines, line)) {
        hr_differences *list =
            difference.described ? &findings->included.too_large : &findings->included.undecided;
        HR_PUSH(pool, list, copy_difference(findings, difference));
    }
    size_t most = findings->comparison->options.max_differences;
    findings->reporter.satisfied = most && differences->count >= most;
    return known || difference.witness || difference.described;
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
    hr_comparison comparison = {.pool = hr_pool_new(pool), .result_pool = pool};
    if (options)
        comparison.options = *options;
    if (!comparison.options.other)
        comparison.options.other = "the other";
    struct findings findings = {.pool = pool,
                                .comparison = &comparison,
                                .a = a,
                                .b = b,
                                .in_a = hr_matcher_new(comparison.pool, a),
                                .in_b = hr_matcher_new(comparison.pool, b),
                                .reporter = {take_report, &findings, false}};
    bool exact = true;
    if (a->literal_names != b->literal_names) {
        const hr_model **literal = a->literal_names ? &a : &b;
        *literal = hr_model_with_namespaces(pool, *literal, &exact);
    }
    hr_prepare_sides(&comparison, a, b);
    hr_colour_rules(&comparison);
    hr_list_differences(&comparison, &findings.reporter);
    hr_list_key_differences(&comparison, &findings.reporter);
    hr_list_path_key_differences(&comparison, &findings.reporter);
    const char *doubt =
        comparison.stopped ? "the comparison was stopped before its end"
        : !exact ? "one model reads names as they are written, and fixes no namespace for some"
                 : NULL;
    if (doubt)
        take_report(&findings, 0, &(hr_difference){.place = "/", .what = doubt});
    findings.included.padded = hr_strdup_or_null(pool, comparison.padded);
    hr_pool_free(comparison.pool);

    hr_inclusion_result included = findings.included;
    hr_sort(included.differences.at, included.differences.count, sizeof *included.differences.at,
            smaller_first);
    included.inclusion = included.differences.count || included.too_large.count ? HR_NOT_INCLUDED
                         : included.undecided.count                             ? HR_UNDECIDED
                                                                                : HR_INCLUDED;
    included.models[0] = a;
    included.models[1] = b;
    return included;
}

hr_model *hr_model_parse_any(hr_pool *parent, const char *label, const char *bytes, size_t length)
{
    return (hr_is_timbuk(bytes, length) ? hr_model_from_timbuk : hr_model_parse)(parent, label,
                                                                                 bytes, length);
}
