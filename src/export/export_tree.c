/* SPDX-License-Identifier: MIT */
#include "export/export_tree.h"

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
static const char *refusers(hr_export_tree *tree, const char **labels, unsigned refuses)
{
    const hr_model *model = tree->model;
    hr_strings names = {0};
    bool the_empty = true, the_textless = true, the_parents = true;
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        bool does = rule->refuses == refuses, text = holds_text(rule);
        bool children = hr_pattern_has(rule->content, HR_SYMBOL);
        if (does)
            HR_PUSH(tree->pool, &names, labels[i]);
        the_empty &= does == (!text && !children);
        the_parents &= does == (!text && children);
        the_textless &= does == !text;
    }
    if (names.count > 3 && (the_empty || the_parents || the_textless))
        return the_empty     ? "empty elements"
               : the_parents ? "elements that hold only elements"
                             : "elements without text";
    return names.count ? hr_words_list(tree->pool, &names, names.count) : NULL;
}

static void comment_on_refusals(hr_export_tree *tree)
{
    const char **labels = hr_label_rules(&(hr_labels){.pool = tree->pool}, tree->model);
    for (unsigned refuses = 1; refuses < 2 * HR_REFUSES_CDATA; refuses++) {
        const char *rules = refusers(tree, labels, refuses);
        if (rules)
            HR_PUSH(tree->pool, &tree->comments,
                    hr_format(tree->pool, "No %s in %s.", hr_words_refusal(tree->pool, refuses),
                              rules));
    }
}

static void comment_on_caveats(hr_export_tree *tree)
{
    hr_strings places = {0};
    HR_EACH (i, &tree->model->caveats)
        if (!hr_strings_contain(&places, tree->model->caveats.at[i].place))
            HR_PUSH(tree->pool, &places, tree->model->caveats.at[i].place);
    if (places.count)
        HR_PUSH(tree->pool, &tree->comments,
                hr_format(tree->pool,
                          "The teacher does more than these rules say at %s. The model file has "
                          "documents that show it.",
                          hr_words_list(tree->pool, &places, places.count)));
}

/* Makes it the tree's model, without notes. */
static void adopt(hr_export_tree *tree, hr_model *model)
{
    tree->model = tree->simplifier.model = model;
    tree->notes.count = tree->notes.capacity = model->rules.count;
    tree->notes.at = HR_ARRAY(tree->pool, hr_strings, model->rules.count);
}

hr_export_tree *hr_export_tree_new(hr_export *job, bool reading)
{
    hr_pool *pool = job->pool;
    hr_export_tree *tree = HR_NEW(pool, hr_export_tree);
    hr_model *model = hr_model_tidy(pool, job->model);
    *tree = (hr_export_tree){
        .job = job, .pool = pool, .simplifier = {.pool = pool}, .reading = reading};
    adopt(tree, model);
    if (model->origin.algorithm)
        HR_PUSH(pool, &tree->comments, hr_words_origin(pool, &model->origin));
    HR_EACH (i, &model->keys)
        HR_PUSH(pool, &tree->comments, hr_words_key(pool, &model->keys.at[i]));
    comment_on_refusals(tree);
    comment_on_caveats(tree);
    return tree;
}

void hr_export_tree_tidy(hr_export_tree *tree)
{
    size_t count = tree->notes.count, *fates = HR_ARRAY(tree->pool, size_t, count);
    const hr_strings *notes = tree->notes.at;
    adopt(tree, hr_model_tidy_traced(tree->pool, tree->model, fates));
    for (size_t i = 0; i < count; i++) {
        tree->rule = fates[i];
        for (size_t j = 0; fates[i] != HR_DROPPED && j < notes[i].count; j++)
            hr_export_tree_note(tree, notes[i].at[j]);
    }
}

void hr_export_tree_use_namespaces(hr_export_tree *tree)
{
    if (!tree->model->literal_names)
        return;
    hr_namespacing report = {.as_declared = tree->reading};
    adopt(tree, hr_model_map_namespaces(tree->pool, tree->model, &report));
    tree->prefixes = report.prefixes;
    HR_EACH (i, &report.doubts)
        hr_export_tree_note_at(tree, report.doubts.at[i].name, report.doubts.at[i].value);
    hr_export_tree_aside(tree,
                         "the model reads names as they are written; the schema allows any prefix "
                         "and any namespace declaration");
}

const char *hr_export_tree_main_uri(const hr_export_tree *tree)
{
    HR_EACH (i, &tree->model->rules) {
        const hr_name *name = tree->model->rules.at[i].names.name;
        if (name && strcmp(name->uri, HR_XML_URI) != 0)
            return name->uri;
    }
    return "";
}

const char *hr_export_tree_prefix(hr_export_tree *tree, const char *uri)
{
    return hr_prefix_for(tree->pool, &tree->prefixes, uri);
}

