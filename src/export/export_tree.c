/* SPDX-License-Identifier: MIT */
#include "export/export_tree.h"

#include "export/remarks.h"
#include "model/tidy.h"

#include <string.h>
#include <strings.h>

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

/* Makes it the tree's model, without notes. */
static void adopt(hr_export_tree *tree, hr_model *model)
{
    tree->model = tree->simplifier.model = model;
    tree->rules.count = tree->rules.capacity = model->rules.count;
    tree->rules.at = HR_ARRAY(tree->pool, hr_export_rule, model->rules.count);
    hr_export_tree_add_carriers(tree);
}

/* Those that have no fixed meaning in an export, and that nothing before them has taken. */
static void take_prefixes(hr_export_tree *tree, const hr_prefixes *prefixes)
{
    static const char *const reserved[] = {"xs", "xsd", "xsi"};
    HR_EACH (i, prefixes) {
        hr_prefix prefix = prefixes->at[i];
        bool free = *prefix.uri && strncasecmp(prefix.prefix, "xml", 3) != 0 &&
                    *prefix.prefix != '{' && hr_type_name(tree->pool, prefix.prefix).local &&
                    strcmp(prefix.uri, HR_XML_URI) != 0 && strcmp(prefix.uri, HR_XSD_URI) != 0 &&
                    strcmp(prefix.uri, HR_XSI_URI) != 0;
        for (size_t j = 0; j < HR_COUNT(reserved); j++)
            free &= strcmp(prefix.prefix, reserved[j]) != 0;
        HR_EACH (j, &tree->prefixes)
            free &= strcmp(tree->prefixes.at[j].prefix, prefix.prefix) != 0 &&
                    strcmp(tree->prefixes.at[j].uri, prefix.uri) != 0;
        if (free)
            HR_PUSH(tree->pool, &tree->prefixes, prefix);
    }
}

hr_export_tree *hr_export_tree_new(hr_export *job, hr_export_target target)
{
    hr_pool *pool = job->pool;
    hr_export_tree *tree = HR_NEW(pool, hr_export_tree);
    *tree = (hr_export_tree){.job = job,
                             .pool = pool,
                             .simplifier = {.pool = pool},
                             .target = target,
                             .reading = target == HR_TO_PEOPLE};
    hr_copy_options options = {.as_declared = true, .user = tree};
    if (job->model->origin.algorithm)
        options.map_value = hr_without_quirks;
    hr_model *declared = hr_model_copy(pool, job->model, &options);
    tree->fates = HR_ARRAY(pool, size_t, declared->rules.count);
    hr_untype_rules(pool, declared, target);
    adopt(tree, hr_model_tidy_traced(pool, declared, tree->fates));
    hr_pool_free(declared->pool);
    take_prefixes(tree, &tree->model->prefixes);
    tree->comments = hr_remarks_on_model(tree);
    if (tree->hides_leniency && !tree->reading)
        hr_export_tree_note_at(
            tree, "base64Binary",
            "narrower than the model, which skips other characters in Base64, as libxml2 does");
    if (tree->model->departures.count)
        hr_export_tree_aside(tree, "the export follows the schema where its validator departs from "
                                   "it, and lists those places");
    return tree;
}

/* Gives the types what the passes have made of their carriers. */
static void update_types(hr_export_tree *tree)
{
    HR_EACH (i, &tree->model->types) {
        hr_type *type = tree->model->types.at[i];
        const hr_rule *carrier = &tree->model->rules.at[hr_export_tree_carrier(tree, type)];
        type->content = carrier->content;
        type->refuses = carrier->refuses;
    }
}

