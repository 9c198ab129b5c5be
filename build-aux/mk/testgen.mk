# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/generate.h

libinternal_la_SOURCES += \
	src/testgen/build.c \
	src/testgen/covering.c \
	src/testgen/faults.c \
	src/testgen/finish.c \
	src/testgen/full.c \
	src/testgen/generate.h \
	src/testgen/generator.h \
	src/testgen/graft.c \
	src/testgen/identity.h \
	src/testgen/limits.c \
	src/testgen/limits.h \
	src/testgen/limits_content.c \
	src/testgen/limits_key.c \
	src/testgen/limits_value.c \
	src/testgen/members.c \
	src/testgen/mend_keys.c \
	src/testgen/mutate.c \
	src/testgen/mutate.h \
	src/testgen/packed.c \
	src/testgen/path_graft.c \
	src/testgen/path_uses.c \
	src/testgen/plausible.c \
	src/testgen/present.c \
	src/testgen/random.c \
	src/testgen/revalue.c \
	src/testgen/series.c \
	src/testgen/smallest.c \
	src/testgen/spell.c \
	src/testgen/spell.h \
	src/testgen/suite.h \
	src/testgen/uses.c

hedgerow_SOURCES += src/cli/generate.c

cli_tests += tests/cli/generate.sh
EXTRA_DIST += bench/exposure.py
