/* SPDX-License-Identifier: MIT */
/* The public interface to the generic learner. */
#include "automaton/public.h"
#include "base/host.h"
#include "learn/learner.h"

struct hr_tree_learner {
    hr_pool *pool;
    hr_learner_task task;
};

typedef struct foreign_teacher {
    hr_member_fn *member;
    hr_equivalence_fn *equivalence;
    void *user;
} foreign_teacher;

static hr_tree_learner *publish_learner(const hr_shape *shape)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_tree_learner *learner = HR_NEW(pool, hr_tree_learner);
    *learner = (hr_tree_learner){pool, {.shape = hr_shape_copy(pool, shape)}};
    hr_pool_move(pool, NULL);
    return learner;
}

hr_status hr_tree_learner_new(hr_context *context, const hr_shape *shape, hr_tree_learner **learner)
{
    HR_RETURN_GUARDED(context, *learner = publish_learner(shape));
}

void hr_tree_learner_free(hr_tree_learner *learner)
{
    if (learner)
        hr_pool_free(learner->pool);
}

void hr_tree_learner_set_variant(hr_tree_learner *learner, hr_variant variant)
{
    learner->task.variant = variant;
}

void hr_tree_learner_set_max_states(hr_tree_learner *learner, size_t states)
{
    learner->task.max_states = states;
}

uint64_t hr_tree_learner_queries(const hr_tree_learner *learner)
{
    return learner->task.queries;
}

uint64_t hr_tree_learner_rounds(const hr_tree_learner *learner)
{
    return learner->task.rounds;
}

static void ask_foreign(void *user, hr_forest *forest, const hr_tree *trees, size_t count,
                        hr_output *outputs)
{
    const foreign_teacher *teacher = user;
    hr_status status;
    HR_FOR_HOST(status = teacher->member(teacher->user, forest, trees, count, outputs));
    if (status != HR_OK)
        hr_raise(status, "the teacher gave no answer to a membership query");
}

static void refute_foreign(void *user, hr_pool *pool, hr_forest *forest,
                           const hr_automaton *hypothesis, hr_ids *counterexample)
{
    const foreign_teacher *teacher = user;
    hr_tree tree = HR_NO_TREE;
    hr_status status;
    HR_FOR_HOST(status = teacher->equivalence(teacher->user, forest, hypothesis, &tree));
    if (status != HR_OK)
        hr_raise(status, "the teacher gave no answer to an equivalence query");
    if (tree != HR_NO_TREE) {
        hr_require_tree(forest, tree);
        hr_ids_push(pool, counterexample, tree);
    }
}

static hr_automaton *learn_from(hr_context *context, hr_learner_task *task, hr_tree_teacher teacher)
{
    task->teacher = teacher;
    task->trace = context;
    task->queries = task->rounds = 0;
    hr_pool *pool = hr_pool_new(NULL);
    return hr_ta_publish(hr_ta_trim(pool, hr_learn_automaton(pool, task)));
}

hr_status hr_tree_learner_run(hr_context *context, hr_tree_learner *learner, hr_member_fn *member,
                              hr_equivalence_fn *equivalence, void *user, hr_automaton **learned)
{
    foreign_teacher foreign = {member, equivalence, user};
    hr_tree_teacher teacher = {ask_foreign, refute_foreign, NULL, &foreign};
    HR_RETURN_GUARDED(context, *learned = learn_from(context, &learner->task, teacher));
}

static hr_automaton *learn_target(hr_context *context, hr_learner_task *task,
                                  const hr_automaton *target)
{
    hr_require_shape(task->shape, target->shape);
    return learn_from(context, task, hr_exact_teacher(hr_pool_new(NULL), target));
}

hr_status hr_tree_learner_run_on(hr_context *context, hr_tree_learner *learner,
                                 const hr_automaton *target, hr_automaton **learned)
{
    HR_RETURN_GUARDED(context, *learned = learn_target(context, &learner->task, target));
}
