/* SPDX-License-Identifier: MIT */
/* Graphs for Graphviz: all the rules, or the automaton of one. */
#include "export/export_tree.h"
#include "export/machine.h"
#include "export/words.h"
#include "model/file/file_words.h"
#include "xml/print.h"

#include <string.h>

enum {
    WHOLE_STATES = 24, /* past this, an interleave is drawn part by part */
    MAX_STATES = 300,
    EDGE_NAMES = 12
};

struct writer {
    hr_pool *pool;
    hr_text *out;
    hr_export_tree *tree;
    const hr_outline *outline;
};

/* Graphviz reads backslashes and entities even in a quoted label. */
static const char *quoted(hr_pool *pool, const char *text)
{
    hr_text out = {.pool = pool};
    hr_text_char(&out, '"');
    for (const char *at = hr_xml_printable(pool, text); *at; at++) {
        if (*at == '"' || *at == '\\')
            hr_text_char(&out, '\\');
        if (*at == '&' || *at == '\n' || *at == '\r')
            hr_text_add(&out, *at == '&' ? "&amp;" : "\\n");
        else
            hr_text_char(&out, *at);
    }
    hr_text_char(&out, '"');
    return out.bytes;
}

static void write_edges(struct writer *writer, const char *from, const hr_piece *piece, bool open,
                        const hr_pattern *repeat, hr_map *drawn)
{
    const hr_pattern *pattern = piece->pattern;
    const char *to = piece->label && !open        ? piece->label
                     : pattern->kind == HR_SYMBOL ? writer->tree->rules.at[pattern->index].label
                                                  : NULL;
    if (!to) {
        HR_EACH (i, &piece->parts)
            write_edges(writer, from, piece->parts.at[i], false,
                        pattern->kind == HR_REPEAT && (!repeat || repeat->max == 1) ? pattern
                                                                                    : repeat,
                        drawn);
    } else if (hr_pattern_has(pattern, HR_SYMBOL) && hr_map_add(writer->pool, drawn, piece->id)) {
        hr_text_printf(writer->out, "  %s -> %s", quoted(writer->pool, from),
                       quoted(writer->pool, to));
        if (repeat)
            hr_text_printf(writer->out, " [label=\"%s\"]", hr_repeat_word(writer->pool, repeat));
        hr_text_add(writer->out, ";\n");
    }
}

static void write_rules(struct writer *writer)
{
    const hr_outline *outline = writer->outline;
    hr_text_add(writer->out,
                "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#e8f1e4\"];\n"
                "  \" start\" [shape=point, fillcolor=black, width=0.12];\n");
    write_edges(writer, " start", outline->start, false, NULL, &(hr_map){0});
    const hr_export_tree *tree = writer->tree;
    HR_EACH (i, &tree->rules) {
        const char *label = tree->rules.at[i].label;
        if (tree->rules.at[i].carries)
            continue;
        hr_text_printf(writer->out, "  %s;\n", quoted(writer->pool, label));
        write_edges(writer, label, tree->rules.at[hr_export_tree_body(tree, i)].content, false,
                    NULL, &(hr_map){0});
    }
    HR_EACH (i, &outline->groups) {
        const hr_piece *group = outline->groups.at[i];
        if (!hr_pattern_has(group->pattern, HR_SYMBOL))
            continue;
        hr_text_printf(writer->out, "  %s [style=\"rounded,dashed\"];\n",
                       quoted(writer->pool, group->label));
        write_edges(writer, group->label, group, true, NULL, &(hr_map){0});
    }
}

static const char *letter_name(const struct writer *writer, const hr_pattern *leaf)
{
    if (leaf->kind != HR_VALUE)
        return leaf->kind == HR_TEXT ? "(text)" : writer->tree->rules.at[leaf->index].label;
    hr_text text = {.pool = writer->pool};
    hr_text_char(&text, '(');
    hr_value_describe(&text, writer->tree->model->values.at[leaf->index]);
    hr_text_char(&text, ')');
    return text.bytes;
}

