/* SPDX-License-Identifier: MIT */
/* Patterns (4, 6.2). A model's content is RELAX NG's, so most of them carry over as they are. */
#include "grammars.h"

#include <string.h>

/* An element's content waits its turn, so that recursion stays within one element. */
typedef struct unread {
    xmlNode *content;
    scope *within;
    term_list elements;
} unread;

typedef struct pattern_reader {
    reading *out;
    arena *memory;
    LIST(unread) pending;
    xmlHashTable *external; /* the patterns of the files that <externalRef> has named */
} pattern_reader;

static term *read_pattern(pattern_reader *self, xmlNode *node, scope *within);

/* The values among the alternatives become one class. */
static term *choose(pattern_reader *self, const term_list *parts)
{
    term_list data = {0}, rest = {0};
    for (size_t i = 0; i < parts->count; i++)
        APPEND(self->memory, parts->at[i]->kind == TERM_DATA ? &data : &rest, parts->at[i]);
    if (data.count < 2)
        return term_join(self->out, TERM_CHOICE, parts);
    APPEND(self->memory, &rest, term_data(self->out, relaxng_union(self->out, &data)));
    return term_join(self->out, TERM_CHOICE, &rest);
}

static term *combine(pattern_reader *self, term_kind kind, const term_list *parts)
{
    return kind == TERM_CHOICE ? choose(self, parts) : term_join(self->out, kind, parts);
}

static term *read_siblings(pattern_reader *self, xmlNode *first, scope *within, term_kind kind)
{
    term_list parts = {0};
    for (xmlNode *node = first; node; node = markup_next(node)) {
        term *part = read_pattern(self, node, within);
        APPEND(self->memory, &parts, part);
    }
    return combine(self, kind, &parts);
}

/* A definition's name goes to its element or its value class, if that is all that it has. */
static term *name_after(pattern_reader *self, term *body, xmlNode *define)
{
    annotation about = relaxng_about(self->out, define);
    xmlNode *first = markup_first(define);
    about.label = markup_token(self->memory, define, "name");
    if (body->kind == TERM_ELEMENT && first && markup_is(first, "element") && !markup_next(first) &&
        !body->rule->head.about.label) {
        annotation *own = &body->rule->head.about;
        own->label = about.label;
        own->documentation = own->documentation ? own->documentation : about.documentation;
        return body;
    }
    if (!about.label)
        return body;
    if (body->kind != TERM_DATA)
        return term_group(self->out, body, about);
    value_class *named = value_copy(self->memory, body->value);
    named->head.about = about;
    return term_data(self->out, named);
}

static term *read_definition(pattern_reader *self, const char *name, scope *within)
{
    definition *entry = within && name ? table_get(within->definitions, name, NULL, NULL) : NULL;
    if (!entry)
        return self->out->nothing;
    if (!entry->read) {
        entry->read = self->out->nothing;
        term_list parts = {0};
        for (size_t i = 0; i < entry->parts.count; i++) {
            term *part =
                read_siblings(self, markup_first(entry->parts.at[i]), within, TERM_SEQUENCE);
            APPEND(self->memory, &parts, part);
        }
        term *body = combine(self, entry->interleaved ? TERM_INTERLEAVE : TERM_CHOICE, &parts);
        entry->read = name_after(self, body, entry->parts.at[0]);
    }
    return entry->read;
}

static term *read_external(pattern_reader *self, xmlNode *node, scope *within)
{
    arena *memory = self->memory;
    const char *uri = markup_locate(memory, node, markup_token(memory, node, "href"));
    const char *inherited = relaxng_namespace(memory, node);
    const char *place = arena_format(memory, "%p", (void *)within);
    term *read = uri ? table_get(self->external, uri, inherited, place) : self->out->nothing;
    if (!read) {
        xmlNode *root = relaxng_load(self->out, node);
        read = root ? read_pattern(self, root, within) : self->out->nothing;
        if (!table_get(self->external, uri, inherited, place))
            table_put(memory, self->external, uri, inherited, place, read);
    }
    return read;
}

static term *read_element(pattern_reader *self, xmlNode *node, scope *within)
{
    unread later = {.within = within};
    name_sets names = relaxng_names(self->memory, node, &later.content);
    annotation about = relaxng_about(self->out, node);
    for (size_t i = 0; i < names.count; i++) {
        rule *element = NEW(self->memory, rule);
        element->names = names.at[i];
        element->head.about = about;
        APPEND(self->memory, &later.elements, term_element(self->out, element));
    }
    APPEND(self->memory, &self->pending, later);
    return term_join(self->out, TERM_CHOICE, &later.elements);
}

