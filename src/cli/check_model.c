/* SPDX-License-Identifier: MIT */
/* What `hedgerow check` says of the model: the rules that went unused, and what it does not
 * enforce. */
#include "cli/check.h"

#include <string.h>

struct listing {
    FILE *out; /* NULL to count only */
    const char *remark;
    size_t all, good;
};

static struct listing begin_listing(const char *remark)
{
    return (struct listing){remark ? stdout : stderr, remark ? remark : "", 0, 0};
}

static void receive_rule(void *user, const char *name, const char *element, bool used)
{
    struct listing *listing = user;
    listing->all++;
    listing->good += used;
    if (!used)
        fprintf(listing->out, "%sunused rule: %s (element %s)\n", listing->remark, name, element);
}

int check_print_coverage(hr_context *context, const hr_checker *checker, const char *remark)
{
    struct listing listing = begin_listing(remark);
    if (hr_checker_coverage(context, checker, receive_rule, &listing) != HR_OK)
        return cli_failure(context);
    fprintf(listing.out, "%scoverage: %zu of %zu rules used\n", listing.remark, listing.good,
            listing.all);
    return CLI_OK;
}

static const char *say_capture(const char *capture)
{
    return strcmp(capture, "partly") == 0   ? "partly captured"
           : strcmp(capture, "beyond") == 0 ? "beyond a tree automaton"
           : strcmp(capture, "none") == 0   ? "not captured"
                                            : "not studied";
}

static void receive_assertion(void *user, const hr_assertion_report *assertion)
{
    struct listing *listing = user;
    listing->all++;
    listing->good += assertion->enforced;
    if (!assertion->enforced && listing->out)
        fprintf(listing->out, "%snot enforced (%s%s%s): %s%s%s\n", listing->remark,
                say_capture(assertion->capture), *assertion->reason ? ": " : "", assertion->reason,
                assertion->id, *assertion->id ? ": " : "", assertion->text);
}

int check_list_assertions(hr_context *context, const hr_checker *checker, const char *remark)
{
    struct listing listing = begin_listing(remark);
    if (hr_checker_assertions(context, checker, receive_assertion, &listing) != HR_OK)
        return cli_failure(context);
    fprintf(listing.out, "%sassertions: %zu of %zu enforced in full\n", listing.remark,
            listing.good, listing.all);
    return CLI_OK;
}

int check_warn_of_assertions(hr_context *context, const hr_checker *checker)
{
    struct listing listing = {0};
    if (hr_checker_assertions(context, checker, receive_assertion, &listing) != HR_OK)
        return cli_failure(context);
    if (listing.good < listing.all)
        fprintf(stderr,
                "hedgerow: note: the model enforces %zu of %zu assertions in full; --assertions "
                "lists the others\n",
                listing.good, listing.all);
    return CLI_OK;
}
