/* SPDX-License-Identifier: MIT */
#include "cli/check.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define PROGRESS_SECONDS 0.1

static const char help[] =
    "Usage: hedgerow check [OPTION...] MODEL PATH...\n\n"
    "Checks XML documents against a model. A PATH is a file, which may be compressed by gzip,\n"
    "a folder, or - for standard input.\n\n"
    "  --format FORMAT    text (the default), tap, junit, json or sarif\n"
    "  --include PATTERN  take only the files in folders that match; may be repeated\n"
    "  --exclude PATTERN  leave out the files and folders that match; may be repeated\n"
    "  --files-from FILE  also check the paths listed in FILE, or on standard input for -\n"
    "  -0, --null         the listed paths end in NUL bytes, not in newlines\n"
    "  --coverage         list the rules that no document used\n"
    "  --assertions       list the teacher's assertions that the model does not enforce;\n"
    "                     this needs no PATH\n"
    "  --max-errors N     report at most N errors for a file (default 50; 0 for all)\n"
    "  -j, --jobs N       check N files at once (default: one for each processor)\n"
    "  --root NAME        check fragments, such as a chapter, whose root is NAME; may be repeated\n"
    "  --xinclude         check documents with the local files that they include by XInclude\n"
    "  --entities DTD     take entities that a document does not define from this local DTD\n"
    "  --no-catalog       do not look for a document's DTD in the XML catalog\n"
    "  --load-external    read the local DTDs and external entities that a document names,\n"
    "                     and take default attributes from its DTD\n"
    "  --color WHEN       auto (the default), always or never\n"
    "  -q, --quiet        print no progress line and no summary\n\n"
    "Exit status: 0 all are valid, 1 some are invalid, 2 some could not be checked.\n\n"
    "Examples:\n"
    "  hedgerow check order.hrm orders/\n"
    "  hedgerow check --format junit --exclude 'draft-*' order.hrm orders/ >report.xml\n"
    "  find . -name '*.xml' -print0 | hedgerow check -0 --files-from - order.hrm\n";

struct request {
    hr_check_options options;
    hr_corpus *corpus;
    const char **lists; /* of --files-from, up to a NULL */
    char *roots;        /* of --root, parted by spaces */
    bool null_separated, coverage, assertions, quiet;
    bool single; /* one file was named, so its errors need no summary */
    check_session session;
};

