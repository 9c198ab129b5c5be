/* SPDX-License-Identifier: MIT */
/* The inside of hr_teacher. */
#ifndef HR_TEACHER_SETUP_H
#define HR_TEACHER_SETUP_H

#include "base/text.h"

#include <hedgerow/teacher.h>
#include <stdatomic.h>

typedef HR_VEC(hr_setting) hr_settings;

/* One of the teachers. */
typedef struct hr_member {
    const hr_plugin *plugin;
    const char *library;  /* the plugin's file, if the user gave its path; else NULL */
    const char *argument; /* "" for none */
    hr_settings settings;
} hr_member;

struct hr_teacher {
    hr_pool *pool;
    HR_VEC(hr_member) members; /* in the order in which they were added */
    hr_settings shared;        /* what each new member starts with */
    hr_strings roots, words;
    const char *cache, *failure_folder;
    unsigned jobs, votes;
    uint64_t max_queries;
    double max_time;
    bool hints;
    atomic_bool stopped;
};

/* The setting's last value, or NULL. */
const char *hr_member_setting(const hr_member *member, const char *name);
/* Such as "xsd order.xsd". Folders are left out, since they differ from machine to machine. */
const char *hr_member_describe(const hr_member *member, hr_pool *pool);

#endif
