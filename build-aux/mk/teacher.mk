# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/teacher.h

libinternal_la_SOURCES += \
	src/xml/shrink.c src/xml/shrink.h \
	src/xml/write.c src/xml/write.h
