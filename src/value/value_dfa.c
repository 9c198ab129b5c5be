/* SPDX-License-Identifier: MIT */
#include "value/value_dfa.h"

#include "automaton/dfa.h"
#include "base/map.h"
#include "value/regex/regex_code.h"
#include "value/value_alphabet.h"
#include "value/value_regular.h"

#include <string.h>

enum {
    MOST_STATES = 40000,
    LONGEST_COUNTED = 5000
};

/* A form with its patterns compiled. */
struct regular_form {
    const hr_value_code *code;
    HR_VEC(const hr_regex *) patterns;
    size_t required; /* how many of the patterns, at the front; the others are excluded */
    struct regular_form *items, *excluded;
    bool exact;
};

struct dfa_maker {
    hr_pool *pool;
    hr_char_sets sets;
    hr_char_classes alphabet;
    size_t blank; /* the letter for U+0020 */
};

/* An automaton whose states are pairs of numbers, most of them made from one or two others. */
struct recipe {
    uint64_t (*step)(const struct recipe *recipe, uint32_t first, uint32_t second, size_t letter);
    bool (*accepts)(const struct recipe *recipe, uint32_t first, uint32_t second);
    const struct dfa_maker *maker;
    const hr_dfa *a, *b;
    unsigned truth; /* bit 2x+y: whether to accept where `a` says x and `b` says y */
    size_t min, max;
    bool collapse;
};

enum {
    BOTH = 8,
    ONLY_FIRST = 4,
    EITHER = 14
};

static uint64_t state_pair(uint32_t first, size_t second)
{
    return (uint64_t)first << 32 | second;
}

static uint32_t follow(const hr_dfa *dfa, uint32_t state, size_t letter)
{
    return dfa->next[state * dfa->letters + letter];
}

/* Starts from (0, 0). NULL if the automaton is too large. */
static const hr_dfa *follow_recipe(const struct recipe *recipe)
{
    hr_pool *pool = recipe->maker->pool, *scratch = hr_pool_new(pool);
    size_t letters = recipe->maker->alphabet.letters.count;
    HR_VEC(uint64_t) states = {0};
    HR_VEC(bool) accepting = {0};
    hr_word next = {0};
    hr_map numbers = {0};
    HR_PUSH(scratch, &states, 0);
    hr_map_slot(scratch, &numbers, 0)->number = 1;
    for (size_t i = 0; i < states.count && states.count <= MOST_STATES; i++) {
        uint32_t first = (uint32_t)(states.at[i] >> 32), second = (uint32_t)states.at[i];
        HR_PUSH(scratch, &accepting, recipe->accepts(recipe, first, second));
        for (size_t letter = 0; letter < letters; letter++) {
            uint64_t target = recipe->step(recipe, first, second, letter);
            hr_slot *slot = hr_map_slot(scratch, &numbers, target);
            if (!slot->number) {
                HR_PUSH(scratch, &states, target);
                slot->number = states.count;
            }
            HR_PUSH(scratch, &next, (uint32_t)slot->number - 1);
        }
    }
    hr_dfa whole = {states.count, letters, next.at, accepting.at};
    const hr_dfa *dfa = states.count <= MOST_STATES ? hr_dfa_minimise(pool, &whole) : NULL;
    hr_pool_free(scratch);
    return dfa;
}

static uint64_t step_both(const struct recipe *r, uint32_t first, uint32_t second, size_t letter)
{
    return state_pair(follow(r->a, first, letter), follow(r->b, second, letter));
}

static bool accepts_both(const struct recipe *r, uint32_t first, uint32_t second)
{
    return r->truth >> (2 * r->a->accepting[first] + r->b->accepting[second]) & 1;
}

static const hr_dfa *combine(const struct dfa_maker *maker, const hr_dfa *a, const hr_dfa *b,
                             unsigned truth)
{
    struct recipe recipe = {step_both, accepts_both, maker, .a = a, .b = b, .truth = truth};
    return a && b ? follow_recipe(&recipe) : NULL;
}

/* Counts no further than makes a difference. */
static size_t count_one_more(const struct recipe *r, size_t count)
{
    return count + (r->max == SIZE_MAX ? count < r->min : count <= r->max);
}

static uint64_t step_length(const struct recipe *r, uint32_t state, uint32_t count, size_t letter)
{
    return state_pair(follow(r->a, state, letter), count_one_more(r, count));
}

static bool accepts_length_so_far(const struct recipe *r, uint32_t state, uint32_t count)
{
    return r->a->accepting[state] && count >= r->min && count <= r->max;
}

static bool is_blank(const struct recipe *r, size_t letter)
{
    return hr_char_is_space(r->maker->alphabet.letters.at[letter]);
}

/* `item` is 0 between items, 1 after a bad item, and otherwise 2 more than the item's state. */
static uint64_t step_list(const struct recipe *r, uint32_t item, uint32_t count, size_t letter)
{
    if (item == 1 || (is_blank(r, letter) && item && !r->a->accepting[item - 2]))
        return state_pair(1, 0);
    if (is_blank(r, letter))
        return state_pair(0, count);
    return state_pair(2 + follow(r->a, item ? item - 2 : 0, letter),
                      item ? count : count_one_more(r, count));
}

