/* SPDX-License-Identifier: MIT */
/* One of the two versions that are compared: a model, or a schema with its validator at hand. */
#ifndef HR_DIFF_OPERAND_H
#define HR_DIFF_OPERAND_H

#include "model/run/match.h"
#include "teacher/oracle.h"

typedef struct hr_checkout hr_checkout;

typedef struct hr_operand {
    hr_teacher *teacher;   /* without members until the operand is opened */
    const char *name;      /* for people */
    const char *path;      /* as the user gave it */
    const char *file;      /* where it is read */
    hr_checkout *checkout; /* if that is a copy from git */
    const char *plugin;    /* NULL for a model */
    hr_context *context;   /* passes the teacher's warnings on to `outer` */
    hr_context *outer;
    hr_oracle *oracle; /* NULL for a model */

    const hr_model *model;
    hr_matcher *matcher;
    bool states_a_schema;     /* the model is a schema's reference, or was learned from one */
    hr_strings roots;         /* if there are any, the validator's other roots are not meant */
    bool relearned;           /* from the counterexamples */
    hr_nodes counterexamples; /* documents on which the validator and the model disagree */
} hr_operand;

/* Reads `path`, from git if there is a `revision`. A root that it lacks is passed over. What stays
 * open, or on disk, goes with `live`; the model goes into `pool`. */
void hr_operand_open(hr_operand *operand, hr_pool *pool, hr_pool *live, const char *revision,
                     const hr_strings *roots);
/* Keeps only these roots, by their local names if none has the namespace too. */
void hr_operand_choose_roots(hr_operand *operand, hr_pool *pool, const hr_strings *roots);
bool hr_operand_has_root(const hr_operand *operand, hr_pool *pool, const char *root);
/* Learns the schema's validator, starting from the counterexamples. Returns whether that gave a
 * model. */
bool hr_operand_relearn(hr_operand *operand, hr_pool *pool);

bool hr_operand_is_dtd(const hr_operand *operand);
/* The validator's verdict or, for a model, its own. */
hr_verdict hr_operand_judge(const hr_operand *operand, hr_pool *pool, const hr_node *document);
/* Whether both are the same validator with the same bytes for a schema. */
bool hr_operands_are_identical(const hr_operand *a, const hr_operand *b);
/* The path of one of the schema's files, given as annotations have it, or for NULL its own. */
const char *hr_operand_file(const hr_operand *operand, hr_pool *pool, const char *file);

/* The folder of `path` with its slash, or "", and then `name` unless that is absolute. */
const char *hr_path_beside(hr_pool *pool, const char *path, const char *name);
/* A new folder, which is removed with all in it when the pool is freed. */
const char *hr_temporary_folder(hr_pool *pool);

#endif
