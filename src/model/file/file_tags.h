/* SPDX-License-Identifier: MIT */
/* A model file as a tree of tags that know their places, for the reader. */
#ifndef HR_MODEL_FILE_FILE_TAGS_H
#define HR_MODEL_FILE_FILE_TAGS_H

#include "base/text.h"
#include "xml/parse/sax.h"

typedef struct hr_tag {
    const char *file, *name, *text;
    hr_place place;
    struct hr_tag_attribute {
        const char *name, *value; /* the name is NULL once it has been asked for */
    } * at;
    size_t count;
    struct hr_tag *first, *last, *next, *parent;
} hr_tag;

#define HR_EACH_TAG(child, tag)                                                                    \
    for (hr_tag * (child) = (tag)->first; (child); (child) = (child)->next)

/* The root of a well-formed model file of a known version. NULL `bytes` reads the file `label`. */
hr_tag *hr_tags_read(hr_pool *pool, const char *label, const char *bytes, size_t length);

bool hr_tag_is(const hr_tag *tag, const char *name);
/* Each of these raises if the attribute is there but malformed. */
const char *hr_tag_get(hr_tag *tag, const char *attribute); /* NULL if it is absent */
const char *hr_tag_need(hr_tag *tag, const char *attribute);
bool hr_tag_flag(hr_tag *tag, const char *attribute);
uint64_t hr_tag_number(hr_tag *tag, const char *attribute);
/* The place of the attribute's value in `words`, which end in NULL. */
unsigned hr_tag_word(hr_tag *tag, const char *attribute, const char *const *words);
/* The element's text, which it is then allowed to have. */
const char *hr_tag_text(hr_tag *tag);

/* Raises unless every attribute and text below the tag has been asked for. */
void hr_tag_check_read(const hr_tag *tag);
/* Raises unless the tag is without children. */
void hr_tag_check_leaf(const hr_tag *tag);
_Noreturn void hr_tag_unexpected(const hr_tag *tag);
_Noreturn void hr_tag_damaged(const hr_tag *tag, const char *format, ...) HR_PRINTF(2, 3);
_Noreturn void hr_tag_too_large(const hr_tag *tag, const char *what, size_t limit);

/* Reads decimal digits and steps over them. False if there are none, or too many. */
bool hr_read_digits(const char **text, uint64_t *number);

#endif
