/* SPDX-License-Identifier: MIT */
#include "base/hash.h"
#include "model/file/file.h"
#include "model/file/file_tags.h"
#include "model/file/file_words.h"

#include <string.h>

/* A pattern, and its measures with every group written out. */
struct sized {
    const hr_pattern *pattern;
    size_t nodes, depth;
};

struct definition {
    const char *kind;
    size_t index; /* of a rule or value */
    struct sized group;
};

struct reader {
    hr_pool *pool;
    hr_model *model;
    const char *uri; /* of the elements whose names are written without one */
    hr_map definitions;
    size_t nodes;
};

static struct definition *define(struct reader *reader, hr_tag *tag)
{
    const char *id = hr_tag_need(tag, "id");
    hr_slot *slot = hr_map_slot(reader->pool, &reader->definitions, hr_hash_string(id));
    if (slot->pointer)
        hr_tag_damaged(tag, "\"%.80s\" is defined twice", id);
    struct definition *definition = HR_NEW(reader->pool, struct definition);
    definition->kind = tag->name;
    slot->pointer = definition;
    return definition;
}

/* `kind` is both the attribute that refers and the element that defines. */
static const struct definition *look_up(const struct reader *reader, hr_tag *tag, const char *kind)
{
    const char *id = hr_tag_need(tag, kind);
    const struct definition *definition = hr_map_get(&reader->definitions, hr_hash_string(id));
    if (!definition || strcmp(definition->kind, kind) != 0)
        hr_tag_damaged(tag, "there is no %s \"%.80s\"%s", kind, id,
                       strcmp(kind, "group") == 0 ? ", or it is defined too late" : "");
    return definition;
}

/* Exports write names as they are, so nothing but a name may pass. */
static bool is_name(const char *local, bool colons)
{
    for (const char *at = local; *at; at++) {
        bool starts = ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z') || *at == '_' || (*at & 0x80) ||
                      (*at == ':' && colons);
        if (!starts && (at == local || !strchr("-.0123456789", *at)))
            return false;
    }
    return *local != '\0';
}

/* NULL if the attribute is absent. */
static const hr_name *read_name(const struct reader *reader, hr_pool *pool, hr_tag *tag,
                                const char *attribute, const char *uri)
{
    const char *text = hr_tag_get(tag, attribute);
    if (!text)
        return NULL;
    const char *end = *text == '{' ? strrchr(text, '}') : NULL, *local = end ? end + 1 : text;
    if (end)
        uri = hr_strndup(reader->pool, text + 1, (size_t)(end - text - 1));
    if (!is_name(local, reader->model->literal_names) || (reader->model->literal_names && *uri))
        hr_tag_damaged(tag, "%s=\"%.80s\" is not a name", attribute, text);
    return hr_name_new(pool, uri, local);
}

static const hr_name *need_name(const struct reader *reader, hr_pool *pool, hr_tag *tag,
                                const char *attribute, const char *uri)
{
    const hr_name *name = read_name(reader, pool, tag, attribute, uri);
    if (!name)
        hr_tag_need(tag, attribute);
    hr_tag_check_leaf(tag);
    return name;
}

/* The tag's name, or else the wildcard that is its first child. */
static hr_name_class read_names(const struct reader *reader, hr_tag *tag, const char *uri)
{
    hr_pool *pool = reader->pool;
    hr_name_class names = {.name = read_name(reader, pool, tag, "name", uri)};
    if (names.name)
        return names;
    if (!tag->first || !hr_tag_is(tag->first, "wildcard"))
        hr_tag_damaged(tag, "<%s> has neither a name nor a wildcard", tag->name);
    names.others = hr_tag_flag(tag->first, "others");
    HR_EACH_TAG (child, tag->first) {
        hr_tag_check_leaf(child);
        if (hr_tag_is(child, "namespace"))
            HR_PUSH(pool, &names.uris, hr_tag_need(child, "uri"));
        else if (hr_tag_is(child, "except"))
            HR_PUSH(pool, &names.except, need_name(reader, pool, child, "name", uri));
        else
            hr_tag_unexpected(child);
    }
    return names;
}

static const hr_value *read_value(hr_pool *pool, hr_tag *tag);

