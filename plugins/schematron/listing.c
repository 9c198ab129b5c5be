/* SPDX-License-Identifier: MIT */
/* The assertions as the host sees them. */
#include "../common/listener.h"
#include "../common/markup.h"
#include "schema.h"

#include <libxml/uri.h>
#include <string.h>

typedef LIST(hr_setting) setting_list;

/* A variable with content has no expression, and so is left unknown. */
static void add_variables(arena *memory, setting_list *list, const variable_list *variables)
{
    for (size_t i = 0; i < variables->count; i++) {
        const variable *next = &variables->at[i];
        APPEND(memory, list, (hr_setting){next->name, next->value ? next->value->text : ""});
    }
}

static const char *relative_path(const schematron *self, const xmlNode *node)
{
    const char *path =
        arena_own(self->memory, libxml_path_of((const char *)node->doc->URL), xmlFree);
    const char *slash = strrchr(self->path, '/');
    size_t folder = slash ? (size_t)(slash + 1 - self->path) : 0;
    if (*path != '/' || folder)
        if (strncmp(path, self->path, folder) == 0)
            return path + folder;
    slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static void add_value(arena *memory, xmlHashTable *seen, string_list *values, const char *text)
{
    if (text && text[strspn(text, " \t\r\n")] && table_add(memory, seen, text, NULL, NULL))
        APPEND(memory, values, text);
}

/* The parser bounds the depth. */
static void add_values(arena *memory, xmlHashTable *seen, string_list *values, xmlNode *element)
{
    for (xmlAttr *at = element->properties; at; at = at->next)
        add_value(memory, seen, values, markup_value(memory, (xmlNode *)at, NULL));
    if (!xmlFirstElementChild(element))
        add_value(memory, seen, values, markup_value(memory, element, NULL));
    for (xmlNode *child = xmlFirstElementChild(element); child;
         child = xmlNextElementSibling(child))
        add_values(memory, seen, values, child);
}

/* The values in the files that document() and doc() name outright; none if one is not so named. */
static string_list listed_values(const schematron *self)
{
    arena *memory = self->memory;
    xmlHashTable *seen = own_table(memory);
    string_list values = {0};
    for (size_t e = 0; e < self->expressions.count; e++) {
        const expression *next = self->expressions.at[e];
        for (size_t i = 0; i + 3 < next->tokens.count; i++) {
            const token *call = &next->tokens.at[i];
            if (call->kind != TOKEN_FUNCTION ||
                (strcmp(call->text, "document") != 0 && strcmp(call->text, "doc") != 0))
                continue;
            bool outright = call[2].kind == TOKEN_LITERAL && strcmp(call[3].text, ")") == 0;
            const char *uri =
                outright ? markup_locate(memory, (xmlNode *)next->source, call[2].text) : NULL;
            if (uri && !table_add(memory, seen, uri, "file", NULL))
                continue;
            xmlNode *root = uri ? markup_load(memory, NULL, uri) : NULL;
            if (!root)
                return (string_list){0};
            add_values(memory, seen, &values, root);
        }
    }
    return values;
}

const hr_plugin_assertion *schematron_list(const schematron *self)
{
    arena *memory = self->memory;
    string_list listed = listed_values(self);
    hr_plugin_assertion *list = arena_take(memory, (self->assertions.count + 1) * sizeof *list);
    for (size_t p = 0; p < self->patterns.count; p++) {
        const rule_set *set = &self->patterns.at[p];
        const char **contexts = arena_take(memory, (set->rules.count + 1) * sizeof *contexts);
        for (size_t r = 0; r < set->rules.count; r++) {
            const rule *next = &set->rules.at[r];
            contexts[r] = next->context->text;
            setting_list variables = {0};
            add_variables(memory, &variables, &self->variables);
            add_variables(memory, &variables, &set->variables);
            size_t globals = variables.count;
            add_variables(memory, &variables, &next->variables);
            for (size_t a = 0; a < next->assertions.count; a++) {
                const assertion *one = &next->assertions.at[a];
                list[one->number] = (hr_plugin_assertion){
                    .id = one->id,
                    .message = *one->message ? one->message : NULL,
                    .file = relative_path(self, one->test->source),
                    .line = (unsigned long)xmlGetLineNo(one->test->source),
                    .context = contexts[r],
                    .test = one->is_report ? arena_format(memory, "not(%s)", one->test->text)
                                           : one->test->text,
                    .earlier = contexts,
                    .earlier_count = r,
                    .variables = variables.at,
                    .variable_count = variables.count,
                    .global_count = globals,
                    .namespaces = self->namespaces,
                    .listed = listed.at,
                    .listed_count = listed.count,
                    .is_conjunct = one->is_conjunct};
            }
        }
    }
    return list;
}
