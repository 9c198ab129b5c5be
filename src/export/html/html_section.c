/* SPDX-License-Identifier: MIT */
/* The sections for elements, types, groups and value classes. */
#include "export/html/html.h"

#include "export/words.h"

#include <inttypes.h>
#include <string.h>

enum {
    OPEN_WORDS = 1500 /* bytes of documentation before the rest is folded */
};

/* The elements with that body, or the type itself if it is no element's own. */
static void add_holders(hr_page *page, size_t body, hr_strings *links)
{
    const hr_rule_list *elements = &page->rules[body].elements;
    HR_EACH (i, elements)
        HR_PUSH(page->pool, links, hr_page_exact_link(page, elements->at[i]));
    if (!elements->count && hr_page_stands_apart(page, body) &&
        !page->tree->rules.at[body].carries->abstract)
        HR_PUSH(page->pool, links, hr_page_link(page, body));
}

static hr_strings parent_links(hr_page *page, size_t rule)
{
    hr_strings links = {0};
    HR_EACH (i, &page->rules[rule].parents)
        add_holders(page, page->rules[rule].parents.at[i], &links);
    return links;
}

static void write_place(const hr_page *page, const hr_annotation *about, const char *lead)
{
    const char *slash = about->file ? strrchr(about->file, '/') : NULL;
    if (about->file && about->line)
        hr_text_printf(page->out, "%s%s:%" PRIu64, lead,
                       hr_page_escaped(page, slash ? slash + 1 : about->file), about->line);
}

static void write_base(hr_page *page, const hr_type *type, const char *lead)
{
    const hr_type *base = type->base;
    if (base && base->name && !hr_type_is_builtin(base))
        hr_text_printf(page->out, "%s%s %s", lead, type->extends ? "extends" : "restricts",
                       hr_page_link(page, hr_export_tree_carrier(page->tree, base)));
}

static void write_remarks(const hr_page *page, size_t rule)
{
    const hr_model *model = page->model;
    const hr_rule_remarks *remarks = &page->remarks[rule];
    const hr_rule *own = &model->rules.at[rule];
    HR_EACH (i, &remarks->caveats)
        hr_page_caveat(page, &remarks->caveats.at[i], "Caveat");
    if (!own->path_keys.count && !remarks->assertions.count)
        return;
    hr_text_add(page->out, "<h4>Constraints</h4>\n<ul>\n");
    HR_EACH (i, &own->path_keys)
        hr_text_printf(
            page->out, "<li>%s %s\n",
            hr_page_escaped(page, hr_words_path_key(page->pool, model, own->path_keys.at[i])),
            hr_page_summary(page, model->path_keys.at[own->path_keys.at[i]].about.documentation));
    HR_EACH (i, &remarks->assertions) {
        const hr_assertion *assertion = &model->assertions.at[remarks->assertions.at[i]];
        hr_text_printf(page->out, "<li><a href=\"#assertion:%zu\">%s</a> %s\n",
                       remarks->assertions.at[i] + 1,
                       hr_page_escaped(page, hr_words_assertion_id(page->pool, assertion)),
                       hr_page_summary(page, assertion->about.documentation));
    }
    hr_text_add(page->out, "</ul>\n");
}

static void write_typing(hr_page *page, const hr_typing *typing)
{
    if (typing->default_value)
        hr_text_printf(page->out, "<p>%s <code>%s</code>.</p>\n",
                       typing->fixed ? "Its value is always" : "If it is empty, its value is",
                       hr_page_escaped(page, typing->default_value));
    if (typing->nillable)
        hr_text_add(page->out, "<p>With <code>xsi:nil=\"true\"</code> it has no content.</p>\n");
    hr_type_list variants = hr_typing_variants(page->pool, typing);
    hr_strings links = {0};
    HR_EACH (i, &variants)
        HR_PUSH(page->pool, &links,
                hr_page_link(page, hr_export_tree_carrier(page->tree, variants.at[i])));
    if (!links.count)
        return;
    hr_text_printf(page->out,
                   "<h4>Types</h4>\n<p>With <code>xsi:type</code> it %s take the attributes and "
                   "content of one of these:</p>\n",
                   typing->type->abstract ? "must" : "may");
    hr_page_links(page, links, "types");
}

static void write_heading(hr_page *page, const hr_section *section, const hr_strings *parents)
{
    const hr_rule *rule = &page->model->rules.at[section->index];
    const hr_type *type = rule->typing.type;
    hr_text_printf(page->out, "<h3><a href=\"#%s\">%s</a>", section->anchor, section->name);
    if (page->remarks[section->index].support)
        hr_text_printf(page->out, " <a class=badge href=\"#page:evidence\">%s</a>",
                       page->remarks[section->index].support);
    hr_text_printf(page->out, "</h3>\n<p class=about>%s",
                   page->rules[section->index].root ? "Root element" : "Element");
    if (page->rules[section->index].namesake)
        hr_text_printf(page->out, " (%s)", section->anchor);
    if (!rule->names.name)
        hr_text_printf(page->out, " of %s", hr_page_names(page, &rule->names, false));
    if (parents->count && parents->count <= 3)
        hr_text_printf(page->out, "%s %s", page->rules[section->index].root ? ", and in" : " in",
                       hr_words_list(page->pool, parents, 3));
    if (type && type->name && !hr_type_is_builtin(type)) {
        size_t body = hr_export_tree_body(page->tree, section->index);
        hr_text_printf(page->out, " &middot; type %s",
                       hr_page_stands_apart(page, body) ? hr_page_link(page, body)
                                                        : page->tree->rules.at[body].label);
        write_base(page, type, ", which ");
    }
    write_place(page, &rule->about, " &middot; ");
    hr_text_add(page->out, "</p>\n");
}

