/* SPDX-License-Identifier: MIT */
/* What attribute-list declarations do to a tag (XML 1.0, 3.3.2 and 3.3.3). As with libxml2, the
 * internal subset always collapses values and declares namespaces, while other defaults, and DTD
 * files, count only on request. */
#include "xml/parse/doctype.h"

#include "base/hash.h"

#include <string.h>

typedef struct hr_attribute_rule {
    hr_written_name *name;
    const char *value; /* the default, or NULL */
    size_t length;
    bool is_tokenized, is_id;
} hr_attribute_rule;

typedef HR_VEC(hr_attribute_rule) hr_attribute_list;

void hr_dtd_add_attribute(hr_dtd *declarations, const hr_attribute_declaration *attribute)
{
    hr_pool *pool = declarations->pool;
    hr_slot *slot =
        hr_map_slot(pool, &declarations->attributes, hr_hash_string(attribute->element));
    if (!slot->pointer)
        slot->pointer = HR_NEW(pool, hr_attribute_declarations);
    hr_attribute_declarations *list = slot->pointer;
    hr_attribute_declaration copy = {hr_strdup(pool, attribute->element),
                                     hr_strdup(pool, attribute->name),
                                     attribute->value ? hr_strdup(pool, attribute->value) : NULL,
                                     attribute->is_tokenized, attribute->is_id};
    HR_PUSH(pool, list, copy);
}

void hr_xml_gather_attribute_lists(hr_xml_parser *parser)
{
    hr_doctype *doctype = parser->doctype;
    doctype->whole = parser->options.load_external ? hr_xml_load_whole_dtd(parser) : NULL;
    bool any =
        doctype->internal.attributes.count || (doctype->whole && doctype->whole->attributes.count);
    parser->lists = any ? ++parser->tags : 0;
}

/* The first declaration of an attribute is the one that counts, so `seen` has their names. */
static void extend_attribute_list(hr_xml_parser *parser, const hr_dtd *declarations,
                                  const hr_written_name *element, hr_map *seen,
                                  hr_attribute_list *list)
{
    const hr_attribute_declarations *all =
        declarations ? hr_map_get(&declarations->attributes, hr_hash_string(element->bytes)) : NULL;
    for (size_t i = 0; all && i < all->count; i++) {
        const hr_attribute_declaration *declared = &all->at[i];
        hr_written_name *name = hr_xml_written_name(parser, declared->name, strlen(declared->name));
        if (strcmp(declared->element, element->bytes) != 0 ||
            !hr_map_add(parser->tag_pool, seen, (uintptr_t)name))
            continue;
        const hr_written_name *xmlns = parser->names.xmlns;
        bool supplies = parser->options.load_external || name == xmlns || name->prefix == xmlns;
        const char *value = supplies ? declared->value : NULL;
        if (value || declared->is_tokenized)
            HR_PUSH(parser->doctype->pool, list,
                    (hr_attribute_rule){name, value, value ? strlen(value) : 0,
                                        declared->is_tokenized, declared->is_id});
    }
}

static const hr_attribute_list *attribute_list_of(hr_xml_parser *parser,
                                                  const hr_written_name *element)
{
    hr_doctype *doctype = parser->doctype;
    hr_attribute_list *list = hr_map_get(&doctype->attribute_lists, (uintptr_t)element);
    if (list)
        return list;
    list = HR_NEW(doctype->pool, hr_attribute_list);
    hr_map seen = {0};
    extend_attribute_list(parser, &doctype->internal, element, &seen, list);
    extend_attribute_list(parser, doctype->whole, element, &seen, list);
    return hr_map_slot(doctype->pool, &doctype->attribute_lists, (uintptr_t)element)->pointer =
               list;
}

/* Only spaces count: other white space is left only where a reference has put it. */
static void collapse_spaces(hr_pool *pool, hr_xml_attribute *attribute)
{
    if (!memchr(attribute->value, ' ', attribute->length))
        return;
    char *out = hr_alloc(pool, attribute->length, 1);
    size_t length = 0;
    for (size_t i = 0; i < attribute->length; i++)
        if (attribute->value[i] != ' ' || (length && out[length - 1] != ' '))
            out[length++] = attribute->value[i];
    attribute->value = out;
    attribute->length = length - (length && out[length - 1] == ' ');
}

void hr_xml_apply_attribute_list(hr_xml_parser *parser, hr_written_name *element)
{
    const hr_attribute_list *list = attribute_list_of(parser, element);
    hr_xml_tag *tag = &parser->tag;
    if (!list->count) {
        element->unlisted = parser->lists;
        return;
    }
    HR_EACH (i, tag)
        parser->written[i]->position = (uint32_t)i;
    size_t cost = list->count / 4;
    HR_EACH (i, list) {
        const hr_attribute_rule *rule = &list->at[i];
        if (rule->name->tag == parser->tags) {
            if (rule->is_id)
                rule->name->id_in = parser->tags;
            if (rule->is_tokenized)
                collapse_spaces(parser->tag_pool, &tag->at[rule->name->position]);
        } else if (rule->value) {
            if (tag->count == parser->tag_capacity)
                hr_xml_grow_tag(parser);
            parser->written[tag->count] = rule->name;
            tag->at[tag->count++] = (hr_xml_attribute){NULL, rule->value, rule->length, tag->place};
            cost += 1 + rule->length / 4;
        }
    }
    hr_xml_charge(parser, cost);
}
