/* SPDX-License-Identifier: MIT */
/* Tags and the text between them: the loop in which reading spends its time. The usual cases are
 * handed on where they lie in the window, and everything else is a call. */
#include "xml/parse/scan.h"

#define RARELY(condition) __builtin_expect(!!(condition), 0)

__attribute__((noinline)) static hr_written_name *
find_tag_name(hr_xml_parser *parser, char *at, const char *what, hr_written_name **likely)
{
    hr_written_name *name = hr_familiar_name(&parser->names, at);
    if (name && name->is_simple)
        return *likely = name;
    hr_place place = hr_place_at(&parser->source, at);
    hr_xml_check_end(parser, hr_xml_pass_name(parser, at, what, &name));
    hr_xml_need_qualified(parser, name, place);
    return name;
}

/* A right guess needs no scan and no hash, and the processor need not wait for its length. */
static inline __attribute__((always_inline)) hr_written_name *
take_tag_name(hr_xml_parser *parser, char *at, const char *what, hr_written_name **likely, char end)
{
    hr_written_name *name = *likely;
    if (hr_begins_with_name(at, name) &&
        (at[name->length] == end || at[name->length] == ' ' || at[name->length] == '/'))
        return name;
    return find_tag_name(parser, at, what, likely);
}

void hr_xml_grow_tag(hr_xml_parser *parser)
{
    hr_xml_tag *tag = &parser->tag;
    if (tag->count == HR_MAX_ATTRIBUTES)
        hr_xml_fail(parser, HR_ERR_LIMIT, tag->place,
                    "an element has more attributes than the limit of %d", HR_MAX_ATTRIBUTES);
    size_t capacity = 2 * tag->count + 4;
    capacity = capacity < HR_MAX_ATTRIBUTES ? capacity : HR_MAX_ATTRIBUTES;
    hr_xml_attribute *attributes = HR_ARRAY(parser->pool, hr_xml_attribute, capacity);
    hr_written_name **names = HR_ARRAY(parser->pool, hr_written_name *, capacity);
    HR_EACH (i, tag) {
        attributes[i] = tag->at[i];
        names[i] = parser->written[i];
    }
    tag->at = attributes;
    parser->written = names;
    parser->tag_capacity = capacity;
}

/* From the end of an attribute's name to its opening quote. */
__attribute__((noinline)) static char *pass_equals(hr_xml_parser *parser, char *at)
{
    at = hr_pass_spaces(&parser->source, at);
    if (*at != '=')
        hr_xml_expected(parser, at, "\"=\" and a value after the attribute's name");
    at = hr_pass_spaces(&parser->source, at + 1);
    if (*at != '"' && *at != '\'')
        hr_xml_expected(parser, at, "a value in quotes");
    return at;
}

/* Clears `plain` if the tag needs hr_xml_complete_tag. */
static inline __attribute__((always_inline)) char *
pass_attribute(hr_xml_parser *parser, char *at, hr_written_name **previous, bool *plain)
{
    hr_place place = hr_place_at(&parser->source, at);
    hr_written_name *name = *previous = take_tag_name(parser, at, "an attribute, \">\" or \"/>\"",
                                                      &(*previous)->next_attribute, '=');
    at += name->length;
    if (RARELY(parser->tag.count == parser->tag_capacity))
        hr_xml_grow_tag(parser);
    char *quote = at + 1, *end;
    if (RARELY(*at != '=' || *quote != '"')) {
        quote = pass_equals(parser, at);
        end = hr_pass_plain(quote + 1, *quote);
    } else {
        end = hr_pass_plain(quote + 1, '"');
    }
    hr_xml_attribute attribute = {name->as_attribute, quote + 1, (size_t)(end - quote - 1), place};
    if (RARELY(*end != *quote)) {
        size_t before = parser->values_length;
        end = hr_xml_rewrite_value(parser, quote + 1, *quote);
        attribute.value = NULL;
        attribute.length = parser->values_length - before;
        *plain = false;
    }
    if (RARELY(name->tag == parser->tags)) {
        parser->repeat = parser->repeat ? parser->repeat : parser->tag.count;
        *plain = false;
    }
    name->tag = parser->tags;
    *plain &= attribute.name != NULL;
    parser->written[parser->tag.count] = name;
    parser->tag.at[parser->tag.count++] = attribute;
    return end + 1;
}

