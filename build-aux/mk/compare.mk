# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/audit.h include/hedgerow/diff.h include/hedgerow/generate.h

libinternal_la_SOURCES += \
	src/model/from_dfa.c src/model/from_dfa.h \
	src/model/express/algebra.h src/model/express/choice.c src/model/express/sequence.c \
	src/model/express/graph.c src/model/express/graph.h src/model/express/cut.c \
	src/model/express/recast.c src/model/express/split.c \
	src/xml/reread.c src/xml/reread.h src/xml/spots.c src/xml/spots.h \
	src/model/price.c src/model/price.h src/model/generate.h \
	src/model/generate/build.c src/model/generate/covering.c src/model/generate/faults.c \
	src/model/generate/generator.h src/model/generate/graft.c src/model/generate/identity.c \
	src/model/generate/identity.h src/model/generate/random.c src/model/generate/smallest.c \
	src/model/generate/uses.c \
	src/model/compare.c src/model/compare.h src/model/compare/branches.c \
	src/model/compare/comparison.h src/model/compare/contents.c src/model/compare/contents.h \
	src/model/compare/describe.c src/model/compare/goals.c src/model/compare/keys.c \
	src/model/compare/lenient.c src/model/compare/lenient.h src/model/compare/listing.c \
	src/model/compare/narrow.c src/model/compare/overflow.c src/model/compare/pairing.c \
	src/model/compare/prepare.c src/model/compare/profiles.c src/model/compare/search.c \
	src/model/compare/spelling.c \
	src/model/diff.c src/model/generate/packed.c src/model/generate/series.c \
	src/xml/album.c src/xml/album.h \
	src/infer/audit.c src/infer/audit_hints.c src/infer/audit_hints.h \
	src/teacher/model_teacher.c src/teacher/model_teacher.h

hedgerow_SOURCES += src/cli/audit.c src/cli/diff.c src/cli/generate.c

cli_tests += tests/cli/audit.sh tests/cli/diff.sh tests/cli/generate.sh tests/cli/tutorial.sh
unit_tests += tests/unit/compare_test tests/unit/from_dfa_test
