# SPDX-License-Identifier: MIT
plugin_LTLIBRARIES += plugins/schematron.la

plugins_schematron_la_SOURCES = \
	plugins/schematron/expression.c \
	plugins/schematron/functions.c \
	plugins/schematron/hints.c \
	plugins/schematron/include.c \
	plugins/schematron/plugin.c \
	plugins/schematron/read.c \
	plugins/schematron/schema.h \
	plugins/schematron/tokens.c plugins/schematron/tokens.h \
	plugins/schematron/validate.c
plugins_schematron_la_LDFLAGS = $(plugin_ldflags)
plugins_schematron_la_LIBADD = $(schema_plugin_libs)

unit_tests += tests/unit/schematron_test
cli_tests += tests/cli/starting.sh
EXTRA_DIST += tests/data/release/teacher.cache tests/data/release/teacher.hrm
