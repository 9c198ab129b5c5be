/* SPDX-License-Identifier: MIT */
#include "base/file.h"
#include "compare/compare.h"
#include "model/file/file.h"
#include "model/file/from_timbuk.h"
#include "xml/numbered_files.h"
#include "xml/write.h"

#include <hedgerow/diff.h>
#include <string.h>

struct hr_diff {
    hr_pool *pool;
    hr_diff_verdict verdicts[2];
    HR_VEC(hr_diff_entry) entries;
    hr_strings notes;
};

static hr_model *load_any(const char *path)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_text file = hr_file_read(pool, path, HR_MODEL_MAX_BYTES);
    hr_model *model = hr_model_parse_any(pool, path, hr_text_string(&file), file.length);
    hr_pool_move(model->pool, NULL);
    return model;
}

hr_status hr_model_load_any(hr_context *context, const char *path, hr_model **model)
{
    hr_guard guard;
    *model = NULL;
    if (HR_TRY(&guard, &context->error))
        *model = load_any(path);
    return hr_guard_end(&guard);
}

static bool minds_markup(const hr_model *model)
{
    HR_EACH (i, &model->rules)
        if (model->rules.at[i].refuses & ~(unsigned)HR_REFUSES_SPACE)
            return true;
    return false;
}

static void note_markup(hr_diff *diff, const hr_model *own, const hr_model *other, const char *name)
{
    if (!own->ignored.count && !minds_markup(other))
        return;
    hr_inclusion_result included =
        hr_model_included(diff->pool, own, other, &(hr_compare_options){.max_differences = 1});
    if (included.differences.count)
        HR_PUSH(
            diff->pool, &diff->notes,
            hr_format(
                diff->pool,
                "markup was left aside, in which %s accepts more (%s: %s); --markup compares it",
                name, included.differences.at[0].place, included.differences.at[0].what));
}

static void compare_side(hr_diff *diff, const hr_model *const *models, hr_diff_side side,
                         const hr_diff_options *options, hr_numbered_files *saved)
{
    hr_pool *pool = diff->pool;
    hr_compare_options how = {.skip_markup = !options->markup, .other = options->names[!side]};
    hr_inclusion_result included = hr_model_included(pool, models[side], models[!side], &how);
    diff->verdicts[side] = included.inclusion == HR_INCLUDED    ? HR_DIFF_WITHIN
                           : included.inclusion == HR_UNDECIDED ? HR_DIFF_UNDECIDED
                                                                : HR_DIFF_BEYOND;
    HR_EACH (i, &included.differences) {
        const hr_difference *difference = &included.differences.at[i];
        const char *xml = hr_xml_string(pool, difference->witness);
        const char *path = hr_numbered_files_save(
            saved, pool, hr_format(pool, "only-%c-%03zu", "ab"[side], i + 1), xml);
        HR_PUSH(pool, &diff->entries,
                (hr_diff_entry){side, difference->place, difference->what, xml, path});
    }
    HR_EACH (i, &included.too_large) {
        const hr_difference *difference = &included.too_large.at[i];
        const char *what =
            hr_format(pool, "%s, as %s shows", difference->what, difference->described);
        HR_PUSH(pool, &diff->entries, (hr_diff_entry){side, difference->place, what, NULL, NULL});
    }
    HR_EACH (i, &included.undecided)
        HR_PUSH(pool, &diff->entries,
                (hr_diff_entry){side, included.undecided.at[i].place, included.undecided.at[i].what,
                                NULL, NULL});
    if (included.inclusion == HR_INCLUDED && !options->markup)
        note_markup(diff, models[side], models[!side], options->names[side]);
    if (models[side]->caveats.count || models[side]->approximations.count)
        HR_PUSH(pool, &diff->notes,
                hr_format(pool, "%s does not express all that its validator enforces",
                          options->names[side]));
    if (models[side]->origin.claim == HR_CLAIM_INCOMPLETE)
        HR_PUSH(pool, &diff->notes,
                hr_format(pool, "%s is incomplete: a budget ran out while it was learned",
                          options->names[side]));
}

static hr_diff *make_diff(hr_context *context, const hr_model *const *models,
                          const hr_diff_options *given)
{
    hr_diff_options options = HR_DIFF_OPTIONS_INIT;
    if (given)
        memcpy(&options, given, given->size < sizeof options ? given->size : sizeof options);
    options.names[HR_DIFF_A] = options.names[HR_DIFF_A] ? options.names[HR_DIFF_A] : "A";
    options.names[HR_DIFF_B] = options.names[HR_DIFF_B] ? options.names[HR_DIFF_B] : "B";
    hr_pool *pool = hr_pool_new(NULL);
    hr_diff *diff = HR_NEW(pool, hr_diff);
    diff->pool = pool;
    hr_numbered_files saved = hr_numbered_files_open(pool, options.folder);
    compare_side(diff, models, HR_DIFF_A, &options, &saved);
    compare_side(diff, models, HR_DIFF_B, &options, &saved);
    hr_numbered_files_close(&saved, context);
    if (models[HR_DIFF_A]->literal_names != models[HR_DIFF_B]->literal_names)
        HR_PUSH(pool, &diff->notes,
                hr_format(pool,
                          "%s reads names as they are written; prefixes and namespace declarations "
                          "were left aside",
                          options.names[models[HR_DIFF_B]->literal_names]));
    hr_pool_move(pool, NULL);
    return diff;
}

hr_status hr_model_diff(hr_context *context, const hr_model *a, const hr_model *b,
                        const hr_diff_options *options, hr_diff **diff)
{
    hr_guard guard;
    *diff = NULL;
    if (HR_TRY(&guard, &context->error))
        *diff = make_diff(context, (const hr_model *[]){a, b}, options);
    return hr_guard_end(&guard);
}

void hr_diff_free(hr_diff *diff)
{
    if (diff)
        hr_pool_free(diff->pool);
}

hr_diff_verdict hr_diff_verdict_for(const hr_diff *diff, hr_diff_side side)
{
    return diff->verdicts[side == HR_DIFF_B];
}

const hr_diff_entry *hr_diff_entry_at(const hr_diff *diff, size_t index)
{
    return index < diff->entries.count ? &diff->entries.at[index] : NULL;
}

const char *hr_diff_note_at(const hr_diff *diff, size_t index)
{
    return index < diff->notes.count ? diff->notes.at[index] : NULL;
}
