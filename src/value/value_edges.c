/* SPDX-License-Identifier: MIT */
/* Strings on both sides of a class's edges. Those of a form come most telling first. */
#include "base/map.h"
#include "value/decimal.h"
#include "value/regex/char_set.h"
#include "value/regex/regex_sample.h"
#include "value/value_quirk.h"
#include "value/value_sample.h"

#include <string.h>

struct edge_list {
    hr_pool *pool;
    hr_strings *out;
};

static void add_edge(struct edge_list *edges, const char *text)
{
    if (text)
        HR_PUSH(edges->pool, edges->out, text);
}

/* `texts` are separated by bars. */
static void add_edges(struct edge_list *edges, const char *texts)
{
    while (*texts) {
        size_t length = strcspn(texts, "|");
        add_edge(edges, hr_strndup(edges->pool, texts, length));
        texts += length + (texts[length] == '|');
    }
}

/* Ways to write the type, and near misses, that set it apart from its neighbours. */
static const char *type_edges(const hr_datatype *type)
{
    static const char *const by_name[][2] = {
        {"anyURI", "http://a.example/b?c=d#e|a b|%zz|a#b#c|:a|1a:b|a[b]|../a%20b|urn:a:b|\xC3\xA9"},
        {"language", "en-GB|abcdefgh|abcdefghi|en_GB|e1|en-1|en-|x-a-b"},
        {"dateTime", "2001-02-03T04:05:06|2000-02-29T23:59:59.5+01:00|2001-02-29T04:05:06Z|"
                     "2001-02-03|2001-02-03T04:05|2001-02-03 04:05:06|2001-02-03T25:05:06Z|"
                     "1066-10-14T09:00:00-05:00|9999-12-31T00:00:00Z"},
        {"date", "2000-02-29|2001-02-29|2001-02-03Z|2001-13-03|2001-2-3|2001-02-03+01:00|"
                 "1066-10-14|9999-12-31|2001-02-03T04:05:06"},
        {"time", "23:59:59.5|04:05:06Z|04:05|25:00:00|04:60:00|00:00:00|4:05:06"},
        {"gYearMonth", "2001-13|2001-2|1066-12|9999-01|2001-02Z|2001-02-03"},
        {"gYear", "1066|9999|201|0000|12345|-0044|2001Z|2001-02"},
        {"gMonthDay", "--02-29|--02-30|--12-31|--01-01|02-03"},
        {"gMonth", "--01|--12|--13|02"},
        {"gDay", "---01|---31|---32|03"},
        {"duration", "P1Y2M3DT4H5M6.5S|-P1D|PT0S|P|P1DT|P1S|P1.5D|1D|P999Y"},
        {"boolean", "true|false|1|0|TRUE|yes|2"},
        {"hexBinary", "0a|0|0g|0123456789abcdefABCDEF|0x0A"},
        {"base64Binary", "AQ==|AQI=|AQI|AR==|AQ ID|AQ-ID|az09+/AZ"},
    };
    for (size_t i = 0; i < HR_COUNT(by_name); i++)
        if (strcmp(by_name[i][0], type->name) == 0)
            return by_name[i][1];
    if (type->family >= HR_TYPE_NMTOKEN && type->family <= HR_TYPE_QNAME)
        return "1a|a:b|a b|_Az-0.9|\xC3\xA9\xE4\xB8\xAD|a/b|-a|a+b|:a|a\xC3\x97|a:b:c";
    if (type->family == HR_TYPE_FLOAT || type->family == HR_TYPE_DOUBLE)
        return "0|-1|0.5|INF|NaN|-INF|1e30|-1e30|1.5E-3|1e|inf|0x1";
    return hr_datatype_is_decimal(type) ? "0|-1|0.5|1|0x1|1e1" : "";
}

