# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/changelog.h include/hedgerow/diff.h

libinternal_la_SOURCES += \
	src/compare/bisimilar.c \
	src/compare/branches.c \
	src/compare/cases.c \
	src/compare/causes.c \
	src/compare/compare.c src/compare/compare.h \
	src/compare/comparison.h \
	src/compare/contents.c src/compare/contents.h \
	src/compare/counterparts.c \
	src/compare/counts.c \
	src/compare/describe.c \
	src/compare/diff.c \
	src/compare/goals.c \
	src/compare/inclusion.c \
	src/compare/keys.c \
	src/compare/lenient.c src/compare/lenient.h \
	src/compare/listing.c \
	src/compare/listing.h \
	src/compare/narrow.c \
	src/compare/pairing.c \
	src/compare/path_keys.c \
	src/compare/path_witness.c \
	src/compare/prepare.c \
	src/compare/profiles.c \
	src/compare/search.c \
	src/compare/spelling.c \
	src/compare/values.c \
	src/compare/witness.c

libinternal_la_SOURCES += \
	src/diff/accepted.c \
	src/diff/changelog.c \
	src/diff/changelog.h \
	src/diff/clauses.c \
	src/diff/corpus.c \
	src/diff/cross_test.c \
	src/diff/doubts.c \
	src/diff/entities.c \
	src/diff/entries.c \
	src/diff/evidence.c \
	src/diff/fates.c \
	src/diff/git.c \
	src/diff/git.h \
	src/diff/headings.c \
	src/diff/namespace_swap.c \
	src/diff/namespace_swap.h \
	src/diff/operand.c \
	src/diff/operand.h \
	src/diff/phrases.c \
	src/diff/report.c \
	src/diff/report_data.c \
	src/diff/study.h \
	src/diff/temporary.c \
	src/diff/value_change.c

hedgerow_SOURCES += src/cli/diff.c

cli_tests += tests/cli/diff.sh tests/cli/diff_changes.sh tests/cli/diff_gate.sh \
	tests/cli/diff_reports.sh tests/cli/gate_tutorial.sh tests/cli/random_edits.sh tests/cli/tutorial.sh
unit_tests += tests/unit/compare_test
unit_tests += tests/unit/value_within_test
EXTRA_DIST += bench/diff.sh tests/property/random_edits.py
