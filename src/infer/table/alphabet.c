/* SPDX-License-Identifier: MIT */
#include "infer/table/alphabet.h"

#include <string.h>

enum {
    MAX_QUERY_NODES = 200000,
    NAMED_BYTES = 16 /* of a value, in its symbol's name */
};

typedef HR_VEC(hr_symbol) symbol_list;

static const char *symbol_label(hr_pool *pool, const hr_table_alphabet *alphabet,
                                const hr_table_meaning *meaning)
{
    const char *name = meaning->element->name->local;
    if (meaning->role == HR_ROLE_OPEN)
        return hr_format(pool, "<%s>", name);
    if (meaning->role == HR_ROLE_APPEND)
        return "+";
    if (meaning->role == HR_ROLE_ELEMENT)
        return alphabet->encoding->roles > 1 ? hr_format(pool, "</%s>", name) : name;
    const char *example = meaning->field->letters.at[meaning->letter].example;
    size_t length = strcspn(example, "\r\n");
    length = length < NAMED_BYTES ? length : NAMED_BYTES;
    while (length > 0 && (example[length] & 0xc0) == 0x80)
        length--;
    const hr_name *attribute = meaning->field->attribute;
    return hr_format(pool, "%s%s\"%.*s\"", attribute ? attribute->local : "", attribute ? "=" : "",
                     (int)length, example);
}

static void add_symbol(hr_pool *pool, hr_table_alphabet *alphabet, symbol_list *symbols,
                       hr_table_meaning meaning)
{
    HR_PUSH(pool, &alphabet->meanings, meaning);
    HR_PUSH(pool, symbols,
            (hr_symbol){symbol_label(pool, alphabet, &meaning),
                        alphabet->encoding->arities[meaning.role]});
}

hr_table_alphabet *hr_table_alphabet_new(hr_pool *pool, hr_vocabulary *vocabulary,
                                         const hr_table_encoding *encoding)
{
    hr_table_alphabet *alphabet = HR_NEW(pool, hr_table_alphabet);
    *alphabet = (hr_table_alphabet){
        .vocabulary = vocabulary, .encoding = encoding, .version = vocabulary->version};
    symbol_list symbols = {0};
    HR_EACH (i, &vocabulary->elements) {
        hr_table_element *element = vocabulary->elements.at[i];
        element->symbol = (uint32_t)symbols.count;
        for (size_t role = 0; role < encoding->roles; role++)
            add_symbol(pool, alphabet, &symbols,
                       (hr_table_meaning){(hr_table_role)role, element, NULL, 0});
        HR_EACH (j, &element->fields) {
            hr_table_field *field = element->fields.at[j];
            field->symbol = (uint32_t)symbols.count;
            HR_EACH (letter, &field->letters)
                add_symbol(pool, alphabet, &symbols,
                           (hr_table_meaning){HR_ROLE_VALUE, element, field, (uint32_t)letter});
        }
    }
    alphabet->shape = encoding->shape(pool, symbols.at, symbols.count);
    return alphabet;
}

static uint32_t encode_value(const hr_table_element *element, const hr_node *leaf)
{
    const hr_table_field *field = hr_vocabulary_field(element, leaf->name);
    uint32_t letter = field ? hr_table_letter_of(field, leaf->text) : HR_NO_ID;
    return letter == HR_NO_ID ? HR_NO_ID : field->symbol + letter;
}

static hr_tree encode_element(const hr_table_alphabet *alphabet, hr_forest *forest, hr_pool *pool,
                              const hr_table_element *parent, const hr_node *node)
{
    const hr_table_element *element = hr_vocabulary_element(alphabet->vocabulary, node->name);
    if (!element || !(parent ? hr_vocabulary_nests(alphabet->vocabulary, parent, element)
                             : element->may_be_root))
        return HR_NO_TREE;
    uint32_t *items = HR_ARRAY(pool, uint32_t, node->count);
    HR_EACH (i, node) {
        const hr_node *item = node->items[i];
        items[i] = item->kind == HR_NODE_ELEMENT
                       ? encode_element(alphabet, forest, pool, element, item)
                       : encode_value(element, item);
        if (items[i] == HR_NO_ID)
            return HR_NO_TREE;
    }
    return alphabet->encoding->join(forest, element, node, items);
}

hr_tree hr_table_encode(const hr_table_alphabet *alphabet, hr_forest *forest, hr_pool *pool,
                        const hr_node *document)
{
    return encode_element(alphabet, forest, pool, NULL, document);
}

static bool is_well_formed(const hr_table_alphabet *alphabet, const hr_subtrees *set)
{
    const hr_table_meaning *meanings = alphabet->meanings.at;
    HR_EACH (i, set) {
        const hr_layer *layer = &set->layers[i];
        HR_EACH (at, layer)
            if (!alphabet->encoding->nests(alphabet, &meanings[layer->symbol], (uint32_t)at,
                                           &meanings[set->layers[layer->children[at]].symbol]))
                return false;
    }
    return true;
}

static const hr_node *decode_item(const hr_table_alphabet *alphabet, const hr_forest *forest,
                                  hr_pool *pool, hr_tree tree, size_t depth)
{
    const hr_table_meaning *meaning = hr_table_root_meaning(alphabet, forest, tree);
    const hr_table_field *field = meaning->field;
    if (field)
        return hr_leaf(pool, field->attribute ? HR_NODE_ATTRIBUTE : HR_NODE_TEXT, field->attribute,
                       field->letters.at[meaning->letter].example);
    if (depth == HR_MAX_TREE_DEPTH || forest->facts.at[tree].size > MAX_QUERY_NODES)
        hr_raise(HR_ERR_LIMIT, "a query would outgrow its limit of %d nodes and %d levels",
                 MAX_QUERY_NODES, HR_MAX_TREE_DEPTH);
    hr_ids trees = {0};
    if (!alphabet->encoding->split(alphabet, forest, tree, pool, &trees))
        return NULL;
    const hr_node **items = HR_ARRAY(pool, const hr_node *, trees.count);
    HR_EACH (i, &trees)
        if (!(items[i] = decode_item(alphabet, forest, pool, trees.at[i], depth + 1)))
            return NULL;
    return hr_element(pool, meaning->element->name, items, trees.count);
}

const hr_node *hr_table_decode(const hr_table_alphabet *alphabet, hr_forest *forest, hr_pool *pool,
                               hr_tree tree)
{
    const hr_table_meaning *root = hr_table_root_meaning(alphabet, forest, tree);
    if (root->role != HR_ROLE_ELEMENT || !root->element->may_be_root)
        return NULL;
    hr_subtrees set = hr_forest_subtrees(forest, pool, tree);
    return is_well_formed(alphabet, &set) ? decode_item(alphabet, forest, pool, tree, 0) : NULL;
}
