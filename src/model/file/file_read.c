/* SPDX-License-Identifier: MIT */
/* Reading a model file: the order of the work, and the parts that stand beside the rules. */
#include "model/file/file.h"
#include "model/file/file_parts.h"

static void read_caveat(hr_model *model, hr_caveats *list, hr_tag *tag)
{
    hr_caveat caveat = {.place = hr_tag_need(tag, "place")};
    caveat.what = hr_tag_get(tag, "what");
    caveat.file = hr_tag_get(tag, "file");
    caveat.line = hr_tag_number_or_zero(tag, "line");
    caveat.accepted = hr_file_read_text(tag, "accepted");
    caveat.rejected = hr_file_read_text(tag, "rejected");
    hr_tag_check_leaf(tag);
    if (!caveat.what && !caveat.accepted && !caveat.rejected)
        hr_tag_damaged(tag, "<%s> must say what it is about, or hold <accepted> and <rejected>",
                       tag->name);
    hr_model_add_caveat(model, list, &caveat);
}

static void read_origin(hr_model *model, hr_tag *tag)
{
    hr_origin *origin = &model->origin;
    origin->algorithm = hr_strdup_or_null(model->pool, hr_tag_get(tag, "algorithm"));
    origin->claim = (hr_claim)hr_tag_word(tag, "claim", hr_claim_words);
    origin->reference =
        (hr_reference_state)hr_tag_word_or_first(tag, "reference", hr_reference_words);
    origin->seed = hr_tag_number(tag, "seed");
    origin->queries = hr_tag_number(tag, "queries");
    origin->tests = hr_tag_number(tag, "tests");
    HR_EACH_TAG (child, tag) {
        if (!hr_tag_is(child, "teacher"))
            hr_tag_unexpected(child);
        HR_PUSH(model->pool, &origin->teachers, hr_strdup(model->pool, hr_tag_text(child)));
    }
}

static void read_assertion(hr_file_reader *reader, hr_tag *tag)
{
    hr_pool *pool = reader->model->pool;
    hr_annotation about = hr_file_read_annotation(tag);
    hr_assertion assertion = {.about = hr_annotation_copy(pool, &about)};
    assertion.context = hr_strdup_or_null(pool, hr_tag_get(tag, "context"));
    assertion.test = hr_strdup_or_null(pool, hr_tag_get(tag, "test"));
    assertion.capture = (hr_capture)hr_tag_word_or_first(tag, "capture", hr_capture_words);
    assertion.reason = hr_strdup_or_null(pool, hr_tag_get(tag, "reason"));
    hr_tag_check_leaf(tag);
    hr_file_define(reader, tag)->index = reader->model->assertions.count;
    HR_PUSH(pool, &reader->model->assertions, assertion);
}

static void read_example(hr_file_reader *reader, hr_tag *tag)
{
    hr_example example = {.element = hr_file_need_name(reader, tag, "element", reader->uri)};
    example.attribute = hr_file_read_name(reader, tag, "attribute", "");
    example.text = hr_strdup(reader->model->pool, hr_tag_need(tag, "text"));
    HR_PUSH(reader->model->pool, &reader->model->examples, example);
}

static void read_prefix(hr_model *model, hr_tag *tag)
{
    const char *prefix = hr_tag_need(tag, "name"), *uri = hr_tag_need(tag, "uri");
    if (!hr_file_is_name(prefix, false))
        hr_tag_damaged(tag, "name=\"%.80s\" is not a prefix", prefix);
    hr_tag_check_leaf(tag);
    HR_PUSH(model->pool, &model->prefixes,
            (hr_prefix){hr_strdup(model->pool, prefix), hr_strdup(model->pool, uri)});
}

/* The parts that refer to no other, and the ids of those that may refer ahead. */
static void declare(hr_file_reader *reader, hr_tag *tag)
{
    hr_model *model = reader->model;
    if (hr_tag_take(tag, "rule"))
        hr_file_declare_rule(reader, tag);
    else if (hr_tag_take(tag, "type"))
        hr_file_declare_type(reader, tag);
    else if (hr_tag_take(tag, "value"))
        hr_file_read_value(reader, tag);
    else if (hr_tag_take(tag, "ignored"))
        HR_PUSH(model->pool, &model->ignored, hr_file_need_name(reader, tag, "attribute", ""));
    else if (hr_tag_take(tag, "key"))
        hr_file_read_key(reader, tag);
    else if (hr_tag_take(tag, "caveat"))
        read_caveat(model, &model->caveats, tag);
    else if (hr_tag_take(tag, "approximation"))
        read_caveat(model, &model->approximations, tag);
    else if (hr_tag_take(tag, "departure"))
        read_caveat(model, &model->departures, tag);
    else if (hr_tag_take(tag, "assertion"))
        read_assertion(reader, tag);
    else if (hr_tag_take(tag, "example"))
        read_example(reader, tag);
    else if (hr_tag_take(tag, "prefix"))
        read_prefix(model, tag);
    else if (tag == tag->parent->first && hr_tag_take(tag, "origin"))
        read_origin(model, tag);
}

static hr_model *load(hr_pool *parent, const char *label, const char *bytes, size_t length,
                      bool is_reference)
{
    hr_pool *pool = hr_pool_new(parent);
    uint64_t version;
    hr_tag *root = hr_tags_read(pool, label, bytes, length, &version);
    const char *uri = hr_tag_get(root, "namespace");
    hr_model *model = hr_model_new(parent);
    hr_file_reader reader = {.pool = pool,
                             .model = model,
                             .version = version,
                             .names = HR_NEW(pool, hr_map),
                             .uri = uri ? uri : "",
                             .is_reference = is_reference};
    hr_annotation about = hr_file_read_annotation(root);
    model->about = hr_annotation_copy(model->pool, &about);
    model->literal_names = hr_tag_flag(root, "literal-names");
    HR_EACH_TAG (tag, root)
        declare(&reader, tag);
    hr_file_read_path_keys(&reader, root);
    hr_file_read_rules(&reader, root);
    hr_tag_check_leaf(root);
    hr_tag_check_read(root);
    hr_pool_free(pool);
    return model;
}

hr_model *hr_model_read(hr_pool *parent, const char *path)
{
    return load(parent, path, NULL, 0, false);
}

hr_model *hr_model_parse(hr_pool *parent, const char *label, const char *bytes, size_t length)
{
    return load(parent, label, bytes ? bytes : "", length, false);
}

hr_model *hr_model_parse_reference(hr_pool *parent, const char *label, const char *bytes,
                                   size_t length)
{
    return load(parent, label, bytes, length, true);
}
