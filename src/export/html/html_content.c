/* SPDX-License-Identifier: MIT */
/* A content as rows: one list for the attributes that are always allowed, and one, nested as the
 * pattern is, for the children and for the attributes that depend on something. */
#include "export/html/html.h"

#include "export/words.h"

#include <string.h>

enum {
    SMALL_GROUP = 10, /* leaves; such a group is shown in place, which saves the reader a click */
    FEW_ROWS = 16,    /* a longer choice of elements is a run of names */
    NAMES_SHOWN = 24,
    ROW_WORDS = 300 /* bytes of documentation before the rest is folded */
};

struct rows {
    hr_page *page;
    const hr_name *element;
    const hr_piece *open; /* a group that is shown whatever its size */
    bool nested;          /* among children, where an attribute needs its "@" */
};

static bool is_link(const struct rows *rows, const hr_piece *piece)
{
    return piece->label && piece != rows->open &&
           hr_written_leaves(piece->pattern, SMALL_GROUP) > SMALL_GROUP;
}

/* `alone` is the word for a part that is not repeated. */
static const char *counts(hr_pool *pool, const hr_pattern *repeat, const char *alone)
{
    if (!repeat)
        return alone;
    if (repeat->max == 1)
        return "optional";
    if (repeat->max == HR_UNBOUNDED && repeat->min <= 1)
        return repeat->min ? "one or more" : "any number";
    return hr_words_counts(pool, repeat->min, repeat->max);
}

static void begin_row(const hr_page *page, const char *name, const char *count)
{
    bool required = strcmp(count, "required") == 0;
    hr_text_printf(page->out,
                   required ? "<li><span>%s</span><b>%s</b><div>"
                            : "<li><span>%s</span><i>%s</i><div>",
                   name, count);
}

static void write_attribute(const struct rows *rows, size_t index, const char *count,
                            hr_piece *from)
{
    hr_page *page = rows->page;
    const hr_attribute *attribute = &page->model->attributes.at[index];
    const hr_value *value = page->model->values.at[attribute->value];
    const char *name = hr_page_names(page, &attribute->names, true);
    begin_row(page,
              attribute->names.name
                  ? hr_format(page->pool, "%s<var>%s</var>", rows->nested ? "@" : "", name)
                  : "<em>other attributes</em>",
              count);
    if (attribute->names.name)
        hr_text_printf(
            page->out, "%s%s", hr_page_value(page, attribute->value),
            hr_page_key_role(page, attribute->value, rows->element, attribute->names.name));
    else
        hr_text_printf(page->out, "%s; %s", name, hr_page_value(page, attribute->value));
    if (attribute->default_value && !hr_value_is_single(value))
        hr_text_printf(page->out, "; default <code>%s</code>",
                       *attribute->default_value ? hr_page_escaped(page, attribute->default_value)
                                                 : "\"\"");
    if (from && !attribute->documentation)
        hr_text_printf(page->out, " <small>&middot; see %s</small>",
                       hr_page_group_link(page, from));
    hr_page_paragraphs(page, attribute->documentation, ROW_WORDS);
    hr_text_add(page->out, "</div>\n");
}

static const char *child_link(hr_page *page, size_t rule)
{
    return page->model->rules.at[rule].typing.undeclared ? "<em>any element</em>"
                                                         : hr_page_link(page, rule);
}

static void write_child(hr_page *page, size_t index, const char *count)
{
    const hr_rule *rule = &page->model->rules.at[index];
    const hr_pattern *content =
        page->model->rules.at[hr_export_tree_body(page->tree, index)].content;
    const hr_pattern *text =
        hr_pattern_split(page->pool, page->model->patterns, content, &(hr_pattern_list){0});
    begin_row(page, child_link(page, index), count);
    if (!rule->names.name)
        hr_text_add(page->out, hr_page_names(page, &rule->names, false));
    if (rule->typing.undeclared)
        hr_text_add(page->out, rule->typing.type->abstract
                                   ? "; it must be declared, or name its type"
                                   : "; checked if it is declared");
    else if (rule->typing.fixed)
        hr_text_printf(page->out, "always <code>%s</code>",
                       hr_page_escaped(page, rule->typing.default_value));
    else if (rule->names.name && (text->kind == HR_VALUE || text->kind == HR_TEXT))
        hr_text_add(page->out,
                    text->kind == HR_VALUE ? hr_page_value(page, text->index) : "any text");
    if (rule->typing.default_value && !rule->typing.fixed)
        hr_text_printf(page->out, "; default <code>%s</code>",
                       hr_page_escaped(page, rule->typing.default_value));
    if (page->rules[index].namesake && text->kind != HR_VALUE && text->kind != HR_TEXT)
        hr_text_printf(page->out, "<small>(%s)</small>", page->tree->rules.at[index].label);
    const char *summary = hr_page_summary(page, hr_page_documentation_of(page, index));
    hr_text_printf(page->out, *summary ? "<p>%s</p></div>\n" : "%s</div>\n", summary);
}

