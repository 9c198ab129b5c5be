/* SPDX-License-Identifier: MIT */
/* Validators depart from XML Schema's datatypes in a few ways, each of which holds for a whole
 * datatype. So every value of the model is tried for each of them. A *bend* is a change to one form
 * with some probes. It is adopted if the form is wrong on a probe, and the changed form on none. */
#include "infer/reference/bends.h"

#include "value/value_code.h"

#include <string.h>

enum {
    MOST_CHANGES = 8 /* that probe a bend, of each verdict */
};

/* What the bends of one class have asked and found, so that its other sites need only confirm it.
 */
struct answer {
    const char *text;
    bool allowed;
};

struct adopted {
    const char *what, *datatype, *text;
    bool allowed;
};

struct outcome {
    const hr_value *value;
    HR_VEC(struct answer) answers;
    HR_VEC(struct adopted) bends;
};

static bool has(const hr_value *value, const char *text)
{
    return hr_value_accepts(value, text, strlen(text));
}

static const char *whole_text(const struct bending *bending, const char *text)
{
    return hr_format(bending->pool, "%s%s", text, bending->rest ? bending->rest : "");
}

bool hr_bending_allows(struct bending *bending, const char *text)
{
    const char *whole = whole_text(bending, text);
    bool expected = has(bending->site->value, whole);
    bool allowed = hr_value_site_allows(bending->site, whole, expected);
    HR_PUSH(bending->pool, &bending->outcome->answers, (struct answer){whole, allowed});
    return allowed == expected ? has(bending->original, text) : allowed;
}

static const hr_value *with_form(struct bending *bending, const struct bend *bend)
{
    HR_VEC(hr_form) forms = {0};
    HR_EACH (i, bending->value)
        HR_PUSH(bending->pool, &forms, i == bending->index ? bend->form : bending->value->forms[i]);
    if (bend->extra.type)
        HR_PUSH(bending->pool, &forms, bend->extra);
    return hr_value_new(bending->pool, forms.at, forms.count);
}

const hr_strings *hr_bending_respellings(struct bending *bending)
{
    if (bending->respellings)
        return bending->respellings;
    hr_strings *texts = HR_NEW(bending->pool, hr_strings);
    hr_value_respellings(bending->pool,
                         hr_value_new(bending->pool, &bending->original->forms[bending->index], 1),
                         texts);
    return bending->respellings = texts;
}

bool hr_bending_probe_changes(struct bending *bending, struct bend *bend)
{
    const hr_strings *texts = hr_bending_respellings(bending);
    const hr_value *bent = with_form(bending, bend);
    size_t room[] = {MOST_CHANGES, MOST_CHANGES};
    HR_EACH (i, texts) {
        const char *text = texts->at[i];
        bool inside = has(bent, text);
        if (inside == has(bending->value, text) || !room[inside] ||
            (bending->rest && strpbrk(text, " \t")))
            continue;
        if (!bend->probes.count && hr_bending_allows(bending, text) != inside)
            return false;
        room[inside]--;
        HR_PUSH(bending->pool, &bend->probes, text);
    }
    return bend->probes.count > 0;
}

static void try_bend(struct bending *bending, hr_bend_fn *propose)
{
    struct bend bend = {.form = bending->value->forms[bending->index]};
    const char *what = propose(bending, &bend), *wrong = NULL;
    for (size_t i = 0; what && !wrong && i < bend.probes.count; i++)
        if (hr_bending_allows(bending, bend.probes.at[i]) != has(bending->value, bend.probes.at[i]))
            wrong = bend.probes.at[i];
    if (!wrong)
        return;
    const hr_value *bent = with_form(bending, &bend);
    if (!has(bent, bending->member))
        return;
    /* Another form may be at fault too, and gets its turn. */
    const hr_value *alone =
        hr_value_new(bending->pool, (hr_form[]){bend.form, bend.extra}, bend.extra.type ? 2 : 1);
    HR_EACH (i, &bend.probes)
        if (hr_bending_allows(bending, bend.probes.at[i]) ? !has(bent, bend.probes.at[i])
                                                          : has(alone, bend.probes.at[i]))
            return;
    if (has(alone, wrong) ==
        has(hr_value_new(bending->pool, &bending->value->forms[bending->index], 1), wrong))
        return;
    const hr_form *stated = &bending->original->forms[bending->index];
    HR_PUSH(bending->pool, &bending->outcome->bends,
            (struct adopted){what, stated->item ? NULL : stated->type, whole_text(bending, wrong),
                             has(alone, wrong)});
    bending->value = bent;
}

