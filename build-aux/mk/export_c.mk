# SPDX-License-Identifier: MIT
# The C export pastes the checker's own source into each validator.
libinternal_la_SOURCES += src/export/c.c src/export/c/source.h

exported_sources = src/export/c/interface.h src/export/c/packed.h src/export/c/unpack.c \
	src/export/c/program.c
embedded_sources = \
	src/base/annotation.c src/base/error.c src/base/hash.c src/base/map.c src/base/pool.c src/base/text.c \
	src/xml/tree.c $(reader_sources) \
	src/pattern/derive.c src/model/key.c src/model/model.c src/model/name_class.c src/pattern/pattern.c \
	$(value_check_sources) $(run_sources) $(validator_sources) $(exported_sources)
embedded_headers = \
	include/hedgerow/check.h include/hedgerow/core.h include/hedgerow/plugin.h \
	src/base/annotation.h src/base/error.h src/base/hash.h src/base/host.h src/base/map.h src/base/pool.h src/base/random.h \
	src/base/text.h src/xml/tree.h \
	src/pattern/derive.h src/model/key.h src/model/model.h src/model/name_class.h src/pattern/pattern.h

nodist_libinternal_la_SOURCES += c_source.c
CLEANFILES += c_source.c
EXTRA_DIST += build-aux/embed.awk $(exported_sources)
c_source.c: build-aux/embed.awk $(embedded_sources) $(embedded_headers)
	$(AM_V_GEN)LC_ALL=C $(AWK) -v top='$(srcdir)' -v sources='$(embedded_sources)' \
		-f $(srcdir)/build-aux/embed.awk >$@.tmp && mv $@.tmp $@

cli_tests += tests/cli/export_c.sh
