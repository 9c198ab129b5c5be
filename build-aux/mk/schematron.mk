# SPDX-License-Identifier: MIT
# Schematron, and the engines that run in processes of their own.
noinst_LTLIBRARIES += plugins/engine/libengine.la
plugins_engine_libengine_la_SOURCES = plugins/engine/engine.c plugins/engine/engine.h \
	plugins/command/process.c plugins/command/workspace.c

plugin_LTLIBRARIES += plugins/schematron.la

plugins_schematron_la_SOURCES = \
	plugins/schematron/embedded.c \
	plugins/schematron/expression.c \
	plugins/schematron/functions.c \
	plugins/schematron/hints.c \
	plugins/schematron/include.c \
	plugins/schematron/listing.c \
	plugins/schematron/plugin.c \
	plugins/schematron/prefixes.c \
	plugins/schematron/read.c \
	plugins/schematron/saxon.c plugins/schematron/saxon.h \
	plugins/schematron/schema.h \
	plugins/schematron/stylesheet.c \
	plugins/schematron/tokens.c plugins/schematron/tokens.h \
	plugins/schematron/validate.c
nodist_plugins_schematron_la_SOURCES = saxon_source.c
plugins_schematron_la_LDFLAGS = $(plugin_ldflags)
plugins_schematron_la_LIBADD = plugins/engine/libengine.la $(schema_plugin_libs)

CLEANFILES += saxon_source.c
EXTRA_DIST += build-aux/quote.awk plugins/schematron/SaxonEngine.java
saxon_source.c: build-aux/quote.awk plugins/schematron/SaxonEngine.java
	$(AM_V_GEN)$(AWK) -v name=saxon_engine_source -f $(srcdir)/build-aux/quote.awk \
		$(srcdir)/plugins/schematron/SaxonEngine.java >$@.tmp && mv $@.tmp $@

plugins_xsd_la_SOURCES += plugins/xsd/assertions11.c plugins/xsd/detect11.c \
	plugins/xsd/version11.c plugins/xsd/version11.h
nodist_plugins_xsd_la_SOURCES = xmlschema_source.c
plugins_xsd_la_LIBADD += plugins/engine/libengine.la

CLEANFILES += xmlschema_source.c
EXTRA_DIST += plugins/xsd/xmlschema_engine.py
xmlschema_source.c: build-aux/quote.awk plugins/xsd/xmlschema_engine.py
	$(AM_V_GEN)$(AWK) -v name=xmlschema_engine_source -f $(srcdir)/build-aux/quote.awk \
		$(srcdir)/plugins/xsd/xmlschema_engine.py >$@.tmp && mv $@.tmp $@

unit_tests += tests/unit/schematron_test
cli_tests += tests/cli/engines.sh tests/cli/starting.sh
EXTRA_DIST += tests/data/release/teacher.cache tests/data/release/teacher.hrm
