/* SPDX-License-Identifier: MIT */
/* Contents as patterns over one small alphabet, and inclusion between them.
 *
 * A letter stands for the items that one leaf of the first content matches, and that fit just the
 * same leaves of the second. An attribute's letter is an HR_ATTRIBUTE leaf, and any other is an
 * HR_SYMBOL leaf. A *silent* letter stands for a part that is of no interest at the moment. */
#ifndef HR_COMPARE_CONTENTS_H
#define HR_COMPARE_CONTENTS_H

#include "pattern/cost.h"
#include "value/value.h"
#include "xml/tree.h"

typedef enum hr_item_kind {
    HR_ITEM_SOLE,  /* the one run of text, perhaps empty, in an element without children */
    HR_ITEM_SOLID, /* a run that is not blank, beside children */
    HR_ITEM_BLANK, /* a blank run that is not empty, beside children */
    HR_ITEM_ATTRIBUTE,
    HR_ITEM_ELEMENT
} hr_item_kind;

typedef struct hr_item_class {
    hr_item_kind kind;
    const hr_name *name; /* NULL for text */
    bool many;           /* the name stands for all that nothing mentions */
    bool partial;        /* it fits only some of the second content's leaves for its name */
    uint32_t group;      /* the first letter of the same kind and name */
    const hr_node *node; /* such an item; NULL if there may be none */
    size_t height;       /* of the node */
} hr_item_class;

/* Dearer than any word of letters that have nodes. */
#define HR_COST_WITHOUT_NODE ((uint64_t)1 << 32)

/* A bit for each letter that is not silent. */
typedef uint64_t hr_letters;

typedef struct hr_contents {
    hr_pool *pool;
    hr_patterns *store;
    HR_VEC(hr_item_class) letters;
    hr_pattern_list silent; /* what the letters after those stand for */
    hr_costing costing;
    hr_map facts, silenced, verdicts, groups;
    uint64_t work, work_limit;
    size_t depth;
    bool (*should_stop)(void *user);
    void *user;
} hr_contents;

/* All the letters are added before any pattern is made. */
hr_contents *hr_contents_new(hr_pool *pool, uint64_t work_limit);
/* Whether the work is past its limit, or is to stop. */
bool hr_contents_exhausted(hr_contents *contents);
const hr_pattern *hr_add_letter(hr_contents *contents, hr_item_class letter);
const hr_pattern *hr_leaf_for_letter(hr_contents *contents, size_t letter);

hr_letters *hr_letters_new(hr_contents *contents);
size_t hr_letters_size(const hr_contents *contents);
hr_letters *hr_letters_in_group(hr_contents *contents, size_t group);
hr_letters *hr_letters_with_nodes(hr_contents *contents);
hr_letters *hr_letters_without(hr_contents *contents, const hr_letters *a, const hr_letters *b);
void hr_letters_include(const hr_contents *contents, hr_letters *set, const hr_letters *more);
bool hr_letters_meet(const hr_contents *contents, const hr_letters *a, const hr_letters *b);
bool hr_letters_within(const hr_contents *contents, const hr_letters *a, const hr_letters *b);

static inline bool hr_letters_have(const hr_letters *set, size_t letter)
{
    return set[letter / 64] >> letter % 64 & 1;
}

static inline void hr_letters_add(hr_letters *set, size_t letter)
{
    set[letter / 64] |= (hr_letters)1 << letter % 64;
}

typedef struct hr_facts {
    hr_letters *letters;  /* that some word has */
    hr_letters *required; /* that every word has */
    uint64_t size;        /* in nodes, with shared ones written out */
    bool only_attributes, has_interleave, has_silent, has_large_count;
} hr_facts;

const hr_facts *hr_facts_of(hr_contents *contents, const hr_pattern *pattern);

/* As hr_pattern_join and hr_repeat, but in a form that patterns of one language often share. */
const hr_pattern *hr_contents_join(hr_contents *contents, hr_pattern_kind kind,
                                   const hr_pattern *const *parts, size_t count);
const hr_pattern *hr_contents_repeat(hr_contents *contents, const hr_pattern *body, uint32_t min,
                                     uint32_t max);
/* The like of `pattern` with other parts. */
const hr_pattern *hr_contents_rebuild(hr_contents *contents, const hr_pattern *pattern,
                                      const hr_pattern *const *parts);

/* The words that have only these letters, and silent ones. */
const hr_pattern *hr_keep_letters(hr_contents *contents, const hr_pattern *pattern,
                                  const hr_letters *set);
