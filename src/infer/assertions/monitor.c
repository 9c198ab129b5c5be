/* SPDX-License-Identifier: MIT */
/* Kearns and Vazirani's learner with Rivest and Schapire's analysis of counterexamples, as in
 * src/learn, but with a discrimination tree for each sort. Terms of different sorts are never
 * compared, so a footprint of fifty spots costs the sum of its sorts' tables, not their square.
 *
 * Each state has an access term, made of access terms. Replacing the subterms of a counterexample
 * by their access terms, bottom-up, ends in a term with the hypothesis's verdict. So one
 * replacement changes the teacher's verdict, and its context tells apart two terms that shared a
 * state. */
#include "infer/assertions/terms.h"

#include "base/hash.h"

#include <assert.h>

enum {
    BATCH = 48,
    TESTS_PER_STATE = 40,
    MOST_TESTS = 2500,
    CELL_ROUNDS = 4
};

typedef const hr_footprint_term term;

static hr_term_transition *add_transition(hr_monitor_learner *learner, term *made)
{
    hr_term_transition *transition = HR_NEW(learner->pool, hr_term_transition);
    *transition = (hr_term_transition){made, &made->sort->root};
    HR_PUSH(learner->pool, &learner->transitions, transition);
    return transition;
}

/* A list that cannot have a second item grows only from the empty one. */
static uint64_t pair_key(const hr_term_sort *sort, size_t first, size_t second)
{
    return (uint64_t)(sort->kind == HR_SORT_LIST && !sort->spot->repeats ? 0 : first) << 32 |
           second;
}

static void add_transitions(hr_monitor_learner *learner, hr_term_sort *sort)
{
    hr_pool *pool = learner->pool;
    size_t constants =
        sort->kind == HR_SORT_LETTER ? sort->probes.letters.count : sort->kind != HR_SORT_PREFIX;
    while (sort->constants.count < constants) {
        hr_term_transition *made =
            add_transition(learner, hr_term_constant(pool, sort, sort->constants.count));
        HR_PUSH(pool, &sort->constants, made);
    }
    if (!sort->parts[0])
        return;
    const hr_footprint_terms *firsts = &sort->parts[0]->access, *seconds = &sort->parts[1]->access;
    HR_EACH (a, firsts) {
        for (size_t b = a < sort->paired[0] ? sort->paired[1] : 0; b < seconds->count; b++) {
            hr_slot *slot = hr_map_slot(pool, &sort->pairs, pair_key(sort, a, b));
            if (!slot->pointer)
                slot->pointer = add_transition(
                    learner, hr_term_pair(pool, sort, firsts->at[a], seconds->at[b]));
        }
    }
    sort->paired[0] = firsts->count;
    sort->paired[1] = seconds->count;
}

static void add_state(hr_monitor_learner *learner, const hr_term_transition *transition)
{
    hr_term_sort *sort = transition->term->sort;
    transition->target->state = sort->access.count;
    HR_PUSH(learner->pool, &sort->access, transition->term);
    if (sort->access.count >
        (sort->kind == HR_SORT_LIST ? HR_MOST_LIST_STATES : HR_MOST_STATE_BITS))
        learner->obstacle = "it has too many cases";
}

/* Moves each transition one level down its tree. Returns whether anything changed. */
static bool sift_once(hr_monitor_learner *learner)
{
    hr_pool *pool = hr_pool_new(learner->pool);
    HR_VEC(hr_term_query) queries = {0};
    bool grown = false;
    HR_EACH (i, &learner->transitions) {
        const hr_term_transition *transition = learner->transitions.at[i];
        if (transition->target->context) {
            HR_PUSH(
                pool, &queries,
                (hr_term_query){.term = transition->target->context, .filling = transition->term});
        } else if (transition->target->state == SIZE_MAX) {
            add_state(learner, transition);
            grown = true;
        }
    }
    hr_terms_ask(learner, queries.at, queries.count);
    for (size_t i = 0, asked = 0; asked < queries.count; i++) {
        hr_term_transition *transition = learner->transitions.at[i];
        if (transition->target->context)
            transition->target = transition->target->sides[queries.at[asked++].accepted];
    }
    hr_pool_free(pool);
    return grown || queries.count;
}

