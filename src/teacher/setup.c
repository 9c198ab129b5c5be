/* SPDX-License-Identifier: MIT */
#include "teacher/setup.h"

#include "base/context.h"
#include "teacher/load.h"
#include "teacher/schema_set.h"
#include "teacher/word_list.h"

#include <string.h>

static hr_teacher *new_teacher(void)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_teacher *teacher = HR_NEW(pool, hr_teacher);
    teacher->pool = pool;
    teacher->votes = 1;
    teacher->hints = true;
    hr_pool_move(pool, NULL);
    return teacher;
}

hr_status hr_teacher_new(hr_context *context, hr_teacher **teacher)
{
    hr_guard guard;
    *teacher = NULL;
    if (HR_TRY(&guard, &context->error))
        *teacher = new_teacher();
    return hr_guard_end(&guard);
}

void hr_teacher_free(hr_teacher *teacher)
{
    if (teacher)
        hr_pool_free(teacher->pool);
}

static void add_member(hr_teacher *teacher, const hr_plugin *plugin, const char *name,
                       const char *argument)
{
    hr_plugin_check(plugin, name ? name : "the plugin");
    hr_member member = {plugin, NULL, hr_strdup(teacher->pool, argument ? argument : ""), {0}};
    if (name && hr_plugin_is_path(name))
        member.library = hr_strdup(teacher->pool, name);
    HR_EACH (i, &teacher->shared)
        HR_PUSH(teacher->pool, &member.settings, teacher->shared.at[i]);
    if (!hr_schema_set_join(teacher, &member))
        HR_PUSH(teacher->pool, &teacher->members, member);
}

hr_status hr_teacher_add(hr_context *context, hr_teacher *teacher, const char *plugin,
                         const char *argument)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        add_member(teacher, hr_plugin_load(teacher->pool, plugin), plugin, argument);
    return hr_guard_end(&guard);
}

hr_status hr_teacher_add_plugin(hr_context *context, hr_teacher *teacher, const hr_plugin *plugin,
                                const char *argument)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        add_member(teacher, plugin, NULL, argument);
    return hr_guard_end(&guard);
}

static void add_setting(hr_teacher *teacher, const char *name, const char *value)
{
    hr_setting setting = {hr_strdup(teacher->pool, name), hr_strdup(teacher->pool, value)};
    size_t count = teacher->members.count;
    hr_settings *settings = count ? &teacher->members.at[count - 1].settings : &teacher->shared;
    HR_PUSH(teacher->pool, settings, setting);
}

hr_status hr_teacher_set(hr_context *context, hr_teacher *teacher, const char *name,
                         const char *value)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        add_setting(teacher, name, value);
    return hr_guard_end(&guard);
}

static void add_root(hr_teacher *teacher, const char *name)
{
    const char *brace = strrchr(name, '}');
    const char *local = *name == '{' && brace ? brace + 1 : name;
    if (!*local || strpbrk(local, " \t\r\n<>&\"'/={}"))
        hr_raise(HR_ERR_USAGE, "'%s' cannot name a root: write NAME or {URI}NAME", name);
    if (!hr_strings_contain(&teacher->roots, name))
        HR_PUSH(teacher->pool, &teacher->roots, hr_strdup(teacher->pool, name));
}

hr_status hr_teacher_add_root(hr_context *context, hr_teacher *teacher, const char *name)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        add_root(teacher, name);
    return hr_guard_end(&guard);
}

hr_status hr_teacher_add_word(hr_context *context, hr_teacher *teacher, const char *word)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        HR_PUSH(teacher->pool, &teacher->words, hr_strdup(teacher->pool, word));
    return hr_guard_end(&guard);
}

hr_status hr_teacher_read_words(hr_context *context, hr_teacher *teacher, const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        hr_word_list_read(teacher->pool, path, &teacher->words);
    return hr_guard_end(&guard);
}

static hr_status set_path(hr_context *context, hr_pool *pool, const char **place, const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        *place = path ? hr_strdup(pool, path) : NULL;
    return hr_guard_end(&guard);
}

hr_status hr_teacher_set_cache(hr_context *context, hr_teacher *teacher, const char *path)
{
    return set_path(context, teacher->pool, &teacher->cache, path);
}

hr_status hr_teacher_set_failure_folder(hr_context *context, hr_teacher *teacher, const char *path)
{
    return set_path(context, teacher->pool, &teacher->failure_folder, path);
}

void hr_teacher_set_hints(hr_teacher *teacher, bool hints)
{
    teacher->hints = hints;
}

void hr_teacher_set_jobs(hr_teacher *teacher, unsigned jobs)
{
    teacher->jobs = jobs < HR_MAX_JOBS ? jobs : HR_MAX_JOBS;
}

void hr_teacher_set_votes(hr_teacher *teacher, unsigned votes)
{
    /* An even number could end in a tie. */
    teacher->votes = votes < HR_MAX_VOTES ? votes | 1 : HR_MAX_VOTES;
}

void hr_teacher_set_max_queries(hr_teacher *teacher, uint64_t queries)
{
    teacher->max_queries = queries;
}

void hr_teacher_set_max_time(hr_teacher *teacher, double seconds)
{
    teacher->max_time = seconds;
}

void hr_teacher_stop(hr_teacher *teacher)
{
    teacher->stopped = true;
}

const char *hr_member_setting(const hr_member *member, const char *name)
{
    for (size_t i = member->settings.count; i-- > 0;)
        if (strcmp(member->settings.at[i].name, name) == 0)
            return member->settings.at[i].value;
    return NULL;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* By spelling alone: a file that the teacher writes may exist in one run and not in another. */
static void add_without_folders(hr_text *out, const char *line)
{
    while (*line) {
        size_t length = strcspn(line, " ='\""), folder = 0;
        bool path = *line == '/' || starts_with(line, "./") || starts_with(line, "../");
        for (size_t i = 0; path && !starts_with(line, "/dev/") && i + 1 < length; i++)
            folder = line[i] == '/' ? i + 1 : folder;
        length += line[length] != '\0';
        hr_text_append(out, line + folder, length - folder);
        line += length;
    }
}

const char *hr_member_describe(const hr_member *member, hr_pool *pool)
{
    hr_text out = {.pool = pool};
    const char *slash = strrchr(member->argument, '/');
    hr_text_printf(&out, "%s%s", member->plugin->name, *member->argument ? " " : "");
    if (strcmp(member->plugin->name, "command") == 0)
        add_without_folders(&out, member->argument);
    else
        hr_text_add(&out, slash && slash[1] ? slash + 1 : member->argument);
    HR_EACH (i, &member->settings) {
        const hr_setting *setting = &member->settings.at[i];
        slash = strrchr(setting->value, '/');
        if (strcmp(setting->name, "import") == 0)
            hr_text_printf(&out, " %s", slash ? slash + 1 : setting->value);
    }
    return out.bytes;
}
