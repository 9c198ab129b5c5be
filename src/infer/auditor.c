/* SPDX-License-Identifier: MIT */
#include "base/host.h"
#include "base/walk.h"
#include "infer/job/job.h"
#include "model/run/match.h"
#include "testgen/generate.h"
#include "testgen/mutate.h"
#include "xml/numbered_files.h"
#include "xml/preorder.h"
#include "xml/read.h"
#include "xml/reread.h"
#include "xml/shrink.h"
#include "xml/write.h"

#include <hedgerow/audit.h>
#include <libxml/tree.h>
#include <string.h>

enum {
    BATCH = 256,
    BATCH_NODES = 200000,

    MOST_REPORTED = 100, /* of fresh documents */

    MOST_CORPUS_BASES = 200,
    LARGEST_BASE = 300,
    PATIENCE = 1000
};

struct audit {
    hr_context *context;
    hr_pool *pool, *batch_pool;
    const hr_model *model;
    hr_audit_options options;
    hr_disagreement_fn *receive;
    void *user;
    hr_oracle *oracle;
    hr_matcher *matcher;
    hr_generator *generator;
    hr_hints hints;
    hr_numbered_files saved;
    hr_strings roots; /* that the teacher is taken to require; empty for its own */
    hr_nodes batch, bases;
    hr_strings sources; /* by document of the batch */
    hr_map seen, reported;
    size_t batch_nodes, shrunk;
    bool teacher_accepts; /* the document that is being shrunk */
    bool as_written;      /* the batch holds files: see as_read */
    uint64_t *figures;
    size_t figure_count, reports;
};

static void tally(struct audit *audit, hr_audit_figure figure)
{
    if ((size_t)figure < audit->figure_count)
        audit->figures[figure]++;
}

static hr_verdict within_roots(const struct audit *audit, const hr_node *root, hr_verdict verdict)
{
    return verdict == HR_ACCEPT && !hr_may_be_root(&audit->roots, root->name) ? HR_REJECT : verdict;
}

/* For a program, a file is held as it is written, prefixes and declarations included.
 * This is what the model reads; NULL if the text makes no sense with namespaces. */
static const hr_node *as_read(const struct audit *audit, hr_pool *pool, const hr_node *root)
{
    return audit->as_written && !audit->model->literal_names ? hr_xml_reread(pool, root, false)
                                                             : root;
}

static bool still_disagrees(void *user, const hr_node *root)
{
    struct audit *audit = user;
    hr_verdict verdict;
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node *read = as_read(audit, pool, root);
    bool differs = read && hr_matcher_accepts(audit->matcher, read) != audit->teacher_accepts;
    if (differs) {
        hr_oracle_ask(audit->oracle, &root, 1, &verdict);
        differs =
            within_roots(audit, read, verdict) == (audit->teacher_accepts ? HR_ACCEPT : HR_REJECT);
    }
    hr_pool_free(pool);
    return differs;
}

static const char *usual_value(const struct audit *audit, hr_pool *pool, const hr_node *attribute)
{
    const hr_model *model = audit->model;
    HR_EACH (i, &model->attributes) {
        const hr_value *value = model->values.at[model->attributes.at[i].value];
        if (hr_name_equal(model->attributes.at[i].names.name, attribute->name) &&
            hr_value_has(value, attribute->text))
            return hr_value_example(pool, value);
    }
    return NULL;
}

/* Gives the attributes their usual values where that changes nothing. `likeness` gets a hash of
 * the names in the document, and of where a value matters. */
static const hr_node *simplify_values(struct audit *audit, hr_pool *pool, const hr_node *root,
                                      uint64_t *likeness)
{
    hr_preorder preorder = hr_preorder_of(pool, root);
    *likeness = audit->teacher_accepts;
    HR_EACH (i, &preorder) {
        const hr_node *node = preorder.at[i].node;
        const char *usual = node->kind == HR_NODE_ATTRIBUTE ? usual_value(audit, pool, node) : NULL;
        bool plain = usual && strcmp(usual, node->text) == 0;
        if (usual && !plain) {
            root = hr_preorder_replace(pool, &preorder, i,
                                       hr_leaf(pool, node->kind, node->name, usual));
            if ((plain = still_disagrees(audit, root)))
                preorder = hr_preorder_of(pool, root);
        }
        *likeness = hr_hash_mix(hr_hash_mix(*likeness, 2 * preorder.at[i].parent + plain),
                                node->name ? node->name->hash : node->kind);
    }
    return preorder.at[0].node;
}

