/* SPDX-License-Identifier: MIT */
#include "../common/markup.h"
#include "saxon.h"

#include <libxml/xpathInternals.h>
#include <string.h>
#include <strings.h>

enum {
    DEEPEST_EXTENSION = 40,
    MOST_EXTENSIONS = 100000
};

struct reader {
    schematron *self;
    element_list parts;          /* the schema's children */
    LIST(hr_setting) parameters; /* of the abstract pattern that is being filled in */
    xmlNode *pattern;            /* that holds the rules being read */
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
            const char *parameter = reader->parameters.at[i].name;
            if (strlen(parameter) == length && memcmp(parameter, at + 1, length) == 0)
                value = reader->parameters.at[i].value;
        }
        buffer_put(&out, value ? value : at, value ? strlen(value) : 1);
        at += value ? length + 1 : 1;
    }
    return buffer_text(&out);
}

static bool is_variable(const xmlNode *element)
{
    return markup_is(element, "let") || markup_is(element, "variable");
}

static void read_variable(const struct reader *reader, xmlNode *let, variable_list *variables)
{
    schematron *self = reader->self;
    variable made = {.name = required(reader, let, "name"), .source = let};
    const char *attribute = is_schematron(let) ? "value" : "select";
    if (xmlHasProp(let, BAD_CAST attribute))
        made.value = expression_compile(self, let, query_text(reader, let, attribute));
    else
        made.content = markup_value(self->memory, let, NULL);
    APPEND(self->memory, variables, made);
}

static void read_variables(const struct reader *reader, element_list children,
                           variable_list *variables)
{
    for (size_t i = 0; i < children.count; i++)
        if (is_variable(children.at[i]))
            read_variable(reader, children.at[i], variables);
}

static bool has_level(arena *memory, xmlNode *element, const char *const *levels)
{
    static const char *const attributes[] = {"role", "flag", "severity"};
    for (size_t i = 0; i < LENGTH_OF(attributes); i++) {
        string_list words = markup_words(memory, markup_value(memory, element, attributes[i]));
        for (size_t w = 0; w < words.count; w++)
            for (const char *const *level = levels; *level; level++)
                if (strcasecmp(words.at[w], *level) == 0)
                    return true;
    }
    return false;
}

/* `otherwise` is for an element that does not say. */
static bool only_warns(arena *memory, xmlNode *element, bool otherwise)
{
    static const char *const grave[] = {"error", "fatal", NULL};
    static const char *const mild[] = {"warning", "warn",        "nonfatal",
                                       "caution", "information", "informational",
                                       "info",    "hint",        NULL};
    return !has_level(memory, element, grave) && (otherwise || has_level(memory, element, mild));
}

/* What is only known of a document, such as a value, is left out. */
static const char *read_message(const struct reader *reader, xmlNode *element)
{
    arena *memory = reader->self->memory;
    schematron_children(reader->self, element);
    buffer text = {.memory = memory}, message = {.memory = memory};
    for (xmlNode *child = element->children; child; child = child->next) {
        bool computed = child->type == XML_ELEMENT_NODE &&
                        (markup_is(child, "name") || markup_is(child, "value-of"));
        const char *piece = computed                          ? "..."
                            : child->type == XML_COMMENT_NODE ? NULL
                                                              : markup_value(memory, child, NULL);
        buffer_add(&text, piece ? piece : "");
    }
    string_list words = markup_words(memory, buffer_text(&text));
    for (size_t i = 0; i < words.count; i++) {
        buffer_add(&message, i ? " " : "");
        buffer_add(&message, words.at[i]);
    }
    return buffer_text(&message);
}

