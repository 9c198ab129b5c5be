/* SPDX-License-Identifier: MIT */
/* The smallest document that holds the places which some routes lead to. */
#ifndef PLUGINS_DRAFT_H
#define PLUGINS_DRAFT_H

#include "route.h"

enum {
    MAX_DRAFT_DEPTH = 200,
    MAX_DRAFT_ITEMS = 5000
};

/* An element, an attribute or a run of text. */
typedef struct item {
    pattern_kind kind; /* PATTERN_ELEMENT, PATTERN_ATTRIBUTE or PATTERN_DATA */
    label *label;      /* NULL for text */
    const step *route; /* to it, from the start; ends in its pattern */
    datatype *type;    /* NULL for an element, and for text between children */
    const char *value;
    struct item *parent, *first, *last, *next;
} item;

typedef LIST(item *) item_list;

typedef struct draft {
    grammar *rules;
    arena *memory;   /* for this document alone */
    item_list items; /* in document order, so the root is first */
    bool dangling;   /* no place was found for the ID that a reference needs */
} draft;

/* Where routes exclude each other, the earlier one wins. False if the document is too large. */
bool draft_build(draft *self, const route_list *routes);
/* Whether one document can hold the places of both routes. */
bool draft_can_follow(const draft *self, const step *first, const step *second);
/* Builds the document for one route, with what its references and keys need as well. */
bool draft_build_whole(draft *self, const step *route);
item *draft_add(draft *self, item *parent, pattern_kind kind, label *name, const char *value);
/* The element's attribute of that name, or NULL. */
item *draft_attribute(const item *element, const label *name);
buffer draft_write(draft *self);

#endif
