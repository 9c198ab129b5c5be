/* SPDX-License-Identifier: MIT */
/* One edit to a valid document, kept only if the model then rejects it for that one reason. */
#include "testgen/identity.h"

#include <string.h>

enum {
    MOST_POSITIONS_TRIED = 24
};

struct edit {
    hr_generator *generator;
    hr_pool *pool;
    hr_random *random;
    hr_preorder preorder;
    size_t position; /* where the edit is made, and afterwards, the place to report */
    const hr_node *node;
    const char *what;
};

/* Each returns the edited document, or NULL if the position does not suit it. */
typedef const hr_node *fault_maker(struct edit *edit);

static const hr_node *replace(struct edit *edit, const hr_node *node)
{
    const hr_node *root = hr_preorder_replace(edit->pool, &edit->preorder, edit->position, node);
    edit->position = edit->preorder.at[edit->position].parent;
    return root;
}

static const hr_node *insert_child(struct edit *edit, const hr_node *child)
{
    const hr_node *element = edit->node;
    size_t at = element->attributes +
                hr_random_below(edit->random, element->count - element->attributes + 1);
    return hr_preorder_insert(edit->pool, &edit->preorder, edit->position, at, child);
}

static const hr_node *unknown_element(struct edit *edit)
{
    edit->what = "holds an element <unknown>";
    const hr_name *name = hr_name_new(edit->pool, edit->node->name->uri, "unknown");
    return insert_child(edit, hr_element(edit->pool, name, NULL, 0));
}

static const hr_node *misplaced_element(struct edit *edit)
{
    hr_generator *generator = edit->generator;
    size_t rule = generator->reached.at[hr_random_below(edit->random, generator->reached.count)];
    const hr_node *child = generator->rules[rule].smallest;
    edit->what = hr_format(edit->pool, "holds <%s> where it cannot stand", child->name->local);
    return insert_child(edit, child);
}

static const hr_node *missing_item(struct edit *edit)
{
    edit->what = hr_format(
        edit->pool, edit->node->kind == HR_NODE_ELEMENT ? "lacks <%s>" : "lacks attribute %s",
        edit->node->name->local);
    return edit->position ? replace(edit, NULL) : NULL;
}

static const hr_node *repeated_element(struct edit *edit)
{
    const hr_preorder_entry *position = &edit->preorder.at[edit->position];
    if (edit->position == 0)
        return NULL;
    edit->what = hr_format(edit->pool, "holds one <%s> too many", edit->node->name->local);
    edit->position = position->parent;
    return hr_preorder_insert(edit->pool, &edit->preorder, position->parent, position->at,
                              edit->node);
}

static const hr_node *wrong_order(struct edit *edit)
{
    const hr_preorder_entry *position = &edit->preorder.at[edit->position];
    const hr_node *parent = edit->preorder.at[position->parent].node;
    const hr_node *next =
        edit->position && position->at + 1 < parent->count ? parent->items[position->at + 1] : NULL;
    if (!next || next->kind != HR_NODE_ELEMENT)
        return NULL;
    edit->what =
        hr_format(edit->pool, "holds <%s> before <%s>", next->name->local, edit->node->name->local);
    parent = hr_node_splice(edit->pool, parent, position->at, 1, next);
    parent = hr_node_splice(edit->pool, parent, position->at + 1, 1, edit->node);
    edit->position = position->parent;
    return hr_preorder_replace(edit->pool, &edit->preorder, edit->position, parent);
}

static const hr_node *wrong_namespace(struct edit *edit)
{
    const hr_node *element = edit->node;
    if (edit->generator->model->literal_names)
        return NULL;
    const hr_name *name =
        hr_name_new(edit->pool, *element->name->uri ? "" : HR_FOREIGN_URI, element->name->local);
    edit->what = *name->uri ? "is in a foreign namespace" : "is in no namespace";
    return hr_preorder_replace(edit->pool, &edit->preorder, edit->position,
                               hr_element(edit->pool, name, element->items, element->count));
}

