/* SPDX-License-Identifier: MIT */
/* Content as a choice between smaller problems: the connected components of the letters that meet,
 * or a Shannon expansion on one letter. The alternatives cover the words, so none is lost. */
#include "infer/content/problem.h"
#include "testgen/spell.h"

/* Which letters, by their index in problem->letters, are known to stand in one accepted word. */
struct company {
    hr_problem *problem;
    hr_pool *pool;
    const hr_content_alphabet *alphabet;
    size_t count;
    bool *meets;   /* [a * count + b] */
    bool *without; /* [a * count + b]: a has been seen without b */
};

static void observe(struct company *company, const hr_word *word)
{
    const hr_word *letters = &company->problem->letters;
    HR_EACH (i, word) {
        size_t a = hr_word_find(letters, word->at[i]);
        HR_EACH (b, letters)
            (hr_word_has(word, letters->at[b]) ? company->meets
                                               : company->without)[a * company->count + b] = true;
    }
}

static bool try_company(struct company *company, const hr_word *word)
{
    if (!hr_problem_ask(company->problem, word))
        return false;
    hr_problem_note(company->problem, word);
    observe(company, word);
    return true;
}

static bool try_joining(struct company *company, const hr_word *word, uint32_t letter)
{
    size_t first = hr_word_first_gap(company->alphabet, word);
    size_t last = company->alphabet->at[letter].ordered ? word->count : first;
    for (size_t gap = first; gap <= last; gap++) {
        hr_word joined = hr_word_edit(company->pool, word, gap, 0, letter);
        if (try_company(company, &joined))
            return true;
    }
    return false;
}

/* Tries one word followed by the letters of the other that it lacks. */
static bool try_uniting(struct company *company, const hr_word *first, const hr_word *second)
{
    hr_word both = hr_word_copy(company->pool, first);
    HR_EACH (i, second)
        if (!hr_word_has(first, second->at[i]))
            HR_PUSH(company->pool, &both, second->at[i]);
    return try_company(company, &both);
}

static struct company survey(hr_problem *problem)
{
    hr_pool *pool = problem->solver->pool;
    size_t count = problem->letters.count;
    struct company company = {problem,
                              pool,
                              problem->solver->alphabet,
                              count,
                              HR_ARRAY(pool, bool, count *count),
                              HR_ARRAY(pool, bool, count *count)};
    HR_EACH (i, &problem->yes)
        observe(&company, &problem->yes.at[i]);
    hr_word *examples = HR_ARRAY(pool, hr_word, count);
    for (size_t a = 0; a < count; a++) {
        examples[a] = *hr_problem_example(problem, problem->letters.at[a]);
        for (size_t b = 0; b < a; b++)
            (void)(company.meets[a * count + b] ||
                   try_joining(&company, &examples[a], problem->letters.at[b]) ||
                   try_joining(&company, &examples[b], problem->letters.at[a]) ||
                   try_uniting(&company, &examples[a], &examples[b]) ||
                   try_uniting(&company, &examples[b], &examples[a]));
    }
    hr_problem_prepare(problem);
    return company;
}

/* Solves `part` on the evidence whose letters are all allowed, or all but those dropped. */
static const hr_pattern *solve_within(const hr_problem *problem, hr_problem *part,
                                      const hr_word *letters, bool allowed)
{
    for (size_t i = 0; i < problem->yes.count + problem->no.count; i++) {
        const hr_word *word =
            i < problem->yes.count ? &problem->yes.at[i] : &problem->no.at[i - problem->yes.count];
        bool within = true;
        HR_EACH (j, word)
            within &= hr_word_has(letters, word->at[j]) == allowed;
        if (within)
            hr_problem_note(part, word);
    }
    return part->yes.count ? hr_solve(part) : hr_nothing(problem->solver->store);
}

