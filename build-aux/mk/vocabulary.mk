# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/infer/vocabulary/candidates.c \
	src/infer/vocabulary/complaints.c src/infer/vocabulary/complaints.h \
	src/infer/vocabulary/coupling.c src/infer/vocabulary/coupling.h \
	src/infer/vocabulary/crawl.c src/infer/vocabulary/crawl.h \
	src/infer/vocabulary/edits.c \
	src/infer/vocabulary/foreign.c src/infer/vocabulary/foreign.h \
	src/infer/vocabulary/frontier.h \
	src/infer/vocabulary/guided_repair.c \
	src/infer/vocabulary/keyword_survey.c \
	src/infer/vocabulary/positions.c

libinternal_la_SOURCES += \
	src/infer/constraints/acquire.c \
	src/infer/constraints/acquire.h \
	src/infer/constraints/classes.c \
	src/infer/constraints/compile.c \
	src/infer/constraints/compile.h \
	src/infer/constraints/compile_content.c src/infer/constraints/compile_interleave.c \
	src/infer/constraints/examples.c \
	src/infer/constraints/explain.c \
	src/infer/constraints/literals.c src/infer/constraints/marks.c \
	src/infer/constraints/network.h \
	src/infer/constraints/nogoods.c \
	src/infer/constraints/queries.c \
	src/infer/constraints/survey.c src/infer/constraints/survey_context.c \
	src/infer/constraints/trials.c \
	src/infer/constraints/types.c \
	src/infer/constraints/views.c

cli_tests += tests/cli/program_order.sh
cli_tests += tests/cli/program_rules.sh
EXTRA_DIST += tests/programs/catalog.py
