/* SPDX-License-Identifier: MIT */
/* Element declarations: substitution groups, xsi:type and xsi:nil. */
#include "read.h"

#include "../../common/query.h"

#include <string.h>

enum {
    COST_OF_XSI = 200,      /* an element's own content is what a minimal document should show */
    MAX_OPTIONAL_TYPES = 16 /* shown through xsi:type where the declared type would do as well */
};

/* The declaration that gives the element its type: its own, or its substitution group's. */
static xmlNode *typed_declaration(rough_reader *self, xmlNode *node)
{
    for (int steps = 0; steps < MAX_PATTERN_DEPTH; steps++) {
        component *head = rough_follow(self, node, "substitutionGroup", "element");
        if (!head || xmlHasProp(node, BAD_CAST "type") || markup_child(node, "complexType") ||
            markup_child(node, "simpleType"))
            break;
        node = head->node;
    }
    return node;
}

/* NULL if the type is built in. */
static component *type_of(rough_reader *self, xmlNode *element)
{
    element = typed_declaration(self, element);
    xmlNode *inner = markup_child(element, "complexType");
    if (inner || (inner = markup_child(element, "simpleType")))
        return rough_component(self, inner);
    return rough_follow(self, element, "type", "type");
}

static bool is_complex(const component *type)
{
    return type && markup_is(type->node, "complexType");
}

static bool blocks(rough_reader *self, xmlNode *node, const char *what)
{
    const char *list = markup_value(self->memory, node, "block");
    if (!list)
        list = markup_value(self->memory, xmlDocGetRootElement(node->doc), "blockDefault");
    return list && (strstr(list, "#all") || strstr(list, what));
}

typedef enum kinship {
    UNRELATED,
    BLOCKED,
    DERIVED
} kinship;

/* How `type` stands to `declared`, the type of `element`. */
static kinship derivation(rough_reader *self, component *type, component *declared,
                          xmlNode *element)
{
    bool extended = false, restricted = false;
    for (int steps = 0; type != declared; steps++) {
        if (!is_complex(type) || steps == MAX_PATTERN_DEPTH)
            return UNRELATED;
        rough_find_base(self, type);
        extended |= type->extends;
        restricted |= !type->extends;
        type = type->base;
    }
    xmlNode *blockers[] = {element, is_complex(declared) ? declared->node : element};
    for (size_t i = 0; i < LENGTH_OF(blockers); i++)
        if ((extended && blocks(self, blockers[i], "extension")) ||
            (restricted && blocks(self, blockers[i], "restriction")))
            return BLOCKED;
    return DERIVED;
}

/* A key for the content of an element that says no more than its name and its type's; or NULL. */
static const char *likeness(rough_reader *self, xmlNode *node)
{
    const char *qname = markup_token(self->memory, node, "type");
    static const char *const extras[] = {"nillable", "default", "fixed", "block",
                                         "substitutionGroup"};
    for (size_t i = 0; i < LENGTH_OF(extras); i++)
        if (xmlHasProp(node, BAD_CAST extras[i]))
            return NULL;
    for (xmlNode *child = markup_first(node); child; child = markup_next(child))
        if (!markup_is(child, "annotation"))
            return NULL;
    const char *builtin = qname ? rough_builtin(self, node, qname) : NULL;
    return builtin ? builtin : arena_format(self->memory, "%p", (void *)type_of(self, node));
}

static pattern *declaration_of(rough_reader *self, component *element)
{
    if (element->declaration)
        return element->declaration;
    if (rough_flag(self, element->node, "abstract"))
        return self->rules->nothing;
    label *name = rough_declared_name(self, element->node);
    const char *key = element->name ? NULL : likeness(self, element->node);
    if (key)
        element->declaration = table_get(self->alike, name->name.local, name->name.uri, key);
    if (!element->declaration) {
        element->declaration = pattern_element(self->rules, name);
        if (key)
            table_put(self->memory, self->alike, name->name.local, name->name.uri, key,
                      element->declaration);
        APPEND(self->memory, &self->pending, element);
    }
    return element->declaration;
}

pattern *rough_element(rough_reader *self, xmlNode *node)
{
    component *head = xmlHasProp(node, BAD_CAST "ref") ? rough_follow(self, node, "ref", "element")
                                                       : rough_component(self, node);
    if (!head)
        return self->rules->nothing;
    return head->term ? head->term : declaration_of(self, head);
}

/* Lets every global element stand for each head above it that does not block it. */
static void read_substitutions(rough_reader *self)
{
    for (size_t i = 0; i < self->all.count; i++) {
        component *member = self->all.at[i], *head = member;
        for (int steps = 0; steps < MAX_PATTERN_DEPTH &&
                            (head = rough_follow(self, head->node, "substitutionGroup", "element"));
             steps++)
            if (!blocks(self, head->node, "substitution") &&
                derivation(self, type_of(self, member->node), type_of(self, head->node),
                           head->node) != BLOCKED)
                APPEND(self->memory, &head->substitutes, member);
    }
}

static pattern *with_substitutes(rough_reader *self, component *head)
{
    pattern_list members = {0};
    APPEND(self->memory, &members, declaration_of(self, head));
    for (size_t i = 0; i < head->substitutes.count; i++)
        APPEND(self->memory, &members, declaration_of(self, head->substitutes.at[i]));
    return pattern_choice(self->rules, &members);
}

