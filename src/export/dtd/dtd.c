/* SPDX-License-Identifier: MIT */
/* A DTD, with a parameter entity for each shared group. */
#include "export/dtd/dtd.h"

#include "export/layout.h"
#include "export/remarks.h"
#include "export/words.h"

#include <string.h>

struct writer {
    hr_pool *pool;
    hr_export_tree *tree;
    hr_outline *outline;
    hr_text entities; /* each before its first use */
    bool *declared;   /* by piece */
    size_t depth;     /* of entities being written */
    const char *blank, *anywhere;
    const hr_value *token, *tokens;
    hr_map types; /* by pattern */
};

static bool lies_within(struct writer *writer, const hr_value *a, const hr_value *b)
{
    const char *witness;
    return hr_value_within(writer->pool, a, b, &witness) == HR_INCLUDED;
}

/* NULL unless the class is a list of name tokens. */
static const char *enumeration(struct writer *writer, const hr_value *value)
{
    hr_strings words = {0};
    HR_EACH (i, value) {
        const hr_form *form = &value->forms[i];
        HR_EACH (j, &form->literals)
            if (!hr_strings_contain(&words, form->literals.at[j]))
                HR_PUSH(writer->pool, &words, form->literals.at[j]);
    }
    hr_text text = {.pool = writer->pool};
    HR_EACH (i, &words) {
        if (strpbrk(words.at[i], " \t\r\n") || !hr_value_has(writer->token, words.at[i]))
            return NULL;
        hr_text_printf(&text, "%s%s", i ? " | " : "(", words.at[i]);
    }
    if (!hr_value_is_enumeration(value) ||
        !lies_within(writer, value, hr_value_enumeration(writer->pool, &words, HR_SPACE_COLLAPSE)))
        return NULL;
    return hr_format(writer->pool, "%s)", text.bytes);
}

/* The only string in the class, or NULL. */
static const char *fixed_value(const hr_value *value)
{
    const hr_form *form = value->forms;
    if (value->count != 1 || form->literals.count != 1 || form->space != HR_SPACE_KEEP ||
        strcmp(form->type, "string") != 0 || form->any_case)
        return NULL;
    return form->literals.at[0];
}

/* The text with a character reference for each of the `special` characters. */
static const char *referenced(hr_pool *pool, const char *text, const char *special)
{
    hr_text out = {.pool = pool};
    for (const char *at = hr_xml_printable(pool, text); *at; at++) {
        if (strchr(special, *at))
            hr_text_printf(&out, "&#%d;", *at);
        else
            hr_text_char(&out, *at);
    }
    return hr_text_string(&out);
}

static const char *quoted(hr_pool *pool, const char *text)
{
    return hr_format(pool, "\"%s\"", referenced(pool, text, "\t\r\n\"&<"));
}

static const char *type_and_default(struct writer *writer, const hr_pattern *part)
{
    const hr_model *model = writer->tree->model;
    const hr_attribute *attribute = hr_attribute_in(model, part);
    const hr_value *value = model->values.at[attribute->value], *whole = NULL;
    const char *type = hr_dtd_id_type(value), *fixed = fixed_value(value);
    if (!type)
        type = hr_value_is_any(value) ? "CDATA" : enumeration(writer, value);
    if ((!type || attribute->default_value) && fixed && part->nullable)
        return hr_format(writer->pool, "CDATA #FIXED %s", quoted(writer->pool, fixed));
    bool words = !type && attribute->default_value && part->nullable && hr_value_is_single(value) &&
                 value->forms[0].space == HR_SPACE_COLLAPSE &&
                 strcmp(value->forms[0].type, "token") == 0;
    if (words && lies_within(writer, value, writer->tokens))
        type = "NMTOKENS";
    if (!type) {
        bool one = lies_within(writer, value, writer->token);
        bool many = !one && lies_within(writer, value, writer->tokens);
        type = one ? "NMTOKEN" : many ? "NMTOKENS" : "CDATA";
        whole = one ? writer->token : many ? writer->tokens : hr_value_any(writer->pool);
    }
    if (whole && !lies_within(writer, whole, hr_value_collapsed(writer->pool, value)))
        hr_export_tree_note_at(writer->tree,
                               hr_format(writer->pool, "@%s", attribute->names.name->local),
                               hr_format(writer->pool, "its value is only checked to be %s", type));
    const char *usual = attribute->default_value;
    if (part->nullable && usual && !hr_dtd_id_type(value) && hr_value_has(value, usual))
        return hr_format(writer->pool, "%s %s%s", type, hr_value_is_single(value) ? "#FIXED " : "",
                         quoted(writer->pool, usual));
    return hr_format(writer->pool, "%s %s", type, part->nullable ? "#IMPLIED" : "#REQUIRED");
}

