/* SPDX-License-Identifier: MIT */
/* References: two equal values that can be changed together, though neither can alone. */
#include "infer/identity/probe.h"

#include <string.h>

/* Whether the teacher accepts this text in the probed value and in those that it is tied to. */
static bool accepts_tied(hr_id_probe *probe, const char *text)
{
    const char **texts = hr_outline_texts(probe->pool, probe->outline);
    hr_id_probe_assign(probe, texts, probe->value, text);
    return hr_id_probe_accepts(probe, texts);
}

static bool accepts_alone(const hr_id_probe *probe, size_t value, const char *text)
{
    return hr_oracle_accepts(probe->identity->oracle,
                             hr_outline_set(probe->pool, probe->outline, value, text));
}

/* Whether values like this one were seen without an equal, or it is free to change once the
 * document is shrunk around it. */
static bool stands_alone(const hr_id_probe *probe, size_t value)
{
    const hr_id_spot *spot = hr_id_spot_of(probe->identity, probe->outline, value);
    if (spot && spot->lone)
        return true;
    hr_id_probe *own = hr_id_probe_shrunk(probe->identity, probe->pool, probe->outline, value);
    const hr_id_change *change = hr_id_probe_change(own, own->value);
    return change->text && !change->tied;
}

/* Of several equal values that must all change together, the others may be references too. */
static size_t find_mate(const hr_id_probe *probe, const hr_id_change *change, bool *certain)
{
    const hr_outline *outline = probe->outline;
    size_t mate = change->mate;
    HR_EACH (v, &outline->values) {
        if (v == probe->value || (change->mate != HR_ID_NONE && change->mate != v) ||
            strcmp(outline->values.at[v].text, outline->values.at[probe->value].text) != 0)
            continue;
        *certain = stands_alone(probe, v);
        if (*certain)
            return v;
        if (mate == HR_ID_NONE)
            mate = v;
    }
    return mate;
}

static size_t branch_toward(const hr_outline *outline, size_t above, size_t element)
{
    while (outline->elements.at[element].parent != above)
        element = outline->elements.at[element].parent;
    return element;
}

/* Declares a second value after the reference, and points the reference at that one. */
static bool must_follow(hr_id_probe *probe, size_t mate)
{
    const hr_outline *outline = probe->outline;
    size_t user = outline->values.at[probe->value].element;
    size_t declarer = outline->values.at[mate].element;
    if (mate > probe->value || hr_outline_within(outline, declarer, user))
        return false;
    size_t above = hr_outline_above(outline, declarer, user);
    size_t branch = branch_toward(outline, above, declarer);
    size_t after = outline->elements.at[branch_toward(outline, above, user)].at + 1;

    const char *later = hr_id_probe_change(probe, probe->value)->text;
    const char **texts = hr_outline_texts(probe->pool, outline);
    texts[mate] = later;
    const hr_node *copy = hr_outline_rewrite(probe->pool, outline, branch, texts);
    const hr_node *both = hr_outline_insert(probe->pool, outline, above, after, copy);
    hr_oracle *oracle = probe->identity->oracle;
    if (!hr_oracle_accepts(oracle, both))
        return false;
    const hr_outline *larger = hr_outline_new(probe->pool, both);
    return !hr_oracle_accepts(oracle, hr_outline_set(probe->pool, larger, probe->value, later));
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
    const char *text = probe->outline->values.at[probe->value].text;
    link->list = accepts_alone(probe, probe->value, hr_format(probe->pool, "%s %s", text, text));
    link->declared_first = must_follow(probe, link->mate);
    link->names =
        accepts_tied(probe, "q") &&
        accepts_tied(probe, "_Quite-a.long_name-with-0123456789-and-more-than-64-letters-in-it");
    link->colons = link->names && accepts_tied(probe, "q:r");
    link->accents = link->names && accepts_tied(probe, "\xc3\xa9");
    return link;
}
