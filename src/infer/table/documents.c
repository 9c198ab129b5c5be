/* SPDX-License-Identifier: MIT */
#include "infer/table/documents.h"

#include "base/text.h"

static void end_run(hr_pool *pool, hr_nodes *items, hr_text *run, bool keep_blank)
{
    if (run->length > 0 && (keep_blank || !hr_is_blank(run->bytes)))
        HR_PUSH(pool, items, hr_leaf(pool, HR_NODE_TEXT, NULL, run->bytes));
    *run = (hr_text){.pool = pool};
}

const hr_node *hr_table_plain(hr_pool *pool, const hr_node *element, bool keep_blank)
{
    hr_nodes items = {0};
    hr_text run = {.pool = pool};
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        if (item->kind == HR_NODE_ATTRIBUTE) {
            HR_PUSH(pool, &items, item);
        } else if (item->kind == HR_NODE_TEXT || item->kind == HR_NODE_CDATA) {
            hr_text_add(&run, item->text);
        } else if (item->kind == HR_NODE_ELEMENT) {
            end_run(pool, &items, &run, false);
            HR_PUSH(pool, &items, hr_table_plain(pool, item, keep_blank));
        }
    }
    end_run(pool, &items, &run, keep_blank && !hr_node_has_elements(element));
    return hr_element(pool, element->name, items.at, items.count);
}

const hr_node *hr_table_retext(hr_pool *pool, const hr_preorder *preorder, size_t position,
                               const char *text)
{
    const hr_node *leaf = preorder->at[position].node;
    return hr_preorder_replace(pool, preorder, position,
                               hr_leaf(pool, leaf->kind, leaf->name, text));
}

/* The index of the one item in which the elements differ, if it is an element of one name in both;
 * otherwise their count. */
static size_t sole_difference(const hr_node *a, const hr_node *b)
{
    size_t at = a->count;
    for (size_t i = 0; i < a->count && a->count == b->count; i++) {
        const hr_node *x = a->items[i], *y = b->items[i];
        if (x->hash == y->hash)
            continue;
        if (at < a->count || x->kind != HR_NODE_ELEMENT || y->kind != HR_NODE_ELEMENT ||
            !hr_name_equal(x->name, y->name))
            return a->count;
        at = i;
    }
    return at;
}

const char *hr_table_difference_path(hr_pool *pool, const hr_node *a, const hr_node *b)
{
    hr_text path = {.pool = pool};
    for (;;) {
        hr_text_printf(&path, "/%s", a->name->local);
        size_t at = sole_difference(a, b);
        if (at == a->count)
            return path.bytes;
        a = a->items[at];
        b = b->items[at];
    }
}
