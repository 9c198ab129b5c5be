/* SPDX-License-Identifier: MIT */
/* Uniqueness, found by copying a value's element, and then each of its ancestors. A copy that is
 * only accepted once this value is changed shows a clash; one that is never accepted shows only
 * that the element cannot be repeated. */
#include "infer/identity/experiment.h"

#include "xml/write.h"

#include <string.h>

enum outcome {
    NO_COPY,
    SHARED, /* the copy may have the same value */
    CLASH,
    JOINT /* the copy must differ in this value or in another */
};

/* Children of one element, to be followed by copies of themselves. */
struct span {
    hr_id_probe *probe;
    size_t parent, from, to;
    size_t first_value, end_value;
    const char **accepted; /* texts with which the copies were accepted */
    const hr_node *parted; /* a document in which they share the value even so, or NULL */
};

static struct span span_of(hr_id_probe *probe, size_t element)
{
    const hr_flat_element *self = &probe->flat->elements.at[element];
    return (struct span){probe,           self->parent, self->at, self->at + 1, self->first_value,
                         self->end_value, NULL,         NULL};
}

static struct span span_of_children(hr_id_probe *probe, size_t parent)
{
    const hr_flat_element *self = &probe->flat->elements.at[parent];
    return (struct span){probe,
                         parent,
                         self->node->attributes,
                         self->node->count,
                         self[1].first_value,
                         self->end_value,
                         NULL,
                         NULL};
}

static const hr_node *doubled(const struct span *span, const char *const *texts)
{
    hr_pool *pool = span->probe->pool;
    const hr_flat *flat = span->probe->flat;
    const hr_node *parent = flat->elements.at[span->parent].node;
    const hr_node *copy = texts ? hr_flat_rewrite(pool, flat, span->parent, texts) : parent;
    for (size_t at = span->to; at-- > span->from;)
        parent = hr_node_splice(pool, parent, span->to, 0, copy->items[at]);
    return hr_flat_replace(pool, flat, span->parent, parent);
}

static bool accepts_copy(const struct span *span, const char *const *texts)
{
    return hr_oracle_accepts(span->probe->identity->oracle, doubled(span, texts));
}

static const char **copy_texts(const hr_id_probe *probe, const char *const *texts)
{
    return hr_copy(probe->pool, texts, probe->flat->values.count, sizeof *texts);
}

/* Puts back the values that are tied to one outside the span: they may be references to it. */
static const char **without_outward_ties(const struct span *span, const char *const *texts)
{
    const char **inner = copy_texts(span->probe, texts);
    HR_EACH (outer, &span->probe->flat->values) {
        if (!texts[outer] || (outer >= span->first_value && outer < span->end_value))
            continue;
        for (size_t v = span->first_value; v < span->end_value; v++)
            if (texts[v] == texts[outer] && v != span->probe->value)
                inner[v] = NULL;
    }
    return inner;
}

/* Whether the copy is accepted with these texts, but with the probed value as it was. */
static bool accepts_shared(const struct span *span, const char *const *texts)
{
    hr_id_probe *probe = span->probe;
    const char **shared = copy_texts(probe, texts);
    shared[probe->value] = NULL;
    if (accepts_copy(span, shared))
        return true;
    hr_id_probe_assign(probe, shared, probe->value, NULL);
    return accepts_copy(span, shared);
}

/* The witness is as small as can be, so it lacks the optional attributes. One of them may be part
 * of the key, or stand in for the value. So the clash is confirmed in a second context: with such
 * an attribute on the copy of the value's element, or of an ancestor. Returns the document if that
 * is accepted. */
static const hr_node *parted_by_attribute(const struct span *span)
{
    hr_id_probe *probe = span->probe;
    const char **shared = copy_texts(probe, span->accepted);
    shared[probe->value] = NULL;
    const hr_flat *both = hr_flat_new(probe->pool, doubled(span, shared));
    size_t added = both->elements.count - probe->flat->elements.count;
    size_t left = probe->identity->effort->key_attributes;
    for (size_t own = probe->flat->values.at[probe->value].element; own != span->parent;
         own = probe->flat->elements.at[own].parent) {
        const hr_node *node = both->elements.at[own + added].node;
        const hr_id_paths *paths = hr_map_get(&probe->identity->attributes, node->name->hash);
        for (size_t i = 0; paths && i < paths->count && left > 0; i++) {
            const hr_id_path *other = paths->at[i];
            const hr_strings *seen = &other->tail->seen;
            if (hr_node_attribute(node, other->field.attribute))
                continue;
            left--;
            /* One value may be the default. */
            for (size_t j = 0; j < seen->count && j < 2; j++) {
                const hr_node *root = hr_flat_insert(
                    probe->pool, both, own + added, 0,
                    hr_leaf(probe->pool, HR_NODE_ATTRIBUTE, other->field.attribute, seen->at[j]));
                if (hr_oracle_accepts(probe->identity->oracle, root))
                    return root;
            }
        }
    }
    return NULL;
}

