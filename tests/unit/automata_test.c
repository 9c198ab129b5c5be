/* SPDX-License-Identifier: MIT */
/* Automata of every shape, and both variants of the learner, against naive algorithms. */
#include "base/map.h"
#include "learn/learner.h"
#include "naive_automata.h"
#include "pool_test.h"

#include <string.h>

typedef enum shape_name {
    RANKED,
    WORDS,
    SETS,
    COUNTING,
    SHAPES
} shape_name;

/* What keeps the naive algorithms quick: the states of one automaton, and of each of two. */
static const size_t most_states[SHAPES] = {7, 12, 5, 4}, most_paired[SHAPES] = {3, 6, 2, 2};

static void free_context(void *context)
{
    hr_context_free(context);
}

static world world_of(hr_pool *pool, const hr_shape *shape, size_t bound)
{
    hr_context *context = hr_context_new();
    hr_pool_defer(pool, free_context, context);
    return (world){pool, context, shape, bound};
}

/* Clears the pool first. */
static world new_world(hr_pool *pool, shape_name name)
{
    static const hr_symbol ranked[] = {{"a", 0}, {"b", 0}, {"g", 1}, {"f", 2}, {"h", 3}};
    static const hr_symbol unordered[] = {{"a", 0}, {"n", HR_ANY_ARITY}, {"m", HR_ANY_ARITY}};
    hr_pool_clear(pool);
    world in = world_of(pool, NULL, name == COUNTING ? 2 : 1);
    hr_shape *shape = NULL;
    hr_status status = name == RANKED ? hr_shape_new_ranked(in.context, ranked, 5, &shape)
                       : name == WORDS
                           ? hr_shape_new_words(in.context, (const char *[]){"a", "b"}, 2, &shape)
                       : name == SETS ? hr_shape_new_sets(in.context, unordered, 3, &shape)
                                      : hr_shape_new_counting(in.context, unordered, 2, 2, &shape);
    assert_int_equal(status, HR_OK);
    in.shape = hr_shape_copy(pool, shape);
    hr_shape_free(shape);
    return in;
}

static hr_automaton *some_automaton(const world *in, hr_random *random, size_t most)
{
    size_t states = 1 + hr_random_below(random, most), outputs = 2 + hr_random_below(random, 2);
    return random_automaton(in, random, states, outputs, hr_random_percent(random, 50) ? 0 : 45);
}

static size_t size_of(const world *in, const hr_automaton *automaton)
{
    size_t size = 0;
    assert_int_equal(hr_automaton_size(in->context, automaton, &size), HR_OK);
    return size;
}

static hr_output output_of(const world *in, const hr_automaton *automaton, hr_forest *forest,
                           hr_tree tree)
{
    hr_output output = 0;
    assert_int_equal(hr_automaton_run(in->context, automaton, forest, tree, &output), HR_OK);
    return output;
}

static hr_tree tree_of(const world *in, hr_forest *forest, size_t symbol, const hr_tree *children,
                       size_t count)
{
    hr_tree tree = HR_NO_TREE;
    assert_int_equal(hr_tree_new(in->context, forest, symbol, children, count, &tree), HR_OK);
    return tree;
}

/* A tree whose nodes are built on earlier ones, so that many are shared. */
static hr_tree random_tree(const world *in, hr_forest *forest, hr_random *random)
{
    hr_tree trees[6], children[3];
    for (size_t made = 0; made < HR_COUNT(trees);) {
        size_t symbol = hr_random_below(random, in->shape->count);
        size_t arity = in->shape->symbols[symbol].arity;
        size_t count = arity == HR_ANY_ARITY ? hr_random_below(random, 4) : arity;
        if (made == 0 && count > 0)
            continue;
        for (size_t i = 0; i < count; i++)
            children[i] = trees[made - 1 - hr_random_below(random, i ? made : 1)];
        trees[made++] = tree_of(in, forest, symbol, children, count);
    }
    return trees[HR_COUNT(trees) - 1];
}

static void trims_and_minimises(hr_pool *pool)
{
    for (uint64_t seed = 0; seed < 400; seed++) {
        world in = new_world(pool, seed % SHAPES);
        hr_automaton *given =
            some_automaton(&in, &(hr_random){seed, 0}, most_states[seed % SHAPES]);
        hr_automaton *trimmed = NULL, *minimal = NULL;
        assert_int_equal(hr_automaton_trim(in.context, given, &trimmed), HR_OK);
        assert_int_equal(hr_automaton_minimise(in.context, given, &minimal), HR_OK);
        assert_int_equal(naive_difference(&in, given, kept(&in, trimmed)), 0);
        assert_int_equal(naive_difference(&in, given, kept(&in, minimal)), 0);
        assert_int_equal(size_of(&in, minimal), naive_size(&in, given));
        assert_in_range(size_of(&in, trimmed), size_of(&in, minimal), size_of(&in, given));
    }
}

