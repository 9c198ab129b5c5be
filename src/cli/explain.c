/* SPDX-License-Identifier: MIT */
#include "cli/teacher_options.h"

static int parse_and_explain(hr_context *context, cli_teachers *teachers, int argc, char **argv)
{
    static const struct option options[] = {CLI_TEACHER_OPTIONS, {0}};
    for (int option; (option = cli_option(&cli_explain, argc, argv, ":", options)) != -1;)
        if (!cli_teachers_take(teachers, option, optarg))
            return CLI_TROUBLE;
    if (optind == argc || argc - optind > 2)
        return cli_usage(&cli_explain, "name one model, and at most one path in it");
    bool asks = teachers->count || teachers->out_of_memory;
    const hr_teacher *teacher = asks ? cli_teachers_open(teachers, &cli_explain, context) : NULL;
    if (asks && !teacher)
        return CLI_TROUBLE;
    hr_model *model;
    size_t differences = 0;
    hr_status status = hr_model_load(context, argv[optind], &model);
    if (status == HR_OK)
        status = hr_explain(context, model, argv[optind + 1], teacher, "-", &differences);
    hr_model_free(model);
    if (status == HR_OK)
        return differences ? CLI_FINDING : CLI_OK;
    cli_failure(context);
    return status == HR_ERR_BUDGET ? CLI_BUDGET : CLI_TROUBLE;
}

static int run(hr_context *context, int argc, char **argv)
{
    cli_teachers teachers = {0};
    int status = parse_and_explain(context, &teachers, argc, argv);
    cli_teachers_close(&teachers);
    return status;
}

const cli_command cli_explain = {
    "explain", "show the evidence for a rule",
    "Usage: hedgerow explain [TEACHER...] MODEL [PATH]\n"
    "\n"
    "Shows the rule at PATH, whether it was read from a schema or learned, how well\n"
    "it is tested, and a smallest accepted and rejected document for each limit.\n"
    "A teacher is asked about those documents again.\n"
    "\n"
    "PATH is names of elements, and may end in @ATTRIBUTE or text(). With a leading /\n"
    "it starts at the root. Without a PATH, lists the weakly tested rules and all\n"
    "the caveats.\n"
    "\n" CLI_TEACHER_HELP "\n"
    "Exit status: 0 fine, 1 the teacher differs, 2 trouble, 3 a budget ran out.\n"
    "\n"
    "Examples:\n"
    "  hedgerow explain order.hrm order/item/@quantity\n"
    "  hedgerow explain --command 'validate {}' order.hrm item\n",
    run};
