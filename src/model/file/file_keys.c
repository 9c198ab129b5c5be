/* SPDX-License-Identifier: MIT */
/* Keys in a model file. */
#include "model/file/file_parts.h"

#include <string.h>

void hr_file_read_key(hr_file_reader *reader, hr_tag *tag)
{
    hr_key key = {.scope = (hr_key_scope)hr_tag_word(tag, "scope", hr_scope_words)};
    key.within = hr_file_read_name(reader, tag, "within", reader->uri);
    key.unique = hr_tag_flag(tag, "unique");
    key.collapse = hr_tag_flag(tag, "collapse");
    key.declared_first = hr_tag_flag(tag, "declared-first");
    if (key.scope == HR_SCOPE_ELEMENT && !key.within)
        hr_tag_need(tag, "within");
    HR_EACH_TAG (child, tag) {
        hr_fields *fields = hr_tag_is(child, "field")       ? &key.fields
                            : hr_tag_is(child, "reference") ? &key.references
                                                            : &key.unchecked;
        if (fields == &key.unchecked && !hr_tag_is(child, "unchecked"))
            hr_tag_unexpected(child);
        hr_tag_check_leaf(child);
        hr_field field = {.parent = hr_file_read_name(reader, child, "parent", reader->uri)};
        field.element = hr_file_read_name(reader, child, "element", reader->uri);
        field.attribute = hr_file_read_name(reader, child, "attribute", "");
        field.list = hr_tag_flag(child, "list");
        field.type = hr_tag_get(child, "type");
        HR_PUSH(reader->pool, fields, field);
    }
    hr_model_add_key(reader->model, &key);
}

/* Reads a name test, and steps over it. False if there is none. */
static bool read_step(hr_pool *pool, const char **at, const char *uri, hr_step *step)
{
    const char *end = **at == '{' ? strchr(*at, '}') : NULL, *local = end ? end + 1 : *at;
    size_t length = strcspn(local, "/| ");
    step->uri = end ? hr_strndup(pool, *at + 1, (size_t)(end - *at - 1)) : uri;
    step->local = hr_strndup(pool, local, length);
    *at = local + length;
    if (strcmp(step->local, "*") != 0)
        return hr_file_is_name(step->local, false);
    *step = (hr_step){end ? step->uri : NULL, NULL};
    return true;
}

static bool read_path(const hr_file_reader *reader, const char **at, hr_path *path)
{
    path->deep = strncmp(*at, ".//", 3) == 0;
    *at += path->deep ? 3 : 0;
    for (;; ++*at) {
        hr_step step;
        path->to_attribute = **at == '@';
        *at += path->to_attribute;
        if (**at == '.' && !path->to_attribute)
            ++*at;
        else if (read_step(reader->pool, at, path->to_attribute ? "" : reader->uri, &step))
            HR_PUSH(reader->pool, &path->steps, step);
        else
            return false;
        if (**at != '/' || path->to_attribute)
            return true;
    }
}

static hr_paths read_paths(const hr_file_reader *reader, hr_tag *tag, const char *attribute,
                           bool field)
{
    hr_paths paths = {0};
    const char *text = hr_tag_need(tag, attribute);
    for (const char *at = text;; at++) {
        hr_path path = {0};
        at += strspn(at, " ");
        bool sound = read_path(reader, &at, &path) && (field || !path.to_attribute);
        at += strspn(at, " ");
        if (!sound || (*at && *at != '|'))
            hr_tag_damaged(tag, "%s=\"%.80s\" is not such a path", attribute, text);
        HR_PUSH(reader->pool, &paths, path);
        if (!*at)
            return paths;
    }
}

