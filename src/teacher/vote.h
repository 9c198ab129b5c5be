/* SPDX-License-Identifier: MIT */
/* Reaching the verdict on a new document: asking twice, voting, and recording the outcome. */
#ifndef HR_TEACHER_VOTE_H
#define HR_TEACHER_VOTE_H

#include "teacher/state.h"

/* A document whose claim in the memo the asker holds. */
typedef struct hr_vote {
    hr_question question; /* with the latest answer */
    hr_verdict *verdict;  /* the asker's */
    unsigned needed;      /* equal answers that settle it */
    unsigned answers[HR_ACCEPT + 1];
    const char *remarks[HR_ACCEPT + 1]; /* for hr_mine_diagnostic */
    bool settled;
} hr_vote;

/* Starts a vote, and returns the most queries that it will take: no more than `allowance`, which
 * must cover the votes. */
unsigned hr_vote_begin(hr_oracle *oracle, hr_vote *vote, const hr_node *document,
                       hr_verdict *verdict, uint64_t allowance);
/* Holds at most `batch` votes, but for those on which a teacher fails. Remarks go to `pool`. */
void hr_votes_hold(hr_oracle *oracle, hr_pool *pool, hr_vote *votes, size_t count);
/* Settles a vote on which a teacher failed. */
void hr_vote_recover(hr_oracle *oracle, hr_vote *vote);
/* Raises the error for a query budget that has run out. */
_Noreturn void hr_out_of_queries(const hr_oracle *oracle);

#endif
