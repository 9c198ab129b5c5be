/* SPDX-License-Identifier: MIT */
#include "toy_teacher.h"

#include "teacher/thread.h"

static const unsigned job_counts[] = {1, 2, 7};

/* Neighbouring tasks ask mostly the same questions, so that many are in flight twice. */
static void ask_overlapping(void *oracle, size_t task)
{
    hr_pool *pool = hr_pool_new(NULL);
    for (size_t number = 10 * task; number < 10 * task + 100; number++)
        if (hr_oracle_accepts(oracle, toy_number(pool, number)) != (number % 2 == 0))
            hr_raise(HR_ERR_INEXACT, "a wrong verdict on %zu", number);
}

static void counts_are_the_same_for_any_jobs(hr_pool *pool)
{
    rig *self = toy_rig(pool, &slow_toy);
    uint64_t judged = 0;
    for (size_t i = 0; i < 2 * HR_COUNT(job_counts); i++) {
        if (i == HR_COUNT(job_counts))
            rig_set(self, "batch", "8");
        hr_teacher_set_jobs(self->teacher, job_counts[i % HR_COUNT(job_counts)]);
        toy_judged = 0;
        hr_oracle *oracle = rig_open(self);
        hr_oracle_run(oracle, 200, ask_overlapping, oracle);
        toy_ask_numbers(self, 5000);
        hr_oracle_counts counts = hr_oracle_count(oracle);
        assert_int_equal(counts.asked, 5000);
        assert_int_equal(counts.accepted, 2500);
        assert_int_equal(counts.judged, toy_judged);
        assert_in_range(counts.judged, 5050, 5250);
        assert_int_equal(counts.judged, i ? judged : counts.judged);
        judged = counts.judged;
    }
}

static void a_batch_may_repeat_a_document(hr_pool *pool)
{
    rig *self = toy_rig(pool, &fast_toy);
    const hr_node *documents[] = {toy_number(pool, 1), toy_number(pool, 2), toy_number(pool, 1)};
    hr_verdict verdicts[] = {HR_FAILED, HR_FAILED, HR_FAILED};
    hr_oracle_ask(rig_open(self), documents, 3, verdicts);
    assert_memory_equal(verdicts, ((hr_verdict[]){HR_REJECT, HR_ACCEPT, HR_REJECT}),
                        sizeof verdicts);
    assert_int_equal(hr_oracle_count(self->oracle).asked, 2);
}

static void *ask_from_outside(void *oracle)
{
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        hr_oracle_run(oracle, 20, ask_overlapping, oracle);
    return hr_guard_end(&guard) == HR_OK ? oracle : NULL;
}

static void run_within_task(void *oracle, size_t task)
{
    hr_oracle_run(oracle, task, ask_overlapping, oracle);
}

static void any_thread_may_ask_and_runs_may_nest(hr_pool *pool)
{
    hr_oracle *oracle = rig_open(toy_rig(pool, &fast_toy));
    pthread_t thread;
    void *result;
    assert_true(hr_thread_start(&thread, ask_from_outside, oracle));
    hr_oracle_run(oracle, 11, run_within_task, oracle);
    pthread_join(thread, &result);
    assert_non_null(result);
    assert_int_equal(hr_oracle_count(oracle).asked, 290);
}

static void a_query_budget_ends_at_the_same_question(hr_pool *pool)
{
    rig *self = toy_rig(pool, &slow_toy);
    hr_teacher_set_max_queries(self->teacher, 500);
    uint64_t asked = 0;
    for (size_t i = 0; i < 2 * HR_COUNT(job_counts); i++) {
        hr_teacher_set_jobs(self->teacher, job_counts[i / 2]);
        toy_judged = 0;
        hr_oracle *oracle = rig_open(self);
        if (i % 2)
            assert_raises(self, HR_ERR_BUDGET, "500 queries", toy_ask_numbers(self, 1000));
        else
            assert_raises(self, HR_ERR_BUDGET, "500 queries",
                          hr_oracle_run(oracle, 100, ask_overlapping, oracle));
        assert_int_equal(toy_judged, 500);
        asked = i ? asked : hr_oracle_count(oracle).asked;
        assert_int_equal(hr_oracle_count(oracle).asked, asked);
        toy_ask_numbers(self, asked);
        assert_raises(self, HR_ERR_BUDGET, "500 queries", hr_oracle_charge(oracle, 1, 0, 0));
    }
}

static void ask_for_ever(void *oracle, size_t task)
{
    for (;;)
        ask_overlapping(oracle, task);
}