static hr_form read_form(hr_pool *pool, hr_tag *tag)
{
    hr_form form = {.type = hr_tag_need(tag, "type")};
    form.space = (hr_whitespace)hr_tag_word(tag, "space", hr_space_words);
    form.min_open = hr_tag_flag(tag, "min-open");
    form.max_open = hr_tag_flag(tag, "max-open");
    for (const hr_facet_word *facet = hr_facet_words; facet->word; facet++)
        *(const char **)((char *)&form + facet->offset) = hr_tag_get(tag, facet->word);
    HR_EACH_TAG (child, tag) {
        if (hr_tag_is(child, "item") && !form.item) {
            form.item = read_value(pool, child);
            continue;
        }
        if (!hr_tag_is(child, "literal"))
            hr_tag_unexpected(child);
        hr_tag_check_leaf(child);
        const char *excepted = hr_tag_get(child, "not");
        if (excepted)
            HR_PUSH(pool, &form.except, excepted);
        else
            HR_PUSH(pool, &form.literals, hr_tag_need(child, "is"));
    }
    return form;
}

/* Gives the place to what hr_value_new has to complain of. */
static const hr_value *compile(hr_pool *pool, const hr_tag *tag, const hr_form *forms, size_t count)
{
    const hr_value *volatile value = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        value = hr_value_new(pool, forms, count);
    hr_status status = hr_guard_end(&guard);
    if (status == HR_ERR_SYNTAX)
        hr_tag_damaged(tag, "%.900s", error.message);
    if (status != HR_OK)
        hr_raise_at(status, tag->file, tag->place.line, tag->place.column, "%.900s", error.message);
    return value;
}

static const hr_value *read_value(hr_pool *pool, hr_tag *tag)
{
    HR_VEC(hr_form) forms = {0};
    HR_EACH_TAG (child, tag) {
        if (!hr_tag_is(child, "form"))
            hr_tag_unexpected(child);
        HR_PUSH(pool, &forms, read_form(pool, child));
    }
    return compile(pool, tag, forms.at, forms.count);
}

static struct sized read_pattern(struct reader *reader, hr_tag *tag);

/* Joins the tag `first` and those after it. */
static struct sized read_parts(struct reader *reader, hr_tag *first, hr_pattern_kind kind)
{
    hr_patterns *store = reader->model->patterns;
    size_t height = hr_patterns_height(store);
    struct sized whole = {.nodes = 1};
    for (hr_tag *tag = first; tag; tag = tag->next) {
        struct sized part = read_pattern(reader, tag);
        hr_patterns_push(store, part.pattern);
        whole.nodes += part.nodes;
        size_t depth = part.depth + (first->next && part.pattern->kind != kind);
        whole.depth = depth > whole.depth ? depth : whole.depth;
        if (whole.depth > HR_MODEL_MAX_DEPTH)
            hr_tag_too_large(tag, "levels of nesting", HR_MODEL_MAX_DEPTH);
        /* Joining copies the parts of its like, so that work counts too. */
        reader->nodes += part.pattern->count;
        if (reader->nodes + whole.nodes > HR_MODEL_MAX_NODES)
            hr_tag_too_large(tag, "pattern nodes", HR_MODEL_MAX_NODES);
    }
    whole.pattern = hr_patterns_join_above(store, kind, height, false);
    return whole;
}

static struct sized read_body(struct reader *reader, hr_tag *first)
{
    struct sized body = read_parts(reader, first, HR_SEQUENCE);
    reader->nodes += body.nodes;
    return body;
}

static const hr_pattern *read_leaf(struct reader *reader, hr_tag *tag, hr_pattern_kind kind)
{
    hr_model *model = reader->model;
    hr_tag *surplus = tag->first;
    size_t index = 0;
    if (kind == HR_SYMBOL)
        index = look_up(reader, tag, "rule")->index;
    else if (kind == HR_VALUE || kind == HR_ATTRIBUTE)
        index = look_up(reader, tag, "value")->index;
    if (kind == HR_ATTRIBUTE) {
        hr_name_class names = read_names(reader, tag, "");
        index = hr_model_add_attribute(model, &names, model->values.at[index]);
        surplus = names.name ? surplus : tag->first->next;
    }
    if (surplus)
        hr_tag_unexpected(surplus);
    return hr_pattern_leaf(model->patterns, kind, index);
}

