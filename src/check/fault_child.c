/* SPDX-License-Identifier: MIT */
/* Why a child is not allowed where it stands. */
#include "check/recover.h"
#include "check/survey.h"
#include "check/wording.h"

#include <string.h>

static bool can_hold(hr_validator *validator, hr_run_state *state, const void *symbol)
{
    return hr_survey_leaves(validator, state, HR_SYMBOL, symbol).count > 0;
}

static void excuse_child(hr_validator *validator, hr_excuse excuse)
{
    for (size_t i = validator->level->excuses; i < validator->excuses.count; i++) {
        if (validator->excuses.at[i].symbol == excuse.symbol) {
            validator->excuses.at[i] = excuse;
            return;
        }
    }
    if (excuse.symbol)
        HR_PUSH(validator->pool, &validator->excuses, excuse);
}

static hr_excuse *find_missed(hr_validator *validator, const hr_name_symbol *symbol)
{
    for (size_t i = validator->level->excuses; i < validator->excuses.count; i++)
        if (validator->excuses.at[i].symbol == symbol && validator->excuses.at[i].ahead)
            return &validator->excuses.at[i];
    return NULL;
}

/* "in <parent>", or for the root "as the root". */
static const char *say_where(hr_validator *validator)
{
    return validator->level->name ? HR_SAY(validator, "in %s", hr_say_current(validator))
                                  : "as the root";
}

void hr_fault_amend(hr_validator *validator, const hr_level *child)
{
    hr_excuse *excuse = find_missed(validator, child->symbol);
    if (!excuse || !excuse->missed)
        return;
    hr_fault *fault = excuse->missed;
    excuse->missed = NULL;
    for (size_t i = validator->level->excuses; i < validator->excuses.count; i++)
        if (validator->excuses.at[i].missed == fault && !excuse->suffices)
            return;
    hr_pool_clear(validator->scratch);
    const char *cause = HR_SAY(validator, "%s is out of order %s",
                               hr_say_element(validator, excuse->ahead), say_where(validator));
    hr_fault_word(validator, fault, "order", cause,
                  HR_SAY(validator, "%s; expected %s (%s) before it", cause,
                         hr_say_element(validator, child->name),
                         hr_say_line(validator, child->place.line, excuse->line)));
}

static void report_child(hr_validator *validator, const hr_level *child, const char *kind,
                         const char *what, const char *detail)
{
    const char *cause = HR_SAY(validator, "%s %s %s", hr_say_element(validator, child->name), what,
                               say_where(validator));
    hr_fault *fault = hr_fault_add(
        validator, child->place, kind, cause,
        HR_SAY(validator, "%s%s; expected %s", cause, detail, hr_say_expected(validator)));
    if (strcmp(kind, "order") != 0)
        hr_fault_quote_item(validator, fault, HR_NODE_ELEMENT, child->name);
    validator->level->stray = fault;
}

/* The child could come later. */
static void report_early(hr_validator *validator, const hr_level *child)
{
    hr_run *run = validator->run;
    hr_pattern_list obstacles = {0}, demanded = {0};
    HR_EACH (i, run->top->state)
        hr_recover_obstacles(validator, run->top->state->at[i].rest, child->symbol, &obstacles);
    hr_survey_tidy(&obstacles);
    HR_EACH (i, &obstacles)
        if (!hr_survey_spares(validator, run->top->state, obstacles.at[i]))
            HR_PUSH(validator->scratch, &demanded, obstacles.at[i]);
    const char *missing = hr_say_leaves(validator, demanded.count ? &demanded : &obstacles,
                                        demanded.count ? "and" : "or", NULL);
    const char *cause = HR_SAY(validator, "%s is missing %s", hr_say_current(validator), missing);
    const char *found = hr_say_element(validator, child->name);
    hr_fault *fault = demanded.count <= 1 && hr_fault_blame_stray(validator, missing)
                          ? NULL
                          : hr_fault_add(validator, child->place, "missing-element", cause,
                                         HR_SAY(validator, "%s before %s; expected %s", cause,
                                                found, hr_say_expected(validator)));
    hr_fault_quote_leaves(validator, fault, demanded.count ? &demanded : &obstacles);
    HR_EACH (i, &obstacles) {
        const hr_pattern *leaf = obstacles.at[i];
        bool named = !demanded.count || !hr_survey_spares(validator, run->top->state, leaf);
        if (leaf->kind == HR_SYMBOL)
            excuse_child(validator,
                         (hr_excuse){hr_leaf_symbol(run->symbols, leaf), named ? fault : NULL,
                                     child->name, child->place.line, !demanded.count});
    }
    hr_run_move_to(run, hr_recover_leap(validator, run->top->state, child->symbol));
}

