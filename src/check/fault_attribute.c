/* SPDX-License-Identifier: MIT */
/* What is wrong with a tag's attributes. */
#include "check/recover.h"
#include "check/survey.h"
#include "check/wording.h"
#include "pattern/derive.h"

struct found_attribute {
    const hr_xml_attribute *attribute;
    const hr_name_symbol *symbol;
    const char *name; /* as messages write it */
    hr_place place;
};

static bool takes_setting(hr_validator *validator, hr_run_state *state, const void *argument)
{
    const struct found_attribute *found = argument;
    return hr_run_after(validator->run, state, found->symbol, found->attribute->value,
                        found->attribute->length)
               ->count > 0;
}

static bool takes_name(hr_validator *validator, hr_run_state *state, const void *argument)
{
    const struct found_attribute *found = argument;
    return hr_survey_leaves(validator, state, HR_ATTRIBUTE, found->symbol).count > 0;
}

static void report_setting(hr_validator *validator, const struct found_attribute *found,
                           const hr_pattern_list *leaves)
{
    const hr_xml_attribute *attribute = found->attribute;
    const char *reason = hr_survey_reason(validator, takes_setting, found);
    const char *subject =
        HR_SAY(validator, "attribute \"%s\" of %s", found->name, hr_say_current(validator));
    hr_fault *fault = hr_fault_add(
        validator, found->place, "bad-value", HR_SAY(validator, "bad value for %s", subject),
        hr_say_bad_value(validator, subject, reason, leaves, attribute->value, attribute->length));
    hr_fault_quote_item(validator, fault, HR_NODE_ATTRIBUTE, &attribute->name->name);
}

/* The attributes that could still be added to the tag. */
static hr_pattern_list absent_attributes(hr_validator *validator, const hr_xml_tag *tag)
{
    hr_pattern_list leaves =
        hr_survey_leaves(validator, validator->run->top->state, HR_ATTRIBUTE, NULL);
    size_t kept = 0;
    HR_EACH (i, &leaves) {
        const hr_name_symbol *symbol = hr_leaf_symbol(validator->run->symbols, leaves.at[i]);
        bool present = false;
        HR_EACH (j, tag)
            present |= hr_validator_symbol(validator, tag->at[j].name) == symbol;
        if (!present)
            leaves.at[kept++] = leaves.at[i];
    }
    leaves.count = kept;
    return leaves;
}

/* The element has no use for the name. Returns the leaf that was probably meant, or NULL. */
static const hr_pattern *report_unknown(hr_validator *validator, const hr_xml_tag *tag,
                                        const struct found_attribute *found)
{
    const hr_name *name = &found->attribute->name->name;
    const char *current = hr_say_current(validator);
    hr_pattern_list absent = absent_attributes(validator, tag);
    const hr_pattern *meant = hr_survey_namesake(validator, &absent, name);
    if (meant) {
        const char *cause = HR_SAY(validator, "attribute \"%s\" of %s is in the wrong namespace",
                                   name->local, current);
        const char *right = hr_leaf_names(validator->model, meant)->name->uri;
        hr_fault_add(validator, found->place, "namespace", cause,
                     HR_SAY(validator, "%s: found %s, expected %s", cause,
                            hr_say_namespace(validator, name->uri),
                            hr_say_namespace(validator, right)));
        return meant;
    }
    const char *detail = hr_survey_reason(validator, takes_name, found);
    bool conflicts = *detail != '\0';
    if (!conflicts && (meant = hr_survey_near_name(validator, &absent, name)))
        detail = HR_SAY(validator, " (did you mean \"%s\"?)",
                        hr_say_attribute(validator, hr_leaf_names(validator->model, meant)->name));
    const char *cause =
        HR_SAY(validator, "attribute \"%s\" is not allowed on %s", found->name, current);
    const char *expected = absent.count     ? hr_say_leaves(validator, &absent, "or", NULL)
                           : tag->count > 1 ? "no other attribute"
                                            : "no attributes";
    hr_fault *fault =
        hr_fault_add(validator, found->place, conflicts ? "conflict" : "unexpected-attribute",
                     cause, HR_SAY(validator, "%s%s; expected %s", cause, detail, expected));
    hr_fault_quote_item(validator, fault, HR_NODE_ATTRIBUTE, name);
    /* It may stand in for the attributes of the rule that does apply. */
    if (conflicts)
        hr_run_move_to(validator->run,
                       hr_recover_forgive(validator, validator->run->top->state, NULL));
    return meant;
}

