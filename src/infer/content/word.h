/* SPDX-License-Identifier: MIT */
/* Words over the letters of one rule. */
#ifndef HR_INFER_CONTENT_WORD_H
#define HR_INFER_CONTENT_WORD_H

#include "automaton/dfa.h"
#include "pattern/pattern.h"

#include <hedgerow/plugin.h>

#define HR_NO_LETTER UINT32_MAX

typedef struct hr_content_letter {
    const hr_node *node;
    uint32_t slot; /* shared by the letters of one name */
    bool ordered;  /* otherwise it has no position, and a word holds one of its slot at most */
} hr_content_letter;

typedef HR_VEC(hr_content_letter) hr_content_alphabet;
typedef HR_VEC(hr_word) hr_words;

hr_word hr_word_copy(hr_pool *pool, const hr_word *word);
/* Appends part->at[from] up to part->at[to - 1]. */
void hr_word_add_range(hr_pool *pool, hr_word *word, const hr_word *part, size_t from, size_t to);
void hr_word_add(hr_pool *pool, hr_word *word, const hr_word *part);
/* A copy with `removed` letters at `at` replaced by `letter`, or by none if HR_NO_LETTER. */
hr_word hr_word_edit(hr_pool *pool, const hr_word *word, size_t at, size_t removed,
                     uint32_t letter);
/* Where the letter first stands; the word's length if nowhere. */
size_t hr_word_find(const hr_word *word, uint32_t letter);
bool hr_word_has(const hr_word *word, uint32_t letter);
bool hr_word_equal(const hr_word *a, const hr_word *b);
uint64_t hr_word_hash(const hr_word *word);
/* Shortest first, then by letters. */
void hr_words_sort(hr_words *words);

/* Makes the word normal: the unordered letters first, by slot. False if two share a slot. */
bool hr_word_normalise(const hr_content_alphabet *alphabet, hr_word *word);
/* The number of unordered letters at the front: the first gap that an ordered letter can fill. */
size_t hr_word_first_gap(const hr_content_alphabet *alphabet, const hr_word *word);
/* A copy with the letter put in at `gap`, or, if unordered, in place of any of its slot. */
hr_word hr_word_insert(hr_pool *pool, const hr_content_alphabet *alphabet, const hr_word *word,
                       size_t gap, uint32_t letter);

const hr_pattern *hr_letter_leaf(hr_patterns *store, const hr_content_alphabet *alphabet,
                                 uint32_t letter);
/* Whether the pattern, which is `store`'s, matches the word. */
bool hr_word_matches(hr_patterns *store, const hr_content_alphabet *alphabet,
                     const hr_pattern *pattern, const hr_word *word);

#endif
