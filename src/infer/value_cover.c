/* SPDX-License-Identifier: MIT */
/* A new class, as a few forms that between them cover every accepted text and no rejected one.
 *
 * Forms on offer come from hints, from known classes, from the catalogue and from seeds: accepted
 * texts that nothing covers yet. A form that meets a rejected text is withdrawn, and a repair may
 * take its place. Testing the cover brings new answers, until it passes. */
#include "infer/value_forms.h"
#include "infer/value_keywords.h"
#include "infer/value_trial.h"
#include "model/value_code.h"

#include <string.h>

enum {
    MOST_ROUNDS = 3000,
    MOST_REPAIRS = 6,
    MOST_EXTENSIONS = 16,
    MOST_OFFERS = 300, /* besides hints and stock */
    MOST_UNEXPLAINED = 8,
    MOST_INVENTED = 200,
    LONGEST_INVENTED = 40,
    SHORT_PATTERN = 100
};

typedef enum origin {
    FROM_HINT,
    FROM_SEED,
    FROM_STOCK, /* the known classes and the catalogue */
    FROM_ROW,
    FROM_AUTOMATON
} origin;

struct offer {
    const hr_value *value; /* of one form */
    origin origin;
    unsigned repairs;
    bool withdrawn, tested;
    size_t seen;             /* answers that it was compared with */
    HR_VEC(uint32_t) covers; /* the accepted ones among them that it has */
    const char *conflict;    /* a rejected text that it has */
};

/* What is tried on a seed, in this order. */
typedef enum stage {
    TRY_TYPES,
    TRY_KEYWORD,
    TRY_STOCK,
    TRY_TYPES_AGAIN,
    TRY_EXTENSION,
    TRY_SERIES,
    TRY_ROW,
    TRY_AUTOMATON,
    UNEXPLAINED
} stage;

struct cover {
    hr_probe *probe;
    HR_VEC(struct offer *) offers, chosen;
    hr_map offered;
    HR_VEC(stage) stages; /* by answer: what to try next if it is a seed */
    hr_keywords keywords;
    HR_VEC(bool) settled, covered; /* by answer: it needs no form; it needs no further one */
    size_t keywords_added, keywords_seen;
    hr_forms reserve; /* a long pattern, for when nothing else will do */
    size_t made, extensions, series, rows, automata, unexplained, invented;
    bool stocked, counted, unhinted_keywords;
};

static void add_keyword(struct cover *c, const char *text)
{
    const hr_value_task *task = c->probe->task;
    bool hinted = hr_keyword_hinted(c->probe, text);
    /* Texts that only questions bring up, and without end, are no keywords. */
    if (!hinted && !hr_probe_recall(c->probe, text)->given &&
        !hr_strings_contain(&task->near, text) && !hr_strings_contain(&task->words, text) &&
        (strlen(text) > LONGEST_INVENTED || ++c->invented > MOST_INVENTED))
        return;
    hr_keywords_add(c->probe, &c->keywords, text);
    c->unhinted_keywords |= !hinted;
    c->keywords_added++;
}

static void offer_form(struct cover *c, const hr_form *form, origin from, unsigned repairs)
{
    hr_probe *probe = c->probe;
    const hr_value *value = hr_value_new(probe->pool, form, 1);
    if (!hr_map_add(probe->pool, &c->offered, value->hash))
        return;
    hr_strings words = {0};
    if (hr_keywords_of_form(probe, value, 0, &words)) {
        for (size_t i = 0; from != FROM_STOCK && i < words.count; i++)
            if (hr_probe_ask(probe, words.at[i]))
                add_keyword(c, words.at[i]);
        return;
    }
    struct offer *offer = HR_NEW(probe->pool, struct offer);
    *offer = (struct offer){.value = value, .origin = from, .repairs = repairs};
    c->made += from != FROM_HINT && from != FROM_STOCK;
    HR_PUSH(probe->pool, &c->offers, offer);
}

static void offer_forms(struct cover *c, const hr_forms *forms, origin from, unsigned repairs)
{
    HR_EACH (i, forms)
        offer_form(c, &forms->at[i], from, repairs);
}

