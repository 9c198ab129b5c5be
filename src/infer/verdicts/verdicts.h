/* SPDX-License-Identifier: MIT */
/* Holding a model to every verdict of its run. Nothing here asks a question, so it also works after
 * a budget has run out, and its results do not depend on the workers or the cache. */
#ifndef HR_INFER_VERDICTS_VERDICTS_H
#define HR_INFER_VERDICTS_VERDICTS_H

#include "infer/job/job.h"
#include "model/run/match.h"

/* The transcript is read in this many shares. */
#define HR_REPLAY_SHARES 8

/* Documents on which a model and the teacher differ, by the teacher's verdict, smallest first. Of
 * those with the same names only the smallest few are there. */
typedef struct hr_disagreements {
    hr_nodes accepted, rejected;
    bool more; /* there were too many to keep the larger ones */
    /* By the verdict, the smallest with a value in a corner of its type (value_quirk.h). Those are
     * in neither list: to follow them would turn the type's name into a long pattern. */
    const hr_node *odd[2];
} hr_disagreements;

hr_disagreements hr_replay_verdicts(const hr_job *job, hr_pool *pool, const hr_model *model);

/* For a document that the model rejects: the position (see hr_preorder) of an element whose
 * children each fit some rule that they could have there, and which does not fit itself. */
size_t hr_find_misfit(hr_pool *pool, const hr_model *model, hr_matcher *matcher,
                      const hr_node *root);

/* Adds to `caveats` one for each place of a disagreement that they do not name yet, with the
 * likest document of the run that has the other verdict. Documents that the teacher accepts get
 * `what` as their words. */
void hr_name_disagreements(const hr_job *job, hr_pool *pool, const hr_model *model,
                           const hr_disagreements *found, const char *what, hr_caveats *caveats);

/* The last check of a run: job->model gets a caveat for whatever verdict it does not give. */
void hr_hold_to_verdicts(hr_job *job);

#endif
