/* SPDX-License-Identifier: MIT */
/* Forms and values that are worth a try in any format. catalogue.txt has the built-in ones, and
 * describes the file. */
#ifndef HR_INFER_VALUE_CATALOGUE_H
#define HR_INFER_VALUE_CATALOGUE_H

#include "value/value.h"

typedef HR_VEC(hr_form) hr_forms;

typedef struct hr_catalogue_part {
    hr_forms forms;
    hr_strings examples, words;
} hr_catalogue_part;

typedef struct hr_catalogue {
    hr_catalogue_part common, all; /* without and with the rare entries */
} hr_catalogue;

/* Adds the entries of a user's file. A bad line raises HR_ERR_SYNTAX, and nothing is added. */
void hr_catalogue_read(hr_pool *pool, hr_catalogue *catalogue, const char *path);
hr_catalogue hr_catalogue_built_in(hr_pool *pool);

#endif