static void report(struct audit *audit, hr_pool *pool, const char *source, const hr_node *root,
                   const char *remark)
{
    hr_disagreement disagreement = {source, audit->teacher_accepts, hr_xml_string(pool, root),
                                    hr_strndup(pool, remark, strcspn(remark, "\r\n")), NULL};
    tally(audit, HR_AUDIT_REPORTED);
    const char *name = hr_format(pool, "only-%s-%03zu",
                                 audit->teacher_accepts ? "teacher" : "model", ++audit->reports);
    disagreement.path = hr_numbered_files_save(&audit->saved, pool, name, disagreement.xml);
    HR_FOR_HOST(audit->receive(audit->user, &disagreement));
}

static void shrink_and_report(struct audit *audit, hr_pool *pool, const char *source,
                              const hr_node *root)
{
    uint64_t likeness;
    root = simplify_values(audit, pool, hr_shrink(pool, root, still_disagrees, audit), &likeness);
    if (hr_map_add(audit->pool, &audit->reported, likeness) || source)
        report(audit, pool, source, root,
               audit->teacher_accepts ? "" : hr_oracle_explain(audit->oracle, pool, root));
}

static void disagree(struct audit *audit, const char *source, const hr_node *root)
{
    tally(audit, HR_AUDIT_DISAGREEING);
    size_t most = hr_effort_for(audit->oracle)->audit_shrunk;
    if (!source && (audit->reported.count >= MOST_REPORTED || audit->shrunk++ >= most))
        return;
    hr_pool *pool = hr_pool_new(audit->pool);
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        shrink_and_report(audit, pool, source, root);
    hr_status status = hr_guard_end(&guard);
    if (status == HR_ERR_BUDGET)
        report(audit, pool, source, root, "");
    if (status != HR_OK)
        hr_raise_again(&error);
    hr_pool_free(pool);
}

static void judge_batch(struct audit *audit)
{
    hr_verdict verdicts[BATCH];
    hr_oracle_ask(audit->oracle, audit->batch.at, audit->batch.count, verdicts);
    HR_EACH (i, &audit->batch) {
        const hr_node *root = audit->batch.at[i];
        const char *source = audit->sources.at[i];
        const hr_node *read = as_read(audit, audit->batch_pool, root);
        hr_verdict verdict = read ? within_roots(audit, read, verdicts[i]) : HR_FAILED;
        tally(audit, verdict == HR_FAILED ? HR_AUDIT_UNANSWERED
                     : source             ? HR_AUDIT_FILES
                                          : HR_AUDIT_FRESH);
        audit->teacher_accepts = verdict == HR_ACCEPT;
        if (verdict != HR_FAILED &&
            hr_matcher_accepts(audit->matcher, read) != audit->teacher_accepts)
            disagree(audit, source, root);
        else if (source && audit->teacher_accepts && root->size <= LARGEST_BASE &&
                 audit->bases.count < MOST_CORPUS_BASES)
            HR_PUSH(audit->pool, &audit->bases, hr_node_copy(audit->pool, read));
    }
    audit->batch.count = audit->sources.count = audit->batch_nodes = 0;
    hr_pool_clear(audit->batch_pool);
}

/* The document must be in the batch's pool, or outlast it. Returns whether it was new. */
static bool submit(struct audit *audit, const char *source, const hr_node *root)
{
    if (!root || (!hr_map_add(audit->pool, &audit->seen, root->hash) && !source))
        return false;
    HR_PUSH(audit->pool, &audit->batch, root);
    HR_PUSH(audit->pool, &audit->sources, source);
    audit->batch_nodes += root->size;
    /* Batches start small, so that a small budget still buys some answers. */
    if (audit->batch.count == BATCH || audit->batch_nodes >= BATCH_NODES ||
        8 * audit->batch.count > audit->seen.count)
        judge_batch(audit);
    return true;
}

static const hr_node *read_checked(struct audit *audit, const char *path,
                                   const hr_read_options *options)
{
    const hr_node *root = hr_xml_read(audit->batch_pool, path, options);
    if (!as_read(audit, audit->batch_pool, root))
        hr_raise_at(HR_ERR_SYNTAX, path, 0, 0,
                    "it breaks the rules of XML namespaces; 'hedgerow check' shows where");
    return root;
}

