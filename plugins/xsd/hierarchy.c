/* SPDX-License-Identifier: MIT */
/* Type definitions as a tree under anyType, and which of them may stand in for which. */
#include "reader.h"

#include <string.h>

/* Each type with its base, which stands above it (XML Schema 1.0 part 2, 3). */
static const hr_setting built_in[] = {
    {"anySimpleType", "anyType"},
    {"string", "anySimpleType"},
    {"boolean", "anySimpleType"},
    {"decimal", "anySimpleType"},
    {"float", "anySimpleType"},
    {"double", "anySimpleType"},
    {"duration", "anySimpleType"},
    {"dateTime", "anySimpleType"},
    {"time", "anySimpleType"},
    {"date", "anySimpleType"},
    {"gYearMonth", "anySimpleType"},
    {"gYear", "anySimpleType"},
    {"gMonthDay", "anySimpleType"},
    {"gDay", "anySimpleType"},
    {"gMonth", "anySimpleType"},
    {"hexBinary", "anySimpleType"},
    {"base64Binary", "anySimpleType"},
    {"anyURI", "anySimpleType"},
    {"QName", "anySimpleType"},
    {"NOTATION", "anySimpleType"},
    {"NMTOKENS", "anySimpleType"},
    {"IDREFS", "anySimpleType"},
    {"ENTITIES", "anySimpleType"},
    {"normalizedString", "string"},
    {"token", "normalizedString"},
    {"language", "token"},
    {"NMTOKEN", "token"},
    {"Name", "token"},
    {"NCName", "Name"},
    {"ID", "NCName"},
    {"IDREF", "NCName"},
    {"ENTITY", "NCName"},
    {"integer", "decimal"},
    {"nonPositiveInteger", "integer"},
    {"negativeInteger", "nonPositiveInteger"},
    {"long", "integer"},
    {"int", "long"},
    {"short", "int"},
    {"byte", "short"},
    {"nonNegativeInteger", "integer"},
    {"positiveInteger", "nonNegativeInteger"},
    {"unsignedLong", "nonNegativeInteger"},
    {"unsignedInt", "unsignedLong"},
    {"unsignedShort", "unsignedInt"},
    {"unsignedByte", "unsignedShort"},
};

static const hr_setting built_in_later[] = {{"anyAtomicType", "anySimpleType"},
                                            {"error", "anySimpleType"},
                                            {"dateTimeStamp", "dateTime"},
                                            {"dayTimeDuration", "duration"},
                                            {"yearMonthDuration", "duration"}};

static void derive(xsd_reader *self, definition *type, definition *base, unsigned method)
{
    type->base = base;
    type->method = method;
    APPEND(self->memory, &base->derived, type);
    /* That all comes from these two says nothing, and anyType would reach the whole schema. */
    if (base != self->any_type && base != self->any_simple_type)
        type->out.base = &base->out;
    type->out.extends = method == BY_EXTENSION;
}

static definition *define_built_in(xsd_reader *self, const char *name)
{
    definition *type = NEW(self->memory, definition);
    type->out.name = (hr_name){.uri = XSD_URI, .local = name};
    table_put(self->memory, self->made, name, "built-in", NULL, type);
    return type;
}

static void define_simple_types(xsd_reader *self, const hr_setting *types, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        definition *type = define_built_in(self, types[i].name);
        self->any_simple_type = self->any_simple_type ? self->any_simple_type : type;
        type->simple = true;
        derive(self, type, table_get(self->made, types[i].value, "built-in", NULL), BY_RESTRICTION);
        xsd_read_type(self, type);
    }
}

static void define_later_types(xsd_reader *self)
{
    size_t primitives = self->any_simple_type->derived.count;
    define_simple_types(self, built_in_later, LENGTH_OF(built_in_later));
    definition *atomic = table_get(self->made, "anyAtomicType", "built-in", NULL);
    for (size_t i = 0; i < primitives; i++) {
        definition *type = self->any_simple_type->derived.at[i];
        if (!strstr("NMTOKENS IDREFS ENTITIES", type->out.name.local))
            APPEND(self->memory, &atomic->members, type);
    }
}

void xsd_define_types(xsd_reader *self)
{
    self->any_type = define_built_in(self, "anyType");
    define_simple_types(self, built_in, LENGTH_OF(built_in));
    if (self->version == XSD_1_1)
        define_later_types(self);
    for (size_t i = 0; i < self->types.count; i++)
        xsd_definition(self, self->types.at[i]->node);
}

definition *xsd_named_type(xsd_reader *self, xmlNode *from, const char *qname)
{
    hr_name name = xsd_resolve(self, from, qname);
    definition *type =
        strcmp(name.uri, XSD_URI) == 0 ? table_get(self->made, name.local, "built-in", NULL) : NULL;
    component *global = type ? NULL : xsd_find(self, from, qname, "type");
    return global ? xsd_definition(self, global->node) : type;
}