const hr_name_symbol *hr_fault_attribute(hr_validator *validator, const hr_xml_tag *tag,
                                         const hr_xml_attribute *attribute)
{
    hr_run *run = validator->run;
    hr_pool_clear(validator->scratch);
    validator->level->faulty = true;
    struct found_attribute found = {attribute, hr_validator_symbol(validator, attribute->name),
                                    hr_say_attribute(validator, &attribute->name->name),
                                    attribute->place};
    if (validator->report.truncated)
        return found.symbol;
    hr_run_state *state = run->top->state;
    hr_pattern_list leaves = hr_survey_leaves(validator, state, HR_ATTRIBUTE, found.symbol);
    const hr_pattern *meant = NULL;
    if (leaves.count)
        report_setting(validator, &found, &leaves);
    else
        meant = report_unknown(validator, tag, &found);

    /* When two attributes conflict, either may be the wrong one. */
    if (takes_setting(validator, run->top->first, &found))
        hr_run_move_to(run, hr_recover_forgive(validator, run->top->first, NULL));
    else if (leaves.count)
        hr_run_move_to(run, hr_recover_any_value(validator, state, found.symbol));
    if (!meant)
        return found.symbol;
    const hr_name_symbol *symbol = hr_leaf_symbol(run->symbols, meant);
    hr_run_move_to(run, hr_recover_forgive(validator, state, symbol));
    return symbol;
}

/* The attributes in the parts that cannot do without one. */
static void gather_needed(hr_validator *validator, const hr_pattern *pattern,
                          hr_pattern_list *leaves)
{
    if (hr_derive_close(validator->run->states->store, pattern)->kind != HR_NOTHING)
        return;
    if (pattern->kind == HR_ATTRIBUTE)
        HR_PUSH(validator->scratch, leaves, pattern);
    HR_EACH (i, pattern)
        gather_needed(validator, pattern->parts[i], leaves);
}

void hr_fault_missing_attribute(hr_validator *validator)
{
    hr_run *run = validator->run;
    hr_pool_clear(validator->scratch);
    validator->level->faulty = true;
    hr_run_state *state = run->top->state;
    hr_pattern_list needed = {0}, demanded = {0};
    HR_EACH (i, state)
        gather_needed(validator, state->at[i].rest, &needed);
    hr_survey_tidy(&needed);
    HR_EACH (i, &needed)
        if (!hr_survey_spares(validator, state, needed.at[i]))
            HR_PUSH(validator->scratch, &demanded, needed.at[i]);

    const char *cause = HR_SAY(validator, "%s is missing attribute %s", hr_say_current(validator),
                               hr_say_leaves(validator, demanded.count ? &demanded : &needed,
                                             demanded.count ? "and" : "or", NULL));
    const char *reason =
        demanded.count ? hr_survey_reason(validator, hr_survey_spares, demanded.at[0]) : "";
    hr_fault *fault =
        hr_fault_add(validator, validator->level->place, "missing-attribute", cause,
                     HR_SAY(validator, "%s%s%s", cause, *reason ? ", which it needs" : "", reason));
    hr_fault_quote_leaves(validator, fault, demanded.count ? &demanded : &needed);
    hr_run_move_to(run, hr_recover_forgive(validator, state, NULL));
    hr_run_close_tag(run);
}
