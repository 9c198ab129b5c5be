/* SPDX-License-Identifier: MIT */
/* From an element to a word: which known letter, or which wildcard, can stand for each item. */
#include "infer/rules/learner.h"

hr_nodes hr_wildcard_probes(hr_pool *pool, const hr_node *element, size_t at, const hr_name *name)
{
    const hr_node *item = hr_renamed(pool, element->items[at], name);
    const hr_node *text = hr_leaf(pool, HR_NODE_TEXT, NULL, "z z?");
    hr_nodes items = {0}, probes = {0};
    HR_PUSH(pool, &items, item);
    if (item->kind == HR_NODE_ATTRIBUTE) {
        HR_PUSH(pool, &items, hr_revalued(pool, item, text->text));
        HR_PUSH(pool, &items, hr_revalued(pool, item, ""));
    } else {
        const hr_name *unknown = hr_name_new(pool, "", HR_UNKNOWN_NAME);
        const hr_node *junk[] = {text, hr_element(pool, unknown, NULL, 0),
                                 hr_leaf(pool, HR_NODE_ATTRIBUTE, unknown, text->text)};
        HR_PUSH(pool, &items, hr_element(pool, name, junk, HR_COUNT(junk)));
        HR_PUSH(pool, &items, hr_element(pool, name, junk, 1));
        HR_PUSH(pool, &items, hr_element(pool, name, junk, 0));
    }
    HR_EACH (i, &items)
        HR_PUSH(pool, &probes, hr_node_splice(pool, element, at, 1, items.at[i]));
    if (item->kind == HR_NODE_ELEMENT)
        HR_PUSH(pool, &probes, hr_node_splice(pool, probes.at[0], at, 0, item));
    return probes;
}

/* The unknown name of the item's namespace, or of the unknown namespace, if the teacher does not
 * tell it from the item's own. */
static const hr_name *alias_of(const hr_learner *learner, const hr_hypothesis_rule *rule,
                               hr_pool *pool, const hr_node *element, size_t at, bool verdict)
{
    const hr_node *item = element->items[at];
    bool known = hr_strings_contain(&learner->corpus->uris, item->name->uri);
    const hr_name *alias =
        hr_name_new(pool, known ? item->name->uri : HR_UNKNOWN_URI, HR_UNKNOWN_NAME);
    /* Of two unknown attributes, the second only has to be as needless as a wildcard makes it. */
    bool second = item->kind == HR_NODE_ATTRIBUTE && hr_node_attribute(element, alias);
    const hr_node *candidate =
        hr_node_splice(pool, element, at, 1, second ? NULL : hr_renamed(pool, item, alias));
    if (hr_accepted_in(learner, rule->context, candidate) != verdict)
        return NULL;
    if (second)
        return alias;
    hr_nodes own = hr_wildcard_probes(pool, element, at, item->name);
    hr_nodes other = hr_wildcard_probes(pool, element, at, alias);
    for (size_t i = 1; i < own.count && i < other.count; i++)
        if (hr_accepted_in(learner, rule->context, own.at[i]) !=
            hr_accepted_in(learner, rule->context, other.at[i]))
            return NULL;
    return alias;
}

const hr_node *hr_anonymise(const hr_learner *learner, const hr_hypothesis_rule *rule,
                            hr_pool *pool, const hr_node *element, bool verdict)
{
    for (size_t at = element->count; at-- > 0;) {
        const hr_node *item = element->items[at];
        if (!item->name || hr_is_unknown(item->name) || hr_hypothesis_slot(rule, item))
            continue;
        const hr_name *alias = alias_of(learner, rule, pool, element, at, verdict);
        if (!alias)
            continue;
        bool second = item->kind == HR_NODE_ATTRIBUTE && hr_node_attribute(element, alias);
        element =
            hr_node_splice(pool, element, at, 1, second ? NULL : hr_renamed(pool, item, alias));
    }
    return element;
}

const hr_node *hr_respell(const hr_learner *learner, const hr_hypothesis_rule *rule, hr_pool *pool,
                          const hr_node *element, bool verdict, hr_alike *alike, void *user)
{
    HR_EACH (at, element) {
        const hr_node *item = element->items[at];
        const hr_slot_info *slot = hr_hypothesis_slot(rule, item);
        if (!slot || hr_hypothesis_letter(rule, item) != HR_NO_LETTER)
            continue;
        HR_EACH (i, &slot->letters) {
            const hr_node *letter = rule->alphabet.at[slot->letters.at[i]].node;
            if (!hr_name_equal(letter->name, item->name) || (alike && !alike(user, item, letter)))
                continue;
            const hr_node *candidate = hr_node_splice(pool, element, at, 1, letter);
            if (hr_accepted_in(learner, rule->context, candidate) == verdict) {
                element = candidate;
                break;
            }
        }
    }
    return element;
}
