/* SPDX-License-Identifier: MIT */
#include "export/remarks.h"

#include "base/hash.h"
#include "export/words.h"

#include <string.h>

/* The elements and types that refuse just this, in the fewest words. */
static const char *refusers(hr_export_tree *tree, unsigned refuses)
{
    const hr_model *model = tree->model;
    hr_strings names = {0};
    hr_map seen = {0};
    bool the_empty = true, the_textless = true, the_parents = true;
    HR_EACH (i, &model->rules) {
        if (hr_export_tree_is_typed(tree, i))
            continue;
        const hr_rule *rule = &model->rules.at[i];
        const char *name = hr_label_base(&rule->names);
        bool does = rule->refuses == refuses, children = hr_pattern_has(rule->content, HR_SYMBOL);
        bool text =
            hr_pattern_has(rule->content, HR_TEXT) || hr_pattern_has(rule->content, HR_VALUE);
        if (does && hr_map_add(tree->pool, &seen, hr_hash_string(name)))
            HR_PUSH(tree->pool, &names, name);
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

const char *hr_remark_on_support(hr_export_tree *tree)
{
    size_t counts[HR_SUPPORT_FULL + 1] = {0};
    HR_EACH (i, &tree->job->model->rules)
        counts[tree->job->model->rules.at[i].support]++;
    size_t weak = counts[HR_SUPPORT_WEAK], none = counts[HR_SUPPORT_NONE];
    hr_strings parts = {0};
    if (weak)
        HR_PUSH(tree->pool, &parts,
                hr_format(tree->pool, "%zu %s weakly tested (no verdict confirms some limit)", weak,
                          weak == 1 ? "is" : "are"));
    if (none)
        HR_PUSH(tree->pool, &parts,
                hr_format(tree->pool, "%zu %s untested", none, none == 1 ? "is" : "are"));
    return parts.count ? hr_format(tree->pool, "Of %zu rules, %s.", tree->job->model->rules.count,
                                   hr_words_list(tree->pool, &parts, 2))
                       : NULL;
}

static void add(hr_pool *pool, hr_strings *lines, const char *line)
{
    if (line)
        HR_PUSH(pool, lines, line);
}

hr_strings hr_remarks_on_model(hr_export_tree *tree)
{
    const hr_model *model = tree->model;
    hr_pool *pool = tree->pool;
    hr_strings lines = {0};
    add(pool, &lines, model->origin.algorithm ? hr_words_origin(pool, &model->origin) : NULL);
    add(pool, &lines, hr_remark_on_support(tree));
    add(pool, &lines, hr_words_assertions(pool, model));
    if (model->caveats.count || model->approximations.count)
        add(pool, &lines, "The validator does more than these rules say: see the caveats.");
    hr_remarks_throughout(tree, &lines);
    return lines;
}

void hr_remarks_throughout(hr_export_tree *tree, hr_strings *lines)
{
    const hr_model *model = tree->model;
    hr_pool *pool = tree->pool;
    add(pool, lines, tree->hides_precision ? "Numbers have at most 24 digits." : NULL);
    add(pool, lines,
        tree->hides_leniency && tree->reading ? "Other characters in Base64 are skipped." : NULL);
    HR_EACH (i, &model->keys)
        add(pool, lines,
            model->keys.at[i].fields.count ? hr_words_key(pool, &model->keys.at[i]) : NULL);
    for (unsigned refuses = 1; refuses < 2 * HR_REFUSES_CDATA; refuses++) {
        const char *rules = refusers(tree, refuses);
        if (rules)
            add(pool, lines,
                hr_format(pool, "No %s in %s.", hr_words_refusal(pool, refuses), rules));
    }
}

void hr_remarks_take_attributes(hr_export_tree *tree, hr_strings *lines)
{
    const hr_model *model = tree->model;
    hr_pool *pool = tree->pool;
    hr_strings anywhere = {0}, named = {0};
    hr_export_tree_exclude_ignored(tree);
    HR_EACH (i, &model->ignored)
        add(pool, &anywhere, hr_export_tree_name(tree, model->ignored.at[i], ""));
    if (anywhere.count)
        add(pool, lines,
            hr_format(pool, "Any element may have %s.",
                      hr_words_list(pool, &anywhere, anywhere.count)));
    hr_pattern_list universal = hr_export_tree_take_universal(tree);
    HR_EACH (i, &universal) {
        const hr_name_class *names = &hr_attribute_in(model, universal.at[i])->names;
        if (names->name)
            add(pool, &named, hr_format(pool, "@%s", hr_export_tree_name(tree, names->name, "")));
        else
            add(pool, lines,
                hr_format(pool, "Each named element may have attributes of %s.",
                          hr_words_wildcard(pool, names)));
    }
    if (named.count)
        add(pool, lines,
            hr_format(pool, "Each named element may have %s.",
                      hr_words_list(pool, &named, named.count)));
}

static void add_caveats(hr_pool *pool, hr_strings *lines, const char *heading,
                        const hr_caveats *caveats)
{
    hr_map seen = {0};
    HR_EACH (i, caveats) {
        const hr_caveat *caveat = &caveats->at[i];
        const char *line = hr_format(pool, "- %s%s%s", caveat->place, caveat->what ? ": " : "",
                                     caveat->what ? caveat->what : "");
        if (i == 0) {
            add(pool, lines, "");
            add(pool, lines, heading);
        }
        if (hr_map_add(pool, &seen, hr_hash_string(line)))
            add(pool, lines, line);
    }
}

static void add_assertions(hr_pool *pool, hr_strings *lines, const hr_model *model,
                           hr_capture capture)
{
    size_t before = lines->count;
    HR_EACH (i, &model->assertions) {
        const hr_assertion *assertion = &model->assertions.at[i];
        const char *says =
            assertion->about.documentation ? assertion->about.documentation : assertion->test;
        if (assertion->capture != capture)
            continue;
        if (lines->count == before) {
            add(pool, lines, "");
            add(pool, lines, hr_format(pool, "Assertions that are %s:", hr_words_capture(capture)));
        }
        add(pool, lines,
            hr_format(pool, "- %s: %s", hr_words_assertion_id(pool, assertion), says ? says : ""));
    }
}

const hr_capture hr_captures_worst_first[] = {
    HR_CAPTURE_BEYOND, HR_CAPTURE_NONE, HR_CAPTURE_UNKNOWN, HR_CAPTURE_PARTLY, HR_CAPTURE_WHOLE};

hr_strings hr_remarks_at_end(hr_export_tree *tree)
{
    const hr_model *model = tree->model;
    hr_strings lines = {0};
    add_caveats(tree->pool, &lines,
                "Caveats, where the validator does what no rule says:", &model->caveats);
    add_caveats(tree->pool, &lines,
                "Caveats, where the schema says more than the rules do:", &model->approximations);
    add_caveats(
        tree->pool, &lines,
        "Departures, where these rules follow the schema and 'hedgerow check' its validator:",
        &model->departures);
    for (size_t i = 0; i < HR_COUNT(hr_captures_worst_first) && tree->reading; i++)
        add_assertions(tree->pool, &lines, model, hr_captures_worst_first[i]);
    return lines;
}

void hr_write_xml_comments(hr_printer *xml, const hr_strings *lines)
{
    HR_EACH (i, lines)
        if (*lines->at[i])
            hr_print_comment(xml, lines->at[i]);
}

static bool has_local_name(const hr_rule *rule, const char *step, size_t length)
{
    const char *local = rule->names.name ? rule->names.name->local : "*",
               *colon = memchr(step, ':', length);
    if (colon && !strchr(local, ':')) {
        length -= (size_t)(colon + 1 - step);
        step = colon + 1;
    }
    return strlen(local) == length && memcmp(local, step, length) == 0;
}

/* A path that does not begin at the root may begin anywhere. */
static hr_rule_list rules_at(hr_export_tree *tree, const char *place)
{
    const hr_model *model = tree->model;
    hr_rule_list found = {0};
    bool rooted = place[0] == '/' && place[1] != '/';
    for (const char *step = place + strspn(place, "/"); *step && *step != '@';
         step += strspn(step, "/")) {
        hr_rule_list offered = {0};
        hr_map seen = {0};
        for (size_t i = 0; !found.count && !rooted && i < model->rules.count; i++)
            HR_PUSH(tree->pool, &offered, i);
        for (size_t i = 0; i < (found.count ? found.count : rooted); i++) {
            hr_pattern_list leaves = hr_pattern_distinct(
                tree->pool, found.count ? model->rules.at[found.at[i]].content : model->start,
                HR_SYMBOL);
            HR_EACH (j, &leaves)
                if (hr_map_add(tree->pool, &seen, leaves.at[j]->index))
                    HR_PUSH(tree->pool, &offered, leaves.at[j]->index);
        }
        step += *step == '{' && strchr(step, '}') ? strcspn(step, "}") + 1 : 0;
        found.count = 0;
        HR_EACH (i, &offered)
            if (has_local_name(&model->rules.at[offered.at[i]], step, strcspn(step, "/[")))
                HR_PUSH(tree->pool, &found, offered.at[i]);
        if (!found.count)
            break;
        step += strcspn(step, "/");
    }
    return found;
}

static void place_caveats(hr_export_tree *tree, hr_rule_remarks *remarks, const hr_caveats *caveats)
{
    HR_EACH (i, caveats) {
        hr_rule_list rules = rules_at(tree, caveats->at[i].place);
        HR_EACH (j, &rules)
            HR_PUSH(tree->pool, &remarks[rules.at[j]].caveats, caveats->at[i]);
    }
}

const hr_rule_remarks *hr_remarks_on_rules(hr_export_tree *tree)
{
    const hr_model *model = tree->model;
    hr_rule_remarks *remarks = HR_ARRAY(tree->pool, hr_rule_remarks, model->rules.count);
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        if (rule->support == HR_SUPPORT_WEAK || rule->support == HR_SUPPORT_NONE)
            remarks[i].support = rule->support == HR_SUPPORT_WEAK ? "weakly tested" : "untested";
        hr_map seen = {0};
        HR_EACH (j, &rule->enforces)
            if (hr_map_add(tree->pool, &seen, rule->enforces.at[j].assertion))
                HR_PUSH(tree->pool, &remarks[i].assertions, rule->enforces.at[j].assertion);
    }
    place_caveats(tree, remarks, &model->caveats);
    place_caveats(tree, remarks, &model->approximations);
    return remarks;
}

void hr_remarks_add_comments(hr_export_tree *tree, const hr_rule_remarks *remarks, size_t rule,
                             hr_strings *comments)
{
    hr_pool *pool = tree->pool;
    const hr_model *model = tree->model;
    HR_EACH (i, &model->rules.at[rule].path_keys)
        add(pool, comments, hr_words_path_key(pool, model, model->rules.at[rule].path_keys.at[i]));
    HR_EACH (i, &remarks->caveats) {
        const hr_caveat *caveat = &remarks->caveats.at[i];
        const char *line =
            hr_format(pool, "Caveat at %s: %s.", caveat->place,
                      caveat->what ? caveat->what : "the validator does more than this says");
        add(pool, comments, hr_strings_contain(comments, line) ? NULL : line);
    }
    hr_strings ids = {0};
    for (size_t i = 0; i < remarks->assertions.count && tree->reading; i++)
        add(pool, &ids,
            hr_words_assertion_id(pool, &model->assertions.at[remarks->assertions.at[i]]));
    if (ids.count)
        add(pool, comments,
            hr_format(pool, "Narrowed by %s.", hr_words_list(pool, &ids, ids.count)));
}
