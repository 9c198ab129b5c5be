/* SPDX-License-Identifier: MIT */
/* What all parts of a model file have: ids, names and annotations. */
#include "base/hash.h"
#include "model/file/file_parts.h"

#include <inttypes.h>
#include <string.h>

hr_file_id *hr_file_define(hr_file_reader *reader, hr_tag *tag)
{
    const char *id = hr_tag_need(tag, "id");
    hr_slot *slot = hr_map_slot(reader->pool, &reader->ids, hr_name_hash(tag->name, id));
    if (slot->pointer)
        hr_tag_damaged(tag, "\"%.80s\" is defined twice", id);
    return slot->pointer = HR_NEW(reader->pool, hr_file_id);
}

const hr_file_id *hr_file_look_up(const hr_file_reader *reader, hr_tag *tag, const char *attribute,
                                  const char *kind, bool optional)
{
    const char *id = optional ? hr_tag_get(tag, attribute) : hr_tag_need(tag, attribute);
    const hr_file_id *found = id ? hr_map_get(&reader->ids, hr_name_hash(kind, id)) : NULL;
    if (id && !found)
        hr_tag_damaged(tag, "there is no %s \"%.80s\"%s", kind, id,
                       strcmp(kind, "group") == 0 ? ", or it is defined too late" : "");
    return found;
}

/* Exports write names as they are, so nothing but a name may pass. */
bool hr_file_is_name(const char *local, bool colons)
{
    for (const char *at = local; *at; at++) {
        bool starts = ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z') || *at == '_' || (*at & 0x80) ||
                      (*at == ':' && colons);
        if (!starts && (at == local || !strchr("-.0123456789", *at)))
            return false;
    }
    return *local != '\0';
}

const hr_name *hr_file_read_name(const hr_file_reader *reader, hr_tag *tag, const char *attribute,
                                 const char *uri)
{
    const char *text = hr_tag_get(tag, attribute);
    if (!text)
        return NULL;
    hr_slot *known = hr_map_slot(reader->pool, reader->names, hr_name_hash(uri, text));
    if (known->constant)
        return known->constant;
    const char *end = *text == '{' ? strrchr(text, '}') : NULL, *local = end ? end + 1 : text;
    if (end)
        uri = hr_strndup(reader->pool, text + 1, (size_t)(end - text - 1));
    if (!hr_file_is_name(local, reader->model->literal_names) ||
        (reader->model->literal_names && *uri))
        hr_tag_damaged(tag, "%s=\"%.80s\" is not a name", attribute, text);
    return known->constant = hr_name_new(reader->model->pool, uri, local);
}

const hr_name *hr_file_need_name(const hr_file_reader *reader, hr_tag *tag, const char *attribute,
                                 const char *uri)
{
    const hr_name *name = hr_file_read_name(reader, tag, attribute, uri);
    if (!name)
        hr_tag_need(tag, attribute);
    hr_tag_check_leaf(tag);
    return name;
}

hr_name_class hr_file_read_names(const hr_file_reader *reader, hr_tag *tag, const char *uri)
{
    hr_name_class names = {.name = hr_file_read_name(reader, tag, "name", uri)};
    if (names.name)
        return names;
    hr_tag *wildcard = hr_tag_child(tag, "wildcard");
    if (!wildcard)
        hr_tag_damaged(tag, "<%s> has neither a name nor a wildcard", tag->name);
    names.others = hr_tag_flag(wildcard, "others");
    HR_EACH_TAG (child, wildcard) {
        hr_tag_check_leaf(child);
        if (hr_tag_is(child, "namespace"))
            HR_PUSH(reader->pool, &names.uris, hr_tag_need(child, "uri"));
        else if (hr_tag_is(child, "except"))
            HR_PUSH(reader->pool, &names.except, hr_file_need_name(reader, child, "name", uri));
        else
            hr_tag_unexpected(child);
    }
    return names;
}

const char *hr_file_read_text(hr_tag *tag, const char *child)
{
    hr_tag *found = hr_tag_child(tag, child);
    return found ? hr_tag_text(found) : NULL;
}

hr_annotation hr_file_read_annotation(hr_tag *tag)
{
    hr_annotation about = {.label = hr_tag_get(tag, "label")};
    about.file = hr_tag_get(tag, "file");
    about.line = hr_tag_number_or_zero(tag, "line");
    about.documentation = hr_file_read_text(tag, "documentation");
    return about;
}

void hr_file_write_name(hr_file_writer *writer, const char *attribute, const hr_name *name,
                        const char *uri)
{
    if (name)
        hr_print_attribute(&writer->xml, attribute,
                           strcmp(name->uri, uri) == 0
                               ? name->local
                               : hr_format(writer->pool, "{%s}%s", name->uri, name->local));
}

void hr_file_write_wildcard(hr_file_writer *writer, const hr_name_class *names, const char *uri)
{
    if (names->name)
        return;
    hr_print_open(&writer->xml, "wildcard");
    hr_file_write_flag(writer, "others", names->others);
    HR_EACH (i, &names->uris)
        hr_print_empty(&writer->xml, "namespace", "uri", names->uris.at[i]);
    HR_EACH (i, &names->except) {
        hr_print_open(&writer->xml, "except");
        hr_file_write_name(writer, "name", names->except.at[i], uri);
        hr_print_close(&writer->xml);
    }
    hr_print_close(&writer->xml);
}

void hr_file_write_flag(hr_file_writer *writer, const char *attribute, bool set)
{
    hr_print_attribute(&writer->xml, attribute, set ? "true" : NULL);
}

void hr_file_write_number(hr_file_writer *writer, const char *attribute, uint64_t number)
{
    hr_print_attribute(&writer->xml, attribute, hr_format(writer->pool, "%" PRIu64, number));
}

void hr_file_write_text(hr_file_writer *writer, const char *child, const char *text)
{
    if (text)
        hr_print_leaf(&writer->xml, child, text);
}

void hr_file_write_annotation(hr_file_writer *writer, const hr_annotation *about)
{
    hr_print_attribute(&writer->xml, "label", about->label);
    hr_print_attribute(&writer->xml, "file", about->file);
    if (about->line)
        hr_file_write_number(writer, "line", about->line);
    hr_file_write_text(writer, "documentation", about->documentation);
}
