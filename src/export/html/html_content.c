/* SPDX-License-Identifier: MIT */
/* A rule's attributes as a table and its children as a diagram. Attributes that depend on
 * something stand in the diagram too, at the place where they apply. */
#include "export/html/html.h"
#include "export/words.h"

enum {
    SMALL_GROUP = 6 /* leaves */
};

static const char *in_words(const hr_page *page, size_t index)
{
    const hr_value *value = page->tree->model->values.at[index];
    hr_text text = {.pool = page->pool};
    if (!hr_value_is_enumeration(value)) {
        hr_value_describe(&text, value);
        return hr_page_escaped(page, hr_text_string(&text));
    }
    /* A message cuts a long list short, but this is where a reader looks it up. */
    HR_EACH (i, value)
        HR_EACH (j, &value->forms[i].literals)
            hr_text_printf(&text, "%s<code>\"%s\"</code>", text.length ? " | " : "",
                           hr_page_escaped(page, value->forms[i].literals.at[j]));
    return hr_text_string(&text);
}

static const hr_pattern *lone_attribute(const hr_pattern *pattern)
{
    const hr_pattern *inner = pattern->kind == HR_REPEAT ? pattern->parts[0] : pattern;
    return inner->kind == HR_ATTRIBUTE ? inner : NULL;
}

static void write_row(const hr_page *page, const hr_pattern *leaf, const char *use)
{
    const hr_attribute *attribute = &page->tree->model->attributes.at[leaf->index];
    hr_text_printf(page->out, "<tr><td><code>%s</code><td>%s<td>%s\n",
                   hr_page_names(page, &attribute->names, true), use,
                   in_words(page, attribute->value));
}

static void write_group_row(const hr_page *page, const hr_piece *group)
{
    hr_pattern_list leaves = hr_pattern_distinct(page->pool, group->pattern, HR_ATTRIBUTE);
    hr_strings names = {0};
    HR_EACH (i, &leaves) {
        const char *name =
            hr_page_names(page, &page->tree->model->attributes.at[leaves.at[i]->index].names, true);
        if (!hr_strings_contain(&names, name))
            HR_PUSH(page->pool, &names, name);
    }
    hr_text_printf(page->out, "<tr><td>%s<td class=soft>group<td class=soft>%s\n",
                   hr_page_link(page, group->label, group->label, "node group"),
                   hr_words_list(page->pool, &names, 24));
}

static bool is_listed(const hr_piece *piece)
{
    return lone_attribute(piece->pattern) ||
           (piece->label && hr_pattern_only_attributes(piece->pattern));
}

/* The parts of the content's sequence, with small groups of attributes written out. */
static void add_parts(hr_pool *pool, hr_piece *piece, bool open, hr_pieces *parts)
{
    const hr_pattern *pattern = piece->pattern;
    bool opens =
        open || !piece->label ||
        (pattern->has_attributes && (pattern->count <= 4 || !hr_pattern_only_attributes(pattern)));
    if (pattern->kind == HR_SEQUENCE && opens) {
        HR_EACH (i, &piece->parts)
            add_parts(pool, piece->parts.at[i], false, parts);
    } else if (pattern->kind != HR_EMPTY) {
        hr_piece *shown = hr_copy(pool, piece, 1, sizeof *piece);
        shown->label = open ? NULL : piece->label;
        HR_PUSH(pool, parts, shown);
    }
}

void hr_page_attributes(const hr_page *page, hr_piece *content, bool open)
{
    if (!content->pattern->has_attributes)
        return;
    hr_pieces parts = {0};
    add_parts(page->pool, content, open, &parts);
    hr_text_add(page->out, "<h3>Attributes</h3>\n<table>\n");
    HR_EACH (i, &parts) {
        const hr_pattern *part = parts.at[i]->pattern;
        if (lone_attribute(part)) {
            write_row(page, lone_attribute(part), part->nullable ? "optional" : "<b>required</b>");
        } else if (is_listed(parts.at[i])) {
            write_group_row(page, parts.at[i]);
        } else {
            hr_pattern_list flat = hr_export_tree_flat_attributes(page->tree, part);
            HR_EACH (j, &flat)
                write_row(page, lone_attribute(flat.at[j]),
                          flat.at[j]->nullable ? "see the diagram" : "<b>required</b>");
        }
    }
    hr_text_add(page->out, "</table>\n");
}

static const char *counts(const hr_page *page, const hr_pattern *repeat)
{
    if (repeat->max == 1)
        return "optional";
    if (repeat->max == HR_UNBOUNDED && repeat->min <= 1)
        return repeat->min ? "one or more" : "any number";
    return hr_words_counts(page->pool, repeat->min, repeat->max);
}

