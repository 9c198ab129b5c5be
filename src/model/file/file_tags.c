/* SPDX-License-Identifier: MIT */
#include "model/file/file_tags.h"

#include "model/file/file.h"
#include "model/file/file_words.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define MENDING "restore it from version control, or learn it again"

void hr_tag_damaged(const hr_tag *tag, const char *format, ...)
{
    char cause[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    hr_raise_at(HR_ERR_SYNTAX, tag->file, tag->place.line, tag->place.column,
                "%s. The model file is damaged: " MENDING, cause);
}

void hr_tag_unexpected(const hr_tag *tag)
{
    hr_tag_damaged(tag, "<%.80s> does not belong here in <%.80s>", tag->name, tag->parent->name);
}

void hr_tag_too_large(const hr_tag *tag, const char *what, size_t limit)
{
    hr_raise_at(HR_ERR_LIMIT, tag->file, tag->place.line, tag->place.column,
                "the model is past the limit of %zu %s", limit, what);
}

bool hr_tag_is(const hr_tag *tag, const char *name)
{
    return strcmp(tag->name, name) == 0;
}

const char *hr_tag_get(hr_tag *tag, const char *attribute)
{
    HR_EACH (i, tag) {
        if (tag->at[i].name && strcmp(tag->at[i].name, attribute) == 0) {
            tag->at[i].name = NULL;
            return tag->at[i].value;
        }
    }
    return NULL;
}

const char *hr_tag_need(hr_tag *tag, const char *attribute)
{
    const char *value = hr_tag_get(tag, attribute);
    if (!value)
        hr_tag_damaged(tag, "<%s> lacks the attribute %s", tag->name, attribute);
    return value;
}

static _Noreturn void bad_value(const hr_tag *tag, const char *attribute, const char *value)
{
    hr_tag_damaged(tag, "%s=\"%.80s\" makes no sense on <%s>", attribute, value, tag->name);
}

bool hr_tag_flag(hr_tag *tag, const char *attribute)
{
    const char *value = hr_tag_get(tag, attribute);
    if (value && strcmp(value, "true") != 0)
        bad_value(tag, attribute, value);
    return value != NULL;
}

bool hr_read_digits(const char **text, uint64_t *number)
{
    const char *start = *text;
    for (*number = 0; **text >= '0' && **text <= '9'; ++*text) {
        unsigned digit = (unsigned)(**text - '0');
        if (*number > (UINT64_MAX - digit) / 10)
            return false;
        *number = *number * 10 + digit;
    }
    return *text != start;
}

uint64_t hr_tag_number(hr_tag *tag, const char *attribute)
{
    const char *value = hr_tag_need(tag, attribute), *end = value;
    uint64_t number;
    if (!hr_read_digits(&end, &number) || *end)
        bad_value(tag, attribute, value);
    return number;
}

unsigned hr_tag_word(hr_tag *tag, const char *attribute, const char *const *words)
{
    const char *value = hr_tag_need(tag, attribute);
    for (unsigned i = 0; words[i]; i++)
        if (strcmp(words[i], value) == 0)
            return i;
    bad_value(tag, attribute, value);
}

static bool has_attribute(const hr_tag *tag, const char *attribute)
{
    HR_EACH (i, tag)
        if (tag->at[i].name && strcmp(tag->at[i].name, attribute) == 0)
            return true;
    return false;
}

unsigned hr_tag_word_or_first(hr_tag *tag, const char *attribute, const char *const *words)
{
    return has_attribute(tag, attribute) ? hr_tag_word(tag, attribute, words) : 0;
}

uint64_t hr_tag_number_or_zero(hr_tag *tag, const char *attribute)
{
    return has_attribute(tag, attribute) ? hr_tag_number(tag, attribute) : 0;
}

bool hr_tag_take(hr_tag *tag, const char *name)
{
    bool named = hr_tag_is(tag, name);
    tag->taken |= named;
    return named;
}

hr_tag *hr_tag_child(hr_tag *tag, const char *name)
{
    HR_EACH_TAG (child, tag)
        if (hr_tag_take(child, name))
            return child;
    return NULL;
}

void hr_tag_check_leaf(const hr_tag *tag)
{
    HR_EACH_TAG (child, tag)
        if (!child->taken)
            hr_tag_unexpected(child);
}

const char *hr_tag_text(hr_tag *tag)
{
    const char *text = tag->text;
    hr_tag_check_leaf(tag);
    tag->text = NULL;
    return text ? text : "";
}

void hr_tag_check_read(const hr_tag *tag)
{
    HR_EACH (i, tag)
        if (tag->at[i].name)
            hr_tag_damaged(tag, "<%s> cannot have the attribute %.80s", tag->name, tag->at[i].name);
    if (tag->text && !hr_is_blank(tag->text))
        hr_tag_damaged(tag, "<%s> cannot hold text", tag->name);
    HR_EACH_TAG (child, tag)
        hr_tag_check_read(child);
}

struct loader {
    hr_pool *pool;
    const char *label;
    hr_xml_parser *parser;
    hr_tag *root, *open;
    size_t depth, size;
    uint64_t version;
    bool judged; /* the error being raised is already about the model */
};

static const char *kept_name(hr_pool *pool, hr_xml_name *name)
{
    if (!name->data)
        name->data = hr_strdup(pool, hr_name_string(pool, &name->name));
    return name->data;
}

/* Returns the version. */
static uint64_t check_root(hr_tag *root)
{
    if (!hr_tag_is(root, HR_FILE_ROOT))
        hr_raise_at(HR_ERR_SYNTAX, root->file, root->place.line, root->place.column,
                    "not a Hedgerow model: its root element is <%.200s>. 'hedgerow learn' makes a "
                    "model, and the model comes before any documents on the command line",
                    root->name);
    uint64_t version = hr_tag_number(root, "version");
    if (version > HR_MODEL_VERSION)
        hr_raise_at(HR_ERR_VERSION, root->file, root->place.line, root->place.column,
                    "the model has version %" PRIu64 ", from a newer Hedgerow; this one reads up "
                    "to version %d. Upgrade Hedgerow, or learn the model again",
                    version, HR_MODEL_VERSION);
    if (version == 0)
        bad_value(root, "version", "0");
    return version;
}

/* Counted as it is parsed, since compression and entities let a small file say much. */
static void charge(struct loader *loader, const hr_tag *tag, size_t bytes)
{
    loader->size += bytes;
    if (loader->size > HR_MODEL_MAX_BYTES)
        hr_tag_too_large(tag, "bytes", HR_MODEL_MAX_BYTES);
}

static void keep_text(struct loader *loader, const hr_xml_text *text, bool whole_content)
{
    if (!loader->open || !text->length || (text->blank && !whole_content))
        return;
    hr_xml_need_whole(loader->parser, text);
    charge(loader, loader->open, text->length);
    loader->open->text = hr_strndup(loader->pool, text->bytes, text->length);
}

static void on_start(void *user, const hr_xml_text *before, const hr_xml_tag *from)
{
    struct loader *loader = user;
    hr_pool *pool = loader->pool;
    loader->judged = true;
    keep_text(loader, before, false);
    hr_tag *tag = HR_NEW(pool, hr_tag), *parent = loader->open;
    *tag = (hr_tag){.file = loader->label,
                    .name = kept_name(pool, from->name),
                    .place = from->place,
                    .at = HR_ARRAY(pool, struct hr_tag_attribute, from->count),
                    .count = from->count,
                    .parent = parent};
    charge(loader, tag, 16);
    size_t size = 0;
    HR_EACH (i, from)
        size += from->at[i].length + 1;
    charge(loader, tag, size + 4 * from->count);
    char *values = hr_alloc(pool, size, 1);
    HR_EACH (i, from) {
        tag->at[i].name = kept_name(pool, from->at[i].name);
        tag->at[i].value = memcpy(values, from->at[i].value, from->at[i].length);
        values += from->at[i].length + 1;
    }
    if (++loader->depth > HR_MODEL_MAX_DEPTH)
        hr_tag_too_large(tag, "levels of nesting", HR_MODEL_MAX_DEPTH);
    if (parent) {
        *(parent->last ? &parent->last->next : &parent->first) = tag;
        parent->last = tag;
    } else {
        loader->version = check_root(tag);
        loader->root = tag;
    }
    loader->open = tag;
    loader->judged = false;
}

static void on_end(void *user, const hr_xml_text *before)
{
    struct loader *loader = user;
    keep_text(loader, before, !loader->open->first);
    loader->open = loader->open->parent;
    loader->depth--;
}

static void stream(struct loader *loader, const char *bytes, size_t length)
{
    if (bytes)
        hr_xml_stream_memory(loader->parser, loader->label, bytes, length);
    else
        hr_xml_stream_file(loader->parser, loader->label);
}

hr_tag *hr_tags_read(hr_pool *pool, const char *label, const char *bytes, size_t length,
                     uint64_t *version)
{
    static const hr_xml_handler handler = {.start = on_start, .end = on_end};
    static const hr_read_options options = {.no_catalog = true};
    struct loader *loader = HR_NEW(pool, struct loader);
    *loader = (struct loader){.pool = pool, .label = label};
    loader->parser = hr_xml_parser_new(pool, &options, &handler, loader);

    hr_error *error = HR_NEW(pool, hr_error);
    hr_guard guard;
    if (HR_TRY(&guard, error))
        stream(loader, bytes, length);
    *version = loader->version;
    if (hr_guard_end(&guard) == HR_OK)
        return loader->root;
    if (error->status == HR_ERR_SYNTAX && !loader->judged) {
        size_t used = strlen(error->message);
        snprintf(error->message + used, sizeof error->message - used, ". %s",
                 loader->root ? "The model file is cut short or damaged: " MENDING
                              : "This is not a Hedgerow model; 'hedgerow learn' makes one");
    }
    hr_raise_again(error);
}
