# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/infer/vocabulary/candidates.c \
	src/infer/vocabulary/complaints.c src/infer/vocabulary/complaints.h \
	src/infer/vocabulary/coupling.c src/infer/vocabulary/coupling.h \
	src/infer/vocabulary/crawl.c src/infer/vocabulary/crawl.h \
	src/infer/vocabulary/edits.c \
	src/infer/vocabulary/foreign.c src/infer/vocabulary/foreign.h \
	src/infer/vocabulary/frontier.h \
	src/infer/vocabulary/guided_repair.c \
	src/infer/vocabulary/keyword_survey.c \
	src/infer/vocabulary/positions.c
