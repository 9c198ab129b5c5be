/* SPDX-License-Identifier: MIT */
#include "export/draft.h"

#include "export/words.h"
#include "model/tidy.h"

#include <string.h>

bool hr_name_is(const hr_name *name, const char *uri, const char *local)
{
    return name && strcmp(name->local, local) == 0 && strcmp(name->uri, uri) == 0;
}

bool hr_names_overlap(const hr_name_class *a, const hr_name_class *b)
{
    if (a->name)
        return hr_name_class_has(b, a->name->uri, a->name->local);
    if (b->name || (a->others && !b->others))
        return hr_names_overlap(b, a);
    if (a->others)
        return true;
    HR_EACH (i, &a->uris)
        if (hr_strings_contain(&b->uris, a->uris.at[i]) != b->others)
            return true;
    return false;
}

static bool holds_text(const hr_rule *rule)
{
    return hr_pattern_has(rule->content, HR_TEXT) || hr_pattern_has(rule->content, HR_VALUE);
}

/* The rules that refuse just this, in the fewest words. */
static const char *refusers(hr_draft *draft, const char **labels, unsigned refuses)
{
    const hr_model *model = draft->model;
    hr_strings names = {0};
    bool the_empty = true, the_textless = true, the_parents = true;
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        bool does = rule->refuses == refuses, text = holds_text(rule);
        bool children = hr_pattern_has(rule->content, HR_SYMBOL);
        if (does)
            HR_PUSH(draft->pool, &names, labels[i]);
        the_empty &= does == (!text && !children);
        the_parents &= does == (!text && children);
        the_textless &= does == !text;
    }
    if (names.count > 3 && (the_empty || the_parents || the_textless))
        return the_empty     ? "empty elements"
               : the_parents ? "elements that hold only elements"
                             : "elements without text";
    return names.count ? hr_words_list(draft->pool, &names, names.count) : NULL;
}

static void comment_on_refusals(hr_draft *draft)
{
    const char **labels = hr_label_rules(&(hr_labels){.pool = draft->pool}, draft->model);
    for (unsigned refuses = 1; refuses < 2 * HR_REFUSES_CDATA; refuses++) {
        const char *rules = refusers(draft, labels, refuses);
        if (rules)
            HR_PUSH(draft->pool, &draft->comments,
                    hr_format(draft->pool, "No %s in %s.", hr_words_refusal(draft->pool, refuses),
                              rules));
    }
}

static void comment_on_caveat(hr_draft *draft, const hr_caveat *caveat)
{
    enum {
        SHORT = 200
    };
    const char *pair = "see the pair of documents in the model file.";
    if (strlen(caveat->accepted) < SHORT && strlen(caveat->rejected) < SHORT)
        pair = hr_format(draft->pool, "it accepts %s and rejects %s", caveat->accepted,
                         caveat->rejected);
    HR_PUSH(draft->pool, &draft->comments,
            hr_format(draft->pool, "The teacher does more at %s than a model can say: %s",
                      caveat->place, pair));
}

/* Makes it the draft's model, without notes. */
static void adopt(hr_draft *draft, hr_model *model)
{
    draft->model = draft->simplifier.model = model;
    draft->notes.count = draft->notes.capacity = model->rules.count;
    draft->notes.at = HR_ARRAY(draft->pool, hr_strings, model->rules.count);
}

hr_draft *hr_draft_new(hr_export *job, bool reading)
{
    hr_pool *pool = job->pool;
    hr_draft *draft = HR_NEW(pool, hr_draft);
    hr_model *model = hr_model_tidy(pool, job->model);
    *draft = (hr_draft){.job = job, .pool = pool, .simplifier = {.pool = pool}, .reading = reading};
    adopt(draft, model);
    if (model->origin.algorithm)
        HR_PUSH(pool, &draft->comments, hr_words_origin(pool, &model->origin));
    HR_EACH (i, &model->keys)
        HR_PUSH(pool, &draft->comments, hr_words_key(pool, &model->keys.at[i]));
    comment_on_refusals(draft);
    HR_EACH (i, &model->caveats)
        comment_on_caveat(draft, &model->caveats.at[i]);
    return draft;
}

void hr_draft_tidy(hr_draft *draft)
{
    size_t count = draft->notes.count, *fates = HR_ARRAY(draft->pool, size_t, count);
    const hr_strings *notes = draft->notes.at;
    adopt(draft, hr_model_tidy_traced(draft->pool, draft->model, fates));
    for (size_t i = 0; i < count; i++) {
        draft->rule = fates[i];
        for (size_t j = 0; fates[i] != HR_DROPPED && j < notes[i].count; j++)
            hr_draft_note(draft, notes[i].at[j]);
    }
}

void hr_draft_use_namespaces(hr_draft *draft)
{
    if (!draft->model->literal_names)
        return;
    hr_namespacing report = {.as_declared = draft->reading};
    adopt(draft, hr_model_map_namespaces(draft->pool, draft->model, &report));
    draft->prefixes = report.prefixes;
    HR_EACH (i, &report.doubts)
        hr_draft_note_at(draft, report.doubts.at[i].name, report.doubts.at[i].value);
    hr_draft_aside(draft, "the model reads names as they are written; the schema allows any prefix "
                          "and any namespace declaration");
}

