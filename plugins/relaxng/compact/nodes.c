/* SPDX-License-Identifier: MIT */
/* What a compact file has around its patterns, declarations and annotations, and the XML text. */
#include "syntax.h"

#include <string.h>

enum {
    DEEPEST = 250 /* libxml2's parser would stop a little further down */
};

syntax_node *compact_node(compact_file *self, const char *tag)
{
    syntax_node *made = NEW(self->memory, syntax_node);
    made->tag = tag;
    made->line = self->next->line;
    return made;
}

void compact_set(compact_file *self, syntax_node *node, const char *name, const char *value)
{
    if (value)
        APPEND(self->memory, &node->attributes, (hr_setting){name, value});
}

void compact_descend(compact_file *self)
{
    if (++self->depth > DEEPEST)
        compact_fail(self, self->next->line,
                     arena_format(self->memory, "brackets may nest at most %d deep", DEEPEST));
}

static const hr_setting *find_namespace(const compact_file *self, const char *prefix)
{
    for (size_t i = 0; i < self->namespaces.count; i++)
        if (strcmp(self->namespaces.at[i].name, prefix) == 0)
            return &self->namespaces.at[i];
    return NULL;
}

const char *compact_namespace(const compact_file *self, const char *prefix, long line)
{
    const hr_setting *found = find_namespace(self, prefix);
    if (!found && strcmp(prefix, "xml") != 0)
        compact_fail(self, line,
                     arena_format(self->memory, "the prefix \"%s\" is not declared", prefix));
    return found ? found->value : (const char *)XML_XML_NAMESPACE;
}

static void declare_namespace(compact_file *self, bool usual)
{
    long line = self->next->line;
    const char *prefix = usual && token_is(self->next, "=") ? NULL : compact_word(self);
    compact_expect(self, "=");
    const char *uri = compact_take(self, "inherit") ? NULL : compact_literal(self);
    self->usual = usual ? uri : self->usual;
    if (!prefix)
        return;
    if (find_namespace(self, prefix))
        compact_fail(self, line,
                     arena_format(self->memory, "the prefix \"%s\" is declared twice", prefix));
    APPEND(self->memory, &self->namespaces, (hr_setting){prefix, uri});
}

void compact_declarations(compact_file *self)
{
    APPEND(self->memory, &self->libraries, (hr_setting){"xsd", XSD_URI "-datatypes"});
    while (!token_is(self->next + 1, "[")) {
        if (compact_take(self, "datatypes")) {
            hr_setting library = {compact_word(self), NULL};
            compact_expect(self, "=");
            library.value = compact_literal(self);
            APPEND(self->memory, &self->libraries, library);
        } else if (compact_take(self, "default")) {
            compact_expect(self, "namespace");
            declare_namespace(self, true);
        } else if (compact_take(self, "namespace")) {
            declare_namespace(self, false);
        } else {
            break;
        }
    }
}

static bool is_name(const token *at)
{
    return at->kind == TOKEN_KEYWORD || at->kind == TOKEN_IDENTIFIER ||
           (at->kind == TOKEN_PREFIXED && strcmp(at->text, "*") != 0);
}

/* As XML writes it, given the root's declarations. */
static const char *read_foreign_name(compact_file *self)
{
    const token *name = self->next++;
    const char *uri = name->prefix ? compact_namespace(self, name->prefix, name->line) : NULL;
    return uri && *uri ? arena_format(self->memory, "%s:%s", name->prefix, name->text) : name->text;
}

static void read_bracket(compact_file *self, syntax_node *into, bool outermost)
{
    compact_descend(self);
    compact_expect(self, "[");
    while (is_name(self->next) && token_is(self->next + 1, "=")) {
        const char *name = read_foreign_name(self);
        if (outermost && !strchr(name, ':'))
            compact_fail(self, self->next->line, "an annotation's attribute needs a namespace");
        self->next++;
        compact_set(self, into, name, compact_literal(self));
    }
    while (!compact_take(self, "]")) {
        syntax_node *part = NULL;
        if (compact_at_note(self)) {
            part = compact_note(self);
        } else if (!outermost && self->next->kind == TOKEN_LITERAL) {
            part = compact_node(self, NULL);
            part->text = compact_literal(self);
        } else {
            compact_unexpected(self, "\"]\"");
        }
        APPEND(self->memory, &into->notes, part);
    }
    self->depth--;
}

bool compact_at_note(const compact_file *self)
{
    return is_name(self->next) && token_is(self->next + 1, "[");
}

syntax_node *compact_note(compact_file *self)
{
    if (!is_name(self->next))
        compact_unexpected(self, "the name of an annotation");
    syntax_node *note = compact_node(self, read_foreign_name(self));
    compact_set(self, note, "xmlns", "");
    read_bracket(self, note, false);
    return note;
}

syntax_node *compact_annotations(compact_file *self)
{
    syntax_node *holder = compact_node(self, NULL);
    if (self->next->documentation) {
        syntax_node *note = compact_node(self, "documentation");
        compact_set(self, note, "xmlns", ANNOTATIONS_URI);
        note->text = self->next->documentation;
        APPEND(self->memory, &holder->notes, note);
    }
    if (token_is(self->next, "["))
        read_bracket(self, holder, true);
    return holder;
}

syntax_node *compact_annotate(compact_file *self, syntax_node *node, const syntax_node *leading)
{
    for (size_t i = 0; leading && i < leading->attributes.count; i++)
        APPEND(self->memory, &node->attributes, leading->attributes.at[i]);
    for (size_t i = 0; leading && i < leading->notes.count; i++)
        APPEND(self->memory, &node->notes, leading->notes.at[i]);
    while (compact_take(self, ">>")) {
        syntax_node *note = compact_note(self);
        APPEND(self->memory, &node->notes, note);
    }
    return node;
}

typedef struct printer {
    buffer out;
    long line;
} printer;

static void print_node(printer *self, const syntax_node *node, bool root);

static void print_notes(printer *self, const syntax_node *node)
{
    for (size_t i = 0; i < node->notes.count; i++)
        print_node(self, node->notes.at[i], false);
}

/* Line feeds go inside the start tag, where they are no part of any text. The line of an element
 * is that on which its start tag ends. */
static void print_node(printer *self, const syntax_node *node, bool root)
{
    buffer *out = &self->out;
    if (!node->tag) {
        buffer_add_escaped(out, node->text);
        return;
    }
    buffer_add(out, "<");
    buffer_add(out, node->tag);
    for (; self->line < node->line; self->line++)
        buffer_add(out, "\n");
    for (size_t i = 0; i < node->attributes.count; i++)
        buffer_add_attribute(out, node->attributes.at[i].name, node->attributes.at[i].value);
    buffer_add(out, ">");
    if (node->text)
        buffer_add_escaped(out, node->text);
    else
        print_notes(self, node);
    for (size_t i = 0; i < node->children.count; i++)
        print_node(self, node->children.at[i], false);
    buffer_add(out, "</");
    buffer_add(out, node->tag);
    buffer_add(out, ">");
    if (node->text && !root)
        print_notes(self, node);
}

buffer compact_print(compact_file *self, syntax_node *root)
{
    printer print = {{.memory = self->memory}, 1};
    compact_set(self, root, "xmlns", RELAXNG_URI);
    for (size_t i = 0; i < self->namespaces.count; i++) {
        hr_setting space = self->namespaces.at[i];
        if (space.value && space.value[0])
            compact_set(self, root, arena_format(self->memory, "xmlns:%s", space.name),
                        space.value);
    }
    print_node(&print, root, true);
    return print.out;
}
