/* SPDX-License-Identifier: MIT */
#include "cli/outputs.h"

#include <string.h>

struct request {
    const char *format, *output;
    hr_export_options options;
};

static bool is_format(const char *name)
{
    for (size_t i = 0; hr_export_format(i); i++)
        if (strcmp(hr_export_format(i), name) == 0)
            return true;
    return false;
}

static int parse(struct request *request, int argc, char **argv)
{
    static const struct option options[] = {
        {"format", required_argument, NULL, 'f'}, {"output", required_argument, NULL, 'o'},
        {"exact", no_argument, NULL, 'x'},        {"prefix", required_argument, NULL, 'p'},
        {"rule", required_argument, NULL, 'r'},   {0}};
    for (int option; (option = cli_option(&cli_export, argc, argv, ":f:o:", options)) != -1;) {
        if (option == 'f')
            request->format = optarg;
        else if (option == 'o')
            request->output = optarg;
        else if (option == 'x')
            request->options.exact = true;
        else if (option == 'p')
            request->options.prefix = optarg;
        else if (option == 'r')
            request->options.rule = optarg;
        else
            return CLI_TROUBLE;
    }
    if (argc - optind != 1)
        return cli_usage(&cli_export, "name one model");
    const char *dot = strrchr(request->output, '.');
    if (!request->format && dot && is_format(dot + 1))
        request->format = dot + 1;
    if (!request->format)
        return cli_usage(&cli_export, "choose a format with --format");
    if (request->options.prefix && strcmp(request->format, "c") != 0)
        return cli_usage(&cli_export, "--prefix is for --format c");
    if (request->options.rule && strcmp(request->format, "dot") != 0)
        return cli_usage(&cli_export, "--rule is for --format dot");
    return cli_may_write(request->output, NULL, argc, argv) ? CLI_OK : CLI_TROUBLE;
}

static int run(hr_context *context, int argc, char **argv)
{
    struct request request = {.output = "-", .options = HR_EXPORT_OPTIONS_INIT};
    if (parse(&request, argc, argv) != CLI_OK)
        return CLI_TROUBLE;
    hr_model *model;
    hr_status status = hr_model_load(context, argv[optind], &model);
    if (status == HR_OK)
        status = hr_model_export(context, model, request.format, request.output, &request.options);
    hr_model_free(model);
    return status == HR_OK ? CLI_OK : cli_failure(context);
}

const cli_command cli_export = {
    "export", "write a model as a schema, a C validator, a page or a graph",
    "Usage: hedgerow export --format FORMAT [OPTION...] -o FILE MODEL\n"
    "\n"
    "Where a format cannot express a rule, the export accepts more than the model, and says where\n"
    "in a warning and a comment.\n"
    "\n"
    "Formats:\n"
    "  rng, rnc   RELAX NG, in XML or compact syntax\n"
    "  xsd        XML Schema; other namespaces go into files beside FILE\n"
    "  dtd        a document type definition\n"
    "  c          a validator in one C file\n"
    "  html       the format's reference, as one page\n"
    "  dot        a graph of the rules, for Graphviz\n"
    "  timbuk     a tree automaton\n"
    "\n"
    "Options:\n"
    "  -f, --format FORMAT  one of the above (default: by the ending of FILE)\n"
    "  -o, --output FILE    where to write (default: standard output)\n"
    "      --exact          fail, and write nothing, if the format cannot express every rule\n"
    "      --prefix NAME    c: what the validator's public names start with\n"
    "      --rule NAME      dot: draw this rule's automaton\n"
    "\n"
    "Examples:\n"
    "  hedgerow export --format xsd -o order.xsd order.hrm\n"
    "  hedgerow export --format rng --exact -o order.rng order.hrm\n"
    "  hedgerow export --format c --prefix order -o order.c order.hrm\n"
    "  hedgerow export --format dot --rule item order.hrm | dot -Tsvg > item.svg\n",
    run};
