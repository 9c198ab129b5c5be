/* SPDX-License-Identifier: MIT */
/* Ways to get from one accepted text, the seed, to a form that holds it. A form is a proposal: the
 * queries that shaped it bear it out, and it has had no other test. */
#ifndef HR_INFER_VALUE_FORMS_H
#define HR_INFER_VALUE_FORMS_H

#include "infer/value/probe.h"

/* Each of these appends what it finds, which may be nothing. The seed is accepted, and has no white
 * space at its ends unless that is part of the value. */

/* A numeric type with its bounds and digits. */
void hr_propose_number(hr_probe *probe, const char *seed, hr_forms *out);
/* A type of dates or times with its bounds. */
void hr_propose_moment(hr_probe *probe, const char *seed, hr_forms *out);
/* A list, whose items are learned in turn. */
void hr_propose_list(hr_probe *probe, const char *seed, hr_forms *out);
/* A pattern that is a row of character classes with counts, some stretches of it optional. */
void hr_propose_row(hr_probe *probe, const char *seed, hr_forms *out);
/* Such a row, repeated with a mark between. */
void hr_propose_series(hr_probe *probe, const char *seed, hr_forms *out);
/* A pattern for everything that is accepted, by way of an automaton. */
void hr_propose_automaton(hr_probe *probe, const char *seed, hr_forms *out);

/* Like `value`, a class of one form, but without the rejected text; if that is a small change.
 * With `resize`, that may be a limit on the length. */
void hr_propose_repair(hr_probe *probe, const hr_value *value, const char *rejected, bool resize,
                       hr_forms *out);
/* The pattern of `value` with the fixed text that the seed has before or after a member. */
void hr_propose_affix(hr_probe *probe, const hr_value *value, const char *seed, hr_forms *out);
/* What a validator may allow on top of the form `value`: white space, an empty exponent. */
void hr_propose_extension(hr_probe *probe, const hr_value *value, const char *seed, hr_forms *out);
/* The pattern of `value` without a branch that has the rejected text and no accepted one. */
bool hr_drop_branch(hr_probe *probe, const hr_value *value, const char *rejected, hr_form *out);

/* Whether accepted texts have brackets that nest, as those of an expression language do. */
bool hr_brackets_nest(hr_probe *probe);
/* Whether the given texts seem to carry a checksum. */
bool hr_digits_are_checked(hr_probe *probe);

/* Whether the class lacks an accepted text, other than by a validator's quirk. */
bool hr_value_falls_short(const hr_probe *probe, const hr_value *value);
/* A class that does not fall short: the forms `found`, with one of `near` or a looser form. */
const hr_value *hr_value_widen(hr_probe *probe, const hr_value *found, const hr_forms *near);
/* Any text, but for those given as rejected and, if they are rejected, blank ones. */
const hr_value *hr_value_widen_fully(hr_probe *probe);

/* A class made of forms that are found as they are needed. It belongs to the probe's pool. */
const hr_value *hr_value_cover(hr_probe *probe);
/* The class with the given accepted texts that it lacks, as literals. */
const hr_value *hr_value_honour(hr_probe *probe, const hr_value *value);
/* The best candidate that is borne out, or else a cover. */
const hr_value *hr_value_choose(hr_probe *probe);

#endif
