/* SPDX-License-Identifier: MIT */
#include "infer/value/catalogue.h"

#include "teacher/word_list.h"
#include "value/datatype.h"
#include "value/regex/char_set.h"

#include <string.h>

extern const char hr_built_in_catalogue[];

static const char blanks[] = " \t";

/* Ends the line's first word, and leaves `line` at the next. */
static const char *take_word(char **line)
{
    char *word = *line, *end = word + strcspn(word, blanks);
    *line = end + strspn(end, blanks);
    *end = '\0';
    return word;
}

static hr_form read_form(char *rest, const char *path, unsigned long number)
{
    hr_form form = {.type = take_word(&rest)};
    if (!hr_datatype_find(form.type))
        hr_raise_at(HR_ERR_SYNTAX, path, number, 0,
                    "'%s' is no built-in type of XML Schema: write 'form string PATTERN'",
                    form.type);
    form.space = strcmp(form.type, "string") == 0 ? HR_SPACE_KEEP : HR_SPACE_COLLAPSE;
    form.pattern = *rest ? rest : NULL;
    return form;
}

/* Raises an error that names the line unless the form compiles. */
static void check_form(const hr_form *form, const char *path, unsigned long number)
{
    hr_error error = {0};
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        hr_value_new(hr_pool_new(NULL), form, 1);
    hr_guard_end(&guard);
    if (error.status != HR_OK)
        hr_raise_at(error.status, path, number, 0, "%s", error.message);
}

static void check_text(const char *text, const char *path, unsigned long number)
{
    for (const char *end = text + strlen(text); text < end;)
        if (!hr_char_is_xml(hr_char_next(&text, end)))
            hr_raise_at(HR_ERR_SYNTAX, path, number, 0, "XML cannot hold a character of this line");
}

static void add_part(hr_pool *pool, hr_catalogue_part *part, const hr_catalogue_part *more)
{
    HR_EACH (i, &more->forms)
        HR_PUSH(pool, &part->forms, more->forms.at[i]);
    HR_EACH (i, &more->examples)
        HR_PUSH(pool, &part->examples, more->examples.at[i]);
    HR_EACH (i, &more->words)
        HR_PUSH(pool, &part->words, more->words.at[i]);
}

/* `path` is NULL for the built-in text, whose forms are compiled only when they are used. */
static void read_line(hr_pool *pool, hr_catalogue *catalogue, char *rest, const char *path,
                      unsigned long number)
{
    const char *kind = take_word(&rest);
    bool rare = strcmp(kind, "rare") == 0;
    kind = rare ? take_word(&rest) : kind;
    hr_form form;
    hr_catalogue_part entry = {0};
    hr_strings text = {(const char *[]){rest}, 1, 1};
    if (strcmp(kind, "form") == 0) {
        form = read_form(rest, path, number);
        entry.forms = (hr_forms){&form, 1, 1};
        if (path)
            check_form(&form, path, number);
    } else if (strcmp(kind, "example") == 0) {
        entry.examples = text;
    } else if (strcmp(kind, "word") == 0) {
        entry.words = text;
    } else {
        hr_raise_at(HR_ERR_SYNTAX, path, number, 0,
                    "expected 'form', 'example' or 'word', not '%.40s'", kind);
    }
    check_text(rest, path, number);
    add_part(pool, &catalogue->all, &entry);
    if (!rare)
        add_part(pool, &catalogue->common, &entry);
}

static hr_catalogue read_text(hr_pool *pool, const char *text, const char *path)
{
    hr_catalogue catalogue = {0};
    for (unsigned long number = 1; *text; number++) {
        text += strspn(text, blanks);
        size_t length = strcspn(text, "\r\n"), used = length;
        while (used && strchr(blanks, text[used - 1]))
            used--;
        if (used && *text != '#')
            read_line(pool, &catalogue, hr_strndup(pool, text, used), path, number);
        text += length;
        text += strncmp(text, "\r\n", 2) == 0 ? 2 : *text != '\0';
    }
    return catalogue;
}

void hr_catalogue_read(hr_pool *pool, hr_catalogue *catalogue, const char *path)
{
    hr_pool *scratch = hr_pool_new(NULL);
    hr_catalogue more = read_text(pool, hr_text_file_read(scratch, path), path);
    hr_pool_free(scratch);
    add_part(pool, &catalogue->common, &more.common);
    add_part(pool, &catalogue->all, &more.all);
}

hr_catalogue hr_catalogue_built_in(hr_pool *pool)
{
    return read_text(pool, hr_built_in_catalogue, NULL);
}