static void trims_what_is_unreachable_or_dead(hr_pool *pool)
{
    world in = new_world(pool, WORDS);
    hr_automaton *given = NULL, *trimmed = NULL;
    hr_automaton_new(in.context, in.shape, (hr_output[]){1, 1, 0, 1}, 4, &given);
    hr_automaton_set_transition(in.context, kept(&in, given), 2, NULL, 0, 0);
    hr_automaton_set_transition(in.context, given, 0, (hr_state[]){0}, 1, 1);
    hr_automaton_set_transition(in.context, given, 1, (hr_state[]){0}, 1, 2);
    hr_automaton_set_transition(in.context, given, 0, (hr_state[]){3}, 1, 0);
    assert_int_equal(hr_automaton_trim(in.context, given, &trimmed), HR_OK);
    assert_int_equal(hr_automaton_state_count(kept(&in, trimmed)), 2);
    assert_int_equal(size_of(&in, trimmed), 3);
}

static hr_output are_equal(void *user, hr_output a, hr_output b)
{
    (void)user;
    return a == b;
}

static hr_output sum_of(void *user, hr_output a, hr_output b)
{
    (void)user;
    return a + b;
}

static void multiplies_and_compares(hr_pool *pool)
{
    for (uint64_t seed = 0; seed < 240; seed++) {
        world in = new_world(pool, seed % SHAPES);
        hr_random random = {seed, 0};
        hr_automaton *a = some_automaton(&in, &random, most_paired[seed % SHAPES]);
        hr_automaton *b = some_automaton(&in, &random, most_paired[seed % SHAPES]), *both = NULL;
        hr_forest *forest = hr_forest_make(pool, in.shape);
        hr_combine_fn *combine = hr_random_percent(&random, 50) ? are_equal : sum_of;
        assert_int_equal(hr_automaton_product(in.context, a, b, combine, NULL, &both), HR_OK);
        kept(&in, both);
        for (size_t i = 0; i < 30; i++) {
            hr_tree tree = random_tree(&in, forest, &random);
            assert_int_equal(
                output_of(&in, both, forest, tree),
                combine(NULL, output_of(&in, a, forest, tree), output_of(&in, b, forest, tree)));
        }
        hr_tree tree = 0;
        assert_int_equal(hr_automaton_compare(in.context, a, b, forest, &tree), HR_OK);
        assert_int_equal(tree == HR_NO_TREE ? 0 : hr_tree_size(forest, tree),
                         naive_difference(&in, a, b));
        if (tree != HR_NO_TREE)
            assert_int_not_equal(output_of(&in, a, forest, tree), output_of(&in, b, forest, tree));
    }
}

static void collapses_children_as_the_shape_says(hr_pool *pool)
{
    for (shape_name name = SETS; name <= COUNTING; name++) {
        world in = new_world(pool, name);
        hr_forest *forest = hr_forest_make(pool, in.shape);
        hr_tree a = tree_of(&in, forest, 0, NULL, 0), n = tree_of(&in, forest, 1, NULL, 0);
        hr_tree once = tree_of(&in, forest, 1, (hr_tree[]){a, n}, 2);
        hr_tree twice = tree_of(&in, forest, 1, (hr_tree[]){a, n, a}, 3);
        assert_int_equal(tree_of(&in, forest, 1, (hr_tree[]){n, a}, 2), once);
        assert_int_equal(tree_of(&in, forest, 1, (hr_tree[]){a, a, a, n}, 4), twice);
        char text[16];
        assert_int_equal(hr_tree_format(in.context, forest, twice, text, sizeof text), HR_OK);
        assert_string_equal(text, name == SETS ? "n{a,n{}}" : "n{a,a,n{}}");
        assert_int_equal(hr_tree_format(in.context, forest, twice, text, 4), HR_OK);
        assert_string_equal(text, "n{a");
    }
}

/* A teacher that checks how it is used. */
typedef struct examiner {
    const world *in;
    const hr_automaton *target;
    hr_variant variant;
    hr_random *random; /* if set, counterexamples are random trees where one will do */
    hr_map asked;
    size_t size, live; /* of the last hypothesis */
} examiner;

static hr_status examine_trees(void *user, hr_forest *forest, const hr_tree *trees, size_t count,
                               hr_output *outputs)
{
    examiner *self = user;
    for (size_t i = 0; i < count; i++) {
        assert_true(hr_map_add(self->in->pool, &self->asked, forest->facts.at[trees[i]].hash));
        outputs[i] = output_of(self->in, self->target, forest, trees[i]);
    }
    return HR_OK;
}

