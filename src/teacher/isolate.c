/* SPDX-License-Identifier: MIT */
#define _GNU_SOURCE /* closefrom */
#include "teacher/isolate.h"

#include "teacher/thread.h"
#include "teacher/wire.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CHANNEL = 3, /* the child's end of the socket */
    OPENING_SECONDS = 60,
    TICK_MILLISECONDS = 20
};

/* An answer is a letter, which is '0' plus the verdict or this, and then the teacher's words. */
static const char gave_up = '!';

struct hr_isolate {
    const hr_session *session;
    const hr_member *member;
    pthread_mutex_t *opening;
    double timeout;
    hr_pool *scratch;
    pid_t child; /* or 0 */
    int socket;
};

/* The child keeps its own time, so that it ends even if its parent was killed. */
static void set_alarm(double seconds)
{
    struct itimerval timer = {.it_value.tv_sec = (time_t)seconds};
    timer.it_value.tv_usec = (suseconds_t)((seconds - (double)timer.it_value.tv_sec) * 1e6);
    setitimer(ITIMER_REAL, &timer, NULL);
}

static void answer_questions(const hr_isolate *isolate)
{
    hr_pool *pool = hr_pool_new(NULL), *scratch = hr_pool_new(NULL);
    set_alarm(OPENING_SECONDS);
    hr_instance *instance =
        hr_instance_open(pool, isolate->session, isolate->member, HR_INSTANCE_EXPLAINING);
    instance->quiet = true; /* another thread may have held the log's lock at the fork */
    set_alarm(0);
    for (const char *request; (request = hr_wire_receive(scratch, CHANNEL));) {
        hr_question question = {hr_wire_decode(scratch, request), scratch, .explain = true};
        set_alarm(isolate->timeout);
        hr_instance_judge(instance, &(hr_question *){&question}, 1);
        set_alarm(0);
        const char *answer = hr_format(scratch, "%d%s", (int)question.verdict,
                                       question.remark ? question.remark : "");
        hr_wire_send(CHANNEL, answer, strlen(answer));
        hr_pool_clear(scratch);
    }
    set_alarm(isolate->timeout); /* for closing */
}

static void leave_parent(int socket)
{
    setpgid(0, 0);
    dup2(socket, CHANNEL);
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
    closefrom(CHANNEL + 1);
#else
    for (long descriptor = sysconf(_SC_OPEN_MAX); descriptor > CHANNEL; descriptor--)
        close((int)descriptor);
#endif
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    static const int defaults[] = {SIGALRM, SIGINT, SIGTERM, SIGHUP,
                                   SIGSEGV, SIGBUS, SIGILL,  SIGFPE};
    for (size_t i = 0; i < HR_COUNT(defaults); i++)
        signal(defaults[i], SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
}

static _Noreturn void be_child(const hr_isolate *isolate, int socket)
{
    leave_parent(socket);
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        answer_questions(isolate);
    if (hr_guard_end(&guard) != HR_OK) {
        char answer[1 + sizeof error.message] = {gave_up};
        memcpy(answer + 1, error.message, sizeof error.message);
        hr_wire_send(CHANNEL, answer, strlen(answer));
    }
    _exit(0);
}

static void start_child(hr_isolate *isolate)
{
    hr_pool *held = hr_hold(isolate->opening);
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        hr_raise_errno(isolate->member->plugin->name, "start a process");
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        be_child(isolate, ends[1]);
    }
    close(ends[1]);
    if (child < 0) {
        close(ends[0]);
        hr_raise_errno(isolate->member->plugin->name, "start a process");
    }
    isolate->child = child;
    isolate->socket = ends[0];
    hr_pool_free(held);
}

/* Returns its status. */
static int reap_child(hr_isolate *isolate)
{
    int status = 0;
    close(isolate->socket);
    while (waitpid(isolate->child, &status, 0) < 0 && errno == EINTR)
        continue;
    isolate->child = 0;
    return status;
}

static void end_child(void *argument)
{
    hr_isolate *isolate = argument;
    if (!isolate->child)
        return;
    /* An idle child closes its plugin and ends when the socket does. */
    if (hr_session_over(isolate->session))
        kill(isolate->child, SIGKILL);
    reap_child(isolate);
}

hr_isolate *hr_isolate_new(hr_pool *pool, const hr_session *session, const hr_member *member,
                           pthread_mutex_t *opening)
{
    const char *setting = hr_member_setting(member, "timeout");
    double timeout = strtod(setting, NULL);
    if (!(timeout > 0 && timeout <= 1e9))
        hr_raise(HR_ERR_USAGE, "the timeout must be a number of seconds above 0, not '%s'",
                 setting);
    hr_isolate *isolate = HR_NEW(pool, hr_isolate);
    *isolate = (hr_isolate){session, member, opening, timeout, hr_pool_new(pool), 0, -1};
    hr_pool_defer(pool, end_child, isolate);
    return isolate;
}

static const char *explain_death(hr_isolate *isolate, hr_pool *pool)
{
    int status = reap_child(isolate);
    if (!WIFSIGNALED(status))
        return hr_format(pool, "it ended with status %d", WEXITSTATUS(status));
    return WTERMSIG(status) == SIGALRM
               ? hr_format(pool, "it timed out after %g s", isolate->timeout)
               : hr_format(pool, "it crashed: %s", strsignal(WTERMSIG(status)));
}

static void ask_child(hr_isolate *isolate, hr_question *question)
{
    if (!isolate->child)
        start_child(isolate);
    hr_pool_clear(isolate->scratch);
    hr_text request = {.pool = isolate->scratch};
    hr_wire_encode(&request, question->document);
    hr_wire_send(isolate->socket, request.bytes, request.length);
    while (poll(&(struct pollfd){isolate->socket, POLLIN, 0}, 1, TICK_MILLISECONDS) <= 0)
        hr_session_check(isolate->session);
    const char *answer = hr_wire_receive(question->pool, isolate->socket);
    if (answer && *answer == gave_up) {
        hr_session_check(isolate->session);
        hr_raise(HR_ERR_TEACHER, "%s", answer + 1);
    }
    question->judge = isolate->member;
    question->verdict = answer ? (hr_verdict)(*answer - '0') : HR_FAILED;
    question->remark = !answer     ? explain_death(isolate, question->pool)
                       : answer[1] ? answer + 1
                                   : NULL;
}

void hr_isolate_judge(hr_isolate *isolate, hr_question *const *questions, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ask_child(isolate, questions[i]);
}
