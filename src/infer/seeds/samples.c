/* SPDX-License-Identifier: MIT */
#include "infer/seeds/samples.h"

#include "base/file.h"
#include "infer/seeds/capabilities.h"
#include "infer/seeds/seed_repair.h"
#include "teacher/assertions.h"
#include "teacher/reference.h"

#include <string.h>

#define LARGEST_STANDARD_INPUT ((size_t)1 << 30)

static const hr_node *read_sample(hr_pool *pool, const char *path, const hr_text *bytes,
                                  hr_read_options options, bool literal)
{
    options.literal_names = literal;
    return bytes ? hr_xml_parse(pool, path, hr_text_string(bytes), bytes->length, &options)
                 : hr_xml_read(pool, path, &options);
}

static void read_both_ways(hr_pool *pool, hr_sample *sample, const hr_text *bytes,
                           const hr_read_options *options)
{
    sample->literal = read_sample(pool, sample->path, bytes, *options, true);
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        sample->named = read_sample(pool, sample->path, bytes, *options, false);
    if (hr_guard_end(&guard) != HR_OK && error.status != HR_ERR_SYNTAX)
        hr_raise_again(&error);
}

static int compare_samples(const void *first, const void *second)
{
    const hr_sample *a = first, *b = second;
    int order = hr_compare_nodes(&a->literal, &b->literal);
    return order ? order : strcmp(a->path, b->path);
}

hr_samples hr_samples_read(hr_pool *pool, const hr_strings *paths, const hr_read_options *options)
{
    hr_samples samples = {0};
    HR_EACH (i, paths) {
        bool piped = strcmp(paths->at[i], "-") == 0;
        hr_sample sample = {.path = piped ? "standard input" : paths->at[i]};
        hr_text bytes = piped ? hr_file_read(pool, "-", LARGEST_STANDARD_INPUT) : (hr_text){0};
        read_both_ways(pool, &sample, piped ? &bytes : NULL, options);
        HR_PUSH(pool, &samples, sample);
    }
    hr_sort(samples.at, samples.count, sizeof *samples.at, compare_samples);
    return samples;
}

static hr_text as_text(const char *string)
{
    return (hr_text){.bytes = (char *)string, .length = strlen(string)};
}

/* Decides on the first document that the teacher accepts as it is written. */
/* Such a name has no place in a document that is read as it is written. */
static void drop_expanded(hr_names *names)
{
    size_t kept = 0;
    HR_EACH (i, names)
        if (!*names->at[i]->uri)
            names->at[kept++] = names->at[i];
    names->count = kept;
}

static void find_naming(hr_job *job, const hr_samples *samples)
{
    const hr_strings *hinted = &job->hints.documents;
    for (size_t i = 0; i < samples->count + hinted->count; i++) {
        hr_sample sample =
            i < samples->count ? samples->at[i] : (hr_sample){.path = "a hinted document"};
        if (i >= samples->count) {
            hr_text bytes = as_text(hinted->at[i - samples->count]);
            read_both_ways(job->pool, &sample, &bytes, &(hr_read_options){.no_catalog = true});
        }
        if (hr_oracle_accepts(job->oracle, sample.literal)) {
            job->literal_names = hr_reads_literally(job->oracle, sample.literal, sample.named);
            if (job->literal_names) {
                drop_expanded(&job->hints.elements);
                drop_expanded(&job->hints.attributes);
            }
            return;
        }
    }
}

static void judge_proposals(hr_job *job, hr_nodes *documents)
{
    hr_nodes_sort(documents);
    hr_verdict *verdicts = HR_ARRAY(job->pool, hr_verdict, documents->count);
    hr_oracle_ask(job->oracle, documents->at, documents->count, verdicts);
    HR_EACH (i, documents) {
        hr_nodes *list = verdicts[i] == HR_ACCEPT ? &job->proposed : &job->declined;
        if (verdicts[i] != HR_FAILED)
            HR_PUSH(job->pool, list, documents->at[i]);
    }
}

static void judge_hints(hr_job *job)
{
    hr_nodes documents = {0};
    HR_EACH (i, &job->hints.documents) {
        hr_text bytes = as_text(job->hints.documents.at[i]);
        const hr_node *root =
            read_sample(job->pool, "a hinted document", &bytes,
                        (hr_read_options){.no_catalog = true}, job->literal_names);
        HR_PUSH(job->pool, &documents, hr_node_plain(job->pool, root, NULL));
    }
    judge_proposals(job, &documents);
}

