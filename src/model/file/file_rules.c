/* SPDX-License-Identifier: MIT */
/* The start, rules, types, dispatches and groups of a model file. */
#include "model/file/file_parts.h"
#include "model/types.h"

#include <string.h>

static unsigned read_refusals(hr_tag *tag)
{
    unsigned refuses = 0;
    for (const char *at = hr_tag_get(tag, "refuses"); at && *(at += strspn(at, " "));) {
        size_t length = strcspn(at, " ");
        unsigned bit = 0;
        while (hr_refusal_words[bit] &&
               (strncmp(hr_refusal_words[bit], at, length) != 0 || hr_refusal_words[bit][length]))
            bit++;
        if (!hr_refusal_words[bit])
            hr_tag_damaged(tag, "a rule cannot refuse \"%.80s\"", at);
        refuses |= 1U << bit;
        at += length;
    }
    return refuses;
}

void hr_file_declare_rule(hr_file_reader *reader, hr_tag *tag)
{
    hr_name_class names = hr_file_read_names(reader, tag, reader->uri);
    size_t index = hr_model_add_rule(reader->model, &names);
    hr_file_define(reader, tag)->index = index;
}

void hr_file_declare_type(hr_file_reader *reader, hr_tag *tag)
{
    hr_annotation about = hr_file_read_annotation(tag);
    hr_type *type = hr_model_add_type(reader->model,
                                      hr_file_read_name(reader, tag, "name", reader->uri), &about);
    type->refuses = read_refusals(tag);
    type->extends = hr_tag_flag(tag, "extends");
    type->abstract = hr_tag_flag(tag, "abstract");
    hr_file_define(reader, tag)->index = type->index;
}

static const hr_type *read_type_id(const hr_file_reader *reader, hr_tag *tag, const char *attribute,
                                   bool optional)
{
    const hr_file_id *id = hr_file_look_up(reader, tag, attribute, "type", optional);
    return id ? reader->model->types.at[id->index] : NULL;
}

static void read_group(hr_file_reader *reader, hr_tag *tag)
{
    hr_model *model = reader->model;
    hr_annotation about = hr_file_read_annotation(tag);
    hr_sized_pattern content = hr_file_read_content(reader, tag);
    hr_file_define(reader, tag)->group = content;
    if (about.label)
        HR_PUSH(model->pool, &model->groups,
                (hr_group){hr_annotation_copy(model->pool, &about), content.pattern});
}

/* Returns the nodes of its content. */
static size_t read_type(hr_file_reader *reader, hr_tag *tag, hr_type *type)
{
    const hr_type *base = read_type_id(reader, tag, "base", true);
    for (const hr_type *above = base; above; above = above->base) {
        if (above == type)
            hr_tag_damaged(tag, "the type is derived from itself");
        hr_file_charge(reader, tag, 1);
    }
    hr_sized_pattern content = hr_file_read_content(reader, tag);
    type->base = base;
    type->content = content.pattern;
    return content.nodes;
}

static void read_dispatch(hr_file_reader *reader, hr_tag *tag, const size_t *type_nodes)
{
    hr_type_list cases = {0};
    HR_EACH_TAG (child, tag) {
        if (!hr_tag_is(child, "case"))
            hr_tag_unexpected(child);
        hr_tag_check_leaf(child);
        const hr_type *type = read_type_id(reader, child, "type", false);
        if (!type->name || type->abstract)
            hr_tag_damaged(child, "xsi:type cannot name a type that is abstract or has no name");
        hr_file_charge(reader, child, type_nodes[type->index]);
        HR_PUSH(reader->pool, &cases, type);
    }
    size_t index = hr_model_add_dispatch(reader->model, &cases)->index;
    hr_file_define(reader, tag)->index = index;
}

static void read_enforcement(hr_file_reader *reader, hr_tag *tag, hr_rule *rule)
{
    hr_enforcement enforcement = {
        .assertion = hr_file_look_up(reader, tag, "assertion", "assertion", false)->index,
        .kind = HR_NODE_ELEMENT};
    if (hr_tag_flag(tag, "text"))
        enforcement.kind = HR_NODE_TEXT;
    else if ((enforcement.name = hr_file_read_name(reader, tag, "attribute", "")))
        enforcement.kind = HR_NODE_ATTRIBUTE;
    else
        enforcement.name = hr_file_read_name(reader, tag, "element", reader->uri);
    hr_tag_check_leaf(tag);
    HR_PUSH(reader->model->pool, &rule->enforces, enforcement);
}

static void read_typing(hr_file_reader *reader, hr_tag *tag, size_t rule, const hr_type *type)
{
    const hr_file_id *dispatch = hr_file_look_up(reader, tag, "dispatch", "dispatch", true);
    hr_typing typing = {
        .type = type, .dispatch = dispatch ? reader->model->dispatches.at[dispatch->index] : NULL};
    typing.nillable = hr_tag_flag(tag, "nillable");
    typing.undeclared = hr_tag_flag(tag, "undeclared");
    typing.fixed = hr_tag_flag(tag, "fixed");
    typing.default_value = typing.fixed ? hr_tag_need(tag, "default") : hr_tag_get(tag, "default");
    hr_tag_check_leaf(tag);
    hr_file_charge(reader, tag, typing.dispatch ? typing.dispatch->cases.count : 0);
    hr_model_set_typing(reader->model, rule, &typing);
}

