# SPDX-License-Identifier: MIT
# Targets for those who work on Hedgerow: see docs/development.md.
.PHONY: bench bench-accuracy lint check-asan check-tsan distcheck-sanitized fuzz variant

bench: all $(EXTRA_PROGRAMS)
	@for program in $(filter bench/%,$(EXTRA_PROGRAMS)); do \
		printf '\n## %s\n\n' $$program; $(AM_TESTS_ENVIRONMENT) ./$$program || exit; done
	@for script in $(srcdir)/bench/check.sh $(srcdir)/bench/scaling $(srcdir)/bench/large.sh $(srcdir)/bench/diff.sh \
		$(srcdir)/bench/assertions.sh; do \
		printf '\n## %s\n\n' $$script; $(AM_TESTS_ENVIRONMENT) $$script || exit; done
	@printf '\n## bench/exposure.py\n\n'
	@$(AM_TESTS_ENVIRONMENT) $(bench_python) -B $(srcdir)/bench/exposure.py --hedgerow ./hedgerow
	@printf '\n## bench/programs.py\n\n'
	@$(AM_TESTS_ENVIRONMENT) $(bench_python) -B $(srcdir)/bench/programs.py --hedgerow ./hedgerow
	@printf '\n## bench/accuracy.py\n\n'
	@$(MAKE) $(AM_MAKEFLAGS) -s bench-accuracy

# Debian's own interpreter is the one that sees python3-lxml.
bench_python = $(firstword $(wildcard /usr/bin/python3) python3)
bench-accuracy: all
	@$(bench_python) -B $(srcdir)/bench/accuracy.py --hedgerow ./hedgerow $(BENCH_FLAGS)

lint:
	BUILD_DIR='$(abs_builddir)' $(srcdir)/build-aux/lint

asan_flags = -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all

distcheck-sanitized:
	VERBOSE=1 $(MAKE) $(AM_MAKEFLAGS) distcheck DISTCHECK_CONFIGURE_FLAGS="-q --disable-dependency-tracking CFLAGS='$(asan_flags)'"

# Builds $(variant_goal) in _build/$(variant_name). Its sources are a copy, because a tree that was
# configured in place cannot be the source of a second build.
variant:
	$(MKDIR_P) _build/$(variant_name)
	$(MAKE) $(AM_MAKEFLAGS) distdir distdir=_build/source
	cd _build/$(variant_name) && { test -f Makefile || \
		../source/configure -q CC='$(variant_cc)' CFLAGS='$(variant_flags)'; } && \
		$(MAKE) $(AM_MAKEFLAGS) $(variant_goal)
variant_cc = $(CC)
variant_goal = check

check-asan:
	$(MAKE) $(AM_MAKEFLAGS) variant variant_name=asan variant_flags='$(asan_flags)'
check-tsan:
	$(MAKE) $(AM_MAKEFLAGS) variant variant_name=tsan variant_flags='-O1 -g -fsanitize=thread'

FUZZ_SECONDS = 30
FUZZ_TARGETS = $(patsubst $(srcdir)/tests/fuzz/%_fuzz.c,%,$(wildcard $(srcdir)/tests/fuzz/*_fuzz.c))
fuzz:
	$(MAKE) $(AM_MAKEFLAGS) variant variant_name=fuzz variant_cc=clang \
		variant_flags='$(asan_flags) -fsanitize=fuzzer-no-link' \
		variant_goal='$(FUZZ_TARGETS:%=fuzz-%)'
fuzz-%: libinternal.la
	$(COMPILE) -fsanitize=fuzzer -o $*_fuzz $(srcdir)/tests/fuzz/$*_fuzz.c .libs/libinternal.a \
		$(libinternal_la_LIBADD) $(EXPAT_LIBS) $(LIBS)
	$(MKDIR_P) corpus/$*
	./$*_fuzz -max_total_time=$(FUZZ_SECONDS) -timeout=10 -verbosity=0 -print_final_stats=1 \
		-print_funcs=0 corpus/$* $(srcdir)/tests/$(if $(filter model,$*),models,fuzz/$*)

distclean-local:
	rm -rf _build/source _build/asan _build/tsan _build/fuzz
