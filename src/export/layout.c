/* SPDX-License-Identifier: MIT */
#include "export/layout.h"

#include <string.h>

enum {
    STEP = 2,
    MOST_INDENT = 40,
    SHORT_PART = 32 /* parts up to this width share lines */
};

static bool has_braces(const hr_box *box)
{
    size_t length = strlen(box->open);
    return box->parts.count && length && box->open[length - 1] == '{';
}

hr_box *hr_box_new(hr_pool *pool, const char *open, const char *separator, const char *close)
{
    hr_box *box = HR_NEW(pool, hr_box);
    *box = (hr_box){open, separator, close, .width = strlen(open) + strlen(close)};
    return box;
}

const hr_box *hr_box_word(hr_pool *pool, const char *text)
{
    return hr_box_new(pool, text, "", "");
}

void hr_box_add(hr_pool *pool, hr_box *box, const hr_box *part)
{
    HR_PUSH(pool, &box->parts, part);
    box->width += part->width;
    box->tall |= part->tall || part->documentation || part->remark;
    if (box->parts.count > 1)
        box->width += strlen(box->separator) + 1;
    else if (has_braces(box))
        box->width += 2;
}

const hr_box *hr_box_wrap(hr_pool *pool, const char *before, const hr_box *box, const char *after)
{
    hr_box *wrapped = hr_copy(pool, box, 1, sizeof *box);
    wrapped->open = hr_format(pool, "%s%s", before, box->open);
    wrapped->close = hr_format(pool, "%s%s", box->close, after);
    wrapped->width += strlen(before) + strlen(after);
    return wrapped;
}

static size_t column(const hr_text *out)
{
    size_t start = out->length;
    while (start > 0 && out->bytes[start - 1] != '\n')
        start--;
    return out->length - start;
}

static void new_line(hr_text *out, size_t indent)
{
    while (out->length && out->bytes[out->length - 1] == ' ')
        hr_text_cut(out, out->length - 1);
    hr_text_printf(out, "\n%*s", (int)(indent < MOST_INDENT ? indent : MOST_INDENT), "");
}

static void write_flat(hr_text *out, const hr_box *box)
{
    const char *padding = has_braces(box) ? " " : "";
    hr_text_add(out, box->open);
    hr_text_add(out, padding);
    HR_EACH (i, &box->parts) {
        if (i > 0)
            hr_text_printf(out, "%s ", box->separator);
        write_flat(out, box->parts.at[i]);
    }
    hr_text_add(out, padding);
    hr_text_add(out, box->close);
}

static bool fits(const hr_text *out, const hr_box *box, size_t more)
{
    return !box->tall && column(out) + box->width + more <= HR_LINE_WIDTH;
}

static bool is_short(const hr_box *box)
{
    return box->width <= SHORT_PART && !has_braces(box) && !strchr(box->open, '{') &&
           !box->documentation && !box->remark;
}

/* A comma ends a line. Any other separator begins the next, unless documentation must. */
static bool separator_leads(const hr_box *box)
{
    HR_EACH (i, &box->parts)
        if (box->parts.at[i]->documentation)
            return false;
    return *box->separator == ' ';
}

static void write_broken_parts(hr_text *out, const hr_box *box, size_t indent)
{
    bool leads = separator_leads(box), shares = false;
    HR_EACH (i, &box->parts) {
        const hr_box *part = box->parts.at[i],
                     *next = i + 1 < box->parts.count ? box->parts.at[i + 1] : NULL;
        if (!shares)
            new_line(out, indent);
        if (part->documentation) {
            size_t margin = column(out);
            hr_text_cut(out, out->length - margin);
            hr_write_filled(out, hr_format(out->pool, "%*s##", (int)margin, ""), 0,
                            part->documentation);
            hr_text_printf(out, "%*s", (int)margin, "");
        }
        if (i > 0 && leads && !shares)
            hr_text_printf(out, "%s ", box->separator + 1);
        hr_box_write(out, part, indent);
        shares =
            next && is_short(part) && is_short(next) && fits(out, next, strlen(box->separator) + 2);
        if (next && (shares || !leads))
            hr_text_printf(out, "%s%s", box->separator, shares ? " " : "");
        if (part->remark)
            hr_text_printf(out, "  # %s", part->remark);
    }
}

void hr_box_write(hr_text *out, const hr_box *box, size_t indent)
{
    if (!box->parts.count || fits(out, box, 1)) {
        write_flat(out, box);
        return;
    }
    hr_text_add(out, box->open);
    write_broken_parts(out, box, indent + STEP);
    if (*box->close)
        new_line(out, indent);
    hr_text_add(out, box->close);
}

void hr_write_filled(hr_text *out, const char *lead, size_t hang, const char *text)
{
    static const char blanks[] = " \t\r\n";
    hr_text_add(out, lead);
    size_t used = strlen(lead);
    for (bool first = true;; first = false) {
        size_t gap = strspn(text, blanks), length = strcspn(text + gap, blanks);
        const char *line_end = memchr(text, '\n', gap);
        bool paragraph =
            line_end && memchr(line_end + 1, '\n', gap - (size_t)(line_end + 1 - text));
        if (!length)
            break;
        if (!first && paragraph)
            hr_text_printf(out, "\n%s", lead);
        if (!first && (paragraph || used + 1 + length > HR_LINE_WIDTH)) {
            hr_text_printf(out, "\n%s%*s", lead, (int)hang, "");
            used = strlen(lead) + hang;
        }
        hr_text_char(out, ' ');
        hr_text_append(out, text + gap, length);
        used += 1 + length;
        text += gap + length;
    }
    hr_text_char(out, '\n');
}
