/* SPDX-License-Identifier: MIT */
/* An index of the samples and the hinted documents. It only ever proposes questions. */
#ifndef HR_INFER_JOB_CORPUS_INDEX_H
#define HR_INFER_JOB_CORPUS_INDEX_H

#include "infer/job/job.h"

typedef struct hr_corpus_index {
    const hr_name *top; /* the name of the element that stands for a document, around its root */
    hr_nodes documents; /* each inside such an element: the accepted ones, then the others */
    size_t accepted;
    hr_names names;  /* of elements, each once */
    hr_strings uris; /* of elements and attributes, with "" */
    hr_map instances, strings, hinted;
    hr_map qualified;    /* the keys (hr_value_key) under which some value uses a prefix */
    hr_map prefixes;     /* by the hash of such a prefix: its namespace */
    hr_strings keywords; /* the values that look like keywords, the most frequent first */
} hr_corpus_index;

hr_corpus_index *hr_corpus_index_new(hr_pool *pool, const hr_job *job);

/* The distinct elements of that name, smallest first. */
hr_nodes hr_corpus_instances(const hr_corpus_index *corpus, const hr_name *name);

/* Identifies an attribute of an element, or with a NULL `attribute` the element's text. With a NULL
 * `element`, it is that attribute of any element. */
uint64_t hr_value_key(const hr_name *element, const hr_name *attribute);
/* The strings seen there, the most frequent first. */
hr_strings hr_corpus_strings(const hr_corpus_index *corpus, uint64_t key);
/* The classes that the teacher proposes there. */
hr_values hr_corpus_hinted(const hr_corpus_index *corpus, uint64_t key);

/* The element with each prefix declared that a value uses, at those places where the corpus has
 * values that use one. A value that is made or changed by the learner has no declarations. */
const hr_node *hr_corpus_declare_prefixes(const hr_corpus_index *corpus, hr_pool *pool,
                                          const hr_node *element);

/* Adds the class to the hr_values that the map has under the key, unless it is among them. Returns
 * whether it was new. */
bool hr_file_value(hr_pool *pool, hr_map *map, uint64_t key, const hr_value *value);

#endif
