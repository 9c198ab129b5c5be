/* SPDX-License-Identifier: MIT */
/* The main loop: place each assertion, learn its monitors, narrow the grammar by them, and test the
 * result. An assertion that cannot be had whole may still give its conjuncts. */
#include "infer/assertions/assertions.h"

#include "infer/assertions/document_tests.h"
#include "infer/assertions/narrow.h"
#include "infer/identity/identity.h"
#include "model/run/match.h"
#include "teacher/assertions.h"
#include "testgen/generate.h"
#include "xml/write.h"

#include <string.h>

enum {
    MOST_RETRACTIONS = 16,
    KEYED_DOCUMENTS = 300,
    FEW_SPOTS = 6 /* in so small a footprint the tests leave no case out */
};

/* What became of a clause in one narrowing. */
struct fate {
    bool tried, enforced;
    const char *flaw; /* NULL if it is enforced everywhere */
    bool is_loose;    /* the flaw is only that a narrowing was loose */
};

struct learner {
    hr_job *job;
    hr_pool *pool;
    const hr_model *grammar;
    size_t first; /* of the model's assertions, those before are an earlier model's */
    hr_clauses clauses;
    hr_unfolding unfolding;
    bool *studied;   /* by clause */
    bool *retracted; /* by assertion */
    HR_VEC(hr_study *) pending;
    bool keyless; /* keys that were learned have rejected a valid document */
    uint64_t tests;
};

bool hr_rest_are_assertions(const hr_job *job)
{
    size_t members = hr_oracle_member_count(job->oracle);
    for (size_t i = 0; i < members; i++)
        if (i != job->reference_member && !hr_oracle_is_assertions(job->oracle, i))
            return false;
    return members > 1 || hr_oracle_count_assertions(job->oracle, 0);
}

static void learn_study(void *user, size_t index)
{
    hr_study *study = ((struct learner *)user)->pending.at[index];
    study->monitor = hr_monitor_learn(study->pool, &study->task);
}

/* Under a DTD with a default namespace, a name as it is written says nothing of its namespace. */
static bool hides_namespaces(const hr_model *grammar)
{
    for (size_t i = 0; grammar->literal_names && i < grammar->attributes.count; i++)
        if (grammar->attributes.at[i].names.name &&
            strcmp(grammar->attributes.at[i].names.name->local, "xmlns") == 0)
            return true;
    return false;
}

static void place_clause(struct learner *learner, size_t index)
{
    hr_clause *clause = &learner->clauses.at[index];
    learner->studied[index] = true;
    hr_oracle_check(learner->job->oracle);
    if (learner->grammar->literal_names &&
        (hides_namespaces(learner->grammar) || hr_clause_names_namespace(clause)))
        clause->obstacle = "the grammar knows no namespaces";
    hr_clause_place(clause, &learner->unfolding);
    HR_EACH (i, &clause->sites) {
        hr_study *study = clause->sites.at[i].study;
        if (study->task.oracle)
            continue;
        study->task = (hr_monitor_task){learner->job->oracle, clause->member, clause->index,
                                        study->task.footprint, learner->job->seed};
        HR_PUSH(learner->pool, &learner->pending, study);
    }
}

static void study_clauses(struct learner *learner, const struct fate *fates)
{
    learner->pending.count = 0;
    HR_EACH (i, &learner->clauses)
        if (fates[i].tried && !learner->studied[i])
            place_clause(learner, i);
    if (learner->pending.count)
        hr_job_report(learner->job, "assertions");
    hr_oracle_run(learner->job->oracle, learner->pending.count, learn_study, learner);
    HR_EACH (i, &learner->pending)
        learner->tests += learner->pending.at[i]->monitor.tests;
}

static void note_flaw(struct fate *fate, const char *flaw, bool is_loose)
{
    if (flaw && (!fate->flaw || (fate->is_loose && !is_loose)))
        *fate = (struct fate){true, fate->enforced, flaw, is_loose};
}

