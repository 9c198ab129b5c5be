/* SPDX-License-Identifier: MIT */
/* For tests of teachers: each works in a temporary folder of its own, and can read the log. */
#ifndef HR_TESTS_TEACHER_RIG_H
#define HR_TESTS_TEACHER_RIG_H

#include "pool_test.h"

#include "base/file.h"
#include "teacher/oracle.h"
#include "xml/read.h"
#include "xml/write.h"

#include <hedgerow/teacher.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct rig {
    hr_pool *pool, *run; /* `run` holds the open oracle */
    hr_context *context;
    hr_teacher *teacher;
    hr_oracle *oracle;
    hr_error error; /* the last that was caught */
    char log[1 << 16];
    char folder[32];
} rig;

#define assert_has(text, part)                                                                     \
    do {                                                                                           \
        const char *whole_ = (text);                                                               \
        if (!strstr(whole_, part))                                                                 \
            fail_msg("'%s' is not in: %s", part, whole_);                                          \
    } while (0)

/* Runs the statement, which must raise `wanted`, with `part` in its message. */
#define assert_raises(self, wanted, part, statement)                                               \
    do {                                                                                           \
        hr_guard guard_;                                                                           \
        if (HR_TRY(&guard_, &(self)->error))                                                       \
            (void)(statement);                                                                     \
        assert_int_equal(hr_guard_end(&guard_), wanted);                                           \
        assert_has((self)->error.message, part);                                                   \
    } while (0)

static inline void rig_log(void *user, hr_log_level level, const char *message)
{
    rig *self = user;
    size_t used = strlen(self->log);
    (void)level;
    snprintf(self->log + used, sizeof self->log - used, "%s\n", message);
}

static inline void rig_close(rig *self)
{
    hr_pool_clear(self->run);
    self->oracle = NULL;
}

/* Starts again with no teacher. */
static inline void rig_reset(rig *self)
{
    rig_close(self);
    hr_teacher_free(self->teacher);
    assert_int_equal(hr_teacher_new(self->context, &self->teacher), HR_OK);
    hr_teacher_set_jobs(self->teacher, 2);
}

static inline void rig_free(void *argument)
{
    rig *self = argument;
    char line[64];
    hr_teacher_free(self->teacher);
    hr_context_free(self->context);
    snprintf(line, sizeof line, "rm -rf %s", self->folder);
    assert_int_equal(chdir("/"), 0);
    assert_int_equal(system(line), 0);
}

static inline rig *rig_new(hr_pool *pool)
{
    rig *self = HR_NEW(pool, rig);
    self->pool = pool;
    self->run = hr_pool_new(pool);
    self->context = hr_context_new();
    hr_context_set_log(self->context, HR_LOG_INFO, rig_log, self);
    snprintf(self->folder, sizeof self->folder, "/tmp/hedgerow-test-XXXXXX");
    assert_non_null(mkdtemp(self->folder));
    assert_int_equal(chdir(self->folder), 0);
    hr_pool_defer(pool, rig_free, self);
    rig_reset(self);
    return self;
}

static inline void rig_add(rig *self, const char *plugin, const char *argument)
{
    if (hr_teacher_add(self->context, self->teacher, plugin, argument) != HR_OK)
        fail_msg("%s", hr_error_message(self->context));
}

static inline void rig_set(rig *self, const char *name, const char *value)
{
    assert_int_equal(hr_teacher_set(self->context, self->teacher, name, value), HR_OK);
}

/* Starts a run, after ending the one before. */
static inline hr_oracle *rig_open(rig *self)
{
    rig_close(self);
    self->log[0] = '\0';
    return self->oracle = hr_oracle_open(self->run, self->context, self->teacher);
}

static inline const hr_node *rig_parse(const rig *self, const char *xml)
{
    return hr_xml_parse(self->pool, "test", xml, strlen(xml), &(hr_read_options){.keep_markup = 1});
}

static inline hr_verdict rig_ask(const rig *self, const char *xml)
{
    const hr_node *document = rig_parse(self, xml);
    hr_verdict verdict;
    hr_oracle_ask(self->oracle, &document, 1, &verdict);
    return verdict;
}

static inline const char *rig_join(const rig *self, const hr_strings *strings)
{
    hr_text text = {.pool = self->pool};
    HR_EACH (i, strings)
        hr_text_printf(&text, "%s%s", i ? " " : "", strings->at[i]);
    return hr_text_string(&text);
}

static inline const char *rig_mined(const rig *self)
{
    hr_strings words = {0};
    hr_oracle_mined_words(self->oracle, self->pool, &words);
    return rig_join(self, &words);
}

static inline void rig_write(const char *path, const char *text)
{
    hr_file_write(path, text, strlen(text));
}

static inline const char *rig_read(const rig *self, const char *path)
{
    return hr_file_read(self->pool, path, 1 << 24).bytes;
}

/* The file in `folder` under which a failure on this document is saved. */
static inline const char *rig_saved(const rig *self, const char *folder, const char *xml)
{
    unsigned long long hash = rig_parse(self, xml)->hash;
    return rig_read(self, hr_format(self->pool, "%s/%016llx.xml", folder, hash));
}

#endif