/* One alternative for each set of letters that never meets the others. */
static const hr_pattern *solve_strangers(const struct company *company)
{
    const hr_problem *problem = company->problem;
    bool *placed = HR_ARRAY(company->pool, bool, company->count);
    hr_pattern_list parts = {0};
    for (size_t first = 0; first < company->count; first++) {
        if (placed[first])
            continue;
        hr_word members = {0};
        HR_PUSH(company->pool, &members, (uint32_t)first);
        placed[first] = true;
        HR_EACH (i, &members) {
            for (size_t b = 0; b < company->count; b++) {
                if (!placed[b] && company->meets[members.at[i] * company->count + b]) {
                    placed[b] = true;
                    HR_PUSH(company->pool, &members, (uint32_t)b);
                }
            }
        }
        if (members.count == company->count)
            return NULL;
        HR_EACH (i, &members)
            members.at[i] = problem->letters.at[members.at[i]];
        const hr_pattern *part =
            solve_within(problem, hr_problem_needing(problem, NULL), &members, true);
        HR_PUSH(company->pool, &parts, part);
    }
    return hr_pattern_join(problem->solver->store, HR_CHOICE, parts.at, parts.count);
}

/* The letters that rule out each other by their nature: the values of one attribute. */
static hr_word values_like(const struct company *company, uint32_t letter)
{
    const hr_content_letter *own = &company->alphabet->at[letter];
    hr_word values = {0};
    HR_EACH (i, &company->problem->letters) {
        uint32_t other = company->problem->letters.at[i];
        if (other == letter || (!own->ordered && company->alphabet->at[other].slot == own->slot))
            HR_PUSH(company->pool, &values, other);
    }
    return values;
}

/* How well the letter would serve to divide the problem; 0 if it cannot. The best is an attribute
 * with many values, and next a letter that rules out many others and depends on none. */
static size_t pivot_merit(const struct company *company, size_t a)
{
    const hr_problem *problem = company->problem;
    uint32_t letter = problem->letters.at[a];
    bool ordered = company->alphabet->at[letter].ordered, required = true, dependent = false;
    HR_EACH (i, &problem->yes)
        required &= hr_word_has(&problem->yes.at[i], letter);
    if (required && ordered)
        return 0;
    size_t count = company->count, strangers = 0, followers = 0;
    for (size_t b = 0; b < count; b++) {
        strangers += !company->meets[a * count + b];
        followers += !company->without[b * count + a];
        dependent |= !company->without[a * count + b] && company->without[b * count + a];
    }
    size_t values = values_like(company, letter).count;
    if (values > 1)
        return (4 * count + 2) * (values + (dependent ? 0 : count));
    return (dependent ? 0 : 2 * count) + strangers + followers + !ordered;
}

/* What the other letters may be when an attribute has this value, or none for HR_NO_LETTER. Every
 * accepted word is tried with that value, so each branch starts out knowing most of its letters. */
static const hr_pattern *solve_branch(const struct company *company, const hr_word *values,
                                      uint32_t value)
{
    const hr_problem *problem = company->problem;
    hr_word fixed = hr_word_edit(company->pool, &(hr_word){0}, 0, 0, value);
    hr_problem *branch = hr_problem_part(problem, &fixed, &(hr_word){0});
    for (size_t i = 0; i < problem->yes.count + problem->no.count; i++) {
        bool accepted = i < problem->yes.count;
        hr_word word = accepted ? problem->yes.at[i] : problem->no.at[i - problem->yes.count];
        size_t at = 0;
        while (at < word.count && !hr_word_has(values, word.at[at]))
            at++;
        bool own = (at < word.count ? word.at[at] : HR_NO_LETTER) == value;
        word = hr_word_edit(company->pool, &word, at, at < word.count, HR_NO_LETTER);
        if (own || (accepted && hr_problem_ask(branch, &word)))
            hr_problem_note(branch, &word);
    }
    return branch->yes.count ? hr_solve(branch) : hr_nothing(problem->solver->store);
}

