/* SPDX-License-Identifier: MIT */
/* A part of a rule's content, and the ways to learn one.
 *
 * Each way asks what it needs, hands smaller problems to hr_solve, and returns a pattern that
 * agrees with the problem's evidence, or NULL if it does not apply. A test that fails adds to the
 * rule's evidence, and then the whole content is solved again, mostly from remembered answers. */
#ifndef HR_INFER_CONTENT_PROBLEM_H
#define HR_INFER_CONTENT_PROBLEM_H

#include "infer/content/content.h"

typedef struct hr_solver {
    const hr_content_task *task;
    const hr_content_alphabet *alphabet;
    hr_pool *pool; /* lasts for one attempt at the whole content */
    hr_patterns *store;
    hr_map known;    /* the hashes of the rule's evidence */
    hr_word asked;   /* room for the word being asked */
    size_t problems; /* how many this attempt has met */
    size_t most_problems, most_states;
    size_t questions; /* in all attempts, those with a known answer too */
    /* A tangle is a word that is rejected only for how it weaves independent groups together,
     * though any two of them may come in that order. */
    bool follows_tangles; /* by merging the groups; otherwise they are passed over */
    bool met_tangle;
    bool approximate; /* some part was solved loosely, so more evidence will not help */
} hr_solver;

typedef struct hr_problem {
    hr_solver *solver;
    hr_word before, after; /* the rest of the content, which every query repeats */
    hr_words needs;        /* a word counts only if it has a letter of each of these */
    hr_words yes, no;      /* the evidence, as normal words */
    hr_map seen;           /* the hashes of those */
    hr_word letters;       /* those in `yes`, in order; hr_solve sets it */
    bool reduced;          /* no two of its letters are interchangeable */
} hr_problem;

/* A problem without evidence, about the words that fit between `before` and `after`. */
hr_problem *hr_problem_part(const hr_problem *whole, const hr_word *before, const hr_word *after);
/* The same for the words that have one of `letters`; with NULL, for all words. */
hr_problem *hr_problem_needing(const hr_problem *whole, const hr_word *letters);

bool hr_problem_ask(const hr_problem *problem, const hr_word *word);
/* Asks, and keeps the word as evidence for this attempt. */
bool hr_problem_note(hr_problem *problem, const hr_word *word);
/* Keeps the word as evidence for all later attempts. */
void hr_problem_remember(const hr_problem *problem, const hr_word *word);
/* Whether the pattern judges the word rightly. If not, shrinks the word and remembers it. */
bool hr_problem_check(const hr_problem *problem, const hr_pattern *pattern, const hr_word *word);
/* Sets `letters`, sorts the evidence, and drops what has other letters. */
void hr_problem_prepare(hr_problem *problem);
/* The shortest accepted word with the letter. */
const hr_word *hr_problem_example(const hr_problem *problem, uint32_t letter);

const hr_pattern *hr_solve(hr_problem *problem);

/* As independent groups of letters, in sequence or interleaved. */
const hr_pattern *hr_solve_product(hr_problem *problem);
/* With one letter standing for each class of interchangeable ones. */
const hr_pattern *hr_solve_classes(hr_problem *problem);
/* As alternatives: of letters that never meet, or by the presence or value of one. */
const hr_pattern *hr_solve_choice(hr_problem *problem);
/* As one ordered letter, repeated between two bounds. */
const hr_pattern *hr_solve_count(hr_problem *problem);
/* As an automaton on ordered letters. */
const hr_pattern *hr_solve_automaton(hr_problem *problem, size_t max_states);
/* As a simple language that has all the accepted words, whatever else it has. Never NULL. */
const hr_pattern *hr_solve_loosely(hr_problem *problem);

/* Tests that the parts of a product are independent. */
void hr_test_product(const hr_problem *problem, const hr_pattern *pattern);
/* Tests every letter at every position of the shortest words through `frame`'s leaves. */
void hr_test_edits(const hr_problem *problem, const hr_pattern *pattern, const hr_pattern *frame);

/* Tests random words with an edit or two, where the children are few enough for that to pay. */
void hr_test_whole(const hr_problem *problem, const hr_pattern *pattern);

#endif
