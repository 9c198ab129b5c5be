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
    bool taken; /* by hr_tag_take */
} hr_tag;

#define HR_EACH_TAG(child, tag)                                                                    \
    for (hr_tag * (child) = (tag)->first; (child); (child) = (child)->next)

/* The root of a well-formed model file of a known version. NULL `bytes` reads the file `label`. */
hr_tag *hr_tags_read(hr_pool *pool, const char *label, const char *bytes, size_t length,
                     uint64_t *version);

bool hr_tag_is(const hr_tag *tag, const char *name);
/* Each of these raises if the attribute is there but malformed. */
const char *hr_tag_get(hr_tag *tag, const char *attribute); /* NULL if it is absent */
const char *hr_tag_need(hr_tag *tag, const char *attribute);
bool hr_tag_flag(hr_tag *tag, const char *attribute);
uint64_t hr_tag_number(hr_tag *tag, const char *attribute);
/* The place of the attribute's value in `words`, which end in NULL. */
unsigned hr_tag_word(hr_tag *tag, const char *attribute, const char *const *words);
/* The same, or 0 if the attribute is absent. */
unsigned hr_tag_word_or_first(hr_tag *tag, const char *attribute, const char *const *words);
uint64_t hr_tag_number_or_zero(hr_tag *tag, const char *attribute);
/* Whether the tag has that name. If so, it is marked as dealt with. */
bool hr_tag_take(hr_tag *tag, const char *name);
/* The first child of that name, which is taken; NULL if there is none. */
hr_tag *hr_tag_child(hr_tag *tag, const char *name);
/* The element's text, which it is then allowed to have. */
const char *hr_tag_text(hr_tag *tag);

/* Raises unless every attribute and text below the tag has been asked for. */
void hr_tag_check_read(const hr_tag *tag);
/* Raises if the tag has a child that has not been taken. */
void hr_tag_check_leaf(const hr_tag *tag);
_Noreturn void hr_tag_unexpected(const hr_tag *tag);
_Noreturn void hr_tag_damaged(const hr_tag *tag, const char *format, ...) HR_PRINTF(2, 3);
_Noreturn void hr_tag_too_large(const hr_tag *tag, const char *what, size_t limit);

/* Reads decimal digits and steps over them. False if there are none, or too many. */
bool hr_read_digits(const char **text, uint64_t *number);

#endif