__attribute__((noinline)) static void grow_open_tags(hr_xml_parser *parser)
{
    size_t depth = parser->open.count;
    if (depth == HR_MAX_DEPTH)
        hr_xml_fail(parser, HR_ERR_LIMIT, parser->mark,
                    "elements are nested deeper than the limit of %d", HR_MAX_DEPTH);
    HR_PUSH(parser->pool, &parser->open, (hr_open_tag){0});
    parser->open.count = depth;
    if (parser->open.capacity > HR_MAX_DEPTH)
        parser->open.capacity = HR_MAX_DEPTH;
}

/* From after the "<" to the ">" or "/>". */
static inline __attribute__((always_inline)) char *pass_start_tag(hr_xml_parser *parser, char *at,
                                                                  hr_written_name **likely)
{
    hr_xml_tag *tag = &parser->tag;
    hr_written_name *name =
        take_tag_name(parser, at, "a name after \"<\", which in text is written &lt;", likely, '>');
    hr_written_name *previous = name;
    at += name->length;
    tag->place = parser->mark;
    tag->count = 0;
    parser->tags++;
    bool plain = !parser->lists || name->unlisted == parser->lists;
    while (*at != '>') {
        char *next =
            *at == ' ' && !hr_is_space_byte(at[1]) ? at + 1 : hr_pass_spaces(&parser->source, at);
        if (*next == '>' || (*next == '/' && next[1] == '>')) {
            at = next;
            break;
        }
        if (RARELY(next == at || *next == '/'))
            hr_xml_expected(parser, next + (*next == '/'),
                            *next == '/' ? "\">\" after \"/\"" : "white space, \">\" or \"/>\"");
        at = pass_attribute(parser, next, &previous, &plain);
    }
    if (RARELY(parser->open.count == parser->open.capacity))
        grow_open_tags(parser);
    parser->open.at[parser->open.count++] =
        (hr_open_tag){name, tag->place.line, (uint32_t)parser->bindings.count};
    if (RARELY(!plain))
        hr_xml_complete_tag(parser, name);
    if (RARELY(name->expanded_in != name->scope->bound))
        hr_xml_expand_name(parser, name, tag->place);
    tag->name = &name->expanded->public;
    return at;
}

static unsigned long line_of_open_tag(const hr_xml_parser *parser)
{
    hr_place place = {parser->open.at[parser->open.count - 1].line, 1};
    hr_xml_locate_place(parser, &place);
    return place.line;
}

__attribute__((noinline)) static char *pass_odd_end_tag(hr_xml_parser *parser, char *at)
{
    hr_written_name *found;
    at = hr_xml_pass_name(parser, at, "a name after \"</\"", &found);
    at = hr_pass_spaces(&parser->source, at);
    if (*at != '>')
        hr_xml_expected(parser, at, "\">\"");
    if (parser->open.count == parser->source.floor)
        HR_MALFORMED(parser, parser->mark,
                     "</%.200s> ends an element that began outside the entity", found->bytes);
    const hr_written_name *name = parser->open.at[parser->open.count - 1].name;
    if (found != name)
        HR_MALFORMED(parser, parser->mark,
                     "found </%.200s>, but <%.200s> from line %lu is still open", found->bytes,
                     name->bytes, line_of_open_tag(parser));
    return at;
}

/* From after the "</" to the ">". */
static inline char *pass_end_tag(hr_xml_parser *parser, char *at)
{
    if (RARELY(parser->open.count == parser->source.floor))
        return pass_odd_end_tag(parser, at);
    const hr_written_name *name = parser->open.at[parser->open.count - 1].name;
    if (RARELY(!hr_begins_with_name(at, name) || at[name->length] != '>'))
        return pass_odd_end_tag(parser, at);
    parser->source.column_zero += name->extra_bytes;
    return at + name->length;
}

/* Passes whatever comes before the next tag, whose text joins the run, and brings that tag into the
 * window. Returns NULL at the end of an entity. */