size_t hr_export_tree_add_rule(hr_export_tree *tree, const hr_name_class *names)
{
    HR_PUSH(tree->pool, &tree->notes, (hr_strings){0});
    return hr_model_add_rule(tree->model, names);
}

const hr_pattern *hr_export_tree_rewrite(hr_export_tree *tree, const hr_pattern *pattern,
                                         hr_rebuild_fn *rebuild, void *user)
{
    hr_rewriter rewriter = {.pool = hr_pool_new(tree->pool), .rebuild = rebuild, .user = user};
    pattern = hr_rewrite(&rewriter, pattern);
    hr_pool_free(rewriter.pool);
    return pattern;
}

void hr_export_tree_rewrite_all(hr_export_tree *tree, hr_rebuild_fn *rebuild, void *user)
{
    HR_EACH (i, &tree->model->rules) {
        tree->rule = i;
        const hr_pattern *content =
            hr_export_tree_rewrite(tree, tree->model->rules.at[i].content, rebuild, user);
        tree->model->rules.at[i].content = content;
    }
}

void hr_export_tree_note(hr_export_tree *tree, const char *what)
{
    hr_strings *notes = &tree->notes.at[tree->rule];
    if (!hr_strings_contain(notes, what))
        HR_PUSH(tree->pool, notes, what);
}

static void add_comment(hr_export_tree *tree, const char *comment)
{
    if (!hr_strings_contain(&tree->comments, comment))
        HR_PUSH(tree->pool, &tree->comments, comment);
}

void hr_export_tree_note_at(hr_export_tree *tree, const char *place, const char *what)
{
    hr_export_widened(tree->job, place, what);
    add_comment(tree, hr_format(tree->pool, "Inexact at %s: %s.", place, what));
}

void hr_export_tree_aside(hr_export_tree *tree, const char *what)
{
    if (tree->reading || hr_strings_contain(&tree->job->asides, what))
        return;
    HR_PUSH(tree->pool, &tree->job->asides, what);
    add_comment(tree, hr_format(tree->pool, "Note: %s.", what));
}

void hr_export_tree_aside_markup(hr_export_tree *tree, unsigned refuses)
{
    if (refuses & ~(unsigned)HR_REFUSES_SPACE)
        hr_export_tree_aside(tree, "the schema allows comments, processing instructions or CDATA "
                                   "sections where the model refuses them");
}

hr_strings hr_export_tree_report(hr_export_tree *tree, size_t rule, const char *label)
{
    hr_strings comments = {0};
    HR_EACH (i, &tree->notes.at[rule]) {
        const char *what = tree->notes.at[rule].at[i];
        hr_export_widened(tree->job, label, what);
        HR_PUSH(tree->pool, &comments, hr_format(tree->pool, "Inexact: %s.", what));
    }
    return comments;
}

const hr_pattern *hr_export_tree_value(hr_export_tree *tree, const hr_value *value)
{
    return hr_pattern_leaf(tree->model->patterns, HR_VALUE, hr_model_add_value(tree->model, value));
}

const hr_pattern *hr_export_tree_attribute(hr_export_tree *tree, const hr_name_class *names,
                                           const hr_value *value)
{
    return hr_pattern_leaf(tree->model->patterns, HR_ATTRIBUTE,
                           hr_model_add_attribute(tree->model, names, value));
}

const hr_value *hr_export_tree_void(hr_export_tree *tree, bool blank)
{
    hr_form form = {.type = blank ? "token" : "string",
                    .space = blank ? HR_SPACE_COLLAPSE : HR_SPACE_KEEP,
                    .literals = {.at = (const char *[]){""}, .count = 1}};
    return hr_value_new(tree->pool, &form, 1);
}

struct replacement {
    hr_export_tree *tree;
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
    return hr_simple_rebuild(&replacement->tree->simplifier, pattern, parts);
}

const hr_pattern *hr_export_tree_replace(hr_export_tree *tree, const hr_pattern *pattern,
                                         hr_pattern_kind kind, const hr_pattern *replacement)
{
    return hr_export_tree_rewrite(tree, pattern, replace_leaf,
                                  &(struct replacement){tree, kind, replacement});
}

const hr_pattern *hr_export_tree_any_order(hr_export_tree *tree, const hr_pattern *pattern)
{
    hr_patterns *store = tree->model->patterns;
    hr_pattern_list leaves = hr_pattern_distinct(tree->pool, pattern, HR_SYMBOL);
    if (hr_pattern_has(pattern, HR_TEXT) || hr_pattern_has(pattern, HR_VALUE))
        HR_PUSH(tree->pool, &leaves, hr_pattern_leaf(store, HR_TEXT, 0));
    const hr_pattern *one = hr_pattern_arrange(tree->pool, tree->model, store, HR_CHOICE, &leaves);
    return hr_repeat(store, one, !pattern->nullable && !pattern->has_attributes, HR_UNBOUNDED);
}
