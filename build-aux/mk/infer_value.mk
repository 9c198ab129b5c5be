# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/infer/value/automaton_pattern.c \
	src/infer/value/automaton_tests.c \
	src/infer/value/branches.c \
	src/infer/value/catalogue.c src/infer/value/catalogue.h \
	src/infer/value/chars.c src/infer/value/chars.h \
	src/infer/value/class_tests.c src/infer/value/class_tests.h \
	src/infer/value/cover.h \
	src/infer/value/cover_forms.c \
	src/infer/value/cover_offers.c \
	src/infer/value/cover_seeds.c \
	src/infer/value/forms.h \
	src/infer/value/irregular.c \
	src/infer/value/keywords.c src/infer/value/keywords.h \
	src/infer/value/learn.h \
	src/infer/value/learn_class.c \
	src/infer/value/list.c \
	src/infer/value/moment.c \
	src/infer/value/number.c \
	src/infer/value/probe.c src/infer/value/probe.h \
	src/infer/value/refine_form.c \
	src/infer/value/row.c \
	src/infer/value/value_automaton.c src/infer/value/value_automaton.h \
	src/infer/value/widen.c

# The catalogue is built in, and installed for those who write their own.
dist_pkgdata_DATA = src/infer/value/catalogue.txt
nodist_libinternal_la_SOURCES += catalogue_text.c
CLEANFILES += catalogue_text.c
catalogue_text.c: build-aux/quote.awk src/infer/value/catalogue.txt
	$(AM_V_GEN)$(AWK) -v name=hr_built_in_catalogue -f $(srcdir)/build-aux/quote.awk \
		$(srcdir)/src/infer/value/catalogue.txt >$@.tmp && mv $@.tmp $@

cli_tests += tests/cli/learn_values.sh
unit_tests += tests/unit/value_learn_test
tests_unit_value_learn_test_SOURCES = tests/unit/value_learn_test.c $(value_teacher_sources)

EXTRA_PROGRAMS += bench/values
bench_values_SOURCES = bench/values.c $(value_teacher_sources)