/* Every counterexample adds a state. The frugal variant's new state may take the place of the dead
 * one, if that was all that it had taken for dead. */
static void examine_growth(examiner *self, const hr_automaton *hypothesis)
{
    size_t size = size_of(self->in, hypothesis), stored = hr_automaton_state_count(hypothesis);
    assert_int_equal(size, naive_size(self->in, hypothesis));
    bool revived = self->variant == HR_VARIANT_FRUGAL && stored == size && stored > self->live;
    assert_true(size > self->size || revived);
    self->size = size;
    self->live = stored;
}

static hr_status examine_hypothesis(void *user, hr_forest *forest, const hr_automaton *hypothesis,
                                    hr_tree *counterexample)
{
    examiner *self = user;
    examine_growth(self, hypothesis);
    for (size_t i = 0; self->random && i < 20; i++) {
        *counterexample = random_tree(self->in, forest, self->random);
        if (output_of(self->in, hypothesis, forest, *counterexample) !=
            output_of(self->in, self->target, forest, *counterexample))
            return HR_OK;
    }
    return hr_automaton_compare(self->in->context, hypothesis, self->target, forest,
                                counterexample);
}

static hr_tree_learner *new_learner(const world *in, hr_variant variant)
{
    hr_tree_learner *learner = NULL;
    assert_int_equal(hr_tree_learner_new(in->context, in->shape, &learner), HR_OK);
    hr_tree_learner_set_variant(learner, variant);
    return learner;
}

static void learn_random_targets(hr_pool *pool, hr_variant variant)
{
    size_t largest[SHAPES] = {0};
    for (uint64_t seed = 0; seed < 320; seed++) {
        shape_name name = seed % SHAPES;
        world in = new_world(pool, name);
        hr_random random = {seed, 0};
        examiner teacher = {.in = &in, .variant = variant};
        teacher.target = some_automaton(&in, &random, most_states[name]);
        /* The paper's table has 3^rows rows here, so it needs the smallest counterexamples. */
        if (hr_random_percent(&random, 50) && (name != COUNTING || variant == HR_VARIANT_FRUGAL))
            teacher.random = &random;
        hr_tree_learner *learner = new_learner(&in, variant);
        hr_automaton *learned = NULL;
        assert_int_equal(hr_tree_learner_run(in.context, learner, examine_trees, examine_hypothesis,
                                             &teacher, &learned),
                         HR_OK);
        size_t size = size_of(&in, kept(&in, learned));
        assert_int_equal(size, naive_size(&in, teacher.target));
        assert_int_equal(naive_difference(&in, learned, teacher.target), 0);
        assert_int_equal(hr_tree_learner_queries(learner), teacher.asked.count);
        assert_in_range(hr_tree_learner_rounds(learner), 1, size);
        hr_tree_learner_free(learner);
        largest[name] = size > largest[name] ? size : largest[name];
    }
    for (shape_name name = 0; name < SHAPES; name++)
        assert_true(largest[name] >= most_states[name]);
}

static void frugal_variant_learns_random_targets(hr_pool *pool)
{
    learn_random_targets(pool, HR_VARIANT_FRUGAL);
}

static void paper_variant_learns_random_targets(hr_pool *pool)
{
    learn_random_targets(pool, HR_VARIANT_PAPER);
}

static void record_line(void *user, hr_log_level level, const char *message)
{
    assert_int_equal(level, HR_LOG_TRACE);
    hr_text_printf(user, "%s\n", message);
}

static hr_status any_length_but_one(void *user, hr_forest *forest, const hr_tree *trees,
                                    size_t count, hr_output *outputs)
{
    (void)user;
    for (size_t i = 0; i < count; i++)
        outputs[i] = hr_tree_size(forest, trees[i]) != 2;
    return HR_OK;
}

static hr_status aaa_at_first(void *user, hr_forest *forest, const hr_automaton *hypothesis,
                              hr_tree *counterexample)
{
    if (size_of(user, hypothesis) == 2)
        *counterexample = hr_forest_add_word(forest, (uint32_t[]){0, 0, 0}, 3);
    return HR_OK;
}

