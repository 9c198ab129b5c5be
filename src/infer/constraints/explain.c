/* SPDX-License-Identifier: MIT */
/* Finding what is wrong with a rejected document that the hypothesis allows.
 *
 * It is shrunk together with its accepted neighbour, so that what is left is there for the sake of
 * one verdict or the other. The fault is then a name that a wildcard should not cover, a value, a
 * context that needs a type of its own, or a combination that needs a nogood. */
#include "infer/constraints/network.h"
#include "xml/shrink.h"
#include "xml/write.h"

enum {
    MOST_FAULTS = 4,   /* of one document */
    MOST_FAILURES = 2, /* of one kind of edit, after which it is left alone */
    OTHER_VALUES = 2,
    MOST_SUBSTITUTIONS = 20,
    MOST_ADDITIONS = 40,
    MOST_INSTANCES = 4
};

/* Two documents as one tree. Where they differ, it has two elements with these names, which hold
 * what only the one has and what only the other has. */
struct pair {
    const hr_network *net;
    const hr_name *sides[2];
};

static bool has_item(const hr_node *element, const hr_node *attribute)
{
    const hr_node *own = hr_node_attribute(element, attribute->name);
    return own && own->hash == attribute->hash;
}

static const hr_node *merge(const struct pair *pair, hr_pool *pool, const hr_node *const both[2])
{
    const hr_node *a = both[0], *b = both[1];
    hr_nodes items = {0}, own[2] = {{0}, {0}};
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i < both[side]->attributes; i++)
            if (!has_item(both[!side], both[side]->items[i]))
                HR_PUSH(pool, &own[side], both[side]->items[i]);
            else if (!side)
                HR_PUSH(pool, &items, a->items[i]);
    size_t from[2] = {a->attributes, b->attributes}, to[2] = {a->count, b->count};
    for (; from[0] < to[0] && from[1] < to[1] && a->items[from[0]]->hash == b->items[from[1]]->hash;
         from[0]++, from[1]++)
        HR_PUSH(pool, &items, a->items[from[0]]);
    for (; from[0] < to[0] && from[1] < to[1] &&
           a->items[to[0] - 1]->hash == b->items[to[1] - 1]->hash;
         to[0]--)
        to[1]--;
    if (!own[0].count && !own[1].count && to[0] == from[0] + 1 && to[1] == from[1] + 1 &&
        a->items[from[0]]->name &&
        hr_name_equal(a->items[from[0]]->name, b->items[from[1]]->name)) {
        const hr_node *inner =
            merge(pair, pool, (const hr_node *[]){a->items[from[0]], b->items[from[1]]});
        HR_PUSH(pool, &items, inner);
    } else {
        for (int side = 0; side < 2; side++) {
            for (size_t i = from[side]; i < to[side]; i++)
                HR_PUSH(pool, &own[side], both[side]->items[i]);
            HR_PUSH(pool, &items,
                    hr_element(pool, pair->sides[side], own[side].at, own[side].count));
        }
    }
    for (size_t i = to[0]; i < a->count; i++)
        HR_PUSH(pool, &items, a->items[i]);
    return hr_element(pool, a->name, items.at, items.count);
}

static const hr_node *project(const struct pair *pair, hr_pool *pool, const hr_node *merged,
                              int side)
{
    hr_nodes items = {0};
    HR_EACH (i, merged) {
        const hr_node *item = merged->items[i];
        for (size_t j = 0; item->name == pair->sides[side] && j < item->count; j++)
            HR_PUSH(pool, &items, item->items[j]);
        if (item->name == pair->sides[0] || item->name == pair->sides[1])
            continue;
        item = item->text ? item : project(pair, pool, item, side);
        HR_PUSH(pool, &items, item);
    }
    return hr_element(pool, merged->name, items.at, items.count);
}

static hr_net_trial trial_of(const struct pair *pair, hr_pool *pool, const hr_node *merged)
{
    return (hr_net_trial){hr_net_normal(pool, project(pair, pool, merged, 0)),
                          hr_net_normal(pool, project(pair, pool, merged, 1)), 0};
}

