/* SPDX-License-Identifier: MIT */
#include "infer/assertions/probes.h"

#include "base/hash.h"

#include <string.h>

enum {
    RESPELLED_WORDS = 3, /* of each access */
    RANDOM_MEMBERS = 3,  /* of each class */
    DIGITS_OF_A_DOUBLE = 15
};

static size_t count_digits(const char *text)
{
    size_t digits = 0;
    for (; *text; text++)
        digits += *text >= '0' && *text <= '9';
    return digits;
}

static bool is_allowed(const hr_probes *probes, const char *text)
{
    HR_EACH (i, &probes->spot->classes)
        if (hr_value_has(probes->spot->classes.at[i], text))
            return true;
    return false;
}

/* Returns one more than the letter's index, or 0 if it is none. */
static size_t add_letter(hr_probes *probes, const char *text)
{
    hr_slot *slot = hr_map_slot(probes->pool, &probes->numbers, hr_hash_string(text));
    if (!slot->number && is_allowed(probes, text)) {
        HR_PUSH(probes->pool, &probes->letters, text);
        slot->number = probes->letters.count;
    }
    return slot->number;
}

/* XPath rounds numbers to doubles, and a model's bounds do not follow it in that. */
static void add_edge(hr_probes *probes, const char *text)
{
    size_t known = probes->letters.count;
    if (text && !(probes->numeric && count_digits(text) > DIGITS_OF_A_DOUBLE) &&
        add_letter(probes, text) > known)
        HR_PUSH(probes->pool, &probes->groups.at[0], known);
}

void hr_probes_add_around(hr_probes *probes, const hr_value *value, hr_random *random)
{
    hr_strings edges = {0};
    hr_value_edges(probes->pool, value, &edges);
    add_edge(probes, hr_value_example(probes->pool, value));
    HR_EACH (i, &edges)
        add_edge(probes, edges.at[i]);
    for (size_t i = 0; i < RANDOM_MEMBERS; i++)
        add_edge(probes, hr_value_sample(probes->pool, value, random));
}

static const char *in_other_case(hr_pool *pool, const char *text)
{
    char *other = hr_strdup(pool, text);
    for (char *at = other; *at; at++)
        if ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z')
            *at ^= 0x20;
    return other;
}

static void add_words(hr_probes *probes, const hr_access *access, hr_map *known)
{
    hr_pool *pool = probes->pool;
    hr_index_list group = {0};
    size_t respelled = 0;
    for (size_t i = 0;
         !(access->reads & (HR_READS_REGEX | HR_READS_PIECE)) && i < access->strings.count; i++) {
        const char *word = access->strings.at[i], *other = in_other_case(pool, word);
        size_t letter = add_letter(probes, word);
        if (letter)
            HR_PUSH(pool, &group, letter - 1);
        if (letter && hr_map_add(pool, known, letter))
            HR_PUSH(pool, &probes->words, letter - 1);
        if (access->reads & HR_READS_START)
            add_edge(probes, hr_format(pool, "%s-tail", word));
        if (i >= RESPELLED_WORDS && (respelled >= RESPELLED_WORDS || strcmp(word, other) == 0) &&
            (letter || access->strings.count > 100))
            continue;
        respelled += strcmp(word, other) != 0;
        add_edge(probes, other);
        add_edge(probes, hr_format(pool, " %s\n", word));
        add_edge(probes, hr_format(pool, "%sx", word));
    }
    if (group.count)
        HR_PUSH(pool, &probes->groups, group);
}

/* The grammar's class may be so narrow that no edge of a test is in it. */
static void add_both_sides(hr_probes *probes, const hr_value *test)
{
    for (int inside = 0; inside < 2; inside++) {
        bool found = false;
        for (size_t i = 0; !found && i < probes->letters.count; i++)
            found = hr_value_has(test, probes->letters.at[i]) == inside;
        for (size_t i = 0; !found && i < probes->spot->classes.count; i++)
            add_edge(probes,
                     hr_value_example(probes->pool,
                                      hr_value_restrict(probes->pool, probes->spot->classes.at[i],
                                                        test, inside)));
    }
}

static void divide_into_kinds(hr_probes *probes)
{
    hr_map known = {0};
    HR_EACH (i, &probes->groups.at[0]) {
        size_t letter = probes->groups.at[0].at[i];
        const char *text = probes->letters.at[letter];
        uint64_t passed = 0;
        HR_EACH (t, &probes->tests)
            passed = hr_hash_mix(passed, hr_value_has(probes->tests.at[t], text));
        hr_slot *slot = hr_map_slot(probes->pool, &known, passed);
        if (!slot->number) {
            HR_PUSH(probes->pool, &probes->kinds, (hr_index_list){0});
            slot->number = probes->kinds.count;
        }
        HR_PUSH(probes->pool, &probes->kinds.at[slot->number - 1], letter);
    }
}

hr_probes hr_probes_make(hr_pool *pool, const hr_spot *spot)
{
    hr_probes probes = {.pool = pool, .spot = spot};
    HR_PUSH(pool, &probes.groups, (hr_index_list){0});
    HR_EACH (i, &spot->accesses) {
        const hr_access *access = spot->accesses.at[i];
        const char *obstacle = hr_tests_of_access(pool, access, &probes.tests);
        probes.obstacle = obstacle ? obstacle : probes.obstacle;
        probes.reads |= access->reads;
        probes.numeric |=
            access->numbers.count && !(access->reads & (HR_READS_LENGTH | HR_READS_START));
    }
    add_edge(&probes, "x");
    if (!probes.letters.count && spot->classes.count)
        add_edge(&probes, hr_value_example(pool, spot->classes.at[0]));
    if (spot->kind == HR_NODE_TEXT)
        add_edge(&probes, "");
    hr_map words = {0};
    HR_EACH (i, &spot->accesses)
        add_words(&probes, spot->accesses.at[i], &words);
    hr_random random = {0};
    for (size_t i = 0; spot->accesses.count && i < spot->classes.count; i++)
        hr_probes_add_around(&probes, spot->classes.at[i], &random);
    HR_EACH (i, &probes.tests)
        hr_probes_add_around(&probes, probes.tests.at[i], &random);
    HR_EACH (i, &probes.tests)
        add_both_sides(&probes, probes.tests.at[i]);
    divide_into_kinds(&probes);
    if (!probes.letters.count && spot->kind != HR_NODE_TEXT)
        probes.obstacle = "no value was found to ask with";
    return probes;
}
