/* SPDX-License-Identifier: MIT */
#include "infer/value/keywords.h"

#include "infer/value/class_tests.h"
#include "value/regex/regex_sample.h"
#include "value/value_code.h"

#include <string.h>
#include <strings.h>

enum {
    MOST_SPELLED_WORDS = 40,
    MOST_SPELLED_OTHERS = 10,
    MOST_SPELLED_CODES = 20
};

static hr_whitespace keyword_space(hr_probe *probe, const hr_keywords *keywords, const char *text)
{
    const char *normal = hr_probe_collapse(probe, text), *blank = strchr(normal, ' ');
    bool plain = strcmp(normal, text) == 0;
    if (plain && !probe->effort->space_kinds && *text && keywords->texts.count)
        return keywords->by_space[HR_SPACE_COLLAPSE].count ? HR_SPACE_COLLAPSE : HR_SPACE_KEEP;
    if (hr_probe_ask(probe, normal) && hr_probe_askf(probe, " %s ", normal) &&
        (!probe->effort->space_kinds || hr_probe_askf(probe, "\n%s\t", normal)))
        return HR_SPACE_COLLAPSE;
    if (plain && blank && probe->effort->space_kinds &&
        hr_probe_askf(probe, "%.*s\t%s", (int)(blank - normal), normal, blank + 1))
        return HR_SPACE_REPLACE;
    return HR_SPACE_KEEP;
}

static bool has_letters(hr_pool *pool, const char *text)
{
    return strcmp(hr_recase(pool, text, 0), hr_recase(pool, text, 1)) != 0;
}

static bool is_any_case(hr_probe *probe, const hr_keywords *keywords, const char *text)
{
    return keywords->any_case.count &&
           hr_map_find(&keywords->any_case, hr_hash_string(hr_recase(probe->pool, text, 1)));
}

/* The two spellings have each letter in each case, and nobody would list either. */
static bool ignores_case(hr_probe *probe, const char *text)
{
    for (size_t parity = 0; parity < 2; parity++) {
        char *mixed = hr_strdup(probe->pool, hr_recase(probe->pool, text, 1));
        for (size_t i = 0, letters = 0; mixed[i]; i++)
            if (mixed[i] >= 'a' && mixed[i] <= 'z' && letters++ % 2 != parity)
                mixed[i] = (char)(mixed[i] - 'a' + 'A');
        if (!hr_probe_ask(probe, mixed))
            return false;
    }
    return true;
}

/* Whether the text is a keyword in any case. A list mostly treats all its keywords alike, so after
 * two with one spelling only a second spelling raises the question. */
static bool find_any_case(hr_probe *probe, hr_keywords *keywords, const char *text)
{
    const char *lower = hr_recase(probe->pool, text, 1);
    bool respelled =
        strcmp(lower, text) != 0 && hr_map_find(&keywords->texts, hr_hash_string(lower));
    if (!has_letters(probe->pool, text) || hr_keyword_hinted(probe, text) ||
        (!keywords->any_case.count && (!text[1] || (keywords->exact_case >= 2 && !respelled))))
        return false;
    if (!ignores_case(probe, text)) {
        keywords->exact_case++;
        return false;
    }
    hr_map_add(probe->pool, &keywords->any_case, hr_hash_string(lower));
    return true;
}

void hr_keywords_add(hr_probe *probe, hr_keywords *keywords, const char *text)
{
    hr_whitespace space = keyword_space(probe, keywords, text);
    text = space == HR_SPACE_COLLAPSE ? hr_probe_collapse(probe, text) : text;
    text = find_any_case(probe, keywords, text) ? hr_recase(probe->pool, text, 1) : text;
    hr_map_slot(probe->pool, &keywords->texts, hr_hash_string(text))->number = space;
    if (!hr_strings_contain(&keywords->by_space[space], text))
        HR_PUSH(probe->pool, &keywords->by_space[space], text);
}

static const hr_slot *find_keyword(hr_probe *probe, const hr_keywords *keywords, const char *text)
{
    if (is_any_case(probe, keywords, text))
        text = hr_recase(probe->pool, text, 1);
    return hr_map_find(&keywords->texts, hr_hash_string(text));
}

