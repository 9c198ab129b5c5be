/* SPDX-License-Identifier: MIT */
/* Making slots, and giving each child its type. The contexts of one name share a type for as long
 * as they give the same verdicts on that name's probes, as in a discrimination tree. */
#include "infer/constraints/network.h"
#include "xml/shrink.h"

enum {
    MOST_TYPES = 8, /* of one name */
    MOST_PROBES = 32,
    JUNK_ATTRIBUTES = 2,
    LARGEST_PROBE = 200,
    FEW_WORDS = 8,
    LONGEST_KEYWORD = 40
};

/* All that has one name. The wildcards are one family. */
struct family {
    hr_nodes probes;
    hr_net_slots contexts;
    HR_VEC(hr_net_type *) types;
};

hr_net_type *hr_net_add_type(hr_network *net, const hr_net_slot *founder)
{
    hr_net_type *type = HR_NEW(net->pool, hr_net_type);
    *type = (hr_net_type){.index = net->types.count, .founder = founder};
    HR_PUSH(net->pool, &net->types, type);
    return type;
}

hr_net_slot *hr_net_add_slot(hr_network *net, hr_net_type *type, const hr_node *item)
{
    hr_net_slot *slot = hr_own_slot(type, item->kind, item->name);
    if (slot)
        return slot;
    slot = HR_NEW(net->pool, hr_net_slot);
    *slot = (hr_net_slot){.owner = type,
                          .index = type->slots.count,
                          .kind = item->kind,
                          .name = hr_name_copy(net->pool, item->name)};
    HR_PUSH(net->pool, &type->slots, slot);
    hr_map_slot(net->pool, &type->by_name,
                hr_hash_mix(item->kind, item->name ? item->name->hash : 0))
        ->pointer = slot;
    net->changes++;
    return slot;
}

/* An attribute and a child of unknown name, in each namespace. */
static hr_nodes unknown_items(const hr_network *net, hr_pool *pool)
{
    hr_nodes items = {0};
    for (size_t i = 0; i < net->uris.count + !net->job->literal_names; i++) {
        const hr_name *name = hr_name_new(
            pool, i < net->uris.count ? net->uris.at[i] : HR_UNKNOWN_URI, HR_UNKNOWN_NAME);
        HR_PUSH(pool, &items, hr_element(pool, name, NULL, 0));
        HR_PUSH(pool, &items, hr_leaf(pool, HR_NODE_ATTRIBUTE, name, "1"));
    }
    return items;
}

static struct family *family_of(hr_network *net, const hr_node *element)
{
    hr_pool *pool = net->pool;
    bool unknown = strcmp(element->name->local, HR_UNKNOWN_NAME) == 0;
    hr_slot *known = hr_map_slot(pool, &net->families, unknown ? 0 : element->name->hash);
    if (known->pointer)
        return known->pointer;
    struct family *family = known->pointer = HR_NEW(pool, struct family);
    hr_nodes junk = unknown_items(net, pool);
    HR_PUSH(pool, &junk, hr_leaf(pool, HR_NODE_TEXT, NULL, "z z?"));
    for (size_t i = 0; i < element->attributes && i < JUNK_ATTRIBUTES; i++)
        HR_PUSH(pool, &junk, hr_revalued(pool, element->items[i], "z z?"));
    HR_PUSH(pool, &family->probes, element);
    HR_PUSH(pool, &family->probes, hr_element(pool, element->name, NULL, 0));
    HR_EACH (i, &junk)
        if (!junk.at[i]->name || (!*junk.at[i]->name->uri && junk.at[i]->text) ||
            (!junk.at[i]->text && strcmp(junk.at[i]->name->uri, HR_UNKNOWN_URI) != 0))
            HR_PUSH(pool, &family->probes, hr_with_item(pool, element, element->count, junk.at[i]));
    return family;
}

static const hr_node *in_host(hr_pool *pool, hr_net_host host, const hr_node *item)
{
    return hr_host_with(pool, host, hr_renamed(pool, item, hr_host_item(host)->name));
}

static bool accepts_at(const hr_network *net, hr_net_host host, const hr_node *item)
{
    hr_pool *pool = hr_pool_new(NULL);
    bool accepted = hr_net_asks(net, in_host(pool, host, item));
    hr_pool_free(pool);
    return accepted;
}

