/* SPDX-License-Identifier: MIT */
/* Wildcards (3.10). Unless one skips, a name with a global declaration must meet that, so such
 * names become leaves of their own and exceptions to the rest. */
#include "reader.h"

#include <string.h>

static void add_namespace(xsd_reader *self, name_set *names, const char *uri)
{
    if (!strings_have(&names->uris, uri))
        APPEND(self->memory, &names->uris, uri);
}

const wildcard *xsd_wildcard(xsd_reader *self, xmlNode *node, const definition *within)
{
    arena *memory = self->memory;
    wildcard *any = NEW(memory, wildcard);
    const char *process = markup_token(memory, node, "processContents");
    const char *listed = markup_value(memory, node, "namespace");
    any->process = process ? process : "strict";
    any->names.others = !listed;
    string_list words =
        markup_words(memory, listed ? listed : markup_value(memory, node, "notNamespace"));
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.at[i];
        bool other = strcmp(word, "##other") == 0;
        any->names.others |= other || strcmp(word, "##any") == 0;
        if (other || strcmp(word, "##targetNamespace") == 0)
            add_namespace(self, &any->names, xsd_target(node));
        if (other || strcmp(word, "##local") == 0)
            add_namespace(self, &any->names, "");
        if (strncmp(word, "##", 2) != 0)
            add_namespace(self, &any->names, word);
    }
    xsd_except_names(self, &any->names, node, within);
    return any;
}

static bool has_namespace(const name_set *names, const char *uri)
{
    return strings_have(&names->uris, uri) != names->others;
}

/* Only a namespace or a name that one of the two lists can be an exception in the result. */
static const wildcard *combine(xsd_reader *self, const wildcard *first, const wildcard *second,
                               bool unite)
{
    if (!first || !second)
        return first ? first : second;
    const name_set *a = &first->names, *b = &second->names, *both[] = {a, b};
    wildcard *made = NEW(self->memory, wildcard);
    made->process = first->process;
    made->names.others = unite ? a->others || b->others : a->others && b->others;
    for (size_t side = 0; side < LENGTH_OF(both); side++) {
        for (size_t i = 0; i < both[side]->uris.count; i++) {
            const char *uri = both[side]->uris.at[i];
            bool in_a = has_namespace(a, uri), in_b = has_namespace(b, uri);
            if ((unite ? in_a || in_b : in_a && in_b) != made->names.others)
                add_namespace(self, &made->names, uri);
        }
        for (size_t i = 0; i < both[side]->except.count; i++) {
            hr_name name = both[side]->except.at[i];
            if (!unite || !name_set_has(both[1 - side], name))
                APPEND(self->memory, &made->names.except, name);
        }
    }
    return made;
}

const wildcard *xsd_wildcard_union(xsd_reader *self, const wildcard *first, const wildcard *second)
{
    return combine(self, first, second, true);
}

const wildcard *xsd_wildcard_intersection(xsd_reader *self, const wildcard *first,
                                          const wildcard *second)
{
    return combine(self, first, second, false);
}

/* Equal for wildcards that are written alike, which then share one term. */
static const char *description(xsd_reader *self, const wildcard *any)
{
    buffer out = {.memory = self->memory};
    buffer_add(&out, any->process);
    buffer_add(&out, any->names.others ? " all but" : " only");
    for (size_t i = 0; i < any->names.uris.count; i++)
        buffer_add(&out, arena_format(self->memory, " {%s}", any->names.uris.at[i]));
    for (size_t i = 0; i < any->names.except.count; i++)
        buffer_add(&out, arena_format(self->memory, " -%s",
                                      name_string(self->memory, any->names.except.at[i])));
    return buffer_text(&out);
}

/* A copy whose exceptions can grow. */
static name_set own_copy(xsd_reader *self, const name_set *names)
{
    name_set copy = {.others = names->others, .uris = names->uris};
    for (size_t i = 0; i < names->except.count; i++)
        APPEND(self->memory, &copy.except, names->except.at[i]);
    return copy;
}

static bool is_void(const name_set *names)
{
    return !names->others && !names->uris.count;
}

