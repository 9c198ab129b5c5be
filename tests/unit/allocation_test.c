/* SPDX-License-Identifier: MIT */
/* Fails the library's allocations one at a time: each job must then report that memory ran out, or
 * manage without. A sanitizer build also shows that nothing leaks. The linker wraps only the
 * library's own calls, not those of libxml2 or of a plugin. */
#include <hedgerow/hedgerow.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

/* Long jobs are failed at each of their first allocations, and then at ever wider steps. */
enum {
    EVERY_ONE_UP_TO = 250,
    STEP_DIVISOR = 12
};

static atomic_long countdown;
static hr_model *model;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *old, size_t size);

static bool fails_now(void)
{
    return atomic_fetch_sub(&countdown, 1) == 1;
}

void *__wrap_malloc(size_t size)
{
    return fails_now() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails_now() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size)
{
    return fails_now() ? NULL : __real_realloc(old, size);
}

static const char *source(const char *path)
{
    static char full[4096];
    const char *top = getenv("top_srcdir");
    snprintf(full, sizeof full, "%s/%s", top ? top : ".", path);
    return full;
}

static void fail_each(hr_status (*job)(hr_context *context, const char *detail), const char *detail)
{
    hr_context *context = hr_context_new();
    size_t reported = 0;
    for (long n = 1;; n += n < EVERY_ONE_UP_TO ? 1 : n / STEP_DIVISOR) {
        atomic_store(&countdown, n);
        hr_status status = job(context, detail);
        bool failed = atomic_exchange(&countdown, 0) <= 0;
        if (status != HR_OK && (status != HR_ERR_MEMORY || !failed))
            fail_msg("%s, allocation %ld: %s", detail, n, hr_error_message(context));
        reported += status == HR_ERR_MEMORY;
        if (!failed)
            break;
    }
    assert_true(reported > 0);
    hr_context_free(context);
}

static hr_status learn_model(hr_context *context, const char *dtd, hr_model **learned)
{
    hr_teacher *teacher = NULL;
    hr_learning *learning = NULL;
    hr_status status = hr_teacher_new(context, &teacher);
    if (status == HR_OK) {
        hr_teacher_set_jobs(teacher, 1);
        status = hr_teacher_add(context, teacher, "dtd", source(dtd));
    }
    if (status == HR_OK)
        status = hr_learning_new(context, &learning);
    if (status == HR_OK)
        status = hr_learn(context, learning, teacher, learned);
    hr_learning_free(learning);
    hr_teacher_free(teacher);
    return status;
}

static hr_status learn(hr_context *context, const char *dtd)
{
    hr_model *learned = NULL;
    hr_status status = learn_model(context, dtd, &learned);
    assert_int_equal(learned != NULL, status == HR_OK);
    hr_model_free(learned);
    return status;
}

static hr_status load(hr_context *context, const char *path)
{
    hr_model *loaded = NULL;
    hr_status status = hr_model_load(context, source(path), &loaded);
    assert_int_equal(loaded != NULL, status == HR_OK);
    hr_model_free(loaded);
    return status;
}

static hr_status check(hr_context *context, const char *path)
{
    hr_checker *checker = NULL;
    const hr_report *report = NULL;
    hr_status status = hr_checker_new(context, model, NULL, &checker);
    if (status == HR_OK)
        status = hr_check_file(context, checker, source(path), &report);
    if (status == HR_OK)
        assert_int_not_equal(report->finding, HR_VALID);
    hr_checker_free(checker);
    return status;
}

static hr_status export(hr_context *context, const char *format)
{
    return hr_model_export(context, model, format, "/dev/null", NULL);
}

static hr_status compare(hr_context *context, const char *format)
{
    char old[4096];
    snprintf(old, sizeof old, "%s", source("tests/models/version-1-track.hrm"));
    hr_changelog_options options = HR_CHANGELOG_OPTIONS_INIT;
    options.paths[HR_DIFF_A] = old;
    options.paths[HR_DIFF_B] = source("examples/autotools/order.dtd");
    hr_changelog *changelog;
    hr_status status = hr_changelog_new(context, &options, &changelog);
    if (status == HR_OK)
        status = hr_changelog_make(context, changelog);
    if (status == HR_OK) {
        assert_int_equal(hr_changelog_verdict(changelog), HR_DIFF_BEYOND);
        assert_int_equal(hr_changelog_entry_at(changelog, 0)->impact, HR_IMPACT_BREAKING);
        status = hr_changelog_save(context, changelog, format, "/dev/null");
    }
    hr_changelog_free(changelog);
    return status;
}

static void loading(void **state)
{
    (void)state;
    fail_each(load, "tests/models/version-1.hrm");
}

static void checking(void **state)
{
    (void)state;
    fail_each(check, "corpora/manual/invalid/dangling-reference.xml");
    fail_each(check, "corpora/manual/invalid/untitled.xml");
}

static void exporting(void **state)
{
    (void)state;
    static const char *const formats[] = {"rng", "rnc", "c"};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        fail_each(export, formats[i]);
}

static void learning(void **state)
{
    (void)state;
    fail_each(learn, "examples/autotools/order.dtd");
}

static void comparing(void **state)
{
    (void)state;
    fail_each(compare, "json");
}

static int set_up(void **state)
{
    (void)state;
    hr_context *context = hr_context_new();
    hr_status status = learn_model(context, "schemas/manual.dtd", &model);
    hr_context_free(context);
    return status != HR_OK;
}

static int tear_down(void **state)
{
    (void)state;
    hr_model_free(model);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(loading), cmocka_unit_test(checking),
                                       cmocka_unit_test(exporting), cmocka_unit_test(learning),
                                       cmocka_unit_test(comparing)};
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