static void write_group_link(hr_page *page, hr_piece *group, const char *count)
{
    bool attributes = hr_pattern_only_attributes(group->pattern);
    hr_pattern_list leaves =
        hr_pattern_distinct(page->pool, group->pattern, attributes ? HR_ATTRIBUTE : HR_SYMBOL);
    hr_strings names = {0};
    if (hr_pattern_has(group->pattern, HR_TEXT) || hr_pattern_has(group->pattern, HR_VALUE))
        HR_PUSH(page->pool, &names, "<em>text</em>");
    if (!attributes && group->pattern->has_attributes)
        HR_PUSH(page->pool, &names, "<em>attributes</em>");
    HR_EACH (i, &leaves) {
        const char *name =
            hr_page_names(page,
                          attributes ? &page->model->attributes.at[leaves.at[i]->index].names
                                     : &page->model->rules.at[leaves.at[i]->index].names,
                          attributes);
        if (!names.count || strcmp(names.at[names.count - 1], name) != 0)
            HR_PUSH(page->pool, &names, name);
    }
    begin_row(page, hr_format(page->pool, "<em>%s</em>", hr_page_group_link(page, group)), count);
    hr_text_printf(page->out, "<p>A group of %s.</p></div>\n",
                   hr_words_list(page->pool, &names, NAMES_SHOWN));
}

/* The parts of a choice or an interleave, with small groups of its kind opened. */
static void add_members(const struct rows *rows, const hr_piece *set, hr_pieces *members)
{
    HR_EACH (i, &set->parts) {
        hr_piece *part = set->parts.at[i];
        if (part->pattern->kind == set->pattern->kind && !is_link(rows, part))
            add_members(rows, part, members);
        else
            HR_PUSH(rows->page->pool, members, part);
    }
}

/* Writes the members of a long choice as a run of names, if that is all that they are. */
static bool write_run(const struct rows *rows, const hr_pieces *members)
{
    hr_page *page = rows->page;
    HR_EACH (i, members) {
        const hr_pattern *member = members->at[i]->pattern;
        if (!is_link(rows, members->at[i]) && member->kind != HR_TEXT &&
            (member->kind != HR_SYMBOL || !page->model->rules.at[member->index].names.name))
            return false;
    }
    hr_text_add(page->out, "<li class=links>");
    HR_EACH (i, members) {
        hr_piece *member = members->at[i];
        hr_text_add(page->out, i ? ", " : "");
        if (member->pattern->kind == HR_SYMBOL)
            hr_text_add(page->out, hr_page_link(page, member->pattern->index));
        else
            hr_text_printf(page->out, "<em>%s</em>",
                           member->label ? hr_page_group_link(page, member) : "text");
    }
    hr_text_char(page->out, '\n');
    return true;
}

static void write_piece(const struct rows *rows, hr_piece *piece, const hr_pattern *repeat,
                        const char *alone);

static void write_box(const struct rows *rows, hr_piece *piece, const char *count, bool many)
{
    hr_page *page = rows->page;
    hr_pattern_kind kind = piece->pattern->kind;
    size_t positioned = 0;
    HR_EACH (i, piece->pattern)
        positioned += !hr_pattern_only_attributes(piece->pattern->parts[i]);
    const char *what = kind == HR_INTERLEAVE ? "In any order" : "In this order";
    if (kind == HR_CHOICE)
        what = many ? "Any of these" : "One of these";
    else if (positioned < 2)
        what = "Together";
    count = kind != HR_CHOICE && strcmp(count, "required") == 0 ? "" : count;
    hr_text_printf(page->out, "<li class=box><p>%s%s%s", what, *count ? " &middot; " : "", count);
    if (piece->label && piece != rows->open && piece->named && piece->named->about.documentation)
        hr_text_printf(page->out, " <small>&middot; see %s</small>",
                       hr_page_group_link(page, piece));
    hr_text_add(page->out, "</p><ul class=rows>\n");
    hr_pieces members = {0};
    if (kind == HR_REPEAT)
        HR_PUSH(page->pool, &members, piece);
    else
        add_members(rows, piece, &members);
    if (kind != HR_CHOICE || members.count <= FEW_ROWS || !write_run(rows, &members))
        HR_EACH (i, &members)
            write_piece(rows, members.at[i], NULL, kind == HR_CHOICE ? "" : "required");
    hr_text_add(page->out, "</ul>\n");
}

