/* SPDX-License-Identifier: MIT */
/* One page to read a format by, with a section for each rule and each shared group. */
#include "export/html/html.h"

#include "export/words.h"
#include "model/tidy.h"
#include "testgen/generate.h"
#include "xml/print.h"
#include "xml/write.h"

#include <inttypes.h>
#include <string.h>

enum {
    OPEN_LINKS = 12, /* a longer list is folded */
    EXAMPLE_NODES = 300
};

const char *hr_page_escaped(const hr_page *page, const char *text)
{
    hr_text escaped = {.pool = page->pool};
    hr_xml_escape(&escaped, hr_xml_printable(page->pool, text), true);
    return hr_text_string(&escaped);
}

/* A label holds nothing that HTML would take for markup. */
const char *hr_page_link(const hr_page *page, const char *label, const char *text,
                         const char *style)
{
    return hr_format(page->pool, "<a%s%s%s href=\"#%s\">%s</a>", style ? " class=\"" : "",
                     style ? style : "", style ? "\"" : "", label, text);
}

static const char *written_name(const hr_page *page, const hr_name *name, const char *usual_uri)
{
    if (!*name->uri || strcmp(name->uri, usual_uri) == 0)
        return name->local;
    return hr_format(page->pool, "%s:%s", hr_export_tree_prefix(page->tree, name->uri),
                     name->local);
}

const char *hr_page_names(const hr_page *page, const hr_name_class *names, bool attribute)
{
    return hr_page_escaped(
        page, names->name ? written_name(page, names->name,
                                         attribute ? "" : hr_export_tree_main_uri(page->tree))
                          : hr_words_wildcard(page->pool, names));
}

static void write_lines(hr_text *out, const char *const *lines)
{
    for (; *lines; lines++)
        hr_text_printf(out, "%s\n", *lines);
}

/* The element with each child on a line of its own, where white space means nothing. */
static const hr_node *indented(hr_pool *pool, const hr_node *element, int depth)
{
    if (!hr_node_has_elements(element) || *hr_node_text(pool, element))
        return element;
    hr_nodes items = {0};
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        if (item->kind == HR_NODE_ELEMENT)
            HR_PUSH(pool, &items,
                    hr_leaf(pool, HR_NODE_TEXT, NULL, hr_format(pool, "\n%*s", 2 * depth + 2, "")));
        HR_PUSH(pool, &items,
                item->kind == HR_NODE_ELEMENT ? indented(pool, item, depth + 1) : item);
    }
    HR_PUSH(pool, &items,
            hr_leaf(pool, HR_NODE_TEXT, NULL, hr_format(pool, "\n%*s", 2 * depth, "")));
    return hr_element(pool, element->name, items.at, items.count);
}

static void write_xml(const hr_page *page, const char *text)
{
    hr_text_add(page->out, "<pre>");
    hr_xml_escape(page->out, hr_xml_printable(page->pool, text), false);
    hr_text_add(page->out, "</pre>\n");
}

static bool may_indent(const hr_model *model)
{
    HR_EACH (i, &model->rules)
        if ((model->rules.at[i].refuses & HR_REFUSES_SPACE) &&
            hr_pattern_has(model->rules.at[i].content, HR_SYMBOL))
            return false;
    return true;
}

static void write_example(const hr_page *page, const hr_node *example, bool indent)
{
    if (!example || example->size > EXAMPLE_NODES)
        return;
    hr_text_add(page->out, "<h3>Smallest example</h3>\n");
    write_xml(page, hr_xml_string(page->pool, indent ? indented(page->pool, example, 0) : example));
}

static void write_links(const hr_page *page, const hr_strings *labels, const char *noun)
{
    hr_strings sorted = {hr_copy(page->pool, labels->at, labels->count, sizeof *labels->at),
                         labels->count, 0};
    hr_sort(sorted.at, sorted.count, sizeof *sorted.at, hr_compare_strings);
    if (sorted.count > OPEN_LINKS)
        hr_text_printf(page->out, "<details><summary>%zu %s</summary>", sorted.count, noun);
    hr_text_add(page->out, "<p>");
    HR_EACH (i, &sorted)
        hr_text_printf(page->out, "%s%s", i ? ", " : "",
                       hr_page_link(page, sorted.at[i], sorted.at[i], NULL));
    hr_text_add(page->out, sorted.count > OPEN_LINKS ? "</details>\n" : "\n");
}