static const hr_value *bend_class(struct bending bending)
{
    bending.value = bending.original;
    for (; bending.index < bending.original->count; bending.index++) {
        struct bend list = {.form = bending.value->forms[bending.index]};
        bending.member = hr_value_example(bending.pool, hr_value_new(bending.pool, &list.form, 1));
        /* Whichever way a validator compares a lone literal, it takes the schema's own spelling. */
        if (bending.member && list.form.literals.count == 1)
            bending.member = list.form.literals.at[0];
        bending.respellings = NULL;
        if (!bending.member || !hr_bending_allows(&bending, bending.member))
            continue;
        if (list.form.item && !bending.rest) {
            list.form.item = bend_class((struct bending){
                bending.site, bending.pool, bending.outcome, list.form.item,
                bending.member + strcspn(bending.member, " "), NULL, 0, NULL, NULL});
            bending.value = with_form(&bending, &list);
        }
        for (size_t i = 0; hr_bends[i]; i++)
            try_bend(&bending, hr_bends[i]);
    }
    return bending.value;
}

struct tour {
    hr_pool *pool, *scratch;
    hr_map outcomes; /* the latest, by the hash of the class */
};

static bool holds_at(const struct outcome *outcome, const hr_value_site *site)
{
    HR_EACH (i, &outcome->answers) {
        const struct answer *answer = &outcome->answers.at[i];
        if (hr_value_site_allows(site, answer->text, has(site->value, answer->text)) !=
            answer->allowed)
            return false;
    }
    return true;
}

static const struct outcome *study(struct tour *tour, const hr_value_site *site)
{
    uint64_t key = hr_hash_mix(site->value->hash, site->leaf->kind);
    struct outcome *outcome = hr_map_get(&tour->outcomes, key);
    if (outcome && holds_at(outcome, site))
        return outcome;
    outcome = HR_NEW(tour->pool, struct outcome);
    outcome->value = bend_class((struct bending){
        .site = site, .pool = tour->pool, .outcome = outcome, .original = site->value});
    hr_map asked = {0};
    size_t kept = 0;
    HR_EACH (i, &outcome->answers)
        if (hr_map_add(tour->scratch, &asked, hr_hash_string(outcome->answers.at[i].text)))
            outcome->answers.at[kept++] = outcome->answers.at[i];
    outcome->answers.count = kept;
    return hr_map_slot(tour->pool, &tour->outcomes, key)->pointer = outcome;
}

static const hr_value *bend_site(void *user, const hr_value_site *site)
{
    struct tour *tour = user;
    hr_pool_clear(tour->scratch);
    const struct outcome *outcome = study(tour, site);
    HR_EACH (i, &outcome->bends) {
        const struct adopted *bend = &outcome->bends.at[i];
        hr_note_departure(site->conformance,
                          &(hr_finding){site->subject, site->leaf,
                                        hr_value_site_document(site, tour->scratch, bend->text),
                                        bend->allowed},
                          bend->what, bend->datatype);
    }
    return outcome->bends.count ? outcome->value : NULL;
}

hr_refutation hr_test_datatypes(void *hypothesis, size_t budget)
{
    (void)budget;
    struct tour tour = {.pool = hr_pool_new(NULL), .scratch = hr_pool_new(NULL)};
    size_t changes = hr_survey_sites(hypothesis, &(hr_site_survey){bend_site, &tour, NULL});
    if (changes)
        hr_conformance_refresh(hypothesis);
    return (hr_refutation){.counterexamples = changes};
}