static bool read_counts(const char *text, uint64_t *min, uint64_t *max)
{
    *max = HR_UNBOUNDED;
    if (*text && !text[1] && strchr("?*+", *text)) {
        *min = *text == '+';
        *max = *text == '?' ? 1 : HR_UNBOUNDED;
        return true;
    }
    if (!hr_read_digits(&text, min) || *min >= HR_UNBOUNDED || strncmp(text, "..", 2) != 0)
        return false;
    text += 2;
    return !*text || (hr_read_digits(&text, max) && !*text && *min <= *max && *max < HR_UNBOUNDED);
}

static struct sized read_once(struct reader *reader, hr_tag *tag)
{
    if (hr_tag_is(tag, "use")) {
        hr_tag_check_leaf(tag);
        return look_up(reader, tag, "group")->group;
    }
    hr_pattern_kind kind = HR_NOTHING;
    while (hr_pattern_words[kind] && !hr_tag_is(tag, hr_pattern_words[kind]))
        kind++;
    if (!hr_pattern_words[kind])
        hr_tag_unexpected(tag);
    if (kind >= HR_CHOICE)
        return read_parts(reader, tag->first, kind);
    return (struct sized){read_leaf(reader, tag, kind), 1, 1};
}

static struct sized read_pattern(struct reader *reader, hr_tag *tag)
{
    struct sized once = read_once(reader, tag);
    const char *occurs = hr_tag_get(tag, "occurs");
    if (!occurs)
        return once;
    uint64_t min, max;
    if (!read_counts(occurs, &min, &max))
        hr_tag_damaged(tag, "occurs=\"%.80s\" makes no sense", occurs);
    return (struct sized){
        hr_repeat(reader->model->patterns, once.pattern, (uint32_t)min, (uint32_t)max),
        once.nodes + 1, once.depth + 1};
}

static unsigned read_refusals(hr_tag *tag)
{
    unsigned refuses = 0;
    for (const char *at = hr_tag_get(tag, "refuses"); at && *(at += strspn(at, " "));) {
        size_t length = strcspn(at, " ");
        unsigned bit = 0;
        while (hr_refusal_words[bit] &&
               (strncmp(hr_refusal_words[bit], at, length) != 0 || hr_refusal_words[bit][length]))
            bit++;
        if (!hr_refusal_words[bit])
            hr_tag_damaged(tag, "a rule cannot refuse \"%.80s\"", at);
        refuses |= 1U << bit;
        at += length;
    }
    return refuses;
}

static void read_key(struct reader *reader, hr_tag *tag)
{
    hr_pool *pool = reader->pool;
    hr_key key = {.scope = (hr_key_scope)hr_tag_word(tag, "scope", hr_scope_words)};
    key.within = read_name(reader, pool, tag, "within", reader->uri);
    key.unique = hr_tag_flag(tag, "unique");
    key.collapse = hr_tag_flag(tag, "collapse");
    key.declared_first = hr_tag_flag(tag, "declared-first");
    if (key.scope == HR_SCOPE_ELEMENT && !key.within)
        hr_tag_need(tag, "within");
    HR_EACH_TAG (child, tag) {
        hr_fields *fields = hr_tag_is(child, "field") ? &key.fields : &key.references;
        if (fields == &key.references && !hr_tag_is(child, "reference"))
            hr_tag_unexpected(child);
        hr_tag_check_leaf(child);
        hr_field field = {.parent = read_name(reader, pool, child, "parent", reader->uri)};
        field.element = read_name(reader, pool, child, "element", reader->uri);
        field.attribute = read_name(reader, pool, child, "attribute", "");
        field.list = hr_tag_flag(child, "list");
        HR_PUSH(pool, fields, field);
    }
    hr_model_add_key(reader->model, &key);
}

static void read_caveat(hr_model *model, hr_tag *tag)
{
    hr_tag *accepted = tag->first, *rejected = tag->last;
    if (!accepted || accepted->next != rejected || !hr_tag_is(accepted, "accepted") ||
        !hr_tag_is(rejected, "rejected"))
        hr_tag_damaged(tag, "<caveat> must hold <accepted> and <rejected>");
    HR_PUSH(model->pool, &model->caveats,
            (hr_caveat){.place = hr_strdup(model->pool, hr_tag_need(tag, "place")),
                        .accepted = hr_strdup(model->pool, hr_tag_text(accepted)),
                        .rejected = hr_strdup(model->pool, hr_tag_text(rejected))});
}

