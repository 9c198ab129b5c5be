/* SPDX-License-Identifier: MIT */
/* Element declarations and substitution groups (3.3), and the reading of a whole schema.
 *
 * An element's type waits its turn, so that recursion stays within one content model. */
#include "reader.h"

#include <string.h>

static string_list heads_of(xsd_reader *self, xmlNode *node)
{
    return markup_words(self->memory, markup_value(self->memory, node, "substitutionGroup"));
}

/* An element that names no type has that of the head of its substitution group. */
static definition *type_of_element(xsd_reader *self, component *element)
{
    if (element->type)
        return element->type;
    if (!reading_enter(self->out))
        return self->any_type;
    element->type = xsd_type_of(self, element->node, "type", NULL);
    if (!element->type) {
        string_list heads = heads_of(self, element->node);
        component *head =
            heads.count ? xsd_find(self, element->node, heads.at[0], "element") : NULL;
        element->type = head ? type_of_element(self, head) : self->any_type;
    }
    reading_leave(self->out);
    return element->type;
}

/* Equal for declarations that say the same; NULL for one that needs a rule of its own. */
static const char *likeness(xsd_reader *self, component *element, const rule *made)
{
    xmlNode *first = markup_first(element->node);
    if (made->default_value || (first && (!markup_is(first, "annotation") || markup_next(first))))
        return NULL;
    const char *documentation = made->head.about.documentation;
    return arena_format(self->memory, "%s %p %d %u %s", name_string(self->memory, made->names.name),
                        (void *)type_of_element(self, element), made->nillable,
                        xsd_blocked(self, element->node), documentation ? documentation : "");
}

term *xsd_declaration(xsd_reader *self, component *element)
{
    arena *memory = self->memory;
    xmlNode *node = element->node;
    if (element->alone)
        return element->alone;
    if (xsd_flag(self, node, "abstract"))
        return element->alone = self->out->nothing;
    rule *made = NEW(memory, rule);
    made->names.name = xsd_declared_name(self, node);
    made->head.about = xsd_about(self, node);
    made->head.about.label = NULL;
    made->nillable = xsd_flag(self, node, "nillable");
    made->default_value = markup_value(memory, node, "fixed");
    made->fixed = made->default_value != NULL;
    if (!made->fixed)
        made->default_value = markup_value(memory, node, "default");
    const char *key = likeness(self, element, made);
    if (key && (element->alone = table_get(self->made, key, "element", NULL)))
        return element->alone;
    element->alone = term_element(self->out, made);
    if (key)
        table_put(memory, self->made, key, "element", NULL, element->alone);
    APPEND(memory, &self->pending, element);
    return element->alone;
}

static void finish_declaration(xsd_reader *self, component *element)
{
    rule *made = element->alone->rule;
    definition *type = xsd_read_type(self, type_of_element(self, element));
    made->type = &type->out;
    made->dispatch = xsd_dispatch(self, type, xsd_blocked(self, element->node));
    made->default_value = xsd_literal(self, type->value, element->node, made->default_value);
    if (made->fixed && type->value && xsd_lists_typed_items(type->value))
        xsd_approximate(self, &made->head, element->node, "its fixed list is compared as text");
    xsd_add_keys(self, made, element->node);
    if (markup_child(element->node, "alternative"))
        xsd_read_alternatives(self, element, type);
}

/* Substitution Group OK (Transitive), 3.3.6: only the head's `block` counts, however far down a
 * member is. */
static term *with_substitutes(xsd_reader *self, component *head)
{
    arena *memory = self->memory;
    unsigned blocked = xsd_blocked(self, head->node);
    if (!head->substitutes.count || (blocked & BY_SUBSTITUTION))
        return xsd_declaration(self, head);
    component_list found = {0};
    term_list choices = {0};
    APPEND(memory, &found, head);
    head->visited = ++self->searches;
    for (size_t next = 0; next < found.count; next++) {
        component *member = found.at[next];
        if (xsd_may_substitute(type_of_element(self, member), type_of_element(self, head), blocked))
            APPEND(memory, &choices, xsd_declaration(self, member));
        for (size_t i = 0; i < member->substitutes.count; i++) {
            if (member->substitutes.at[i]->visited != head->visited)
                APPEND(memory, &found, member->substitutes.at[i]);
            member->substitutes.at[i]->visited = head->visited;
        }
    }
    return term_group(self->out, term_join(self->out, TERM_CHOICE, &choices),
                      xsd_about(self, head->node));
}

term *xsd_element(xsd_reader *self, xmlNode *node)
{
    const char *qname = markup_token(self->memory, node, "ref");
    if (!qname)
        return xsd_declaration(self, xsd_component(self, node));
    component *global = xsd_find(self, node, qname, "element");
    if (!global)
        return xsd_any_element(self, &(wildcard){.names.others = true, .process = "skip"});
    if (!global->with_substitutes)
        global->with_substitutes = with_substitutes(self, global);
    return global->with_substitutes;
}

static void list_substitutes(xsd_reader *self)
{
    for (size_t i = 0; i < self->elements.count; i++) {
        component *member = self->elements.at[i];
        string_list heads = heads_of(self, member->node);
        for (size_t k = 0; k < heads.count; k++) {
            component *head = xsd_find(self, member->node, heads.at[k], "element");
            if (head)
                APPEND(self->memory, &head->substitutes, member);
        }
    }
}

void xsd_read(reading *into, const xsd_set *files, xsd_version version)
{
    arena *memory = into->memory;
    xsd_reader self = {.out = into,
                       .memory = memory,
                       .globals = own_table(memory),
                       .made = own_table(memory),
                       .version = version};
    xsd_load(&self, files);
    xsd_define_types(&self);
    list_substitutes(&self);
    term_list roots = {0};
    for (size_t i = 0; i < self.elements.count; i++)
        APPEND(memory, &roots, xsd_declaration(&self, self.elements.at[i]));
    into->start = term_join(into, TERM_CHOICE, &roots);
    xsd_read_type(&self, self.any_type);
    for (size_t i = 0; i < self.types.count; i++)
        xsd_read_type(&self, xsd_definition(&self, self.types.at[i]->node));
    for (size_t next = 0; next < self.pending.count; next++)
        finish_declaration(&self, self.pending.at[next]);
    APPEND(memory, &into->ignored, "{" XSI_URI "}schemaLocation");
    APPEND(memory, &into->ignored, "{" XSI_URI "}noNamespaceSchemaLocation");
}
