# SPDX-License-Identifier: MIT
EXTRA_DIST += schemas/manual.dtd schemas/order.rng schemas/track.xsd \
	corpora/manual corpora/order corpora/track
