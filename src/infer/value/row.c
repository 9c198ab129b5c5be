/* SPDX-License-Identifier: MIT */
/* From one seed to a row of character classes with counts, such as (0x)?[0-9a-f]{1,4}.
 *
 * The seed is read from the right. Each class is tried before the longest form of what follows it,
 * so that it does not stray into another branch of the language, as the x of 0x1f would if it were
 * taken for a digit. */
#include "infer/value/chars.h"
#include "infer/value/forms.h"
#include "value/regex/regex_code.h"
#include "value/value_code.h"

#include <string.h>

enum {
    LONGEST_SEED = 400,
    MOST_SLOTS = 40,
    LONGEST_FIELD = 16, /* a longer run is likelier to be stopped by the length of the whole */
    LONGEST_RUN = 64    /* that is written out in full to try what comes before it */
};

struct slot {
    hr_chars chars;
    uint32_t first, last; /* a range beyond ASCII that the test characters do not show, or 0 */
    uint32_t sample;
    size_t min, max, seen;
    size_t option; /* how many slots from this one on are optional together */
};

struct row {
    hr_probe *probe;
    hr_whitespace space;
    const char *before, *after; /* around the character or the run that is being varied */
    uint32_t filler;
    size_t limit;              /* on the length of the whole text, or 0 */
    HR_VEC(struct slot) slots; /* from the right while they are being found */
};

static const char *with_run(struct row *row, uint32_t c, size_t count)
{
    hr_text text = {.pool = row->probe->pool};
    hr_text_add(&text, row->before);
    while (count--)
        hr_char_append(&text, c);
    hr_text_add(&text, row->after);
    return text.bytes;
}

static const char *with_count(void *user, size_t count)
{
    return with_run(user, ((struct row *)user)->filler, count);
}

static const char *with_code(void *user, size_t c)
{
    return hr_char_is_xml((uint32_t)c) ? with_run(user, (uint32_t)c, 1) : NULL;
}

static bool fits(struct row *row, uint32_t c)
{
    return hr_probe_ask(row->probe, with_run(row, c, 1));
}

static void try_range(struct row *row, hr_chars *chars, uint32_t first, uint32_t last)
{
    if (fits(row, last))
        hr_chars_add_range(chars, first, last);
}

static void try_each(struct row *row, hr_chars *chars, uint32_t first, uint32_t last)
{
    for (uint32_t c = first; c <= last; c++)
        try_range(row, chars, c, c);
}

/* Lets one character stand for its kind. */
static hr_chars infer_chars(struct row *row, uint32_t own)
{
    hr_chars chars = {{0}};
    for (uint32_t a = 'a'; a >= 'A'; a -= 32) {
        if (fits(row, a + 25) && fits(row, a + 4))
            hr_chars_add_range(&chars, a, a + 25);
        else if (((own | 32) <= 'f' || a == 'A') && fits(row, a + 4) && fits(row, a + 1))
            try_range(row, &chars, a, a + 5);
        bool odd = own >= a && own < a + 26 && !hr_chars_have(chars, hr_test_char_number(own));
        /* A letter may be one of a scattered set of codes. */
        if (odd && (fits(row, a + (own - a + 25) % 26) || fits(row, a + (own - a + 1) % 26) ||
                    fits(row, a + (own - a + 2) % 26)))
            try_each(row, &chars, a, a + 25);
    }
    if (fits(row, '9') && fits(row, '4'))
        hr_chars_add_range(&chars, '1', '9');
    else if (fits(row, '9') || fits(row, '4') || (own < 0x80 && hr_char_is_digit((char)own)))
        try_each(row, &chars, '1', '9');
    if (own < 0x80 && (own | 32) >= 'a' && (own | 32) <= 'z')
        try_range(row, &chars, own ^ 32, own ^ 32);
    if (hr_chars_count(chars) < 3 && own < 0x80 && !hr_char_is_digit((char)own))
        return chars;
    for (const char *c = "0_-./ "; *c; c++)
        try_range(row, &chars, (uint32_t)*c, (uint32_t)*c);
    for (size_t i = 98; own > 0x7F && i < HR_TEST_CHARS; i++)
        try_range(row, &chars, hr_test_char(i), hr_test_char(i));
    bool wide = fits(row, '(') && fits(row, '%');
    for (size_t i = 62; wide && i < HR_TEST_CHARS; i++) {
        uint32_t c = hr_test_char(i);
        if (c > '~'   ? fits(row, 0xE9)
            : c < ' ' ? fits(row, '\n')
                      : !strchr("_-./ \"'\\:,@", (int)c) || fits(row, c))
            hr_chars_add(&chars, i);
    }
    return chars;
}

