/* SPDX-License-Identifier: MIT */
/* Learning a model from a teacher. */
#ifndef HEDGEROW_LEARN_H
#define HEDGEROW_LEARN_H

#include <hedgerow/automaton.h>
#include <hedgerow/teacher.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The samples and options for a run, and afterwards its figures. */
typedef struct hr_learning hr_learning;

typedef enum hr_algorithm {
    HR_ALGORITHM_AUTO,           /* the factored learner, for real formats */
    HR_ALGORITHM_TABLE_RANKED,   /* the table learner on whole documents, for small languages */
    HR_ALGORITHM_TABLE_UNORDERED /* the same, with children as sets */
} hr_algorithm;

typedef enum hr_figure {
    HR_FIGURE_QUERIES,   /* documents that the teacher really judged */
    HR_FIGURE_QUESTIONS, /* distinct documents asked, whether or not the cache had the answer */
    HR_FIGURE_FAILURES,  /* documents on which the teacher crashed or hung */
    HR_FIGURE_ROUNDS,    /* hypotheses */
    HR_FIGURE_STATES,
    HR_FIGURE_RULES,
    HR_FIGURE_KEYS,    /* identity constraints */
    HR_FIGURE_CAVEATS, /* places where the teacher does what the model cannot express */
    HR_FIGURE_TESTS,   /* fresh tests passed after the last change */
    HR_FIGURE_EXACT,   /* 1 if the teacher confirmed the model in an equivalence query */
    HR_FIGURE_MICROSECONDS,
    HR_FIGURE_TEACHER_MICROSECONDS, /* of those, with at least one teacher at work */
    /* Since 0.2. How the model stands to a schema's own reading: 0 if there is none, 1 if they are
     * equal but for the departures, 2 if they are only alike. */
    HR_FIGURE_REFERENCE,
    HR_FIGURE_DEPARTURES, /* ways in which the validator departs from its schema */
    HR_FIGURE_ASSERTIONS, /* that the model lists */
    HR_FIGURE_CAPTURED    /* of those, the ones that it enforces in full */
} hr_figure;

/* Called from hr_learn's own thread. It may read the figures so far. */
typedef void hr_learning_progress_fn(void *user, const hr_learning *learning, const char *phase);

HR_API hr_status hr_learning_new(hr_context *context, hr_learning **learning);
HR_API void hr_learning_free(hr_learning *learning);

/* Adds a file, "-" for standard input, or the XML files below a folder. */
HR_API hr_status hr_learning_add_samples(hr_context *context, hr_learning *learning,
                                         const char *path);
/* Names a local DTD that defines the entities in the samples. */
HR_API hr_status hr_learning_set_entities(hr_context *context, hr_learning *learning,
                                          const char *path);
/* Proposes the forms of value in a text file: see docs/values.md. Since 0.2. */
HR_API hr_status hr_learning_add_forms(hr_context *context, hr_learning *learning,
                                       const char *path);
/* Lets samples read the local DTDs and external entities that they name. The default is false. */
HR_API void hr_learning_set_load_external(hr_learning *learning, bool load);
HR_API void hr_learning_set_algorithm(hr_learning *learning, hr_algorithm algorithm);
/* Which table learner. The default is the frugal one. */
HR_API void hr_learning_set_variant(hr_learning *learning, hr_variant variant);
HR_API void hr_learning_set_seed(hr_learning *learning, uint64_t seed);
/* Takes documents, names and value classes from an earlier model, which must outlive the run. */
HR_API void hr_learning_set_earlier(hr_learning *learning, const hr_model *model);
HR_API void hr_learning_set_progress(hr_learning *learning, hr_learning_progress_fn *progress,
                                     void *user);

/* Learns. The caller frees `*model` with hr_model_free(). With HR_ERR_BUDGET it is the best model
 * so far, and says so; with any other failure it is NULL. */
HR_API hr_status hr_learn(hr_context *context, hr_learning *learning, const hr_teacher *teacher,
                          hr_model **model);

/* A figure of the current or the last run. */
HR_API uint64_t hr_learning_figure(const hr_learning *learning, hr_figure figure);
/* Writes the last run's figures as a JSON object. */
HR_API hr_status hr_learning_save_figures(hr_context *context, const hr_learning *learning,
                                          const char *path);

#ifdef __cplusplus
}
#endif

#endif
