/* SPDX-License-Identifier: MIT */
#include "teacher_rig.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>

/* It logs each call, and judges each file by what the file holds. */
static const char moody[] = "#!/bin/sh\n"
                            "echo $# >>calls\n"
                            "status=0\n"
                            "for file; do\n"
                            "  { read -r _; read -r line; } <\"$file\"\n"
                            "  case $line in\n"
                            "  *crash*) touch \"$TMPDIR/litter\"; kill -SEGV $$ ;;\n"
                            "  *wrapped*) exit 139 ;;\n"
                            "  *hang*) sleep 60 & echo $! >>pids; wait ;;\n"
                            "  *daemon*) sleep 60 & echo $! >>pids ;;\n"
                            "  *flood*) exec yes ;;\n"
                            "  *chatty*) yes | head -c 3000000 ;;\n"
                            "  *warn*) echo \"$file: warning: use 'calm'\" >&2 ;;\n"
                            "  *bad*) echo \"$file:2: error: expected 'good'\"; status=1 ;;\n"
                            "  *missing*) exec ./no-such-checker ;;\n"
                            "  *barred*) exec ./pids ;;\n"
                            "  *three*) status=3 ;;\n"
                            "  *) echo \"$file is fine\" ;;\n"
                            "  esac\n"
                            "done\n"
                            "exit $status\n";

static const char server[] = "#!/bin/sh\n"
                             "echo start >>calls\n"
                             "echo 'warming up'\n"
                             "while IFS= read -r file; do\n"
                             "  { read -r _; read -r line; } <\"$file\"\n"
                             "  case $line in\n"
                             "  *crash*) kill -SEGV $$ ;;\n"
                             "  *hang*) sleep 60 & echo $! >>pids; wait ;;\n"
                             "  *flood*) exec yes ;;\n"
                             "  *last*) echo accept; exit ;;\n"
                             "  *odd*) echo 'failed out of luck' ;;\n"
                             "  *bad*) printf 'reject %s: not <good>\\r\\n' \"$file\" ;;\n"
                             "  *) echo noise >&2; echo 'accepting is near'; echo accept ;;\n"
                             "  esac\n"
                             "done </dev/stdin >/dev/stdout\n";

static rig *command_rig(hr_pool *pool, const char *line)
{
    rig *self = rig_new(pool);
    rig_write("moody", moody);
    rig_write("server", server);
    rig_write("pids", "");
    assert_int_equal(chmod("moody", 0700) | chmod("server", 0700) | mkdir("a tmp", 0700), 0);
    setenv("TMPDIR", "a tmp", 1);
    rig_add(self, "command", line);
    return self;
}

/* A process that was killed may take a moment to go, and stays a zombie if no one reaps it. */
static bool is_running(long pid)
{
    char line[96];
    snprintf(line, sizeof line, "ps -o stat= -p %ld | grep -qv Z", pid);
    return kill((pid_t)pid, 0) == 0 && system(line) == 0;
}