static const hr_node *unknown_attribute(struct edit *edit)
{
    const hr_name *name = hr_name_new(edit->pool, "", "unknown");
    edit->what = "has an attribute named unknown";
    if (hr_node_attribute(edit->node, name))
        return NULL;
    return hr_preorder_insert(edit->pool, &edit->preorder, edit->position, edit->node->attributes,
                              hr_leaf(edit->pool, HR_NODE_ATTRIBUTE, name, "x"));
}

/* A string just outside a class that has the node's text, or else plain nonsense. */
static const char *near_miss(struct edit *edit)
{
    const hr_model *model = edit->generator->model;
    const char *text = edit->node->text;
    size_t first = hr_random_below(edit->random, model->values.count);
    for (size_t i = 0; i < model->values.count && hr_random_percent(edit->random, 98); i++) {
        const hr_value *value = model->values.at[(first + i) % model->values.count];
        if (hr_value_is_any(value) || !hr_value_accepts(value, text, strlen(text)))
            continue;
        hr_strings edges = {0}, outside = {0};
        hr_value_edges(edit->pool, value, &edges);
        HR_EACH (j, &edges)
            if (!hr_value_accepts(value, edges.at[j], strlen(edges.at[j])) &&
                !hr_is_blank(edges.at[j]) && !strpbrk(edges.at[j], "\t\r\n"))
                HR_PUSH(edit->pool, &outside, edges.at[j]);
        if (outside.count)
            return outside.at[hr_random_below(edit->random, outside.count)];
    }
    return "not valid!";
}

static const hr_node *bad_value(struct edit *edit)
{
    const hr_node *node = edit->node;
    if (node->name &&
        (strncmp(node->name->local, "xmlns", 5) == 0 || strcmp(node->name->uri, HR_XSI_URI) == 0))
        return NULL;
    const char *text = near_miss(edit);
    edit->what = node->name ? hr_format(edit->pool, "has %s=\"%s\"", node->name->local, text)
                            : hr_format(edit->pool, "holds the text \"%s\"", text);
    return replace(edit, hr_leaf(edit->pool, node->kind, node->name, text));
}

static const hr_node *stray_text(struct edit *edit)
{
    edit->what = "holds text";
    if (*hr_node_text(edit->pool, edit->node))
        return NULL;
    return insert_child(edit, hr_leaf(edit->pool, HR_NODE_TEXT, NULL, "stray text"));
}

static const struct {
    const char *name;
    hr_node_kind at;
    fault_maker *make; /* NULL for a breach of a key */
} kinds[HR_FAULT_KINDS] = {{"missing-attribute", HR_NODE_ATTRIBUTE, missing_item},
                           {"bad-attribute-value", HR_NODE_ATTRIBUTE, bad_value},
                           {"missing-element", HR_NODE_ELEMENT, missing_item},
                           {"repeated-element", HR_NODE_ELEMENT, repeated_element},
                           {"wrong-order", HR_NODE_ELEMENT, wrong_order},
                           {"bad-text", HR_NODE_TEXT, bad_value},
                           {"misplaced-element", HR_NODE_ELEMENT, misplaced_element},
                           {"unknown-element", HR_NODE_ELEMENT, unknown_element},
                           {"unknown-attribute", HR_NODE_ELEMENT, unknown_attribute},
                           {"stray-text", HR_NODE_ELEMENT, stray_text},
                           {"wrong-namespace", HR_NODE_ELEMENT, wrong_namespace},
                           {"duplicate-value", HR_NODE_ELEMENT, NULL},
                           {"dangling-reference", HR_NODE_ELEMENT, NULL}};

struct breach {
    hr_generator *generator;
    hr_pool *pool;
    const hr_key *key;
    bool duplicate;
};