static bool accepts_list(const struct recipe *r, uint32_t item, uint32_t count)
{
    return item != 1 && (!item || r->a->accepting[item - 2]) && count >= r->min && count <= r->max;
}

enum {
    BEFORE_WORDS,
    IN_WORD,
    AFTER_WORD
};

static uint64_t step_space(const struct recipe *r, uint32_t state, uint32_t where, size_t letter)
{
    if (!r->collapse)
        return state_pair(follow(r->a, state, is_blank(r, letter) ? r->maker->blank : letter), 0);
    if (is_blank(r, letter))
        return state_pair(state, where == BEFORE_WORDS ? BEFORE_WORDS : AFTER_WORD);
    state = where == AFTER_WORD ? follow(r->a, state, r->maker->blank) : state;
    return state_pair(follow(r->a, state, letter), IN_WORD);
}

static bool accepts_space(const struct recipe *r, uint32_t state, uint32_t where)
{
    (void)where;
    return r->a->accepting[state];
}

static const hr_dfa *constant_dfa(const struct dfa_maker *maker, bool accepts)
{
    hr_dfa *dfa = hr_dfa_new(maker->pool, 1, maker->alphabet.letters.count);
    dfa->accepting[0] = accepts;
    return dfa;
}

static const hr_dfa *pattern_dfa(const struct dfa_maker *maker, const hr_regex *regex)
{
    hr_regex_table table;
    size_t letters = maker->alphabet.letters.count;
    if (!hr_regex_determinise(maker->pool, regex, maker->alphabet.letters.at, letters,
                              MOST_STATES / 4, &table))
        return NULL;
    return hr_dfa_minimise(maker->pool,
                           &(hr_dfa){table.states, letters, table.next, table.accepting});
}

static struct regular_form *prepare_forms(struct dfa_maker *maker, const hr_value *value,
                                          bool taken_away);

/* Whether a QName is valid depends on the document. So a form that is `taken_away` has only those
 * that are valid everywhere, and any other has all that are valid somewhere. */
static struct regular_form prepare_form(struct dfa_maker *maker, const hr_value_code *code,
                                        bool taken_away)
{
    hr_pool *pool = maker->pool;
    hr_regular regular = hr_form_regular(pool, code);
    struct regular_form form = {.code = code, .exact = regular.exact};
    if (code->pattern)
        HR_PUSH(pool, &form.patterns, code->pattern);
    HR_EACH (i, &code->more_patterns)
        HR_PUSH(pool, &form.patterns, code->more_patterns.at[i]);
    if (code->type->family == HR_TYPE_QNAME && taken_away)
        HR_PUSH(pool, &regular.required, "(xml:)?[^:]*");
    HR_EACH (i, &regular.required)
        HR_PUSH(pool, &form.patterns, hr_regex_new(pool, regular.required.at[i]));
    form.required = form.patterns.count;
    HR_EACH (i, &regular.excluded)
        HR_PUSH(pool, &form.patterns, hr_regex_new(pool, regular.excluded.at[i]));
    HR_EACH (i, &form.patterns)
        HR_EACH (k, &form.patterns.at[i]->sets)
            HR_PUSH(pool, &maker->sets, form.patterns.at[i]->sets.at[k]);
    form.items = prepare_forms(maker, code->item, taken_away);
    form.excluded = prepare_forms(maker, code->excluded, !taken_away);
    return form;
}

static struct regular_form *prepare_forms(struct dfa_maker *maker, const hr_value *value,
                                          bool taken_away)
{
    struct regular_form *forms =
        HR_ARRAY(maker->pool, struct regular_form, value ? value->count : 0);
    for (size_t i = 0; value && i < value->count; i++)
        forms[i] = prepare_form(maker, &value->code[i], taken_away);
    return forms;
}

static const hr_dfa *form_dfa(const struct dfa_maker *maker, struct regular_form *form);

/* Restricts `dfa` by the form's lengths and items. */
static const hr_dfa *measure(const struct dfa_maker *maker, struct regular_form *form,
                             const hr_dfa *dfa)
{
    const hr_value_code *code = form->code;
    struct recipe recipe = {step_length, accepts_length_so_far, maker, .a = dfa, .max = SIZE_MAX};
    size_t scale = code->type->family == HR_TYPE_HEX ? 2 : 1;
    size_t longest = code->type->family == HR_TYPE_BASE64 ? 0 : LONGEST_COUNTED + 1;
    recipe.min = code->min_length < longest ? code->min_length * scale : 0;
    recipe.max = code->max_length < longest ? code->max_length * scale : SIZE_MAX;
    form->exact &= (recipe.min || !code->min_length) &&
                   (recipe.max != SIZE_MAX || code->max_length == SIZE_MAX);
    if (!code->item)
        return dfa && (recipe.min || recipe.max != SIZE_MAX) ? follow_recipe(&recipe) : dfa;
    recipe.step = step_list;
    recipe.accepts = accepts_list;
    recipe.a = constant_dfa(maker, false);
    HR_EACH (i, code->item) {
        recipe.a = combine(maker, recipe.a, form_dfa(maker, &form->items[i]), EITHER);
        form->exact &= form->items[i].exact;
    }
    return recipe.a ? combine(maker, dfa, follow_recipe(&recipe), BOTH) : NULL;
}

