/* SPDX-License-Identifier: MIT */
/* The state of a crawl, for the files that make it up. Tasks only read it. */
#ifndef HR_INFER_VOCABULARY_FRONTIER_H
#define HR_INFER_VOCABULARY_FRONTIER_H

#include "infer/job/corpus_index.h"
#include "infer/vocabulary/complaints.h"
#include "xml/preorder.h"

/* The value of whatever a repair adds. Being the same everywhere, it makes references hold. */
#define HR_FILLER "ab"

/* The elements of one name under parents of one name. In a document it is the last of them. */
typedef struct hr_crawl_context {
    const hr_name *parent, *name;  /* `parent` is NULL for a root */
    hr_nodes documents;            /* small accepted ones that differ there, the plainest first */
    hr_names children, attributes; /* the candidates */
} hr_crawl_context;

/* Something that a context may have: an item of this kind and name, or with a `keyword` that value.
 */
typedef struct hr_crawl_goal {
    hr_crawl_context *context;
    hr_node_kind kind;
    const hr_name *name; /* NULL for text */
    const char *keyword;
    unsigned attempts;
    /* Hashes of the name and of the complaints at the first attempt: as they are, and without the
     * context's name. Two goals have met the same obstacle if they share either. */
    uint64_t obstacle[2];
    size_t shared; /* how many of those complaints a made-up name gets too */
} hr_crawl_goal;

typedef struct hr_frontier {
    hr_job *job;
    hr_pool *pool;
    hr_corpus_index *samples;
    hr_strings fillers;                  /* values to try where nothing better is known */
    hr_strings strings;                  /* of the program's files, as they stand there */
    hr_strings words;                    /* of those, the likeliest to be names */
    bool compares;                       /* comparisons have shown some word */
    bool watched[HR_NODE_ATTRIBUTE + 1]; /* whether comparisons have shown words of that kind */
    HR_VEC(hr_crawl_context *) contexts;
    hr_map plainest;  /* the first element that was accepted, by its name's hash */
    hr_map obstacles; /* those that a first attempt has not overcome */
} hr_frontier;

/* The context of those names, or of the element at that position; or NULL. */
const hr_crawl_context *hr_context_named(const hr_frontier *frontier, const hr_name *parent,
                                         const hr_name *name);
const hr_crawl_context *hr_context_at(const hr_frontier *frontier, const hr_preorder *nodes,
                                      size_t element);
/* The position of the context's element, or SIZE_MAX. */
size_t hr_find_context(const hr_preorder *nodes, const hr_name *parent, const hr_name *name);
/* The position of that attribute, or with NULL of the text, of the element; or SIZE_MAX. */
size_t hr_find_leaf(const hr_preorder *nodes, size_t element, const hr_name *attribute);
/* The document with the item as the element's last, or in place of that attribute or its text. */
const hr_node *hr_put_item(hr_pool *pool, const hr_preorder *nodes, size_t element,
                           const hr_node *item);
/* A child's name in the namespace of `parent`, or an attribute's. NULL if the word is no name. */
const hr_name *hr_name_in(hr_pool *pool, const hr_name *parent, hr_node_kind kind,
                          const char *word);

/* candidates.c */

/* The names that the program compares a made-up child or attribute of the element with. */
hr_names hr_watched_names(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                          size_t element, hr_node_kind kind);
/* The same for a made-up value of the attribute or text at the position. */
hr_strings hr_watched_values(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                             size_t leaf);
/* Of the words in the program's files and complaints, those that it may know as names of children
 * or attributes of the element. */
hr_names hr_sifted_names(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                         size_t element, hr_node_kind kind);
/* Those of the names of which the program says something else than of a made-up one. */
hr_names hr_not_called_unknown(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                               size_t element, hr_node_kind kind, const hr_names *names);
/* The accepted documents in which the element has a made-up attribute, or a made-up child in some
 * namespace with made-up content. They give wildcards to a run that ends early. */
hr_nodes hr_with_strangers(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                           size_t element);
/* Before how many of the element's children a new one is worth trying, besides at the end: before
 * none if the program takes them in reverse order too. */
size_t hr_gaps_in(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                  size_t element);
/* The document with a made-up child before child number `gap` of the element. */
const hr_node *hr_with_stranger_at(hr_pool *pool, const hr_preorder *nodes, size_t element,
                                   size_t gap);
/* The complaints about a made-up child or attribute in the context. */
hr_complaints hr_said_of_stranger(const hr_frontier *frontier, hr_pool *pool,
                                  const hr_crawl_context *context, hr_node_kind kind);
/* The words that stand out in the complaints about the document, as in "expected a or b". */
hr_strings hr_words_said_of(hr_oracle *oracle, hr_pool *pool, const hr_node *document);
/* The words of the program's files that stand nearest to those of the samples. */
hr_strings hr_likely_words(const hr_frontier *frontier, hr_pool *pool);
/* Those that stand nearest to the name, as its keywords do. */
hr_strings hr_words_near(const hr_frontier *frontier, hr_pool *pool, const hr_name *name);

/* keyword_survey.c */

enum {
    HR_FEW_KEYWORDS = 32 /* more than this are a list of values, which decide nothing else */
};

typedef struct hr_keyword_survey {
    hr_nodes accepted;    /* documents with a keyword */
    hr_nodes excepted;    /* rejected ones, where a made-up value is accepted */
    hr_strings promising; /* keywords that are refused for another reason than a made-up value is */
} hr_keyword_survey;

/* Tries the candidates for the goal's attribute or text, in an accepted document that has it. */
hr_keyword_survey hr_survey_keywords(const hr_frontier *frontier, hr_pool *pool,
                                     const hr_crawl_goal *goal, const hr_node *document);

/* guided_repair.c */

/* An accepted document that meets the goal, or NULL if `queries` do not find one. */
const hr_node *hr_reach_goal(const hr_frontier *frontier, hr_pool *pool, hr_crawl_goal *goal,
                             size_t queries);
/* The position of what the goal asks for, or SIZE_MAX. */
size_t hr_find_goal(const hr_preorder *nodes, const hr_crawl_goal *goal);

/* edits.c */

typedef struct hr_repair_edit {
    const hr_node *document;
    unsigned cost; /* the less likely to help, the higher */
    bool answers;  /* a complaint names what it changes */
    bool revalues; /* it gives a value another */
    size_t order;
} hr_repair_edit;

typedef HR_VEC(hr_repair_edit) hr_repair_edits;

/* The documents one step from a rejected one that still meet the goal, cheapest first. `news` are
 * the complaints to be answered. What it asks is taken off `queries`. */
hr_repair_edits hr_edits_of(const hr_frontier *frontier, hr_pool *pool, const hr_crawl_goal *goal,
                            const hr_node *document, const hr_complaints *news, size_t *queries);
hr_strings hr_choose_fillers(hr_pool *pool, const hr_corpus_index *samples);

#endif
