/* SPDX-License-Identifier: MIT */
/* A format's reference as one page, which carries its own style and script and loads nothing. */
#include "export/html/html.h"

#include "export/words.h"
#include "model/copy.h"

#include <string.h>

static const char *const headings[HR_SECTION_KINDS] = {"Elements", "Types", "Groups", "Values"};

static void find_namesakes(hr_page *page)
{
    const hr_rule *rules = page->model->rules.at;
    hr_map counts = {0};
    for (size_t i = 0; i < page->tree->first_carrier; i++)
        hr_map_slot(page->pool, &counts, hr_name_class_hash(&rules[i].names))->number++;
    for (size_t i = 0; i < page->tree->first_carrier; i++)
        page->rules[i].namesake =
            rules[i].names.name && !(rules[i].typing.type && rules[i].typing.type->name) &&
            hr_map_find(&counts, hr_name_class_hash(&rules[i].names))->number > 1;
}

static void relate_rules(hr_page *page)
{
    const hr_model *model = page->model, *given = page->tree->job->model;
    hr_pattern_list roots = hr_pattern_distinct(page->pool, model->start, HR_SYMBOL);
    HR_EACH (i, &roots)
        page->rules[roots.at[i]->index].root = true;
    page->indents = true;
    for (size_t i = given->rules.count; i-- > 0;) {
        if (page->tree->fates[i] != HR_DROPPED)
            page->rules[page->tree->fates[i]].source = i;
        if ((given->rules.at[i].refuses & HR_REFUSES_SPACE) &&
            hr_pattern_has(given->rules.at[i].content, HR_SYMBOL))
            page->indents = false;
    }
    HR_EACH (i, &model->rules) {
        if (!page->tree->rules.at[i].carries && !model->rules.at[i].typing.undeclared)
            HR_PUSH(page->pool, &page->rules[hr_export_tree_body(page->tree, i)].elements, i);
        if (hr_export_tree_is_typed(page->tree, i))
            continue;
        hr_pattern_list children =
            hr_pattern_distinct(page->pool, model->rules.at[i].content, HR_SYMBOL);
        HR_EACH (j, &children)
            HR_PUSH(page->pool, &page->rules[children.at[j]->index].parents, i);
    }
}

static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : (unsigned char)letter;
}

static int compare_sections(const void *a, const void *b)
{
    const hr_section *x = *(hr_section *const *)a, *y = *(hr_section *const *)b;
    if (x->kind != y->kind)
        return x->kind < y->kind ? -1 : 1;
    if (x->leads != y->leads)
        return x->leads ? -1 : 1;
    size_t same = 0;
    while (x->name[same] && lower(x->name[same]) == lower(y->name[same]))
        same++;
    int order = lower(x->name[same]) - lower(y->name[same]);
    order = order ? order : strcmp(x->name, y->name);
    return order ? order : strcmp(x->anchor, y->anchor);
}

/* A section may link to one that is new, which then gets its turn. */
static void write_sections(hr_page *page)
{
    for (size_t i = 0; i < page->tree->first_carrier; i++)
        if (!page->model->rules.at[i].typing.undeclared)
            hr_page_link(page, i);
    HR_EACH (i, &page->sections) {
        hr_section *section = page->sections.at[i];
        section->leads = section->kind == HR_SECTION_ELEMENT && page->rules[section->index].root &&
                         page->model->start->kind == HR_SYMBOL;
        page->out = &section->body;
        hr_page_write_section(page, section);
    }
    hr_sort(page->sections.at, page->sections.count, sizeof *page->sections.at, compare_sections);
}

/* The schema's own name, or else its file's, or else the root's. */
static const char *title_of(const hr_page *page)
{
    const hr_annotation *about = &page->model->about;
    if (about->label)
        return hr_page_escaped(page, about->label);
    if (about->file) {
        const char *name = strrchr(about->file, '/') ? strrchr(about->file, '/') + 1 : about->file,
                   *dot = strrchr(name, '.');
        return hr_page_escaped(
            page, dot && dot > name ? hr_strndup(page->pool, name, (size_t)(dot - name)) : name);
    }
    hr_strings roots = {0};
    HR_EACH (i, &page->model->rules) {
        const char *name = hr_label_base(&page->model->rules.at[i].names);
        if (page->rules[i].root && roots.count < 3 && !hr_strings_contain(&roots, name))
            HR_PUSH(page->pool, &roots, name);
    }
    return roots.count ? hr_page_escaped(page, hr_words_list(page->pool, &roots, 3)) : "Format";
}