static void write_documentation(hr_text *out, const char *text)
{
    if (text)
        hr_print_comment(&(hr_printer){.out = out}, text);
}

static void add_attributes(struct writer *writer, hr_text *out, const hr_piece *piece, bool open);

static const hr_box *particle(struct writer *writer, const hr_piece *piece, bool open);

static const char *entity(struct writer *writer, const hr_piece *group)
{
    if (!writer->declared[group->id]) {
        writer->declared[group->id] = true;
        hr_text text = {.pool = writer->pool};
        writer->depth++;
        if (group->pattern->has_attributes)
            add_attributes(writer, &text, group, true);
        else
            hr_box_write(&text, particle(writer, group, true), 0);
        writer->depth--;
        write_documentation(&writer->entities,
                            group->named ? group->named->about.documentation : NULL);
        hr_text_printf(&writer->entities, "<!ENTITY %% %s '%s'>\n", group->label, text.bytes);
    }
    return hr_format(writer->pool, "%%%s;", group->label);
}

static void add_attributes(struct writer *writer, hr_text *out, const hr_piece *piece, bool open)
{
    const hr_pattern *part = piece->pattern;
    if (piece->label && !open) {
        hr_text_printf(out, "\n  %s", entity(writer, piece));
    } else if (part->kind == HR_SEQUENCE) {
        HR_EACH (i, &piece->parts)
            add_attributes(writer, out, piece->parts.at[i], false);
    } else {
        const hr_attribute *attribute = hr_attribute_in(writer->tree->model, part);
        const char *type = hr_map_get(&writer->types, part->id);
        if (!type) {
            type = type_and_default(writer, part);
            hr_map_slot(writer->pool, &writer->types, part->id)->constant = type;
        }
        /* Declaring an entity resolves the references in it once already. */
        hr_text_printf(out, "\n  %s %s", attribute->names.name->local,
                       writer->depth ? referenced(writer->pool, type, "&%'") : type);
    }
}

static const hr_box *in_brackets(hr_pool *pool, const hr_box *box)
{
    hr_box *group = hr_box_new(pool, "(", ",", ")");
    hr_box_add(pool, group, box);
    return group;
}

/* Optional rounds nest, as in "a, (a, a?)?", which keeps the model deterministic. */
static const hr_box *rounds(hr_pool *pool, const hr_box *once, uint32_t min, uint32_t max)
{
    const hr_box *tail = NULL;
    if (max == HR_UNBOUNDED) {
        tail = hr_box_wrap(pool, "", once, min ? "+" : "*");
        max = min -= min > 0;
    }
    for (uint32_t round = max; round > min; round--) {
        hr_box *pair = hr_box_new(pool, "(", ",", ")");
        hr_box_add(pool, pair, once);
        if (tail)
            hr_box_add(pool, pair, tail);
        tail = hr_box_wrap(pool, "", tail ? pair : once, "?");
    }
    if (min == 0)
        return tail;
    hr_box *whole = hr_box_new(pool, "(", ",", ")");
    for (uint32_t round = 0; round < min; round++)
        hr_box_add(pool, whole, once);
    if (tail)
        hr_box_add(pool, whole, tail);
    return whole;
}

