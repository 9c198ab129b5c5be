/* SPDX-License-Identifier: MIT */
/* Names, links and a schema's words, as HTML. */
#include "export/html/html.h"

#include "base/hash.h"
#include "export/words.h"
#include "xml/write.h"

#include <inttypes.h>
#include <string.h>

enum {
    OPEN_LINKS = 16, /* a longer list is folded */
    SUMMARY_BYTES = 200
};

const char *hr_page_escaped(const hr_page *page, const char *text)
{
    hr_text escaped = {.pool = page->pool};
    hr_xml_escape(&escaped, hr_xml_printable(page->pool, text), true);
    return hr_text_string(&escaped);
}

const char *hr_page_names(const hr_page *page, const hr_name_class *names, bool attribute)
{
    return hr_page_escaped(
        page, names->name ? hr_export_tree_name(page->tree, names->name, attribute ? "" : page->uri)
                          : hr_words_wildcard(page->pool, names));
}

/* A label has no colon, and nothing that HTML would take for markup. */
hr_section *hr_page_section(hr_page *page, hr_section wanted)
{
    static const char *const spaces[] = {"", "type:", "group:", "value:"};
    wanted.name = wanted.name ? wanted.name : wanted.anchor;
    wanted.anchor = hr_format(page->pool, "%s%s", spaces[wanted.kind], wanted.anchor);
    wanted.body.pool = page->pool;
    hr_slot *slot = hr_map_slot(page->pool, &page->section_index, hr_hash_string(wanted.anchor));
    if (!slot->pointer) {
        slot->pointer = hr_copy(page->pool, &wanted, 1, sizeof wanted);
        HR_PUSH(page->pool, &page->sections, slot->pointer);
    }
    return slot->pointer;
}

static const char *link_to(const hr_page *page, const hr_section *section, const char *text)
{
    return hr_format(page->pool, "<a href=\"#%s\">%s</a>", section->anchor, text);
}

static const hr_section *element_section(hr_page *page, size_t rule)
{
    const hr_name_class *names = &page->model->rules.at[rule].names;
    return hr_page_section(page,
                           (hr_section){HR_SECTION_ELEMENT,
                                        names->name ? hr_page_names(page, names, false) : NULL,
                                        page->tree->rules.at[rule].label, .index = rule});
}

bool hr_page_stands_apart(const hr_page *page, size_t body)
{
    const hr_export_rule *own = &page->tree->rules.at[body];
    size_t elements = page->rules[body].elements.count;
    if (!own->carries || !own->carries->name || hr_type_is_builtin(own->carries))
        return false;
    return !elements || (elements > 1 && hr_pattern_has(own->content->pattern, HR_SYMBOL));
}

const char *hr_page_link(hr_page *page, size_t rule)
{
    const hr_export_rule *own = &page->tree->rules.at[rule];
    const hr_rule_list *elements = &page->rules[rule].elements;
    if (!own->carries) {
        const hr_section *section = element_section(page, rule);
        return link_to(page, section, section->name);
    }
    if (hr_page_stands_apart(page, rule))
        return link_to(page,
                       hr_page_section(page, (hr_section){HR_SECTION_TYPE, .anchor = own->label,
                                                          .index = rule}),
                       own->label);
    return elements->count && !hr_type_is_builtin(own->carries)
               ? link_to(page, element_section(page, elements->at[0]), own->label)
               : own->label;
}

const char *hr_page_exact_link(hr_page *page, size_t rule)
{
    const hr_section *section = element_section(page, rule);
    return link_to(page, section, page->rules[rule].namesake ? section->anchor : section->name);
}

const char *hr_page_group_link(hr_page *page, hr_piece *group)
{
    return link_to(page,
                   hr_page_section(page, (hr_section){HR_SECTION_GROUP, .anchor = group->label,
                                                      .group = group}),
                   group->label);
}

const char *hr_page_documentation_of(const hr_page *page, size_t rule)
{
    const char *own = page->model->rules.at[rule].about.documentation;
    return own ? own
               : page->model->rules.at[hr_export_tree_body(page->tree, rule)].about.documentation;
}

