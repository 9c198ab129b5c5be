# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/model.h include/hedgerow/export.h

libinternal_la_SOURCES += \
	src/model/file.h src/model/tidy.h \
	src/export/export.h