static void add_bound_edges(struct edge_list *edges, const hr_value_code *code,
                            const hr_literal *bound, int outward)
{
    hr_pool *pool = edges->pool;
    hr_decimal number;
    if (!bound->text) {
        /* Past 64 bits, and past the digits that some validators stop at. */
        for (int power = 20; hr_datatype_is_decimal(code->type) && power <= 30; power += 10)
            add_edge(edges, hr_decimal_add(pool, "0", outward, hr_decimal_power(pool, power)));
        return;
    }
    add_edge(edges, bound->text);
    if (code->type->family < HR_TYPE_MOMENT &&
        hr_decimal_read(bound->text, bound->length, false, &number)) {
        size_t places = number.fraction_length + (code->type->family == HR_TYPE_FLOAT ? 3 : 6);
        places = places < code->fraction_digits ? places : code->fraction_digits;
        bool whole = code->type->family == HR_TYPE_INTEGER;
        const char *step = hr_decimal_power(pool, whole ? 0 : -(int)places);
        add_edge(edges, hr_decimal_add(pool, bound->text, outward, step));
        add_edge(edges, hr_decimal_add(pool, bound->text, -outward, step));
        if (!whole)
            add_edge(edges, hr_decimal_add(pool, bound->text, outward, "1"));
        return;
    }
    for (size_t i = bound->length, done = 0; i-- > 0 && done < 20;) {
        for (int change = -1; hr_char_is_digit(bound->text[i]) && change <= 1; change += 2) {
            char *text = hr_strdup(pool, bound->text);
            text[i] = (char)('0' + (text[i] - '0' + 10 + change) % 10);
            add_edge(edges, text);
        }
        done += hr_char_is_digit(bound->text[i]);
    }
}

static void add_digit_edges(struct edge_list *edges, const hr_value_code *code, const char *member)
{
    hr_pool *pool = edges->pool;
    hr_decimal number;
    if (!hr_decimal_read(member, strlen(member), false, &number))
        return;
    const char *sign = number.negative ? "-" : "", *digits = member + strspn(member, "+-");
    add_edge(edges, hr_format(pool, "+%s", digits));
    add_edge(edges, hr_format(pool, "%s0%s", sign, digits));
    add_edge(edges, hr_format(pool, "%s%s", member, strchr(member, '.') ? "0" : ".0"));
    size_t total = code->total_digits, places = code->fraction_digits;
    for (int sense = 1; total < 1000 && sense >= -1; sense -= 2) {
        const char *limit = hr_decimal_add(pool, "0", sense, hr_decimal_power(pool, (int)total));
        add_edge(edges, limit);
        add_edge(edges, hr_decimal_add(pool, limit, -sense, "1"));
    }
    if (code->type->family == HR_TYPE_INTEGER)
        return;
    if (total < 1000 && total - number.whole_length < places)
        places = total - number.whole_length;
    places = places < 1000 ? places : code->type->family == HR_TYPE_DECIMAL ? 29 : 2;
    for (int more = 0; more < 4; more++)
        add_edge(edges, hr_decimal_add(pool, member, more < 2 ? 1 : -1,
                                       hr_decimal_power(pool, -(int)places - more % 2)));
}

static void add_length_edges(struct edge_list *edges, const hr_value_code *code, const char *member)
{
    bool bounded = code->max_length != SIZE_MAX;
    size_t lengths[] = {bounded ? code->max_length : code->min_length + (code->item ? 40 : 300),
                        bounded ? code->max_length + 1 : SIZE_MAX, code->min_length - 1,
                        code->min_length ? code->min_length : 1, code->item ? 2 : SIZE_MAX};
    for (size_t i = 0; i < HR_COUNT(lengths); i++)
        add_edge(edges, hr_form_stretch(edges->pool, code, member, lengths[i]));
}

static void add_misspellings(struct edge_list *edges, const char *member)
{
    char *other_case = hr_strdup(edges->pool, member), *shorter = hr_strdup(edges->pool, member);
    for (char *c = other_case; *c; c++)
        if ((*c | 32) >= 'a' && (*c | 32) <= 'z')
            *c ^= 32;
    size_t length = strlen(shorter);
    while (length && (shorter[--length] & 0xC0) == 0x80)
        continue;
    shorter[length] = '\0';
    add_edge(edges, hr_format(edges->pool, "%sx", member));
    add_edge(edges, other_case);
    add_edge(edges, shorter);
}

