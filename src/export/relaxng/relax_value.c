/* SPDX-License-Identifier: MIT */
/* Building RELAX NG patterns, those for value classes above all. */
#include "export/relaxng/relax.h"

#include <stdlib.h>
#include <string.h>

hr_rng *hr_rng_new(hr_pool *pool, hr_rng_kind kind, const hr_rng *part)
{
    hr_rng *node = HR_NEW(pool, hr_rng);
    node->kind = kind;
    if (part)
        HR_PUSH(pool, &node->parts, part);
    return node;
}

const hr_rng *hr_rng_pair(hr_pool *pool, hr_rng_kind kind, const hr_rng *first,
                          const hr_rng *second)
{
    hr_rng *whole = hr_rng_new(pool, kind, NULL);
    hr_rng_add(pool, whole, first);
    hr_rng_add(pool, whole, second);
    return hr_rng_done(pool, whole);
}

const hr_rng *hr_rng_remark(hr_pool *pool, const hr_rng *node, const char *remark)
{
    if (!remark)
        return node;
    hr_rng *copy = hr_copy(pool, node, 1, sizeof *node);
    copy->remark = node->remark ? hr_format(pool, "%s; %s", node->remark, remark) : remark;
    return copy;
}

bool hr_rng_opens(const hr_rng *node)
{
    return node->kind >= HR_RNG_CHOICE && !node->remark && !node->documentation;
}

void hr_rng_add(hr_pool *pool, hr_rng *whole, const hr_rng *part)
{
    if (part->kind == whole->kind && hr_rng_opens(part)) {
        HR_EACH (i, &part->parts)
            HR_PUSH(pool, &whole->parts, part->parts.at[i]);
    } else if (part->kind != HR_RNG_EMPTY || whole->kind == HR_RNG_CHOICE) {
        HR_PUSH(pool, &whole->parts, part);
    }
}

const hr_rng *hr_rng_done(hr_pool *pool, const hr_rng *whole)
{
    if (whole->parts.count)
        return whole->parts.count == 1 ? whole->parts.at[0] : whole;
    return hr_rng_new(pool, whole->kind == HR_RNG_CHOICE ? HR_RNG_NOT_ALLOWED : HR_RNG_EMPTY, NULL);
}

/* Optional rounds nest, as in "a, (a, a?)?", so that there is only one way to match. */
const hr_rng *hr_rng_repeat(hr_pool *pool, const hr_rng *part, uint32_t min, uint32_t max)
{
    const hr_rng *tail = hr_rng_new(pool, HR_RNG_EMPTY, NULL);
    if (max == HR_UNBOUNDED) {
        tail = hr_rng_new(pool, min ? HR_RNG_ONE_OR_MORE : HR_RNG_ZERO_OR_MORE, part);
        max = min -= min > 0;
    }
    for (uint32_t round = max; round > min; round--)
        tail = hr_rng_new(pool, HR_RNG_OPTIONAL, hr_rng_pair(pool, HR_RNG_GROUP, part, tail));
    hr_rng *whole = hr_rng_new(pool, HR_RNG_GROUP, NULL);
    for (uint32_t round = 0; round < min; round++)
        hr_rng_add(pool, whole, part);
    hr_rng_add(pool, whole, tail);
    return hr_rng_done(pool, whole);
}

const hr_rng *hr_rng_qname(hr_pool *pool, const char *name)
{
    hr_name parts = hr_type_name(pool, name);
    if (!parts.local)
        return NULL;
    hr_rng *value = HR_NEW(pool, hr_rng);
    *value = (hr_rng){.kind = HR_RNG_VALUE, .type = "QName", .text = parts.local, .uri = parts.uri};
    return value;
}

static hr_rng *literal(hr_pool *pool, const hr_form *form, const char *text, bool reading)
{
    const hr_rng *name = strcmp(form->type, "QName") == 0 ? hr_rng_qname(pool, text) : NULL;
    if (name)
        return hr_copy(pool, name, 1, sizeof *name);
    hr_rng *value = hr_rng_new(pool, HR_RNG_VALUE, NULL);
    bool keyword = *text && !strpbrk(text, "\t\r\n") && *text != ' ' &&
                   text[strlen(text) - 1] != ' ' && strcmp(form->type, "string") == 0;
    value->type = reading && keyword ? "token" : form->type;
    value->text = text;
    return value;
}

static const hr_rng *forms_of(hr_pool *pool, const hr_value *value, bool reading);

static const hr_rng *list_of(hr_pool *pool, const hr_form *form, bool reading)
{
    uint32_t min = form->min_length ? (uint32_t)strtoul(form->min_length, NULL, 10) : 0;
    uint32_t max = form->max_length ? (uint32_t)strtoul(form->max_length, NULL, 10) : HR_UNBOUNDED;
    return hr_rng_new(pool, HR_RNG_LIST,
                      hr_rng_repeat(pool, forms_of(pool, form->item, reading), min, max));
}

static const hr_rng *data_of(hr_pool *pool, const hr_form *form)
{
    hr_rng *data = hr_rng_new(pool, HR_RNG_DATA, NULL);
    data->type = form->type;
    data->params = hr_form_facets(pool, form);
    HR_EACH (i, &form->except)
        HR_PUSH(pool, &data->parts, literal(pool, form, form->except.at[i], false));
    if (form->excluded)
        HR_PUSH(pool, &data->parts, forms_of(pool, form->excluded, false));
    return data;
}

static const hr_rng *forms_of(hr_pool *pool, const hr_value *value, bool reading)
{
    hr_rng *choice = hr_rng_new(pool, HR_RNG_CHOICE, NULL);
    bool any_case = false;
    HR_EACH (i, value) {
        const hr_form *form = &value->forms[i];
        any_case |= form->any_case;
        HR_EACH (j, &form->literals) {
            hr_rng *keyword = literal(pool, form, form->literals.at[j], reading);
            keyword->documentation = hr_keyword_documentation(value, form->literals.at[j]);
            hr_rng_add(pool, choice, keyword);
        }
        if (!form->literals.count)
            hr_rng_add(pool, choice,
                       form->item ? list_of(pool, form, reading) : data_of(pool, form));
    }
    return hr_rng_remark(pool, hr_rng_done(pool, choice), any_case ? "in any letter case" : NULL);
}

const hr_rng *hr_rng_value(hr_pool *pool, const hr_value *value, bool reading)
{
    return hr_value_is_any(value) ? hr_rng_new(pool, HR_RNG_TEXT, NULL)
                                  : forms_of(pool, value, reading);
}

const hr_rng *hr_rng_type_names(hr_pool *pool, const hr_value *value)
{
    if (!hr_value_is_enumeration(value))
        return hr_rng_new(pool, HR_RNG_TEXT, NULL);
    hr_rng *choice = hr_rng_new(pool, HR_RNG_CHOICE, NULL);
    HR_EACH (i, value) {
        HR_EACH (j, &value->forms[i].literals) {
            const hr_rng *one = hr_rng_qname(pool, value->forms[i].literals.at[j]);
            if (!one)
                return hr_rng_new(pool, HR_RNG_TEXT, NULL);
            hr_rng_add(pool, choice, one);
        }
    }
    return hr_rng_done(pool, choice);
}