const char *hr_draft_main_uri(const hr_draft *draft)
{
    HR_EACH (i, &draft->model->rules) {
        const hr_name *name = draft->model->rules.at[i].names.name;
        if (name && strcmp(name->uri, HR_XML_URI) != 0)
            return name->uri;
    }
    return "";
}

const char *hr_draft_prefix(hr_draft *draft, const char *uri)
{
    return hr_prefix_for(draft->pool, &draft->prefixes, uri);
}

size_t hr_draft_add_rule(hr_draft *draft, const hr_name_class *names)
{
    HR_PUSH(draft->pool, &draft->notes, (hr_strings){0});
    return hr_model_add_rule(draft->model, names);
}

const hr_pattern *hr_draft_rewrite(hr_draft *draft, const hr_pattern *pattern,
                                   hr_rebuild_fn *rebuild, void *user)
{
    hr_rewriter rewriter = {.pool = hr_pool_new(draft->pool), .rebuild = rebuild, .user = user};
    pattern = hr_rewrite(&rewriter, pattern);
    hr_pool_free(rewriter.pool);
    return pattern;
}

void hr_draft_rewrite_all(hr_draft *draft, hr_rebuild_fn *rebuild, void *user)
{
    HR_EACH (i, &draft->model->rules) {
        draft->rule = i;
        const hr_pattern *content =
            hr_draft_rewrite(draft, draft->model->rules.at[i].content, rebuild, user);
        draft->model->rules.at[i].content = content;
    }
}

void hr_draft_note(hr_draft *draft, const char *what)
{
    hr_strings *notes = &draft->notes.at[draft->rule];
    if (!hr_strings_contain(notes, what))
        HR_PUSH(draft->pool, notes, what);
}

static void add_comment(hr_draft *draft, const char *comment)
{
    if (!hr_strings_contain(&draft->comments, comment))
        HR_PUSH(draft->pool, &draft->comments, comment);
}

void hr_draft_note_at(hr_draft *draft, const char *place, const char *what)
{
    hr_export_widened(draft->job, place, what);
    add_comment(draft, hr_format(draft->pool, "Inexact at %s: %s.", place, what));
}

void hr_draft_aside(hr_draft *draft, const char *what)
{
    if (draft->reading || hr_strings_contain(&draft->job->asides, what))
        return;
    HR_PUSH(draft->pool, &draft->job->asides, what);
    add_comment(draft, hr_format(draft->pool, "Note: %s.", what));
}

void hr_draft_aside_markup(hr_draft *draft, unsigned refuses)
{
    if (refuses & ~(unsigned)HR_REFUSES_SPACE)
        hr_draft_aside(draft, "the schema allows comments, processing instructions or CDATA "
                              "sections where the model refuses them");
}

hr_strings hr_draft_report(hr_draft *draft, size_t rule, const char *label)
{
    hr_strings comments = {0};
    HR_EACH (i, &draft->notes.at[rule]) {
        const char *what = draft->notes.at[rule].at[i];
        hr_export_widened(draft->job, label, what);
        HR_PUSH(draft->pool, &comments, hr_format(draft->pool, "Inexact: %s.", what));
    }
    return comments;
}

const hr_pattern *hr_draft_value(hr_draft *draft, const hr_value *value)
{
    return hr_pattern_leaf(draft->model->patterns, HR_VALUE,
                           hr_model_add_value(draft->model, value));
}

const hr_pattern *hr_draft_attribute(hr_draft *draft, const hr_name_class *names,
                                     const hr_value *value)
{
    return hr_pattern_leaf(draft->model->patterns, HR_ATTRIBUTE,
                           hr_model_add_attribute(draft->model, names, value));
}

const hr_value *hr_draft_void(hr_draft *draft, bool blank)
{
    hr_form form = {.type = blank ? "token" : "string",
                    .space = blank ? HR_SPACE_COLLAPSE : HR_SPACE_KEEP,
                    .literals = {.at = (const char *[]){""}, .count = 1}};
    return hr_value_new(draft->pool, &form, 1);
}

struct replacement {
    hr_draft *draft;
    hr_pattern_kind kind;
    const hr_pattern *by;
};

static const hr_pattern *replace_leaf(void *user, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    const struct replacement *replacement = user;
    if (pattern->kind == replacement->kind)
        return replacement->by;
    if (!pattern->count || memcmp(parts, pattern->parts, pattern->count * sizeof *parts) == 0)
        return pattern;
    return hr_simple_rebuild(&replacement->draft->simplifier, pattern, parts);
}

const hr_pattern *hr_draft_replace(hr_draft *draft, const hr_pattern *pattern, hr_pattern_kind kind,
                                   const hr_pattern *replacement)
{
    return hr_draft_rewrite(draft, pattern, replace_leaf,
                            &(struct replacement){draft, kind, replacement});
}

const hr_pattern *hr_draft_any_order(hr_draft *draft, const hr_pattern *pattern)
{
    hr_patterns *store = draft->model->patterns;
    hr_pattern_list leaves = hr_pattern_distinct(draft->pool, pattern, HR_SYMBOL);
    if (hr_pattern_has(pattern, HR_TEXT) || hr_pattern_has(pattern, HR_VALUE))
        HR_PUSH(draft->pool, &leaves, hr_pattern_leaf(store, HR_TEXT, 0));
    const hr_pattern *one =
        hr_pattern_arrange(draft->pool, draft->model, store, HR_CHOICE, &leaves);
    return hr_repeat(store, one, !pattern->nullable && !pattern->has_attributes, HR_UNBOUNDED);
}
