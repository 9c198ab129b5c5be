/* SPDX-License-Identifier: MIT */
/* Breaking nested expressions into lines. */
#ifndef HR_EXPORT_LAYOUT_H
#define HR_EXPORT_LAYOUT_H

#include "base/text.h"

#define HR_LINE_WIDTH 100

/* `open`, then the parts with `separator` between them, then `close`. On one line a blank follows
 * each separator, and stands inside braces. */
typedef struct hr_box {
    const char *open, *separator, *close;
    HR_VEC(const struct hr_box *) parts;
    size_t width;              /* on one line */
    const char *documentation; /* for "##" lines above it, or NULL */
    const char *remark;        /* for a "#" comment at the end of its line, or NULL */
    bool tall;                 /* a box inside it has either, so it cannot be one line */
} hr_box;

hr_box *hr_box_new(hr_pool *pool, const char *open, const char *separator, const char *close);
const hr_box *hr_box_word(hr_pool *pool, const char *text);
/* The part must be complete. */
void hr_box_add(hr_pool *pool, hr_box *box, const hr_box *part);
/* The box with more text at its ends. */
const hr_box *hr_box_wrap(hr_pool *pool, const char *before, const hr_box *box, const char *after);

/* Appends the box to the line that `out` is in, which is indented by `indent`. The box's own
 * documentation and remark are left to the caller. */
void hr_box_write(hr_text *out, const hr_box *box, size_t indent);
/* Appends lines that each start with `lead`, and after the first with `hang` more blanks. They are
 * broken at the blanks of the text, and an empty line in the text stays one. */
void hr_write_filled(hr_text *out, const char *lead, size_t hang, const char *text);

#endif
