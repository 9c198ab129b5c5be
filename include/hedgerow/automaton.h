/* SPDX-License-Identifier: MIT */
/* Tree automata of any shape, and learning them from queries. Nothing here involves XML.
 *
 * Each object keeps its own copy of its shape, so they may be freed in any order. One thread uses
 * a forest at a time; any number may read a shape or an automaton. On failure, an output argument
 * is left as it was. */
#ifndef HEDGEROW_AUTOMATON_H
#define HEDGEROW_AUTOMATON_H

#include <hedgerow/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Shapes: the symbols, numbered from 0, and what their children look like ---- */

typedef struct hr_shape hr_shape;

/* The most children of a ranked symbol, and the highest bound for counting. */
#define HR_MAX_ARITY 255
#define HR_ANY_ARITY UINT32_MAX

typedef struct hr_symbol {
    const char *name;
    uint32_t arity;
} hr_symbol;

/* Trees in which each symbol has `arity` children, in order. */
HR_API hr_status hr_shape_new_ranked(hr_context *context, const hr_symbol *symbols, size_t count,
                                     hr_shape **shape);
/* Trees whose children form a set: order and duplicates collapse. An arity is 0 or HR_ANY_ARITY. */
HR_API hr_status hr_shape_new_sets(hr_context *context, const hr_symbol *symbols, size_t count,
                                   hr_shape **shape);
/* The same, but equal children are counted, up to `bound`. */
HR_API hr_status hr_shape_new_counting(hr_context *context, const hr_symbol *symbols, size_t count,
                                       size_t bound, hr_shape **shape);
/* Words. Symbol `count` is the empty word, and each other appends its letter to its one child. */
HR_API hr_status hr_shape_new_words(hr_context *context, const char *const *letters, size_t count,
                                    hr_shape **shape);
HR_API void hr_shape_free(hr_shape *shape);
HR_API size_t hr_shape_symbol_count(const hr_shape *shape);
/* NULL if there is no such symbol. */
HR_API const hr_symbol *hr_shape_symbol(const hr_shape *shape, size_t symbol);

/* ---- Trees: numbers in a forest, which holds each tree once, after its children ---- */

typedef struct hr_forest hr_forest;
typedef uint32_t hr_tree;

#define HR_NO_TREE UINT32_MAX

HR_API hr_status hr_forest_new(hr_context *context, const hr_shape *shape, hr_forest **forest);
HR_API void hr_forest_free(hr_forest *forest);
HR_API hr_status hr_tree_new(hr_context *context, hr_forest *forest, size_t symbol,
                             const hr_tree *children, size_t count, hr_tree *tree);
/* These need a tree of the forest, and an index below the number of its children. */
HR_API size_t hr_tree_symbol(const hr_forest *forest, hr_tree tree);
HR_API size_t hr_tree_child_count(const hr_forest *forest, hr_tree tree);
HR_API hr_tree hr_tree_child(const hr_forest *forest, hr_tree tree, size_t index);
/* The number of nodes, or UINT32_MAX if there are more. */
HR_API size_t hr_tree_size(const hr_forest *forest, hr_tree tree);
/* Writes the tree for people, as f(a,b), f{a,b} or a word, cut short to fit `size` bytes. */
HR_API hr_status hr_tree_format(hr_context *context, const hr_forest *forest, hr_tree tree,
                                char *buffer, size_t size);

/* ---- Automata: deterministic and bottom-up, with an output for each state ---- */

typedef struct hr_automaton hr_automaton;
typedef uint32_t hr_state;
/* A member of any finite set. For a language, 1 is accept and 0 is reject. */
typedef uint32_t hr_output;

/* Where every transition leads that was not set. Its output is 0, and nothing leads out of it. */
#define HR_DEAD UINT32_MAX

/* An automaton with `count` states, numbered from 0, and no transitions yet. */
HR_API hr_status hr_automaton_new(hr_context *context, const hr_shape *shape,
                                  const hr_output *outputs, size_t count, hr_automaton **automaton);
HR_API hr_status hr_automaton_set_transition(hr_context *context, hr_automaton *automaton,
                                             size_t symbol, const hr_state *children, size_t count,
                                             hr_state target);
HR_API void hr_automaton_free(hr_automaton *automaton);

/* Belongs to the automaton. */
HR_API const hr_shape *hr_automaton_shape(const hr_automaton *automaton);
/* The number of states without HR_DEAD. */
HR_API size_t hr_automaton_state_count(const hr_automaton *automaton);
/* The number of states of the complete automaton: with HR_DEAD, if a transition leads there. */
HR_API hr_status hr_automaton_size(hr_context *context, const hr_automaton *automaton,
                                   size_t *size);
