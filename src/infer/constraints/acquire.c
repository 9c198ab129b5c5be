/* SPDX-License-Identifier: MIT */
/* The main loop. What buys most comes first: the corpus, each type's structure, the values, what
 * keywords decide, and then random edits until they change nothing. */
#include "infer/constraints/network.h"
#include "infer/verdicts/verdicts.h"

enum {
    TESTS_PER_SLOT = 8,
    FEWEST_TESTS = 120,
    MOST_TESTS = 1500, /* in one pass */
    BATCH = 250,
    NARROWING_PASSES = 4,
    MOST_PASSES = 14,
    LARGEST_TEST = 400,
    WRONG_REJECTION = 3 /* counts as this many wrong acceptances */
};

hr_network *hr_network_new(hr_pool *pool, hr_job *job, const hr_corpus_index *corpus,
                           const hr_identity *identity)
{
    hr_network *net = HR_NEW(pool, hr_network);
    *net = (hr_network){.job = job,
                        .pool = pool,
                        .corpus = corpus,
                        .identity = identity,
                        .views = hr_pool_new(pool)};
    HR_PUSH(pool, &net->uris, "");
    for (size_t i = 0; i < corpus->accepted; i++) {
        const char *uri = corpus->documents.at[i]->items[0]->name->uri;
        if (!hr_strings_contain(&net->uris, uri))
            HR_PUSH(pool, &net->uris, uri);
    }
    hr_net_add_type(net, NULL);
    return net;
}

static void keep_corpus(hr_network *net)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_nodes documents = {0};
    for (size_t i = 0; i < net->corpus->accepted; i++)
        HR_PUSH(pool, &documents, hr_net_normal(pool, net->corpus->documents.at[i]));
    const hr_verdict *verdicts = hr_net_ask(net, pool, &documents);
    HR_EACH (i, &documents)
        if (verdicts[i] == HR_ACCEPT ||
            (net->offline && hr_may_be_root(&net->job->roots, documents.at[i]->items[0]->name)))
            hr_net_keep(net, documents.at[i], true);
    hr_pool_free(pool);
}

static void read_corpus(hr_network *net)
{
    hr_job_report(net->job, "contexts (then structure, values and tests)");
    keep_corpus(net);
    size_t seeds = net->examples.count;
    hr_net_settle(net);
    /* A name that got its slot late was at first taken for an unknown one. */
    net->outdated = true;
    hr_net_settle(net);
    net->seeds = seeds;
}

static bool is_due(const hr_net_type *type)
{
    return type->surveyed != 1 + type->slots.count;
}

static void survey_types(hr_network *net)
{
    hr_pool *pool = hr_pool_new(NULL);
    for (;;) {
        hr_net_type *next = NULL;
        size_t left = 0;
        HR_EACH (i, &net->types) {
            hr_net_type *type = net->types.at[i];
            left += is_due(type);
            next = is_due(type) && (!next || (next->surveyed && !type->surveyed)) ? type : next;
        }
        if (!next)
            break;
        net->job->states = net->types.count - 1;
        hr_job_report(net->job,
                      hr_format(pool, "structure (%zu left; then values and tests)", left));
        next->surveyed = 1 + next->slots.count;
        hr_net_survey(net, next);
    }
    hr_pool_free(pool);
}

static const hr_net_slot *any_slot(const hr_net_type *type, hr_random *random)
{
    return type->slots.count ? type->slots.at[hr_random_below(random, type->slots.count)] : NULL;
}

/* An item that some example has: of an element of this name, or of any. */
static const hr_node *pick_item(const hr_mutator *mutator, const hr_node *element)
{
    const hr_network *net = mutator->user;
    hr_random *random = mutator->random;
    size_t first = hr_random_below(random, net->types.count);
    const hr_net_type *type = net->types.at[first];
    for (size_t i = hr_random_percent(random, 60) ? 0 : SIZE_MAX; i < net->types.count; i++) {
        const hr_net_type *other = net->types.at[(first + i) % net->types.count];
        type = other->founder && hr_name_equal(other->founder->name, element->name) ? other : type;
    }
    const hr_net_slot *slot = any_slot(type, random);
    if (!hr_slot_is_allowed(slot))
        return NULL;
    const hr_views *examples = slot->type ? &slot->type->examples : &(hr_views){0};
    const hr_node *item =
        examples->count ? examples->at[hr_random_below(random, examples->count)]->element : NULL;
    return item && item->size < LARGEST_TEST / 10 ? item : hr_host_item(slot->host);
}

