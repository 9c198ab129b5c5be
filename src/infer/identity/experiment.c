/* SPDX-License-Identifier: MIT */
#include "infer/identity/experiment.h"

#include "xml/shrink.h"

#include <assert.h>
#include <string.h>

enum {

    MAX_MATES = 4
};

hr_id_probe *hr_id_probe_new(const hr_identity *identity, hr_pool *pool, const hr_flat *flat,
                             size_t value)
{
    assert(value < flat->values.count);
    hr_id_probe *probe = HR_NEW(pool, hr_id_probe);
    *probe = (hr_id_probe){
        identity, pool, flat, value, HR_ARRAY(pool, hr_id_change, flat->values.count), {0}};
    HR_EACH (v, &flat->values)
        HR_PUSH(pool, &probe->taken, flat->values.at[v].text);
    return probe;
}

struct keeper {
    hr_oracle *oracle;
    const hr_node *leaf;
};

static bool contains(const hr_node *node, const hr_node *leaf)
{
    HR_EACH (i, node)
        if (node->items[i] == leaf || contains(node->items[i], leaf))
            return true;
    return false;
}

static bool keeps_leaf(void *user, const hr_node *root)
{
    const struct keeper *keeper = user;
    return contains(root, keeper->leaf) && hr_oracle_accepts(keeper->oracle, root);
}

/* Most siblings of a value's ancestors are optional, and one query for each level drops them. */
static const hr_node *prune(hr_pool *pool, const hr_node *root, struct keeper *keeper)
{
    const hr_flat *flat = hr_flat_new(pool, root);
    size_t element = flat->values.at[hr_flat_find(flat, keeper->leaf)].element;
    const hr_node *kept = flat->elements.at[element].node;
    for (; element != 0; element = flat->elements.at[element].parent) {
        const hr_flat_element *self = &flat->elements.at[element];
        const hr_node *parent = flat->elements.at[self->parent].node;
        const hr_node *alone = hr_node_splice(pool, parent, parent->attributes,
                                              parent->count - parent->attributes, kept);
        bool suffices = keeps_leaf(keeper, hr_flat_replace(pool, flat, self->parent, alone));
        kept = suffices ? alone : hr_node_splice(pool, parent, self->at, 1, kept);
    }
    return kept;
}

hr_id_probe *hr_id_probe_shrunk(const hr_identity *identity, hr_pool *pool, const hr_flat *flat,
                                size_t value)
{
    /* Subtrees may be shared, so the value gets a leaf of its own to be known by. */
    const hr_node *root = hr_flat_set(pool, flat, value, flat->values.at[value].text);
    struct keeper keeper = {identity->oracle, hr_flat_new(pool, root)->values.at[value].leaf};
    root = hr_shrink(pool, prune(pool, root, &keeper), keeps_leaf, &keeper);
    flat = hr_flat_new(pool, root);
    return hr_id_probe_new(identity, pool, flat, hr_flat_find(flat, keeper.leaf));
}

bool hr_id_probe_accepts(const hr_id_probe *probe, const char *const *texts)
{
    return hr_oracle_accepts(probe->identity->oracle,
                             hr_flat_rewrite(probe->pool, probe->flat, 0, texts));
}

static hr_strings candidates(const hr_id_probe *probe, size_t value)
{
    const hr_id_tail *tail = hr_id_tail_of(probe->identity, probe->flat, value);
    const char *base = probe->flat->values.at[value].text;
    hr_strings texts = {0};
    if (hr_is_blank(base)) {
        if (!tail || !tail->seen.count)
            return texts;
        base = tail->seen.at[0];
    }
    for (hr_id_style style = 0; style < HR_ID_STYLES; style++) {
        const char *text = hr_id_unused_variant(probe->pool, base, style, &probe->taken);
        if (text)
            HR_PUSH(probe->pool, &texts, text);
    }
    size_t limit = texts.count + probe->identity->effort->seen_values;
    for (size_t i = 0; tail && i < tail->seen.count && texts.count < limit; i++)
        if (!hr_strings_contain(&probe->taken, tail->seen.at[i]))
            HR_PUSH(probe->pool, &texts, tail->seen.at[i]);
    return texts;
}

static bool is_mate(const hr_id_probe *probe, size_t value, size_t other)
{
    const hr_flat_value *values = probe->flat->values.at;
    return other != value && *values[value].text &&
           strcmp(values[other].text, values[value].text) == 0;
}

void hr_id_probe_assign(hr_id_probe *probe, const char **texts, size_t value, const char *text)
{
    const hr_id_change *change = hr_id_probe_change(probe, value);
    texts[value] = text;
    for (size_t v = 0; change->tied && v < probe->flat->values.count; v++)
        if (change->mate == HR_ID_NONE ? is_mate(probe, value, v) : change->mate == v)
            texts[v] = text;
}

static bool try_change(hr_id_probe *probe, size_t value, const hr_strings *texts, bool tied,
                       size_t mate)
{
    hr_id_change *change = &probe->changes[value];
    *change = (hr_id_change){true, NULL, tied, mate};
    HR_EACH (i, texts) {
        const char **changed = hr_flat_texts(probe->pool, probe->flat);
        hr_id_probe_assign(probe, changed, value, texts->at[i]);
        if (hr_id_probe_accepts(probe, changed)) {
            change->text = texts->at[i];
            HR_PUSH(probe->pool, &probe->taken, change->text);
            return true;
        }
    }
    change->tied = false;
    return false;
}

const hr_id_change *hr_id_probe_change(hr_id_probe *probe, size_t value)
{
    hr_id_change *change = &probe->changes[value];
    if (change->tried)
        return change;
    hr_strings texts = candidates(probe, value);
    if (try_change(probe, value, &texts, false, HR_ID_NONE))
        return change;
    size_t mates = 0;
    HR_EACH (v, &probe->flat->values)
        if (is_mate(probe, value, v) && mates++ < MAX_MATES &&
            try_change(probe, value, &texts, true, v))
            return change;
    if (mates > 1)
        try_change(probe, value, &texts, true, HR_ID_NONE);
    return change;
}

const char **hr_id_probe_fresh(hr_id_probe *probe, size_t first, size_t end)
{
    const char **texts = hr_flat_texts(probe->pool, probe->flat);
    for (size_t v = first; v < end; v++)
        if (!texts[v] && hr_id_probe_change(probe, v)->text)
            hr_id_probe_assign(probe, texts, v, probe->changes[v].text);
    return texts;
}