definition *xsd_type_of(xsd_reader *self, xmlNode *node, const char *attribute,
                        definition *otherwise)
{
    const char *qname = markup_token(self->memory, node, attribute);
    definition *named = qname ? xsd_named_type(self, node, qname) : NULL;
    if (named)
        return named;
    xmlNode *own = markup_child(node, "simpleType");
    own = own ? own : markup_child(node, "complexType");
    return own ? xsd_definition(self, own) : otherwise;
}

static xmlNode *find_derivation(xmlNode *node)
{
    static const char *const steps[] = {"simpleContent", "complexContent", "restriction",
                                        "extension",     "list",           "union"};
    for (size_t i = 0; i < LENGTH_OF(steps); i++) {
        xmlNode *inner = markup_child(node, steps[i]);
        node = inner ? inner : node;
    }
    return node;
}

/* A type that is still being defined has no base yet. Refusing it keeps the hierarchy a tree. */
static bool is_defined(const xsd_reader *self, const definition *type)
{
    return type && (type->base || type == self->any_type);
}

static void add_members(xsd_reader *self, definition *type)
{
    xmlNode *node = type->derivation;
    string_list names = markup_words(self->memory, markup_value(self->memory, node, "memberTypes"));
    for (size_t i = 0; i < names.count; i++) {
        definition *member = xsd_named_type(self, node, names.at[i]);
        APPEND(self->memory, &type->members,
               is_defined(self, member) ? member : self->any_simple_type);
    }
    for (xmlNode *child = markup_first(node); child; child = markup_next(child)) {
        definition *member = markup_is(child, "simpleType") ? xsd_definition(self, child) : NULL;
        if (member)
            APPEND(self->memory, &type->members, member);
    }
}

definition *xsd_definition(xsd_reader *self, xmlNode *node)
{
    component *own = xsd_component(self, node);
    if (own->type)
        return own->type;
    if (!reading_enter(self->out))
        return self->any_simple_type;
    definition *type = own->type = NEW(self->memory, definition);
    type->node = node;
    type->simple = markup_is(node, "simpleType");
    type->derivation = find_derivation(node);
    type->blocked = type->simple ? 0 : xsd_blocked(self, node) & ~(unsigned)BY_SUBSTITUTION;
    type->out.head.about = xsd_about(self, node);
    type->out.name = own->replaced ? (hr_name){0} : own->name;
    type->out.abstract = xsd_flag(self, node, "abstract");
    bool extends = markup_is(type->derivation, "extension");
    definition *base = NULL;
    if (extends || markup_is(type->derivation, "restriction"))
        base = xsd_type_of(self, type->derivation, "base", NULL);
    if (!is_defined(self, base))
        base = type->simple ? self->any_simple_type : self->any_type;
    /* A member would escape the facets of a restricted union. Version 1.1 closes that hole. */
    if (markup_is(type->derivation, "union"))
        add_members(self, type);
    else if (type->simple && !markup_first(type->derivation))
        type->members = base->members;
    derive(self, type, base, extends ? BY_EXTENSION : BY_RESTRICTION);
    reading_leave(self->out);
    return type;
}

/* Only a document with a DTD of its own has entities, and a model sees no DTD. */
static bool can_have_instances(const definition *type)
{
    if (type->node || !type->simple)
        return !type->out.abstract;
    return type->value->forms.count && strncmp(type->out.name.local, "ENTIT", 5) != 0;
}

/* Type Derivation OK (3.4.6, 3.14.6), read from the base downwards. */
dispatch *xsd_dispatch(xsd_reader *self, definition *declared, unsigned blocked)
{
    blocked = (blocked | declared->blocked) & (BY_EXTENSION | BY_RESTRICTION);
    dispatch *choice = declared->dispatches[blocked];
    if (choice)
        return choice->cases.count ? choice : NULL;
    choice = declared->dispatches[blocked] = NEW(self->memory, dispatch);
    LIST(definition *) found = {0};
    APPEND(self->memory, &found, declared);
    self->searches++;
    for (size_t next = 0; next < found.count; next++) {
        definition *type = found.at[next];
        if (type->visited == self->searches)
            continue;
        type->visited = self->searches;
        if (type->out.name.local && can_have_instances(type))
            APPEND(self->memory, &choice->cases, &type->out);
        for (size_t i = 0; i < type->derived.count; i++)
            if (!(type->derived.at[i]->method & blocked))
                APPEND(self->memory, &found, type->derived.at[i]);
        for (size_t i = 0; !(blocked & BY_RESTRICTION) && i < type->members.count; i++)
            APPEND(self->memory, &found, type->members.at[i]);
    }
    return choice->cases.count ? choice : NULL;
}

bool xsd_may_substitute(const definition *type, const definition *head, unsigned blocked)
{
    unsigned methods = 0;
    blocked |= head->blocked;
    /* The walk misses `head` only if that is a union, with the type among its members. */
    for (const definition *at = type; at != head && at->base; at = at->base) {
        methods |= at->method;
        blocked |= at->base->blocked;
    }
    return !(methods & blocked);
}
