# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/check.h

# These are also the source of exported C validators.
reader_sources = \
	src/xml/parse/callbacks.c src/xml/parse/dtd.c src/xml/parse/entities.c src/xml/parse/events.c \
	src/xml/parse/input.c src/xml/parse/input.h \
	src/xml/parse/malformed.c src/xml/parse/parser.h src/xml/parse/place.c \
	src/xml/parse/quick.c src/xml/parse/quick.h src/xml/parse/quick_markup.c src/xml/parse/quick_tag.c \
	src/xml/parse/sax.c src/xml/parse/sax.h
validator_sources = \
	src/model/run/edges.c \
	src/model/run/keys.c src/model/run/keys.h \
	src/model/run/plan.c src/model/run/plan.h \
	src/model/run/run.c src/model/run/run.h \
	src/model/run/states.c src/model/run/states.h \
	src/model/run/symbols.c src/model/run/symbols.h \
	src/check/fault_attribute.c src/check/fault_child.c src/check/fault_content.c \
	src/check/recover.c src/check/recover.h \
	src/check/spelling.c \
	src/check/survey.c src/check/survey.h \
	src/check/validator.c src/check/validator.h \
	src/check/wording.c src/check/wording.h

libinternal_la_SOURCES += $(reader_sources) $(validator_sources) \
	src/base/walk.c src/base/walk.h \
	src/xml/read.c src/xml/read.h \
	src/model/run/match.c src/model/run/match.h \
	src/check/checker.c src/check/checker.h src/check/corpus.c \
	src/export/c.c src/export/c/source.h

hedgerow_SOURCES += src/cli/check.c src/cli/check.h src/cli/check_formats.c src/cli/check_summary.c

exported_sources = src/export/c/interface.h src/export/c/packed.h src/export/c/unpack.c \
	src/export/c/program.c
embedded_sources = \
	src/base/error.c src/base/hash.c src/base/map.c src/base/pool.c src/base/text.c \
	src/xml/tree.c $(reader_sources) \
	src/pattern/derive.c src/model/model.c src/model/name_class.c src/pattern/pattern.c \
	$(value_check_sources) $(validator_sources) $(exported_sources)
embedded_headers = \
	include/hedgerow/check.h include/hedgerow/core.h include/hedgerow/plugin.h \
	src/base/error.h src/base/hash.h src/base/map.h src/base/pool.h src/base/random.h \
	src/base/text.h src/xml/tree.h \
	src/pattern/derive.h src/model/model.h src/model/name_class.h src/pattern/pattern.h

nodist_libinternal_la_SOURCES = c_source.c
CLEANFILES += c_source.c
EXTRA_DIST += build-aux/embed.awk $(exported_sources)
c_source.c: build-aux/embed.awk $(embedded_sources) $(embedded_headers)
	$(AM_V_GEN)LC_ALL=C $(AWK) -v top='$(srcdir)' -v sources='$(embedded_sources)' \
		-f $(srcdir)/build-aux/embed.awk >$@.tmp && mv $@.tmp $@

unit_tests += tests/unit/read_test tests/unit/match_test
cli_tests += tests/cli/check.sh tests/cli/check_messages.sh tests/cli/export_c.sh
EXTRA_DIST += tests/models/shop.hrm bench/check.sh
