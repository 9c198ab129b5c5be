/* SPDX-License-Identifier: MIT */
/* RELAX NG's compact syntax (OASIS Committee Specification, 21 November 2002). libxml2 and the
 * reader know only the XML syntax, so a compact file is translated as it is opened. Each pattern
 * keeps its line, so messages and models point into the user's own file. */
#ifndef PLUGINS_RELAXNG_COMPACT_H
#define PLUGINS_RELAXNG_COMPACT_H

/* Between these, on this thread and under a listener, libxml2 sees XML in place of each file named
 * *.rnc, and of each file after one that does not begin as XML does. A fault in one becomes the
 * listener's objection. If the listener stops first, that ends this too. */
void compact_start(void);
void compact_stop(void);

#endif
