/* SPDX-License-Identifier: MIT */
/* Plugging rebuilds just the nodes above the holes, so a context is compiled to a list of those. */
#include "automaton/forest.h"

/* Numbers the operands: 0 for the hole, then the nodes above it, then the other subtrees. */
static uint32_t *number_operands(hr_pool *pool, const hr_subtrees *parts, hr_column *column)
{
    uint32_t *operand = HR_ARRAY(pool, uint32_t, parts->count);
    for (size_t i = 1; i < parts->count; i++) {
        hr_layer layer = parts->layers[i];
        operand[i] = HR_NO_ID;
        HR_EACH (j, &layer) {
            if (layer.children[j] == 0) {
                column->above = layer.symbol;
                column->at = (uint32_t)j;
            }
            if (operand[i] == HR_NO_ID && operand[layer.children[j]] != HR_NO_ID)
                operand[i] = (uint32_t)++column->count;
        }
    }
    uint32_t last = (uint32_t)column->count;
    HR_EACH (i, parts)
        if (operand[i] == HR_NO_ID)
            operand[i] = ++last;
    return operand;
}

hr_column *hr_column_new(hr_forest *forest, hr_pool *pool, hr_tree context)
{
    hr_subtrees parts = hr_forest_subtrees(forest, pool, context);
    hr_column *column = HR_NEW(pool, hr_column);
    *column = (hr_column){.context = context, .above = HR_NO_ID};
    const uint32_t *operand = number_operands(pool, &parts, column);
    column->steps = HR_ARRAY(pool, hr_layer, column->count);
    column->operands = HR_ARRAY(pool, hr_tree, parts.count);
    for (size_t i = 1; i < parts.count; i++) {
        column->operands[operand[i]] = parts.trees[i];
        if (operand[i] > column->count)
            continue;
        hr_layer layer = parts.layers[i];
        uint32_t *children = HR_ARRAY(pool, uint32_t, layer.count);
        HR_EACH (j, &layer)
            children[j] = operand[layer.children[j]];
        column->steps[operand[i] - 1] = (hr_layer){layer.symbol, layer.count, children};
    }
    return column;
}

hr_tree hr_column_plug(hr_forest *forest, hr_column *column, hr_tree tree)
{
    column->operands[0] = tree;
    HR_EACH (i, column)
        column->operands[i + 1] = hr_forest_add_over(forest, column->steps[i], column->operands);
    return column->operands[column->count];
}
