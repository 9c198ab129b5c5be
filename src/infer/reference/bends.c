/* SPDX-License-Identifier: MIT */
#include "infer/reference/bends.h"

#include "value/decimal.h"
#include "value/value_code.h"
#include "value/value_sample.h"

#include <string.h>

#define ANYTHING "[\\s\\S]*"
#define SEXTET "[A-Za-z0-9+/]"
#define NO_SEXTETS "[^A-Za-z0-9+/]*"
#define NOISE "[^A-Za-z0-9+/=]*"
/* Unicode lists these by their first and last, and a table made from that list has only those. */
#define IDEOGRAPHS "\u3401-\u4db4\u4e01-\u9fa4\uac01-\ud7a2\U00020001-\U0002a6d5"

enum {
    PROBED_BYTES = 12,
    PADDED_MEMBERS = 12,
    MANY_DIGITS = 60,
    LARGEST_COUNT = 400 /* that a pattern spells out */
};

static bool has(const hr_value *value, const char *text)
{
    return hr_value_accepts(value, text, strlen(text));
}

static void probe(struct bending *bending, struct bend *bend, const char *before, const char *after)
{
    HR_PUSH(bending->pool, &bend->probes,
            hr_format(bending->pool, "%s%s%s", before, bending->member, after));
}

static void exclude(struct bending *bending, struct bend *bend, const char *pattern)
{
    hr_form_exclude(bending->pool, &bend->form, (hr_form){.type = "string", .pattern = pattern});
}

static const hr_value_code *code_of(const struct bending *bending)
{
    return &bending->value->code[bending->index];
}

static bool is_wrong_on(struct bending *bending, const char *before, const char *after)
{
    const char *text = hr_format(bending->pool, "%s%s%s", before, bending->member, after);
    return hr_bending_allows(bending, text) != has(bending->value, text);
}

static bool probe_space(struct bending *bending, struct bend *bend)
{
    /* Where white space counts, only so much of it shows against a maximum length. */
    size_t longest = code_of(bending)->max_length;
    const char *padding =
        hr_format(bending->pool, "%*s", longest && longest <= LARGEST_COUNT ? (int)longest : 1, "");
    if (bending->rest || code_of(bending)->any ||
        (!is_wrong_on(bending, " ", "") && !is_wrong_on(bending, "", padding)))
        return false;
    probe(bending, bend, "", padding);
    probe(bending, bend, " ", " ");
    probe(bending, bend, " ", "");
    probe(bending, bend, "", " ");
    probe(bending, bend, "\n\t", "\n");
    /* A pattern that sees the padding may refuse it around this member and not around others. */
    const hr_strings *others = bend->form.pattern ? hr_bending_respellings(bending) : NULL;
    for (size_t i = 0, room = PADDED_MEMBERS; others && room && i < others->count; i++) {
        if (*others->at[i] == ' ' && has(bending->value, others->at[i])) {
            HR_PUSH(bending->pool, &bend->probes, others->at[i]);
            room--;
        }
    }
    const char *blank = strchr(bending->member, ' ');
    if (blank)
        HR_PUSH(bending->pool, &bend->probes,
                hr_format(bending->pool, "%.*s %s", (int)(blank - bending->member), bending->member,
                          blank));
    return true;
}

static const char *keeps_space(struct bending *bending, struct bend *bend)
{
    if (!probe_space(bending, bend) || bend->form.item)
        return NULL;
    bool text =
        strcmp(bend->form.type, "token") == 0 || strcmp(bend->form.type, "normalizedString") == 0;
    bend->form.type = text ? "string" : bend->form.type;
    bend->form.space = HR_SPACE_KEEP;
    return text && !bend->form.literals.count ? "counts the white space in a value"
                                              : "refuses white space around a value";
}

static const char *refuses_padding(struct bending *bending, struct bend *bend)
{
    if (!probe_space(bending, bend))
        return NULL;
    bool before = is_wrong_on(bending, " ", ""), after = is_wrong_on(bending, "", " ");
    exclude(bending, bend,
            !after    ? "\\s" ANYTHING
            : !before ? ANYTHING "\\s"
                      : "\\s" ANYTHING "|" ANYTHING "\\s");
    return "refuses white space around a value";
}

