/* SPDX-License-Identifier: MIT */
/* A validator in one C file: the checker's own source, and the model as packed.h describes it. */
#include "base/hash.h"
#include "export/c/source.h"
#include "export/export.h"
#include "value/value.h"

#include <string.h>

/* How the public names begin in the embedded source. */
#define DEFAULT_PREFIX "hedgerow_"
#define LINE_WIDTH 96

typedef HR_VEC(uint32_t) number_list;

struct packer {
    hr_pool *pool;
    number_list numbers;
    hr_strings strings;
    hr_map string_numbers;  /* by hash */
    hr_map pattern_numbers; /* by id: its place in `patterns` */
    hr_pattern_list patterns;
};

static void pack_number(struct packer *packer, size_t number)
{
    HR_PUSH(packer->pool, &packer->numbers, (uint32_t)number);
}

static void pack_string(struct packer *packer, const char *string)
{
    hr_slot *slot =
        string ? hr_map_slot(packer->pool, &packer->string_numbers, hr_hash_string(string)) : NULL;
    if (slot && (!slot->number || strcmp(packer->strings.at[slot->number - 1], string) != 0)) {
        HR_PUSH(packer->pool, &packer->strings, string);
        slot->number = packer->strings.count;
    }
    pack_number(packer, slot ? slot->number : 0);
}

static void pack_strings(struct packer *packer, const hr_strings *strings)
{
    pack_number(packer, strings->count);
    HR_EACH (i, strings)
        pack_string(packer, strings->at[i]);
}

static void pack_name(struct packer *packer, const hr_name *name)
{
    pack_string(packer, name ? name->uri : NULL);
    if (name)
        pack_string(packer, name->local);
}

static void pack_names(struct packer *packer, const hr_names *names)
{
    pack_number(packer, names->count);
    HR_EACH (i, names)
        pack_name(packer, names->at[i]);
}

static void pack_name_class(struct packer *packer, const hr_name_class *names)
{
    pack_name(packer, names->name);
    if (!names->name) {
        pack_number(packer, names->others);
        pack_strings(packer, &names->uris);
        pack_names(packer, &names->except);
    }
}

static void pack_value(struct packer *packer, const hr_value *value)
{
    pack_number(packer, value ? value->count + 1 : 0);
    if (!value)
        return;
    HR_EACH (i, value) {
        const hr_form *form = &value->forms[i];
        const char *facets[] = {form->type,
                                form->min,
                                form->max,
                                form->min_length,
                                form->max_length,
                                form->total_digits,
                                form->fraction_digits,
                                form->pattern};
        for (size_t j = 0; j < HR_COUNT(facets); j++)
            pack_string(packer, facets[j]);
        pack_number(packer, form->space);
        pack_number(packer, form->min_open);
        pack_number(packer, form->max_open);
        pack_strings(packer, &form->literals);
        pack_strings(packer, &form->except);
        pack_strings(packer, &form->more_patterns);
        pack_number(packer, form->any_case);
        pack_number(packer, form->fifth_edition);
        pack_value(packer, form->item);
        pack_value(packer, form->excluded);
    }
    pack_value(packer, value->notes.declared);
}

/* The pattern's place in the list, where its parts come before it. */
static size_t list_pattern(struct packer *packer, const hr_pattern *pattern)
{
    const hr_slot *known = hr_map_find(&packer->pattern_numbers, pattern->id);
    if (known)
        return known->number;
    HR_EACH (i, pattern)
        list_pattern(packer, pattern->parts[i]);
    hr_map_slot(packer->pool, &packer->pattern_numbers, pattern->id)->number =
        packer->patterns.count;
    HR_PUSH(packer->pool, &packer->patterns, pattern);
    return packer->patterns.count - 1;
}

static void pack_patterns(struct packer *packer, const hr_model *model)
{
    list_pattern(packer, model->start);
    HR_EACH (i, &model->rules)
        list_pattern(packer, model->rules.at[i].content);
    pack_number(packer, packer->patterns.count);
    HR_EACH (i, &packer->patterns) {
        const hr_pattern *pattern = packer->patterns.at[i];
        pack_number(packer, pattern->kind);
        if (pattern->kind == HR_REPEAT) {
            pack_number(packer, pattern->min);
            pack_number(packer, pattern->max);
        } else {
            pack_number(packer, pattern->count ? pattern->count : pattern->index);
        }
        HR_EACH (j, pattern)
            pack_number(packer, list_pattern(packer, pattern->parts[j]));
    }
}

