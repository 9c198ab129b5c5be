/* SPDX-License-Identifier: MIT */
/* Where a model may not be its validator, so that a proof about it proves nothing. */
#include "base/hash.h"
#include "diff/git.h"
#include "diff/study.h"
#include "xml/read.h"

#include <string.h>

/* Without a gate, two models are compared as what they are, and a doubt about one is a note. */
static void doubt(hr_study *study, hr_diff_side about, hr_caveat caveat)
{
    const hr_operand *operand = &study->operands[about];
    bool gate = study->changelog->options.gate;
    if (!gate && !operand->plugin) {
        hr_study_note(study, "%s, at %s: %s", operand->name, caveat.place, caveat.what);
        return;
    }
    hr_clause clause = {.impact = HR_IMPACT_UNDECIDED,
                        .heading = {.name = caveat.place},
                        .phrase = {.kind = "doubt", .lead = caveat.what},
                        .detail = hr_hash_or_zero(caveat.rejected),
                        .both_ways = !gate};
    hr_clause *added = hr_add_clause(study, clause);
    if (about == HR_DIFF_B)
        added->heading.about = (hr_annotation){.file = caveat.file, .line = caveat.line};
    if (!hr_strings_contain(&added->versions, operand->name))
        HR_PUSH(study->pool, &added->versions, operand->name);
}

static bool model_accepts(hr_study *study, const hr_operand *operand, const char *xml)
{
    hr_read_options options = {.literal_names = operand->model->literal_names, .no_catalog = true};
    const hr_node *volatile root = NULL;
    hr_error ignored;
    hr_guard guard;
    if (!xml)
        return false;
    if (HR_TRY(&guard, &ignored))
        root = hr_xml_parse(study->pool, "a caveat", xml, strlen(xml), &options);
    return hr_guard_end(&guard) == HR_OK && hr_matcher_accepts(operand->matcher, root);
}

static void doubt_caveats(hr_study *study, hr_diff_side side)
{
    const hr_operand *operand = &study->operands[side];
    HR_EACH (i, &operand->model->caveats) {
        hr_caveat caveat = operand->model->caveats.at[i];
        /* An old model that accepts too much can only make the gate stricter. */
        if (side == HR_DIFF_A && study->changelog->options.gate &&
            model_accepts(study, operand, caveat.accepted) &&
            model_accepts(study, operand, caveat.rejected))
            continue;
        caveat.what = hr_format(
            study->pool, "the validator enforces something that the model does not express%s%s",
            caveat.what ? ": " : "", caveat.what ? caveat.what : "");
        doubt(study, side, caveat);
    }
}

static void doubt_assertions(hr_study *study, hr_diff_side side)
{
    const hr_model *model = study->operands[side].model;
    for (size_t i = 0; i < model->assertions.count; i++) {
        const hr_assertion *assertion = &model->assertions.at[i];
        if (assertion->capture == HR_CAPTURE_WHOLE ||
            (side == HR_DIFF_A && study->changelog->options.gate))
            continue;
        const char *label = assertion->about.label, *test = assertion->test;
        doubt(study, side,
              (hr_caveat){.place = assertion->context ? assertion->context : "/",
                          .what = hr_format(
                              study->pool, "the model does not capture the assertion %s%s%s",
                              label ? label : "", label && test ? ", " : "", test ? test : ""),
                          .file = assertion->about.file,
                          .line = assertion->about.line});
    }
}

static void doubt_file(hr_study *study, hr_map *seen, const char *file)
{
    const hr_operand *old = &study->operands[HR_DIFF_A];
    if (file && hr_map_add(study->pool, seen, hr_hash_string(file)) &&
        hr_checkout_is_stale(old->checkout, hr_path_beside(study->pool, old->file, file)))
        doubt(study, HR_DIFF_A,
              (hr_caveat){.place = strrchr(file, '/') ? strrchr(file, '/') + 1 : file,
                          .what = "this file has changed, and the old version reads it from the "
                                  "work tree too, by way of a catalog or an absolute path"});
}

static void doubt_files(hr_study *study)
{
    const hr_model *model = study->operands[HR_DIFF_A].model;
    hr_map seen = {0};
    HR_EACH (i, &model->rules)
        doubt_file(study, &seen, model->rules.at[i].about.file);
    HR_EACH (i, &model->types)
        doubt_file(study, &seen, model->types.at[i]->about.file);
    HR_EACH (i, &model->groups)
        doubt_file(study, &seen, model->groups.at[i].about.file);
    HR_EACH (i, &model->values)
        doubt_file(study, &seen, model->values.at[i]->notes.about.file);
}

/* Such an approximation is doubted as its assertion. */
static bool leaves_out_an_assertion(const hr_model *model, const hr_caveat *approximation)
{
    HR_EACH (i, &model->assertions) {
        const hr_assertion *assertion = &model->assertions.at[i];
        if (assertion->test && approximation->what &&
            approximation->line == assertion->about.line &&
            strstr(approximation->what, assertion->test) &&
            strstr(approximation->what, "assertion"))
            return true;
    }
    return false;
}

/* A model takes any name for an ENTITY. That hides nothing where both versions have the type. */
static bool is_about_entities(const hr_caveat *approximation)
{
    const char *type =
        approximation->place + (strncmp(approximation->place, "xs:", 3) == 0 ? 3 : 0);
    return (strcmp(type, "ENTITY") == 0 || strcmp(type, "ENTITIES") == 0) && approximation->what &&
           strstr(approximation->what, "any name passes");
}

static void doubt_model(hr_study *study, hr_diff_side side)
{
    const hr_operand *operand = &study->operands[side];
    const hr_model *model = operand->model;
    if (model->origin.claim == HR_CLAIM_INCOMPLETE)
        doubt(
            study, side,
            (hr_caveat){.place = "/",
                        .what = "the model is incomplete: a budget ran out while it was learned"});
    if (model->origin.reference == HR_REFERENCE_APPROXIMATE && !model->approximations.count &&
        !model->caveats.count && !model->assertions.count)
        doubt(study, side, (hr_caveat){.place = "/", .what = "the schema is not read exactly"});
    HR_EACH (i, &model->approximations) {
        hr_caveat caveat = model->approximations.at[i];
        bool harmless =
            is_about_entities(&caveat) && ((side == HR_DIFF_A && study->changelog->options.gate) ||
                                           !hr_newly_names_entities(study, side));
        if (harmless || leaves_out_an_assertion(model, &caveat))
            continue;
        caveat.what = hr_format(study->pool, "the schema is not read exactly%s%s",
                                caveat.what ? ": " : "", caveat.what ? caveat.what : "");
        doubt(study, side, caveat);
    }
    doubt_caveats(study, side);
    doubt_assertions(study, side);
    if (model->origin.algorithm && model->origin.claim == HR_CLAIM_TESTED &&
        model->origin.reference == HR_REFERENCE_NONE)
        hr_study_note(study,
                      "%s was learned without a schema's reference, so it is only as good as its "
                      "tests",
                      operand->name);
}

void hr_add_doubts(hr_study *study)
{
    const hr_operand *operands = study->operands;
    if (operands[HR_DIFF_A].checkout && operands[HR_DIFF_A].plugin)
        doubt_files(study);
    if (hr_operands_are_identical(&operands[0], &operands[1]))
        return;
    doubt_model(study, HR_DIFF_A);
    doubt_model(study, HR_DIFF_B);
}
