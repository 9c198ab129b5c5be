/* SPDX-License-Identifier: MIT */
/* Plain text as editors save it. */
#ifndef HR_BASE_DECODE_H
#define HR_BASE_DECODE_H

#include "base/text.h"

/* The text without a byte-order mark, and as UTF-8 if it was saved as UTF-16 or UTF-32. Any other
 * bytes stay as they are. Raises an error with the label and line if it cannot be converted. */
hr_text hr_text_decode(hr_pool *pool, const char *label, const char *bytes, size_t length);

#endif
