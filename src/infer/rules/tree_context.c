/* SPDX-License-Identifier: MIT */
/* Asking the teacher about a node in a context. */
#include "infer/rules/learner.h"
#include "infer/vocabulary/coupling.h"

/* XML has no way to write these. */
static bool is_malformed(const hr_node *node)
{
    if (node->kind == HR_NODE_ATTRIBUTE)
        return !*node->text && strncmp(node->name->local, "xmlns:", 6) == 0;
    for (size_t i = 1; i < node->attributes; i++)
        for (size_t j = 0; j < i; j++)
            if (node->items[i]->name->hash == node->items[j]->name->hash)
                return true;
    return false;
}

/* With `also` in place of the context `turn`, if that is one of them. */
static const hr_node *plug(const hr_learner *learner, hr_pool *pool, const hr_tree_context *context,
                           const hr_tree_context *turn, const hr_node *node)
{
    if (node && is_malformed(node))
        return NULL;
    for (; context; context = context->outer) {
        const hr_tree_context *own = context == turn ? context->also : context;
        node = hr_node_splice(pool, own->element, own->at, 1, node);
    }
    if (!node || node->count != 1 || node->items[0]->kind != HR_NODE_ELEMENT ||
        !hr_may_be_root(&learner->job->roots, node->items[0]->name))
        return NULL;
    const hr_node *root = hr_corpus_declare_prefixes(learner->corpus, pool, node->items[0]);
    node = hr_dependencies_repair(learner->job->dependencies, learner->identity, pool, root);
    return hr_couplings_repair(learner->job, pool, node);
}

const hr_node *hr_plug(const hr_learner *learner, hr_pool *pool, const hr_tree_context *context,
                       const hr_node *node)
{
    hr_oracle *oracle = learner->job->oracle;
    const hr_node *document = plug(learner, pool, context, NULL, node);
    for (const hr_tree_context *turn = context; document && turn; turn = turn->outer) {
        if (!turn->also || !hr_oracle_accepts(oracle, document))
            continue;
        const hr_node *other = plug(learner, pool, context, turn, node);
        if (!other || !hr_oracle_accepts(oracle, other))
            return other;
    }
    return document;
}

void hr_judge_in(const hr_learner *learner, const hr_tree_context *context,
                 const hr_node *const *nodes, size_t count, hr_verdict *verdicts)
{
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node **documents = HR_ARRAY(pool, const hr_node *, count);
    size_t asked = 0;
    for (size_t i = 0; i < count; i++) {
        documents[asked] = hr_plug(learner, pool, context, nodes[i]);
        verdicts[i] = documents[asked] ? HR_ACCEPT : HR_REJECT;
        asked += verdicts[i] == HR_ACCEPT;
    }
    hr_verdict *answers = HR_ARRAY(pool, hr_verdict, asked);
    if (asked)
        hr_oracle_ask(learner->job->oracle, documents, asked, answers);
    for (size_t i = 0; i < count; i++)
        if (verdicts[i] == HR_ACCEPT)
            verdicts[i] = *answers++;
    hr_pool_free(pool);
}

bool hr_accepted_in(const hr_learner *learner, const hr_tree_context *context, const hr_node *node)
{
    hr_verdict verdict;
    hr_judge_in(learner, context, &node, 1, &verdict);
    return verdict == HR_ACCEPT;
}
