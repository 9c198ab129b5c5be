/* SPDX-License-Identifier: MIT */
/* Patterns, name classes and grammars, by recursive descent (the specification's appendix A.1).
 *
 * Only names, QName values and references to files get an `ns`. Where it is left out, nothing
 * around has one either, so the namespace is the inherited one. */
#include "syntax.h"

#include <libxml/uri.h>
#include <string.h>

static void add_child(compact_file *self, syntax_node *parent, syntax_node *child)
{
    APPEND(self->memory, &parent->children, child);
}

static syntax_node *wrapped(compact_file *self, const char *tag, syntax_node *child)
{
    syntax_node *parent = compact_node(self, tag);
    parent->line = child->line;
    add_child(self, parent, child);
    return parent;
}

/* The syntax has no precedence, so different operators need brackets between them. */
static void refuse_operator(const compact_file *self, const char *after)
{
    const token *at = self->next;
    if (token_is(at, ",") || token_is(at, "|") || token_is(at, "&") || token_is(at, "-"))
        compact_fail(self, at->line,
                     arena_format(self->memory,
                                  "\"%s\" cannot follow \"%s\" without brackets that say which "
                                  "binds first",
                                  at->text, after));
}

static syntax_node *read_name_class(compact_file *self, const char *usual);

static syntax_node *read_simple_name_class(compact_file *self, const char *usual)
{
    const syntax_node *leading = compact_annotations(self);
    const token *at = self->next;
    syntax_node *class = compact_node(self, "name");
    if (compact_take(self, "(")) {
        class = read_name_class(self, usual);
        compact_expect(self, ")");
    } else if (compact_take(self, "*")) {
        class->tag = "anyName";
    } else if (at->kind == TOKEN_PREFIXED) {
        bool any = strcmp(self->next++->text, "*") == 0;
        class->tag = any ? "nsName" : "name";
        class->text = any ? NULL : at->text;
        compact_set(self, class, "ns", compact_namespace(self, at->prefix, at->line));
    } else {
        class->text = compact_word(self);
        compact_set(self, class, "ns", usual);
    }
    return compact_annotate(self, class, leading);
}

static syntax_node *read_name_class(compact_file *self, const char *usual)
{
    compact_descend(self);
    syntax_node *class = read_simple_name_class(self, usual);
    if (strstr(class->tag, "Name") && !class->children.count && compact_take(self, "-")) {
        add_child(self, class, wrapped(self, "except", read_simple_name_class(self, usual)));
        refuse_operator(self, "-");
    } else if (token_is(self->next, "|")) {
        class = wrapped(self, "choice", class);
        while (compact_take(self, "|"))
            add_child(self, class, read_simple_name_class(self, usual));
        refuse_operator(self, "|");
    }
    self->depth--;
    return class;
}

static syntax_node *read_pattern(compact_file *self);
static void read_components(compact_file *self, syntax_node *into);

static void read_braced(compact_file *self, syntax_node *into)
{
    compact_expect(self, "{");
    syntax_node *inner = read_pattern(self);
    add_child(self, into, inner);
    compact_expect(self, "}");
}

static void read_braced_components(compact_file *self, syntax_node *into)
{
    compact_expect(self, "{");
    read_components(self, into);
    compact_expect(self, "}");
}

static void read_file_reference(compact_file *self, syntax_node *into)
{
    xmlChar *href = xmlURIEscapeStr(BAD_CAST compact_literal(self), BAD_CAST "/:%#?&=+,;$");
    compact_set(self, into, "href", arena_own(self->memory, href, xmlFree));
    const char *uri = self->usual;
    if (compact_take(self, "inherit")) {
        compact_expect(self, "=");
        long line = self->next->line;
        uri = compact_namespace(self, compact_word(self), line);
    }
    compact_set(self, into, "ns", uri);
}

static const char *library_of(const compact_file *self, const token *type)
{
    for (size_t i = self->libraries.count; type->prefix && i-- > 0;)
        if (strcmp(self->libraries.at[i].name, type->prefix) == 0)
            return self->libraries.at[i].value;
    if (type->prefix)
        compact_fail(self, type->line,
                     arena_format(self->memory, "the datatypes prefix \"%s\" is not declared",
                                  type->prefix));
    return "";
}

static void read_datatype(compact_file *self, syntax_node *into)
{
    const token *type = self->next++;
    compact_set(self, into, "type", type->text);
    compact_set(self, into, "datatypeLibrary", library_of(self, type));
    if (self->next->kind == TOKEN_LITERAL) {
        into->tag = "value";
        into->text = compact_literal(self);
        compact_set(self, into, "ns", self->usual);
        return;
    }
    into->tag = "data";
    if (!compact_take(self, "{"))
        return;
    while (!compact_take(self, "}")) {
        const syntax_node *leading = compact_annotations(self);
        syntax_node *parameter = compact_node(self, "param");
        compact_set(self, parameter, "name", compact_word(self));
        compact_expect(self, "=");
        parameter->text = compact_literal(self);
        add_child(self, into, compact_annotate(self, parameter, leading));
    }
}

