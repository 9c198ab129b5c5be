/* SPDX-License-Identifier: MIT */
/* Content that does not fall into parts. It is counted by bisection; or learned by the generic
 * learner on words, with a sampled form of Chow's W-method for equivalence queries; or approximated
 * by the smallest 2-testable language with the evidence (García and Vidal), which loses no word. */
#include "base/random.h"
#include "infer/content/problem.h"
#include "learn/words.h"
#include "pattern/from_dfa.h"

/* A repeat that reaches this count, or twice the longest in the evidence, is taken as unbounded. */
enum {
    MANY = 128,
    SEVERAL =
        12, /* in its place for each of a great many children, where no evidence counts them */
    LARGE_ALPHABET = 80,
    MOST_LEAVES = 2000
};

static hr_word repeated(const hr_problem *problem, size_t times)
{
    hr_word word = {HR_ARRAY(problem->solver->pool, uint32_t, times), times, times};
    HR_EACH (i, &word)
        word.at[i] = problem->letters.at[0];
    return word;
}

static bool accepts_count(const hr_problem *problem, size_t times)
{
    hr_word word = repeated(problem, times);
    return hr_problem_ask(problem, &word);
}

/* The accepted count nearest to `refused`, by bisection. */
static size_t last_accepted(const hr_problem *problem, size_t accepted, size_t refused)
{
    while (accepted + 1 != refused && refused + 1 != accepted) {
        size_t middle = (accepted + refused) / 2;
        *(accepts_count(problem, middle) ? &accepted : &refused) = middle;
    }
    return accepted;
}

const hr_pattern *hr_solve_count(hr_problem *problem)
{
    size_t min = problem->yes.at[0].count, max = problem->yes.at[problem->yes.count - 1].count;
    size_t many = max > 2 || problem->solver->alphabet->count < LARGE_ALPHABET ? MANY : SEVERAL;
    many = 2 * max > many ? 2 * max : many;
    min = accepts_count(problem, 0) ? 0 : last_accepted(problem, min, 0);
    if (accepts_count(problem, max + 1))
        max = accepts_count(problem, many) ? HR_UNBOUNDED : last_accepted(problem, max + 1, many);

    /* Counts such as "even" or "none or three" are for the automaton. */
    size_t probes[] = {min + 1, 2 * min, min + 2, max == HR_UNBOUNDED ? min + 3 : max + 2};
    for (size_t i = 0; i < HR_COUNT(probes) && i < problem->solver->task->effort->count_probes;
         i++) {
        hr_word word = repeated(problem, probes[i]);
        if (hr_problem_note(problem, &word) != (probes[i] >= min && probes[i] <= max))
            return NULL;
    }
    HR_EACH (i, &problem->no)
        if (problem->no.at[i].count >= min && problem->no.at[i].count <= max)
            return NULL;
    hr_patterns *store = problem->solver->store;
    return hr_repeat(store, hr_pattern_leaf(store, HR_SYMBOL, problem->letters.at[0]),
                     (uint32_t)min, (uint32_t)max);
}

/* The generic learner numbers letters by their index in problem->letters. */
struct word_oracle {
    const hr_problem *problem;
    hr_word asked;
    /* For the hypothesis under test: */
    hr_pool *pool;
    const hr_dfa *dfa;
    const hr_word *access;
    const hr_word **completions;
    hr_word *candidate;
    hr_random random;
};

static bool accepts_indexes(struct word_oracle *word_oracle, const hr_word *indexes)
{
    const hr_problem *problem = word_oracle->problem;
    word_oracle->asked.count = 0;
    HR_EACH (i, indexes)
        HR_PUSH(problem->solver->pool, &word_oracle->asked, problem->letters.at[indexes->at[i]]);
    return hr_problem_ask(problem, &word_oracle->asked);
}

static void answer(void *user, const hr_word *words, size_t count, bool *accepted)
{
    for (size_t i = 0; i < count; i++)
        accepted[i] = accepts_indexes(user, &words[i]);
}

static bool candidate_fails(struct word_oracle *word_oracle)
{
    return hr_dfa_accepts(word_oracle->dfa, word_oracle->candidate) !=
           accepts_indexes(word_oracle, word_oracle->candidate);
}

static bool evidence_fails(struct word_oracle *word_oracle, const hr_words *words)
{
    HR_EACH (i, words) {
        word_oracle->candidate->count = 0;
        HR_EACH (j, &words->at[i])
            HR_PUSH(word_oracle->pool, word_oracle->candidate,
                    (uint32_t)hr_word_find(&word_oracle->problem->letters, words->at[i].at[j]));
        if (candidate_fails(word_oracle))
            return true;
    }
    return false;
}

static size_t step(const hr_dfa *dfa, size_t state, size_t letter)
{
    return dfa->next[state * dfa->letters + letter];
}

/* Tries the way to `state`, then `middle`, then the way to acceptance from where that leads. If it
 * leads nowhere, tries the ways on from the states that its last letter leads to elsewhere. */
