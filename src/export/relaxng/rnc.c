/* SPDX-License-Identifier: MIT */
/* RELAX NG in compact syntax, for validators and for people. */
#include "export/layout.h"
#include "export/relaxng/relax.h"
#include "xml/print.h"

#include <inttypes.h>
#include <string.h>

struct writer {
    hr_pool *pool;
    hr_export_tree *tree;
    const char *uri; /* the default namespace */
    hr_strings used; /* the namespaces whose prefixes were written */
};

static const char *identifier(hr_pool *pool, const char *name)
{
    static const char *const keywords[] = {
        "attribute", "default", "datatypes", "div",  "element", "empty",     "external",
        "grammar",   "include", "inherit",   "list", "mixed",   "namespace", "notAllowed",
        "parent",    "start",   "string",    "text", "token"};
    for (size_t i = 0; i < HR_COUNT(keywords); i++)
        if (strcmp(name, keywords[i]) == 0)
            return hr_format(pool, "\\%s", name);
    return name;
}

/* "\x{" begins an escape anywhere, even in a comment, and a line end cannot be in a string. */
static const char *escaped(hr_pool *pool, const char *text)
{
    hr_text out = {.pool = pool};
    for (const char *at = hr_xml_printable(pool, text); *at;) {
        const char *start = at;
        uint32_t code = hr_next_character(&at);
        size_t xs = code == '\\' ? strspn(at, "x") : 0;
        if (code < ' ' || (code >= 0x7F && code < 0xA0) || (xs && at[xs] == '{'))
            hr_text_printf(&out, "\\x{%" PRIX32 "}", code);
        else
            hr_text_append(&out, start, (size_t)(at - start));
    }
    return hr_text_string(&out);
}

/* For a comment. With `lines` it keeps its line ends, for hr_write_filled. */
static const char *commented(hr_pool *pool, const char *text, bool lines)
{
    hr_text out = {.pool = pool};
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\t\r\n");
        hr_text_add(&out, escaped(pool, hr_strndup(pool, text, length)));
        hr_text_add(&out, !text[length] ? "" : lines && text[length] == '\n' ? "\n" : " ");
    }
    return hr_text_string(&out);
}

static const char *quoted(hr_pool *pool, const char *text)
{
    hr_text out = {.pool = pool};
    text = escaped(pool, text);
    do {
        size_t without_double = strcspn(text, "\""), without_single = strcspn(text, "'");
        bool single = without_single > without_double;
        int length = (int)(single ? without_single : without_double), quote = single ? '\'' : '"';
        hr_text_printf(&out, "%s%c%.*s%c", out.length ? " ~ " : "", quote, length, text, quote);
        text += length;
    } while (*text);
    return out.bytes;
}

static const char *prefixed(struct writer *writer, const char *uri, const char *local)
{
    if (!hr_strings_contain(&writer->used, uri))
        HR_PUSH(writer->pool, &writer->used, uri);
    return hr_format(writer->pool, "%s:%s", hr_export_tree_prefix(writer->tree, uri), local);
}

static const char *name_of(struct writer *writer, const hr_name *name, const char *usual_uri)
{
    return strcmp(name->uri, usual_uri) == 0 ? name->local
                                             : prefixed(writer, name->uri, name->local);
}

/* Any name in the namespace, or with a NULL `uri` in all but those listed. */
static const char *open_names(struct writer *writer, const hr_name_class *names, const char *uri,
                              const char *usual_uri)
{
    hr_strings except = {0};
    for (size_t i = 0; !uri && i < names->uris.count; i++)
        HR_PUSH(writer->pool, &except, prefixed(writer, names->uris.at[i], "*"));
    HR_EACH (i, &names->except)
        if (!uri || strcmp(names->except.at[i]->uri, uri) == 0)
            HR_PUSH(writer->pool, &except, name_of(writer, names->except.at[i], usual_uri));
    hr_text out = {.pool = writer->pool};
    hr_text_add(&out, uri ? prefixed(writer, uri, "*") : "*");
    HR_EACH (i, &except)
        hr_text_printf(&out, "%s%s", i ? " | " : except.count > 1 ? " - (" : " - ", except.at[i]);
    hr_text_add(&out, except.count > 1 ? ")" : "");
    return out.bytes;
}

static const char *names_of(struct writer *writer, const hr_rng *node)
{
    const hr_name_class *names = node->names;
    const char *usual_uri = node->kind == HR_RNG_ELEMENT ? writer->uri : "";
    if (names->name)
        return name_of(writer, names->name, usual_uri);
    if (names->others || names->uris.count == 1)
        return open_names(writer, names, names->others ? NULL : names->uris.at[0], usual_uri);
    hr_text out = {.pool = writer->pool};
    HR_EACH (i, &names->uris) {
        const char *one = open_names(writer, names, names->uris.at[i], usual_uri);
        bool brackets = strchr(one, ' ') != NULL;
        hr_text_printf(&out, "%s%s%s%s", i ? " | " : "", brackets ? "(" : "", one,
                       brackets ? ")" : "");
    }
    return out.bytes;
}

