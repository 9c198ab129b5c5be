/* SPDX-License-Identifier: MIT */
/* Saving a numbered series of documents in a folder. */
#ifndef HR_XML_NUMBERED_FILES_H
#define HR_XML_NUMBERED_FILES_H

#include "base/context.h"
#include "base/map.h"
#include "xml/tree.h"

typedef struct hr_numbered_files {
    hr_pool *pool;
    const char *folder; /* NULL to save nothing */
    hr_map names;       /* by hash */
    hr_map inputs;      /* by hr_file_identity */
} hr_numbered_files;

/* Makes the folder if it is missing. */
hr_numbered_files hr_numbered_files_open(hr_pool *pool, const char *folder);
/* Keeps the file from being replaced: a document that would take its name gets another. */
void hr_numbered_files_spare(hr_numbered_files *saved, const char *input);
/* Saves the XML text as "NAME.xml" and returns the path, which lives in `pool`, or NULL. */
const char *hr_numbered_files_save(hr_numbered_files *saved, hr_pool *pool, const char *name,
                                   const char *xml);
/* Warns of XML files in the folder that are not of this series, and so may mislead. */
void hr_numbered_files_close(const hr_numbered_files *saved, hr_context *context);

#endif
