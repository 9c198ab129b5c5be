# SPDX-License-Identifier: MIT
libinternal_la_SOURCES += \
	src/infer/assertions/assertions.c src/infer/assertions/assertions.h \
	src/infer/assertions/catalogue.c \
	src/infer/assertions/cells.c \
	src/infer/assertions/children.c \
	src/infer/assertions/clauses.c \
	src/infer/assertions/document_tests.c src/infer/assertions/document_tests.h \
	src/infer/assertions/footprint.c src/infer/assertions/footprint.h \
	src/infer/assertions/intersect.c \
	src/infer/assertions/monitor.c src/infer/assertions/monitor.h \
	src/infer/assertions/narrow.c src/infer/assertions/narrow.h \
	src/infer/assertions/probes.c src/infer/assertions/probes.h \
	src/infer/assertions/product.h \
	src/infer/assertions/product_leaves.c \
	src/infer/assertions/product_patterns.c \
	src/infer/assertions/product_repeats.c \
	src/infer/assertions/report.c \
	src/infer/assertions/sites.c src/infer/assertions/sites.h \
	src/infer/assertions/spots.c \
	src/infer/assertions/term_tests.c \
	src/infer/assertions/terms.c src/infer/assertions/terms.h \
	src/infer/assertions/unfold.c src/infer/assertions/unfold.h \
	src/infer/assertions/xpath.c src/infer/assertions/xpath.h \
	src/infer/assertions/xpath_lex.c \
	src/infer/assertions/xpath_lists.c \
	src/infer/assertions/xpath_operands.c \
	src/infer/assertions/xpath_reader.h

unit_tests += tests/unit/assertions_test
EXTRA_DIST += bench/assertions.sh schemas/shipment.sch schemas/shipment.xsd