static void read_origin(hr_model *model, hr_tag *tag)
{
    hr_origin *origin = &model->origin;
    const char *algorithm = hr_tag_get(tag, "algorithm");
    origin->algorithm = algorithm ? hr_strdup(model->pool, algorithm) : NULL;
    origin->claim = (hr_claim)hr_tag_word(tag, "claim", hr_claim_words);
    origin->seed = hr_tag_number(tag, "seed");
    origin->queries = hr_tag_number(tag, "queries");
    origin->tests = hr_tag_number(tag, "tests");
    HR_EACH_TAG (child, tag) {
        if (!hr_tag_is(child, "teacher"))
            hr_tag_unexpected(child);
        HR_PUSH(model->pool, &origin->teachers, hr_strdup(model->pool, hr_tag_text(child)));
    }
}

/* Everything but patterns, which may refer to what comes after them. */
static void declare(struct reader *reader, hr_tag *tag)
{
    hr_model *model = reader->model;
    if (hr_tag_is(tag, "rule")) {
        hr_name_class names = read_names(reader, tag, reader->uri);
        size_t index = hr_model_add_rule(model, &names);
        model->rules.at[index].refuses = read_refusals(tag);
        define(reader, tag)->index = index;
    } else if (hr_tag_is(tag, "value")) {
        size_t index = hr_model_add_value(model, read_value(reader->pool, tag));
        define(reader, tag)->index = index;
    } else if (hr_tag_is(tag, "ignored")) {
        HR_PUSH(model->pool, &model->ignored, need_name(reader, model->pool, tag, "attribute", ""));
    } else if (hr_tag_is(tag, "key")) {
        read_key(reader, tag);
    } else if (hr_tag_is(tag, "caveat")) {
        read_caveat(model, tag);
    } else if (hr_tag_is(tag, "origin") && tag == tag->parent->first) {
        read_origin(model, tag);
    } else if (!hr_tag_is(tag, "group") && !hr_tag_is(tag, "start")) {
        hr_tag_unexpected(tag);
    }
}

static void read_start(struct reader *reader, hr_tag *tag)
{
    const hr_pattern *start = read_body(reader, tag->first).pattern;
    bool sound = start->kind == HR_NOTHING || start->kind == HR_SYMBOL || start->kind == HR_CHOICE;
    HR_EACH (i, start)
        sound &= start->parts[i]->kind == HR_SYMBOL;
    if (!sound)
        hr_tag_damaged(tag, "<start> must hold a choice of elements");
    reader->model->start = start;
}

static void read_patterns(struct reader *reader, hr_tag *root)
{
    HR_EACH_TAG (tag, root) {
        if (hr_tag_is(tag, "group")) {
            struct sized body = read_body(reader, tag->first);
            define(reader, tag)->group = body;
        }
    }
    size_t rules = 0, starts = 0;
    HR_EACH_TAG (tag, root) {
        if (hr_tag_is(tag, "start")) {
            if (starts++)
                hr_tag_unexpected(tag);
            read_start(reader, tag);
        } else if (hr_tag_is(tag, "rule")) {
            hr_rule *rule = &reader->model->rules.at[rules++];
            rule->content =
                read_body(reader, rule->names.name ? tag->first : tag->first->next).pattern;
        }
    }
    if (!starts)
        hr_tag_damaged(root, "there is no <start>");
}

static hr_model *load(hr_pool *parent, const char *label, const char *bytes, size_t length)
{
    hr_pool *pool = hr_pool_new(parent);
    hr_tag *root = hr_tags_read(pool, label, bytes, length);
    const char *uri = hr_tag_get(root, "namespace");
    struct reader reader = {.pool = pool, .model = hr_model_new(parent), .uri = uri ? uri : ""};
    reader.model->literal_names = hr_tag_flag(root, "literal-names");
    HR_EACH_TAG (tag, root)
        declare(&reader, tag);
    read_patterns(&reader, root);
    hr_tag_check_read(root);
    hr_pool_free(pool);
    return reader.model;
}

hr_model *hr_model_read(hr_pool *parent, const char *path)
{
    return load(parent, path, NULL, 0);
}

hr_model *hr_model_parse(hr_pool *parent, const char *label, const char *bytes, size_t length)
{
    return load(parent, label, bytes ? bytes : "", length);
}