/* By rule, and then by group: where each may appear. */
struct users {
    hr_strings *of_rules, *of_groups;
    hr_strings roots;
};

static void add_group_user(hr_pool *pool, struct users *users, const hr_piece *piece,
                           const char *user)
{
    hr_strings *known = &users->of_groups[piece->id];
    if (piece->label && known->count && known->at[known->count - 1] == user)
        return;
    if (piece->label)
        HR_PUSH(pool, known, user);
    HR_EACH (i, &piece->parts)
        add_group_user(pool, users, piece->parts.at[i], user);
}

static struct users find_users(const hr_page *page)
{
    const hr_outline *outline = page->outline;
    const hr_model *model = outline->model;
    struct users users = {HR_ARRAY(page->pool, hr_strings, model->rules.count),
                          HR_ARRAY(page->pool, hr_strings, outline->piece_count),
                          {0}};
    hr_pattern_list roots = hr_pattern_distinct(page->pool, model->start, HR_SYMBOL);
    HR_EACH (i, &roots)
        HR_PUSH(page->pool, &users.roots, outline->rule_labels[roots.at[i]->index]);
    HR_EACH (i, &model->rules) {
        hr_pattern_list children =
            hr_pattern_distinct(page->pool, model->rules.at[i].content, HR_SYMBOL);
        HR_EACH (j, &children)
            HR_PUSH(page->pool, &users.of_rules[children.at[j]->index], outline->rule_labels[i]);
        add_group_user(page->pool, &users, outline->contents[i], outline->rule_labels[i]);
    }
    return users;
}

static void write_rule(const hr_page *page, size_t index, const struct users *users)
{
    const hr_rule *rule = &page->tree->model->rules.at[index];
    const char *label = page->outline->rule_labels[index];
    const char *names = hr_page_names(page, &rule->names, false);
    if (rule->names.name)
        hr_text_printf(page->out, "<section id=\"%s\">\n<h2>&lt;%s&gt;<small>%s</small></h2>\n",
                       label, names, strcmp(label, names) != 0 ? label : "");
    else
        hr_text_printf(page->out,
                       "<section id=\"%s\">\n<h2>%s<small>an element of %s</small></h2>\n", label,
                       label, names);
    hr_page_diagram(page, page->outline->contents[index], false);
    if (rule->refuses)
        hr_text_printf(page->out, "<p class=soft>No %s.\n",
                       hr_words_refusal(page->pool, rule->refuses));
    hr_page_attributes(page, page->outline->contents[index], false);
    hr_text_add(page->out, "<h3>Appears in</h3>\n");
    if (hr_strings_contain(&users->roots, label))
        hr_text_add(page->out, "<p>The document, as its root.\n");
    if (users->of_rules[index].count)
        write_links(page, &users->of_rules[index], "elements");
}

static void write_group(const hr_page *page, hr_piece *group, const struct users *users)
{
    hr_text_printf(page->out, "<section id=\"%s\">\n<h2>%s<small>a shared group</small></h2>\n",
                   group->label, group->label);
    hr_page_diagram(page, group, true);
    hr_page_attributes(page, group, true);
    if (users->of_groups[group->id].count) {
        hr_text_add(page->out, "<h3>Used by</h3>\n");
        write_links(page, &users->of_groups[group->id], "elements");
    }
    hr_text_add(page->out, "</section>\n");
}

static void write_testing(const hr_page *page)
{
    const hr_model *model = page->tree->model;
    const hr_origin *origin = &model->origin;
    hr_text_printf(page->out, "<h3>How the model was tested</h3>\n<p%s>%s\n",
                   origin->claim == HR_CLAIM_INCOMPLETE ? " class=warn" : "",
                   hr_page_escaped(page, hr_words_origin(page->pool, origin)));
    if (origin->algorithm)
        hr_text_printf(page->out, "<p class=soft>Algorithm %s, seed %" PRIu64 ".%s\n",
                       hr_page_escaped(page, origin->algorithm), origin->seed,
                       origin->claim == HR_CLAIM_TESTED
                           ? " Tests are evidence, not proof: a rule that "
                             "no test reached may be missing."
                           : "");
    HR_EACH (i, &model->caveats) {
        const hr_caveat *caveat = &model->caveats.at[i];
        hr_text_printf(
            page->out,
            "<p class=warn>At <code>%s</code> the teacher does more than a model can say. It "
            "accepts the first document and rejects the second.\n",
            hr_page_escaped(page, caveat->place));
        write_xml(page, caveat->accepted);
        write_xml(page, caveat->rejected);
    }
}