__attribute__((noinline)) static char *pass_to_tag(hr_xml_parser *parser, char *at)
{
    hr_xml_source *source = &parser->source;
    for (;;) {
        at = hr_xml_scan_text(parser, &parser->run, at, '<', '&', ']');
        parser->mark = hr_place_at(source, at);
        if (*at == '&') {
            at = hr_xml_reference(parser, at);
        } else if (*at == '<') {
            at = hr_xml_look_ahead(parser, at, 2);
            if (at[1] != '!' && at[1] != '?')
                return at < source->last_open ? at : hr_xml_need_tag(parser, at);
            at = hr_xml_markup(parser, at, true);
        } else if (*at == ']') {
            at = hr_xml_look_ahead(parser, at, 3);
            if (at[1] == ']' && at[2] == '>')
                HR_MALFORMED(parser, parser->mark,
                             "text must not hold \"]]>\"; write it as ]]&gt;");
            hr_text_run_add(&parser->run,
                            &(hr_xml_text){.bytes = at++, .length = 1, .place = parser->mark});
        } else if (!source->ended) {
            at = hr_xml_refill(parser, at);
        } else {
            break;
        }
    }
    hr_xml_check_end(parser, at);
    if (parser->open.count > source->floor)
        HR_MALFORMED(parser, parser->mark, "the %s ends while <%.200s> from line %lu is still open",
                     source->entity ? "text" : "file",
                     parser->open.at[parser->open.count - 1].name->bytes, line_of_open_tag(parser));
    return NULL;
}

/* Passes text that needs no rewriting, and describes it. */
static inline __attribute__((always_inline)) char *pass_simple_text(hr_xml_source *source, char *at,
                                                                    hr_xml_text *text)
{
    text->bytes = at;
    at = hr_pass_spaces(source, at);
    text->blank = true;
    if (*at != '<') {
        char *solid = at;
        text->place = hr_place_at(source, solid);
        if (*(at = hr_pass_plain(solid, ']')) != '<')
            at = hr_xml_scan(source, at, '<', '&', ']');
        text->blank = at == solid;
    }
    text->length = (size_t)(at - text->bytes);
    return at;
}

/* From the ">" or "/>" of a start tag. Returns the element's end if the handler takes it whole. */
static inline __attribute__((always_inline)) char *offer_leaf(hr_xml_parser *parser,
                                                              const hr_xml_text *before, char *at)
{
    char *text = at + 1, *stop = text, *end = text + 1;
    const hr_written_name *name = parser->open.at[parser->open.count - 1].name;
    if (*at == '>') {
        if (*text <= ' ' || *(stop = hr_pass_plain(text, ']')) != '<' || stop[1] != '/' ||
            !hr_begins_with_name(stop + 2, name) || stop[2 + name->length] != '>' ||
            name->extra_bytes)
            return NULL;
        end = stop + 3 + name->length;
    }
    return parser->handler.leaf && parser->handler.leaf(parser->user, before, &parser->tag, text,
                                                        (size_t)(stop - text))
               ? end
               : NULL;
}

char *hr_xml_content(hr_xml_parser *parser, char *at)
{
    static const hr_xml_text no_text = {.bytes = "", .blank = true};
    hr_xml_source *source = &parser->source;
    const size_t last_depth = source->is_document ? source->floor : SIZE_MAX;
    hr_xml_text simple = no_text;
    hr_written_name **likely = &parser->names.root;
    for (;;) {
        const hr_xml_text *before = &simple;
        at = pass_simple_text(source, at, &simple);
        if (RARELY(*at != '<' || at >= source->last_open || at[1] == '!' || at[1] == '?' ||
                   parser->run.used)) {
            hr_text_run_add(&parser->run, &simple);
            if (!(at = pass_to_tag(parser, at)))
                return NULL;
            before = &parser->run.text;
        }
        parser->mark = hr_place_at(source, at);
        /* For as long as the event lasts, the NUL that ends the text stands in place of the "<". */
        char *open = at, *after;
        bool ends = at[1] == '/';
        at = ends ? pass_end_tag(parser, at + 2) : pass_start_tag(parser, at + 1, likely);
        *open = '\0';
        if (ends) {
            parser->handler.end(parser->user, before);
        } else if ((after = offer_leaf(parser, before, at))) {
            ends = true;
            at = after - 1;
        } else {
            parser->handler.start(parser->user, before, &parser->tag);
            if ((ends = *at == '/')) {
                parser->handler.end(parser->user, &no_text);
                at++;
            }
        }
        *open = '<';
        at++;
        if (RARELY(before != &simple))
            hr_text_run_restart(&parser->run);
        const hr_open_tag *innermost = &parser->open.at[parser->open.count - 1];
        likely = ends ? &innermost->name->next_sibling : &innermost->name->first_child;
        if (!ends)
            continue;
        size_t bindings = innermost->bindings;
        parser->open.count--;
        if (RARELY(bindings != parser->bindings.count))
            hr_xml_unbind(parser, bindings);
        if (parser->open.count == last_depth)
            return at;
    }
}