static void assert_nothing_is_left(rig *self)
{
    rig_close(self);
    assert_int_equal(rmdir("a tmp"), 0);
    assert_true(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
    char *at = hr_strdup(self->pool, rig_read(self, "pids"));
    for (long pid; (pid = strtol(at, &at, 10)) > 0;)
        for (unsigned tries = 0; is_running(pid); tries++)
            assert_true(tries < 200);
}

static size_t count_calls(const rig *self)
{
    size_t calls = 0;
    for (const char *at = rig_read(self, "calls"); (at = strchr(at, '\n')); at++)
        calls++;
    return calls;
}

static const char *explain(const rig *self, const char *xml)
{
    return hr_oracle_explain(self->oracle, self->pool, rig_parse(self, xml));
}

static void the_status_gives_the_verdict(hr_pool *pool)
{
    rig *self = command_rig(pool, "./moody {}");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<a/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<warn/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<bad/>"), HR_REJECT);
    assert_int_equal(rig_ask(self, "<three/>"), HR_REJECT);
    assert_string_equal(explain(self, "<bad/>"), "query.xml:2: error: expected 'good'");
    assert_string_equal(rig_mined(self), "good");
    assert_int_equal(rig_ask(self, "<missing/>"), HR_FAILED);
    assert_has(self->log, "status 127");
    assert_int_equal(rig_ask(self, "<barred/>"), HR_FAILED);
    assert_has(self->log, "status 126");
    rig_close(self);
    rig_set(self, "accept-status", "2-4,127,139");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<missing/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<a/>"), HR_REJECT);
    assert_int_equal(rig_ask(self, "<three/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<wrapped/>"), HR_ACCEPT);
    assert_nothing_is_left(self);
}

static void patterns_give_the_verdict(hr_pool *pool)
{
    rig *self = command_rig(pool, "./moody {}");
    rig_set(self, "reject-pattern", "warning:");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<a/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<warn/>"), HR_REJECT);
    assert_int_equal(rig_ask(self, "<bad/>"), HR_REJECT);
    assert_int_equal(rig_ask(self, "<chatty/>"), HR_FAILED);
    rig_reset(self);
    rig_add(self, "command", "./moody {}");
    rig_set(self, "accept-pattern", "is fine$");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<a/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<warn/>"), HR_REJECT);
}

static void the_document_goes_where_the_line_says(hr_pool *pool)
{
    rig *self =
        command_rig(pool, "sh -c 'ls -A \"$0\"; mkdir \"$0/made\"; touch \"$0/made/x\"; "
                          "echo \"$@\"; exit 1' {dir} --in={} \"a \\\"b\\\"\" c\\ d '' $HOME");
    rig_set(self, "file-name", "my query.conf");
    rig_open(self);
    for (int i = 0; i < 2; i++)
        assert_string_equal(explain(self, "<a/>"),
                            "my query.conf\n--in=my query.conf a \"b\" c d  $HOME");
    rig_reset(self);
    rig_add(self, "command", "sh -c 'cat; exit 1'");
    rig_set(self, "prolog", "<!DOCTYPE a>");
    rig_open(self);
    assert_string_equal(explain(self, "<a b='&lt;'/>"), "<!DOCTYPE a>\n<a b=\"&lt;\"/>");
    assert_nothing_is_left(self);
}

static void crashes_hangs_and_floods_are_failures(hr_pool *pool)
{
    rig *self = command_rig(pool, "./moody {}");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<a><b/><crash/><c/></a>"), HR_FAILED);
    assert_has(self->log, "(it crashed: Segmentation fault)\n  <a><crash/></a>");
    assert_int_equal(rig_ask(self, "<wrapped/>"), HR_FAILED);
    assert_int_equal(rig_ask(self, "<flood/>"), HR_FAILED);
    assert_has(self->log, "printed more than 64 MB");
    assert_int_equal(rig_ask(self, "<chatty/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<daemon/>"), HR_ACCEPT);
    rig_close(self);
    rig_set(self, "timeout", "0.2");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<hang/>"), HR_FAILED);
    assert_has(self->log, "timed out after 0.2 s");
    assert_nothing_is_left(self);
}

static void the_end_of_a_run_stops_a_hanging_program(hr_pool *pool)
{
    rig *self = command_rig(pool, "./moody {}");
    hr_teacher_set_max_time(self->teacher, 0.2);
    rig_open(self);
    assert_raises(self, HR_ERR_BUDGET, "time limit", rig_ask(self, "<hang/>"));
    assert_nothing_is_left(self);
}

/* Returns how many calls it took. Every third document is bad, and `odd_one` is number 20. */
static size_t ask_batch(rig *self, const char *odd_one, hr_verdict odd_verdict)
{
    const hr_node *documents[32];
    hr_verdict verdicts[32];
    for (size_t i = 0; i < 32; i++) {
        const char *name = i == 20 ? odd_one : i % 3 ? "a" : "bad";
        documents[i] = rig_parse(self, hr_format(self->pool, "<%s n='%zu'/>", name, i));
    }
    rig_write("calls", "");
    hr_oracle_ask(rig_open(self), documents, 32, verdicts);
    for (size_t i = 0; i < 32; i++)
        assert_int_equal(verdicts[i], i == 20 ? odd_verdict : i % 3 ? HR_ACCEPT : HR_REJECT);
    assert_string_equal(rig_mined(self), "good");
    rig_close(self);
    return count_calls(self);
}

static void many_files_go_in_one_call(hr_pool *pool)
{
    rig *self = command_rig(pool, "./moody {}");
    rig_set(self, "batch", "32");
    ask_batch(self, "three", HR_REJECT);
    assert_has(self->log, "--reject-pattern");
    rig_set(self, "reject-pattern", ": error:");
    assert_int_equal(ask_batch(self, "warn", HR_ACCEPT), 4);
    ask_batch(self, "three", HR_REJECT);
    ask_batch(self, "crash", HR_FAILED);
    assert_has(self->log, "\n  <crash/>");
    rig_reset(self);
    rig_add(self, "command", "./moody {dir}/query.xml");
    rig_set(self, "batch", "32");
    rig_set(self, "accept-pattern", "is fine");
    assert_int_equal(ask_batch(self, "a", HR_ACCEPT), 4);
    assert_nothing_is_left(self);
}

static void a_program_can_be_kept_alive(hr_pool *pool)
{
    rig *self = command_rig(pool, "./server");
    rig_set(self, "keep-alive", "");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<a/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<bad/>"), HR_REJECT);
    assert_string_equal(explain(self, "<bad/>"), "query.xml: not <good>");
    assert_int_equal(rig_ask(self, "<odd/>"), HR_FAILED);
    assert_has(self->log, "(out of luck)");
    assert_int_equal(count_calls(self), 1);
    assert_int_equal(rig_ask(self, "<last/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<b/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<crash/>"), HR_FAILED);
    assert_int_equal(rig_ask(self, "<c/>"), HR_ACCEPT);
    rig_close(self);
    rig_set(self, "timeout", "0.2");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<hang/>"), HR_FAILED);
    assert_int_equal(rig_ask(self, "<flood/>"), HR_FAILED);
    rig_reset(self);
    rig_add(self, "command", "sh -c 'echo usage >&2; exit 2'");
    rig_set(self, "keep-alive", "");
    rig_open(self);
    assert_raises(self, HR_ERR_TEACHER, "status 2 before it gave any answer",
                  rig_ask(self, "<a/>"));
    assert_has(self->error.message, "usage");
    assert_nothing_is_left(self);
}

static void a_bad_command_is_refused_with_advice(hr_pool *pool)
{
    static const char *const cases[][4] = {
        {"", NULL, NULL, "names no program"},
        {"true 'x", NULL, NULL, "a quote is not closed"},
        {"cat {} | wc", NULL, NULL, "'|' needs a shell"},
        {"cat {} 2>&1", NULL, NULL, "'2>&1' needs a shell"},
        {"no-such-program {}", NULL, NULL, "cannot run 'no-such-program': it is not on PATH"},
        {"moody {}", NULL, NULL, "put ./ before it"},
        {"./pids {}", NULL, NULL, "chmod +x"},
        {"LANG=C true", NULL, NULL, "env"},
        {"true", "file-name", "../x", "without a folder"},
        {"true", "accept-status", "0,256", "from 0 to 255"},
        {"true", "accept-status", "0,", "from 0 to 255"},
        {"true", "reject-pattern", "a(", "missing closing parenthesis at offset 2"},
        {"true", "batch", "5", "needs {}"},
        {"true {}", "batch", "0", "from 1 to 1000"},
        {"true {}", "keep-alive", "", "takes no {}"},
    };
    rig *self = command_rig(pool, "true");
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        rig_reset(self);
        rig_add(self, "command", cases[i][0]);
        if (cases[i][1])
            rig_set(self, cases[i][1], cases[i][2]);
        assert_raises(self, HR_ERR_TEACHER, cases[i][3], rig_open(self));
    }
    rig_reset(self);
    rig_write("moody", "#!/no/such/interpreter\n");
    rig_add(self, "command", "./moody");
    rig_open(self);
    assert_raises(self, HR_ERR_TEACHER, "check the interpreter", rig_ask(self, "<a/>"));
    assert_nothing_is_left(self);
    assert_raises(self, HR_ERR_TEACHER, "set TMPDIR", rig_open(self));
}

