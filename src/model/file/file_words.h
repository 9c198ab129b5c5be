/* SPDX-License-Identifier: MIT */
/* The keywords of the model file, by the number that each stands for. Each list ends in NULL. */
#ifndef HR_MODEL_FILE_FILE_WORDS_H
#define HR_MODEL_FILE_FILE_WORDS_H

#include "pattern/pattern.h"
#include "value/value.h"

#define HR_FILE_ROOT "hedgerow-model"

extern const char *const hr_pattern_words[];   /* by hr_pattern_kind, up to HR_INTERLEAVE */
extern const char *const hr_refusal_words[];   /* by bit of `refuses` */
extern const char *const hr_space_words[];     /* by hr_whitespace */
extern const char *const hr_scope_words[];     /* by hr_key_scope */
extern const char *const hr_claim_words[];     /* by hr_claim */
extern const char *const hr_reference_words[]; /* by hr_reference_state */
extern const char *const hr_source_words[];    /* by hr_source */
extern const char *const hr_support_words[];   /* by hr_support */
extern const char *const hr_capture_words[];   /* by hr_capture */
extern const char *const hr_path_key_words[];  /* by hr_path_key_kind */

/* "?", "*", "+", or such as "2..5" and "2..". */
const char *hr_repeat_word(hr_pool *pool, const hr_pattern *repeat);

/* The members of hr_form that are plain strings. */
typedef struct hr_facet_word {
    const char *word;
    size_t offset;
} hr_facet_word;

extern const hr_facet_word hr_facet_words[];

#endif