static void read_after_keyword(compact_file *self, syntax_node *into)
{
    const char *keyword = into->tag;
    if (strcmp(keyword, "element") == 0 || strcmp(keyword, "attribute") == 0) {
        add_child(self, into, read_name_class(self, *keyword == 'e' ? self->usual : ""));
        read_braced(self, into);
    } else if (strcmp(keyword, "list") == 0 || strcmp(keyword, "mixed") == 0) {
        read_braced(self, into);
    } else if (strcmp(keyword, "grammar") == 0) {
        read_braced_components(self, into);
    } else if (strcmp(keyword, "parent") == 0) {
        into->tag = "parentRef";
        compact_set(self, into, "name", compact_word(self));
    } else if (strcmp(keyword, "external") == 0) {
        into->tag = "externalRef";
        read_file_reference(self, into);
    } else if (!strstr("empty notAllowed text", keyword)) {
        self->next--;
        compact_unexpected(self, "a pattern");
    }
}

static syntax_node *read_primary(compact_file *self)
{
    const syntax_node *leading = compact_annotations(self);
    const token *at = self->next;
    syntax_node *made = compact_node(self, at->text);
    if (compact_take(self, "(")) {
        made = read_pattern(self);
        compact_expect(self, ")");
    } else if (at->kind == TOKEN_LITERAL) {
        made->tag = "value";
        made->text = compact_literal(self);
    } else if (at->kind == TOKEN_PREFIXED || token_is(at, "string") || token_is(at, "token")) {
        read_datatype(self, made);
    } else if (at->kind == TOKEN_IDENTIFIER) {
        made->tag = "ref";
        compact_set(self, made, "name", compact_word(self));
    } else if (at->kind == TOKEN_KEYWORD) {
        self->next++;
        read_after_keyword(self, made);
    } else {
        compact_unexpected(self, "a pattern");
    }
    return compact_annotate(self, made, leading);
}

static syntax_node *read_particle(compact_file *self)
{
    syntax_node *made = read_primary(self);
    const char *tag = compact_take(self, "?")   ? "optional"
                      : compact_take(self, "*") ? "zeroOrMore"
                      : compact_take(self, "+") ? "oneOrMore"
                                                : NULL;
    return tag ? compact_annotate(self, wrapped(self, tag, made), NULL) : made;
}

static syntax_node *read_pattern(compact_file *self)
{
    compact_descend(self);
    syntax_node *made = read_particle(self);
    const token *mark = self->next;
    if (strcmp(made->tag, "data") == 0 && compact_take(self, "-")) {
        add_child(self, made, wrapped(self, "except", read_primary(self)));
    } else if (token_is(mark, ",") || token_is(mark, "|") || token_is(mark, "&")) {
        const char *tag = *mark->text == ','   ? "group"
                          : *mark->text == '|' ? "choice"
                                               : "interleave";
        made = wrapped(self, tag, made);
        while (compact_take(self, mark->text))
            add_child(self, made, read_particle(self));
    }
    if (self->next != mark)
        refuse_operator(self, mark->text);
    self->depth--;
    return made;
}

static bool is_assignment(const token *at)
{
    return token_is(at, "=") || token_is(at, "|=") || token_is(at, "&=");
}

static syntax_node *read_component(compact_file *self)
{
    const syntax_node *leading = compact_annotations(self);
    syntax_node *made = compact_node(self, self->next->text);
    if (compact_take(self, "div")) {
        read_braced_components(self, made);
    } else if (compact_take(self, "include")) {
        read_file_reference(self, made);
        if (token_is(self->next, "{"))
            read_braced_components(self, made);
    } else {
        if (self->next->kind == TOKEN_IDENTIFIER) {
            made->tag = "define";
            compact_set(self, made, "name", compact_word(self));
        } else if (!compact_take(self, "start")) {
            compact_unexpected(self, "a definition");
        }
        if (!is_assignment(self->next))
            compact_unexpected(self, "\"=\"");
        char way = *self->next++->text;
        compact_set(self, made, "combine",
                    way == '|'   ? "choice"
                    : way == '&' ? "interleave"
                                 : NULL);
        add_child(self, made, read_pattern(self));
    }
    return compact_annotate(self, made, leading);
}

static bool at_grammar_note(const compact_file *self)
{
    return compact_at_note(self) && self->next->kind != TOKEN_KEYWORD;
}

static void read_components(compact_file *self, syntax_node *into)
{
    compact_descend(self);
    while (self->next->kind != TOKEN_END && !token_is(self->next, "}"))
        add_child(self, into, at_grammar_note(self) ? compact_note(self) : read_component(self));
    self->depth--;
}

static bool is_grammar(compact_file *self)
{
    const token *first = self->next;
    compact_annotations(self);
    const token *at = self->next;
    bool grammar = at->kind == TOKEN_END || token_is(at, "div") || token_is(at, "include") ||
                   is_assignment(at + 1) || at_grammar_note(self);
    self->next = first;
    return grammar;
}

syntax_node *compact_parse(compact_file *self)
{
    compact_declarations(self);
    syntax_node *root = compact_node(self, "grammar");
    if (is_grammar(self))
        read_components(self, root);
    else
        root = read_pattern(self);
    if (self->next->kind != TOKEN_END)
        compact_unexpected(self, "the end of the file");
    return root;
}
