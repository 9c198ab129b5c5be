/* SPDX-License-Identifier: MIT */
#ifndef hedgerow_INTERFACE_DECLARED
#define hedgerow_INTERFACE_DECLARED

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What the validating functions return. */
enum {
    hedgerow_VALID = 0,
    hedgerow_INVALID = 1, /* also if the document is not well-formed */
    hedgerow_TROUBLE = 2  /* it cannot be read or is past a limit, or memory ran out */
};

/* A validator gets quicker as it is used. One thread uses it at a time. */
typedef struct hedgerow_validator hedgerow_validator;

/* Receives one error. `line` and `column` count from 1, and are 0 if it has no place. */
typedef void hedgerow_error_fn(void *user, const char *path, unsigned long line,
                               unsigned long column, const char *message);

/* Returns NULL when out of memory. `entities_dtd`, unless NULL, is a local DTD that defines
 * entities for the documents. */
hedgerow_validator *hedgerow_validator_new(const char *entities_dtd);
/* Accepts NULL. */
void hedgerow_validator_free(hedgerow_validator *validator);

/* Other files that a document may name, to be read with it. No address is ever fetched. */
enum {
    hedgerow_XINCLUDE = 1,     /* those that it includes by XInclude */
    hedgerow_LOAD_EXTERNAL = 2 /* its DTD, with default attributes, and external entities */
};

/* Takes a sum of those, in place of the earlier one. At first it is 0. */
void hedgerow_validator_follow(hedgerow_validator *validator, int files);

/* Validates a file, or standard input for "-". `on_error` may be NULL, and so may `validator`, to
 * have one made for this call. */
int hedgerow_validate_file(hedgerow_validator *validator, const char *path,
                           hedgerow_error_fn *on_error, void *user);
/* The same from memory. `label` is passed to `on_error` as the path. */
int hedgerow_validate_memory(hedgerow_validator *validator, const char *label, const void *bytes,
                             size_t length, hedgerow_error_fn *on_error, void *user);

#ifdef __cplusplus
}
#endif

#endif