static const hr_pattern *solve_by_value(const struct company *company, const hr_word *values)
{
    hr_patterns *store = company->problem->solver->store;
    hr_pattern_list heads = {0}, bodies = {0};
    for (size_t i = 0; i <= values->count; i++) {
        uint32_t value = i < values->count ? values->at[i] : HR_NO_LETTER;
        const hr_pattern *body = solve_branch(company, values, value);
        const hr_pattern *head =
            i < values->count ? hr_letter_leaf(store, company->alphabet, value) : hr_empty(store);
        size_t same = 0;
        while (same < bodies.count && bodies.at[same] != body)
            same++;
        if (same < bodies.count) {
            heads.at[same] = hr_pattern_pair(store, HR_CHOICE, heads.at[same], head);
        } else {
            HR_PUSH(company->pool, &heads, head);
            HR_PUSH(company->pool, &bodies, body);
        }
    }
    HR_EACH (i, &bodies)
        bodies.at[i] = hr_pattern_pair(store, HR_SEQUENCE, heads.at[i], bodies.at[i]);
    return hr_pattern_join(store, HR_CHOICE, bodies.at, bodies.count);
}

static const hr_pattern *solve_by_pivot(const struct company *company)
{
    const hr_problem *problem = company->problem;
    size_t best = 0, merit = 0;
    for (size_t a = 0; a < company->count; a++) {
        size_t own = pivot_merit(company, a);
        best = own > merit ? a : best;
        merit = own > merit ? own : merit;
    }
    if (!merit)
        return NULL;
    hr_word pivot = values_like(company, problem->letters.at[best]);
    if (!company->alphabet->at[pivot.at[0]].ordered)
        return solve_by_value(company, &pivot);
    const hr_pattern *with =
        solve_within(problem, hr_problem_needing(problem, &pivot), &(hr_word){0}, false);
    const hr_pattern *without =
        solve_within(problem, hr_problem_needing(problem, NULL), &pivot, false);
    return hr_pattern_pair(problem->solver->store, HR_CHOICE, with, without);
}

/* Whether the letters are all ordered and at least partly free in their order without being
 * repeatable: the kind of language whose automaton grows exponentially. */
static bool is_shuffled(const hr_problem *problem)
{
    hr_pool *pool = problem->solver->pool;
    HR_EACH (i, &problem->yes) {
        const hr_word *word = &problem->yes.at[i];
        for (size_t at = 1; at < word->count; at++) {
            hr_word swapped = hr_word_edit(pool, word, at, 1, word->at[at - 1]);
            if (word->at[at] == word->at[at - 1] || hr_problem_ask(problem, &swapped))
                continue;
            swapped.at[at - 1] = word->at[at];
            if (hr_problem_ask(problem, &swapped))
                return true;
        }
    }
    return false;
}

static size_t leaves_of(const hr_problem *problem, const hr_pattern *pattern)
{
    return pattern ? hr_unfold(problem->solver->pool, pattern)->leaves : SIZE_MAX;
}

const hr_pattern *hr_solve_choice(hr_problem *problem)
{
    const hr_words *evidence = problem->solver->task->evidence;
    size_t known = evidence->count, count = problem->letters.count;
    struct company company = survey(problem);
    const hr_pattern *pattern = solve_strangers(&company), *automaton = NULL;
    bool ordered = true;
    HR_EACH (i, &problem->letters)
        ordered &= company.alphabet->at[problem->letters.at[i]].ordered;
    if (!pattern && ordered) {
        if (!is_shuffled(problem))
            return NULL;
        automaton = hr_solve_automaton(problem, 3 * count + 4);
        if (leaves_of(problem, automaton) <= count + count / 2)
            return automaton;
    }
    if (!pattern)
        pattern = solve_by_pivot(&company);
    if (!pattern || leaves_of(problem, automaton) < leaves_of(problem, pattern))
        return automaton;
    if (evidence->count == known)
        hr_test_edits(problem, pattern, pattern);
    return pattern;
}