static void follows_the_papers_appendix(hr_pool *pool)
{
    for (hr_variant variant = HR_VARIANT_FRUGAL; variant <= HR_VARIANT_PAPER; variant++) {
        world in = world_of(pool, hr_word_shape(pool, (const char *[]){"a"}, 1), 1);
        hr_text trace = {.pool = pool};
        hr_context_set_log(in.context, HR_LOG_TRACE, record_line, &trace);
        hr_tree_learner *learner = new_learner(&in, variant);
        hr_automaton *learned = NULL;
        assert_int_equal(hr_tree_learner_run(in.context, learner, any_length_but_one, aaa_at_first,
                                             &in, &learned),
                         HR_OK);
        assert_int_equal(size_of(&in, kept(&in, learned)), 3);
        hr_tree_learner_free(learner);
        const char *const steps[] = {
            "not closed: new row a\n",
            ("hypothesis 1: 2 states\n  outputs: q0:1 q1:0\n  ε -> q0\n  a(q0) -> q1\n  a(q1) -> "
             "q0\n"),
            "counterexample: aaa has output 1, not 0\n",
            ": new column a\n",
            variant == HR_VARIANT_FRUGAL
                ? "  q2 = aa |  ε: 1  a: 1\n"
                : "  column 1: ε\n  column 2: a\n  ε    | 1 0\n  a    | 0 1\n  aa   | 1 1\n"
                  "  aaa  | 1 1\n  --\n  aaaa | 1 1\n",
            "hypothesis 2: 3 states\n"};
        const char *rest = hr_text_string(&trace);
        for (size_t i = 0; i < HR_COUNT(steps) && rest; i++)
            if (!(rest = strstr(rest, steps[i])))
                fail_msg("no \"%s\" in its place in:\n%s", steps[i], trace.bytes);
    }
}

static void plugs_every_hole(hr_pool *pool)
{
    world in = new_world(pool, RANKED);
    hr_forest *forest = hr_forest_make(pool, in.shape);
    hr_tree a = tree_of(&in, forest, 0, NULL, 0), b = tree_of(&in, forest, 1, NULL, 0);
    hr_tree g = hr_forest_add(forest, (hr_layer){2, 1, (hr_tree[]){HR_HOLE}});
    hr_column *column = hr_column_new(
        forest, pool, hr_forest_add(forest, (hr_layer){4, 3, (hr_tree[]){g, a, HR_HOLE}}));
    assert_string_equal(hr_forest_string(forest, pool, hr_column_plug(forest, column, b)),
                        "h(g(b),a,b)");
    assert_string_equal(hr_forest_string(forest, pool, hr_column_plug(forest, column, g)),
                        "h(g(g(□)),a,g(□))");
}

/* A shape of the test's own: pairs without order, in which nothing collapses. */
static size_t sort_pair(const hr_shape *shape, uint32_t *children, size_t count)
{
    (void)shape;
    hr_ids_sort(children, count);
    return count;
}

static bool advance_pair(const hr_shape *shape, uint32_t symbol, uint32_t n, hr_pool *pool,
                         hr_ids *children)
{
    (void)shape;
    (void)symbol;
    if (children->count > 0)
        return ++children->at[0] < n;
    hr_ids_push(pool, children, 0);
    hr_ids_push(pool, children, n - 1);
    return true;
}

static void learns_a_new_shape(hr_pool *pool)
{
    static const hr_shape_kind pairs = {sort_pair, advance_pair, hr_print_term, true};
    const hr_symbol symbols[] = {{"a", 0}, {"b", 0}, {"p", 2}};
    for (uint64_t seed = 0; seed < 60; seed++) {
        hr_pool_clear(pool);
        world in = world_of(pool, hr_shape_make(pool, &pairs, symbols, 3, 0), 0);
        hr_automaton *target = some_automaton(&in, &(hr_random){seed, 0}, 8), *learned = NULL;
        hr_tree_learner *learner = new_learner(&in, seed % 2);
        assert_int_equal(hr_tree_learner_run_on(in.context, learner, target, &learned), HR_OK);
        assert_int_equal(naive_difference(&in, kept(&in, learned), target), 0);
        assert_int_equal(size_of(&in, learned), naive_size(&in, target));
        hr_tree_learner_free(learner);
    }
}

/* The one accepted tree has 2^40 leaves, so nothing may walk it node by node. */
static void learns_from_exponential_trees(hr_pool *pool)
{
    world in = world_of(pool, hr_ranked_shape(pool, (hr_symbol[]){{"a", 0}, {"f", 2}}, 2), 0);
    hr_automaton *target = hr_ta_new(pool, in.shape);
    hr_ta_set(target, (hr_layer){0, 0, NULL}, hr_ta_add_state(target, 0));
    for (hr_state q = 0; q < 40; q++)
        hr_ta_set(target, (hr_layer){1, 2, (hr_state[]){q, q}}, hr_ta_add_state(target, q == 39));
    for (hr_variant variant = HR_VARIANT_FRUGAL; variant <= HR_VARIANT_PAPER; variant++) {
        hr_tree_learner *learner = new_learner(&in, variant);
        hr_automaton *learned = NULL;
        assert_int_equal(hr_tree_learner_run_on(in.context, learner, target, &learned), HR_OK);
        assert_int_equal(size_of(&in, kept(&in, learned)), 42);
        hr_tree_learner_free(learner);
    }
}