static uint64_t signature(const hr_network *net, const struct family *family, hr_net_host host)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_nodes documents = {0};
    HR_EACH (i, &family->probes)
        HR_PUSH(pool, &documents, in_host(pool, host, family->probes.at[i]));
    const hr_verdict *verdicts = hr_net_ask(net, pool, &documents);
    uint64_t hash = 0;
    HR_EACH (i, &documents)
        hash = hr_hash_mix(hash, verdicts[i] == HR_ACCEPT);
    hr_pool_free(pool);
    return hash;
}

/* The type that a child in the host would share, or NULL if it needs a new one. */
static hr_net_type *sift(const hr_network *net, const struct family *family, hr_net_host host)
{
    hr_net_type *nearest = NULL;
    HR_EACH (i, &family->types) {
        hr_net_host other = family->types.at[i]->founder->host;
        bool alike = signature(net, family, other) == signature(net, family, host);
        if (alike && accepts_at(net, other, hr_host_item(host)))
            return family->types.at[i];
        nearest = alike || !nearest ? family->types.at[i] : nearest;
    }
    return family->types.count < MOST_TYPES && !net->offline ? NULL : nearest;
}

static void bind(hr_network *net, struct family *family, hr_net_slot *slot, hr_net_type *type)
{
    slot->type = type ? type : hr_net_add_type(net, slot);
    if (!type)
        HR_PUSH(net->pool, &family->types, slot->type);
}

static bool is_word(const char *text)
{
    return !text[strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_-")];
}

/* The corpus's values of the attribute, if they are few, and either words or all that it takes. A
 * root's may be numbers, as a version is. */
static hr_strings find_keywords(const hr_network *net, const hr_net_type *type, hr_net_host host)
{
    hr_pool *pool = net->pool;
    const hr_node *item = hr_host_item(host);
    hr_strings seen = hr_corpus_strings(net->corpus, hr_value_key(type->founder->name, item->name));
    hr_strings keywords = {0};
    size_t numbers = 0;
    bool words = seen.count <= FEW_WORDS, of_root = words && !type->founder->owner->founder;
    HR_EACH (i, &seen) {
        const char *text = seen.at[i];
        words &= is_word(text);
        numbers += *text >= '0' && *text <= '9';
        if (*text && strlen(text) <= LONGEST_KEYWORD && strcmp(text, HR_FILLER) != 0)
            HR_PUSH(pool, &keywords, text);
    }
    if (!keywords.count || seen.count > HR_MOST_KEYWORDS || net->offline ||
        strcmp(item->name->local, HR_UNKNOWN_NAME) == 0)
        return (hr_strings){0};
    bool decides = 4 * numbers >= seen.count
                       ? of_root
                       : words || !accepts_at(net, host, hr_revalued(pool, item, HR_UNKNOWN_NAME));
    return decides ? keywords : (hr_strings){0};
}

/* All questions come first, so that a budget that runs out leaves no slot half made. */
static void allow(hr_network *net, hr_net_type *type, hr_net_host host)
{
    host.document = hr_node_copy(net->pool, host.document);
    const hr_node *item = hr_host_item(host);
    struct family *family = item->text ? NULL : family_of(net, item);
    hr_net_type *shared = family ? sift(net, family, host) : NULL;
    hr_strings keywords =
        item->kind == HR_NODE_ATTRIBUTE ? find_keywords(net, type, host) : (hr_strings){0};
    hr_net_slot *slot = hr_net_add_slot(net, type, item);
    slot->host = host;
    slot->keywords = keywords;
    if (family) {
        bind(net, family, slot, shared);
        HR_PUSH(net->pool, &family->contexts, slot);
    }
    net->changes++;
    hr_net_keep(net, host.document, false);
}

/* The type's host with the item in that gap, or in place of its namesake. */
static hr_net_host transplant(hr_pool *pool, const hr_net_type *type, const hr_node *item,
                              bool last)
{
    hr_net_host host = type->founder->host;
    const hr_node *element = hr_host_item(host);
    element = hr_with_item(pool, element, last ? element->count : element->attributes, item);
    hr_net_host result = {hr_host_with(pool, host, element), host.position + 1};
    for (size_t i = 0; element->items[i] != item; i++)
        result.position += element->items[i]->size;
    return result;
}

static bool find_transplant(const hr_network *net, hr_pool *pool, const hr_net_type *type,
                            const hr_node *item, hr_net_host *host)
{
    for (int last = 1; type->founder && last >= 0; last--) {
        hr_net_host tried = transplant(pool, type, item, last);
        if (hr_net_asks(net, tried.document)) {
            *host = tried;
            return true;
        }
    }
    return false;
}

void hr_net_open_types(hr_network *net)
{
    for (; net->opened < net->types.count; net->opened++) {
        hr_pool *pool = hr_pool_new(NULL);
        hr_net_type *type = net->types.at[net->opened];
        hr_nodes items = unknown_items(net, pool);
        hr_net_host host;
        HR_EACH (i, &items)
            if (find_transplant(net, pool, type, items.at[i], &host))
                allow(net, type, host);
        hr_pool_free(pool);
    }
}

/* The names on the way to an item. */
struct way {
    const hr_network *net;
    hr_nodes steps; /* the item first */
};

/* The position below `element` at which the last `steps` of the way end, or 0. */
static size_t follow(const struct way *way, const hr_node *element, size_t steps)
{
    const hr_node *step = way->steps.at[steps - 1];
    size_t position = 1;
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        if (item->kind == step->kind && hr_name_equal(item->name, step->name)) {
            size_t inner = steps > 1 ? follow(way, item, steps - 1) : 0;
            if (inner || steps == 1)
                return position + inner;
        }
        position += item->size;
    }
    return 0;
}

