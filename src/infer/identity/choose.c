/* SPDX-License-Identifier: MIT */
/* Which paths are worth their queries. */
#include "infer/identity/pass.h"

const hr_node *hr_id_embed(const hr_identity *identity, hr_pool *pool, const hr_id_edge *edge,
                           const hr_node *root)
{
    const hr_flat *host = hr_flat_new(pool, edge->child.root);
    const hr_node *larger = hr_flat_replace(pool, host, edge->child.index, root);
    if (hr_oracle_accepts(identity->oracle, larger))
        return larger;

    /* The two documents may happen to use the same key value. */
    const hr_flat *guest = hr_flat_new(pool, root);
    hr_strings used = {0};
    HR_EACH (v, &guest->values)
        HR_PUSH(pool, &used, guest->values.at[v].text);
    const char **texts = hr_flat_texts(pool, host);
    HR_EACH (v, &host->values) {
        const char *text = host->values.at[v].text;
        if (!*text || !hr_strings_contain(&used, text))
            continue;
        for (hr_id_style style = 0; !texts[v] && style < HR_ID_STYLES; style++)
            texts[v] = hr_id_unused_variant(pool, text, style, &used);
    }
    host = hr_flat_new(pool, hr_flat_rewrite(pool, host, 0, texts));
    larger = hr_flat_replace(pool, host, edge->child.index, root);
    return hr_oracle_accepts(identity->oracle, larger) ? larger : NULL;
}

/* A root cannot be copied, and under some parents neither can other elements. So an element that
 * was seen with a value is tried under the other parents that it is known to have. */
static void show_inside(hr_id_pass *pass, const hr_id_path *path, size_t wanted)
{
    const hr_id_edge *first = hr_map_get(&pass->parents, path->field.element->hash);
    if (!first || (path->field.parent && !first->next))
        return;
    const hr_flat *source = hr_flat_new(pass->pool, path->shown.root);
    const hr_node *leaf = source->values.at[path->shown.index].leaf;
    const hr_node *root = source->elements.at[source->values.at[path->shown.index].element].node;
    for (const hr_id_edge *edge = first; edge && leaf && wanted > 0; edge = edge->next) {
        uint64_t hash = hr_id_field_hash(edge->parent, root->name, path->field.attribute);
        if (hr_map_find(&pass->identity->path_index, hash))
            continue;
        wanted--;
        const hr_node *larger = hr_id_embed(pass->identity, pass->pool, edge, root);
        if (!larger)
            continue;
        const hr_flat *flat = hr_flat_new(pass->pool, larger);
        size_t value = hr_flat_find(flat, leaf);
        hr_id_path *inner = hr_id_path_of(pass->identity, flat, value);
        inner->shown = (hr_id_site){larger, value};
        inner->lone = path->lone;
    }
}

static void show_under_more_parents(hr_id_pass *pass, size_t allowance)
{
    hr_identity *identity = pass->identity;
    size_t share = identity->tails.count ? allowance / identity->tails.count : 0;
    size_t wanted = share < 1                               ? 1
                    : share < identity->effort->key_parents ? share
                                                            : identity->effort->key_parents;
    for (size_t i = 0, count = identity->paths.count; i < count; i++) {
        const hr_id_path *path = identity->paths.at[i];
        size_t inside = path->tail->paths.count - !path->field.parent;
        if (path->shown.root && !path->examined && !path->repeats && inside < wanted)
            show_inside(pass, path, wanted - inside);
    }
}

/* The tail's next path to examine. One at the root comes last, as it cannot be copied. */
static hr_id_path *next_path(const hr_id_tail *tail, const hr_map *chosen)
{
    hr_id_path *best = NULL;
    HR_EACH (i, &tail->paths) {
        hr_id_path *path = tail->paths.at[i];
        if (path->examined || !path->shown.root || (path->twinned && path->lone) ||
            hr_map_find(chosen, (uintptr_t)path))
            continue;
        if (!best || (path->field.parent &&
                      (!best->field.parent || path->shown.root->size < best->shown.root->size)))
            best = path;
    }
    return best;
}

/* Attributes are likelier keys than text, and so are paths with many different values. */
static size_t promise(const hr_id_path *path)
{
    if (path->repeats && path->lone)
        return path->field.attribute != NULL;
    return 2 + path->tail->seen.count + (path->field.attribute ? 100 : 0) + (path->lone ? 0 : 10);
}

static int compare_promise(const void *a, const void *b)
{
    const hr_id_path *first = *(hr_id_path *const *)a, *second = *(hr_id_path *const *)b;
    if (promise(first) != promise(second))
        return promise(first) > promise(second) ? -1 : 1;
    int order = hr_name_compare(first->field.element, second->field.element);
    return order || !first->field.attribute
               ? order
               : hr_name_compare(first->field.attribute, second->field.attribute);
}

/* Takes one path of each tail, then a second, and so on while the allowance lasts. */
hr_id_paths hr_id_choose(hr_id_pass *pass)
{
    hr_identity *identity = pass->identity;
    size_t allowance = identity->effort->key_paths;
    show_under_more_parents(pass, allowance);
    hr_id_paths paths = {0}, round = {0};
    hr_map chosen = {0};
    size_t turn = 0;
    for (bool more = true; more && (turn == 0 || identity->examined < allowance); turn++) {
        more = false;
        round.count = 0;
        HR_EACH (i, &identity->tails) {
            hr_id_path *path = next_path(identity->tails.at[i], &chosen);
            more |= path != NULL;
            if (path && path->tail->examined <= turn)
                HR_PUSH(pass->pool, &round, path);
        }
        hr_sort(round.at, round.count, sizeof *round.at, compare_promise);
        HR_EACH (i, &round) {
            if (identity->examined >= allowance && (turn > 0 || !identity->effort->every_tail))
                break;
            HR_PUSH(pass->pool, &paths, round.at[i]);
            hr_map_add(pass->pool, &chosen, (uintptr_t)round.at[i]);
            round.at[i]->tail->examined++;
            identity->examined++;
        }
    }
    return paths;
}
