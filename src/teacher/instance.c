/* SPDX-License-Identifier: MIT */
#include "teacher/instance.h"

#include "base/hash.h"
#include "teacher/assertions.h"
#include "teacher/thread.h"
#include "xml/write.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    LONGEST_REMARK = 16384
};

static bool is_late(const hr_session *session)
{
    session = session->outer ? session->outer : session;
    return session->deadline > 0 && hr_now() >= session->deadline;
}

static _Noreturn void raise_out_of_time(const hr_session *session)
{
    session = session->outer ? session->outer : session;
    hr_raise(HR_ERR_BUDGET, "the time limit of %g s ran out", session->teacher->max_time);
}

void hr_session_check(const hr_session *session)
{
    session = session->outer ? session->outer : session;
    if (session->teacher->stopped)
        hr_raise(HR_ERR_BUDGET, "the run was interrupted");
    if (session->out_of_time)
        raise_out_of_time(session);
}

bool hr_member_is_mined(const hr_member *member)
{
    const hr_plugin *plugin = member->plugin;
    return !(plugin->flags & (HR_PLUGIN_FAST | HR_PLUGIN_ENGINE)) ||
           !(plugin->hints || (plugin->version >= 2 && plugin->reference));
}

bool hr_member_can_be_watched(const hr_member *member)
{
    return member->plugin->version >= 2 && member->plugin->watch &&
           !hr_member_setting(member, "no-preload");
}

static const char *host_serialize(void *self, const hr_node *root, size_t *length)
{
    hr_instance *instance = self;
    hr_text text = {.pool = instance->scratch};
    hr_guard guard;
    if (HR_TRY(&guard, &instance->error))
        hr_xml_write(&text, root);
    if (hr_guard_end(&guard) != HR_OK)
        return NULL;
    if (length)
        *length = text.length;
    return text.bytes;
}

static void host_error(void *self, const char *message)
{
    hr_error *error = &((hr_instance *)self)->error;
    if (error->status != HR_OK)
        return;
    *error = (hr_error){.status = HR_ERR_TEACHER};
    snprintf(error->message, sizeof error->message, "%s", message);
}

static void host_warn(void *self, const char *message)
{
    const hr_instance *instance = self;
    if (!instance->quiet)
        hr_log(instance->session->context, HR_LOG_WARNING, "%s", message);
}

static bool host_has_teacher(void *self, const char *plugin, const char *path)
{
    const hr_session *session = ((const hr_instance *)self)->session;
    const hr_teacher *teacher = (session->outer ? session->outer : session)->teacher;
    struct stat wanted, given;
    for (size_t i = 0; stat(path, &wanted) == 0 && i < teacher->members.count; i++) {
        const hr_member *member = &teacher->members.at[i];
        if (strcmp(member->plugin->name, plugin) == 0 && stat(member->argument, &given) == 0 &&
            given.st_dev == wanted.st_dev && given.st_ino == wanted.st_ino)
            return true;
    }
    return false;
}

static void keep_remark(hr_question *question, const char *text)
{
    size_t length = strnlen(text, LONGEST_REMARK);
    while (length && strchr(" \t\r\n", text[length - 1]))
        length--;
    if (!question->remark)
        question->remark = hr_strndup(question->pool, text, length);
    else if (strlen(question->remark) < LONGEST_REMARK)
        question->remark =
            hr_format(question->pool, "%s\n%.*s", question->remark, (int)length, text);
}

static void host_remark(void *self, size_t index, const char *text)
{
    hr_instance *instance = self;
    index += instance->first_question;
    if (index >= instance->question_count || !text ||
        !(instance->questions[index]->explain || hr_member_is_mined(instance->member)))
        return;
    hr_guard guard;
    if (HR_TRY(&guard, &instance->error))
        keep_remark(instance->questions[index], text);
    hr_guard_end(&guard);
}

static void host_fingerprint(void *self, const void *bytes, size_t length)
{
    hr_instance *instance = self;
    instance->fingerprint = hr_hash_mix(instance->fingerprint, hr_hash_bytes(bytes, length));
}

static bool host_cancelled(void *self)
{
    const hr_session *session = ((const hr_instance *)self)->session;
    return hr_session_over(session) || is_late(session);
}

static _Noreturn void give_up(hr_instance *instance, const char *action)
{
    if (instance->error.status != HR_OK)
        hr_raise_again(&instance->error);
    hr_session_check(instance->session);
    if (is_late(instance->session))
        raise_out_of_time(instance->session);
    hr_raise(HR_ERR_TEACHER, "the teacher '%s' could not %s, and did not say why",
             hr_member_describe(instance->member, instance->scratch), action);
}

