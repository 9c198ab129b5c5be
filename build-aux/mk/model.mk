# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/model.h

# Running a model is also part of exported C validators.
run_sources = \
	src/model/run/declarations.c src/model/run/declarations.h \
	src/model/run/path_keys.c src/model/run/path_keys.h \
	src/model/run/edges.c \
	src/model/run/keys.c src/model/run/keys.h \
	src/model/run/plan.c src/model/run/plan.h \
	src/model/run/run.c src/model/run/run.h \
	src/model/run/states.c src/model/run/states.h \
	src/model/run/symbols.c src/model/run/symbols.h

libinternal_la_SOURCES += $(run_sources) \
	src/model/copy.c src/model/copy.h \
	src/model/key.c src/model/key.h \
	src/model/types.c src/model/types.h \
	src/model/factor.c \
	src/model/model.c src/model/model.h \
	src/model/name_class.c src/model/name_class.h \
	src/model/namespaces.c src/model/namespaces.h \
	src/model/rewrite.c src/model/rewrite.h \
	src/model/simplify.c src/model/simplify.h \
	src/model/tidy.c src/model/tidy.h \
	src/pattern/cost.c src/pattern/cost.h \
	src/pattern/derive.c src/pattern/derive.h \
	src/pattern/from_dfa.c src/pattern/from_dfa.h \
	src/pattern/pattern.c src/pattern/pattern.h \
	src/model/file/file.c src/model/file/file.h \
	src/model/file/file_content.c \
	src/model/file/file_keys.c \
	src/model/file/file_names.c \
	src/model/file/file_parts.h \
	src/model/file/file_read.c \
	src/model/file/file_rules.c \
	src/model/file/file_values.c \
	src/model/file/replace.c \
	src/model/file/file_tags.c src/model/file/file_tags.h \
	src/model/file/file_words.h \
	src/model/file/file_write.c \
	src/model/file/from_timbuk.c src/model/file/from_timbuk.h \
	src/model/outline/labels.c src/model/outline/labels.h \
	src/model/outline/outline.c src/model/outline/outline.h \
	src/model/outline/outline_groups.c \
	src/model/outline/outline_label.c \
	src/model/outline/outline_share.c \
	src/model/run/match.c src/model/run/match.h \
	src/pattern/express/algebra.h \
	src/pattern/express/choice.c \
	src/pattern/express/cut.c \
	src/pattern/express/graph.c src/pattern/express/graph.h \
	src/pattern/express/recast.c \
	src/pattern/express/sequence.c \
	src/pattern/express/split.c

unit_tests += tests/unit/from_dfa_test tests/unit/match_test tests/unit/model_test \
	tests/unit/pattern_test tests/unit/types_test
tests_unit_model_test_SOURCES = tests/unit/model_test.c tests/unit/random_grammar.h

EXTRA_DIST += schemas/hedgerow-model.rng tests/fuzz/model_fuzz.c tests/models