/* Elements of one name follow each other, and share an entry. */
static void write_index(const hr_page *page, const char *title)
{
    hr_text_printf(
        page->out,
        "<a class=skip href=\"#page:top\">Skip the index</a>\n<nav aria-label=Index>\n<div "
        "class=bar><a class=title href=\"#page:top\">%s</a>\n"
        "<input type=search hidden placeholder=\"Search  /\" aria-label=Search role=combobox "
        "aria-controls=\"page:results\" aria-expanded=false autocomplete=off spellcheck=false>\n"
        "<button hidden aria-expanded=false aria-controls=\"page:index\">Index</button></div>\n"
        "<p role=status></p><div id=\"page:results\" role=listbox aria-label=Results "
        "hidden></div>\n"
        "<div id=\"page:index\">\n<a href=\"#page:evidence\">Evidence</a>\n",
        title);
    HR_EACH (i, &page->sections) {
        const hr_section *section = page->sections.at[i],
                         *before = i ? page->sections.at[i - 1] : NULL;
        bool first = !before || before->kind != section->kind;
        if (first)
            hr_text_printf(page->out, "%s<details%s><summary>%s</summary>\n",
                           before ? "</details>\n" : "", before ? "" : " open",
                           headings[section->kind]);
        if (first || strcmp(before->name, section->name) != 0)
            hr_text_printf(page->out, "<a href=\"#%s\">%s</a>\n", section->anchor, section->name);
    }
    hr_text_printf(page->out, "%s</div>\n</nav>\n", page->sections.count ? "</details>\n" : "");
}

void hr_export_html(hr_export *job)
{
    hr_export_tree *tree = hr_export_tree_new(job, HR_TO_PEOPLE);
    hr_strings throughout = {0};
    hr_remarks_throughout(tree, &throughout);
    hr_remarks_take_attributes(tree, &throughout);
    hr_export_tree_fold_wildcards(tree);
    hr_page page = {.pool = job->pool,
                    .tree = tree,
                    .throughout = throughout,
                    .model = tree->model,
                    .uri = hr_export_tree_main_uri(tree),
                    .remarks = hr_remarks_on_rules(tree),
                    .rules = HR_ARRAY(job->pool, hr_page_rule, tree->rules.count),
                    .generator = hr_generator_new(job->pool, job->model)};
    hr_export_tree_outline(tree);
    relate_rules(&page);
    find_namesakes(&page);
    write_sections(&page);

    const char *title = title_of(&page);
    hr_text *out = page.out = &job->out;
    hr_text_printf(out,
                   "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
                   "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
                   "<meta name=generator content=Hedgerow>\n<link rel=icon href=\"data:,\">\n"
                   "<title>%s reference</title>\n<style>\n%s</style>\n",
                   title, hr_page_style);
    write_index(&page, title);
    hr_text_printf(out, "<main>\n<header id=\"page:top\">\n<h1>%s <span>reference</span></h1>\n",
                   title);
    hr_page_overview(&page);
    hr_text_add(out, "</header>\n");
    HR_EACH (i, &page.sections) {
        const hr_section *section = page.sections.at[i];
        if (!i || page.sections.at[i - 1]->kind != section->kind)
            hr_text_printf(out, "<h2>%s</h2>\n", headings[section->kind]);
        hr_text_printf(out, "<section id=\"%s\">\n%s</section>\n", section->anchor,
                       hr_text_string(&section->body));
    }
    hr_text_add(out, "<footer id=\"page:evidence\">\n<h2>Evidence</h2>\n");
    hr_page_evidence(&page);
    hr_text_printf(out, "</footer>\n</main>\n<script>\n%s</script>\n", hr_page_script);
}
