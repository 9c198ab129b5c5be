/* SPDX-License-Identifier: MIT */
/* Telling a model from the files that a slip on the command line could put in its place. */
#include "base/context.h"
#include "base/file.h"
#include "model/file/file_words.h"
#include "xml/parse/sax.h"

#include <hedgerow/model.h>
#include <string.h>
#include <sys/stat.h>

enum {
    HEAD_BYTES = 4096
};

static void stop_at_root(void *user, const hr_xml_text *before, const hr_xml_tag *tag)
{
    (void)before;
    hr_text_add(user, tag->name->name.local);
    hr_raise(HR_ERR_USAGE, "the root is known");
}

static void read_root(const char *path, hr_text *root)
{
    static const hr_xml_handler handler = {.start = stop_at_root};
    static const hr_read_options options = {.no_catalog = true};
    hr_xml_stream_file(hr_xml_parser_new(hr_pool_new(NULL), &options, &handler, root), path);
}

/* The local name of the file's root, or NULL if it has none. */
static const char *root_of(hr_pool *pool, const char *path)
{
    hr_text *root = HR_NEW(pool, hr_text);
    root->pool = pool;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        read_root(path, root);
    if (hr_guard_end(&guard) == HR_ERR_MEMORY)
        hr_raise_again(&error);
    return root->bytes;
}

/* The ASCII characters at the file's beginning, whatever its encoding, without leading blanks. */
static const char *head_of(hr_pool *pool, const char *path)
{
    hr_text head = hr_file_read_head(pool, path, HEAD_BYTES), ascii = {.pool = pool};
    for (size_t i = 0; i < head.length; i++) {
        unsigned char byte = (unsigned char)head.bytes[i];
        if (byte && byte < 0x80 && (ascii.length || !hr_is_blank_byte((char)byte)))
            hr_text_char(&ascii, (char)byte);
    }
    return hr_text_string(&ascii);
}

/* What the file is, in words, if it must stay. */
static const char *precious_kind(hr_pool *pool, const char *path, const struct stat *about)
{
    const char *root = root_of(pool, path), *ending = strrchr(path, '.');
    const char *head = head_of(pool, path);
    /* A model can be cut short anywhere, even inside the name of its root. */
    bool cut = ending && strcmp(ending, ".hrm") == 0 && strncmp(head, "<?xml", 5) == 0 &&
               (!root || strncmp(root, HR_FILE_ROOT, strlen(root)) == 0);
    if (cut || (root ? strcmp(root, HR_FILE_ROOT) == 0 : strstr(head, "<" HR_FILE_ROOT) != NULL))
        return NULL;
    if (root)
        return hr_format(pool, "an XML document with the root <%.80s>", root);
    if (*head == '<' || *head == '%' || (ending && strcmp(ending, ".rnc") == 0))
        return "markup or a schema";
    if (strncmp(head, "hedgerow cache ", 15) == 0)
        return "a cache";
    bool program = strncmp(head, "#!", 2) == 0 || strncmp(head, "\177ELF", 4) == 0;
    return program && (about->st_mode & S_IXUSR) ? "a program" : NULL;
}

static void check_target(hr_pool *pool, const char *path)
{
    struct stat about;
    if (strcmp(path, "-") == 0 || stat(path, &about) != 0 || !S_ISREG(about.st_mode) ||
        !about.st_size)
        return;
    const char *kind = precious_kind(pool, path, &about);
    if (kind)
        hr_raise_at(HR_ERR_USAGE, path, 0, 0,
                    "this is %s, not a model, so it is not replaced; name another output", kind);
}

hr_status hr_model_may_replace(hr_context *context, const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        check_target(hr_pool_new(NULL), path);
    return hr_guard_end(&guard);
}
