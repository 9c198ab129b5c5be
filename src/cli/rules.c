/* SPDX-License-Identifier: MIT */
#include "cli/cli.h"

static int run(hr_context *context, int argc, char **argv)
{
    static const struct option options[] = {{0}};
    if (cli_option(&cli_rules, argc, argv, ":", options) != -1)
        return CLI_TROUBLE;
    if (argc - optind != 1 && argc - optind != 2)
        return cli_usage(&cli_rules, "name one model, and perhaps one element");
    hr_model *model;
    hr_status status = hr_model_load(context, argv[optind], &model);
    if (status == HR_OK)
        status = hr_model_rules_for(context, model, argv[optind + 1], "-");
    hr_model_free(model);
    return status == HR_OK ? CLI_OK : cli_failure(context);
}

const cli_command cli_rules = {
    "rules", "print a model's rules, for a person to read",
    "Usage: hedgerow rules MODEL [NAME]\n"
    "\n"
    "Prints the model in RELAX NG compact syntax. Counts, defaults, keys and how well the rules\n"
    "were tested stand in comments. Where short and exact are at odds it is short: to validate\n"
    "with the rules, use 'hedgerow export --format rnc'.\n"
    "\n"
    "With NAME, it prints just that element or definition, and those that it needs.\n"
    "\n"
    "Examples:\n"
    "  hedgerow rules order.hrm\n"
    "  hedgerow rules order.hrm item\n"
    "  git -c diff.hrm.textconv='hedgerow rules' diff   # with '*.hrm diff=hrm' in "
    ".gitattributes\n",
    run};
