# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/hedgerow.h include/hedgerow/core.h

libinternal_la_SOURCES += \
	src/base/annotation.c src/base/annotation.h \
	src/base/context.c src/base/context.h \
	src/base/decode.c src/base/decode.h \
	src/base/error.c src/base/error.h \
	src/base/file.c src/base/file.h \
	src/base/hash.c src/base/hash.h \
	src/base/host.h \
	src/base/map.c src/base/map.h \
	src/base/pool.c src/base/pool.h \
	src/base/random.h \
	src/base/text.c src/base/text.h \
	src/base/walk.c src/base/walk.h

hedgerow_SOURCES += src/cli/cli.c src/cli/cli.h src/cli/main.c src/cli/outputs.c src/cli/outputs.h

cli_tests += tests/cli/outputs.sh
unit_tests += tests/unit/base_test
EXTRA_DIST += tests/unit/pool_test.h
if GNU_LD
unit_tests += tests/unit/allocation_test
tests_unit_allocation_test_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
endif
