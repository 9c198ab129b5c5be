/* SPDX-License-Identifier: MIT */
/* The fork server and the watching of comparisons, on tests/programs/forking.c. */
#include "teacher_rig.h"

#include "teacher/vocabulary.h"

#include <errno.h>
#include <sys/wait.h>

enum {
    QUESTIONS = 60
};

/* Without CFLAGS, as a user's program is built: a sanitizer lets nothing be preloaded. */
static rig *forking_rig(hr_pool *pool)
{
    rig *self = rig_new(pool);
    assert_int_equal(
        system(
            "${CC:-cc} -pthread -fno-builtin -o forking \"$top_srcdir/tests/programs/forking.c\""),
        0);
    return self;
}

static void use(rig *self, const char *line)
{
    rig_reset(self);
    hr_teacher_set_jobs(self->teacher, 1);
    rig_add(self, "command", line);
    rig_write("starts", "");
}

static void ask_many(rig *self, int count)
{
    for (int i = 0; i < count; i++) {
        const char *xml = hr_format(self->pool, "<%s n='%0*d'/>", i % 3 ? "yes" : "no", i % 7, i);
        assert_int_equal(rig_ask(self, xml), i % 3 ? HR_ACCEPT : HR_REJECT);
    }
}

/* Whether the program was started less often than it was asked. */
static bool is_forked(rig *self)
{
    rig_open(self);
    ask_many(self, QUESTIONS);
    assert_string_equal(self->log, "");
    return strlen(rig_read(self, "starts")) < hr_oracle_count(self->oracle).judged / 2;
}

static void a_program_is_forked_where_that_changes_nothing(hr_pool *pool)
{
    static const struct {
        const char *line;
        bool forked;
    } cases[] = {
        {"./forking plain {}", true},         {"./forking plain", true},
        {"env A=b ./forking plain {}", true}, {"./forking threads {}", false},
        {"./forking writing {}", false},      {"./forking raw {}", false},
        {"./forking shared {}", false},       {"sh -c './forking plain \"$0\"' {}", false}};
    rig *self = forking_rig(pool);
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        use(self, cases[i].line);
        if (is_forked(self) != cases[i].forked)
            fail_msg("%s", cases[i].line);
    }
    use(self, "./forking plain {}");
    rig_set(self, "no-preload", "");
    assert_false(is_forked(self));
}

static void copies_complain_crash_and_hang_as_plain_runs_do(hr_pool *pool)
{
    rig *self = forking_rig(pool);
    use(self, "./forking plain {}");
    rig_set(self, "timeout", "0.4");
    assert_true(is_forked(self));
    assert_string_equal(hr_oracle_complaints(self->oracle, pool, rig_parse(self, "<never/>")),
                        "starting\nno never");
    assert_int_equal(rig_ask(self, "<crash/>"), HR_FAILED);
    assert_has(self->log, "Segmentation fault");
    assert_int_equal(rig_ask(self, "<crash2/>"), HR_FAILED);
    assert_int_equal(rig_ask(self, "<hang/>"), HR_FAILED);
    assert_has(self->log, "timed out after 0.4 s");
    rig_write("starts", "");
    ask_many(self, 2 * QUESTIONS);
    assert_in_range(strlen(rig_read(self, "starts")), 1, 3);
    rig_close(self);
    assert_true(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
}

static void copies_that_go_wrong_later_are_reported(hr_pool *pool)
{
    rig *self = forking_rig(pool);
    use(self, "./forking tiring {}");
    hr_teacher_set_votes(self->teacher, 3);
    rig_open(self);
    for (int i = 0; i < 100; i++)
        rig_ask(self, hr_format(pool, "<%s m='%d'/>", i % 2 ? "yes" : "no", i));
    assert_has(self->log, "earlier verdicts may be wrong");
    ask_many(self, 6);
}

static const char *compared(rig *self)
{
    hr_strings words =
        hr_oracle_compared(self->oracle, self->pool, rig_parse(self, "<zq7/>"), "zq7");
    return rig_join(self, &words);
}

static void comparisons_are_watched_once(hr_pool *pool)
{
    rig *self = forking_rig(pool);
    for (uint64_t run = 0; run < 2; run++) {
        use(self, "./forking threads {}");
        hr_teacher_set_cache(self->context, self->teacher, "cache");
        rig_open(self);
        assert_string_equal(compared(self), "Sure x- x-zq7 yes");
        assert_string_equal(compared(self), "Sure x- x-zq7 yes");
        assert_int_equal(hr_oracle_count(self->oracle).judged, 1 - run);
    }
    rig_close(self);
    rig_set(self, "no-preload", "");
    rig_open(self);
    assert_string_equal(compared(self), "");

    use(self, "./forking plain {}");
    hr_teacher_set_hints(self->teacher, false);
    rig_open(self);
    assert_string_equal(compared(self), "");
    assert_int_equal(hr_oracle_strings(self->oracle, pool).count, 0);

    /* The library follows an exec, and stays out of other processes. */
    use(self, "sh -c 'exec ./forking plain \"$0\"' {}");
    rig_open(self);
    assert_has(compared(self), "Sure");
    use(self, "sh -c './forking plain \"$0\"; exit' {}");
    rig_open(self);
    assert_string_equal(compared(self), "");
}

static void words_come_from_programs_scripts_and_their_files(hr_pool *pool)
{
    rig *self = forking_rig(pool);
    rig_write("script",
              hr_format(pool, "case $1 in ruby|jade) %s/forking ;; esac\n", self->folder));
    use(self, "sh script {}");
    rig_open(self);
    hr_strings words = hr_oracle_strings(self->oracle, pool);
    assert_has(rig_join(self, &words), "case in ruby jade esac");
    assert_true(hr_strings_contain(&words, "Sure"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(a_program_is_forked_where_that_changes_nothing),
        POOL_TEST(copies_complain_crash_and_hang_as_plain_runs_do),
        POOL_TEST(copies_that_go_wrong_later_are_reported),
        POOL_TEST(comparisons_are_watched_once),
        POOL_TEST(words_come_from_programs_scripts_and_their_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
