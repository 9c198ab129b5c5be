/* SPDX-License-Identifier: MIT */
/* The summary of `hedgerow check`: totals, and the failures grouped by cause. */
#include "cli/check.h"

#include <stdlib.h>
#include <string.h>

/* Faults of further causes, or for which there is no memory, are only counted. */
#define MOST_CAUSES 4096
#define CAUSES_SHOWN 20

static char *format_place(const char *path, unsigned long line)
{
    size_t size = strlen(path) + 24;
    char *place = malloc(size);
    if (place)
        snprintf(place, size, line ? "%s:%lu" : "%s", path, line);
    return place;
}

static check_cause *find_cause(check_session *session, const hr_fault *fault)
{
    size_t low = 0, high = session->cause_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        int order = strcmp(session->causes[middle].cause, fault->cause);
        if (order == 0)
            return &session->causes[middle];
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    size_t count = session->cause_count + 1;
    check_cause *larger =
        count <= MOST_CAUSES ? realloc(session->causes, count * sizeof *larger) : NULL;
    if (!larger)
        return NULL;
    session->causes = larger;
    check_cause fresh = {.cause = strdup(fault->cause),
                         .first = format_place(fault->path, fault->line)};
    if (!fresh.cause || !fresh.first) {
        free(fresh.cause);
        free(fresh.first);
        return NULL;
    }
    check_cause *slot = &session->causes[low];
    memmove(slot + 1, slot, (session->cause_count++ - low) * sizeof *slot);
    *slot = fresh;
    return slot;
}

void check_summary_add(check_session *session, const hr_report *report)
{
    for (size_t i = 0; i < report->count; i++) {
        check_cause *cause = find_cause(session, report->faults[i]);
        if (!cause) {
            session->other_faults++;
            continue;
        }
        cause->faults++;
        cause->files += cause->last_file != session->done;
        cause->last_file = session->done;
    }
}

static int compare_frequency(const void *a, const void *b)
{
    const check_cause *x = a, *y = b;
    if (x->files != y->files)
        return x->files > y->files ? -1 : 1;
    if (x->faults != y->faults)
        return x->faults > y->faults ? -1 : 1;
    return strcmp(x->cause, y->cause);
}

static void print_causes(check_session *session)
{
    qsort(session->causes, session->cause_count, sizeof *session->causes, compare_frequency);
    fputs("\n files errors  cause (first seen)\n", stderr);
    size_t others = session->other_faults;
    for (size_t i = 0; i < session->cause_count; i++) {
        const check_cause *cause = &session->causes[i];
        if (i >= CAUSES_SHOWN) {
            others += cause->faults;
            continue;
        }
        fprintf(stderr, "%6zu %6zu  %s (", cause->files, cause->faults, cause->cause);
        check_print_path(stderr, cause->first);
        fputs(")\n", stderr);
    }
    if (others)
        fprintf(stderr, "%6s %6zu  other causes\n", "", others);
}

void check_summary_print(check_session *session, size_t passed_over)
{
    if (session->cause_count && session->done > 1)
        print_causes(session);
    fprintf(stderr, "%zu file%s: %zu valid, %zu invalid", session->done,
            session->done == 1 ? "" : "s", session->found[HR_VALID], session->found[HR_INVALID]);
    if (session->found[HR_UNCHECKED])
        fprintf(stderr, ", %zu could not be checked", session->found[HR_UNCHECKED]);
    if (passed_over)
        fprintf(stderr, " (%zu other file%s passed over; see --include)", passed_over,
                passed_over == 1 ? "" : "s");
    fputc('\n', stderr);
}

void check_summary_free(check_session *session)
{
    for (size_t i = 0; i < session->cause_count; i++) {
        free(session->causes[i].cause);
        free(session->causes[i].first);
    }
    free(session->causes);
}
