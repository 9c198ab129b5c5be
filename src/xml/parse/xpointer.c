/* SPDX-License-Identifier: MIT */
/* A path is run as a nondeterministic automaton, with a set of steps for each open element. */
#include "xml/parse/xpointer.h"

#include <stdlib.h>
#include <string.h>

struct pointer_reader {
    hr_xml_parser *parser;
    hr_pool *pool;
    const char *whole, *at;
    hr_strings prefixes, uris; /* from xmlns() parts */
};

static _Noreturn void refuse_pointer(const struct pointer_reader *reader)
{
    hr_xml_fail(reader->parser, HR_ERR_LIMIT, reader->parser->mark,
                "cannot follow the xpointer \"%.300s\"; use an ID, element(), or xpointer() with a "
                "path of at most %d steps such as //part[@id='a']/*[2]",
                reader->whole, HR_MAX_POINTER_STEPS);
}

static bool take_pointer_word(struct pointer_reader *reader, const char *word)
{
    reader->at += strspn(reader->at, " ");
    bool found = strncmp(reader->at, word, strlen(word)) == 0;
    reader->at += found ? strlen(word) : 0;
    return found;
}

static void need_pointer_word(struct pointer_reader *reader, const char *word)
{
    if (!take_pointer_word(reader, word))
        refuse_pointer(reader);
}

static const char *take_pointer_text(struct pointer_reader *reader, const char *end)
{
    if (!end || end == reader->at)
        refuse_pointer(reader);
    const char *text = hr_strndup(reader->pool, reader->at, (size_t)(end - reader->at));
    reader->at = end;
    return text;
}

static const char *take_pointer_name(struct pointer_reader *reader)
{
    reader->at += strspn(reader->at, " ");
    return take_pointer_text(reader, hr_xml_name_end(reader->at));
}

static const char *take_pointer_string(struct pointer_reader *reader)
{
    const char *quote = take_pointer_word(reader, "'") ? "'" : "\"";
    if (*quote == '"')
        need_pointer_word(reader, quote);
    const char *text = take_pointer_text(reader, strchr(reader->at, *quote));
    reader->at++;
    return text;
}

static size_t take_pointer_number(struct pointer_reader *reader)
{
    const char *end = reader->at + strspn(reader->at, "0123456789");
    size_t number = strtoul(take_pointer_text(reader, end), NULL, 10);
    if (!number)
        refuse_pointer(reader);
    return number;
}

static hr_pointer_step *add_pointer_step(struct pointer_reader *reader, hr_pointer *pointer)
{
    if (pointer->count == HR_MAX_POINTER_STEPS)
        refuse_pointer(reader);
    return &pointer->steps[pointer->count++];
}

static void add_id_step(struct pointer_reader *reader, hr_pointer *pointer, const char *id)
{
    *add_pointer_step(reader, pointer) = (hr_pointer_step){.descends = true, .value = id};
}

static void read_name_test(struct pointer_reader *reader, hr_pointer_step *step)
{
    if (take_pointer_word(reader, "*"))
        return;
    const char *name = take_pointer_name(reader), *colon = strchr(name, ':');
    step->local = colon ? colon + 1 : name;
    step->uri = colon ? NULL : "";
    HR_EACH (i, &reader->prefixes)
        if (colon && strlen(reader->prefixes.at[i]) == (size_t)(colon - name) &&
            strncmp(reader->prefixes.at[i], name, (size_t)(colon - name)) == 0)
            step->uri = reader->uris.at[i];
    if (!step->uri)
        refuse_pointer(reader);
    if (!*step->local && take_pointer_word(reader, "*"))
        step->local = NULL;
}

static void read_pointer_path(struct pointer_reader *reader, hr_pointer *pointer)
{
    if (take_pointer_word(reader, "id(")) {
        add_id_step(reader, pointer, take_pointer_string(reader));
        need_pointer_word(reader, ")");
    }
    while (take_pointer_word(reader, "/")) {
        if (pointer->count && (pointer->takes_content = take_pointer_word(reader, "node()")))
            return;
        hr_pointer_step *step = add_pointer_step(reader, pointer);
        step->descends = take_pointer_word(reader, "/");
        read_name_test(reader, step);
        if (take_pointer_word(reader, "[@")) {
            step->attribute = take_pointer_name(reader);
            need_pointer_word(reader, "=");
            step->value = take_pointer_string(reader);
            need_pointer_word(reader, "]");
        }
        if (take_pointer_word(reader, "[")) {
            step->position = take_pointer_number(reader);
            need_pointer_word(reader, "]");
        }
    }
}

