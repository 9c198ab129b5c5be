/* SPDX-License-Identifier: MIT */
#include "teacher/failure.h"

#include "base/file.h"
#include "xml/shrink.h"
#include "xml/write.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_REPORTS = 20,
    MOST_PROBES = 400,
    SHRINKING_SECONDS = 60,
    SHOWN_BYTES = 600
};

/* The first line of the remark. */
static const char *cause_of(hr_pool *pool, const hr_question *question)
{
    const char *remark = question->remark;
    return remark && *remark ? hr_strndup(pool, remark, strcspn(remark, "\n")) : "no reason given";
}

/* Whether dropping nodes from `large` can give `small`, values aside. */
static bool embeds(const hr_node *small, const hr_node *large)
{
    if (small->kind != large->kind || !hr_name_equal(small->name, large->name))
        return false;
    for (size_t i = 0; i < small->attributes; i++)
        if (!hr_node_attribute(large, small->items[i]->name))
            return false;
    size_t found = small->attributes;
    for (size_t i = large->attributes; i < large->count && found < small->count; i++)
        found += embeds(small->items[found], large->items[i]);
    return found == small->count;
}

bool hr_failure_is_old(hr_oracle *oracle, const hr_question *question)
{
    const char *cause = cause_of(question->pool, question);
    HR_EACH (i, &oracle->failures.reported) {
        const hr_failure *old = &oracle->failures.reported.at[i];
        if (old->judge == question->judge && (!question->remark || !strcmp(old->cause, cause)) &&
            embeds(old->document, question->document))
            return true;
    }
    if (oracle->failures.reported.count < MOST_REPORTS)
        return false;
    if (!oracle->failures.limit_reported)
        hr_log(oracle->session.context, HR_LOG_WARNING,
               "further documents that get no answer are only counted");
    oracle->failures.limit_reported = true;
    return true;
}

static const char *write_document(hr_pool *pool, const char *folder, const hr_node *document)
{
    const char *path = hr_format(pool, "%s/%016" PRIx64 ".xml", folder, document->hash);
    const char *text = hr_format(pool, "%s\n", hr_xml_string(pool, document));
    hr_file_make_folder(folder);
    hr_file_write(path, text, strlen(text));
    return hr_format(pool, "; saved as %s", path);
}

/* Returns how it went, as the end of a sentence. The run is worth more than this file. */
static const char *save_document(hr_pool *pool, const char *folder, const hr_node *document)
{
    const char *volatile outcome = "";
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        outcome = folder ? write_document(pool, folder, document) : "";
    return hr_guard_end(&guard) ? hr_format(pool, "; not saved (%s)", error.message) : outcome;
}

static void save_and_warn(hr_oracle *oracle, hr_pool *pool, const hr_question *question,
                          const char *what)
{
    const char *folder = oracle->session.teacher->failure_folder;
    const char *text = hr_xml_string(pool, question->document);
    hr_log(oracle->session.context, HR_LOG_WARNING, "the teacher '%s' %s (%s)%s\n  %.*s%s",
           hr_member_describe(question->judge, pool), what, cause_of(pool, question),
           save_document(pool, folder, question->document), SHOWN_BYTES, text,
           strlen(text) > SHOWN_BYTES ? "..." : "");
}

struct probing {
    hr_oracle *oracle;
    hr_pool *pool;
    hr_question last; /* that failed */
    hr_map answered;
    unsigned probes;
    double deadline;
};

static bool may_probe(const struct probing *probing)
{
    const hr_oracle *oracle = probing->oracle;
    /* Where a query budget ends must not depend on the clock. */
    bool in_time = oracle->session.teacher->max_queries || hr_now() < probing->deadline;
    return in_time && probing->probes < MOST_PROBES && hr_oracle_allowance(oracle) > 0 &&
           !hr_session_over(&oracle->session);
}

static bool still_fails(void *user, const hr_node *document)
{
    struct probing *probing = user;
    if (!may_probe(probing) || !hr_map_add(probing->pool, &probing->answered, document->hash))
        return false;
    probing->probes++;
    hr_question question = hr_oracle_consult_one(probing->oracle, probing->pool, document);
    if (question.verdict != HR_FAILED || question.judge != probing->last.judge)
        return false;
    probing->last = question;
    probing->last.document = hr_node_copy(probing->pool, document);
    return true;
}

static hr_status try_shrinking(struct probing *probing, hr_error *error)
{
    hr_guard guard;
    if (HR_TRY(&guard, error))
        hr_shrink(probing->pool, probing->last.document, still_fails, probing);
    return hr_guard_end(&guard);
}

void hr_failure_report(hr_oracle *oracle, const hr_question *question)
{
    hr_pool *scratch = hr_pool_new(NULL), *kept = oracle->failures.pool;
    struct probing probing = {oracle, scratch, *question, {0}, 0, hr_now() + SHRINKING_SECONDS};
    hr_error error;
    hr_status status = try_shrinking(&probing, &error);
    save_and_warn(oracle, scratch, &probing.last, "gave no answer");
    hr_failure failure = {hr_node_copy(kept, probing.last.document), question->judge,
                          cause_of(kept, question)};
    HR_PUSH(kept, &oracle->failures.reported, failure);
    hr_pool_free(scratch);
    if (status != HR_OK)
        hr_raise_again(&error);
}

void hr_failure_report_hiccup(hr_oracle *oracle, const hr_question *question)
{
    if (!oracle->failures.hiccup_reported)
        save_and_warn(oracle, question->pool, question, "gave no answer until it was asked again");
    oracle->failures.hiccup_reported = true;
}
