/* SPDX-License-Identifier: MIT */
#include "infer/verdicts/findings.h"

#include <string.h>

enum {
    CAVEATS_SHOWN = 10,
    CAVEATS_SHOWN_IF_INCOMPLETE = 3,
    RULES_SHOWN = 8,
    LONGEST_SHOWN = 600 /* bytes of a document */
};

static bool accepts_nonsense(const hr_job *job, size_t member)
{
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node *nonsense = hr_element(pool, hr_name_new(pool, "", HR_UNKNOWN_NAME), NULL, 0);
    bool accepted = hr_oracle_accepts(hr_oracle_alone(pool, job->oracle, member), nonsense);
    hr_pool_free(pool);
    return accepted;
}

static void warn_of_members(const hr_job *job)
{
    for (size_t i = 0; i < hr_oracle_member_count(job->oracle); i++) {
        const char *name = hr_oracle_idle_member(job->oracle, job->pool, i);
        if (name && accepts_nonsense(job, i))
            hr_log(job->context, HR_LOG_WARNING,
                   "the teacher '%s' accepted every document, even nonsense, so it adds nothing to "
                   "the model; if a program only warns, give --reject-pattern",
                   name);
    }
}

void hr_warn_of_lenient_teachers(const hr_job *job)
{
    hr_oracle_counts counts = hr_oracle_count(job->oracle);
    if (job->model->origin.claim != HR_CLAIM_TESTED)
        return;
    /* A reference is tested against its own validator, and those rejections are not counted. */
    if (counts.accepted == counts.asked && job->model->origin.reference == HR_REFERENCE_NONE) {
        hr_log(job->context, HR_LOG_WARNING,
               "the teacher accepted every document, even nonsense, so the model accepts "
               "everything too; if a program only warns, give --reject-pattern");
        return;
    }
    /* The model is finished, so a budget that ends now costs only the warning. */
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        warn_of_members(job);
    if (hr_guard_end(&guard) == HR_ERR_MEMORY)
        hr_raise_again(&error);
}

static void add_document(hr_text *out, const char *verdict, const char *xml)
{
    size_t length = xml ? strnlen(xml, LONGEST_SHOWN) : 0;
    while (length && (xml[length] & 0xc0) == 0x80)
        length--;
    if (xml)
        hr_text_printf(out, "\n  it %s %.*s%s", verdict, (int)length, xml,
                       xml[length] ? " ..." : "");
}

static void log_caveats(const hr_job *job, hr_pool *pool)
{
    const hr_caveats *caveats = &job->model->caveats;
    size_t most = job->model->origin.claim == HR_CLAIM_INCOMPLETE ? CAVEATS_SHOWN_IF_INCOMPLETE
                                                                  : CAVEATS_SHOWN;
    for (size_t i = 0; i < caveats->count && i < most; i++) {
        const hr_caveat *caveat = &caveats->at[i];
        hr_text text = {.pool = pool};
        hr_text_printf(&text, "at %s %s", caveat->place,
                       caveat->what
                           ? caveat->what
                           : "the teacher enforces something that the model does not express");
        add_document(&text, "accepts", caveat->accepted);
        add_document(&text, "rejects", caveat->rejected);
        hr_log(job->context, HR_LOG_WARNING, "%s", text.bytes);
    }
    if (caveats->count > most)
        hr_log(job->context, HR_LOG_WARNING,
               "the model has %zu more caveats; 'hedgerow explain MODEL' lists them",
               caveats->count - most);
}

static void log_weak_rules(const hr_job *job, hr_pool *pool)
{
    const hr_model *model = job->model;
    hr_strings names = {0};
    size_t count = 0;
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        const char *name = rule->names.name ? rule->names.name->local : "*";
        if (rule->support != HR_SUPPORT_WEAK && rule->support != HR_SUPPORT_NONE)
            continue;
        count++;
        if (names.count <= RULES_SHOWN && !hr_strings_contain(&names, name))
            HR_PUSH(pool, &names, name);
    }
    hr_text list = {.pool = pool};
    HR_EACH (i, &names)
        hr_text_printf(&list, "%s%s", i ? ", " : "", i < RULES_SHOWN ? names.at[i] : "...");
    if (count)
        hr_log(job->context, HR_LOG_WARNING,
               "%zu of %zu rules %s weakly tested: %s; see 'hedgerow explain MODEL PATH'", count,
               model->rules.count, count == 1 ? "is" : "are", list.bytes);
}

void hr_log_findings(const hr_job *job)
{
    hr_pool *pool = hr_pool_new(NULL);
    log_caveats(job, pool);
    log_weak_rules(job, pool);
    hr_pool_free(pool);
}
