/* SPDX-License-Identifier: MIT */
#include "learn/words.h"

#include "learn/learner.h"

typedef struct word_task {
    hr_learner_task task;
    const hr_word_teacher *teacher;
    hr_pool *pool;
    hr_ids letters; /* of a whole batch */
    HR_VEC(hr_word) words;
    HR_VEC(bool) accepted;
    hr_dfa *learned;
} word_task;

/* The empty word is the first row, so it has state 0, or else the dead state is the only one. */
static hr_dfa *dense_table(hr_pool *pool, const hr_automaton *automaton)
{
    size_t letters = automaton->shape->count - 1, dead = automaton->outputs.count;
    hr_dfa *dfa = hr_dfa_new(pool, dead + 1, letters);
    for (size_t i = 0; i < dfa->states * letters; i++)
        dfa->next[i] = (uint32_t)dead;
    HR_EACH (state, &automaton->outputs)
        dfa->accepting[state] = automaton->outputs.at[state] != 0;
    size_t live = 0;
    HR_EACH (id, &automaton->layers) {
        hr_layer layer = hr_layers_get(&automaton->layers, id);
        hr_state target = automaton->targets.at[id];
        if (layer.count > 0 && target != HR_DEAD) {
            dfa->next[layer.children[0] * letters + layer.symbol] = target;
            live++;
        }
    }
    if (dead > 0 && live == dead * letters)
        dfa->states--;
    return dfa;
}

static void ask_words(void *user, hr_forest *forest, const hr_tree *trees, size_t count,
                      hr_output *outputs)
{
    word_task *self = user;
    self->letters.count = self->words.count = 0;
    while (self->accepted.count < count)
        HR_PUSH(self->pool, &self->accepted, false);
    for (size_t i = 0; i < count; i++) {
        size_t start = self->letters.count;
        hr_forest_word(forest, trees[i], self->pool, &self->letters);
        size_t length = self->letters.count - start;
        /* If the letters move as they grow, the pool keeps the old copy. */
        HR_PUSH(self->pool, &self->words,
                (hr_word){length ? self->letters.at + start : NULL, length, length});
        self->accepted.at[i] = false;
    }
    self->teacher->member(self->teacher->user, self->words.at, count, self->accepted.at);
    for (size_t i = 0; i < count; i++)
        outputs[i] = self->accepted.at[i];
}

static void refute_words(void *user, hr_pool *pool, hr_forest *forest,
                         const hr_automaton *hypothesis, hr_ids *counterexample)
{
    const hr_word_teacher *teacher = ((word_task *)user)->teacher;
    hr_word word = {0};
    if (teacher->refute(teacher->user, pool, dense_table(pool, hypothesis), &word))
        hr_ids_push(pool, counterexample, hr_forest_add_word(forest, word.at, word.count));
}

static void run_word_task(word_task *self)
{
    self->task = (hr_learner_task){.shape = hr_word_shape(self->pool, NULL, self->teacher->letters),
                                   .teacher = {ask_words, refute_words, NULL, self},
                                   .max_states = self->teacher->max_states};
    self->learned = dense_table(self->pool, hr_learn_automaton(self->pool, &self->task));
}

hr_dfa *hr_learn_words(hr_pool *pool, const hr_word_teacher *teacher)
{
    hr_pool *scratch = hr_pool_new(pool);
    word_task *self = HR_NEW(scratch, word_task);
    *self = (word_task){.teacher = teacher, .pool = scratch};
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        run_word_task(self);
    bool failed = hr_guard_end(&guard) != HR_OK && !self->task.gave_up;
    hr_dfa *dfa = self->learned ? hr_dfa_minimise(pool, self->learned) : NULL;
    hr_pool_free(scratch);
    if (failed)
        hr_raise_again(&error);
    return dfa;
}