/* Of a hint's literals, only those that the place accepts. */
static void offer_hints(struct cover *c)
{
    hr_probe *probe = c->probe;
    HR_EACH (i, &probe->task->hinted) {
        const hr_value *hint = probe->task->hinted.at[i];
        for (size_t k = 0; k < hint->count && probe->asked < probe->limit / 2; k++) {
            hr_form form = hint->forms[k];
            const hr_strings *literals = &hint->forms[k].literals;
            hr_probe_ask_all(probe, literals->at, literals->count);
            form.literals = (hr_strings){0};
            HR_EACH (n, literals)
                if (hr_probe_ask(probe, literals->at[n]))
                    HR_PUSH(probe->pool, &form.literals, literals->at[n]);
            if (form.literals.count || !literals->count)
                offer_form(c, &form, FROM_HINT, 0);
        }
    }
}

static void offer_stock(struct cover *c)
{
    hr_probe *probe = c->probe;
    hr_forms forms = {0};
    hr_catalogue_forms(probe->pool, probe->lavish, &forms);
    const hr_values *known = probe->lavish ? &probe->task->known : &probe->task->likely;
    HR_EACH (i, known) {
        HR_EACH (k, known->at[i]) {
            const hr_value_code *code = &known->at[i]->code[k];
            if (code->pattern && !hr_datatype_is_ordered(code->type))
                HR_PUSH(probe->pool, &forms, known->at[i]->forms[k]);
        }
    }
    offer_forms(c, &forms, FROM_STOCK, 0);
    c->stocked = true;
}

/* An offer with a conflict is withdrawn only once it covers something, since only then is a repair
 * worth its queries. */
static void update_offer(struct cover *c, struct offer *offer)
{
    hr_probe *probe = c->probe;
    for (; offer->seen < probe->answers.count && !offer->withdrawn; offer->seen++) {
        const hr_answer *answer = &probe->answers.at[offer->seen];
        if (!answer->accepted && offer->conflict)
            continue;
        bool member = hr_value_accepts(offer->value, answer->text, answer->length);
        if (answer->accepted && member)
            HR_PUSH(probe->pool, &offer->covers, (uint32_t)offer->seen);
        else if (member && !hr_answer_excused(answer, offer->value))
            offer->conflict = answer->text;
    }
}

/* A stock form that merely happens to hold a number or a keyword gains nothing. */
static size_t gain_of(const struct cover *c, const struct offer *offer)
{
    size_t gain = 0;
    bool wanted = offer->origin != FROM_STOCK;
    HR_EACH (i, &offer->covers) {
        uint32_t answer = offer->covers.at[i];
        gain += !c->covered.at[answer];
        wanted |= !c->covered.at[answer] && c->stages.at[answer] > TRY_KEYWORD;
    }
    return wanted ? gain : 0;
}

/* Starts afresh from what the keywords cover. */
static void reset_cover(struct cover *c, const struct offer *left_out)
{
    hr_probe *probe = c->probe;
    if (c->keywords_seen != c->keywords_added)
        c->settled.count = 0;
    c->keywords_seen = c->keywords_added;
    while (c->stages.count < probe->answers.count)
        HR_PUSH(probe->pool, &c->stages, TRY_TYPES);
    while (c->settled.count < probe->answers.count) {
        const hr_answer *answer = &probe->answers.at[c->settled.count];
        HR_PUSH(probe->pool, &c->settled,
                !answer->accepted || hr_keywords_accept(probe, &c->keywords, answer));
    }
    while (c->covered.count < c->settled.count)
        HR_PUSH(probe->pool, &c->covered, false);
    HR_EACH (i, &c->settled)
        c->covered.at[i] = c->settled.at[i];
    HR_EACH (i, &c->chosen)
        for (size_t k = 0; c->chosen.at[i] != left_out && k < c->chosen.at[i]->covers.count; k++)
            c->covered.at[c->chosen.at[i]->covers.at[k]] = true;
}

