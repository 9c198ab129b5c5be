/* SPDX-License-Identifier: MIT */
/* Making pieces of content. */
#include "reading.h"

static term *new_term(reading *self, term_kind kind, const term_list *parts)
{
    term *made = NEW(self->memory, term);
    made->kind = kind;
    for (size_t i = 0; parts && i < parts->count; i++) {
        APPEND(self->memory, &made->parts, parts->at[i]);
        if (parts->at[i]->depth >= made->depth)
            made->depth = parts->at[i]->depth + 1;
    }
    self->too_deep |= made->depth > MAX_NESTING;
    return self->too_deep && parts ? self->nothing : made;
}

term *term_data(reading *self, value_class *value)
{
    term *made = new_term(self, TERM_DATA, NULL);
    made->value = value;
    return made;
}

term *term_attribute(reading *self, name_set names, value_class *value)
{
    term *made = new_term(self, TERM_ATTRIBUTE, NULL);
    made->names = names;
    made->value = value;
    return made;
}

term *term_element(reading *self, rule *element)
{
    term *made = new_term(self, TERM_ELEMENT, NULL);
    made->rule = element;
    return made;
}

term *term_join(reading *self, term_kind kind, const term_list *parts)
{
    term *unit = kind == TERM_CHOICE ? self->nothing : self->empty;
    term_list kept = {0};
    for (size_t i = 0; i < parts->count; i++) {
        if (parts->at[i] == unit)
            continue;
        if (parts->at[i] == self->nothing)
            return self->nothing;
        APPEND(self->memory, &kept, parts->at[i]);
    }
    return kept.count > 1 ? new_term(self, kind, &kept) : kept.count ? kept.at[0] : unit;
}

term *term_pair(reading *self, term_kind kind, term *first, term *second)
{
    term *both[] = {first, second};
    return term_join(self, kind, &(term_list){both, 2});
}

term *term_repeat(reading *self, term *body, uint32_t min, uint32_t max)
{
    if (max == 0 || body == self->empty || (body == self->nothing && min == 0))
        return self->empty;
    if (body == self->nothing || body == self->text || (min == 1 && max == 1))
        return body;
    term *made = new_term(self, TERM_REPEAT, &(term_list){&body, 1});
    made->min = min;
    made->max = max;
    return made;
}

term *term_group(reading *self, term *body, annotation about)
{
    if (body == self->nothing || body == self->empty)
        return body;
    term *made = new_term(self, TERM_GROUP, &(term_list){&body, 1});
    made->head.about = about;
    return made;
}