static hr_chars ask_chars(struct row *row)
{
    const char *texts[HR_TEST_CHARS];
    for (size_t i = 0; i < HR_TEST_CHARS; i++)
        texts[i] = with_run(row, hr_test_char(i), 1);
    hr_probe_ask_all(row->probe, texts, HR_TEST_CHARS);
    hr_chars chars = {{0}};
    for (size_t i = 0; i < HR_TEST_CHARS; i++)
        if (hr_probe_ask(row->probe, texts[i]))
            hr_chars_add(&chars, i);
    return chars;
}

/* White space at an end that is collapsed says nothing about the class: try it further in. */
static void correct_spaces(struct row *row, struct slot *slot)
{
    if (row->space != HR_SPACE_COLLAPSE || hr_char_is_space(slot->sample))
        return;
    struct row inner = *row;
    inner.before = with_run(&(struct row){row->probe, .before = row->before, .after = ""},
                            slot->sample, !*row->before);
    inner.after = with_run(&(struct row){row->probe, .before = "", .after = row->after},
                           slot->sample, !*row->after);
    bool allowed = fits(&inner, ' ');
    for (const char *c = " \t\n\r"; *c; c++) {
        size_t number = hr_test_char_number((uint32_t)*c);
        slot->chars.bits[number >> 6] &= ~((uint64_t)1 << (number & 63));
        if (allowed && (*c == ' ' || hr_chars_count(slot->chars) > 80))
            hr_chars_add(&slot->chars, number);
    }
}

static struct slot open_slot(struct row *row, uint32_t c)
{
    struct slot slot = {.sample = c, .seen = 1};
    slot.chars = row->probe->effort->each_character ? ask_chars(row) : infer_chars(row, c);
    correct_spaces(row, &slot);
    if (c < 0x7F) {
        hr_chars_add(&slot.chars, hr_test_char_number(c));
    } else if (!hr_chars_have(slot.chars, hr_test_char_number(c))) {
        slot.first = (uint32_t)hr_probe_bisect(row->probe, with_code, row, c, 0x7E);
        slot.last = (uint32_t)hr_probe_bisect(row->probe, with_code, row, c, 0x3000 + c);
    }
    return slot;
}

static bool slot_has(const struct slot *slot, uint32_t c)
{
    return (c >= slot->first && c <= slot->last) ||
           hr_chars_have(slot->chars, hr_test_char_number(c));
}

/* Whether the place takes the same characters as the slot, judging by those at the slot's edges. */
static bool joins(struct row *row, const struct slot *slot, uint32_t c)
{
    if (!slot_has(slot, c))
        return false;
    if (!row->probe->effort->each_character) {
        bool first = !*row->before;
        for (const char *other = first ? "9z-_Z0" : ""; *other; other++)
            if (fits(row, (uint32_t)*other) != slot_has(slot, (uint32_t)*other))
                return false;
        return true;
    }
    struct slot own = {.chars = {{0}}, .sample = c};
    if (strlen(row->before) < 3 || hr_chars_count(slot->chars) < 10) {
        own.chars = ask_chars(row);
        correct_spaces(row, &own);
        return hr_chars_equal(own.chars, slot->chars);
    }
    for (const char *other = "09afzAFZ-_./:"; *other; other++)
        if (fits(row, (uint32_t)*other) != slot_has(slot, (uint32_t)*other))
            return false;
    return true;
}

