/* SPDX-License-Identifier: MIT */
/* Intersecting a grammar with monitors, one at a time. Where a monitor cannot tell, or the grammar
 * cannot say, the result accepts more, never less. */
#ifndef HR_INFER_ASSERTIONS_NARROW_H
#define HR_INFER_ASSERTIONS_NARROW_H

#include "infer/assertions/monitor.h"

/* An unfolded grammar that is being narrowed. A rule that it adds is a *variant* of a placement. */
typedef struct hr_narrowing {
    hr_pool *pool;
    const hr_unfolding *unfolding;
    hr_model *model;
    hr_index_list placement; /* by rule */
    hr_index_list *variants; /* by placement, itself included */
    bool *narrowed;          /* by placement: it has been an anchor, and changed */
    size_t changes;          /* how often one has */
    hr_map classes;          /* restricted value classes */
    hr_map sizes;            /* by pattern */
    bool *used;              /* by rule; NULL when it is not known */
    hr_pool *used_pool;
    uint64_t size;   /* of the used rules' contents, written out; valid with `used` */
    uint64_t growth; /* that branching has caused */
} hr_narrowing;

typedef enum hr_narrowed {
    HR_NARROWED_EXACTLY,
    HR_NARROWED_LOOSELY,  /* some elements stay that the monitor may reject */
    HR_NARROWED_BRANCHES, /* nothing was changed, as it would take a choice */
    HR_NARROWED_TOO_LARGE /* nothing was changed */
} hr_narrowed;

/* Works on a copy of the unfolding's model. */
hr_narrowing *hr_narrowing_new(hr_pool *pool, const hr_unfolding *unfolding);
/* Leaves the variants of the anchor just the elements that the monitor accepts. */
hr_narrowed hr_narrow(hr_narrowing *narrowing, size_t anchor, const hr_monitor *monitor,
                      size_t assertion, bool may_branch);
/* The tidy result, in which rules that nothing has changed are the grammar's again. */
hr_model *hr_narrowing_finish(hr_narrowing *narrowing, hr_pool *parent);

#endif