static bool detour_fails(struct word_oracle *word_oracle, size_t state, const hr_word *middle)
{
    const hr_dfa *dfa = word_oracle->dfa;
    hr_word *candidate = word_oracle->candidate;
    candidate->count = 0;
    hr_word_add(word_oracle->pool, candidate, &word_oracle->access[state]);
    hr_word_add(word_oracle->pool, candidate, middle);
    size_t length = candidate->count, end = state;
    HR_EACH (i, middle)
        end = step(dfa, end, middle->at[i]);
    bool dead = !word_oracle->completions[end];
    for (size_t other = 0, tried = 0; other <= dfa->states && tried < 4; other++) {
        size_t from =
            other == 0 ? (dead ? state : end) : step(dfa, other - 1, middle->at[middle->count - 1]);
        if (!word_oracle->completions[from])
            continue;
        candidate->count = length;
        hr_word_add(word_oracle->pool, candidate, word_oracle->completions[from]);
        if (candidate_fails(word_oracle))
            return true;
        if (!dead)
            break;
        tried++;
    }
    return false;
}

/* Every transition and non-transition, alone and followed by each letter. */
static bool transitions_fail(struct word_oracle *word_oracle)
{
    const hr_dfa *dfa = word_oracle->dfa;
    size_t pairs = dfa->states * dfa->letters * dfa->letters;
    size_t affordable = word_oracle->problem->solver->task->effort->transition_pairs;
    for (size_t state = 0; state < dfa->states; state++) {
        for (uint32_t a = 0; word_oracle->completions[state] && a < dfa->letters; a++) {
            uint32_t letters[2] = {a};
            if (detour_fails(word_oracle, state, &(hr_word){letters, 1, 1}))
                return true;
            for (; word_oracle->completions[step(dfa, state, a)] && letters[1] < dfa->letters;
                 letters[1]++)
                if (hr_random_below(&word_oracle->random, pairs) < affordable &&
                    detour_fails(word_oracle, state, &(hr_word){letters, 2, 2}))
                    return true;
        }
    }
    return false;
}

/* The word through each state with every letter twice, which keeps in step any counts that are tied
 * together. */
static bool stutter_fails(struct word_oracle *word_oracle)
{
    for (size_t state = 0; state < word_oracle->dfa->states; state++) {
        const hr_word *halves[] = {&word_oracle->access[state], word_oracle->completions[state]};
        word_oracle->candidate->count = 0;
        for (size_t half = 0; halves[1] && half < 2; half++)
            for (size_t i = 0; i < 2 * halves[half]->count; i++)
                HR_PUSH(word_oracle->pool, word_oracle->candidate, halves[half]->at[i / 2]);
        if (candidate_fails(word_oracle))
            return true;
    }
    return false;
}

/* A random walk among the live states, then a random edit of it, or a piece of it many times. */
static bool walk_fails(struct word_oracle *word_oracle, bool pump)
{
    const hr_dfa *dfa = word_oracle->dfa;
    hr_random *random = &word_oracle->random;
    hr_pool *pool = word_oracle->pool;
    hr_word walk = {0};
    size_t state = 0;
    for (size_t left = hr_random_below(random, 8 * dfa->letters + 8); left > 0; left--) {
        uint32_t letter = (uint32_t)hr_random_below(random, dfa->letters);
        if (word_oracle->completions[step(dfa, state, letter)]) {
            state = step(dfa, state, letter);
            HR_PUSH(pool, &walk, letter);
        }
    }
    hr_word_add(pool, &walk, word_oracle->completions[state]);
    *word_oracle->candidate = hr_word_copy(pool, &walk);
    if (candidate_fails(word_oracle))
        return true;

    size_t from = hr_random_below(random, walk.count + 1);
    size_t to = from + hr_random_below(random, walk.count - from + 1);
    word_oracle->candidate->count = from;
    size_t times = pump && to - from < 4 ? MANY : hr_random_below(random, 4);
    for (size_t i = 0; i < times; i++)
        hr_word_add_range(pool, word_oracle->candidate, &walk, from, to);
    if (times == 1)
        HR_PUSH(pool, word_oracle->candidate, (uint32_t)hr_random_below(random, dfa->letters));
    hr_word_add_range(pool, word_oracle->candidate, &walk, to, walk.count);
    return candidate_fails(word_oracle);
}

