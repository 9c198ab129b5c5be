/* SPDX-License-Identifier: MIT */
/* Comparing the two models, and letting the validators have the last word on what that finds. */
#include "diff/study.h"
#include "testgen/generate.h"
#include "xml/reread.h"
#include "xml/shrink.h"

#include <string.h>

enum {
    MOST_DOCUMENTS_TRIED = 3000
};

static bool is_mixed(const hr_study *study)
{
    return study->operands[0].model->literal_names != study->operands[1].model->literal_names;
}

static const hr_node *as_read_by(const hr_study *study, hr_pool *pool, hr_diff_side side,
                                 const hr_node *root)
{
    return is_mixed(study) && !study->operands[side].model->literal_names
               ? hr_xml_reread(pool, root, false)
               : root;
}

hr_verdict hr_study_judge(hr_study *study, hr_pool *pool, hr_diff_side side, const hr_node *root)
{
    return hr_operand_judge(&study->operands[side], pool, as_read_by(study, pool, side, root));
}

static hr_evidence *add_evidence(hr_study *study, hr_evidence evidence)
{
    hr_evidence *kept = hr_copy(study->pool, &evidence, 1, sizeof evidence);
    HR_PUSH(study->pool, &study->evidence, kept);
    return kept;
}

/* A clause's id must not depend on the paths. */
static const char *name_for(const hr_study *study, hr_diff_side side)
{
    return study->changelog->plain ? study->operands[side].name
           : side == HR_DIFF_A     ? "the old version"
                                   : "the new version";
}

void hr_note_padding(hr_study *study, hr_diff_side side, const char *value)
{
    hr_study_note(study,
                  "the validator of %s refuses white space around a value, as in %s, though both "
                  "schemas allow it; that was left aside",
                  study->operands[!side].name, hr_quoted_briefly(study->pool, value));
}

static void confirm(hr_study *study, hr_evidence *evidence)
{
    hr_pool *pool = study->pool;
    const hr_node *witness = evidence->difference.witness;
    const hr_node *roots[] = {hr_swap_document(pool, &study->swaps, witness), witness};
    evidence->proved = true;
    for (hr_diff_side side = HR_DIFF_A; side <= HR_DIFF_B; side++) {
        hr_operand *operand = &study->operands[side];
        if (!operand->oracle)
            continue;
        hr_verdict verdict = hr_study_judge(study, pool, side, roots[side]);
        if (verdict == (side == evidence->side ? HR_ACCEPT : HR_REJECT))
            continue;
        if (evidence->proved)
            evidence->difference.what =
                hr_format(pool, "%s, as the schemas are read, but the validator of %s %s",
                          evidence->difference.what, name_for(study, side),
                          verdict == HR_FAILED ? "gave no answer" : "does not bear that out");
        evidence->proved = false;
        const hr_node *sample = as_read_by(study, pool, side, roots[side]);
        if (verdict != HR_FAILED && sample)
            HR_PUSH(pool, &operand->counterexamples, sample);
    }
    evidence->document = evidence->proved ? roots[evidence->side] : NULL;
}

static bool markup_may_differ(const hr_model *own, const hr_model *other)
{
    HR_EACH (i, &own->ignored) {
        size_t at = 0;
        while (at < other->ignored.count &&
               !hr_name_equal(other->ignored.at[at], own->ignored.at[i]))
            at++;
        if (at == other->ignored.count)
            return true;
    }
    HR_EACH (i, &other->rules)
        if (other->rules.at[i].refuses & ~(unsigned)HR_REFUSES_SPACE)
            return true;
    return false;
}

static void compare_side(hr_study *study, const hr_model *const *models, hr_diff_side side)
{
    hr_compare_options how = {.skip_markup = !study->changelog->options.markup,
                              .as_declared = true,
                              .other = name_for(study, !side),
                              .should_stop = hr_study_check,
                              .user = study};
    hr_inclusion_result found = hr_model_included(study->pool, models[side], models[!side], &how);
    if (side == HR_DIFF_A)
        memcpy(study->models, found.models, sizeof study->models);
    HR_EACH (i, &found.differences)
        confirm(study, add_evidence(study, (hr_evidence){.side = side,
                                                         .difference = found.differences.at[i]}));
    HR_EACH (i, &found.too_large)
        add_evidence(study, (hr_evidence){
                                .side = side, .difference = found.too_large.at[i], .proved = true});
    if (found.padded)
        hr_note_padding(study, side, found.padded);
    bool within = found.inclusion != HR_NOT_INCLUDED;
    HR_EACH (i, &found.undecided) {
        /* A model stands for its validator; a schema may go to any. */
        if (found.undecided.at[i].only_by_schema && !study->operands[0].plugin &&
            !study->operands[1].plugin)
            continue;
        add_evidence(study, (hr_evidence){.side = side, .difference = found.undecided.at[i]});
        within = false;
    }
    if (!within || !how.skip_markup || !markup_may_differ(models[side], models[!side]))
        return;
    how.skip_markup = false;
    how.max_differences = 1;
    found = hr_model_included(study->pool, models[side], models[!side], &how);
    if (found.differences.count)
        hr_study_note(study,
                      "markup was left aside, in which %s accepts more (%s: %s); --markup "
                      "compares it",
                      study->operands[side].name, found.differences.at[0].place,
                      found.differences.at[0].what);
}

