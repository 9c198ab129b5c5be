/* SPDX-License-Identifier: MIT */
/* Messages and trees on a socket between this process and a fork of it, so neither is checked. */
#ifndef HR_TEACHER_WIRE_H
#define HR_TEACHER_WIRE_H

#include "base/text.h"
#include "xml/tree.h"

/* Never raises: if the other end is gone, the next hr_wire_receive tells. */
void hr_wire_send(int socket, const char *bytes, size_t length);
/* The next message, with a NUL after it; NULL if the other end is gone. */
const char *hr_wire_receive(hr_pool *pool, int socket);

/* Unlike XML text, this keeps every node as it is. */
void hr_wire_encode(hr_text *out, const hr_node *node);
/* The tree shares its strings with `bytes`. */
const hr_node *hr_wire_decode(hr_pool *pool, const char *bytes);

#endif