static term *skipped_element(xsd_reader *self, const wildcard *any, const char *key)
{
    static const wildcard all = {.names.others = true, .process = "skip"};
    reading *out = self->out;
    rule *element = NEW(self->memory, rule);
    term *leaf = term_element(out, element);
    table_put(self->memory, self->made, key, "any", NULL, leaf);
    term *child = term_pair(out, TERM_CHOICE, out->text, xsd_any_element(self, &all));
    term *attribute = term_attribute(out, all.names, out->any_string);
    element->names = any->names;
    element->content = term_pair(out, TERM_SEQUENCE, term_repeat(out, attribute, 0, NO_LIMIT),
                                 term_repeat(out, child, 0, NO_LIMIT));
    return leaf;
}

/* Under a strict wildcard, an element without a declaration must name its type. */
static content_type *type_to_be_named(xsd_reader *self)
{
    content_type *type = table_get(self->made, "", "unnamed", NULL);
    if (!type) {
        type = NEW(self->memory, content_type);
        *type = (content_type){.content = self->out->nothing, .abstract = true};
        table_put(self->memory, self->made, "", "unnamed", NULL, type);
    }
    return type;
}

term *xsd_any_element(xsd_reader *self, const wildcard *any)
{
    arena *memory = self->memory;
    const char *key = description(self, any);
    term *made =
        is_void(&any->names) ? self->out->nothing : table_get(self->made, key, "any", NULL);
    if (made)
        return made;
    if (strcmp(any->process, "skip") == 0)
        return skipped_element(self, any, key);
    rule *rest = NEW(memory, rule);
    rest->names = own_copy(self, &any->names);
    rest->type = strcmp(any->process, "lax") == 0 ? &self->any_type->out : type_to_be_named(self);
    rest->dispatch = xsd_dispatch(self, self->any_type, 0);
    rest->undeclared = true;
    term_list choices = {0};
    for (size_t i = 0; i < self->elements.count; i++) {
        component *global = self->elements.at[i];
        if (!name_set_has(&any->names, global->name))
            continue;
        APPEND(memory, &rest->names.except, global->name);
        APPEND(memory, &choices, xsd_declaration(self, global));
    }
    APPEND(memory, &choices, term_element(self->out, rest));
    made = term_join(self->out, TERM_CHOICE, &choices);
    table_put(memory, self->made, key, "any", NULL, made);
    return made;
}

term *xsd_any_attributes(xsd_reader *self, const attribute_set *set)
{
    arena *memory = self->memory;
    reading *out = self->out;
    if (!set->open || is_void(&set->open->names))
        return out->empty;
    wildcard any = {own_copy(self, &set->open->names), set->open->process};
    for (size_t i = 0; i < set->uses.count; i++)
        if (name_set_has(&set->open->names, set->uses.at[i].name))
            APPEND(memory, &any.names.except, set->uses.at[i].name);
    /* These two are a matter of the element's declaration (3.4.4, clause 3). */
    if (has_namespace(&any.names, XSI_URI)) {
        APPEND(memory, &any.names.except, ((hr_name){.uri = XSI_URI, .local = "nil"}));
        APPEND(memory, &any.names.except, ((hr_name){.uri = XSI_URI, .local = "type"}));
    }
    const char *key = description(self, &any);
    term *made = table_get(self->made, key, "anyAttribute", NULL);
    if (made)
        return made;
    term_list parts = {0};
    name_set rest = own_copy(self, &any.names);
    for (size_t i = 0; strcmp(any.process, "skip") != 0 && i < self->attributes.count; i++) {
        component *global = self->attributes.at[i];
        if (!name_set_has(&any.names, global->name))
            continue;
        /* A default is a matter of a use, and a wildcard is none. */
        term *attribute = term_attribute(out, rest, NULL);
        *attribute = *xsd_attribute(self, global);
        attribute->default_value = NULL;
        APPEND(memory, &rest.except, global->name);
        APPEND(memory, &parts, term_repeat(out, attribute, 0, 1));
    }
    if (strcmp(any.process, "strict") != 0)
        APPEND(memory, &parts,
               term_repeat(out, term_attribute(out, rest, out->any_string), 0, NO_LIMIT));
    made = term_join(out, TERM_SEQUENCE, &parts);
    table_put(memory, self->made, key, "anyAttribute", NULL, made);
    return made;
}
