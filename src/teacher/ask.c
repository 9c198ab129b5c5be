/* SPDX-License-Identifier: MIT */
#include "teacher/vote.h"

enum {
    ROUND_SIZE = 4096 /* documents claimed at a time */
};

/* One call of hr_oracle_ask, from the first document that is not known. */
struct asking {
    hr_oracle *oracle;
    hr_pool *pool; /* for the current round */
    const hr_node *const *documents;
    hr_verdict *verdicts;
    size_t count;
    hr_vote *votes;
    size_t vote_count;
};

static hr_memo_state look_up(hr_oracle *oracle, const hr_node *document, bool claim,
                             hr_verdict *verdict)
{
    hr_memo_state state = hr_memo_look_up(oracle->memo, document->hash, claim, verdict);
    if (state != HR_MEMO_RECALLED)
        return state;
    hr_oracle_hear(oracle, hr_cache_words(oracle->cache, document->hash));
    hr_transcript_add(oracle, document, *verdict);
    if (*verdict == HR_REJECT)
        oracle->recalled_rejection = true;
    return HR_MEMO_KNOWN;
}

/* Claims documents in order, as far as the budget goes, and returns how many it has looked at.
 * `waits` marks those that another thread, or an earlier vote, is judging. */
static size_t claim_documents(struct asking *asking, bool *waits, size_t count)
{
    hr_oracle *oracle = asking->oracle;
    uint64_t allowance = hr_oracle_allowance(oracle);
    for (size_t i = 0; i < count; i++) {
        bool affordable = allowance >= oracle->session.teacher->votes;
        const hr_node *document = asking->documents[i];
        hr_memo_state state = look_up(oracle, document, affordable, &asking->verdicts[i]);
        if (state == HR_MEMO_ABSENT && i == 0)
            hr_out_of_queries(oracle);
        if (state == HR_MEMO_ABSENT)
            return i;
        if (state == HR_MEMO_CLAIMED)
            allowance -= hr_vote_begin(oracle, &asking->votes[asking->vote_count++], document,
                                       &asking->verdicts[i], allowance);
        waits[i] = state == HR_MEMO_PENDING;
    }
    return count;
}

static void hold_batch(void *user, size_t index)
{
    struct asking *asking = user;
    hr_oracle *oracle = asking->oracle;
    hr_vote *votes = asking->votes + index * oracle->batch;
    size_t left = asking->vote_count - index * oracle->batch;
    size_t count = left < oracle->batch ? left : oracle->batch;
    hr_votes_hold(oracle, hr_pool_new(NULL), votes, count);
    for (size_t i = 0; i < count; i++) {
        if (votes[i].settled)
            continue;
        if (!oracle->session.teacher->max_queries) {
            hr_vote_recover(oracle, &votes[i]);
        } else if (votes[i].question.remark) {
            /* The remark must outlive this task, in a pool that the other tasks share. */
            hr_pool *held = hr_hold(oracle->failures.lock);
            votes[i].question.remark = hr_strdup(asking->pool, votes[i].question.remark);
            hr_pool_free(held);
        }
    }
}

static void hold_votes(struct asking *asking)
{
    hr_oracle *oracle = asking->oracle;
    size_t count = asking->vote_count;
    if (count <= oracle->batch) {
        hr_votes_hold(oracle, asking->pool, asking->votes, count);
    } else {
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a batch is at least 1 */
        hr_workers_run(oracle->workers, true, (count - 1) / oracle->batch + 1, hold_batch, asking);
    }
    /* Under a query budget, failures are left until now: what they cost depends on their order. */
    for (size_t i = 0; i < count; i++)
        if (!asking->votes[i].settled)
            hr_vote_recover(oracle, &asking->votes[i]);
    asking->vote_count = 0;
}

/* Returns how many documents, from the first on, now have their verdicts. */
static size_t ask_round(struct asking *asking)
{
    hr_oracle *oracle = asking->oracle;
    size_t count = asking->count < ROUND_SIZE ? asking->count : ROUND_SIZE;
    hr_pool_clear(asking->pool);
    asking->votes = HR_ARRAY(asking->pool, hr_vote, count);
    bool *waits = HR_ARRAY(asking->pool, bool, count);
    count = claim_documents(asking, waits, count);
    hold_votes(asking);
    for (size_t i = 0; i < count; i++) {
        if (!waits[i])
            continue;
        hr_memo_await(oracle->memo, asking->documents[i]->hash);
        if (look_up(oracle, asking->documents[i], false, &asking->verdicts[i]) != HR_MEMO_KNOWN)
            return i;
    }
    return count;
}

static void ask_rounds(struct asking *asking)
{
    while (asking->count) {
        hr_oracle_check(asking->oracle);
        size_t done = ask_round(asking);
        asking->documents += done;
        asking->verdicts += done;
        asking->count -= done;
    }
}

static void ask_as_worker(struct asking *asking)
{
    hr_oracle *oracle = asking->oracle;
    size_t worker = hr_workers_enter(oracle->workers);
    asking->pool = oracle->scratch[worker];
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        ask_rounds(asking);
    hr_status status = hr_guard_end(&guard);
    for (size_t i = 0; i < asking->vote_count; i++)
        if (!asking->votes[i].settled)
            hr_memo_release(oracle->memo, asking->votes[i].question.document->hash);
    hr_workers_leave(oracle->workers, worker);
    if (status != HR_OK)
        hr_raise_again(&error);
}

void hr_oracle_ask(hr_oracle *oracle, const hr_node *const *documents, size_t count,
                   hr_verdict *verdicts)
{
    hr_oracle_check(oracle);
    size_t known = 0;
    while (known < count &&
           look_up(oracle, documents[known], false, &verdicts[known]) == HR_MEMO_KNOWN)
        known++;
    if (known < count)
        ask_as_worker(&(struct asking){.oracle = oracle,
                                       .documents = documents + known,
                                       .verdicts = verdicts + known,
                                       .count = count - known});
}

bool hr_oracle_accepts(hr_oracle *oracle, const hr_node *document)
{
    hr_verdict verdict;
    hr_oracle_ask(oracle, &document, 1, &verdict);
    return verdict == HR_ACCEPT;
}
