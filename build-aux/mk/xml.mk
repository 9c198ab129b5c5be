# SPDX-License-Identifier: MIT
# The parser is also part of exported C validators.
reader_sources = \
	src/xml/parse/block.h \
	src/xml/parse/content.c \
	src/xml/parse/decode.c src/xml/parse/decode.h \
	src/xml/parse/defaults.c \
	src/xml/parse/doctype.h \
	src/xml/parse/dtd.c \
	src/xml/parse/encoding.c \
	src/xml/parse/entities.c \
	src/xml/parse/input.c src/xml/parse/input.h \
	src/xml/parse/libxml.h \
	src/xml/parse/malformed.c \
	src/xml/parse/markup.c \
	src/xml/parse/names.c \
	src/xml/parse/namespaces.c \
	src/xml/parse/parser.h \
	src/xml/parse/prolog.c \
	src/xml/parse/references.c \
	src/xml/parse/sax.c src/xml/parse/sax.h \
	src/xml/parse/scan.h \
	src/xml/parse/source.c \
	src/xml/parse/subset.c \
	src/xml/parse/text.c \
	src/xml/parse/xinclude.c \
	src/xml/parse/xpointer.c src/xml/parse/xpointer.h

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
if HAVE_EXPAT
unit_tests += tests/unit/peers_test
tests_unit_peers_test_LDADD = $(LDADD) $(EXPAT_LIBS)
endif
EXTRA_DIST += tests/fuzz/reader tests/fuzz/reader_fuzz.c tests/unit/peer_readers.h