static void read_assertion(const struct reader *reader, xmlNode *element, rule *into)
{
    arena *memory = reader->self->memory;
    const char *test = query_text(reader, element, "test");
    assertion made = {.test = expression_compile(reader->self, element, test),
                      .is_report = markup_is(element, "report"),
                      .id = markup_token(memory, element, "id"),
                      .message = read_message(reader, element)};
    const char *tag =
        made.id && !strstr(made.message, made.id) ? arena_format(memory, "[%s] ", made.id) : "";
    made.complaint = arena_format(memory, "%s%s%s(%s %.200s)", tag, made.message,
                                  *made.message ? " " : "", element->name, test);
    APPEND(memory, &into->assertions, made);
    string_list parts = operands_of(memory, test, made.is_report ? "or" : "and");
    made.is_conjunct = true;
    for (size_t i = 0; parts.count > 1 && i < parts.count; i++) {
        made.test = expression_compile(reader->self, element, parts.at[i]);
        APPEND(memory, &into->assertions, made);
    }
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

static void read_rule_body(struct reader *reader, xmlNode *element, rule *into, bool warns,
                           unsigned depth)
{
    arena *memory = reader->self->memory;
    warns = only_warns(memory, element, warns);
    if (xmlHasProp(element, BAD_CAST "visit-each"))
        schematron_refuse(reader->self, element, "Hedgerow does not know the attribute visit-each");
    if (depth > DEEPEST_EXTENSION || (depth && ++reader->extensions > MOST_EXTENSIONS))
        schematron_refuse(reader->self, element, "rules extend each other without end");
    element_list children = schematron_children(reader->self, element);
    for (size_t i = 0; i < children.count; i++) {
        xmlNode *child = children.at[i];
        bool asserts = markup_is(child, "assert") || markup_is(child, "report");
        if (is_variable(child))
            read_variable(reader, child, &into->variables);
        else if (asserts && !(reader->self->ignore_warnings && only_warns(memory, child, warns)))
            read_assertion(reader, child, into);
        else if (markup_is(child, "extends"))
            read_rule_body(reader, find_abstract_rule(reader, child), into, warns, depth + 1);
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
    reader->parameters.at = NULL;
    reader->parameters.count = 0;
    element_list children = schematron_children(self, element);
    for (size_t i = 0; i < children.count; i++)
        if (markup_is(children.at[i], "param"))
            APPEND(self->memory, &reader->parameters,
                   (hr_setting){required(reader, children.at[i], "name"),
                                required(reader, children.at[i], "value")});
}

static void read_pattern(struct reader *reader, xmlNode *element)
{
    schematron *self = reader->self;
    enter_pattern(reader, element);
    rule_set made = {0};
    /* In a grammar, a rule may stand as a pattern of its own. */
    element_list children = markup_is(element, "rule") ? (element_list){&element, 1}
                                                       : schematron_children(self, reader->pattern);
    read_variables(reader, children, &made.variables);
    variables_sort(self, &made.variables);
    for (size_t i = 0; i < children.count; i++) {
        xmlNode *child = children.at[i];
        if (!markup_is(child, "rule") || is_abstract(reader, child))
            continue;
        const char *context = query_text(reader, child, "context");
        rule next = {.context = expression_compile_pattern(self, child, context)};
        read_rule_body(reader, child, &next, false, 0);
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

static void declare_prefix(schematron *self, const xmlNode *source, const char *prefix,
                           const char *uri)
{
    for (const hr_namespace *known = self->namespaces; known; known = known->next)
        if (strcmp(known->prefix, prefix) == 0)
            return;
    if (xmlValidateNCName(BAD_CAST prefix, 0) != 0 ||
        xmlXPathRegisterNs(self->xpath, BAD_CAST prefix, BAD_CAST uri) != 0 ||
        xmlXPathRegisterNs(self->key_xpath, BAD_CAST prefix, BAD_CAST uri) != 0)
        schematron_refuse(self, source, "the prefix cannot be declared");
    hr_namespace *made = NEW(self->memory, hr_namespace);
    *made = (hr_namespace){prefix, uri, self->namespaces};
    self->namespaces = made;
}

/* The last ns of a prefix counts. Rules in a grammar, and XSLT, also see the root's prefixes. */
static void read_prefixes(const struct reader *reader, xmlNode *root)
{
    schematron *self = reader->self;
    for (size_t i = reader->parts.count; i-- > 0;) {
        xmlNode *part = reader->parts.at[i];
        if (markup_is(part, "ns"))
            declare_prefix(self, part, required(reader, part, "prefix"),
                           required(reader, part, "uri"));
    }
    for (const xmlNs *space = root->nsDef; space; space = space->next)
        if (space->prefix && (self->for_saxon || is_grammar(root)))
            declare_prefix(self, root, (const char *)space->prefix, (const char *)space->href);
}

static void read_keys(const struct reader *reader)
{
    schematron *self = reader->self;
    for (size_t i = 0; i < self->declarations.count; i++) {
        xmlNode *at = self->declarations.at[i];
        if (!markup_is(at, "key"))
            continue;
        key made = {required(reader, at, "name"),
                    expression_compile_pattern(self, at, required(reader, at, "match")),
                    expression_compile(self, at, required(reader, at, "use"))};
        APPEND(self->memory, &self->keys, made);
    }
}

static bool binding_is(arena *memory, xmlNode *schema, const char *const *names)
{
    const char *language = markup_token(memory, schema, "queryBinding");
    for (; *names; names++)
        if (strcasecmp(language ? language : "xslt", *names) == 0)
            return true;
    return false;
}

bool schematron_wants_saxon(arena *memory, xmlNode *schema)
{
    static const char *const later[] = {"xslt2", "xslt3", "xpath2", "xpath3", "xpath31", NULL};
    return binding_is(memory, schema, later);
}

static void check_language(schematron *self, xmlNode *schema)
{
    static const char *const first[] = {"xslt", "xslt1", "xslt1.1", "exslt", "xpath", NULL};
    if (!markup_is(schema, "schema") || !is_schematron(schema))
        schematron_refuse(self, schema,
                          "this is not ISO Schematron, whose root is {" ISO_URI "}schema; choose "
                          "the option for its schema language");
    if (self->for_saxon || binding_is(self->memory, schema, first))
        return;
    const char *lack =
        schematron_wants_saxon(self->memory, schema) ? saxon_lack(self->memory) : NULL;
    self->host->warn(self->host->self,
                     arena_format(self->memory,
                                  "%s: the query binding is %s, but its expressions are read "
                                  "as XPath 1%s%s",
                                  self->path, markup_token(self->memory, schema, "queryBinding"),
                                  lack ? "; " : "", lack ? lack : ""));
}

static void number_assertions(schematron *self)
{
    for (size_t p = 0; p < self->patterns.count; p++) {
        for (size_t r = 0; r < self->patterns.at[p].rules.count; r++) {
            const rule *next = &self->patterns.at[p].rules.at[r];
            for (size_t a = 0; a < next->assertions.count; a++) {
                next->assertions.at[a].number = self->assertions.count;
                APPEND(self->memory, &self->assertions, &next->assertions.at[a]);
            }
        }
    }
}

void schematron_read(schematron *self, const char *uri, const char *phase_name)
{
    xmlNode *root = schematron_load(self, NULL, uri);
    bool embedded = is_grammar(root);
    if (!embedded)
        check_language(self, root);
    struct reader reader = {.self = self,
                            .parts = embedded ? schematron_embedded(self, root)
                                              : schematron_children(self, root)};
    if (embedded && !reader.parts.count)
        schematron_refuse(self, root, "this grammar holds no Schematron rules");
    schematron_prepare_xpath(self);
    read_prefixes(&reader, root);
    xmlNode *phase = choose_phase(&reader, root, phase_name);
    read_variables(&reader, reader.parts, &self->variables);
    if (phase)
        read_variables(&reader, schematron_children(self, phase), &self->variables);
    for (size_t i = 0; i < reader.parts.count; i++) {
        xmlNode *part = reader.parts.at[i];
        if ((markup_is(part, "pattern") || markup_is(part, "rule")) &&
            is_active(&reader, part, phase))
            read_pattern(&reader, part);
    }
    number_assertions(self);
    variables_hoist(self);
    variables_sort(self, &self->variables);
    if (self->for_saxon)
        return;
    reader.parameters.count = 0;
    read_keys(&reader);
    variables_check(self);
}
