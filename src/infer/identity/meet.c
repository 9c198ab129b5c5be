/* SPDX-License-Identifier: MIT */
#include "infer/identity/pass.h"

#include <string.h>

struct meeting {
    const hr_identity *identity;
    hr_pool *pool;
    const hr_id_path *host, *guest;
    size_t tries;
    hr_id_meeting result;
};

/* One of the two values in the joint document. */
struct party {
    const hr_id_path *path;
    size_t value;
};

bool hr_id_corresponds(const hr_flat *flat, size_t element, const hr_flat *other,
                       size_t other_element)
{
    return hr_name_equal(hr_flat_name(flat, element), hr_flat_name(other, other_element)) &&
           (element == 0 || other_element == 0 ||
            hr_name_equal(hr_flat_parent_name(flat, element),
                          hr_flat_parent_name(other, other_element)));
}

static void assign(const hr_flat *flat, const char **texts, struct party party, const char *text)
{
    texts[party.value] = text;
    for (size_t v = 0; party.path->tied && v < flat->values.count; v++)
        if (strcmp(flat->values.at[v].text, flat->values.at[party.value].text) == 0)
            texts[v] = text;
}

/* Gives `taker` the value of `giver`. A refusal only counts if the same is accepted once the giver
 * has another value. */
static bool try_sharing(struct meeting *meeting, const hr_flat *flat, struct party giver,
                        struct party taker)
{
    hr_pool *pool = meeting->pool;
    hr_oracle *oracle = meeting->identity->oracle;
    const char *shared = flat->values.at[giver.value].text;
    const char **texts = hr_flat_texts(pool, flat);
    assign(flat, texts, taker, shared);
    if (hr_oracle_accepts(oracle, hr_flat_rewrite(pool, flat, 0, texts))) {
        meeting->result.outcome = HR_ID_APART;
        return true;
    }
    const char *own = hr_id_text(giver.path);
    assign(flat, texts, giver, strcmp(shared, own) == 0 ? giver.path->variant : own);
    if (!hr_oracle_accepts(oracle, hr_flat_rewrite(pool, flat, 0, texts)))
        return false;
    size_t a = flat->values.at[giver.value].element, b = flat->values.at[taker.value].element;
    meeting->result =
        (hr_id_meeting){HR_ID_CLASH,
                        {.narrow = hr_flat_name(flat, hr_flat_above(flat, a, b)),
                         .spread = flat->elements.at[a].parent != flat->elements.at[b].parent}};
    return true;
}

static bool is_over(const struct meeting *meeting)
{
    return meeting->result.outcome != HR_ID_UNMET || meeting->tries == 0;
}

/* `leaf` holds the guest's value in `root`, which also has the host's. */
static void try_document(struct meeting *meeting, const hr_node *root, const hr_node *leaf)
{
    if (is_over(meeting))
        return;
    const hr_flat *flat = hr_flat_new(meeting->pool, root);
    const hr_id_path *path = meeting->host;
    struct party host = {path, hr_flat_find(flat, path->witness->values.at[path->value].leaf)};
    struct party guest = {meeting->guest, hr_flat_find(flat, leaf)};
    if (host.value == HR_ID_NONE || guest.value == HR_ID_NONE || host.value == guest.value ||
        strcmp(leaf->text, hr_id_text(path)) == 0)
        return;
    meeting->tries--;
    if (hr_oracle_accepts(meeting->identity->oracle, root) &&
        !try_sharing(meeting, flat, host, guest))
        try_sharing(meeting, flat, guest, host);
}

/* Uses an element that the host's witness has already. */
static void try_in_place(struct meeting *meeting)
{
    const hr_flat *flat = meeting->host->witness;
    const hr_id_path *guest = meeting->guest;
    const hr_name *attribute = guest->field.attribute;
    HR_EACH (e, &flat->elements) {
        if (!hr_name_equal(hr_flat_name(flat, e), guest->field.element))
            continue;
        /* Under a parent where the attribute was examined too, it may be something else. */
        const hr_id_path *there = hr_map_get(
            &meeting->identity->path_index,
            hr_id_field_hash(hr_flat_parent_name(flat, e), guest->field.element, attribute));
        if (there != guest && there && (there->examined || there->repeats))
            continue;
        size_t value = hr_flat_value_of(flat, e, attribute);
        if (value != HR_ID_NONE) {
            if (flat->values.at[value].leaf)
                try_document(meeting, flat->root, flat->values.at[value].leaf);
        } else if (attribute) {
            bool same = strcmp(hr_id_text(guest), hr_id_text(meeting->host)) == 0;
            const hr_node *leaf = hr_leaf(meeting->pool, HR_NODE_ATTRIBUTE, attribute,
                                          same ? guest->variant : hr_id_text(guest));
            try_document(meeting, hr_flat_insert(meeting->pool, flat, e, 0, leaf), leaf);
        }
    }
}

/* Puts `branch` between the element's children, and then in the place of each. */
static void try_positions(struct meeting *meeting, size_t element, const hr_node *branch,
                          const hr_node *leaf)
{
    const hr_flat *flat = meeting->host->witness;
    const hr_node *node = flat->elements.at[element].node;
    for (size_t removed = 0; removed < 2; removed++) {
        for (size_t at = node->attributes; at + removed <= node->count && !is_over(meeting); at++) {
            const hr_node *joined = hr_node_splice(meeting->pool, node, at, removed, branch);
            try_document(meeting, hr_flat_replace(meeting->pool, flat, element, joined), leaf);
        }
    }
}

/* Grafts as small a branch of `source`, the guest's witness or its twin, as finds a parent. */
static void try_grafts(struct meeting *meeting, const hr_flat *source)
{
    const hr_flat *flat = meeting->host->witness;
    const hr_flat_value *value = &source->values.at[meeting->guest->value];
    for (size_t branch = value->element; branch != 0 && !is_over(meeting);
         branch = source->elements.at[branch].parent)
        for (size_t e = flat->elements.count; e-- > 0;)
            if (hr_id_corresponds(flat, e, source, source->elements.at[branch].parent))
                try_positions(meeting, e, source->elements.at[branch].node, value->leaf);
}

hr_id_meeting hr_id_meet(const hr_identity *identity, hr_pool *scratch, const hr_id_path *path,
                         const hr_id_group *group)
{
    struct meeting meeting = {identity, scratch, path, NULL, identity->effort->meetings, {0}};
    for (size_t i = 0; i < group->members.count && !is_over(&meeting); i++) {
        meeting.guest = group->members.at[i];
        try_in_place(&meeting);
    }
    for (size_t i = 0; i < group->members.count && !is_over(&meeting); i++) {
        meeting.guest = group->members.at[i];
        if (meeting.guest->twin)
            try_grafts(&meeting, meeting.guest->twin);
        try_grafts(&meeting, meeting.guest->witness);
    }
    return meeting.result;
}
