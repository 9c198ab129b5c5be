# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/model.h include/hedgerow/export.h

libinternal_la_SOURCES += \
	src/xml/print.c src/xml/print.h \
	src/model/factor.c \
	src/model/file.c src/model/file.h src/model/file_words.h \
	src/model/file_read.c src/model/file_write.c \
	src/model/file_tags.c src/model/file_tags.h \
	src/model/labels.c src/model/labels.h \
	src/model/outline.c src/model/outline.h \
	src/model/outline_label.c src/model/outline_share.c \
	src/model/rewrite.c src/model/rewrite.h \
	src/model/simplify.c src/model/simplify.h \
	src/model/tidy.c src/model/tidy.h \
	src/export/attributes.c \
	src/export/draft.c src/export/draft.h \
	src/export/export.c src/export/export.h \
	src/export/ids.c \
	src/export/layout.c src/export/layout.h \
	src/export/namespaces.c \
	src/export/relax.c src/export/relax.h \
	src/export/relax_fit.c src/export/relax_value.c \
	src/export/rnc.c src/export/rng.c \
	src/export/values.c \
	src/export/words.c src/export/words.h

hedgerow_SOURCES += src/cli/export.c src/cli/rules.c


EXTRA_DIST += tests/models/version-1.hrm
