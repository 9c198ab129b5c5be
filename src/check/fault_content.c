/* SPDX-License-Identifier: MIT */
/* Faults in an element's text, and in what it lacks at its end. */
#include "check/recover.h"
#include "check/survey.h"
#include "check/wording.h"
#include "value/value.h"

#include <string.h>

static bool takes_text(hr_validator *validator, hr_run_state *state, const void *argument)
{
    const hr_xml_text *text = argument;
    hr_pattern_list values = hr_survey_leaves(validator, state, HR_VALUE, NULL);
    HR_EACH (i, &values)
        if (hr_value_accepts_in(hr_leaf_class(validator->model, values.at[i]), text->bytes,
                                text->length, &validator->scope))
            return true;
    return hr_survey_leaves(validator, state, HR_TEXT, NULL).count > 0;
}

static hr_pattern_list next_values(hr_validator *validator)
{
    hr_pattern_list next = hr_survey_next(validator), values = {0};
    HR_EACH (i, &next)
        if (next.at[i]->kind == HR_VALUE)
            HR_PUSH(validator->scratch, &values, next.at[i]);
    return values;
}

static void report_content(hr_validator *validator, const hr_xml_text *text,
                           const hr_pattern_list *values)
{
    const char *current = hr_say_current(validator);
    /* Only the opening of a long text is at hand, which is no ground for a hint. */
    const char *message =
        text->continued
            ? HR_SAY(validator, "bad value for %s, a long one that begins %s; expected %s", current,
                     hr_say_value(validator, text->bytes, text->blank ? 0 : text->length),
                     hr_say_leaves(validator, values, "or", NULL))
            : hr_say_bad_value(validator, current, hr_survey_reason(validator, takes_text, text),
                               values, text->bytes, text->length);
    hr_fault *fault =
        hr_fault_add(validator, text->blank ? validator->level->place : text->place, "bad-value",
                     HR_SAY(validator, "bad value for %s", current), message);
    hr_fault_quote_item(validator, fault, HR_NODE_TEXT, NULL);
}

static void report_stray_text(hr_validator *validator, const hr_xml_text *text)
{
    const char *current = hr_say_current(validator), *found = "white space";
    if (!text->blank) {
        size_t length = text->length;
        const char *start = hr_trim_blanks(text->bytes, &length);
        found = HR_SAY(validator, "text %s", hr_say_value(validator, start, length));
    }
    hr_fault *fault = hr_fault_add(
        validator, text->blank ? validator->level->place : text->place, "unexpected-text",
        HR_SAY(validator, "%s is not allowed in %s", text->blank ? found : "text", current),
        HR_SAY(validator, "%s is not allowed in %s%s; expected %s", found, current,
               hr_survey_reason(validator, takes_text, text), hr_say_expected(validator)));
    hr_fault_quote_item(validator, fault, HR_NODE_TEXT, NULL);
    validator->level->stray = text->blank ? validator->level->stray : fault;
}

void hr_fault_text(hr_validator *validator, const hr_xml_text *text)
{
    hr_pool_clear(validator->scratch);
    hr_level *level = validator->level;
    hr_pattern_list values = next_values(validator);
    /* A stray child cuts a value in pieces, and an element that must be empty has been reported. */
    bool echo = (level->has_strays &&
                 hr_survey_leaves(validator, validator->run->top->first, HR_VALUE, NULL).count) ||
                (level->faulty && text->blank && validator->run->top->has_children);
    level->faulty = true;
    if (!echo && values.count)
        report_content(validator, text, &values);
    else if (!echo)
        report_stray_text(validator, text);
    /* Text that does not belong may stand for the child that should have held it. */
    bool stray = !echo && !values.count && !text->blank;
    level->has_stray_text |= stray;
    hr_run_move_to(validator->run, (stray ? hr_recover_stray : hr_recover_any_value)(
                                       validator, validator->run->top->state, NULL));
}

void hr_fault_markup(hr_validator *validator, hr_node_kind kind)
{
    hr_pool_clear(validator->scratch);
    validator->level->faulty = true;
    const char *cause = HR_SAY(validator, "a %s is not allowed in %s",
                               kind == HR_NODE_COMMENT ? "comment"
                               : kind == HR_NODE_PI    ? "processing instruction"
                                                       : "CDATA section",
                               hr_say_current(validator));
    hr_fault_add(validator, hr_xml_place(validator->parser), "unexpected-markup", cause,
                 HR_SAY(validator, "%s; expected %s", cause, hr_say_expected(validator)));
}