static const char *value_of(struct writer *writer, const hr_rng *value)
{
    hr_pool *pool = writer->pool;
    const char *text = value->text;
    /* Without a prefix a qualified name is in the default namespace, and no prefix means none. */
    if (value->uri && strcmp(value->uri, writer->uri) != 0) {
        if (!*value->uri)
            return "xsd:QName";
        text = prefixed(writer, value->uri, text);
    }
    if (strcmp(value->type, "token") == 0)
        return quoted(pool, text);
    return hr_format(pool, "%s%s %s", strcmp(value->type, "string") == 0 ? "" : "xsd:", value->type,
                     quoted(pool, text));
}

static const hr_box *box_of(struct writer *writer, const hr_rng *node, bool bare);

static void add_parts(struct writer *writer, hr_box *box, const hr_rng *node)
{
    HR_EACH (i, &node->parts)
        hr_box_add(writer->pool, box, box_of(writer, node->parts.at[i], false));
}

static const hr_box *data_of(struct writer *writer, const hr_rng *data, bool bare)
{
    hr_pool *pool = writer->pool;
    hr_box *box =
        hr_box_new(pool, hr_format(pool, "xsd:%s%s", data->type, data->params.count ? " {" : ""),
                   "", data->params.count ? "}" : "");
    HR_EACH (i, &data->params) {
        const hr_setting *param = &data->params.at[i];
        hr_box_add(
            pool, box,
            hr_box_word(pool, hr_format(pool, "%s = %s", param->name, quoted(pool, param->value))));
    }
    if (!data->parts.count)
        return box;
    hr_box *except = hr_box_new(pool, "(", " |", ")");
    add_parts(writer, except, data);
    hr_box *both = hr_box_new(pool, bare ? "" : "(", " -", bare ? "" : ")");
    hr_box_add(pool, both, box);
    hr_box_add(pool, both, except->parts.count == 1 ? except->parts.at[0] : except);
    return both;
}

static const char *separator_of(const hr_rng *node)
{
    return node->kind == HR_RNG_CHOICE ? " |" : node->kind == HR_RNG_GROUP ? "," : " &";
}

/* The pattern between `open` and `close`, which do for its brackets. */
static const hr_box *enclosed(struct writer *writer, const char *open, const hr_rng *node,
                              const char *close)
{
    hr_box *box = hr_box_new(writer->pool, open, separator_of(node), close);
    if (hr_rng_opens(node))
        add_parts(writer, box, node);
    else
        hr_box_add(writer->pool, box, box_of(writer, node, true));
    return box;
}

static const hr_box *bracketed(struct writer *writer, const hr_rng *node, bool bare)
{
    hr_box *box = hr_box_new(writer->pool, bare ? "" : "(", separator_of(node), bare ? "" : ")");
    add_parts(writer, box, node);
    return box;
}

static const hr_box *plain_box(struct writer *writer, const hr_rng *node, bool bare)
{
    static const char *const words[HR_RNG_INTERLEAVE + 1] = {[HR_RNG_NOT_ALLOWED] = "notAllowed",
                                                             [HR_RNG_EMPTY] = "empty",
                                                             [HR_RNG_TEXT] = "text",
                                                             [HR_RNG_ELEMENT] = "element",
                                                             [HR_RNG_ATTRIBUTE] = "attribute",
                                                             [HR_RNG_OPTIONAL] = "?",
                                                             [HR_RNG_ZERO_OR_MORE] = "*",
                                                             [HR_RNG_ONE_OR_MORE] = "+"};
    hr_pool *pool = writer->pool;
    const hr_rng *part = node->parts.count ? node->parts.at[0] : NULL;
    switch (node->kind) {
    case HR_RNG_REF:
        return hr_box_word(pool, identifier(pool, node->text));
    case HR_RNG_VALUE:
        return hr_box_word(pool, value_of(writer, node));
    case HR_RNG_DATA:
        return data_of(writer, node, bare);
    case HR_RNG_ELEMENT:
    case HR_RNG_ATTRIBUTE:
        return enclosed(writer,
                        hr_format(pool, "%s %s {", words[node->kind], names_of(writer, node)),
                        node->parts.at[0], "}");
    case HR_RNG_LIST:
        return enclosed(writer, "list {", node->parts.at[0], "}");
    default:
        break;
    }
    if (!part)
        return hr_box_word(pool, words[node->kind]);
    if (node->kind >= HR_RNG_CHOICE)
        return bracketed(writer, node, bare && !node->documentation);
    bool repeated = part->kind >= HR_RNG_OPTIONAL && part->kind < HR_RNG_CHOICE;
    return hr_box_wrap(pool, "",
                       repeated ? enclosed(writer, "(", part, ")") : box_of(writer, part, false),
                       words[node->kind]);
}