static bool keeps_way(void *user, const hr_node *document)
{
    const struct way *way = user;
    return follow(way, document, way->steps.count) && hr_net_asks(way->net, document);
}

/* The least document that still has such an item in such a place. */
static hr_net_host shrink_host(const hr_network *net, hr_pool *pool, hr_net_host host)
{
    struct way way = {net, {0}};
    size_t at = 0;
    const hr_view *view = hr_host_holder(net, pool, host, &at);
    HR_PUSH(pool, &way.steps, hr_host_item(host));
    for (; view && view->parent; view = view->parent)
        HR_PUSH(pool, &way.steps, view->element);
    if (!view || net->offline)
        return host;
    host.document = hr_shrink(pool, host.document, keeps_way, &way);
    host.position = follow(&way, host.document, way.steps.count);
    return host;
}

void hr_net_admit(hr_network *net, const hr_view *view, size_t at)
{
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node *item = view->element->items[at];
    const hr_node *bare =
        item->text ? item : hr_element(pool, item->name, item->items, item->attributes);
    hr_net_host host = hr_view_host(view, at);
    if (find_transplant(net, pool, view->type, bare, &host))
        allow(net, view->type, host);
    else if (find_transplant(net, pool, view->type, item, &host))
        allow(net, view->type, item->size > 2 ? shrink_host(net, pool, host) : host);
    else if (!hr_net_split(net, view, true))
        allow(net, view->type, shrink_host(net, pool, host));
    hr_pool_free(pool);
}

struct dispute {
    const hr_network *net;
    const hr_net_slot *context;
    bool accepted; /* there */
};

static bool tells_apart(void *user, const hr_node *element)
{
    const struct dispute *dispute = user;
    return accepts_at(dispute->net, dispute->context->type->founder->host, element) !=
               dispute->accepted &&
           accepts_at(dispute->net, dispute->context->host, element) == dispute->accepted;
}

static void add_probe(hr_network *net, struct family *family, const hr_node *probe)
{
    probe = hr_node_copy(net->pool, probe);
    HR_PUSH(net->pool, &family->probes, probe);
    HR_EACH (i, &family->contexts) {
        hr_net_slot *slot = family->contexts.at[i];
        if (accepts_at(net, slot->host, probe) != accepts_at(net, slot->type->founder->host, probe))
            bind(net, family, slot, sift(net, family, slot->host));
    }
    net->outdated = true;
    net->changes++;
}

bool hr_net_split(hr_network *net, const hr_view *view, bool accepted)
{
    hr_pool *pool = hr_pool_new(NULL);
    bool split = false;
    for (; !split && !net->offline && view->parent && view->element->size <= LARGEST_PROBE;
         view = view->parent) {
        struct dispute dispute = {net, view->parent->slots[view->at], accepted};
        const hr_node *element = hr_renamed(pool, view->element, dispute.context->name);
        struct family *family = family_of(net, element);
        split = dispute.context != dispute.context->type->founder &&
                family->types.count < MOST_TYPES && family->probes.count < MOST_PROBES &&
                tells_apart(&dispute, element);
        if (split)
            add_probe(net, family, hr_shrink(pool, element, tells_apart, &dispute));
    }
    hr_pool_free(pool);
    return split;
}