static void close_hypothesis(hr_monitor_learner *learner)
{
    do
        HR_EACH (i, &learner->sorts)
            add_transitions(learner, learner->sorts.at[i]);
    while (!learner->obstacle && sift_once(learner));
}

static hr_term_class *pair_target(const hr_term_sort *sort, size_t first, size_t second)
{
    const hr_term_transition *transition = hr_map_get(&sort->pairs, pair_key(sort, first, second));
    return transition->target;
}

static hr_term_class *class_of(term *whole)
{
    if (!whole->parts[0])
        return whole->sort->constants.at[whole->letter]->target;
    return pair_target(whole->sort, class_of(whole->parts[0])->state,
                       class_of(whole->parts[1])->state);
}

static bool lies_under(const hr_term_class *tree, size_t state)
{
    return tree->context ? lies_under(tree->sides[0], state) || lies_under(tree->sides[1], state)
                         : tree->state == state;
}

/* The first context of the anchor's sort is the bare hole. */
static bool accepts_state(const hr_monitor_learner *learner, size_t state)
{
    return lies_under(learner->items[0]->root.sides[1], state);
}

/* Makes the leaf an inner node. Its state goes to the side of that verdict. */
static void split(hr_monitor_learner *learner, hr_term_class *leaf, term *context, bool accepted)
{
    for (int side = 0; side < 2; side++) {
        leaf->sides[side] = HR_NEW(learner->pool, hr_term_class);
        leaf->sides[side]->state = side == accepted ? leaf->state : SIZE_MAX;
    }
    leaf->context = context;
    HR_PUSH(learner->pool, &learner->contexts, context);
}

/* One stage in the replacing of a counterexample's subterms. */
struct stage {
    hr_pool *pool;
    size_t replaced; /* how many subterms, in postorder, become access terms */
    bool with_hole;  /* in place of the next one */
    size_t passed;
    term *next;
};

static term *at_stage(struct stage *stage, term *whole)
{
    term *first = whole->parts[0] ? at_stage(stage, whole->parts[0]) : NULL;
    term *second = first ? at_stage(stage, whole->parts[1]) : NULL;
    size_t index = stage->passed++;
    if (index < stage->replaced)
        return whole->sort->access.at[class_of(whole)->state];
    if (index == stage->replaced)
        stage->next = whole;
    if (index == stage->replaced && stage->with_hole)
        return hr_term_constant(stage->pool, whole->sort, HR_TERM_HOLE);
    return first ? hr_term_pair(stage->pool, whole->sort, first, second)
                 : hr_term_constant(stage->pool, whole->sort, whole->letter);
}

static size_t size_of(term *whole)
{
    return 1 + (whole->parts[0] ? size_of(whole->parts[0]) + size_of(whole->parts[1]) : 0);
}

static void refine(hr_monitor_learner *learner, const hr_term_query *wrong)
{
    hr_pool *scratch = hr_pool_new(learner->pool);
    size_t low = 0, high = size_of(wrong->term);
    while (high - low > 1) {
        struct stage middle = {.pool = scratch, .replaced = (low + high) / 2};
        hr_term_query query = {.term = at_stage(&middle, wrong->term)};
        hr_terms_ask(learner, &query, 1);
        *(query.accepted == wrong->accepted ? &low : &high) = middle.replaced;
    }
    hr_pool_free(scratch);
    struct stage found = {.pool = learner->pool, .replaced = low, .with_hole = true};
    term *context = at_stage(&found, wrong->term);
    split(learner, class_of(found.next), context, !wrong->accepted);
    close_hypothesis(learner);
}

