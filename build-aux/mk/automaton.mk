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
	src/automaton/public.h \
	src/automaton/public_automata.c \
	src/automaton/public_trees.c \
	src/automaton/shape.c src/automaton/shape.h \
	src/automaton/shape_ranked.c \
	src/automaton/shape_unordered.c \
	src/automaton/shape_word.c \
	src/automaton/timbuk.h \
	src/automaton/timbuk_read.c \
	src/automaton/timbuk_write.c \
	src/automaton/trim.c \
	src/learn/discrimination_tree.c src/learn/discrimination_tree.h \
	src/learn/exact.c \
	src/learn/kearns_vazirani.c \
	src/learn/learner.c src/learn/learner.h \
	src/learn/observation_table.c \
	src/learn/public_learner.c \
	src/learn/membership.c src/learn/membership.h \
	src/learn/trace.c \
	src/learn/learn_words.c src/learn/words.h

unit_tests += tests/unit/automata_test tests/unit/timbuk_test tests/unit/words_test
tests_unit_automata_test_SOURCES = tests/unit/automata_test.c \
	tests/unit/naive_automata.c tests/unit/naive_automata.h
EXTRA_DIST += tests/fuzz/timbuk_fuzz.c tests/fuzz/timbuk/lists.timbuk

check_PROGRAMS += examples/tree_language
examples_tree_language_LDADD = libhedgerow.la

EXTRA_PROGRAMS += bench/table
bench_table_LDADD = libinternal.la
