/* SPDX-License-Identifier: MIT */
#include "infer/content/problem.h"
#include "testgen/spell.h"

enum {
    MOST_ATTEMPTS = 60,
    MOST_PROBLEMS = 4000, /* in one attempt, beyond one for each letter */
    MOST_QUESTIONS = 3000000,

    MOST_TANGLED_ATTEMPTS = 10
};

/* One attribute, or the text, with its values. */
static const hr_pattern *solve_slot(hr_problem *problem)
{
    hr_solver *solver = problem->solver;
    hr_pattern_list parts = {0};
    HR_EACH (i, &problem->letters) {
        const hr_content_letter *letter = &solver->alphabet->at[problem->letters.at[i]];
        if (letter->ordered || letter->slot != solver->alphabet->at[problem->letters.at[0]].slot)
            return NULL;
        HR_PUSH(solver->pool, &parts,
                hr_letter_leaf(solver->store, solver->alphabet, problem->letters.at[i]));
    }
    if (hr_problem_ask(problem, &(hr_word){0}))
        HR_PUSH(solver->pool, &parts, hr_empty(solver->store));
    return hr_pattern_join(solver->store, HR_CHOICE, parts.at, parts.count);
}

/* (a, b?)? is no product, but it is one without its empty word. */
static const hr_pattern *solve_optional_product(hr_problem *problem)
{
    if (!hr_problem_ask(problem, &(hr_word){0}))
        return NULL;
    hr_problem *filled = hr_problem_needing(problem, &problem->letters);
    HR_EACH (i, &problem->yes)
        hr_problem_note(filled, &problem->yes.at[i]);
    HR_EACH (i, &problem->no)
        hr_problem_note(filled, &problem->no.at[i]);
    hr_problem_prepare(filled);
    const hr_pattern *product = hr_solve_product(filled);
    return product ? hr_repeat(problem->solver->store, product, 0, 1) : NULL;
}

const hr_pattern *hr_solve(hr_problem *problem)
{
    hr_solver *solver = problem->solver;
    hr_problem_prepare(problem);
    const hr_pattern *pattern = solve_slot(problem);
    if (pattern)
        return pattern;
    if (++solver->problems > solver->most_problems || solver->questions > MOST_QUESTIONS)
        return hr_solve_loosely(problem);

    static const hr_pattern *(*const ways[])(hr_problem *) = {
        hr_solve_product, hr_solve_classes, solve_optional_product, hr_solve_choice};
    if (problem->letters.count == 1)
        pattern = hr_solve_count(problem);
    for (size_t i = 0; problem->letters.count > 1 && !pattern && i < HR_COUNT(ways); i++)
        pattern = ways[i](problem);
    if (!pattern)
        pattern = hr_solve_automaton(problem, solver->most_states);
    if (!pattern) {
        pattern = hr_solve_loosely(problem);
        hr_test_edits(problem, pattern, pattern);
    }
    return pattern;
}

static hr_problem *whole_problem(hr_solver *solver)
{
    hr_problem *problem = HR_NEW(solver->pool, hr_problem);
    problem->solver = solver;
    HR_EACH (i, solver->task->evidence) {
        hr_map_add(solver->pool, &solver->known, hr_word_hash(&solver->task->evidence->at[i]));
        hr_problem_note(problem, &solver->task->evidence->at[i]);
    }
    return problem;
}

/* The first word of the evidence that has the verdict and that the pattern misjudges. */
static const hr_word *misjudged(hr_solver *solver, const hr_pattern *pattern, bool verdict)
{
    const hr_content_task *task = solver->task;
    HR_EACH (i, task->evidence) {
        const hr_word *word = &task->evidence->at[i];
        if (task->ask(task->user, word) == verdict &&
            hr_word_matches(solver->store, solver->alphabet, pattern, word) != verdict)
            return word;
    }
    return NULL;
}

/* Solves the content afresh until no test fails. NULL if a pattern has more than `most_leaves`. */
static const hr_pattern *converge(hr_solver *solver, size_t most_attempts, size_t most_leaves)
{
    const hr_words *evidence = solver->task->evidence;
    const hr_pattern *pattern;
    size_t known, attempts = 0;
    do {
        hr_pool_clear(solver->pool);
        solver->store = hr_patterns_new(solver->pool);
        solver->known = (hr_map){0};
        solver->asked = (hr_word){0};
        solver->problems = 0;
        solver->met_tangle = solver->approximate = false;
        known = evidence->count;
        hr_problem *problem = whole_problem(solver);
        pattern = hr_solve(problem);
        if (evidence->count == known && !solver->approximate)
            hr_test_whole(problem, pattern);
        if (hr_unfold(solver->pool, pattern)->leaves > most_leaves)
            return NULL;
    } while (evidence->count > known && !solver->approximate && ++attempts < most_attempts);
    return pattern;
}

/* Some grammars really are tangled, and stay small when that is followed. But validators also have
 * faults in nested interleaves, and a pattern that follows those grows without bound. */
static const hr_pattern *follow_tangles(hr_solver *strict, const hr_solver *lenient,
                                        const hr_pattern *simple)
{
    const hr_content_task *task = lenient->task;
    size_t known = task->evidence->count, leaves = hr_unfold(lenient->pool, simple)->leaves;
    *strict = *lenient;
    strict->pool = hr_pool_new(lenient->pool);
    strict->follows_tangles = true;
    strict->most_problems = 3 * lenient->problems + 40;
    strict->most_states = leaves + 40 < lenient->most_states ? leaves + 40 : lenient->most_states;
    const hr_pattern *exact = converge(strict, MOST_TANGLED_ATTEMPTS, 3 * leaves + 24);
    if (exact && !misjudged(strict, exact, true) && !misjudged(strict, exact, false))
        return exact;
    task->evidence->count = known;
    *task->erratic = true;
    return NULL;
}

const hr_pattern *hr_learn_content(hr_patterns *store, const hr_content_task *task,
                                   const hr_word **doubt)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_solver lenient = {.task = task,
                         .alphabet = task->alphabet,
                         .pool = pool,
                         .most_problems = MOST_PROBLEMS + task->alphabet->count,
                         .most_states = task->effort->content_states};
    hr_solver strict, *solver = &lenient;
    const hr_pattern *pattern = converge(solver, MOST_ATTEMPTS, SIZE_MAX);
    const hr_pattern *exact =
        lenient.met_tangle && !*task->erratic ? follow_tangles(&strict, &lenient, pattern) : NULL;
    if (exact) {
        solver = &strict;
        pattern = exact;
    }
    if (misjudged(solver, pattern, true)) {
        hr_problem *problem = whole_problem(solver);
        hr_problem_prepare(problem);
        pattern = hr_solve_loosely(problem);
    }
    *doubt = misjudged(solver, pattern, false);
    pattern = hr_pattern_map(store, pattern, NULL, NULL);
    hr_pool_free(pool);
    return pattern;
}