/* A small group is drawn in place, which saves the reader a click. */
static bool is_node(const hr_piece *piece)
{
    return !piece->parts.count ||
           (piece->label && hr_written_leaves(piece->pattern, SMALL_GROUP) > SMALL_GROUP);
}

static void write_node(const hr_page *page, const hr_piece *piece, const hr_pattern *repeat)
{
    const hr_model *model = page->tree->model;
    const hr_pattern *leaf = piece->pattern;
    const char *badge = repeat ? hr_format(page->pool, "<b>%s</b>", counts(page, repeat)) : "";
    if (piece->label || leaf->kind == HR_SYMBOL) {
        const char *label = piece->label ? piece->label : page->outline->rule_labels[leaf->index];
        const hr_name_class *names = piece->label ? NULL : &model->rules.at[leaf->index].names;
        const char *text = names && names->name ? hr_page_names(page, names, false) : label;
        hr_text_add(page->out, hr_page_link(page, label, hr_format(page->pool, "%s%s", text, badge),
                                            piece->label ? "node group" : "node"));
        return;
    }
    const char *text = leaf->kind == HR_VALUE ? in_words(page, leaf->index) : "text";
    if (leaf->kind == HR_ATTRIBUTE) {
        const hr_attribute *attribute = &model->attributes.at[leaf->index];
        text = hr_format(page->pool, "@%s = %s", hr_page_names(page, &attribute->names, true),
                         in_words(page, attribute->value));
    }
    hr_text_printf(page->out, "<span class=\"node word\">%s%s</span>", text, badge);
}

static void write_piece(const hr_page *page, const hr_piece *piece, const hr_pattern *repeat);

static void write_steps(const hr_page *page, const hr_pieces *steps)
{
    hr_text_add(page->out, "<div class=row>");
    HR_EACH (i, steps) {
        hr_text_add(page->out, "<div class=step>");
        write_piece(page, steps->at[i], NULL);
        hr_text_add(page->out, "</div>");
    }
    hr_text_add(page->out, "</div>");
}

static void add_members(hr_pool *pool, const hr_piece *set, hr_pieces *members)
{
    HR_EACH (i, &set->parts) {
        hr_piece *part = set->parts.at[i];
        if (part->pattern->kind == set->pattern->kind && !is_node(part))
            add_members(pool, part, members);
        else
            HR_PUSH(pool, members, part);
    }
}

static void write_set(const hr_page *page, const hr_piece *set)
{
    hr_pieces members = {0};
    add_members(page->pool, set, &members);
    bool plain = true;
    HR_EACH (i, &members) {
        const hr_piece *part = members.at[i];
        plain &= is_node(part) || (part->pattern->kind == HR_REPEAT && is_node(part->parts.at[0]));
    }
    hr_text_printf(page->out, "<div class=%s>", plain ? "set" : "ways");
    HR_EACH (i, &members) {
        hr_text_add(page->out, plain ? "" : "<div>");
        write_piece(page, members.at[i], NULL);
        hr_text_add(page->out, plain ? "\n" : "</div>");
    }
    hr_text_add(page->out, "</div>");
}

static void write_piece(const hr_page *page, const hr_piece *piece, const hr_pattern *repeat)
{
    hr_pattern_kind kind = piece->pattern->kind;
    if (is_node(piece)) {
        write_node(page, piece, repeat);
    } else if (kind == HR_REPEAT && !repeat) {
        write_piece(page, piece->parts.at[0], piece->pattern);
    } else if (kind == HR_SEQUENCE && !repeat) {
        write_steps(page, &piece->parts);
    } else {
        const char *what = kind == HR_CHOICE       ? "one of"
                           : kind == HR_INTERLEAVE ? "in any order"
                                                   : "";
        hr_text_printf(page->out, "<div class=\"box%s\"><i>%s%s%s</i>",
                       kind == HR_INTERLEAVE ? " free" : "", repeat ? counts(page, repeat) : "",
                       repeat && *what ? ": " : "", what);
        if (*what)
            write_set(page, piece);
        else
            write_piece(page, piece, NULL);
        hr_text_add(page->out, "</div>");
    }
}

void hr_page_diagram(const hr_page *page, hr_piece *content, bool open)
{
    hr_pieces parts = {0}, steps = {0};
    add_parts(page->pool, content, open, &parts);
    HR_EACH (i, &parts)
        if (!is_listed(parts.at[i]))
            HR_PUSH(page->pool, &steps, parts.at[i]);
    if (!steps.count) {
        if (!content->label || !open || !content->pattern->has_attributes)
            hr_text_add(page->out, "<h3>Content</h3>\n<p>Empty.\n");
        return;
    }
    hr_text_add(page->out, "<h3>Content</h3>\n<div class=diagram>");
    write_steps(page, &steps);
    hr_text_add(page->out, "</div>\n");
}
