/* SPDX-License-Identifier: MIT */
/* What a finished grammar proposes, always in the same order. */
#ifndef PLUGINS_HINTS_H
#define PLUGINS_HINTS_H

#include "grammar.h"

/* Every name, literal and type that a document can use. */
void hint_vocabulary(grammar *rules, const hr_hint_sink *sink);
/* Small documents that together show every leaf of every element's content, under every choice
 * that leads to it. False if a limit kept some from being shown. */
bool hint_documents(grammar *rules, const hr_hint_sink *sink);

#endif
