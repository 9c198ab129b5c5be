/* SPDX-License-Identifier: MIT */
/* From a path of names to the rules that an element there may have. */
#include "explain/explanation.h"
#include "model/rewrite.h"

#include <string.h>

enum {
    NAMES_SHOWN = 20
};

/* The local part of "local", "prefix:local" or "{uri}local". A literal name keeps its prefix. */
static const char *local_part(const hr_model *model, const char *step)
{
    const char *end = strrchr(step, *step == '{' ? '}' : model->literal_names ? '}' : ':');
    return end ? end + 1 : step;
}

static bool is_called(const hr_model *model, const hr_name *name, const char *step)
{
    const char *local = local_part(model, step);
    if (!name || strcmp(name->local, local) != 0)
        return false;
    size_t length = (size_t)(local - step) - 2;
    return *step != '{' || local == step ||
           (strlen(name->uri) == length && strncmp(name->uri, step + 1, length) == 0);
}

_Noreturn static void complain(hr_pool *pool, const char *path, const char *step, hr_strings *names)
{
    hr_text list = {.pool = pool};
    hr_sort(names->at, names->count, sizeof *names->at, hr_compare_strings);
    for (size_t i = 0; i < names->count && i <= NAMES_SHOWN; i++)
        hr_text_printf(&list, "%s%s", i ? ", " : "; there it has ",
                       i < NAMES_SHOWN ? names->at[i] : "...");
    hr_raise(HR_ERR_USAGE, "%s: the model has no '%s'%s", path, step, hr_text_string(&list));
}

static void offer_name(hr_pool *pool, hr_strings *names, const char *mark, const hr_name *name)
{
    const char *text = hr_format(pool, "%s%s", mark, name ? name->local : "*");
    if (!hr_strings_contain(names, text))
        HR_PUSH(pool, names, text);
}

/* Those of the candidates that have the name, or failing those the wildcards. */
static hr_rule_list take_step(hr_pool *pool, const hr_model *model, const hr_rule_list *candidates,
                              const char *path, const char *step, bool wildcards)
{
    hr_rule_list named = {0}, open = {0};
    hr_strings names = {0};
    hr_map met = {0};
    HR_EACH (i, candidates) {
        size_t rule = candidates->at[i];
        const hr_name *name = model->rules.at[rule].names.name;
        if (!hr_map_add(pool, &met, rule))
            continue;
        if (is_called(model, name, step))
            HR_PUSH(pool, &named, rule);
        else if (!name && (wildcards || strcmp(step, "*") == 0))
            HR_PUSH(pool, &open, rule);
        offer_name(pool, &names, "", name);
    }
    if (!named.count && !open.count)
        complain(pool, path, step, &names);
    return named.count ? named : open;
}

static void add_children(hr_pool *pool, const hr_pattern *pattern, hr_rule_list *rules)
{
    hr_pattern_list leaves = hr_pattern_distinct(pool, pattern, HR_SYMBOL);
    HR_EACH (i, &leaves)
        HR_PUSH(pool, rules, leaves.at[i]->index);
}

hr_pattern_list hr_subject_leaves(hr_pool *pool, const hr_model *model, const hr_subject *subject,
                                  size_t rule)
{
    const hr_pattern *content = model->rules.at[rule].content;
    if (subject->text) {
        hr_pattern_list texts = hr_pattern_distinct(pool, content, HR_VALUE);
        hr_pattern_list free = hr_pattern_distinct(pool, content, HR_TEXT);
        if (free.count)
            HR_PUSH(pool, &texts, free.at[0]);
        return texts;
    }
    hr_pattern_list all = hr_pattern_distinct(pool, content, HR_ATTRIBUTE), named = {0}, open = {0};
    HR_EACH (i, &all) {
        const hr_name *name = model->attributes.at[all.at[i]->index].names.name;
        hr_pattern_list *list = name ? &named : &open;
        if (!name || strcmp(name->local, subject->attribute) == 0)
            HR_PUSH(pool, list, all.at[i]);
    }
    return named.count ? named : open;
}

static void keep_owners(hr_pool *pool, const hr_model *model, hr_subject *subject, const char *path,
                        const char *step)
{
    hr_rule_list owners = {0};
    hr_strings names = {0};
    HR_EACH (i, &subject->rules) {
        size_t rule = subject->rules.at[i];
        if (hr_subject_leaves(pool, model, subject, rule).count)
            HR_PUSH(pool, &owners, rule);
        hr_pattern_list all =
            hr_pattern_distinct(pool, model->rules.at[rule].content, HR_ATTRIBUTE);
        HR_EACH (j, &all)
            offer_name(pool, &names, "@", model->attributes.at[all.at[j]->index].names.name);
    }
    if (!owners.count)
        complain(pool, path, step, &names);
    subject->rules = owners;
}

/* A slash inside braces belongs to a namespace. */
static size_t step_length(const char *at)
{
    const char *brace = at[*at == '@'] == '{' ? strchr(at, '}') : NULL;
    return brace ? (size_t)(brace - at) + strcspn(brace, "/") : strcspn(at, "/");
}

hr_subject hr_follow_path(hr_pool *pool, const hr_model *model, const char *path)
{
    hr_subject subject = {0};
    hr_rule_list candidates = {0};
    bool anchored = *path == '/' && path[1] != '/';
    if (anchored)
        add_children(pool, model->start, &candidates);
    for (size_t i = 0; !anchored && i < model->rules.count; i++)
        HR_PUSH(pool, &candidates, i);
    subject.rules = candidates;
    const char *at = path + strspn(path, "/");
    if (!*at)
        hr_raise(HR_ERR_USAGE, "'%s' names no element: give a path such as order/item/@quantity",
                 path);
    hr_text names = {.pool = pool};
    for (; *at; anchored = true) {
        const char *step = hr_strndup(pool, at, step_length(at));
        at += strlen(step);
        at += *at == '/';
        subject.text = strcmp(step, "text()") == 0;
        subject.attribute = *step == '@' ? local_part(model, step + 1) : NULL;
        if (!*step || (*at && (subject.text || subject.attribute)))
            hr_raise(HR_ERR_USAGE,
                     "%s: a path is names of elements with one slash between, and may end in "
                     "@NAME or text()",
                     path);
        if (subject.text || subject.attribute) {
            keep_owners(pool, model, &subject, path, step);
            break;
        }
        subject.rules = take_step(pool, model, &candidates, path, step, anchored);
        bool later = names.length > 0;
        hr_text_printf(&names, "/%s", local_part(model, step));
        subject.parents = later ? hr_strdup(pool, names.bytes) : NULL;
        candidates = (hr_rule_list){0};
        HR_EACH (i, &subject.rules)
            add_children(pool, model->rules.at[subject.rules.at[i]].content, &candidates);
    }
    return subject;
}