static bool still_differs(void *user, const hr_node *merged)
{
    const struct pair *pair = user;
    hr_pool *pool = hr_pool_new(NULL);
    hr_net_trial trial = trial_of(pair, pool, merged);
    bool differs = trial.accepted->hash != trial.edited->hash &&
                   hr_net_allows(pair->net, trial.edited) &&
                   hr_net_allows(pair->net, trial.accepted) &&
                   *hr_net_ask(pair->net, pool, &(hr_nodes){&trial.edited, 1, 1}) == HR_REJECT &&
                   hr_net_asks(pair->net, trial.accepted);
    hr_pool_free(pool);
    return differs;
}

/* Where two documents part: the element of the second, and the first item there that only the one,
 * and only the other, has. */
struct difference {
    const hr_view *view;
    const hr_node *lost, *gained;
    size_t gained_at;
};

static const hr_node *first_own(hr_pool *pool, const hr_node *element, const hr_node *other,
                                size_t *at)
{
    hr_map times = {0};
    HR_EACH (i, other)
        hr_map_slot(pool, &times, other->items[i]->hash)->number++;
    for (*at = 0; *at < element->count; ++*at)
        if (!hr_map_slot(pool, &times, element->items[*at]->hash)->number--)
            return element->items[*at];
    return NULL;
}

static struct difference locate(const hr_network *net, hr_pool *pool, hr_net_trial trial)
{
    struct difference found = {.view = hr_views_of(net, pool, trial.edited).at[0]};
    for (const hr_node *before = trial.accepted;;) {
        size_t at = 0;
        found.lost = first_own(pool, before, found.view->element, &at);
        found.gained = first_own(pool, found.view->element, before, &found.gained_at);
        if (!found.lost || !found.gained || found.gained->text || found.lost->text ||
            !hr_name_equal(found.lost->name, found.gained->name))
            return found;
        before = found.lost;
        found.view = found.view->children[found.gained_at];
    }
}

static uint64_t kind_of(const hr_network *net, const struct difference *difference)
{
    const hr_net_type *type = difference->view->type;
    const hr_node *items[] = {difference->lost, difference->gained};
    uint64_t hash = type->index;
    for (size_t i = 0; i < HR_COUNT(items); i++) {
        const hr_net_slot *slot =
            items[i] ? hr_slot_for(net, type, items[i]->kind, items[i]->name) : NULL;
        hash = hr_hash_mix(hash, slot ? slot->index + 1 : 0);
    }
    return hash;
}

/* The name gets a slot, and is allowed if any item that is known by it is accepted there. */
static void except_name(hr_network *net, hr_pool *pool, const hr_view *view, size_t at)
{
    const hr_node *item = view->element->items[at];
    hr_nodes instances = hr_corpus_instances(net->corpus, item->name);
    hr_strings values = hr_corpus_strings(net->corpus, hr_value_key(NULL, item->name));
    hr_nodes documents = {0};
    const hr_view *host = view->parent ? hr_host_view(net, pool, view->type->founder->host) : NULL;
    for (size_t i = 0; i <= MOST_INSTANCES; i++) {
        const hr_node *other = NULL;
        if (item->text)
            other = hr_revalued(pool, item, i < values.count ? values.at[i] : HR_FILLER);
        else if (i < MOST_INSTANCES && i < instances.count)
            other = hr_net_normal(pool, instances.at[i * instances.count / MOST_INSTANCES / 4]);
        else
            other = hr_element(pool, item->name, NULL, 0);
        HR_PUSH(pool, &documents, hr_view_splice(pool, view, at, 1, other));
        if (host && host->document->hash != view->document->hash)
            HR_PUSH(pool, &documents,
                    hr_view_with(pool, host,
                                 hr_net_add_item(net, pool, host->type, host->element, other)));
    }
    const hr_verdict *verdicts = hr_net_ask(net, pool, &documents);
    hr_net_add_slot(net, view->type, item);
    HR_EACH (i, &documents)
        if (verdicts[i] == HR_ACCEPT)
            hr_net_keep(net, documents.at[i], false);
    net->outdated = true;
}

