/* SPDX-License-Identifier: MIT */
/* The inside of a pattern: its tree, and the nondeterministic automaton made from that. */
#ifndef HR_VALUE_REGEX_REGEX_CODE_H
#define HR_VALUE_REGEX_REGEX_CODE_H

#include "value/regex/char_set.h"
#include "value/regex/regex.h"

#include <stdatomic.h>

#define HR_REGEX_ENDLESS UINT32_MAX

typedef enum hr_regex_kind {
    HR_REGEX_SET,
    HR_REGEX_SEQUENCE,
    HR_REGEX_CHOICE,
    HR_REGEX_REPEAT /* of its one part */
} hr_regex_kind;

typedef struct hr_regex_node {
    hr_regex_kind kind;
    uint32_t min, max;
    const hr_char_set *set;
    HR_VEC(const struct hr_regex_node *) parts;
} hr_regex_node;

/* Reads a character of `set` and goes to `next` or, without a set, goes to `next` or `other`.
 * Step 0 accepts. */
typedef struct hr_regex_step {
    const hr_char_set *set;
    uint16_t next, other;
} hr_regex_step;

/* Made on demand by whichever thread is first. */
typedef struct hr_regex_cache {
    _Atomic(struct hr_regex_fast *) fast;
    atomic_size_t work;
} hr_regex_cache;

struct hr_regex {
    const char *source;
    const hr_regex_node *tree;
    HR_VEC(const hr_char_set *) sets; /* all that the tree uses, each once */
    HR_VEC(hr_regex_step) steps;
    uint16_t start;
    hr_regex_cache *cache;
};

/* A deterministic automaton. State 0 is the start. */
typedef struct hr_regex_table {
    size_t states;
    uint32_t *next; /* next[state * letters + letter] */
    bool *accepting;
} hr_regex_table;

/* Fills in `source`, `tree` and `sets`. */
void hr_regex_parse(hr_pool *pool, hr_regex *regex, const char *pattern);
/* Fills in `steps` and `start`. */
void hr_regex_assemble(hr_pool *pool, hr_regex *regex);
/* Matches by following every path at once. */
bool hr_regex_simulate(const hr_regex *regex, const char *text, size_t length);
/* The automaton over the given characters. False if it has more than `max_states`. */
bool hr_regex_determinise(hr_pool *pool, const hr_regex *regex, const uint32_t *letters,
                          size_t count, size_t max_states, hr_regex_table *out);

#endif
