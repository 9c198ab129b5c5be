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
	src/infer/value_automaton.c src/infer/value_automaton.h \
	src/infer/value_automaton_pattern.c \
	src/infer/value_automaton_tests.c \
	src/infer/value_catalogue.c \
	src/infer/value_chars.c src/infer/value_chars.h \
	src/infer/value_cover.c src/infer/value_cover.h \
	src/infer/value_cover_offers.c \
	src/infer/value_cover_seeds.c \
	src/infer/value_forms.h \
	src/infer/value_keywords.c src/infer/value_keywords.h \
	src/infer/value_learn.c src/infer/value_learn.h \
	src/infer/value_list.c \
	src/infer/value_moment.c \
	src/infer/value_number.c \
	src/infer/value_outline.c \
	src/infer/value_probe.c src/infer/value_probe.h \
	src/infer/value_repair.c \
	src/infer/value_row.c \
	src/infer/value_trial.c src/infer/value_trial.h

value_teacher_sources = tests/unit/value_teacher.c tests/unit/value_teacher.h

EXTRA_PROGRAMS += bench/values
bench_values_SOURCES = bench/values.c $(value_teacher_sources)

unit_tests += tests/unit/value_test tests/unit/value_learn_test
tests_unit_value_test_SOURCES = tests/unit/value_test.c $(value_teacher_sources)
tests_unit_value_learn_test_SOURCES = tests/unit/value_learn_test.c $(value_teacher_sources)

EXTRA_DIST += docs/values.md tests/fuzz/pattern tests/fuzz/pattern_fuzz.c
