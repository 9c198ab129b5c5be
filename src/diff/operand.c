/* SPDX-License-Identifier: MIT */
#include "diff/operand.h"

#include "base/file.h"
#include "compare/compare.h"
#include "diff/git.h"
#include "model/copy.h"
#include "model/file/file.h"
#include "model/rewrite.h"
#include "model/tidy.h"
#include "teacher/state.h"
#include "testgen/generate.h"
#include "xml/write.h"

#include <hedgerow/learn.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum {
    HEAD_SNIFFED = 65536,
    MOST_COUNTEREXAMPLES = 200
};

static const struct language {
    const char *plugin, *ending;
    const char *sign; /* what a file with another ending has near its beginning */
} languages[] = {{NULL, ".hrm", "<hedgerow-model"},
                 {"xsd", ".xsd", "http://www.w3.org/2001/XMLSchema\""},
                 {"xsd", ".xsd", "http://www.w3.org/2001/XMLSchema'"},
                 {"relaxng", ".rng", "http://relaxng.org/ns/structure/"},
                 {"relaxng", ".rnc", NULL},
                 {"dtd", ".dtd", "<!ELEMENT"},
                 {"schematron", ".sch", "http://purl.oclc.org/dsdl/schematron"}};

/* The plugin for the file, or NULL if it is to be read as a model. */
static const char *plugin_for(hr_pool *pool, const char *path)
{
    const char *ending = strrchr(path, '.'), *plugin = NULL;
    for (size_t i = 0; ending && i < HR_COUNT(languages); i++)
        if (strcasecmp(ending, languages[i].ending) == 0)
            return languages[i].plugin;
    struct stat about;
    if (strcmp(path, "-") == 0 || stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return NULL;
    hr_text head = hr_file_read_head(pool, path, HEAD_SNIFFED), ascii = {.pool = pool};
    for (size_t i = 0; i < head.length; i++)
        hr_text_append(&ascii, &head.bytes[i], head.bytes[i] != '\0');
    const char *first = NULL;
    for (size_t i = 0; i < HR_COUNT(languages); i++) {
        const char *at =
            languages[i].sign ? strstr(hr_text_string(&ascii), languages[i].sign) : NULL;
        if (at && (!first || at < first)) {
            first = at;
            plugin = languages[i].plugin;
        }
    }
    return plugin;
}

static void pass_on(void *user, hr_log_level level, const char *message)
{
    const hr_operand *operand = user;
    hr_error ignored;
    hr_guard guard;
    if (HR_TRY(&guard, &ignored))
        hr_log(operand->outer, level, "%s",
               operand->checkout ? hr_checkout_reword(operand->checkout, hr_pool_new(NULL), message)
                                 : message);
    hr_guard_end(&guard);
}

static void free_context(void *context)
{
    hr_context_free(context);
}

static void free_learning(void *learning)
{
    hr_learning_free(learning);
}

static void succeed(const hr_operand *operand, hr_status status)
{
    if (status != HR_OK)
        hr_raise_again(&operand->context->error);
}

static void set_model(hr_operand *operand, hr_pool *pool, const hr_model *model)
{
    operand->model = model;
    operand->matcher = hr_matcher_new(pool, model);
}

static void learn(hr_operand *operand, hr_pool *pool)
{
    hr_pool *scratch = hr_pool_new(NULL);
    hr_context *context = operand->context;
    hr_learning *learning;
    succeed(operand, hr_learning_new(context, &learning));
    hr_pool_defer(scratch, free_learning, learning);
    const hr_nodes *samples = &operand->counterexamples;
    const char *folder = samples->count ? hr_temporary_folder(scratch) : NULL;
    for (size_t i = 0; i < samples->count && i < MOST_COUNTEREXAMPLES; i++) {
        const char *path = hr_format(scratch, "%s/%zu.xml", folder, i);
        const char *xml = hr_xml_string(scratch, samples->at[i]);
        hr_file_write(path, xml, strlen(xml));
        succeed(operand, hr_learning_add_samples(context, learning, path));
    }
    /* Its warnings are of samples that the user never gave, and of caveats, which are listed. */
    hr_context_set_log(context, HR_LOG_WARNING, NULL, NULL);
    hr_model *model;
    hr_status status = hr_learn(context, learning, operand->teacher, &model);
    if (status != HR_OK) {
        hr_model_free(model);
        hr_raise_again(&context->error);
    }
    hr_pool_move(model->pool, pool);
    set_model(operand, pool, model);
    operand->states_a_schema = model->origin.reference != HR_REFERENCE_NONE;
    hr_pool_free(scratch);
}

static void take_reference(hr_operand *operand, hr_pool *pool)
{
    const hr_model *reference = hr_oracle_reference(operand->oracle, pool, 0);
    if (reference)
        set_model(operand, pool, reference);
    operand->states_a_schema = reference != NULL;
}

/* XML Schema lets an undeclared element pass a strict wildcard if it has xsi:type, which puts every
 * type in reach. Not all validators do, and each change would then have a false witness there. */
static void probe_strict_wildcards(hr_operand *operand, hr_pool *pool)
{
    const hr_model *model = operand->model;
    hr_pool *scratch = hr_pool_new(pool);
    hr_generator *generator = NULL;
    hr_model *copy = NULL;
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        if (rule->names.name || !rule->typing.type || !rule->typing.type->abstract)
            continue;
        generator = generator ? generator : hr_generator_new(scratch, model);
        const hr_node *root = hr_smallest_document(generator, scratch, i);
        if (!root || hr_operand_judge(operand, scratch, root) != HR_REJECT)
            continue;
        copy = copy ? copy : hr_model_copy(pool, model, &(hr_copy_options){0});
        copy->rules.at[i].content = hr_nothing(copy->patterns);
    }
    hr_pool_free(scratch);
    if (copy)
        set_model(operand, pool, hr_model_tidy(pool, copy));
}

