/* SPDX-License-Identifier: MIT */
/* RELAX NG's patterns, grammars and files. */
#include "read.h"

#include <string.h>

/* The definitions of one <grammar>. */
typedef struct scope {
    struct scope *outer;
    xmlHashTable *definitions; /* by name; the start's is "" */
} scope;

typedef struct definition {
    LIST(xmlNode *) parts;
    bool interleaved;
    pattern *read;
} definition;

/* The <include> elements being read, whose own definitions replace those of the files. */
typedef struct inclusion {
    xmlNode *node;
    const struct inclusion *outer;
} inclusion;

/* An element's content waits its turn, so that recursion stays within one definition. */
typedef struct unread {
    xmlNode *content;
    scope *within;
    pattern_list elements;
} unread;

typedef struct reader {
    grammar *rules;
    arena *memory;
    LIST(unread) pending;
    xmlHashTable *external; /* patterns of the files that <externalRef> has named */
    unsigned depth;
} reader;

static xmlNode *load_referred(const reader *self, xmlNode *reference)
{
    xmlNode *root =
        markup_load(self->memory, reference, markup_token(self->memory, reference, "href"));
    if (root)
        root->doc->_private = (void *)rough_namespace(self->memory, reference);
    return root;
}

/* The name that a <define> or <start> defines; NULL for anything else. */
static const char *defined_name(arena *memory, xmlNode *node)
{
    if (markup_is(node, "start"))
        return "";
    return markup_is(node, "define") ? markup_token(memory, node, "name") : NULL;
}

static bool defines(arena *memory, xmlNode *parent, const char *name)
{
    for (xmlNode *child = markup_first(parent); child; child = markup_next(child)) {
        const char *own = defined_name(memory, child);
        if (own ? strcmp(own, name) == 0 : defines(memory, child, name))
            return true;
    }
    return false;
}

static void add_definition(reader *self, scope *into, xmlNode *node, const inclusion *includes)
{
    const char *name = defined_name(self->memory, node);
    for (; includes; includes = includes->outer)
        if (defines(self->memory, includes->node, name))
            return;
    definition *entry = table_get(into->definitions, name, NULL, NULL);
    if (!entry) {
        entry = NEW(self->memory, definition);
        table_put(self->memory, into->definitions, name, NULL, NULL, entry);
    }
    APPEND(self->memory, &entry->parts, node);
    entry->interleaved |= markup_has(self->memory, node, "combine", "interleave");
}

static void collect(reader *self, scope *into, xmlNode *parent, const inclusion *includes)
{
    if (++self->depth < MAX_PATTERN_DEPTH)
        for (xmlNode *child = markup_first(parent); child; child = markup_next(child)) {
            if (markup_is(child, "include"))
                collect(self, into, load_referred(self, child), &(inclusion){child, includes});
            if (defined_name(self->memory, child))
                add_definition(self, into, child, includes);
            else
                collect(self, into, child, includes);
        }
    self->depth--;
}

static pattern *read_pattern(reader *self, xmlNode *node, scope *within);

static pattern *read_siblings(reader *self, xmlNode *first, scope *within, bool choice)
{
    pattern_list parts = {0};
    for (xmlNode *node = first; node; node = markup_next(node)) {
        pattern *part = read_pattern(self, node, within);
        APPEND(self->memory, &parts, part);
    }
    return choice ? pattern_choice(self->rules, &parts) : pattern_group(self->rules, &parts);
}

static pattern *read_definition(reader *self, const char *name, scope *within)
{
    definition *entry = within && name ? table_get(within->definitions, name, NULL, NULL) : NULL;
    if (!entry)
        return self->rules->nothing;
    if (!entry->read) {
        entry->read = self->rules->nothing;
        pattern_list parts = {0};
        for (size_t i = 0; i < entry->parts.count; i++) {
            pattern *part = read_siblings(self, markup_first(entry->parts.at[i]), within, false);
            APPEND(self->memory, &parts, part);
        }
        entry->read = entry->interleaved ? pattern_group(self->rules, &parts)
                                         : pattern_choice(self->rules, &parts);
    }
    return entry->read;
}

static pattern *read_grammar(reader *self, xmlNode *node, scope *outer)
{
    scope *inner = NEW(self->memory, scope);
    *inner = (scope){outer, own_table(self->memory)};
    collect(self, inner, node, NULL);
    return read_definition(self, "", inner);
}

