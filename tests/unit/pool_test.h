/* SPDX-License-Identifier: MIT */
/* cmocka tests that run under a guard: POOL_TEST(f) calls f(pool), and fails if it raises. */
#ifndef HR_TESTS_POOL_TEST_H
#define HR_TESTS_POOL_TEST_H

#include "base/error.h"
#include "base/pool.h"

#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

typedef struct pool_test {
    void (*run)(hr_pool *pool);
} pool_test;

static inline void run_pool_test(void **state)
{
    const pool_test *test = *state;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        test->run(hr_pool_new(NULL));
    if (hr_guard_end(&guard) != HR_OK)
        fail_msg("%s", error.message);
}

#define POOL_TEST(function)                                                                        \
    {                                                                                              \
#function, run_pool_test, NULL, NULL, &(pool_test){function },                             \
    }

#endif