static void open_schema(hr_operand *operand, hr_pool *pool, hr_pool *live, const hr_strings *roots)
{
    hr_context *context = operand->context;
    hr_teacher *teacher = operand->teacher;
    succeed(operand, hr_teacher_add(context, teacher, operand->plugin, operand->file));
    hr_teacher_set_jobs(teacher, 1);
    HR_EACH (i, roots)
        succeed(operand, hr_teacher_add_root(context, teacher, roots->at[i]));
    operand->oracle = hr_oracle_open(live, context, teacher);
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        take_reference(operand, pool);
    if (hr_guard_end(&guard) != HR_OK) {
        if (!roots->count || error.status != HR_ERR_TEACHER)
            hr_raise_again(&error);
        /* A root that just one version has is a change, and no mistake. */
        teacher->roots.count = 0;
        hr_context_set_log(context, HR_LOG_WARNING, NULL, NULL);
        operand->oracle = hr_oracle_open(live, context, teacher);
        take_reference(operand, pool);
    }
    if (operand->model)
        probe_strict_wildcards(operand, pool);
    else
        learn(operand, pool);
}

/* What is known as no schema is read as a model, so its fault may be just that. */
static const hr_model *parse_model(hr_pool *pool, const char *path, const hr_text *file)
{
    hr_error error;
    hr_guard guard;
    const hr_model *volatile model = NULL;
    const char *text = hr_text_string(file), *ending = strrchr(path, '.');
    if (HR_TRY(&guard, &error))
        model = hr_model_parse_any(pool, path, text, file->length);
    if (hr_guard_end(&guard) == HR_OK)
        return model;
    if (error.status != HR_ERR_SYNTAX || (ending && strcasecmp(ending, ".hrm") == 0) ||
        strstr(text, "<hedgerow-model") || strstr(text, "Transitions"))
        hr_raise_again(&error);
    hr_raise(error.status,
             "%s\na schema cannot come from a pipe, and one in RELAX NG's compact syntax must be "
             "named *.rnc",
             error.message);
}

static void read_operand(hr_operand *operand, hr_pool *pool, hr_pool *live, const hr_strings *roots)
{
    operand->plugin = plugin_for(pool, operand->file);
    if (operand->plugin) {
        open_schema(operand, pool, live, roots);
        return;
    }
    hr_text file = hr_file_read(live, operand->file, HR_MODEL_MAX_BYTES);
    set_model(operand, pool, parse_model(pool, operand->file, &file));
    operand->states_a_schema = operand->model->origin.reference != HR_REFERENCE_NONE;
}

void hr_operand_open(hr_operand *operand, hr_pool *pool, hr_pool *live, const char *revision,
                     const hr_strings *roots)
{
    operand->name = revision ? hr_format(pool, "%s:%s", revision, operand->path) : operand->path;
    operand->checkout = revision ? hr_checkout_new(live, revision, operand->path) : NULL;
    operand->file = revision ? hr_checkout_file(operand->checkout) : operand->path;
    if (!(operand->context = hr_context_new()))
        hr_raise(HR_ERR_MEMORY, "out of memory");
    hr_pool_defer(live, free_context, operand->context);
    hr_context_set_log(operand->context, HR_LOG_WARNING, pass_on, operand);
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        read_operand(operand, pool, live, roots);
    if (hr_guard_end(&guard) != HR_OK && revision)
        hr_raise(error.status, "%s", hr_checkout_reword(operand->checkout, pool, error.message));
    if (guard.status != HR_OK)
        hr_raise_again(&error);
    hr_operand_choose_roots(operand, pool, roots);
}