static void read_rule(hr_file_reader *reader, hr_tag *tag, size_t index)
{
    hr_model *model = reader->model;
    hr_rule *rule = &model->rules.at[index];
    hr_annotation about = hr_file_read_annotation(tag);
    rule->about = hr_annotation_copy(model->pool, &about);
    rule->source = (hr_source)hr_tag_word_or_first(tag, "source", hr_source_words);
    rule->support = (hr_support)hr_tag_word_or_first(tag, "support", hr_support_words);
    HR_EACH_TAG (child, tag) {
        if (hr_tag_take(child, "enforces")) {
            read_enforcement(reader, child, rule);
        } else if (hr_tag_take(child, "scope")) {
            hr_tag_check_leaf(child);
            HR_PUSH(model->pool, &rule->path_keys,
                    hr_file_look_up(reader, child, "key", "path-key", false)->index);
        }
    }
    const hr_type *type = read_type_id(reader, tag, "type", true);
    hr_tag *departure = hr_tag_child(tag, "departure");
    hr_tag *override = departure || !type ? departure : hr_tag_child(tag, "narrowed");
    if (type)
        read_typing(reader, tag, index, type);
    else
        rule->content = hr_file_read_content(reader, tag).pattern;
    rule->refuses |= read_refusals(tag);
    if (!override)
        return;
    rule->declared = rule->content;
    rule->departs = departure != NULL;
    rule->content = hr_file_read_content(reader, override).pattern;
}

static void read_start(hr_file_reader *reader, hr_tag *tag)
{
    const hr_pattern *start = hr_file_read_content(reader, tag).pattern;
    bool sound = start->kind == HR_NOTHING || start->kind == HR_SYMBOL || start->kind == HR_CHOICE;
    HR_EACH (i, start)
        sound &= start->parts[i]->kind == HR_SYMBOL;
    if (!sound)
        hr_tag_damaged(tag, "<start> must hold a choice of elements");
    reader->model->start = start;
}

void hr_file_read_rules(hr_file_reader *reader, hr_tag *root)
{
    size_t *type_nodes = HR_ARRAY(reader->pool, size_t, reader->model->types.count), types = 0,
           rules = 0;
    HR_EACH_TAG (tag, root)
        if (hr_tag_take(tag, "group"))
            read_group(reader, tag);
    HR_EACH_TAG (tag, root) {
        if (hr_tag_is(tag, "type")) {
            type_nodes[types] = read_type(reader, tag, reader->model->types.at[types]);
            types++;
        }
    }
    HR_EACH_TAG (tag, root)
        if (hr_tag_take(tag, "dispatch"))
            read_dispatch(reader, tag, type_nodes);
    hr_tag *start = hr_tag_child(root, "start");
    if (!start)
        hr_tag_damaged(root, "there is no <start>");
    read_start(reader, start);
    HR_EACH_TAG (tag, root)
        if (hr_tag_is(tag, "rule"))
            read_rule(reader, tag, rules++);
}

static void write_refusals(hr_file_writer *writer, unsigned refuses)
{
    hr_text words = {.pool = writer->pool};
    for (unsigned bit = 0; hr_refusal_words[bit]; bit++)
        if (refuses >> bit & 1)
            hr_text_printf(&words, "%s%s", words.length ? " " : "", hr_refusal_words[bit]);
    hr_print_attribute(&writer->xml, "refuses", words.bytes);
}

static const char *type_id(const hr_file_writer *writer, const hr_type *type)
{
    return type ? writer->outline->rule_labels[writer->outline->first_type + type->index] : NULL;
}

/* A dispatch is called after the type of the first rule that has it. */
static void name_dispatches(hr_file_writer *writer)
{
    hr_labels labels = {.pool = writer->pool};
    writer->dispatch_ids = HR_ARRAY(writer->pool, const char *, writer->model->dispatches.count);
    HR_EACH (i, &writer->model->rules) {
        const hr_typing *typing = &writer->model->rules.at[i].typing;
        if (typing->type && typing->dispatch && !writer->dispatch_ids[typing->dispatch->index])
            writer->dispatch_ids[typing->dispatch->index] = hr_label_take(
                &labels, hr_format(writer->pool, "%s.types", type_id(writer, typing->type)));
    }
}

static void write_typing(hr_file_writer *writer, const hr_typing *typing)
{
    hr_print_attribute(&writer->xml, "type", type_id(writer, typing->type));
    hr_print_attribute(&writer->xml, "dispatch",
                       typing->dispatch ? writer->dispatch_ids[typing->dispatch->index] : NULL);
    hr_file_write_flag(writer, "nillable", typing->nillable);
    hr_file_write_flag(writer, "undeclared", typing->undeclared);
    hr_print_attribute(&writer->xml, "default", typing->default_value);
    hr_file_write_flag(writer, "fixed", typing->fixed);
}

