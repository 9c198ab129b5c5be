/* SPDX-License-Identifier: MIT */
#include "value/regex/regex_code.h"

#include <string.h>

struct regex_parser {
    hr_pool *pool;
    hr_regex *regex;
    const char *pattern, *at, *end;
    hr_text strict;
    unsigned depth;
    hr_char_set names[2]; /* made when first needed */
};

/* No character: an escape that stands for a set. */
#define SEVERAL_CHARS UINT32_MAX

static _Noreturn void bad_regex(const struct regex_parser *p, const char *cause)
{
    hr_raise(HR_ERR_SYNTAX, "bad pattern \"%.200s\": %s at character %zu", p->pattern, cause,
             hr_char_count(p->pattern, (size_t)(p->at - p->pattern)) + 1);
}

static bool take_symbol(struct regex_parser *p, char symbol)
{
    if (*p->at != symbol)
        return false;
    hr_text_char(&p->strict, *p->at++);
    return true;
}

static void nest_regex(struct regex_parser *p)
{
    if (++p->depth > HR_REGEX_MAX_DEPTH)
        hr_raise(HR_ERR_LIMIT, "the pattern \"%.60s...\" nests brackets more than %d deep",
                 p->pattern, HR_REGEX_MAX_DEPTH);
}

static void quote_regex_char(hr_text *out, uint32_t c, const char *special)
{
    if (c == '\n' || c == '\r' || c == '\t') {
        hr_text_add(out, c == '\n' ? "\\n" : c == '\r' ? "\\r" : "\\t");
        return;
    }
    if (c < 0x80 && strchr(special, (int)c))
        hr_text_char(out, '\\');
    hr_char_append(out, c);
}

static const char special_in_class[] = "\\[]-^", special_outside[] = "\\[]().?*+{}|^";

void hr_regex_quote_in_class(hr_text *out, uint32_t c)
{
    quote_regex_char(out, c, special_in_class);
}

void hr_regex_quote(hr_text *out, const char *text)
{
    for (const char *end = text + strlen(text); text < end;)
        quote_regex_char(out, hr_char_next(&text, end), special_outside);
}

static hr_char_set listed_chars(const char *chars)
{
    hr_char_set set = {0};
    for (; *chars; chars++)
        set.ascii[*chars >> 6] |= (uint64_t)1 << (*chars & 63);
    return set;
}

static hr_char_set named_chars(struct regex_parser *p, const char *name)
{
    hr_char_set set;
    if (!hr_char_property(p->pool, name, &set))
        bad_regex(p, "an unknown category or block");
    return set;
}

/* The set of a lower-case escape, whose letter has been read. */
static hr_char_set escaped_chars(struct regex_parser *p, char letter)
{
    if (letter == 's')
        return listed_chars(" \t\n\r");
    if (letter == 'd')
        return named_chars(p, "Nd");
    if (letter == 'w') {
        hr_char_set marks = hr_char_union(p->pool, named_chars(p, "P"), named_chars(p, "Z"));
        return hr_char_others(p->pool, hr_char_union(p->pool, marks, named_chars(p, "C")));
    }
    if (letter != 'p') {
        bool later = letter == 'c';
        if (!p->names[later].count)
            p->names[later] = hr_char_names(p->pool, later);
        return p->names[later];
    }
    const char *close = strchr(p->at, '}');
    if (*p->at != '{' || !close)
        bad_regex(p, "\\p without a name in braces");
    hr_char_set set = named_chars(p, hr_strndup(p->pool, p->at + 1, (size_t)(close - p->at - 1)));
    p->at = close + 1;
    return set;
}

/* Reads a character or an escape into `set`, and returns the character or SEVERAL_CHARS. */
static uint32_t parse_char(struct regex_parser *p, const char *special, hr_char_set *set)
{
    const char *start = p->at;
    bool escaped = *p->at == '\\';
    p->at += escaped;
    if (p->at == p->end)
        bad_regex(p, "an early end");
    uint32_t c = hr_char_next(&p->at, p->end);
    if (escaped && c < 0x80 && strchr("sdwicpSDWICP", (int)c)) {
        *set = escaped_chars(p, (char)(c | 32));
        *set = c & 32 ? *set : hr_char_others(p->pool, *set);
        hr_text_append(&p->strict, start, (size_t)(p->at - start));
        return SEVERAL_CHARS;
    }
    if (escaped && (c == 'n' || c == 'r' || c == 't'))
        c = c == 'n' ? '\n' : c == 'r' ? '\r' : '\t';
    else if (escaped && (c > '~' || !strchr("!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~", (int)c)))
        bad_regex(p, "an unknown escape");
    quote_regex_char(&p->strict, c, escaped ? "\\[]().?*+{}|-^" : special);
    *set = hr_char_range(p->pool, c, c);
    return c;
}

