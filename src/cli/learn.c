/* SPDX-License-Identifier: MIT */
#include "cli/outputs.h"
#include "cli/teacher_options.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALGORITHM = 256,
    TREES,
    VARIANT,
    SEED,
    STATS,
    FROM,
    TRACE,
    ENTITIES,
    FORMS,
    LOAD_EXTERNAL
};

struct request {
    cli_teachers teachers;
    hr_learning *learning;
    const char *output, *stats, *from;
    bool table, unordered, table_options, quiet, trace;
};

/* Sets `second` to whether the text is the second word, or complains if it is neither. */
static bool either(const char *option, const char *text, const char *one, const char *other,
                   bool *second)
{
    *second = strcmp(text, other) == 0;
    if (*second || strcmp(text, one) == 0)
        return true;
    cli_usage(&cli_learn, "%s is %s or %s, not '%s'", option, one, other, text);
    return false;
}

static bool take_option(hr_context *context, struct request *request, int option)
{
    uint64_t seed;
    bool textbook;
    request->table_options |= option == TREES || option == VARIANT;
    switch (option) {
    case 'o':
        request->output = optarg;
        return true;
    case 'q':
        request->quiet = true;
        return true;
    case STATS:
        request->stats = optarg;
        return true;
    case FROM:
        request->from = optarg;
        return true;
    case ALGORITHM:
        return either("--algorithm", optarg, "auto", "table", &request->table);
    case TREES:
        return either("--trees", optarg, "ranked", "unordered", &request->unordered);
    case VARIANT:
        if (!either("--variant", optarg, "frugal", "paper", &textbook))
            return false;
        hr_learning_set_variant(request->learning, textbook ? HR_VARIANT_PAPER : HR_VARIANT_FRUGAL);
        return true;
    case SEED:
        if (!cli_number(&cli_learn, "--seed", optarg, 0, UINT64_MAX, &seed))
            return false;
        hr_learning_set_seed(request->learning, seed);
        return true;
    case TRACE:
        request->trace = true;
        hr_context_set_log(context, HR_LOG_TRACE, cli_log, NULL);
        return true;
    case ENTITIES:
        return hr_learning_set_entities(context, request->learning, optarg) == HR_OK ||
               !cli_failure(context);
    case FORMS:
        return hr_learning_add_forms(context, request->learning, optarg) == HR_OK ||
               !cli_failure(context);
    case LOAD_EXTERNAL:
        hr_learning_set_load_external(request->learning, true);
        return true;
    default:
        return cli_teachers_take(&request->teachers, option, optarg);
    }
}

/* A run can take hours, so find out now whether its result has anywhere to go. */
static bool can_write(hr_context *context, const char *path, const char *updated, int argc,
                      char **argv)
{
    return cli_may_write(path, updated, argc, argv) &&
           (!path || hr_model_may_replace(context, path) == HR_OK || !cli_failure(context));
}

static bool read_request(hr_context *context, struct request *request, int argc, char **argv)
{
    static const struct option options[] = {CLI_TEACHER_OPTIONS,
                                            {"output", required_argument, NULL, 'o'},
                                            {"quiet", no_argument, NULL, 'q'},
                                            {"algorithm", required_argument, NULL, ALGORITHM},
                                            {"trees", required_argument, NULL, TREES},
                                            {"variant", required_argument, NULL, VARIANT},
                                            {"seed", required_argument, NULL, SEED},
                                            {"stats", required_argument, NULL, STATS},
                                            {"from", required_argument, NULL, FROM},
                                            {"trace", no_argument, NULL, TRACE},
                                            {"entities", required_argument, NULL, ENTITIES},
                                            {"forms", required_argument, NULL, FORMS},
                                            {"load-external", no_argument, NULL, LOAD_EXTERNAL},
                                            {0}};
    for (int option; (option = cli_option(&cli_learn, argc, argv, ":o:q", options)) != -1;)
        if (!take_option(context, request, option))
            return false;
    if (!request->output)
        return !cli_usage(&cli_learn, "name the model to write with -o MODEL");
    if (request->table_options && !request->table)
        return !cli_usage(&cli_learn, "--trees and --variant go with --algorithm table");
    if (request->table)
        hr_learning_set_algorithm(request->learning, request->unordered
                                                         ? HR_ALGORITHM_TABLE_UNORDERED
                                                         : HR_ALGORITHM_TABLE_RANKED);
    for (int i = optind; i < argc; i++)
        if (hr_learning_add_samples(context, request->learning, argv[i]) != HR_OK)
            return !cli_failure(context);
    return can_write(context, request->output, request->from, argc, argv) &&
           can_write(context, request->stats, NULL, argc, argv);
}