static bool refute(void *user, hr_pool *pool, const hr_dfa *dfa, hr_word *counterexample)
{
    struct word_oracle *word_oracle = user;
    const hr_problem *problem = word_oracle->problem;
    word_oracle->pool = pool;
    word_oracle->dfa = dfa;
    word_oracle->candidate = counterexample;
    if (evidence_fails(word_oracle, &problem->yes) || evidence_fails(word_oracle, &problem->no))
        return true;
    word_oracle->access = hr_dfa_access(pool, dfa);
    word_oracle->completions = hr_dfa_completions(pool, dfa);
    word_oracle->random = (hr_random){problem->solver->task->seed, 0};
    if (transitions_fail(word_oracle) || stutter_fails(word_oracle))
        return true;
    const hr_effort *effort = problem->solver->task->effort;
    size_t walks = effort->walks + effort->walks_per_letter * dfa->letters;
    for (size_t i = 0; i < walks; i++)
        if (walk_fails(word_oracle, i % 8 == 7))
            return true;
    return false;
}

static const hr_pattern *letter_at_index(void *user, const hr_pattern *leaf)
{
    const hr_problem *problem = user;
    return hr_pattern_leaf(problem->solver->store, HR_SYMBOL, problem->letters.at[leaf->index]);
}

static const hr_pattern *pattern_of(hr_problem *problem, const hr_dfa *dfa)
{
    hr_patterns *store = problem->solver->store;
    const hr_pattern *pattern = dfa ? hr_pattern_from_dfa(store, dfa, MOST_LEAVES) : NULL;
    return pattern ? hr_pattern_map(store, pattern, letter_at_index, problem) : NULL;
}

static bool all_ordered(const hr_problem *problem)
{
    HR_EACH (i, &problem->letters)
        if (!problem->solver->alphabet->at[problem->letters.at[i]].ordered)
            return false;
    return true;
}

const hr_pattern *hr_solve_automaton(hr_problem *problem, size_t max_states)
{
    if (!all_ordered(problem))
        return NULL;
    /* A language that has outgrown the limit once will do so again. */
    const hr_content_task *task = problem->solver->task;
    uint64_t key = hr_hash_mix(
        hr_hash_mix(hr_word_hash(&problem->before), hr_word_hash(&problem->after)),
        hr_hash_mix(hr_word_hash(&problem->letters), max_states + problem->needs.count));
    if (hr_map_find(task->tested, key))
        return NULL;
    struct word_oracle word_oracle = {.problem = problem};
    hr_word_teacher teacher = {.letters = problem->letters.count,
                               .member = answer,
                               .refute = refute,
                               .user = &word_oracle,
                               .max_states = max_states};
    const hr_pattern *pattern =
        pattern_of(problem, hr_learn_words(problem->solver->pool, &teacher));
    if (!pattern)
        hr_map_add(task->pool, task->tested, key);
    return pattern;
}

/* The words in which each letter follows one that it follows in some accepted word. */
static const hr_dfa *neighbours(const hr_problem *problem)
{
    size_t count = problem->letters.count;
    hr_dfa *dfa = hr_dfa_new(problem->solver->pool, count + 2, count);
    for (size_t i = 0; i < dfa->states * count; i++)
        dfa->next[i] = (uint32_t)count + 1;
    HR_EACH (i, &problem->yes) {
        size_t state = 0;
        HR_EACH (j, &problem->yes.at[i]) {
            size_t letter = hr_word_find(&problem->letters, problem->yes.at[i].at[j]);
            state = dfa->next[state * count + letter] = (uint32_t)letter + 1;
        }
        dfa->accepting[state] = true;
    }
    return hr_dfa_minimise(problem->solver->pool, dfa);
}

const hr_pattern *hr_solve_loosely(hr_problem *problem)
{
    hr_solver *solver = problem->solver;
    hr_patterns *store = solver->store;
    const hr_pattern *pattern = NULL;
    solver->approximate = true;
    if (all_ordered(problem)) {
        /* Accepted words twice over show the loops that the shortest ones lack. */
        for (size_t i = 0, count = problem->yes.count; i < count; i++) {
            hr_word twice = hr_word_copy(solver->pool, &problem->yes.at[i]), doubled = {0};
            hr_word_add(solver->pool, &twice, &problem->yes.at[i]);
            HR_EACH (j, &twice)
                HR_PUSH(solver->pool, &doubled, twice.at[j / 2]);
            hr_problem_note(problem, &twice);
            hr_problem_note(problem, &doubled);
        }
        pattern = pattern_of(problem, neighbours(problem));
    }
    if (pattern)
        return pattern;
    hr_pattern_list parts = {0}, children = {0};
    HR_EACH (i, &problem->letters) {
        uint32_t letter = problem->letters.at[i];
        const hr_pattern *leaf = hr_letter_leaf(store, solver->alphabet, letter);
        if (leaf->kind == HR_SYMBOL)
            HR_PUSH(solver->pool, &children, leaf);
        else
            HR_PUSH(solver->pool, &parts, hr_repeat(store, leaf, 0, 1));
    }
    const hr_pattern *any = hr_pattern_join(store, HR_CHOICE, children.at, children.count);
    HR_PUSH(solver->pool, &parts, hr_repeat(store, any, 0, HR_UNBOUNDED));
    return hr_pattern_join(store, HR_SEQUENCE, parts.at, parts.count);
}
