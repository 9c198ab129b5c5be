/* SPDX-License-Identifier: MIT */
/* Tables and hypotheses, written for someone who is following a run. */
#include "learn/membership.h"

const char *hr_trace_tree(hr_membership *membership, hr_tree tree)
{
    return hr_forest_string(membership->forest, membership->scratch, tree);
}

static void trace_transition(hr_membership *membership, hr_layer layer, hr_state target)
{
    const hr_shape *shape = membership->task->shape;
    const char *brackets = shape->kind->unordered ? "{}" : "()";
    hr_text line = {.pool = membership->scratch};
    hr_shape_print_symbol(&line, shape, layer.symbol);
    if (shape->symbols[layer.symbol].arity > 0) {
        hr_text_char(&line, brackets[0]);
        HR_EACH (i, &layer)
            hr_text_printf(&line, "%sq%u", i ? "," : "", (unsigned)layer.children[i]);
        hr_text_char(&line, brackets[1]);
    }
    HR_TRACE(membership, "  %s -> q%u", hr_text_string(&line), (unsigned)target);
}

void hr_trace_hypothesis(hr_membership *membership, const hr_automaton *hypothesis)
{
    size_t size = hr_ta_size(hypothesis, membership->scratch), shown = 0;
    HR_TRACE(membership, "hypothesis %llu: %zu state%s",
             (unsigned long long)membership->task->rounds, size, size == 1 ? "" : "s");
    hr_text outputs = {.pool = membership->scratch};
    HR_EACH (state, &hypothesis->outputs)
        hr_text_printf(&outputs, " q%zu:%u", state, (unsigned)hypothesis->outputs.at[state]);
    bool partial = size > hypothesis->outputs.count;
    HR_TRACE(membership, "  outputs:%s%s", hr_text_string(&outputs), partial ? " dead:0" : "");
    HR_EACH (id, &hypothesis->layers)
        if (hypothesis->targets.at[id] != HR_DEAD && shown++ < HR_TRACED_LINES)
            trace_transition(membership, hr_layers_get(&hypothesis->layers, id),
                             hypothesis->targets.at[id]);
    if (shown > HR_TRACED_LINES)
        HR_TRACE(membership, "  ... and %zu more transitions", shown - HR_TRACED_LINES);
    if (partial)
        HR_TRACE(membership, "  anything else -> dead");
}

/* In characters, so that ε and □ line up. */
static size_t label_width(const char *label)
{
    size_t width = 0;
    for (; *label; label++)
        width += (*label & 0xc0) != 0x80;
    return width;
}

static void add_padded(hr_text *line, const char *label, size_t width)
{
    hr_text_add(line, label);
    for (size_t used = label_width(label); used < width; used++)
        hr_text_char(line, ' ');
}

void hr_trace_table(hr_membership *membership, const hr_ids *rows, size_t top,
                    hr_column *const *columns, size_t column_count)
{
    size_t shown = rows->count < HR_TRACED_LINES ? rows->count : HR_TRACED_LINES, width = 0;
    const char **labels = HR_ARRAY(membership->scratch, const char *, shown);
    for (size_t i = 0; i < shown; i++) {
        labels[i] = hr_trace_tree(membership, rows->at[i]);
        width = label_width(labels[i]) > width ? label_width(labels[i]) : width;
    }
    HR_TRACE(membership, "table: %zu + %zu rows, %zu column%s", top, rows->count - top,
             column_count, column_count == 1 ? "" : "s");
    for (size_t j = 0; j < column_count; j++)
        HR_TRACE(membership, "  column %zu: %s", j + 1,
                 hr_trace_tree(membership, columns[j]->context));
    for (size_t i = 0; i < shown; i++) {
        if (i == top)
            HR_TRACE(membership, "  --");
        hr_text line = {.pool = membership->scratch};
        add_padded(&line, labels[i], width);
        hr_text_add(&line, " |");
        for (size_t j = 0; j < column_count; j++)
            hr_text_printf(&line, " %u",
                           (unsigned)hr_membership_ask(membership, columns[j], rows->at[i]));
        HR_TRACE(membership, "  %s", hr_text_string(&line));
    }
    if (shown < rows->count)
        HR_TRACE(membership, "  ... and %zu more rows", rows->count - shown);
}
