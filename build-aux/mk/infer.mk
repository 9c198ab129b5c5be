# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/audit.h include/hedgerow/learn.h

libinternal_la_SOURCES += \
	src/infer/audit.c \
	src/infer/audit_hints.c src/infer/audit_hints.h \
	src/infer/earlier.c src/infer/earlier.h \
	src/infer/habits.c src/infer/habits.h \
	src/infer/job.h \
	src/infer/learn.c \
	src/infer/rescue.c src/infer/rescue.h \
	src/infer/samples.c src/infer/samples.h \
	src/infer/content/choice.c \
	src/infer/content/classes.c \
	src/infer/content/content.c src/infer/content/content.h \
	src/infer/content/order.c \
	src/infer/content/problem.c src/infer/content/problem.h \
	src/infer/content/product.c \
	src/infer/content/regular.c \
	src/infer/content/spell.c src/infer/content/spell.h \
	src/infer/content/split.c src/infer/content/split.h \
	src/infer/content/tests.c \
	src/infer/content/word.c src/infer/content/word.h \
	src/infer/equivalence/contrast.c \
	src/infer/equivalence/explore.c \
	src/infer/equivalence/guess.c src/infer/equivalence/guess.h \
	src/infer/equivalence/guess_items.c \
	src/infer/equivalence/guess_relatives.c \
	src/infer/equivalence/guess_values.c \
	src/infer/equivalence/items.c src/infer/equivalence/items.h \
	src/infer/equivalence/odds.c src/infer/equivalence/odds.h \
	src/infer/equivalence/review.c \
	src/infer/equivalence/slip.c \
	src/infer/equivalence/trials.c \
	src/infer/identity/challenge.c \
	src/infer/identity/choose.c \
	src/infer/identity/declare.c src/infer/identity/declare.h \
	src/infer/identity/examine.c \
	src/infer/identity/flat.c src/infer/identity/flat.h \
	src/infer/identity/identity.c src/infer/identity/identity.h \
	src/infer/identity/join.c \
	src/infer/identity/keys.c \
	src/infer/identity/keyset.c src/infer/identity/keyset.h \
	src/infer/identity/meet.c src/infer/identity/meet.h \
	src/infer/identity/probe.c src/infer/identity/probe.h \
	src/infer/identity/reference.c \
	src/infer/identity/repair.c \
	src/infer/identity/study.h \
	src/infer/identity/supply.c \
	src/infer/identity/survey.c \
	src/infer/identity/unique.c \
	src/infer/identity/variant.c src/infer/identity/variant.h \
	src/infer/rules/archive.c src/infer/rules/archive.h \
	src/infer/rules/assemble.c \
	src/infer/rules/bind_elements.c \
	src/infer/rules/bind_values.c \
	src/infer/rules/bounds.c src/infer/rules/bounds.h \
	src/infer/rules/caveat.c \
	src/infer/rules/draft.c src/infer/rules/draft.h \
	src/infer/rules/exam.c src/infer/rules/exam.h \
	src/infer/rules/explain.c \
	src/infer/rules/factored.c \
	src/infer/rules/hole.c \
	src/infer/rules/irregular.c src/infer/rules/irregular.h \
	src/infer/rules/learner.h \
	src/infer/rules/respell.c \
	src/infer/rules/sites.c \
	src/infer/rules/study.c \
	src/infer/rules/suite.c \
	src/infer/rules/widen.c \
	src/infer/table/alphabet.c src/infer/table/alphabet.h \
	src/infer/table/attempts.c \
	src/infer/table/documents.c src/infer/table/documents.h \
	src/infer/table/examine.c \
	src/infer/table/letters.c \
	src/infer/table/markup.c \
	src/infer/table/ranked.c \
	src/infer/table/rules.c src/infer/table/rules.h \
	src/infer/table/run.h \
	src/infer/table/shuffle.c src/infer/table/shuffle.h \
	src/infer/table/symmetry.c \
	src/infer/table/table.c \
	src/infer/table/terms.c \
	src/infer/table/tests.c \
	src/infer/table/unordered.c \
	src/infer/table/vocabulary.c src/infer/table/vocabulary.h \
	src/infer/value/automaton.c src/infer/value/automaton.h \
	src/infer/value/automaton_pattern.c \
	src/infer/value/automaton_tests.c \
	src/infer/value/catalogue.c \
	src/infer/value/chars.c src/infer/value/chars.h \
	src/infer/value/cover.c src/infer/value/cover.h \
	src/infer/value/cover_offers.c \
	src/infer/value/cover_seeds.c \
	src/infer/value/forms.h \
	src/infer/value/keywords.c src/infer/value/keywords.h \
	src/infer/value/learn.c src/infer/value/learn.h \
	src/infer/value/list.c \
	src/infer/value/moment.c \
	src/infer/value/number.c \
	src/infer/value/outline.c \
	src/infer/value/probe.c src/infer/value/probe.h \
	src/infer/value/repair.c \
	src/infer/value/row.c \
	src/infer/value/trial.c src/infer/value/trial.h

hedgerow_SOURCES += src/cli/audit.c src/cli/learn.c

cli_tests += tests/cli/audit.sh tests/cli/learn.sh tests/cli/learn_formats.sh \
	tests/cli/learn_rules.sh tests/cli/table.sh
unit_tests += tests/unit/content_test tests/unit/identity_test tests/unit/value_learn_test
tests_unit_value_learn_test_SOURCES = tests/unit/value_learn_test.c $(value_teacher_sources)

EXTRA_PROGRAMS += bench/values
bench_values_SOURCES = bench/values.c $(value_teacher_sources)