static double seconds(const hr_learning *learning, hr_figure figure)
{
    return (double)hr_learning_figure(learning, figure) / 1e6;
}

static void show_progress(void *user, const hr_learning *learning, const char *phase)
{
    double *shown = user, now = seconds(learning, HR_FIGURE_MICROSECONDS);
    if (now < *shown + 0.1)
        return;
    *shown = now;
    cli_progress("%.0f s: %" PRIu64 " queries, %" PRIu64 " rules; working on %s", now,
                 hr_learning_figure(learning, HR_FIGURE_QUERIES),
                 hr_learning_figure(learning, HR_FIGURE_RULES), phase);
}

static void print_count(const hr_learning *learning, hr_figure figure, const char *one,
                        const char *many)
{
    uint64_t count = hr_learning_figure(learning, figure);
    fprintf(stderr, "%" PRIu64 " %s", count, count == 1 ? one : many);
}

static void summarise_reference(const hr_learning *learning)
{
    uint64_t standing = hr_learning_figure(learning, HR_FIGURE_REFERENCE);
    if (!standing)
        return;
    fputs(standing == 1 ? "The model equals the schema" : "The model approximates the schema",
          stderr);
    if (hr_learning_figure(learning, HR_FIGURE_DEPARTURES)) {
        fputs(standing == 1 ? ", apart from " : ", and follows ", stderr);
        print_count(learning, HR_FIGURE_DEPARTURES, "departure", "departures");
        fputs(" of the validator, shown above", stderr);
    }
    fputs(".\n", stderr);
}

static void summarise(const struct request *request, const char *cut_short)
{
    const hr_learning *learning = request->learning;
    fputs("Learned ", stderr);
    print_count(learning, HR_FIGURE_RULES, "rule", "rules");
    if (hr_learning_figure(learning, HR_FIGURE_KEYS)) {
        fputs(" and ", stderr);
        print_count(learning, HR_FIGURE_KEYS, "identity constraint", "identity constraints");
    }
    fputs(" from ", stderr);
    print_count(learning, HR_FIGURE_QUERIES, "query", "queries");
    fprintf(stderr, " in %.1f s; wrote %s.\n", seconds(learning, HR_FIGURE_MICROSECONDS),
            request->output);
    if (cut_short) {
        fprintf(stderr,
                "Incomplete: %s. This is the best model so far; with --cache, another run goes on "
                "from here.\n",
                cut_short);
    } else if (hr_learning_figure(learning, HR_FIGURE_EXACT)) {
        fputs("Exact: the teacher confirmed that the model is equivalent.\n", stderr);
    } else {
        fputs("Tested: the teacher agreed on ", stderr);
        print_count(learning, HR_FIGURE_TESTS, "fresh document", "fresh documents");
        fputs(" after the last change.\n", stderr);
    }
    if (hr_learning_figure(learning, HR_FIGURE_ASSERTIONS)) {
        fprintf(stderr, "The model enforces %" PRIu64 " of ",
                hr_learning_figure(learning, HR_FIGURE_CAPTURED));
        print_count(learning, HR_FIGURE_ASSERTIONS, "assertion", "assertions");
        fputs(" in full, and the tests speak only for those.\n", stderr);
    } else if (!cut_short && !hr_learning_figure(learning, HR_FIGURE_EXACT)) {
        summarise_reference(learning);
    }
    if (hr_learning_figure(learning, HR_FIGURE_CAVEATS)) {
        fputs("Model and teacher are known to differ in ", stderr);
        print_count(learning, HR_FIGURE_CAVEATS, "place", "places");
        fputs(", shown above.\n", stderr);
    }
    if (hr_learning_figure(learning, HR_FIGURE_FAILURES)) {
        fputs("The teacher crashed or hung on ", stderr);
        print_count(learning, HR_FIGURE_FAILURES, "document", "documents");
        fputs(", from which nothing was learned.\n", stderr);
    }
}

