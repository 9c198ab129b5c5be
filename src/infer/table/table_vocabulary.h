/* SPDX-License-Identifier: MIT */
/* What accepted documents have shown: names, who holds whom, and classes of values. A table needs a
 * finite alphabet, and this is where it comes from. */
#ifndef HR_INFER_TABLE_TABLE_VOCABULARY_H
#define HR_INFER_TABLE_TABLE_VOCABULARY_H

#include "automaton/layers.h"
#include "infer/identity/identity.h"
#include "infer/job/job.h"

/* The strings that lie in just the same classes of their field. The table sees only the example. */
typedef struct hr_table_letter {
    uint64_t classes; /* bit n for class n */
    const char *example;
} hr_table_letter;

/* An attribute, or the text, of the elements with one name. */
typedef struct hr_table_field {
    const hr_name *attribute; /* NULL for text */
    uint32_t index;           /* among the element's fields */
    hr_values classes;        /* each was learned in one context */
    HR_VEC(hr_table_letter) letters;
    uint32_t symbol; /* of the first letter, in the current alphabet */
} hr_table_field;

typedef struct hr_table_element {
    const hr_name *name;
    uint32_t index;
    bool may_be_root;
    bool probed, wild[2]; /* whether it takes unknown elements, and unknown attributes */
    const hr_node *example;
    HR_VEC(hr_table_field *) fields;
    hr_ids children; /* the indices of the elements that have been seen in it */
    uint32_t symbol; /* its first, in the current alphabet */
} hr_table_element;

typedef struct hr_vocabulary {
    hr_job *job;
    hr_pool *pool;
    hr_identity *identity;
    HR_VEC(hr_table_element *) elements;
    hr_map by_name, nestings;
    size_t names;     /* elements and fields */
    uint64_t version; /* changes whenever the alphabet or a verdict may have */
} hr_vocabulary;

hr_vocabulary *hr_vocabulary_new(hr_pool *pool, hr_job *job);
/* Takes in what plain documents show. The teacher accepts them, and they last. */
void hr_vocabulary_absorb(hr_vocabulary *vocabulary, const hr_node *const *documents, size_t count);
/* Each returns NULL for a name that has not been seen. */
hr_table_element *hr_vocabulary_element(const hr_vocabulary *vocabulary, const hr_name *name);
hr_table_field *hr_vocabulary_field(const hr_table_element *element, const hr_name *attribute);
bool hr_vocabulary_nests(const hr_vocabulary *vocabulary, const hr_table_element *parent,
                         const hr_table_element *child);

/* The teacher's verdicts, with identity constraints made to hold and the roots enforced. */
void hr_vocabulary_ask(const hr_vocabulary *vocabulary, const hr_node *const *documents,
                       size_t count, hr_verdict *verdicts);
bool hr_vocabulary_accepts(const hr_vocabulary *vocabulary, const hr_node *document);

/* One attribute or run of text in a document. */
typedef struct hr_table_value {
    hr_table_field *field; /* NULL if it is not in the vocabulary */
    const hr_node *element, *leaf;
    size_t position; /* the leaf's */
} hr_table_value;

typedef HR_VEC(hr_table_value) hr_table_values;

hr_table_values hr_vocabulary_values(const hr_vocabulary *vocabulary, hr_pool *pool,
                                     const hr_node *document);
/* The index of the text's letter, or HR_NO_ID. */
uint32_t hr_table_letter_of(const hr_table_field *field, const char *text);
/* Gives the text a letter if it lies in some class. Returns whether it does. */
bool hr_vocabulary_note_value(hr_vocabulary *vocabulary, hr_table_field *field, const char *text);
/* Learns the class of the strings that may replace the value in an accepted document. `refused`,
 * unless it is NULL, is known not to. */
void hr_vocabulary_learn_class(hr_vocabulary *vocabulary, const hr_node *document,
                               const hr_table_value *value, const char *refused);
/* Makes a class of just the strings that have the value's letter, unless there is one. That takes
 * no query: the letter is defined by the classes that there are. */
void hr_vocabulary_learn_letter(hr_vocabulary *vocabulary, const hr_table_value *value);

#endif
