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
	src/value/canonical.c \
	src/value/datatype.c \
	src/value/datatype_number.c \
	src/value/datatype_time.c \
	src/value/regex/regex.c \
	src/value/regex/regex_nfa.c \
	src/value/regex/regex_parse.c \
	src/value/regex/regex_pcre.c \
	src/value/qname.c \
	src/value/value.c \
	src/value/value_accept.c \
	src/value/value_describe.c \
	src/value/value_regular.c src/value/value_regular.h \
	src/value/value_stream.c src/value/value_stream.h \
	src/value/value_tester.c src/value/value_tester.h

libinternal_la_SOURCES += $(value_check_sources) \
	src/value/decimal.c src/value/decimal.h \
	src/value/value_alphabet.c src/value/value_alphabet.h \
	src/value/value_dfa.c src/value/value_dfa.h \
	src/value/value_edges.c \
	src/value/value_respell.c \
	src/value/value_facets.c src/value/value_facets.h \
	src/value/value_hint.c \
	src/value/value_quirk.c src/value/value_quirk.h \
	src/value/value_sample.c src/value/value_sample.h \
	src/value/value_schema.c src/value/value_schema.h \
	src/value/value_within.c \
	src/value/regex/regex_sample.c src/value/regex/regex_sample.h

value_teacher_sources = tests/unit/value_teacher.c tests/unit/value_teacher.h

unit_tests += tests/unit/value_test
tests_unit_value_test_SOURCES = tests/unit/value_test.c $(value_teacher_sources)

EXTRA_DIST += tests/fuzz/pattern tests/fuzz/pattern_fuzz.c
