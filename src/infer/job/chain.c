/* SPDX-License-Identifier: MIT */
#include "infer/job/chain.h"

#include <stdlib.h>
#include <string.h>

size_t hr_strategy_budget(const hr_job *job, const hr_strategy *strategy)
{
    size_t length = strlen(strategy->name);
    for (const char *at = getenv("HEDGEROW_STRATEGIES"); at; at = strchr(at, ',')) {
        at += *at == ',';
        if (strncmp(at, strategy->name, length) == 0 && at[length] == '=')
            return strtoul(at + length + 1, NULL, 10);
    }
    return strategy->budgets[job->effort->kind];
}

static hr_strategy_tally *tally_of(hr_strategy_tallies *tallies, const char *name)
{
    HR_EACH (i, tallies)
        if (strcmp(tallies->at[i].name, name) == 0)
            return &tallies->at[i];
    HR_PUSH(tallies->pool, tallies, (hr_strategy_tally){.name = name});
    return &tallies->at[tallies->count - 1];
}

static void run_strategy(hr_job *job, const hr_strategy *strategy, void *hypothesis, size_t budget,
                         hr_refutation *found)
{
    hr_job_report(job, strategy->name);
    uint64_t queries = hr_oracle_count(job->oracle).judged, started = hr_microseconds();
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        *found = strategy->run(hypothesis, budget);
    hr_status status = hr_guard_end(&guard);
    hr_strategy_tally *tally = tally_of(job->tallies, strategy->name);
    tally->queries += hr_oracle_count(job->oracle).judged - queries;
    tally->microseconds += hr_microseconds() - started;
    if (status != HR_OK)
        hr_raise_again(&error);
    tally->counterexamples += found->counterexamples;
}

hr_refutation hr_chain_run(hr_job *job, const hr_strategy *chain, size_t count, void *hypothesis)
{
    hr_refutation found = {0};
    for (size_t i = 0; i < count && !found.counterexamples && !found.proved; i++) {
        size_t budget = hr_strategy_budget(job, &chain[i]);
        if (budget)
            run_strategy(job, &chain[i], hypothesis, budget, &found);
    }
    return found;
}
