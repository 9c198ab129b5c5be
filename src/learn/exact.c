/* SPDX-License-Identifier: MIT */
/* An automaton as a teacher. */
#include "learn/learner.h"

static void run_target(void *user, hr_forest *forest, const hr_tree *trees, size_t count,
                       hr_output *outputs)
{
    hr_runner *runner = user;
    runner->forest = forest;
    for (size_t i = 0; i < count; i++)
        outputs[i] = hr_ta_output(runner->automaton, hr_ta_run(runner, trees[i]));
}

static void compare_with_target(void *user, hr_pool *pool, hr_forest *forest,
                                const hr_automaton *hypothesis, hr_ids *counterexample)
{
    const hr_runner *runner = user;
    hr_tree tree = hr_ta_difference(hypothesis, runner->automaton, forest, pool);
    if (tree != HR_NO_TREE)
        hr_ids_push(pool, counterexample, tree);
}

hr_tree_teacher hr_exact_teacher(hr_pool *pool, const hr_automaton *target)
{
    hr_runner *runner = HR_NEW(pool, hr_runner);
    /* Equivalent states of the target would only multiply the pairs to compare. */
    *runner = (hr_runner){.pool = pool, .automaton = hr_ta_minimise(pool, target)};
    return (hr_tree_teacher){run_target, compare_with_target, NULL, runner};
}