/* The attribute whose absence rules out the child, as a phrase. */
static const char *say_lacking(hr_validator *validator, hr_run_state *unclosed,
                               const hr_name_symbol *child)
{
    hr_pattern_list attributes = hr_survey_leaves(validator, unclosed, HR_ATTRIBUTE, NULL);
    hr_pattern_list enabling = {0};
    HR_EACH (i, &attributes) {
        const hr_name_symbol *name = hr_leaf_symbol(validator->run->symbols, attributes.at[i]);
        hr_run_state *given = name ? hr_recover_forgive(validator, unclosed, name) : unclosed;
        if (can_hold(validator, hr_state_close(validator->run->states, given), child))
            HR_PUSH(validator->scratch, &enabling, attributes.at[i]);
    }
    return enabling.count ? HR_SAY(validator, " without attribute %s",
                                   hr_say_leaves(validator, &enabling, "or", NULL))
                          : " with these attributes";
}

/* Whether the child could have come before the sibling that ruled it out. */
static bool could_precede(hr_validator *validator, const hr_clue *sibling,
                          const hr_name_symbol *child)
{
    hr_run_state *after = hr_recover_step(validator, hr_survey_before(validator, sibling), child);
    return can_hold(validator, after, hr_symbol_of(validator->run->symbols, sibling->name));
}

/* The state if it is the sibling that came too early, and the child that is in its place. */
static hr_run_state *pass_over_sibling(hr_validator *validator, const hr_clue *sibling,
                                       const hr_name_symbol *child)
{
    hr_run_state *state = hr_survey_before(validator, sibling);
    for (const hr_clue *end = validator->clues.at + validator->clues.count; sibling < end;
         sibling++)
        state = hr_recover_spare(validator, state,
                                 hr_symbol_of(validator->run->symbols, sibling->name));
    return hr_recover_step(validator, state, child);
}

/* The parent can have such a child, but something has ruled it out. Returns another reading of
 * that, or NULL. */
static hr_run_state *report_excluded(hr_validator *validator, const hr_level *child)
{
    const hr_clue *clue = hr_survey_culprit(validator, can_hold, child->symbol);
    bool again = clue && clue->is_child && hr_name_equal(clue->name, child->name);
    bool late = clue && clue->is_child && !again && could_precede(validator, clue, child->symbol);
    if (clue && !clue->name)
        report_child(validator, child, "conflict", "is not allowed",
                     say_lacking(validator, hr_survey_before(validator, clue), child->symbol));
    else if (again)
        report_child(validator, child, "too-many", "appears too often",
                     HR_SAY(validator, " (the last allowed is on %s)",
                            hr_say_earlier_line(validator, clue->line)));
    else if (late)
        report_child(validator, child, "order", "is out of order",
                     HR_SAY(validator, ": it must come before %s (%s)",
                            hr_say_element(validator, clue->name),
                            hr_say_earlier_line(validator, clue->line)));
    else
        report_child(validator, child, "conflict", "is not allowed",
                     clue ? hr_survey_reason(validator, can_hold, child->symbol)
                          : " at this point");
    return late ? pass_over_sibling(validator, clue, child->symbol) : NULL;
}

/* `leaves` are those of the parent's rules that take the child. */
static hr_run_state *misplaced_child(hr_validator *validator, hr_level *child,
                                     const hr_pattern_list *leaves)
{
    hr_run *run = validator->run;
    hr_excuse *missed = find_missed(validator, child->symbol);
    hr_run_state *left = run->top->state;
    if (child->symbol->seen_in == run->top->serial)
        left = hr_edge_of(run->states, left, HR_MOVE_AGAIN, child->symbol->id, child->symbol)
                   ->outcome.target;
    if (!validator->level->name) {
        report_child(validator, child, "conflict", "is not allowed", ": no content makes it valid");
    } else if (can_hold(validator, left, child->symbol)) {
        if (missed)
            hr_run_move_to(run, hr_recover_leap(validator, left, child->symbol));
        else
            report_early(validator, child);
    } else if (left != run->top->state) {
        report_child(validator, child, "too-many", "appears too often", " (only one is allowed)");
        child->suspect = true;
    } else if (!missed) {
        hr_run_state *other = report_excluded(validator, child),
                     *state = hr_recover_stray(validator, left, NULL);
        hr_run_move_to(run, other ? hr_recover_either(validator, state, other) : state);
        child->suspect = true;
    }
    if (!missed)
        excuse_child(validator, (hr_excuse){.symbol = child->symbol});
    return hr_state_of_element(run->states, leaves, child->symbol);
}

