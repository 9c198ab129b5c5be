# SPDX-License-Identifier: MIT
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -I$(top_srcdir)/include -I$(top_srcdir)/src \
	-DHR_PLUGIN_DIR='"$(plugindir)"' $(XML_CFLAGS) $(PCRE2_CFLAGS) $(XXHASH_CFLAGS) \
	$(ZLIB_CFLAGS) $(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden -Wall -Wextra -Wconversion -Wshadow \
	-Wstrict-prototypes -Wmissing-prototypes

# The whole library with its internals in reach, for the unit tests and the benchmarks.
noinst_LTLIBRARIES = libinternal.la
libinternal_la_SOURCES =
nodist_libinternal_la_SOURCES =
libinternal_la_LIBADD = $(XML_LIBS) $(PCRE2_LIBS) $(XXHASH_LIBS) $(ZLIB_LIBS)

lib_LTLIBRARIES = libhedgerow.la
libhedgerow_la_SOURCES =
libhedgerow_la_LIBADD = libinternal.la
libhedgerow_la_LDFLAGS = -version-info 1:0:1 -no-undefined
if GNU_LD
libhedgerow_la_LDFLAGS += -Wl,--version-script=$(srcdir)/src/libhedgerow.sym
endif
EXTRA_libhedgerow_la_DEPENDENCIES = src/libhedgerow.sym
pkginclude_HEADERS =

bin_PROGRAMS = hedgerow
hedgerow_SOURCES =
hedgerow_LDADD = libhedgerow.la

plugindir = $(pkglibdir)
plugin_LTLIBRARIES =
plugin_ldflags = -module -avoid-version -shared

# A unit test is tests/unit/NAME_test.c; a command-line test is tests/cli/NAME.sh.
unit_tests =
cli_tests =
LDADD = libinternal.la $(CMOCKA_LIBS) $(XML_LIBS)
check_PROGRAMS =
check_LTLIBRARIES =
TESTS = $(cli_tests)
if HAVE_CMOCKA
check_PROGRAMS += $(unit_tests)
TESTS += $(unit_tests)
endif
TEST_EXTENSIONS = .sh
AM_TESTS_ENVIRONMENT = top_srcdir='$(abs_top_srcdir)' top_builddir='$(abs_top_builddir)' \
	CC='$(CC)' CFLAGS='$(CFLAGS)' HEDGEROW_PLUGIN_PATH='$(abs_top_builddir)/plugins/.libs'; \
	export top_srcdir top_builddir CC CFLAGS HEDGEROW_PLUGIN_PATH;

dist_man_MANS =
EXTRA_PROGRAMS =
BUILT_SOURCES =
CLEANFILES = $(EXTRA_PROGRAMS)
EXTRA_DIST = README.md LICENSE autogen.sh tests/cli/lib.sh $(cli_tests)

include build-aux/mk/base.mk
include build-aux/mk/automaton.mk
include build-aux/mk/xml.mk
include build-aux/mk/value.mk
include build-aux/mk/model.mk
include build-aux/mk/testgen.mk
include build-aux/mk/compare.mk
include build-aux/mk/teacher.mk
include build-aux/mk/schemas.mk
include build-aux/mk/schematron.mk
include build-aux/mk/infer.mk
include build-aux/mk/vocabulary.mk
include build-aux/mk/reference.mk
include build-aux/mk/assertions.mk
include build-aux/mk/check.mk
include build-aux/mk/explain.mk
include build-aux/mk/export.mk
include build-aux/mk/export_c.mk
include build-aux/mk/install.mk
include build-aux/mk/develop.mk
