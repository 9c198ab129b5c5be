/* SPDX-License-Identifier: MIT */
/* Keeping as much of a base model as the teachers allow.
 *
 * A reference, or an earlier model, knows what no learner would find: names, types, and counts in
 * the hundreds. The learner finds what that model lacks. So the two are compared, the teachers
 * judge a witness of each difference, and where they side with the learner, its rule replaces the
 * base's. If that still leaves a document on which only the learner is right, the learner's model
 * stands. */
#include "compare/compare.h"
#include "infer/reference/graft.h"
#include "infer/reference/reference.h"
#include "infer/seeds/samples.h"
#include "model/tidy.h"
#include "testgen/generator.h"
#include "testgen/limits.h"
#include "xml/read.h"
#include "xml/write.h"

#include <string.h>

enum {
    MOST_ROUNDS = 4
};

struct adaptation {
    hr_job *job;
    hr_pool *pool;
    const hr_model *learned;
    hr_model *model;
    hr_graft_reason reason;
    size_t kept, replaced; /* differences in which the base was right, and wrong */
};

static bool should_stop(void *oracle)
{
    hr_oracle_check(oracle);
    return false;
}

/* `side` is 0 if the base accepts the witness, which then breaks a key of the learner's. */
static void change_key(hr_model *model, const hr_difference *difference, size_t side)
{
    if (side == 0 && difference->key)
        hr_model_add_key(model, difference->key);
    for (size_t i = 0; side && i < model->keys.count; i++) {
        if (&model->keys.at[i] == difference->key) {
            model->keys.at[i].unique = false;
            model->keys.at[i].references.count = 0;
        }
    }
}

static void note_departure(struct adaptation *self, const hr_difference *difference, size_t side)
{
    hr_caveat caveat = {.place = difference->place,
                        .what = side ? "the validator accepts more than the schema states"
                                     : "the validator refuses something that the schema allows"};
    *(side ? &caveat.accepted : &caveat.rejected) = hr_xml_string(self->pool, difference->witness);
    HR_EACH (i, &self->model->departures)
        if (strcmp(self->model->departures.at[i].place, caveat.place) == 0)
            return;
    hr_model_add_caveat(self->model, &self->model->departures, &caveat);
}

/* Notes the pairs of rules in which the learner is right. Returns how many differences those are.
 */
static size_t judge_differences(struct adaptation *self, size_t side, hr_map *wrong)
{
    const hr_model *models[] = {self->model, self->learned};
    hr_oracle *oracle = self->job->oracle;
    hr_differences differences =
        hr_model_included(self->pool, models[side], models[!side],
                          &(hr_compare_options){.should_stop = should_stop, .user = oracle})
            .differences;
    size_t count = 0;
    HR_EACH (i, &differences) {
        const hr_difference *difference = &differences.at[i];
        hr_verdict verdict;
        hr_oracle_ask(oracle, &difference->witness, 1, &verdict);
        if (verdict != (side ? HR_ACCEPT : HR_REJECT)) {
            self->kept += verdict != HR_FAILED;
            continue;
        }
        count++;
        if (self->reason == HR_GRAFT_DEPARTED)
            note_departure(self, difference, side);
        const hr_contrast *contrast = difference->contrast;
        if (!contrast)
            change_key(self->model, difference, side);
        else if (!contrast->uses.count)
            hr_map_add(self->pool, wrong, HR_START_PAIR);
        for (size_t j = 0; contrast && j < contrast->uses.count; j++)
            hr_map_add(
                self->pool, wrong,
                hr_rule_pair(contrast->uses.at[j].rules[side], contrast->uses.at[j].rules[!side]));
    }
    return count;
}

static bool converge(struct adaptation *self)
{
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        hr_job_report(self->job, "comparing");
        hr_map wrong = {0};
        size_t count = judge_differences(self, 0, &wrong);
        count += judge_differences(self, 1, &wrong);
        if (!count)
            return true;
        self->replaced += count;
        self->model = hr_graft_rules(self->pool, self->model, self->learned, &wrong, self->reason);
    }
    return false;
}

static size_t count_errors(hr_pool *pool, const hr_job *job, const hr_model *model)
{
    const hr_nodes *lists[] = {&job->accepted, &job->proposed, &job->rejected, &job->declined};
    hr_matcher *matcher = hr_matcher_new(pool, model);
    size_t errors = 0;
    for (size_t i = 0; i < HR_COUNT(lists); i++)
        HR_EACH (j, lists[i])
            errors += hr_matcher_accepts(matcher, lists[i]->at[j]) != (i < 2);
    return errors;
}