/* Of the leaves, the only one whose rule could hold the child; else NULL. */
static const hr_pattern *find_wrapper(hr_validator *validator, const hr_pattern_list *leaves,
                                      const hr_name_symbol *child)
{
    hr_run *run = validator->run;
    const hr_pattern *wrapper = NULL;
    for (size_t i = 0; *child->name.local && i < leaves->count; i++) {
        const hr_pattern *leaf = leaves->at[i];
        if (leaf->kind != HR_SYMBOL || !hr_leaf_symbol(run->symbols, leaf))
            continue;
        hr_candidate inside = {leaf->index, validator->model->rules.at[leaf->index].content};
        hr_pattern_list takers = hr_survey_leaves(
            validator, &(hr_run_state){.count = 1, .at = &inside}, HR_SYMBOL, child);
        if (!takers.count || !hr_leaf_symbol(run->symbols, takers.at[0]))
            continue;
        if (wrapper)
            return NULL;
        wrapper = leaf;
    }
    return wrapper;
}

static void report_namespace(hr_validator *validator, const hr_level *child, const hr_name *meant)
{
    const char *cause = HR_SAY(validator, "<%s> %s is in the wrong namespace", child->name->local,
                               say_where(validator));
    hr_fault_add(validator, child->place, "namespace", cause,
                 HR_SAY(validator, "%s: found %s, expected %s", cause,
                        hr_say_namespace(validator, child->name->uri),
                        hr_say_namespace(validator, meant->uri)));
}

static const char *say_guess(hr_validator *validator, const char *words, const hr_pattern *leaf,
                             const char *mark)
{
    const hr_name *name = hr_leaf_names(validator->model, leaf)->name;
    return HR_SAY(validator, " (%s %s%s)", words, hr_say_element(validator, name), mark);
}

/* The parent has no use for the name. Returns the symbol that was probably meant, or NULL. */
static hr_name_symbol *report_foreign(hr_validator *validator, const hr_level *child,
                                      const hr_pattern_list *known)
{
    hr_run *run = validator->run;
    hr_pattern_list next = hr_survey_next(validator);
    const char *detail =
        validator->level->name ? hr_survey_reason(validator, can_hold, child->symbol) : "";
    const hr_pattern *wrapper = *detail ? NULL : find_wrapper(validator, &next, child->symbol);
    const hr_pattern *near =
        *detail || wrapper ? NULL : hr_survey_near_name(validator, &next, child->name);
    if (!*detail && !wrapper && !near)
        near = hr_survey_near_name(validator, known, child->name);
    if (wrapper || near)
        detail = near ? say_guess(validator, "did you mean", near, "?")
                      : say_guess(validator, "it belongs inside", wrapper, "");
    report_child(validator, child, "unexpected-element", "is not allowed", detail);
    hr_name_symbol *meant =
        wrapper || near ? hr_leaf_symbol(run->symbols, near ? near : wrapper) : NULL;
    excuse_child(validator, (hr_excuse){.symbol = meant});
    hr_run_move_to(run, hr_recover_stray(validator, run->top->state, meant));
    validator->level->has_strays = true;
    return near ? meant : NULL;
}

hr_run_state *hr_fault_child(hr_validator *validator, hr_level *child)
{
    hr_run *run = validator->run;
    hr_pool_clear(validator->scratch);
    hr_pattern_list known = hr_survey_leaves(validator, run->top->first, HR_SYMBOL, NULL);
    const hr_pattern *namesake = hr_survey_namesake(validator, &known, child->name);
    if (namesake) {
        /* Descendants inherit the namespace, and one report covers them. */
        child->symbol = hr_leaf_symbol(run->symbols, namesake);
        if (!child->wrong_uri || strcmp(child->wrong_uri, child->name->uri) != 0)
            report_namespace(validator, child, &child->symbol->name);
        child->wrong_uri = child->name->uri;
        hr_run_state *first = hr_run_first(run, child->symbol);
        if (first)
            return first;
    }
    validator->level->faulty = child->detached = true;
    hr_pattern_list leaves = hr_survey_leaves(validator, run->top->first, HR_SYMBOL, child->symbol);
    if (leaves.count)
        return misplaced_child(validator, child, &leaves);
    /* Where no child belongs, one report covers them all. */
    if (!known.count && validator->level->has_strays)
        return NULL;
    hr_name_symbol *meant = report_foreign(validator, child, &known);
    if (!meant)
        return NULL;
    child->symbol = meant;
    child->suspect = true;
    return hr_state_of_element(run->states, &known, meant);
}