void hr_export_tree_tidy(hr_export_tree *tree)
{
    size_t count = tree->rules.count, *fates = HR_ARRAY(tree->pool, size_t, count);
    const hr_export_rule *before = tree->rules.at;
    const hr_model *old = tree->model;
    update_types(tree);
    adopt(tree, hr_model_tidy_traced(tree->pool, old, fates));
    for (size_t i = 0; i < count; i++) {
        tree->rule = fates[i];
        HR_EACH (j, &before[i].notes) {
            if (before[i].carries)
                hr_export_tree_note_at(tree, old->rules.at[i].names.name->local,
                                       before[i].notes.at[j]);
            else if (fates[i] != HR_DROPPED)
                hr_export_tree_note(tree, before[i].notes.at[j]);
        }
    }
}

/* A group is written once, and a counted repeat may have to be written out. */
static void count_uses(hr_export_tree *tree, const hr_piece *piece, size_t times, bool *seen)
{
    const hr_pattern *pattern = piece->pattern;
    if (piece->label && seen[piece->id])
        return;
    seen[piece->id] = true;
    times = piece->label ? 1 : times;
    if (pattern->kind == HR_SYMBOL)
        tree->rules.at[pattern->index].uses += times;
    if (pattern->kind == HR_REPEAT && tree->target == HR_TO_RELAX_NG &&
        (pattern->min > 1 || (pattern->max > 1 && pattern->max != HR_UNBOUNDED)))
        times = 2;
    HR_EACH (i, &piece->parts)
        count_uses(tree, piece->parts.at[i], times, seen);
}

void hr_export_tree_outline(hr_export_tree *tree)
{
    /* The outline knows types as such, so it is shown no carriers. */
    update_types(tree);
    hr_model *view = hr_copy(tree->pool, tree->model, 1, sizeof *view);
    view->rules.at = hr_copy(tree->pool, view->rules.at, view->rules.count, sizeof(hr_rule));
    HR_EACH (i, &view->rules)
        if (tree->rules.at[i].carries)
            view->rules.at[i] = (hr_rule){.content = hr_nothing(view->patterns),
                                          .about.label = hr_format(tree->pool, "carrier%zu", i)};
    hr_outline *outline = tree->outline = hr_outline_new(tree->pool, view);
    bool *seen = HR_ARRAY(tree->pool, bool, outline->piece_count);
    count_uses(tree, outline->start, 1, seen);
    HR_EACH (i, &tree->rules) {
        hr_export_rule *rule = &tree->rules.at[i];
        const hr_type *type = rule->carries;
        size_t body = type ? outline->first_type + type->index : i;
        rule->label = outline->rule_labels[body];
        if (hr_export_tree_is_typed(tree, i)) {
            tree->rules.at[hr_export_tree_body(tree, i)].uses++;
            continue;
        }
        rule->content = outline->contents[body];
        count_uses(tree, rule->content, 1, seen);
    }
}

void hr_export_tree_use_namespaces(hr_export_tree *tree)
{
    if (!tree->model->literal_names)
        return;
    hr_namespacing report = {.as_declared = tree->reading};
    adopt(tree, hr_model_map_namespaces(tree->pool, tree->model, &report));
    take_prefixes(tree, &report.prefixes);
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
        if (name && !tree->rules.at[i].carries && strcmp(name->uri, HR_XML_URI) != 0)
            return name->uri;
    }
    return "";
}

void hr_export_tree_suggest_prefix(hr_export_tree *tree, hr_prefix prefix)
{
    take_prefixes(tree, &(hr_prefixes){&prefix, 1, 1});
}

const char *hr_export_tree_prefix(hr_export_tree *tree, const char *uri)
{
    if (!hr_strings_contain(&tree->used_uris, uri))
        HR_PUSH(tree->pool, &tree->used_uris, uri);
    return hr_prefix_for(tree->pool, &tree->prefixes, uri);
}

const char *hr_export_tree_name(hr_export_tree *tree, const hr_name *name, const char *usual_uri)
{
    if (!*name->uri || strcmp(name->uri, usual_uri) == 0)
        return name->local;
    return hr_format(tree->pool, "%s:%s", hr_export_tree_prefix(tree, name->uri), name->local);
}

