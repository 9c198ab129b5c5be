/* SPDX-License-Identifier: MIT */
#ifndef PLUGINS_DTD_READ_H
#define PLUGINS_DTD_READ_H

#include "../../common/grammar.h"

/* Reads a DTD into a grammar whose start is any declared element. */
void rough_read(grammar *into, xmlDtd *dtd);

#endif