static void read_path_key(hr_file_reader *reader, hr_tag *tag)
{
    hr_model *model = reader->model;
    hr_path_key key = {.kind = (hr_path_key_kind)hr_tag_word(tag, "kind", hr_path_key_words)};
    key.about = hr_file_read_annotation(tag);
    key.selector = read_paths(reader, tag, "selector", false);
    HR_EACH_TAG (child, tag) {
        if (hr_tag_take(child, "field")) {
            hr_tag_check_leaf(child);
            HR_PUSH(reader->pool, &key.fields, read_paths(reader, child, "path", true));
        }
    }
    hr_tag_check_leaf(tag);
    if (!key.fields.count)
        hr_tag_damaged(tag, "<path-key> has no field");
    hr_file_define(reader, tag)->index = model->path_keys.count;
    HR_PUSH(model->pool, &model->path_keys, hr_path_key_copy(model->pool, &key));
}

void hr_file_read_path_keys(hr_file_reader *reader, hr_tag *root)
{
    HR_EACH_TAG (tag, root)
        if (hr_tag_take(tag, "path-key"))
            read_path_key(reader, tag);
    hr_path_key *keys = reader->model->path_keys.at;
    size_t count = 0;
    HR_EACH_TAG (tag, root) {
        hr_path_key *key = hr_tag_is(tag, "path-key") ? &keys[count++] : NULL;
        if (!key || key->kind != HR_PATH_KEYREF)
            continue;
        key->refers = hr_file_look_up(reader, tag, "refers", "path-key", false)->index;
        if (keys[key->refers].kind == HR_PATH_KEYREF ||
            keys[key->refers].fields.count != key->fields.count)
            hr_tag_damaged(tag, "a keyref must refer to a key with as many fields");
    }
}

static void write_fields(hr_file_writer *writer, const char *element, const hr_fields *fields)
{
    HR_EACH (i, fields) {
        hr_print_open(&writer->xml, element);
        hr_file_write_name(writer, "parent", fields->at[i].parent, writer->uri);
        hr_file_write_name(writer, "element", fields->at[i].element, writer->uri);
        hr_file_write_name(writer, "attribute", fields->at[i].attribute, "");
        hr_file_write_flag(writer, "list", fields->at[i].list);
        hr_print_attribute(&writer->xml, "type", fields->at[i].type);
        hr_print_close(&writer->xml);
    }
}

static void write_key(hr_file_writer *writer, const hr_key *key)
{
    hr_print_open(&writer->xml, "key");
    hr_print_attribute(&writer->xml, "scope", hr_scope_words[key->scope]);
    hr_file_write_name(writer, "within", key->within, writer->uri);
    hr_file_write_flag(writer, "unique", key->unique);
    hr_file_write_flag(writer, "collapse", key->collapse);
    hr_file_write_flag(writer, "declared-first", key->declared_first);
    write_fields(writer, "field", &key->fields);
    write_fields(writer, "reference", &key->references);
    write_fields(writer, "unchecked", &key->unchecked);
    hr_print_close(&writer->xml);
}

static void write_path_key(hr_file_writer *writer, size_t index)
{
    const hr_path_key *key = &writer->model->path_keys.at[index];
    hr_printer *xml = &writer->xml;
    hr_print_open(xml, "path-key");
    hr_print_attribute(xml, "id", writer->key_ids[index]);
    hr_print_attribute(xml, "kind", hr_path_key_words[key->kind]);
    hr_print_attribute(xml, "refers",
                       key->kind == HR_PATH_KEYREF ? writer->key_ids[key->refers] : NULL);
    hr_print_attribute(xml, "selector", hr_paths_string(writer->pool, &key->selector, writer->uri));
    hr_file_write_annotation(writer, &key->about);
    HR_EACH (i, &key->fields)
        hr_print_empty(xml, "field", "path",
                       hr_paths_string(writer->pool, &key->fields.at[i], writer->uri));
    hr_print_close(xml);
}

void hr_file_write_keys(hr_file_writer *writer)
{
    HR_EACH (i, &writer->model->keys)
        write_key(writer, &writer->model->keys.at[i]);
    HR_EACH (i, &writer->model->path_keys)
        write_path_key(writer, i);
}