/* 0 if there is no such state. */
HR_API hr_output hr_automaton_output(const hr_automaton *automaton, hr_state state);
/* Where one transition leads. */
HR_API hr_status hr_automaton_step(hr_context *context, const hr_automaton *automaton,
                                   size_t symbol, const hr_state *children, size_t count,
                                   hr_state *target);
/* The tree's output. */
HR_API hr_status hr_automaton_run(hr_context *context, const hr_automaton *automaton,
                                  hr_forest *forest, hr_tree tree, hr_output *output);

/* Without the states that no tree reaches, and with HR_DEAD for those that lead only to 0. */
HR_API hr_status hr_automaton_trim(hr_context *context, const hr_automaton *automaton,
                                   hr_automaton **trimmed);
HR_API hr_status hr_automaton_minimise(hr_context *context, const hr_automaton *automaton,
                                       hr_automaton **minimal);

typedef hr_output hr_combine_fn(void *user, hr_output a, hr_output b);

/* The automaton whose output is `combine` of the two outputs. The shapes must be equal. */
HR_API hr_status hr_automaton_product(hr_context *context, const hr_automaton *a,
                                      const hr_automaton *b, hr_combine_fn *combine, void *user,
                                      hr_automaton **product);
/* Adds to the forest a tree with the fewest nodes on which the outputs differ. The counterexample
 * is HR_NO_TREE if the automata are equivalent. The shapes must be equal. */
HR_API hr_status hr_automaton_compare(hr_context *context, const hr_automaton *a,
                                      const hr_automaton *b, hr_forest *forest,
                                      hr_tree *counterexample);

/* Reads a Timbuk file, determinising it if need be. Final states have the output 1. */
HR_API hr_status hr_automaton_load_timbuk(hr_context *context, const char *path,
                                          hr_automaton **automaton);
/* The automaton must be on ranked trees, with the outputs 0 and 1. */
HR_API hr_status hr_automaton_save_timbuk(hr_context *context, const hr_automaton *automaton,
                                          const char *path);

/* ---- Learning ---- */

typedef struct hr_tree_learner hr_tree_learner;

typedef enum hr_variant {
    HR_VARIANT_FRUGAL, /* a discrimination tree, and binary search in counterexamples */
    HR_VARIANT_PAPER   /* the full observation table */
} hr_variant;

/* A teacher is two functions. If one returns anything but HR_OK, learning ends with that status.
 * They must not keep the numbers of trees from one call to the next. */

/* Gives the output of each tree. No tree is asked about twice. */
typedef hr_status hr_member_fn(void *user, hr_forest *forest, const hr_tree *trees, size_t count,
                               hr_output *outputs);
/* Adds to the forest a tree on which the hypothesis is wrong, or leaves `counterexample` at
 * HR_NO_TREE to accept the hypothesis, which lasts for this call. */
typedef hr_status hr_equivalence_fn(void *user, hr_forest *forest, const hr_automaton *hypothesis,
                                    hr_tree *counterexample);

HR_API hr_status hr_tree_learner_new(hr_context *context, const hr_shape *shape,
                                     hr_tree_learner **learner);
HR_API void hr_tree_learner_free(hr_tree_learner *learner);
/* The default is HR_VARIANT_FRUGAL. */
HR_API void hr_tree_learner_set_variant(hr_tree_learner *learner, hr_variant variant);
/* Learning ends with HR_ERR_LIMIT if it needs more states. The default, 0, sets no bound. */
HR_API void hr_tree_learner_set_max_states(hr_tree_learner *learner, size_t states);

/* Learns the minimal automaton that the teacher accepts. Tables, defects, hypotheses and
 * counterexamples are logged at HR_LOG_TRACE. HR_ERR_TEACHER means that the teacher gave a
 * counterexample on which its own answer agrees with the hypothesis. */
HR_API hr_status hr_tree_learner_run(hr_context *context, hr_tree_learner *learner,
                                     hr_member_fn *member, hr_equivalence_fn *equivalence,
                                     void *user, hr_automaton **learned);
/* The same, with an automaton of the learner's shape as the teacher. */
HR_API hr_status hr_tree_learner_run_on(hr_context *context, hr_tree_learner *learner,
                                        const hr_automaton *target, hr_automaton **learned);
/* How many membership queries and equivalence queries the last run asked. */
HR_API uint64_t hr_tree_learner_queries(const hr_tree_learner *learner);
HR_API uint64_t hr_tree_learner_rounds(const hr_tree_learner *learner);

#ifdef __cplusplus
}
#endif

#endif
