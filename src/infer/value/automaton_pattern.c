/* SPDX-License-Identifier: MIT */
/* Writing a value's automaton as a pattern. */
#include "infer/value/value_automaton.h"
#include "pattern/from_dfa.h"

#include <string.h>

enum {
    MOST_LEAVES = 600,
    LONGEST_PATTERN = 600
};

/* An atom with its count. A group's text has no brackets yet. */
struct piece {
    const char *text;
    enum {
        ATOM,
        ROW,
        BRANCHES
    } kind;
    size_t min, max;
};

typedef HR_VEC(struct piece) pieces;

static size_t add_counts(size_t a, size_t b)
{
    return a == SIZE_MAX || b == SIZE_MAX ? SIZE_MAX : a + b;
}

static void write_piece(hr_text *out, struct piece piece, bool alone)
{
    bool once = piece.min == 1 && piece.max == 1;
    bool bare = piece.kind == ATOM || (once && (piece.kind == ROW || alone));
    hr_write_counted(out, bare ? piece.text : hr_format(out->pool, "(%s)", piece.text), piece.min,
                     piece.max);
}

static struct piece piece_of(const hr_spelling *spelling, const hr_pattern *pattern);

/* All the single letters of a choice make one class. */
static struct piece piece_of_choice(const hr_spelling *spelling, const hr_pattern *const *parts,
                                    size_t count)
{
    hr_text text = {.pool = spelling->probe->pool};
    hr_chars chars = {{0}};
    for (size_t i = 0; i < count; i++) {
        if (parts[i]->kind == HR_SYMBOL) {
            chars.bits[0] |= spelling->letters.at[parts[i]->index].bits[0];
            chars.bits[1] |= spelling->letters.at[parts[i]->index].bits[1];
        } else {
            hr_text_add(&text, text.length ? "|" : "");
            write_piece(&text, piece_of(spelling, parts[i]), true);
        }
    }
    if (!text.length)
        return (struct piece){hr_chars_atom(text.pool, chars), ATOM, 1, 1};
    if (hr_chars_count(chars))
        hr_text_printf(&text, "|%s", hr_chars_atom(text.pool, chars));
    return (struct piece){text.bytes, BRANCHES, 1, 1};
}

/* If `loop` is (m?x)*, the mark m. People write x(m?x)* as x+(mx+)*. */
static const hr_pattern *mark_between(const hr_pattern *x, const hr_pattern *loop)
{
    const hr_pattern *body =
        loop->kind == HR_REPEAT && !loop->min && loop->max == HR_UNBOUNDED ? loop->parts[0] : NULL;
    if (!body || body->kind != HR_SEQUENCE || body->count != 2 || body->parts[1] != x)
        return NULL;
    const hr_pattern *mark = body->parts[0];
    return mark->kind == HR_REPEAT && !mark->min && mark->max == 1 ? mark->parts[0] : NULL;
}

/* Neighbours with the same atom add up. */
static struct piece piece_of_sequence(const hr_spelling *spelling, const hr_pattern *pattern)
{
    hr_text text = {.pool = spelling->probe->pool};
    pieces row = {0};
    HR_EACH (i, pattern) {
        struct piece next = piece_of(spelling, pattern->parts[i]);
        struct piece *last = row.count ? &row.at[row.count - 1] : NULL;
        const hr_pattern *mark = last && last->min == 1 && last->max == 1
                                     ? mark_between(pattern->parts[i - 1], pattern->parts[i])
                                     : NULL;
        if (mark) {
            hr_text body = {.pool = text.pool};
            last->max = SIZE_MAX;
            write_piece(&body, piece_of(spelling, mark), false);
            write_piece(&body, *last, false);
            next.text = body.bytes;
        }
        if (last && strcmp(last->text, next.text) == 0)
            *last = (struct piece){next.text, next.kind, last->min + next.min,
                                   add_counts(last->max, next.max)};
        else
            HR_PUSH(text.pool, &row, next);
    }
    if (row.count == 1)
        return row.at[0];
    HR_EACH (i, &row)
        write_piece(&text, row.at[i], false);
    return (struct piece){hr_text_string(&text), ROW, 1, 1};
}

static struct piece piece_of_repeat(const hr_spelling *spelling, const hr_pattern *pattern)
{
    struct piece inner = piece_of(spelling, pattern->parts[0]);
    size_t max = pattern->max == HR_UNBOUNDED ? SIZE_MAX : pattern->max;
    if (inner.min <= 1) {
        inner.min *= pattern->min;
        inner.max = inner.max == SIZE_MAX || max == SIZE_MAX ? SIZE_MAX : inner.max * max;
        return inner;
    }
    hr_text text = {.pool = spelling->probe->pool};
    write_piece(&text, inner, true);
    return (struct piece){text.bytes, ROW, pattern->min, max};
}

static struct piece piece_of(const hr_spelling *spelling, const hr_pattern *pattern)
{
    switch (pattern->kind) {
    case HR_SYMBOL:
        return piece_of_choice(spelling, &pattern, 1);
    case HR_CHOICE:
        return piece_of_choice(spelling, pattern->parts, pattern->count);
    case HR_REPEAT:
        return piece_of_repeat(spelling, pattern);
    default:
        return piece_of_sequence(spelling, pattern);
    }
}

const char *hr_spelling_pattern(const hr_spelling *spelling, const hr_dfa *dfa)
{
    hr_text text = {.pool = spelling->probe->pool};
    const hr_pattern *pattern =
        hr_pattern_from_character_dfa(hr_patterns_new(text.pool), dfa, MOST_LEAVES);
    if (!pattern || pattern->kind == HR_NOTHING)
        return NULL;
    write_piece(&text, piece_of(spelling, pattern), true);
    return text.length <= LONGEST_PATTERN ? hr_text_string(&text) : NULL;
}
