/* SPDX-License-Identifier: MIT */
#include "base/file.h"
#include "base/walk.h"
#include "diff/study.h"
#include "teacher/thread.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void free_teacher(void *teacher)
{
    hr_teacher_free(teacher);
}

static hr_changelog *new_changelog(hr_context *context, const hr_changelog_options *options)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_changelog *changelog = HR_NEW(pool, hr_changelog);
    changelog->pool = pool;
    if (options)
        memcpy(&changelog->options, options,
               options->size < sizeof *options ? options->size : sizeof *options);
    if (!changelog->options.paths[0] || !changelog->options.paths[1])
        hr_raise(HR_ERR_USAGE, "a changelog needs the paths of two versions");
    for (size_t side = 0; side < 2; side++) {
        if (hr_teacher_new(context, &changelog->teachers[side]) != HR_OK)
            hr_raise(HR_ERR_MEMORY, "out of memory");
        hr_pool_defer(pool, free_teacher, changelog->teachers[side]);
    }
    hr_pool_move(pool, NULL);
    return changelog;
}

hr_status hr_changelog_new(hr_context *context, const hr_changelog_options *options,
                           hr_changelog **changelog)
{
    hr_guard guard;
    *changelog = NULL;
    if (HR_TRY(&guard, &context->error))
        *changelog = new_changelog(context, options);
    return hr_guard_end(&guard);
}

void hr_changelog_free(hr_changelog *changelog)
{
    if (changelog)
        hr_pool_free(changelog->pool);
}

void hr_changelog_stop(hr_changelog *changelog)
{
    changelog->stopped = true;
    hr_teacher_stop(changelog->teachers[0]);
    hr_teacher_stop(changelog->teachers[1]);
}

bool hr_study_check(void *study)
{
    const hr_changelog *changelog = ((hr_study *)study)->changelog;
    if (changelog->stopped)
        hr_raise(HR_ERR_BUDGET, "stopped before the comparison was done");
    if (changelog->deadline > 0 && hr_now() > changelog->deadline)
        hr_raise(HR_ERR_BUDGET, "the time limit of %g s ran out before the comparison was done",
                 changelog->options.max_time);
    return false;
}

