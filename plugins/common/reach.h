/* SPDX-License-Identifier: MIT */
/* The parts of a reading that its start reaches, numbered in the order in which they are found. */
#ifndef PLUGINS_REACH_H
#define PLUGINS_REACH_H

#include "reading.h"

typedef struct reach {
    reading *whole;
    LIST(rule *) rules;
    LIST(content_type *) types;
    LIST(dispatch *) dispatches;
    LIST(value_class *) values;
    LIST(path_key *) keys;
    term_list groups; /* the named terms and the shared ones, each after those that it uses */
    LIST(id_field) id_fields;
    approximation_list approximations;
} reach;

/* Sets the parts' ids. A term that is no group keeps the id 0. */
reach reach_parts(reading *whole);

#endif
