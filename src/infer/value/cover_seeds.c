/* SPDX-License-Identifier: MIT */
/* Finding forms for what nothing covers, by the cheapest means first. */
#include "infer/value/cover.h"
#include "value/value_code.h"
#include "value/value_quirk.h"

#include <string.h>

enum {
    MOST_EXTENSIONS = 16,
    MOST_SERIES = 3,
    MANY_ROWS = 8,
    MANY_FIELDS = 5,

    SHORT_PATTERN = 100,
    FORM_BYTES = 20 /* what one more form costs a reader, besides its pattern */
};

static bool is_excused(const struct cover *c, const hr_answer *answer)
{
    HR_EACH (i, &c->chosen)
        if (hr_answer_excused(answer, c->chosen.at[i]->value))
            return true;
    return answer->waived;
}

/* Natural texts make the best seeds: given ones, short but long enough to show a structure. */
static size_t seed_cost(const hr_answer *answer)
{
    size_t cost = answer->length < 3 ? 12 - answer->length : answer->length;
    for (const char *at = answer->text; *at; at++)
        cost += (unsigned char)*at <= ' ' ? 20 : (unsigned char)*at > '~' ? 4 : 0;
    return cost + (answer->given ? 0 : 40);
}

size_t hr_cover_next_seed(struct cover *c)
{
    size_t seed = SIZE_MAX, least = SIZE_MAX;
    HR_EACH (i, &c->covered) {
        const hr_answer *answer = &c->probe->answers.at[i];
        if (!c->covered.at[i] && seed_cost(answer) < least && c->stages.at[i] != GIVEN_UP &&
            !is_excused(c, answer)) {
            seed = i;
            least = seed_cost(answer);
        }
    }
    return seed;
}

size_t hr_cover_count(const struct cover *c, origin from)
{
    size_t count = 0;
    HR_EACH (i, &c->chosen)
        count += c->chosen.at[i]->origin == from;
    return count;
}

/* An automaton would spell out the range, digit by digit. */
static bool has_numbers(const struct cover *c)
{
    HR_EACH (i, &c->chosen)
        if (c->chosen.at[i]->value->code->max.text &&
            c->chosen.at[i]->value->forms->space != HR_SPACE_KEEP)
            return true;
    return false;
}

/* A pattern that is longer than `longest` only goes into reserve. */
static void try_automaton(struct cover *c, const char *seed, size_t longest)
{
    if (c->automata >= c->probe->effort->automata)
        return;
    hr_forms forms = {0};
    hr_propose_automaton(c->probe, seed, &forms);
    c->automata += forms.count ? 1 : c->probe->effort->automata;
    if (forms.count && strlen(forms.at->pattern) > longest)
        c->reserve = forms;
    else
        hr_cover_offer(c, &forms, FROM_AUTOMATON, 0);
}

static size_t count_marks(const char *seed)
{
    size_t count = 0;
    for (; *seed; seed++)
        count += strchr(".,;:/-", *seed) != NULL;
    return count;
}

static bool is_overrun(const struct cover *c, const hr_answer *answer)
{
    HR_EACH (i, &c->offers)
        if (hr_value_overrun(c->offers.at[i]->value, answer->text, answer->length))
            return true;
    return false;
}

static bool rows_fall_short(struct cover *c, const char *seed)
{
    if (has_numbers(c))
        return c->rows == MANY_ROWS;
    return c->rows == MANY_ROWS / 2 ||
           (!c->automata && (hr_cover_count(c, FROM_ROW) >= 2 || count_marks(seed) >= MANY_FIELDS ||
                             hr_keywords_joiner(c->probe, seed)));
}

static void try_row(struct cover *c, const char *seed, hr_forms *forms)
{
    if (rows_fall_short(c, seed)) {
        size_t before = c->offers.count;
        try_automaton(c, seed, count_marks(seed) < MANY_FIELDS ? SHORT_PATTERN : 3 * SHORT_PATTERN);
        if (c->offers.count > before)
            return;
    }
    if (c->rows >= MANY_ROWS && c->reserve.count) {
        hr_cover_offer(c, &c->reserve, FROM_AUTOMATON, 0);
        c->reserve.count = 0;
        return;
    }
    if (c->rows < c->probe->effort->rows)
        hr_propose_row(c->probe, seed, forms);
    size_t before = c->offers.count;
    hr_cover_offer(c, forms, FROM_ROW, 0);
    c->rows += c->offers.count > before;
    forms->count = 0;
}