static pattern *instance_attribute(rough_reader *self, const char *local, const char *base,
                                   const char *value)
{
    pattern *attribute = pattern_attribute(self->rules, label_of(self->rules, XSI_URI, local),
                                           datatype_literal(self->memory, base, value));
    attribute->penalty = COST_OF_XSI;
    return attribute;
}

static pattern *simple_content(rough_reader *self, datatype *type, xmlNode *element)
{
    datatype *values[] = {rough_fix(self, type, element),
                          datatype_literal(self->memory, "string", "")};
    bool defaulted = values[0] != type || xmlHasProp(element, BAD_CAST "default");
    return pattern_data(self->rules,
                        datatype_union(self->memory, &(datatype_list){values, 1U + defaulted}));
}

/* The element's attributes and content if it has that type, or with NULL the built-in one. */
static pattern *content_as(rough_reader *self, component *type, xmlNode *element)
{
    grammar *rules = self->rules;
    pattern *attributes = rules->empty, *content;
    xmlNode *typed = typed_declaration(self, element);
    const char *qname = markup_token(self->memory, typed, "type");
    const char *builtin = qname ? rough_builtin(self, typed, qname) : NULL;
    if (is_complex(type)) {
        if (rough_flag(self, type->node, "abstract"))
            return rules->nothing;
        const complex_type *read = rough_complex_type(self, type);
        attributes = read->attributes;
        content = read->text ? simple_content(self, read->text, element)
                             : pattern_both(rules, read->mixed ? rules->text : rules->empty,
                                            read->children);
    } else if (type || (builtin && strcmp(builtin, "anyType") != 0)) {
        content = simple_content(self, rough_simple_type(self, typed, "type"), element);
    } else {
        content = self->anything;
    }
    if (rough_flag(self, element, "nillable")) {
        pattern *present =
            pattern_repeat(rules, instance_attribute(self, "nil", "boolean", "false"), 0, 1);
        content = pattern_both(rules, content, present);
        if (!xmlHasProp(element, BAD_CAST "fixed"))
            content =
                pattern_either(rules, content, instance_attribute(self, "nil", "boolean", "true"));
    }
    return pattern_both(rules, attributes, content);
}

static pattern *named_as(rough_reader *self, const hr_name *name)
{
    return instance_attribute(
        self, "type", "string",
        name->uri[0] ? arena_format(self->memory, "{%s}%s", name->uri, name->local) : name->local);
}

static pattern *read_content(rough_reader *self, xmlNode *element)
{
    grammar *rules = self->rules;
    component *declared = type_of(self, element);
    pattern *own = content_as(self, declared, element);
    if (!declared || !declared->name)
        return own;
    pattern_list ways = {0};
    APPEND(self->memory, &ways, own);
    size_t most = own == rules->nothing ? SIZE_MAX : MAX_OPTIONAL_TYPES;
    for (size_t i = 0; i < self->all.count && ways.count <= most; i++) {
        component *type = self->all.at[i];
        if (type != declared && type->name && is_complex(type) &&
            derivation(self, type, declared, element) == DERIVED)
            APPEND(self->memory, &ways,
                   pattern_both(rules, named_as(self, &type->name->name),
                                content_as(self, type, element)));
    }
    if (ways.count > 1)
        ways.at[0] = pattern_both(
            rules, pattern_repeat(rules, named_as(self, &declared->name->name), 0, 1), own);
    return pattern_choice(rules, &ways);
}

static pattern *shared_content(rough_reader *self, xmlNode *element)
{
    const char *key = likeness(self, element);
    pattern *content = key ? table_get(self->alike, key, NULL, NULL) : NULL;
    if (!content) {
        content = read_content(self, element);
        if (key)
            table_put(self->memory, self->alike, key, NULL, NULL, content);
    }
    return content;
}

static pattern *read_any_type(grammar *rules)
{
    label *name = label_invented(rules, NULL);
    pattern *child = pattern_element(rules, name);
    pattern *attribute = pattern_attribute(rules, name, datatype_builtin(rules->memory, "string"));
    pattern *parts[] = {pattern_repeat(rules, attribute, 0, 1), rules->text,
                        pattern_repeat(rules, child, 0, UNBOUNDED)};
    return child->parts.at[0] = pattern_group(rules, &(pattern_list){parts, LENGTH_OF(parts)});
}

void rough_read(grammar *into, const char *uri)
{
    arena *memory = into->memory;
    rough_reader self = {.rules = into,
                         .memory = memory,
                         .globals = own_table(memory),
                         .files = own_table(memory),
                         .alike = own_table(memory),
                         .anything = read_any_type(into)};
    into->lax_references = true;
    rough_load(&self, uri);
    read_substitutions(&self);
    pattern_list roots = {0};
    for (size_t i = 0; i < self.all.count; i++) {
        component *global = self.all.at[i];
        if (markup_is(global->node, "element")) {
            global->term = with_substitutes(&self, global);
            APPEND(memory, &roots, declaration_of(&self, global));
        }
    }
    into->start = pattern_choice(into, &roots);
    for (size_t next = 0; next < self.pending.count; next++) {
        const component *element = self.pending.at[next];
        element->declaration->parts.at[0] = shared_content(&self, element->node);
        rough_add_constraints(&self, element->declaration, element->node);
    }
}