static pattern *read_external(reader *self, xmlNode *node, scope *within)
{
    arena *memory = self->memory;
    const char *href = markup_token(memory, node, "href"), *uri = rough_namespace(memory, node);
    const char *place = arena_format(memory, "%p %p", (void *)node->doc, (void *)within);
    pattern *read = href ? table_get(self->external, href, uri, place) : self->rules->nothing;
    if (!read) {
        xmlNode *root = load_referred(self, node);
        read = root ? read_pattern(self, root, within) : self->rules->nothing;
        table_put(memory, self->external, href, uri, place, read);
    }
    return read;
}

static pattern *read_element(reader *self, xmlNode *node, scope *within)
{
    unread later = {.within = within};
    label_list names = rough_names(self->rules, node, &later.content);
    for (size_t i = 0; i < names.count; i++)
        APPEND(self->memory, &later.elements, pattern_element(self->rules, names.at[i]));
    APPEND(self->memory, &self->pending, later);
    return pattern_choice(self->rules, &later.elements);
}

static pattern *read_attribute(reader *self, xmlNode *node, scope *within)
{
    grammar *rules = self->rules;
    xmlNode *content;
    label_list names = rough_names(rules, node, &content);
    datatype *type =
        rough_type_of(rules, content ? read_siblings(self, content, within, false) : rules->text);
    pattern_list each = {0};
    for (size_t i = 0; i < names.count; i++)
        APPEND(self->memory, &each, pattern_attribute(rules, names.at[i], type));
    return pattern_choice(rules, &each);
}

static datatype *read_data(reader *self, xmlNode *node, scope *within)
{
    pattern *except = read_siblings(self, markup_first(markup_child(node, "except")), within, true);
    return rough_data(self->memory, node, rough_type_of(self->rules, except));
}

static datatype *read_value(arena *memory, xmlNode *node)
{
    const char *base = markup_token(memory, node, "type");
    const char *text = base && strcmp(base, "string") == 0 ? markup_value(memory, node, NULL)
                                                           : markup_token(memory, node, NULL);
    return datatype_literal(memory, base ? base : "token", text ? text : "");
}

static pattern *read_compound(reader *self, xmlNode *node, scope *within)
{
    grammar *rules = self->rules;
    pattern *inner = read_siblings(self, markup_first(node), within, markup_is(node, "choice"));
    if (markup_is(node, "optional"))
        return pattern_repeat(rules, inner, 0, 1);
    if (markup_is(node, "zeroOrMore") || markup_is(node, "oneOrMore"))
        return pattern_repeat(rules, inner, markup_is(node, "oneOrMore"), UNBOUNDED);
    if (markup_is(node, "mixed"))
        return pattern_both(rules, rules->text, inner);
    return markup_is(node, "list") ? pattern_data(rules, rough_list_of(rules, inner)) : inner;
}

static pattern *read_by_kind(reader *self, xmlNode *node, scope *within)
{
    if (markup_is(node, "element"))
        return read_element(self, node, within);
    if (markup_is(node, "attribute"))
        return read_attribute(self, node, within);
    if (markup_is(node, "ref") || markup_is(node, "parentRef"))
        return read_definition(self, markup_token(self->memory, node, "name"),
                               markup_is(node, "ref") || !within ? within : within->outer);
    if (markup_is(node, "grammar"))
        return read_grammar(self, node, within);
    if (markup_is(node, "externalRef"))
        return read_external(self, node, within);
    if (markup_is(node, "data"))
        return pattern_data(self->rules, read_data(self, node, within));
    if (markup_is(node, "value"))
        return pattern_data(self->rules, read_value(self->memory, node));
    if (markup_is(node, "text"))
        return self->rules->text;
    return markup_is(node, "notAllowed") ? self->rules->nothing : read_compound(self, node, within);
}

static pattern *read_pattern(reader *self, xmlNode *node, scope *within)
{
    pattern *read =
        ++self->depth < MAX_PATTERN_DEPTH ? read_by_kind(self, node, within) : self->rules->nothing;
    self->depth--;
    return read;
}

void rough_read(grammar *into, const char *uri)
{
    reader self = {.rules = into, .memory = into->memory, .external = own_table(into->memory)};
    xmlNode *root = markup_load(self.memory, NULL, uri);
    if (root)
        into->start = read_pattern(&self, root, NULL);
    for (size_t next = 0; next < self.pending.count; next++) {
        unread turn = self.pending.at[next];
        pattern *content = read_siblings(&self, turn.content, turn.within, false);
        for (size_t i = 0; i < turn.elements.count; i++)
            turn.elements.at[i]->parts.at[0] = content;
    }
}
