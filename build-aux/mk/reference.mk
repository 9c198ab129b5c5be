# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/infer/reference/adapt.c \
	src/infer/reference/analyse.c \
	src/infer/reference/bends.c src/infer/reference/bends.h \
	src/infer/reference/bends_spelling.c \
	src/infer/reference/conformance.c src/infer/reference/conformance.h \
	src/infer/reference/datatypes.c \
	src/infer/reference/spellings.c \
	src/infer/reference/examine.c \
	src/infer/reference/findings.c \
	src/infer/reference/for_table.c \
	src/infer/reference/graft.c src/infer/reference/graft.h \
	src/infer/reference/markup.c \
	src/infer/reference/reference.h \
	src/infer/reference/relearn_content.c \
	src/infer/reference/report.c \
	src/infer/reference/revise_keys.c \
	src/infer/reference/subject.c \
	src/infer/reference/value_changes.c \
	src/infer/reference/value_site.c \
	src/infer/reference/wildcards.c \
	src/teacher/reference.c src/teacher/reference.h

unit_tests += tests/unit/reference_test
cli_tests += tests/cli/reference.sh