static void write_overview(const hr_page *page, const struct users *users)
{
    const hr_model *model = page->tree->model;
    hr_text_add(page->out, "<h3>Root</h3>\n");
    if (users->roots.count)
        write_links(page, &users->roots, "elements");
    else
        hr_text_add(page->out, "<p>None: the model accepts no document.\n");
    write_testing(page);
    if (model->keys.count || model->ignored.count)
        hr_text_add(page->out, "<h3>Throughout</h3>\n");
    HR_EACH (i, &model->keys)
        hr_text_printf(page->out, "<p>%s\n",
                       hr_page_escaped(page, hr_words_key(page->pool, &model->keys.at[i])));
    HR_EACH (i, &model->ignored)
        hr_text_printf(page->out, "<p>Any element may have the attribute <code>%s</code>.\n",
                       hr_page_names(page, &(hr_name_class){.name = model->ignored.at[i]}, true));
    const char *uri = hr_export_tree_main_uri(page->tree);
    if (*uri || page->tree->prefixes.count)
        hr_text_add(page->out, "<h3>Namespaces</h3>\n");
    if (*uri)
        hr_text_printf(page->out, "<p>Elements are in <code>%s</code>.\n",
                       hr_page_escaped(page, uri));
    HR_EACH (i, &page->tree->prefixes)
        hr_text_printf(page->out, "<p><code>%s:</code> stands for <code>%s</code>.\n",
                       page->tree->prefixes.at[i].prefix,
                       hr_page_escaped(page, page->tree->prefixes.at[i].uri));
}

static void write_index(const hr_page *page, const char *heading, hr_strings labels)
{
    hr_sort(labels.at, labels.count, sizeof *labels.at, hr_compare_strings);
    if (labels.count)
        hr_text_printf(page->out, "<h3>%s</h3>\n", heading);
    HR_EACH (i, &labels)
        hr_text_printf(page->out, "%s\n", hr_page_link(page, labels.at[i], labels.at[i], NULL));
}

static void write_head(const hr_page *page, const char *title)
{
    const hr_outline *outline = page->outline;
    hr_text_printf(page->out,
                   "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
                   "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
                   "<title>%s</title>\n<style>\n",
                   title);
    write_lines(page->out, hr_page_style);
    hr_text_add(page->out,
                "</style>\n<nav>\n<input type=search placeholder=Find aria-label=Find hidden>\n");
    hr_strings rules = {0}, groups = {0};
    HR_EACH (i, &outline->model->rules)
        HR_PUSH(page->pool, &rules, outline->rule_labels[i]);
    HR_EACH (i, &outline->groups)
        HR_PUSH(page->pool, &groups, outline->groups.at[i]->label);
    write_index(page, "Elements", rules);
    write_index(page, "Shared groups", groups);
    hr_text_printf(page->out, "</nav>\n<main>\n<h1>%s</h1>\n", title);
}

void hr_export_html(hr_export *job)
{
    hr_export_tree *tree = hr_export_tree_new(job, true);
    const hr_model *model = tree->model;
    hr_text sections = {.pool = job->pool};
    hr_page page = {job->pool, &sections, tree, hr_outline_new(job->pool, model)};
    struct users users = find_users(&page);

    /* The generator's model must stay as it is, and the tables add attributes to the tree's. */
    hr_generator *generator = hr_generator_new(job->pool, hr_model_tidy(job->pool, job->model));
    bool indent = may_indent(model);
    HR_EACH (i, &model->rules) {
        write_rule(&page, i, &users);
        write_example(&page, hr_smallest_element(generator, i), indent);
        hr_text_add(&sections, "</section>\n");
    }
    HR_EACH (i, &page.outline->groups)
        write_group(&page, page.outline->groups.at[i], &users);

    /* The overview is written last, when it is known which prefixes the sections use. */
    page.out = &job->out;
    write_head(&page, users.roots.count == 1
                          ? hr_format(job->pool, "The %s format", users.roots.at[0])
                          : "An XML format");
    write_overview(&page, &users);
    hr_text_printf(page.out, "%s</main>\n<script>\n", hr_text_string(&sections));
    write_lines(page.out, hr_page_script);
    hr_text_add(page.out, "</script>\n");
}
