/* SPDX-License-Identifier: MIT */
#include "cli/outputs.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct request {
    hr_changelog_options how;
    const char *format, *output;
    const char **roots, **corpus; /* with room for every argument */
};

static hr_changelog *_Atomic stoppable;

/* The first signal lets the temporary files be removed; the second ends the program. */
static void on_stop_signal(int number)
{
    hr_changelog *changelog = stoppable;
    if (changelog)
        hr_changelog_stop(changelog);
    else
        raise(number);
}

static void catch_stop_signals(hr_changelog *changelog)
{
    struct sigaction action = {.sa_handler = on_stop_signal,
                               .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
    stoppable = changelog;
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* If this is inherited as ignored, git's exit status cannot be had. */
    signal(SIGCHLD, SIG_DFL);
}

static bool read_format(const char *name, struct request *request)
{
    request->format = name;
    for (size_t i = 0; hr_changelog_format(i); i++)
        if (strcmp(name, hr_changelog_format(i)) == 0)
            return true;
    cli_usage(&cli_diff, "--format takes text, markdown, json, sarif, junit or accept, not '%s'",
              name);
    return false;
}

static bool read_seconds(const char *text, double *seconds)
{
    char *end;
    *seconds = strtod(text, &end);
    if (text[strspn(text, "0123456789.")] == '\0' && !*end && *seconds > 0 && *seconds <= 1e9)
        return true;
    cli_usage(&cli_diff, "--max-time takes a number of seconds above 0, not '%s'", text);
    return false;
}

static bool take_option(int option, struct request *request)
{
    hr_changelog_options *how = &request->how;
    if (option == 'w')
        how->folder = optarg;
    else if (option == 'c')
        how->gate = true;
    else if (option == 'm')
        how->markup = true;
    else if (option == 'n')
        how->no_type_names = true;
    else if (option == 'r')
        request->roots[how->root_count++] = optarg;
    else if (option == 'p')
        request->corpus[how->corpus_count++] = optarg;
    else if (option == 'g')
        how->revision = optarg;
    else if (option == 'a')
        how->accepted = optarg;
    else if (option == 'o')
        request->output = optarg;
    else
        return option == 'f'   ? read_format(optarg, request)
               : option == 't' ? read_seconds(optarg, &how->max_time)
                               : false;
    return true;
}

static bool read_request(int argc, char **argv, struct request *request)
{
    static const struct option options[] = {
        {"witnesses", required_argument, NULL, 'w'}, {"compatible", no_argument, NULL, 'c'},
        {"markup", no_argument, NULL, 'm'},          {"no-type-names", no_argument, NULL, 'n'},
        {"root", required_argument, NULL, 'r'},      {"corpus", required_argument, NULL, 'p'},
        {"git", required_argument, NULL, 'g'},       {"accept", required_argument, NULL, 'a'},
        {"format", required_argument, NULL, 'f'},    {"output", required_argument, NULL, 'o'},
        {"max-time", required_argument, NULL, 't'},  {0}};
    hr_changelog_options *how = &request->how;
    for (int option; (option = cli_option(&cli_diff, argc, argv, ":f:o:", options)) != -1;)
        if (!take_option(option, request))
            return false;
    if (argc - optind != 2 && !(how->revision && argc - optind == 1)) {
        cli_usage(&cli_diff, how->revision ? "name the schema or model to compare with its old self"
                                           : "name two schemas or models");
        return false;
    }
    how->paths[HR_DIFF_A] = argv[optind];
    how->paths[HR_DIFF_B] = argv[argc - 1];
    how->roots = request->roots;
    how->corpus = request->corpus;
    return cli_may_write(request->output, NULL, argc, argv);
}

static int compare(hr_context *context, const struct request *request)
{
    hr_changelog *changelog;
    hr_status status = hr_changelog_new(context, &request->how, &changelog);
    if (status == HR_OK) {
        catch_stop_signals(changelog);
        status = hr_changelog_make(context, changelog);
        stoppable = NULL;
    }
    if (status == HR_OK)
        status = hr_changelog_save(context, changelog, request->format, request->output);
    int result = status != HR_OK                                     ? cli_failure(context)
                 : hr_changelog_verdict(changelog) == HR_DIFF_WITHIN ? CLI_OK
                 : hr_changelog_verdict(changelog) == HR_DIFF_BEYOND ? CLI_FINDING
                                                                     : CLI_BUDGET;
    hr_changelog_free(changelog);
    return result;
}

static int run(hr_context *context, int argc, char **argv)
{
    const char **room = calloc(2 * (size_t)argc, sizeof *room);
    if (!room)
        return cli_error("out of memory");
    struct request request = {HR_CHANGELOG_OPTIONS_INIT, "text", "-", room, room + argc};
    int result = read_request(argc, argv, &request) ? compare(context, &request) : CLI_TROUBLE;
    free(room);
    return result;
}

const cli_command cli_diff = {
    "diff", "show what changed between two schemas or models, and what it breaks",
    "Usage: hedgerow diff [OPTION...] OLD NEW\n"
    "       hedgerow diff [OPTION...] --git REV [OLD] NEW\n"
    "\n"
    "Compares the documents that two versions accept, not their text. Each is a DTD, an XML\n"
    "Schema, RELAX NG in either syntax, a model or a Timbuk automaton. Breaking changes come\n"
    "first, each proved by a document, and the last line gives the verdict.\n"
    "\n"
    "Options:\n"
    "  --compatible        list, and fail on, only what makes valid documents invalid\n"
    "  --root NAME         a root element, as NAME or {URI}NAME; may repeat\n"
    "  --git REV           take the old version, with its includes, from a git revision\n"
    "  --corpus PATH       count the files there that each breaking change hits; may repeat\n"
    "  --accept FILE       let the changes that FILE lists pass --compatible\n"
    "  --witnesses DIR     save a smallest document for each entry\n"
    "  -f, --format NAME   text, markdown, json, sarif, junit, or accept for --accept's lines\n"
    "  -o, --output FILE   write there, not to standard output\n"
    "  --markup            count comments, processing instructions, CDATA sections and\n"
    "                      xsi:schemaLocation too\n"
    "  --no-type-names     take it that no xsi:type only repeats the declared type, so\n"
    "                      that renaming a type breaks nothing\n"
    "  --max-time SECONDS  give up after this long, with exit status 3\n"
    "\n"
    "Exit status: 0 proved equal (or compatible), 1 a difference, 2 trouble, 3 undecided.\n"
    "\n"
    "Examples:\n"
    "  hedgerow diff --root order v1/order.xsd v2/order.xsd\n"
    "  hedgerow diff --compatible --git main --corpus orders order.xsd\n"
    "  hedgerow diff --witnesses witnesses schema.hrm program.hrm\n",
    run};
