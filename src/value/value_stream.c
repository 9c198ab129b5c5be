/* SPDX-License-Identifier: MIT */
/* Each form has a transducer for its rule on white space, and behind that word automata for its
 * type and facets, a count for its length, and as much of the string as could equal a literal. */
#include "value/value_stream.h"

#include "value/regex/char_set.h"
#include "value/value_regular.h"

#define STREAM_CHUNK 4096

struct form_stream {
    hr_value_code code; /* without its exclusion, which sees the string as it was */
    hr_value_stream *excluded;
    hr_watched_patterns patterns;
    size_t length;  /* so far, in bytes, with the rule on white space applied */
    size_t measure; /* characters, items or digits of Base64 */
    bool gap;       /* white space has been held back */
    size_t reach;   /* no longer string equals a literal; 0 if the patterns see to literals */
    hr_text head;   /* the string, while it is within reach */
    hr_text item;   /* of a list: the one that has begun */
    bool has_bad_item;
};

struct hr_value_stream {
    const hr_prefix_scope *scope;
    struct form_stream *at;
    size_t count;
};

static void watch_pattern(hr_pool *pool, hr_watched_patterns *patterns, const hr_regex *regex,
                          bool wanted)
{
    HR_PUSH(pool, patterns, (hr_watched_pattern){hr_regex_stream_new(pool, regex), wanted});
}

bool hr_form_watch(hr_pool *pool, const hr_value_code *code, hr_watched_patterns *patterns)
{
    hr_regular regular = hr_form_regular(pool, code);
    HR_EACH (i, &regular.required)
        watch_pattern(pool, patterns, hr_regex_new(pool, regular.required.at[i]), true);
    HR_EACH (i, &regular.excluded)
        watch_pattern(pool, patterns, hr_regex_new(pool, regular.excluded.at[i]), false);
    if (code->pattern)
        watch_pattern(pool, patterns, code->pattern, true);
    HR_EACH (i, &code->more_patterns)
        watch_pattern(pool, patterns, code->more_patterns.at[i], true);
    return regular.exact && code->type->family != HR_TYPE_QNAME;
}

/* Base64 may have a blank after each digit, and "false" equals "0". */
static size_t reach_of(const hr_literals *literals)
{
    return literals->count ? 2 * literals->at[literals->count - 1].length + 4 : 0;
}

static bool begin_form(hr_pool *pool, struct form_stream *form, const hr_value_code *code,
                       const hr_prefix_scope *scope)
{
    *form = (struct form_stream){.code = *code, .head.pool = pool, .item.pool = pool};
    form->code.excluded = NULL;
    if (code->excluded && !(form->excluded = hr_value_stream_new(pool, code->excluded, scope)))
        return false;
    hr_value_code restated = *code;
    if (!hr_datatype_is_ordered(code->type)) {
        form->reach = reach_of(&code->literals) + reach_of(&code->except);
        restated.literals = restated.except = (hr_literals){0};
    }
    return hr_form_watch(pool, &restated, &form->patterns);
}

hr_value_stream *hr_value_stream_new(hr_pool *pool, const hr_value *value,
                                     const hr_prefix_scope *scope)
{
    hr_value_stream *stream = HR_NEW(pool, hr_value_stream);
    *stream =
        (hr_value_stream){scope, HR_ARRAY(pool, struct form_stream, value->count), value->count};
    HR_EACH (i, value)
        if (!begin_form(pool, &stream->at[i], &value->code[i], scope))
            return NULL;
    return stream;
}

static void end_list_item(struct form_stream *form, const hr_prefix_scope *scope)
{
    if (!form->item.length)
        return;
    form->has_bad_item |=
        !hr_value_accepts_in(form->code.item, form->item.bytes, form->item.length, scope);
    form->measure++;
    hr_text_cut(&form->item, 0);
}

static void add_list_items(struct form_stream *form, const char *text, size_t length,
                           const hr_prefix_scope *scope)
{
    for (size_t start = 0, end = 0; start < length; start = ++end) {
        while (end < length && !hr_char_is_space((unsigned char)text[end]))
            end++;
        if (form->item.length + (end - start) > HR_MAX_ITEM_SIZE)
            hr_raise(HR_ERR_LIMIT, "an item of a list is larger than the limit of %zu MiB",
                     HR_MAX_ITEM_SIZE >> 20);
        hr_text_append(&form->item, text + start, end - start);
        if (end < length)
            end_list_item(form, scope);
    }
}

static void add_normal(struct form_stream *form, const char *text, size_t length,
                       const hr_prefix_scope *scope)
{
    form->length += length;
    if (form->length <= form->reach)
        hr_text_append(&form->head, text, length);
    HR_EACH (i, &form->patterns)
        hr_regex_stream_add(form->patterns.at[i].stream, text, length);
    if (form->code.item)
        add_list_items(form, text, length, scope);
    else if (form->code.type->family != HR_TYPE_BASE64)
        form->measure += hr_char_count(text, length);
    else
        for (size_t i = 0; i < length; i++)
            form->measure += text[i] != ' ' && text[i] != '=';
}

static void add_chunk(struct form_stream *form, const char *text, size_t length,
                      const hr_prefix_scope *scope)
{
    char normal[STREAM_CHUNK + 1];
    bool collapse = form->code.space == HR_SPACE_COLLAPSE;
    size_t lead = collapse && form->length && (form->gap || hr_char_is_space((unsigned char)*text));
    size_t used = hr_space_apply(form->code.space, text, length, normal + lead);
    if (lead)
        *normal = ' ';
    form->gap = hr_char_is_space((unsigned char)text[length - 1]);
    if (used)
        add_normal(form, normal, lead + used, scope);
}

void hr_value_stream_add(hr_value_stream *stream, const char *text, size_t length)
{
    for (size_t part; length; text += part, length -= part) {
        part = length < STREAM_CHUNK ? length : STREAM_CHUNK;
        while (part < length && (text[part] & 0xc0) == 0x80)
            part--;
        HR_EACH (i, stream) {
            struct form_stream *form = &stream->at[i];
            if (form->excluded)
                hr_value_stream_add(form->excluded, text, part);
            add_chunk(form, text, part, stream->scope);
        }
    }
}

static bool end_form(struct form_stream *form, const hr_prefix_scope *scope)
{
    const hr_value_code *code = &form->code;
    if (form->excluded && hr_value_stream_end(form->excluded))
        return false;
    if (form->length <= form->reach)
        return hr_form_accepts_in(code, hr_text_string(&form->head), form->length, scope);
    HR_EACH (i, &form->patterns)
        if (hr_regex_stream_matches(form->patterns.at[i].stream) != form->patterns.at[i].wanted)
            return false;
    end_list_item(form, scope);
    hr_family family = code->type->family;
    size_t measure = family == HR_TYPE_BASE64 ? form->measure * 3 / 4
                     : family == HR_TYPE_HEX  ? form->measure / 2
                                              : form->measure;
    return !(form->reach && code->literals.count) && !form->has_bad_item &&
           measure >= code->min_length && measure <= code->max_length;
}

bool hr_value_stream_end(hr_value_stream *stream)
{
    HR_EACH (i, stream)
        if (end_form(&stream->at[i], stream->scope))
            return true;
    return false;
}