static void write_machine(struct writer *writer, const hr_machine *machine, size_t number)
{
    hr_text_printf(writer->out, "  start%zu [shape=point];\n  start%zu -> s%zu_0;\n", number,
                   number, number);
    size_t letters = machine->letters.count;
    for (size_t state = 0; state < machine->states; state++) {
        hr_text_printf(writer->out, "  s%zu_%zu [shape=%s];\n", number, state,
                       machine->accepting[state] ? "doublecircle" : "circle");
        hr_strings *names = HR_ARRAY(writer->pool, hr_strings, machine->states);
        for (size_t letter = 0; letter < letters; letter++) {
            uint32_t to = machine->next[state * letters + letter];
            if (to != HR_NO_STATE)
                HR_PUSH(writer->pool, &names[to], letter_name(writer, machine->letters.at[letter]));
        }
        for (size_t to = 0; to < machine->states; to++)
            if (names[to].count)
                hr_text_printf(
                    writer->out, "  s%zu_%zu -> s%zu_%zu [label=%s];\n", number, state, number, to,
                    quoted(writer->pool, hr_words_list(writer->pool, &names[to], EDGE_NAMES)));
    }
}

static size_t find_rule(const struct writer *writer, const char *name)
{
    hr_rule_list rules = hr_export_tree_find(writer->tree, name);
    hr_strings namesakes = {0};
    HR_EACH (i, &rules) {
        const char *label = writer->tree->rules.at[rules.at[i]].label;
        if (strcmp(label, name) == 0 || rules.count == 1)
            return hr_export_tree_body(writer->tree, rules.at[i]);
        HR_PUSH(writer->pool, &namesakes, label);
    }
    if (namesakes.count)
        hr_raise(HR_ERR_USAGE, "there is no rule '%s'; that element has the rules %s", name,
                 hr_words_list(writer->pool, &namesakes, 20));
    hr_raise(HR_ERR_USAGE, "there is no rule '%s'; 'hedgerow rules' shows their names", name);
}

static void write_automaton(struct writer *writer, const char *name)
{
    hr_patterns *store = writer->tree->model->patterns;
    const hr_pattern *content = writer->tree->model->rules.at[find_rule(writer, name)].content;
    const hr_pattern *children =
        hr_export_tree_replace(writer->tree, content, HR_ATTRIBUTE, hr_empty(store));
    hr_pattern_list parts = {0};
    if (children->kind == HR_INTERLEAVE &&
        !hr_machine_new(writer->pool, store, children, WHOLE_STATES))
        hr_pattern_parts(writer->pool, children, HR_INTERLEAVE, &parts);
    else
        HR_PUSH(writer->pool, &parts, children);
    const char *title = hr_format(writer->pool, "The children of %s%s%s", name,
                                  content->has_attributes ? ", attributes aside" : "",
                                  parts.count > 1 ? ".\nThese automata run side by side." : "");
    hr_text_printf(writer->out, "  label=%s;\n  labelloc=t;\n  node [label=\"\", width=0.25];\n",
                   quoted(writer->pool, title));
    HR_EACH (i, &parts) {
        const hr_machine *machine = hr_machine_new(writer->pool, store, parts.at[i], MAX_STATES);
        if (!machine)
            hr_raise(HR_ERR_LIMIT,
                     "the automaton of %s is too large to draw (the limit is %d states); "
                     "--format html shows its content as a diagram",
                     name, MAX_STATES);
        write_machine(writer, machine, i);
    }
}

void hr_export_dot(hr_export *job)
{
    hr_export_tree *tree = hr_export_tree_new(job, HR_TO_PEOPLE);
    hr_export_tree_outline(tree);
    struct writer writer = {job->pool, &job->out, tree, tree->outline};
    hr_text_add(&job->out, "digraph rules {\n  rankdir=LR;\n  fontname=\"sans-serif\";\n"
                           "  node [fontname=\"sans-serif\"];\n"
                           "  edge [fontname=\"sans-serif\", color=\"#555555\"];\n");
    if (job->options.rule)
        write_automaton(&writer, job->options.rule);
    else
        write_rules(&writer);
    hr_text_add(&job->out, "}\n");
}