/* A simple type's words are with its value class, to which the content links. */
static void write_documentation(const hr_page *page, size_t rule, size_t body)
{
    const char *own = page->model->rules.at[rule].about.documentation;
    const hr_rule *type = &page->model->rules.at[body];
    const char *shared = type->about.documentation;
    hr_page_paragraphs(page, own, OPEN_WORDS);
    if (shared && (!own || (strcmp(own, shared) != 0 && type->content->kind != HR_VALUE &&
                            !hr_page_stands_apart(page, body))))
        hr_page_paragraphs(page, shared, OPEN_WORDS);
}

static void write_element(hr_page *page, const hr_section *section)
{
    size_t index = section->index, body = hr_export_tree_body(page->tree, index);
    const hr_rule *rule = &page->model->rules.at[index];
    hr_strings parents = parent_links(page, index);
    write_heading(page, section, &parents);
    write_documentation(page, index, body);
    if (hr_page_stands_apart(page, body))
        hr_text_printf(page->out,
                       "<h4>Attributes and content</h4>\n<p class=links>Those of %s.</p>\n",
                       hr_page_link(page, body));
    else
        hr_page_content(page, page->tree->rules.at[body].content, rule->names.name, false);
    if (rule->typing.type)
        write_typing(page, &rule->typing);
    write_remarks(page, index);
    hr_page_example(page, index);
    if (parents.count > 3) {
        hr_text_add(page->out, "<h4>Appears in</h4>\n");
        hr_page_links(page, parents, "elements");
    } else if (!parents.count && !page->rules[index].root && page->tree->rules.at[index].global) {
        hr_text_add(page->out, "<h4>Appears</h4>\n<p>Only where any element may.</p>\n");
    }
}

static void write_type(hr_page *page, size_t carrier)
{
    const hr_type *type = page->tree->rules.at[carrier].carries;
    hr_text_add(page->out, type->abstract ? "Abstract type" : "Type");
    write_base(page, type, " that ");
    write_place(page, &type->about, " &middot; ");
    hr_text_add(page->out, "</p>\n");
    hr_page_paragraphs(page, type->about.documentation, OPEN_WORDS);
    hr_page_content(page, page->tree->rules.at[carrier].content, NULL, false);
    write_remarks(page, carrier);
    if (!page->rules[carrier].elements.count)
        return;
    hr_strings links = {0};
    add_holders(page, carrier, &links);
    hr_text_add(page->out, "<h4>Type of</h4>\n");
    hr_page_links(page, links, "elements");
}

static bool holds_group(const hr_piece *piece, const hr_piece *group, hr_pool *pool, hr_map *holds)
{
    if (piece == group || !piece->parts.count)
        return piece == group;
    if (!hr_map_find(holds, piece->id)) {
        bool found = false;
        for (size_t i = 0; i < piece->parts.count && !found; i++)
            found = holds_group(piece->parts.at[i], group, pool, holds);
        hr_map_slot(pool, holds, piece->id)->number = found;
    }
    return hr_map_find(holds, piece->id)->number;
}

static void write_group(hr_page *page, hr_piece *group)
{
    hr_text_add(page->out,
                hr_pattern_only_attributes(group->pattern) ? "Group of attributes" : "Group");
    if (group->named)
        write_place(page, &group->named->about, " &middot; ");
    hr_text_add(page->out, "</p>\n");
    hr_page_paragraphs(page, group->named ? group->named->about.documentation : NULL, OPEN_WORDS);
    hr_page_content(page, group, NULL, true);
    hr_pool *scratch = hr_pool_new(page->pool);
    hr_map holds = {0};
    hr_strings links = {0};
    HR_EACH (i, &page->tree->rules)
        if (page->tree->rules.at[i].content &&
            holds_group(page->tree->rules.at[i].content, group, scratch, &holds))
            add_holders(page, i, &links);
    hr_pool_free(scratch);
    if (links.count) {
        hr_text_add(page->out, "<h4>Used by</h4>\n");
        hr_page_links(page, links, "elements");
    }
}

void hr_page_write_section(hr_page *page, const hr_section *section)
{
    if (section->kind == HR_SECTION_ELEMENT) {
        write_element(page, section);
        return;
    }
    hr_text_printf(page->out, "<h3><a href=\"#%s\">%s</a></h3>\n<p class=about>", section->anchor,
                   section->name);
    if (section->kind == HR_SECTION_TYPE) {
        write_type(page, section->index);
    } else if (section->kind == HR_SECTION_GROUP) {
        write_group(page, section->group);
    } else {
        hr_text_add(page->out, "Value");
        write_place(page, &page->model->values.at[section->index]->notes.about, " &middot; ");
        hr_text_add(page->out, "</p>\n");
        hr_page_value_in_full(page, section->index);
    }
}