static void try_extensions(struct cover *c, const char *seed, hr_forms *forms)
{
    if (c->extensions >= MOST_EXTENSIONS)
        return;
    HR_EACH (i, &c->chosen)
        hr_propose_extension(c->probe, c->chosen.at[i]->value, seed, forms);
    HR_EACH (i, &c->offers)
        if (c->offers.at[i]->origin == FROM_STOCK)
            hr_propose_affix(c->probe, c->offers.at[i]->value, seed, forms);
    c->extensions += forms->count;
}

static void try_stage(struct cover *c, size_t index)
{
    hr_probe *probe = c->probe;
    const char *text = probe->answers.at[index].text;
    stage now = c->stages.at[index]++;
    const char *normal = hr_probe_collapse(probe, text);
    const char *seed = *normal && hr_probe_ask(probe, normal) ? normal : text;
    hr_forms forms = {0};
    if (now == TRY_TYPES || now == TRY_TYPES_AGAIN) {
        hr_propose_number(probe, seed, &forms);
        c->counted |= forms.count > 0;
        if (now == TRY_TYPES_AGAIN) {
            hr_propose_moment(probe, seed, &forms);
            hr_propose_list(probe, seed, &forms);
        }
    } else if (now == TRY_KEYWORD) {
        if (hr_keywords_isolated(probe, &c->keywords, seed))
            hr_cover_add_keyword(c, text);
    } else if (now == TRY_STOCK) {
        if (!c->stocked)
            hr_cover_offer_stock(c);
    } else if (now == TRY_EXTENSION) {
        try_extensions(c, text, &forms);
        if ((probe->answers.at[index].overrun = is_overrun(c, &probe->answers.at[index])))
            c->stages.at[index] = GIVEN_UP;
    } else if (now == TRY_SERIES) {
        if (c->series++ < MOST_SERIES)
            hr_propose_series(probe, seed, &forms);
        hr_cover_offer(c, &forms, FROM_ROW, 0);
    } else if (now == TRY_ROW) {
        bool collapses = seed == normal && strcmp(seed, text) != 0 &&
                         hr_probe_space(probe, seed) == HR_SPACE_COLLAPSE;
        try_row(c, collapses ? seed : text, &forms);
    } else if (now == TRY_AUTOMATON) {
        try_automaton(c, seed, SHORT_PATTERN);
    } else if (c->reserve.count) {
        hr_cover_offer(c, &c->reserve, FROM_AUTOMATON, 0);
        c->reserve.count = 0;
    } else {
        c->unexplained++;
    }
    hr_cover_offer(c, &forms, FROM_SEED, 0);
}

void hr_cover_work_on_seed(struct cover *c, size_t index)
{
    size_t offers = c->offers.count, keywords = c->keywords_added;
    do
        try_stage(c, index);
    while (c->offers.count == offers && c->keywords_added == keywords &&
           c->stages.at[index] != TRY_TYPES_AGAIN && c->stages.at[index] != GIVEN_UP);
    if (c->stages.at[index] == GIVEN_UP)
        c->probe->answers.at[index].waived = true;
}

bool hr_cover_shorten(struct cover *c)
{
    size_t rows = hr_cover_count(c, FROM_ROW), offers = c->offers.count, bytes = 0;
    HR_EACH (i, &c->chosen) {
        const char *pattern = c->chosen.at[i]->value->forms->pattern;
        bytes += FORM_BYTES + (pattern ? strlen(pattern) : 0);
    }
    if ((rows > 1 || (rows && bytes >= SHORT_PATTERN)) && !c->automata && !has_numbers(c))
        try_automaton(c, c->probe->task->accepted.at[0], bytes);
    return c->offers.count > offers;
}