static term *read_attribute(pattern_reader *self, xmlNode *node, scope *within)
{
    reading *out = self->out;
    xmlNode *content;
    name_sets names = relaxng_names(self->memory, node, &content);
    term *inside = content ? read_siblings(self, content, within, TERM_SEQUENCE) : out->text;
    value_class *value = relaxng_strings_of(out, inside);
    xmlChar *given = xmlGetNsProp(node, BAD_CAST "defaultValue", BAD_CAST ANNOTATIONS_URI);
    const char *default_value = given ? arena_own(self->memory, given, xmlFree) : NULL;
    term_list each = {0};
    for (size_t i = 0; value->forms.count && i < names.count; i++) {
        term *attribute = term_attribute(out, names.at[i], value);
        attribute->default_value = default_value;
        attribute->head.about.documentation = relaxng_about(out, node).documentation;
        APPEND(self->memory, &each, attribute);
    }
    return term_join(out, TERM_CHOICE, &each);
}

static term *as_data(pattern_reader *self, value_class *value)
{
    return value->forms.count ? term_data(self->out, value) : self->out->nothing;
}

static term *read_data(pattern_reader *self, xmlNode *node, scope *within)
{
    xmlNode *first = markup_first(markup_child(node, "except"));
    term *except = first ? read_siblings(self, first, within, TERM_CHOICE) : NULL;
    return as_data(
        self, relaxng_data(self->out, node, except ? relaxng_strings_of(self->out, except) : NULL));
}

/* The place of a pattern, under the nearest name around it. */
static annotation place_of(pattern_reader *self, xmlNode *node)
{
    annotation place = relaxng_about(self->out, node);
    for (; !place.label && node->type == XML_ELEMENT_NODE; node = node->parent)
        place.label = markup_token(self->memory, node, "name");
    return place;
}

static term *read_compound(pattern_reader *self, xmlNode *node, scope *within)
{
    reading *out = self->out;
    term_kind kind = markup_is(node, "choice")       ? TERM_CHOICE
                     : markup_is(node, "interleave") ? TERM_INTERLEAVE
                                                     : TERM_SEQUENCE;
    term *inner = read_siblings(self, markup_first(node), within, kind);
    if (markup_is(node, "optional"))
        return term_repeat(out, inner, 0, 1);
    if (markup_is(node, "zeroOrMore") || markup_is(node, "oneOrMore"))
        return term_repeat(out, inner, markup_is(node, "oneOrMore"), NO_LIMIT);
    if (markup_is(node, "mixed"))
        return term_pair(out, TERM_INTERLEAVE, out->text, inner);
    if (markup_is(node, "list"))
        return as_data(self, relaxng_list(out, inner, place_of(self, node)));
    if (kind == TERM_SEQUENCE && !markup_is(node, "group") && !markup_is(node, "empty"))
        reading_approximate(out, &out->head, place_of(self, node),
                            arena_format(self->memory, "<%s> is read as a group", node->name));
    return inner;
}

static term *read_by_kind(pattern_reader *self, xmlNode *node, scope *within)
{
    if (markup_is(node, "element"))
        return read_element(self, node, within);
    if (markup_is(node, "attribute"))
        return read_attribute(self, node, within);
    if (markup_is(node, "ref") || markup_is(node, "parentRef"))
        return read_definition(self, markup_token(self->memory, node, "name"),
                               markup_is(node, "ref") || !within ? within : within->outer);
    if (markup_is(node, "grammar"))
        return read_definition(self, "", relaxng_scope(self->out, node, within));
    if (markup_is(node, "externalRef"))
        return read_external(self, node, within);
    if (markup_is(node, "data"))
        return read_data(self, node, within);
    if (markup_is(node, "value"))
        return as_data(self, relaxng_value(self->out, node));
    if (markup_is(node, "text"))
        return self->out->text;
    return markup_is(node, "notAllowed") ? self->out->nothing : read_compound(self, node, within);
}

static term *read_pattern(pattern_reader *self, xmlNode *node, scope *within)
{
    if (!reading_enter(self->out))
        return self->out->nothing;
    term *read = read_by_kind(self, node, within);
    reading_leave(self->out);
    return read;
}

void relaxng_read(reading *into)
{
    pattern_reader self = {
        .out = into, .memory = into->memory, .external = own_table(into->memory)};
    xmlNode *root = relaxng_load(into, NULL);
    if (!root)
        return;
    if (markup_is(root, "grammar"))
        into->head.about = relaxng_about(into, root);
    into->start = read_pattern(&self, root, NULL);
    for (size_t next = 0; next < self.pending.count; next++) {
        unread turn = self.pending.at[next];
        term *content = read_siblings(&self, turn.content, turn.within, TERM_SEQUENCE);
        for (size_t i = 0; i < turn.elements.count; i++)
            turn.elements.at[i]->rule->content = content;
    }
}
