# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/teacher/reference.c
