# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/export.h

libinternal_la_SOURCES += \
	src/export/attributes.c \
	src/export/counts.c \
	src/export/deterministic.c \
	src/export/dot.c \
	src/export/export.c src/export/export.h \
	src/export/export_tree.c src/export/export_tree.h \
	src/export/ids.c \
	src/export/layout.c src/export/layout.h \
	src/export/machine.c src/export/machine.h \
	src/export/merge.c \
	src/export/timbuk.c \
	src/export/values.c \
	src/export/words.c src/export/words.h \
	src/export/dtd/dtd.c src/export/dtd/dtd.h \
	src/export/dtd/dtd_fit.c \
	src/export/html/html.c src/export/html/html.h \
	src/export/html/html_content.c \
	src/export/html/html_style.c \
	src/export/relaxng/relax.c src/export/relaxng/relax.h \
	src/export/relaxng/relax_fit.c \
	src/export/relaxng/relax_value.c \
	src/export/relaxng/rnc.c \
	src/export/relaxng/rng.c \
	src/export/xsd/xsd.c src/export/xsd/xsd.h \
	src/export/xsd/xsd_files.c \
	src/export/xsd/xsd_fit.c \
	src/export/xsd/xsd_instance.c \
	src/export/xsd/xsd_keys.c \
	src/export/xsd/xsd_value.c \
	src/export/xsd/xsd_wildcard.c

hedgerow_SOURCES += src/cli/export.c src/cli/rules.c

unit_tests += tests/unit/export_test
tests_unit_export_test_SOURCES = tests/unit/export_test.c tests/unit/random_grammar.h
cli_tests += tests/cli/export.sh tests/cli/export_peers.sh