bool hr_keywords_accept(hr_probe *probe, const hr_keywords *keywords, const hr_answer *answer)
{
    if (find_keyword(probe, keywords, answer->text))
        return true;
    if (!keywords->texts.count || !strpbrk(answer->text, " \t\n\r"))
        return false;
    char *normal = hr_alloc(probe->pool, answer->length + 1, 1);
    for (hr_whitespace space = HR_SPACE_REPLACE; space <= HR_SPACE_COLLAPSE; space++) {
        normal[hr_space_apply(space, answer->text, answer->length, normal)] = '\0';
        const hr_slot *slot = find_keyword(probe, keywords, normal);
        if (slot && slot->number == space)
            return true;
    }
    return false;
}

/* Where the text first stands among the hints' literals, or SIZE_MAX. */
static size_t hinted_rank(const hr_probe *probe, const char *text)
{
    size_t rank = 0;
    HR_EACH (i, &probe->task->hinted) {
        const hr_value *hint = probe->task->hinted.at[i];
        HR_EACH (k, hint)
            HR_EACH (n, &hint->forms[k].literals)
                if (rank++, strcmp(hint->forms[k].literals.at[n], text) == 0)
                    return rank;
    }
    return SIZE_MAX;
}

bool hr_keyword_hinted(const hr_probe *probe, const char *text)
{
    return hinted_rank(probe, text) != SIZE_MAX;
}

bool hr_keywords_hinted(const hr_probe *probe, const hr_value *value)
{
    if (!hr_value_is_enumeration(value))
        return false;
    HR_EACH (i, value)
        HR_EACH (k, &value->forms[i].literals)
            if (!hr_keyword_hinted(probe, value->forms[i].literals.at[k]))
                return false;
    return true;
}

struct ranked_keyword {
    size_t rank;
    const char *text;
};

static int compare_keywords(const void *a, const void *b)
{
    const struct ranked_keyword *first = a, *second = b;
    if (first->rank != second->rank)
        return first->rank < second->rank ? -1 : 1;
    hr_decimal x, y;
    bool x_counts = hr_decimal_read(first->text, strlen(first->text), false, &x);
    bool y_counts = hr_decimal_read(second->text, strlen(second->text), false, &y);
    int order = x_counts && y_counts ? (int)hr_decimal_compare(&x, &y) : y_counts - x_counts;
    return order ? order : strcmp(first->text, second->text);
}

static void name_booleans(hr_form *form)
{
    static const char *truths[] = {"true", "false", "1", "0"};
    if (form->space != HR_SPACE_COLLAPSE || form->literals.count != HR_COUNT(truths))
        return;
    for (size_t i = 0; i < HR_COUNT(truths); i++)
        if (!hr_strings_contain(&form->literals, truths[i]))
            return;
    form->type = "boolean";
    form->literals.at = truths;
}

void hr_keywords_forms(hr_probe *probe, const hr_keywords *keywords, const hr_value *others,
                       hr_forms *out)
{
    for (hr_whitespace space = HR_SPACE_KEEP; space <= HR_SPACE_COLLAPSE; space++) {
        HR_VEC(struct ranked_keyword) ranked = {0};
        HR_EACH (i, &keywords->by_space[space]) {
            const char *text = keywords->by_space[space].at[i];
            const char *padded =
                space == HR_SPACE_COLLAPSE ? hr_format(probe->pool, "\n%s\t", text) : text;
            if (hr_map_find(&keywords->texts, hr_hash_string(text))->number == space &&
                !(hr_value_accepts(others, text, strlen(text)) &&
                  hr_value_accepts(others, padded, strlen(padded))))
                HR_PUSH(probe->pool, &ranked,
                        (struct ranked_keyword){hinted_rank(probe, text), text});
        }
        hr_sort(ranked.at, ranked.count, sizeof *ranked.at, compare_keywords);
        hr_form exact = {.type = "string", .space = space}, any_case = exact;
        any_case.any_case = true;
        HR_EACH (i, &ranked) {
            const char *text = ranked.at[i].text;
            if (!keywords->any_case.count ||
                (has_letters(probe->pool, text) && !is_any_case(probe, keywords, text)))
                HR_PUSH(probe->pool, &exact.literals, text);
            else if (strcmp(hr_recase(probe->pool, text, 1), text) == 0)
                HR_PUSH(probe->pool, &any_case.literals, text);
        }
        name_booleans(&exact);
        if (exact.literals.count)
            HR_PUSH(probe->pool, out, exact);
        if (any_case.literals.count)
            HR_PUSH(probe->pool, out, any_case);
    }
}

