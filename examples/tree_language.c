/* SPDX-License-Identifier: MIT */
/* Learns a tree language that has nothing to do with XML: the arithmetic expressions whose value is
 * a multiple of 5. The teacher is a calculator, and the automaton is printed in Timbuk format.
 *
 *     cc tree_language.c $(pkg-config --cflags --libs libhedgerow) */
#include <hedgerow/automaton.h>

#include <stdio.h>

enum {
    ONE,
    PLUS,
    TIMES
};

static const hr_symbol symbols[] = {{"one", 0}, {"plus", 2}, {"times", 2}};

static unsigned calculate(const hr_forest *forest, hr_tree tree)
{
    if (hr_tree_symbol(forest, tree) == ONE)
        return 1;
    unsigned left = calculate(forest, hr_tree_child(forest, tree, 0));
    unsigned right = calculate(forest, hr_tree_child(forest, tree, 1));
    return (hr_tree_symbol(forest, tree) == PLUS ? left + right : left * right) % 5;
}

static hr_status member(void *user, hr_forest *forest, const hr_tree *trees, size_t count,
                        hr_output *outputs)
{
    (void)user;
    for (size_t i = 0; i < count; i++)
        outputs[i] = calculate(forest, trees[i]) == 0;
    return HR_OK;
}

/* A calculator cannot judge an automaton, so tests stand in: the sums and products of the first
 * few expressions, which are themselves such sums and products. */
static hr_status test(void *context, hr_forest *forest, const hr_automaton *hypothesis,
                      hr_tree *counterexample)
{
    hr_tree trees[1 + 2 * 30 * 30];
    hr_status status = hr_tree_new(context, forest, ONE, NULL, 0, &trees[0]);
    for (size_t i = 0; i + 1 < sizeof trees / sizeof *trees && status == HR_OK; i++) {
        hr_tree operands[] = {trees[i / 60], trees[i / 2 % 30]};
        hr_output guess = 0;
        status = hr_tree_new(context, forest, i % 2 ? TIMES : PLUS, operands, 2, &trees[i + 1]);
        if (status == HR_OK)
            status = hr_automaton_run(context, hypothesis, forest, trees[i + 1], &guess);
        if (status == HR_OK && guess != (calculate(forest, trees[i + 1]) == 0)) {
            *counterexample = trees[i + 1];
            break;
        }
    }
    return status;
}

int main(void)
{
    hr_context *context = hr_context_new();
    if (!context)
        return 1;
    hr_shape *shape = NULL;
    hr_tree_learner *learner = NULL;
    hr_automaton *automaton = NULL;
    bool failed = hr_shape_new_ranked(context, symbols, 3, &shape) ||
                  hr_tree_learner_new(context, shape, &learner) ||
                  hr_tree_learner_run(context, learner, member, test, context, &automaton) ||
                  hr_automaton_save_timbuk(context, automaton, "-");
    if (failed)
        fprintf(stderr, "%s\n", hr_error_message(context));
    else
        fprintf(stderr, "%zu states from %llu queries\n", hr_automaton_state_count(automaton),
                (unsigned long long)hr_tree_learner_queries(learner));
    hr_automaton_free(automaton);
    hr_tree_learner_free(learner);
    hr_shape_free(shape);
    hr_context_free(context);
    return failed;
}
