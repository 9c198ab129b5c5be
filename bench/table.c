/* SPDX-License-Identifier: MIT */
/* Queries and time of the generic learner against the size of a random target, for both variants.
 * Usage: bench/table [TARGETS-PER-LINE] */
#include "base/random.h"
#include "learn/learner.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct family {
    const char *name;
    hr_shape *(*shape)(hr_pool *pool);
    unsigned dead_percent; /* of the transitions */
    size_t sizes[4];
} family;

typedef struct cost {
    double queries, rounds, seconds;
} cost;

static hr_shape *binary_trees(hr_pool *pool)
{
    return hr_ranked_shape(pool, (hr_symbol[]){{"a", 0}, {"b", 0}, {"g", 1}, {"f", 2}}, 4);
}

static hr_shape *words(hr_pool *pool)
{
    return hr_word_shape(pool, NULL, 10);
}

static const hr_symbol unordered[] = {{"a", 0}, {"b", 0}, {"n", HR_ANY_ARITY}};

static hr_shape *sets(hr_pool *pool)
{
    return hr_unordered_shape(pool, unordered, HR_COUNT(unordered), 1);
}

static hr_shape *counting(hr_pool *pool)
{
    return hr_unordered_shape(pool, unordered, HR_COUNT(unordered), 2);
}

static const family families[] = {
    {"a:0 b:0 g:1 f:2", binary_trees, 0, {10, 30, 100}},
    {"the same, 80% dead", binary_trees, 80, {10, 30, 100}},
    {"words, 10 letters", words, 0, {10, 100, 300}},
    {"sets", sets, 0, {4, 8}},
    {"counting to 2", counting, 0, {3, 5}},
};

/* Targets are drawn until one is minimal, so that it has the size asked for. */
static const hr_automaton *random_target(hr_pool *pool, const family *kind, size_t states,
                                         hr_random *random)
{
    for (;;) {
        hr_pool_clear(pool);
        hr_automaton *target = hr_ta_new(pool, kind->shape(pool));
        for (size_t i = 0; i < states; i++)
            hr_ta_add_state(target, hr_random_percent(random, 50));
        hr_layer_walk walk = {.shape = target->shape, .pool = pool};
        for (size_t n = 0; n <= states; n++)
            for (hr_walk_layers(&walk, n); hr_next_layer(&walk);)
                if (n == 0 || !hr_random_percent(random, kind->dead_percent))
                    hr_ta_set(target, walk.layer, (hr_state)hr_random_below(random, states));
        if (hr_ta_minimise(pool, target)->outputs.count == states)
            return target;
    }
}

/* Adds to the total, and returns the queries of this run. */
static double measure(hr_pool *pool, const hr_automaton *target, hr_variant variant, cost *total)
{
    clock_t start = clock();
    hr_learner_task task = {
        .shape = target->shape, .teacher = hr_exact_teacher(pool, target), .variant = variant};
    const hr_automaton *learned = hr_learn_automaton(pool, &task);
    total->seconds += (double)(clock() - start) / CLOCKS_PER_SEC;
    total->queries += (double)task.queries;
    total->rounds += (double)task.rounds;
    if (hr_ta_size(learned, pool) != hr_ta_size(target, pool) ||
        hr_ta_difference(learned, target, hr_forest_make(pool, target->shape), pool) != HR_NO_TREE)
        hr_raise(HR_ERR_TEACHER, "a learned automaton is wrong or not minimal");
    return (double)task.queries;
}

static void print_line(hr_pool *pool, const family *kind, size_t states, unsigned targets)
{
    cost frugal = {0}, paper = {0};
    double worst = 0;
    for (unsigned seed = 1; seed <= targets; seed++) {
        const hr_automaton *target = random_target(pool, kind, states, &(hr_random){seed, 0});
        double ratio = measure(pool, target, HR_VARIANT_FRUGAL, &frugal);
        ratio /= measure(pool, target, HR_VARIANT_PAPER, &paper);
        worst = ratio > worst ? ratio : worst;
    }
    printf("| %s | %zu | %.0f | %.0f | %.2f | %.2f | %.1f | %.1f | %.3f | %.3f |\n", kind->name,
           states, frugal.queries / targets, paper.queries / targets,
           frugal.queries / paper.queries, worst, frugal.rounds / targets, paper.rounds / targets,
           frugal.seconds / targets, paper.seconds / targets);
    fflush(stdout);
}

static void print_table(hr_pool *pool, unsigned targets)
{
    printf("Means of %u random targets; seconds of CPU time, the exact teacher's included.\n\n"
           "| shape | live states | frugal queries | paper queries | ratio | worst ratio | frugal "
           "rounds "
           "| paper rounds | frugal s | paper s |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n",
           targets);
    for (size_t i = 0; i < HR_COUNT(families); i++)
        for (const size_t *states = families[i].sizes; *states; states++)
            print_line(pool, &families[i], *states, targets);
}

int main(int argc, char **argv)
{
    const long targets = argc > 1 ? strtol(argv[1], NULL, 10) : 5;
    if (argc > 2 || targets < 1 || targets > 1000) {
        fputs("usage: table [TARGETS-PER-LINE]\n", stderr);
        return 2;
    }
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        print_table(hr_pool_new(NULL), (unsigned)targets);
    if (hr_guard_end(&guard) == HR_OK)
        return 0;
    fprintf(stderr, "table: %s\n", error.message);
    return 1;
}
