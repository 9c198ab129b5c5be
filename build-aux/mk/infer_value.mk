# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/infer/value/approximate.c \
	src/infer/value/automaton_pattern.c \
	src/infer/value/automaton_tests.c \
	src/infer/value/catalogue.c \
	src/infer/value/chars.c src/infer/value/chars.h \
	src/infer/value/class_tests.c src/infer/value/class_tests.h \
	src/infer/value/cover.h \
	src/infer/value/cover_forms.c \
	src/infer/value/cover_offers.c \
	src/infer/value/cover_seeds.c \
	src/infer/value/forms.h \
	src/infer/value/keywords.c src/infer/value/keywords.h \
	src/infer/value/learn.h \
	src/infer/value/learn_class.c \
	src/infer/value/list.c \
	src/infer/value/moment.c \
	src/infer/value/number.c \
	src/infer/value/probe.c src/infer/value/probe.h \
	src/infer/value/refine_form.c \
	src/infer/value/row.c \
	src/infer/value/value_automaton.c src/infer/value/value_automaton.h

unit_tests += tests/unit/value_learn_test
tests_unit_value_learn_test_SOURCES = tests/unit/value_learn_test.c $(value_teacher_sources)

EXTRA_PROGRAMS += bench/values
bench_values_SOURCES = bench/values.c $(value_teacher_sources)
