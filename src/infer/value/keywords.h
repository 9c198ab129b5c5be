/* SPDX-License-Identifier: MIT */
/* Keywords: accepted texts that stand alone, rather than for a family of similar ones. */
#ifndef HR_INFER_VALUE_KEYWORDS_H
#define HR_INFER_VALUE_KEYWORDS_H

#include "infer/value/forms.h"

typedef struct hr_keywords {
    hr_strings by_space[3]; /* by hr_whitespace */
    hr_map texts;           /* a keyword's hr_whitespace */
    hr_map any_case;        /* those, in lower case, whose letters may have either case */
    size_t exact_case;      /* how many were found to have just one spelling */
} hr_keywords;

/* Finds out how white space and letter case are treated in this accepted text, and adds it. */
void hr_keywords_add(hr_probe *probe, hr_keywords *keywords, const char *text);
bool hr_keywords_accept(hr_probe *probe, const hr_keywords *keywords, const hr_answer *answer);
/* Appends the keywords that `others` lacks as forms, in the hints' order or else sorted. */
void hr_keywords_forms(hr_probe *probe, const hr_keywords *keywords, const hr_value *others,
                       hr_forms *out);

/* A mark with which two of the text may be joined, or 0. */
char hr_keywords_joiner(hr_probe *probe, const char *text);
/* Whether the closest neighbours of the accepted text are all rejected. */
bool hr_keywords_isolated(hr_probe *probe, const hr_keywords *keywords, const char *text);
/* Whether a hint has the text as a literal. */
bool hr_keyword_hinted(const hr_probe *probe, const char *text);
/* Whether the class is an enumeration, and hints have all its literals. */
bool hr_keywords_hinted(const hr_probe *probe, const hr_value *value);
/* Appends the members of a form whose pattern allows only a few words, and then returns true. */
bool hr_keywords_of_form(hr_probe *probe, const hr_value *value, size_t index, hr_strings *out);
/* The class as an enumeration if its patterns allow only a few words; otherwise itself. */
const hr_value *hr_keywords_spell_out(hr_probe *probe, const hr_value *value);

#endif