static bool wants_colour(const char *when)
{
    const char *terminal = getenv("TERM"), *refusal = getenv("NO_COLOR");
    if (strcmp(when, "auto") != 0)
        return strcmp(when, "always") == 0;
    return isatty(STDOUT_FILENO) && !(refusal && *refusal) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

static int take_count(const char *option, uint64_t least, uint64_t most, size_t *count)
{
    uint64_t number = 0;
    bool good = cli_number(&cli_check, option, optarg, least, most, &number);
    *count = (size_t)number;
    return good ? CLI_OK : CLI_TROUBLE;
}

static int add_root(struct request *request, const char *name)
{
    size_t length = request->roots ? strlen(request->roots) : 0, size = strlen(name) + 2;
    char *roots = realloc(request->roots, length + size);
    if (!roots)
        return cli_error("out of memory");
    snprintf(roots + length, size, " %s", name);
    request->options.root = request->roots = roots;
    return CLI_OK;
}

static int take_option(hr_context *context, struct request *request, int option)
{
    switch (option) {
    case 'f':
        request->session.format = check_find_format(optarg);
        return request->session.format
                   ? CLI_OK
                   : cli_usage(&cli_check,
                               "--format takes text, tap, junit, json or sarif, not '%s'", optarg);
    case 'i':
        return hr_corpus_include(context, request->corpus, optarg) ? cli_failure(context) : CLI_OK;
    case 'x':
        return hr_corpus_exclude(context, request->corpus, optarg) ? cli_failure(context) : CLI_OK;
    case 'T': {
        const char **end = request->lists;
        while (*end)
            end++;
        *end = optarg;
        return CLI_OK;
    }
    case 'm':
        return take_count("--max-errors", 0, UINT32_MAX, &request->options.max_faults);
    case 'j':
        return take_count("--jobs", 1, 256, &request->options.jobs);
    case 'C':
        request->session.colour = wants_colour(optarg);
        return strcmp(optarg, "auto") == 0 || strcmp(optarg, "always") == 0 ||
                       strcmp(optarg, "never") == 0
                   ? CLI_OK
                   : cli_usage(&cli_check, "--color takes auto, always or never, not '%s'", optarg);
    case 'r':
        return add_root(request, optarg);
    case 'e':
        request->options.entities_dtd = optarg;
        return CLI_OK;
    default:
        request->null_separated |= option == '0';
        request->coverage |= option == 'c';
        request->assertions |= option == 'a';
        request->quiet |= option == 'q';
        request->options.no_catalog |= option == 'n';
        request->options.load_external |= option == 'l';
        request->options.xinclude |= option == 'X';
        return option == '?' ? CLI_TROUBLE : CLI_OK;
    }
}

static int take_options(hr_context *context, struct request *request, int argc, char **argv)
{
    static const struct option options[] = {{"format", required_argument, NULL, 'f'},
                                            {"include", required_argument, NULL, 'i'},
                                            {"exclude", required_argument, NULL, 'x'},
                                            {"files-from", required_argument, NULL, 'T'},
                                            {"null", no_argument, NULL, '0'},
                                            {"coverage", no_argument, NULL, 'c'},
                                            {"assertions", no_argument, NULL, 'a'},
                                            {"max-errors", required_argument, NULL, 'm'},
                                            {"jobs", required_argument, NULL, 'j'},
                                            {"root", required_argument, NULL, 'r'},
                                            {"xinclude", no_argument, NULL, 'X'},
                                            {"entities", required_argument, NULL, 'e'},
                                            {"no-catalog", no_argument, NULL, 'n'},
                                            {"load-external", no_argument, NULL, 'l'},
                                            {"color", required_argument, NULL, 'C'},
                                            {"quiet", no_argument, NULL, 'q'},
                                            {0}};
    for (int option; (option = cli_option(&cli_check, argc, argv, ":0q", options)) != -1;)
        if (take_option(context, request, option) != CLI_OK)
            return CLI_TROUBLE;
    if (optind == argc)
        return cli_usage(&cli_check, "name a model, and the files or folders to check");
    if (optind + 1 == argc && !*request->lists && !request->assertions)
        return cli_usage(&cli_check, "name the files or folders to check, or - for standard input");
    request->session.model_path = argv[optind++];
    return CLI_OK;
}

static int add_path(hr_context *context, struct request *request, const char *path)
{
    return hr_corpus_add(context, request->corpus, path) ? cli_failure(context) : CLI_OK;
}

/* A list that was saved on Windows has a byte-order mark and carriage returns. */
static int add_lines(hr_context *context, struct request *request, char *text)
{
    if (strncmp(text, "\xef\xbb\xbf", 3) == 0)
        text += 3;
    int status = CLI_OK;
    char *rest;
    for (char *line = strtok_r(text, "\r\n", &rest); line && status == CLI_OK;
         line = strtok_r(NULL, "\r\n", &rest))
        status = add_path(context, request, line);
    return status;
}

static int add_listed(hr_context *context, struct request *request, const char *list)
{
    FILE *file = strcmp(list, "-") == 0 ? stdin : fopen(list, "r");
    if (!file)
        return cli_error("%s: cannot open: %s", list, strerror(errno));
    int status = CLI_OK;
    char *text = NULL;
    size_t room = 0;
    /* No path holds a NUL, so a list with one is known for what it is even without --null. */
    bool separated = request->null_separated;
    for (ssize_t length; status == CLI_OK && (length = getdelim(&text, &room, '\0', file)) > 0;) {
        separated |= text[length - 1] == '\0';
        if (strncmp(text, "\xff\xfe", 2) == 0 || strncmp(text, "\xfe\xff", 2) == 0)
            status = cli_error("%s: the list is in UTF-16; save it as UTF-8", list);
        else if (*text)
            status =
                separated ? add_path(context, request, text) : add_lines(context, request, text);
    }
    if (status == CLI_OK && !feof(file))
        status = cli_error("%s: cannot read: %s", list, strerror(errno));
    free(text);
    if (file != stdin)
        fclose(file);
    return status;
}

static int gather_files(hr_context *context, struct request *request, char **paths)
{
    for (char **path = paths; *path; path++)
        if (add_path(context, request, *path) != CLI_OK)
            return CLI_TROUBLE;
    for (const char **list = request->lists; *list; list++)
        if (add_listed(context, request, *list) != CLI_OK)
            return CLI_TROUBLE;
    request->session.total = hr_corpus_count(request->corpus);
    request->single = request->session.total == 1 && !hr_corpus_passed_over(request->corpus);
    if (request->session.total)
        return CLI_OK;
    return cli_error("found no XML file to check in %s%s%s", *paths ? *paths : *request->lists,
                     *paths && paths[1] ? " or the other paths" : "",
                     hr_corpus_passed_over(request->corpus)
                         ? "; to take files that do not look like documents, use --include"
                         : "");
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool receive_report(void *user, const hr_report *report)
{
    struct request *request = user;
    check_session *session = &request->session;
    session->done++;
    session->found[report->finding]++;
    if (report->count || session->format != check_find_format("text"))
        cli_progress_end();
    session->format->report(session, report);
    if (ferror(stdout) || (report->finding == HR_UNCHECKED && fflush(stdout) != 0)) {
        session->write_error = errno;
        return false;
    }
    if (report->finding == HR_UNCHECKED)
        check_print_fault(stderr, report->faults[report->count - 1],
                          session->colour && isatty(STDERR_FILENO));
    check_summary_add(session, report);
    double now = seconds_now();
    if (!request->quiet && now - session->shown_at >= PROGRESS_SECONDS) {
        session->shown_at = now;
        cli_progress("checked %zu of %zu files, %zu failed", session->done, session->total,
                     session->done - session->found[HR_VALID]);
    }
    return true;
}

static int check_corpus(hr_context *context, struct request *request, hr_checker *checker)
{
    check_session *session = &request->session;
    const check_format *format = session->format;
    if (format->begin && !format->begin(session))
        return cli_error("out of memory");
    session->shown_at = seconds_now();
    hr_status status = hr_check_corpus(context, checker, request->corpus, receive_report, request);
    cli_progress_end();
    if (format->end && !format->end(session))
        return cli_error("out of memory");
    if (status != HR_OK)
        return cli_failure(context);
    if (!session->write_error && request->coverage &&
        check_print_coverage(context, checker, format->remark) != CLI_OK)
        return CLI_TROUBLE;
    if (!session->write_error && request->assertions &&
        check_list_assertions(context, checker, format->remark) != CLI_OK)
        return CLI_TROUBLE;
    if (session->write_error || fflush(stdout) != 0 || ferror(stdout))
        return cli_error("cannot write to standard output: %s",
                         strerror(session->write_error ? session->write_error : errno));
    if (!request->quiet && !request->single)
        check_summary_print(session, hr_corpus_passed_over(request->corpus));
    if (!request->quiet && !request->assertions &&
        check_warn_of_assertions(context, checker) != CLI_OK)
        return CLI_TROUBLE;
    return session->found[HR_UNCHECKED] ? CLI_TROUBLE
           : session->found[HR_INVALID] ? CLI_FINDING
                                        : CLI_OK;
}

static int run_request(hr_context *context, struct request *request, char **paths)
{
    hr_model *model = NULL;
    hr_checker *checker = NULL;
    int status = CLI_TROUBLE;
    if (hr_model_load(context, request->session.model_path, &model) != HR_OK ||
        hr_checker_new(context, model, &request->options, &checker) != HR_OK)
        cli_failure(context);
    else if (!*paths && !*request->lists)
        status = check_list_assertions(context, checker, "");
    else if (gather_files(context, request, paths) == CLI_OK)
        status = check_corpus(context, request, checker);
    hr_checker_free(checker);
    hr_model_free(model);
    return status;
}

static int run_check(hr_context *context, int argc, char **argv)
{
    struct request request = {
        .options = HR_CHECK_OPTIONS_INIT,
        .lists = calloc((size_t)argc, sizeof *request.lists),
        .session = {.format = check_find_format("text"), .colour = wants_colour("auto")}};
    int status = CLI_TROUBLE;
    if (!request.lists || hr_corpus_new(context, &request.corpus) != HR_OK)
        cli_error("out of memory");
    else if (take_options(context, &request, argc, argv) == CLI_OK)
        status = run_request(context, &request, argv + optind);
    check_summary_free(&request.session);
    hr_corpus_free(request.corpus);
    free(request.lists);
    free(request.roots);
    return status;
}

const cli_command cli_check = {"check", "check documents against a model", help, run_check};
