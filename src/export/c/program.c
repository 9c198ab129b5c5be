/* SPDX-License-Identifier: MIT */
/* The validator's interface, and its program. */
#include "check/validator.h"
#include "export/c/interface.h"
#include "export/c/packed.h"

struct hedgerow_validator {
    hr_keeper keeper;
};

static hedgerow_validator *make_public_validator(const char *entities_dtd)
{
    hr_pool *pool = hr_pool_new(NULL);
    hedgerow_validator *validator = HR_NEW(pool, hedgerow_validator);
    validator->keeper =
        (hr_keeper){pool, hr_unpack_model(pool, hr_packed_model()), HR_CHECK_OPTIONS_INIT, NULL};
    validator->keeper.options.entities_dtd = entities_dtd ? hr_strdup(pool, entities_dtd) : NULL;
    hr_pool_move(pool, NULL);
    return validator;
}

hedgerow_validator *hedgerow_validator_new(const char *entities_dtd)
{
    hedgerow_validator *volatile validator = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        validator = make_public_validator(entities_dtd);
    hr_guard_end(&guard);
    return validator;
}

void hedgerow_validator_free(hedgerow_validator *validator)
{
    if (validator)
        hr_pool_free(validator->keeper.pool);
}

void hedgerow_validator_follow(hedgerow_validator *validator, int files)
{
    hr_keeper *keeper = &validator->keeper;
    keeper->options.xinclude = files & hedgerow_XINCLUDE;
    keeper->options.load_external = files & hedgerow_LOAD_EXTERNAL;
    hr_pool_free(keeper->validator ? keeper->validator->pool : NULL);
    keeper->validator = NULL;
}

/* NULL when out of memory. */
static const hr_report *report_on(hr_keeper *keeper, const char *path, const char *bytes,
                                  size_t length)
{
    const hr_report *volatile report = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        report = hr_keeper_validate(keeper, path, bytes, length);
    hr_guard_end(&guard);
    return report;
}

static int validate_and_tell(hedgerow_validator *given, const char *path, const char *bytes,
                             size_t length, hedgerow_error_fn *on_error, void *user)
{
    hedgerow_validator *validator = given ? given : hedgerow_validator_new(NULL);
    const hr_report *report = validator ? report_on(&validator->keeper, path, bytes, length) : NULL;
    if (!report && on_error)
        on_error(user, path, 0, 0, "out of memory");
    for (size_t i = 0; report && on_error && i < report->count; i++)
        on_error(user, report->faults[i]->path, report->faults[i]->line, report->faults[i]->column,
                 report->faults[i]->message);
    int result = report ? (int)report->finding : hedgerow_TROUBLE;
    if (!given)
        hedgerow_validator_free(validator);
    return result;
}

int hedgerow_validate_file(hedgerow_validator *validator, const char *path,
                           hedgerow_error_fn *on_error, void *user)
{
    return validate_and_tell(validator, path, NULL, 0, on_error, user);
}

int hedgerow_validate_memory(hedgerow_validator *validator, const char *label, const void *bytes,
                             size_t length, hedgerow_error_fn *on_error, void *user)
{
    return validate_and_tell(validator, label, length ? bytes : "", length, on_error, user);
}

#ifdef HEDGEROW_MAIN
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static void print_error_line(void *user, const char *path, unsigned long line, unsigned long column,
                             const char *message)
{
    (void)user;
    if (line)
        printf("%s:%lu:%lu: error: %s\n", path, line, column, message);
    else
        fprintf(stderr, "%s: error: %s\n", path, message);
}

int main(int argc, char **argv)
{
    const char *entities_dtd = NULL;
    int first = 1, files = 0;
    for (; first < argc; first++) {
        if (strcmp(argv[first], "--entities") == 0 && first + 1 < argc)
            entities_dtd = argv[++first];
        else if (strcmp(argv[first], "--xinclude") == 0)
            files |= hedgerow_XINCLUDE;
        else if (strcmp(argv[first], "--load-external") == 0)
            files |= hedgerow_LOAD_EXTERNAL;
        else
            break;
    }
    bool option = first < argc && strncmp(argv[first], "--", 2) == 0;
    bool asked = option && strcmp(argv[first], "--help") == 0;
    if (option && argv[first][2] == '\0') {
        option = false;
        first++;
    }
    if (option || first >= argc) {
        fprintf(asked ? stdout : stderr,
                "Usage: %s [--entities DTD] [--load-external] [--xinclude] FILE...\n"
                "Validates XML files, or standard input for -.\n"
                "Exit status: 0 all are valid, 1 some are invalid, 2 some could not be checked.\n",
                argc ? argv[0] : "validator");
        return asked ? hedgerow_VALID : hedgerow_TROUBLE;
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    hedgerow_validator *validator = hedgerow_validator_new(entities_dtd);
    if (!validator) {
        fprintf(stderr, "%s: out of memory\n", argv[0]);
        return hedgerow_TROUBLE;
    }
    hedgerow_validator_follow(validator, files);
    int status = hedgerow_VALID;
    for (int i = first; i < argc; i++) {
        int result = hedgerow_validate_file(validator, argv[i], print_error_line, NULL);
        status = result > status ? result : status;
        if (fflush(stdout) != 0 || ferror(stdout)) {
            fprintf(stderr, "%s: cannot write to standard output: %s\n", argv[0], strerror(errno));
            status = hedgerow_TROUBLE;
            break;
        }
    }
    hedgerow_validator_free(validator);
    return status;
}
#endif
