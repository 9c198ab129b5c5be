# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/hedgerow.h include/hedgerow/core.h include/hedgerow/plugin.h

libinternal_la_SOURCES += \
	src/base/context.c src/base/context.h \
	src/base/error.c src/base/error.h \
	src/base/file.c src/base/file.h \
	src/base/hash.c src/base/hash.h \
	src/base/map.c src/base/map.h \
	src/base/pool.c src/base/pool.h \
	src/base/random.h \
	src/base/text.c src/base/text.h \
	src/xml/tree.c src/xml/tree.h \
	src/model/derive.c src/model/derive.h \
	src/model/model.c src/model/model.h \
	src/model/name_class.c src/model/name_class.h \
	src/model/pattern.c src/model/pattern.h

hedgerow_SOURCES += src/cli/cli.c src/cli/cli.h src/cli/main.c