/* With nothing else to go on: each name that is known, or any name, as an empty root. */
static void guess_roots(hr_job *job)
{
    hr_names names = job->hints.elements;
    names.capacity = names.count;
    HR_EACH (i, &job->roots) {
        const char *text = job->roots.at[i], *brace = *text == '{' ? strrchr(text, '}') : NULL;
        const char *uri = brace ? hr_strndup(job->pool, text + 1, (size_t)(brace - text) - 1) : "";
        HR_PUSH(job->pool, &names, hr_name_new(job->pool, uri, brace ? brace + 1 : text));
    }
    if (!job->roots.count)
        HR_PUSH(job->pool, &names, hr_name_new(job->pool, "", "any"));
    hr_nodes documents = {0};
    HR_EACH (i, &names)
        HR_PUSH(job->pool, &documents, hr_element(job->pool, names.at[i], NULL, 0));
    judge_proposals(job, &documents);
}

static const hr_node *tree_of(const hr_job *job, const hr_sample *sample)
{
    return job->literal_names ? sample->literal : sample->named;
}

static void report_rejection(hr_job *job, const hr_sample *sample, const hr_node *root)
{
    const char *said = hr_oracle_explain(job->oracle, job->pool, root);
    hr_log(job->context, HR_LOG_WARNING,
           "%s: the teacher rejects this sample, so it serves as a negative example%s%.*s",
           sample->path, *said ? ": " : "", (int)strcspn(said, "\n"), said);
}

static void judge_samples(hr_job *job, const hr_samples *samples)
{
    hr_nodes plain = {0};
    HR_EACH (i, samples) {
        /* Reading it again raises the error that was put off. */
        if (!tree_of(job, &samples->at[i]))
            hr_xml_read(job->pool, samples->at[i].path, NULL);
        HR_PUSH(job->pool, &plain, hr_node_plain(job->pool, tree_of(job, &samples->at[i]), NULL));
    }
    hr_verdict *verdicts = HR_ARRAY(job->pool, hr_verdict, plain.count);
    hr_oracle_ask(job->oracle, plain.at, plain.count, verdicts);
    HR_EACH (i, samples) {
        const hr_sample *sample = &samples->at[i];
        const hr_node *root = plain.at[i];
        if (verdicts[i] != HR_ACCEPT) {
            root = tree_of(job, sample);
            hr_oracle_ask(job->oracle, &root, 1, &verdicts[i]);
        }
        /* Prefixes are not kept in a tree with namespaces, and a program may look at them. */
        if (verdicts[i] == HR_REJECT && hr_oracle_accepts(job->oracle, sample->literal)) {
            hr_log(job->context, HR_LOG_WARNING,
                   "%s: the teacher accepts this sample only with the prefixes that it has, which "
                   "the model cannot demand",
                   sample->path);
            HR_PUSH(job->pool, &job->declined, plain.at[i]);
        } else if (!hr_may_be_root(&job->roots, root->name)) {
            hr_log(job->context, HR_LOG_WARNING, "%s: its root is <%s>, which --root does not name",
                   sample->path, hr_name_string(job->pool, root->name));
        } else if (verdicts[i] == HR_ACCEPT) {
            HR_PUSH(job->pool, &job->accepted, root);
        } else if (verdicts[i] == HR_REJECT) {
            report_rejection(job, sample, root);
            HR_PUSH(job->pool, &job->rejected, plain.at[i]);
        } else {
            hr_log(job->context, HR_LOG_WARNING, "%s: the teacher gave no verdict on this sample",
                   sample->path);
        }
    }
}

static void drop_ignored(hr_job *job, hr_names ignored)
{
    job->ignored = ignored;
    hr_nodes *lists[] = {&job->accepted, &job->rejected};
    for (size_t i = 0; job->ignored.count && i < HR_COUNT(lists); i++)
        HR_EACH (j, lists[i])
            lists[i]->at[j] = hr_node_plain(job->pool, lists[i]->at[j], &job->ignored);
}