/* The text with the byte at `index` moved one up or down, if it stays a letter or a digit. */
static const char *shift_char(hr_probe *probe, const char *text, size_t index, int step)
{
    char *copy = hr_strdup(probe->pool, text);
    const char *kind = memchr(hr_ascii_chars, text[index], 62);
    copy[index] = (char)(text[index] + step);
    if (kind && !memchr(hr_ascii_chars, copy[index], 62))
        copy[index] = (char)(text[index] - step);
    return kind ? copy : NULL;
}

char hr_keywords_joiner(hr_probe *probe, const char *text)
{
    static const char joiners[] = " ,|;+:/";
    for (const char *c = joiners; *text && *c && c < joiners + probe->effort->joiners; c++)
        if ((probe->effort->unseen_joiners || strchr(text, *c)) &&
            hr_probe_askf(probe, "%s%c%s", text, *c, text))
            return *c;
    return 0;
}

bool hr_keywords_isolated(hr_probe *probe, const hr_keywords *keywords, const char *text)
{
    size_t length = strlen(text);
    if (!length)
        return true;
    size_t last = length - 1;
    while (last && (text[last] & 0xC0) == 0x80)
        last--;
    size_t inner = last;
    while (inner && !memchr(hr_ascii_chars, text[inner], 62))
        inner--;
    for (size_t i = 0; i < length; i++)
        inner = text[i] >= '0' && text[i] <= '9' ? i : inner;
    /* What stands before a closing bracket is likely to repeat. */
    if (inner < last && strchr(")]}>", text[last]) &&
        hr_probe_askf(probe, "%.*s%s", (int)inner + 1, text, text + inner))
        return false;
    const char *neighbours[] = {
        shift_char(probe, text, inner, -1),     hr_format(probe->pool, "%s%s", text, text + last),
        shift_char(probe, text, length / 2, 1), shift_char(probe, text, 0, 1),
        shift_char(probe, text, inner, 1),      hr_format(probe->pool, "%sa", text),
        hr_format(probe->pool, "%s1", text)};
    size_t count = probe->effort->keyword_neighbours * (keywords->texts.count > 1 ? 1 : 4);
    for (size_t i = 0; i < count && i < HR_COUNT(neighbours); i++)
        if (neighbours[i] && strcmp(neighbours[i], text) != 0 && hr_probe_ask(probe, neighbours[i]))
            return false;
    return !hr_keywords_joiner(probe, text);
}

/* Many spellings of one word are better left to a pattern, and so are many numbers. */
static bool are_few_words(const hr_strings *texts)
{
    HR_EACH (i, texts) {
        size_t spellings = 0;
        HR_EACH (k, texts)
            spellings += strcasecmp(texts->at[i], texts->at[k]) == 0;
        char first = (char)(texts->at[i][0] | 32);
        size_t most = first < 'a' || first > 'z' ? MOST_SPELLED_OTHERS
                      : texts->at[i][1]          ? MOST_SPELLED_WORDS
                                                 : MOST_SPELLED_CODES;
        if (spellings > 3 || texts->count > most)
            return false;
    }
    return true;
}

bool hr_keywords_of_form(hr_probe *probe, const hr_value *value, size_t index, hr_strings *out)
{
    const hr_value_code *code = &value->code[index];
    hr_strings texts = value->forms[index].literals;
    if (!hr_compares_as_text(code->type) || code->any_case)
        return false;
    if (!texts.count &&
        !(code->pattern &&
          hr_regex_spell_out(probe->pool, code->pattern, MOST_SPELLED_WORDS, &texts) &&
          are_few_words(&texts)))
        return false;
    HR_EACH (i, &texts)
        if (hr_form_accepts(code, texts.at[i], strlen(texts.at[i])) &&
            !hr_strings_contain(out, texts.at[i]))
            HR_PUSH(probe->pool, out, texts.at[i]);
    return true;
}

const hr_value *hr_keywords_spell_out(hr_probe *probe, const hr_value *value)
{
    if (hr_value_is_enumeration(value))
        return value;
    hr_strings texts = {0};
    HR_EACH (i, value)
        if (value->forms[i].space != value->forms[0].space ||
            !hr_keywords_of_form(probe, value, i, &texts))
            return value;
    const hr_value *spelled = hr_value_enumeration(probe->pool, &texts, value->forms[0].space);
    return hr_probe_agrees(probe, spelled) ? spelled : value;
}
