# SPDX-License-Identifier: MIT
EXTRA_DIST += schemas/manual.dtd schemas/order.rng schemas/survey.xsd schemas/track.xsd \
	corpora/manual corpora/order corpora/track

# What is installed beside the program and the library.
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = libhedgerow.pc
aclocaldir = $(datadir)/aclocal
dist_aclocal_DATA = m4/hedgerow.m4
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = completion/hedgerow

# The manual keeps the layout of the source, so that its links hold.
doc_DATA = README.md LICENSE
manualdir = $(docdir)/docs
manual_DATA = $(wildcard $(srcdir)/docs/*.md $(srcdir)/docs/*.png)
docschemasdir = $(docdir)/schemas
docschemas_DATA = $(wildcard $(srcdir)/schemas/*.*)
docexamplesdir = $(docdir)/examples
docexamples_DATA = $(wildcard $(srcdir)/examples/*.c $(srcdir)/examples/*.java $(srcdir)/examples/*.py)
docprojectdir = $(docexamplesdir)/autotools
docproject_DATA = $(wildcard $(srcdir)/examples/autotools/*.*)
docordersdir = $(docprojectdir)/orders
docorders_DATA = $(wildcard $(srcdir)/examples/autotools/orders/*.xml)

# A subcommand's page is its --help, so the two cannot drift apart.
dist_man_MANS += man/hedgerow.1
command_pages = man/hedgerow-learn.1 man/hedgerow-check.1 man/hedgerow-rules.1 \
	man/hedgerow-export.1 man/hedgerow-diff.1 man/hedgerow-audit.1 man/hedgerow-generate.1 \
	man/hedgerow-explain.1
if !CROSS_COMPILING
nodist_man1_MANS = $(command_pages)
endif
CLEANFILES += $(command_pages)
man/hedgerow-%.1: hedgerow$(EXEEXT) build-aux/help-to-man.awk
	$(AM_V_GEN)$(MKDIR_P) man && { ./hedgerow --help && ./hedgerow $* --help; } | \
		$(AWK) -v command=$* -v version=$(VERSION) -f $(srcdir)/build-aux/help-to-man.awk \
		>$@.tmp && mv $@.tmp $@

EXTRA_DIST += .ci/run .clang-format .clang-tidy .pre-commit-hooks.yaml quickstart docs \
	build-aux/help-to-man.awk build-aux/lint build-aux/packages src/libhedgerow.sym \
	examples/autotools bench/accuracy.py bench/edits.py bench/formats.py bench/large.sh \
	bench/programs.py

cli_tests += tests/cli/install.sh tests/cli/manuals.sh
