/* SPDX-License-Identifier: MIT */
/* A document that is made up will break the assertions that no model captures. So one that the
 * model accepts is put to each captured assertion alone, and only one that it rejects to all
 * teachers. */
#include "infer/assertions/document_tests.h"

#include "model/run/match.h"
#include "teacher/assertions.h"
#include "testgen/generate.h"
#include "testgen/mutate.h"
#include "xml/write.h"

enum {
    SAMPLE_MUTANTS = 400,
    LARGEST_SAMPLE = 5000, /* in nodes, to be mutated */
    OWN_TESTS = 24,        /* for each assertion, around the rules that it narrows */
    SHARED_TESTS = 12,     /* for each assertion, of the samples' mutants */
    MOST_DOUBTS = 600      /* rejected documents to put to the teachers */
};

struct tester {
    hr_job *job;
    hr_pool *pool;
    hr_model *model;
    hr_matcher *wide, *narrow;
    hr_generator *wide_generator, *generator;
    hr_map rules; /* by the hash of a name: one more than a rule of the grammar for it */
    hr_random random;
    hr_nodes doubts, shared;
};

static const hr_node *random_element(hr_generator *generator, hr_pool *pool, size_t rule,
                                     hr_random *random)
{
    return hr_smallest_element(generator, rule) ? hr_random_element(generator, pool, rule, random)
                                                : NULL;
}

static const hr_node *pick_item(const hr_mutator *mutator, const hr_node *element)
{
    const struct tester *tester = mutator->user;
    const hr_slot *rule = hr_map_find(&tester->rules, element->name->hash);
    const hr_node *like = rule ? random_element(tester->wide_generator, mutator->pool,
                                                rule->number - 1, mutator->random)
                               : NULL;
    return like && like->count ? like->items[hr_random_below(mutator->random, like->count)] : NULL;
}

static const char *pick_text(const hr_mutator *mutator, const hr_node *element, const hr_node *item)
{
    static const char *const plain[] = {"", " ", "0", "-1", "0.125", "1000"};
    const hr_node *other =
        hr_random_percent(mutator->random, 50) ? pick_item(mutator, element) : NULL;
    if (other && other->text && hr_name_equal(other->name, item->name))
        return other->text;
    return plain[hr_random_below(mutator->random, HR_COUNT(plain))];
}

static const hr_node *mutant_of(struct tester *tester, const hr_node *element)
{
    return hr_mutate(&(hr_mutator){.pool = tester->pool,
                                   .random = &tester->random,
                                   .pick_item = pick_item,
                                   .pick_text = pick_text,
                                   .user = tester},
                     element);
}

static void sort_out(struct tester *tester, const hr_node *document, hr_nodes *accepted)
{
    if (!document || !hr_matcher_accepts(tester->wide, document))
        return;
    hr_nodes *into = hr_matcher_accepts(tester->narrow, document) ? accepted : &tester->doubts;
    HR_PUSH(tester->pool, into, document);
}

static void mutate_samples(struct tester *tester)
{
    const hr_nodes *samples = &tester->job->accepted;
    size_t small = 0;
    HR_EACH (i, samples) {
        hr_nodes passed = {0};
        sort_out(tester, samples->at[i], &passed);
        small += samples->at[i]->size <= LARGEST_SAMPLE;
    }
    for (size_t i = 0; small && i < SAMPLE_MUTANTS; i++)
        sort_out(tester, mutant_of(tester, samples->at[hr_random_below(&tester->random, small)]),
                 &tester->shared);
}

static hr_nodes documents_for(struct tester *tester, const hr_index_list *rules)
{
    hr_nodes documents = {0};
    for (size_t i = 0; rules->count && i < OWN_TESTS; i++) {
        size_t rule = rules->at[hr_random_below(&tester->random, rules->count)];
        const hr_node *element =
            random_element(tester->generator, tester->pool, rule, &tester->random);
        element = element && i % 2 ? mutant_of(tester, element) : element;
        sort_out(tester,
                 element ? hr_surround(tester->generator, tester->pool, rule, element) : NULL,
                 &documents);
    }
    for (size_t i = 0; tester->shared.count && i < SHARED_TESTS; i++)
        HR_PUSH(tester->pool, &documents,
                tester->shared.at[hr_random_below(&tester->random, tester->shared.count)]);
    return documents;
}

/* Returns the first document with that verdict, or NULL. */
static const hr_node *find_verdict(struct tester *tester, const hr_nodes *documents,
                                   hr_verdict wanted)
{
    hr_verdict *verdicts = HR_ARRAY(tester->pool, hr_verdict, documents->count);
    hr_oracle_ask(tester->job->oracle, documents->at, documents->count, verdicts);
    HR_EACH (i, documents)
        if (verdicts[i] == wanted)
            return documents->at[i];
    tester->model->origin.tests += documents->count;
    return NULL;
}

static void test_claim(struct tester *tester, const hr_clause *clause, const hr_index_list *rules)
{
    hr_assertion *assertion = &tester->model->assertions.at[clause->assertion];
    hr_nodes documents = documents_for(tester, rules);
    if (assertion->capture != HR_CAPTURE_WHOLE)
        return;
    const hr_name *envelope =
        hr_envelope_name(tester->pool, clause->member, clause->index, HR_ANY_DEPTH);
    HR_EACH (i, &documents)
        documents.at[i] = hr_element(tester->pool, envelope, &documents.at[i], 1);
    hr_nodes_sort(&documents);
    const hr_node *wrong = find_verdict(tester, &documents, HR_REJECT);
    if (wrong) {
        assertion->capture = rules->count ? HR_CAPTURE_PARTLY : HR_CAPTURE_NONE;
        assertion->reason = "a test document that breaks it passes the model";
        hr_log(tester->job->context, HR_LOG_TRACE, "%s: %s", assertion->reason,
               hr_xml_string(tester->pool, wrong));
    }
}

const hr_node *hr_test_on_documents(hr_job *job, hr_pool *pool, const hr_clauses *clauses,
                                    const hr_model *grammar, hr_model *model)
{
    struct tester tester = {.job = job,
                            .pool = pool,
                            .model = model,
                            .wide = hr_matcher_new(pool, grammar),
                            .narrow = hr_matcher_new(pool, model),
                            .wide_generator = hr_generator_new(pool, grammar),
                            .generator = hr_generator_new(pool, model),
                            .random = {job->seed, 0}};
    HR_EACH (i, &grammar->rules)
        if (grammar->rules.at[i].names.name)
            hr_map_slot(pool, &tester.rules, grammar->rules.at[i].names.name->hash)->number = i + 1;
    hr_index_list *narrowed = HR_ARRAY(pool, hr_index_list, model->assertions.count);
    HR_EACH (i, &model->rules)
        HR_EACH (e, &model->rules.at[i].enforces)
            HR_PUSH(pool, &narrowed[model->rules.at[i].enforces.at[e].assertion], i);
    mutate_samples(&tester);
    size_t of_samples = tester.doubts.count;
    HR_EACH (i, clauses)
        if (!clauses->at[i].source->is_conjunct && clauses->at[i].sites.count)
            test_claim(&tester, &clauses->at[i], &narrowed[clauses->at[i].assertion]);
    if (tester.doubts.count > of_samples + MOST_DOUBTS)
        tester.doubts.count = of_samples + MOST_DOUBTS;
    hr_nodes_sort(&tester.doubts);
    return find_verdict(&tester, &tester.doubts, HR_ACCEPT);
}
