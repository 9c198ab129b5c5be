/* SPDX-License-Identifier: MIT */
/* Enforcing a model's keys on the events of a document. */
#ifndef HR_MODEL_RUN_KEYS_H
#define HR_MODEL_RUN_KEYS_H

#include "model/run/symbols.h"

typedef enum hr_key_breach {
    HR_KEY_DUPLICATE,
    HR_KEY_DANGLING, /* a reference names no value */
    HR_KEY_EARLY     /* it names no value that came before it */
} hr_key_breach;

/* One value in a document. `place` is what hr_keys_open was given. */
typedef struct hr_key_use {
    const char *value;
    const hr_name *element;
    const hr_name *attribute; /* NULL for text */
    uint64_t place;
} hr_key_use;

/* `first_place` is that of the value that a duplicate repeats. */
typedef void hr_key_report(void *user, hr_key_breach breach, const hr_key *key,
                           const hr_key_use *use, uint64_t first_place);

typedef struct hr_keys hr_keys;

/* NULL if the model has no keys. */
hr_keys *hr_keys_new(hr_pool *pool, const hr_symbols *symbols, hr_key_report *report, void *user);
/* Starts a document. */
void hr_keys_begin(hr_keys *keys);
/* Starts an element. `name` must last until the document ends. Returns whether a key wants its
 * text. */
bool hr_keys_open(hr_keys *keys, const hr_name_symbol *symbol, const hr_name *name, uint64_t place);
/* An attribute whose symbol is `in_key`. A value that is already known to be wrong is not `sound`,
 * and then not looked up as a reference. */
void hr_keys_attribute(hr_keys *keys, const hr_name_symbol *symbol, const char *value,
                       size_t length, bool sound);
/* Some of the current element's own text. */
void hr_keys_text(hr_keys *keys, const char *text, size_t length);
/* Ends an element; ending the root ends the document. */
void hr_keys_close(hr_keys *keys, bool sound);

#endif
