# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/infer/identity/identity.c src/infer/identity/identity.h \
	src/infer/identity/challenge.c \
	src/infer/identity/choose.c \
	src/infer/identity/declare.c src/infer/identity/declare.h \
	src/infer/identity/examine.c \
	src/infer/identity/join.c \
	src/infer/identity/keys.c \
	src/infer/identity/keyset.c src/infer/identity/keyset.h \
	src/infer/identity/meet.c src/infer/identity/meet.h \
	src/infer/identity/flat.c src/infer/identity/flat.h \
	src/infer/identity/probe.c src/infer/identity/probe.h \
	src/infer/identity/reference.c \
	src/infer/identity/repair.c \
	src/infer/identity/study.h \
	src/infer/identity/supply.c \
	src/infer/identity/survey.c \
	src/infer/identity/unique.c \
	src/infer/identity/variant.c src/infer/identity/variant.h

unit_tests += tests/unit/identity_test
