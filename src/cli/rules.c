/* SPDX-License-Identifier: MIT */
#include "cli/cli.h"

static int run(hr_context *context, int argc, char **argv)
{
    static const struct option options[] = {{0}};
    if (cli_option(&cli_rules, argc, argv, ":", options) != -1)
        return CLI_TROUBLE;
    if (argc - optind != 1)
        return cli_usage(&cli_rules, "name one model");
    hr_model *model;
    hr_status status = hr_model_load(context, argv[optind], &model);
    if (status == HR_OK)
        status = hr_model_rules(context, model, "-");
    hr_model_free(model);
    return status == HR_OK ? CLI_OK : cli_failure(context);
}

const cli_command cli_rules = {
    "rules", "print a model's rules, for a person to read",
    "Usage: hedgerow rules MODEL\n"
    "\n"
    "Prints the model in RELAX NG compact syntax. Keys, large counts and how the model was tested\n"
    "stand in comments. Where short and exact are at odds it is short: to validate with the "
    "rules,\n"
    "use 'hedgerow export --format rnc'.\n"
    "\n"
    "Examples:\n"
    "  hedgerow rules order.hrm\n"
    "  git -c diff.hrm.textconv='hedgerow rules' diff   # with '*.hrm diff=hrm' in "
    ".gitattributes\n",
    run};
