# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/hedgerow.h include/hedgerow/core.h include/hedgerow/plugin.h include/hedgerow/learn.h

libinternal_la_SOURCES += \
	src/base/context.c src/base/context.h \
	src/base/error.c src/base/error.h \
	src/base/file.c src/base/file.h \
	src/base/hash.c src/base/hash.h \
	src/base/map.c src/base/map.h \
	src/base/pool.c src/base/pool.h \
	src/base/random.h \
	src/base/text.c src/base/text.h \
	src/xml/tree.c src/xml/tree.h \
	src/pattern/derive.c src/pattern/derive.h \
	src/model/model.c src/model/model.h \
	src/model/name_class.c src/model/name_class.h \
	src/pattern/pattern.c src/pattern/pattern.h

# The default learner.
libinternal_la_SOURCES += \
	src/infer/content/choice.c \
	src/infer/content/classes.c \
	src/infer/content/content.c \
	src/infer/content/content.h \
	src/infer/content/order.c \
	src/infer/content/problem.c \
	src/infer/content/problem.h \
	src/infer/content/product.c \
	src/infer/content/regular.c \
	src/infer/content/spell.c \
	src/infer/content/spell.h \
	src/infer/content/split.c \
	src/infer/content/split.h \
	src/infer/content/tests.c \
	src/infer/content/word.c \
	src/infer/content/word.h \
	src/infer/rules/archive.c \
	src/infer/rules/archive.h \
	src/infer/rules/assemble.c \
	src/infer/rules/bind_elements.c \
	src/infer/rules/bind_values.c \
	src/infer/rules/bounds.c \
	src/infer/rules/bounds.h \
	src/infer/rules/caveat.c \
	src/infer/equivalence/contrast.c \
	src/infer/rules/draft.c \
	src/infer/rules/draft.h \
	src/infer/rules/exam.c \
	src/infer/rules/exam.h \
	src/infer/rules/explain.c \
	src/infer/equivalence/explore.c \
	src/infer/rules/factored.c \
	src/infer/equivalence/guess.c \
	src/infer/equivalence/guess.h \
	src/infer/equivalence/guess_items.c \
	src/infer/equivalence/guess_relatives.c \
	src/infer/equivalence/guess_values.c \
	src/infer/rules/hole.c \
	src/infer/rules/irregular.c \
	src/infer/rules/irregular.h \
	src/infer/equivalence/items.c \
	src/infer/equivalence/items.h \
	src/infer/rules/learner.h \
	src/infer/equivalence/odds.c \
	src/infer/equivalence/odds.h \
	src/infer/rules/respell.c \
	src/infer/equivalence/review.c \
	src/infer/rules/sites.c \
	src/infer/equivalence/slip.c \
	src/infer/rules/study.c \
	src/infer/rules/suite.c \
	src/infer/equivalence/trials.c \
	src/infer/rules/widen.c \
	src/infer/earlier.c \
	src/infer/earlier.h \
	src/infer/habits.c \
	src/infer/habits.h \
	src/infer/job.h \
	src/infer/learn.c \
	src/infer/rescue.c \
	src/infer/rescue.h \
	src/infer/samples.c \
	src/infer/samples.h

hedgerow_SOURCES += src/cli/cli.c src/cli/cli.h src/cli/learn.c src/cli/main.c

unit_tests += tests/unit/content_test
cli_tests += tests/cli/learn.sh tests/cli/learn_formats.sh tests/cli/learn_rules.sh
unit_tests += tests/unit/base_test tests/unit/pattern_test
if GNU_LD
unit_tests += tests/unit/allocation_test
tests_unit_allocation_test_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
endif