void hr_study_note(hr_study *study, const char *format, ...)
{
    char text[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    hr_changelog *changelog = study->changelog;
    const char *note = hr_on_one_line(changelog->pool, text);
    if (!hr_strings_contain(&changelog->notes, note))
        HR_PUSH(changelog->pool, &changelog->notes, note);
}

/* A teacher's time limit counts from the start of each of its runs. */
static void share_time(hr_study *study, const hr_operand *operand)
{
    double left = study->changelog->deadline - hr_now();
    hr_study_check(study);
    hr_teacher_set_max_time(operand->teacher, left > 0 ? left : 0);
}

/* A DTD names no root, so beside a version that does, it takes that one's. */
static void borrow_roots(hr_study *study, hr_operand *own, const hr_operand *other)
{
    if (!hr_operand_is_dtd(own) || hr_operand_is_dtd(other))
        return;
    hr_strings roots = {0};
    hr_pattern_list leaves = {0};
    hr_pattern_leaves(study->pool, other->model->start, &leaves);
    HR_EACH (i, &leaves) {
        const hr_name *name = other->model->rules.at[leaves.at[i]->index].names.name;
        if (!name)
            return;
        if (!hr_strings_contain(&roots, name->local))
            HR_PUSH(study->pool, &roots, name->local);
    }
    bool shared = false;
    HR_EACH (i, &roots)
        shared |= hr_operand_has_root(own, study->pool, roots.at[i]);
    if (!shared)
        return;
    hr_operand_choose_roots(own, study->pool, &roots);
    hr_study_note(study, "%s names no root, so those of %s were taken; --root chooses others",
                  own->name, other->name);
}

static void open_operands(hr_study *study, hr_pool *live)
{
    hr_changelog *changelog = study->changelog;
    const hr_changelog_options *options = &changelog->options;
    hr_operand *operands = study->operands;
    hr_strings roots = {0};
    for (size_t i = 0; i < options->root_count; i++)
        HR_PUSH(study->pool, &roots, options->roots[i]);
    for (size_t side = 0; side < 2; side++) {
        operands[side] = (hr_operand){.teacher = changelog->teachers[side],
                                      .path = options->paths[side],
                                      .outer = study->context};
        share_time(study, &operands[side]);
        hr_operand_open(&operands[side], study->pool, live, side ? NULL : options->revision,
                        &roots);
        changelog->names[side] = hr_on_one_line(changelog->pool, operands[side].name);
    }
    HR_EACH (i, &roots)
        if (!hr_operand_has_root(&operands[0], study->pool, roots.at[i]) &&
            !hr_operand_has_root(&operands[1], study->pool, roots.at[i]))
            hr_raise(HR_ERR_USAGE, "'%s' is a root of neither %s nor %s; check --root", roots.at[i],
                     operands[0].name, operands[1].name);
    for (size_t side = 0; side < 2 && !roots.count; side++)
        borrow_roots(study, &operands[side], &operands[!side]);
}

static hr_strings corpus_files(hr_pool *pool, const hr_changelog_options *options)
{
    hr_strings files = {0};
    for (size_t i = 0; i < options->corpus_count; i++) {
        size_t before = files.count;
        if (access(options->corpus[i], R_OK) != 0)
            hr_raise_errno(options->corpus[i], "open");
        hr_walk(pool, options->corpus[i], NULL, &files);
        if (files.count == before)
            hr_raise_at(HR_ERR_USAGE, options->corpus[i], 0, 0,
                        "there is no XML file in this folder");
    }
    return files;
}

/* A witness that a validator refutes is a counterexample to its model. */
static void compare_until_confirmed(hr_study *study)
{
    for (bool again = true; again;) {
        hr_gather_evidence(study);
        again = false;
        for (size_t side = 0; side < 2; side++) {
            hr_operand *operand = &study->operands[side];
            if (!operand->counterexamples.count || operand->relearned)
                continue;
            share_time(study, operand);
            again |= hr_operand_relearn(operand, study->pool);
        }
    }
}

static void conclude(const hr_study *study)
{
    hr_changelog *changelog = study->changelog;
    bool gate = changelog->options.gate, beyond[2] = {false, false}, open[2] = {false, false};
    HR_EACH (i, &study->clauses) {
        const hr_clause *clause = study->clauses.at[i];
        open[clause->side] |= clause->impact == HR_IMPACT_UNDECIDED && !(gate && clause->accepted);
        open[!clause->side] |= clause->both_ways;
        beyond[HR_DIFF_B] |= clause->impact == HR_IMPACT_COMPATIBLE;
        beyond[HR_DIFF_A] |= clause->impact == HR_IMPACT_BREAKING && !(gate && clause->accepted);
    }
    /* The clause about a rename stands for the evidence of both sides. */
    HR_EACH (i, &study->evidence)
        beyond[HR_DIFF_B] |=
            study->evidence.at[i]->side == HR_DIFF_B && study->evidence.at[i]->proved;
    for (size_t side = 0; side < 2; side++)
        changelog->verdicts[side] = beyond[side] ? HR_DIFF_BEYOND
                                    : open[side] ? HR_DIFF_UNDECIDED
                                                 : HR_DIFF_WITHIN;
    changelog->verdict = beyond[0] || beyond[1] ? HR_DIFF_BEYOND
                         : open[0] || open[1]   ? HR_DIFF_UNDECIDED
                                                : HR_DIFF_WITHIN;
}

static void make_changelog(hr_context *context, hr_changelog *changelog)
{
    const hr_changelog_options *options = &changelog->options;
    if (changelog->names[0])
        hr_raise(HR_ERR_USAGE, "this changelog has already been made");
    hr_pool *pool = hr_pool_new(NULL);
    hr_study *study = HR_NEW(pool, hr_study);
    *study = (hr_study){.pool = hr_pool_new(pool), .context = context, .changelog = changelog};
    changelog->deadline = options->max_time > 0 ? hr_now() + options->max_time : 0;
    hr_strings files = corpus_files(study->pool, options);
    open_operands(study, hr_pool_new(pool));
    changelog->plain = !options->gate &&
                       !(study->operands[0].states_a_schema && study->operands[1].states_a_schema);
    compare_until_confirmed(study);
    hr_add_clauses(study);
    hr_test_inclusion(study, HR_DIFF_A);
    if (!options->gate)
        hr_test_inclusion(study, HR_DIFF_B);
    hr_add_entity_changes(study);
    hr_add_doubts(study);
    hr_count_hits(study, &files);
    hr_mark_accepted(study);
    hr_make_entries(study, &files);
    conclude(study);
}

hr_status hr_changelog_make(hr_context *context, hr_changelog *changelog)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        make_changelog(context, changelog);
    return hr_guard_end(&guard);
}

hr_diff_verdict hr_changelog_verdict(const hr_changelog *changelog)
{
    return changelog->verdict;
}

const hr_change *hr_changelog_entry_at(const hr_changelog *changelog, size_t index)
{
    return index < changelog->entries.count ? &changelog->entries.at[index] : NULL;
}

const char *hr_changelog_note_at(const hr_changelog *changelog, size_t index)
{
    return index < changelog->notes.count ? changelog->notes.at[index] : NULL;
}

static void write_accepted(hr_text *out, const hr_changelog *changelog)
{
    HR_EACH (i, &changelog->accepted_lines)
        hr_text_printf(out, "%s\n", changelog->accepted_lines.at[i]);
}

static const struct {
    const char *name;
    hr_changelog_writer *write;
} formats[] = {{"text", hr_write_changelog_text},   {"markdown", hr_write_changelog_markdown},
               {"json", hr_write_changelog_json},   {"sarif", hr_write_changelog_sarif},
               {"junit", hr_write_changelog_junit}, {"accept", write_accepted}};

const char *hr_changelog_format(size_t index)
{
    return index < HR_COUNT(formats) ? formats[index].name : NULL;
}

static void save(const hr_changelog *changelog, const char *format, const char *path)
{
    size_t at = 0;
    while (at < HR_COUNT(formats) && strcmp(formats[at].name, format) != 0)
        at++;
    if (at == HR_COUNT(formats))
        hr_raise(HR_ERR_USAGE, "there is no format '%s' for a changelog", format);
    hr_text out = {.pool = hr_pool_new(NULL)};
    formats[at].write(&out, changelog);
    hr_file_write(path, hr_text_string(&out), out.length);
}

hr_status hr_changelog_save(hr_context *context, const hr_changelog *changelog, const char *format,
                            const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        save(changelog, format, path);
    return hr_guard_end(&guard);
}