static const hr_node *read_file(struct audit *audit, const char *path)
{
    hr_read_options options = {.literal_names = audit->model->literal_names || audit->as_written,
                               .keep_markup = true,
                               .entities_dtd = audit->options.entities_dtd,
                               .load_external = audit->options.load_external};
    const hr_node *volatile root = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        root = read_checked(audit, path, &options);
    if (hr_guard_end(&guard) != HR_OK) {
        hr_log(audit->context, HR_LOG_WARNING, "%s", error.message);
        tally(audit, HR_AUDIT_UNREADABLE);
    }
    return root;
}

static hr_strings corpus_files(struct audit *audit)
{
    hr_strings files = {0};
    for (size_t i = 0; i < audit->options.path_count; i++) {
        size_t before = files.count;
        hr_walk(audit->pool, audit->options.paths[i], NULL, &files);
        if (files.count == before)
            hr_raise_at(HR_ERR_USAGE, audit->options.paths[i], 0, 0,
                        "there is no XML file in this folder");
    }
    return files;
}

/* A teacher that reads names as written, as a DTD does, knows no root: the model's are meant. */
static void find_roots(struct audit *audit)
{
    const hr_model *model = audit->model;
    const hr_strings *given = hr_oracle_roots(audit->oracle);
    HR_EACH (i, given) {
        const char *brace = model->literal_names ? strrchr(given->at[i], '}') : NULL;
        HR_PUSH(audit->pool, &audit->roots, brace ? brace + 1 : given->at[i]);
    }
    hr_pattern_list starts = {0};
    if (model->literal_names && !given->count && !hr_oracle_model(audit->oracle))
        hr_pattern_leaves(audit->pool, model->start, &starts);
    HR_EACH (i, &starts) {
        const hr_name *name = model->rules.at[starts.at[i]->index].names.name;
        if (!name) {
            audit->roots.count = 0;
            return;
        }
        HR_PUSH(audit->pool, &audit->roots, name->local);
    }
}

/* Submits up to `most` of the teacher's proposals, evenly spread. */
static size_t submit_hinted(struct audit *audit, size_t most)
{
    const hr_strings *texts = &audit->hints.documents;

    hr_read_options options = {.literal_names = audit->model->literal_names, .no_catalog = true};
    size_t all = texts->count, count = all < most ? all : most, submitted = 0;
    for (size_t i = 0; i < count; i++) {
        size_t at = i * all / count;
        const hr_node *root = hr_xml_parse(audit->batch_pool, "a hinted document", texts->at[at],
                                           strlen(texts->at[at]), &options);
        submitted += hr_may_be_root(&audit->roots, root->name) && submit(audit, NULL, root);
    }
    return submitted;
}

/* A member of a class that is hinted for the item, or else a hinted word. */
static const char *pick_text(const hr_mutator *mutator, const hr_node *element, const hr_node *item)
{
    const hr_hints *hints = mutator->user;
    const hr_value *value = NULL;
    for (size_t i = 0, found = 0; item && i < hints->types.count; i++)
        if (hr_name_equal(hints->types.at[i].element, element->name) &&
            hr_name_equal(hints->types.at[i].attribute, item->name) &&
            hr_random_below(mutator->random, ++found) == 0)
            value = hints->types.at[i].value;
    if (value && hr_random_percent(mutator->random, 75))
        return hr_value_sample(mutator->pool, value, mutator->random);
    return hints->words.count
               ? hints->words.at[hr_random_below(mutator->random, hints->words.count)]
               : NULL;
}

static const hr_node *pick_item(const hr_mutator *mutator, const hr_node *element)
{
    const hr_hints *hints = mutator->user;
    bool attribute = hr_random_percent(mutator->random, 50);
    const hr_names *names = attribute ? &hints->attributes : &hints->elements;
    const char *word = pick_text(mutator, element, NULL);
    const hr_name *name;
    if (names->count && (!word || hr_random_percent(mutator->random, 70)))
        name = names->at[hr_random_below(mutator->random, names->count)];
    else if (word && xmlValidateNCName((const xmlChar *)word, 0) == 0 && strcmp(word, "xmlns") != 0)
        name = hr_name_new(mutator->pool, attribute ? "" : element->name->uri, word);
    else
        return NULL;
    return attribute ? hr_leaf(mutator->pool, HR_NODE_ATTRIBUTE, name, "1")
                     : hr_element(mutator->pool, name, NULL, 0);
}

