# SPDX-License-Identifier: MIT
# The teachers for DTD, XML Schema and RELAX NG.
noinst_LTLIBRARIES += plugins/common/libcommon.la
plugins_common_libcommon_la_SOURCES = \
	plugins/common/arena.c plugins/common/arena.h \
	plugins/common/listener.c plugins/common/listener.h \
	plugins/common/markup.c plugins/common/markup.h \
	plugins/common/query.c plugins/common/query.h \
	plugins/common/forms.c plugins/common/reach.c plugins/common/reach.h \
	plugins/common/reading.c plugins/common/reading.h \
	plugins/common/table.c plugins/common/table.h \
	plugins/common/term.c plugins/common/write.c \
	plugins/common/teacher.c plugins/common/teacher.h
schema_plugin_libs = plugins/common/libcommon.la $(XML_LIBS)
plugins_common_libcommon_la_LIBADD = $(XXHASH_LIBS)

plugin_LTLIBRARIES += plugins/dtd.la plugins/relaxng.la plugins/xsd.la

plugins_dtd_la_SOURCES = plugins/dtd/entities.c plugins/dtd/notes.c plugins/dtd/plugin.c \
	plugins/dtd/read.c plugins/dtd/reader.h
plugins_dtd_la_LDFLAGS = $(plugin_ldflags)
plugins_dtd_la_LIBADD = $(schema_plugin_libs)

plugins_relaxng_la_SOURCES = plugins/relaxng/grammars.c plugins/relaxng/grammars.h \
	plugins/relaxng/lists.c plugins/relaxng/names.c plugins/relaxng/notes.c \
	plugins/relaxng/patterns.c plugins/relaxng/plugin.c plugins/relaxng/reader.h \
	plugins/relaxng/values.c \
	plugins/relaxng/compact/compact.h plugins/relaxng/compact/nodes.c \
	plugins/relaxng/compact/open.c plugins/relaxng/compact/parse.c \
	plugins/relaxng/compact/syntax.h plugins/relaxng/compact/tokens.c
plugins_relaxng_la_LDFLAGS = $(plugin_ldflags)
plugins_relaxng_la_LIBADD = $(schema_plugin_libs)

plugins_xsd_la_SOURCES = plugins/xsd/attributes.c plugins/xsd/content.c plugins/xsd/elements.c \
	plugins/xsd/files.c plugins/xsd/hierarchy.c plugins/xsd/keys.c plugins/xsd/nodes.c \
	plugins/xsd/plugin.c plugins/xsd/reader.h plugins/xsd/values.c plugins/xsd/wildcards.c \
	plugins/xsd/alternatives.c plugins/xsd/later.c plugins/xsd/set.c plugins/xsd/set.h
plugins_xsd_la_LDFLAGS = $(plugin_ldflags)
plugins_xsd_la_LIBADD = $(schema_plugin_libs)

check_PROGRAMS += tests/schemas/probe
unit_tests += tests/unit/schemas_test
cli_tests += tests/cli/random_schemas.sh tests/cli/schema_reading.sh tests/cli/schema_loading.sh
EXTRA_DIST += bench/scaling \
	tests/property/datatypes.py tests/property/documents.py tests/property/grammars.py \
	tests/property/random_schemas.py tests/property/schemas.py \
	tests/schemas/features.dtd tests/schemas/features.rng tests/schemas/features.xsd \
	tests/schemas/parts