/* With `bare`, nothing stands beside the pattern. */
static const hr_box *box_of(struct writer *writer, const hr_rng *node, bool bare)
{
    hr_pool *pool = writer->pool;
    const hr_box *plain = plain_box(writer, node, bare);
    if (node->default_value)
        plain = hr_box_wrap(pool,
                            hr_format(pool, "[ %s = %s ] ",
                                      prefixed(writer, HR_ANNOTATIONS_URI, "defaultValue"),
                                      quoted(pool, node->default_value)),
                            plain, "");
    if (!node->documentation && !node->remark)
        return plain;
    hr_box *box = hr_copy(pool, plain, 1, sizeof *plain);
    if (node->documentation)
        box->documentation = commented(pool, node->documentation, true);
    if (node->remark)
        box->remark = hr_format(pool, "%s%s%s", commented(pool, node->remark, false),
                                box->remark ? "; " : "", box->remark ? box->remark : "");
    return box;
}

static void write_comments(hr_text *out, const hr_strings *comments)
{
    HR_EACH (i, comments) {
        if (*comments->at[i])
            hr_write_filled(out, "#", 2, commented(out->pool, comments->at[i], false));
        else
            hr_text_char(out, '\n');
    }
}

/* A definition of several lines stands apart. Returns whether this was one. */
static bool write_define(struct writer *writer, hr_text *out, const char *name,
                         const hr_rng_define *define, bool apart)
{
    hr_pool *pool = writer->pool;
    const char *head = hr_format(pool, "%s = ", name), *documentation = define->documentation;
    hr_rng body = *define->body;
    /* Editors look for an element's documentation at the element, and people above the line. */
    if (writer->tree->reading && !documentation) {
        documentation = body.documentation;
        body.documentation = NULL;
    }
    const hr_box *box = hr_rng_opens(&body) ? NULL : box_of(writer, &body, true);
    box = box && !box->documentation ? hr_box_wrap(pool, head, box, "")
                                     : enclosed(writer, head, &body, "");
    bool tall = define->comments.count || documentation || box->tall || box->width >= HR_LINE_WIDTH;
    if (apart || tall)
        hr_text_char(out, '\n');
    write_comments(out, &define->comments);
    if (documentation)
        hr_write_filled(out, "##", 0, commented(pool, documentation, true));
    hr_box_write(out, box, 0);
    hr_text_printf(out, "%s%s\n", box->remark ? "  # " : "", box->remark ? box->remark : "");
    return tall;
}

static void write_grammar(hr_export *job, hr_export_target target, const char *only)
{
    const hr_grammar *grammar = hr_grammar_new(job, target, only);
    hr_export_tree *tree = grammar->tree;
    struct writer writer = {.pool = job->pool, .tree = tree, .uri = hr_export_tree_main_uri(tree)};
    hr_text body = {.pool = job->pool}, *out = &job->out;
    hr_rng_define start = {.body = grammar->start,
                           .documentation = only ? NULL : tree->model->about.documentation};
    hr_export_tree_suggest_prefix(tree, (hr_prefix){"a", HR_ANNOTATIONS_URI});
    bool apart = write_define(&writer, &body, "start", &start, true);
    HR_EACH (i, &grammar->defines) {
        const hr_rng_define *define = grammar->defines.at[i];
        apart =
            write_define(&writer, &body, identifier(job->pool, define->name), define,
                         apart || (i && define->section != grammar->defines.at[i - 1]->section));
    }
    write_comments(out, &tree->comments);
    if (*writer.uri)
        hr_text_printf(out, "default namespace = %s\n", quoted(job->pool, writer.uri));
    HR_EACH (i, &writer.used) {
        const char *uri = writer.used.at[i];
        if (strcmp(uri, HR_XML_URI) != 0)
            hr_text_printf(out, "namespace %s = %s\n", hr_export_tree_prefix(tree, uri),
                           quoted(job->pool, uri));
    }
    hr_text_add(out, body.bytes + (out->length == 0));
    hr_strings remarks = only ? (hr_strings){0} : hr_remarks_at_end(tree);
    write_comments(out, &remarks);
}

void hr_export_rnc(hr_export *job)
{
    write_grammar(job, HR_TO_RELAX_NG, NULL);
}

void hr_export_rules(hr_export *job)
{
    write_grammar(job, HR_TO_PEOPLE, job->options.rule);
}
