/* SPDX-License-Identifier: MIT */
#include "teacher/panel.h"

#include "teacher/isolate.h"
#include "teacher/thread.h"
#include "xml/write.h"

#include <string.h>

/* One teacher's instances, each NULL until it is needed. */
struct seat {
    hr_instance *usual, *explaining;
    hr_isolate *isolate;
};

struct hr_panel {
    hr_pool *pool, *scratch;
    const hr_session *session;
    const hr_member *members;
    size_t count;
    struct seat *seats;
    pthread_mutex_t *opening;
    _Atomic uint64_t judged, step;
    /* While `step` is odd, who is judging what. Holding `leaving` keeps it so. */
    const hr_member *judge;
    const hr_node *document;
    pthread_mutex_t *leaving;
    hr_error error;
};

static hr_instance *open_instance(hr_panel *panel, size_t member, hr_instance_role role)
{
    hr_pool *held = hr_hold(panel->opening);
    hr_instance *made =
        hr_instance_open(panel->pool, panel->session, &panel->members[member], role);
    hr_pool_free(held);
    return made;
}

/* The command plugin keeps the time itself. */
static bool is_isolated(const hr_member *member)
{
    return hr_member_setting(member, "timeout") && strcmp(member->plugin->name, "command") != 0;
}

hr_panel *hr_panel_new(hr_pool *pool, const hr_session *session, const hr_member *members,
                       size_t count, pthread_mutex_t *opening, bool first)
{
    hr_panel *panel = HR_NEW(pool, hr_panel);
    panel->pool = hr_pool_new(pool);
    panel->scratch = hr_pool_new(pool);
    panel->session = session;
    panel->members = members;
    panel->count = count;
    panel->opening = opening;
    panel->leaving = hr_mutex_new(panel->pool);
    panel->seats = HR_ARRAY(panel->pool, struct seat, count);
    HR_EACH (i, panel) {
        if (first)
            panel->seats[i].usual = open_instance(panel, i, HR_INSTANCE_FIRST);
        if (is_isolated(&members[i]))
            panel->seats[i].isolate = hr_isolate_new(panel->pool, session, &members[i], opening);
    }
    return panel;
}

hr_instance *hr_panel_instance(const hr_panel *panel, size_t member)
{
    return panel->seats[member].usual;
}

/* Only the panel's user writes these numbers, so it needs no atomic addition. */
static void advance(_Atomic uint64_t *number, uint64_t by)
{
    uint64_t now = atomic_load_explicit(number, memory_order_relaxed);
    atomic_store_explicit(number, now + by, memory_order_release);
}

static void leave_teacher(hr_panel *panel)
{
    pthread_mutex_lock(panel->leaving);
    advance(&panel->step, 1);
    pthread_mutex_unlock(panel->leaving);
}

static void ask_member(hr_panel *panel, size_t member, hr_question *const *questions, size_t count)
{
    struct seat *seat = &panel->seats[member];
    panel->judge = &panel->members[member];
    panel->document = count == 1 ? questions[0]->document : NULL;
    bool explaining = questions[0]->explain && !hr_member_is_overheard(panel->judge);
    hr_instance **instance = explaining ? &seat->explaining : &seat->usual;
    if (!seat->isolate && !*instance)
        *instance =
            open_instance(panel, member, explaining ? HR_INSTANCE_EXPLAINING : HR_INSTANCE_FURTHER);
    advance(&panel->step, 1);
    if (seat->isolate)
        hr_isolate_judge(seat->isolate, questions, count);
    else
        hr_instance_judge(*instance, questions, count);
    leave_teacher(panel);
}

static void judge_in_turn(hr_panel *panel, hr_question *const *questions, size_t count)
{
    hr_pool_clear(panel->scratch);
    hr_question **open = hr_copy(panel->scratch, questions, count, sizeof *open);
    size_t left = count;
    for (size_t member = 0; member < panel->count && left; member++) {
        ask_member(panel, member, open, left);
        size_t accepted = 0;
        for (size_t i = 0; i < left; i++)
            if (open[i]->verdict == HR_ACCEPT)
                open[accepted++] = open[i];
        left = accepted;
    }
    advance(&panel->judged, count);
}

const hr_error *hr_panel_judge(hr_panel *panel, hr_question *const *questions, size_t count)
{
    if (panel->error.status != HR_OK)
        return &panel->error;
    hr_guard guard;
    if (HR_TRY(&guard, &panel->error))
        judge_in_turn(panel, questions, count);
    if (hr_guard_end(&guard) == HR_OK)
        return NULL;
    if (panel->step % 2)
        leave_teacher(panel);
    return &panel->error;
}

uint64_t hr_panel_judged(const hr_panel *panel)
{
    return panel->judged;
}

uint64_t hr_panel_step(const hr_panel *panel)
{
    return panel->step;
}

static void report_stuck(hr_panel *panel, uint64_t step, double seconds)
{
    hr_pool *held = hr_hold(panel->leaving);
    if (panel->step != step || !(panel->judge->plugin->flags & HR_PLUGIN_FAST) ||
        is_isolated(panel->judge))
        return;
    hr_log(panel->session->context, HR_LOG_WARNING,
           "the teacher '%s' has given no answer for %.0f s; with --timeout it runs in a process "
           "of its own, and such documents are saved and skipped%s%.2000s",
           hr_member_describe(panel->judge, held), seconds, panel->document ? "\n  " : "",
           panel->document ? hr_xml_string(held, panel->document) : "");
}

void hr_panel_report_stuck(hr_panel *panel, uint64_t step, double seconds)
{
    hr_error ignored;
    hr_guard guard;
    if (HR_TRY(&guard, &ignored))
        report_stuck(panel, step, seconds);
    hr_guard_end(&guard);
}