/* Accepts every string of the form, and others only if it leaves `exact` false. */
static const hr_dfa *form_dfa(const struct dfa_maker *maker, struct regular_form *form)
{
    const hr_dfa *dfa = constant_dfa(maker, true);
    HR_EACH (i, &form->patterns)
        dfa = combine(maker, dfa, pattern_dfa(maker, form->patterns.at[i]),
                      i < form->required ? BOTH : ONLY_FIRST);
    dfa = measure(maker, form, dfa);
    struct recipe recipe = {step_space, accepts_space, maker, .a = dfa,
                            .collapse = form->code->space == HR_SPACE_COLLAPSE};
    if (dfa && form->code->space != HR_SPACE_KEEP)
        dfa = follow_recipe(&recipe);
    for (size_t i = 0; form->code->excluded && i < form->code->excluded->count; i++) {
        const hr_dfa *excluded = form_dfa(maker, &form->excluded[i]);
        form->exact &= form->excluded[i].exact;
        dfa = form->excluded[i].exact ? combine(maker, dfa, excluded, ONLY_FIRST) : dfa;
    }
    form->exact &= dfa != NULL;
    return dfa ? dfa : constant_dfa(maker, true);
}

static const char *shortest_text(hr_pool *pool, const struct dfa_maker *maker, const hr_dfa *dfa)
{
    const hr_word *word = dfa ? hr_dfa_completions(maker->pool, dfa)[0] : NULL;
    if (!word)
        return NULL;
    hr_text text = {.pool = pool};
    HR_EACH (i, word)
        hr_char_append(&text, maker->alphabet.letters.at[word->at[i]]);
    return hr_text_string(&text);
}

static bool is_in_any(const hr_value_code *const *forms, size_t count, const char *text)
{
    for (size_t i = 0; i < count; i++)
        if (hr_form_accepts(forms[i], text, strlen(text)))
            return true;
    return false;
}

/* HR_INCLUDED is a proof only if the alphabet is `exact`. */
static hr_inclusion search_over(hr_pool *pool, const hr_value_code *code,
                                const hr_value_code *const *forms, size_t count, bool *exact,
                                const char **witness)
{
    struct dfa_maker maker = {.pool = hr_pool_new(pool)};
    struct regular_form own = prepare_form(&maker, code, false);
    struct regular_form *others = HR_ARRAY(maker.pool, struct regular_form, count);
    for (size_t i = 0; i < count; i++)
        others[i] = prepare_form(&maker, forms[i], true);
    maker.alphabet = hr_alphabet_for(maker.pool, &maker.sets, *exact);
    *exact = maker.alphabet.exact;
    while (maker.alphabet.letters.at[maker.blank] != ' ')
        maker.blank++;

    /* What may be left of the form after taking away the others, and what is likely to be. */
    const hr_dfa *possible = form_dfa(&maker, &own), *likely = possible;
    for (size_t i = 0; i < count; i++) {
        const hr_dfa *other = form_dfa(&maker, &others[i]);
        bool same = possible == likely;
        likely = combine(&maker, likely, other, ONLY_FIRST);
        if (others[i].exact)
            possible = same ? likely : combine(&maker, possible, other, ONLY_FIRST);
    }
    const char *texts[] = {shortest_text(pool, &maker, possible),
                           shortest_text(pool, &maker, likely)};
    hr_inclusion result = possible && !texts[0] ? HR_INCLUDED : HR_UNDECIDED;
    for (size_t i = 0; i < HR_COUNT(texts) && result == HR_UNDECIDED; i++) {
        if (texts[i] && hr_form_accepts(own.code, texts[i], strlen(texts[i])) &&
            !is_in_any(forms, count, texts[i])) {
            *witness = texts[i];
            result = HR_NOT_INCLUDED;
        }
    }
    hr_pool_free(maker.pool);
    return result;
}

hr_inclusion hr_form_search(hr_pool *pool, const hr_value *a, size_t index,
                            const hr_value_code *const *others, size_t count, const char **witness)
{
    bool exact = false;
    hr_inclusion result = search_over(pool, &a->code[index], others, count, &exact, witness);
    if (result != HR_INCLUDED || exact)
        return result;
    exact = true;
    return search_over(pool, &a->code[index], others, count, &exact, witness);
}

const char *hr_form_shortest(hr_pool *pool, const hr_value *value, size_t index)
{
    const char *member = NULL;
    hr_form_search(pool, value, index, NULL, 0, &member);
    return member;
}
