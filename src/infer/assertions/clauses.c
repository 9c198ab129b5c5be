/* SPDX-License-Identifier: MIT */
#include "infer/assertions/sites.h"

#include "base/hash.h"
#include "teacher/assertions.h"

#include <string.h>

/* A rule's assertions share the text of its pattern, and so one reading of it. */
static const hr_match *match_of(hr_pool *pool, hr_map *known, const hr_plugin_assertion *source,
                                const char *pattern)
{
    hr_slot *slot = hr_map_slot(pool, known, (uintptr_t)pattern);
    if (!slot->constant) {
        hr_match match = hr_match_of_pattern(pool, source, pattern);
        slot->constant = hr_copy(pool, &match, 1, sizeof match);
    }
    return slot->constant;
}

static void list_assertion(hr_model *model, const hr_plugin_assertion *source)
{
    hr_annotation about = {source->id, source->message, source->file, source->line};
    HR_PUSH(model->pool, &model->assertions,
            (hr_assertion){.about = hr_annotation_copy(model->pool, &about),
                           .context = hr_strdup(model->pool, source->context),
                           .test = hr_strdup(model->pool, source->test)});
}

/* A reference lists its assertions itself, and says that it leaves each out. */
static void forget_assertions(hr_model *model)
{
    size_t kept = 0;
    HR_EACH (i, &model->approximations) {
        const hr_caveat *note = &model->approximations.at[i];
        bool about_one = false;
        HR_EACH (k, &model->assertions)
            about_one |= note->line == model->assertions.at[k].about.line && note->what &&
                         strncmp(note->what, "the assertion ", 14) == 0;
        if (!about_one)
            model->approximations.at[kept++] = *note;
    }
    model->approximations.count = kept;
    model->assertions.count = 0;
}

hr_clauses hr_clauses_read(hr_pool *pool, hr_oracle *oracle, hr_model *model)
{
    for (size_t member = 0; member < hr_oracle_member_count(oracle); member++)
        if (hr_oracle_has_assertions(oracle, member) && !hr_oracle_is_assertions(oracle, member))
            forget_assertions(model);
    hr_clauses clauses = {0};
    hr_map matches = {0};
    for (size_t member = 0; member < hr_oracle_member_count(oracle); member++) {
        size_t count = 0, first = model->assertions.count;
        const hr_plugin_assertion *sources = hr_oracle_has_assertions(oracle, member)
                                                 ? hr_oracle_assertions(oracle, member, &count)
                                                 : NULL;
        for (size_t i = 0; i < count; i++) {
            const hr_plugin_assertion *source = &sources[i];
            if (!source->is_conjunct)
                list_assertion(model, source);
            if (model->assertions.count == first)
                continue;
            hr_clause clause = {.source = source,
                                .member = member,
                                .index = i,
                                .assertion = model->assertions.count - 1,
                                .context = match_of(pool, &matches, source, source->context),
                                .reach = hr_reach_of_test(pool, source)};
            for (size_t e = 0; e < source->earlier_count; e++)
                HR_PUSH(pool, &clause.earlier,
                        match_of(pool, &matches, source, source->earlier[e]));
            HR_PUSH(pool, &clauses, clause);
        }
    }
    return clauses;
}

struct gathering {
    hr_pool *pool;
    hr_alternatives alternatives;
    hr_map matches, ancestors;
};

/* A pattern that never matches, but on its way counts such ancestors up to two. So the outermost is
 * a placement of its own. */
static void watch_ancestors(struct gathering *gathering, const hr_reach *reach)
{
    HR_EACH (i, &reach->accesses) {
        for (const hr_location *step = reach->accesses.at[i].location; step; step = step->from) {
            if (step->axis != HR_AXIS_ANCESTOR || !step->local ||
                !hr_map_add(gathering->pool, &gathering->ancestors,
                            hr_hash_mix(hr_hash_or_zero(step->uri), hr_hash_string(step->local))))
                continue;
            hr_alternative *watcher = HR_NEW(gathering->pool, hr_alternative);
            for (int k = 0; k < 3; k++)
                HR_PUSH(gathering->pool, &watcher->steps,
                        (hr_pattern_step){k < 2 ? step : NULL, true});
            HR_PUSH(gathering->pool, &gathering->alternatives, watcher);
        }
    }
}

static void watch_match(struct gathering *gathering, const hr_match *match)
{
    if (!hr_map_add(gathering->pool, &gathering->matches, (uintptr_t)match))
        return;
    HR_EACH (i, &match->alternatives) {
        HR_PUSH(gathering->pool, &gathering->alternatives, &match->alternatives.at[i]);
        watch_ancestors(gathering, &match->alternatives.at[i].reach);
    }
}

hr_unfolding hr_clauses_unfold(hr_pool *pool, const hr_clauses *clauses, const hr_model *grammar)
{
    struct gathering gathering = {.pool = pool};
    HR_EACH (i, clauses) {
        const hr_clause *clause = &clauses->at[i];
        watch_match(&gathering, clause->context);
        HR_EACH (e, &clause->earlier)
            watch_match(&gathering, clause->earlier.at[e]);
        if (!clause->reach.obstacle)
            watch_ancestors(&gathering, &clause->reach);
    }
    return hr_unfolding_make(pool, grammar, &gathering.alternatives);
}

static bool step_names_namespace(const hr_location *step)
{
    return step && step->uri && *step->uri && strcmp(step->uri, HR_XML_URI) != 0;
}

static bool reach_names_namespace(const hr_reach *reach)
{
    HR_EACH (i, &reach->accesses)
        if (step_names_namespace(reach->accesses.at[i].location))
            return true;
    return false;
}

bool hr_clause_names_namespace(const hr_clause *clause)
{
    bool named = reach_names_namespace(&clause->reach);
    HR_EACH (i, &clause->context->alternatives) {
        const hr_alternative *one = &clause->context->alternatives.at[i];
        named |= reach_names_namespace(&one->reach) || step_names_namespace(one->tail);
        HR_EACH (k, &one->steps)
            named |= step_names_namespace(one->steps.at[k].test);
    }
    return named;
}
