/* SPDX-License-Identifier: MIT */
/* The inside of hr_checker. */
#ifndef HR_CHECK_CHECKER_H
#define HR_CHECK_CHECKER_H

#include "check/validator.h"

struct hr_checker {
    hr_pool *pool;
    const hr_model *model;
    hr_check_options options;
    hr_validator
        *validator; /* NULL until needed, and while a failure could leave it half-changed */
    bool *used;     /* by rule; some element has matched it */
};

/* Checks one document on the calling thread. See hr_validate. */
const hr_report *hr_checker_run(hr_checker *checker, const char *path, const char *bytes,
                                size_t length);

#endif
