/* SPDX-License-Identifier: MIT */
#include "xml/spots.h"

#include "base/text.h"

static void add_spots(hr_pool *pool, hr_spots *spots, hr_spot spot)
{
    size_t number = spots->count;
    HR_PUSH(pool, spots, spot);
    HR_EACH (i, spot.node)
        add_spots(pool, spots, (hr_spot){spot.node->items[i], number, i});
}

hr_spots hr_spots_of(hr_pool *pool, const hr_node *root)
{
    hr_spots spots = {HR_ARRAY(pool, hr_spot, root->size), 0, root->size};
    add_spots(pool, &spots, (hr_spot){root, 0, 0});
    return spots;
}

const hr_node *hr_spot_replace(hr_pool *pool, const hr_spots *spots, size_t spot,
                               const hr_node *node)
{
    for (; spot != 0; spot = spots->at[spot].parent)
        node = hr_node_splice(pool, spots->at[spots->at[spot].parent].node, spots->at[spot].at, 1,
                              node);
    return node;
}

const hr_node *hr_spot_insert(hr_pool *pool, const hr_spots *spots, size_t spot, size_t at,
                              const hr_node *item)
{
    return hr_spot_replace(pool, spots, spot,
                           hr_node_splice(pool, spots->at[spot].node, at, 0, item));
}

static void add_path(hr_text *out, const hr_spots *spots, size_t spot)
{
    if (spot != 0)
        add_path(out, spots, spots->at[spot].parent);
    if (spots->at[spot].node->kind == HR_NODE_ELEMENT)
        hr_text_printf(out, "/%s", spots->at[spot].node->name->local);
}

const char *hr_spot_path(hr_pool *pool, const hr_spots *spots, size_t spot)
{
    hr_text path = {.pool = pool};
    add_path(&path, spots, spot);
    return hr_text_string(&path);
}
