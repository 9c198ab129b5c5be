/* SPDX-License-Identifier: MIT */
/* Value classes as simple types. */
#include "export/xsd/xsd.h"

static const char *builtin_of(hr_pool *pool, const hr_form *form)
{
    bool bare = !form->literals.count && !form->item && !hr_form_facets(pool, form).count;
    return bare ? hr_format(pool, "xs:%s", form->type) : NULL;
}

const char *hr_xsd_builtin(hr_pool *pool, const hr_value *value)
{
    if (hr_value_is_any(value))
        return "xs:string";
    return value->count == 1 ? builtin_of(pool, &value->forms[0]) : NULL;
}

static void write_list(hr_printer *xml, const hr_value *item)
{
    const char *builtin = hr_xsd_builtin(xml->out->pool, item);
    hr_print_open(xml, "xs:list");
    hr_print_attribute(xml, "itemType", builtin);
    if (!builtin)
        hr_xsd_write_value(xml, NULL, item);
    hr_print_close(xml);
}

static void write_form(hr_printer *xml, const hr_form *form)
{
    hr_pool *pool = xml->out->pool;
    hr_facets facets = hr_form_facets(pool, form);
    if (form->item && !facets.count) {
        write_list(xml, form->item);
        return;
    }
    hr_print_open(xml, "xs:restriction");
    if (form->item) {
        hr_print_open(xml, "xs:simpleType");
        write_list(xml, form->item);
        hr_print_close(xml);
    } else {
        hr_print_attribute(xml, "base", hr_format(pool, "xs:%s", form->type));
    }
    HR_EACH (i, &facets)
        hr_print_empty(xml, hr_format(pool, "xs:%s", facets.at[i].name), "value",
                       facets.at[i].value);
    HR_EACH (i, &form->literals)
        hr_print_empty(xml, "xs:enumeration", "value", form->literals.at[i]);
    hr_print_close(xml);
}

void hr_xsd_write_value(hr_printer *xml, const char *name, const hr_value *value)
{
    hr_print_open(xml, "xs:simpleType");
    hr_print_attribute(xml, "name", name);
    if (value->count == 1) {
        write_form(xml, &value->forms[0]);
    } else if (value->count == 0) {
        write_form(xml, &(hr_form){.type = "string", .pattern = "[^\\s\\S]"});
    } else {
        hr_print_open(xml, "xs:union");
        HR_EACH (i, value) {
            hr_print_open(xml, "xs:simpleType");
            write_form(xml, &value->forms[i]);
            hr_print_close(xml);
        }
        hr_print_close(xml);
    }
    hr_print_close(xml);
}