static enum outcome compare_copies(struct span *span)
{
    hr_id_probe *probe = span->probe;
    if (accepts_copy(span, NULL))
        return SHARED;
    const char **own = hr_id_probe_fresh(probe, probe->value, probe->value + 1);
    const char **all = hr_id_probe_fresh(probe, span->first_value, span->end_value);
    const char **attempts[] = {all, without_outward_ties(span, all), own};
    for (size_t i = 0; i < HR_COUNT(attempts); i++) {
        if (!accepts_copy(span, attempts[i]))
            continue;
        span->accepted = attempts[i];
        if (!accepts_shared(span, attempts[i]))
            return (span->parted = parted_by_attribute(span)) ? JOINT : CLASH;
        span->accepted = own;
        return !probe->changes[probe->value].tied && accepts_copy(span, own) ? JOINT : SHARED;
    }
    return accepts_shared(span, all) ? SHARED : NO_COPY;
}

/* An element that cannot follow itself may still be part of a sequence that can. */
static enum outcome compare_level(hr_id_probe *probe, size_t element, struct span *span)
{
    *span = span_of(probe, element);
    enum outcome outcome = compare_copies(span);
    const hr_flat_element *elements = probe->flat->elements.at;
    bool only_child =
        element == span->parent + 1 && elements[element].end == elements[span->parent].end;
    if (outcome != NO_COPY || only_child)
        return outcome;
    *span = span_of_children(probe, span->parent);
    return compare_copies(span);
}

static bool clashes_despite_space(const struct span *span)
{
    hr_id_probe *probe = span->probe;
    const char **texts = copy_texts(probe, span->accepted);
    texts[probe->value] = hr_format(probe->pool, " %s", probe->flat->values.at[probe->value].text);
    return !accepts_copy(span, texts);
}

static const hr_caveat *joint_caveat(const struct span *span)
{
    hr_pool *pool = span->probe->pool;
    const hr_flat *flat = span->probe->flat;
    hr_caveat *caveat = HR_NEW(pool, hr_caveat);
    caveat->place = "";
    for (size_t e = span->parent; e != HR_ID_NONE; e = flat->elements.at[e].parent)
        caveat->place = hr_format(pool, "/%s%s", hr_flat_name(flat, e)->local, caveat->place);
    caveat->accepted =
        hr_xml_string(pool, span->parted ? span->parted : doubled(span, span->accepted));
    caveat->what = "values here are unique only together with others; the model lets them repeat";
    caveat->rejected = hr_xml_string(pool, doubled(span, NULL));
    return caveat;
}

bool hr_id_plainly_repeats(hr_id_probe *probe)
{
    size_t element = probe->flat->values.at[probe->value].element;
    struct span span = span_of(probe, element);
    return element != 0 && accepts_copy(&span, NULL);
}

void hr_id_test_unique(hr_id_probe *probe, hr_id_path *path, bool shared)
{
    const hr_flat *flat = probe->flat;
    size_t own = flat->values.at[probe->value].element;
    for (size_t element = own; element != 0; element = flat->elements.at[element].parent) {
        struct span span;
        enum outcome outcome = compare_level(probe, element, &span);
        if (outcome == NO_COPY)
            continue;
        outcome = outcome == CLASH && shared ? JOINT : outcome;
        if (outcome == SHARED || (outcome == JOINT && path->unique)) {
            path->repeats |= element == own;
            path->sprawls = outcome == JOINT;
            path->reach.wide = hr_flat_name(flat, element);
            return;
        }
        if (outcome == JOINT && !path->joint) {
            path->joint = joint_caveat(&span);
        } else if (!path->joint && !path->unique) {
            path->unique = true;
            path->collapse = clashes_despite_space(&span);
        }
        path->reach.narrow = hr_flat_name(flat, span.parent);
        path->reach.spread = element != own;
    }
}
