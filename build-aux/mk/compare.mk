# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/model/from_dfa.c src/model/from_dfa.h \
	src/model/express/algebra.h src/model/express/choice.c src/model/express/sequence.c \
	src/model/express/graph.c src/model/express/graph.h src/model/express/cut.c \
	src/model/express/recast.c src/model/express/split.c

unit_tests += tests/unit/from_dfa_test
