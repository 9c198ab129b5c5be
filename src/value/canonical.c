/* SPDX-License-Identifier: MIT */
/* Strings as values of their types. Values of different primitive types are never equal (XML Schema
 * 1.0 part 2, 4.2.1), so the bytes for one begin with a letter for its primitive type. */
#include "value/value_code.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const hr_value_code *find_form(const hr_value *value, const char *text, size_t length,
                                      const hr_prefix_scope *scope, const hr_form **form)
{
    const hr_value *classes[] = {value->notes.declared, value};
    for (size_t which = !classes[0]; which < HR_COUNT(classes); which++) {
        HR_EACH (i, classes[which]) {
            *form = &classes[which]->forms[i];
            if (hr_form_accepts_in(&classes[which]->code[i], text, length, scope))
                return &classes[which]->code[i];
        }
    }
    *form = NULL;
    return NULL;
}

const hr_form *hr_value_form_of(const hr_value *value, const char *text, size_t length,
                                const hr_prefix_scope *scope)
{
    const hr_form *form;
    find_form(value, text, length, scope, &form);
    return form;
}

bool hr_form_has_type(const hr_form *form, const char *type)
{
    const hr_datatype *own = hr_datatype_find(form->type);
    for (size_t i = 0; form->item && i < form->item->count; i++)
        if (hr_form_has_type(&form->item->forms[i], type))
            return true;
    return strcmp(own->name, type) == 0 ||
           (own->family == HR_TYPE_LIST && strcmp(own->detail, type) == 0);
}

static void add_real(hr_text *out, double real)
{
    uint64_t bits = 0;
    if (real != 0)
        memcpy(&bits, &real, sizeof bits);
    hr_text_printf(out, " %" PRIx64, isnan(real) ? UINT64_MAX : bits);
}

static void add_ordered(hr_text *out, const hr_datatype *type, const char *text, size_t length)
{
    hr_datum datum = {0};
    hr_datatype_read(type, text, length, &datum);
    if (hr_datatype_is_decimal(type)) {
        const hr_decimal *n = &datum.decimal;
        hr_text_printf(out, "n%s%.*s.%.*s", n->negative ? "-" : "", (int)n->whole_length, n->whole,
                       (int)n->fraction_length, n->fraction);
        return;
    }
    hr_text_printf(out, "o%s", type->name);
    if (type->family >= HR_TYPE_MOMENT)
        hr_text_printf(out, " %" PRId64 " %" PRId64 " %d", datum.time.months, datum.time.seconds,
                       datum.time.zoned);
    add_real(out, type->family >= HR_TYPE_MOMENT ? datum.time.fraction : datum.real);
}

static void add_text(hr_text *out, const hr_value_code *code, const char *text, size_t length)
{
    hr_family family = code->type->family;
    hr_text_add(out, family == HR_TYPE_HEX                     ? "x"
                     : family == HR_TYPE_BASE64                ? "y"
                     : strcmp(code->type->name, "anyURI") == 0 ? "u"
                                                               : "s");
    size_t start = out->length, used = 0;
    hr_text_append(out, text, length);
    char *own = out->bytes + start;
    length = hr_space_apply(code->space, own, length, own);
    for (size_t i = 0; i < length; i++)
        if (family != HR_TYPE_BASE64 || own[i] != ' ')
            own[used++] = (char)(family == HR_TYPE_HEX ? hr_ascii_lower(own[i]) : own[i]);
    hr_text_cut(out, start + used);
}

static void add_items(hr_text *out, const hr_value *item, const char *text, size_t length,
                      const hr_prefix_scope *scope)
{
    hr_text_char(out, 'l');
    for (size_t start = 0, end = 0; start < length; start = ++end) {
        while (end < length && !hr_is_blank_byte(text[end]))
            end++;
        if (end > start) {
            hr_value_canonical(out, item, text + start, end - start, scope);
            hr_text_char(out, '\2');
        }
    }
}

void hr_value_canonical(hr_text *out, const hr_value *value, const char *text, size_t length,
                        const hr_prefix_scope *scope)
{
    const hr_form *form;
    const hr_value_code *code = value ? find_form(value, text, length, scope, &form) : NULL;
    size_t core_length = length;
    const char *core = hr_trim_blanks(text, &core_length);
    hr_qname name;
    if (!code) {
        hr_text_char(out, 's');
        hr_text_append(out, text, length);
    } else if (code->item) {
        add_items(out, code->item, text, length, scope);
    } else if (hr_datatype_is_ordered(code->type)) {
        add_ordered(out, code->type, core, core_length);
    } else if (code->type->family == HR_TYPE_BOOLEAN) {
        hr_text_add(out, *core == 't' || *core == '1' ? "b1" : "b0");
    } else if (code->type->family == HR_TYPE_QNAME &&
               hr_qname_read(core, core_length, scope, &name)) {
        hr_text_printf(out, "q%.*s}%.*s", (int)name.uri_length, name.uri, (int)name.local_length,
                       name.local);
    } else {
        add_text(out, code, text, length);
    }
}