static void drop_needless(struct cover *c)
{
    for (size_t i = 0; c->chosen.count > 1 && i + 1 < c->chosen.count; i++) {
        reset_cover(c, c->chosen.at[i]);
        if (!gain_of(c, c->chosen.at[i])) {
            c->chosen.count--;
            memmove(c->chosen.at + i, c->chosen.at + i + 1,
                    (c->chosen.count - i) * sizeof *c->chosen.at);
            i--;
        }
    }
    reset_cover(c, NULL);
}

/* Returns the offer that would be chosen next but needs a test or a repair first, or NULL. */
static struct offer *choose_offers(struct cover *c)
{
    HR_EACH (i, &c->offers)
        update_offer(c, c->offers.at[i]);
    c->chosen.count = 0;
    reset_cover(c, NULL);
    for (;;) {
        struct offer *best = NULL;
        size_t most = 0;
        HR_EACH (i, &c->offers) {
            struct offer *offer = c->offers.at[i];
            size_t gain = offer->withdrawn ? 0 : gain_of(c, offer);
            if (gain > most || (gain && gain == most && offer->origin < best->origin)) {
                best = offer;
                most = gain;
            }
        }
        if (!best)
            break;
        if (best->conflict || !best->tested)
            return best;
        HR_PUSH(c->probe->pool, &c->chosen, best);
        HR_EACH (i, &best->covers)
            c->covered.at[best->covers.at[i]] = true;
    }
    drop_needless(c);
    return NULL;
}

static void examine_offer(struct cover *c, struct offer *offer)
{
    if (!offer->conflict) {
        hr_trial_members(c->probe, offer->value, offer->origin == FROM_HINT ? HR_KNOWN : HR_NOVEL);
        offer->tested = true;
        return;
    }
    offer->withdrawn = true;
    hr_forms repaired = {0};
    if (offer->repairs < MOST_REPAIRS)
        hr_propose_repair(c->probe, offer->value, offer->conflict,
                          offer->origin != FROM_STOCK || !offer->value->forms->pattern, &repaired);
    offer_forms(c, &repaired, offer->origin, offer->repairs + 1);
}

static bool is_excused(const struct cover *c, const hr_answer *answer)
{
    HR_EACH (i, &c->chosen)
        if (hr_answer_excused(answer, c->chosen.at[i]->value))
            return true;
    return false;
}

/* Natural texts make the best seeds: given ones, short but long enough to show a structure. */
static size_t seed_cost(const hr_answer *answer)
{
    size_t cost = answer->length < 3 ? 12 - answer->length : answer->length;
    for (const char *at = answer->text; *at; at++)
        cost += (unsigned char)*at <= ' ' ? 20 : (unsigned char)*at > '~' ? 4 : 0;
    return cost + (answer->given ? 0 : 40);
}

/* The index of an answer, or SIZE_MAX. */
static size_t next_seed(struct cover *c)
{
    size_t seed = SIZE_MAX, least = SIZE_MAX;
    HR_EACH (i, &c->covered) {
        const hr_answer *answer = &c->probe->answers.at[i];
        if (!c->covered.at[i] && seed_cost(answer) < least && c->stages.at[i] <= UNEXPLAINED &&
            !is_excused(c, answer)) {
            seed = i;
            least = seed_cost(answer);
        }
    }
    return seed;
}

static size_t count_chosen(const struct cover *c, origin from, size_t *pattern_bytes)
{
    size_t count = 0;
    HR_EACH (i, &c->chosen) {
        const char *pattern = c->chosen.at[i]->value->forms->pattern;
        count += c->chosen.at[i]->origin == from;
        *pattern_bytes += pattern ? strlen(pattern) + 20 : 20;
    }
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
    if (!c->probe->lavish || c->automata >= 3)
        return;
    hr_forms forms = {0};
    hr_propose_automaton(c->probe, seed, &forms);
    c->automata += forms.count ? 1 : 3;
    if (forms.count && strlen(forms.at->pattern) > longest)
        c->reserve = forms;
    else
        offer_forms(c, &forms, FROM_AUTOMATON, 0);
}