bool hr_only_accepts(hr_study *study, hr_pool *pool, hr_diff_side side, const hr_node *root)
{
    return hr_study_judge(study, pool, !side, root) == HR_REJECT &&
           hr_study_judge(study, pool, side, root) == HR_ACCEPT;
}

/* A small document with the namespace that only `side` accepts, or NULL. */
static const hr_node *namespace_witness(hr_study *study, const hr_swap *swap, hr_diff_side side)
{
    hr_pool *pool = study->pool;
    hr_generator *generator = hr_generator_new(pool, study->operands[side].model);
    for (hr_coverage_level level = HR_COVER_RULES; level <= HR_COVER_LEAVES; level++) {
        hr_nodes documents = {0};
        hr_generate_covering(generator, pool, level, MOST_DOCUMENTS_TRIED, &documents);
        hr_nodes_sort(&documents);
        HR_EACH (i, &documents)
            if (hr_swap_changes(pool, swap, documents.at[i]) &&
                hr_only_accepts(study, pool, side, documents.at[i]))
                return documents.at[i];
    }
    return NULL;
}

/* Namespaces are swapped only where a document shows that their change is one, in each direction
 * that is asked about. So no verdict rests on the guess that they belong together. */
static void choose_swaps(hr_study *study)
{
    hr_swaps guessed =
        hr_find_swaps(study->pool, study->operands[0].model, study->operands[1].model);
    bool gate = study->changelog->options.gate;
    study->swaps.count = 0;
    HR_EACH (i, &guessed) {
        const hr_swap *swap = &guessed.at[i];
        const hr_node *old = namespace_witness(study, swap, HR_DIFF_A);
        const hr_node *new = old && !gate ? namespace_witness(study, swap, HR_DIFF_B) : NULL;
        if (!old || (!gate && !new))
            continue;
        HR_PUSH(study->pool, &study->swaps, *swap);
        for (hr_diff_side side = HR_DIFF_A; side <= (gate ? HR_DIFF_A : HR_DIFF_B); side++)
            add_evidence(study, (hr_evidence){.side = side,
                                              .document = side == HR_DIFF_A ? old : new,
                                              .proved = true,
                                              .swap = swap});
    }
}

void hr_gather_evidence(hr_study *study)
{
    study->evidence.count = 0;
    choose_swaps(study);
    const hr_model *models[] = {hr_swap_model(study->pool, &study->swaps, study->operands[0].model),
                                study->operands[1].model};
    compare_side(study, models, HR_DIFF_A);
    if (!study->changelog->options.gate)
        compare_side(study, models, HR_DIFF_B);
    if (is_mixed(study))
        hr_study_note(study,
                      "%s reads names as they are written; prefixes and namespace declarations "
                      "were left aside",
                      study->operands[models[HR_DIFF_B]->literal_names].name);
}

struct shrinking {
    hr_study *study;
    hr_pool *pool;
    hr_diff_side side;
};

static bool still_shows(void *user, const hr_node *root)
{
    const struct shrinking *job = user;
    hr_pool_clear(job->pool);
    hr_study_check(job->study);
    return hr_only_accepts(job->study, job->pool, job->side, root);
}

hr_clause *hr_add_unexplained(hr_study *study, hr_diff_side side, const hr_node *root)
{
    hr_pool *pool = study->pool;
    const char *place = hr_format(pool, "/%s", root->name->local);
    struct shrinking job = {study, hr_pool_new(pool), side};
    root = hr_node_copy(pool, hr_shrink(pool, root, still_shows, &job));
    hr_pool_free(job.pool);
    const hr_operand *other = &study->operands[!side];
    uint64_t hash = root->hash;
    const hr_node *theirs = as_read_by(study, pool, !side, root);
    const char *cause =
        other->oracle && theirs ? hr_oracle_explain(other->oracle, pool, theirs) : "";

    hr_clause *clause = hr_add_clause(
        study,
        (hr_clause){.impact = side == HR_DIFF_A ? HR_IMPACT_BREAKING : HR_IMPACT_COMPATIBLE,
                    .side = side,
                    .heading = {.name = place},
                    .phrase = {.kind = "other",
                               .lead = hr_format(pool, "the %s version rejects a document%s%s",
                                                 side == HR_DIFF_A ? "new" : "old",
                                                 *cause ? ": " : "", cause)},
                    .detail = hash});
    hr_evidence evidence = {
        .side = side, .difference = {.place = place}, .document = root, .proved = true};
    const hr_evidence *kept = add_evidence(study, evidence);
    HR_PUSH(pool, &clause->occurrences, (hr_occurrence){kept, NULL});
    return clause;
}
