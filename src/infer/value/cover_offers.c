/* SPDX-License-Identifier: MIT */
/* The forms on offer, and choosing among them. */
#include "infer/value/class_tests.h"
#include "infer/value/cover.h"
#include "value/value_code.h"

#include <string.h>

enum {
    MOST_REPAIRS = 6,
    MOST_INVENTED = 200,
    KEYWORD_QUERIES = 4,
    LONGEST_INVENTED = 40
};

void hr_cover_add_keyword(struct cover *c, const char *text)
{
    const hr_value_task *task = c->probe->task;
    bool hinted = hr_keyword_hinted(c->probe, text);
    bool invented = !hinted && !hr_probe_recall(c->probe, text)->given &&
                    !hr_strings_contain(&task->near, text) &&
                    !hr_strings_contain(&task->words, text) &&
                    !hr_strings_contain(&c->probe->user_words, text);
    /* Texts that only questions bring up, and without end, are no keywords. */
    if (hr_probe_spent(c->probe) ||
        (invented && (strlen(text) > LONGEST_INVENTED || ++c->invented > MOST_INVENTED)))
        return;
    /* A list may be as long as the words that the format has. */
    c->probe->limit += invented ? 0 : KEYWORD_QUERIES;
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
                hr_cover_add_keyword(c, words.at[i]);
        return;
    }
    struct offer *offer = HR_NEW(probe->pool, struct offer);
    *offer = (struct offer){.value = value, .origin = from, .repairs = repairs};
    c->made += from != FROM_HINT && from != FROM_STOCK;
    HR_PUSH(probe->pool, &c->offers, offer);
}

void hr_cover_offer(struct cover *c, const hr_forms *forms, origin from, unsigned repairs)
{
    /* What was not asked for want of queries has been taken for rejected. */
    for (size_t i = 0; i < forms->count && !hr_probe_spent(c->probe); i++)
        offer_form(c, &forms->at[i], from, repairs);
}

void hr_cover_offer_hints(struct cover *c)
{
    hr_probe *probe = c->probe;
    HR_EACH (i, &probe->task->hinted) {
        const hr_value *hint = probe->task->hinted.at[i];
        for (size_t k = 0; k < hint->count && probe->asked < probe->limit / 2; k++) {
            hr_form form = hint->forms[k];
            const hr_strings *literals = &hint->forms[k].literals;
            hr_probe_ask_freely(probe, literals);
            form.literals = (hr_strings){0};
            HR_EACH (n, literals)
                if (hr_probe_ask(probe, literals->at[n]))
                    HR_PUSH(probe->pool, &form.literals, literals->at[n]);
            if (form.literals.count || !literals->count)
                offer_form(c, &form, FROM_HINT, 0);
        }
    }
}

void hr_cover_offer_stock(struct cover *c)
{
    hr_probe *probe = c->probe;
    hr_forms forms = {0};
    hr_cover_offer(c, &probe->catalogue.forms, FROM_STOCK, 0);
    const hr_values *known = probe->effort->rare_forms ? &probe->task->known : &probe->task->likely;
    HR_EACH (i, known) {
        HR_EACH (k, known->at[i]) {
            const hr_value_code *code = &known->at[i]->code[k];
            if (code->pattern && !hr_datatype_is_ordered(code->type))
                HR_PUSH(probe->pool, &forms, known->at[i]->forms[k]);
        }
    }
    hr_cover_offer(c, &forms, FROM_STOCK, 0);
    c->stocked = true;
}

/* An offer with a conflict stays until it would be chosen, since only then is a repair worth its
 * queries. */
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

struct offer *hr_cover_choose(struct cover *c)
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

void hr_cover_examine(struct cover *c, struct offer *offer)
{
    if (!offer->conflict) {
        if (offer->origin == FROM_HINT)
            hr_probe_ask_branches(c->probe, offer->value);
        hr_test_members(c->probe, offer->value, offer->origin == FROM_HINT ? HR_KNOWN : HR_NOVEL);
        offer->tested = true;
        return;
    }
    offer->withdrawn = true;
    hr_forms repaired = {0};
    hr_form pruned;
    if (offer->origin == FROM_HINT &&
        hr_drop_branch(c->probe, offer->value, offer->conflict, &pruned)) {
        offer_form(c, &pruned, FROM_HINT, offer->repairs);
        return;
    }
    if (offer->repairs < MOST_REPAIRS)
        hr_propose_repair(c->probe, offer->value, offer->conflict,
                          offer->origin != FROM_STOCK || !offer->value->forms->pattern, &repaired);
    hr_cover_offer(c, &repaired, offer->origin, offer->repairs + 1);
}
