/* SPDX-License-Identifier: MIT */
#include "teacher/model_teacher.h"

#include "base/file.h"
#include "compare/compare.h"
#include "model/file/file.h"
#include "model/run/match.h"
#include "testgen/generate.h"
#include "value/value.h"
#include "xml/reread.h"
#include "xml/write.h"

#include <string.h>

enum {
    MOST_HINTED_DOCUMENTS = 200000
};

struct model_teacher {
    hr_pool *pool;
    const hr_host *host;
    const hr_model *model;
    hr_matcher *matcher;
};

static bool succeeded(const hr_host *host, hr_guard *guard)
{
    if (hr_guard_end(guard) == HR_OK)
        return true;
    host->error(host->self, guard->error->message);
    return false;
}

static struct model_teacher *load_teacher(const hr_host *host, const char *path)
{
    if (!path)
        hr_raise(HR_ERR_USAGE, "the model teacher needs a file");
    hr_pool *pool = hr_pool_new(NULL);
    hr_text file = hr_file_read(hr_pool_new(NULL), path, HR_MODEL_MAX_BYTES);
    const char *bytes = hr_text_string(&file);
    host->fingerprint(host->self, bytes, file.length);
    struct model_teacher *teacher = HR_NEW(pool, struct model_teacher);
    teacher->pool = pool;
    teacher->host = host;
    teacher->model = hr_model_parse_any(pool, path, bytes, file.length);
    teacher->matcher = hr_matcher_new(pool, teacher->model);
    hr_pool_move(pool, NULL);
    return teacher;
}

static void *open_teacher(const hr_host *host, const char *argument, const hr_setting *settings,
                          size_t setting_count)
{
    (void)settings, (void)setting_count;
    struct model_teacher *volatile teacher = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        teacher = load_teacher(host, argument);
    return succeeded(host, &guard) ? teacher : NULL;
}

static bool has_namespace(const hr_node *node)
{
    HR_EACH (i, node)
        if (has_namespace(node->items[i]))
            return true;
    return node->name && *node->name->uri;
}

static bool is_literal(const hr_node *node)
{
    HR_EACH (i, node)
        if (is_literal(node->items[i]))
            return true;
    return node->kind <= HR_NODE_ATTRIBUTE &&
           (strchr(node->name->local, ':') || strcmp(node->name->local, "xmlns") == 0);
}

/* A query stands for its text, so one in the other form of names is read again from that. */
static bool accepts(struct model_teacher *teacher, const hr_node *root)
{
    bool literal = teacher->model->literal_names;
    if (!(literal ? has_namespace(root) : is_literal(root)))
        return hr_matcher_accepts(teacher->matcher, root);
    hr_pool *pool = hr_pool_new(teacher->pool);
    root = hr_xml_reread(pool, root, literal);
    bool accepted = root && hr_matcher_accepts(teacher->matcher, root);
    hr_pool_free(pool);
    return accepted;
}

static void judge_all(struct model_teacher *teacher, hr_query *queries, size_t count)
{
    for (size_t i = 0; i < count; i++)
        queries[i].verdict = accepts(teacher, queries[i].root) ? HR_ACCEPT : HR_REJECT;
}

static bool judge(void *instance, hr_query *queries, size_t count)
{
    struct model_teacher *teacher = instance;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        judge_all(teacher, queries, count);
    return succeeded(teacher->host, &guard);
}

typedef HR_VEC(hr_setting) facet_list;

static void add_facet(hr_pool *pool, facet_list *facets, const char *name, const char *value)
{
    if (value)
        HR_PUSH(pool, facets, (hr_setting){name, value});
}

static const hr_hint_type *hint_for_value(hr_pool *pool, const hr_value *value);

static const hr_hint_type *hint_for_form(hr_pool *pool, const hr_form *form)
{
    static const char *const spaces[] = {"preserve", "replace", "collapse"};
    facet_list facets = {0};
    add_facet(pool, &facets, "whiteSpace", spaces[form->space]);
    HR_EACH (i, &form->literals)
        add_facet(pool, &facets, "enumeration", form->literals.at[i]);
    HR_EACH (i, &form->except)
        add_facet(pool, &facets, "except", form->except.at[i]);
    add_facet(pool, &facets, form->min_open ? "minExclusive" : "minInclusive", form->min);
    add_facet(pool, &facets, form->max_open ? "maxExclusive" : "maxInclusive", form->max);
    add_facet(pool, &facets, "minLength", form->min_length);
    add_facet(pool, &facets, "maxLength", form->max_length);
    add_facet(pool, &facets, "totalDigits", form->total_digits);
    add_facet(pool, &facets, "fractionDigits", form->fraction_digits);
    add_facet(pool, &facets, "pattern", form->pattern);
    hr_hint_type hint = {.base = form->item ? NULL : form->type,
                         .facets = facets.at,
                         .facet_count = facets.count,
                         .item = form->item ? hint_for_value(pool, form->item) : NULL};
    return hr_copy(pool, &hint, 1, sizeof hint);
}

