/* SPDX-License-Identifier: MIT */
/* What changed between two versions of a format, each a schema or a model, and whether the new one
 * still accepts every document of the old. Later releases append members to the structures. */
#ifndef HEDGEROW_CHANGELOG_H
#define HEDGEROW_CHANGELOG_H

#include <hedgerow/diff.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Start from HR_CHANGELOG_OPTIONS_INIT: `size` tells releases apart. The strings and arrays must
 * last until hr_changelog_make returns. */
typedef struct hr_changelog_options {
    size_t size;
    const char *paths[2];     /* by hr_diff_side: the old version's file, and the new one's */
    const char *revision;     /* take the old file from this git revision, or NULL */
    const char *const *roots; /* each "local" or "{uri}local" */
    size_t root_count;
    const char *const *corpus; /* files and folders, to count the files that each change hits */
    size_t corpus_count;
    const char *accepted; /* a file of accepted changes, or NULL */
    const char *folder;   /* where to save the witnesses, or NULL */
    double max_time;      /* in seconds; 0 for no limit */
    bool gate;            /* ask only whether the new version accepts all that the old does */
    bool markup;          /* comments, PIs, CDATA sections and xsi:schemaLocation count too */
    bool no_type_names;   /* no document has an xsi:type that only repeats the declared type */
} hr_changelog_options;

#define HR_CHANGELOG_OPTIONS_INIT                                                                  \
    {                                                                                              \
        sizeof(hr_changelog_options), {NULL, NULL}, NULL, NULL, 0, NULL, 0, NULL, NULL, 0, false,  \
            false, false                                                                           \
    }

typedef enum hr_impact {
    HR_IMPACT_BREAKING,  /* only the old version accepts some documents */
    HR_IMPACT_UNDECIDED, /* a difference may be hidden here */
    HR_IMPACT_MEANING,   /* a default or an entity makes documents say something else */
    HR_IMPACT_COMPATIBLE /* only the new version accepts some documents */
} hr_impact;

typedef struct hr_change_list {
    const char *const *at;
    size_t count;
} hr_change_list;

/* One entry of a changelog. The strings are UTF-8 but for paths, and one line but for `witness`. */
typedef struct hr_change {
    hr_impact impact;
    hr_diff_side side;   /* the version that accepts more, or may */
    bool accepted;       /* the file of accepted changes lists it */
    const char *kind;    /* a fixed word, such as "removed" */
    const char *subject; /* the schema's name for what changed, or else an element or a path */
    const char *summary;
    const char *place;              /* a path of names, such as "/order/item", or NULL */
    const char *file;               /* of the new version */
    unsigned long line;             /* 0 if unknown */
    hr_change_list subjects, items; /* in full, where `subject` and `summary` are cut short */
    hr_change_list uses;            /* the elements and attributes that have the subject */
    hr_change_list ids;             /* by which a file of accepted changes names it */
    hr_change_list hits;            /* the corpus's files that it makes invalid */
    const char *witness;            /* a document that only `side` accepts, or NULL */
    const char *witness_path;       /* where that was saved, or NULL */
    const char *described;          /* in place of a witness that is too large to write */
} hr_change;

typedef struct hr_changelog hr_changelog;

HR_API hr_status hr_changelog_new(hr_context *context, const hr_changelog_options *options,
                                  hr_changelog **changelog);
HR_API void hr_changelog_free(hr_changelog *changelog);

/* Reads and compares the versions. Call it once; what follows needs it to have succeeded. */
HR_API hr_status hr_changelog_make(hr_context *context, hr_changelog *changelog);
/* Ends hr_changelog_make with HR_ERR_BUDGET. Safe in a signal handler or any thread. */
HR_API void hr_changelog_stop(hr_changelog *changelog);

/* HR_DIFF_WITHIN if the versions are proved equal or, for a gate, if it is proved that no change
 * is breaking but the accepted ones. */
HR_API hr_diff_verdict hr_changelog_verdict(const hr_changelog *changelog);
/* The entries, breaking ones first; NULL past the last. */
HR_API const hr_change *hr_changelog_entry_at(const hr_changelog *changelog, size_t index);
/* A sentence on what the comparison rests on or left aside; NULL past the last. */
HR_API const char *hr_changelog_note_at(const hr_changelog *changelog, size_t index);

/* The name of format number `index`, such as "json", or NULL past the last. */
HR_API const char *hr_changelog_format(size_t index);
/* Writes the changelog to `path`, or to standard output for "-". */
HR_API hr_status hr_changelog_save(hr_context *context, const hr_changelog *changelog,
                                   const char *format, const char *path);

#ifdef __cplusplus
}
#endif

#endif
