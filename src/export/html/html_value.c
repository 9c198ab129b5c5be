/* SPDX-License-Identifier: MIT */
/* Value classes and keys on the page. Each keyword is marked, so that the search finds it. */
#include "export/html/html.h"

#include "export/words.h"

#include <string.h>

enum {
    FEW_KEYWORDS = 12,
    SHORT_WORDS = 160 /* bytes */
};

static const char *keyword(const hr_page *page, const char *text)
{
    bool plain = *text && *text != ' ' && text[strlen(text) - 1] != ' ';
    return hr_format(page->pool, plain ? "<samp>%s</samp>" : "<samp>\"%s\"</samp>",
                     hr_page_escaped(page, text));
}

/* Returns false if it had to leave something out to stay within `most` keywords. */
static bool add_words(const hr_page *page, hr_text *out, const hr_value *value, size_t most)
{
    size_t keywords = 0;
    bool whole = true;
    HR_EACH (i, value) {
        const hr_form *form = &value->forms[i];
        hr_text_add(out, i && keywords < most ? " or " : "");
        for (size_t j = 0; j < form->literals.count && keywords + j < most; j++)
            hr_text_printf(out, "%s%s", j ? " " : "", keyword(page, form->literals.at[j]));
        hr_text_add(out, form->any_case && form->literals.count && keywords < most
                             ? " in any letter case"
                             : "");
        keywords += form->literals.count;
        if (form->literals.count)
            continue;
        hr_form bare = *form;
        bare.item = NULL;
        bare.pattern = NULL;
        bare.more_patterns.count = 0;
        hr_text words = {.pool = page->pool};
        hr_value_describe(&words, hr_value_new(page->pool, form->item ? form : &bare, 1));
        bool patterned = form->pattern && !form->item;
        hr_text_printf(out, "%s%s", keywords >= most ? " or " : "",
                       patterned && strcmp(words.bytes, "any text") == 0
                           ? "text"
                           : hr_page_escaped(page, words.bytes));
        for (size_t j = 0; patterned && j <= form->more_patterns.count; j++) {
            const char *pattern = j ? form->more_patterns.at[j - 1] : form->pattern;
            bool shown = most == SIZE_MAX || strlen(pattern) <= SHORT_WORDS;
            hr_text_printf(out, shown ? " %s <code>%s</code>" : " %s %s", j ? "and" : "matching",
                           shown ? hr_page_escaped(page, pattern) : "a long pattern");
            whole &= shown;
        }
    }
    if (keywords > most)
        hr_text_printf(out, " and %zu more", keywords - most);
    hr_text_add(out, value->count ? "" : "no value at all");
    return whole && keywords <= most;
}

const char *hr_page_value(hr_page *page, size_t index)
{
    const hr_value *value = page->model->values.at[index];
    const char *label = page->tree->outline->value_labels[index];
    hr_text out = {.pool = page->pool};
    bool whole = add_words(page, &out, value, FEW_KEYWORDS);
    if (!whole || value->notes.keywords.count || value->notes.about.documentation) {
        const hr_section *section =
            hr_page_section(page, (hr_section){HR_SECTION_VALUE, .anchor = label, .index = index});
        hr_text_printf(&out, " <small>(<a href=\"#%s\">%s</a>)</small>", section->anchor, label);
    } else if (hr_value_has_label(value)) {
        hr_text_printf(&out, " <small>(%s)</small>", label);
    }
    return hr_text_string(&out);
}

void hr_page_value_in_full(hr_page *page, size_t index)
{
    const hr_value *value = page->model->values.at[index];
    hr_page_paragraphs(page, value->notes.about.documentation, SIZE_MAX);
    hr_text_add(page->out, "<h4>Allows</h4>\n<p>");
    add_words(page, page->out, value, SIZE_MAX);
    hr_text_add(page->out, "</p>\n");
    if (!value->notes.keywords.count)
        return;
    hr_text_add(page->out, "<h4>Meanings</h4>\n<ul class=rows>\n");
    HR_EACH (i, &value->notes.keywords) {
        hr_text_printf(page->out, "<li class=pair><span>%s</span><div>",
                       keyword(page, value->notes.keywords.at[i].name));
        hr_page_paragraphs(page, value->notes.keywords.at[i].value, SIZE_MAX);
        hr_text_add(page->out, "</div>\n");
    }
    hr_text_add(page->out, "</ul>\n");
}

/* A field that depends on a parent or a type is not certain to apply, and is left to the overview.
 */
static bool has_field(const hr_fields *fields, const hr_name *element, const hr_name *attribute)
{
    HR_EACH (i, fields)
        if (!fields->at[i].parent && !fields->at[i].type &&
            hr_name_equal(fields->at[i].attribute, attribute) &&
            (!fields->at[i].element || hr_name_equal(fields->at[i].element, element)))
            return true;
    return false;
}

const char *hr_page_key_role(const hr_page *page, size_t value, const hr_name *element,
                             const hr_name *attribute)
{
    const hr_value *own = page->model->values.at[value];
    own = own->count == 1 && own->forms[0].item ? own->forms[0].item : own;
    const char *type = own->count == 1 ? own->forms[0].type : "";
    HR_EACH (i, &page->model->keys) {
        const hr_key *key = &page->model->keys.at[i];
        bool typed = key->fields.count && key->fields.at[0].type;
        if (key->unique &&
            (typed ? strcmp(type, "ID") == 0 : has_field(&key->fields, element, attribute)))
            return hr_format(page->pool, "; unique %s",
                             hr_page_escaped(page, hr_words_scope(page->pool, key)));
        if (key->references.count && key->fields.count &&
            (typed ? strncmp(type, "IDREF", 5) == 0
                   : has_field(&key->references, element, attribute)))
            return hr_format(page->pool, "; refers to %s",
                             key->fields.count == 1
                                 ? hr_page_escaped(page, hr_words_field(page->pool, key->fields.at))
                                 : "an ID");
    }
    return "";
}