/* A name without a prefix, as the usual member is, does not show this. */
static const char *refuses_padded_prefix(struct bending *bending, struct bend *bend)
{
    if (code_of(bending)->type->family != HR_TYPE_QNAME || bending->rest)
        return NULL;
    const hr_strings *literals = &bend->form.literals;
    for (size_t i = 0; i <= literals->count && !bend->probes.count; i++) {
        const char *name = i < literals->count ? literals->at[i] : "{" HR_EXAMPLE_URI "}a";
        if (name[1] == '}' || !hr_value_accepts(bending->value, name, strlen(name)))
            continue;
        HR_PUSH(bending->pool, &bend->probes, hr_format(bending->pool, " %s", name));
        HR_PUSH(bending->pool, &bend->probes, hr_format(bending->pool, "\n%s ", name));
    }
    exclude(bending, bend, "\\s+(\\{[^}]|[^:]*:)" ANYTHING);
    return "refuses white space before a prefix in a value";
}

static const char *refuses_line_ends(struct bending *bending, struct bend *bend)
{
    if (!code_of(bending)->item || bending->rest)
        return NULL;
    probe(bending, bend, "", hr_format(bending->pool, "\n%s", bending->member));
    probe(bending, bend, "", "\t");
    probe(bending, bend, "", hr_format(bending->pool, " \r%s", bending->member));
    exclude(bending, bend, "\\s*\\S[^\\t\\n\\r]*[\\t\\n\\r]" ANYTHING);
    return "refuses tabs and line ends in a list";
}

static const char *ignores_space(struct bending *bending, struct bend *bend)
{
    bend->form.space = HR_SPACE_COLLAPSE;
    return probe_space(bending, bend) ? "ignores white space around a value" : NULL;
}

static const char *refuses_sign(struct bending *bending, struct bend *bend)
{
    if (code_of(bending)->type->family != HR_TYPE_INTEGER || !is_wrong_on(bending, "+", ""))
        return NULL;
    probe(bending, bend, "+", "");
    probe(bending, bend, "-", "");
    HR_PUSH(bending->pool, &bend->probes, "-0");
    exclude(bending, bend, "\\s*[+\\-]" ANYTHING);
    return "refuses a sign before a value";
}

/* A member of the class with so many digits, or NULL. */
static const char *long_number(struct bending *bending, int digits)
{
    hr_pool *pool = bending->pool;
    hr_decimal number;
    if (!hr_decimal_read(bending->member, strlen(bending->member), false, &number))
        return NULL;
    int places = digits - (int)number.whole_length;
    for (int way = 0; way < (places > 0 ? 4 : 2); way++) {
        const char *text = hr_decimal_add(pool, way < 2 ? "0" : bending->member, way % 2 ? -1 : 1,
                                          hr_decimal_power(pool, way < 2 ? digits - 1 : -places));
        if (has(bending->value, text) && hr_decimal_read(text, strlen(text), false, &number) &&
            number.whole_length + number.fraction_length == (size_t)digits)
            return text;
    }
    return NULL;
}

static const char *limits_digits(struct bending *bending, struct bend *bend)
{
    size_t stated = code_of(bending)->total_digits;
    int low = 1, high = stated < MANY_DIGITS ? (int)stated : MANY_DIGITS;
    const char *text =
        hr_datatype_is_decimal(code_of(bending)->type) ? long_number(bending, high) : NULL;
    if (!text || hr_bending_allows(bending, text))
        return NULL;
    HR_PUSH(bending->pool, &bend->probes, text);
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if (!(text = long_number(bending, middle)))
            return NULL;
        *(hr_bending_allows(bending, text) ? &low : &high) = middle;
        HR_PUSH(bending->pool, &bend->probes, text);
    }
    bend->form.total_digits = hr_format(bending->pool, "%d", low);
    return hr_format(bending->pool, "refuses more than %d digits in a value", low);
}

void hr_bend_add_spelling(struct bending *bending, struct bend *bend, const char *pattern)
{
    bend->extra = (hr_form){.type = "string",
                            .space = bend->form.space,
                            .pattern = pattern,
                            .excluded = bend->form.excluded};
    if (bend->form.pattern)
        HR_PUSH(bending->pool, &bend->extra.more_patterns, bend->form.pattern);
    HR_EACH (i, &bend->form.more_patterns)
        HR_PUSH(bending->pool, &bend->extra.more_patterns, bend->form.more_patterns.at[i]);
}

