/* SPDX-License-Identifier: MIT */
/* Value classes in a model file. */
#include "model/file/file_parts.h"
#include "value/datatype.h"

static const hr_value *read_forms(hr_file_reader *reader, hr_tag *tag);

/* In version 1 a QName may have any prefix, declared or not, and is compared as it is written. */
static void migrate_qname(hr_pool *pool, hr_form *form)
{
    const hr_datatype *type = hr_datatype_find(form->type);
    if (type && type->family == HR_TYPE_QNAME) {
        form->type = "Name";
        HR_PUSH(pool, &form->more_patterns, type->lexical);
    }
}

static hr_form read_form(hr_file_reader *reader, hr_tag *tag)
{
    hr_pool *pool = reader->pool;
    hr_form form = {.type = hr_tag_need(tag, "type")};
    form.space = (hr_whitespace)hr_tag_word(tag, "space", hr_space_words);
    form.min_open = hr_tag_flag(tag, "min-open");
    form.max_open = hr_tag_flag(tag, "max-open");
    form.any_case = hr_tag_flag(tag, "any-case");
    form.fifth_edition = hr_tag_flag(tag, "fifth-edition");
    for (const hr_facet_word *facet = hr_facet_words; facet->word; facet++)
        *(const char **)((char *)&form + facet->offset) = hr_tag_get(tag, facet->word);
    hr_tag *item = hr_tag_child(tag, "item"), *excluded = hr_tag_child(tag, "excluded");
    form.item = item ? read_forms(reader, item) : NULL;
    form.excluded = excluded ? read_forms(reader, excluded) : NULL;
    HR_EACH_TAG (child, tag) {
        if (child->taken)
            continue;
        hr_tag_check_leaf(child);
        const char *excepted = hr_tag_is(child, "literal") ? hr_tag_get(child, "not") : NULL;
        hr_strings *list = excepted                      ? &form.except
                           : hr_tag_is(child, "literal") ? &form.literals
                                                         : &form.more_patterns;
        if (list == &form.more_patterns && !hr_tag_is(child, "pattern"))
            hr_tag_unexpected(child);
        HR_PUSH(pool, list, excepted ? excepted : hr_tag_need(child, "is"));
    }
    if (reader->version == 1)
        migrate_qname(pool, &form);
    return form;
}

/* Gives the place to what hr_value_new has to complain of. */
static const hr_value *compile(hr_pool *pool, const hr_tag *tag, const hr_form *forms, size_t count)
{
    const hr_value *volatile value = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        value = hr_value_new(pool, forms, count);
    hr_status status = hr_guard_end(&guard);
    if (status == HR_ERR_SYNTAX)
        hr_tag_damaged(tag, "%.900s", error.message);
    if (status != HR_OK)
        hr_raise_at(status, tag->file, tag->place.line, tag->place.column, "%.900s", error.message);
    return value;
}

static const hr_value *read_forms(hr_file_reader *reader, hr_tag *tag)
{
    HR_VEC(hr_form) forms = {0};
    HR_EACH_TAG (child, tag)
        if (hr_tag_take(child, "form"))
            HR_PUSH(reader->pool, &forms, read_form(reader, child));
    hr_tag_check_leaf(tag);
    return compile(reader->pool, tag, forms.at, forms.count);
}

void hr_file_read_value(hr_file_reader *reader, hr_tag *tag)
{
    hr_value_notes notes = {.about = hr_file_read_annotation(tag)};
    HR_EACH_TAG (child, tag)
        if (hr_tag_take(child, "keyword"))
            HR_PUSH(reader->pool, &notes.keywords,
                    (hr_setting){hr_tag_need(child, "is"), hr_tag_text(child)});
    hr_tag *departure = hr_tag_child(tag, "departure");
    notes.declared = read_forms(reader, tag);
    const hr_value *forms = departure ? read_forms(reader, departure) : notes.declared;
    size_t index = hr_model_add_value(reader->model, hr_value_noted(reader->pool, forms, &notes));
    hr_file_define(reader, tag)->index = index;
}

static void write_forms(hr_file_writer *writer, const hr_value *value);

static void write_inner(hr_file_writer *writer, const char *element, const hr_value *value)
{
    if (!value)
        return;
    hr_print_open(&writer->xml, element);
    write_forms(writer, value);
    hr_print_close(&writer->xml);
}

static void write_forms(hr_file_writer *writer, const hr_value *value)
{
    hr_printer *xml = &writer->xml;
    HR_EACH (i, value) {
        const hr_form *form = &value->forms[i];
        hr_print_open(xml, "form");
        hr_print_attribute(xml, "type", form->type);
        hr_print_attribute(xml, "space", hr_space_words[form->space]);
        for (const hr_facet_word *facet = hr_facet_words; facet->word; facet++)
            hr_print_attribute(xml, facet->word,
                               *(const char *const *)((const char *)form + facet->offset));
        hr_file_write_flag(writer, "min-open", form->min_open);
        hr_file_write_flag(writer, "max-open", form->max_open);
        hr_file_write_flag(writer, "any-case", form->any_case);
        hr_file_write_flag(writer, "fifth-edition", form->fifth_edition);
        HR_EACH (j, &form->more_patterns)
            hr_print_empty(xml, "pattern", "is", form->more_patterns.at[j]);
        HR_EACH (j, &form->literals)
            hr_print_empty(xml, "literal", "is", form->literals.at[j]);
        HR_EACH (j, &form->except)
            hr_print_empty(xml, "literal", "not", form->except.at[j]);
        write_inner(writer, "item", form->item);
        write_inner(writer, "excluded", form->excluded);
        hr_print_close(xml);
    }
}

void hr_file_write_values(hr_file_writer *writer)
{
    const hr_outline *outline = writer->outline;
    hr_printer *xml = &writer->xml;
    HR_EACH (i, &outline->values) {
        const hr_value *value = writer->model->values.at[outline->values.at[i]];
        hr_print_open(xml, "value");
        hr_print_attribute(xml, "id", outline->value_labels[outline->values.at[i]]);
        hr_file_write_annotation(writer, &value->notes.about);
        write_forms(writer, hr_value_declared(value));
        HR_EACH (j, &value->notes.keywords) {
            hr_print_open(xml, "keyword");
            hr_print_attribute(xml, "is", value->notes.keywords.at[j].name);
            hr_print_text(xml, value->notes.keywords.at[j].value);
            hr_print_close(xml);
        }
        write_inner(writer, "departure", value->notes.declared ? value : NULL);
        hr_print_close(xml);
    }
}
