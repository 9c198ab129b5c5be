/* SPDX-License-Identifier: MIT */
/* Text beside children. In prose it is free, and has a position like a child. But a program that
 * reads a value from an element often just passes over any children. Such text keeps its class, and
 * the learner only ever writes it before the children. */
#include "infer/rules/learner.h"

bool hr_is_mixed(const hr_node *element)
{
    bool text = false;
    HR_EACH (i, element)
        text |= element->items[i]->kind == HR_NODE_TEXT;
    return text && hr_node_has_elements(element);
}

bool hr_has_late_text(const hr_node *element)
{
    for (size_t i = (size_t)element->attributes + 1; i < element->count; i++)
        if (element->items[i]->kind == HR_NODE_TEXT)
            return true;
    return false;
}

/* The element with one text before its children and one after, in place of its own. */
static const hr_node *with_texts(hr_pool *pool, const hr_node *element, const char *before,
                                 const char *after)
{
    for (size_t i = element->count; i-- > element->attributes;)
        if (element->items[i]->kind == HR_NODE_TEXT)
            element = hr_node_splice(pool, element, i, 1, NULL);
    const hr_node *text = hr_leaf(pool, HR_NODE_TEXT, NULL, "");
    element =
        hr_node_splice(pool, element, element->attributes, 0, hr_revalued(pool, text, before));
    return hr_node_splice(pool, element, element->count, 0, hr_revalued(pool, text, after));
}

/* The other ways in which a program may take its text. The finished model is widened to whichever
 * of them the teacher accepts, as to any other accepted query. */
static void ask_other_ways(const hr_learner *learner, const hr_hypothesis_rule *rule, hr_pool *pool,
                           const hr_node *element, const char *text)
{
    size_t first = 1;
    while ((text[first] & 0xc0) == 0x80)
        first++;
    const hr_node *bare = with_texts(pool, element, "", "");
    const hr_node *child = bare->items[bare->attributes];
    const hr_node *inside =
        hr_node_splice(pool, child, child->attributes, 0, hr_leaf(pool, HR_NODE_TEXT, NULL, text));
    const hr_node *ways[] = {
        with_texts(pool, element, "", text), with_texts(pool, element, text, "z z?"),
        with_texts(pool, element, hr_strndup(pool, text, first), text + first),
        hr_node_splice(pool, bare, bare->attributes, 1, child->name ? inside : child)};
    hr_verdict verdicts[HR_COUNT(ways)];
    hr_judge_in(learner, rule->context, ways, HR_COUNT(ways), verdicts);
}

const hr_node *hr_take_mixing(const hr_learner *learner, hr_hypothesis_rule *rule, hr_pool *pool,
                              const hr_node *element)
{
    if (rule->mixed || !hr_is_mixed(element))
        return element;
    const char *text = hr_node_text(pool, element);
    const hr_node *joined = with_texts(pool, element, text, "");
    bool joins = !hr_is_blank(text) && hr_accepted_in(learner, rule->context, joined);
    if (rule->checks_text)
        return joins ? joined : NULL;
    if (!joins || hr_accepted_in(learner, rule->context, with_texts(pool, element, "z z?", ""))) {
        hr_hypothesis_make_mixed(rule);
        return element;
    }
    rule->checks_text = true;
    ask_other_ways(learner, rule, pool, element, text);
    return joined;
}
