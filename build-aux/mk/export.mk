# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/export.h

libinternal_la_SOURCES += \
	src/export/attributes.c \
	src/export/carriers.c \
	src/export/counts.c \
	src/export/deterministic.c \
	src/export/dot.c \
	src/export/export.c src/export/export.h \
	src/export/export_tree.c src/export/export_tree.h \
	src/export/ids.c \
	src/export/layout.c src/export/layout.h \
	src/export/machine.c src/export/machine.h \
	src/export/merge.c \
	src/export/remarks.c src/export/remarks.h \
	src/export/timbuk.c \
	src/export/values.c \
	src/export/wildcards.c \
	src/export/words.c src/export/words.h \
	src/export/dtd/dtd.c src/export/dtd/dtd.h \
	src/export/dtd/dtd_fit.c \
	src/export/html/html.c src/export/html/html.h \
	src/export/html/html_content.c \
	src/export/html/html_example.c \
	src/export/html/html_overview.c \
	src/export/html/html_section.c \
	src/export/html/html_text.c \
	src/export/html/html_value.c \
	src/export/relaxng/relax.c src/export/relaxng/relax.h \
	src/export/relaxng/relax_fit.c \
	src/export/relaxng/relax_ids.c \
	src/export/relaxng/relax_typing.c \
	src/export/relaxng/relax_value.c \
	src/export/relaxng/rnc.c \
	src/export/relaxng/rng.c \
	src/export/xsd/xsd.c src/export/xsd/xsd.h \
	src/export/xsd/xsd_attribute.c \
	src/export/xsd/xsd_derive.c \
	src/export/xsd/xsd_files.c \
	src/export/xsd/xsd_fit.c \
	src/export/xsd/xsd_instance.c \
	src/export/xsd/xsd_keys.c \
	src/export/xsd/xsd_value.c \
	src/export/xsd/xsd_wildcard.c

nodist_libinternal_la_SOURCES += page_source.c
CLEANFILES += page_source.c
EXTRA_DIST += src/export/html/page.css src/export/html/page.js
page_source.c: build-aux/quote.awk src/export/html/page.css src/export/html/page.js
	$(AM_V_GEN)quote='$(srcdir)/build-aux/quote.awk' page='$(srcdir)/src/export/html/page'; \
		{ $(AWK) -v name=hr_page_style -f "$$quote" "$$page.css" && \
		  $(AWK) -v name=hr_page_script -f "$$quote" "$$page.js"; } >$@.tmp && mv $@.tmp $@

hedgerow_SOURCES += src/cli/export.c src/cli/rules.c

unit_tests += tests/unit/export_test
tests_unit_export_test_SOURCES = tests/unit/export_test.c tests/unit/random_grammar.h
cli_tests += tests/cli/export.sh tests/cli/export_peers.sh tests/cli/page.sh
EXTRA_DIST += bench/exports.py tests/schemas/exports.xsd tests/page/browser.py tests/page/page_test.py