static const char *skips_noise(struct bending *bending, struct bend *bend)
{
    const hr_value_code *code = code_of(bending);
    if (code->type->family != HR_TYPE_BASE64 || bend->form.literals.count ||
        code->min_length > LARGEST_COUNT || !is_wrong_on(bending, "_", ""))
        return NULL;
    probe(bending, bend, "_", "");
    probe(bending, bend, "", "-\xC3\xA9");
    probe(bending, bend, "A_", "");
    HR_PUSH(bending->pool, &bend->probes, "_");
    hr_bend_add_spelling(bending, bend,
                         NOISE "((" SEXTET NOISE "){4})*((" SEXTET NOISE
                               "){2}[AEIMQUYcgkosw048]" NOISE "=" NOISE "|" SEXTET NOISE
                               "[AQgw]" NOISE "=" NOISE "=" NOISE ")?");
    if (bend->form.except.count)
        hr_form_exclude(bending->pool, &bend->extra,
                        (hr_form){.type = bend->form.type,
                                  .space = HR_SPACE_COLLAPSE,
                                  .literals = bend->form.except});
    /* Four sextets are three bytes. Against a large maximum, the noise counts too. */
    const char *most = code->max_length < SIZE_MAX / 8
                           ? hr_format(bending->pool, "%zu", (4 * code->max_length + 3) / 3)
                           : NULL;
    bool spelled = code->max_length <= LARGEST_COUNT;
    bend->extra.max_length = spelled ? NULL : most;
    if (code->min_length || spelled)
        HR_PUSH(bending->pool, &bend->extra.more_patterns,
                hr_format(bending->pool, NO_SEXTETS "(" SEXTET NO_SEXTETS "){%zu,%s}",
                          (4 * code->min_length + 2) / 3, spelled ? most : ""));
    return "skips what is not of the alphabet in a value";
}

static const char *allows_empty_list(struct bending *bending, struct bend *bend)
{
    if (!code_of(bending)->item || bending->rest)
        return NULL;
    HR_PUSH(bending->pool, &bend->probes, "");
    HR_PUSH(bending->pool, &bend->probes, " ");
    bend->extra = (hr_form){.type = "string", .space = HR_SPACE_COLLAPSE, .max_length = "0"};
    return "accepts an empty list as a value";
}

/* The pattern with the ideographs and Hangul syllables taken out of each class of letters. */
static const char *without_ideographs(hr_pool *pool, const char *pattern)
{
    hr_text out = {.pool = pool};
    for (size_t length; *pattern; pattern += length) {
        bool bracket = *pattern == '[';
        size_t depth = 0;
        length = 0;
        do {
            depth += pattern[length] == '[';
            depth -= pattern[length] == ']' && depth;
            bool escape = pattern[length++] == '\\';
            length += !escape || !pattern[length]     ? 0
                      : (pattern[length] | 32) == 'p' ? strcspn(pattern + length, "}") + 1
                                                      : 1;
        } while (depth && pattern[length]);
        const char *atom = hr_strndup(pool, pattern, length);
        bool plain = !strstr(atom, "-[");
        bool letters = plain && (strstr(atom, "\\p{L}") || strstr(atom, "\\p{Lo}"));
        bool others = plain && (strstr(atom, "\\P{L}") || strstr(atom, "\\P{Lo}"));
        if (letters == others)
            hr_text_add(&out, atom);
        else if (others != (bracket && atom[1] == '^'))
            hr_text_printf(&out, "(%s|[" IDEOGRAPHS "])", atom);
        else
            hr_text_printf(&out, "[%.*s-[" IDEOGRAPHS "]]", (int)length - 2 * bracket,
                           atom + bracket);
    }
    return hr_text_string(&out);
}

static const char *lacks_ideographs(struct bending *bending, struct bend *bend)
{
    const char *stated = bend->form.pattern, *member = bending->member;
    if (!stated || !(strstr(stated, "{L}") || strstr(stated, "{Lo}")))
        return NULL;
    bend->form.pattern = without_ideographs(bending->pool, stated);
    static const char *const letters[] = {"\u4e2d", "\ud55c"};
    for (size_t i = 0; i < HR_COUNT(letters); i++) {
        probe(bending, bend, "", letters[i]);
        for (size_t at = 0; member[at] && at < PROBED_BYTES; at++)
            if ((unsigned char)member[at] < 0x80)
                HR_PUSH(bending->pool, &bend->probes,
                        hr_format(bending->pool, "%.*s%s%s", (int)at, member, letters[i],
                                  member + at + 1));
    }
    return "does not count ideographs as letters in a pattern";
}

/* An extra form is bent no further, so the bends that add one come after those that narrow. */
hr_bend_fn *const hr_bends[] = {hr_bend_compares_text,
                                hr_bend_trims_after_zone,
                                hr_bend_measures_collapsed,
                                keeps_space,
                                refuses_padding,
                                ignores_space,
                                refuses_sign,
                                limits_digits,
                                hr_bend_refuses_space_after_word,
                                hr_bend_matches_raw_text,
                                hr_bend_allows_empty_exponent,
                                hr_bend_orders_nan,
                                skips_noise,
                                allows_empty_list,
                                refuses_line_ends,
                                refuses_padded_prefix,
                                lacks_ideographs,
                                NULL};
