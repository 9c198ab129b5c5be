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

typedef HR_VEC(hr_form) form_list;

/* NULL, with the cause in `error`, for forms that are malformed or past a limit. */
static const hr_value *compile(hr_pool *pool, const hr_form *forms, size_t count, hr_error *error)
{
    const hr_value *volatile value = NULL;
    hr_guard guard;
    if (HR_TRY(&guard, error))
        value = hr_value_new(pool, forms, count);
    hr_status status = hr_guard_end(&guard);
    if (status != HR_OK && status != HR_ERR_SYNTAX && status != HR_ERR_LIMIT)
        hr_raise_again(error);
    return value;
}

/* The form with only those of its patterns that compile, or if that is not enough, any string. */
static hr_form widened(hr_pool *pool, hr_form form)
{
    hr_error error;
    hr_strings patterns = form.more_patterns;
    if (form.pattern)
        HR_PUSH(pool, &patterns, form.pattern);
    form.pattern = NULL;
    form.more_patterns = (hr_strings){0};
    HR_EACH (i, &patterns)
        if (compile(pool, &(hr_form){.type = "string", .pattern = patterns.at[i]}, 1, &error))
            HR_PUSH(pool, &form.more_patterns, patterns.at[i]);
    if (form.more_patterns.count)
        form.pattern = form.more_patterns.at[--form.more_patterns.count];
    return compile(pool, &form, 1, &error) ? form : (hr_form){.type = "string"};
}

/* Changes the forms that do not compile so that their value accepts more, and says so. */
static void approximate(hr_file_reader *reader, hr_tag *tag, form_list *forms)
{
    bool excluded = false;
    for (; !hr_tag_is(tag, "value"); tag = tag->parent)
        excluded ^= hr_tag_is(tag, "excluded");
    size_t kept = 0;
    HR_EACH (i, forms) {
        hr_error error;
        if (compile(reader->pool, &forms->at[i], 1, &error)) {
            forms->at[kept++] = forms->at[i];
            continue;
        }
        const hr_annotation *about = &reader->value_about;
        hr_caveat note = {.place = about->label ? about->label : forms->at[i].type,
                          .what = hr_format(reader->pool, "a facet is left out: %s", error.message),
                          .file = about->file,
                          .line = about->line};
        hr_model_add_caveat(reader->model, &reader->model->approximations, &note);
        if (!excluded)
            forms->at[kept++] = widened(reader->pool, forms->at[i]);
    }
    forms->count = kept;
}

static const hr_value *read_forms(hr_file_reader *reader, hr_tag *tag)
{
    form_list forms = {0};
    HR_EACH_TAG (child, tag)
        if (hr_tag_take(child, "form"))
            HR_PUSH(reader->pool, &forms, read_form(reader, child));
    hr_tag_check_leaf(tag);
    hr_error error;
    const hr_value *value = compile(reader->pool, forms.at, forms.count, &error);
    if (!value && reader->is_reference) {
        approximate(reader, tag, &forms);
        value = compile(reader->pool, forms.at, forms.count, &error);
    }
    if (!value && error.status == HR_ERR_SYNTAX)
        hr_tag_damaged(tag, "%.900s", error.message);
    if (!value)
        hr_raise_at(error.status, tag->file, tag->place.line, tag->place.column, "%.900s",
                    error.message);
    return value;
}

void hr_file_read_value(hr_file_reader *reader, hr_tag *tag)
{
    /* The model takes a copy, so what leads up to that need not last. */
    hr_pool *lasting = reader->pool;
    reader->pool = hr_pool_new(lasting);
    hr_value_notes notes = {.about = hr_file_read_annotation(tag)};
    HR_EACH_TAG (child, tag)
        if (hr_tag_take(child, "keyword"))
            HR_PUSH(reader->pool, &notes.keywords,
                    (hr_setting){hr_tag_need(child, "is"), hr_tag_text(child)});
    reader->value_about = notes.about;
    hr_tag *departure = hr_tag_child(tag, "departure");
    notes.declared = read_forms(reader, tag);
    const hr_value *forms = departure ? read_forms(reader, departure) : notes.declared;
    size_t index = hr_model_add_value(reader->model, hr_value_noted(reader->pool, forms, &notes));
    hr_pool_free(reader->pool);
    reader->pool = lasting;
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