static void pack_fields(struct packer *packer, const hr_fields *fields)
{
    pack_number(packer, fields->count);
    HR_EACH (i, fields) {
        pack_name(packer, fields->at[i].parent);
        pack_name(packer, fields->at[i].element);
        pack_name(packer, fields->at[i].attribute);
        pack_number(packer, fields->at[i].list);
        pack_string(packer, fields->at[i].type);
    }
}

static void pack_key(struct packer *packer, const hr_key *key)
{
    pack_number(packer, key->scope);
    pack_name(packer, key->within);
    pack_number(packer, key->unique);
    pack_number(packer, key->collapse);
    pack_number(packer, key->declared_first);
    pack_fields(packer, &key->fields);
    pack_fields(packer, &key->references);
}

static void pack_paths(struct packer *packer, const hr_paths *paths)
{
    pack_number(packer, paths->count);
    HR_EACH (i, paths) {
        const hr_path *path = &paths->at[i];
        pack_number(packer, path->deep);
        pack_number(packer, path->to_attribute);
        pack_number(packer, path->steps.count);
        HR_EACH (j, &path->steps) {
            pack_string(packer, path->steps.at[j].uri);
            pack_string(packer, path->steps.at[j].local);
        }
    }
}

static void pack_path_key(struct packer *packer, const hr_path_key *key)
{
    pack_number(packer, key->kind);
    pack_string(packer, key->about.label);
    pack_number(packer, key->refers);
    pack_paths(packer, &key->selector);
    pack_number(packer, key->fields.count);
    HR_EACH (i, &key->fields)
        pack_paths(packer, &key->fields.at[i]);
}

static void pack_rule(struct packer *packer, const hr_rule *rule)
{
    pack_name_class(packer, &rule->names);
    pack_number(packer, list_pattern(packer, rule->content));
    pack_number(packer, rule->refuses);
    pack_string(packer, rule->typing.default_value);
    pack_number(packer, rule->path_keys.count);
    HR_EACH (i, &rule->path_keys)
        pack_number(packer, rule->path_keys.at[i]);
    pack_number(packer, rule->enforces.count);
    HR_EACH (i, &rule->enforces) {
        pack_number(packer, rule->enforces.at[i].assertion);
        pack_number(packer, rule->enforces.at[i].kind);
        pack_name(packer, rule->enforces.at[i].name);
    }
}

static void pack_model(struct packer *packer, const hr_model *model)
{
    pack_number(packer, model->literal_names);
    pack_number(packer, model->values.count);
    HR_EACH (i, &model->values)
        pack_value(packer, model->values.at[i]);
    pack_number(packer, model->attributes.count);
    HR_EACH (i, &model->attributes) {
        pack_name_class(packer, &model->attributes.at[i].names);
        pack_number(packer, model->attributes.at[i].value);
        pack_string(packer, model->attributes.at[i].default_value);
    }
    pack_patterns(packer, model);
    pack_number(packer, model->rules.count);
    HR_EACH (i, &model->rules)
        pack_rule(packer, &model->rules.at[i]);
    pack_number(packer, list_pattern(packer, model->start));
    pack_names(packer, &model->ignored);
    pack_number(packer, model->keys.count);
    HR_EACH (i, &model->keys)
        pack_key(packer, &model->keys.at[i]);
    pack_number(packer, model->path_keys.count);
    HR_EACH (i, &model->path_keys)
        pack_path_key(packer, &model->path_keys.at[i]);
    pack_number(packer, model->assertions.count);
    HR_EACH (i, &model->assertions) {
        pack_string(packer, model->assertions.at[i].about.label);
        pack_string(packer, model->assertions.at[i].about.documentation);
        pack_string(packer, model->assertions.at[i].test);
    }
}

/* An octal escape ends after three digits, whatever follows. "?" could begin a trigraph. */
static const char *c_string(hr_pool *pool, const char *text)
{
    hr_text out = {.pool = pool};
    hr_text_char(&out, '"');
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at < 0x20 || *at > 0x7e)
            hr_text_printf(&out, "\\%03o", *at);
        else
            hr_text_printf(&out, strchr("\"\\?", *at) ? "\\%c" : "%c", *at);
    }
    hr_text_char(&out, '"');
    return out.bytes;
}

