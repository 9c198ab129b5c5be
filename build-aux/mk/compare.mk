# SPDX-License-Identifier: MIT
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
	src/teacher/model_teacher.c src/teacher/model_teacher.h

unit_tests += tests/unit/from_dfa_test
