/* SPDX-License-Identifier: MIT */
/* Telling apart the definitions that share a name. Their smallest matches are often the same, and
 * would not show which of them a place holds. */
#ifndef PLUGINS_NAMESAKES_H
#define PLUGINS_NAMESAKES_H

#include "route.h"

/* A few routes, each starting in the element's content, to things that its namesakes lack. */
const route_list *namesakes_tell_apart(grammar *rules, pattern *element);

#endif