static void close_instance(void *argument)
{
    hr_instance *instance = argument;
    instance->member->plugin->close(instance->state);
}

hr_instance *hr_instance_open(hr_pool *pool, const hr_session *session, const hr_member *member,
                              hr_instance_role role)
{
    hr_instance *instance = HR_NEW(pool, hr_instance);
    instance->session = session;
    instance->member = member;
    instance->quiet = role != HR_INSTANCE_FIRST || session->outer;
    instance->host = (hr_host){.version = HR_PLUGIN_VERSION,
                               .self = instance,
                               .serialize = host_serialize,
                               .error = host_error,
                               .warn = host_warn,
                               .remark = host_remark,
                               .fingerprint = host_fingerprint,
                               .cancelled = host_cancelled,
                               .has_teacher = host_has_teacher};
    instance->scratch = hr_pool_new(pool);
    hr_settings settings = {member->settings.at, member->settings.count, 0};
    if (role == HR_INSTANCE_EXPLAINING)
        HR_PUSH(pool, &settings, (hr_setting){"explain", "yes"});
    instance->state =
        member->plugin->open(&instance->host, member->argument, settings.at, settings.count);
    if (!instance->state)
        give_up(instance, "start");
    hr_pool_defer(pool, close_instance, instance);
    instance->quiet = false;
    return instance;
}

void hr_instance_judge(hr_instance *instance, hr_question *const *questions, size_t count)
{
    hr_pool_clear(instance->scratch);
    hr_query *queries = HR_ARRAY(instance->scratch, hr_query, count);
    for (size_t i = 0; i < count; i++) {
        queries[i] = (hr_query){questions[i]->document, HR_FAILED};
        questions[i]->remark = NULL;
    }
    instance->error.status = HR_OK;
    instance->questions = questions;
    instance->question_count = count;
    bool fine = hr_plugin_judge(instance->member->plugin, instance->state, queries, count,
                                &instance->first_question);
    instance->question_count = 0;
    if (!fine || instance->error.status == HR_ERR_MEMORY)
        give_up(instance, "go on");
    for (size_t i = 0; i < count; i++) {
        hr_verdict verdict = queries[i].verdict;
        questions[i]->verdict = verdict == HR_ACCEPT || verdict == HR_REJECT ? verdict : HR_FAILED;
        questions[i]->judge = instance->member;
    }
}

void hr_instance_hints(hr_instance *instance, const hr_hint_sink *sink)
{
    const hr_plugin *plugin = instance->member->plugin;
    instance->error.status = HR_OK;
    if (plugin->hints && !plugin->hints(instance->state, sink))
        give_up(instance, "give its hints");
}

const char *hr_instance_reference(hr_instance *instance, size_t *length)
{
    const hr_plugin *plugin = instance->member->plugin;
    const char *text = NULL;
    instance->error.status = HR_OK;
    if (plugin->version >= 2 && plugin->reference &&
        !plugin->reference(instance->state, &text, length))
        give_up(instance, "read its schema");
    return text;
}

struct word_sink {
    hr_instance *instance;
    hr_pool *pool;
    hr_strings *words;
};

static void keep_word(struct word_sink *sink, const char *word)
{
    HR_PUSH(sink->pool, sink->words, hr_strdup(sink->pool, word));
}

static void take_word(void *self, const char *word)
{
    struct word_sink *sink = self;
    hr_guard guard;
    if (HR_TRY(&guard, &sink->instance->error))
        keep_word(sink, word);
    hr_guard_end(&guard);
}

void hr_instance_watch(hr_instance *instance, hr_question *question)
{
    struct word_sink words = {instance, question->pool, &question->compared};
    hr_pool_clear(instance->scratch);
    instance->error.status = HR_OK;
    if (!instance->member->plugin->watch(instance->state, question->document, question->marker,
                                         &(hr_hint_sink){.self = &words, .word = take_word}) ||
        instance->error.status == HR_ERR_MEMORY)
        give_up(instance, "be watched");
}

void hr_instance_strings(hr_instance *instance, hr_pool *pool, hr_strings *words)
{
    const hr_plugin *plugin = instance->member->plugin;
    struct word_sink sink = {instance, pool, words};
    instance->error.status = HR_OK;
    if (plugin->version >= 2 && plugin->strings &&
        (!plugin->strings(instance->state, &(hr_hint_sink){.self = &sink, .word = take_word}) ||
         instance->error.status == HR_ERR_MEMORY))
        give_up(instance, "list its words");
}