static void read_child_sequence(struct pointer_reader *reader, hr_pointer *pointer)
{
    pointer->takes_first = true;
    if (*reader->at != '/')
        add_id_step(reader, pointer, take_pointer_name(reader));
    while (take_pointer_word(reader, "/"))
        add_pointer_step(reader, pointer)->position = take_pointer_number(reader);
}

hr_pointers hr_pointers_parse(hr_xml_parser *parser, hr_pool *pool, const char *text)
{
    struct pointer_reader reader = {.parser = parser, .pool = pool, .whole = text, .at = text};
    hr_pointers parts = {0};
    do {
        if (take_pointer_word(&reader, "xmlns(")) {
            HR_PUSH(pool, &reader.prefixes, take_pointer_name(&reader));
            need_pointer_word(&reader, "=");
            reader.at += strspn(reader.at, " ");
            HR_PUSH(pool, &reader.uris, take_pointer_text(&reader, strchr(reader.at, ')')));
            reader.at++;
            continue;
        }
        hr_pointer *pointer = HR_NEW(pool, hr_pointer);
        pointer->pool = pool;
        bool is_shorthand = !*hr_xml_name_end(text);
        if (is_shorthand || take_pointer_word(&reader, "element("))
            read_child_sequence(&reader, pointer);
        else if (take_pointer_word(&reader, "xpointer(") || take_pointer_word(&reader, "xpath1("))
            read_pointer_path(&reader, pointer);
        if (!pointer->count || (!is_shorthand && !take_pointer_word(&reader, ")")))
            refuse_pointer(&reader);
        HR_PUSH(pool, &pointer->levels, (hr_pointer_level){.steps = 1});
        HR_PUSH(pool, &parts, pointer);
    } while (reader.at[strspn(reader.at, " ")]);
    return parts;
}

const hr_xml_attribute *hr_xml_written_attribute(const hr_xml_parser *parser, const char *name)
{
    HR_EACH (i, &parser->tag)
        if (strcmp(parser->written[i]->bytes, name) == 0)
            return &parser->tag.at[i];
    return NULL;
}

bool hr_xml_element_is(const hr_xml_parser *parser, const char *uri, const char *local)
{
    const hr_written_name *name = parser->open.at[parser->open.count - 1].name;
    const hr_written_name *bound = name->prefix ? name->prefix->bound : NULL;
    return (!local || (name->local && strcmp(name->local->bytes, local) == 0)) &&
           (!uri || (bound && strcmp(bound->bytes, uri) == 0));
}

/* With no `name`, any ID. The DTD that would say which attributes those are is seldom read, so the
 * usual names count too. */
static bool has_written_value(const hr_xml_parser *parser, const char *name, const char *value)
{
    HR_EACH (i, &parser->tag) {
        const hr_xml_attribute *attribute = &parser->tag.at[i];
        const hr_written_name *written = parser->written[i];
        bool named = name ? strcmp(written->bytes, name) == 0
                          : written->id_in == parser->tags || strcmp(written->bytes, "id") == 0 ||
                                strcmp(written->bytes, "xml:id") == 0;
        if (named && attribute->length == strlen(value) &&
            memcmp(attribute->value, value, attribute->length) == 0)
            return true;
    }
    return false;
}

static bool passes_step(const hr_xml_parser *parser, const hr_pointer_step *step)
{
    return hr_xml_element_is(parser, step->uri, step->local) &&
           (!step->value || has_written_value(parser, step->attribute, step->value));
}

bool hr_pointer_start(hr_pointer *pointer, const hr_xml_parser *parser)
{
    hr_pointer_level *parent = &pointer->levels.at[pointer->levels.count - 1];
    unsigned steps = 0;
    for (size_t i = 0; i < pointer->count; i++) {
        const hr_pointer_step *step = &pointer->steps[i];
        if (!(parent->steps >> i & 1))
            continue;
        steps |= (unsigned)step->descends << i;
        if (passes_step(parser, step) && (++parent->passed[i] == step->position || !step->position))
            steps |= 2U << i;
    }
    HR_PUSH(pointer->pool, &pointer->levels, (hr_pointer_level){.steps = steps});
    if (!(steps >> pointer->count) || (pointer->found && pointer->takes_first))
        return pointer->depth != 0;
    if (pointer->depth)
        hr_xml_fail(parser, HR_ERR_LIMIT, parser->mark,
                    "an xpointer selects both this element and one around it, which cannot be "
                    "followed in one pass");
    pointer->found = true;
    pointer->depth = pointer->levels.count;
    return !pointer->takes_content;
}

bool hr_pointer_end(hr_pointer *pointer)
{
    if (pointer->levels.count-- != pointer->depth)
        return pointer->depth != 0;
    pointer->depth = 0;
    return !pointer->takes_content;
}