static void write_piece(const struct rows *rows, hr_piece *piece, const hr_pattern *repeat,
                        const char *alone)
{
    hr_page *page = rows->page;
    const hr_pattern *pattern = piece->pattern;
    const char *count = counts(page->pool, repeat, pattern->nullable ? "" : alone);
    if (is_link(rows, piece) && pattern->count) {
        write_group_link(page, piece,
                         pattern->kind == HR_REPEAT && !repeat ? counts(page->pool, pattern, "")
                                                               : count);
    } else if (pattern->kind == HR_REPEAT && !repeat) {
        write_piece(rows, piece->parts.at[0], pattern, alone);
    } else if (pattern->kind == HR_SEQUENCE && !repeat && *alone && rows->open != piece) {
        HR_EACH (i, &piece->parts)
            write_piece(rows, piece->parts.at[i], NULL, alone);
    } else if (pattern->count) {
        write_box(rows, piece, count, repeat && repeat->max > 1);
    } else if (pattern->kind == HR_ATTRIBUTE) {
        write_attribute(rows, pattern->index, count, NULL);
    } else if (pattern->kind == HR_SYMBOL) {
        write_child(page, pattern->index, count);
    } else {
        begin_row(page, "<em>text</em>", counts(page->pool, repeat, ""));
        if (pattern->kind == HR_VALUE)
            hr_text_printf(page->out, "%s%s</div>\n", hr_page_value(page, pattern->index),
                           hr_page_key_role(page, pattern->index, rows->element, NULL));
        else
            hr_text_printf(page->out, "%s</div>\n",
                           pattern->kind == HR_TEXT ? "any text" : "nothing is valid here");
    }
}

static bool is_lone_attribute(const hr_pattern *pattern)
{
    return (pattern->kind == HR_REPEAT ? pattern->parts[0] : pattern)->kind == HR_ATTRIBUTE;
}

/* Writes the attributes that depend on nothing, and appends the other parts of the sequence to
 * `rest`. `from` is the documented group that the piece is in, or NULL. */
static void write_attributes(const struct rows *rows, hr_piece *piece, hr_piece *from,
                             hr_pieces *rest)
{
    const hr_pattern *pattern = piece->pattern;
    bool only = hr_pattern_only_attributes(pattern);
    if (piece->label && piece != rows->open && piece->named && piece->named->about.documentation &&
        only)
        from = piece;
    if (is_lone_attribute(pattern)) {
        write_attribute(rows, (pattern->count ? pattern->parts[0] : pattern)->index,
                        counts(rows->page->pool, pattern->count ? pattern : NULL, "required"),
                        from);
    } else if (only && is_link(rows, piece)) {
        write_group_link(rows->page, piece, pattern->nullable ? "optional" : "required");
    } else if (pattern->kind == HR_SEQUENCE && (pattern->has_attributes || !is_link(rows, piece))) {
        HR_EACH (i, &piece->parts)
            write_attributes(rows, piece->parts.at[i], from, rest);
    } else if (pattern->kind != HR_EMPTY) {
        HR_PUSH(rows->page->pool, rest, piece);
    }
}

void hr_page_content(hr_page *page, hr_piece *content, const hr_name *element, bool open)
{
    static const char heading[] = "<h4>Attributes</h4>\n<ul class=rows>\n";
    hr_text *out = page->out;
    /* A link to a group that is all of a content would only cost a click, unless many share it. */
    struct rows rows = {page, element, open || content->uses <= 3 ? content : NULL, false};
    hr_pieces rest = {0};
    size_t before = out->length;
    hr_text_add(out, heading);
    write_attributes(&rows, content, NULL, &rest);
    if (out->length == before + strlen(heading))
        hr_text_cut(out, before);
    else
        hr_text_add(out, "</ul>\n");
    if (!rest.count) {
        hr_text_add(out, open ? "" : "<h4>Content</h4>\n<p>Empty.</p>\n");
        return;
    }
    size_t positioned = 0;
    bool attributes = false;
    HR_EACH (i, &rest) {
        positioned += !hr_pattern_only_attributes(rest.at[i]->pattern);
        attributes |= rest.at[i]->pattern->has_attributes;
    }
    hr_text_printf(out, "<h4>%s%s</h4>\n<ul class=rows>\n",
                   !attributes  ? "Content"
                   : positioned ? "Dependent attributes and content"
                                : "Dependent attributes",
                   positioned > 1 ? ", in this order" : "");
    rows.nested = true;
    HR_EACH (i, &rest)
        write_piece(&rows, rest.at[i], NULL, "required");
    hr_text_add(out, "</ul>\n");
}