static void write_array(hr_text *out, const char *declaration, const hr_strings *items)
{
    hr_text_printf(out, "\nstatic const %s[] = {", declaration);
    size_t width = LINE_WIDTH;
    HR_EACH (i, items) {
        size_t length = strlen(items->at[i]) + 2;
        if (width + length > LINE_WIDTH) {
            hr_text_add(out, "\n   ");
            width = 0;
        }
        hr_text_printf(out, " %s,", items->at[i]);
        width += length;
    }
    hr_text_add(out, "\n    0};\n");
}

static void write_packed_model(hr_export *job)
{
    struct packer packer = {.pool = job->pool};
    pack_model(&packer, job->model);
    hr_strings numbers = {0};
    HR_EACH (i, &packer.numbers)
        HR_PUSH(job->pool, &numbers,
                hr_format(job->pool, "%lu", (unsigned long)packer.numbers.at[i]));
    HR_EACH (i, &packer.strings)
        packer.strings.at[i] = c_string(job->pool, packer.strings.at[i]);
    write_array(&job->out, "uint32_t hr_packed_numbers", &numbers);
    write_array(&job->out, "char *const hr_packed_strings", &packer.strings);
    hr_text_add(&job->out, "\nstatic hr_packed hr_packed_model(void)\n{\n"
                           "    return (hr_packed){hr_packed_numbers, hr_packed_strings};\n}\n");
}

/* The prefix, ending in an underscore. */
static const char *choose_prefix(hr_export *job)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    const char *given = job->options.prefix ? job->options.prefix : DEFAULT_PREFIX;
    size_t length = strlen(given);
    if (!length || strspn(given, letters) < length || strchr("0123456789_", *given))
        hr_raise(HR_ERR_USAGE,
                 "the prefix '%s' must be a letter, followed by letters, digits or '_'", given);
    const char *prefix = hr_format(job->pool, "%s%s", given, given[length - 1] == '_' ? "" : "_");
    if (strcmp(prefix, "hr_") == 0 || strcmp(prefix, "HR_") == 0)
        hr_raise(HR_ERR_USAGE, "the prefix '%s' is taken by the validator's inner names", given);
    return prefix;
}

static void write_source(hr_text *out, const char *const *lines, const char *prefix)
{
    for (; *lines; lines++) {
        const char *rest = *lines;
        for (const char *name; (name = strstr(rest, DEFAULT_PREFIX));
             rest = name + strlen(DEFAULT_PREFIX)) {
            hr_text_append(out, rest, (size_t)(name - rest));
            hr_text_add(out, prefix);
        }
        hr_text_add(out, rest);
        hr_text_char(out, '\n');
    }
}

void hr_export_c(hr_export *job)
{
    const char *prefix = choose_prefix(job);
    hr_text_add(
        &job->out,
        "/* SPDX-License-Identifier: MIT */\n"
        "/* An XML validator, generated by Hedgerow. It needs only libxml2 and PCRE2:\n"
        " *\n"
        " *     cc -O2 -DHEDGEROW_MAIN FILE.c $(pkg-config --cflags --libs libxml-2.0 libpcre2-8)\n"
        " *\n"
        " * HEDGEROW_MAIN       makes it a program that takes files, and exits with 0, 1 or 2\n"
        " * HEDGEROW_INTERFACE  makes it a header, with only the declarations below\n"
        " * HEDGEROW_ZLIB       lets it read files that gzip has compressed; link with -lz */\n"
        "#ifndef HEDGEROW_INTERFACE\n"
        "#undef _GNU_SOURCE\n"
        "#undef _XOPEN_SOURCE\n"
        "#define _XOPEN_SOURCE 700\n"
        "#endif\n\n");
    write_source(&job->out, hr_c_interface, prefix);
    hr_text_add(&job->out, "\n#ifndef HEDGEROW_INTERFACE\n#define HR_EMBEDDED\n");
    write_source(&job->out, hr_c_implementation, prefix);
    write_packed_model(job);
    hr_text_add(&job->out, "#endif\n");
}
