# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/check.h

# These are also the source of exported C validators.
reader_sources = \
	src/xml/callbacks.c src/xml/dtd.c src/xml/entities.c src/xml/events.c \
	src/xml/input.c src/xml/input.h \
	src/xml/malformed.c src/xml/parser.h src/xml/place.c \
	src/xml/quick.c src/xml/quick.h src/xml/quick_markup.c src/xml/quick_tag.c \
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
	src/check/checker.c src/check/checker.h src/check/corpus.c \
	src/export/c.c src/export/c/source.h

hedgerow_SOURCES += src/cli/check.c src/cli/check.h src/cli/check_formats.c src/cli/check_summary.c

exported_sources = src/export/c/interface.h src/export/c/packed.h src/export/c/unpack.c \
	src/export/c/program.c
embedded_sources = \
	src/base/error.c src/base/hash.c src/base/map.c src/base/pool.c src/base/text.c \
	src/xml/tree.c $(reader_sources) \
	src/model/derive.c src/model/model.c src/model/name_class.c src/model/pattern.c \
	$(value_check_sources) $(validator_sources) $(exported_sources)
embedded_headers = \
	include/hedgerow/check.h include/hedgerow/core.h include/hedgerow/plugin.h \
	src/base/error.h src/base/hash.h src/base/map.h src/base/pool.h src/base/random.h \
	src/base/text.h src/xml/tree.h \
	src/model/derive.h src/model/model.h src/model/name_class.h src/model/pattern.h

nodist_libinternal_la_SOURCES = c_source.c
CLEANFILES += c_source.c
EXTRA_DIST += build-aux/embed.awk $(exported_sources)
c_source.c: build-aux/embed.awk $(embedded_sources) $(embedded_headers)
	$(AM_V_GEN)LC_ALL=C $(AWK) -v top='$(srcdir)' -v sources='$(embedded_sources)' \
		-f $(srcdir)/build-aux/embed.awk >$@.tmp && mv $@.tmp $@

unit_tests += tests/unit/read_test tests/unit/match_test
cli_tests += tests/cli/check.sh tests/cli/check_messages.sh tests/cli/export_c.sh
EXTRA_DIST += tests/models/shop.hrm bench/check.sh
