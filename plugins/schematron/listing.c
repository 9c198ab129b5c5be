/* SPDX-License-Identifier: MIT */
/* The assertions as the host sees them. */
#include "../common/listener.h"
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

const hr_plugin_assertion *schematron_list(const schematron *self)
{
    arena *memory = self->memory;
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
                    .is_conjunct = one->is_conjunct};
            }
        }
    }
    return list;
}
