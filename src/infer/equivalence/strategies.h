/* SPDX-License-Identifier: MIT */
/* The default learner's strategies of equivalence testing. The hypothesis of each is the
 * hr_learner, whose rules are assembled; it hands its counterexamples to hr_run_tests or
 * hr_test_documents. */
#ifndef HR_INFER_EQUIVALENCE_STRATEGIES_H
#define HR_INFER_EQUIVALENCE_STRATEGIES_H

#include "infer/rules/counterexample.h"

#define HR_STRATEGY(function, name, slow, fast) hr_strategy_fn function;
#include "infer/equivalence/strategies.def"
#undef HR_STRATEGY

#endif
