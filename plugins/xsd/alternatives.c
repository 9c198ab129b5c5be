/* SPDX-License-Identifier: MIT */
/* Type alternatives (XML Schema 1.1 part 1, 3.12), as one rule for each.
 *
 * If every test compares one attribute with a string, each rule allows just the values that select
 * it. Otherwise an element may have any of the types. */
#include "reader.h"

#include <string.h>

#define BLANKS " \t\r\n"

/* The test @attribute = 'keyword'. */
typedef struct comparison {
    const char *attribute, *keyword;
} comparison;

/* Both members are NULL for any other test. */
static comparison read_comparison(arena *memory, const char *test)
{
    test += strspn(test, BLANKS);
    size_t length = *test == '@' ? strcspn(test + 1, BLANKS "=") : 0;
    const char *name = arena_text(memory, test + (length > 0), length),
               *at = test + (length > 0) + length;
    at += strspn(at, BLANKS);
    size_t sign = *at == '=' ? 1 : strncmp(at, "eq", 2) == 0 ? 2 : 0;
    at += sign + strspn(at + sign, BLANKS);
    const char *close = *at == '\'' || *at == '"' ? strchr(at + 1, *at) : NULL;
    if (!sign || !close || close[1 + strspn(close + 1, BLANKS)] ||
        xmlValidateNCName(BAD_CAST name, 0) != 0)
        return (comparison){0};
    const char *keyword = arena_text(memory, at + 1, (size_t)(close - at) - 1);
    return strpbrk(keyword, BLANKS) ? (comparison){0} : (comparison){name, keyword};
}

static value_class *strings_of(arena *memory, string_list keywords)
{
    form listed = form_of("string");
    listed.literals = keywords;
    return value_of(memory, listed);
}

/* The keyword, as it is written, if the class has it. */
static value_class *only(arena *memory, const value_class *value, const char *keyword)
{
    value_class *made = NEW(memory, value_class);
    for (size_t i = 0; i < value->forms.count; i++) {
        form one = value->forms.at[i];
        one.space = "keep";
        if (!form_is_text(&one)) {
            form_restrict(memory, &one, "pattern", pattern_of_literal(memory, keyword));
        } else if (!one.literals.count || strings_have(&one.literals, keyword)) {
            one.literals = (string_list){0};
            APPEND(memory, &one.literals, keyword);
        } else {
            continue;
        }
        APPEND(memory, &made->forms, one);
    }
    heading_inherit(memory, &made->head, &value->head);
    return made;
}

static value_class *without(arena *memory, const value_class *value, string_list keywords)
{
    value_class *made = value_copy(memory, value);
    for (size_t i = 0; i < made->forms.count; i++) {
        value_class *excluded = strings_of(memory, keywords);
        if (made->forms.at[i].excluded)
            value_add(memory, excluded, made->forms.at[i].excluded);
        made->forms.at[i].excluded = excluded;
    }
    return made;
}

/* The type with the attribute held to `keyword`, or with NULL to anything but `taken`. NULL if the
 * attribute is up to a wildcard. */
static content_type *narrowed(xsd_reader *self, definition *type, const char *attribute,
                              const char *keyword, string_list taken)
{
    reading *out = self->out;
    hr_name name = {.uri = "", .local = attribute};
    definition *made = NEW(self->memory, definition);
    *made = *type;
    made->out = (content_type){.base = &type->out, .abstract = type->out.abstract};
    term_list uses = {0};
    bool declared = false;
    for (size_t i = 0; i < type->attributes.uses.count; i++) {
        term *use = type->attributes.uses.at[i].use;
        if (name_set_has(&(name_set){.name = name}, type->attributes.uses.at[i].name)) {
            bool optional = use->kind == TERM_REPEAT;
            const term *old = optional ? use->parts.at[0] : use;
            use = term_attribute(out, old->names,
                                 keyword ? only(self->memory, old->value, keyword)
                                         : without(self->memory, old->value, taken));
            use = term_repeat(out, use, keyword || !optional, 1);
            declared = true;
        }
        APPEND(self->memory, &uses, use);
    }
    if (!declared && type->attributes.open && name_set_has(&type->attributes.open->names, name))
        return NULL;
    made->attributes.all =
        declared || !keyword ? term_join(out, TERM_SEQUENCE, &uses) : out->nothing;
    xsd_assemble(self, made);
    return &made->out;
}

/* The attribute that all the tests compare, or NULL. */
static const char *deciding_attribute(xsd_reader *self, xmlNode *element)
{
    const char *attribute = NULL;
    for (xmlNode *at = markup_first(element); at; at = markup_next(at)) {
        const char *test =
            markup_is(at, "alternative") ? markup_value(self->memory, at, "test") : NULL;
        comparison read =
            test ? read_comparison(self->memory, test) : (comparison){attribute, NULL};
        if (test && (!read.attribute || (attribute && strcmp(attribute, read.attribute) != 0)))
            return NULL;
        attribute = read.attribute;
    }
    return self->inheritance ? NULL : attribute;
}

void xsd_read_alternatives(xsd_reader *self, component *element, definition *declared)
{
    arena *memory = self->memory;
    const char *attribute = deciding_attribute(self, element->node);
    const rule *pattern = element->alone->rule;
    term_list choices = {0};
    string_list taken = {0};
    bool exact = true;
    xmlNode *at = markup_child(element->node, "alternative");
    for (bool last = false; !last; at = at && markup_next(at) ? markup_next(at) : NULL) {
        at = at && markup_is(at, "alternative") ? at : NULL;
        const char *test = at ? markup_value(memory, at, "test") : NULL;
        const char *keyword = test && attribute ? read_comparison(memory, test).keyword : NULL;
        definition *type =
            xsd_read_type(self, at ? xsd_type_of(self, at, "type", declared) : declared);
        last = !test;
        if (keyword && strings_have(&taken, keyword))
            continue;
        content_type *own = attribute ? narrowed(self, type, attribute, keyword, taken) : NULL;
        rule *made = NEW(memory, rule);
        *made = *pattern;
        made->type = own ? own : &type->out;
        made->dispatch = xsd_dispatch(self, type, xsd_blocked(self, element->node));
        exact &= (own || (last && !choices.count)) && !made->dispatch;
        APPEND(memory, &choices, term_element(self->out, made));
        if (keyword)
            APPEND(memory, &taken, keyword);
    }
    /* Others point at the element's term already, so it becomes the choice in place. */
    *element->alone = *term_join(self->out, TERM_CHOICE, &choices);
    if (!exact)
        xsd_approximate(self, &choices.at[0]->rule->head, element->node,
                        attribute ? "xsi:type may name the type of any alternative"
                                  : "it may have the type of any alternative");
}
