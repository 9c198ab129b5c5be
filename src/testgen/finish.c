/* SPDX-License-Identifier: MIT */
/* Making a tree fit to hand out: its keys mended and its prefixes declared.
 *
 * Both need to know whether a change keeps the document valid. One that is invalid on purpose is
 * judged with a valid element standing in for the faulty one: see hr_focus. */
#include "testgen/identity.h"

#include <string.h>

static const hr_node *with_stand_in(hr_pool *pool, const hr_node *element, const hr_focus *focus)
{
    if (element->name == focus->name)
        return focus->stand_in;
    for (size_t i = element->attributes; i < element->count; i++) {
        const hr_node *child = element->items[i]->kind == HR_NODE_ELEMENT
                                   ? with_stand_in(pool, element->items[i], focus)
                                   : NULL;
        if (child)
            return hr_node_splice(pool, element, i, 1, child);
    }
    return NULL;
}

bool hr_shape_holds(hr_generator *generator, hr_pool *pool, const hr_node *root)
{
    generator->work += root->size;
    if (generator->focus.name)
        root = with_stand_in(pool, root, &generator->focus);
    return root && hr_matcher_accepts_shape(generator->matcher, root);
}

bool hr_in_focus(const hr_generator *generator, const hr_preorder *preorder, size_t position)
{
    for (; generator->focus.name; position = preorder->at[position].parent) {
        if (preorder->at[position].node->name == generator->focus.name)
            return true;
        if (position == 0)
            break;
    }
    return false;
}

/* The declaration that the name's prefix needs, if no element up from the position has it. */
static const hr_name *missing_declaration(hr_pool *pool, const hr_preorder *preorder,
                                          size_t position)
{
    const hr_name *name = preorder->at[position].node->name;
    const char *colon = name ? strchr(name->local, ':') : NULL;
    if (!colon || strncmp(name->local, "xml", 3) == 0)
        return NULL;
    const hr_name *declaration = hr_name_new(
        pool, "", hr_format(pool, "xmlns:%.*s", (int)(colon - name->local), name->local));
    for (;; position = preorder->at[position].parent) {
        if (hr_node_attribute(preorder->at[position].node, declaration))
            return NULL;
        if (position == 0)
            return declaration;
    }
}

/* The tree with the declaration on the nearest element that may have it, or NULL. */
static const hr_node *declare(hr_generator *generator, hr_pool *pool, const hr_preorder *preorder,
                              size_t position, const hr_name *declaration)
{
    const char *usual = strcmp(declaration->local, "xmlns:xsi") == 0 ? HR_XSI_URI : HR_FOREIGN_URI;
    for (;; position = preorder->at[position].parent) {
        const hr_node *node = preorder->at[position].node;
        const hr_values *classes = node->kind == HR_NODE_ELEMENT
                                       ? hr_classes_at(generator, node->name, declaration)
                                       : NULL;
        for (size_t i = 0; classes && i < classes->count; i++) {
            const char *uri = hr_value_accepts(classes->at[i], usual, strlen(usual))
                                  ? usual
                                  : hr_value_example(pool, classes->at[i]);
            const hr_node *root =
                uri ? hr_preorder_insert(pool, preorder, position, 0,
                                         hr_leaf(pool, HR_NODE_ATTRIBUTE, declaration, uri))
                    : NULL;
            if (root && hr_shape_holds(generator, pool, root))
                return root;
        }
        if (position == 0)
            return NULL;
    }
}

static bool has_prefix(const hr_node *node)
{
    HR_EACH (i, node)
        if (has_prefix(node->items[i]))
            return true;
    return node->name && strchr(node->name->local, ':');
}

static bool lacks_declaration(hr_pool *pool, const hr_node *root)
{
    hr_preorder preorder = has_prefix(root) ? hr_preorder_of(pool, root) : (hr_preorder){0};
    HR_EACH (position, &preorder)
        if (missing_declaration(pool, &preorder, position))
            return true;
    return false;
}

bool hr_keeps_declarations(const hr_generator *generator, hr_pool *pool, const hr_node *original,
                           const hr_node *changed)
{
    return !generator->model->literal_names || !lacks_declaration(pool, changed) ||
           lacks_declaration(pool, original);
}

/* A model of literal names may not ask for declarations, but other readers of the document do. */
static const hr_node *declare_prefixes(hr_generator *generator, hr_pool *pool, const hr_node *root)
{
    if (!generator->model->literal_names || !has_prefix(root))
        return root;
    hr_preorder preorder = hr_preorder_of(pool, root);
    hr_map undeclarable = {0};
    HR_EACH (position, &preorder) {
        const hr_name *declaration = missing_declaration(pool, &preorder, position);
        if (!declaration || hr_map_find(&undeclarable, preorder.at[position].node->hash))
            continue;
        const hr_node *better = declare(generator, pool, &preorder, position, declaration);
        if (better)
            preorder = hr_preorder_of(pool, better);
        else
            hr_map_add(pool, &undeclarable, preorder.at[position].node->hash);
    }
    return preorder.at[0].node;
}

const hr_node *hr_finish_document(hr_generator *generator, hr_pool *pool, const hr_node *root)
{
    if (!root || root->size > HR_MOST_GENERATED_NODES)
        return NULL;
    const hr_node *plausible =
        generator->plausible ? hr_make_plausible(generator, pool, root) : root;
    const hr_node *mended = hr_mend_keys(generator, pool, plausible);
    if (!mended && plausible != root)
        mended = hr_mend_keys(generator, pool, root);
    return mended ? declare_prefixes(generator, pool, mended) : NULL;
}

const hr_node *hr_test_document(hr_generator *generator, hr_pool *pool, size_t rule,
                                const hr_node *element, const char *text)
{
    const hr_node *root = hr_surround(generator, pool, rule, element);
    if (!hr_constraint_count(generator->model) && !generator->model->literal_names &&
        !generator->plausible)
        return root;
    generator->focus = (hr_focus){.text = text};
    if (!hr_matcher_accepts_shape(generator->matcher, root)) {
        const hr_name *name = hr_copy(pool, element->name, 1, sizeof *name);
        generator->focus = (hr_focus){text, true, name, generator->rules[rule].smallest};
        root = hr_surround(generator, pool, rule,
                           hr_element(pool, name, element->items, element->count));
        bool mended;
        root = generator->plausible ? hr_make_plausible(generator, pool, root) : root;
        root = declare_prefixes(generator, pool, hr_repair_keys(generator, pool, root, &mended));
    } else {
        const hr_node *finished = hr_finish_document(generator, pool, root);
        root = finished ? finished : root;
    }
    generator->focus = (hr_focus){0};
    return root;
}
