/* SPDX-License-Identifier: MIT */
#include "cli/teacher_options.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define MOST_DOCUMENTS 1000000000

struct printer {
    hr_context *context; /* for the checker, since the audit is using the other */
    hr_checker *checker;
};

static const char *model_complaint(const struct printer *printer, const char *xml)
{
    const hr_report *report;
    hr_status status =
        hr_check_bytes(printer->context, printer->checker, "", xml, strlen(xml), &report);
    return status == HR_OK && report->count ? report->faults[0]->message : "";
}

static void print_disagreement(void *user, const hr_disagreement *found)
{
    const char *why = found->teacher_accepts ? model_complaint(user, found->xml) : found->remark;
    printf("%s: %s%s%s\n  %s\n", found->source ? found->source : "a fresh document",
           found->teacher_accepts ? "the teacher accepts, but the model rejects"
                                  : "the model accepts, but the teacher rejects",
           *why ? ": " : "", why, found->xml);
    if (found->path)
        printf("  saved as %s\n", found->path);
}

static int conclude(hr_context *context, hr_status status, const uint64_t *figures)
{
    if (status != HR_OK && status != HR_ERR_BUDGET)
        return cli_failure(context);
    if (status == HR_ERR_BUDGET)
        cli_log(NULL, HR_LOG_WARNING, hr_error_message(context));
    printf("%" PRIu64 " corpus files and %" PRIu64 " fresh documents: ", figures[HR_AUDIT_FILES],
           figures[HR_AUDIT_FRESH]);
    if (figures[HR_AUDIT_DISAGREEING])
        printf("the model and the teacher disagree on %" PRIu64 " (%" PRIu64 " shown)",
               figures[HR_AUDIT_DISAGREEING], figures[HR_AUDIT_REPORTED]);
    else
        fputs("no disagreement", stdout);
    if (figures[HR_AUDIT_UNANSWERED])
        printf("; the teacher gave no verdict on %" PRIu64 " more", figures[HR_AUDIT_UNANSWERED]);
    putchar('\n');
    if (figures[HR_AUDIT_UNREADABLE])
        return cli_error("%" PRIu64 " of the files could not be read",
                         figures[HR_AUDIT_UNREADABLE]);
    if (status == HR_OK && !figures[HR_AUDIT_FILES] && !figures[HR_AUDIT_FRESH])
        return cli_error("no document got a verdict, so nothing was tested");
    return figures[HR_AUDIT_DISAGREEING] ? CLI_FINDING : status == HR_OK ? CLI_OK : CLI_BUDGET;
}

static int audit(hr_context *context, const hr_teacher *teacher, const char *path,
                 const hr_audit_options *how)
{
    uint64_t figures[HR_AUDIT_UNANSWERED + 1] = {0};
    struct printer printer = {hr_context_new(), NULL};
    if (!printer.context)
        return cli_error("out of memory");
    hr_model *model;
    hr_status status = hr_model_load_any(context, path, &model);
    if (status == HR_OK)
        status = hr_checker_new(context, model, NULL, &printer.checker);
    if (status == HR_OK)
        status = hr_audit(context, model, teacher, how, print_disagreement, &printer, figures,
                          sizeof figures / sizeof *figures);
    hr_checker_free(printer.checker);
    hr_context_free(printer.context);
    hr_model_free(model);
    return conclude(context, status, figures);
}

static bool take_option(hr_audit_options *how, int option)
{
    uint64_t count;
    if (option == 'w')
        how->folder = optarg;
    else if (option == 'e')
        how->entities_dtd = optarg;
    else if (option == 'x')
        how->load_external = true;
    else if (option == 'n' && cli_number(&cli_audit, "--count", optarg, 0, MOST_DOCUMENTS, &count))
        how->count = (size_t)count;
    else
        return option == 's' && cli_number(&cli_audit, "--seed", optarg, 0, UINT64_MAX, &how->seed);
    return true;
}

static int parse_and_audit(hr_context *context, cli_teachers *teachers, int argc, char **argv)
{
    static const struct option options[] = {CLI_TEACHER_OPTIONS,
                                            {"witnesses", required_argument, NULL, 'w'},
                                            {"count", required_argument, NULL, 'n'},
                                            {"seed", required_argument, NULL, 's'},
                                            {"entities", required_argument, NULL, 'e'},
                                            {"load-external", no_argument, NULL, 'x'},
                                            {0}};
    hr_audit_options how = HR_AUDIT_OPTIONS_INIT;
    for (int option; (option = cli_option(&cli_audit, argc, argv, ":", options)) != -1;)
        if (!cli_teachers_take(teachers, option, optarg) && !take_option(&how, option))
            return CLI_TROUBLE;
    if (optind == argc)
        return cli_usage(&cli_audit, "name a model");
    how.paths = (const char *const *)argv + optind + 1;
    how.path_count = (size_t)(argc - optind - 1);
    const hr_teacher *teacher = cli_teachers_open(teachers, &cli_audit, context);
    return teacher ? audit(context, teacher, argv[optind], &how) : CLI_TROUBLE;
}

static int run(hr_context *context, int argc, char **argv)
{
    cli_teachers teachers = {0};
    int status = parse_and_audit(context, &teachers, argc, argv);
    cli_teachers_close(&teachers);
    return status;
}

const cli_command cli_audit = {
    "audit", "test a model against its teacher",
    "Usage: hedgerow audit TEACHER... [OPTION...] MODEL [PATH...]\n"
    "\n"
    "Has the model and the teacher judge the files and folders named, and fresh documents, valid\n"
    "and invalid. Each disagreement is shrunk and shown.\n"
    "\n"
    "Options:\n"
    "  --count N               fresh documents (1000 for a program, more for a schema)\n"
    "  --seed N                choose other fresh documents (1)\n"
    "  --witnesses DIR         save the shrunk documents\n"
    "  --entities FILE         a local DTD that defines the files' entities\n"
    "  --load-external         let the files read local DTDs and external entities\n"
    "\n" CLI_TEACHER_HELP "\n"
    "Exit status: 0 they agree, 1 they disagree, 2 trouble, 3 a budget ran out first.\n"
    "\n"
    "Examples:\n"
    "  hedgerow audit --xsd order.xsd order.hrm orders/\n"
    "  hedgerow audit --command 'validate {}' --count 5000 --witnesses found order.hrm\n",
    run};