/* Tests each limit of the result. False if the learner's model does better on one. */
static bool passes_tests(struct adaptation *self)
{
    hr_job *job = self->job;
    hr_generator *generator = hr_generator_new(self->pool, self->model);
    hr_matcher *learned = hr_matcher_new(self->pool, self->learned);
    hr_suite *suite = hr_suite_new(self->pool, generator,
                                   &(hr_suite_options){.large_budget = job->effort->large_tests});
    hr_pool *pool = hr_pool_new(self->pool);
    self->model->origin.tests = 0;
    HR_EACH (i, &generator->reached) {
        hr_pool_clear(pool);
        hr_limit_tests tests = {0};
        hr_nodes documents = {0};
        hr_suite_rule(suite, pool, generator->reached.at[i], &tests);
        HR_EACH (j, &tests)
            HR_PUSH(pool, &documents, tests.at[j].root);
        hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, tests.count);
        hr_oracle_ask(job->oracle, documents.at, documents.count, verdicts);
        HR_EACH (j, &tests) {
            if (verdicts[j] == (tests.at[j].valid ? HR_ACCEPT : HR_REJECT))
                self->model->origin.tests++;
            else if (verdicts[j] != HR_FAILED &&
                     hr_matcher_accepts(learned, documents.at[j]) != tests.at[j].valid)
                return false;
        }
    }
    return count_errors(self->pool, job, self->model) <=
           count_errors(self->pool, job, self->learned);
}

static bool judges(const struct adaptation *self, hr_matcher *matcher, const char *text, bool valid)
{
    hr_read_options options = {.literal_names = self->model->literal_names, .no_catalog = true};
    return !text ||
           hr_matcher_accepts(matcher, hr_xml_parse(self->pool, "a caveat's document", text,
                                                    strlen(text), &options)) == valid;
}

static bool is_right(const struct adaptation *self, hr_matcher *matcher, const hr_caveat *caveat)
{
    return judges(self, matcher, caveat->accepted, true) &&
           judges(self, matcher, caveat->rejected, false);
}

/* Keeps those of a model's caveats that the result does not put right. */
static void keep_caveats(struct adaptation *self, const hr_model *from)
{
    hr_matcher *now = hr_matcher_new(self->pool, self->model),
               *then = hr_matcher_new(self->pool, from);
    HR_EACH (i, &from->caveats) {
        const hr_caveat *caveat = &from->caveats.at[i];
        if (is_right(self, then, caveat) || !is_right(self, now, caveat))
            hr_model_add_caveat(self->model, &self->model->caveats, caveat);
    }
}

static void drop_idle_keys(hr_model *model)
{
    size_t kept = 0;
    HR_EACH (i, &model->keys) {
        const hr_key *key = &model->keys.at[i];
        if (key->unique || key->references.count || key->unchecked.count)
            model->keys.at[kept++] = *key;
    }
    model->keys.count = kept;
}

static void adapt(hr_job *job, const hr_model *base, hr_graft_reason reason)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct adaptation self = {.job = job,
                              .pool = pool,
                              .learned = job->model,
                              .model = hr_model_copy(pool, base, &(hr_copy_options){0}),
                              .reason = reason};
    bool outdated = reason == HR_GRAFT_OUTDATED;
    self.model->ignored = job->model->ignored;
    self.model->caveats.count = 0;
    if (outdated)
        self.model->approximations.count = 0;
    /* An earlier model that knows nothing more would only make the result depend on it. */
    bool adapted = base->literal_names == job->model->literal_names && converge(&self) &&
                   (!outdated || self.kept || base->origin.reference) && passes_tests(&self);
    hr_model *model = adapted ? self.model : job->model;
    hr_reference_state standing = outdated ? HR_REFERENCE_NONE
                                  : !adapted || (self.replaced && reason == HR_GRAFT_NARROWED)
                                      ? HR_REFERENCE_APPROXIMATE
                                      : base->origin.reference;
    if (adapted) {
        if (!outdated)
            keep_caveats(&self, base);
        keep_caveats(&self, self.learned);
        drop_idle_keys(model);
        model->departures.count = outdated ? 0 : model->departures.count;
        model->origin = (hr_origin){.claim = HR_CLAIM_TESTED, .tests = model->origin.tests};
        job->model = hr_model_tidy(job->pool, model);
        job->states = job->model->rules.count;
    } else if (!outdated) {
        hr_model_add_caveat(model, &model->approximations,
                            &(hr_caveat){.place = "/",
                                         .what = "the teachers are so far from the schema that the "
                                                 "model was learned from their verdicts alone"});
    }
    job->model->origin.reference = standing;
    hr_pool_free(pool);
}

/* When a budget has run out, nothing more can be asked, and the verdicts so far must choose. */
static void choose_unasked(hr_job *job, hr_model *base)
{
    hr_pool *pool = hr_pool_new(NULL);
    if (count_errors(pool, job, base) < count_errors(pool, job, job->model))
        job->model = base;
    job->model->origin.claim = HR_CLAIM_INCOMPLETE;
    job->model->origin.reference = HR_REFERENCE_APPROXIMATE;
    hr_pool_free(pool);
}

void hr_infer_beyond_reference(hr_job *job)
{
    hr_model *base = job->model;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error)) {
        hr_samples_add_hints(job);
        hr_infer_factored(job);
        adapt(job, base,
              hr_oracle_member_count(job->oracle) > 1 ? HR_GRAFT_NARROWED : HR_GRAFT_DEPARTED);
    }
    if (hr_guard_end(&guard) == HR_OK)
        return;
    if (error.status == HR_ERR_BUDGET)
        choose_unasked(job, base);
    hr_raise_again(&error);
}

void hr_keep_earlier(hr_job *job)
{
    if (job->model->origin.claim != HR_CLAIM_EXACT)
        adapt(job, job->earlier, HR_GRAFT_OUTDATED);
}
