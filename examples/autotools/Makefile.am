# SPDX-License-Identifier: MIT

# Check the XML in `make check`.
TEST_EXTENSIONS = .hrm
TESTS = order.hrm
order_CORPUS = $(srcdir)/orders
EXTRA_DIST = order.hrm orders

# Learn the model again when the validator changes.
$(srcdir)/order.hrm: order.dtd
	$(HEDGEROW_RELEARN) --dtd $(srcdir)/order.dtd --root order
EXTRA_DIST += order.dtd

# Fail `make check` if the DTD rejects a document that the last commit's accepts.
check-local:
	$(HEDGEROW_COMPATIBLE) --root order --git HEAD $(srcdir)/order.dtd

# Build a validator whose source goes into the tarball.
$(srcdir)/check-order.c: $(srcdir)/order.hrm
	$(HEDGEROW_EXPORT_C) --prefix order $(srcdir)/order.hrm
bin_PROGRAMS = check-order
check_order_SOURCES = check-order.c
BUILT_SOURCES = $(srcdir)/check-order.c
AM_CPPFLAGS = -DHEDGEROW_MAIN $(HEDGEROW_VALIDATOR_CFLAGS)
LDADD = $(HEDGEROW_VALIDATOR_LIBS)
