/* SPDX-License-Identifier: MIT */
/* White space, comments, processing instructions and CDATA sections are not in the table. Each rule
 * is asked about them once. */
#include "infer/table/run.h"

#include "xml/preorder.h"

/* An element in an accepted document. */
typedef struct rule_site {
    const hr_node *element; /* NULL if none has been found */
    hr_preorder preorder;
    size_t position;
} rule_site;

/* By rule: an element without text, and one that starts with text. */
typedef rule_site rule_sites[2];

static bool starts_with_text(const hr_node *element)
{
    return element->count > element->attributes &&
           element->items[element->attributes]->kind == HR_NODE_TEXT;
}

static rule_sites *find_sites(hr_pool *pool, const hr_model *model, const hr_nodes *documents)
{
    rule_sites *sites = HR_ARRAY(pool, rule_sites, model->rules.count);
    hr_matcher *matcher = hr_matcher_new(pool, model);
    HR_EACH (i, documents) {
        hr_preorder preorder = hr_preorder_of(pool, documents->at[i]);
        HR_EACH (position, &preorder) {
            const hr_node *node = preorder.at[position].node;
            for (size_t rule = 0; node->kind == HR_NODE_ELEMENT && rule < model->rules.count;
                 rule++) {
                rule_site *site = &sites[rule][starts_with_text(node)];
                if (!site->element && hr_name_equal(model->rules.at[rule].names.name, node->name) &&
                    hr_matcher_fits(matcher, node, rule))
                    *site = (rule_site){node, preorder, position};
            }
        }
    }
    return sites;
}

/* The site's document with `item` as the element's first child, in place of `removed` others. */
static const hr_node *with_first(hr_pool *pool, const rule_site *site, size_t removed,
                                 const hr_node *item)
{
    return hr_preorder_replace(
        pool, &site->preorder, site->position,
        hr_node_splice(pool, site->element, site->element->attributes, removed, item));
}

static unsigned ask_refusals(hr_table_run *run, hr_pool *pool, const rule_site *bare,
                             const rule_site *texted)
{
    const rule_site *any = bare->element ? bare : texted;
    const char *text =
        texted->element ? texted->element->items[texted->element->attributes]->text : " ";
    static const unsigned flags[] = {HR_REFUSES_COMMENT, HR_REFUSES_PI, HR_REFUSES_CDATA,
                                     HR_REFUSES_SPACE};
    const hr_node *documents[] = {
        with_first(pool, any, 0, hr_leaf(pool, HR_NODE_COMMENT, NULL, "c")),
        with_first(pool, any, 0, hr_leaf(pool, HR_NODE_PI, hr_name_new(pool, "", "p"), "i")),
        with_first(pool, texted->element ? texted : bare, texted->element != NULL,
                   hr_leaf(pool, HR_NODE_CDATA, NULL, text)),
        with_first(pool, any, 0, hr_leaf(pool, HR_NODE_TEXT, NULL, " "))};
    /* Next to text, a space would be part of the value. */
    size_t count = HR_COUNT(flags) - !bare->element;
    hr_verdict verdicts[HR_COUNT(flags)];
    hr_vocabulary_ask(run->vocabulary, documents, count, verdicts);
    unsigned refuses = 0;
    for (size_t i = 0; i < count; i++)
        refuses |= verdicts[i] == HR_REJECT ? flags[i] : 0;
    return refuses;
}

void hr_table_learn_markup(hr_table_run *run, hr_model *model, const hr_nodes *documents)
{
    hr_pool *pool = hr_pool_new(run->round);
    rule_sites *sites = find_sites(pool, model, documents);
    HR_EACH (rule, &model->rules)
        if (sites[rule][0].element || sites[rule][1].element)
            model->rules.at[rule].refuses =
                ask_refusals(run, pool, &sites[rule][0], &sites[rule][1]);
    hr_pool_free(pool);
}
