/* SPDX-License-Identifier: MIT */
/* A <list> is a regular expression over tokens (6.2.10), while a form has one class for all its
 * items, and bounds on their number. Where that says less, a pattern on the whole list says which
 * item stands where: the expression again, with each class as a pattern and a blank between them.
 */
#include "reader.h"

#include <string.h>

#define ANY_TOKEN "\\S+"
#define INTEGER "[+\\-]?[0-9]+"
#define DECIMAL "[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)"
#define REAL DECIMAL "([eE][+\\-]?[0-9]+)?|-?INF|NaN"

enum {
    MOST_LEAVES = 256,
    LONGEST_PATTERN = 8000
};

/* How many tokens a pattern matches. */
typedef struct span {
    uint64_t least, most;
    bool gaps; /* perhaps not every number in between */
} span;

typedef struct list_reader {
    reading *out;
    term_list classes; /* the distinct ones */
    size_t leaves;
    bool fixed_length, inexact;
    const value_class *loose; /* the last class whose pattern matches more than it has */
    size_t loose_count;
} list_reader;

static uint64_t capped(uint64_t count)
{
    return count < NO_LIMIT ? count : NO_LIMIT;
}

static span join_spans(term_kind kind, span a, span b)
{
    bool gaps = a.gaps || b.gaps;
    if (kind != TERM_CHOICE)
        return (span){a.least + b.least, capped(a.most + b.most), gaps};
    return (span){a.least < b.least ? a.least : b.least, a.most > b.most ? a.most : b.most,
                  gaps || a.least > b.most + 1 || b.least > a.most + 1};
}

static void note_class(list_reader *self, term *data)
{
    for (size_t i = 0; i < self->classes.count; i++)
        if (value_is_same(self->classes.at[i]->value, data->value))
            return;
    APPEND(self->out->memory, &self->classes, data);
}

/* Also gathers the classes. Past MOST_LEAVES, which shared parts could make millions, it stops. */
static span measure(list_reader *self, term *at)
{
    if (!at->parts.count)
        self->leaves++;
    if (at->kind == TERM_DATA)
        note_class(self, at);
    if (!at->parts.count || self->leaves > MOST_LEAVES)
        return (span){at->kind == TERM_DATA, at->kind == TERM_DATA, false};
    span whole = measure(self, at->parts.at[0]);
    if (at->kind == TERM_REPEAT)
        return (span){whole.least * at->min, capped(whole.most * at->max),
                      whole.gaps || whole.least > 1};
    for (size_t i = 1; i < at->parts.count; i++)
        whole = join_spans(at->kind, whole, measure(self, at->parts.at[i]));
    return whole;
}

/* A pattern for just the tokens of the built-in type, or NULL. */
static const char *pattern_of_type(const char *type)
{
    static const hr_setting known[] = {{"string", ANY_TOKEN},
                                       {"normalizedString", ANY_TOKEN},
                                       {"token", ANY_TOKEN},
                                       {"NMTOKEN", "\\c+"},
                                       {"Name", "\\i\\c*"},
                                       {"NCName", "[\\i-[:]][\\c-[:]]*"},
                                       {"language", "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"},
                                       {"boolean", "true|false|1|0"},
                                       {"decimal", DECIMAL},
                                       {"float", REAL},
                                       {"double", REAL},
                                       {"integer", INTEGER},
                                       {"nonNegativeInteger", "\\+?[0-9]+|-0+"},
                                       {"positiveInteger", "\\+?0*[1-9][0-9]*"},
                                       {"nonPositiveInteger", "-[0-9]+|\\+?0+"},
                                       {"negativeInteger", "-0*[1-9][0-9]*"}};
    for (size_t i = 0; i < LENGTH_OF(known); i++)
        if (strcmp(known[i].name, type) == 0)
            return known[i].value;
    return NULL;
}

/* Errs towards true. */
static bool may_match_blank(const char *pattern)
{
    for (const char *at = pattern; *at; at++) {
        if (*at == '\\' && at[1] &&
            (strchr("sWDICP", *++at) || strncmp(at, "p{Z", 3) == 0 || strncmp(at, "p{Is", 4) == 0))
            return true;
        if (at > pattern && at[-1] == '\\')
            continue;
        if ((unsigned char)*at <= ' ' || *at == '.' || *at == '^')
            return true;
    }
    return false;
}

static void put_literals(buffer *out, const form *one)
{
    bool any = false;
    for (size_t i = 0; i < one->literals.count; i++) {
        const char *text = one->literals.at[i];
        if (!*text || strpbrk(text, " \t\r\n"))
            continue;
        buffer_add(out, any ? "|" : "");
        any = true;
        buffer_add(out, pattern_of_literal(out->memory, text));
    }
    buffer_add(out, any ? "" : "[a-[a]]");
}

/* Returns whether the pattern matches no more than the form has. */
static bool put_form(const list_reader *self, buffer *out, const form *one)
{
    const char *lexical = pattern_of_type(one->type);
    form plain = *one;
    plain.patterns.count = 0;
    if (one->literals.count && form_is_text(one)) {
        put_literals(out, one);
        return form_is_bare(one);
    }
    /* If the list's length is fixed, each of its blanks is needed between two items. */
    if (one->patterns.count && (self->fixed_length || !may_match_blank(one->patterns.at[0]))) {
        buffer_add(out, one->patterns.at[0]);
        return one->patterns.count == 1 && form_is_bare(&plain) && !one->literals.count &&
               lexical && strcmp(lexical, ANY_TOKEN) == 0;
    }
    buffer_add(out, lexical ? lexical : form_is_decimal(one) ? INTEGER : ANY_TOKEN);
    return lexical && form_is_bare(one) && !one->literals.count;
}

