/* SPDX-License-Identifier: MIT */
/* name() gives a prefix as the document writes it, and a query has none. Rules that compare names
 * with a prefix of their own mean documents that use it, so their queries are given it. */
#include "schema.h"

#include <string.h>

static bool compares_prefix(const expression *what, const char *prefix)
{
    bool names = false, spells = false;
    size_t length = strlen(prefix);
    for (size_t i = 0; i < what->tokens.count; i++) {
        const token *next = &what->tokens.at[i];
        names |= next->kind == TOKEN_FUNCTION && strcmp(next->text, "name") == 0;
        spells |= next->kind == TOKEN_LITERAL && strncmp(next->text, prefix, length) == 0 &&
                  next->text[length] == ':';
    }
    return names && spells;
}

void schematron_find_prefixes(schematron *self)
{
    for (const hr_namespace *space = self->namespaces; space; space = space->next) {
        size_t i = 0;
        while (i < self->expressions.count &&
               !compares_prefix(self->expressions.at[i], space->prefix))
            i++;
        if (i == self->expressions.count || strcmp(space->prefix, "xml") == 0)
            continue;
        hr_namespace *made = NEW(self->memory, hr_namespace);
        *made = (hr_namespace){space->prefix, space->uri, self->spelled};
        self->spelled = made;
        self->host->warn(
            self->host->self,
            arena_format(self->memory,
                         "%s: name() is compared with the prefix '%s', so documents are taken to "
                         "use that one for %s; a model cannot demand it",
                         schematron_place(self, self->memory, self->expressions.at[i]->source),
                         space->prefix, space->uri));
    }
}

static const hr_name *written(arena *memory, const char *prefix, const char *local)
{
    hr_name *name = NEW(memory, hr_name);
    *name = (hr_name){"", arena_format(memory, "%s:%s", prefix, local), 0};
    return name;
}

static const hr_namespace *find(const hr_namespace *list, const char *prefix)
{
    while (list && strcmp(list->prefix, prefix) != 0)
        list = list->next;
    return list;
}

/* Each element declares what it and its attributes use, unless a value of its own does. */
const hr_node *schematron_spell(const schematron *self, arena *memory, const hr_node *node)
{
    if (!self->spelled || node->kind > HR_NODE_ATTRIBUTE)
        return node;
    hr_node *copy = NEW(memory, hr_node);
    *copy = *node;
    LIST(const hr_node *) items = {0};
    for (const hr_namespace *space = self->spelled; space; space = space->next) {
        bool used = strcmp(node->name->uri, space->uri) == 0, declared = false;
        copy->name = used ? written(memory, space->prefix, node->name->local) : copy->name;
        for (size_t i = 0; i < node->count; i++) {
            used |= i < node->attributes && strcmp(node->items[i]->name->uri, space->uri) == 0;
            declared |= find(node->items[i]->namespaces, space->prefix) != NULL;
        }
        if (!used || declared || node->kind != HR_NODE_ELEMENT)
            continue;
        hr_node *declaration = NEW(memory, hr_node);
        *declaration = (hr_node){.kind = HR_NODE_ATTRIBUTE,
                                 .size = 1,
                                 .name = written(memory, "xmlns", space->prefix),
                                 .text = space->uri};
        APPEND(memory, &items, declaration);
    }
    copy->attributes += (uint32_t)items.count;
    for (size_t i = 0; i < node->count; i++)
        APPEND(memory, &items, schematron_spell(self, memory, node->items[i]));
    copy->items = items.at;
    copy->count = (uint32_t)items.count;
    return copy;
}
