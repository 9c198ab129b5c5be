/* SPDX-License-Identifier: MIT */
#include "check/wording.h"

#include "check/survey.h"
#include "value/value.h"

#include <string.h>

#define LONGEST_QUOTE 80
#define LONGEST_LIST 12
#define LONGEST_MESSAGE 3000

const char *hr_say_element(hr_validator *validator, const hr_name *name)
{
    const hr_level *level = validator->level;
    if (!level->name || strcmp(name->uri, level->name->uri) == 0 ||
        strcmp(name->uri, level->symbol->name.uri) == 0)
        return HR_SAY(validator, "<%s>", name->local);
    const char *prefix = hr_xml_prefix_of(validator->parser, name->uri);
    return prefix ? HR_SAY(validator, "<%s:%s>", prefix, name->local)
                  : HR_SAY(validator, "<{%s}%s>", name->uri, name->local);
}

const char *hr_say_current(hr_validator *validator)
{
    return HR_SAY(validator, "<%s>", validator->level->name->local);
}

const char *hr_say_attribute(hr_validator *validator, const hr_name *name)
{
    const char *prefix = strcmp(name->uri, HR_XML_URI) == 0 ? "xml"
                         : strcmp(name->uri, HR_XSI_URI) == 0
                             ? "xsi"
                             : hr_xml_prefix_of(validator->parser, name->uri);
    return prefix ? HR_SAY(validator, "%s:%s", prefix, name->local)
                  : hr_name_string(validator->scratch, name);
}

const char *hr_say_namespace(hr_validator *validator, const char *uri)
{
    return *uri ? HR_SAY(validator, "namespace \"%s\"", uri) : "no namespace";
}

const char *hr_say_line(hr_validator *validator, uint32_t line, uint32_t fault_line)
{
    hr_place place = {line, 1}, fault_place = {fault_line, 1};
    const char *path = hr_xml_locate_place(validator->parser, &place);
    bool same_file = path == hr_xml_locate_place(validator->parser, &fault_place);
    return HR_SAY(validator, "line %lu%s%s", (unsigned long)place.line, same_file ? "" : " of ",
                  same_file ? "" : path);
}

const char *hr_say_earlier_line(hr_validator *validator, uint32_t line)
{
    return hr_say_line(validator, line, hr_xml_place(validator->parser).line);
}

/* At most `most` bytes, without splitting a character. */
static size_t whole_characters(const char *text, size_t length, size_t most)
{
    if (length <= most)
        return length;
    while (most && ((unsigned char)text[most] & 0xc0) == 0x80)
        most--;
    return most;
}

const char *hr_say_value(hr_validator *validator, const char *value, size_t length)
{
    size_t shown = whole_characters(value, length, LONGEST_QUOTE);
    hr_text out = {.pool = validator->scratch};
    hr_text_char(&out, '"');
    for (size_t i = 0; i < shown; i++) {
        if (value[i] == '"' || value[i] == '\\')
            hr_text_char(&out, '\\');
        hr_text_char(&out, value[i]);
    }
    hr_text_add(&out, shown < length ? "\"..." : "\"");
    return out.bytes;
}

static const char *say_list(hr_validator *validator, const hr_strings *phrases,
                            const char *conjunction, const char *extra)
{
    hr_strings all = {0};
    size_t shown = phrases->count > LONGEST_LIST ? LONGEST_LIST - 2 : phrases->count;
    for (size_t i = 0; i < shown; i++)
        HR_PUSH(validator->scratch, &all, phrases->at[i]);
    if (shown < phrases->count)
        HR_PUSH(validator->scratch, &all, HR_SAY(validator, "%zu others", phrases->count - shown));
    if (extra)
        HR_PUSH(validator->scratch, &all, extra);
    hr_text out = {.pool = validator->scratch};
    HR_EACH (i, &all) {
        if (i > 0 && i + 1 == all.count)
            hr_text_printf(&out, " %s ", conjunction);
        else if (i > 0)
            hr_text_add(&out, ", ");
        hr_text_add(&out, all.at[i]);
    }
    return all.count ? out.bytes : "nothing";
}

static const char *say_wildcard(hr_validator *validator, const hr_name_class *names,
                                const char *noun)
{
    hr_strings spaces = {0};
    HR_EACH (i, &names->uris)
        if (*names->uris.at[i] || !names->others)
            HR_PUSH(validator->scratch, &spaces, hr_say_namespace(validator, names->uris.at[i]));
    bool qualified = spaces.count < names->uris.count;
    const char *any = HR_SAY(validator, "%s %s%s", names->except.count ? "another" : "any",
                             qualified ? "namespaced " : "", noun);
    return spaces.count == 0
               ? any
               : HR_SAY(validator, "%s %s %s", any, names->others ? "outside" : "in",
                        say_list(validator, &spaces, names->others ? "and" : "or", NULL));
}

