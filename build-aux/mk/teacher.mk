# SPDX-License-Identifier: MIT
pkginclude_HEADERS += include/hedgerow/plugin.h include/hedgerow/teacher.h

libinternal_la_SOURCES += \
	src/teacher/ask.c \
	src/teacher/assertions.c src/teacher/assertions.h \
	src/teacher/cache.c src/teacher/cache.h \
	src/teacher/cache_read.c src/teacher/cache_read.h \
	src/teacher/conjunction.c src/teacher/conjunction.h \
	src/teacher/diagnostics.c src/teacher/diagnostics.h \
	src/teacher/failure.c src/teacher/failure.h \
	src/teacher/fingerprint.c src/teacher/fingerprint.h \
	src/teacher/hints.c \
	src/teacher/instance.c src/teacher/instance.h \
	src/teacher/isolate.c src/teacher/isolate.h \
	src/teacher/load.c src/teacher/load.h \
	src/teacher/memo.c src/teacher/memo.h \
	src/teacher/model_teacher.c src/teacher/model_teacher.h \
	src/teacher/opening.c src/teacher/opening.h \
	src/teacher/oracle.c src/teacher/oracle.h \
	src/teacher/queue.c src/teacher/queue.h \
	src/teacher/schema_set.c src/teacher/schema_set.h \
	src/teacher/setup.c src/teacher/setup.h \
	src/teacher/state.h \
	src/teacher/thread.c src/teacher/thread.h \
	src/teacher/transcript.c src/teacher/transcript.h \
	src/teacher/vocabulary.c src/teacher/vocabulary.h \
	src/teacher/vote.c src/teacher/vote.h \
	src/teacher/watch.c src/teacher/watch.h \
	src/teacher/wire.c src/teacher/wire.h \
	src/teacher/word_list.c src/teacher/word_list.h \
	src/teacher/workers.c src/teacher/workers.h

hedgerow_SOURCES += src/cli/teacher_options.c src/cli/teacher_options.h

EXTRA_PROGRAMS += bench/oracle

plugin_LTLIBRARIES += plugins/command.la

plugins_command_la_SOURCES = \
	plugins/command/call.c \
	plugins/command/command.c plugins/command/command.h \
	plugins/command/configure.c \
	plugins/command/forks.c \
	plugins/command/preload.c \
	plugins/command/process.c plugins/command/process.h \
	plugins/command/server.c \
	plugins/command/split.c plugins/command/split.h \
	plugins/command/strings.c \
	plugins/command/watch.c \
	plugins/command/workspace.c plugins/command/workspace.h \
	plugins/common/arena.c
plugins_command_la_LDFLAGS = $(plugin_ldflags)
plugins_command_la_LIBADD = $(PCRE2_LIBS) $(ZLIB_LIBS)

# The libraries that the command plugin preloads into a program.
plugin_LTLIBRARIES += plugins/preload-fork.la plugins/preload-watch.la
preload_sources = plugins/preload/confine.c plugins/preload/confine.h plugins/preload/protocol.h
plugins_preload_fork_la_SOURCES = plugins/preload/fork_server.c $(preload_sources)
plugins_preload_fork_la_LDFLAGS = $(plugin_ldflags)
plugins_preload_watch_la_SOURCES = plugins/preload/comparisons.c $(preload_sources)
plugins_preload_watch_la_LDFLAGS = $(plugin_ldflags)
# A sanitizer's runtime cannot be loaded into a program that was built without it. The targets are
# in a variable, or Automake would take these lines for their rules.
preloaded = plugins/preload/%.lo plugins/preload-%.la
$(preloaded): override CFLAGS := $(filter-out -fsanitize%,$(CFLAGS))
$(preloaded): override LDFLAGS := $(filter-out -fsanitize%,$(LDFLAGS))

cli_tests += tests/cli/jvm.sh tests/cli/plugins.sh tests/cli/programs.sh
unit_tests += tests/unit/cache_test tests/unit/command_test tests/unit/oracle_test \
	tests/unit/diagnostics_test tests/unit/preload_test
EXTRA_DIST += tests/programs/forking.c
EXTRA_DIST += tests/data/version-1.cache tests/unit/teacher_rig.h tests/unit/toy_teacher.h
EXTRA_DIST += examples/JingTeacher.java examples/outline_plugin.c \
	tests/fuzz/cache tests/fuzz/cache_fuzz.c tests/fuzz/diagnostics tests/fuzz/diagnostics_fuzz.c \
	tests/fuzz/split tests/fuzz/split_fuzz.c
