/* SPDX-License-Identifier: MIT */
/* What stands beside a model's rules, in words for comments and pages. */
#ifndef HR_EXPORT_WORDS_H
#define HR_EXPORT_WORDS_H

#include "model/model.h"

/* "a, b and c", or past `most` members "a, b and 5 more". */
const char *hr_words_list(hr_pool *pool, const hr_strings *members, size_t most);
/* A sentence or two on where the model came from and how it was tested. */
const char *hr_words_origin(hr_pool *pool, const hr_origin *origin);
/* Such as "@id" or "order/item/@sku". */
const char *hr_words_field(hr_pool *pool, const hr_field *field);
/* Such as "among siblings". */
const char *hr_words_scope(hr_pool *pool, const hr_key *key);
/* A sentence. */
const char *hr_words_key(hr_pool *pool, const hr_key *key);
/* A sentence, for the elements that the key holds within. */
const char *hr_words_path_key(hr_pool *pool, const hr_model *model, size_t key);
/* How many assertions the model enforces, as a sentence; NULL if it has none. */
const char *hr_words_assertions(hr_pool *pool, const hr_model *model);
/* Such as "partly enforced". */
const char *hr_words_capture(hr_capture capture);
/* Its id, or else its place. */
const char *hr_words_assertion_id(hr_pool *pool, const hr_assertion *assertion);
/* A sentence, such as "Text of 1 to 140 characters." */
const char *hr_words_value(hr_pool *pool, const hr_value *value);
/* Such as "comments or CDATA sections". */
const char *hr_words_refusal(hr_pool *pool, unsigned refuses);
/* Such as "2 to 5" or "at most 7". */
const char *hr_words_counts(hr_pool *pool, uint32_t min, uint32_t max);
/* Such as "any name in another namespace than urn:a". */
const char *hr_words_wildcard(hr_pool *pool, const hr_name_class *names);

#endif