static const char *say_class(hr_validator *validator, const hr_pattern *leaf)
{
    hr_text out = {.pool = validator->scratch};
    hr_value_describe(&out, hr_leaf_class(validator->model, leaf));
    return hr_text_string(&out);
}

static const char *say_leaf(hr_validator *validator, const hr_pattern *leaf)
{
    if (leaf->kind == HR_TEXT || leaf->kind == HR_VALUE)
        return leaf->kind == HR_TEXT ? "text" : say_class(validator, leaf);
    const hr_name_class *names = hr_leaf_names(validator->model, leaf);
    if (!names->name)
        return say_wildcard(validator, names, leaf->kind == HR_SYMBOL ? "element" : "attribute");
    return leaf->kind == HR_SYMBOL
               ? hr_say_element(validator, names->name)
               : HR_SAY(validator, "\"%s\"", hr_say_attribute(validator, names->name));
}

/* Moves the leaves that stand in the pattern to the front of the list, after the `placed` there. */
static void place_leaves(const hr_pattern *pattern, hr_pattern_list *leaves, size_t *placed)
{
    HR_EACH (i, pattern)
        place_leaves(pattern->parts[i], leaves, placed);
    for (size_t i = *placed; pattern->count == 0 && i < leaves->count; i++) {
        const hr_pattern *leaf = leaves->at[i];
        if (leaf->kind == pattern->kind && leaf->index == pattern->index) {
            leaves->at[i] = leaves->at[*placed];
            leaves->at[(*placed)++] = leaf;
        }
    }
}

/* In the order in which the current element's rules have them. */
static hr_pattern_list in_rule_order(hr_validator *validator, const hr_pattern_list *leaves)
{
    const hr_model *model = validator->model;
    const hr_run_state *first = validator->run->top->first;
    hr_pattern_list ordered = *leaves;
    ordered.at = hr_copy(validator->scratch, leaves->at, leaves->count, sizeof *leaves->at);
    size_t placed = 0;
    HR_EACH (i, first)
        if (first->at[i].rule < model->rules.count)
            place_leaves(model->rules.at[first->at[i].rule].content, &ordered, &placed);
    return ordered;
}

static hr_strings say_each(hr_validator *validator, const hr_pattern_list *leaves,
                           const char *(*say)(hr_validator *, const hr_pattern *))
{
    hr_pattern_list ordered = in_rule_order(validator, leaves);
    hr_strings phrases = {0};
    HR_EACH (i, &ordered) {
        const char *phrase = say(validator, ordered.at[i]);
        if (!hr_strings_contain(&phrases, phrase))
            HR_PUSH(validator->scratch, &phrases, phrase);
    }
    return phrases;
}

const char *hr_say_leaves(hr_validator *validator, const hr_pattern_list *leaves,
                          const char *conjunction, const char *extra)
{
    hr_strings phrases = say_each(validator, leaves, say_leaf);
    return say_list(validator, &phrases, conjunction, extra);
}

static const char *say_value_hint(hr_validator *validator, const hr_pattern_list *leaves,
                                  const char *value, size_t length)
{
    size_t trimmed = length;
    const char *core = hr_trim_blanks(value, &trimmed);
    HR_EACH (i, leaves)
        if (trimmed && trimmed < length &&
            hr_value_accepts(hr_leaf_class(validator->model, leaves->at[i]), core, trimmed))
            return " (only the white space around it is wrong)";
    const char *near = hr_survey_near_literal(validator, leaves, core, trimmed);
    return near ? HR_SAY(validator, " (did you mean %s?)",
                         hr_say_value(validator, near, strlen(near)))
                : "";
}

const char *hr_say_bad_value(hr_validator *validator, const char *subject, const char *reason,
                             const hr_pattern_list *leaves, const char *value, size_t length)
{
    hr_strings classes = say_each(validator, leaves, say_class);
    return HR_SAY(validator, "bad value %s for %s%s%s; expected %s",
                  hr_say_value(validator, value, length), subject, reason,
                  *reason ? "" : say_value_hint(validator, leaves, value, length),
                  say_list(validator, &classes, "or", NULL));
}

