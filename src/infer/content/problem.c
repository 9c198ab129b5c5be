/* SPDX-License-Identifier: MIT */
#include "infer/content/problem.h"

#include "base/hash.h"

#include <assert.h>

static bool has_any(const hr_word *word, const hr_word *letters)
{
    HR_EACH (i, word)
        if (hr_word_has(letters, word->at[i]))
            return true;
    return false;
}

hr_problem *hr_problem_part(const hr_problem *whole, const hr_word *before, const hr_word *after)
{
    hr_pool *pool = whole->solver->pool;
    hr_problem *part = HR_NEW(pool, hr_problem);
    part->solver = whole->solver;
    hr_word_add(pool, &part->before, &whole->before);
    hr_word_add(pool, &part->before, before);
    hr_word_add(pool, &part->after, after);
    hr_word_add(pool, &part->after, &whole->after);
    HR_EACH (i, &whole->needs)
        if (!has_any(before, &whole->needs.at[i]) && !has_any(after, &whole->needs.at[i]))
            HR_PUSH(pool, &part->needs, whole->needs.at[i]);
    return part;
}

hr_problem *hr_problem_needing(const hr_problem *whole, const hr_word *letters)
{
    hr_pool *pool = whole->solver->pool;
    hr_problem *part = hr_problem_part(whole, &(hr_word){0}, &(hr_word){0});
    if (letters)
        HR_PUSH(pool, &part->needs, hr_word_copy(pool, letters));
    return part;
}

/* The whole content for the word, in the solver's room; NULL if no element can have it. */
static const hr_word *embed(const hr_problem *problem, const hr_word *word)
{
    hr_solver *solver = problem->solver;
    solver->asked.count = 0;
    hr_word_add(solver->pool, &solver->asked, &problem->before);
    hr_word_add(solver->pool, &solver->asked, word);
    hr_word_add(solver->pool, &solver->asked, &problem->after);
    return hr_word_normalise(solver->alphabet, &solver->asked) ? &solver->asked : NULL;
}

bool hr_problem_ask(const hr_problem *problem, const hr_word *word)
{
    HR_EACH (i, &problem->needs)
        if (!has_any(word, &problem->needs.at[i]))
            return false;
    const hr_content_task *task = problem->solver->task;
    const hr_word *whole = embed(problem, word);
    problem->solver->questions++;
    return whole && task->ask(task->user, whole);
}

bool hr_problem_note(hr_problem *problem, const hr_word *word)
{
    hr_pool *pool = problem->solver->pool;
    hr_word normal = hr_word_copy(pool, word);
    if (!hr_word_normalise(problem->solver->alphabet, &normal))
        return false;
    bool accepted = hr_problem_ask(problem, &normal);
    hr_words *list = accepted ? &problem->yes : &problem->no;
    if (hr_map_add(pool, &problem->seen, hr_word_hash(&normal)))
        HR_PUSH(pool, list, normal);
    return accepted;
}

void hr_problem_remember(const hr_problem *problem, const hr_word *word)
{
    hr_solver *solver = problem->solver;
    const hr_content_task *task = solver->task;
    const hr_word *whole = embed(problem, word);
    if (whole && hr_map_add(solver->pool, &solver->known, hr_word_hash(whole)))
        HR_PUSH(task->pool, task->evidence, hr_word_copy(task->pool, whole));
}

bool hr_problem_check(const hr_problem *problem, const hr_pattern *pattern, const hr_word *word)
{
    hr_solver *solver = problem->solver;
    bool accepted = hr_problem_ask(problem, word);
    if (hr_word_matches(solver->store, solver->alphabet, pattern, word) == accepted)
        return true;
    hr_word small = *word;
    for (size_t run = (small.count + 1) / 2; run > 0; run = run > 2 ? (run + 1) / 2 : run - 1) {
        for (size_t at = 0; at + run <= small.count;) {
            hr_word shorter = hr_word_edit(solver->pool, &small, at, run, HR_NO_LETTER);
            if (hr_word_matches(solver->store, solver->alphabet, pattern, &shorter) != accepted &&
                hr_problem_ask(problem, &shorter) == accepted)
                small = shorter;
            else
                at += run > 2 ? run : 1;
        }
    }
    hr_problem_remember(problem, &small);
    return false;
}

void hr_problem_prepare(hr_problem *problem)
{
    hr_solver *solver = problem->solver;
    bool *used = HR_ARRAY(solver->pool, bool, solver->alphabet->count);
    HR_EACH (i, &problem->yes)
        HR_EACH (j, &problem->yes.at[i])
            used[problem->yes.at[i].at[j]] = true;
    problem->letters = (hr_word){0};
    HR_EACH (letter, solver->alphabet)
        if (used[letter])
            HR_PUSH(solver->pool, &problem->letters, (uint32_t)letter);

    size_t kept = 0;
    HR_EACH (i, &problem->no) {
        bool relevant = true;
        HR_EACH (j, &problem->no.at[i])
            relevant &= used[problem->no.at[i].at[j]];
        if (relevant)
            problem->no.at[kept++] = problem->no.at[i];
    }
    problem->no.count = kept;
    hr_words_sort(&problem->yes);
    hr_words_sort(&problem->no);
}

const hr_word *hr_problem_example(const hr_problem *problem, uint32_t letter)
{
    assert(problem->yes.count > 0);
    size_t i = 0;
    while (i + 1 < problem->yes.count && !hr_word_has(&problem->yes.at[i], letter))
        i++;
    return &problem->yes.at[i];
}