static bool blame_name(hr_network *net, hr_pool *pool, const hr_views *views)
{
    HR_EACH (i, views) {
        const hr_view *view = views->at[i];
        HR_EACH (at, view->element) {
            const hr_node *item = view->element->items[at];
            const hr_net_slot *slot = view->slots[at];
            if (hr_name_equal(slot->name, item->name) ||
                !hr_net_asks(net,
                             hr_view_splice(pool, view, at, 1, hr_renamed(pool, item, slot->name))))
                continue;
            if (!hr_net_split(net, view, false))
                except_name(net, pool, view, at);
            return true;
        }
    }
    return false;
}

/* A complaint may name an attribute or a child that is wanted, and that has not been heard of. */
static void heed_complaint(hr_network *net, hr_pool *pool, const hr_node *rejected)
{
    hr_oracle *oracle = net->job->oracle;
    const hr_node *query = hr_net_query(net, pool, rejected);
    if (!hr_map_add(net->pool, &net->heeded, hr_complaints_about(oracle, pool, query).hash))
        return;
    hr_strings words = hr_words_said_of(oracle, pool, query);
    hr_views views = hr_views_of(net, pool, rejected);
    hr_nodes documents = {0};
    for (size_t i = views.count; i-- > 1;) {
        const hr_view *view = views.at[i];
        for (size_t j = 0; j < 4 * words.count && documents.count < MOST_ADDITIONS; j++) {
            hr_node_kind kind = j % 2 ? HR_NODE_ELEMENT : HR_NODE_ATTRIBUTE;
            const hr_name *name = hr_name_in(pool, view->element->name, kind, words.at[j / 4]);
            if (!name || hr_own_slot(view->type, kind, name))
                continue;
            const hr_node *item = hr_leaf(pool, j % 2 ? HR_NODE_TEXT : kind, j % 2 ? NULL : name,
                                          j % 4 < 2 ? HR_FILLER : "1");
            item = j % 2 ? hr_element(pool, name, &item, j % 4 < 2) : item;
            HR_PUSH(pool, &documents,
                    hr_view_with(pool, view,
                                 hr_net_add_item(net, pool, view->type, view->element, item)));
        }
    }
    const hr_verdict *verdicts = hr_net_ask(net, pool, &documents);
    HR_EACH (i, &documents)
        if (verdicts[i] == HR_ACCEPT)
            hr_net_keep(net, documents.at[i], true);
    hr_net_settle(net);
}

static bool is_keyword(const hr_view *view, size_t at)
{
    return hr_state_of_text(view->slots[at], view->element->items[at]->text) != HR_NO_KEYWORD;
}

/* Looks for a value in whose place another that is known is accepted. */
static const hr_view *find_odd_value(hr_network *net, hr_pool *pool, const hr_views *views,
                                     size_t *at)
{
    size_t tries = 0;
    for (size_t i = views->count; i-- > 0;) {
        const hr_view *view = views->at[i];
        for (*at = view->element->count; (*at)-- > 0;) {
            const hr_net_case *values = view->slots[*at]->cases[hr_case_of(view, *at)];
            const hr_node *item = view->element->items[*at];
            for (size_t j = 0, own = 0;
                 values && !is_keyword(view, *at) && j < values->uses.count && own < OTHER_VALUES &&
                 tries < MOST_SUBSTITUTIONS;
                 j++) {
                const hr_node *other = hr_host_item(values->uses.at[j]);
                if (strcmp(other->text, item->text) == 0)
                    continue;
                own++;
                tries++;
                const hr_node *mended =
                    hr_view_splice(pool, view, *at, 1, hr_renamed(pool, other, item->name));
                if (hr_net_asks(net, mended)) {
                    hr_net_keep(net, mended, false);
                    return view;
                }
            }
        }
    }
    return NULL;
}