/* An entity holds a choice or sequence without its brackets, so that it can be part of another.
 * With `open`, the result is that text. */
static const hr_box *particle(struct writer *writer, const hr_piece *piece, bool open)
{
    hr_pool *pool = writer->pool;
    const hr_pattern *pattern = piece->pattern;
    if (piece->label && !open)
        return in_brackets(pool, hr_box_word(pool, entity(writer, piece)));
    if (pattern->kind == HR_SYMBOL)
        return hr_box_word(pool, writer->tree->model->rules.at[pattern->index].names.name->local);
    if (pattern->kind == HR_REPEAT) {
        const hr_piece *part = piece->parts.at[0];
        const hr_box *once = particle(writer, part, false);
        if (part->pattern->kind == HR_REPEAT && !part->label)
            once = in_brackets(pool, once);
        return rounds(pool, once, pattern->min, pattern->max);
    }
    hr_box *box =
        hr_box_new(pool, open ? "" : "(", pattern->kind == HR_CHOICE ? " |" : ",", open ? "" : ")");
    HR_EACH (i, &piece->parts) {
        const hr_piece *part = piece->parts.at[i];
        hr_box_add(pool, box,
                   part->label && part->pattern->kind == pattern->kind
                       ? hr_box_word(pool, entity(writer, part))
                       : particle(writer, part, false));
    }
    return box;
}

static const hr_box *mixed_content(struct writer *writer, const hr_pieces *children)
{
    hr_box *box = hr_box_new(writer->pool, "(", " |", children->count ? ")*" : ")");
    hr_box_add(writer->pool, box, hr_box_word(writer->pool, "#PCDATA"));
    if (!children->count)
        return box;
    const hr_piece *choice = children->at[0];
    if (choice->label || choice->pattern->kind == HR_SYMBOL) {
        hr_box_add(writer->pool, box,
                   choice->label ? hr_box_word(writer->pool, entity(writer, choice))
                                 : particle(writer, choice, false));
        return box;
    }
    const hr_box *names = particle(writer, choice, false);
    HR_EACH (i, &names->parts)
        hr_box_add(writer->pool, box, names->parts.at[i]);
    return box;
}

static const hr_box *blank_content(struct writer *writer)
{
    if (!writer->blank) {
        writer->blank = hr_label_take(&writer->outline->labels, "blank");
        hr_text_printf(
            &writer->entities,
            "<!-- Empty, but for white space and comments: the child is never declared. -->\n"
            "<!ENTITY %% %s '(%s?)'>\n",
            writer->blank, hr_label_take(&writer->outline->labels, "no.element"));
    }
    return hr_box_word(writer->pool, hr_format(writer->pool, "%%%s;", writer->blank));
}

static const hr_box *content_model(struct writer *writer, hr_dtd_content kind,
                                   const hr_pieces *children)
{
    if (kind == HR_DTD_EMPTY || kind == HR_DTD_ANY)
        return hr_box_word(writer->pool, kind == HR_DTD_ANY ? "ANY" : "EMPTY");
    if (kind != HR_DTD_CHILDREN)
        return kind == HR_DTD_MIXED ? mixed_content(writer, children) : blank_content(writer);
    hr_box *box = hr_box_new(writer->pool, "(", ",", ")");
    HR_EACH (i, children)
        hr_box_add(writer->pool, box, particle(writer, children->at[i], false));
    return box->parts.count == 1 && *box->parts.at[0]->open == '(' ? box->parts.at[0] : box;
}

