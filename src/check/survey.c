/* SPDX-License-Identifier: MIT */
#include "check/survey.h"

#include "check/wording.h"
#include "pattern/derive.h"

static int compare_leaves(const void *a, const void *b)
{
    const hr_pattern *x = *(const hr_pattern *const *)a, *y = *(const hr_pattern *const *)b;
    if (x->kind != y->kind)
        return x->kind > y->kind ? -1 : 1;
    return (x->index > y->index) - (x->index < y->index);
}

void hr_survey_tidy(hr_pattern_list *leaves)
{
    hr_sort(leaves->at, leaves->count, sizeof *leaves->at, compare_leaves);
    size_t kept = 0;
    HR_EACH (i, leaves)
        if (kept == 0 || compare_leaves(&leaves->at[kept - 1], &leaves->at[i]) != 0)
            leaves->at[kept++] = leaves->at[i];
    leaves->count = kept;
}

struct leaf_search {
    hr_validator *validator;
    hr_pattern_kind kind;
    const hr_name_symbol *symbol;
    hr_pattern_list found;
};

static void search_leaves(struct leaf_search *search, const hr_pattern *pattern)
{
    HR_EACH (i, pattern)
        search_leaves(search, pattern->parts[i]);
    if (pattern->kind == search->kind &&
        (!search->symbol ||
         hr_leaf_takes(search->validator->run->symbols, pattern, search->kind, search->symbol)))
        HR_PUSH(search->validator->scratch, &search->found, pattern);
}

hr_pattern_list hr_survey_leaves(hr_validator *validator, const hr_run_state *state,
                                 hr_pattern_kind kind, const hr_name_symbol *symbol)
{
    struct leaf_search search = {.validator = validator, .kind = kind, .symbol = symbol};
    HR_EACH (i, state)
        search_leaves(&search, state->at[i].rest);
    hr_survey_tidy(&search.found);
    return search.found;
}

hr_pattern_list hr_survey_next(hr_validator *validator)
{
    hr_run *run = validator->run;
    const hr_run_state *state = run->top->state;
    hr_pattern_list next = {0}, first = {0};
    HR_EACH (i, state) {
        const hr_plan *plan = hr_states_plan(run->states, state->at[i].rule);
        first.count = 0;
        hr_pattern_first(validator->scratch, state->at[i].rest, &first);
        HR_EACH (j, &first) {
            const hr_pattern *leaf = first.at[j];
            const hr_name_symbol *symbol =
                leaf->kind == HR_SYMBOL ? hr_leaf_symbol(run->symbols, leaf) : NULL;
            if (!symbol || symbol->seen_in != run->top->serial ||
                !hr_symbol_list_has(&plan->once, symbol))
                HR_PUSH(validator->scratch, &next, leaf);
        }
    }
    hr_survey_tidy(&next);
    return next;
}

bool hr_survey_demands(hr_validator *validator, const hr_pattern *pattern, const hr_pattern *leaf)
{
    if (pattern->nullable)
        return false;
    if (pattern->count == 0) {
        if (pattern->kind != leaf->kind || leaf->kind == HR_VALUE)
            return pattern == leaf;
        const hr_name_symbol *symbol = hr_leaf_symbol(validator->run->symbols, leaf);
        return symbol ? symbol == hr_leaf_symbol(validator->run->symbols, pattern)
                      : pattern == leaf;
    }
    size_t demanding = 0;
    HR_EACH (i, pattern)
        demanding += hr_survey_demands(validator, pattern->parts[i], leaf);
    return pattern->kind == HR_CHOICE ? demanding == pattern->count : demanding > 0;
}

bool hr_survey_spares(hr_validator *validator, hr_run_state *state, const void *leaf)
{
    HR_EACH (i, state)
        if (!hr_survey_demands(validator, state->at[i].rest, leaf))
            return true;
    return false;
}

hr_run_state *hr_survey_before(const hr_validator *validator, const hr_clue *clue)
{
    return validator->run->kept.at[clue - validator->clues.at];
}

/* Among the clues from `first` up to `end`, which led to the state `now`. */
static const hr_clue *find_culprit(hr_validator *validator, size_t first, size_t end,
                                   hr_run_state *now, hr_state_test *test, const void *found)
{
    if (first == end || test(validator, now, found))
        return NULL;
    while (end-- > first)
        if (test(validator, validator->run->kept.at[end], found))
            return &validator->clues.at[end];
    return NULL;
}

const hr_clue *hr_survey_culprit(hr_validator *validator, hr_state_test *test, const void *found)
{
    return find_culprit(validator, validator->level->clues, validator->clues.count,
                        validator->run->top->state, test, found);
}

struct child_test {
    hr_state_test *test;
    const void *found;
};

/* Whether a parent in that state has a rule for the current element that passes the test. */
static bool offers_better_rule(hr_validator *validator, hr_run_state *parent, const void *argument)
{
    const struct child_test *child = argument;
    const hr_name_symbol *symbol = validator->level->symbol;
    hr_pattern_list leaves = hr_survey_leaves(validator, parent, HR_SYMBOL, symbol);
    hr_run_state *first = hr_state_of_element(validator->run->states, &leaves, symbol);
    return first->count && child->test(validator, first, child->found);
}

static const char *say_setting(hr_validator *validator, const hr_clue *clue)
{
    const char *name = hr_say_attribute(validator, clue->name);
    return clue->length > sizeof clue->value
               ? HR_SAY(validator, "attribute \"%s\"", name)
               : HR_SAY(validator, "%s=%s", name,
                        hr_say_value(validator, clue->value, clue->length));
}

static const char *say_sibling(hr_validator *validator, const hr_clue *clue)
{
    return HR_SAY(validator, "%s (%s)", hr_say_element(validator, clue->name),
                  hr_say_earlier_line(validator, clue->line));
}

const char *hr_survey_reason(hr_validator *validator, hr_state_test *test, const void *found)
{
    const hr_clue *clue = hr_survey_culprit(validator, test, found);
    if (clue && !clue->name)
        return " with these attributes";
    if (clue)
        return HR_SAY(validator, " with %s",
                      clue->is_child ? say_sibling(validator, clue) : say_setting(validator, clue));
    if (validator->levels.count < 3)
        return "";
    const hr_level *parent = validator->level - 1;
    clue = find_culprit(validator, parent->clues, validator->level->clues,
                        validator->run->top[-1].state, offers_better_rule,
                        &(struct child_test){test, found});
    if (!clue || !clue->name)
        return "";
    return clue->is_child ? HR_SAY(validator, " when that follows %s", say_sibling(validator, clue))
                          : HR_SAY(validator, " when <%s> has %s", parent->name->local,
                                   say_setting(validator, clue));
}