static bool is_only_breach(void *user, const hr_node *root)
{
    const struct breach *breach = user;
    HR_EACH (i, &breach->generator->model->keys) {
        hr_keyed keyed = hr_find_uses(breach->pool, root, &breach->generator->model->keys.at[i]);
        bool own = keyed.key == breach->key;
        if (!hr_first_duplicate(breach->pool, &keyed) == (own && breach->duplicate) ||
            !hr_first_dangling(breach->pool, &keyed) == (own && !breach->duplicate))
            return false;
    }
    return !hr_matcher_accepts(breach->generator->matcher, root);
}

static bool is_any_document(void *user, const hr_node *root)
{
    (void)user, (void)root;
    return true;
}

/* References are rare in random documents, so one is added where there is none. */
static const hr_node *with_reference(struct edit *edit, const hr_node *valid, const hr_key *key)
{
    if (!key->references.count || hr_find_uses(edit->pool, valid, key).references.count)
        return valid;
    const hr_field *field =
        &key->references.at[hr_random_below(edit->random, key->references.count)];
    const hr_node *root =
        hr_add_field(edit->generator, edit->pool, valid, field, is_any_document, NULL);
    root = hr_finish_document(edit->generator, edit->pool, root);
    return root ? root : valid;
}

static hr_faulty breach_a_key(struct edit *edit, const hr_node *valid, size_t kind)
{
    const hr_model *model = edit->generator->model;
    hr_pool *pool = edit->pool;
    size_t first = hr_random_below(edit->random, model->keys.count);
    HR_EACH (i, &model->keys) {
        struct breach breach = {edit->generator, pool,
                                &model->keys.at[(first + i) % model->keys.count],
                                kind == HR_FAULT_KINDS - 2};
        const hr_node *base = breach.duplicate ? valid : with_reference(edit, valid, breach.key);
        const hr_node *root = (breach.duplicate ? hr_make_duplicate : hr_make_dangling)(
            edit->generator, pool, base, breach.key, is_only_breach, &breach);
        if (!root)
            continue;
        hr_keyed keyed = hr_find_uses(pool, root, breach.key);
        const hr_use *use =
            (breach.duplicate ? hr_first_duplicate : hr_first_dangling)(pool, &keyed);
        const char *what =
            hr_format(pool, "%s \"%s\" %s", keyed.preorder.at[use->position].node->name->local,
                      use->value, breach.duplicate ? "is already in use" : "refers to nothing");
        return (hr_faulty){root, kinds[kind].name,
                           hr_preorder_path(pool, &keyed.preorder, use->position), what};
    }
    return (hr_faulty){.kind = kinds[kind].name};
}

hr_faulty hr_generate_fault(hr_generator *generator, hr_pool *pool, const hr_node *valid,
                            size_t kind, hr_random *random)
{
    struct edit edit = {generator, pool, random, hr_preorder_of(pool, valid), 0, NULL, NULL};
    if (!kinds[kind].make)
        return breach_a_key(&edit, valid, kind);
    HR_VEC(size_t) suitable = {0};
    HR_EACH (i, &edit.preorder)
        if (edit.preorder.at[i].node->kind == kinds[kind].at)
            HR_PUSH(pool, &suitable, i);
    for (size_t tried = 0; suitable.count && tried < MOST_POSITIONS_TRIED; tried++) {
        /* Later positions are likelier: the first ones are the same in most documents. */
        size_t a = hr_random_below(random, suitable.count),
               b = hr_random_below(random, suitable.count);
        size_t *pick = &suitable.at[a > b ? a : b];
        edit.position = *pick;
        edit.node = edit.preorder.at[edit.position].node;
        *pick = suitable.at[--suitable.count];
        const hr_node *root = kinds[kind].make(&edit);
        if (root && !hr_matcher_accepts_shape(generator->matcher, root) &&
            hr_keys_hold(pool, generator->model, root))
            return (hr_faulty){root, kinds[kind].name,
                               hr_preorder_path(pool, &edit.preorder, edit.position), edit.what};
    }
    return (hr_faulty){.kind = kinds[kind].name};
}
