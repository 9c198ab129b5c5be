/* SPDX-License-Identifier: MIT */
/* The values to ask about at one spot, and the classes that may explain the answers. */
#ifndef HR_INFER_ASSERTIONS_PROBES_H
#define HR_INFER_ASSERTIONS_PROBES_H

#include "infer/assertions/footprint.h"

/* A set of states, one bit each. */
typedef uint64_t hr_state_bits;
#define HR_MOST_STATE_BITS 64

typedef struct hr_probes {
    hr_pool *pool;
    const hr_spot *spot;
    hr_strings letters; /* all of which the grammar allows */
    hr_map numbers;     /* by the hash of a string: one more than its index there */
    /* Indexes of letters: first those made for edges, then the literals of each access. */
    HR_VEC(hr_index_list) groups;
    HR_VEC(hr_index_list) kinds; /* the first group, divided by the tests that they pass */
    hr_index_list words;         /* the letters that are literals of the assertion */
    hr_values tests;             /* each of one form, the plainest first */
    unsigned reads;              /* of all accesses */
    bool numeric;
    const char *obstacle;
} hr_probes;

hr_probes hr_probes_make(hr_pool *pool, const hr_spot *spot);
/* Adds letters in and around the class. */
void hr_probes_add_around(hr_probes *probes, const hr_value *value, hr_random *random);

/* catalogue.c */

/* Appends the classes that the access may tell apart, but for keyword lists. Returns NULL, or why
 * one is missing. */
const char *hr_tests_of_access(hr_pool *pool, const hr_access *access, hr_values *tests);
/* Appends the classes that a list of keywords may stand for. */
void hr_tests_of_words(hr_pool *pool, const hr_strings *words, unsigned reads, hr_values *tests);

/* cells.c */

/* A decision tree that divides all strings. Its leaves are the *cells*. */
typedef struct hr_cell {
    const hr_value *test;           /* NULL in a leaf */
    const struct hr_cell *sides[2]; /* outside the test, and inside */
    hr_state_bits
        states; /* that the letters in it have; several in a leaf if no test tells them apart */
} hr_cell;

/* `states` is by letter. */
const hr_cell *hr_cells_make(const hr_probes *probes, const uint32_t *states);
const hr_cell *hr_cell_of(const hr_cell *tree, const char *text);

/* intersect.c */

/* The strings of `value` that are inside the one form of `test`, or else outside it. Forms that are
 * known to be empty are left out. */
const hr_value *hr_value_restrict(hr_pool *pool, const hr_value *value, const hr_value *test,
                                  bool inside);

#endif