/* In turn: a valid document, one with a fault, a known one with a fault, and one with a hint. */
static const hr_node *draw_document(struct audit *audit, size_t turn, hr_random *random)
{
    hr_pool *pool = audit->batch_pool;
    const hr_node *root = turn % 4 >= 2 && audit->bases.count
                              ? audit->bases.at[hr_random_below(random, audit->bases.count)]
                              : hr_generate_random(audit->generator, pool, random);
    if (!root || turn % 4 == 0)
        return root;
    if (turn % 4 == 3)
        return hr_mutate(&(hr_mutator){pool, random, pick_item, pick_text, &audit->hints, 0}, root);
    return hr_generate_fault(audit->generator, pool, root, hr_random_below(random, HR_FAULT_KINDS),
                             random)
        .root;
}

static void submit_fresh(struct audit *audit)
{
    const hr_effort *effort = hr_effort_for(audit->oracle);
    bool usual = audit->options.count == HR_AUDIT_USUAL_COUNT;
    size_t count = usual ? effort->audit_count : audit->options.count;
    size_t extra = usual ? effort->audit_covering : 0;
    size_t share = extra ? extra : (count + 2) / 3, first = audit->bases.count, done = 0;
    hr_generate_covering(audit->generator, audit->pool, HR_COVER_PLACES, first + share,
                         &audit->bases);
    for (size_t i = first; i < audit->bases.count; i++)
        done += submit(audit, NULL, audit->bases.at[i]);
    audit->hints = hr_oracle_hints(audit->oracle, audit->pool);
    done += submit_hinted(audit, extra || done + share <= count ? share : count - done);
    count += extra ? done : 0;
    hr_random random = {audit->options.seed, 0};
    for (size_t turn = 0, idle = 0; done < count && idle < PATIENCE; turn++) {
        bool fresh = submit(audit, NULL, draw_document(audit, turn, &random));
        done += fresh;
        idle = fresh ? 0 : idle + 1;
    }
}

/* A program sees the text of a document. A plugin sees a tree, which has no prefixes. */
static bool has_program(const struct audit *audit)
{
    hr_strings teachers = {0};
    hr_oracle_describe(audit->oracle, audit->pool, &teachers);
    HR_EACH (i, &teachers)
        if (strncmp(teachers.at[i], "command ", strlen("command ")) == 0)
            return true;
    return false;
}

static void run_audit(struct audit *audit, const hr_teacher *teacher)
{
    hr_pool *pool = audit->pool = hr_pool_new(NULL);
    audit->batch_pool = hr_pool_new(pool);
    hr_strings files = corpus_files(audit);
    audit->oracle = hr_oracle_open(hr_pool_new(NULL), audit->context, teacher);
    audit->matcher = hr_matcher_new(pool, audit->model);
    audit->generator = hr_generator_new(pool, audit->model);
    audit->saved = hr_numbered_files_open(pool, audit->options.folder);
    find_roots(audit);
    audit->as_written = has_program(audit);
    HR_EACH (i, &files)
        submit(audit, files.at[i], read_file(audit, files.at[i]));
    judge_batch(audit);
    audit->as_written = false;
    if (audit->options.count)
        submit_fresh(audit);
    judge_batch(audit);
    hr_numbered_files_close(&audit->saved, audit->context);
}

hr_status hr_audit(hr_context *context, const hr_model *model, const hr_teacher *teacher,
                   const hr_audit_options *options, hr_disagreement_fn *receive, void *user,
                   uint64_t *figures, size_t figure_count)
{
    struct audit audit = {.context = context,
                          .model = model,
                          .options = HR_AUDIT_OPTIONS_INIT,
                          .receive = receive,
                          .user = user,
                          .figures = figures,
                          .figure_count = figure_count};
    if (options)
        memcpy(&audit.options, options,
               options->size < sizeof *options ? options->size : sizeof *options);
    for (size_t i = 0; i < figure_count; i++)
        figures[i] = 0;
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        run_audit(&audit, teacher);
    return hr_guard_end(&guard);
}