/* A letter fills a run best, since a run of digits might be taken for a number. */
static uint32_t filler_of(const struct slot *slot)
{
    for (size_t i = 0; i < 62; i++)
        if (hr_chars_have(slot->chars, (i + 1) % 62) && !slot->first)
            return hr_test_char((i + 1) % 62);
    return slot->sample;
}

/* Finds the counts of the run between `before` and `after`, and puts its longest form in `after`.
 */
static void close_slot(struct row *row, struct slot *slot, const char *run)
{
    hr_probe *probe = row->probe;
    row->filler = filler_of(slot);
    if (!hr_probe_ask(probe, with_count(row, slot->seen)))
        row->filler = slot->sample;
    slot->sample = row->filler;
    slot->max = hr_probe_largest(probe, with_count, row, slot->seen, probe->effort->longest_text);
    if (slot->max != SIZE_MAX && slot->max > slot->seen &&
        (row->limit || (*row->before && slot->max > LONGEST_FIELD))) {
        const char *full = with_count(row, slot->max);
        size_t length = hr_char_count(full, strlen(full));
        row->limit = row->limit ? row->limit : length;
        slot->max = length == row->limit ? SIZE_MAX : slot->max;
    }
    slot->min = slot->seen;
    if (slot->seen > 1 && hr_probe_ask(probe, with_count(row, slot->seen - 1)))
        slot->min = hr_probe_ask(probe, with_count(row, 1))
                        ? 1
                        : hr_probe_bisect(probe, with_count, row, slot->seen - 1, 1);
    struct row rest = {probe, .before = "", .after = row->after};
    bool longest = slot->max <= LONGEST_RUN && hr_probe_ask(probe, with_count(row, slot->max));
    row->after = longest ? with_run(&rest, row->filler, slot->max)
                         : hr_format(probe->pool, "%s%s", run, row->after);
    HR_PUSH(probe->pool, &row->slots, *slot);
}

static void find_slots(struct row *row, const char *seed)
{
    hr_pool *pool = row->probe->pool;
    const char *closed = "", *run = "";
    struct slot slot = {0};
    for (size_t end = strlen(seed); end || slot.seen;) {
        size_t start = end - (end > 0);
        while (start && (seed[start] & 0xC0) == 0x80)
            start--;
        const char *at = seed + start;
        uint32_t c = end ? hr_char_next(&at, seed + end) : 0;
        row->before = hr_strndup(pool, seed, start);
        row->after = hr_format(pool, "%s%s", run, closed);
        if (slot.seen && !(end && joins(row, &slot, c))) {
            row->before = hr_strndup(pool, seed, end);
            row->after = closed;
            close_slot(row, &slot, run);
            closed = row->after;
            run = "";
            slot.seen = 0;
            continue;
        }
        if (slot.seen)
            slot.seen++;
        else
            slot = open_slot(row, c);
        run = hr_format(pool, "%.*s%s", (int)(end - start), seed + start, run);
        end = row->slots.count > MOST_SLOTS ? 0 : start;
    }
}

/* A member of the slot that its neighbour lacks, if any, so that it cannot stand in for that. */
static uint32_t telling_sample(const struct slot *slot, const struct slot *neighbour)
{
    for (size_t i = 0; i < 66; i++)
        if (hr_chars_have(slot->chars, i) && !hr_chars_have(neighbour->chars, i))
            return slot_has(neighbour, slot->sample) ? hr_test_char(i) : slot->sample;
    return slot->sample;
}

