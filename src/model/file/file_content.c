/* SPDX-License-Identifier: MIT */
/* Patterns in a model file. */
#include "model/file/file.h"
#include "model/file/file_parts.h"

#include <inttypes.h>
#include <string.h>

static hr_sized_pattern read_pattern(hr_file_reader *reader, hr_tag *tag);

void hr_file_charge(hr_file_reader *reader, const hr_tag *tag, size_t nodes)
{
    reader->nodes += nodes;
    if (reader->nodes > HR_MODEL_MAX_NODES)
        hr_tag_too_large(tag, "pattern nodes", HR_MODEL_MAX_NODES);
}

static hr_sized_pattern read_parts(hr_file_reader *reader, hr_tag *parent, hr_pattern_kind kind)
{
    hr_patterns *store = reader->model->patterns;
    size_t height = hr_patterns_height(store), count = 0;
    hr_sized_pattern whole = {.nodes = 1};
    HR_EACH_TAG (tag, parent)
        count += !tag->taken;
    HR_EACH_TAG (tag, parent) {
        if (tag->taken)
            continue;
        hr_sized_pattern part = read_pattern(reader, tag);
        hr_patterns_push(store, part.pattern);
        whole.nodes += part.nodes;
        size_t depth = part.depth + (count > 1 && part.pattern->kind != kind);
        whole.depth = depth > whole.depth ? depth : whole.depth;
        if (whole.depth > HR_MODEL_MAX_DEPTH)
            hr_tag_too_large(tag, "levels of nesting", HR_MODEL_MAX_DEPTH);
        /* Joining copies the parts of its like, so that work counts too. */
        hr_file_charge(reader, tag, part.pattern->count);
        if (reader->nodes + whole.nodes > HR_MODEL_MAX_NODES)
            hr_tag_too_large(tag, "pattern nodes", HR_MODEL_MAX_NODES);
    }
    whole.pattern = hr_patterns_join_above(store, kind, height, false);
    return whole;
}

hr_sized_pattern hr_file_read_content(hr_file_reader *reader, hr_tag *tag)
{
    hr_sized_pattern content = read_parts(reader, tag, HR_SEQUENCE);
    hr_file_charge(reader, tag, content.nodes);
    return content;
}

static const hr_pattern *read_leaf(hr_file_reader *reader, hr_tag *tag, hr_pattern_kind kind)
{
    hr_model *model = reader->model;
    size_t index = 0;
    if (kind == HR_SYMBOL)
        index = hr_file_look_up(reader, tag, "rule", "rule", false)->index;
    else if (kind == HR_VALUE || kind == HR_ATTRIBUTE)
        index = hr_file_look_up(reader, tag, "value", "value", false)->index;
    if (kind == HR_ATTRIBUTE) {
        hr_attribute attribute = {.names = hr_file_read_names(reader, tag, "")};
        attribute.default_value = hr_tag_get(tag, "default");
        attribute.documentation = hr_file_read_text(tag, "documentation");
        index = hr_model_add_attribute_like(model, &attribute, model->values.at[index]);
    }
    hr_tag_check_leaf(tag);
    return hr_pattern_leaf(model->patterns, kind, index);
}

static bool read_counts(const char *text, uint64_t *min, uint64_t *max)
{
    *max = HR_UNBOUNDED;
    if (*text && !text[1] && strchr("?*+", *text)) {
        *min = *text == '+';
        *max = *text == '?' ? 1 : HR_UNBOUNDED;
        return true;
    }
    if (!hr_read_digits(&text, min) || *min >= HR_UNBOUNDED || strncmp(text, "..", 2) != 0)
        return false;
    text += 2;
    return !*text || (hr_read_digits(&text, max) && !*text && *min <= *max && *max < HR_UNBOUNDED);
}

