/* SPDX-License-Identifier: MIT */
#include "infer/rules/irregular.h"

#include "xml/preorder.h"

enum {
    LARGEST_DOCUMENT = 300
};

/* Whether the document is rejected because two of its values are equal, whatever they are. */
static bool is_coincidence(const hr_learner *learner, hr_pool *pool, const hr_node *document)
{
    hr_preorder preorder = hr_preorder_of(pool, document);
    HR_EACH (a, &preorder) {
        const hr_node *first = preorder.at[a].node;
        for (size_t b = 0; first->text && b < a; b++) {
            const hr_node *second = preorder.at[b].node;
            if (!second->text || strcmp(first->text, second->text) != 0)
                continue;
            const char *other = hr_format(pool, "%s1", first->text);
            const hr_node *one =
                hr_preorder_replace(pool, &preorder, a, hr_revalued(pool, first, other));
            hr_preorder changed = hr_preorder_of(pool, one);
            if (hr_accepted_in(learner, NULL, one) &&
                hr_accepted_in(
                    learner, NULL,
                    hr_preorder_replace(pool, &preorder, b, hr_revalued(pool, second, other))) &&
                !hr_accepted_in(
                    learner, NULL,
                    hr_preorder_replace(pool, &changed, b, hr_revalued(pool, second, other))))
                return true;
        }
    }
    return false;
}

/* Whether a reference is at fault, though the repair has made it name a key: so the key's scope is
 * not quite what was learned. */
static bool is_stray_reference(const hr_learner *learner, hr_pool *pool, const hr_node *document)
{
    hr_preorder preorder = hr_preorder_of(pool, document);
    HR_EACH (i, &preorder) {
        const hr_preorder_entry *owner = &preorder.at[preorder.at[i].parent];
        const hr_node *node = preorder.at[i].node;
        if (node->kind == HR_NODE_ATTRIBUTE && preorder.at[i].parent > 0 &&
            hr_identity_is_reference(learner->identity, preorder.at[owner->parent].node->name,
                                     owner->node->name, node->name) &&
            hr_accepted_in(learner, NULL, hr_preorder_replace(pool, &preorder, i, NULL)))
            return true;
    }
    return false;
}

static const hr_node *unrepaired(hr_pool *pool, const hr_tree_context *context,
                                 const hr_node *element)
{
    for (; context; context = context->outer)
        element = hr_node_splice(pool, context->element, context->at, 1, element);
    return element->size <= LARGEST_DOCUMENT ? element : NULL;
}

bool hr_is_about_identity(const hr_learner *learner, hr_pool *pool, const hr_tree_context *context,
                          const hr_node *element)
{
    const hr_node *document = unrepaired(pool, context, element);
    return document &&
           (is_coincidence(learner, pool, document) || is_stray_reference(learner, pool, document));
}

bool hr_tells_apart(const hr_learner *learner, hr_pool *pool, const hr_tree_context *context,
                    const hr_hypothesis_rule *rule, const hr_node *element)
{
    const hr_node *here = hr_renamed(pool, element, context->element->items[context->at]->name);
    const hr_node *there = hr_renamed(pool, element, rule->name);
    bool accepted = hr_accepted_in(learner, context, here);
    if (hr_accepted_in(learner, rule->context, there) == accepted)
        return false;
    if (!accepted)
        return !hr_is_about_identity(learner, pool, context, here);
    /* A rule whose context has no room for a key lacks the references, so this context needs its
     * own.
     */
    const hr_node *document = unrepaired(pool, rule->context, there);
    return !document || !is_coincidence(learner, pool, document);
}

bool hr_is_tangle(const hr_learner *learner, hr_pool *pool, const hr_hypothesis_rule *rule,
                  const hr_node *element)
{
    enum {
        MOST_CHILDREN = 12
    };
    HR_EACH (i, element)
        if (hr_hypothesis_letter(rule, element->items[i]) == HR_NO_LETTER)
            return false;
    if (element->count - element->attributes < 3)
        return false;
    for (size_t from = element->attributes;
         from < element->count && from < element->attributes + MOST_CHILDREN; from++) {
        const hr_node *rest = hr_node_splice(pool, element, from, 1, NULL);
        for (size_t to = rest->attributes;
             to <= rest->count && to < rest->attributes + MOST_CHILDREN; to++)
            if (hr_accepted_in(learner, rule->context,
                               hr_node_splice(pool, rest, to, 0, element->items[from])))
                return true;
    }
    return false;
}
