/* SPDX-License-Identifier: MIT */
/* A new class, as a few forms that between them cover every accepted text and no rejected one.
 *
 * Forms on offer come from hints, from known classes, from the catalogue and from seeds: accepted
 * texts that nothing covers yet. A form that meets a rejected text is withdrawn, and a repair may
 * take its place. Testing the cover brings new answers, until it passes. */
#ifndef HR_INFER_VALUE_COVER_H
#define HR_INFER_VALUE_COVER_H

#include "infer/value/keywords.h"

/* Of two offers that cover as much, the earlier kind is chosen. */
typedef enum origin {
    FROM_HINT,
    FROM_SEED,
    FROM_STOCK, /* the known classes and the catalogue */
    FROM_AUTOMATON,
    FROM_ROW
} origin;

struct offer {
    const hr_value *value; /* of one form */
    origin origin;
    unsigned repairs;
    bool withdrawn, tested;
    size_t seen;             /* answers that it was compared with */
    HR_VEC(uint32_t) covers; /* the accepted ones among them that it has */
    const char *conflict;    /* a rejected text that it has */
};

/* What is tried on a seed, in this order. */
typedef enum stage {
    TRY_TYPES,
    TRY_KEYWORD,
    TRY_STOCK,
    TRY_TYPES_AGAIN,
    TRY_EXTENSION,
    TRY_SERIES,
    TRY_ROW,
    TRY_AUTOMATON,
    UNEXPLAINED,
    GIVEN_UP
} stage;

struct cover {
    hr_probe *probe;
    HR_VEC(struct offer *) offers, chosen;
    hr_map offered;
    HR_VEC(stage) stages; /* by answer: what to try next if it is a seed */
    hr_keywords keywords;
    HR_VEC(bool) settled, covered; /* by answer: it needs no form; it needs no further one */
    size_t keywords_added, keywords_seen;
    hr_forms reserve; /* a long pattern, for when nothing else will do */
    size_t made, extensions, series, rows, automata, unexplained, invented;
    bool stocked, counted, unhinted_keywords;
};

/* The text must be accepted. */
void hr_cover_add_keyword(struct cover *c, const char *text);
/* A form that has just a few words adds those that are accepted as keywords instead. */
void hr_cover_offer(struct cover *c, const hr_forms *forms, origin from, unsigned repairs);
/* Of a hint's literals, only those that the place accepts. */
void hr_cover_offer_hints(struct cover *c);
void hr_cover_offer_stock(struct cover *c);
/* Chooses offers greedily. Returns the one that would be next but needs examining first, or NULL.
 */
struct offer *hr_cover_choose(struct cover *c);
/* Tests the offer's members or, if it has a conflict, withdraws it and offers a repair. */
void hr_cover_examine(struct cover *c, struct offer *offer);
size_t hr_cover_count(const struct cover *c, origin from);

/* The index of the best answer that the chosen offers leave uncovered, or SIZE_MAX. */
size_t hr_cover_next_seed(struct cover *c);
/* Goes through the seed's stages until one has something to show. */
void hr_cover_work_on_seed(struct cover *c, size_t index);
/* Offers one pattern in place of several rows, or of a long one. False if it has none. */
bool hr_cover_shorten(struct cover *c);

#endif
