/* SPDX-License-Identifier: MIT */
/* Words: F(X) = 1 + letters * X, on which the learner is Angluin's L*. A word's last letter is its
 * root, so subtrees are prefixes and a context is a suffix. */
#include "automaton/forest.h"

#include <string.h>

static bool has_one_byte_letters(const hr_shape *shape)
{
    for (size_t i = 0; i + 1 < shape->count; i++)
        if (!shape->symbols[i].name || strlen(shape->symbols[i].name) != 1)
            return false;
    return true;
}

static void print_word(hr_text *out, const hr_forest *forest, hr_tree tree, size_t room)
{
    hr_ids letters = {0};
    hr_forest_word(forest, tree, out->pool, &letters);
    if (letters.count == 0)
        hr_text_add(out, "ε");
    bool spaced = !has_one_byte_letters(forest->shape);
    size_t start = out->length;
    HR_EACH (i, &letters) {
        if (out->length - start > room) {
            hr_text_add(out, "...");
            break;
        }
        if (i > 0 && spaced)
            hr_text_char(out, ' ');
        hr_shape_print_symbol(out, forest->shape, letters.at[i]);
    }
}

static const hr_shape_kind word_kind = {.advance = hr_advance_tuple, .print = print_word};

hr_shape *hr_word_shape(hr_pool *pool, const char *const *letters, size_t count)
{
    hr_symbol *symbols = HR_ARRAY(pool, hr_symbol, count + 1);
    for (size_t i = 0; i < count; i++)
        symbols[i] = (hr_symbol){letters ? letters[i] : NULL, 1};
    symbols[count] = (hr_symbol){"ε", 0};
    return hr_shape_make(pool, &word_kind, symbols, count + 1, 0);
}

void hr_forest_word(const hr_forest *forest, hr_tree tree, hr_pool *pool, hr_ids *letters)
{
    size_t start = letters->count;
    for (hr_layer layer = hr_forest_layer(forest, tree); layer.count > 0;
         layer = hr_forest_layer(forest, layer.children[0]))
        hr_ids_push(pool, letters, layer.symbol);
    if (letters->count > start)
        hr_ids_reverse(letters->at + start, letters->count - start);
}

hr_tree hr_forest_add_word(hr_forest *forest, const uint32_t *letters, size_t count)
{
    hr_tree tree = hr_forest_add(forest, (hr_layer){(uint32_t)forest->shape->count - 1, 0, NULL});
    for (size_t i = 0; i < count; i++)
        tree = hr_forest_add(forest, (hr_layer){letters[i], 1, &tree});
    return tree;
}
