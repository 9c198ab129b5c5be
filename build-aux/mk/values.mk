# SPDX-License-Identifier: MIT
# What it takes to make, test and describe a value class: headers first, in the order of their use.
value_check_sources = \
	src/value/value.h \
	src/value/regex/char_set.h \
	src/value/regex/regex_pcre.h \
	src/value/regex/regex.h \
	src/value/regex/regex_code.h \
	src/value/datatype.h \
	src/value/value_code.h \
	src/value/regex/char_set.c \
	src/value/datatype.c \
	src/value/datatype_number.c \
	src/value/datatype_time.c \
	src/value/regex/regex.c \
	src/value/regex/regex_nfa.c \
	src/value/regex/regex_parse.c \
	src/value/regex/regex_pcre.c \
	src/value/value.c \
	src/value/value_accept.c \
	src/value/value_describe.c

libinternal_la_SOURCES += $(value_check_sources) \
	src/value/decimal.c src/value/decimal.h \
	src/value/regex/regex_sample.c src/value/regex/regex_sample.h \
	src/value/value_alphabet.c src/value/value_alphabet.h \
	src/value/value_dfa.c src/value/value_dfa.h \
	src/value/value_edges.c \
	src/value/value_hint.c \
	src/value/value_quirk.c src/value/value_quirk.h \
	src/value/value_regular.c src/value/value_regular.h \
	src/value/value_sample.c src/value/value_sample.h \
	src/value/value_schema.c \
	src/value/value_within.c

libinternal_la_SOURCES += \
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

value_teacher_sources = tests/unit/value_teacher.c tests/unit/value_teacher.h

EXTRA_PROGRAMS += bench/values
bench_values_SOURCES = bench/values.c $(value_teacher_sources)

unit_tests += tests/unit/value_test tests/unit/value_learn_test
tests_unit_value_test_SOURCES = tests/unit/value_test.c $(value_teacher_sources)
tests_unit_value_learn_test_SOURCES = tests/unit/value_learn_test.c $(value_teacher_sources)

EXTRA_DIST += tests/fuzz/pattern tests/fuzz/pattern_fuzz.c
