/* SPDX-License-Identifier: MIT */
#include "teacher/conjunction.h"

#include "teacher/assertions.h"
#include "teacher/isolate.h"
#include "teacher/opening.h"
#include "teacher/thread.h"
#include "xml/write.h"

#include <string.h>

/* One teacher's instances, each NULL until it is needed. */
struct seat {
    hr_instance *usual, *explaining;
    hr_isolate *isolate;
    atomic_bool has_rejected;
};

struct hr_conjunction {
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

static hr_instance *open_instance(hr_conjunction *conjunction, size_t member, hr_instance_role role)
{
    hr_pool *held = hr_hold(conjunction->opening);
    const hr_member *teacher = &conjunction->members[member];
    hr_instance *made =
        teacher->plugin->flags & HR_PLUGIN_FAST
            ? hr_open_watched(conjunction->pool, conjunction->session, teacher, role)
            : hr_instance_open(conjunction->pool, conjunction->session, teacher, role);
    hr_pool_free(held);
    return made;
}

/* The command plugin and engines keep the time themselves. */
static bool is_isolated(const hr_member *member)
{
    return hr_member_setting(member, "timeout") && !(member->plugin->flags & HR_PLUGIN_ENGINE) &&
           strcmp(member->plugin->name, "command") != 0;
}

hr_conjunction *hr_conjunction_new(hr_pool *pool, const hr_session *session,
                                   const hr_member *members, size_t count, pthread_mutex_t *opening,
                                   bool first)
{
    hr_conjunction *conjunction = HR_NEW(pool, hr_conjunction);
    conjunction->pool = hr_pool_new(pool);
    conjunction->scratch = hr_pool_new(pool);
    conjunction->session = session;
    conjunction->members = members;
    conjunction->count = count;
    conjunction->opening = opening;
    conjunction->leaving = hr_mutex_new(conjunction->pool);
    conjunction->seats = HR_ARRAY(conjunction->pool, struct seat, count);
    HR_EACH (i, conjunction) {
        if (first)
            conjunction->seats[i].usual = open_instance(conjunction, i, HR_INSTANCE_FIRST);
        if (is_isolated(&members[i]))
            conjunction->seats[i].isolate =
                hr_isolate_new(conjunction->pool, session, &members[i], opening);
    }
    return conjunction;
}

hr_instance *hr_conjunction_instance(const hr_conjunction *conjunction, size_t member)
{
    return conjunction->seats[member].usual;
}

/* Only the conjunction's user writes these numbers, so it needs no atomic addition. */
static void advance(_Atomic uint64_t *number, uint64_t by)
{
    uint64_t now = atomic_load_explicit(number, memory_order_relaxed);
    atomic_store_explicit(number, now + by, memory_order_release);
}

static void leave_teacher(hr_conjunction *conjunction)
{
    pthread_mutex_lock(conjunction->leaving);
    advance(&conjunction->step, 1);
    pthread_mutex_unlock(conjunction->leaving);
}

static void ask_member(hr_conjunction *conjunction, size_t member, hr_question *const *questions,
                       size_t count)
{
    struct seat *seat = &conjunction->seats[member];
    conjunction->judge = &conjunction->members[member];
    conjunction->document = count == 1 ? questions[0]->document : NULL;
    bool explaining = questions[0]->explain && !hr_member_is_mined(conjunction->judge) &&
                      !(conjunction->judge->plugin->flags & HR_PLUGIN_ENGINE);
    hr_instance **instance = explaining ? &seat->explaining : &seat->usual;
    if (!seat->isolate && !*instance)
        *instance = open_instance(conjunction, member,
                                  explaining ? HR_INSTANCE_EXPLAINING : HR_INSTANCE_FURTHER);
    advance(&conjunction->step, 1);
    if (seat->isolate)
        hr_isolate_judge(seat->isolate, questions, count);
    else
        hr_instance_judge(*instance, questions, count);
    leave_teacher(conjunction);
}

static void watch_members(hr_conjunction *conjunction, hr_question *question)
{
    HR_EACH (i, conjunction) {
        struct seat *seat = &conjunction->seats[i];
        if (seat->isolate || !hr_member_can_be_watched(&conjunction->members[i]))
            continue;
        if (!seat->usual)
            seat->usual = open_instance(conjunction, i, HR_INSTANCE_FURTHER);
        conjunction->judge = &conjunction->members[i];
        conjunction->document = question->document;
        advance(&conjunction->step, 1);
        hr_instance_watch(seat->usual, question);
        leave_teacher(conjunction);
    }
}

/* Moves the questions that this teacher must judge to the front, and returns their number. */
static size_t gather_for(size_t member, hr_question **open, size_t count)
{
    size_t gathered = 0, addressee, assertion;
    for (size_t i = 0; i < count; i++) {
        hr_question *question = open[i];
        if (hr_envelope_read(question->document, &addressee, &assertion) && addressee != member) {
            question->verdict = HR_ACCEPT;
            question->remark = NULL;
            continue;
        }
        open[i] = open[gathered];
        open[gathered++] = question;
    }
    return gathered;
}

static void judge_in_turn(hr_conjunction *conjunction, hr_question *const *questions, size_t count)
{
    hr_pool_clear(conjunction->scratch);
    hr_question **open = HR_ARRAY(conjunction->scratch, hr_question *, count);
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        if (questions[i]->marker)
            watch_members(conjunction, questions[i]);
        else
            open[left++] = questions[i];
    }
    for (size_t member = 0; member < conjunction->count && left; member++) {
        size_t gathered = gather_for(member, open, left);
        if (gathered)
            ask_member(conjunction, member, open, gathered);
        size_t accepted = 0;
        for (size_t i = 0; i < left; i++)
            if (open[i]->verdict == HR_ACCEPT)
                open[accepted++] = open[i];
        if (accepted < left)
            conjunction->seats[member].has_rejected = true;
        left = accepted;
    }
    advance(&conjunction->judged, count);
}