static void time_and_the_user_end_a_run(hr_pool *pool)
{
    rig *self = toy_rig(pool, &fast_toy);
    hr_teacher_set_max_time(self->teacher, 0.02);
    hr_oracle *oracle = rig_open(self);
    assert_raises(self, HR_ERR_BUDGET, "0.02 s", hr_oracle_run(oracle, 9, ask_for_ever, oracle));
    rig_close(self);
    hr_teacher_set_max_time(self->teacher, 0);
    rig_open(self);
    assert_int_equal(rig_ask(self, "<a/>"), HR_ACCEPT);
    hr_teacher_stop(self->teacher);
    assert_raises(self, HR_ERR_BUDGET, "interrupted", rig_ask(self, "<a/>"));
}

/* The first task to fail is the slowest to. */
static void fail_from_third(void *oracle, size_t task)
{
    for (size_t i = 0; i < (task == 3 ? 40 : 1); i++)
        ask_overlapping(oracle, task + i);
    if (task >= 3)
        hr_raise(HR_ERR_LIMIT, "task %zu.", task);
}

static void the_first_task_s_error_is_reported(hr_pool *pool)
{
    rig *self = toy_rig(pool, &fast_toy);
    for (size_t i = 0; i < HR_COUNT(job_counts); i++) {
        hr_teacher_set_jobs(self->teacher, job_counts[i]);
        hr_oracle *oracle = rig_open(self);
        assert_raises(self, HR_ERR_LIMIT, "task 3.",
                      hr_oracle_run(oracle, 60, fail_from_third, oracle));
        assert_int_equal(hr_oracle_count(oracle).asked, 690);
    }
}

static void ask_to_quit(void *self, size_t task)
{
    hr_pool *pool = hr_pool_new(NULL);
    (void)task;
    hr_oracle_accepts(((rig *)self)->oracle, hr_element(pool, hr_name_new(pool, "", "quit"), 0, 0));
}

static void a_teacher_that_quits_leaves_no_one_waiting(hr_pool *pool)
{
    rig *self = toy_rig(pool, &fast_toy);
    hr_teacher_set_jobs(self->teacher, 7);
    assert_raises(self, HR_ERR_TEACHER, "the toy has quit",
                  hr_oracle_run(rig_open(self), 50, ask_to_quit, self));
}

static void a_contradiction_is_an_error_unless_there_are_votes(hr_pool *pool)
{
    rig *self = toy_rig(pool, &slow_toy);
    rig_open(self);
    assert_raises(self, HR_ERR_TEACHER, "--votes", rig_ask(self, "<a><flip/></a>"));
    assert_has(self->error.message, "<a><flip/></a>");
    rig_close(self);
    hr_teacher_set_votes(self->teacher, 3);
    rig_open(self);
    for (size_t i = 0; i < 9; i++)
        assert_int_equal(rig_ask(self, hr_format(pool, "<flip>%zu</flip>", i)), HR_ACCEPT);
    assert_has(self->log, "contradicts itself");
    assert_null(strstr(strstr(self->log, "</flip>"), "contradicts"));
}

static void a_failure_is_shrunk_saved_and_reported_once(hr_pool *pool)
{
    rig *self = toy_rig(pool, &fast_toy);
    hr_teacher_set_failure_folder(self->context, self->teacher, "failures");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<a x='1'><b/><c y='2'>t<boom/><d/></c><e/></a>"), HR_FAILED);
    assert_string_equal(rig_saved(self, "failures", "<a><c><boom/></c></a>"),
                        "<a><c><boom/></c></a>\n");
    assert_has(self->log, "the teacher 'toy' gave no answer (it blew up); saved as failures/");
    self->log[0] = '\0';
    toy_judged = 0;
    assert_int_equal(rig_ask(self, "<a><c z='3'><f/><boom/></c></a>"), HR_FAILED);
    assert_string_equal(self->log, "");
    assert_int_equal(toy_judged, 1);
    assert_int_equal(rig_ask(self, "<a><stumble/></a>"), HR_ACCEPT);
    assert_has(self->log, "until it was asked again");
    assert_int_equal(hr_oracle_count(self->oracle).failed, 2);
    assert_int_equal(hr_oracle_count(self->oracle).asked, 3);
}

static void a_failure_that_cannot_be_saved_is_still_shown(hr_pool *pool)
{
    rig *self = toy_rig(pool, &slow_toy);
    rig_write("taken", "");
    hr_teacher_set_failure_folder(self->context, self->teacher, "taken");
    rig_open(self);
    for (size_t i = 0; i < 9; i++)
        assert_int_equal(rig_ask(self, hr_format(pool, "<boom>%zu</boom>", i)), HR_FAILED);
    assert_has(self->log, "not saved (taken: cannot make the folder");
    assert_has(self->log, "<boom/>");
    assert_raises(self, HR_ERR_TEACHER, "no answer on any", rig_ask(self, "<boom/>"));
}

