# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/audit.h include/hedgerow/learn.h

libinternal_la_SOURCES += \
	src/infer/job/chain.c src/infer/job/chain.h \
	src/infer/job/corpus_index.c src/infer/job/corpus_index.h \
	src/infer/job/effort.c \
	src/infer/job/effort.def \
	src/infer/job/effort.h \
	src/infer/job/job.c src/infer/job/job.h \
	src/infer/seeds/capabilities.c src/infer/seeds/capabilities.h \
	src/infer/seeds/examples.c \
	src/infer/seeds/samples.c src/infer/seeds/samples.h \
	src/infer/seeds/seed_repair.c src/infer/seeds/seed_repair.h \
	src/infer/content/alternatives.c \
	src/infer/content/classes.c \
	src/infer/content/content.c src/infer/content/content.h \
	src/infer/content/factors.c \
	src/infer/content/order.c \
	src/infer/content/partition.c src/infer/content/partition.h \
	src/infer/content/problem.c src/infer/content/problem.h \
	src/infer/content/regular.c \
	src/infer/content/word.c src/infer/content/word.h \
	src/infer/content/word_tests.c \
	src/infer/identity/challenge.c \
	src/infer/identity/choose.c \
	src/infer/identity/declare.c \
	src/infer/identity/derive_keys.c \
	src/infer/identity/examine_paths.c \
	src/infer/identity/experiment.c src/infer/identity/experiment.h \
	src/infer/identity/flat.c src/infer/identity/flat.h \
	src/infer/identity/identity.h \
	src/infer/identity/join.c \
	src/infer/identity/keyset.c src/infer/identity/keyset.h \
	src/infer/identity/learn_keys.c \
	src/infer/identity/meet.c \
	src/infer/identity/pass.h \
	src/infer/identity/reference.c \
	src/infer/identity/repair_query.c \
	src/infer/identity/supply.c \
	src/infer/identity/survey_paths.c \
	src/infer/identity/unique.c \
	src/infer/identity/variant.c src/infer/identity/variant.h \
	src/infer/dependency/calibrate.c \
	src/infer/dependency/crossover.c \
	src/infer/dependency/dependency.c src/infer/dependency/dependency.h \
	src/infer/dependency/numeral.c src/infer/dependency/numeral.h \
	src/infer/dependency/pin.c \
	src/infer/dependency/staircase.c \
	src/infer/dependency/state.h \
	src/infer/dependency/trial.c \
	src/infer/verdicts/findings.c src/infer/verdicts/findings.h \
	src/infer/verdicts/locate.c \
	src/infer/verdicts/replay.c \
	src/infer/verdicts/verdicts.h \
	src/infer/rules/assemble.c \
	src/infer/rules/bind_elements.c \
	src/infer/rules/bind_values.c \
	src/infer/rules/caveat.c \
	src/infer/rules/counterexample.c src/infer/rules/counterexample.h \
	src/infer/rules/dependent_values.c \
	src/infer/rules/finish.c \
	src/infer/rules/hypothesis.c src/infer/rules/hypothesis.h \
	src/infer/rules/irregular.c src/infer/rules/irregular.h \
	src/infer/rules/known_documents.c \
	src/infer/rules/learner.h \
	src/infer/rules/mixing.c \
	src/infer/rules/refine.c \
	src/infer/rules/respell.c \
	src/infer/rules/shapes.c \
	src/infer/rules/sites.c \
	src/infer/rules/suite.c \
	src/infer/rules/tree_context.c \
	src/infer/rules/widen.c \
	src/infer/equivalence/branch_tests.c \
	src/infer/equivalence/items.c src/infer/equivalence/items.h \
	src/infer/equivalence/model_query.c \
	src/infer/equivalence/new_names.c \
	src/infer/equivalence/prior.c src/infer/equivalence/prior.h \
	src/infer/equivalence/random_tests.c \
	src/infer/equivalence/recorded_verdicts.c \
	src/infer/equivalence/rival_classes.c \
	src/infer/equivalence/sample_tests.c \
	src/infer/equivalence/second_context.c \
	src/infer/equivalence/speculate.c src/infer/equivalence/speculate.h \
	src/infer/equivalence/speculate_items.c \
	src/infer/equivalence/speculate_keywords.c \
	src/infer/equivalence/speculate_relatives.c \
	src/infer/equivalence/strategies.def \
	src/infer/equivalence/strategies.h \
	src/infer/auditor.c \
	src/infer/factored.c \
	src/infer/learn.c \
	src/infer/statistics.c src/infer/statistics.h

hedgerow_SOURCES += src/cli/audit.c src/cli/learn.c

cli_tests += tests/cli/audit.sh tests/cli/learn.sh tests/cli/learn_formats.sh \
	tests/cli/learn_rules.sh tests/cli/layout.sh
EXTRA_DIST += build-aux/check-layout
EXTRA_DIST += tests/unit/random_program.h
unit_tests += tests/unit/content_test tests/unit/evidence_test tests/unit/identity_test \
	tests/unit/supported_test

include build-aux/mk/infer_table.mk
include build-aux/mk/infer_value.mk