static bool is_called(hr_export_tree *tree, const hr_name *name, const char *wanted)
{
    return name &&
           (strcmp(name->local, wanted) == 0 ||
            strcmp(hr_name_string(tree->pool, name), wanted) == 0 ||
            (strchr(wanted, ':') && strcmp(hr_export_tree_name(tree, name, ""), wanted) == 0));
}

hr_rule_list hr_export_tree_find(hr_export_tree *tree, const char *name)
{
    hr_rule_list elements = {0}, types = {0};
    HR_EACH (i, &tree->rules) {
        const hr_type *type = tree->rules.at[i].carries;
        hr_rule_list *list = type ? &types : &elements;
        if (strcmp(tree->rules.at[i].label, name) == 0 ||
            is_called(tree, type ? type->name : tree->model->rules.at[i].names.name, name))
            HR_PUSH(tree->pool, list, i);
    }
    return elements.count ? elements : types;
}

size_t hr_export_tree_add_rule(hr_export_tree *tree, const hr_name_class *names)
{
    HR_PUSH(tree->pool, &tree->rules, (hr_export_rule){0});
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

/* A rewriting that remembers what each leaf became. */
struct watched {
    hr_pool *pool;
    hr_rebuild_fn *rebuild;
    void *user;
    hr_map leaves;
};

static const hr_pattern *rebuild_watched(void *user, const hr_pattern *pattern,
                                         const hr_pattern *const *parts)
{
    struct watched *watched = user;
    const hr_pattern *result = watched->rebuild(watched->user, pattern, parts);
    if (!pattern->count)
        hr_map_slot(watched->pool, &watched->leaves, pattern->id)->constant = result;
    return result;
}

static const hr_pattern *as_watched(void *leaves, const hr_pattern *leaf)
{
    const hr_pattern *result = hr_map_get(leaves, leaf->id);
    return result ? result : leaf;
}

void hr_export_tree_rewrite_all(hr_export_tree *tree, hr_rebuild_fn *rebuild, void *user)
{
    hr_model *model = tree->model;
    struct watched watched = {.pool = tree->pool, .rebuild = rebuild, .user = user};
    HR_EACH (i, &model->rules) {
        if (hr_export_tree_is_typed(tree, i))
            continue;
        tree->rule = i;
        const hr_pattern *content =
            hr_export_tree_rewrite(tree, model->rules.at[i].content, rebuild_watched, &watched);
        model->rules.at[i].content = content;
    }
    HR_EACH (i, &model->groups)
        model->groups.at[i].pattern = hr_pattern_map(model->patterns, model->groups.at[i].pattern,
                                                     as_watched, &watched.leaves);
}

void hr_export_tree_note(hr_export_tree *tree, const char *what)
{
    hr_strings *notes = &tree->rules.at[tree->rule].notes;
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
    HR_EACH (i, &tree->rules.at[rule].notes) {
        const char *what = tree->rules.at[rule].notes.at[i];
        hr_export_widened(tree->job, label, what);
        HR_PUSH(tree->pool, &comments, hr_format(tree->pool, "Inexact: %s.", what));
    }
    return comments;
}

const hr_pattern *hr_export_tree_value(hr_export_tree *tree, const hr_value *value)
{
    return hr_pattern_leaf(tree->model->patterns, HR_VALUE, hr_model_add_value(tree->model, value));
}

const hr_pattern *hr_export_tree_attribute(hr_export_tree *tree, const hr_attribute *like,
                                           const hr_value *value)
{
    return hr_pattern_leaf(tree->model->patterns, HR_ATTRIBUTE,
                           hr_model_add_attribute_like(tree->model, like, value));
}

const hr_attribute *hr_attribute_in(const hr_model *model, const hr_pattern *part)
{
    return &model->attributes.at[(part->count ? part->parts[0] : part)->index];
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
