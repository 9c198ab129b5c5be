/* SPDX-License-Identifier: MIT */
/* Classes of letters that can stand for each other in every word: Howar, Steffen and Merten's
 * alphabet abstraction refinement. A word that refutes a class yields a gap that splits it. */
#include "infer/content/problem.h"

/* A word with a hole. */
struct gap {
    hr_word word;
    size_t at;
};

struct classes {
    hr_problem *problem;
    hr_pool *pool;
    const hr_content_alphabet *alphabet;
    struct gap *home;          /* by letter: its shortest accepted word */
    uint32_t *chief;           /* by letter: the one that stands for its class */
    HR_VEC(struct gap) probes; /* each has told two letters apart */
};

static bool fits(const struct classes *classes, const struct gap *gap, size_t removed,
                 uint32_t letter)
{
    hr_word word = hr_word_edit(classes->pool, &gap->word, gap->at, removed, letter);
    return hr_problem_ask(classes->problem, &word);
}

static bool look_alike(const struct classes *classes, uint32_t letter, uint32_t chief)
{
    const hr_content_letter *a = &classes->alphabet->at[letter], *b = &classes->alphabet->at[chief];
    const struct gap *home = &classes->home[chief];
    if (a->ordered != b->ordered || (!a->ordered && a->slot != b->slot) ||
        !fits(classes, home, 1, letter) || !fits(classes, &classes->home[letter], 1, chief))
        return false;
    if (a->ordered) {
        bool twice = fits(classes, home, 0, chief);
        if (fits(classes, home, 0, letter) != twice ||
            fits(classes, &(struct gap){home->word, home->at + 1}, 0, letter) != twice)
            return false;
    }
    HR_EACH (i, &classes->probes)
        if (fits(classes, &classes->probes.at[i], 1, letter) !=
            fits(classes, &classes->probes.at[i], 1, chief))
            return false;
    return true;
}

/* Returns the number of classes. */
static size_t classify(struct classes *classes)
{
    hr_word chiefs = {0};
    HR_EACH (i, &classes->problem->letters) {
        uint32_t letter = classes->problem->letters.at[i];
        size_t found = 0;
        while (found < chiefs.count && !look_alike(classes, letter, chiefs.at[found]))
            found++;
        if (found == chiefs.count)
            HR_PUSH(classes->pool, &chiefs, letter);
        classes->chief[letter] = chiefs.at[found];
    }
    return chiefs.count;
}

/* Gives the smaller problem the word, spelled with chiefs. If that changes the verdict, keeps the
 * gap where it does as a probe, and returns false. */
static bool hand_down(struct classes *classes, hr_problem *smaller, const hr_word *original,
                      bool accepted)
{
    hr_word word = hr_word_copy(classes->pool, original);
    HR_EACH (i, &word)
        word.at[i] = classes->chief[word.at[i]];
    if (hr_problem_note(smaller, &word) == accepted)
        return true;
    HR_EACH (i, &word) {
        word.at[i] = original->at[i];
        if (hr_problem_ask(classes->problem, &word) == accepted) {
            HR_PUSH(classes->pool, &classes->probes, (struct gap){word, i});
            break;
        }
    }
    return false;
}

static const hr_pattern *expand_class(void *user, const hr_pattern *leaf)
{
    const struct classes *classes = user;
    hr_patterns *store = classes->problem->solver->store;
    hr_pattern_list members = {0};
    HR_EACH (i, &classes->problem->letters) {
        uint32_t letter = classes->problem->letters.at[i];
        if (classes->chief[letter] == leaf->index)
            HR_PUSH(classes->pool, &members, hr_letter_leaf(store, classes->alphabet, letter));
    }
    return hr_pattern_join(store, HR_CHOICE, members.at, members.count);
}

/* The problem over chiefs; NULL if every letter is in a class of its own. */
static hr_problem *reduce(struct classes *classes)
{
    const hr_problem *problem = classes->problem;
    while (classify(classes) < problem->letters.count) {
        hr_problem *smaller = hr_problem_needing(problem, NULL);
        smaller->reduced = true;
        bool agrees = true;
        for (size_t i = 0; agrees && i < problem->yes.count; i++)
            agrees = hand_down(classes, smaller, &problem->yes.at[i], true);
        for (size_t i = 0; agrees && i < problem->no.count; i++)
            agrees = hand_down(classes, smaller, &problem->no.at[i], false);
        if (agrees)
            return smaller;
    }
    return NULL;
}

const hr_pattern *hr_solve_classes(hr_problem *problem)
{
    if (problem->reduced)
        return NULL;
    hr_solver *solver = problem->solver;
    struct classes classes = {.problem = problem,
                              .pool = solver->pool,
                              .alphabet = solver->alphabet,
                              .home = HR_ARRAY(solver->pool, struct gap, solver->alphabet->count),
                              .chief = HR_ARRAY(solver->pool, uint32_t, solver->alphabet->count)};
    HR_EACH (i, &problem->letters) {
        uint32_t letter = problem->letters.at[i];
        const hr_word *word = hr_problem_example(problem, letter);
        classes.home[letter] = (struct gap){*word, hr_word_find(word, letter)};
    }
    hr_problem *smaller = reduce(&classes);
    if (!smaller)
        return NULL;
    size_t known = solver->task->evidence->count;
    const hr_pattern *frame = hr_solve(smaller);
    const hr_pattern *pattern = hr_pattern_map(solver->store, frame, expand_class, &classes);
    if (solver->task->evidence->count == known)
        hr_test_edits(problem, pattern, frame);
    return pattern;
}