/* Returns whether the hypothesis has changed, or will when its classes are next learned. */
static bool diagnose(hr_network *net, hr_pool *pool, hr_net_trial trial)
{
    struct difference edit = locate(net, pool, trial);
    hr_views views = hr_views_of(net, pool, trial.edited);
    if (blame_name(net, pool, &views))
        return true;
    const hr_view *gained = edit.gained ? edit.view->children[edit.gained_at] : NULL;
    if (hr_net_split(net, gained ? gained : edit.view, false))
        return true;
    if (edit.lost && edit.gained && edit.gained->text && edit.lost->kind == edit.gained->kind &&
        hr_name_equal(edit.lost->name, edit.gained->name) &&
        !is_keyword(edit.view, edit.gained_at) &&
        hr_net_refuse_value(net, edit.view, edit.gained_at))
        return true;
    if (hr_net_forbid(net, trial, 1))
        return true;
    heed_complaint(net, pool, trial.edited);
    if (!hr_net_allows(net, trial.edited))
        return true;
    size_t at = 0;
    views = hr_views_of(net, pool, trial.edited);
    const hr_view *holder = find_odd_value(net, pool, &views, &at);
    return holder ? hr_net_refuse_value(net, holder, at) : hr_net_forbid(net, trial, SIZE_MAX);
}

static void give_up(hr_network *net, hr_pool *pool, hr_net_trial trial)
{
    hr_text path = {.pool = pool};
    hr_views way = {0};
    const hr_view *view = locate(net, pool, trial).view;
    view->type->doubted = true;
    /* A type is named by its first context, so that it has one caveat and not one for each. */
    const hr_view *first = view->parent ? hr_host_view(net, pool, view->type->founder->host) : NULL;
    for (view = first ? first : view; view->parent; view = view->parent)
        HR_PUSH(pool, &way, view);
    for (size_t i = way.count; i-- > 0;) {
        const hr_net_slot *slot = way.at[i]->parent->slots[way.at[i]->at];
        hr_text_printf(&path, "/%s", hr_slot_is_wildcard(slot) ? "*" : slot->name->local);
    }
    if (hr_logs(net->job->context, HR_LOG_TRACE))
        hr_log(net->job->context, HR_LOG_TRACE, "unexplained at %s: the teacher rejects %s",
               hr_text_string(&path), hr_xml_string(pool, trial.edited->items[0]));
    hr_net_add_caveat(net, way.count ? path.bytes : "/", trial, NULL);
}

void hr_net_explain(hr_network *net, hr_net_trial trial)
{
    if (net->frozen || !hr_net_allows(net, trial.edited))
        return;
    hr_pool *pool = hr_pool_new(NULL);
    struct pair pair = {net, {hr_name_new(pool, "", "#first"), hr_name_new(pool, "", "#second")}};
    struct difference edit = locate(net, pool, trial);
    uint64_t kind = kind_of(net, &edit), last = 0;
    const hr_node *merged = merge(&pair, pool, (const hr_node *[]){trial.accepted, trial.edited});
    for (size_t faults = 0; faults < MOST_FAULTS && hr_net_allows(net, trial.edited) &&
                            hr_map_slot(net->pool, &net->failures, kind)->number < MOST_FAILURES;
         faults++) {
        hr_net_trial least = trial_of(&pair, pool, hr_shrink(pool, merged, still_differs, &pair));
        least.reopened = trial.reopened;
        uint64_t state = hr_hash_mix(least.edited->hash, net->changes);
        if (state == last)
            break;
        last = state;
        if (hr_net_is_news(net, least.accepted))
            hr_net_keep(net, least.accepted, false);
        hr_net_settle(net);
        bool explained = !hr_net_allows(net, least.edited) || diagnose(net, pool, least);
        hr_net_settle(net);
        if (!explained && hr_net_allows(net, least.edited)) {
            give_up(net, pool, least);
            hr_map_slot(net->pool, &net->failures, kind)->number++;
            break;
        }
    }
    hr_pool_free(pool);
}