static void add_item_edges(struct edge_list *edges, const hr_value_code *code, const char *member)
{
    hr_strings items = {0};
    hr_value_edges(edges->pool, code->item, &items);
    const char *rest = member + strcspn(member, " ");
    HR_EACH (i, &items)
        add_edge(edges, hr_format(edges->pool, "%s%s", items.at[i], rest));
    add_edge(edges, hr_format(edges->pool, "%s \n%s", member, member));
    add_edge(edges, hr_format(edges->pool, "%s,%s", member, member));
}

static void add_form_edges(struct edge_list *edges, const hr_value *value, size_t index)
{
    const hr_form *form = &value->forms[index];
    const hr_value_code *code = &value->code[index];
    const char *member = hr_form_sample(edges->pool, value, index, NULL);
    member = member ? member : code->type->example;
    add_edge(edges, member);
    add_edge(edges, hr_format(edges->pool, " %s ", member));
    HR_EACH (i, &form->literals)
        add_edge(edges, form->literals.at[i]);
    HR_EACH (i, &form->except)
        add_edge(edges, form->except.at[i]);
    if (hr_datatype_is_ordered(code->type) && !form->literals.count) {
        add_bound_edges(edges, code, &code->min, -1);
        add_bound_edges(edges, code, &code->max, 1);
    } else if (!form->literals.count && code->type->family != HR_TYPE_BOOLEAN) {
        add_length_edges(edges, code, member);
    }
    if (code->type->family == HR_TYPE_QNAME) {
        const char *local = strrchr(member, '}');
        add_edge(edges, hr_format(edges->pool, "{" HR_EXAMPLE_URI "}%s", local ? local + 1 : "a"));
        add_edge(edges, "undeclared:a");
    }
    add_edges(edges, type_edges(code->type));
    add_misspellings(edges, member);
    if (hr_datatype_is_ordered(code->type) && code->type->family < HR_TYPE_MOMENT)
        add_digit_edges(edges, code, member);
    add_edge(edges, hr_format(edges->pool, "\n%s\t", member));
    const char *blank = strchr(member, ' ');
    for (size_t i = 0; blank && i < 2; i++)
        add_edge(edges, hr_format(edges->pool, "%.*s%s%s", (int)(blank - member), member,
                                  i ? "\t" : "  ", blank + 1));
    if (code->item)
        add_item_edges(edges, code, member);
    if (code->pattern)
        hr_regex_edges(edges->pool, code->pattern, edges->out);
    HR_EACH (i, &code->more_patterns)
        hr_regex_edges(edges->pool, code->more_patterns.at[i], edges->out);
    if (code->excluded)
        hr_value_edges(edges->pool, code->excluded, edges->out);
}

static bool is_fair(const hr_value *value, size_t index, const char *text)
{
    return hr_strings_contain(&value->forms[index].literals, text) ||
           !hr_value_quirk(value, text, strlen(text));
}

void hr_value_edges(hr_pool *pool, const hr_value *value, hr_strings *out)
{
    /* The forms take turns, so that a caller may stop early. */
    hr_strings *by_form = HR_ARRAY(pool, hr_strings, value->count);
    size_t longest = 0;
    HR_EACH (i, value) {
        add_form_edges(&(struct edge_list){pool, &by_form[i]}, value, i);
        longest = by_form[i].count > longest ? by_form[i].count : longest;
    }
    hr_map seen = {0};
    HR_PUSH(pool, out, "");
    hr_map_add(pool, &seen, hr_hash_string(""));
    for (size_t turn = 0; turn < longest; turn++)
        HR_EACH (i, value)
            if (turn < by_form[i].count &&
                hr_map_add(pool, &seen, hr_hash_string(by_form[i].at[turn])) &&
                is_fair(value, i, by_form[i].at[turn]))
                HR_PUSH(pool, out, by_form[i].at[turn]);
    HR_PUSH(pool, out, " ");
}