static void write_element(struct writer *writer, hr_text *out, size_t rule, hr_dtd_content kind)
{
    const char *name = writer->tree->model->rules.at[rule].names.name->local;
    hr_pieces attributes = {0}, children = {0};
    hr_outline_halves(writer->pool, writer->outline->contents[rule], &attributes, &children);
    hr_strings notes = hr_export_tree_report(writer->tree, rule, name);
    hr_text_char(out, '\n');
    write_documentation(out, writer->tree->model->rules.at[rule].about.documentation);
    hr_write_xml_comments(&(hr_printer){.out = out}, &notes);
    hr_text_printf(out, "<!ELEMENT %s ", name);
    hr_box_write(out, content_model(writer, kind, &children), 0);
    hr_text_add(out, ">\n");
    if (!attributes.count && !writer->anywhere)
        return;
    hr_text_printf(out, "<!ATTLIST %s", name);
    HR_EACH (i, &attributes)
        add_attributes(writer, out, attributes.at[i], false);
    if (writer->anywhere)
        hr_text_printf(out, "%s%%%s;", attributes.count ? "\n  " : " ", writer->anywhere);
    hr_text_add(out, ">\n");
}

static void declare_ignored(struct writer *writer)
{
    const hr_names *ignored = &writer->tree->model->ignored;
    if (!ignored->count)
        return;
    writer->anywhere = hr_label_take(&writer->outline->labels, "anywhere");
    hr_text_printf(&writer->entities, "<!ENTITY %% %s '", writer->anywhere);
    HR_EACH (i, ignored)
        hr_text_printf(&writer->entities, "\n  %s CDATA #IMPLIED", ignored->at[i]->local);
    hr_text_add(&writer->entities, "'>\n");
}

static void comment_on_roots(hr_export_tree *tree)
{
    hr_pattern_list roots = hr_pattern_distinct(tree->pool, tree->model->start, HR_SYMBOL);
    hr_strings names = {0};
    HR_EACH (i, &roots) {
        const hr_name *name = tree->model->rules.at[roots.at[i]->index].names.name;
        if (name)
            HR_PUSH(tree->pool, &names, name->local);
        else
            hr_export_tree_note_at(tree, "start",
                                   "narrower than the model: a root cannot be a wildcard");
    }
    if (names.count && names.count < tree->model->rules.count)
        HR_PUSH(tree->pool, &tree->comments,
                hr_format(tree->pool, "A DTD leaves the root to the DOCTYPE. The model allows %s.",
                          hr_words_list(tree->pool, &names, 20)));
}

void hr_export_dtd(hr_export *job)
{
    hr_pool *pool = job->pool;
    hr_export_tree *tree = hr_export_tree_new(job, HR_TO_DTD);
    const hr_dtd_content *kinds = hr_export_tree_fit_dtd(tree);
    hr_export_tree_outline(tree);
    struct writer writer = {.pool = pool,
                            .tree = tree,
                            .outline = tree->outline,
                            .entities = {.pool = pool},
                            .token = hr_word_class(pool, "NMTOKEN", HR_SPACE_COLLAPSE, false),
                            .tokens = hr_word_class(pool, "NMTOKEN", HR_SPACE_COLLAPSE, true)};
    writer.declared = HR_ARRAY(pool, bool, writer.outline->piece_count);
    declare_ignored(&writer);
    comment_on_roots(tree);
    hr_text elements = {.pool = pool};
    HR_EACH (i, &tree->model->rules)
        if (tree->model->rules.at[i].names.name)
            write_element(&writer, &elements, i, kinds[i]);
    hr_printer xml = {.out = &job->out};
    hr_print_declaration(&xml);
    hr_write_xml_comments(&xml, &tree->comments);
    write_documentation(&job->out, tree->model->about.documentation);
    hr_text_printf(&job->out, "%s%s%s", writer.entities.length ? "\n" : "",
                   hr_text_string(&writer.entities), hr_text_string(&elements));
    hr_strings remarks = hr_remarks_at_end(tree);
    hr_write_xml_comments(&xml, &remarks);
}