static int learn_and_save(hr_context *context, const struct request *request,
                          const hr_teacher *teacher)
{
    double shown = 0;
    if (request->quiet && !request->trace)
        hr_context_set_log(context, HR_LOG_WARNING, cli_log, NULL);
    if (!request->quiet)
        hr_learning_set_progress(request->learning, show_progress, &shown);
    hr_model *model;
    hr_status status = hr_learn(context, request->learning, teacher, &model);
    cli_progress_end();
    if (!model)
        return cli_failure(context);
    char cause[200];
    snprintf(cause, sizeof cause, "%s", hr_error_message(context));
    bool saved = hr_model_save(context, model, request->output) == HR_OK &&
                 (!request->stats ||
                  hr_learning_save_figures(context, request->learning, request->stats) == HR_OK);
    hr_model_free(model);
    if (!saved)
        return cli_failure(context);
    if (!request->quiet || status != HR_OK)
        summarise(request, status == HR_OK ? NULL : cause);
    return status == HR_OK ? CLI_OK : CLI_BUDGET;
}

static int serve(hr_context *context, struct request *request)
{
    hr_model *earlier = NULL;
    if (request->from && hr_model_load(context, request->from, &earlier) != HR_OK)
        return cli_failure(context);
    hr_learning_set_earlier(request->learning, earlier);
    const hr_teacher *teacher = cli_teachers_open(&request->teachers, &cli_learn, context);
    int status = teacher ? learn_and_save(context, request, teacher) : CLI_TROUBLE;
    hr_model_free(earlier);
    return status;
}

static int run_learn(hr_context *context, int argc, char **argv)
{
    struct request request = {0};
    if (hr_learning_new(context, &request.learning) != HR_OK)
        return cli_failure(context);
    int status =
        read_request(context, &request, argc, argv) ? serve(context, &request) : CLI_TROUBLE;
    cli_teachers_close(&request.teachers);
    hr_learning_free(request.learning);
    return status;
}

const cli_command cli_learn = {
    "learn", "learn a model from a schema or a program",
    "Usage: hedgerow learn TEACHER... [OPTION...] -o MODEL [SAMPLE...]\n"
    "\n"
    "Asks the teacher about documents until it knows which ones the teacher accepts.\n"
    "A schema needs no samples. A program, or --no-hints, needs at least one valid\n"
    "sample: a file, a folder, or - for standard input.\n"
    "\n" CLI_TEACHER_HELP "\n"
    "Learning:\n"
    "  -o, --output MODEL      the model file to write\n"
    "  --from MODEL            bring this model up to date; it needs no samples\n"
    "  --seed N                for the random tests (1)\n"
    "  --stats FILE            write the run's figures as JSON\n"
    "  --forms FILE            patterns and examples to try for values\n"
    "  --entities FILE         a DTD that defines the entities in the samples\n"
    "  --load-external         let samples read the local files that they name\n"
    "  --algorithm auto|table  table is the textbook learner, for small languages\n"
    "  --trees ranked|unordered\n"
    "                          how the table learner reads children (ranked)\n"
    "  --variant frugal|paper  which table learner (frugal)\n"
    "  --trace                 show counterexamples, and tables and hypotheses\n"
    "  -q, --quiet             show no progress and no summary\n"
    "\n"
    "Examples:\n"
    "  hedgerow learn --xsd order.xsd -o order.hrm\n"
    "  hedgerow learn --xsd order.xsd --schematron order.sch -o order.hrm\n"
    "  hedgerow learn --command 'orders --check {}' --cache orders.cache \\\n"
    "      -o order.hrm samples/\n",
    run_learn};
