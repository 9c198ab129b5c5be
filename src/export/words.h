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
/* A sentence. */
const char *hr_words_key(hr_pool *pool, const hr_key *key);
/* Such as "comments or CDATA sections". */
const char *hr_words_refusal(hr_pool *pool, unsigned refuses);
/* Such as "2 to 5 times". */
const char *hr_words_counts(hr_pool *pool, uint32_t min, uint32_t max);
/* Such as "any name in another namespace than urn:a". */
const char *hr_words_wildcard(hr_pool *pool, const hr_name_class *names);

#endif
