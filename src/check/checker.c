/* SPDX-License-Identifier: MIT */
#include "check/checker.h"

#include "base/context.h"
#include "base/host.h"
#include "check/wording.h"
#include "model/outline/labels.h"

#include <string.h>
#include <unistd.h>

static hr_checker *make_checker(const hr_model *model, const hr_check_options *options)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_checker *checker = HR_NEW(pool, hr_checker);
    *checker = (hr_checker){{pool, model, HR_CHECK_OPTIONS_INIT, NULL},
                            HR_ARRAY(pool, bool, model->rules.count)};
    if (options)
        memcpy(&checker->keeper.options, options,
               options->size < sizeof *options ? options->size : sizeof *options);
    const char *dtd = checker->keeper.options.entities_dtd;
    if (dtd && access(dtd, R_OK) != 0)
        hr_raise_errno(dtd, "open");
    checker->keeper.options.entities_dtd = dtd ? hr_strdup(pool, dtd) : NULL;
    const char *root = checker->keeper.options.root;
    checker->keeper.options.root = root ? hr_strdup(pool, root) : NULL;
    if (root)
        hr_fragment_start(hr_pool_new(NULL), model, root);
    hr_pool_move(pool, NULL);
    return checker;
}

hr_status hr_checker_new(hr_context *context, const hr_model *model,
                         const hr_check_options *options, hr_checker **checker)
{
    *checker = NULL;
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        *checker = make_checker(model, options);
    return hr_guard_end(&guard);
}

void hr_checker_free(hr_checker *checker)
{
    if (checker)
        hr_pool_free(checker->keeper.pool);
}

static hr_status check_guarded(hr_context *context, hr_checker *checker, const char *path,
                               const char *bytes, size_t length, const hr_report **report)
{
    *report = NULL;
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        *report = hr_keeper_validate(&checker->keeper, path, bytes, length);
    return hr_guard_end(&guard);
}

hr_status hr_check_file(hr_context *context, hr_checker *checker, const char *path,
                        const hr_report **report)
{
    return check_guarded(context, checker, path, NULL, 0, report);
}

hr_status hr_check_bytes(hr_context *context, hr_checker *checker, const char *label,
                         const void *bytes, size_t length, const hr_report **report)
{
    return check_guarded(context, checker, label, length ? bytes : "", length, report);
}

static void tell_coverage(const hr_checker *checker, hr_rule_use_fn *receive, void *user)
{
    hr_pool *pool = hr_pool_new(NULL);
    const hr_model *model = checker->keeper.model;
    const hr_validator *own = checker->keeper.validator;
    const char **labels = hr_label_rules(&(hr_labels){.pool = pool}, model);
    HR_EACH (i, &model->rules) {
        const hr_name *name = model->rules.at[i].names.name;
        HR_FOR_HOST(receive(user, labels[i], name ? name->local : "*",
                            checker->used[i] || (own && own->used[i])));
    }
}

hr_status hr_checker_coverage(hr_context *context, const hr_checker *checker,
                              hr_rule_use_fn *receive, void *user)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        tell_coverage(checker, receive, user);
    return hr_guard_end(&guard);
}

static void tell_assertions(const hr_model *model, hr_assertion_fn *receive, void *user)
{
    static const char *const captures[] = {[HR_CAPTURE_UNKNOWN] = "unknown",
                                           [HR_CAPTURE_WHOLE] = "whole",
                                           [HR_CAPTURE_PARTLY] = "partly",
                                           [HR_CAPTURE_NONE] = "none",
                                           [HR_CAPTURE_BEYOND] = "beyond"};
    hr_pool *pool = hr_pool_new(NULL);
    HR_EACH (i, &model->assertions) {
        const hr_assertion *assertion = &model->assertions.at[i];
        const char *id = assertion->about.label, *reason = assertion->reason;
        hr_assertion_report report = {
            hr_one_line(pool, id ? id : ""), hr_one_line(pool, hr_say_assertion(pool, assertion)),
            captures[assertion->capture], hr_one_line(pool, reason ? reason : ""),
            assertion->capture == HR_CAPTURE_WHOLE};
        HR_FOR_HOST(receive(user, &report));
    }
}

hr_status hr_checker_assertions(hr_context *context, const hr_checker *checker,
                                hr_assertion_fn *receive, void *user)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        tell_assertions(checker->keeper.model, receive, user);
    return hr_guard_end(&guard);
}
