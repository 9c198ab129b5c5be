/* SPDX-License-Identifier: MIT */
#include "cli/cli.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static const cli_command *const commands[] = {&cli_learn,  &cli_check, &cli_rules, &cli_explain,
                                              &cli_export, &cli_diff,  &cli_audit, &cli_generate};
#define COMMAND_COUNT (sizeof commands / sizeof *commands)

static void overview(FILE *out)
{
    fputs("Usage: hedgerow COMMAND [ARGUMENT...]\n\n"
          "Learns what an XML validator accepts, by asking it.\n\n",
          out);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(out, "  %-10s%s\n", commands[i]->name, commands[i]->summary);
    fputs("\nExample:\n"
          "  hedgerow learn --xsd order.xsd -o order.hrm\n"
          "  hedgerow rules order.hrm\n"
          "  hedgerow check order.hrm orders/\n\n"
          "Exit status: 0 fine, 1 a finding, 2 trouble, 3 out of budget, or undecided.\n"
          "Every command takes -j N, to keep to N processors.\n"
          "See 'hedgerow help COMMAND' and hedgerow(1).\n",
          out);
}

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int run_command(const cli_command *command, int argc, char **argv)
{
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (is_help(argv[i])) {
            fputs(command->help, stdout);
            return CLI_OK;
        }
    }
    hr_context *context = hr_context_new();
    if (!context)
        return cli_error("out of memory");
    hr_context_set_log(context, HR_LOG_INFO, cli_log, NULL);
    int status = command->run(context, argc, argv);
    hr_context_free(context);
    return status;
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        overview(stderr);
        return CLI_TROUBLE;
    }
    bool helps = is_help(argv[1]) || strcmp(argv[1], "help") == 0;
    const char *name = argv[helps && argc > 2 ? 2 : 1];
    if (is_help(name) || strcmp(name, "help") == 0) {
        overview(stdout);
        return CLI_OK;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("hedgerow %s\n", hr_version());
        return CLI_OK;
    }
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(name, commands[i]->name) != 0)
            continue;
        if (!helps)
            return run_command(commands[i], argc - 1, argv + 1);
        fputs(commands[i]->help, stdout);
        return CLI_OK;
    }
    return cli_error("unknown command '%s'; try 'hedgerow --help'", name);
}

int main(int argc, char **argv)
{
    /* A closed pipe or a file-size limit should be a write error that is reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    int status = dispatch(argc, argv);
    errno = 0;
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != CLI_TROUBLE)
        return cli_error("cannot write to standard output: %s", strerror(errno ? errno : EIO));
    return status;
}
