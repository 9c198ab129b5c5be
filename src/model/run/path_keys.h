/* SPDX-License-Identifier: MIT */
/* Enforcing a model's keys by path, for keys.c. */
#ifndef HR_MODEL_RUN_PATH_KEYS_H
#define HR_MODEL_RUN_PATH_KEYS_H

#include "model/run/declarations.h"
#include "model/run/keys.h"

typedef struct hr_keyed_attribute {
    const hr_name_symbol *symbol;
    const hr_name *name;
    const char *value;
    size_t length;
    bool sound;
} hr_keyed_attribute;

/* A start tag, with those attributes that some key may want. */
typedef struct hr_keyed_tag {
    const hr_name *name;
    uint64_t place;
    const hr_run_state *first;           /* NULL if the element is not being checked */
    const hr_declarations *declarations; /* likewise */
    HR_VEC(hr_keyed_attribute) attributes;
    bool nil;
} hr_keyed_tag;

typedef struct hr_path_keys hr_path_keys;

hr_path_keys *hr_path_keys_new(hr_pool *pool, const hr_symbols *symbols, hr_key_report *report,
                               void *user);
void hr_path_keys_begin(hr_path_keys *keys);
/* Returns whether a field wants the element's text. */
bool hr_path_keys_open(hr_path_keys *keys, const hr_keyed_tag *tag);
void hr_path_keys_close(hr_path_keys *keys, const char *text, size_t length, bool sound);

#endif
