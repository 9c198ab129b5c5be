/* SPDX-License-Identifier: MIT */
#include "export/export.h"

#include "base/context.h"
#include "base/file.h"
#include "base/hash.h"
#include "export/words.h"

#include <string.h>

static const struct format {
    const char *name;
    void (*write)(hr_export *job);
} formats[] = {
    {"rng", hr_export_rng},   {"rnc", hr_export_rnc},       {"xsd", hr_export_xsd},
    {"dtd", hr_export_dtd},   {"dot", hr_export_dot},       {"c", hr_export_c},
    {"html", hr_export_html}, {"timbuk", hr_export_timbuk},
};

const char *hr_export_format(size_t index)
{
    return index < HR_COUNT(formats) ? formats[index].name : NULL;
}

void hr_export_widened(hr_export *job, const char *place, const char *what)
{
    uint64_t key = hr_hash_string(what);
    if (!hr_map_add(job->pool, &job->widening_index, hr_hash_mix(key, hr_hash_string(place))))
        return;
    hr_slot *slot = hr_map_slot(job->pool, &job->widening_index, key);
    if (!slot->number) {
        HR_PUSH(job->pool, &job->widenings, (hr_widening){.what = hr_strdup(job->pool, what)});
        slot->number = job->widenings.count;
    }
    HR_PUSH(job->pool, &job->widenings.at[slot->number - 1].places, hr_strdup(job->pool, place));
}

static const struct format *find_format(hr_pool *pool, const char *name)
{
    hr_strings known = {0};
    for (size_t i = 0; i < HR_COUNT(formats); i++) {
        if (strcmp(formats[i].name, name) == 0)
            return &formats[i];
        HR_PUSH(pool, &known, formats[i].name);
    }
    hr_raise(HR_ERR_USAGE, "there is no format '%s'; the formats are %s", name,
             hr_words_list(pool, &known, known.count));
}

static hr_export *new_job(const hr_model *model, const char *path, const hr_export_options *options)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_export *job = HR_NEW(pool, hr_export);
    const char *slash = strrchr(path, '/');
    *job = (hr_export){.pool = pool, .model = model, .out = {.pool = pool}};
    if (strcmp(path, "-") != 0)
        job->name = slash ? slash + 1 : path;
    if (options)
        memcpy(&job->options, options,
               options->size < sizeof *options ? options->size : sizeof *options);
    return job;
}

/* The main file comes last, so that it never refers to one that could not be written. */
static void write_files(const hr_export *job, const char *path)
{
    if (job->others.count && !job->name)
        hr_raise(HR_ERR_USAGE, "this export takes %zu files, so it needs a file name to write to",
                 job->others.count + 1);
    HR_EACH (i, &job->others) {
        const hr_export_file *file = &job->others.at[i];
        hr_file_write(hr_format(job->pool, "%.*s%s", (int)(job->name - path), path, file->name),
                      file->text, strlen(file->text));
    }
    hr_file_write(path, hr_text_string(&job->out), job->out.length);
}

static void export_model(hr_context *context, hr_export *job, const char *format, const char *path)
{
    find_format(job->pool, format)->write(job);
    size_t places = 0;
    HR_EACH (i, &job->widenings) {
        const hr_widening *widening = &job->widenings.at[i];
        places += widening->places.count;
        for (size_t done = 0; done < widening->places.count; done += 40) {
            hr_strings some = {.at = widening->places.at + done};
            some.count = widening->places.count - done < 40 ? widening->places.count - done : 40;
            hr_log(context, HR_LOG_WARNING, "%s: %s", hr_words_list(job->pool, &some, some.count),
                   widening->what);
        }
    }
    if (places && job->options.exact)
        hr_raise(HR_ERR_INEXACT,
                 "%s cannot express the model exactly in %zu place%s, such as %s: %s", format,
                 places, places == 1 ? "" : "s", job->widenings.at[0].places.at[0],
                 job->widenings.at[0].what);
    write_files(job, path);
    HR_EACH (i, &job->asides)
        hr_log(context, HR_LOG_INFO, "note: %s", job->asides.at[i]);
}

hr_status hr_model_export(hr_context *context, const hr_model *model, const char *format,
                          const char *path, const hr_export_options *options)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        export_model(context, new_job(model, path, options), format, path);
    return hr_guard_end(&guard);
}

static void write_rules(hr_export *job, const char *path)
{
    hr_export_rules(job);
    write_files(job, path);
}

hr_status hr_model_rules_for(hr_context *context, const hr_model *model, const char *name,
                             const char *path)
{
    hr_guard guard;
    hr_export_options options = {.size = sizeof options, .rule = name};
    if (HR_TRY(&guard, &context->error))
        write_rules(new_job(model, path, &options), path);
    return hr_guard_end(&guard);
}

hr_status hr_model_rules(hr_context *context, const hr_model *model, const char *path)
{
    return hr_model_rules_for(context, model, NULL, path);
}