/* Learns from the verdicts, and returns whether the hypothesis had them all right. */
static bool agrees(hr_monitor_learner *learner, hr_term_query *tests, size_t count)
{
    hr_terms_ask(learner, tests, count);
    bool agreed = true;
    for (size_t i = 0; i < count; i++) {
        while (!learner->obstacle &&
               accepts_state(learner, class_of(tests[i].term)->state) != tests[i].accepted) {
            refine(learner, &tests[i]);
            agreed = false;
        }
    }
    return agreed;
}

static void test_letters(hr_monitor_learner *learner)
{
    hr_pool *pool = hr_pool_new(learner->pool);
    HR_VEC(hr_term_query) tests = {0};
    HR_EACH (s, &learner->sorts)
        HR_EACH (i, &learner->sorts.at[s]->probes.letters)
            HR_PUSH(pool, &tests,
                    (hr_term_query){.term = hr_term_with(learner, pool, learner->sorts.at[s], i)});
    agrees(learner, tests.at, tests.count);
    hr_pool_free(pool);
}

/* More states leave more room for a mistake, and with just one there is no context to guide tests.
 */
static uint64_t tests_wanted(const hr_monitor_learner *learner)
{
    size_t spots = learner->task->footprint->spots.count, repeating = 0;
    for (size_t i = 1; i < spots; i++)
        repeating += learner->lists[i]->spot->repeats ? learner->lists[i]->access.count : 0;
    uint64_t wanted = TESTS_PER_STATE * (spots + 2 * repeating);
    wanted *= learner->items[0]->access.count == 1 && spots > 3 ? 4 : 1;
    return wanted < MOST_TESTS ? wanted : MOST_TESTS;
}

/* Returns the number of tests that passed in a row. */
static uint64_t test_at_random(hr_monitor_learner *learner)
{
    uint64_t passed = 0;
    while (!learner->obstacle && passed < tests_wanted(learner)) {
        hr_pool *pool = hr_pool_new(learner->pool);
        hr_term_query tests[BATCH];
        for (size_t i = 0; i < BATCH; i++)
            tests[i] = (hr_term_query){.term = hr_term_random(learner, pool)};
        passed = agrees(learner, tests, BATCH) ? passed + BATCH : 0;
        hr_pool_free(pool);
    }
    return passed;
}

/* A monitor keeps the spots of one parent apart, so it cannot tell which came first. */
static void test_order(hr_monitor_learner *learner)
{
    hr_pool *pool = hr_pool_new(learner->pool);
    hr_term_query tests[BATCH];
    for (size_t i = 0; i < BATCH; i++)
        tests[i] = (hr_term_query){.term = hr_term_random(learner, pool)};
    agrees(learner, tests, BATCH);
    for (size_t i = 0; i < BATCH; i++)
        tests[i].reversed = true;
    hr_terms_ask(learner, tests, BATCH);
    for (size_t i = 0; i < BATCH && !learner->obstacle; i++)
        if (accepts_state(learner, class_of(tests[i].term)->state) != tests[i].accepted)
            learner->obstacle = "it depends on the order of elements";
    hr_pool_free(pool);
}

static void probe_cells(hr_monitor_learner *learner, hr_probes *probes, const hr_cell *cell,
                        const hr_value *value)
{
    if (!cell->test)
        hr_probes_add_around(probes, value, &learner->random);
    for (int inside = 0; cell->test && inside < 2; inside++)
        probe_cells(learner, probes, cell->sides[inside],
                    hr_value_restrict(probes->pool, value, cell->test, inside));
}