const hr_pattern *hr_drop_letters(hr_contents *contents, const hr_pattern *pattern,
                                  const hr_letters *set);
/* The words with these letters left out. */
const hr_pattern *hr_erase_letters(hr_contents *contents, const hr_pattern *pattern,
                                   const hr_letters *set);
/* The words that have one of these letters, or NULL if their pattern would be much longer. */
const hr_pattern *hr_require_letters(hr_contents *contents, const hr_pattern *pattern,
                                     const hr_letters *set);
/* The words with all other letters silent, or left out where they can be. */
const hr_pattern *hr_project(hr_contents *contents, const hr_pattern *pattern,
                             const hr_letters *set);
const hr_pattern *hr_erase_silent(hr_contents *contents, const hr_pattern *pattern);

/* Appends the branches of a choice or an option; anything else is its own only branch. */
void hr_branches_of(hr_contents *contents, const hr_pattern *pattern, hr_pattern_list *branches);
/* A choice of the branches, with the parts that they all have written once. */
const hr_pattern *hr_factor_branches(hr_contents *contents, const hr_pattern_list *branches);

/* What is left of the pattern after the letter. */
const hr_pattern *hr_after_letter(hr_contents *contents, const hr_pattern *pattern,
                                  const hr_pattern *leaf);
bool hr_contents_accept(hr_contents *contents, const hr_pattern *pattern,
                        const hr_pattern_list *word);
/* The word with the cheapest real letters in the place of its silent ones. */
hr_pattern_list hr_voice(hr_contents *contents, const hr_pattern_list *word);
uint64_t hr_word_cost(hr_contents *contents, const hr_pattern_list *word);

/* Counts above this are not worth a search through derivatives, which has a state for each. */
#define HR_LARGE_COUNT 32
/* No word is written with more of the letters that are counted. */
#define HR_MOST_COUNTED 20000

/* How many letters of a set the words of a pattern have. Sums stop at UINT64_MAX. */
typedef struct hr_range {
    uint64_t least, most;
    uint64_t least_present; /* among the words that have any */
} hr_range;

/* That the first pattern has a word with more, or fewer, of some children than any of the second.
 */
typedef struct hr_excess {
    const hr_letters *letters;
    bool fewer;
    uint64_t bounds[2]; /* of the two patterns */
} hr_excess;

typedef HR_VEC(hr_excess) hr_excesses;

hr_range hr_range_of(hr_contents *contents, const hr_pattern *pattern, const hr_letters *set);
/* Those of single names, and of the children of each repeat together, the larger sets first. */
hr_excesses hr_find_excesses(hr_contents *contents, const hr_pattern *a, const hr_pattern *b);
/* A voiced word of `a` that shows the excess. False if it would be too long. */
bool hr_word_with_excess(hr_contents *contents, const hr_pattern *a, const hr_excess *excess,
                         hr_pattern_list *word);
/* `a` with one repeat narrowed so that it lacks the excess, or NULL if no one repeat makes it. */
const hr_pattern *hr_without_excess(hr_contents *contents, const hr_pattern *a,
                                    const hr_excess *excess);
/* A wider pattern that has no large counts. */
const hr_pattern *hr_without_large_counts(hr_contents *contents, const hr_pattern *pattern);
/* Children of which each word of the pattern has exactly one, or NULL. */
const hr_letters *hr_tally_of(hr_contents *contents, const hr_pattern *pattern);

typedef struct hr_counterword {
    HR_VEC(hr_pattern_list) words; /* of the first pattern only, voiced */
    bool undecided;                /* there may be more, or if there are none, some */
    const hr_excess *unwritten;    /* shows that there is another, too long to write; or NULL */
} hr_counterword;

/* Words of `a` that `b`, which has no silent letters, lacks. With `all`, there is one for each part
 * in which they differ. A word may be one that no element can have, such as two runs in a row. */
hr_counterword hr_find_counterword(hr_contents *contents, const hr_pattern *a, const hr_pattern *b,
                                   bool all);

typedef enum hr_strictness {
    HR_ANY_WORD,
    HR_REAL_WORD,     /* no run follows another */
    HR_REAL_WITH_SOLE /* and there is a child or a sole run */
} hr_strictness;

/* The cheapest such word, by a search of the product of the two automata. */
hr_counterword hr_search_counterword(hr_contents *contents, const hr_pattern *a,
                                     const hr_pattern *b, hr_strictness strictness);

#endif
