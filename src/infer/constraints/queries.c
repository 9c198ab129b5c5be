/* SPDX-License-Identifier: MIT */
/* From the network's documents to the teacher's verdicts. */
#include "infer/constraints/network.h"
#include "infer/dependency/dependency.h"
#include "infer/vocabulary/coupling.h"
#include "xml/preorder.h"

/* XML has no way to write these. */
static bool is_malformed(const hr_node *element)
{
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        if (item->kind == HR_NODE_ELEMENT && is_malformed(item))
            return true;
        if (item->kind == HR_NODE_ATTRIBUTE &&
            (hr_node_attribute(element, item->name) != item ||
             (!*item->text && strncmp(item->name->local, "xmlns:", 6) == 0)))
            return true;
    }
    return false;
}

const hr_node *hr_net_query(const hr_network *net, hr_pool *pool, const hr_node *document)
{
    const hr_node *root = document && document->count == 1 ? document->items[0] : NULL;
    root = root && !root->text ? hr_corpus_declare_prefixes(net->corpus, pool, root) : root;
    if (!root || root->kind != HR_NODE_ELEMENT || !hr_may_be_root(&net->job->roots, root->name) ||
        is_malformed(root))
        return NULL;
    return hr_couplings_repair(
        net->job, pool, hr_dependencies_repair(net->job->dependencies, net->identity, pool, root));
}

hr_verdict *hr_net_ask(const hr_network *net, hr_pool *pool, const hr_nodes *documents)
{
    hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, documents->count);
    hr_pool *scratch = hr_pool_new(NULL);
    hr_nodes queries = {0};
    HR_EACH (i, documents) {
        const hr_node *query = net->offline ? NULL : hr_net_query(net, scratch, documents->at[i]);
        verdicts[i] = query ? HR_ACCEPT : HR_FAILED;
        if (query)
            HR_PUSH(scratch, &queries, query);
    }
    hr_verdict *answers = HR_ARRAY(scratch, hr_verdict, queries.count);
    if (queries.count)
        hr_oracle_ask(net->job->oracle, queries.at, queries.count, answers);
    HR_EACH (i, documents)
        if (verdicts[i] == HR_ACCEPT)
            verdicts[i] = *answers++;
    hr_pool_free(scratch);
    return verdicts;
}

bool hr_net_asks(const hr_network *net, const hr_node *document)
{
    hr_pool *pool = hr_pool_new(NULL);
    bool accepted = *hr_net_ask(net, pool, &(hr_nodes){&document, 1, 1}) == HR_ACCEPT;
    hr_pool_free(pool);
    return accepted;
}

const hr_node *hr_net_normal(hr_pool *pool, const hr_node *element)
{
    hr_nodes items = {0};
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        const hr_node *last = items.count ? items.at[items.count - 1] : NULL;
        if (item->kind == HR_NODE_ELEMENT)
            item = hr_net_normal(pool, item);
        else if (item->kind == HR_NODE_CDATA)
            item = hr_leaf(pool, HR_NODE_TEXT, NULL, item->text);
        if (item->kind > HR_NODE_TEXT || (item->kind == HR_NODE_TEXT && hr_is_blank(item->text)))
            continue;
        if (item->kind == HR_NODE_TEXT && last && last->kind == HR_NODE_TEXT)
            items.at[items.count - 1] =
                hr_leaf(pool, HR_NODE_TEXT, NULL, hr_format(pool, "%s%s", last->text, item->text));
        else
            HR_PUSH(pool, &items, item);
    }
    return hr_element(pool, element->name, items.at, items.count);
}

const hr_node *hr_host_item(hr_net_host host)
{
    const hr_node *node = host.document;
    for (size_t left = host.position; left-- > 0;) {
        const hr_node *const *item = node->items;
        for (; left >= (*item)->size; item++)
            left -= (*item)->size;
        node = *item;
    }
    return node;
}

const hr_node *hr_host_with(hr_pool *pool, hr_net_host host, const hr_node *item)
{
    hr_preorder nodes = hr_preorder_of(pool, host.document);
    return hr_preorder_replace(pool, &nodes, host.position, item);
}
