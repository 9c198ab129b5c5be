/* SPDX-License-Identifier: MIT */
#include "export/sketch.h"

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
static const char *refusers(hr_sketch *sketch, const char **labels, unsigned refuses)
{
    const hr_model *model = sketch->model;
    hr_strings names = {0};
    bool the_empty = true, the_textless = true, the_parents = true;
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        bool does = rule->refuses == refuses, text = holds_text(rule);
        bool children = hr_pattern_has(rule->content, HR_SYMBOL);
        if (does)
            HR_PUSH(sketch->pool, &names, labels[i]);
        the_empty &= does == (!text && !children);
        the_parents &= does == (!text && children);
        the_textless &= does == !text;
    }
    if (names.count > 3 && (the_empty || the_parents || the_textless))
        return the_empty     ? "empty elements"
               : the_parents ? "elements that hold only elements"
                             : "elements without text";
    return names.count ? hr_words_list(sketch->pool, &names, names.count) : NULL;
}

static void comment_on_refusals(hr_sketch *sketch)
{
    const char **labels = hr_label_rules(&(hr_labels){.pool = sketch->pool}, sketch->model);
    for (unsigned refuses = 1; refuses < 2 * HR_REFUSES_CDATA; refuses++) {
        const char *rules = refusers(sketch, labels, refuses);
        if (rules)
            HR_PUSH(sketch->pool, &sketch->comments,
                    hr_format(sketch->pool, "No %s in %s.", hr_words_refusal(sketch->pool, refuses),
                              rules));
    }
}

static void comment_on_caveats(hr_sketch *sketch)
{
    hr_strings places = {0};
    HR_EACH (i, &sketch->model->caveats)
        if (!hr_strings_contain(&places, sketch->model->caveats.at[i].place))
            HR_PUSH(sketch->pool, &places, sketch->model->caveats.at[i].place);
    if (places.count)
        HR_PUSH(sketch->pool, &sketch->comments,
                hr_format(sketch->pool,
                          "The teacher does more than these rules say at %s. The model file has "
                          "documents that show it.",
                          hr_words_list(sketch->pool, &places, places.count)));
}

/* Makes it the sketch's model, without notes. */
static void adopt(hr_sketch *sketch, hr_model *model)
{
    sketch->model = sketch->simplifier.model = model;
    sketch->notes.count = sketch->notes.capacity = model->rules.count;
    sketch->notes.at = HR_ARRAY(sketch->pool, hr_strings, model->rules.count);
}

hr_sketch *hr_sketch_new(hr_export *job, bool reading)
{
    hr_pool *pool = job->pool;
    hr_sketch *sketch = HR_NEW(pool, hr_sketch);
    hr_model *model = hr_model_tidy(pool, job->model);
    *sketch =
        (hr_sketch){.job = job, .pool = pool, .simplifier = {.pool = pool}, .reading = reading};
    adopt(sketch, model);
    if (model->origin.algorithm)
        HR_PUSH(pool, &sketch->comments, hr_words_origin(pool, &model->origin));
    HR_EACH (i, &model->keys)
        HR_PUSH(pool, &sketch->comments, hr_words_key(pool, &model->keys.at[i]));
    comment_on_refusals(sketch);
    comment_on_caveats(sketch);
    return sketch;
}

void hr_sketch_tidy(hr_sketch *sketch)
{
    size_t count = sketch->notes.count, *fates = HR_ARRAY(sketch->pool, size_t, count);
    const hr_strings *notes = sketch->notes.at;
    adopt(sketch, hr_model_tidy_traced(sketch->pool, sketch->model, fates));
    for (size_t i = 0; i < count; i++) {
        sketch->rule = fates[i];
        for (size_t j = 0; fates[i] != HR_DROPPED && j < notes[i].count; j++)
            hr_sketch_note(sketch, notes[i].at[j]);
    }
}

void hr_sketch_use_namespaces(hr_sketch *sketch)
{
    if (!sketch->model->literal_names)
        return;
    hr_namespacing report = {.as_declared = sketch->reading};
    adopt(sketch, hr_model_map_namespaces(sketch->pool, sketch->model, &report));
    sketch->prefixes = report.prefixes;
    HR_EACH (i, &report.doubts)
        hr_sketch_note_at(sketch, report.doubts.at[i].name, report.doubts.at[i].value);
    hr_sketch_aside(sketch,
                    "the model reads names as they are written; the schema allows any prefix "
                    "and any namespace declaration");
}

const char *hr_sketch_main_uri(const hr_sketch *sketch)
{
    HR_EACH (i, &sketch->model->rules) {
        const hr_name *name = sketch->model->rules.at[i].names.name;
        if (name && strcmp(name->uri, HR_XML_URI) != 0)
            return name->uri;
    }
    return "";
}

const char *hr_sketch_prefix(hr_sketch *sketch, const char *uri)
{
    return hr_prefix_for(sketch->pool, &sketch->prefixes, uri);
}

