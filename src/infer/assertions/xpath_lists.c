/* SPDX-License-Identifier: MIT */
/* Code lists, which XPath 1 can only write as one string. */
#include "infer/assertions/xpath_reader.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SUBSTRINGS = 5000,
    MOST_WORDS_IN_RUNS = 12
};

void hr_xpath_split(hr_pool *pool, const char *list, const char *separator, hr_strings *pieces)
{
    hr_text stops = {.pool = pool};
    hr_text_add(&stops, " \t\r\n");
    for (const char *at = separator; *at; at++)
        if (strchr(",;:|/#", *at))
            hr_text_char(&stops, *at);
    for (const char *at = list; *(at += strspn(at, stops.bytes));) {
        size_t length = strcspn(at, stops.bytes);
        HR_PUSH(pool, pieces, hr_strndup(pool, at, length));
        at += length;
    }
}

static bool starts_character(const char *at)
{
    return (*at & 0xC0) != 0x80;
}

static hr_strings substrings(hr_xpath_reader *reader, const char *list, size_t longest)
{
    hr_strings found = {0};
    for (const char *start = list; *start && found.count <= MOST_SUBSTRINGS; start++) {
        size_t characters = 0;
        for (const char *end = start; starts_character(start) && *end && characters < longest;) {
            if (!starts_character(++end))
                continue;
            HR_PUSH(reader->pool, &found, hr_strndup(reader->pool, start, (size_t)(end - start)));
            characters++;
        }
    }
    if (found.count > MOST_SUBSTRINGS)
        hr_xpath_obstruct(reader, "it looks for a value anywhere within a long string", false);
    return found;
}

/* Neighbouring words with what stands between them are found too. A long list gives one such run,
 * which is enough to see whether runs pass. */
static hr_strings between(hr_pool *pool, const char *list, const char *before, const char *after)
{
    hr_strings found = {0}, runs = {0};
    for (const char *start = list; (start = strstr(start, before));) {
        start += strlen(before);
        size_t taken = 0;
        for (const char *end = start;
             taken < (found.count <= MOST_WORDS_IN_RUNS ? MOST_WORDS_IN_RUNS : 1) &&
             (end = strstr(end, after));
             end++) {
            hr_strings *into = taken++ ? &runs : &found;
            HR_PUSH(pool, into, hr_strndup(pool, start, (size_t)(end - start)));
        }
    }
    bool is_short = found.count <= MOST_WORDS_IN_RUNS;
    for (size_t i = 0; i < runs.count && (is_short || i == 0); i++)
        HR_PUSH(pool, &found, runs.at[i]);
    return found;
}

hr_strings hr_xpath_listed(hr_xpath_reader *reader, const char *list, const hr_operand *sought)
{
    const hr_strings *pads = &sought->strings;
    unsigned cut = sought->reads & (HR_READS_PIECE | HR_READS_START | HR_READS_LENGTH);
    if (pads->count == 2 && *pads->at[0] && *pads->at[1] && !(cut & ~(unsigned)HR_READS_START))
        return between(reader->pool, list, pads->at[0], pads->at[1]);
    if (!pads->count && !cut)
        return substrings(reader, list, SIZE_MAX);
    if (!pads->count && cut == HR_READS_START && sought->numbers.count == 2)
        return substrings(reader, list, strtoul(sought->numbers.at[1], NULL, 10));
    hr_xpath_obstruct(reader, "it takes a value apart", false);
    return (hr_strings){0};
}
