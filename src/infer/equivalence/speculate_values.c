/* SPDX-License-Identifier: MIT */
/* Speculating on values that no sample shows, and that no one mutation in a known value leads to.
 */
#include "infer/equivalence/speculate.h"

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

/* Tries the text with `removed` bytes at `at` replaced by `put`. */
static void respell(hr_speculator *speculator, const hr_site *site, const char *text, size_t at,
                    size_t removed, const char *put)
{
    const hr_tree_context *context = &site->binding->context;
    text = hr_format(speculator->pool, "%.*s%s%s", (int)at, text, put, text + at + removed);
    if (!hr_speculator_goes_on(speculator) || hr_value_has(site->binding->value, text))
        return;
    const hr_node *item = hr_revalued(speculator->pool, context->element->items[context->at], text);
    hr_speculate_element(speculator,
                         hr_node_splice(speculator->pool, context->element, context->at, 1, item));
}

static void try_site_brackets(hr_speculator *speculator, const hr_site *site)
{
    static const char *const pairs[] = {"()", "[]", "{}", "<>"};
    const hr_value *value = site->binding->value;
    const char *text = hr_value_example(speculator->tester->scratch, value);
    size_t length = text ? strlen(text) : 0;
    if (length < 2 || !strchr(LETTERS, text[length - 1]) || !value->forms->pattern)
        return;
    for (size_t i = 0; i < HR_COUNT(pairs); i++)
        respell(speculator, site, text, length - 1, 1,
                (char[]){pairs[i][0], text[length - 1], text[length - 1], pairs[i][1], 0});
}

/* Keywords come in numbered families. */
static void try_site_spellings(hr_speculator *speculator, const hr_site *site)
{
    for (size_t i = 0; hr_value_is_enumeration(site->binding->value) && i < site->letters.count;
         i++) {
        const char *text = speculator->rule->alphabet.at[site->letters.at[i]].node->text;
        for (size_t at = 0; text[at]; at++)
            for (char digit[] = "0"; text[at] >= '0' && text[at] <= '9' && *digit <= '9'; ++*digit)
                respell(speculator, site, text, at, 1, digit);
    }
}

/* Tries the keyword, with its last character changed to each letter, in place of the site's. */
static void try_codes(hr_speculator *speculator, const hr_node *element, const hr_node *keyword)
{
    hr_pool *pool = speculator->tester->scratch;
    char *code = hr_strdup(pool, keyword->text), *last = code + strlen(code) - 1;
    char first = *last >= 'a' && *last <= 'z' ? 'a' : 'A';
    for (*last = first; *last < first + 26 && hr_speculator_goes_on(speculator); ++*last)
        if (hr_speculate_element(speculator,
                                 hr_with_keyword(speculator->pool, element, keyword, code)))
            return;
}

/* The element with another text at `at`, or inside the child there. */
static const hr_node *with_text(hr_pool *pool, const hr_node *element, size_t at, const char *text)
{
    const hr_node *item = element->items[at], *leaf = hr_leaf(pool, HR_NODE_TEXT, NULL, text);
    return hr_node_splice(pool, element, at, 1,
                          item->count ? hr_node_splice(pool, item, item->count - 1, 1, leaf)
                                      : leaf);
}

/* A short text is likely to suit several types: one that is plain, the shortest in the corpus, and
 * the shortest that the keyword's own type takes. */
static void try_texts(hr_speculator *speculator, const hr_tree_context *context, size_t at,
                      const hr_strings *seen)
{
    hr_tester *tester = speculator->tester;
    const char *texts[] = {"1", "-1", "0.5", "true", NULL};
    HR_EACH (i, seen) {
        size_t length = strlen(seen->at[i]);
        texts[3] = length < strlen(texts[3]) ? seen->at[i] : texts[3];
        if ((!texts[4] || length < strlen(texts[4])) && *seen->at[i] &&
            hr_matcher_fits(tester->matcher,
                            with_text(tester->scratch, context->element, at, seen->at[i]),
                            speculator->rule->index))
            texts[4] = seen->at[i];
    }
    for (size_t i = 0; i < HR_COUNT(texts) && texts[i]; i++)
        try_codes(speculator, with_text(tester->scratch, context->element, at, texts[i]),
                  context->element->items[context->at]);
}

/* Codes that share a branch may stand for integers of different widths. */
static void try_widths(hr_speculator *speculator, const hr_site *site, size_t at)
{
    static const char *const edges[] = {"-1", "256", "32768", "65536", "2147483648", "4294967296"};
    hr_tester *tester = speculator->tester;
    hr_hypothesis_rule *rule = speculator->rule;
    const hr_tree_context *context = &site->binding->context;
    const hr_node *one = with_text(tester->scratch, context->element, at, "1");
    if (site->letters.count < 2 || !hr_matcher_fits(tester->matcher, one, rule->index))
        return;
    for (size_t i = 0;
         i < site->letters.count * HR_COUNT(edges) && hr_speculator_goes_on(speculator); i++) {
        const hr_node *code = rule->alphabet.at[site->letters.at[i / HR_COUNT(edges)]].node;
        const hr_node *element =
            with_text(tester->scratch, context->element, at, edges[i % HR_COUNT(edges)]);
        element = hr_node_splice(tester->scratch, element, context->at, 1, code);
        speculator->diagnoses += !hr_tester_ask(tester, rule, element);
    }
}

/* A keyword of one or two letters that decides the type of a text is a code, and other codes will
 * stand for other types. */
static void try_site_codes(hr_speculator *speculator, const hr_site *site)
{
    const hr_hypothesis_rule *rule = speculator->rule;
    const hr_tree_context *context = &site->binding->context;
    const hr_node *keyword = context->element->items[context->at];
    size_t length = strlen(keyword->text);
    if (!keyword->name || length == 0 || length > 2 || strspn(keyword->text, LETTERS) != length ||
        !hr_site_decides(rule, site))
        return;
    for (size_t at = context->element->attributes; at < context->element->count; at++) {
        const hr_node *item = context->element->items[at];
        bool holds =
            item->count > item->attributes && item->items[item->count - 1]->kind == HR_NODE_TEXT;
        if (!holds && item->kind != HR_NODE_TEXT)
            continue;
        hr_strings seen = hr_corpus_strings(speculator->tester->learner->corpus,
                                            hr_value_key(holds ? item->name : rule->name, NULL));
        try_texts(speculator, context, at, &seen);
        try_widths(speculator, site, at);
    }
}

hr_refutation hr_speculate_brackets(void *hypothesis, size_t budget)
{
    return hr_speculate_on_sites(hypothesis, try_site_brackets, budget);
}

hr_refutation hr_speculate_spellings(void *hypothesis, size_t budget)
{
    return hr_speculate_on_sites(hypothesis, try_site_spellings, budget);
}

hr_refutation hr_speculate_codes(void *hypothesis, size_t budget)
{
    return hr_speculate_on_sites(hypothesis, try_site_codes, budget);
}
