/* SPDX-License-Identifier: MIT */
/* The whole public interface of libhedgerow. Teacher plugins need only <hedgerow/plugin.h>. */
#ifndef HEDGEROW_HEDGEROW_H
#define HEDGEROW_HEDGEROW_H

#include <hedgerow/audit.h>
#include <hedgerow/automaton.h>
#include <hedgerow/changelog.h>
#include <hedgerow/check.h>
#include <hedgerow/core.h>
#include <hedgerow/diff.h>
#include <hedgerow/explain.h>
#include <hedgerow/export.h>
#include <hedgerow/generate.h>
#include <hedgerow/learn.h>
#include <hedgerow/model.h>
#include <hedgerow/teacher.h>

#endif
