/* SPDX-License-Identifier: MIT */
/* The inside of hr_checker. */
#ifndef HR_CHECK_CHECKER_H
#define HR_CHECK_CHECKER_H

#include "check/validator.h"

struct hr_checker {
    hr_keeper keeper; /* for the caller's thread */
    bool *used;       /* by rule: an element has matched it on one of a corpus's threads */
};

#endif
