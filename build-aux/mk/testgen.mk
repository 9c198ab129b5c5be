# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/generate.h

libinternal_la_SOURCES += \
	src/testgen/build.c \
	src/testgen/covering.c \
	src/testgen/faults.c \
	src/testgen/generate.h \
	src/testgen/generator.h \
	src/testgen/graft.c \
	src/testgen/identity.h \
	src/testgen/mend_keys.c \
	src/testgen/mutate.c src/testgen/mutate.h \
	src/testgen/packed.c \
	src/testgen/random.c \
	src/testgen/series.c \
	src/testgen/smallest.c \
	src/testgen/spell.c src/testgen/spell.h \
	src/testgen/uses.c

hedgerow_SOURCES += src/cli/generate.c

cli_tests += tests/cli/generate.sh