static bool is_unseen_in(hr_validator *validator, const hr_candidate *candidate,
                         const hr_pattern *leaf)
{
    hr_run *run = validator->run;
    const hr_name_symbol *symbol =
        leaf->kind == HR_SYMBOL ? hr_leaf_symbol(run->symbols, leaf) : NULL;
    return symbol && symbol->seen_in != run->top->serial &&
           hr_symbol_list_has(&hr_states_plan(run->states, candidate->rule)->required, symbol);
}

/* As hr_survey_spares, but minding the children that are counted. */
static bool can_end_without(hr_validator *validator, hr_run_state *state, const void *leaf)
{
    HR_EACH (i, state)
        if (!hr_survey_demands(validator, state->at[i].rest, leaf) &&
            !is_unseen_in(validator, &state->at[i], leaf))
            return true;
    return false;
}

static hr_pattern_list wanted_at_end(hr_validator *validator)
{
    const hr_frame *frame = validator->run->top;
    hr_pattern_list wanted = {0},
                    children = hr_survey_leaves(validator, frame->first, HR_SYMBOL, NULL);
    HR_EACH (i, frame->state) {
        hr_recover_wanted(validator, frame->state->at[i].rest, &wanted);
        HR_EACH (j, &children)
            if (is_unseen_in(validator, &frame->state->at[i], children.at[j]))
                HR_PUSH(validator->scratch, &wanted, children.at[j]);
    }
    hr_survey_tidy(&wanted);
    return wanted;
}

static bool came_before(const hr_validator *validator, const hr_pattern *leaf)
{
    const hr_name *name =
        leaf->kind == HR_SYMBOL ? hr_leaf_names(validator->model, leaf)->name : NULL;
    for (size_t i = validator->level->clues; name && i < validator->clues.count; i++)
        if (validator->clues.at[i].is_child && hr_name_equal(validator->clues.at[i].name, name))
            return true;
    return false;
}

void hr_fault_incomplete(hr_validator *validator, const hr_xml_text *text)
{
    hr_pool_clear(validator->scratch);
    validator->level->faulty = true;
    if (validator->level->has_stray_text && !validator->run->top->has_children)
        return;
    hr_pattern_list wanted = wanted_at_end(validator), demanded = {0};
    /* Children sort before values, so this is an element that lacks nothing but a value. */
    if (wanted.count && wanted.at[0]->kind == HR_VALUE) {
        if (!validator->level->has_strays)
            report_content(validator, text, &wanted);
        return;
    }
    HR_EACH (i, &wanted)
        if (!can_end_without(validator, validator->run->top->state, wanted.at[i]))
            HR_PUSH(validator->scratch, &demanded, wanted.at[i]);
    bool another = demanded.count == 1 && came_before(validator, demanded.at[0]);
    const char *missing = HR_SAY(validator, "%s%s", another ? "another " : "",
                                 hr_say_leaves(validator, demanded.count ? &demanded : &wanted,
                                               demanded.count ? "and" : "or", NULL));
    if (demanded.count <= 1 && hr_fault_blame_stray(validator, missing))
        return;
    const char *cause = HR_SAY(validator, "%s is missing %s", hr_say_current(validator), missing);
    const char *reason = demanded.count && !another
                             ? hr_survey_reason(validator, can_end_without, demanded.at[0])
                             : "";
    uint32_t start = validator->level->place.line, end = hr_xml_place(validator->parser).line;
    const char *last_line = hr_say_line(validator, end, start);
    const char *ending = strcmp(last_line, hr_say_line(validator, start, start)) == 0
                             ? ""
                             : HR_SAY(validator, "; it ends on %s", last_line);
    hr_fault *fault = hr_fault_add(
        validator, validator->level->place, "missing-element", cause,
        HR_SAY(validator, "%s%s%s%s", cause, *reason ? ", which it needs" : "", reason, ending));
    hr_fault_quote_leaves(validator, fault, demanded.count ? &demanded : &wanted);
}