/* The row's shortest or a long text, without the slots from `first` up to `end`. */
static const char *row_text(struct row *row, size_t first, size_t end, bool longest)
{
    hr_text text = {.pool = row->probe->pool};
    for (size_t i = 0; i < row->slots.count; i++) {
        const struct slot *slot = &row->slots.at[i];
        uint32_t c = longest          ? slot->sample
                     : i == end       ? telling_sample(slot, slot - 1)
                     : i + 1 == first ? telling_sample(slot, slot + 1)
                                      : slot->sample;
        if (!longest && slot->option)
            i += slot->option - 1;
        else if (i < first || i >= end)
            for (size_t n = !longest                   ? slot->min
                            : slot->max <= LONGEST_RUN ? slot->max
                                                       : slot->seen;
                 n--;)
                hr_char_append(&text, c);
    }
    return hr_text_string(&text);
}

static void find_options(struct row *row)
{
    size_t longest = row->probe->effort->longest_option;
    for (size_t first = 0; first < row->slots.count; first++) {
        for (size_t end = first + 1; end <= row->slots.count && end - first <= longest; end++) {
            /* What is left of 0x1f without x1f is a number, which other forms are better at. */
            const char *rest = row_text(row, first, end, false);
            if (!(first && end - first > 1 && strcmp(rest, "0") == 0) &&
                hr_probe_ask(row->probe, rest) &&
                hr_probe_ask(row->probe, row_text(row, first, end, true))) {
                row->slots.at[first].option = end - first;
                first = end - 1;
                break;
            }
        }
    }
}

static const char *slot_atom(hr_pool *pool, const struct slot *slot)
{
    if (!slot->first)
        return hr_chars_atom(pool, slot->chars);
    hr_chars ascii = slot->chars;
    ascii.bits[1] &= ((uint64_t)1 << (98 - 64)) - 1;
    hr_text text = {.pool = pool};
    hr_text_char(&text, '[');
    hr_char_append(&text, slot->first);
    if (slot->last > slot->first) {
        hr_text_char(&text, '-');
        hr_char_append(&text, slot->last);
    }
    hr_text_char(&text, ']');
    return hr_chars_count(ascii)
               ? hr_format(pool, "(%s|%s)", hr_chars_atom(pool, ascii), text.bytes)
               : text.bytes;
}

/* Whether `later` can take any characters that `slot` need not. */
static bool absorbs(const struct slot *later, const struct slot *slot)
{
    return later->max == SIZE_MAX && (!later->option || (later->option == 1 && later->min == 1)) &&
           !slot->first && !(slot->chars.bits[0] & ~later->chars.bits[0]) &&
           !(slot->chars.bits[1] & ~later->chars.bits[1]);
}

static hr_form row_form(struct row *row)
{
    hr_pool *pool = row->probe->pool;
    hr_form form = {.type = "string", .space = row->space};
    hr_text text = {.pool = pool};
    size_t group_end = 0;
    const struct slot *only = row->slots.count == 1 ? row->slots.at : NULL;
    if (only && hr_chars_count(only->chars) == HR_TEST_CHARS) {
        form.min_length = only->option ? NULL : hr_format(pool, "%zu", only->min);
        form.max_length = only->max == SIZE_MAX ? NULL : hr_format(pool, "%zu", only->max);
        if (!only->option || only->min == 1)
            return form;
        form.max_length = NULL;
    }
    HR_EACH (i, &row->slots) {
        struct slot slot = row->slots.at[i];
        const struct slot *next =
            i + 1 < row->slots.count && i + 1 != group_end ? &row->slots.at[i + 1] : NULL;
        if (next && !slot.option && absorbs(next, &slot))
            slot.max = slot.min;
        if (slot.option == 1 && slot.min == 1) {
            slot.min = 0;
        } else if (slot.option) {
            hr_text_char(&text, '(');
            group_end = i + slot.option;
        }
        /* A validator would unroll a large count. */
        if (only && slot.max > 64 && slot.max != SIZE_MAX) {
            form.max_length = hr_format(pool, "%zu", slot.max);
            slot.max = SIZE_MAX;
        }
        hr_write_counted(&text, slot_atom(pool, &slot), slot.min, slot.max);
        hr_text_add(&text, i + 1 == group_end ? ")?" : "");
    }
    form.pattern = hr_text_string(&text);
    if (row->limit)
        form.max_length = hr_format(pool, "%zu", row->limit);
    return form;
}

