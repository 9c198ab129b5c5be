/* SPDX-License-Identifier: MIT */
/* Pairing an item that went with one that came. These are guesses at what the author meant: they
 * choose the words, and no verdict rests on them. */
#include "base/hash.h"
#include "diff/study.h"

#include <string.h>

enum {
    DEEPEST_MOVE = 3,
    WIDEST_SEARCHED = 40
};

static hr_item item_for(hr_study *study, hr_diff_side side, const hr_pattern *leaf)
{
    const hr_name_class *names = hr_names_of_leaf(study->models[side], leaf);
    hr_item item = {.kind = leaf->kind == HR_SYMBOL ? HR_NODE_ELEMENT : HR_NODE_ATTRIBUTE,
                    .name = names ? names->name : NULL};
    if (item.name)
        item.words = hr_named_item_in_words(study->pool, item.kind, item.name);
    return item;
}

/* Of the value, or of the names and values directly in the element. */
static uint64_t signature_of(hr_study *study, hr_diff_side side, const hr_pattern *leaf)
{
    const hr_model *model = study->models[side];
    if (leaf->kind == HR_ATTRIBUTE)
        return model->values.at[model->attributes.at[leaf->index].value]->hash;
    const hr_pattern_list *inside =
        hr_study_leaves(study, side, hr_holder_of(model, leaf->index, NULL).content);
    uint64_t signature = 0;
    HR_EACH (i, inside) {
        const hr_name_class *names = hr_names_of_leaf(model, inside->at[i]);
        signature += names ? hr_name_class_hash(names)
                     : inside->at[i]->kind == HR_VALUE
                         ? model->values.at[inside->at[i]->index]->hash
                         : 1;
    }
    return signature;
}

/* An item that just one version has in a content. */
struct stranger {
    const hr_pattern *leaf;
    hr_item item;
    uint64_t signature;
    uint64_t gap; /* for a child: of the last child before it that both versions have */
};

typedef HR_VEC(struct stranger) strangers;

static strangers strangers_in(hr_study *study, const hr_locus *locus, hr_diff_side side)
{
    const hr_pattern_list *leaves = hr_study_leaves(study, side, locus->holders[side].content);
    strangers found = {0};
    uint64_t gap = 0;
    HR_EACH (i, leaves) {
        hr_item item = item_for(study, side, leaves->at[i]);
        if (item.name && !hr_find_item(study, !side, locus->holders[!side].content, &item))
            HR_PUSH(study->pool, &found,
                    (struct stranger){leaves->at[i], item, signature_of(study, side, leaves->at[i]),
                                      item.kind == HR_NODE_ELEMENT ? gap : 0});
        else if (item.name && item.kind == HR_NODE_ELEMENT)
            gap = item.name->hash;
    }
    return found;
}

enum likeness {
    SAME_LOCAL_NAME,
    SAME_CONTENT_AND_PLACE,
    SAME_PLACE
};

static bool are_alike(const struct stranger *a, const struct stranger *b, enum likeness how)
{
    if (how == SAME_LOCAL_NAME)
        return strcmp(a->item.name->local, b->item.name->local) == 0 &&
               (a->item.kind == b->item.kind ||
                !*(a->item.kind == HR_NODE_ATTRIBUTE ? a : b)->item.name->uri);
    return a->item.kind == b->item.kind && a->gap == b->gap &&
           (how == SAME_PLACE ? a->item.kind == HR_NODE_ELEMENT : a->signature == b->signature);
}

static const struct stranger *only_one_like(const strangers *all, const struct stranger *one,
                                            enum likeness how)
{
    const struct stranger *found = NULL;
    HR_EACH (i, all) {
        if (are_alike(&all->at[i], one, how) && found)
            return NULL;
        found = are_alike(&all->at[i], one, how) ? &all->at[i] : found;
    }
    return found;
}

static hr_fate successor(hr_study *study, const hr_locus *locus, const struct stranger *own,
                         const strangers *versions, enum likeness how)
{
    const struct stranger *heir = only_one_like(&versions[HR_DIFF_B], own, how);
    if (!heir || !only_one_like(&versions[HR_DIFF_A], own, how))
        return (hr_fate){0};
    const char *uri = heir->item.name->uri, *words;
    if (how == SAME_LOCAL_NAME && own->item.kind == heir->item.kind)
        words = hr_format(study->pool, " is now in %s%s", *uri ? "the namespace " : "no namespace",
                          uri);
    else
        words = hr_format(study->pool, " %s %s",
                          how == SAME_LOCAL_NAME ? "became"
                          : how == SAME_PLACE    ? "was replaced by"
                                                 : "was renamed to",
                          heir->item.words);
    return (hr_fate){how == SAME_PLACE ? "replaced" : "renamed", words,
                     locus->holders[HR_DIFF_B].content, heir->item};
}

struct move {
    hr_study *study;
    const struct stranger *own;
    bool from_outside; /* it is sought among the siblings of its old parent */
};

/* Looks in the children of a content of the new version, whose counterpart `old` may be NULL. A
 * child that is new holds what was moved into it, however that changed on the way. */
