# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/check.h

# These are also part of exported C validators.
validator_sources = \
	src/check/assertions.c \
	src/check/fault_attribute.c \
	src/check/fault_child.c \
	src/check/fault_content.c src/check/fault_key.c \
	src/check/long_text.c \
	src/check/recover.c src/check/recover.h \
	src/check/root.c \
	src/check/spelling.c \
	src/check/survey.c src/check/survey.h \
	src/check/validator.c src/check/validator.h \
	src/check/wording.c src/check/wording.h

libinternal_la_SOURCES += $(validator_sources) \
	src/check/checker.c src/check/checker.h \
	src/check/corpus.c

hedgerow_SOURCES += src/cli/check.c src/cli/check.h src/cli/check_formats.c \
	src/cli/check_model.c src/cli/check_summary.c

unit_tests += tests/unit/value_stream_test
check_PROGRAMS += tests/cli/locale_host
tests_cli_locale_host_LDADD = libhedgerow.la
cli_tests += tests/cli/check.sh tests/cli/check_files.sh tests/cli/check_messages.sh \
	tests/cli/locale.sh
EXTRA_DIST += bench/check.sh
