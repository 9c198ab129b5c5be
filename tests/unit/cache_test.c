/* SPDX-License-Identifier: MIT */
#include "toy_teacher.h"

#include <sys/resource.h>
#include <sys/wait.h>

static rig *cached_rig(hr_pool *pool, const hr_plugin *plugin)
{
    rig *self = toy_rig(pool, plugin);
    assert_int_equal(hr_teacher_set_cache(self->context, self->teacher, "cache"), HR_OK);
    return self;
}

static void ask_one_of_each(const rig *self)
{
    assert_int_equal(rig_ask(self, "<a xmlns='urn:a' b='c'>d<!--e--></a>"), HR_ACCEPT);
    assert_string_equal(rig_mined(self), "");
    assert_int_equal(rig_ask(self, "<wrong/>"), HR_REJECT);
    assert_string_equal(rig_mined(self), "proper right");
    assert_string_equal(hr_oracle_explain(self->oracle, self->pool, rig_parse(self, "<wrong/>")),
                        "found 'wrong',\nexpected 'right' or 'proper'");
    assert_int_equal(rig_ask(self, "<boom/>"), HR_FAILED);
    toy_ask_numbers(self, 4);
    hr_oracle_counts counts = hr_oracle_count(self->oracle);
    assert_int_equal(counts.asked, 7);
    assert_int_equal(counts.accepted, 3);
    assert_int_equal(counts.failed, 1);
}

static void a_second_run_asks_nothing_and_hears_the_same(hr_pool *pool)
{
    rig *self = cached_rig(pool, &slow_toy);
    for (int run = 0; run < 2; run++) {
        toy_judged = 0;
        rig_open(self);
        ask_one_of_each(self);
    }
    assert_int_equal(toy_judged, 0);
    rig_close(self);
    rig_set(self, "timeout", "30");
    rig_open(self);
    ask_one_of_each(self);
    assert_int_equal(hr_oracle_count(self->oracle).judged, 2); /* the failure, twice */
}

static void a_file_of_version_1_still_answers(hr_pool *pool)
{
    rig *self = cached_rig(pool, &slow_toy);
    const char *sources = getenv("top_srcdir");
    assert_non_null(sources);
    rig_write("cache", rig_read(self, hr_format(pool, "%s/tests/data/version-1.cache", sources)));
    rig_open(self);
    ask_one_of_each(self);
    assert_int_equal(toy_judged, 0);
}

static void reruns_under_a_budget_go_further(hr_pool *pool)
{
    rig *self = cached_rig(pool, &fast_toy);
    hr_teacher_set_max_queries(self->teacher, 2000);
    for (uint64_t run = 1; run <= 3; run++) {
        rig_open(self);
        assert_raises(self, HR_ERR_BUDGET, "2000", toy_ask_numbers(self, 7000));
        assert_in_range(hr_oracle_count(self->oracle).asked, 1950 * run, 2000 * run);
    }
    rig_open(self);
    toy_ask_numbers(self, 7000);
    assert_in_range(toy_judged, 7000, 7100);
}

static void a_file_cut_anywhere_is_mended(hr_pool *pool)
{
    rig *self = cached_rig(pool, &fast_toy);
    rig_open(self);
    toy_ask_numbers(self, 2);
    rig_close(self);
    const char *whole = rig_read(self, "cache");
    for (size_t length = 0; length < strlen(whole); length++) {
        assert_int_equal(unlink("cache"), 0);
        hr_file_write("cache", whole, length);
        for (int run = 0; run < 2; run++) {
            toy_judged = 0;
            rig_open(self);
            toy_ask_numbers(self, 2);
            assert_null(strstr(self->log, "damaged"));
        }
        assert_int_equal(toy_judged, 0);
        rig_close(self);
    }
}

static void a_damaged_line_gives_no_answer(hr_pool *pool)
{
    rig *self = cached_rig(pool, &fast_toy);
    rig_open(self);
    toy_ask_numbers(self, 10);
    rig_close(self);
    char *text = hr_strdup(pool, rig_read(self, "cache"));
    strstr(text, "\nA ")[1] = 'R';
    rig_write("cache", text);
    toy_judged = 0;
    rig_open(self);
    toy_ask_numbers(self, 10);
    assert_int_equal(toy_judged, 1);
    assert_has(self->log, "cache: skipped 1 damaged line");
}

static void answers_outlive_a_kill(hr_pool *pool)
{
    rig *self = cached_rig(pool, &slow_toy);
    pid_t child = fork();
    if (child == 0) {
        rig_open(self);
        toy_ask_numbers(self, 100);
        raise(SIGKILL);
    }
    assert_int_equal(waitpid(child, NULL, 0), child);
    rig_open(self);
    toy_ask_numbers(self, 100);
    assert_int_equal(toy_judged, 0);
}

static void a_full_disk_ends_the_writing_but_not_the_run(hr_pool *pool)
{
    rig *self = cached_rig(pool, &slow_toy);
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max}), 0);
    rig_open(self);
    toy_ask_numbers(self, 100);
    rig_close(self);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_has(self->log, "cache: cannot write to the cache");
    assert_null(strstr(strchr(self->log, '\n'), "cannot write"));
    rig_open(self);
    assert_string_equal(self->log, "cache: resuming from 34 cached answers\n");
    toy_ask_numbers(self, 100);
}

static void a_second_writer_is_refused(hr_pool *pool)
{
    rig *self = cached_rig(pool, &fast_toy);
    rig_open(self);
    assert_raises(self, HR_ERR_IO, "cache: the cache is in use",
                  hr_oracle_open(hr_pool_new(NULL), self->context, self->teacher));
}

static void other_files_are_left_alone(hr_pool *pool)
{
    rig *self = cached_rig(pool, &fast_toy);
    rig_write("cache", "<precious/>");
    assert_raises(self, HR_ERR_SYNTAX, "not a Hedgerow cache", rig_open(self));
    assert_string_equal(rig_read(self, "cache"), "<precious/>");
    rig_write("cache", "hedgerow cache 12\nnew");
    assert_raises(self, HR_ERR_VERSION, "version 12", rig_open(self));
    assert_string_equal(rig_read(self, "cache"), "hedgerow cache 12\nnew");
    hr_teacher_set_cache(self->context, self->teacher, ".");
    assert_raises(self, HR_ERR_IO, "regular file", rig_open(self));
}

static void a_changed_include_is_a_changed_teacher(hr_pool *pool)
{
    rig *self = rig_new(pool);
    rig_write("main.dtd", "<!ENTITY % part SYSTEM 'part.mod'>%part;");
    rig_write("part.mod", "<!ELEMENT a EMPTY>");
    rig_add(self, "dtd", "main.dtd");
    hr_teacher_set_cache(self->context, self->teacher, "cache");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<a>text</a>"), HR_REJECT);
    rig_write("part.mod", "<!ELEMENT a ANY>");
    rig_open(self);
    assert_has(self->log, "have changed");
    assert_int_equal(rig_ask(self, "<a>text</a>"), HR_ACCEPT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(a_second_run_asks_nothing_and_hears_the_same),
        POOL_TEST(a_file_of_version_1_still_answers),
        POOL_TEST(reruns_under_a_budget_go_further),
        POOL_TEST(a_file_cut_anywhere_is_mended),
        POOL_TEST(a_damaged_line_gives_no_answer),
        POOL_TEST(answers_outlive_a_kill),
        POOL_TEST(a_full_disk_ends_the_writing_but_not_the_run),
        POOL_TEST(a_second_writer_is_refused),
        POOL_TEST(other_files_are_left_alone),
        POOL_TEST(a_changed_include_is_a_changed_teacher),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