static hr_fate moved_below(const struct move *move, const hr_pattern *old, const hr_pattern *new,
                           const char *path, size_t depth)
{
    hr_study *study = move->study;
    const hr_item *item = &move->own->item;
    const hr_pattern_list *leaves = hr_study_leaves(study, HR_DIFF_B, new);
    hr_fate fate = {0};
    for (size_t i = 0; i < leaves->count && !fate.content; i++) {
        const hr_pattern *leaf = leaves->at[i];
        hr_item child = leaf->kind == HR_SYMBOL ? item_for(study, HR_DIFF_B, leaf) : (hr_item){0};
        if (!child.name)
            continue;
        const hr_pattern *known = old ? hr_find_item(study, HR_DIFF_A, old, &child) : NULL;
        const hr_pattern *inside = hr_holder_of(study->models[1], leaf->index, NULL).content;
        const hr_pattern *found = hr_find_item(study, HR_DIFF_B, inside, item);
        const char *way = hr_format(study->pool, "%s%s", path, child.words);
        if (known && hr_find_item(study, HR_DIFF_A,
                                  hr_holder_of(study->models[0], known->index, NULL).content, item))
            continue;
        bool alike = found && signature_of(study, HR_DIFF_B, found) == move->own->signature;
        if (known ? alike : !move->from_outside && (alike || (found && !*path)))
            fate = (hr_fate){"moved", hr_format(study->pool, " was moved into %s", way), inside,
                             *item};
        else if (!known && depth > 1 && leaves->count <= WIDEST_SEARCHED)
            fate = moved_below(move, NULL, inside, hr_format(study->pool, "%s/", way), depth - 1);
    }
    return fate;
}

/* The content at the first `length` bytes of a path of names, or NULL. */
static const hr_pattern *content_at(hr_study *study, hr_diff_side side, const char *place,
                                    size_t length)
{
    const hr_model *model = study->models[side];
    const hr_pattern *content = model->start;
    for (size_t at = 1; content && at < length; at += strcspn(place + at, "/") + 1) {
        const hr_pattern_list *leaves = hr_study_leaves(study, side, content);
        const char *local = hr_strndup(study->pool, place + at, strcspn(place + at, "/"));
        content = NULL;
        for (size_t i = 0; i < leaves->count && !content; i++) {
            const hr_name *name = leaves->at[i]->kind == HR_SYMBOL
                                      ? model->rules.at[leaves->at[i]->index].names.name
                                      : NULL;
            if (name && strcmp(name->local, local) == 0)
                content = hr_holder_of(model, leaves->at[i]->index, NULL).content;
        }
    }
    return content;
}

static hr_fate moved_out(const struct move *move, const char *place)
{
    hr_study *study = move->study;
    const hr_item *item = &move->own->item;
    size_t length = (size_t)(strrchr(place, '/') - place), start = length;
    const hr_pattern *old = length ? content_at(study, HR_DIFF_A, place, length) : NULL;
    const hr_pattern *new = old ? content_at(study, HR_DIFF_B, place, length) : NULL;
    if (!new)
        return (hr_fate){0};
    while (place[start - 1] != '/')
        start--;
    const char *parent = hr_format(study->pool, "<%.*s>", (int)(length - start), place + start);
    const hr_pattern *found = hr_find_item(study, HR_DIFF_B, new, item);
    if (found && !hr_find_item(study, HR_DIFF_A, old, item) &&
        signature_of(study, HR_DIFF_B, found) == move->own->signature)
        return (hr_fate){"moved", hr_format(study->pool, " was moved up into %s", parent), new,
                         *item};
    return moved_below(&(struct move){study, move->own, true}, old, new,
                       hr_format(study->pool, "%s/", parent), 1);
}

hr_fate hr_fate_of(hr_study *study, const hr_locus *locus, const hr_item *item, const char *place)
{
    strangers versions[] = {strangers_in(study, locus, HR_DIFF_A),
                            strangers_in(study, locus, HR_DIFF_B)};
    struct move move = {.study = study};
    HR_EACH (i, &versions[HR_DIFF_A]) {
        const hr_item *gone = &versions[HR_DIFF_A].at[i].item;
        if (gone->kind == item->kind && hr_name_equal(gone->name, item->name))
            move.own = &versions[HR_DIFF_A].at[i];
    }
    if (!move.own)
        return (hr_fate){0};
    hr_fate fate = successor(study, locus, move.own, versions, SAME_LOCAL_NAME);
    /* Among text, most children may stand in many of the others anyway. */
    bool mixed = hr_leaf_kinds(study, HR_DIFF_A, locus->holders[0].content) & 1U << HR_TEXT;
    if (!fate.content && !(mixed && item->kind == HR_NODE_ELEMENT))
        fate = moved_below(&move, locus->holders[0].content, locus->holders[1].content, "",
                           DEEPEST_MOVE);
    if (!fate.content)
        fate = successor(study, locus, move.own, versions, SAME_CONTENT_AND_PLACE);
    if (!fate.content && place)
        fate = moved_out(&move, place);
    return fate.content ? fate : successor(study, locus, move.own, versions, SAME_PLACE);
}
