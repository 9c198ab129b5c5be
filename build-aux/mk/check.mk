# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/base/walk.c src/base/walk.h \
	src/xml/dtd.c src/xml/entities.c src/xml/events.c \
	src/xml/input.c src/xml/input.h \
	src/xml/malformed.c src/xml/parser.h src/xml/place.c \
	src/xml/read.c src/xml/read.h \
	src/xml/sax.c src/xml/sax.h \
	src/model/edges.c \
	src/model/keys.c src/model/keys.h \
	src/model/match.c src/model/match.h \
	src/model/plan.c src/model/plan.h \
	src/model/run.c src/model/run.h \
	src/model/states.c src/model/states.h \
	src/model/symbols.c src/model/symbols.h

unit_tests += tests/unit/read_test