size_t hr_sketch_add_rule(hr_sketch *sketch, const hr_name_class *names)
{
    HR_PUSH(sketch->pool, &sketch->notes, (hr_strings){0});
    return hr_model_add_rule(sketch->model, names);
}

const hr_pattern *hr_sketch_rewrite(hr_sketch *sketch, const hr_pattern *pattern,
                                    hr_rebuild_fn *rebuild, void *user)
{
    hr_rewriter rewriter = {.pool = hr_pool_new(sketch->pool), .rebuild = rebuild, .user = user};
    pattern = hr_rewrite(&rewriter, pattern);
    hr_pool_free(rewriter.pool);
    return pattern;
}

void hr_sketch_rewrite_all(hr_sketch *sketch, hr_rebuild_fn *rebuild, void *user)
{
    HR_EACH (i, &sketch->model->rules) {
        sketch->rule = i;
        const hr_pattern *content =
            hr_sketch_rewrite(sketch, sketch->model->rules.at[i].content, rebuild, user);
        sketch->model->rules.at[i].content = content;
    }
}

void hr_sketch_note(hr_sketch *sketch, const char *what)
{
    hr_strings *notes = &sketch->notes.at[sketch->rule];
    if (!hr_strings_contain(notes, what))
        HR_PUSH(sketch->pool, notes, what);
}

static void add_comment(hr_sketch *sketch, const char *comment)
{
    if (!hr_strings_contain(&sketch->comments, comment))
        HR_PUSH(sketch->pool, &sketch->comments, comment);
}

void hr_sketch_note_at(hr_sketch *sketch, const char *place, const char *what)
{
    hr_export_widened(sketch->job, place, what);
    add_comment(sketch, hr_format(sketch->pool, "Inexact at %s: %s.", place, what));
}

void hr_sketch_aside(hr_sketch *sketch, const char *what)
{
    if (sketch->reading || hr_strings_contain(&sketch->job->asides, what))
        return;
    HR_PUSH(sketch->pool, &sketch->job->asides, what);
    add_comment(sketch, hr_format(sketch->pool, "Note: %s.", what));
}

void hr_sketch_aside_markup(hr_sketch *sketch, unsigned refuses)
{
    if (refuses & ~(unsigned)HR_REFUSES_SPACE)
        hr_sketch_aside(sketch, "the schema allows comments, processing instructions or CDATA "
                                "sections where the model refuses them");
}

hr_strings hr_sketch_report(hr_sketch *sketch, size_t rule, const char *label)
{
    hr_strings comments = {0};
    HR_EACH (i, &sketch->notes.at[rule]) {
        const char *what = sketch->notes.at[rule].at[i];
        hr_export_widened(sketch->job, label, what);
        HR_PUSH(sketch->pool, &comments, hr_format(sketch->pool, "Inexact: %s.", what));
    }
    return comments;
}

const hr_pattern *hr_sketch_value(hr_sketch *sketch, const hr_value *value)
{
    return hr_pattern_leaf(sketch->model->patterns, HR_VALUE,
                           hr_model_add_value(sketch->model, value));
}

const hr_pattern *hr_sketch_attribute(hr_sketch *sketch, const hr_name_class *names,
                                      const hr_value *value)
{
    return hr_pattern_leaf(sketch->model->patterns, HR_ATTRIBUTE,
                           hr_model_add_attribute(sketch->model, names, value));
}

const hr_value *hr_sketch_void(hr_sketch *sketch, bool blank)
{
    hr_form form = {.type = blank ? "token" : "string",
                    .space = blank ? HR_SPACE_COLLAPSE : HR_SPACE_KEEP,
                    .literals = {.at = (const char *[]){""}, .count = 1}};
    return hr_value_new(sketch->pool, &form, 1);
}

struct replacement {
    hr_sketch *sketch;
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
    return hr_simple_rebuild(&replacement->sketch->simplifier, pattern, parts);
}

const hr_pattern *hr_sketch_replace(hr_sketch *sketch, const hr_pattern *pattern,
                                    hr_pattern_kind kind, const hr_pattern *replacement)
{
    return hr_sketch_rewrite(sketch, pattern, replace_leaf,
                             &(struct replacement){sketch, kind, replacement});
}

const hr_pattern *hr_sketch_any_order(hr_sketch *sketch, const hr_pattern *pattern)
{
    hr_patterns *store = sketch->model->patterns;
    hr_pattern_list leaves = hr_pattern_distinct(sketch->pool, pattern, HR_SYMBOL);
    if (hr_pattern_has(pattern, HR_TEXT) || hr_pattern_has(pattern, HR_VALUE))
        HR_PUSH(sketch->pool, &leaves, hr_pattern_leaf(store, HR_TEXT, 0));
    const hr_pattern *one =
        hr_pattern_arrange(sketch->pool, sketch->model, store, HR_CHOICE, &leaves);
    return hr_repeat(store, one, !pattern->nullable && !pattern->has_attributes, HR_UNBOUNDED);
}