static const char *pick_text(const hr_mutator *mutator, const hr_node *element, const hr_node *item)
{
    const hr_network *net = mutator->user;
    hr_random *random = mutator->random;
    hr_strings seen = hr_random_percent(random, 25)
                          ? net->corpus->keywords
                          : hr_corpus_strings(net->corpus, hr_value_key(element->name, item->name));
    return seen.count ? seen.at[hr_random_below(random, seen.count)] : NULL;
}

/* An example of any type; the early ones, which are the corpus's, more often. */
static const hr_view *pick_example(const hr_network *net, hr_random *random)
{
    const hr_net_type *type = net->types.at[1 + hr_random_below(random, net->types.count - 1)];
    /* A type with much in it has more to get wrong. */
    for (int i = 0; i < 2; i++) {
        const hr_net_type *other = net->types.at[1 + hr_random_below(random, net->types.count - 1)];
        type = other->examples.count > type->examples.count && hr_random_percent(random, 70) ? other
                                                                                             : type;
    }
    size_t count = type->examples.count;
    count = hr_random_percent(random, 60) ? 1 + hr_random_below(random, count) : count;
    return type->examples.count ? type->examples.at[hr_random_below(random, count)] : NULL;
}

static hr_net_trials random_trials(hr_network *net, hr_pool *pool, size_t count)
{
    hr_random random = {hr_hash_mix(net->job->seed, ++net->draws), 0};
    hr_mutator mutator = {pool, &random, pick_item, pick_text, net, 0};
    hr_net_trials trials = {0};
    hr_map met = {0};
    for (size_t tries = 0; trials.count < count && tries < 4 * count; tries++) {
        const hr_view *view = pick_example(net, &random);
        if (!view || (view->document->size > LARGEST_TEST && tries < 3 * count))
            continue;
        const hr_node *edited = hr_view_with(pool, view, hr_mutate(&mutator, view->element));
        if (hr_map_add(pool, &met, edited->hash))
            hr_add_trial(pool, &trials, view->document, edited);
    }
    return trials;
}

static size_t tests_in_pass(const hr_network *net)
{
    size_t tests = 0;
    HR_EACH (i, &net->types)
        tests += TESTS_PER_SLOT * net->types.at[i]->slots.count;
    return tests < FEWEST_TESTS ? FEWEST_TESTS : tests > MOST_TESTS ? MOST_TESTS : tests;
}

/* Takes in what the teacher has accepted on the way, as in shrinking a document or in learning a
 * class, and the hypothesis does not allow. */
static void review_verdicts(hr_network *net)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_disagreements wrong = hr_replay_verdicts(net->job, pool, hr_net_compile(net, pool));
    HR_EACH (i, &wrong.accepted) {
        const hr_node *root = hr_node_plain(pool, wrong.accepted.at[i], &net->job->ignored);
        const hr_node *document = hr_net_normal(pool, hr_element(pool, net->corpus->top, &root, 1));
        if (hr_net_allows(net, document) || !hr_may_be_root(&net->job->roots, root->name) ||
            (!net->offline && !hr_net_asks(net, document)))
            continue;
        hr_net_keep(net, document, false);
        hr_net_settle(net);
    }
    hr_pool_free(pool);
}

/* The score's documents are in `lasting`. */
static hr_net_score run_pass(hr_network *net, hr_pool *lasting, size_t tests)
{
    hr_net_score total = {0};
    for (size_t left = tests, count; left; left -= count) {
        hr_pool *pool = hr_pool_new(lasting);
        count = left < BATCH ? left : BATCH;
        hr_job_report(net->job, hr_format(pool, "tests (%zu left in this pass)", left));
        hr_net_trials trials = random_trials(net, pool, count);
        hr_net_score score = hr_net_try(net, pool, &trials);
        total.judged += score.judged;
        total.misjudged += score.misjudged;
        total.rejection = score.rejection.edited ? score.rejection : total.rejection;
        survey_types(net);
        hr_net_learn_classes(net);
    }
    review_verdicts(net);
    hr_net_try(net, lasting, &(hr_net_trials){0});
    hr_net_learn_classes(net);
    net->job->rounds++;
    return total;
}

