/* SPDX-License-Identifier: MIT */
/* Enforcing a model's keys on the events of a document. */
#ifndef HR_MODEL_RUN_KEYS_H
#define HR_MODEL_RUN_KEYS_H

#include "model/run/states.h"

typedef enum hr_key_breach {
    HR_KEY_DUPLICATE,
    HR_KEY_DANGLING, /* a reference names no value */
    HR_KEY_EARLY,    /* it names no value that came before it */
    /* For these, the use's `value` is the path of a field. */
    HR_KEY_MISSING,   /* it reaches no value */
    HR_KEY_AMBIGUOUS, /* it reaches several nodes */
    HR_KEY_COMPLEX    /* it reaches an element whose type has no simple value */
} hr_key_breach;

/* One value in a document. `place` is what hr_keys_open was given. */
typedef struct hr_key_use {
    const char *value;
    const hr_name *element;
    const hr_name *attribute; /* NULL for text */
    uint64_t place;
    const hr_path_key *path_key; /* if it is for such a key; `element` is then the selected one */
} hr_key_use;

/* `first_place` is that of the value that a duplicate repeats. `key` is NULL for a key by path. */
typedef void hr_key_report(void *user, hr_key_breach breach, const hr_key *key,
                           const hr_key_use *use, uint64_t first_place);

typedef struct hr_keys hr_keys;

/* NULL if the model has no keys. */
hr_keys *hr_keys_new(hr_pool *pool, const hr_symbols *symbols, hr_key_report *report, void *user);
/* Starts a document. */
void hr_keys_begin(hr_keys *keys);
/* Starts an element. `name` must last until the document ends. `first` is its state before the
 * attributes, or NULL if it is not being checked. */
void hr_keys_open(hr_keys *keys, const hr_name_symbol *symbol, const hr_name *name, uint64_t place,
                  const hr_run_state *first);
/* An attribute whose symbol is `in_key`; the value must last until the tag ends. A value that is
 * already known to be wrong is not `sound`, and then not looked up as a reference. */
void hr_keys_attribute(hr_keys *keys, const hr_name_symbol *symbol, const hr_name *name,
                       const char *value, size_t length, bool sound);
/* After the last attribute. Returns whether a key wants the element's text. */
bool hr_keys_end_tag(hr_keys *keys);
/* Some of the current element's own text. */
void hr_keys_text(hr_keys *keys, const char *text, size_t length);
/* Ends an element; ending the root ends the document. */
void hr_keys_close(hr_keys *keys, bool sound);

#endif
