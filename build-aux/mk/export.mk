# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/model.h include/hedgerow/export.h

libinternal_la_SOURCES += \
	src/xml/print.c src/xml/print.h \
	src/model/factor.c \
	src/model/file/file.c src/model/file/file.h src/model/file/file_words.h \
	src/model/file/file_read.c src/model/file/file_write.c \
	src/model/file/file_tags.c src/model/file/file_tags.h \
	src/model/outline/labels.c src/model/outline/labels.h \
	src/model/namespaces.c src/model/namespaces.h \
	src/model/outline/outline.c src/model/outline/outline.h \
	src/model/outline/outline_label.c src/model/outline/outline_share.c \
	src/model/rewrite.c src/model/rewrite.h \
	src/model/simplify.c src/model/simplify.h \
	src/model/tidy.c src/model/tidy.h \
	src/export/attributes.c \
	src/export/counts.c \
	src/export/deterministic.c \
	src/export/dot.c \
	src/export/sketch.c src/export/sketch.h \
	src/export/dtd/dtd.c src/export/dtd/dtd.h src/export/dtd/dtd_fit.c \
	src/export/export.c src/export/export.h \
	src/export/html/html.c src/export/html/html.h src/export/html/html_content.c src/export/html/html_style.c \
	src/export/ids.c \
	src/export/layout.c src/export/layout.h \
	src/export/machine.c src/export/machine.h \
	src/export/merge.c \
	src/export/relaxng/relax.c src/export/relaxng/relax.h \
	src/export/relaxng/relax_fit.c src/export/relaxng/relax_value.c \
	src/export/relaxng/rnc.c src/export/relaxng/rng.c \
	src/export/values.c \
	src/export/words.c src/export/words.h \
	src/export/xsd/xsd.c src/export/xsd/xsd.h \
	src/export/xsd/xsd_files.c src/export/xsd/xsd_fit.c src/export/xsd/xsd_instance.c \
	src/export/xsd/xsd_keys.c src/export/xsd/xsd_value.c src/export/xsd/xsd_wildcard.c

hedgerow_SOURCES += src/cli/export.c src/cli/rules.c


unit_tests += tests/unit/model_test tests/unit/export_test
tests_unit_model_test_SOURCES = tests/unit/model_test.c tests/unit/random_grammar.h

tests_unit_export_test_SOURCES = tests/unit/export_test.c tests/unit/random_grammar.h
cli_tests += tests/cli/export.sh tests/cli/export_peers.sh

EXTRA_DIST += schemas/hedgerow-model.rng \
	tests/fuzz/model_fuzz.c tests/models/hostile.hrm tests/models/hostile.xml \
	tests/models/instance.hrm tests/models/instance.xml tests/models/version-1.hrm