static size_t paragraph_length(const char *text)
{
    const char *end = strstr(text, "\n\n");
    return end ? (size_t)(end - text) : strlen(text);
}

const char *hr_page_summary(const hr_page *page, const char *documentation)
{
    if (!documentation)
        return "";
    size_t length = paragraph_length(documentation), end = 0, blank = 0;
    for (; end < length && end < SUMMARY_BYTES; end++) {
        const char *at = documentation + end;
        if (*at == ' ' && end && at[-1] == '.' && at[1] >= 'A' && at[1] <= 'Z')
            break;
        blank =
            *at == ' ' || (!memchr(documentation, ' ', end) && (*at & 0xC0) != 0x80) ? end : blank;
    }
    bool cut = end == SUMMARY_BYTES && end < length;
    return hr_format(
        page->pool, "%s%s",
        hr_page_escaped(page, hr_strndup(page->pool, documentation, cut ? blank : end)),
        cut ? "&hellip;" : "");
}

void hr_page_paragraphs(const hr_page *page, const char *documentation, size_t room)
{
    bool folded = false;
    for (const char *at = documentation; at && *at; at += strspn(at, "\n")) {
        size_t length = paragraph_length(at);
        if (!folded && (size_t)(at - documentation) > room) {
            hr_text_add(page->out, "<details><summary>More</summary>");
            folded = true;
        }
        hr_text_printf(page->out, "<p class=doc>%s</p>\n",
                       hr_page_escaped(page, hr_strndup(page->pool, at, length)));
        at += length;
    }
    hr_text_add(page->out, folded ? "</details>\n" : "");
}

static const char *link_text(const char *link)
{
    return *link == '<' ? strchr(link, '>') + 1 : link;
}

static int compare_links(const void *a, const void *b)
{
    const char *x = *(const char *const *)a, *y = *(const char *const *)b;
    int order = strcmp(link_text(x), link_text(y));
    return order ? order : strcmp(x, y);
}

void hr_page_links(const hr_page *page, hr_strings links, const char *noun)
{
    hr_sort(links.at, links.count, sizeof *links.at, compare_links);
    size_t count = 0;
    HR_EACH (i, &links)
        if (!count || strcmp(links.at[i], links.at[count - 1]) != 0)
            links.at[count++] = links.at[i];
    if (count > OPEN_LINKS)
        hr_text_printf(page->out, "<details><summary>%zu %s</summary>", count, noun);
    hr_text_add(page->out, "<p class=links>");
    for (size_t i = 0; i < count; i++)
        hr_text_printf(page->out, "%s%s", i ? ", " : "", links.at[i]);
    hr_text_add(page->out, count > OPEN_LINKS ? "</p></details>\n" : "</p>\n");
}

void hr_page_caveat(const hr_page *page, const hr_caveat *caveat, const char *lead)
{
    hr_text_printf(page->out, "<div class=caveat><p><b>%s</b> at <code>%s</code>%s%s", lead,
                   hr_page_escaped(page, caveat->place), caveat->what ? ": " : "",
                   hr_page_escaped(page, caveat->what ? caveat->what : ""));
    if (caveat->file)
        hr_text_printf(page->out, " <small>%s:%" PRIu64 "</small>",
                       hr_page_escaped(page, caveat->file), caveat->line);
    hr_text_add(page->out, "</p>\n");
    if (caveat->accepted || caveat->rejected)
        hr_text_add(page->out, "<details><summary>Documents that show it</summary>\n");
    for (int side = 0; side < 2; side++) {
        const char *document = side ? caveat->rejected : caveat->accepted;
        if (!document)
            continue;
        hr_text_printf(page->out, "<p>The validator %s:</p>\n", side ? "rejects" : "accepts");
        hr_page_document(page, document);
    }
    hr_text_add(page->out,
                caveat->accepted || caveat->rejected ? "</details></div>\n" : "</div>\n");
}
