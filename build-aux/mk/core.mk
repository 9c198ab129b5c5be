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
	src/model/derive.c src/model/derive.h \
	src/model/model.c src/model/model.h \
	src/model/name_class.c src/model/name_class.h \
	src/model/pattern.c src/model/pattern.h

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
	src/infer/grammar/archive.c \
	src/infer/grammar/archive.h \
	src/infer/grammar/assemble.c \
	src/infer/grammar/bind_elements.c \
	src/infer/grammar/bind_values.c \
	src/infer/grammar/bounds.c \
	src/infer/grammar/bounds.h \
	src/infer/grammar/caveat.c \
	src/infer/grammar/contrast.c \
	src/infer/grammar/draft.c \
	src/infer/grammar/draft.h \
	src/infer/grammar/exam.c \
	src/infer/grammar/exam.h \
	src/infer/grammar/explain.c \
	src/infer/grammar/explore.c \
	src/infer/grammar/factored.c \
	src/infer/grammar/guess.c \
	src/infer/grammar/guess.h \
	src/infer/grammar/guess_items.c \
	src/infer/grammar/guess_relatives.c \
	src/infer/grammar/guess_values.c \
	src/infer/grammar/hole.c \
	src/infer/grammar/irregular.c \
	src/infer/grammar/irregular.h \
	src/infer/grammar/items.c \
	src/infer/grammar/items.h \
	src/infer/grammar/learner.h \
	src/infer/grammar/odds.c \
	src/infer/grammar/odds.h \
	src/infer/grammar/respell.c \
	src/infer/grammar/review.c \
	src/infer/grammar/sites.c \
	src/infer/grammar/slip.c \
	src/infer/grammar/study.c \
	src/infer/grammar/suite.c \
	src/infer/grammar/trials.c \
	src/infer/grammar/widen.c \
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
