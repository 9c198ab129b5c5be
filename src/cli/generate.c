/* SPDX-License-Identifier: MIT */
#include "cli/cli.h"

#include <stdio.h>

#define MOST_DOCUMENTS 10000000

static void note_document(void *user, const hr_generated *document)
{
    size_t *count = user;
    if (++*count % 256 == 0)
        cli_progress("%zu documents", *count);
    if (document->kind) {
        cli_progress_end();
        printf("%s: %s: %s %s\n", document->path, document->kind, document->place, document->what);
    }
}

static int run(hr_context *context, int argc, char **argv)
{
    static const struct option options[] = {
        {"output", required_argument, NULL, 'o'}, {"invalid", no_argument, NULL, 'i'},
        {"full", no_argument, NULL, 'f'},         {"count", required_argument, NULL, 'n'},
        {"seed", required_argument, NULL, 's'},   {0}};
    hr_generate_options how = HR_GENERATE_OPTIONS_INIT;
    uint64_t wanted = 0;
    for (int option; (option = cli_option(&cli_generate, argc, argv, ":o:", options)) != -1;) {
        if (option == 'o')
            how.folder = optarg;
        else if (option == 'i')
            how.invalid = true;
        else if (option == 'f')
            how.full = true;
        else if (!(option == 'n' &&
                   cli_number(&cli_generate, "--count", optarg, 1, MOST_DOCUMENTS, &wanted)) &&
                 !(option == 's' &&
                   cli_number(&cli_generate, "--seed", optarg, 0, UINT64_MAX, &how.seed)))
            return CLI_TROUBLE;
    }
    if (argc - optind != 1)
        return cli_usage(&cli_generate, "name one model");
    if (!how.folder || !*how.folder)
        return cli_usage(&cli_generate, "name a folder for the documents with -o");
    if (how.full && (how.invalid || wanted))
        return cli_usage(
            &cli_generate,
            "--full writes one valid document, so it goes with neither --invalid nor --count");
    how.count = (size_t)wanted;
    size_t count = 0;
    hr_model *model;
    hr_status status = hr_model_load_any(context, argv[optind], &model);
    if (status == HR_OK)
        status = hr_model_generate(context, model, &how, note_document, &count);
    hr_model_free(model);
    if (status != HR_OK)
        return cli_failure(context);
    cli_progress_end();
    fprintf(stderr, "Wrote %zu %s document%s to %s.\n", count, how.invalid ? "invalid" : "valid",
            count == 1 ? "" : "s", how.folder);
    return CLI_OK;
}

const cli_command cli_generate = {
    "generate", "write valid documents of a model, or invalid ones",
    "Usage: hedgerow generate [OPTION...] -o DIR MODEL\n"
    "\n"
    "Writes small valid documents that cover every rule, attribute and listed value,\n"
    "and touch each bound. Each has been checked against the model, which may also be\n"
    "a tree automaton in Timbuk format.\n"
    "\n"
    "Options:\n"
    "  -o, --output DIR  the folder for the documents\n"
    "      --invalid     break each constraint once instead, and list the faults\n"
    "      --full        write one document with every optional part that fits\n"
    "      --count N     write N documents: covering ones first, then random ones\n"
    "      --seed N      choose other random documents and faults (1)\n"
    "\n"
    "Examples:\n"
    "  hedgerow generate -o valid order.hrm\n"
    "  hedgerow generate --full -o example order.hrm\n"
    "  hedgerow generate --invalid --count 200 -o invalid order.hrm > faults.txt\n",
    run};