static hr_status always_aaa(void *user, hr_forest *forest, const hr_automaton *hypothesis,
                            hr_tree *counterexample)
{
    (void)hypothesis;
    *counterexample = hr_forest_add_word(forest, (uint32_t[]){0, 0, 0}, 3);
    return *(hr_status *)user;
}

static void ends_with_an_error_when_it_cannot_learn(hr_pool *pool)
{
    world in = new_world(pool, WORDS);
    for (hr_variant variant = HR_VARIANT_FRUGAL; variant <= HR_VARIANT_PAPER; variant++) {
        hr_tree_learner *learner = new_learner(&in, variant);
        const struct {
            hr_status given, expected;
            size_t max_states;
            const char *message;
        } cases[] = {{HR_OK, HR_ERR_TEACHER, 0, "it gave aaa as a counterexample"},
                     {HR_ERR_BUDGET, HR_ERR_BUDGET, 0, "no answer to an equivalence query"},
                     {HR_OK, HR_ERR_LIMIT, 2, "limit of 2 states"}};
        for (size_t i = 0; i < HR_COUNT(cases); i++) {
            hr_automaton *learned = NULL;
            hr_status given = cases[i].given;
            hr_tree_learner_set_max_states(learner, cases[i].max_states);
            assert_int_equal(hr_tree_learner_run(in.context, learner, any_length_but_one,
                                                 always_aaa, &given, &learned),
                             cases[i].expected);
            assert_non_null(strstr(hr_error_message(in.context), cases[i].message));
            assert_null(learned);
        }
        hr_tree_learner_free(learner);
    }
}

static void refuses_arguments_that_do_not_fit(hr_pool *pool)
{
    world in = new_world(pool, RANKED);
    hr_context *context = in.context;
    hr_shape *shape = NULL;
    assert_int_equal(hr_shape_new_sets(context, (hr_symbol[]){{"f", 2}}, 1, &shape), HR_ERR_USAGE);
    assert_int_equal(hr_shape_new_counting(context, NULL, 0, 0, &shape), HR_ERR_USAGE);
    assert_int_equal(hr_shape_new_ranked(context, (hr_symbol[]){{"f", HR_ANY_ARITY}}, 1, &shape),
                     HR_ERR_USAGE);
    assert_null(shape);

    hr_forest *forest = NULL;
    assert_int_equal(hr_forest_new(context, in.shape, &forest), HR_OK);
    hr_tree a = tree_of(&in, forest, 0, NULL, 0), tree = HR_NO_TREE;
    assert_int_equal(hr_tree_new(context, forest, 3, &a, 1, &tree), HR_ERR_USAGE);
    assert_string_equal(hr_error_message(context), "the symbol \"f\" cannot have 1 child");
    assert_int_equal(hr_tree_new(context, forest, 9, NULL, 0, &tree), HR_ERR_USAGE);
    assert_int_equal(hr_tree_new(context, forest, 2, (hr_tree[]){a + 1}, 1, &tree), HR_ERR_USAGE);

    hr_automaton *trees = random_automaton(&in, &(hr_random){0, 0}, 2, 2, 0);
    assert_int_equal(hr_automaton_set_transition(context, trees, 0, NULL, 0, 2), HR_ERR_USAGE);
    hr_automaton *words = hr_ta_new(pool, hr_word_shape(pool, NULL, 4));
    assert_int_equal(hr_automaton_compare(context, trees, words, forest, &tree), HR_ERR_USAGE);
    assert_int_equal(tree, HR_NO_TREE);
    hr_forest_free(forest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(trims_and_minimises),
        POOL_TEST(trims_what_is_unreachable_or_dead),
        POOL_TEST(multiplies_and_compares),
        POOL_TEST(collapses_children_as_the_shape_says),
        POOL_TEST(plugs_every_hole),
        POOL_TEST(refuses_arguments_that_do_not_fit),
        POOL_TEST(frugal_variant_learns_random_targets),
        POOL_TEST(paper_variant_learns_random_targets),
        POOL_TEST(follows_the_papers_appendix),
        POOL_TEST(learns_a_new_shape),
        POOL_TEST(learns_from_exponential_trees),
        POOL_TEST(ends_with_an_error_when_it_cannot_learn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
