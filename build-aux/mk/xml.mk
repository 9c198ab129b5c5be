# SPDX-License-Identifier: MIT
# The parser is also part of exported C validators.
reader_sources = \
	src/xml/parse/callbacks.c src/xml/parse/dtd.c src/xml/parse/entities.c src/xml/parse/events.c \
	src/xml/parse/input.c src/xml/parse/input.h \
	src/xml/parse/malformed.c src/xml/parse/parser.h src/xml/parse/place.c \
	src/xml/parse/quick.c src/xml/parse/quick.h src/xml/parse/quick_markup.c src/xml/parse/quick_tag.c \
	src/xml/parse/sax.c src/xml/parse/sax.h

libinternal_la_SOURCES += $(reader_sources) \
	src/xml/numbered_files.c src/xml/numbered_files.h \
	src/xml/preorder.c src/xml/preorder.h \
	src/xml/print.c src/xml/print.h \
	src/xml/read.c src/xml/read.h \
	src/xml/reread.c src/xml/reread.h \
	src/xml/shrink.c src/xml/shrink.h \
	src/xml/tree.c src/xml/tree.h \
	src/xml/write.c src/xml/write.h

unit_tests += tests/unit/read_test tests/unit/write_test