/* Literal names have no namespace, and a teacher that reads them, as a DTD does, knows no root. */
static void find_roots(hr_job *job)
{
    const hr_strings *given = hr_oracle_roots(job->oracle);
    HR_EACH (i, given) {
        const char *brace = job->literal_names ? strrchr(given->at[i], '}') : NULL;
        HR_PUSH(job->pool, &job->roots, brace ? brace + 1 : given->at[i]);
    }
}

/* Where a schema has a wildcard, a teacher beside it may know names that no hint shows. */
static bool may_hide_names(const hr_job *job)
{
    hr_pool *pool = hr_pool_new(NULL);
    size_t members = hr_oracle_member_count(job->oracle);
    bool silent = false, open = false;
    for (size_t i = 0; members > 1 && i < members; i++) {
        const hr_model *reference = hr_oracle_reference(job->oracle, pool, i);
        silent |= !reference && !hr_oracle_has_assertions(job->oracle, i);
        for (size_t j = 0; reference && j < reference->rules.count; j++)
            open |= !reference->rules.at[j].names.name;
        for (size_t j = 0; reference && j < reference->attributes.count; j++)
            open |= !reference->attributes.at[j].names.name;
    }
    hr_pool_free(pool);
    return silent && open;
}

static void gather_hints(hr_job *job)
{
    job->hints = hr_oracle_hints(job->oracle, job->pool);
    job->hints.full = job->hints.full && !may_hide_names(job);
    if (job->earlier)
        hr_hint_from_model(job->pool, &job->hints, job->earlier, job->effort->earlier_documents);
}

static void find_seeds(hr_job *job)
{
    judge_hints(job);
    hr_repair_seeds(job);
    if (!job->accepted.count && !job->proposed.count)
        guess_roots(job);
    if (!job->literal_names)
        drop_ignored(job,
                     hr_ignored_attributes(job->pool, job->oracle,
                                           job->proposed.count ? &job->proposed : &job->accepted));
}

void hr_samples_add_hints(hr_job *job)
{
    gather_hints(job);
    /* A teacher's own hints do not know of the roots that the samples have chosen. */
    if (job->model && job->roots.count > hr_oracle_roots(job->oracle)->count)
        hr_hint_from_model(job->pool, &job->hints, job->model, job->effort->earlier_documents);
    find_seeds(job);
}

/* A reference is of no use beside a teacher that reads names in the other way. */
static void check_reference(hr_job *job, const hr_samples *samples)
{
    job->literal_names = job->reference->literal_names;
    if (hr_oracle_member_count(job->oracle) > 1 && !job->literal_names)
        find_naming(job, samples);
    if (job->literal_names != job->reference->literal_names)
        job->reference = NULL;
}

static void judge_all(hr_job *job, const hr_samples *samples)
{
    if (job->reference)
        check_reference(job, samples);
    if (!job->reference) {
        gather_hints(job);
        find_naming(job, samples);
    }
    find_roots(job);
    judge_samples(job, samples);
    if (samples->count && !job->accepted.count)
        hr_raise(HR_ERR_TEACHER, "the teacher rejects every sample; check that the samples, the "
                                 "teacher and --root belong "
                                 "together, or add a valid sample. A program may need --file-name, "
                                 "or --prolog for a DOCTYPE");
    if (job->literal_names && !job->roots.count && !hr_oracle_model(job->oracle))
        HR_EACH (i, &job->accepted)
            if (!hr_strings_contain(&job->roots, job->accepted.at[i]->name->local))
                HR_PUSH(job->pool, &job->roots, job->accepted.at[i]->name->local);
    if (job->reference)
        drop_ignored(job, job->reference->ignored);
    else
        find_seeds(job);
}

bool hr_samples_judge(hr_job *job, const hr_samples *samples, hr_error *error)
{
    hr_guard guard;
    if (HR_TRY(&guard, error))
        judge_all(job, samples);
    hr_status status = hr_guard_end(&guard);
    if (status != HR_OK && status != HR_ERR_BUDGET)
        hr_raise_again(error);
    if (status == HR_ERR_BUDGET && !job->accepted.count)
        HR_EACH (i, samples)
            if (tree_of(job, &samples->at[i]))
                HR_PUSH(job->pool, &job->accepted,
                        hr_node_plain(job->pool, tree_of(job, &samples->at[i]), NULL));
    hr_nodes_sort(&job->accepted);
    hr_nodes_sort(&job->rejected);
    return status == HR_OK;
}
