# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/explain.h

libinternal_la_SOURCES += \
	src/explain/content_words.c \
	src/explain/explain.c \
	src/explain/explanation.h \
	src/explain/path.c \
	src/explain/witnesses.c

hedgerow_SOURCES += src/cli/explain.c

cli_tests += tests/cli/explain.sh
