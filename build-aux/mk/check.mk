# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/check.h

# These are also the source of exported C validators.
reader_sources = \
	src/xml/dtd.c src/xml/entities.c src/xml/events.c \
	src/xml/input.c src/xml/input.h \
	src/xml/malformed.c src/xml/parser.h src/xml/place.c \
	src/xml/sax.c src/xml/sax.h
validator_sources = \
	src/model/edges.c \
	src/model/keys.c src/model/keys.h \
	src/model/plan.c src/model/plan.h \
	src/model/run.c src/model/run.h \
	src/model/states.c src/model/states.h \
	src/model/symbols.c src/model/symbols.h \
	src/check/fault_attribute.c src/check/fault_child.c src/check/fault_content.c \
	src/check/recover.c src/check/recover.h \
	src/check/spelling.c \
	src/check/survey.c src/check/survey.h \
	src/check/validator.c src/check/validator.h \
	src/check/wording.c src/check/wording.h

libinternal_la_SOURCES += $(reader_sources) $(validator_sources) \
	src/base/walk.c src/base/walk.h \
	src/xml/read.c src/xml/read.h \
	src/model/match.c src/model/match.h \
	src/check/checker.c src/check/checker.h src/check/corpus.c

hedgerow_SOURCES += src/cli/check.c src/cli/check.h src/cli/check_formats.c src/cli/check_summary.c

unit_tests += tests/unit/read_test tests/unit/match_test
