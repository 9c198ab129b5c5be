/* SPDX-License-Identifier: MIT */
#include "reach.h"

#include <assert.h>
#include <string.h>

static void note_approximations(reach *self, const heading *head)
{
    for (size_t i = 0; i < head->approximations.count; i++) {
        approximation *one = head->approximations.at[i];
        if (!one->written)
            APPEND(self->whole->memory, &self->approximations, one);
        one->written = true;
    }
}

/* Lists a part that is not NULL, once. */
#define REACH(self, list, part)                                                                    \
    do {                                                                                           \
        if ((part) && !(part)->head.id) {                                                          \
            APPEND((self)->whole->memory, &(self)->list, part);                                    \
            (part)->head.id = (self)->list.count;                                                  \
            note_approximations(self, &(part)->head);                                              \
        }                                                                                          \
    } while (0)

static void note_ids(reach *self, const value_class *value, id_field field)
{
    arena *memory = self->whole->memory;
    for (size_t i = 0; i < value->forms.count; i++) {
        const form *one = &value->forms.at[i];
        id_field found = field;
        found.list |= one->item || strcmp(one->type, "IDREFS") == 0;
        found.reference = strncmp(one->type, "IDREF", 5) == 0;
        if (one->item)
            note_ids(self, one->item, found);
        if (!found.reference && strcmp(one->type, "ID") != 0)
            continue;
        const char *key =
            arena_format(memory, "%d%d %s %s", found.list, found.reference,
                         found.element.local ? name_string(memory, found.element) : "",
                         found.attribute.local ? name_string(memory, found.attribute) : "");
        if (table_add(memory, self->whole->seen, key, "id", NULL))
            APPEND(memory, &self->id_fields, found);
    }
}

static void reach_term(reach *self, term *at)
{
    /* A repeat is only an attribute in the file, so what is shared is its body. */
    for (; at->kind == TERM_REPEAT; at = at->parts.at[0])
        note_approximations(self, &at->head);
    if (at->uses++)
        return;
    note_approximations(self, &at->head);
    REACH(self, rules, at->rule);
    REACH(self, values, at->value);
    if (at->kind == TERM_ATTRIBUTE && at->names.name.local)
        note_ids(self, at->value, (id_field){.attribute = at->names.name, .typed = true});
    for (size_t i = 0; i < at->parts.count; i++)
        reach_term(self, at->parts.at[i]);
    if (at->parts.count || at->head.about.documentation || at->names.except.count)
        APPEND(self->whole->memory, &self->groups, at);
}

/* Text with a type of its own is the last part of a type's content. */
static void note_text_ids(reach *self, const rule *element)
{
    const term *last = element->type->content;
    if (last->kind == TERM_SEQUENCE)
        last = last->parts.at[last->parts.count - 1];
    if (last->kind == TERM_DATA && element->names.name.local)
        note_ids(self, last->value, (id_field){.element = element->names.name, .typed = true});
}

static void reach_rule(reach *self, const rule *element)
{
    if (element->type)
        note_text_ids(self, element);
    else
        reach_term(self, element->content);
    REACH(self, types, element->type);
    REACH(self, dispatches, element->dispatch);
    for (size_t i = 0; i < element->keys.count; i++) {
        assert(element->keys.at[i]);
        REACH(self, keys, element->keys.at[i]);
        REACH(self, keys, element->keys.at[i]->refers);
    }
}

static void reach_type(reach *self, const content_type *type)
{
    reach_term(self, type->content);
    REACH(self, types, type->base);
}

static void reach_cases(reach *self, const dispatch *choice)
{
    for (size_t i = 0; i < choice->cases.count; i++)
        REACH(self, types, choice->cases.at[i]);
}

static void number_groups(reach *self)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->groups.count; i++) {
        term *at = self->groups.at[i];
        if (at->kind != TERM_GROUP && at->uses == 1)
            continue;
        self->groups.at[kept] = at;
        at->head.id = ++kept;
    }
    self->groups.count = kept;
}

reach reach_parts(reading *whole)
{
    reach self = {.whole = whole};
    note_approximations(&self, &whole->head);
    for (size_t i = 0; i < whole->id_fields.count; i++)
        APPEND(whole->memory, &self.id_fields, whole->id_fields.at[i]);
    reach_term(&self, whole->start);
    for (size_t rules = 0, types = 0, dispatches = 0;;) {
        if (types < self.types.count)
            reach_type(&self, self.types.at[types++]);
        else if (rules < self.rules.count)
            reach_rule(&self, self.rules.at[rules++]);
        else if (dispatches < self.dispatches.count)
            reach_cases(&self, self.dispatches.at[dispatches++]);
        else
            break;
    }
    number_groups(&self);
    return self;
}
