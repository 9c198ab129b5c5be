/* SPDX-License-Identifier: MIT */
/* Other spellings of the strings at a class's edges. A validator that applies a facet to the text
 * where it should apply it to the value, or the other way round, shows that only where a spelling
 * meets a limit. */
#include "base/map.h"
#include "value/value_code.h"

#include <string.h>

enum {
    MOST_MEMBERS = 10, /* of one form, besides its longest */
    MOST_OUTSIDERS = 6,
    LONGEST_TEXT = 400,
    LONGEST_NUMBER = 16 /* past which a further digit may meet a validator's own limit */
};

struct respelling {
    hr_pool *pool;
    hr_strings *out;
    hr_map seen;
};

static void add(struct respelling *self, const char *before, const char *text, const char *after)
{
    text = hr_format(self->pool, "%s%s%s", before, text, after);
    if (hr_map_add(self->pool, &self->seen, hr_hash_string(text)))
        HR_PUSH(self->pool, self->out, text);
}

static void respell(struct respelling *self, hr_family family, const char *text)
{
    add(self, "", text, "");
    add(self, " ", text, " ");
    add(self, " ", text, "");
    add(self, "", text, " ");
    const char *blank = strchr(text, ' ');
    if (blank)
        add(self, hr_strndup(self->pool, text, (size_t)(blank - text)), "\t", blank + 1);
    hr_decimal number;
    if (family < HR_TYPE_INTEGER || family > HR_TYPE_DOUBLE || strlen(text) > LONGEST_NUMBER ||
        !hr_decimal_read(text, strlen(text), false, &number))
        return;
    const char *digits = text + strspn(text, "+-");
    add(self, *text == '-' ? "-0" : "0", digits, "");
    add(self, *text == '-' ? "-" : "+", digits, "");
    add(self, "", text, strchr(text, '.') ? "0" : ".0");
    if (family >= HR_TYPE_FLOAT) {
        add(self, "", text, "e0");
        add(self, "", text, "e");
    }
}

static void respell_items(struct respelling *self, const hr_value *list)
{
    const char *member = hr_value_example(self->pool, list);
    hr_strings items = {0};
    hr_value_respellings(self->pool, list->code->item, &items);
    for (size_t i = 0; member && i < items.count; i++)
        if (!strpbrk(items.at[i], " \t"))
            add(self, "", items.at[i], member + strcspn(member, " "));
}

static void respell_form(struct respelling *self, const hr_value *alone)
{
    const hr_value_code *code = alone->code;
    hr_family family = code->type->family;
    bool keywords = code->literals.count && hr_compares_as_text(code->type);
    size_t room[] = {keywords ? 0 : MOST_OUTSIDERS, keywords ? 1 : MOST_MEMBERS};
    const char *longest = NULL;
    hr_strings edges = {0};
    hr_value_edges(self->pool, alone, &edges);
    HR_EACH (i, &edges) {
        const char *text = edges.at[i];
        size_t length = strlen(text);
        if (length > LONGEST_TEXT || hr_trim_blanks(text, &length) != text || text[length])
            continue;
        bool member = hr_form_accepts(code, text, length);
        if (member && (!longest || length > strlen(longest)))
            longest = text;
        if (room[member]) {
            room[member]--;
            respell(self, family, text);
        }
    }
    if (code->literals.count == 1)
        respell(self, family, alone->forms[0].literals.at[0]);
    if (longest)
        respell(self, family, longest);
    static const char *const unnumbered[] = {"INF", "-INF", "NaN"};
    bool real = family == HR_TYPE_FLOAT || family == HR_TYPE_DOUBLE;
    for (size_t i = 0; real && i < HR_COUNT(unnumbered); i++)
        respell(self, family, unnumbered[i]);
    if (code->item)
        respell_items(self, alone);
}

void hr_value_respellings(hr_pool *pool, const hr_value *value, hr_strings *out)
{
    struct respelling self = {.pool = pool, .out = out};
    HR_EACH (i, value) {
        const hr_value_code *code = &value->code[i];
        /* Such a string has one spelling. */
        if (code->type->family != HR_TYPE_STRING || code->space != HR_SPACE_KEEP || code->item)
            respell_form(&self, hr_value_new(pool, &value->forms[i], 1));
    }
}