/* After the opening bracket. */
static hr_char_set parse_class(struct regex_parser *p)
{
    nest_regex(p);
    bool negated = take_symbol(p, '^');
    hr_char_set set = {0}, item;
    if (*p->at == ']')
        bad_regex(p, "an empty class");
    do {
        uint32_t first = parse_char(p, special_in_class, &item);
        if (first != SEVERAL_CHARS && p->at[0] == '-' && p->at[1] != ']' && p->at[1] != '[') {
            take_symbol(p, '-');
            uint32_t last = parse_char(p, special_in_class, &item);
            if (last == SEVERAL_CHARS || last < first)
                bad_regex(p, "a bad range");
            item = hr_char_range(p->pool, first, last);
        }
        set = hr_char_union(p->pool, set, item);
    } while (*p->at != ']' && !(p->at[0] == '-' && p->at[1] == '['));
    set = negated ? hr_char_others(p->pool, set) : set;
    if (take_symbol(p, '-') && take_symbol(p, '['))
        set = hr_char_minus(p->pool, set, parse_class(p));
    if (!take_symbol(p, ']'))
        bad_regex(p, "a missing ]");
    p->depth--;
    return set;
}

static hr_regex_node *new_regex_node(struct regex_parser *p, hr_regex_kind kind)
{
    hr_regex_node *node = HR_NEW(p->pool, hr_regex_node);
    node->kind = kind;
    return node;
}

static const hr_char_set *keep_char_set(struct regex_parser *p, hr_char_set set)
{
    HR_EACH (i, &p->regex->sets) {
        const hr_char_set *old = p->regex->sets.at[i];
        if (old->ascii[0] == set.ascii[0] && old->ascii[1] == set.ascii[1] &&
            old->count == set.count &&
            (!set.count || memcmp(old->spans, set.spans, set.count * sizeof *set.spans) == 0))
            return old;
    }
    hr_char_set *kept = hr_copy(p->pool, &set, 1, sizeof set);
    hr_char_set_prepare(p->pool, kept);
    HR_PUSH(p->pool, &p->regex->sets, kept);
    return kept;
}

static const hr_regex_node *parse_branches(struct regex_parser *p);

static const hr_regex_node *parse_atom(struct regex_parser *p)
{
    if (take_symbol(p, '(')) {
        nest_regex(p);
        const hr_regex_node *inner = parse_branches(p);
        if (!take_symbol(p, ')'))
            bad_regex(p, "a missing )");
        p->depth--;
        return inner;
    }
    hr_char_set set;
    if (strchr("?*+]", *p->at))
        bad_regex(p, "a misplaced operator");
    if (take_symbol(p, '['))
        set = parse_class(p);
    else if (take_symbol(p, '.'))
        set = hr_char_others(p->pool, listed_chars("\n\r"));
    else
        parse_char(p, special_outside, &set);
    hr_regex_node *node = new_regex_node(p, HR_REGEX_SET);
    node->set = keep_char_set(p, set);
    return node;
}

static uint32_t parse_count(struct regex_parser *p)
{
    if (!hr_char_is_digit(*p->at))
        bad_regex(p, "a missing count");
    uint32_t count = 0;
    for (; hr_char_is_digit(*p->at); take_symbol(p, *p->at))
        count = count > HR_REGEX_MAX_STEPS ? count : count * 10 + (uint32_t)(*p->at - '0');
    return count;
}

static const hr_regex_node *parse_piece(struct regex_parser *p)
{
    const hr_regex_node *atom = parse_atom(p);
    char symbol = *p->at;
    if (!symbol || !strchr("?*+{", symbol))
        return atom;
    take_symbol(p, symbol);
    hr_regex_node *node = new_regex_node(p, HR_REGEX_REPEAT);
    HR_PUSH(p->pool, &node->parts, atom);
    node->min = symbol == '+';
    node->max = symbol == '?' ? 1 : HR_REGEX_ENDLESS;
    if (symbol == '{') {
        node->min = node->max = parse_count(p);
        if (take_symbol(p, ','))
            node->max = *p->at == '}' ? HR_REGEX_ENDLESS : parse_count(p);
        if (node->max < node->min || !take_symbol(p, '}'))
            bad_regex(p, "a bad count");
    }
    return node;
}

static const hr_regex_node *parse_branches(struct regex_parser *p)
{
    hr_regex_node *choice = new_regex_node(p, HR_REGEX_CHOICE);
    do {
        hr_regex_node *branch = new_regex_node(p, HR_REGEX_SEQUENCE);
        while (*p->at && *p->at != '|' && *p->at != ')')
            HR_PUSH(p->pool, &branch->parts, parse_piece(p));
        HR_PUSH(p->pool, &choice->parts, branch->parts.count == 1 ? branch->parts.at[0] : branch);
    } while (take_symbol(p, '|'));
    return choice->parts.count == 1 ? choice->parts.at[0] : choice;
}

void hr_regex_parse(hr_pool *pool, hr_regex *regex, const char *pattern)
{
    size_t length = strlen(pattern);
    if (length > 2 * (size_t)HR_REGEX_MAX_STEPS)
        hr_raise(HR_ERR_LIMIT, "the pattern \"%.60s...\" is longer than %d bytes", pattern,
                 2 * HR_REGEX_MAX_STEPS);
    struct regex_parser p = {.pool = pool, .regex = regex, .strict.pool = pool};
    p.pattern = p.at = pattern;
    p.end = pattern + length;
    regex->tree = parse_branches(&p);
    if (*p.at)
        bad_regex(&p, "a ) without a (");
    regex->source = hr_text_string(&p.strict);
}
