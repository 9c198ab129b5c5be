/* SPDX-License-Identifier: MIT */
#include "../common/markup.h"
#include "schema.h"

#include <libxml/xpathInternals.h>
#include <string.h>
#include <strings.h>

#define ISO_URI "http://purl.oclc.org/dsdl/schematron"
#define EARLIER_URI "http://www.ascc.net/xml/schematron"
#define XSLT_URI "http://www.w3.org/1999/XSL/Transform"

enum {
    DEEPEST_EXTENSION = 40,
    MOST_EXTENSIONS = 100000
};

struct reader {
    schematron *self;
    element_list parts;      /* the schema's children */
    element_list parameters; /* of the abstract pattern that is being filled in */
    xmlNode *pattern;        /* that holds the rules being read */
    unsigned extensions;
};

static const char *required(const struct reader *reader, xmlNode *element, const char *name)
{
    const char *value = markup_token(reader->self->memory, element, name);
    if (!value)
        schematron_refuse(reader->self, element, "%s needs the attribute %s", element->name, name);
    return value;
}

static bool is_abstract(const struct reader *reader, xmlNode *element)
{
    return markup_has(reader->self->memory, element, "abstract", "true");
}

static xmlNode *find_by_id(const struct reader *reader, element_list list, const char *name,
                           const char *id)
{
    for (size_t i = 0; i < list.count; i++)
        if (markup_is(list.at[i], name) && markup_has(reader->self->memory, list.at[i], "id", id))
            return list.at[i];
    return NULL;
}

/* Parameters are macros: they are replaced in the text, even within a literal. */
static const char *query_text(const struct reader *reader, xmlNode *element, const char *name)
{
    buffer out = {.memory = reader->self->memory};
    for (const char *at = required(reader, element, name); *at;) {
        size_t length = *at == '$' ? name_length(at + 1) : 0;
        const char *value = NULL;
        for (size_t i = 0; length && i < reader->parameters.count; i++) {
            const char *parameter = required(reader, reader->parameters.at[i], "name");
            if (strlen(parameter) == length && memcmp(parameter, at + 1, length) == 0)
                value = required(reader, reader->parameters.at[i], "value");
        }
        buffer_put(&out, value ? value : at, value ? strlen(value) : 1);
        at += value ? length + 1 : 1;
    }
    return buffer_text(&out);
}

static void read_variable(const struct reader *reader, xmlNode *let, variable_list *variables)
{
    schematron *self = reader->self;
    variable made = {.name = required(reader, let, "name")};
    if (xmlHasProp(let, BAD_CAST "value"))
        made.value = expression_compile(self, let, query_text(reader, let, "value"));
    else
        made.content = markup_value(self->memory, let, NULL);
    APPEND(self->memory, variables, made);
}

static void read_variables(const struct reader *reader, xmlNode *parent, variable_list *variables)
{
    element_list children = schematron_children(reader->self, parent);
    for (size_t i = 0; i < children.count; i++)
        if (markup_is(children.at[i], "let"))
            read_variable(reader, children.at[i], variables);
}

static void read_assertion(const struct reader *reader, xmlNode *element, rule *into)
{
    arena *memory = reader->self->memory;
    const char *test = query_text(reader, element, "test");
    const char *text = markup_value(memory, element, NULL);
    string_list words = markup_words(memory, text ? text : "");
    buffer message = {.memory = memory};
    for (size_t i = 0; i < words.count; i++) {
        buffer_add(&message, words.at[i]);
        buffer_add(&message, " ");
    }
    buffer_add(&message, arena_format(memory, "(%s %s)", element->name, test));
    assertion made = {expression_compile(reader->self, element, test), markup_is(element, "report"),
                      message.bytes};
    APPEND(memory, &into->assertions, made);
}

static xmlNode *find_abstract_rule(const struct reader *reader, xmlNode *extends)
{
    schematron *self = reader->self;
    const char *id = required(reader, extends, "rule");
    xmlNode *found = find_by_id(reader, schematron_children(self, reader->pattern), "rule", id);
    for (size_t i = 0; !found && i < reader->parts.count; i++)
        found = find_by_id(reader, schematron_children(self, reader->parts.at[i]), "rule", id);
    if (!found)
        schematron_refuse(self, extends, "there is no abstract rule '%s' to extend", id);
    return found;
}

static void read_rule_body(struct reader *reader, xmlNode *element, rule *into, unsigned depth)
{
    if (depth > DEEPEST_EXTENSION || (depth && ++reader->extensions > MOST_EXTENSIONS))
        schematron_refuse(reader->self, element, "rules extend each other without end");
    element_list children = schematron_children(reader->self, element);
    for (size_t i = 0; i < children.count; i++) {
        xmlNode *child = children.at[i];
        if (markup_is(child, "let"))
            read_variable(reader, child, &into->variables);
        else if (markup_is(child, "assert") || markup_is(child, "report"))
            read_assertion(reader, child, into);
        else if (markup_is(child, "extends"))
            read_rule_body(reader, find_abstract_rule(reader, child), into, depth + 1);
    }
}

/* Sets the reader's pattern and parameters. */
static void enter_pattern(struct reader *reader, xmlNode *element)
{
    schematron *self = reader->self;
    const char *id = markup_token(self->memory, element, "is-a");
    reader->pattern = id ? find_by_id(reader, reader->parts, "pattern", id) : element;
    if (id && !(reader->pattern && is_abstract(reader, reader->pattern)))
        schematron_refuse(self, element, "there is no abstract pattern '%s'", id);
    if (xmlHasProp(element, BAD_CAST "documents"))
        schematron_refuse(self, element, "a pattern about other documents cannot be learned");
    reader->parameters = (element_list){0};
    element_list children = schematron_children(self, element);
    for (size_t i = 0; i < children.count; i++)
        if (markup_is(children.at[i], "param"))
            APPEND(self->memory, &reader->parameters, children.at[i]);
}