static hr_sized_pattern read_once(hr_file_reader *reader, hr_tag *tag)
{
    if (hr_tag_is(tag, "use")) {
        hr_tag_check_leaf(tag);
        return hr_file_look_up(reader, tag, "group", "group", false)->group;
    }
    hr_pattern_kind kind = HR_NOTHING;
    while (hr_pattern_words[kind] && !hr_tag_is(tag, hr_pattern_words[kind]))
        kind++;
    if (!hr_pattern_words[kind])
        hr_tag_unexpected(tag);
    if (kind >= HR_CHOICE)
        return read_parts(reader, tag, kind);
    return (hr_sized_pattern){read_leaf(reader, tag, kind), 1, 1};
}

static hr_sized_pattern read_pattern(hr_file_reader *reader, hr_tag *tag)
{
    hr_sized_pattern once = read_once(reader, tag);
    const char *occurs = hr_tag_get(tag, "occurs");
    if (!occurs)
        return once;
    uint64_t min, max;
    if (!read_counts(occurs, &min, &max))
        hr_tag_damaged(tag, "occurs=\"%.80s\" makes no sense", occurs);
    return (hr_sized_pattern){
        hr_repeat(reader->model->patterns, once.pattern, (uint32_t)min, (uint32_t)max),
        once.nodes + 1, once.depth + 1};
}

const char *hr_repeat_word(hr_pool *pool, const hr_pattern *repeat)
{
    if (repeat->max == HR_UNBOUNDED && repeat->min <= 1)
        return repeat->min ? "+" : "*";
    if (repeat->max == HR_UNBOUNDED)
        return hr_format(pool, "%" PRIu32 "..", repeat->min);
    return repeat->max == 1 ? "?"
                            : hr_format(pool, "%" PRIu32 "..%" PRIu32, repeat->min, repeat->max);
}

static void write_use(hr_file_writer *writer, const hr_piece *piece, const char *occurs);

static void write_piece(hr_file_writer *writer, const hr_piece *piece, const char *occurs)
{
    const hr_pattern *pattern = piece->pattern;
    hr_printer *xml = &writer->xml;
    if (pattern->kind == HR_REPEAT) {
        if (occurs) {
            hr_print_open(xml, "sequence");
            hr_print_attribute(xml, "occurs", occurs);
        }
        write_use(writer, piece->parts.at[0], hr_repeat_word(writer->pool, pattern));
        if (occurs)
            hr_print_close(xml);
        return;
    }
    const hr_attribute *attribute = NULL;
    hr_print_open(xml, hr_pattern_words[pattern->kind]);
    if (pattern->kind == HR_SYMBOL) {
        hr_print_attribute(xml, "rule", writer->outline->rule_labels[pattern->index]);
    } else if (pattern->kind == HR_VALUE) {
        hr_print_attribute(xml, "value", writer->outline->value_labels[pattern->index]);
    } else if (pattern->kind == HR_ATTRIBUTE) {
        attribute = &writer->model->attributes.at[pattern->index];
        hr_file_write_name(writer, "name", attribute->names.name, "");
        hr_print_attribute(xml, "value", writer->outline->value_labels[attribute->value]);
        hr_print_attribute(xml, "default", attribute->default_value);
    }
    hr_print_attribute(xml, "occurs", occurs);
    if (attribute) {
        hr_file_write_text(writer, "documentation", attribute->documentation);
        hr_file_write_wildcard(writer, &attribute->names, "");
    }
    HR_EACH (i, &piece->parts)
        write_use(writer, piece->parts.at[i], NULL);
    hr_print_close(xml);
}

static void write_use(hr_file_writer *writer, const hr_piece *piece, const char *occurs)
{
    if (!piece->label) {
        write_piece(writer, piece, occurs);
        return;
    }
    hr_print_open(&writer->xml, "use");
    hr_print_attribute(&writer->xml, "group", piece->label);
    hr_print_attribute(&writer->xml, "occurs", occurs);
    hr_print_close(&writer->xml);
}

void hr_file_write_content(hr_file_writer *writer, const hr_piece *piece, bool define)
{
    if (piece->label && !define) {
        write_use(writer, piece, NULL);
    } else if (piece->pattern->kind == HR_SEQUENCE) {
        HR_EACH (i, &piece->parts)
            write_use(writer, piece->parts.at[i], NULL);
    } else if (piece->pattern->kind != HR_EMPTY) {
        write_piece(writer, piece, NULL);
    }
}
