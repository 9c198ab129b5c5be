/* SPDX-License-Identifier: MIT */
/* Accepted documents. Each widens the hypothesis until it is allowed, and then stands against every
 * nogood that it would violate. */
#include "infer/constraints/network.h"

enum {
    MOST_EXAMPLES = 1000, /* of one type, past which only those that change something are sought */
    ENOUGH_VALUES = 6,
    MOST_REOPENED = 3
};

void hr_net_keep(hr_network *net, const hr_node *document, bool named)
{
    HR_PUSH(net->pool, &net->examples, (hr_net_example){hr_node_copy(net->pool, document), named});
}

uint64_t hr_hash_of_attributes(const hr_view *view)
{
    uint64_t hash = view->type->index;
    for (size_t i = 0; i < view->element->attributes; i++)
        hash += hr_hash_mix(view->slots[i]->index,
                            hr_state_of_text(view->slots[i], view->element->items[i]->text));
    return hash;
}

/* Which attributes of child `at` have a value that an earlier child of its slot has too. */
static uint64_t hash_of_repeats(hr_pool *pool, hr_map *met, const hr_view *view, size_t at)
{
    const hr_view *child = view->children[at];
    uint64_t hash = 0;
    for (size_t i = 0; child && i < child->element->attributes; i++) {
        uint64_t field = hr_hash_mix(view->slots[at]->index, child->slots[i]->index);
        if (!hr_map_add(pool, met, hr_hash_mix(field, child->element->items[i]->hash)) &&
            hr_map_add(pool, met, field))
            hash += field;
    }
    return hash;
}

/* Differs where some literal does. */
static uint64_t fingerprint(const hr_view *view)
{
    hr_pool *pool = view->element->count > view->element->attributes + 1 ? hr_pool_new(NULL) : NULL;
    hr_map met = {0};
    uint64_t hash = 0, repeats = 0, last = 0;
    size_t run = 0;
    for (const hr_view *above = view; above; above = above->parent)
        hash = hr_hash_mix(hash, hr_hash_of_attributes(above));
    for (size_t i = view->element->attributes; i < view->element->count; i++) {
        uint64_t item =
            hr_hash_mix(view->slots[i]->index,
                        view->children[i] ? hr_hash_of_attributes(view->children[i]) : 0);
        run = item == last ? run + 1 : 0;
        hash = run < 2 ? hr_hash_mix(hash, item) : hash;
        repeats += pool ? hash_of_repeats(pool, &met, view, i) : 0;
        last = item;
    }
    if (pool)
        hr_pool_free(pool);
    return hr_hash_mix(hash, repeats);
}

static bool has_new_value(const hr_view *view)
{
    HR_EACH (i, view->element) {
        unsigned state = hr_case_of(view, i);
        const hr_net_case *values = view->slots[i]->cases[state];
        if (state != HR_NO_KEYWORD &&
            (!values || (!values->value && values->uses.count < ENOUGH_VALUES &&
                         !hr_map_find(&values->used, view->element->items[i]->hash))))
            return true;
    }
    return false;
}

bool hr_net_is_news(const hr_network *net, const hr_node *document)
{
    if (!hr_net_allows(net, document))
        return true;
    hr_pool *pool = hr_pool_new(NULL);
    hr_views views = hr_views_of(net, pool, document);
    bool news = false;
    for (size_t i = 0; !news && i < views.count; i++)
        news = (views.at[i]->type->examples.count < MOST_EXAMPLES &&
                !hr_map_find(&net->fingerprints, fingerprint(views.at[i]))) ||
               has_new_value(views.at[i]);
    hr_pool_free(pool);
    return news;
}

static void drop_nogood(hr_network *net, hr_net_type *type, size_t index)
{
    hr_nogood nogood = type->nogoods.at[index];
    if (hr_logs(net->job->context, HR_LOG_TRACE))
        hr_log(net->job->context, HR_LOG_TRACE, "refuted: %s",
               hr_nogood_string(net->pool, type, &nogood.literals));
    if (nogood.witness.edited && nogood.witness.reopened++ < MOST_REOPENED)
        HR_PUSH(net->pool, &net->reopened, nogood.witness);
    type->nogoods.at[index] = type->nogoods.at[--type->nogoods.count];
    net->changes++;
}

