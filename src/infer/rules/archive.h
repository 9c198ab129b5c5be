/* SPDX-License-Identifier: MIT */
/* An index of the samples and the hinted documents. It only ever proposes questions. */
#ifndef HR_INFER_RULES_ARCHIVE_H
#define HR_INFER_RULES_ARCHIVE_H

#include "infer/job.h"

typedef struct hr_archive {
    const hr_name *top; /* the name of the element that stands for a document, around its root */
    hr_nodes documents; /* each inside such an element: the accepted ones, then the others */
    size_t accepted;
    hr_names names;  /* of elements, each once */
    hr_strings uris; /* of elements and attributes, with "" */
    hr_map instances, strings, hinted;
    hr_strings keywords; /* the values that look like keywords, the most frequent first */
} hr_archive;

hr_archive *hr_archive_new(hr_pool *pool, const hr_job *job);

/* The distinct elements of that name, smallest first. */
hr_nodes hr_archive_instances(const hr_archive *corpus, const hr_name *name);

/* Identifies an attribute of an element, or with a NULL `attribute` the element's text. With a NULL
 * `element`, it is that attribute of any element. */
uint64_t hr_value_key(const hr_name *element, const hr_name *attribute);
/* The strings seen there, the most frequent first. */
hr_strings hr_archive_strings(const hr_archive *corpus, uint64_t key);
/* The classes that the teacher proposes there. */
hr_values hr_archive_hinted(const hr_archive *corpus, uint64_t key);

/* Adds the class to the hr_values that the map has under the key, unless it is among them. Returns
 * whether it was new. */
bool hr_file_value(hr_pool *pool, hr_map *map, uint64_t key, const hr_value *value);

#endif