static const char *why_loose(const hr_footprint *footprint)
{
    HR_EACH (i, &footprint->spots)
        if (footprint->spots.at[i]->scope == HR_SPOT_DISTANT)
            return "it looks for descendants, and the model only in their nearest places";
    HR_EACH (i, &footprint->spots)
        if (footprint->spots.at[i]->is_free && footprint->spots.at[i]->kind != HR_NODE_TEXT)
            return "it looks where the grammar has a wildcard";
    return "it reads text that no value class describes, or that stands beside elements";
}

static bool reads_values(const hr_footprint *footprint)
{
    HR_EACH (i, &footprint->spots)
        if (footprint->spots.at[i]->accesses.count)
            return true;
    return false;
}

/* A site whose narrowing waits, as it takes a choice. */
struct postponed {
    const hr_clause *clause;
    const hr_site *site;
    size_t order;
};

/* Returns false if it would take a choice. */
static bool narrow_at(hr_narrowing *narrowing, const hr_clause *clause, const hr_site *site,
                      struct fate *fate, bool may_branch)
{
    const hr_monitor *monitor = &site->study->monitor;
    const hr_footprint *footprint = monitor->footprint;
    note_flaw(fate, monitor->obstacle, false);
    if (!monitor->obstacle && !monitor->violated && footprint->spots.count > FEW_SPOTS &&
        reads_values(footprint))
        note_flaw(fate, "no test was found that breaks it", false);
    if (monitor->obstacle || !monitor->violated)
        return true;
    size_t changes = narrowing->changes;
    hr_narrowed outcome =
        hr_narrow(narrowing, site->anchor, monitor, clause->assertion, may_branch);
    fate->enforced |= outcome == HR_NARROWED_EXACTLY || narrowing->changes > changes;
    if (outcome == HR_NARROWED_LOOSELY)
        note_flaw(fate, why_loose(footprint), true);
    if (outcome == HR_NARROWED_TOO_LARGE)
        note_flaw(fate, "the model would grow too large", false);
    return outcome != HR_NARROWED_BRANCHES;
}

static int compare_postponed(const void *a, const void *b)
{
    const struct postponed *first = a, *second = b;
    size_t x = first->site->study->task.footprint->spots.count,
           y = second->site->study->task.footprint->spots.count;
    return x != y ? (x > y) - (x < y)
                  : (first->order > second->order) - (first->order < second->order);
}

/* What only takes away goes first, and leaves less to divide. Then come the simplest choices. */
static void narrow_by(struct learner *learner, hr_narrowing *narrowing, struct fate *fates,
                      bool conjuncts)
{
    HR_VEC(struct postponed) later = {0};
    study_clauses(learner, fates);
    HR_EACH (i, &learner->clauses) {
        const hr_clause *clause = &learner->clauses.at[i];
        if (!fates[i].tried || clause->source->is_conjunct != conjuncts)
            continue;
        hr_oracle_check(learner->job->oracle);
        note_flaw(&fates[i], clause->obstacle, false);
        HR_EACH (s, &clause->sites)
            if (!narrow_at(narrowing, clause, &clause->sites.at[s], &fates[i], false))
                HR_PUSH(narrowing->pool, &later,
                        (struct postponed){clause, &clause->sites.at[s], later.count});
    }
    hr_sort(later.at, later.count, sizeof *later.at, compare_postponed);
    HR_EACH (i, &later) {
        hr_oracle_check(learner->job->oracle);
        narrow_at(narrowing, later.at[i].clause, later.at[i].site,
                  &fates[later.at[i].clause - learner->clauses.at], true);
    }
}