const char *hr_say_expected(hr_validator *validator)
{
    hr_pattern_list next = hr_survey_next(validator);
    const hr_name *name = validator->level->name;
    bool may_end = name && hr_run_matched(validator->run)->count;
    return hr_say_leaves(validator, &next, "or",
                         may_end ? HR_SAY(validator, "</%s>", name->local) : NULL);
}

/* The length of the UTF-8 character at `text`, or 0 if there is none. */
static size_t character_length(const unsigned char *text)
{
    size_t length = *text < 0x80 ? 1 : *text < 0xc2 ? 0 : *text < 0xe0 ? 2 : *text < 0xf0 ? 3 : 4;
    for (size_t i = 1; i < length; i++)
        if ((text[i] & 0xc0) != 0x80)
            return 0;
    return *text > 0xf4 ? 0 : length;
}

/* A document's text must not be able to break a line of the output or to steer a terminal. */
const char *hr_one_line(hr_pool *pool, const char *text)
{
    hr_text out = {.pool = pool};
    const unsigned char *at = (const unsigned char *)text;
    while (*at && out.length < LONGEST_MESSAGE) {
        size_t length = character_length(at);
        if (*at == '\n' || *at == '\t' || *at == '\r')
            hr_text_add(&out, *at == '\n' ? "\\n" : *at == '\t' ? "\\t" : "\\r");
        else if (length == 0 || *at < 0x20 || *at == 0x7f)
            hr_text_printf(&out, "\\x%02x", *at);
        else if (*at == 0xc2 && at[1] <= 0xa0)
            hr_text_printf(&out, "\\u%04x", at[1]);
        else
            hr_text_append(&out, (const char *)at, length);
        at += length ? length : 1;
    }
    hr_text_add(&out, *at ? "..." : "");
    return out.bytes;
}

void hr_fault_word(hr_validator *validator, hr_fault *fault, const char *kind, const char *cause,
                   const char *message)
{
    fault->kind = kind;
    fault->assertions = "";
    fault->cause = hr_one_line(validator->report_pool, cause);
    fault->message = hr_one_line(validator->report_pool, message);
}

static hr_fault *append_fault(hr_validator *validator, const char *path, hr_place place,
                              const char *kind, const char *cause, const char *message)
{
    hr_fault *fault = HR_NEW(validator->report_pool, hr_fault);
    fault->path = strcmp(path, validator->report.path) == 0
                      ? validator->report.path
                      : hr_strdup(validator->report_pool, path);
    fault->line = place.line;
    fault->column = place.column;
    hr_fault_word(validator, fault, kind, cause, message);
    HR_PUSH(validator->report_pool, &validator->faults, fault);
    return fault;
}

hr_fault *hr_fault_add(hr_validator *validator, hr_place place, const char *kind, const char *cause,
                       const char *message)
{
    hr_level *level = validator->level;
    level->misnamed |= level->suspect &&
                       (strncmp(kind, "unexpected-", 11) == 0 || strncmp(kind, "missing-", 8) == 0);
    if (level->misnamed)
        return NULL;
    validator->report.truncated = validator->faults.count >= validator->max_faults;
    if (validator->report.truncated)
        return NULL;
    const char *path = hr_xml_locate_place(validator->parser, &place);
    return append_fault(validator, path, place, kind, cause, message);
}

bool hr_fault_blame_stray(hr_validator *validator, const char *missing)
{
    hr_fault *stray = validator->level->stray;
    validator->level->stray = NULL;
    if (stray)
        stray->message = hr_one_line(validator->report_pool,
                                     HR_SAY(validator, "%s; it may stand for %s, which is missing",
                                            stray->message, missing));
    return stray != NULL;
}

void hr_fault_from_error(hr_validator *validator, const hr_error *error)
{
    const char *message = error->message, *path = validator->report.path;
    bool own = strncmp(error->file, path, sizeof error->file - 1) == 0;
    hr_place place = {0, 0};
    if (!*error->file) {
        place = hr_xml_place(validator->parser);
        path = hr_xml_locate_place(validator->parser, &place);
    } else if (own || error->line) {
        place = (hr_place){(uint32_t)error->line, (uint32_t)error->column};
        path = own ? path : error->file;
        message = strchr(message + strlen(error->file), ' ') + 1;
    }
    if (error->status == HR_ERR_SYNTAX)
        append_fault(validator, path, place, "malformed", "not well-formed", message);
    else if (error->status == HR_ERR_LIMIT)
        append_fault(validator, path, place, "limit", "past a limit", message);
    else
        append_fault(validator, path, place, "unreadable", "cannot be read", message);
}