const hr_error *hr_conjunction_judge(hr_conjunction *conjunction, hr_question *const *questions,
                                     size_t count)
{
    if (conjunction->error.status != HR_OK)
        return &conjunction->error;
    hr_guard guard;
    if (HR_TRY(&guard, &conjunction->error))
        judge_in_turn(conjunction, questions, count);
    if (hr_guard_end(&guard) == HR_OK)
        return NULL;
    if (conjunction->step % 2)
        leave_teacher(conjunction);
    return &conjunction->error;
}

uint64_t hr_conjunction_judged(const hr_conjunction *conjunction)
{
    return conjunction->judged;
}

bool hr_conjunction_has_rejected(const hr_conjunction *conjunction, size_t member)
{
    return conjunction->seats[member].has_rejected;
}

uint64_t hr_conjunction_step(const hr_conjunction *conjunction)
{
    return conjunction->step;
}

static void report_stuck(hr_conjunction *conjunction, uint64_t step, double seconds)
{
    hr_pool *held = hr_hold(conjunction->leaving);
    if (conjunction->step != step || !(conjunction->judge->plugin->flags & HR_PLUGIN_FAST) ||
        is_isolated(conjunction->judge))
        return;
    hr_log(conjunction->session->context, HR_LOG_WARNING,
           "the teacher '%s' has given no answer for %.0f s; with --timeout it runs in a process "
           "of its own, and such documents are saved and skipped%s%.2000s",
           hr_member_describe(conjunction->judge, held), seconds,
           conjunction->document ? "\n  " : "",
           conjunction->document ? hr_xml_string(held, conjunction->document) : "");
}

void hr_conjunction_report_stuck(hr_conjunction *conjunction, uint64_t step, double seconds)
{
    hr_error ignored;
    hr_guard guard;
    if (HR_TRY(&guard, &ignored))
        report_stuck(conjunction, step, seconds);
    hr_guard_end(&guard);
}
