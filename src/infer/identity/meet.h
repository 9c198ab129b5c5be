/* SPDX-License-Identifier: MIT */
/* Whether the values of two paths clash, found by bringing both into one document. */
#ifndef HR_INFER_IDENTITY_MEET_H
#define HR_INFER_IDENTITY_MEET_H

#include "infer/identity/pass.h"

typedef struct hr_id_meeting {
    enum {
        HR_ID_UNMET, /* no accepted document with both was found */
        HR_ID_APART,
        HR_ID_CLASH
    } outcome;
    hr_id_reach reach; /* of a clash; its name lasts as long as the witnesses */
} hr_id_meeting;

/* Brings a value of one of the group's members into the path's witness. */
hr_id_meeting hr_id_meet(const hr_identity *identity, hr_pool *scratch, const hr_id_path *path,
                         const hr_id_group *group);

/* Whether an element of one document can stand in for one of another: their names agree, and so
 * do those of their parents, if both have one. */
bool hr_id_corresponds(const hr_flat *flat, size_t element, const hr_flat *other,
                       size_t other_element);

#endif