static bool is_called(hr_pool *pool, const hr_name_class *names, const char *root, bool loosely)
{
    const hr_name *name = names->name;
    return !name || strcmp(root, hr_format(pool, "{%s}%s", name->uri, name->local)) == 0 ||
           strcmp(loosely ? hr_type_local(root) : root, name->local) == 0;
}

static hr_pattern_list roots_called(hr_pool *pool, const hr_model *model, const char *root)
{
    hr_pattern_list all = hr_pattern_distinct(pool, model->start, HR_SYMBOL), called = {0};
    for (int loosely = 0; loosely <= 1 && !called.count; loosely++)
        HR_EACH (i, &all)
            if (is_called(pool, &model->rules.at[all.at[i]->index].names, root, loosely))
                HR_PUSH(pool, &called, all.at[i]);
    return called;
}

bool hr_operand_has_root(const hr_operand *operand, hr_pool *pool, const char *root)
{
    return roots_called(pool, operand->model, root).count > 0;
}

static const hr_pattern *start_with(hr_pool *pool, const hr_model *model, hr_patterns *store,
                                    const hr_strings *roots)
{
    hr_pattern_list leaves = {0};
    HR_EACH (i, roots) {
        hr_pattern_list called = roots_called(pool, model, roots->at[i]);
        HR_EACH (j, &called)
            HR_PUSH(pool, &leaves, hr_pattern_leaf(store, HR_SYMBOL, called.at[j]->index));
    }
    return hr_pattern_join(store, HR_CHOICE, leaves.at, leaves.count);
}

void hr_operand_choose_roots(hr_operand *operand, hr_pool *pool, const hr_strings *roots)
{
    const hr_model *model = operand->model;
    if (!roots->count)
        return;
    operand->roots = *roots;
    const hr_pattern *start = start_with(pool, model, hr_patterns_new(pool), roots);
    if (hr_pattern_distinct(pool, start, HR_SYMBOL).count ==
        hr_pattern_distinct(pool, model->start, HR_SYMBOL).count)
        return;
    hr_model *copy = hr_model_copy(pool, model, &(hr_copy_options){0});
    copy->start = start_with(pool, copy, copy->patterns, roots);
    set_model(operand, pool, copy);
}

bool hr_operand_relearn(hr_operand *operand, hr_pool *pool)
{
    hr_log(operand->outer, HR_LOG_INFO,
           "The validator departs from %s as it was read; learning where.", operand->name);
    operand->relearned = true;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        learn(operand, pool);
    if (hr_guard_end(&guard) == HR_ERR_BUDGET || guard.status == HR_ERR_MEMORY)
        hr_raise_again(&error);
    hr_operand_choose_roots(operand, pool, &operand->roots);
    return guard.status == HR_OK;
}

bool hr_operand_is_dtd(const hr_operand *operand)
{
    return operand->plugin && strcmp(operand->plugin, "dtd") == 0;
}

static bool has_its_root(hr_pool *pool, const hr_model *model, const hr_name *name)
{
    hr_pattern_list roots = hr_pattern_distinct(pool, model->start, HR_SYMBOL);
    HR_EACH (i, &roots)
        if (hr_name_class_has(&model->rules.at[roots.at[i]->index].names, name->uri, name->local))
            return true;
    return false;
}

hr_verdict hr_operand_judge(const hr_operand *operand, hr_pool *pool, const hr_node *document)
{
    hr_verdict verdict = HR_REJECT;
    if (document && !operand->oracle)
        return hr_matcher_accepts(operand->matcher, document) ? HR_ACCEPT : HR_REJECT;
    if (document && (!operand->roots.count || has_its_root(pool, operand->model, document->name)))
        hr_oracle_ask(operand->oracle, &document, 1, &verdict);
    return verdict;
}

/* Of all the files that a validator in this process has read; otherwise 0. */
static uint64_t fingerprint_of(const hr_operand *operand)
{
    if (!operand->oracle || !hr_oracle_is_fast(operand->oracle))
        return 0;
    return hr_conjunction_instance(operand->oracle->conjunctions.at[0], 0)->fingerprint;
}

bool hr_operands_are_identical(const hr_operand *a, const hr_operand *b)
{
    return fingerprint_of(a) && fingerprint_of(a) == fingerprint_of(b) &&
           strcmp(a->plugin, b->plugin) == 0;
}

const char *hr_operand_file(const hr_operand *operand, hr_pool *pool, const char *file)
{
    if (!file)
        return operand->path;
    return operand->plugin ? hr_path_beside(pool, operand->path, file) : file;
}