static void read_pattern(struct reader *reader, xmlNode *element)
{
    schematron *self = reader->self;
    enter_pattern(reader, element);
    rule_set made = {0};
    read_variables(reader, reader->pattern, &made.variables);
    variables_sort(self, &made.variables);
    element_list children = schematron_children(self, reader->pattern);
    for (size_t i = 0; i < children.count; i++) {
        xmlNode *child = children.at[i];
        if (!markup_is(child, "rule") || is_abstract(reader, child))
            continue;
        const char *context = query_text(reader, child, "context");
        rule next = {.context = expression_compile_pattern(self, child, context)};
        read_rule_body(reader, child, &next, 0);
        APPEND(self->memory, &made.rules, next);
    }
    APPEND(self->memory, &self->patterns, made);
}

/* NULL if every pattern is active. */
static xmlNode *choose_phase(const struct reader *reader, xmlNode *schema, const char *name)
{
    arena *memory = reader->self->memory;
    if (!name || strcmp(name, "#DEFAULT") == 0)
        name = markup_token(memory, schema, "defaultPhase");
    if (!name || strcmp(name, "#ALL") == 0)
        return NULL;
    xmlNode *phase = find_by_id(reader, reader->parts, "phase", name);
    if (phase)
        return phase;
    buffer known = {.memory = memory};
    for (size_t i = 0; i < reader->parts.count; i++) {
        const char *id = markup_token(memory, reader->parts.at[i], "id");
        if (id && markup_is(reader->parts.at[i], "phase"))
            buffer_add(&known, arena_format(memory, ", %s", id));
    }
    schematron_refuse(reader->self, schema, "there is no phase '%s'; choose from #ALL%s", name,
                      buffer_text(&known));
}

static bool is_active(const struct reader *reader, xmlNode *element, xmlNode *phase)
{
    bool active = !phase;
    element_list children = phase ? schematron_children(reader->self, phase) : (element_list){0};
    for (size_t i = 0; i < children.count; i++) {
        if (!markup_is(children.at[i], "active"))
            continue;
        const char *id = required(reader, children.at[i], "pattern");
        xmlNode *named = find_by_id(reader, reader->parts, "pattern", id);
        if (!named)
            schematron_refuse(reader->self, children.at[i], "there is no pattern '%s'", id);
        active |= named == element;
    }
    return active && !is_abstract(reader, element);
}

static bool is_in(const xmlNode *element, const char *uri)
{
    return element->ns && xmlStrEqual(element->ns->href, BAD_CAST uri);
}

static void read_declarations(const struct reader *reader, xmlNode *schema)
{
    schematron *self = reader->self;
    for (size_t i = 0; i < reader->parts.count; i++) {
        if (!markup_is(reader->parts.at[i], "ns"))
            continue;
        const xmlChar *prefix = BAD_CAST required(reader, reader->parts.at[i], "prefix");
        const xmlChar *uri = BAD_CAST required(reader, reader->parts.at[i], "uri");
        if (xmlXPathRegisterNs(self->xpath, prefix, uri) != 0 ||
            xmlXPathRegisterNs(self->key_xpath, prefix, uri) != 0)
            schematron_refuse(self, reader->parts.at[i], "the prefix cannot be declared");
    }
    for (xmlNode *at = xmlFirstElementChild(schema); at; at = xmlNextElementSibling(at)) {
        if (!is_in(at, XSLT_URI) || !xmlStrEqual(at->name, BAD_CAST "key"))
            continue;
        key made = {required(reader, at, "name"),
                    expression_compile_pattern(self, at, required(reader, at, "match")),
                    expression_compile(self, at, required(reader, at, "use"))};
        APPEND(self->memory, &self->keys, made);
    }
}

static void check_language(schematron *self, xmlNode *schema)
{
    static const char *const first_xpath[] = {"xslt", "xslt1", "xslt1.1", "exslt", "xpath"};
    if (!markup_is(schema, "schema") || !(is_in(schema, ISO_URI) || is_in(schema, EARLIER_URI)))
        schematron_refuse(self, schema,
                          "this is not ISO Schematron, whose root is {" ISO_URI "}schema; choose "
                          "the option for its schema language");
    const char *language = markup_token(self->memory, schema, "queryBinding");
    for (size_t i = 0; language && i < LENGTH_OF(first_xpath); i++)
        language = strcasecmp(language, first_xpath[i]) ? language : NULL;
    if (language)
        self->host->warn(self->host->self,
                         arena_format(self->memory,
                                      "%s: the query binding is %s, but its expressions are read "
                                      "as XPath 1",
                                      self->path, language));
}

void schematron_read(schematron *self, const char *uri, const char *phase_name)
{
    xmlNode *schema = schematron_load(self, NULL, uri);
    check_language(self, schema);
    struct reader reader = {.self = self, .parts = schematron_children(self, schema)};
    schematron_prepare_xpath(self);
    read_declarations(&reader, schema);
    xmlNode *phase = choose_phase(&reader, schema, phase_name);
    read_variables(&reader, schema, &self->variables);
    if (phase)
        read_variables(&reader, phase, &self->variables);
    variables_sort(self, &self->variables);
    for (size_t i = 0; i < reader.parts.count; i++)
        if (markup_is(reader.parts.at[i], "pattern") &&
            is_active(&reader, reader.parts.at[i], phase))
            read_pattern(&reader, reader.parts.at[i]);
    variables_check(self);
}
