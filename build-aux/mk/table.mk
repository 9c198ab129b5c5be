# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/automaton.h

libinternal_la_SOURCES += \
	src/automaton/automaton.c src/automaton/automaton.h \
	src/automaton/column.c \
	src/automaton/determinise.c \
	src/automaton/dfa.c src/automaton/dfa.h \
	src/automaton/forest.c src/automaton/forest.h \
	src/automaton/layers.c src/automaton/layers.h \
	src/automaton/minimise.c \
	src/automaton/product.c \
	src/automaton/public.h src/automaton/public_automata.c src/automaton/public_trees.c \
	src/automaton/shape.c src/automaton/shape.h \
	src/automaton/shape_ranked.c \
	src/automaton/shape_unordered.c \
	src/automaton/shape_word.c \
	src/automaton/timbuk.h src/automaton/timbuk_decode.c src/automaton/timbuk_read.c \
	src/automaton/timbuk_write.c \
	src/automaton/trim.c \
	src/export/timbuk.c \
	src/infer/table/table.c \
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
	src/infer/table/terms.c \
	src/infer/table/tests.c \
	src/infer/table/unordered.c \
	src/infer/table/vocabulary.c src/infer/table/vocabulary.h \
	src/learn/exact.c \
	src/learn/frugal.c \
	src/learn/learner.c src/learn/learner.h \
	src/learn/paper.c \
	src/learn/public_learner.c \
	src/learn/sieve.c src/learn/sieve.h \
	src/learn/study.c src/learn/study.h \
	src/learn/trace.c \
	src/learn/words.c src/learn/words.h \
	src/model/file/from_timbuk.c src/model/file/from_timbuk.h

unit_tests += tests/unit/automata_test tests/unit/timbuk_test tests/unit/words_test
tests_unit_automata_test_SOURCES = tests/unit/automata_test.c \
	tests/unit/naive_automata.c tests/unit/naive_automata.h
cli_tests += tests/cli/table.sh
EXTRA_DIST += tests/unit/pool_test.h tests/fuzz/timbuk_fuzz.c tests/fuzz/timbuk/lists.timbuk

check_PROGRAMS += examples/tree_language
examples_tree_language_LDADD = libhedgerow.la

EXTRA_PROGRAMS += bench/table
bench_table_LDADD = libinternal.la