/* `clause` and `fate` are followed by those of its conjuncts. */
static void judge_capture(hr_assertion *assertion, const hr_clause *clause, const struct fate *fate,
                          size_t conjuncts)
{
    bool enforced = fate->enforced, by_parts = conjuncts && fate[1].tried;
    for (size_t i = 1; i <= conjuncts; i++) {
        enforced |= fate[i].enforced;
        by_parts &= !fate[i].flaw;
    }
    assertion->reason = by_parts ? NULL : fate->flaw;
    if (!assertion->reason && !clause->applies && clause->unseen)
        assertion->reason = "it applies only within what a wildcard admits";
    if (!assertion->reason && clause->source->of_type && clause->applies && !enforced)
        assertion->reason = "no test was found that breaks it";
    assertion->capture = !assertion->reason                        ? HR_CAPTURE_WHOLE
                         : enforced                                ? HR_CAPTURE_PARTLY
                         : clause->applies && clause->reach.beyond ? HR_CAPTURE_BEYOND
                                                                   : HR_CAPTURE_NONE;
}

static size_t count_conjuncts(const hr_clauses *clauses, size_t whole)
{
    size_t end = whole + 1;
    while (end < clauses->count && clauses->at[end].source->is_conjunct)
        end++;
    return end - whole - 1;
}

/* The grammar, narrowed by the assertions before `end` that are not retracted. */
static hr_model *narrow_grammar(struct learner *learner, hr_pool *parent, size_t end)
{
    const hr_clauses *clauses = &learner->clauses;
    hr_pool *pool = hr_pool_new(parent);
    hr_narrowing *narrowing = hr_narrowing_new(pool, &learner->unfolding);
    struct fate *fates = HR_ARRAY(pool, struct fate, clauses->count);
    HR_EACH (i, clauses) {
        size_t assertion = clauses->at[i].assertion;
        fates[i].tried = !clauses->at[i].source->is_conjunct && assertion < end &&
                         !learner->retracted[assertion];
        fates[i].flaw = learner->retracted[assertion]
                            ? "what was learned of it rejected a valid document"
                            : NULL;
    }
    narrow_by(learner, narrowing, fates, false);
    for (size_t i = 0, whole = 0; i < clauses->count; i++) {
        whole = clauses->at[i].source->is_conjunct ? whole : i;
        fates[i].tried |= fates[whole].tried && fates[whole].flaw && !fates[whole].is_loose;
    }
    narrow_by(learner, narrowing, fates, true);
    HR_EACH (i, clauses)
        if (!clauses->at[i].source->is_conjunct)
            judge_capture(&narrowing->model->assertions.at[clauses->at[i].assertion],
                          &clauses->at[i], &fates[i], count_conjuncts(clauses, i));
    hr_model *model = hr_narrowing_finish(narrowing, parent);
    hr_pool_free(pool);
    return model;
}

/* Finds, by bisection, an assertion by which the model comes to reject the valid document. */
static void retract(struct learner *learner, const hr_node *valid)
{
    size_t low = learner->first, high = learner->grammar->assertions.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        hr_pool *pool = hr_pool_new(learner->pool);
        *(hr_matcher_accepts(hr_matcher_new(pool, narrow_grammar(learner, pool, middle)), valid)
              ? &low
              : &high) = middle;
        hr_pool_free(pool);
    }
    learner->retracted[low] = true;
    hr_log(learner->job->context, HR_LOG_TRACE, "assertion %zu wrongly rejects %s", low + 1,
           hr_xml_string(learner->pool, valid));
}

static void note_wildcards(const struct learner *learner, hr_model *model)
{
    const hr_unfolding *unfolding = &learner->unfolding;
    bool unseen = false;
    HR_EACH (i, &learner->clauses)
        unseen |= learner->clauses.at[i].unseen;
    for (size_t i = unfolding->first; unseen && i < unfolding->placements.count; i++) {
        if (unfolding->placements.at[i].is_open) {
            hr_caveat caveat = {.place = unfolding->model->rules.at[i].names.name->local,
                                .what = "and wherever else the grammar has a wildcard, no "
                                        "assertion is enforced on the elements that it admits"};
            hr_model_add_caveat(model, &model->caveats, &caveat);
            return;
        }
    }
}