static void with_a_timeout_a_plugin_may_hang_or_crash(hr_pool *pool)
{
    rig *self = toy_rig(pool, &fast_toy);
    hr_teacher_set_jobs(self->teacher, 1);
    rig_set(self, "timeout", "0.25");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<hang/>"), HR_FAILED);
    assert_has(self->log, "timed out after 0.25 s");
    assert_int_equal(rig_ask(self, "<a x='1'><!--c--><?p d?><segfault/>t</a>"), HR_FAILED);
    assert_has(self->log, "it crashed");
    assert_has(self->log, "<a><segfault/></a>");
    toy_ask_numbers(self, 100);
    assert_has(hr_oracle_explain(self->oracle, pool, rig_parse(self, "<wrong/>")), "'right'");
    assert_int_equal(toy_judged, 0);
    assert_raises(self, HR_ERR_TEACHER, "the toy has quit", rig_ask(self, "<quit/>"));
}

static void the_cheapest_teacher_goes_first(hr_pool *pool)
{
    rig *self = toy_rig(pool, &slow_toy);
    rig_write("only a.dtd", "<!ELEMENT a ANY><!ELEMENT wrong EMPTY>");
    rig_add(self, "dtd", "./only a.dtd");
    hr_oracle *oracle = rig_open(self);
    assert_false(hr_oracle_is_fast(oracle));
    assert_int_equal(rig_ask(self, "<b/>"), HR_REJECT);
    assert_has(hr_oracle_explain(oracle, pool, rig_parse(self, "<b/>")), "element b");
    assert_int_equal(toy_judged, 0);
    assert_int_equal(rig_ask(self, "<a><wrong/></a>"), HR_REJECT);
    assert_int_equal(rig_ask(self, "<a/>"), HR_ACCEPT);
    assert_string_equal(rig_mined(self), "proper right");
    hr_strings lines = {0};
    hr_oracle_describe(oracle, pool, &lines);
    assert_string_equal(rig_join(self, &lines), "toy dtd only a.dtd");
    assert_int_equal(hr_oracle_hints(oracle, pool).elements.count, 2);

    rig_close(self);
    hr_teacher_set_hints(self->teacher, false);
    hr_teacher_add_word(self->context, self->teacher, "mine");
    hr_hints hints = hr_oracle_hints(rig_open(self), pool);
    assert_int_equal(hints.elements.count + hints.documents.count + hints.full, 0);
    assert_string_equal(rig_join(self, &hints.words), "mine");
    assert_int_equal(rig_ask(self, "<a><wrong/></a>"), HR_REJECT);
    assert_string_equal(rig_mined(self), "");
}

static void unusable_plugins_are_refused(hr_pool *pool)
{
    rig *self = rig_new(pool);
    hr_plugin newer = fast_toy, partial = fast_toy;
    newer.version++;
    partial.judge = NULL;
    assert_int_equal(hr_teacher_add_plugin(self->context, self->teacher, &newer, 0),
                     HR_ERR_VERSION);
    assert_int_equal(hr_teacher_add_plugin(self->context, self->teacher, &partial, 0),
                     HR_ERR_TEACHER);
    assert_int_equal(hr_teacher_add(self->context, self->teacher, "absent", 0), HR_ERR_TEACHER);
    assert_has(hr_error_message(self->context), "HEDGEROW_PLUGIN_PATH");
    rig_write("text.so", "no code");
    assert_int_equal(hr_teacher_add(self->context, self->teacher, "text.so", 0), HR_ERR_TEACHER);
    assert_has(hr_error_message(self->context), "./text.so");
    assert_raises(self, HR_ERR_USAGE, "no teacher", rig_open(self));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(counts_are_the_same_for_any_jobs),
        POOL_TEST(a_batch_may_repeat_a_document),
        POOL_TEST(any_thread_may_ask_and_runs_may_nest),
        POOL_TEST(a_query_budget_ends_at_the_same_question),
        POOL_TEST(time_and_the_user_end_a_run),
        POOL_TEST(the_first_task_s_error_is_reported),
        POOL_TEST(a_teacher_that_quits_leaves_no_one_waiting),
        POOL_TEST(a_contradiction_is_an_error_unless_there_are_votes),
        POOL_TEST(a_failure_is_shrunk_saved_and_reported_once),
        POOL_TEST(a_failure_that_cannot_be_saved_is_still_shown),
        POOL_TEST(with_a_timeout_a_plugin_may_hang_or_crash),
        POOL_TEST(the_cheapest_teacher_goes_first),
        POOL_TEST(unusable_plugins_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
