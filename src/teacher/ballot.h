/* SPDX-License-Identifier: MIT */
/* Reaching the verdict on a new document: asking twice, voting, and recording the outcome. */
#ifndef HR_TEACHER_BALLOT_H
#define HR_TEACHER_BALLOT_H

#include "teacher/state.h"

/* A document whose claim in the memo the asker holds. */
typedef struct hr_ballot {
    hr_question question; /* with the latest answer */
    hr_verdict *verdict;  /* the asker's */
    unsigned needed;      /* equal answers that settle it */
    unsigned answers[HR_ACCEPT + 1];
    const char *remarks[HR_ACCEPT + 1]; /* to overhear */
    bool settled;
} hr_ballot;

/* Starts a ballot, and returns the most queries that it will take: no more than `allowance`, which
 * must cover the votes. */
unsigned hr_ballot_begin(hr_oracle *oracle, hr_ballot *ballot, const hr_node *document,
                         hr_verdict *verdict, uint64_t allowance);
/* Settles at most `batch` ballots, but for those on which a teacher fails. Remarks go to `pool`. */
void hr_ballots_hold(hr_oracle *oracle, hr_pool *pool, hr_ballot *ballots, size_t count);
/* Settles a ballot on which a teacher failed. */
void hr_ballot_recover(hr_oracle *oracle, hr_ballot *ballot);
/* Raises the error for a query budget that has run out. */
_Noreturn void hr_out_of_queries(const hr_oracle *oracle);

#endif
