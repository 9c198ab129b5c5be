/* SPDX-License-Identifier: MIT */
/* References: two equal values that can be changed together, though neither can alone. */
#include "infer/identity/experiment.h"

#include <string.h>

/* Whether the teacher accepts this text in the probed value and in those that it is tied to. */
static bool accepts_tied(hr_id_probe *probe, const char *text)
{
    const char **texts = hr_flat_texts(probe->pool, probe->flat);
    hr_id_probe_assign(probe, texts, probe->value, text);
    return hr_id_probe_accepts(probe, texts);
}

static bool accepts_alone(const hr_id_probe *probe, size_t value, const char *text)
{
    return hr_oracle_accepts(probe->identity->oracle,
                             hr_flat_set(probe->pool, probe->flat, value, text));
}

static bool has_lone_namesake(const hr_id_probe *probe, size_t value)
{
    const hr_name *attribute = probe->flat->values.at[value].attribute;
    return attribute && hr_map_find(&probe->identity->lone_attributes, attribute->hash);
}

/* Whether values like this one were seen without an equal, or it is free to change once the
 * document is shrunk around it. */
static bool stands_alone(const hr_id_probe *probe, size_t value)
{
    const hr_id_tail *tail = hr_id_tail_of(probe->identity, probe->flat, value);
    if ((tail && tail->lone) ||
        (has_lone_namesake(probe, value) && !has_lone_namesake(probe, probe->value)))
        return true;
    hr_id_probe *own = hr_id_probe_shrunk(probe->identity, probe->pool, probe->flat, value);
    const hr_id_change *change = hr_id_probe_change(own, own->value);
    return change->text && !change->tied;
}

/* Of several equal values that must all change together, the others may be references too. */
static size_t find_mate(const hr_id_probe *probe, const hr_id_change *change, bool *certain)
{
    const hr_flat *flat = probe->flat;
    size_t mate = change->mate;
    HR_EACH (v, &flat->values) {
        if (v == probe->value || (change->mate != HR_ID_NONE && change->mate != v) ||
            strcmp(flat->values.at[v].text, flat->values.at[probe->value].text) != 0)
            continue;
        *certain = stands_alone(probe, v);
        if (*certain)
            return v;
        if (mate == HR_ID_NONE)
            mate = v;
    }
    return mate;
}

static size_t branch_toward(const hr_flat *flat, size_t above, size_t element)
{
    while (flat->elements.at[element].parent != above)
        element = flat->elements.at[element].parent;
    return element;
}

/* Declares a second value after the reference, and points the reference at that one. */
static bool must_follow(hr_id_probe *probe, size_t mate)
{
    const hr_flat *flat = probe->flat;
    size_t user = flat->values.at[probe->value].element;
    size_t declarer = flat->values.at[mate].element;
    if (mate > probe->value || hr_flat_within(flat, declarer, user))
        return false;
    size_t above = hr_flat_above(flat, declarer, user);
    size_t branch = branch_toward(flat, above, declarer);
    size_t after = flat->elements.at[branch_toward(flat, above, user)].at + 1;

    const char *later = hr_id_probe_change(probe, probe->value)->text;
    const char **texts = hr_flat_texts(probe->pool, flat);
    texts[mate] = later;
    const hr_node *copy = hr_flat_rewrite(probe->pool, flat, branch, texts);
    const hr_node *both = hr_flat_insert(probe->pool, flat, above, after, copy);
    hr_oracle *oracle = probe->identity->oracle;
    if (!hr_oracle_accepts(oracle, both))
        return false;
    const hr_flat *larger = hr_flat_new(probe->pool, both);
    return !hr_oracle_accepts(oracle, hr_flat_set(probe->pool, larger, probe->value, later));
}

hr_id_link *hr_id_test_reference(hr_id_probe *probe)
{
    const hr_id_change *change = hr_id_probe_change(probe, probe->value);
    if (!change->tied)
        return NULL;
    hr_id_link *link = HR_NEW(probe->pool, hr_id_link);
    link->mate = find_mate(probe, change, &link->certain);
    /* A bound and the value that it bounds can also be raised together. */
    if (accepts_alone(probe, link->mate, change->text))
        return NULL;
    const char *text = probe->flat->values.at[probe->value].text;
    link->list = accepts_alone(probe, probe->value, hr_format(probe->pool, "%s %s", text, text));
    link->declared_first = must_follow(probe, link->mate);
    link->names =
        accepts_tied(probe, "q") &&
        accepts_tied(probe, "_Quite-a.long_name-with-0123456789-and-more-than-64-letters-in-it");
    link->colons = link->names && accepts_tied(probe, "q:r");
    link->accents = link->names && accepts_tied(probe, "\xc3\xa9");
    return link;
}
