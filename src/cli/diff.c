/* SPDX-License-Identifier: MIT */
#include "cli/cli.h"

#include <stdio.h>

static void print_entries(const hr_diff *diff, const char *const *names)
{
    const hr_diff_entry *entry, *previous = NULL;
    for (size_t i = 0; (entry = hr_diff_entry_at(diff, i)); previous = entry, i++) {
        if (!previous || previous->side != entry->side || !previous->witness != !entry->witness)
            printf(entry->witness ? "only %s accepts:\n" : "undecided, whether only %s accepts:\n",
                   names[entry->side]);
        printf("  %s: %s", entry->place, entry->what);
        if (entry->path)
            printf(" [%s]", entry->path);
        putchar('\n');
    }
    for (size_t i = 0; hr_diff_note_at(diff, i); i++)
        printf("note: %s\n", hr_diff_note_at(diff, i));
}

static void print_verdict(hr_diff_verdict a, hr_diff_verdict b, const char *const *names)
{
    const char *first =
        names[b == HR_DIFF_WITHIN || (a == HR_DIFF_UNDECIDED && b == HR_DIFF_BEYOND)];
    const char *second = names[first == names[0]];
    if (a == HR_DIFF_WITHIN && b == HR_DIFF_WITHIN)
        printf("equal: %s and %s accept the same documents\n", names[0], names[1]);
    else if (a == HR_DIFF_BEYOND && b == HR_DIFF_BEYOND)
        puts("neither: each accepts documents that the other rejects");
    else if (a == HR_DIFF_UNDECIDED && b == HR_DIFF_UNDECIDED)
        puts("undecided: no difference was found, but none was ruled out");
    else if (a == HR_DIFF_WITHIN || b == HR_DIFF_WITHIN)
        printf("within: %s accepts all that %s does, and %s\n", second, first,
               a == HR_DIFF_BEYOND || b == HR_DIFF_BEYOND ? "more"
                                                          : "whether it accepts more is undecided");
    else
        printf("different: %s accepts documents that %s rejects; the reverse is undecided\n", first,
               second);
}

static int conclude(const hr_diff *diff, const char *const *names, bool gate)
{
    hr_diff_verdict a = hr_diff_verdict_for(diff, HR_DIFF_A),
                    b = hr_diff_verdict_for(diff, HR_DIFF_B);
    print_entries(diff, names);
    print_verdict(a, b, names);
    if (gate) {
        b = HR_DIFF_WITHIN;
        printf("%s is %s with %s\n", names[1],
               a == HR_DIFF_WITHIN   ? "backward-compatible"
               : a == HR_DIFF_BEYOND ? "not backward-compatible"
                                     : "not proved backward-compatible",
               names[0]);
    }
    if (a == HR_DIFF_BEYOND || b == HR_DIFF_BEYOND)
        return CLI_FINDING;
    return a == HR_DIFF_WITHIN && b == HR_DIFF_WITHIN ? CLI_OK : CLI_BUDGET;
}

static int run(hr_context *context, int argc, char **argv)
{
    static const struct option options[] = {{"witnesses", required_argument, NULL, 'w'},
                                            {"compatible", no_argument, NULL, 'c'},
                                            {"markup", no_argument, NULL, 'm'},
                                            {0}};
    hr_diff_options how = HR_DIFF_OPTIONS_INIT;
    bool gate = false;
    for (int option; (option = cli_option(&cli_diff, argc, argv, ":", options)) != -1;) {
        if (option == 'w')
            how.folder = optarg;
        else if (option == 'c')
            gate = true;
        else if (option == 'm')
            how.markup = true;
        else
            return CLI_TROUBLE;
    }
    if (argc - optind != 2)
        return cli_usage(&cli_diff, "name two models");
    hr_model *models[2] = {NULL, NULL};
    hr_diff *diff = NULL;
    hr_status status = HR_OK;
    for (int i = 0; i < 2 && status == HR_OK; i++)
        status = hr_model_load_any(context, how.names[i] = argv[optind + i], &models[i]);
    if (status == HR_OK)
        status = hr_model_diff(context, models[0], models[1], &how, &diff);
    int result = status == HR_OK ? conclude(diff, how.names, gate) : cli_failure(context);
    hr_diff_free(diff);
    hr_model_free(models[0]);
    hr_model_free(models[1]);
    return result;
}

const cli_command cli_diff = {
    "diff", "show where the languages of two models differ",
    "Usage: hedgerow diff [OPTION...] A B\n"
    "\n"
    "Compares the documents that two models accept, not their text. Each difference gets one "
    "line,\n"
    "and the last line says whether they are equal, one is within the other, or neither. A model\n"
    "may also be a tree automaton in Timbuk format.\n"
    "\n"
    "Options:\n"
    "  --witnesses DIR  save a smallest document for each difference, checked against both\n"
    "  --compatible     fail only if B rejects something that A accepts\n"
    "  --markup         count comments, processing instructions, CDATA sections and\n"
    "                   xsi:schemaLocation too\n"
    "\n"
    "Exit status: 0 equal (or compatible), 1 a difference, 2 trouble, 3 undecided.\n"
    "\n"
    "Examples:\n"
    "  hedgerow diff --witnesses witnesses schema.hrm program.hrm\n"
    "  hedgerow diff --compatible old.hrm new.hrm\n",
    run};