static uint64_t judged_with_cache(rig *self)
{
    rig_open(self);
    assert_int_equal(rig_ask(self, "<a/>"), HR_ACCEPT);
    uint64_t judged = hr_oracle_count(self->oracle).judged;
    rig_close(self);
    return judged;
}

static void the_cache_notices_a_changed_program_or_file(hr_pool *pool)
{
    rig *self = command_rig(pool, "./tool --rules='my rules' ./log");
    rig_write("tool", "#!/bin/sh\necho called >>\"$2\"\n");
    rig_write("my rules", "one");
    rig_write("log", "");
    assert_int_equal(chmod("tool", 0700), 0);
    hr_teacher_set_cache(self->context, self->teacher, "cache");
    assert_true(judged_with_cache(self));
    assert_false(judged_with_cache(self));
    rig_write("my rules", "two");
    assert_true(judged_with_cache(self));
    assert_has(self->log, "have changed");
    rig_write("my rules", "one");
    assert_false(judged_with_cache(self));
    rig_write("tool", "#!/bin/sh\n");
    assert_true(judged_with_cache(self));
    rig_set(self, "timeout", "20");
    assert_false(judged_with_cache(self));
    rig_set(self, "accept-status", "0,1");
    assert_true(judged_with_cache(self));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(the_status_gives_the_verdict),
        POOL_TEST(patterns_give_the_verdict),
        POOL_TEST(the_document_goes_where_the_line_says),
        POOL_TEST(crashes_hangs_and_floods_are_failures),
        POOL_TEST(the_end_of_a_run_stops_a_hanging_program),
        POOL_TEST(many_files_go_in_one_call),
        POOL_TEST(a_program_can_be_kept_alive),
        POOL_TEST(a_bad_command_is_refused_with_advice),
        POOL_TEST(the_cache_notices_a_changed_program_or_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
