# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/infer/table/alphabet.c src/infer/table/alphabet.h \
	src/infer/table/attempts.c \
	src/infer/table/documents.c src/infer/table/documents.h \
	src/infer/table/find_cause.c \
	src/infer/table/letters.c \
	src/infer/table/ranked.c \
	src/infer/table/refused_markup.c \
	src/infer/table/rule_maker.c src/infer/table/rule_maker.h \
	src/infer/table/run.h \
	src/infer/table/shuffle.c src/infer/table/shuffle.h \
	src/infer/table/symmetry.c \
	src/infer/table/table.c \
	src/infer/table/table_tests.c \
	src/infer/table/table_vocabulary.c src/infer/table/table_vocabulary.h \
	src/infer/table/terms.c \
	src/infer/table/unordered.c

cli_tests += tests/cli/table.sh
