/* SPDX-License-Identifier: MIT */
/* One open instance of one teacher, with the host that serves it. One thread uses it at a time. */
#ifndef HR_TEACHER_INSTANCE_H
#define HR_TEACHER_INSTANCE_H

#include "base/context.h"
#include "teacher/setup.h"

/* What all the instances of a run have in common. */
typedef struct hr_session {
    hr_context *context;
    const hr_teacher *teacher;
    double deadline;                /* by hr_now, or 0 */
    atomic_bool out_of_time;        /* saves a look at the clock, once the teachers have started */
    const struct hr_session *outer; /* the run that this one is a part of, or NULL */
} hr_session;

/* Whether time has run out or the user has stopped the run. */
static inline bool hr_session_over(const hr_session *session)
{
    session = session->outer ? session->outer : session;
    return session->out_of_time || session->teacher->stopped;
}

/* Raises HR_ERR_BUDGET if so. */
void hr_session_check(const hr_session *session);

typedef struct hr_question {
    const hr_node *document;
    hr_pool *pool; /* for the remark */
    bool explain;  /* keep the remark even of a teacher whose words are not mined */
    /* Unless NULL, no verdict is wanted, but the words that this one is compared with. */
    const char *marker;
    hr_strings compared;
    hr_verdict verdict;
    const hr_member *judge; /* the teacher that did not accept it */
    const char *remark;     /* what that teacher said, or NULL */
} hr_question;

typedef struct hr_instance {
    const hr_session *session;
    const hr_member *member;
    void *state; /* the plugin's own */
    hr_host host;
    bool quiet;           /* an earlier instance has given the warnings of open() */
    uint64_t fingerprint; /* 0 if the plugin gave none */
    hr_pool *scratch;
    hr_question *const *questions;
    size_t question_count, first_question; /* the first is that of the plugin's queries[0] */
    hr_error error;
} hr_instance;

typedef enum hr_instance_role {
    HR_INSTANCE_FIRST, /* only its warnings on opening are shown */
    HR_INSTANCE_FURTHER,
    HR_INSTANCE_EXPLAINING /* it has the setting "explain", without which a plugin may be silent */
} hr_instance_role;

/* Freeing the pool closes it. */
hr_instance *hr_instance_open(hr_pool *pool, const hr_session *session, const hr_member *member,
                              hr_instance_role role);
void hr_instance_judge(hr_instance *instance, hr_question *const *questions, size_t count);
/* Appends to question->compared. The member must be one that can be watched. */
void hr_instance_watch(hr_instance *instance, hr_question *question);
/* Appends the words in the validator's files, if the plugin can list them. */
void hr_instance_strings(hr_instance *instance, hr_pool *pool, hr_strings *words);
void hr_instance_hints(hr_instance *instance, const hr_hint_sink *sink);
/* The text of the plugin's reference, valid until the instance is next used; NULL for none. */
const char *hr_instance_reference(hr_instance *instance, size_t *length);

/* Whether the teacher's complaints are searched for words. A fast one that gives hints has said
 * what it knows already, and listening would cost more than its verdicts. */
bool hr_member_is_mined(const hr_member *member);
bool hr_member_can_be_watched(const hr_member *member);

#endif
