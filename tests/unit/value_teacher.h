/* SPDX-License-Identifier: MIT */
/* libxml2 as the judge of one datatype, for the tests and the benchmark of value classes. */
#ifndef HR_TESTS_VALUE_TEACHER_H
#define HR_TESTS_VALUE_TEACHER_H

#include "infer/value/learn.h"

typedef struct value_teacher value_teacher;

typedef struct named_type {
    const char *name;
    const hr_hint_type *type;
} named_type;

typedef HR_VEC(named_type) named_types;

/* "int;minInclusive=1 OR token;enumeration=auto". A list is "LIST item", or "LIST;length=2 item".
 */
const hr_hint_type *parse_type(hr_pool *pool, const char *text);
const hr_value *parse_class(hr_pool *pool, const char *text);
/* A type with random facets or a random pattern, in that notation. */
const char *random_type(hr_pool *pool, hr_random *random);
const char *random_pattern(hr_pool *pool, hr_random *random);
/* The datatypes that a RELAX NG grammar defines; none if the file is missing. */
named_types types_of_grammar(hr_pool *pool, const char *path);

/* Judges an attribute of that type in an XSD or a RELAX NG schema. NULL if libxml2 refuses it. */
value_teacher *value_teacher_new(hr_pool *pool, const hr_hint_type *type, bool xsd);
bool teacher_accepts(value_teacher *teacher, const char *text);

/* Texts to compare verdicts on: members of the class, slips in them, and everyday values. */
hr_strings trial_texts(hr_pool *pool, const hr_value *value, uint64_t seed, size_t count);

typedef struct lesson {
    const hr_value *value;
    size_t queries, trials, wrong;
    const char *mistake; /* the first text that the class gets wrong */
} lesson;

/* Learns the teacher's type and measures the result. Fills in what `task` lacks, with three samples
 * if it has none. `value` is NULL if the teacher accepts no sample. */
lesson learn_from(hr_pool *pool, value_teacher *teacher, hr_value_task task);

#endif