static void try_row(struct cover *c, const char *seed, hr_forms *forms)
{
    size_t bytes = 0;
    if (has_numbers(c) ? c->rows == 8
                       : c->rows == 4 || (!c->automata && hr_keywords_joiner(c->probe, seed)) ||
                             (count_chosen(c, FROM_ROW, &bytes) >= 2 && !c->automata)) {
        size_t before = c->offers.count;
        try_automaton(c, seed, SHORT_PATTERN);
        if (c->offers.count > before)
            return;
    }
    if (c->rows >= 8 && c->reserve.count) {
        offer_forms(c, &c->reserve, FROM_AUTOMATON, 0);
        c->reserve.count = 0;
        return;
    }
    if (c->rows < hr_probe_effort(c->probe, 16, 5))
        hr_propose_row(c->probe, seed, forms);
    size_t before = c->offers.count;
    offer_forms(c, forms, FROM_ROW, 0);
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
            add_keyword(c, text);
    } else if (now == TRY_STOCK) {
        if (!c->stocked)
            offer_stock(c);
    } else if (now == TRY_EXTENSION) {
        try_extensions(c, text, &forms);
    } else if (now == TRY_SERIES) {
        if (c->series++ < 3)
            hr_propose_series(probe, seed, &forms);
        offer_forms(c, &forms, FROM_ROW, 0);
    } else if (now == TRY_ROW) {
        bool collapses = seed == normal && strcmp(seed, text) != 0 &&
                         hr_probe_space(probe, seed) == HR_SPACE_COLLAPSE;
        try_row(c, collapses ? seed : text, &forms);
    } else if (now == TRY_AUTOMATON) {
        try_automaton(c, seed, SHORT_PATTERN);
    } else if (c->reserve.count) {
        offer_forms(c, &c->reserve, FROM_AUTOMATON, 0);
        c->reserve.count = 0;
    } else {
        c->unexplained++;
    }
    offer_forms(c, &forms, FROM_SEED, 0);
}

/* Goes through the seed's stages until one has something to show. */
static void work_on_seed(struct cover *c, size_t index)
{
    size_t offers = c->offers.count, keywords = c->keywords_added;
    do
        try_stage(c, index);
    while (c->offers.count == offers && c->keywords_added == keywords &&
           c->stages.at[index] != TRY_TYPES_AGAIN && c->stages.at[index] <= UNEXPLAINED);
}

/* Single values of one numeric type become one form. */
static void add_joined(hr_pool *pool, hr_forms *forms, hr_form form)
{
    for (size_t i = 0; form.literals.count && i < forms->count; i++) {
        hr_form *old = &forms->at[i];
        if (!old->literals.count || strcmp(old->type, form.type) != 0 || old->space != form.space ||
            old->pattern || form.pattern)
            continue;
        hr_strings joined = {0};
        HR_EACH (k, &old->literals)
            HR_PUSH(pool, &joined, old->literals.at[k]);
        HR_EACH (k, &form.literals)
            if (!hr_strings_contain(&joined, form.literals.at[k]))
                HR_PUSH(pool, &joined, form.literals.at[k]);
        old->literals = joined;
        return;
    }
    HR_PUSH(pool, forms, form);
}

static const hr_value *assemble(struct cover *c)
{
    hr_pool *pool = c->probe->pool;
    hr_forms forms = {0};
    HR_EACH (i, &c->offers)
        HR_EACH (k, &c->chosen)
            if (c->chosen.at[k] == c->offers.at[i])
                add_joined(pool, &forms, *c->offers.at[i]->value->forms);
    hr_keywords_forms(c->probe, &c->keywords, hr_value_new(pool, forms.at, forms.count), &forms);
    return hr_value_new(pool, forms.at, forms.count);
}

/* A pattern that has a few numbers may hide a range of them. Tried once. */
static bool offer_numbers(struct cover *c)
{
    hr_probe *probe = c->probe;
    hr_decimal number;
    for (size_t i = 0; !c->counted && c->chosen.count && i < probe->answers.count; i++) {
        hr_answer answer = probe->answers.at[i];
        if (answer.accepted && hr_decimal_read(answer.text, answer.length, true, &number)) {
            hr_forms forms = {0};
            hr_propose_number(probe, answer.text, &forms);
            offer_forms(c, &forms, FROM_STOCK, 0);
            return c->counted = true;
        }
    }
    return false;
}