static const char *pattern_of_class(list_reader *self, const value_class *value)
{
    buffer out = {.memory = self->out->memory};
    bool exact = true;
    if (self->classes.count == 1)
        return ANY_TOKEN;
    buffer_add(&out, value->forms.count ? "(" : "([a-[a]]");
    for (size_t i = 0; i < value->forms.count; i++) {
        buffer_add(&out, i ? "|" : "");
        exact &= put_form(self, &out, &value->forms.at[i]);
    }
    buffer_add(&out, ")");
    if (!exact && (!self->loose || !value_is_same(self->loose, value))) {
        self->loose = value;
        self->loose_count++;
    }
    return buffer_text(&out);
}

/* A pattern for the lists that are not empty, or NULL if there are none. */
typedef struct expression {
    const char *some;
    bool nullable;
} expression;

static expression join_expressions(arena *memory, term_kind kind, expression a, expression b)
{
    bool nullable = kind == TERM_CHOICE ? a.nullable || b.nullable : a.nullable && b.nullable;
    const char *some = a.some ? a.some : b.some;
    if (!a.some || !b.some)
        return (expression){some, nullable};
    if (kind == TERM_CHOICE)
        some = arena_format(memory, "(%s|%s)", a.some, b.some);
    else if (nullable)
        some = arena_format(memory, "(%s( %s)?|%s)", a.some, b.some, b.some);
    else if (a.nullable)
        some = arena_format(memory, "(%s )?%s", a.some, b.some);
    else if (b.nullable)
        some = arena_format(memory, "%s( %s)?", a.some, b.some);
    else
        some = arena_format(memory, "%s %s", a.some, b.some);
    return (expression){some, nullable};
}

static expression express(list_reader *self, const term *at)
{
    arena *memory = self->out->memory;
    if (!at->parts.count)
        return (expression){at->value ? pattern_of_class(self, at->value) : NULL, !at->value};
    expression whole = express(self, at->parts.at[0]);
    if (at->kind == TERM_REPEAT && at->max > 1 && whole.some)
        whole.some = arena_format(memory, "%s( %s)*", whole.some, whole.some);
    whole.nullable |= at->kind == TERM_REPEAT && at->min == 0;
    for (size_t i = 1; i < at->parts.count; i++)
        whole = join_expressions(memory, at->kind, whole, express(self, at->parts.at[i]));
    if (whole.some && strlen(whole.some) > LONGEST_PATTERN) {
        self->inexact = true;
        whole.some = ".+";
    }
    return whole;
}

static bool is_number(const form *one)
{
    return form_is_decimal(one) || strcmp(one->type, "float") == 0 ||
           strcmp(one->type, "double") == 0;
}

/* One class may have a loose pattern, if no item that another class lets in can match it. That is
 * plain when it is a number and the others are words. */
static bool items_make_up_for_it(const list_reader *self)
{
    form number = form_of("double");
    for (size_t i = 0; i < self->classes.count; i++) {
        const value_class *value = self->classes.at[i]->value;
        bool loose = value_is_same(value, self->loose);
        for (size_t k = 0; k < value->forms.count; k++) {
            const form *one = &value->forms.at[k];
            if (loose ? !is_number(one) || one->patterns.count
                      : !form_is_text(one) || !one->literals.count)
                return false;
            for (size_t n = 0; !loose && n < one->literals.count; n++)
                if (form_type_reads(&number, one->literals.at[n]))
                    return false;
        }
    }
    return true;
}

static void add_list(reading *out, value_class *into, term *content, annotation place)
{
    arena *memory = out->memory;
    list_reader self = {.out = out};
    span length = measure(&self, content);
    form list = form_of("token");
    if (self.leaves > MOST_LEAVES) {
        self.inexact = true;
    } else if (!self.classes.count) {
        APPEND(memory, &list.literals, "");
    } else {
        list.item =
            self.classes.count == 1 ? self.classes.at[0]->value : relaxng_union(out, &self.classes);
        heading_inherit(memory, &into->head, &list.item->head);
        if (length.least)
            list.min_length = arena_format(memory, "%lu", (unsigned long)length.least);
        if (length.most < NO_LIMIT)
            list.max_length = arena_format(memory, "%lu", (unsigned long)length.most);
        self.fixed_length = length.least == length.most;
    }
    if (list.item && (self.classes.count > 1 || length.gaps)) {
        expression whole = express(&self, content);
        APPEND(memory, &list.patterns,
               whole.nullable ? arena_format(memory, "(%s)?", whole.some) : whole.some);
    }
    APPEND(memory, &into->forms, list);
    if (self.inexact || self.loose_count > 1 || (self.loose && !items_make_up_for_it(&self)))
        reading_approximate(out, &into->head, place,
                            "an item of a list may have the type of another item");
}

value_class *relaxng_list(reading *out, term *content, annotation place)
{
    value_class *value = NEW(out->memory, value_class);
    while (content->kind == TERM_GROUP)
        content = content->parts.at[0];
    if (content->kind == TERM_CHOICE)
        for (size_t i = 0; i < content->parts.count; i++)
            add_list(out, value, content->parts.at[i], place);
    else if (content->kind != TERM_NOTHING)
        add_list(out, value, content, place);
    return value;
}