/* False if the seed is too long or too intricate. */
static bool find_row(struct row *row, const char *seed)
{
    hr_probe *probe = row->probe;
    if (!*seed || strlen(seed) > LONGEST_SEED)
        return false;
    bool normal = strcmp(hr_probe_collapse(probe, seed), seed) == 0;
    row->space = normal ? hr_probe_space(probe, seed) : HR_SPACE_KEEP;
    find_slots(row, seed);
    size_t steps = 0, count = row->slots.count;
    for (size_t i = 0; i < count; i++)
        steps +=
            2 * (row->slots.at[i].max == SIZE_MAX ? row->slots.at[i].min : row->slots.at[i].max);
    if (count > MOST_SLOTS || steps > HR_REGEX_MAX_STEPS / 2)
        return false;
    for (size_t i = 0; i < count / 2; i++) {
        struct slot swapped = row->slots.at[i];
        row->slots.at[i] = row->slots.at[count - 1 - i];
        row->slots.at[count - 1 - i] = swapped;
    }
    find_options(row);
    return true;
}

void hr_propose_row(hr_probe *probe, const char *seed, hr_forms *out)
{
    struct row row = {.probe = probe};
    if (find_row(&row, seed))
        HR_PUSH(probe->pool, out, row_form(&row));
}

/* The pattern of a series' later parts. A rule on the first character may be for the whole text
 * only, as in "level-2". */
static const char *later_parts(struct row *row, const char *part, const char *mark)
{
    struct slot *slots = row->slots.at;
    if (row->slots.count == 2 && slots[0].min == 1 && !slots[0].option &&
        absorbs(&slots[1], &slots[0])) {
        row->before = hr_format(row->probe->pool, "%s%s", part, mark);
        row->after = "";
        if (fits(row, telling_sample(&slots[1], &slots[0])))
            return hr_format(row->probe->pool, "%s+", slot_atom(row->probe->pool, &slots[1]));
    }
    return row_form(row).pattern;
}

/* Proposes the row of `part` repeated, with `mark` between or, if that is "", nothing. */
static void propose_series_of(hr_probe *probe, const char *part, const char *mark, hr_forms *out)
{
    if (!hr_probe_ask(probe, part) ||
        !hr_probe_askf(probe, "%s%s%s%s%s", part, mark, part, mark, part))
        return;
    struct row parts = {.probe = probe};
    if (!find_row(&parts, part))
        return;
    HR_PUSH(probe->pool, out, row_form(&parts));
    hr_form *form = &out->at[out->count - 1];
    if (!form->pattern || strlen(form->pattern) > LONGEST_SEED)
        return;
    const char *pair = hr_format(probe->pool, "%s%s%s", part, mark, part);
    const hr_value *row = hr_value_new(probe->pool, form, 1);
    if (hr_value_accepts(row, pair, strlen(pair)) ||
        row->code->pattern->steps.count > HR_REGEX_MAX_STEPS / 3)
        return;
    hr_text text = {.pool = probe->pool};
    hr_text_printf(&text, "%s(", *mark ? form->pattern : "");
    hr_regex_quote(&text, mark);
    hr_text_printf(&text, "%s)%c", *mark ? later_parts(&parts, part, mark) : form->pattern,
                   *mark ? '*' : '+');
    form->pattern = text.bytes;
}

void hr_propose_series(hr_probe *probe, const char *seed, hr_forms *out)
{
    static const char marks[] = ".,;:/|-_+";
    size_t first = *seed ? 1 + strcspn(seed + 1, marks) : 0;
    if (!seed[first])
        return;
    const char *part = hr_strndup(probe->pool, seed, first);
    propose_series_of(probe, part, *seed == seed[first] ? "" : (char[]){seed[first], 0}, out);
}