/* Whether the cover passes its test and needs no tidying. */
static bool is_finished(struct cover *c)
{
    hr_probe *probe = c->probe;
    size_t bytes = 0, before = probe->answers.count;
    size_t rows = count_chosen(c, FROM_ROW, &bytes), offers = c->offers.count;
    bool hinted =
        !c->unhinted_keywords && count_chosen(c, FROM_HINT, &(size_t){0}) == c->chosen.count;
    if (!hinted && probe->lavish && offer_numbers(c))
        return false;
    if (!hr_trial_class(probe, assemble(c), hinted ? HR_HINTED : HR_NOVEL))
        return probe->answers.count == before;
    if (!rows || (rows == 1 && bytes < SHORT_PATTERN) || c->automata || has_numbers(c))
        return true;
    try_automaton(c, probe->task->accepted.at[0], bytes);
    HR_EACH (i, &c->chosen)
        c->chosen.at[i]->origin += c->chosen.at[i]->origin == FROM_ROW ? 2 : 0;
    return c->offers.count == offers && hr_probe_agrees(probe, assemble(c));
}

/* Honours what the task gives, whatever has been found: with an outline if much of that has no
 * form, and otherwise with literals and exceptions. */
static const hr_value *settle(struct cover *c)
{
    hr_probe *probe = c->probe;
    const hr_value_task *task = probe->task;
    probe->limit = probe->asked;
    for (struct offer *offer; (offer = choose_offers(c));) {
        offer->withdrawn = offer->conflict != NULL;
        offer->tested = true;
    }
    const hr_value *value = assemble(c);
    hr_forms forms = {0};
    hr_form missing = {.type = "string"};
    HR_EACH (i, &c->covered)
        if (!c->covered.at[i] && probe->answers.at[i].given)
            HR_PUSH(probe->pool, &missing.literals, probe->answers.at[i].text);
    if (!hr_value_is_enumeration(value) || !value->count
            ? missing.literals.count > 3 || (missing.literals.count && !value->count)
            : missing.literals.count > 12) {
        HR_PUSH(probe->pool, &forms, hr_propose_outline(probe));
        return hr_value_new(probe->pool, forms.at, 1);
    }
    HR_EACH (i, value) {
        hr_form form = value->forms[i];
        HR_EACH (k, &task->rejected)
            if (form.literals.count && hr_form_accepts(&value->code[i], task->rejected.at[k],
                                                       strlen(task->rejected.at[k])))
                form.space = HR_SPACE_KEEP, form.type = "string";
        add_joined(probe->pool, &forms, form);
    }
    value = hr_value_new(probe->pool, forms.at, forms.count);
    missing.literals.count = 0;
    HR_EACH (i, &task->accepted)
        if (!hr_value_accepts(value, task->accepted.at[i], strlen(task->accepted.at[i])) &&
            !hr_strings_contain(&missing.literals, task->accepted.at[i]))
            HR_PUSH(probe->pool, &missing.literals, task->accepted.at[i]);
    if (missing.literals.count)
        add_joined(probe->pool, &forms, missing);
    return hr_value_new(probe->pool, forms.at, forms.count);
}

const hr_value *hr_value_cover(hr_probe *probe)
{
    struct cover c = {.probe = probe};
    offer_hints(&c);
    hr_trial_glance(probe);
    for (size_t round = 0; round < MOST_ROUNDS && !hr_probe_spent(probe); round++) {
        struct offer *offer = choose_offers(&c);
        size_t seed = offer ? SIZE_MAX : next_seed(&c);
        if (offer)
            examine_offer(&c, offer);
        else if (seed != SIZE_MAX && c.unexplained < MOST_UNEXPLAINED && c.made < MOST_OFFERS)
            work_on_seed(&c, seed);
        else if (seed != SIZE_MAX || is_finished(&c))
            break;
    }
    return settle(&c);
}
