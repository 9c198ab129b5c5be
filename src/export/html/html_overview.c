/* SPDX-License-Identifier: MIT */
/* What the page says of the whole format: at its top, and under "Evidence" at its end. */
#include "export/html/html.h"

#include "export/words.h"

#include <string.h>

enum {
    OPEN_WORDS = 500 /* bytes of documentation before the rest is folded */
};

static void count_in(hr_pool *pool, hr_strings *list, size_t count, const char *one,
                     const char *many)
{
    if (count)
        HR_PUSH(pool, list, hr_format(pool, "%zu %s", count, count == 1 ? one : many));
}

/* A reader who goes no further than the top must still learn that there is more to know. */
static void write_notice(const hr_page *page)
{
    const hr_model *model = page->model;
    size_t weak = 0, unenforced = 0;
    HR_EACH (i, &model->rules)
        weak += page->remarks[i].support != NULL;
    HR_EACH (i, &model->assertions)
        unenforced += model->assertions.at[i].capture != HR_CAPTURE_WHOLE;
    hr_strings facts = {0};
    count_in(page->pool, &facts, model->caveats.count + model->approximations.count, "caveat",
             "caveats");
    count_in(page->pool, &facts, weak, "rule that is not well tested",
             "rules that are not well tested");
    count_in(page->pool, &facts, unenforced, "assertion that the rules do not enforce in full",
             "assertions that the rules do not enforce in full");
    count_in(page->pool, &facts, model->departures.count,
             "departure of the validator from its schema",
             "departures of the validator from its schema");
    bool incomplete = model->origin.algorithm && model->origin.claim == HR_CLAIM_INCOMPLETE;
    if (incomplete || facts.count)
        hr_text_printf(page->out,
                       "<p class=caveat>%s<a href=\"#page:evidence\">Evidence</a> %s %s.</p>\n",
                       incomplete ? "<b>Incomplete:</b> learning stopped before it was done. " : "",
                       facts.count ? "lists" : "says",
                       facts.count ? hr_words_list(page->pool, &facts, facts.count) : "more");
}

static void write_namespace(const hr_page *page, const char *prefix, const char *uri)
{
    hr_text_printf(page->out, "<li class=pair><span>%s</span><div><code>%s</code></div>\n", prefix,
                   hr_page_escaped(page, uri));
}

void hr_page_overview(hr_page *page)
{
    const hr_model *model = page->model;
    hr_page_paragraphs(page, model->about.documentation, OPEN_WORDS);
    write_notice(page);
    hr_strings roots = {0}, facts = page->throughout;
    HR_EACH (i, &model->rules)
        if (page->rules[i].root)
            HR_PUSH(page->pool, &roots, hr_page_exact_link(page, i));
    hr_text_printf(page->out, "<h4>Root%s</h4>\n%s", roots.count > 1 ? "s" : "",
                   roots.count ? "" : "<p>None: no document is valid.</p>\n");
    hr_page_links(page, roots, "elements");
    hr_text_add(page->out, facts.count ? "<h4>Throughout</h4>\n<ul>\n" : "");
    HR_EACH (i, &facts)
        hr_text_printf(page->out, "<li>%s\n%s", hr_page_escaped(page, facts.at[i]),
                       i + 1 == facts.count ? "</ul>\n" : "");
    const hr_prefixes *prefixes = &page->tree->prefixes;
    if (!*page->uri && !page->tree->used_uris.count)
        return;
    hr_text_add(page->out, "<h4>Namespaces</h4>\n<ul class=rows>\n");
    if (*page->uri)
        write_namespace(page, "<em>default</em>", page->uri);
    HR_EACH (i, prefixes)
        if (hr_strings_contain(&page->tree->used_uris, prefixes->at[i].uri))
            write_namespace(page, hr_page_escaped(page, prefixes->at[i].prefix),
                            prefixes->at[i].uri);
    hr_text_add(page->out, "</ul>\n");
}

static void write_caveats(const hr_page *page, const hr_caveats *caveats, const char *lead,
                          const char *meaning)
{
    if (caveats->count)
        hr_text_printf(page->out, "<h4>%ss</h4>\n<p>%s</p>\n", lead, meaning);
    HR_EACH (i, caveats)
        hr_page_caveat(page, &caveats->at[i], lead);
}

static void write_assertions(const hr_page *page, hr_capture capture)
{
    const hr_model *model = page->model;
    bool any = false;
    HR_EACH (i, &model->assertions) {
        const hr_assertion *assertion = &model->assertions.at[i];
        if (assertion->capture != capture)
            continue;
        if (!any)
            hr_text_printf(page->out, "<h4>Assertions that are %s</h4>\n<ul class=rows>\n",
                           hr_words_capture(capture));
        any = true;
        hr_text_printf(page->out,
                       "<li class=pair id=\"assertion:%zu\"><span><dfn>%s</dfn></span><div>", i + 1,
                       hr_page_escaped(page, hr_words_assertion_id(page->pool, assertion)));
        hr_page_paragraphs(page, assertion->about.documentation, SIZE_MAX);
        if (assertion->test)
            hr_text_printf(page->out, "<p><code>%s</code></p>",
                           hr_page_escaped(page, assertion->test));
        if (assertion->context)
            hr_text_printf(page->out, "<p>At <code>%s</code></p>",
                           hr_page_escaped(page, assertion->context));
        if (assertion->reason)
            hr_text_printf(page->out, "<p>Why: %s</p>", hr_page_escaped(page, assertion->reason));
        hr_text_add(page->out, "</div>\n");
    }
    hr_text_add(page->out, any ? "</ul>\n" : "");
}

void hr_page_evidence(hr_page *page)
{
    const hr_model *model = page->model;
    const char *support = hr_remark_on_support(page->tree),
               *assertions = hr_words_assertions(page->pool, model);
    hr_text_printf(
        page->out, "<p>%s%s</p>\n",
        hr_page_escaped(page, hr_words_origin(page->pool, &model->origin)),
        model->origin.algorithm && model->origin.claim == HR_CLAIM_TESTED
            ? " Tests are evidence, not proof: a rule that no test reached may be missing."
            : "");
    hr_strings weak = {0};
    HR_EACH (i, &model->rules)
        if (page->remarks[i].support && !model->rules.at[i].typing.undeclared)
            HR_PUSH(page->pool, &weak, hr_page_exact_link(page, i));
    if (support) {
        hr_text_printf(page->out, "<h4>Rules that are not well tested</h4>\n<p>%s</p>\n", support);
        hr_page_links(page, weak, "elements");
    }
    write_caveats(page, &model->caveats, "Caveat",
                  "Here the validator does something that no rule on this page says.");
    write_caveats(page, &model->approximations, "Approximation",
                  "Here the schema says more than this page does.");
    write_caveats(page, &model->departures, "Departure",
                  "Here the validator departs from its schema. This page follows the schema.");
    if (assertions)
        hr_text_printf(page->out, "<h4>Assertions</h4>\n<p>%s</p>\n", assertions);
    for (size_t i = 0; i < HR_COUNT(hr_captures_worst_first); i++)
        write_assertions(page, hr_captures_worst_first[i]);
}
