/* SPDX-License-Identifier: MIT */
#include "teacher/vote.h"

#include "teacher/diagnostics.h"
#include "teacher/failure.h"
#include "xml/write.h"

#include <inttypes.h>

/* Which questions are asked twice: one in so many, and a slow teacher's first few. */
enum {
    REPEAT_SLOW = 32,
    REPEAT_FAST = 256,
    EARLY_REPEATS = 16,
    HOPELESS_FAILURES = 10
};

void hr_out_of_queries(const hr_oracle *oracle)
{
    hr_raise(HR_ERR_BUDGET, "the limit of %" PRIu64 " queries ran out",
             oracle->session.teacher->max_queries);
}

/* The number of repeats depends on the set of documents, and not on their order. */
static bool asks_twice(hr_oracle *oracle, const hr_node *document)
{
    if ((document->hash >> 32) % (oracle->fast ? REPEAT_FAST : REPEAT_SLOW) == 0)
        return true;
    return !oracle->fast && oracle->early_repeats < EARLY_REPEATS &&
           oracle->early_repeats++ < EARLY_REPEATS;
}

unsigned hr_vote_begin(hr_oracle *oracle, hr_vote *vote, const hr_node *document,
                       hr_verdict *verdict, uint64_t allowance)
{
    unsigned votes = oracle->session.teacher->votes;
    bool twice = votes == 1 && allowance > 1 && asks_twice(oracle, document);
    *vote = (hr_vote){
        .question = {.document = document}, .verdict = verdict, .needed = votes / 2 + 1 + twice};
    return votes + twice;
}

static void settle(hr_oracle *oracle, hr_vote *vote, hr_verdict verdict)
{
    const hr_question *question = &vote->question;
    const char *remark = verdict == HR_FAILED ? NULL : vote->remarks[verdict], *words = NULL;
    if (remark) {
        const char *text = hr_xml_string(question->pool, question->document);
        words = hr_mine_diagnostic(question->pool, remark, text);
        hr_oracle_hear(oracle, words);
    }
    if (oracle->cache) {
        hr_cache_add(oracle->cache, question->document->hash, verdict, words);
        if (!oracle->fast)
            hr_cache_flush(oracle->cache);
    }
    hr_transcript_add(oracle, question->document, verdict);
    hr_memo_settle(oracle->memo, question->document->hash, verdict);
    *vote->verdict = verdict;
    vote->settled = true;
}

static void report_contradiction(hr_oracle *oracle, const hr_question *question)
{
    const char *text = hr_xml_string(question->pool, question->document);
    unsigned votes = oracle->session.teacher->votes;
    if (votes == 1)
        hr_raise(HR_ERR_TEACHER,
                 "the teacher contradicts itself: it both accepted and rejected this document. "
                 "Use --votes 5 to take the majority of its answers, or --jobs 1 if copies of it "
                 "disturb each other.\n  %s",
                 text);
    if (!atomic_exchange(&oracle->contradiction_reported, true))
        hr_log(oracle->session.context, HR_LOG_WARNING,
               "the teacher contradicts itself, as on this document; the majority of %u answers "
               "counts\n  %.2000s",
               votes, text);
}

static void count_answer(hr_oracle *oracle, hr_vote *vote)
{
    const hr_question *question = &vote->question;
    hr_verdict verdict = question->verdict;
    if (verdict == HR_FAILED)
        return;
    if (vote->answers[verdict]++ == 0 && hr_member_is_mined(question->judge))
        vote->remarks[verdict] = question->remark;
    if (vote->answers[HR_ACCEPT] && vote->answers[HR_REJECT])
        report_contradiction(oracle, question);
    if (vote->answers[verdict] == vote->needed)
        settle(oracle, vote, verdict);
}

static bool is_open(const hr_vote *vote)
{
    return !vote->settled && vote->question.verdict != HR_FAILED;
}

void hr_votes_hold(hr_oracle *oracle, hr_pool *pool, hr_vote *votes, size_t count)
{
    hr_question **questions = HR_ARRAY(pool, hr_question *, count);
    for (;;) {
        size_t open = 0;
        for (size_t i = 0; i < count; i++) {
            votes[i].question.pool = pool;
            if (is_open(&votes[i]))
                questions[open++] = &votes[i].question;
        }
        if (!open)
            return;
        hr_oracle_consult(oracle, questions, open);
        for (size_t i = 0; i < count; i++)
            if (is_open(&votes[i]))
                count_answer(oracle, &votes[i]);
    }
}

/* A failure may be a passing one, such as a time-out on a busy machine. */
static void ask_again(hr_oracle *oracle, hr_pool *pool, hr_vote *vote)
{
    unsigned votes = oracle->session.teacher->votes;
    if (hr_oracle_allowance(oracle) < votes)
        hr_out_of_queries(oracle);
    hr_question first = vote->question;
    *vote = (hr_vote){.question = {.document = first.document, .explain = true},
                      .verdict = vote->verdict,
                      .needed = votes / 2 + 1};
    hr_votes_hold(oracle, pool, vote, 1);
    if (vote->settled)
        hr_failure_report_hiccup(oracle, &first);
    else
        hr_failure_report(oracle, &vote->question);
}

void hr_vote_recover(hr_oracle *oracle, hr_vote *vote)
{
    hr_pool *held = hr_hold(oracle->failures.lock);
    vote->question.pool = held;
    if (!hr_failure_is_old(oracle, &vote->question))
        ask_again(oracle, held, vote);
    if (!vote->settled)
        settle(oracle, vote, HR_FAILED);
    hr_oracle_counts counts = hr_oracle_count(oracle);
    if (counts.failed == counts.asked && counts.failed >= HOPELESS_FAILURES)
        hr_raise(HR_ERR_TEACHER,
                 "the teacher gave no answer on any of the first %d documents: try it by hand on "
                 "one, or raise --timeout",
                 HOPELESS_FAILURES);
    hr_pool_free(held);
}