static const hr_hint_type *hint_for_value(hr_pool *pool, const hr_value *value)
{
    const hr_hint_type **members = HR_ARRAY(pool, const hr_hint_type *, value->count);
    HR_EACH (i, value)
        members[i] = hint_for_form(pool, &value->forms[i]);
    hr_hint_type hint = {.members = members, .member_count = value->count};
    return value->count == 1 ? members[0] : hr_copy(pool, &hint, 1, sizeof hint);
}

static void hint_names(const hr_hint_sink *sink, hr_node_kind kind, const hr_name_class *names)
{
    if (names->name)
        sink->name(sink->self, kind, names->name);
    HR_EACH (i, &names->except)
        sink->name(sink->self, kind, names->except.at[i]);
}

static void hint_types(hr_pool *pool, const hr_model *model, const hr_hint_sink *sink)
{
    const hr_hint_type **types = HR_ARRAY(pool, const hr_hint_type *, model->values.count);
    HR_EACH (i, &model->values)
        types[i] = hint_for_value(pool, model->values.at[i]);
    HR_EACH (i, &model->rules) {
        hr_pattern_list leaves = {0};
        hr_pattern_leaves(pool, model->rules.at[i].content, &leaves);
        const hr_name *element = hr_name_from_class(pool, &model->rules.at[i].names, 0);
        for (size_t j = 0; element && j < leaves.count; j++) {
            const hr_pattern *leaf = leaves.at[j];
            if (leaf->kind == HR_VALUE)
                sink->type(sink->self, element, NULL, types[leaf->index]);
            if (leaf->kind != HR_ATTRIBUTE)
                continue;
            const hr_attribute *attribute = &model->attributes.at[leaf->index];
            const hr_name *name = hr_name_from_class(pool, &attribute->names, 0);
            if (name)
                sink->type(sink->self, element, name, types[attribute->value]);
        }
    }
}

static void give_hints(const hr_model *model, const hr_hint_sink *sink)
{
    hr_pool *pool = hr_pool_new(NULL);
    HR_EACH (i, &model->rules)
        hint_names(sink, HR_NODE_ELEMENT, &model->rules.at[i].names);
    HR_EACH (i, &model->attributes)
        hint_names(sink, HR_NODE_ATTRIBUTE, &model->attributes.at[i].names);
    HR_EACH (i, &model->ignored)
        sink->name(sink->self, HR_NODE_ATTRIBUTE, model->ignored.at[i]);
    hint_types(pool, model, sink);
    hr_nodes documents = {0};
    hr_generate_covering(hr_generator_new(pool, model), pool, HR_COVER_PLACES,
                         MOST_HINTED_DOCUMENTS, &documents);
    hr_text text = {.pool = pool};
    HR_EACH (i, &documents) {
        hr_text_cut(&text, 0);
        hr_xml_write(&text, documents.at[i]);
        sink->document(sink->self, text.bytes, text.length);
    }
}

static bool hints(void *instance, const hr_hint_sink *sink)
{
    const struct model_teacher *teacher = instance;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        give_hints(teacher->model, sink);
    return succeeded(teacher->host, &guard);
}

static void close_teacher(void *instance)
{
    hr_pool_free(((struct model_teacher *)instance)->pool);
}

const hr_plugin *hr_model_teacher(void)
{
    static const hr_plugin plugin = {.version = HR_PLUGIN_VERSION,
                                     .flags = HR_PLUGIN_FAST | HR_PLUGIN_FULL_HINTS,
                                     .name = "model",
                                     .open = open_teacher,
                                     .judge = judge,
                                     .hints = hints,
                                     .close = close_teacher};
    return &plugin;
}

const hr_model *hr_model_teacher_model(void *instance)
{
    return ((const struct model_teacher *)instance)->model;
}
