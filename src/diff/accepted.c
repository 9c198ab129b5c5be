/* SPDX-License-Identifier: MIT */
/* The file of accepted changes: on each line a clause's id, and then anything, for people. */
#include "base/decode.h"
#include "base/file.h"
#include "diff/study.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    ID_DIGITS = 12,
    MOST_ITEMS_SHOWN = 12
};

#define LARGEST_FILE ((size_t)64 << 20)

static uint64_t short_id(const hr_clause *clause)
{
    return clause->id >> (64 - 4 * ID_DIGITS);
}

const char *hr_clause_id(hr_pool *pool, const hr_clause *clause)
{
    return hr_format(pool, "%0*" PRIx64, (int)ID_DIGITS, short_id(clause));
}

static hr_map read_ids(hr_pool *pool, const char *path)
{
    hr_text file = hr_file_read(pool, path, LARGEST_FILE);
    hr_text text = hr_text_decode(pool, path, hr_text_string(&file), file.length);
    hr_map ids = {0};
    unsigned long number = 1;
    for (const char *line = text.bytes; line < text.bytes + text.length; number++) {
        line += strspn(line, " \t");
        size_t length = strcspn(line, " \t\r\n");
        if (length && *line != '#') {
            if (length != ID_DIGITS || strspn(line, "0123456789abcdefABCDEF") != ID_DIGITS)
                hr_raise_at(HR_ERR_SYNTAX, path, number, 0,
                            "a line must begin with a change's id of %d hexadecimal digits, or "
                            "with '#'; --format accept writes such lines",
                            (int)ID_DIGITS);
            hr_map_add(pool, &ids, strtoull(line, NULL, 16));
        }
        line += strcspn(line, "\r\n");
        line += strncmp(line, "\r\n", 2) == 0 ? 2 : 1;
    }
    return ids;
}

void hr_mark_accepted(hr_study *study)
{
    hr_changelog *changelog = study->changelog;
    const char *path = changelog->options.accepted;
    hr_pool *pool = study->pool;
    hr_map ids = path ? read_ids(pool, path) : (hr_map){0};
    size_t unused = ids.count;
    HR_EACH (i, &study->clauses) {
        hr_clause *clause = study->clauses.at[i];
        if (clause->side != HR_DIFF_A || clause->impact > HR_IMPACT_UNDECIDED)
            continue;
        clause->accepted = hr_map_find(&ids, short_id(clause)) != NULL;
        unused -= clause->accepted && unused;
        const char *line = hr_format(
            pool, "%s  %s%s: %s", hr_clause_id(pool, clause),
            clause->impact == HR_IMPACT_UNDECIDED ? "undecided, " : "", clause->heading.name,
            hr_statement(pool, &clause->phrase, &clause->items, MOST_ITEMS_SHOWN));
        HR_PUSH(changelog->pool, &changelog->accepted_lines, hr_on_one_line(changelog->pool, line));
    }
    if (unused)
        hr_study_note(study, "%zu of the changes in %s %s not found, and can be taken out", unused,
                      path, unused == 1 ? "was" : "were");
}
