# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/audit.h include/hedgerow/diff.h include/hedgerow/generate.h

libinternal_la_SOURCES += \
	src/pattern/from_dfa.c src/pattern/from_dfa.h \
	src/pattern/express/algebra.h src/pattern/express/choice.c src/pattern/express/sequence.c \
	src/pattern/express/graph.c src/pattern/express/graph.h src/pattern/express/cut.c \
	src/pattern/express/recast.c src/pattern/express/split.c \
	src/xml/reread.c src/xml/reread.h src/xml/spots.c src/xml/spots.h \
	src/pattern/price.c src/pattern/price.h src/testgen/generate.h \
	src/testgen/build.c src/testgen/covering.c src/testgen/faults.c \
	src/testgen/generator.h src/testgen/graft.c src/testgen/identity.c \
	src/testgen/identity.h src/testgen/random.c src/testgen/smallest.c \
	src/testgen/uses.c \
	src/compare/compare.c src/compare/compare.h src/compare/branches.c \
	src/compare/comparison.h src/compare/contents.c src/compare/contents.h \
	src/compare/describe.c src/compare/goals.c src/compare/keys.c \
	src/compare/lenient.c src/compare/lenient.h src/compare/listing.c \
	src/compare/narrow.c src/compare/overflow.c src/compare/pairing.c \
	src/compare/prepare.c src/compare/profiles.c src/compare/search.c \
	src/compare/spelling.c \
	src/compare/diff.c src/testgen/packed.c src/testgen/series.c \
	src/xml/album.c src/xml/album.h \
	src/infer/audit.c src/infer/audit_hints.c src/infer/audit_hints.h \
	src/teacher/model_teacher.c src/teacher/model_teacher.h

hedgerow_SOURCES += src/cli/audit.c src/cli/diff.c src/cli/generate.c

cli_tests += tests/cli/audit.sh tests/cli/diff.sh tests/cli/generate.sh tests/cli/tutorial.sh
unit_tests += tests/unit/compare_test tests/unit/from_dfa_test