static void note_dispatches(const struct learner *learner, hr_model *model)
{
    bool of_type = false;
    HR_EACH (i, &learner->clauses)
        of_type |= learner->clauses.at[i].source->of_type;
    for (size_t i = 0; of_type && i < model->rules.count; i++) {
        const hr_rule *rule = &model->rules.at[i];
        for (size_t k = 0;
             rule->names.name && rule->typing.dispatch && k < rule->typing.dispatch->cases.count;
             k++) {
            const hr_type *type = rule->typing.dispatch->cases.at[k];
            if (type == rule->typing.type || !type->about.file)
                continue;
            hr_caveat caveat = {.place = rule->names.name->local,
                                .what = "and wherever else xsi:type names a derived type, the "
                                        "assertions that this adds are not enforced"};
            hr_model_add_caveat(model, &model->caveats, &caveat);
            return;
        }
    }
}

/* Uniqueness and references are beyond the rules, but not beyond keys. The search for them asks
 * many questions, so it is left to teachers that run in process. */
static void learn_keys(const struct learner *learner, hr_pool *pool, hr_model *model)
{
    hr_job *job = learner->job;
    hr_nodes documents = {0};
    hr_map done = {0};
    HR_EACH (i, &learner->clauses) {
        const hr_clause *clause = &learner->clauses.at[i];
        if (!hr_oracle_is_fast(job->oracle) || !clause->reach.equates ||
            !hr_map_add(pool, &done, clause->member))
            continue;
        if (!documents.count) {
            hr_generate_covering(hr_generator_new(pool, model), pool, HR_COVER_PLACES,
                                 KEYED_DOCUMENTS, &documents);
            HR_EACH (k, &job->accepted)
                HR_PUSH(pool, &documents, job->accepted.at[k]);
        }
        hr_oracle *alone = hr_oracle_alone(pool, job->oracle, clause->member);
        hr_nodes accepted = {0};
        HR_EACH (k, &documents)
            if (hr_oracle_accepts(alone, documents.at[k]))
                HR_PUSH(pool, &accepted, documents.at[k]);
        hr_identity *identity = hr_identity_new(pool, alone);
        hr_identity_learn(identity, &accepted);
        hr_identity_export(identity, model);
    }
    for (size_t i = 0;
         model->keys.count > learner->grammar->keys.count && i < learner->clauses.count; i++) {
        hr_assertion *assertion = &model->assertions.at[learner->clauses.at[i].assertion];
        if (learner->clauses.at[i].reach.equates && assertion->capture == HR_CAPTURE_BEYOND)
            assertion->reason = "it compares values, which the model does only by its keys";
    }
}

void hr_infer_assertions(hr_job *job)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct learner learner = {
        .job = job,
        .pool = pool,
        .grammar = job->model,
    };
    job->model->origin.reference = HR_REFERENCE_APPROXIMATE;
    job->model->origin.claim = HR_CLAIM_TESTED;
    learner.clauses = hr_clauses_read(pool, job->oracle, job->model);
    size_t count = job->model->assertions.count;
    learner.first = learner.clauses.count ? learner.clauses.at[0].assertion : count;
    learner.unfolding = hr_clauses_unfold(pool, &learner.clauses, job->model);
    learner.studied = HR_ARRAY(pool, bool, learner.clauses.count);
    learner.retracted = HR_ARRAY(pool, bool, count);
    for (size_t retractions = 0;; retractions++) {
        hr_pool *round = hr_pool_new(pool);
        hr_model *model = narrow_grammar(&learner, round, count);
        if (!learner.keyless)
            learn_keys(&learner, round, model);
        hr_job_report(job, "whole documents");
        job->rounds++;
        const hr_node *valid =
            hr_test_on_documents(job, round, &learner.clauses, job->model, model);
        if (!valid) {
            note_wildcards(&learner, model);
            note_dispatches(&learner, model);
            model->origin.tests += learner.tests;
            hr_pool_move(model->pool, job->pool);
            job->model = model;
            break;
        }
        if (hr_matcher_accepts_shape(hr_matcher_new(round, model), valid))
            learner.keyless = true;
        else if (retractions < MOST_RETRACTIONS)
            retract(&learner, valid);
        else
            memset(learner.retracted, true, count * sizeof *learner.retracted);
        hr_pool_free(round);
    }
    hr_pool_free(pool);
}