static void write_enforcement(hr_file_writer *writer, const hr_enforcement *enforcement)
{
    bool attribute = enforcement->kind == HR_NODE_ATTRIBUTE;
    hr_print_open(&writer->xml, "enforces");
    hr_print_attribute(&writer->xml, "assertion", writer->assertion_ids[enforcement->assertion]);
    hr_file_write_name(writer, attribute ? "attribute" : "element", enforcement->name,
                       attribute ? "" : writer->uri);
    hr_file_write_flag(writer, "text", enforcement->kind == HR_NODE_TEXT);
    hr_print_close(&writer->xml);
}

static void write_rule(hr_file_writer *writer, size_t index)
{
    const hr_rule *rule = &writer->model->rules.at[index];
    const hr_outline *outline = writer->outline;
    hr_printer *xml = &writer->xml;
    hr_print_open(xml, "rule");
    hr_print_attribute(xml, "id", outline->rule_labels[index]);
    hr_file_write_name(writer, "name", rule->names.name, writer->uri);
    if (rule->typing.type)
        write_typing(writer, &rule->typing);
    write_refusals(writer,
                   rule->refuses & ~(rule->typing.type ? hr_typing_refuses(&rule->typing) : 0));
    hr_print_attribute(xml, "source", rule->source ? hr_source_words[rule->source] : NULL);
    hr_print_attribute(xml, "support", rule->support ? hr_support_words[rule->support] : NULL);
    hr_file_write_annotation(writer, &rule->about);
    hr_file_write_wildcard(writer, &rule->names, writer->uri);
    hr_file_write_content(writer, outline->contents[index], false);
    if (outline->overrides[index]) {
        hr_print_open(xml, rule->departs ? "departure" : "narrowed");
        hr_file_write_content(writer, outline->contents[outline->overrides[index]], false);
        hr_print_close(xml);
    }
    HR_EACH (i, &rule->path_keys)
        hr_print_empty(xml, "scope", "key", writer->key_ids[rule->path_keys.at[i]]);
    HR_EACH (i, &rule->enforces)
        write_enforcement(writer, &rule->enforces.at[i]);
    hr_print_close(xml);
}

static void write_type(hr_file_writer *writer, const hr_type *type)
{
    hr_print_open(&writer->xml, "type");
    hr_print_attribute(&writer->xml, "id", type_id(writer, type));
    hr_file_write_name(writer, "name", type->name, writer->uri);
    hr_print_attribute(&writer->xml, "base", type_id(writer, type->base));
    hr_file_write_flag(writer, "extends", type->extends);
    hr_file_write_flag(writer, "abstract", type->abstract);
    write_refusals(writer, type->refuses);
    hr_file_write_annotation(writer, &type->about);
    hr_file_write_content(
        writer, writer->outline->contents[writer->outline->first_type + type->index], false);
    hr_print_close(&writer->xml);
}

static void write_dispatch(hr_file_writer *writer, const hr_dispatch *dispatch)
{
    hr_print_open(&writer->xml, "dispatch");
    hr_print_attribute(&writer->xml, "id", writer->dispatch_ids[dispatch->index]);
    HR_EACH (i, &dispatch->cases)
        hr_print_empty(&writer->xml, "case", "type", type_id(writer, dispatch->cases.at[i]));
    hr_print_close(&writer->xml);
}

static void write_group(hr_file_writer *writer, const char *id, const hr_group *named,
                        const hr_piece *piece)
{
    hr_print_open(&writer->xml, "group");
    hr_print_attribute(&writer->xml, "id", id);
    if (named)
        hr_file_write_annotation(writer, &named->about);
    hr_file_write_content(writer, piece, id == piece->label);
    hr_print_close(&writer->xml);
}

void hr_file_write_rules(hr_file_writer *writer)
{
    const hr_outline *outline = writer->outline;
    const hr_model *model = writer->model;
    name_dispatches(writer);
    hr_print_open(&writer->xml, "start");
    hr_file_write_content(writer, outline->start, false);
    hr_print_close(&writer->xml);
    HR_EACH (i, &model->rules)
        write_rule(writer, i);
    HR_EACH (i, &model->types)
        write_type(writer, model->types.at[i]);
    HR_EACH (i, &model->dispatches)
        if (writer->dispatch_ids[i])
            write_dispatch(writer, model->dispatches.at[i]);
    HR_EACH (i, &outline->groups)
        write_group(writer, outline->groups.at[i]->label, outline->groups.at[i]->named,
                    outline->groups.at[i]);
    /* The schema's other groups are not used as a whole, and are kept for their names. */
    for (size_t i = outline->first_group; i < outline->bodies; i++)
        if (outline->rule_labels[i] != outline->contents[i]->label)
            write_group(writer, outline->rule_labels[i],
                        outline->schema_groups[i - outline->first_group], outline->contents[i]);
}