/* Cells that explain the letters so far, and then new letters from each of them. */
static const hr_cell *find_cells(hr_monitor_learner *learner, hr_term_sort *sort)
{
    hr_probes *probes = &sort->probes;
    for (int round = 0; round < CELL_ROUNDS && !learner->obstacle; round++) {
        size_t known = probes->letters.count;
        uint32_t *states = HR_ARRAY(learner->pool, uint32_t, known);
        for (size_t i = 0; i < known; i++)
            states[i] = (uint32_t)sort->constants.at[i]->target->state;
        const hr_cell *cells = hr_cells_make(probes, states);
        for (size_t i = 0; cells->test && i < probes->spot->classes.count; i++)
            probe_cells(learner, probes, cells, probes->spot->classes.at[i]);
        close_hypothesis(learner);
        bool foreseen = !learner->obstacle;
        for (size_t i = known; foreseen && i < probes->letters.count; i++)
            foreseen = hr_cell_of(cells, probes->letters.at[i])->states >>
                           sort->constants.at[i]->target->state &
                       1;
        if (foreseen)
            return cells;
    }
    learner->obstacle =
        learner->obstacle ? learner->obstacle : "no value class explains its verdicts";
    return NULL;
}

static const hr_cell *copy_cells(hr_pool *pool, const hr_cell *from)
{
    hr_cell *cell = hr_copy(pool, from, 1, sizeof *from);
    for (int inside = 0; from->test && inside < 2; inside++)
        cell->sides[inside] = copy_cells(pool, from->sides[inside]);
    cell->test = from->test ? hr_value_copy(pool, from->test) : NULL;
    return cell;
}

static const uint32_t *table_of(hr_pool *pool, const hr_term_sort *sort)
{
    size_t firsts = sort->parts[0]->access.count, seconds = sort->parts[1]->access.count;
    uint32_t *table = HR_ARRAY(pool, uint32_t, firsts * seconds);
    for (size_t a = 0; a < firsts; a++)
        for (size_t b = 0; b < seconds; b++)
            table[a * seconds + b] = (uint32_t)pair_target(sort, a, b)->state;
    return table;
}

static void extract(hr_monitor_learner *learner, hr_pool *pool, hr_monitor *monitor)
{
    const hr_spots *spots = &monitor->footprint->spots;
    monitor->stages = HR_ARRAY(pool, hr_stage, spots->count);
    HR_EACH (i, spots) {
        const hr_cell *cells =
            spots->at[i]->kind == HR_NODE_ELEMENT ? NULL : find_cells(learner, learner->items[i]);
        monitor->stages[i].cells = cells ? copy_cells(pool, cells) : NULL;
    }
    for (size_t i = 1; i < spots->count && !learner->obstacle; i++) {
        assert(learner->lists[i]->constants.at[0]->target->state == 0);
        monitor->stages[i].items = learner->items[i]->access.count;
        monitor->stages[i].lists = learner->lists[i]->access.count;
        monitor->stages[i].append = table_of(pool, learner->lists[i]);
        monitor->stages[i].extend = table_of(pool, learner->prefixes[i]);
    }
    for (size_t state = 0; state < learner->items[0]->access.count && !learner->obstacle; state++) {
        monitor->accepting |= (hr_state_bits)accepts_state(learner, state) << state;
        monitor->violated |= !accepts_state(learner, state);
    }
}

hr_monitor hr_monitor_learn(hr_pool *pool, const hr_monitor_task *task)
{
    hr_monitor monitor = {.footprint = task->footprint};
    hr_monitor_learner learner = {.pool = hr_pool_new(pool),
                                  .task = task,
                                  .random = {hr_hash_mix(task->seed, task->assertion), 0}};
    hr_terms_begin(&learner);
    split(&learner, &learner.items[0]->root,
          hr_term_constant(learner.pool, learner.items[0], HR_TERM_HOLE), false);
    close_hypothesis(&learner);
    if (!learner.obstacle)
        test_letters(&learner);
    monitor.tests = test_at_random(&learner);
    if (!learner.obstacle && task->footprint->spots.count > 2)
        test_order(&learner);
    extract(&learner, pool, &monitor);
    monitor.obstacle = learner.obstacle;
    hr_pool_free(learner.pool);
    return monitor;
}