/* A real program has no end of rare checks. So the last passes are short, and only widen. */
static uint64_t test_at_random(hr_network *net)
{
    hr_pool *pool = hr_pool_new(NULL);
    uint64_t passed = 0;
    for (size_t pass = 0; pass < MOST_PASSES; pass++) {
        uint64_t changes = net->changes, asked = hr_oracle_count(net->job->oracle).asked;
        size_t tests = tests_in_pass(net);
        net->frozen = pass >= NARROWING_PASSES;
        hr_net_score score = run_pass(net, pool, net->frozen && tests > BATCH ? BATCH : tests);
        bool last = changes == net->changes || pass + 1 == MOST_PASSES;
        if (last && score.rejection.edited)
            hr_net_add_caveat(net, "/", score.rejection,
                              hr_format(pool,
                                        "the model misjudged %zu of the last %zu random edits",
                                        score.misjudged, score.judged));
        if (changes == net->changes) {
            asked = hr_oracle_count(net->job->oracle).asked - asked;
            passed =
                score.judged - score.misjudged < asked ? score.judged - score.misjudged : asked;
            break;
        }
        hr_pool_clear(pool);
    }
    hr_pool_free(pool);
    return passed;
}

uint64_t hr_network_learn(hr_network *net)
{
    read_corpus(net);
    if (!net->seeds)
        return 0;
    survey_types(net);
    hr_net_learn_classes(net);
    hr_job_report(net->job, "keywords (then tests)");
    for (size_t i = 1, count = net->types.count; i < count; i++) {
        hr_net_survey_contexts(net, net->types.at[i]);
        hr_net_survey_keywords(net, net->types.at[i]);
    }
    survey_types(net);
    hr_net_learn_classes(net);
    return test_at_random(net);
}

hr_network_size hr_network_measure(const hr_network *net)
{
    hr_network_size size = {net->types.count - 1, 0, net->caveats.count};
    HR_EACH (i, &net->types) {
        bool open = false;
        HR_EACH (j, &net->types.at[i]->slots)
            open |= net->types.at[i]->slots.at[j]->type &&
                    hr_slot_is_wildcard(net->types.at[i]->slots.at[j]);
        size.open_types += open;
    }
    return size;
}

bool hr_network_beats(hr_network *net, const hr_model *model)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_net_trials trials = random_trials(net, pool, tests_in_pass(net));
    /* A check that the rules lack is seldom met by chance. */
    size_t fresh = trials.count;
    HR_EACH (i, &net->types)
        HR_EACH (j, &net->types.at[i]->nogoods)
            hr_add_trial(pool, &trials, NULL, net->types.at[i]->nogoods.at[j].witness.edited);
    const hr_verdict *verdicts = hr_net_ask_trials(net, pool, &trials);
    hr_matcher *matcher = hr_matcher_new(pool, model);
    size_t own = 0, other = 0;
    HR_EACH (i, &trials) {
        bool accepted = verdicts[i] == HR_ACCEPT;
        size_t weight = verdicts[i] == HR_FAILED ? 0 : accepted || i >= fresh ? WRONG_REJECTION : 1;
        own += weight * (hr_net_allows(net, trials.at[i].edited) != accepted);
        other += weight * (hr_matcher_fits(matcher, trials.at[i].edited, 0) != accepted);
    }
    hr_pool_free(pool);
    hr_log(net->job->context, HR_LOG_TRACE, "faults in fresh tests: %zu by checks, %zu by rules",
           own, other);
    return other > own + own / 4 + 1;
}

hr_model *hr_network_model(hr_network *net, hr_pool *parent)
{
    net->offline = true;
    if (!net->examples.count)
        keep_corpus(net);
    hr_net_settle(net);
    review_verdicts(net);
    return hr_net_compile(net, parent);
}
