/* SPDX-License-Identifier: MIT */
/* From evidence to clauses, each under its heading and with an id. */
#include "base/hash.h"
#include "diff/study.h"

#include <string.h>

const char *hr_statement(hr_pool *pool, const hr_phrase *phrase, const hr_strings *items,
                         size_t most)
{
    static const char noun[] = "attribute ";
    hr_strings bare = {0};
    HR_EACH (i, items)
        if (strncmp(items->at[i], noun, strlen(noun)) == 0)
            HR_PUSH(pool, &bare, items->at[i] + strlen(noun));
    bool attributes = bare.count > 1 && bare.count == items->count;
    const char *verb = items->count > 1 && phrase->many ? phrase->many : phrase->one;
    return hr_format(pool, "%s%s%s%s", phrase->lead ? phrase->lead : "",
                     attributes ? "attributes " : "",
                     hr_list_words(pool, attributes ? bare.at : items->at, items->count, most),
                     verb ? verb : "");
}

hr_clause *hr_add_clause(hr_study *study, hr_clause clause)
{
    const char *statement = hr_statement(study->pool, &clause.phrase, &clause.items, SIZE_MAX);
    uint64_t heading =
        hr_hash_mix(hr_hash_string(clause.heading.name), hr_hash_or_zero(clause.heading.former));
    clause.id = hr_hash_mix(hr_hash_mix(heading, hr_hash_string(statement)), clause.detail);
    if (clause.impact == HR_IMPACT_UNDECIDED)
        clause.id = hr_hash_mix(clause.id, 1U + clause.side);
    hr_clause *known = hr_map_get(&study->by_id, clause.id);
    if (known)
        return known;
    known = hr_copy(study->pool, &clause, 1, sizeof clause);
    hr_map_slot(study->pool, &study->by_id, clause.id)->pointer = known;
    HR_PUSH(study->pool, &study->clauses, known);
    return known;
}

static void add_use(hr_study *study, hr_clause *clause, const char *use)
{
    if (hr_map_add(study->pool, &study->used, hr_hash_mix(clause->id, hr_hash_string(use))))
        HR_PUSH(study->pool, &clause->uses, use);
}

static hr_heading choose_heading(const hr_clause_draft *draft)
{
    const hr_difference *difference = draft->difference;
    const hr_path_key *key = difference->path_key;
    const hr_item *item = difference->items.count ? difference->items.at : NULL;
    if (draft->locus && item && item->name && hr_name_is_xsi(item->name, "nil"))
        return hr_element_heading(draft->study, draft->locus);
    if (draft->locus)
        return hr_heading_of(draft->study, draft->locus, draft->item, difference->cause);
    if (key && key->about.label)
        return (hr_heading){.name = hr_format(draft->study->pool, "key %s", key->about.label),
                            .about = draft->evidence->side == HR_DIFF_A ? key->about
                                                                        : (hr_annotation){0}};
    return (hr_heading){.name = difference->place};
}

static void add_at(hr_study *study, const hr_evidence *evidence, const hr_locus *locus)
{
    hr_diff_side side = evidence->side;
    hr_clause_draft draft = {.study = study,
                             .evidence = evidence,
                             .difference = &evidence->difference,
                             .locus = locus,

                             .clause = {.side = side,
                                        .impact = !evidence->proved   ? HR_IMPACT_UNDECIDED
                                                  : side == HR_DIFF_A ? HR_IMPACT_BREAKING
                                                                      : HR_IMPACT_COMPATIBLE}};
    if (locus)
        draft.use = hr_element_in_words(study, HR_DIFF_B, locus->holders[HR_DIFF_B].rule);
    if (!hr_put_into_words(&draft))
        return;
    if (!draft.clause.heading.name)
        draft.clause.heading = choose_heading(&draft);
    bool vague = evidence->difference.tangled ||
                 (draft.clause.heading.ambiguous && evidence->difference.cause != HR_CAUSE_VALUE);
    if (vague && evidence->difference.contrast && side == HR_DIFF_A &&
        strcmp(draft.clause.phrase.kind, "replaced") != 0)
        draft.clause.detail = hr_hash_mix(draft.clause.detail, evidence->difference.contrast->hash);
    hr_clause *clause = hr_add_clause(study, draft.clause);
    if (clause->side != side)
        return;
    HR_PUSH(study->pool, &clause->occurrences, (hr_occurrence){evidence, locus});
    if (locus && (!locus->cast || evidence->difference.cause == HR_CAUSE_TYPE))
        add_use(study, clause, draft.use);
}

static void add_namespace(hr_study *study, const hr_evidence *evidence)
{
    const char *const *uris = evidence->swap->uris;
    hr_clause clause = {
        .impact = HR_IMPACT_BREAKING,
        .heading = {.name = "the namespace"},
        .phrase = {.kind = "namespace",
                   .lead = hr_format(study->pool, "now %s, was %s", *uris[1] ? uris[1] : "none",
                                     *uris[0] ? uris[0] : "none")}};
    hr_clause *added = hr_add_clause(study, clause);
    if (evidence->side == HR_DIFF_A)
        HR_PUSH(study->pool, &added->occurrences, (hr_occurrence){evidence, NULL});
}

static void add_evidence(hr_study *study, hr_evidence *evidence)
{
    const hr_contrast *contrast = evidence->difference.contrast;
    if (!contrast || !contrast->uses.count) {
        add_at(study, evidence, NULL);
        return;
    }
    bool counts = false;
    HR_EACH (i, &contrast->uses) {
        hr_locus locus = hr_locus_of(study, evidence->side, contrast->uses.at[i]);
        if (study->changelog->options.no_type_names &&
            hr_repeats_its_type(study, &locus, evidence->side))
            continue;
        counts = true;
        add_at(study, evidence, hr_copy(study->pool, &locus, 1, sizeof locus));
    }
    evidence->proved &= counts;
}

static const char *default_in_words(hr_pool *pool, const char *value)
{
    return value ? hr_quoted_briefly(pool, value) : "none";
}

static void add_default(hr_study *study, const hr_default_change *change)
{
    hr_pool *pool = study->pool;
    hr_locus locus = hr_locus_of(study, HR_DIFF_A, change->where);
    hr_item item = {.kind = HR_NODE_ATTRIBUTE, .name = change->attribute};
    const char *whose =
        item.name ? hr_format(pool, "%s: ", hr_named_item_in_words(pool, item.kind, item.name))
                  : "";
    hr_clause *clause = hr_add_clause(
        study,
        (hr_clause){.impact = HR_IMPACT_MEANING,
                    .heading = item.name ? hr_heading_of(study, &locus, &item, HR_CAUSE_OTHER)
                                         : hr_element_heading(study, &locus),
                    .phrase = {.kind = "default",
                               .lead = hr_format(pool, "%sdefault %s, was %s", whose,
                                                 default_in_words(pool, change->values[1]),
                                                 default_in_words(pool, change->values[0]))}});
    if (!locus.cast)
        add_use(study, clause, hr_element_in_words(study, HR_DIFF_B, locus.holders[1].rule));
}

void hr_add_clauses(hr_study *study)
{
    HR_EACH (i, &study->evidence) {
        hr_study_check(study);
        if (study->evidence.at[i]->swap)
            add_namespace(study, study->evidence.at[i]);
        else
            add_evidence(study, study->evidence.at[i]);
    }
    if (!study->operands[0].states_a_schema || !study->operands[1].states_a_schema)
        return;
    hr_default_changes changes =
        hr_changed_defaults(study->pool, study->models[0], study->models[1]);
    HR_EACH (i, &changes)
        add_default(study, &changes.at[i]);
}
