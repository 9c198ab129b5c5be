/* SPDX-License-Identifier: MIT */
#include "infer/seeds/capabilities.h"
#include "infer/job/effort.h"
#include "testgen/mutate.h"

#define FOREIGN_URI "urn:example:unknown"

bool hr_reads_literally(hr_oracle *oracle, const hr_node *literal, const hr_node *named)
{
    if (!named || !hr_oracle_accepts(oracle, named))
        return true;
    /* Declare one more prefix, and use it for the root if that has a namespace. */
    hr_pool *pool = hr_pool_new(NULL);
    const char *uri = named->name->uri;
    const hr_node *declaration = hr_leaf(
        pool, HR_NODE_ATTRIBUTE, hr_name_new(pool, "", "xmlns:zq7"), *uri ? uri : FOREIGN_URI);
    const hr_node *root = hr_with_item(pool, literal, 0, declaration);
    if (*uri)
        root =
            hr_element(pool, hr_name_new(pool, "", hr_format(pool, "zq7:%s", named->name->local)),
                       root->items, root->count);
    bool minds = !hr_oracle_accepts(oracle, root);
    hr_pool_free(pool);
    return minds;
}

static const hr_node *everywhere(hr_pool *pool, const hr_node *node, const hr_node *attribute)
{
    if (node->kind != HR_NODE_ELEMENT)
        return node;
    const hr_node **items = HR_ARRAY(pool, const hr_node *, node->count);
    HR_EACH (i, node)
        items[i] = everywhere(pool, node->items[i], attribute);
    return hr_with_item(pool, hr_element(pool, node->name, items, node->count), 0, attribute);
}

static bool allowed_everywhere(hr_oracle *oracle, const hr_nodes *documents, const hr_name *name,
                               const char *value)
{
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node *attribute = hr_leaf(pool, HR_NODE_ATTRIBUTE, name, value);
    size_t stride = documents->count / hr_effort_for(oracle)->ignored_tests + 1;
    bool allowed = true;
    for (size_t i = 0; allowed && i < documents->count; i += stride)
        allowed = hr_oracle_accepts(
            oracle, everywhere(pool, documents->at[documents->count - 1 - i], attribute));
    hr_pool_free(pool);
    return allowed;
}

hr_names hr_ignored_attributes(hr_pool *pool, hr_oracle *oracle, const hr_nodes *documents)
{
    static const hr_setting locators[] = {{"noNamespaceSchemaLocation", "a.xsd"},
                                          {"schemaLocation", FOREIGN_URI " a.xsd"}};
    hr_names names = {0};
    for (size_t i = 0; i < HR_COUNT(locators); i++) {
        const hr_name *name = hr_name_new(pool, HR_XSI_URI, locators[i].name);
        if (allowed_everywhere(oracle, documents, name, locators[i].value))
            HR_PUSH(pool, &names, name);
    }
    if (names.count &&
        allowed_everywhere(oracle, documents, hr_name_new(pool, HR_XSI_URI, "zq7"), "1"))
        names.count = 0;
    return names;
}
