# SPDX-License-Identifier: MIT
# What it takes to make, test and describe a value class: headers first, in the order of their use.
value_check_sources = \
	src/model/value.h \
	src/model/char_set.h \
	src/model/regex_pcre.h \
	src/model/regex.h \
	src/model/regex_code.h \
	src/model/datatype.h \
	src/model/value_code.h \
	src/model/char_set.c \
	src/model/datatype.c \
	src/model/datatype_number.c \
	src/model/datatype_time.c \
	src/model/regex.c \
	src/model/regex_nfa.c \
	src/model/regex_parse.c \
	src/model/regex_pcre.c \
	src/model/value.c \
	src/model/value_accept.c \
	src/model/value_describe.c

libinternal_la_SOURCES += $(value_check_sources) \
	src/model/decimal.c src/model/decimal.h \
	src/model/regex_sample.c src/model/regex_sample.h \
	src/model/value_alphabet.c src/model/value_alphabet.h \
	src/model/value_dfa.c src/model/value_dfa.h \
	src/model/value_edges.c \
	src/model/value_hint.c \
	src/model/value_quirk.c src/model/value_quirk.h \
	src/model/value_regular.c src/model/value_regular.h \
	src/model/value_sample.c src/model/value_sample.h \
	src/model/value_schema.c \
	src/model/value_within.c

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
