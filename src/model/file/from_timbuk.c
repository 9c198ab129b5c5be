/* SPDX-License-Identifier: MIT */
#include "model/file/from_timbuk.h"

#include <libxml/tree.h>
#include <libxml/xmlstring.h>
#include <string.h>

/* A state stands for a choice of rules wherever it is a child, which a file can make quadratic. */
#define MAX_CHILD_LEAVES 20000000

typedef struct rule_builder {
    hr_pool *pool;
    const char *label;
    hr_model *model;
    const hr_pattern **states; /* the choice of each state's rules */
    size_t leaves;
} rule_builder;

bool hr_is_timbuk(const char *bytes, size_t length)
{
    /* Skips white space, byte-order marks and the zeros of UTF-16. */
    static const char skipped[] = " \t\r\n\xef\xbb\xbf\xfe\xff";
    size_t at = 0;
    while (at < length && memchr(skipped, bytes[at], sizeof skipped))
        at++;
    return at < length && bytes[at] != '<';
}

static int compare_transitions(const void *left, const void *right)
{
    const hr_nta_transition *a = left, *b = right;
    if (a->target != b->target)
        return a->target < b->target ? -1 : 1;
    if (a->layer.symbol != b->layer.symbol)
        return a->layer.symbol < b->layer.symbol ? -1 : 1;
    HR_EACH (i, &a->layer)
        if (a->layer.children[i] != b->layer.children[i])
            return a->layer.children[i] < b->layer.children[i] ? -1 : 1;
    return 0;
}

/* The children from `at` on, of sorted transitions that agree before it. States that are followed
 * by the same rest are written together, as (a | b), c. The arity bounds the recursion. */
static const hr_pattern *children_from(rule_builder *builder, const hr_nta_transition *run,
                                       size_t count, size_t at)
{
    hr_patterns *store = builder->model->patterns;
    if (at == run->layer.count)
        return hr_empty(store);
    typedef struct {
        const hr_pattern *rest;
        hr_pattern_list heads;
    } branch;
    HR_VEC(branch) branches = {0};
    hr_map by_rest = {0};
    hr_pool *pool = hr_pool_new(builder->pool);
    for (size_t start = 0, end = 0; start < count; start = end) {
        hr_state state = run[start].layer.children[at];
        while (end < count && run[end].layer.children[at] == state)
            end++;
        const hr_pattern *rest = children_from(builder, run + start, end - start, at + 1);
        builder->leaves += builder->states[state]->count + rest->count;
        if (builder->leaves > MAX_CHILD_LEAVES)
            hr_raise_at(HR_ERR_LIMIT, builder->label, 0, 0,
                        "the automaton's rules would name more than %d children", MAX_CHILD_LEAVES);
        hr_slot *slot = hr_map_slot(pool, &by_rest, rest->id);
        if (!branches.at || !slot->number) {
            HR_PUSH(pool, &branches, (branch){.rest = rest});
            slot->number = branches.count;
        }
        HR_PUSH(pool, &branches.at[slot->number - 1].heads, builder->states[state]);
    }
    size_t height = hr_patterns_height(store);
    HR_EACH (i, &branches) {
        const branch *one = &branches.at[i];
        const hr_pattern *head = hr_pattern_join(store, HR_CHOICE, one->heads.at, one->heads.count);
        hr_patterns_push(store, hr_pattern_pair(store, HR_SEQUENCE, head, one->rest));
    }
    hr_pool_free(pool);
    return hr_patterns_join_above(store, HR_CHOICE, height, false);
}

static const hr_name **element_names(hr_pool *pool, const char *label, const hr_shape *shape)
{
    const hr_name **names = HR_ARRAY(pool, const hr_name *, shape->count);
    HR_EACH (i, shape) {
        const char *name = shape->symbols[i].name;
        if (!xmlCheckUTF8((const xmlChar *)name))
            hr_raise_at(HR_ERR_SYNTAX, label, 0, 0,
                        "symbol %zu is not in UTF-8; save the file as UTF-8", i + 1);
        if (xmlValidateNCName((const xmlChar *)name, 0) != 0)
            hr_raise_at(HR_ERR_SYNTAX, label, 0, 0,
                        "the symbol \"%s\" cannot be the name of an XML element; rename it", name);
        names[i] = hr_name_new(pool, "", name);
    }
    return names;
}

/* Adds a rule for each run of one target and one symbol, and returns where the runs start. */
static hr_ids declare_rules(rule_builder *builder, const hr_nta *nta,
                            const hr_nta_transition *sorted)
{
    hr_patterns *store = builder->model->patterns;
    const hr_name **names = element_names(builder->pool, builder->label, nta->shape);
    hr_ids starts = {0};
    size_t count = nta->transitions.count, i = 0;
    HR_EACH (state, &nta->final) {
        size_t height = hr_patterns_height(store);
        for (size_t first = i; i < count && sorted[i].target == state; i++) {
            if (i > first && sorted[i].layer.symbol == sorted[i - 1].layer.symbol)
                continue;
            hr_ids_push(builder->pool, &starts, (uint32_t)i);
            hr_name_class name = {.name = names[sorted[i].layer.symbol]};
            size_t rule = hr_model_add_rule(builder->model, &name);
            hr_patterns_push(store, hr_pattern_leaf(store, HR_SYMBOL, rule));
        }
        builder->states[state] = hr_patterns_join_above(store, HR_CHOICE, height, false);
    }
    hr_ids_push(builder->pool, &starts, (uint32_t)count);
    return starts;
}

hr_model *hr_model_from_nta(hr_pool *parent, const char *label, const hr_nta *nta)
{
    hr_model *model = hr_model_new(parent);
    hr_pool *pool = hr_pool_new(model->pool);
    rule_builder builder = {pool, label, model,
                            HR_ARRAY(pool, const hr_pattern *, nta->final.count), 0};
    hr_nta_transition *sorted =
        hr_copy(pool, nta->transitions.at, nta->transitions.count, sizeof *sorted);
    hr_sort(sorted, nta->transitions.count, sizeof *sorted, compare_transitions);
    hr_ids starts = declare_rules(&builder, nta, sorted);
    HR_EACH (rule, &model->rules)
        model->rules.at[rule].content = children_from(&builder, sorted + starts.at[rule],
                                                      starts.at[rule + 1] - starts.at[rule], 0);
    size_t height = hr_patterns_height(model->patterns);
    HR_EACH (state, &nta->final)
        if (nta->final.at[state])
            hr_patterns_push(model->patterns, builder.states[state]);
    model->start = hr_patterns_join_above(model->patterns, HR_CHOICE, height, false);
    hr_pool_free(pool);
    return model;
}

hr_model *hr_model_from_timbuk(hr_pool *parent, const char *label, const char *bytes, size_t length)
{
    hr_pool *scratch = hr_pool_new(parent);
    hr_model *model =
        hr_model_from_nta(parent, label, hr_timbuk_parse(scratch, label, bytes, length));
    hr_pool_free(scratch);
    return model;
}