/* Removes the first obstacle to the document. Returns false if there is none. */
static bool widen_once(hr_network *net, const hr_views *views, bool named)
{
    HR_EACH (i, views) {
        const hr_view *view = views->at[i];
        HR_EACH (at, view->element) {
            const hr_net_slot *slot = view->slots[at];
            const hr_name *name = view->element->items[at]->name;
            if (hr_slot_is_allowed(slot) && (!named || hr_name_equal(slot->name, name)))
                continue;
            /* Earlier examples may have this name, and have passed it by as unknown. */
            net->outdated |= net->seeds && slot && hr_slot_is_wildcard(slot);
            hr_net_admit(net, view, at);
            return true;
        }
    }
    HR_EACH (i, views) {
        hr_net_type *type = views->at[i]->type;
        HR_EACH (j, &type->nogoods) {
            if (!hr_nogood_is_violated(&type->nogoods.at[j].literals, views->at[i]))
                continue;
            if (!hr_net_split(net, views->at[i], true))
                drop_nogood(net, type, j);
            return true;
        }
    }
    return false;
}

static void record_value(hr_network *net, const hr_view *view, size_t at)
{
    unsigned state = hr_case_of(view, at);
    if (state == HR_NO_KEYWORD)
        return;
    hr_net_case **values = &view->slots[at]->cases[state];
    const hr_node *item = view->element->items[at];
    if (!*values) {
        *values = HR_NEW(net->pool, hr_net_case);
        (*values)->stale = true;
    }
    hr_net_case *known = *values;
    hr_slot *number = hr_map_slot(net->views, &known->used, item->hash);
    if (!number->number) {
        HR_PUSH(net->views, &known->uses, hr_view_host(view, at));
        number->number = known->uses.count;
    } else if (view->document->size < known->uses.at[number->number - 1].document->size) {
        known->uses.at[number->number - 1] = hr_view_host(view, at);
    }
    if (known->value && !hr_value_accepts(known->value, item->text, strlen(item->text))) {
        known->stale = true;
        net->changes++;
    }
}

static void record(hr_network *net, const hr_node *document)
{
    hr_views views = hr_views_of(net, net->views, document);
    HR_EACH (i, &views) {
        const hr_view *view = views.at[i];
        if (hr_map_add(net->views, &net->fingerprints, fingerprint(view)))
            HR_PUSH(net->views, &view->type->examples, view);
        HR_EACH (at, view->element)
            record_value(net, view, at);
    }
}

/* Whether a literal speaks of an attribute that its child, having another type, can no longer have.
 */
static bool is_void(const hr_literals *nogood)
{
    HR_EACH (i, nogood) {
        const hr_literal *literal = &nogood->at[i];
        if (literal->other && literal->test != HR_BEFORE &&
            literal->other->owner != literal->slot->type)
            return true;
    }
    return false;
}

static void forget_records(hr_network *net)
{
    HR_EACH (i, &net->types) {
        hr_net_type *type = net->types.at[i];
        type->examples = (hr_views){0};
        for (size_t j = type->nogoods.count; j-- > 0;)
            if (is_void(&type->nogoods.at[j].literals))
                drop_nogood(net, type, j);
        HR_EACH (j, &type->slots) {
            for (size_t state = 0; state < HR_NET_STATES; state++) {
                hr_net_case *values = type->slots.at[j]->cases[state];
                if (values) {
                    values->uses = (hr_net_hosts){0};
                    values->used = (hr_map){0};
                }
            }
        }
    }
    hr_pool_clear(net->views);
    net->fingerprints = (hr_map){0};
    net->recorded = 0;
    net->outdated = false;
}

void hr_net_settle(hr_network *net)
{
    hr_pool *pool = hr_pool_new(NULL);
    while (net->outdated || net->recorded < net->examples.count) {
        if (net->outdated) {
            forget_records(net);
            continue;
        }
        if (!net->offline)
            hr_oracle_check(net->job->oracle);
        hr_net_open_types(net);
        hr_net_example example = net->examples.at[net->recorded];
        hr_views views = hr_views_of(net, pool, example.document);
        if (!widen_once(net, &views, example.named)) {
            record(net, example.document);
            net->recorded++;
        }
        hr_pool_clear(pool);
    }
    hr_pool_free(pool);
}
